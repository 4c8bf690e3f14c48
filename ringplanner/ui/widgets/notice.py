"""The status bar's text: the active tool's hint, or for a while a message in its place."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy, QWidget

from ringplanner.ui.widgets.basics import ElidedLabel, label, row, tooltip


class Notice(QWidget):
    """It has room for two lines, so that a message never moves the map."""

    def __init__(self) -> None:
        super().__init__()
        self.hint, self.label = ElidedLabel(), label(wrap=True)
        self.label.setObjectName("notice")
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setLayout(row(self.hint, self.label))
        self.setFixedHeight(2 * self.fontMetrics().height() + 2)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.clear)
        self.clear()

    def say(self, text: str) -> None:
        self.label.setText(text)
        self.label.setToolTip(tooltip(text))
        self.hint.setVisible(not text)
        self.label.setVisible(bool(text))
        if text:
            self._timer.start(3000 + 60 * len(text))

    def clear(self) -> None:
        self.say("")

"""A passing message over the canvas."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QFrame, QWidget

from ringplanner.ui.widgets.basics import label, row


class Notice(QFrame):
    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self.setObjectName("notice")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._canvas, self.label = canvas, label(wrap=True)
        self.setLayout(row(self.label, margin=8))
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        canvas.installEventFilter(self)
        self.hide()

    def say(self, text: str) -> None:
        self.label.setText(text)
        self._place()
        self.setVisible(bool(text))
        self._timer.start(3000 + 60 * len(text))

    def _place(self) -> None:
        width = min(
            self._canvas.width() - 24, self.label.fontMetrics().horizontalAdvance(self.label.text()) + 24
        )
        self.setGeometry((self._canvas.width() - width) // 2, 10, width, self.heightForWidth(width))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

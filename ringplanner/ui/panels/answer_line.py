"""One line of the answer. It is a button that opens its detail."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QWidget

from ringplanner.analysis.answers import BAD, EXPOSURE
from ringplanner.ui.widgets.basics import column, label, row, set_tone
from ringplanner.ui.widgets.theme import Theme


class AnswerLine(QAbstractButton):
    """`head` stands above the words."""

    def __init__(self, topic: str, theme: Theme, *head: QWidget) -> None:
        super().__init__()
        self._theme, self.tone, self._opens = theme, "", False
        self._topic, self._words = label(topic, "muted"), label(wrap=True)
        self._arrow = label("›", "muted", scale=1.3)
        self._topic.setFixedWidth(self.fontMetrics().horizontalAdvance(EXPOSURE) + 2)
        for part in (self._topic, self._words):
            part.setAlignment(Qt.AlignmentFlag.AlignTop)
        for widget in head:
            self._topic.setContentsMargins(
                0, widget.fontMetrics().ascent() - self.fontMetrics().ascent(), 0, 0
            )
        layout = row(self._topic, column(*head, self._words, spacing=1), self._arrow, spacing=8)
        layout.setContentsMargins(12, 5, 8, 5)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        # Where the words start.
        self.indent = layout.contentsMargins().left() + self._topic.width() + layout.spacing()
        self.setAccessibleName(topic)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self.toggled.connect(lambda is_open: self._arrow.setText("⌄" if is_open else "›"))

    def say(self, text: str, tone: str = "", has_detail: bool = True) -> None:
        self.tone, self._opens = tone, bool(text) and has_detail
        self._words.setText(text)
        self.setAccessibleDescription(text)
        set_tone(self._words, tone if tone == BAD else "")
        for part, shown in ((self._topic, text), (self._words, text), (self._arrow, self._opens)):
            part.setVisible(bool(shown))
        # It is not disabled, which would grey its words.
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, not self._opens)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if self._opens else Qt.FocusPolicy.NoFocus)
        self.update()

    def text(self) -> str:
        return self._words.text()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = self._theme.colours
        with QPainter(self) as painter:
            if self._opens and (self.underMouse() or self.hasFocus()):
                painter.fillRect(self.rect(), QColor(colours.selected))
            if self.text():
                stripe = getattr(colours, self.tone) if self.tone else colours.link
                painter.fillRect(QRect(3, 5, 3, self.height() - 10), QColor(stripe))

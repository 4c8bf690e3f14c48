"""Small building blocks. Those that take text show it as plain text, since it may hold users' names."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QTabWidget,
    QWidget,
)

from ringplanner.ui.widgets.keys import usable

Widget = TypeVar("Widget", bound=QWidget)


def label(text: str = "", tone: str = "", scale: float = 1, bold: bool = False, wrap: bool = False) -> QLabel:
    result = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    result.setProperty("tone", tone)
    font = result.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    result.setFont(font)
    return result


def named(widget: Widget, name: str) -> Widget:
    """For a widget without a visible label: its name goes to the tooltip and to screen readers."""
    widget.setToolTip(name)
    widget.setAccessibleName(name)
    return widget


class Field(QLineEdit):
    """A line of text that keeps Esc for itself, and leaves Undo to the document until it is typed in."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            history = event.matches(QKeySequence.StandardKey.Undo) or event.matches(
                QKeySequence.StandardKey.Redo
            )
            if event.key() == Qt.Key.Key_Escape or (history and not self.isModified()):
                event.setAccepted(not history)
                return True
        return super().event(event)


class ElidedLabel(QLabel):
    """One line that never widens its window. What does not fit is in the tooltip."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setMargin(2)
        self.setProperty("tone", "muted")

    def setText(self, text: str) -> None:
        if text != self.text():
            super().setText(text)
            self.setToolTip(tooltip(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.rect().adjusted(6, 0, -2, 0)
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width())
        with QPainter(self) as painter:
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)


def set_tone(widget: QLabel, tone: str) -> None:
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so it is given markup that shows `text` literally."""
    wrapping = "pre-wrap" if max(map(len, text.split("\n"))) > 70 else "pre"
    return f'<p style="white-space:{wrapping}">{html.escape(text)}</p>' if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&").replace("\t", " ")


def action(owner: QWidget, text: str, run: Callable[[], object], *keys: str, icon: str = "") -> QAction:
    """An action of `owner`. The window draws `icon` in the theme's colour."""
    result, shortcuts = QAction(text, owner), usable(keys)
    result.setShortcuts([QKeySequence(key) for key in shortcuts])
    result.setProperty("icon_name", icon)
    result.setIconText(result.iconText().removesuffix("…"))
    if shortcuts:
        result.setToolTip(f"{result.iconText()} ({shortcuts[0]})")
    result.triggered.connect(lambda: run())
    return result


def button(text: str, run: Callable[[], object]) -> QPushButton:
    result = QPushButton(text, autoDefault=False)
    result.clicked.connect(lambda: run())
    return result


def column(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    """A vertical layout, in which None stands for stretch."""
    layout = QBoxLayout(QBoxLayout.Direction.TopToBottom)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def row(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    layout = column(*parts, margin=margin, spacing=spacing)
    layout.setDirection(QBoxLayout.Direction.LeftToRight)
    return layout


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def show_page(tabs: QTabWidget, page: QWidget, shown: object) -> None:
    # Telling Qt the same twice leaves a gap in the row of tabs.
    if tabs.isTabVisible(index := tabs.indexOf(page)) != bool(shown):
        if not shown and index == tabs.currentIndex():
            # Qt would open whichever page comes next.
            tabs.setCurrentIndex(0)
        tabs.setTabVisible(index, bool(shown))


def finish_typing() -> None:
    """Let a field that is being typed in take its value, before a command reads the document."""
    if isinstance(field := QApplication.focusWidget(), QLineEdit):
        field.clearFocus()
        if field.isVisible():
            field.setFocus()

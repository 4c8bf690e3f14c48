"""Colours and icons, light and dark."""

from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QByteArray, QObject, QSettings, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from ringplanner.about import RESOURCES


@dataclass(frozen=True)
class Colours:
    window: str
    surface: str
    stripe: str
    border: str
    text: str
    muted: str
    link: str
    accent: str
    on_accent: str
    selected: str
    good: str
    warning: str
    bad: str
    # After Okabe and Ito's palette, which colour-blind readers can tell apart.
    rings: tuple[str, ...]

    def ring(self, channel: int) -> str:
        """Rings that share a link have different channels, so the channel picks the colour."""
        return self.rings[(channel - 1) % len(self.rings)]


LIGHT = Colours(
    window="#f1f3f6",
    surface="#ffffff",
    stripe="#f7f9fb",
    border="#d3d9e1",
    text="#1c2530",
    muted="#5d6a79",
    link="#aab5c2",
    accent="#1668c1",
    on_accent="#ffffff",
    selected="#d5e6fa",
    good="#0a7554",
    warning="#975a00",
    bad="#bd3417",
    rings=("#0072b2", "#e08e00", "#009e73", "#c4639b", "#d55e00", "#3aa5de", "#6f56b8", "#8a7b00"),
)
DARK = Colours(
    window="#22272e",
    surface="#171b21",
    stripe="#1c2128",
    border="#3a434e",
    text="#e3e8ee",
    muted="#9aa7b5",
    link="#566272",
    accent="#5ba7f7",
    on_accent="#0c1520",
    selected="#27476b",
    good="#4fd0a0",
    warning="#f0b54a",
    bad="#ff8a70",
    rings=("#56b4e9", "#f0a92e", "#2fc79b", "#e592c0", "#f57f3b", "#9ad5f7", "#ab97ee", "#e6dc52"),
)

_STYLE = """
QToolBar {{ border: 0; border-bottom: 1px solid {border}; padding: 3px 6px; spacing: 3px; }}
QToolBar::separator {{ background: {border}; width: 1px; margin: 5px 6px; }}
QToolButton {{ border: 0; border-radius: 4px; padding: 4px 6px; }}
QToolButton:hover, QToolButton:focus {{ background: {border}; }}
QToolButton:checked {{ background: {selected}; }}
QToolButton::menu-indicator {{ image: none; }}
QToolButton#primary {{ background: {accent}; color: {on_accent}; font-weight: bold; padding: 4px 10px; }}
QToolButton#primary:disabled {{ background: {border}; color: {muted}; }}
QMainWindow::separator {{ background: {border}; width: 1px; height: 1px; }}
QStatusBar {{ border-top: 1px solid {border}; }}
QStatusBar::item {{ border: 0; }}
QTabWidget::pane {{ border: 0; border-top: 1px solid {border}; }}
QTabBar::tab {{ padding: 6px 9px; border: 0; border-bottom: 2px solid transparent; color: {muted}; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTableView {{ border: 0; selection-background-color: {selected}; selection-color: {text}; }}
QTableView::item {{ padding: 0 4px; }}
QTableView::item:selected {{ background: {selected}; }}
QTableView::item:focus {{ border: 1px solid {accent}; padding: 0 3px; }}
QMenu {{ border: 1px solid {link}; }}
QHeaderView {{ background: {surface}; }}
QHeaderView::section {{
    background: {surface}; color: {muted}; border: 0; border-bottom: 1px solid {border}; padding: 3px 7px;
}}
QToolTip {{ background: {surface}; color: {text}; border: 1px solid {border}; padding: 4px; }}
QLabel[tone="muted"] {{ color: {muted}; }}
QLabel[tone="good"] {{ color: {good}; }}
QLabel[tone="warning"] {{ color: {warning}; }}
QLabel[tone="bad"] {{ color: {bad}; }}
QFrame#notice {{ background: {selected}; border-radius: 6px; border: 1px solid {accent}; }}
QPushButton#card {{
    background: {surface}; border: 1px solid {border}; border-radius: 6px;
}}
QPushButton#card:hover, QPushButton#card:focus {{ border-color: {accent}; outline: 0; }}
"""


class Theme(QObject):
    """The application's look: "system", "light" or "dark"."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.colours = LIGHT
        self.choice = str(QSettings().value("theme", "system"))
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    def choose(self, choice: str) -> None:
        self.choice = choice
        QSettings().setValue("theme", choice)
        self._apply()

    def _apply(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.colours = DARK if self.choice == "dark" or (self.choice != "light" and system_is_dark) else LIGHT
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        style = _STYLE.format_map(vars(self.colours))
        if application.styleSheet() != style:
            application.setStyleSheet("")
            application.setStyle("Fusion")
            application.setPalette(_palette(self.colours))
            application.setStyleSheet(style)
        self.changed.emit()


def _palette(colours: Colours) -> QPalette:
    palette, role = QPalette(QColor(colours.window), QColor(colours.window)), QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (texts, colours.text),
        ((role.Base, role.ToolTipBase), colours.surface),
        ((role.AlternateBase,), colours.stripe),
        ((role.PlaceholderText,), colours.muted),
        ((role.Highlight, role.Link, role.Accent), colours.accent),
        ((role.HighlightedText,), colours.on_accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.link))
    return palette


def tinted(colour: str, alpha: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(alpha)
    return result


@cache
def icon(name: str, colour: str, disabled_colour: str) -> QIcon:
    drawing, result = (RESOURCES / "icons" / f"{name}.svg").read_text("utf-8"), QIcon()
    for mode, ink in ((QIcon.Mode.Normal, colour), (QIcon.Mode.Disabled, disabled_colour)):
        renderer = QSvgRenderer(QByteArray(drawing.replace("currentColor", ink).encode()))
        for size in (18, 36, 72):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            result.addPixmap(pixmap, mode)
    return result

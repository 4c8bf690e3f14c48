"""The window's style and icons, light and dark."""

from functools import cache

from PySide6.QtCore import QByteArray, QObject, QSettings, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from ringplanner.about import RESOURCES
from ringplanner.drawing.colours import DARK, LIGHT, Colours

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
QTabBar::tab:selected:focus {{ background: {selected}; }}
QToolButton#primary:focus {{ border: 2px solid {text}; padding: 2px 8px; }}
QCheckBox::indicator:unchecked, QAbstractItemView::indicator:unchecked {{
    width: 12px; height: 12px; border: 1px solid {muted}; border-radius: 2px; background: {surface};
}}
QCheckBox::indicator:unchecked:focus {{ border-color: {accent}; background: {selected}; }}
QTableView {{ border: 0; selection-background-color: {selected}; selection-color: {text}; }}
QTableView::item {{ padding: 0 4px; }}
QTableView::item:selected {{ background: {selected}; }}
QTableView::item:focus {{ border: 1px solid {accent}; padding: 0 3px; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QMenu, QDialog#popup {{ border: 1px solid {link}; }}
QMenu::separator {{ background: {border}; height: 1px; margin: 4px 6px; }}
QHeaderView {{ background: {surface}; }}
QHeaderView::section {{
    background: {surface}; color: {muted}; border: 0; border-bottom: 1px solid {border}; padding: 3px 7px;
}}
QToolTip {{ background: {surface}; color: {text}; border: 1px solid {border}; padding: 4px; }}
QLabel[tone="muted"] {{ color: {muted}; }}
QLabel[tone="good"] {{ color: {good}; }}
QLabel[tone="warning"] {{ color: {warning}; }}
QLabel[tone="bad"] {{ color: {bad}; }}
QLabel#notice {{ background: {selected}; border-left: 4px solid {accent}; padding-left: 6px; }}
QFrame#rule {{ background: {border}; min-height: 1px; max-height: 1px; }}
QPushButton#primary {{
    background: {accent}; color: {on_accent}; font-weight: bold;
    border: 1px solid {accent}; border-radius: 3px; padding: 4px 14px; outline: 0;
}}
QPushButton#primary:focus {{ border-color: {text}; }}
QPushButton#primary:disabled {{ background: {border}; border-color: {border}; color: {muted}; }}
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

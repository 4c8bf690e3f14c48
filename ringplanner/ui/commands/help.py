"""The manual, shown from the installed files."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument, QTextFormat, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from ringplanner.about import MANUAL, NAME, VERSION
from ringplanner.ui.widgets.basics import Field, action, column, named, row
from ringplanner.ui.widgets.messages import tell

PAGES = {
    "first-design.md": "A first design",
    "importing.md": "My own files",
    "maps.md": "Fibre maps",
    "circuits.md": "Small circuits",
    "hand-offs.md": "Hand-offs and exposure",
    "systems.md": "Unprotected circuits and spurs",
    "light.md": "Light",
    "generic-parts.md": "Generic parts",
    "cost.md": "Least cost",
    "built.md": "Adding to what is built",
    "rearranging.md": "Retiring and consolidating",
    "reports.md": "Ordering and reports",
    "editing.md": "Editing",
    "planning.md": "Rules and planning",
    "reference.md": "Formats, commands, API",
    "glossary.md": "Glossary",
    "algorithms.md": "Algorithms",
    "benchmarks.md": "Benchmarks",
    "installing.md": "Installing",
    "architecture.md": "Architecture",
}
PICTURE_WIDTH = 720


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        picture, scale = QImage(str(MANUAL / QUrl(name).path())), self.devicePixelRatio()
        if picture.width() > PICTURE_WIDTH * scale:
            picture = picture.scaledToWidth(
                round(PICTURE_WIDTH * scale), Qt.TransformationMode.SmoothTransformation
            )
        picture.setDevicePixelRatio(scale)
        return picture

    def show_file(self, name: str) -> None:
        self.setMarkdown((MANUAL / name).read_text("utf-8"))
        self.document().setDocumentMargin(16)
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(4)
                style.setBorderCollapse(True)
                style.setTopMargin(8)
                style.setBottomMargin(8)
                table.setFormat(style)
        block = self.document().begin()
        while block.isValid():
            if (spacing := block.blockFormat()).headingLevel():
                spacing.setTopMargin(16)
                spacing.setBottomMargin(6)
            elif spacing.nonBreakableLines() or spacing.hasProperty(QTextFormat.Property.BlockCodeFence):
                spacing.setLeftMargin(24)
            QTextCursor(block).setBlockFormat(spacing)
            block = block.next()

    def scroll_to_heading(self, anchor: str) -> None:
        block = self.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel() and re.sub(r"\W+", "-", block.text().lower()) == anchor:
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))
            block = block.next()


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{NAME} manual")
        self.contents, self.page = named(QListWidget(), "Pages"), _Page(openLinks=False)
        self.contents.addItems(list(PAGES.values()))
        self.contents.setSpacing(2)
        self.search = named(Field(), "Find in the manual")
        self.search.setPlaceholderText("Find")
        for part in (self.contents, self.search):
            part.setFixedWidth(190)
        self.setLayout(row(column(self.search, self.contents), self.page, margin=8))
        self.resize(1010, 660)
        self.contents.currentRowChanged.connect(lambda number: self.page.show_file(list(PAGES)[number]))
        self.page.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        self.contents.setCurrentRow(0)

    def _follow(self, link: QUrl) -> None:
        if link.path() in PAGES:
            self.contents.setCurrentRow(list(PAGES).index(link.path()))
        self.page.scroll_to_heading(link.fragment())

    def _find_next(self) -> None:
        """Further down this page, or else on the pages after it."""
        for _ in PAGES:
            if self.page.find(self.search.text()):
                return
            self.contents.setCurrentRow((self.contents.currentRow() + 1) % len(PAGES))
        self.page.find(self.search.text())


class Help:
    def __init__(self, window: QWidget) -> None:
        self._window = window
        self.manual: Manual | None = None
        self.actions = [
            action(window, "&Manual", self.open, "F1"),
            action(window, f"&About {NAME}", self._about),
        ]

    def open(self) -> None:
        self.manual = self.manual or Manual(self._window)
        self.manual.show()
        self.manual.activateWindow()

    def _about(self) -> None:
        lines = [
            f"{NAME} {VERSION}",
            "It plans protected optical rings, and what to order for them. It sends nothing anywhere.",
            "Its ring partition algorithm (RPA) is by T. Eilam, S. Moran and S. Zaks (2002).",
            "The window uses Qt, under the GNU LGPL version 3.",
        ]
        tell(self._window, f"About {NAME}", lines, warn=False)

"""The manual, shown from the installed files."""

import posixpath
import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument, QTextFormat, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QTextBrowser, QWidget

from ringplanner.about import MANUAL, NAME, VERSION
from ringplanner.ui.widgets.basics import Field, action, column, named, row
from ringplanner.ui.widgets.messages import tell

CONTENTS = {
    "Guides": {
        "guides/walk-through.md": "From files to an order",
        "guides/drawing.md": "Drawing a network",
        "guides/importing.md": "Your own files",
        "guides/planning.md": "Planning and the result",
        "guides/circuits.md": "Small circuits",
        "guides/spurs.md": "Spurs and failures",
        "guides/light.md": "Lighting the rings",
        "guides/cost.md": "Prices and least cost",
        "guides/overruling.md": "Changes by hand",
        "guides/papers.md": "The papers",
        "guides/built.md": "Adding to what is built",
        "guides/rearranging.md": "Retiring, consolidating",
        "guides/installing.md": "Installing",
    },
    "Reference": {
        "reference/glossary.md": "Glossary",
        "reference/window.md": "Keys and tools",
        "reference/rules.md": "Methods and rules",
        "reference/slots.md": "Signals and slots",
        "reference/tables.md": "Tables and imports",
        "reference/maps.md": "Map formats",
        "reference/light.md": "Light budgets",
        "reference/generic-parts.md": "Generic parts",
        "reference/order.md": "How the order is counted",
        "reference/commands.md": "Command line, Python",
        "reference/files.md": "Project and design files",
    },
    "How it works": {
        "algorithms.md": "Algorithms",
        "benchmarks.md": "Benchmarks",
        "architecture.md": "Architecture",
    },
}
PAGES = [name for pages in CONTENTS.values() for name in pages]
PICTURE_WIDTH = 720
FILE = Qt.ItemDataRole.UserRole


class _Page(QTextBrowser):
    file = ""

    def target(self, link: QUrl) -> str:
        """The file that a link on this page leads to, from the manual's folder."""
        path = link.path()
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.file), path)) if path else self.file

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        picture, scale = QImage(str(MANUAL / self.target(QUrl(name)))), self.devicePixelRatio()
        if picture.width() > PICTURE_WIDTH * scale:
            picture = picture.scaledToWidth(
                round(PICTURE_WIDTH * scale), Qt.TransformationMode.SmoothTransformation
            )
        picture.setDevicePixelRatio(scale)
        return picture

    def show_file(self, name: str) -> None:
        self.file = name
        self.setMarkdown((MANUAL / name).read_text("utf-8"))
        # As one edit, or the page is laid out again for every block.
        (edit := QTextCursor(self.document())).beginEditBlock()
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
        edit.endEditBlock()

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
        self._entries: dict[str, QListWidgetItem] = {}
        self.contents.setSpacing(2)
        self._list_pages()
        self.search = named(Field(), "Find in the manual")
        self.search.setPlaceholderText("Find")
        for part in (self.contents, self.search):
            part.setFixedWidth(210)
        self.setLayout(row(column(self.search, self.contents), self.page, margin=8))
        self.resize(1030, 660)
        self.contents.currentItemChanged.connect(lambda item: self.page.show_file(item.data(FILE)))
        self.page.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        self._turn_to(PAGES[0])

    def _list_pages(self) -> None:
        bold = self.contents.font()
        bold.setBold(True)
        for part, pages in CONTENTS.items():
            heading = QListWidgetItem(part, self.contents)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            heading.setFont(bold)
            heading.setForeground(self.palette().placeholderText())
            for name, title in pages.items():
                self._entries[name] = QListWidgetItem(f"  {title}", self.contents)
                self._entries[name].setData(FILE, name)

    def _turn_to(self, name: str) -> None:
        self.contents.setCurrentItem(self._entries[name])

    def _follow(self, link: QUrl) -> None:
        if (name := self.page.target(link)) in PAGES:
            self._turn_to(name)
        self.page.scroll_to_heading(link.fragment())

    def _find_next(self) -> None:
        """Further down this page, or else on the pages after it."""
        for _ in PAGES:
            if self.page.find(self.search.text()):
                return
            self._turn_to(PAGES[(PAGES.index(self.page.file) + 1) % len(PAGES)])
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

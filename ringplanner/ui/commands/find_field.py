"""Finding anything by its name."""

from itertools import islice

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter

from ringplanner.document.document import Document
from ringplanner.model.selection import Selection
from ringplanner.ui.widgets.basics import Field

MOST_SUGGESTED = 30


class FindField(Field):
    done = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._suggestions = document, QStringListModel(self)
        self.setPlaceholderText("Find by name (Ctrl+F)")
        self.setAccessibleName("Find by name")
        self.setFixedWidth(190)
        completer = QCompleter(self._suggestions, self)
        completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        completer.activated.connect(self._find)
        self.setCompleter(completer)
        self.textEdited.connect(self._suggest)
        self.returnPressed.connect(lambda: self._find(self.text()))

    def start(self) -> None:
        self.setFocus()
        self.selectAll()

    def _names(self) -> list[list[str]]:
        network, design = self._document.network, self._document.design
        return [
            *map(list, (network.node_by_id, network.link_by_id, network.lightpath_by_id)),
            list(design.ring_by_id if design else ()),
        ]

    def _suggest(self, text: str) -> None:
        wanted = text.casefold()
        matches = (name for names in self._names() for name in names if wanted and wanted in name.casefold())
        self._suggestions.setStringList(list(islice(matches, MOST_SUGGESTED)))

    def _find(self, text: str) -> None:
        """Select what has this name, or failing that all whose names contain it."""
        wanted, everything = text.strip().casefold(), self._names()
        if not wanted:
            return
        exact = Selection(*(frozenset(n for n in names if n.casefold() == wanted) for names in everything))
        found = exact or Selection(
            *(frozenset(n for n in names if wanted in n.casefold()) for names in everything)
        )
        if found:
            self._document.select(found, reveal=True)
            self.done.emit()
        else:
            self._document.noticed.emit(f'Nothing has "{text}" in its name.')

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
            self.done.emit()
        else:
            super().keyPressEvent(event)

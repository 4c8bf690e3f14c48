"""Finding anything by its name, its other names, or the text in the user's own columns."""

from collections.abc import Callable
from itertools import islice

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter

from ringplanner.document.document import Document
from ringplanner.model import Selection
from ringplanner.ui.widgets.basics import Field

MOST_SUGGESTED = 30


class FindField(Field):
    done = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._suggestions = document, QStringListModel(self)
        self.setPlaceholderText("Find (Ctrl+F)")
        self.setAccessibleName("Find by name")
        self.setMinimumWidth(110)
        self.setMaximumWidth(190)
        completer = QCompleter(self._suggestions, self)
        completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        completer.activated.connect(self._find)
        self.setCompleter(completer)
        self.textEdited.connect(self._suggest)
        self.returnPressed.connect(lambda: self._find(self.text()))

    def start(self) -> None:
        self.setFocus()
        self.selectAll()

    def _texts(self) -> list[list[tuple[str, str]]]:
        """For each kind of thing, every text with the id of its owner."""
        network, design = self._document.network, self._document.design
        kinds = (network.nodes, network.links, network.lightpaths, network.circuits)
        texts = [
            [(text, item.id) for item in items for text in (item.id, *item.columns.values())]
            for items in kinds
        ]
        texts[0] += [(alias, node.id) for node in network.nodes for alias in node.aliases]
        rings = [(ring.id, ring.id) for ring in (design.rings if design else ())]
        # A lightpath's name finds the lightpath, and not its wavelength too.
        systems = design.system_by_id.keys() - network.demand.service_by_id.keys() if design else ()
        return [*texts, rings, [(name, name) for name in sorted(systems)]]

    def _suggest(self, text: str) -> None:
        wanted = text.casefold()
        matches = (
            text for texts in self._texts() for text, _ in texts if wanted and wanted in text.casefold()
        )
        self._suggestions.setStringList(list(islice(dict.fromkeys(matches), MOST_SUGGESTED)))

    def _find(self, text: str) -> None:
        """Select what has this name; failing that, all that have this text, or else contain it."""
        wanted, everything = text.strip().casefold(), self._texts()
        if not wanted:
            return

        def matching(fits: Callable[[str, str], bool]) -> Selection:
            return Selection(
                *(
                    frozenset(name for each, name in texts if fits(each.casefold(), name))
                    for texts in everything
                )
            )

        if found := (
            matching(lambda _, name: name.casefold() == wanted)
            or matching(lambda each, _: each == wanted)
            or matching(lambda each, _: wanted in each)
        ):
            self._document.select(found, reveal=True)
            self.done.emit()
        else:
            self._document.noticed.emit(f'Nothing has "{text}" in its name or its columns.')

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
            self.done.emit()
        else:
            super().keyPressEvent(event)

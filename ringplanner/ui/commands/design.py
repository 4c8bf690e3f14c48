"""The Plan menu's commands on rules, prices, routes and locked rings."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ringplanner.document.document import Document
from ringplanner.document.edits import locking
from ringplanner.document.edits.drawing import set_routes
from ringplanner.document.edits.runs import fix_routes
from ringplanner.text.words import count
from ringplanner.ui.dialogs.catalogue import CatalogueDialog
from ringplanner.ui.dialogs.rules import edit_rules
from ringplanner.ui.widgets.basics import action


class DesignCommands(QObject):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._document = document
        self.rules = action(window, "&Rules…", lambda: edit_rules(window, document), "F4", icon="rules")
        self.catalogue = action(
            window, "&Catalogue and Prices…", lambda: CatalogueDialog(window, document).exec()
        )
        self.lock = action(
            window, "&Lock Selected Rings", lambda: self._lock(self._selected(locked=False)), "Ctrl+K"
        )
        self.lock_all = action(window, "Lock &All Rings", self._lock_all, "Ctrl+Shift+K")
        self.unlock = action(
            window, "&Unlock Selected Rings", lambda: self._unlock(self._selected(locked=True))
        )
        self.unlock_all = action(window, "U&nlock All Rings", lambda: self._unlock(self._locked()))
        self.release_all = action(window, "R&elease All Routes", self._release_all)
        self.accept_routes = action(window, "Acce&pt Chosen Routes", self._accept_routes)
        document.changed.connect(self._enable)
        document.selection_changed.connect(self._enable)

    def _locked(self) -> set[str]:
        return {ring.id for ring in self._document.network.locked_rings}

    def _selected(self, locked: bool) -> set[str]:
        rings = set(self._document.selection.rings)
        return rings & self._locked() if locked else rings - self._locked()

    def _enable(self) -> None:
        design = self._document.design
        self.lock.setEnabled(bool(self._selected(locked=False)))
        self.lock_all.setEnabled(design is not None and design.locked < len(design.rings))
        self.unlock.setEnabled(bool(self._selected(locked=True)))
        self.unlock_all.setEnabled(bool(self._locked()))
        self.release_all.setEnabled(any(path.links for path in self._document.network.lightpaths))
        self.accept_routes.setEnabled(bool(design and design.rerouted))

    def _release_all(self) -> None:
        document, network = self._document, self._document.network
        fixed = [path.id for path in network.lightpaths if path.links]
        document.edit("Release All Routes", set_routes(network, dict.fromkeys(fixed)))
        document.noticed.emit(
            f"Released {count(len(fixed), 'route')} to the planner. Locked rings stay as they are."
        )

    def _accept_routes(self) -> None:
        document, design = self._document, self._document.design
        assert design
        paths = (document.network.lightpath_by_id[item.id] for item in design.rerouted)
        routes = {path.id: design.route_of(path.id, path.a) for path in paths}
        document.constrain("Accept Routes", *fix_routes(document.network, design, routes))
        document.noticed.emit(f"Fixed {count(len(routes), 'lightpath')} on the routes that the design chose.")

    def _lock_all(self) -> None:
        if design := self._document.design:
            self._lock(design.ring_by_id.keys() - self._locked())

    def _lock(self, rings: set[str]) -> None:
        document = self._document
        assert document.design
        document.constrain("Lock Rings", *locking.lock(document.network, document.design, rings))
        document.noticed.emit(
            f"Locked {count(len(rings), 'ring')} as built. Planning keeps them and their channels."
        )

    def _unlock(self, rings: set[str]) -> None:
        self._document.edit("Unlock Rings", locking.unlock(self._document.network, rings))

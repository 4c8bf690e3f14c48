"""The Plan menu's commands on rules, prices and routes."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ringplanner.document.document import Document
from ringplanner.document.edits.drawing import set_routes
from ringplanner.document.edits.runs import fix_routes
from ringplanner.text.words import count
from ringplanner.ui.dialogs.catalogue.dialog import CatalogueDialog
from ringplanner.ui.dialogs.catalogue.store import StoreDialog
from ringplanner.ui.dialogs.project import edit_project
from ringplanner.ui.dialogs.rules import RulesDialog
from ringplanner.ui.widgets.basics import action


class DesignCommands(QObject):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._document = document
        self.rules = action(
            window, "&Rules…", lambda: RulesDialog(window, document).exec(), "F4", icon="rules"
        )
        self.project = action(window, "Name and &Units…", lambda: edit_project(window, document))
        self.catalogue = action(
            window, "&Catalogue and Prices…", lambda: CatalogueDialog(window, document).exec()
        )
        self.store = action(window, "St&ore of Spares…", lambda: StoreDialog(window, document).exec())
        self.release_all = action(window, "R&elease All Routes", self._release_all)
        self.accept_routes = action(window, "Acce&pt Chosen Routes", self._accept_routes)
        document.changed.connect(self._enable)

    def _enable(self) -> None:
        design = self._document.design
        for each in (self.release_all, self.accept_routes):
            each.setVisible(bool(self._document.network.lightpaths))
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
        paths = (document.network.demand.lightpath_by_id[item.id] for item in design.rerouted)
        routes = {path.id: design.route_of(path.id, path.a) for path in paths}
        document.constrain("Accept Routes", *fix_routes(document.network, design, routes))
        document.noticed.emit(f"Fixed {count(len(routes), 'lightpath')} on the routes that the design chose.")

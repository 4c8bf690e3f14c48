"""The lightpaths that the design takes off their default routes."""

from operator import attrgetter

from PySide6.QtWidgets import QPushButton, QWidget

from ringplanner.analysis.route_figures import Detour, detours, detours_text
from ringplanner.document.document import Document
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.widgets.basics import ElidedLabel, column, row

ALL_SETTLED = "Every lightpath is on a fixed, locked or default route, so there is nothing to accept."


class RoutesPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        columns = [
            Column("Lightpath", attrgetter("id"), 10),
            Column("Default route", attrgetter("default_route")),
            Column("km", attrgetter("default_km"), 6, numeric=True, length=True),
            Column("Chosen route", attrgetter("route")),
            Column("km", attrgetter("km"), 6, numeric=True, length=True),
            Column("% longer", attrgetter("percent_longer"), 8, numeric=True, decimals=0),
        ]
        self.table = Table(document, TableModel(columns), self._rows, "lightpaths")
        self.summary, self.accept_button = ElidedLabel(), QPushButton("Accept Routes")
        footer = row(self.summary, self.accept_button, margin=3)
        footer.setStretch(0, 1)
        self.setLayout(column(self.table, footer, spacing=0))
        document.changed.connect(self._refresh)

    def _rows(self) -> list[Detour]:
        return detours(self._document.network, self._document.design) if self._document.design else []

    def _refresh(self) -> None:
        network, design = self._document.network, self._document.design
        self.accept_button.setEnabled(bool(design and design.rerouted))
        if design and design.rerouted:
            self.summary.setText(
                f"{detours_text(network, design)}. Select one to see its default route, dashed."
            )
        elif network.settings.max_detour == 1:
            self.summary.setText("Longer routes can save ADMs. Allow them in Plan > Rules, and plan again.")
        else:
            self.summary.setText(ALL_SETTLED if design else "Press F5 to plan.")

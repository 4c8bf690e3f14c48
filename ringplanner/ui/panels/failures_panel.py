"""Every single failure on the left, and the services that the chosen one hits on the right."""

from operator import attrgetter

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ringplanner.analysis.failures import Fate, Hit, sweep_summary
from ringplanner.document.document import Document
from ringplanner.document.outage import Outage
from ringplanner.model import Selection
from ringplanner.model.route_text import route_text
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.widgets.basics import column, label, row


class FailuresPanel(QWidget):
    def __init__(self, document: Document, outage: Outage) -> None:
        super().__init__()
        self._document, self._outage, self._following = document, outage, False
        sweep = [
            Column("Failure", lambda result: f"{result.failure.kind.capitalize()} {result.failure.name}"),
            Column("Restored", attrgetter("restored"), 8, numeric=True),
            Column("Lost", lambda result: sum(result.lost), 4, numeric=True),
            Column("Longest km", attrgetter("longest_km"), 10, numeric=True),
        ]
        hits = [
            Column("Hit", attrgetter("service"), 12),
            Column("Way round", self._way_round),
            Column("km", attrgetter("km"), 6, numeric=True),
        ]
        self.table = Table(
            document, TableModel(sweep), lambda: outage.sweep or (), key=lambda result: result.failure
        )
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.hits = Table(document, TableModel(hits), lambda: outage.hits, "services", attrgetter("service"))
        self.summary = label(tone="muted", wrap=True)
        self.summary.setMargin(4)
        tables = row(self.table, self.hits, spacing=2)
        tables.setStretch(0, 4)
        tables.setStretch(1, 5)
        self.setLayout(column(tables, self.summary, spacing=0))
        self.table.selectionModel().selectionChanged.connect(self._cut_selected)
        outage.changed.connect(self._refresh)

    def _way_round(self, hit: Hit) -> str:
        if hit.fate is Fate.RESTORED:
            return route_text(self._document.network, *hit.way_round)
        system = hit.way.system if hit.way else None
        return f"{hit.fate.value} ({system.id})" if system and system.id != hit.service else hit.fate.value

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _cut_selected(self) -> None:
        if not self._following and (chosen := self.table.selected_items()):
            self._document.select(Selection())
            self._outage.cut(chosen[0].failure)

    def _refresh(self) -> None:
        outage = self._outage
        if self.isVisible():
            outage.start_sweep()
        self._following = True
        self.table.refresh()
        self.hits.refresh()
        rows = [
            number for number, result in enumerate(self.table.table.rows) if result.failure == outage.failure
        ]
        self.table.clearSelection()
        for number in rows:
            self.table.selectRow(number)
            self.table.scrollTo(self.table.table.index(number, 0))
        self._following = False
        if self._document.design is None:
            self.summary.setText("Failures are simulated on a current design. Press F5 to plan.")
        else:
            self.summary.setText(
                outage.error
                or (
                    "Simulating…"
                    if outage.sweep is None
                    else sweep_summary(outage.sweep, self._document.network.demand.service_noun)
                )
            )

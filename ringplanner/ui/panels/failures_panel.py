"""Every single failure on the left, and the customers that the chosen one hits on the right."""

from operator import attrgetter

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ringplanner.analysis.cut_over import customer_named
from ringplanner.analysis.failures import Failure, Fate, Hit, Result, sweep_summary
from ringplanner.document.document import Document
from ringplanner.document.outage import Outage
from ringplanner.model import Selection
from ringplanner.model.route_text import route_text
from ringplanner.text.words import count, natural_key
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.panels.whole_names import keep_whole
from ringplanner.ui.widgets.basics import ElidedLabel, column, label, row

MOST_NAMED = 5


class FailuresPanel(QWidget):
    def __init__(self, document: Document, outage: Outage) -> None:
        super().__init__()
        self._document, self._outage, self._following = document, outage, False
        sweep = [
            Column("Failure", lambda result: f"{result.failure.kind.capitalize()} {result.failure.name}"),
            Column("Cut off", attrgetter("cut_off"), 3, numeric=True),
            Column("Restored", attrgetter("restored"), 3, numeric=True),
            Column("End there", lambda result: result.lost[0] or None, 3, numeric=True),
        ]
        hits = [
            Column("Customer", self._customer, 12),
            Column("Service", attrgetter("service"), 12),
            Column("What happens", self._fate, 12),
            Column("km", attrgetter("km"), 6, numeric=True, length=True),
            Column("Way round", self._way_round, 12),
        ]
        self.table = Table(document, TableModel(sweep), self._worst_first, key=attrgetter("failure"))
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.hits = Table(document, TableModel(hits), self._lost_first, "services", attrgetter("service"))
        keep_whole(self.table, "Failure")
        keep_whole(self.hits, "Customer", "Service", "What happens")
        # Too long for a cell. It is copied with its row, and shown for the selected one.
        self.hits.show_only({"Way round": False})
        self.way_round = ElidedLabel()
        self.way_round.hide()
        self.summary = label(wrap=True)
        self.summary.setMargin(5)
        tables = row(self.table, self.hits, spacing=2)
        tables.setStretch(0, 2)
        tables.setStretch(1, 3)
        self.setLayout(column(self.summary, tables, self.way_round, spacing=0))
        self.table.selectionModel().selectionChanged.connect(self._cut_selected)
        self.hits.selectionModel().selectionChanged.connect(self._show_way_round)
        outage.changed.connect(self._refresh)

    def _worst_first(self) -> list[Result]:
        return sorted(self._outage.sweep or (), key=lambda result: -result.cut_off)

    def _lost_first(self) -> list[Hit]:
        rank = {Fate.OWN_TRAFFIC: 1, Fate.RESTORED: 2}
        return sorted(
            self._outage.hits, key=lambda hit: (rank.get(hit.fate, 0), natural_key(self._customer(hit)))
        )

    def _customer(self, hit: Hit) -> str:
        """Blank where the files name none."""
        customer = customer_named(self._document.network, hit.service)
        return "" if customer == hit.service else customer

    def _way_round(self, hit: Hit) -> str:
        return route_text(self._document.network, *hit.way_round) if hit.fate is Fate.RESTORED else ""

    def _show_way_round(self) -> None:
        chosen = self.hits.selected_items()
        way = self._way_round(chosen[0]) if len(chosen) == 1 else ""
        self.way_round.setText(f" Way round: {way}")
        self.way_round.setVisible(bool(way))

    def _fate(self, hit: Hit) -> str:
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
        self.hits.show_only(
            {"Customer": any(map(self._customer, outage.hits)), "km": any(hit.km for hit in outage.hits)}
        )
        self._show_way_round()
        self.hits.setVisible(bool(outage.failure))
        self.summary.setText(self._summary())

    def _summary(self) -> str:
        network, outage = self._document.network, self._outage
        if self._document.design is None:
            return "Failures are simulated on a current design. Press F5 to plan."
        if outage.error or outage.sweep is None:
            return outage.error or "Simulating…"
        if outage.failure:
            return self._about(outage.failure)
        text = sweep_summary(outage.sweep, network.demand.service_noun, network.length_unit)
        return f"{text} Select a failure to see whom it hits."

    def _about(self, failure: Failure) -> str:
        hits, noun = self._lost_first(), self._document.network.demand.service_noun
        start = f"If {failure.kind} {failure.name} fails"
        if not hits:
            return f"{start}, no {noun} is hit."
        lost = [hit for hit in hits if hit.fate is not Fate.RESTORED]
        if not lost:
            return f"{start}, nothing is lost: the rings restore the {count(len(hits), noun)} that it hits."
        own = sum(hit.fate is Fate.OWN_TRAFFIC for hit in lost)
        text = f"{start}, it takes down {count(len(lost), noun)}"
        text += f", {own:,} of them ending there." if own else "."
        text += f" The rings restore {len(hits) - len(lost):,}." if len(lost) < len(hits) else ""
        # Their names may hold commas.
        customers = list(dict.fromkeys(filter(None, map(self._customer, lost))))
        named = customers[:MOST_NAMED] + (
            [f"and {len(customers) - MOST_NAMED:,} more"] if customers[MOST_NAMED:] else []
        )
        return f"{text} Customers who lose service: {'; '.join(named)}" if customers else text

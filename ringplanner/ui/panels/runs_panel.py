"""The runs since the network was opened, side by side."""

from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from ringplanner.analysis import route_figures
from ringplanner.analysis.materials import Costs, costs
from ringplanner.document.document import Document, Run
from ringplanner.document.edits.runs import with_choices_of
from ringplanner.model.catalogue import Catalogue
from ringplanner.model.methods import METHODS
from ringplanner.model.network import Network
from ringplanner.text.words import figure
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.widgets.basics import ElidedLabel, button, column, row
from ringplanner.ui.widgets.messages import ask


def _fibre_and_circuits(network: Network) -> int:
    """A hash that tells runs on other networks from runs under other rules."""
    links = tuple((link.a, link.b, link.km, link.risks) for link in network.links)
    return hash((links, tuple((path.a, path.b, path.rate) for path in network.lightpaths)))


class _Row(NamedTuple):
    run: Run
    network: Network
    circuits: int
    costs: Costs | None
    fibre_km: float | None
    longest_km: float | None

    @property
    def cost(self) -> float | None:
        return self.costs.total if self.costs and not self.costs.unpriced else None

    @property
    def partial_cost(self) -> str | None:
        return f"≥ {self.costs.total:,.0f}" if self.costs else None

    @property
    def detour(self) -> str:
        factor = self.network.settings.max_detour
        return f"+{figure(100 * (factor - 1))}%" if factor > 1 else "none"

    @property
    def rules(self) -> str:
        settings, locked = self.network.settings, self.run.design.locked
        limits = ((settings.max_ring_adms, "ADMs"), (settings.max_ring_km, "km"), (locked, "locked"))
        return ", ".join(f"{figure(limit)} {unit}" for limit, unit in limits if limit) or "none"


class RunsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._known: dict[Run, _Row] = {}
        self._priced_with, self._circuits = Catalogue(), 0
        columns = [
            Column("Run", self._title, 8),
            Column("Method", lambda each: METHODS.get(each.run.design.method, each.run.design.method), 11),
            Column("Detour", attrgetter("detour"), 5),
            Column("Limits", self._limits),
            Column("ADMs", attrgetter("run.design.adms"), 4, numeric=True),
            Column("Bound", attrgetter("run.design.lower_bound"), 5, numeric=True),
            Column("Unprot.", lambda each: len(each.run.design.unprotected), 5, numeric=True),
            Column(
                "Cost", attrgetter("cost"), 9, numeric=True, decimals=0, implied=attrgetter("partial_cost")
            ),
            Column("Fibre km", attrgetter("fibre_km"), 7, numeric=True, decimals=0),
            Column("Channels", attrgetter("run.design.channels"), 7, numeric=True),
            Column("Longest km", attrgetter("longest_km"), 9, numeric=True),
        ]
        self.table = Table(document, TableModel(columns), self._rows, key=attrgetter("run.number"))
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.doubleClicked.connect(self._go_back)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        hint, self._back = ElidedLabel(), button("Go Back to This Run", self._go_back)
        hint.setText("Plan again with other rules to see their price. Only the run on show is saved.")
        footer = row(hint, self._back, margin=3)
        footer.setStretch(0, 1)
        self.setLayout(column(self.table, footer, spacing=0))
        document.changed.connect(self._enable)

    def _title(self, each: _Row) -> str:
        return f"{each.run.number}{' (shown)' if each.run.design is self._document.design else ''}"

    def _limits(self, each: _Row) -> str:
        return each.rules if each.circuits == self._circuits else f"other network; {each.rules}"

    def _rows(self) -> list[_Row]:
        document, catalogue = self._document, self._document.network.catalogue
        # Locking rings or fixing routes continues a run under its number.
        latest = {
            run.number: run for run in sorted(document.runs, key=lambda run: run.design is document.design)
        }
        known, self._known = self._known if catalogue == self._priced_with else {}, {}
        self._priced_with, self._circuits = catalogue, _fibre_and_circuits(document.network)
        for _, run in sorted(latest.items()):
            if network := run.network:
                self._known[run] = known.get(run) or self._measure(run, network)
        return list(self._known.values())

    def _measure(self, run: Run, network: Network) -> _Row:
        money = costs(replace(network, catalogue=self._priced_with), run.design)
        fibre, longest = (
            route_figures.fibre_km(network, run.design),
            route_figures.longest_route_km(network, run.design),
        )
        return _Row(run, network, _fibre_and_circuits(network), money, fibre, longest)

    @property
    def _chosen(self) -> _Row | None:
        rows: list[_Row] = self.table.selected_items()
        return rows[0] if rows and rows[0].run.design is not self._document.design else None

    def _enable(self) -> None:
        self._back.setEnabled(self._chosen is not None)

    def _go_back(self) -> None:
        if not (chosen := self._chosen):
            return
        document, title = self._document, f"Go Back to Run {chosen.run.number}"
        network = with_choices_of(chosen.network, document.network)
        if network is None:
            question = "The fibre or the lightpaths have changed since that run. Take those edits back too?"
            if ask(self, title, f"{question} Ctrl+Z restores them.", "Go Back", "Cancel") != "Go Back":
                return
            network = replace(chosen.network, catalogue=document.network.catalogue)
        document.edit(title, network)
        document.add_run(chosen.run)

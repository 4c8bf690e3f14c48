"""The runs since the network was opened, and those that are saved with it, side by side."""

from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from ringplanner.analysis import route_figures, summary
from ringplanner.analysis.materials import Costs, costs
from ringplanner.analysis.money import method_title
from ringplanner.document.document import Document, Run
from ringplanner.document.edits.runs import with_choices_of
from ringplanner.exporting.comparison_sheets import Comparison
from ringplanner.model import NEVER, Catalogue, InputError, NamedRun, Network
from ringplanner.text.lengths import in_unit
from ringplanner.text.words import figure
from ringplanner.ui.dialogs.comparison import show_comparison
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.panels.whole_names import keep_whole
from ringplanner.ui.widgets.basics import ElidedLabel, button, column, row
from ringplanner.ui.widgets.forms import FormDialog
from ringplanner.ui.widgets.messages import ask


def _fibre_and_circuits(network: Network) -> int:
    """A hash that tells runs on other networks from runs under other rules."""
    links = tuple((link.a, link.b, link.km, link.risks) for link in network.links)
    return hash(
        (
            links,
            tuple(
                (path.a, path.b, path.rate, path.protected) for path in network.demand.service_by_id.values()
            ),
        )
    )


class _Row(NamedTuple):
    run: Run
    network: Network
    circuits: int
    costs: Costs | None
    fibre_km: float | None
    longest_km: float | None
    # Of a run that is saved.
    name: str = ""

    @property
    def named(self) -> NamedRun:
        return NamedRun(self.name or f"Run {self.number}", self.network, self.run.design)

    @property
    def number(self) -> str:
        return f"{self.run.number}{', edited' if self.run.edited else ''}"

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
        settings, kept = self.network.settings, summary.kept_rings(self.network)
        length_unit = self.network.length_unit
        limits = [(settings.max_ring_adms, "ADMs"), (in_unit(settings.max_ring_km, length_unit), length_unit)]
        limits += [(rings, state) for state, rings in kept.items()]
        rules = [
            *map(str, settings.ring_types),
            *(f"{figure(limit)} {unit}" for limit, unit in limits if limit),
            *filter(None, [summary.fill_limit(self.network)]),
        ]
        return ", ".join(rules + (["hand-offs"] if settings.hand_offs != NEVER else [])) or "none"


class RunsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._known: dict[object, _Row] = {}
        self._priced_with, self._circuits = Catalogue(), 0
        columns = [
            Column("Run", self._title, 16),
            Column("Method", lambda each: method_title(each.network, each.run.design), 11),
            Column("Detour", attrgetter("detour"), 5),
            Column("Rules", self._limits),
            Column("ADMs", attrgetter("run.design.adms"), 4, numeric=True),
            Column("Bound", attrgetter("run.design.lower_bound"), 5, numeric=True),
            Column("Unprot.", lambda each: len(each.run.design.unprotected), 5, numeric=True),
            Column(
                "Cost", attrgetter("cost"), 9, numeric=True, decimals=0, implied=attrgetter("partial_cost")
            ),
            Column("Fibre km", attrgetter("fibre_km"), 7, numeric=True, decimals=0, length=True),
            Column("Channels", attrgetter("run.design.channels"), 7, numeric=True),
            Column("Longest km", attrgetter("longest_km"), 9, numeric=True, length=True),
        ]
        self.table = Table(document, TableModel(columns), self._rows, key=attrgetter("named.name"))
        keep_whole(self.table, "Run", "Method", "Rules")
        self.table.doubleClicked.connect(self._go_back)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        hint, self._back = ElidedLabel(), button("Go Back to This Run", self._go_back)
        hint.setText("The run on show is saved with the project, and so are those that you name.")
        self._name, self._forget = button("Name…", self._ask_for_name), button("Forget", self._drop)
        self._compare = button("Compare…", self._show_comparison)
        footer = row(hint, self._name, self._forget, self._compare, self._back, margin=3)
        footer.setStretch(0, 1)
        self.setLayout(column(self.table, footer, spacing=0))
        document.changed.connect(self._enable)

    def _title(self, each: _Row) -> str:
        return f"{each.name or each.number}{' (shown)' if each.run.design is self._document.design else ''}"

    def _limits(self, each: _Row) -> str:
        return each.rules if each.circuits == self._circuits else f"other network; {each.rules}"

    def _rows(self) -> list[_Row]:
        document, catalogue = self._document, self._document.network.catalogue
        # Renaming or fixing routes continues a run under its number.
        latest = {
            (run.number, run.edited): run
            for run in sorted(document.runs, key=lambda run: run.design is document.design)
        }
        known, self._known = self._known if catalogue == self._priced_with else {}, {}
        self._priced_with, self._circuits = catalogue, _fibre_and_circuits(document.network)
        for _, run in sorted(latest.items()):
            if (network := run.network) and not any(
                run.design is each.design for each in document.saved_runs
            ):
                self._known[run] = known.get(run) or self._measure(run, network)
        for saved in document.saved_runs:
            run = Run(saved.network, saved.design, 0)
            key = saved.name, id(saved.design)
            self._known[key] = known.get(key) or self._measure(run, saved.network)._replace(name=saved.name)
        return list(self._known.values())

    def _measure(self, run: Run, network: Network) -> _Row:
        money = costs(replace(network, catalogue=self._priced_with), run.design)
        fibre = route_figures.fibre_km(network, run.design)
        longest = route_figures.longest_route_km(network, run.design)
        return _Row(run, network, _fibre_and_circuits(network), money, fibre, longest)

    @property
    def _chosen(self) -> _Row | None:
        rows: list[_Row] = self.table.selected_items()
        return rows[0] if len(rows) == 1 and rows[0].run.design is not self._document.design else None

    def _enable(self) -> None:
        rows: list[_Row] = self.table.selected_items()
        self._back.setEnabled(self._chosen is not None)
        self._name.setEnabled(len(rows) == 1 or (not rows and self._document.design is not None))
        self._forget.setVisible(any(each.name for each in rows))
        self._compare.setEnabled(len(rows) > 1 or len(self.table.table.rows) > 1)
        routed, priced = self._document.network.lightpaths, self._document.network.catalogue.parts
        self.table.show_only({"Detour": routed, "Longest km": routed, "Cost": priced})

    def showEvent(self, event: QShowEvent) -> None:
        self._enable()
        QTimer.singleShot(0, self, self._reveal_current)

    def _reveal_current(self) -> None:
        for number, each in enumerate(self.table.table.rows):
            if each.run.design is self._document.design:
                self.table.scrollTo(self.table.table.index(number, 0))

    def _ask_for_name(self) -> None:
        document, name = self._document, QLineEdit()
        rows: list[_Row] = self.table.selected_items()
        chosen = (
            rows[0] if rows else next(each for each in self._rows() if each.run.design is document.design)
        )

        def keep() -> None:
            others = [run for run in document.saved_runs if run.name != chosen.name]
            if not (text := name.text().strip()) or any(run.name == text for run in others):
                raise InputError("Give it a name that no other run has.")
            run = next((run for run in document.saved_runs if run.name == chosen.name), chosen.named)
            document.keep_runs("Name Run", [*others, run._replace(name=text)])

        name.setText(chosen.name)
        FormDialog(self, "Name the run", {"&Name": name}, keep, "It is saved with the project.").exec()

    def _drop(self) -> None:
        names = {each.name for each in self.table.selected_items()}
        self._document.keep_runs(
            "Forget Run", [run for run in self._document.saved_runs if run.name not in names]
        )

    def _show_comparison(self) -> None:
        """The selected runs; or with fewer than two, all."""
        rows: list[_Row] = self.table.selected_items()
        runs = [each.named for each in (rows if len(rows) > 1 else self.table.table.rows)]
        catalogue = self._document.network.catalogue
        runs = [run._replace(network=replace(run.network, catalogue=catalogue)) for run in runs]
        show_comparison(self, self._document, lambda: Comparison.of((), runs))

    def _go_back(self) -> None:
        if not (chosen := self._chosen):
            return
        document, title = self._document, f"Go Back to {chosen.named.name}"
        network = with_choices_of(chosen.network, document.network)
        if network is None:
            question = "The fibre or the services have changed since that run. Take those edits back too?"
            if ask(self, title, f"{question} Ctrl+Z restores them.", "Go Back", "Cancel") != "Go Back":
                return
            network = replace(chosen.network, catalogue=document.network.catalogue)
        document.edit(title, network)
        document.add_run(replace(chosen.run, number=document.next_run_number) if chosen.name else chosen.run)

"""The steps of the cut-over, in their order. Each selects what it touches."""

from operator import attrgetter

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from ringplanner.analysis.cut_over import INSTALL, MOVE, Step, old_and_new_legs
from ringplanner.document.document import Document
from ringplanner.document.findings import Findings
from ringplanner.model import Selection
from ringplanner.text.words import count, listed
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.widgets.basics import column, named


class CutOverPanel(QWidget):
    def __init__(self, document: Document, findings: Findings) -> None:
        super().__init__()
        self._document, self._findings = document, findings
        columns = [
            Column("Step", attrgetter("number"), 3, numeric=True),
            Column("Work", attrgetter("action"), 24),
            Column("Ring", self._rings_text, 16),
            Column("Sites", lambda step: listed(step.sites, 4), 22),
            Column("Services", lambda step: listed(step.services, 3), 16),
            Column("Customers", lambda step: listed(step.customers, 6)),
        ]
        self.table = Table(
            document, TableModel(columns), lambda: findings.facts.steps, key=lambda step: str(step.number)
        )
        self.table.setAccessibleName("Steps of the cut-over")
        # It scrolls, since work on a live ring may touch hundreds of customers, and all are named.
        self.details = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "About the step")
        self.details.setFrameShape(QPlainTextEdit.Shape.NoFrame)
        self.details.setFixedHeight(3 * self.fontMetrics().height() + 10)
        self.setLayout(column(self.table, self.details, spacing=2))
        self.table.selectionModel().selectionChanged.connect(self._select)
        findings.changed.connect(self._refresh)

    def _refresh(self) -> None:
        self.table.clearSelection()
        self.table.refresh()
        self._explain()

    def _rings(self, step: Step) -> tuple[list[str], list[str]]:
        """Those that a move leaves, and those that the step works on."""
        network, design = self._document.network, self._document.design
        if design and step.action == MOVE:
            old, new = old_and_new_legs(network, design, step.services[0])
            return [g.bearer for g in old if g.bearer], [g.bearer for g in new if g.bearer]
        if design and step.action == INSTALL:
            return [], [each.id for each in design.bearers if not network.inventory.standing_sites(each)]
        return [], [step.ring] if step.ring else []

    def _rings_text(self, step: Step) -> str:
        return " → ".join(listed(names, 3) for names in self._rings(step) if names)

    def _select(self) -> None:
        document, steps = self._document, self.table.selected_items()
        if steps:
            rings = (name for step in steps for names in self._rings(step) for name in names)
            services = (name for step in steps for name in step.services)
            chosen = Selection.of("bearers", rings) | Selection.of("services", services)
            document.select(chosen.within(document.network, document.design), reveal=True)
        self._explain()

    def _explain(self) -> None:
        steps = self.table.selected_items()
        customers = list(dict.fromkeys(name for step in steps for name in step.customers))
        whom = (
            f"{count(len(customers), 'customer')}: {'; '.join(customers)}"
            if customers
            else "No customer is touched."
        )
        what = steps[0].details if len(steps) == 1 else f"{count(len(steps), 'step')}."
        self.details.setPlainText(
            f"{what}\n{whom}"
            if steps
            else "Work in this order. Select a step to see it on the map, and whom it touches."
        )

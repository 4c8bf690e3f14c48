"""The power diagram of the selected ring or hop, and beside it the hop's budget."""

from operator import attrgetter

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from ringplanner.analysis.light.budgets import Budget, Line
from ringplanner.document.document import Document
from ringplanner.document.findings import Findings
from ringplanner.document.hops import UNCHECKED, Hop, Run, hop_in_view
from ringplanner.drawing.diagrams.power import KEY, Gap, PowerDiagram
from ringplanner.model import Light, Ring
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.panels.light.budget_rows import BudgetRow, budget_rows, quality
from ringplanner.ui.panels.light.overrules import Overrules, choice_box, offer
from ringplanner.ui.panels.light.power_view import PowerView
from ringplanner.ui.panels.whole_names import keep_whole
from ringplanner.ui.widgets.basics import column, holding, label, row, set_tone
from ringplanner.ui.widgets.theme import Theme

NO_RECORD = "This hop was built without a record of its light, so its reach and fibre are not checked."


class BudgetPanel(QWidget):
    def __init__(self, document: Document, findings: Findings, theme: Theme) -> None:
        super().__init__()
        self._document, self._findings = document, findings
        self.hop: Hop | None = None
        self._rows: list[BudgetRow] = []
        self.ring, self.direction = label(bold=True), choice_box("Direction")
        self.ring.setMaximumWidth(120)
        self.overrules, self.power = Overrules(document), PowerView(theme)
        self.message, self.key, self.quality = (
            label(wrap=True),
            label(tone="muted", wrap=True),
            label(wrap=True),
        )
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.message.setMargin(10)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.key.setText(KEY)
        self.key.setMargin(3)
        self.quality.setMargin(3)
        self.table = self._budget_table()
        self._head = holding(row(self.ring, self.direction, None, self.overrules, margin=4))
        self._drawing = holding(column(self.power, self.key, spacing=0))
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self._drawing)
        splitter.addWidget(holding(column(self.message, self.table, self.quality, spacing=0)))
        splitter.setSizes([1000, 1500])
        self.setLayout(layout := column(self._head, splitter, spacing=0))
        layout.setStretch(1, 1)
        self.direction.activated.connect(self._show_run)
        self.power.clicked.connect(self._go_to)
        for signal in (document.changed, document.selection_changed, findings.changed):
            signal.connect(self._refresh)

    def _budget_table(self) -> Table:
        columns = [
            Column("At", attrgetter("site"), 9),
            Column("What", attrgetter("what")),
            Column("dB", attrgetter("db"), 3, numeric=True),
            Column("Weakest", attrgetter("weakest"), 3, numeric=True),
            Column("Strongest", attrgetter("strongest"), 3, numeric=True),
        ]
        table = Table(self._document, TableModel(columns), lambda: self._rows, key=attrgetter("site", "what"))
        table.setAccessibleName("Budget, with powers in dBm")
        keep_whole(table, "At", "What")
        # Its order is the light's.
        table.horizontalHeader().setSectionsClickable(False)
        table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 4)
        table.selectionModel().selectionChanged.connect(self._mark_selected_line)
        return table

    def _mark_selected_line(self) -> None:
        self.power.mark(next((each.line for each in self.table.selected_items()), None))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    @property
    def _light(self) -> Light:
        return self._document.network.settings.light or Light()

    def _refresh(self) -> None:
        document, before = self._document, self.hop
        # While the same rings are being lit again, what is on show stays, but cannot be used.
        waiting = bool(document.relighting or not self._findings.ready)
        self.setEnabled(not waiting)
        if not self.isVisible() or (waiting and before):
            return
        hops = self._findings.facts.hops if document.design else {}
        self.hop = hop = hop_in_view(hops, document.selection)
        for part in (self._head, self._drawing):
            part.setVisible(hop is not None)
        if hop:
            self.ring.setText(hop.bearer.id)
            same = before and before.id == hop.id
            offer(
                self.direction,
                self._directions(hop),
                self.direction.currentIndex() if same else self._worst(hop),
            )
            self.overrules.show_hop(hop)
        self._show_run()

    @staticmethod
    def _directions(hop: Hop) -> dict[object, str]:
        titles = [
            f"{a} → {b}" + (f", fibre {number}" if len(runs) > 1 else "")
            for (a, b), runs in ((hop.ends, hop.out), (hop.ends[::-1], hop.back))
            for number, _ in enumerate(runs, 1)
        ]
        return dict(enumerate(titles or [" – ".join(hop.ends)]))

    @staticmethod
    def _worst(hop: Hop) -> int:
        spares = [round(min(budget.spare for budget in run), 6) for run in hop.runs]
        return spares.index(min(spares)) if spares else 0

    def _show_run(self) -> None:
        hop = self.hop
        run: Run = hop.runs[self.direction.currentIndex()] if hop and hop.runs else []
        self._rows = [each for budget in run for each in budget_rows(budget, self._light)]
        self.quality.setText(quality(run, self._light))
        self.message.setText(self._message(hop))
        set_tone(self.message, "bad" if hop and hop.fails else "muted")
        self.message.setVisible(bool(self.message.text()))
        for part in (self.table, self.quality):
            part.setVisible(bool(run))
        self.table.refresh()
        network, design = self._document.network, self._document.design
        self.power.show_diagram(
            PowerDiagram(network, design, self._subjects(hop), hop.id) if hop and design else None
        )

    def _message(self, hop: Hop | None) -> str:
        if hop is None:
            if self._document.design:
                return "Select a ring, a system, a hop or a lit link, to see its power diagram and budget."
            return "Lighting the rings…" if self._document.relighting else "Press F5 to plan."
        if hop.fails:
            loss = "ring {} protects" if isinstance(hop.bearer, Ring) else "{} carries"
            return f"This hop cannot be lit, so {loss.format(hop.bearer.id)} nothing.\n\n{hop.reason}"
        return NO_RECORD if hop.state == UNCHECKED else ""

    def _subjects(self, hop: Hop) -> list[Budget | Gap]:
        """Of the hop, or if its ring was selected, of all the ring's hops in the same direction."""
        selection, number = self._document.selection, self.direction.currentIndex()
        whole = selection.rings and not selection.hop
        hops = [self._findings.facts.hops[path.id] for path in hop.bearer.lightpaths] if whole else [hop]
        step = -1 if hop.out and number >= len(hop.out) else 1
        subjects: list[Budget | Gap] = []
        for each in hops[::step]:
            a, b = each.ends[::step]
            subjects += (
                each.runs[number % len(each.runs)]
                if each.runs
                else [Gap(each.id, a, b, each.state, each.fails)]
            )
        return subjects

    def _go_to(self, budget: Budget, line: Line | None) -> None:
        """A click in a ring's diagram opens that hop, and one in a hop's finds the row."""
        hop = self._findings.facts.hops[budget.section.of]
        self._document.select(hop.selection)
        self.direction.setCurrentIndex(
            next(n for n, run in enumerate(hop.runs) if any(b is budget for b in run))
        )
        self._show_run()
        found = next(n for n, each in enumerate(self._rows) if each.line is (line or budget.lines[-1]))
        self.table.selectRow(found)

"""The tabs under the canvas."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTabWidget

from ringplanner.analysis.ways import ways_of
from ringplanner.document.document import Document
from ringplanner.model import Circuit, Node, Service
from ringplanner.model.rings.slot_text import slots_text
from ringplanner.text.words import those_that_apply
from ringplanner.ui.canvas.view import MapView
from ringplanner.ui.grids.editable_table import EditableTable
from ringplanner.ui.grids.table import Column, Table
from ringplanner.ui.panels.changes_panel import ChangesPanel
from ringplanner.ui.panels.cost_panel import CostPanel
from ringplanner.ui.panels.cut_over_panel import CutOverPanel
from ringplanner.ui.panels.exposure_panel import ExposurePanel
from ringplanner.ui.panels.failures_panel import FailuresPanel
from ringplanner.ui.panels.light.budget_panel import BudgetPanel
from ringplanner.ui.panels.problems_panel import ProblemsPanel
from ringplanner.ui.panels.routes_panel import RoutesPanel
from ringplanner.ui.panels.runs_panel import RunsPanel
from ringplanner.ui.panels.stack_panel import StackPanel
from ringplanner.ui.panels.whole_names import widen_for_names
from ringplanner.ui.widgets.basics import ElidedLabel, Field, column, holding, named, row, set_tone, show_page

COUNTED = ("Nodes", "Links", "Lightpaths", "Circuits", "Problems")
FILTER_WIDTH, PADDING = 100, 9


class TablesPanel(QTabWidget):
    def __init__(self, document: Document, view: MapView) -> None:
        super().__init__()
        checker, outage = view.checker, view.outage
        self._document, self._checker, self._findings = document, checker, view.findings
        links_at = Column(
            "Links", lambda node: len(document.network.plant.links_at[node.id]), 8, numeric=True
        )
        adms = Column("ADMs", self._adms, 8, numeric=True)
        load = Column("Load", lambda link: view.loads.get(link.id, 0), 8, numeric=True)
        self.nodes = EditableTable(document, "nodes", [links_at, adms])
        self.links = EditableTable(document, "links", [load])
        self.lightpaths = EditableTable(document, "lightpaths", [Column("Ring", self._ring, 12)])
        self.circuits = EditableTable(
            document, "circuits", [Column("Ring", self._ring, 14), Column("Slots", self._slots)]
        )
        self.stack, self.exposure = StackPanel(document, view.theme), ExposurePanel(document, view.findings)
        self.editable = self.nodes, self.links, self.lightpaths, self.circuits
        self.problems = ProblemsPanel(document, checker)
        self.failures, self.changes = FailuresPanel(document, outage), ChangesPanel(document)
        self.routes, self.runs = RoutesPanel(document), RunsPanel(document)
        self.budget = BudgetPanel(document, view.findings, view.theme)
        self.cost = CostPanel(document, view.findings)
        self.cut_over = CutOverPanel(document, view.findings)
        self.filter = named(Field(), "Filter the rows")
        self.filter.setPlaceholderText("Filter")
        self.filter.setClearButtonEnabled(True)
        self.filter.setFixedWidth(FILTER_WIDTH)
        self.setCornerWidget(holding(row(self.filter, margin=3)))
        self.refusal = ElidedLabel()
        set_tone(self.refusal, "bad")
        self._pages = [holding(column(table, spacing=0)) for table in self.editable]
        for page in (*self._pages, self.problems):
            self.addTab(page, "")
        self.addTab(self.stack, "Stack")
        self.addTab(self.cut_over, "Cut-over")
        self.addTab(self.budget, "Budget")
        self.addTab(self.cost, "Cost")
        self.addTab(self.exposure, "Exposed")
        self.addTab(self.failures, "Failures")
        self.addTab(self.routes, "Routes")
        self.addTab(self.changes, "Changes")
        self.addTab(self.runs, "Runs")
        outage.changed.connect(lambda: self.setCurrentWidget(self.failures) if outage.failure else None)
        for table in self.editable:
            widen_for_names(table, "Name", "From", "To", "Shared risks", "Ring", "Slots")
            table.refused.connect(self._show_refusal)
        self.filter.textChanged.connect(self._filter_current)
        self.currentChanged.connect(self._enter_page)
        document.replaced.connect(self.filter.clear)
        document.changed.connect(self._follow)
        checker.changed.connect(self._show_counts)
        view.findings.changed.connect(self._show_counts)
        checker.changed.connect(self.links.refresh)
        self._follow()

    def _adms(self, node: Node) -> int | None:
        return self._document.design.adms_by_site.get(node.id, 0) if self._document.design else None

    def _ring(self, service: Service) -> str | None:
        if not (design := self._document.design):
            return None
        ways = ways_of(design, service.id)
        names = [on.id if (on := way.ring or way.system) else "tail" for way in ways]
        words = those_that_apply(
            (" > ".join(names), any(way.ring for way in ways) or service.id in design.legs_of),
            ("unprotected", not any(way.ring for way in ways)),
            ("not lit", any(name in design.unlit_rings or name in design.unlit_systems for name in names)),
        )
        return ", ".join(words)

    def _slots(self, circuit: Circuit) -> str | None:
        design = self._document.design
        if design is None:
            return None
        legs = ((leg, design.bearer_of(leg)) for leg in design.legs_of.get(circuit.id, ()))
        return " > ".join(slots_text(leg, on.rate, circuit.rate) for leg, on in legs if on) or None

    def _enter_page(self) -> None:
        """A filter follows from one table of the network to the next, but must not hide findings."""
        if self.currentWidget() not in self._pages:
            self.filter.clear()
        self._filter_current()

    def _filter_current(self) -> None:
        tables = [] if self.currentWidget() is self.budget else self.currentWidget().findChildren(Table)
        self.filter.setVisible(bool(tables))
        for table in tables if self.currentWidget() is self.cost else tables[:1]:
            table.set_filter(self.filter.text())

    def _show_refusal(self, reason: str) -> None:
        if reason and (layout := self.currentWidget().layout()):
            layout.addWidget(self.refusal)
        self.refusal.setText(reason)
        self.refusal.setVisible(bool(reason))

    def _follow(self) -> None:
        self._show_refusal("")
        self._show_counts()

    def _show_counts(self) -> None:
        document, exposure = self._document, self._findings.facts.exposure
        network = document.network
        design = document.design
        planned = bool(document.runs or document.saved_runs)
        wanted = {
            self._pages[2]: network.lightpaths or not network.circuits,
            self._pages[3]: network.circuits or network.settings.ring_types,
            self.stack: planned,
            self.cut_over: document.outgoing,
            self.budget: planned and network.settings.light,
            self.cost: self._findings.facts.costs,
            self.exposure: exposure.places or exposure.unprotected,
            self.failures: planned,
            self.routes: network.lightpaths and network.settings.max_detour > 1,
            self.changes: network.locked_rings
            or network.inventory.system_by_id
            or len({run.number for run in document.runs}) > 1,
            self.runs: planned,
        }
        for page, shown in wanted.items():
            # While there is no design to judge by, the page in use stays.
            is_waiting = page in (self.exposure, self.cost) and not (design and self._findings.ready)
            stays = is_waiting and page is self.currentWidget()
            show_page(self, page, shown or stays)
        self._fit_tabs()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_tabs()

    def _fit_tabs(self) -> None:
        """Where they are crowded the network's counts go first, and then the room between the titles."""
        network, bar = self._document.network, self.tabBar()
        sizes = (network.nodes, network.links, network.lightpaths, network.circuits, self._checker.problems)
        counted = [f"{title} ({len(items):,})" for title, items in zip(COUNTED, sizes, strict=True)]
        others = [self.tabText(index) for index in range(len(COUNTED), self.count())]
        bare = [*COUNTED[:-1], counted[-1]]
        for titles, padding in [(counted, PADDING), *((bare, less) for less in range(PADDING, 2, -1))]:
            shown = [title for index, title in enumerate((*titles, *others)) if self.isTabVisible(index)]
            width = sum(bar.fontMetrics().horizontalAdvance(title) + 2 * padding + 1 for title in shown)
            if width <= self.width() - FILTER_WIDTH - 8:
                break
        for index, title in enumerate(titles):
            self.setTabText(index, title)
        if (style := f"QTabBar::tab {{ padding: 6px {padding}px; }}") != bar.styleSheet():
            bar.setStyleSheet(style)

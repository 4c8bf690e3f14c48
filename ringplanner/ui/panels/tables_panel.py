"""The tabs under the canvas."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QTabWidget

from ringplanner.document.checker import Checker
from ringplanner.document.document import Document
from ringplanner.document.outage import Outage
from ringplanner.model.network import Lightpath, Node
from ringplanner.ui.grids.editable_table import EditableTable
from ringplanner.ui.grids.table import Column, Table
from ringplanner.ui.panels.changes_panel import ChangesPanel
from ringplanner.ui.panels.failures_panel import FailuresPanel
from ringplanner.ui.panels.problems_panel import ProblemsPanel
from ringplanner.ui.panels.routes_panel import RoutesPanel
from ringplanner.ui.panels.runs_panel import RunsPanel
from ringplanner.ui.widgets.basics import ElidedLabel, Field, column, holding, named, row, set_tone


class TablesPanel(QTabWidget):
    def __init__(
        self, document: Document, checker: Checker, outage: Outage, loads: Callable[[], Mapping[str, int]]
    ) -> None:
        super().__init__()
        self._document, self._checker = document, checker
        links_at = Column("Links", lambda node: len(document.network.links_at[node.id]), 8, numeric=True)
        adms = Column("ADMs", self._adms, 8, numeric=True)
        load = Column("Load", lambda link: loads().get(link.id, 0), 8, numeric=True)
        self.nodes = EditableTable(document, "nodes", [links_at, adms])
        self.links = EditableTable(document, "links", [load])
        self.lightpaths = EditableTable(document, "lightpaths", [Column("Ring", self._ring, 12)])
        self.problems = ProblemsPanel(document, checker)
        self.failures, self.changes = FailuresPanel(document, outage), ChangesPanel(document)
        self.routes, self.runs = RoutesPanel(document), RunsPanel(document)
        self.filter = named(Field(), "Filter the rows")
        self.filter.setPlaceholderText("Filter")
        self.filter.setClearButtonEnabled(True)
        self.filter.setFixedWidth(150)
        self.setCornerWidget(holding(row(self.filter, margin=3)))
        self.refusal = ElidedLabel()
        set_tone(self.refusal, "bad")
        self._pages = [
            holding(column(table, spacing=0)) for table in (self.nodes, self.links, self.lightpaths)
        ]
        for page in (*self._pages, self.problems):
            self.addTab(page, "")
        self.addTab(self.failures, "Failures")
        self.addTab(self.routes, "Routes")
        self.addTab(self.changes, "Changes")
        self.addTab(self.runs, "Runs")
        outage.changed.connect(lambda: self.setCurrentWidget(self.failures) if outage.failure else None)
        for table in (self.nodes, self.links, self.lightpaths):
            table.refused.connect(self._show_refusal)
        self.filter.textChanged.connect(self._filter_current)
        self.currentChanged.connect(self._filter_current)
        document.replaced.connect(self.filter.clear)
        document.changed.connect(self._follow)
        checker.changed.connect(self._show_counts)
        checker.changed.connect(self.links.refresh)
        self._follow()

    def _adms(self, node: Node) -> int | None:
        return self._document.design.adms_by_site.get(node.id, 0) if self._document.design else None

    def _ring(self, lightpath: Lightpath) -> str | None:
        design = self._document.design
        if design is None:
            return None
        return design.placement[lightpath.id][0].id if lightpath.id in design.placement else "unprotected"

    def _filter_current(self) -> None:
        self.currentWidget().findChildren(Table)[0].set_filter(self.filter.text())

    def _show_refusal(self, reason: str) -> None:
        if reason and (layout := self.currentWidget().layout()):
            layout.addWidget(self.refusal)
        self.refusal.setText(reason)
        self.refusal.setVisible(bool(reason))

    def _follow(self) -> None:
        self._show_refusal("")
        self._show_counts()

    def _show_counts(self) -> None:
        network = self._document.network
        sizes = (network.nodes, network.links, network.lightpaths, self._checker.problems)
        for index, (title, items) in enumerate(
            zip(("Nodes", "Links", "Lightpaths", "Problems"), sizes, strict=True)
        ):
            self.setTabText(index, f"{title} ({len(items):,})")

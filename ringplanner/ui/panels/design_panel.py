"""The design: its totals, its rings, and what to order."""

from functools import partial
from operator import attrgetter, itemgetter

from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor, QIcon
from PySide6.QtWidgets import QCheckBox, QPushButton, QTabWidget, QWidget

from ringplanner.analysis import summary
from ringplanner.analysis.materials import Line, bill_of_materials, costs, in_total
from ringplanner.analysis.route_figures import detours_text
from ringplanner.analysis.warnings import warnings
from ringplanner.document.document import Document
from ringplanner.document.job import Job
from ringplanner.document.planning_run import Planner
from ringplanner.model.design import Design, Ring
from ringplanner.model.methods import METHODS
from ringplanner.model.network import Network
from ringplanner.text.words import count
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.panels.ring_diagram import RingDiagram
from ringplanner.ui.panels.search_plot import SearchPlot
from ringplanner.ui.widgets.basics import column, holding, label, row, set_tone, tooltip
from ringplanner.ui.widgets.theme import Theme, icon

MOST_RINGS_CHECKED_AT_ONCE, PAUSE_MILLISECONDS = 300, 100
NO_DESIGN = Design("", 0, 0, True, ())


class DesignPanel(QWidget):
    def __init__(self, document: Document, planner: Planner, theme: Theme) -> None:
        super().__init__()
        self._document, self._theme = document, theme
        self._warned: tuple[Design | None, object, list[str]] = (None, None, [])
        self.total = label(scale=1.9, bold=True)
        self.verdict = label(bold=True, wrap=True)
        self.assumptions = label(tone="muted", wrap=True)
        self.details = label(wrap=True)
        self.comparison = label(tone="muted")
        self.warning = label(tone="warning", wrap=True)
        self.notes = label(wrap=True)
        self.rings, self.sites = self._rings_table(), self._sites_table()
        self.materials, self.unprotected = self._materials_table(), self._unprotected_table()
        self.diagram = RingDiagram(document, theme)
        self.tabs = QTabWidget()
        self.tabs.addTab(holding(column(self.rings, self.diagram, spacing=0)), "Rings")
        self.tabs.addTab(self.sites, "Sites")
        self.cost, self.prices_button, self.by_site = (
            label(wrap=True),
            QPushButton("Prices…"),
            QCheckBox("By site"),
        )
        self.by_site.toggled.connect(self.materials.refresh)
        footer = column(self.cost, row(self.by_site, None, self.prices_button), margin=8)
        self.tabs.addTab(holding(column(self.materials, footer, spacing=0)), "Materials")
        self.tabs.addTab(self.unprotected, "Unprotected")
        self.tabs.addTab(holding(column(self.notes, None, margin=12)), "Notes")
        self.plot = SearchPlot(planner, theme)
        self._method = label(tone="muted")
        top = row(self.total, None, self._method)
        self._head = column(
            top,
            self.verdict,
            self.assumptions,
            self.details,
            self.comparison,
            self.warning,
            self.plot,
            margin=12,
            spacing=3,
        )
        layout = column(self._head, self.tabs, None, spacing=0)
        layout.setStretch(1, 1000)
        self.setLayout(layout)
        self.setMinimumWidth(350)
        document.changed.connect(self._refresh)
        self._refresh()

    @property
    def _design(self) -> Design:
        return self._document.design or NO_DESIGN

    def _rings_table(self) -> Table:
        columns = [
            Column("Ring", attrgetter("id"), 7, swatch=self._swatch),
            Column("ADMs", attrgetter("adms"), 5, numeric=True),
            Column("km", lambda ring: self._document.network.route_km(ring.links), 6, numeric=True),
            Column("Ch.", attrgetter("channel"), 3, numeric=True),
            Column("Rate", lambda ring: self._document.network.ring_rate(ring)),
        ]
        return Table(self._document, TableModel(columns), lambda: self._design.rings, "rings")

    def _swatch(self, ring: Ring) -> QColor | QIcon:
        colour = self._theme.colours.ring(ring.channel)
        return icon("lock", colour, colour) if ring.locked else QColor(colour)

    def _sites_table(self) -> Table:
        def sites() -> list[tuple[str, int]]:
            return sorted(self._design.adms_by_site.items(), key=lambda site: -site[1])

        columns = [Column("Site", itemgetter(0)), Column("ADMs", itemgetter(1), 8, numeric=True)]
        return Table(self._document, TableModel(columns), sites, "nodes", itemgetter(0))

    def _materials_table(self) -> Table:
        def lines() -> list[Line]:
            by_site = bill_of_materials(self._document.network, self._design)
            return by_site if self.by_site.isChecked() else in_total(by_site)

        columns = [
            Column(
                "Item", lambda line: f"{line.site}: " * bool(line.site) + f"{line.item} {line.rate or ''}"
            ),
            Column("Qty", attrgetter("quantity"), 5, numeric=True),
            Column("Order", attrgetter("to_order"), 5, numeric=True),
            Column("Cost", attrgetter("cost"), 10, numeric=True, decimals=2),
        ]
        return Table(self._document, TableModel(columns), lines, key=repr)

    def _unprotected_table(self) -> Table:
        columns = [Column("Lightpath", attrgetter("id"), 9), Column("Why", attrgetter("reason"))]
        table = Table(self._document, TableModel(columns), lambda: self._design.unprotected, "lightpaths")
        table.setWordWrap(True)
        table.verticalHeader().setDefaultSectionSize(4 * table.fontMetrics().height() + 6)
        return table

    def _refresh(self) -> None:
        design, outdated = self._document.design, self._document.outdated_design
        self.tabs.setVisible(bool(design))
        self.comparison.setVisible(bool(design and design.rings))
        self.warning.hide()
        self._method.setText(METHODS.get(design.method, design.method[:20]) if design else "")
        set_tone(self.total, "" if design else "muted")
        set_tone(
            self.verdict,
            "warning" if outdated else "good" if design and design.optimal and design.rings else "",
        )
        if design:
            self._show(design)
        elif outdated:
            self.total.setText(count(outdated.adms, "ADM"))
            self.verdict.setText("Out of date")
            self.details.setText("The network has changed since this design. Press F5 to plan again.")
        else:
            self.total.setText("No design yet")
            self.verdict.setText("")
            self.details.setText("Press F5 to partition the lightpaths into rings.")
        self.assumptions.setText(summary.assumptions(self._document.network, design) if design else "")
        self.assumptions.setVisible(bool(self.assumptions.text()))
        self.verdict.setVisible(bool(self.verdict.text()))

    def _cautions(self, design: Design) -> list[str]:
        """Those of a large design follow a moment later, so that the window does not wait for them."""
        network = self._document.network
        if self._warned[0] is not design or self._warned[1] != network.settings:
            found: list[str] = []
            self._warned = design, network.settings, found
            if len(design.rings) <= MOST_RINGS_CHECKED_AT_ONCE:
                found += warnings(network, design)
            else:
                QTimer.singleShot(
                    PAUSE_MILLISECONDS, self, partial(self._check_later, network, design, found)
                )
        return self._warned[2]

    def _check_later(self, network: Network, design: Design, found: list[str]) -> None:
        Job(lambda _: found.extend(warnings(network, design)), self).finished.connect(self._refresh)

    def _show(self, design: Design) -> None:
        verdict = summary.verdict(self._document.network, design)
        self.total.setText(count(design.adms, "ADM"))
        self.verdict.setText(verdict[0].upper() + verdict[1:])
        added = f"{count(design.added, 'lightpath')} added to close them"
        rings = f"{count(len(design.rings), 'ring')}, {added}"
        rerouted = [detours_text(design)] if design.rerouted else []
        if summary.longer_routes_may_help(self._document.network, design):
            rerouted = ["Longer routes may save more: see Rules"]
        chosen = summary.by_choice(self._document.network)
        self.details.setText(
            "\n".join([rings, summary.saving(design), *chosen, *rerouted, summary.channels(design)])
        )
        short = {"this design": "this", "lower bound": "bound"}
        figures = summary.compared_adms(design).items()
        self.comparison.setText("  ".join(f"{short.get(name, name)}: {adms:,}" for name, adms in figures))
        self.comparison.setToolTip(tooltip("No design can have fewer ADMs than the lower bound."))
        network = self._document.network
        cautions, money = self._cautions(design), costs(network, design)
        lost = summary.unprotectable(network, design)
        lines = [f"{count(len(lost), 'lightpath')} cannot be protected."] * bool(lost)
        lines += [f"{count(len(cautions), 'warning')}: see Notes."] * bool(cautions)
        self.warning.setText(" ".join(lines))
        self.warning.setVisible(bool(lines))
        self.cost.setText(f"{money.text}." if money else "Enter prices to see the cost and the saving.")
        self.materials.setColumnHidden(2, not design.locked)
        self.notes.setText("\n\n".join([*cautions, *design.notes]))
        self.tabs.setTabVisible(self.tabs.indexOf(self.unprotected), bool(design.unprotected))
        self.tabs.setTabVisible(self.tabs.count() - 1, bool(self.notes.text()))

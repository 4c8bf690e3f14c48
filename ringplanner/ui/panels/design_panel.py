"""The design: the answer, and under it the rings, the sites, the order and the notes."""

from operator import attrgetter, itemgetter

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon
from PySide6.QtWidgets import QCheckBox, QFrame, QPushButton, QScrollArea, QTabWidget, QWidget

from ringplanner.analysis import summary
from ringplanner.analysis.light.equipment import NOT_LIT, NOT_RECORDED
from ringplanner.analysis.materials import Costs, Line, comes_with_card, in_total
from ringplanner.analysis.route_figures import detours_text
from ringplanner.document.planning_run import Planner
from ringplanner.model import Bearer, Design, Ring, State, System, Unprotected
from ringplanner.model.design import NO_DESIGN
from ringplanner.text.words import count
from ringplanner.ui.canvas.view import MapView
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.panels.answer import Answer
from ringplanner.ui.panels.light.hop_list import HopList
from ringplanner.ui.panels.ring_diagram import RingDiagram
from ringplanner.ui.panels.whole_names import keep_whole
from ringplanner.ui.widgets.basics import column, holding, label, row, show_page
from ringplanner.ui.widgets.theme import icon

UNKNOWN_OPTICS = {NOT_LIT: "for a hop that is not lit", NOT_RECORDED: "installed, model unknown"}


def _ordered_as(line: Line) -> str:
    """The order has a row for each wavelength, so a part is named by what tells the rows apart."""
    title = f"{line.part_number or line.title}, {line.wavelength}" if line.wavelength else line.title
    if line.wavelength in UNKNOWN_OPTICS:
        title = f"{line.item} {line.rate or ''}".strip() + f" ({UNKNOWN_OPTICS[line.wavelength]})"
    return f"{line.site}: {title}" if line.site else title


def _cost_text(money: Costs) -> str:
    """The order comes first, as in the answer above it."""
    if money.to_order == money.total:
        return f"{money.text}."
    whole = f"{'at least ' if money.unpriced else ''}{money.money(money.total)}"
    return f"Still to order: {money.order_text}. With what you already have, the design comes to {whole}."


class DesignPanel(QWidget):
    def __init__(self, view: MapView, planner: Planner) -> None:
        super().__init__()
        document, findings, theme = view.document, view.findings, view.theme
        self._document, self._findings, self._theme = document, findings, theme
        self.answer, self.diagram = Answer(document, findings, planner, theme), RingDiagram(document, theme)
        self.notes, self.cost, self.by_site = label(wrap=True), label(wrap=True), QCheckBox("By site")
        self.notes.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.prices_button, self.order_button = QPushButton("Prices…"), QPushButton("Export Order…")
        self.rings, self.sites = self._rings_table(), self._sites_table()
        self.materials, self.unprotected = self._materials_table(), self._unprotected_table()
        keep_whole(self.rings, "Ring")
        keep_whole(self.materials, "Item")
        self.light = HopList(view)
        self.by_site.toggled.connect(self.materials.refresh)
        footer = column(self.cost, row(self.by_site, None, self.prices_button, self.order_button), margin=8)
        notes = QScrollArea(widgetResizable=True)
        notes.setFrameShape(QFrame.Shape.NoFrame)
        notes.setWidget(holding(column(self.notes, None, margin=10)))
        self.tabs = QTabWidget()
        self.tabs.addTab(holding(column(self.rings, self.diagram, spacing=0)), "Rings")
        self.tabs.addTab(self.sites, "Sites")
        self.order = holding(column(self.materials, footer, spacing=0))
        self.tabs.addTab(self.order, "Order")
        self.tabs.addTab(self.unprotected, "Unprotected")
        self.tabs.addTab(self.light, "Light")
        self.tabs.addTab(notes, "Notes")
        layout = column(self.answer, self.tabs, None, spacing=0)
        layout.setStretch(1, 1000)
        self.setLayout(layout)
        self.setMinimumWidth(384)
        for signal in (document.changed, findings.changed):
            signal.connect(self._refresh)
        findings.changed.connect(self.materials.refresh)
        findings.changed.connect(self.rings.viewport().update)
        self._refresh()

    @property
    def _design(self) -> Design:
        return self._document.design or NO_DESIGN

    def _rings_table(self) -> Table:
        def percent(ring: Bearer) -> int | None:
            fill = self._findings.facts.fills.get(ring.id)
            return fill.percent if fill else None

        def rate(ring: Bearer) -> str | None:
            return self._document.network.demand.ring_rate(ring) if isinstance(ring, Ring) else ring.rate

        def km(ring: Bearer) -> float | None:
            return self._document.network.plant.route_km(ring.links)

        columns = [
            Column("Ring", attrgetter("id"), swatch=self._swatch),
            Column("Rate", rate, 6),
            Column("Protection", self._protection, 7),
            Column("ADMs", lambda ring: ring.adms if isinstance(ring, Ring) else None, 2, numeric=True),
            Column("km", km, 3, numeric=True, length=True),
            Column("Ch.", lambda ring: ring.channel or None, 2, numeric=True),
            Column("% full", percent, 3, numeric=True),
        ]
        return Table(self._document, TableModel(columns), lambda: self._design.bearers, "bearers")

    def _protection(self, ring: Bearer) -> str:
        if ring.id in (self._design.unlit_systems if isinstance(ring, System) else self._design.unlit_rings):
            return "not lit"
        if isinstance(ring, System):
            return "none"
        return ring.scheme.title.replace("-fibre", "F") or "shared"

    def _swatch(self, ring: Bearer) -> QColor | QIcon:
        if isinstance(ring, System):
            state, colour = (
                self._document.network.inventory.state_of_system(ring.id),
                self._theme.colours.system,
            )
            name = "lock" if state is State.BUILT else "pin"
            return QColor(colour) if state is State.NEW else icon(name, colour, colour)
        colour = self._theme.colours.ring(self._design.ring_number.get(ring.id, 1))
        name = "lock" if self._document.network.inventory.installed_sites(ring.id) else "pin"
        return icon(name, colour, colour) if ring.locked else QColor(colour)

    def _sites_table(self) -> Table:
        def sites() -> list[tuple[str, int]]:
            return sorted(self._design.adms_by_site.items(), key=lambda site: -site[1])

        columns = [Column("Site", itemgetter(0)), Column("ADMs", itemgetter(1), 8, numeric=True)]
        return Table(self._document, TableModel(columns), sites, "nodes", itemgetter(0))

    def _materials_table(self) -> Table:
        def lines() -> list[Line]:
            network, whole = self._document.network, self._findings.facts.bill
            bill = [line for line in whole if not comes_with_card(network, line.item, line.rate)]
            return bill if self.by_site.isChecked() else in_total(bill)

        columns = [
            Column("Item", _ordered_as),
            Column("Installed", attrgetter("installed"), 3, numeric=True),
            Column("Store", attrgetter("from_store"), 3, numeric=True),
            Column("Order", attrgetter("to_order"), 3, numeric=True),
            Column("Cost", attrgetter("cost_to_order"), 9, numeric=True, decimals=2),
        ]
        return Table(self._document, TableModel(columns), lines, key=repr)

    def _unprotected_table(self) -> Table:
        columns = [Column("Name", attrgetter("id"), 12), Column("Why", attrgetter("reason"))]

        def rows() -> list[Unprotected]:
            chosen = self._document.network.demand.unprotected_by_choice
            return sorted(self._design.unprotected, key=lambda item: item.id in chosen)

        table = Table(self._document, TableModel(columns), rows, "services")
        keep_whole(table, "Name", "Why")
        return table

    def _refresh(self) -> None:
        network, design, money = self._document.network, self._design, self._findings.facts.costs
        self.tabs.setVisible(design is not NO_DESIGN or bool(self._document.relighting))
        show_page(self.tabs, self.light, network.settings.light)
        rated = any(each.rate for each in design.bearers)
        measured = None not in network.plant.link_km.values()
        # With light each hop has a wavelength of its own. Beside the fill, there is no room for a channel.
        channels = not (network.settings.light or network.grooms)
        self.rings.show_only({"km": measured, "Rate": rated, "% full": network.grooms, "Ch.": channels})
        self.materials.show_only({"Installed": design.locked, "Store": network.spares, "Cost": money})
        self.cost.setText(_cost_text(money) if money else "Enter prices to see the cost.")
        show_page(self.tabs, self.unprotected, design.unprotected)
        self.notes.setText("\n\n".join(self._notes(design)) if design is not NO_DESIGN else "")

    def _notes(self, design: Design) -> list[str]:
        network = self._document.network
        added = f", with {count(design.added, 'idle lightpath')} added to close them" if design.added else ""
        figures = [
            f"{count(len(design.rings), 'ring')}{added}",
            *([] if network.circuits or not design.rings else [summary.saving(design)]),
            summary.channels(network, design),
        ]
        if light := self._findings.facts.light:
            figures.append(light)
        if design.rerouted:
            figures.append(detours_text(network, design))
        if summary.longer_routes_may_help(network, design):
            figures.append("Longer routes may save more: see Rules")
        figures += summary.choice_of_types(network, design)
        return [
            *(f"Warning: {text}" for text in self._findings.facts.warnings),
            *design.notes,
            " ".join(f"{text}." for text in figures),
        ]

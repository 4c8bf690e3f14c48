"""The design's hops, with their optics and margins."""

from collections import Counter

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QWidget

from ringplanner.document.document import Document
from ringplanner.document.findings import Findings
from ringplanner.document.hops import BUILT, NEW, Hop, hop_in_view
from ringplanner.text.words import count, listed
from ringplanner.ui.canvas.colourings import TITLES, shade_of
from ringplanner.ui.canvas.view import MapView
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.panels.whole_names import keep_whole
from ringplanner.ui.widgets.basics import column, label, named, row, set_tone


class _HopTable(Table):
    """Its selection is the hop in view, which is no item of the network."""

    chosen = Signal()

    def __init__(self, document: Document, findings: Findings, model: TableModel, order: QComboBox) -> None:
        self._findings, self._order = findings, order
        super().__init__(document, model, self._hops)
        self.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.setAccessibleName("Hops")
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 6)
        self.clicked.connect(self._select_in_document)
        findings.changed.connect(self.refresh)
        order.currentIndexChanged.connect(self.refresh)

    def _hops(self) -> list[Hop]:
        hops = list(self._findings.facts.hops.values())
        return hops if self._order.currentIndex() else sorted(hops, key=lambda hop: hop.rank)

    def _select_in_document(self) -> None:
        if not self._following and (hops := self.selected_items()):
            self._following = True
            self.document.select(hops[0].selection, reveal=True)
            self._following = False
            self.chosen.emit()

    def _wanted(self) -> frozenset[str] | None:
        hop = hop_in_view(self._findings.facts.hops, self.document.selection)
        return frozenset([hop.id] if hop else ())


class HopList(QWidget):
    def __init__(self, view: MapView) -> None:
        super().__init__()
        self._view, self._findings = view, view.findings
        self.summary = label(wrap=True)
        self.order, self.colouring = named(QComboBox(), "Order of the hops"), QComboBox()
        self.order.addItems(["Worst first", "By ring"])
        for name, title in TITLES.items():
            self.colouring.addItem(title.capitalize(), name)
        self.colouring.setAccessibleName("Colour the map by")
        self.colouring.activated.connect(lambda: view.colour_by(self.colouring.currentData()))
        columns = [
            Column("Hop, ring and optic", self._name, swatch=self._swatch),
            Column("Loss", lambda hop: float(hop.loss), 3, numeric=True),
            Column("Margin", lambda hop: hop.margin, 3, numeric=True),
            Column("State", lambda hop: hop.state.replace("not ", "not\n"), 4),
        ]
        self.table = _HopTable(view.document, view.findings, TableModel(columns), self.order)
        keep_whole(self.table, columns[0].title)
        choices = row(self.order, None, label("Colour the map by", tone="muted"), self.colouring)
        self.setLayout(column(self.table, column(self.summary, choices, margin=6, spacing=4), spacing=0))
        view.findings.changed.connect(self._refresh)
        view.colouring_changed.connect(self._refresh)
        self._refresh()

    @staticmethod
    def _name(hop: Hop) -> str:
        return f"{hop.path.a} – {hop.path.b}\n{hop.bearer.id}: {', '.join(hop.optics) or 'no optic'}"

    def _swatch(self, hop: Hop) -> QColor:
        return QColor(shade_of(hop, self._view.theme.colours).colour)

    def _refresh(self) -> None:
        hops = self._findings.facts.hops.values()
        states = Counter(NEW if hop.state == BUILT else hop.state for hop in hops)
        tally = listed(f"{number:,} {state}" for state, number in states.items())
        tally = "all lit" if states.keys() == {NEW} else tally
        light = self._view.document.network.settings.light
        beyond = f"Margins are in dB, beyond the {light.margin_db:g} required." if light else ""
        self.summary.setText(f"{count(len(hops), 'hop')}: {tally}. {beyond}" if hops else "")
        set_tone(self.summary, "bad" if any(hop.fails for hop in hops) else "muted")
        longest = max((word for state in states for word in state.split()), key=len, default="")
        self.table.setColumnWidth(3, max(map(self.fontMetrics().horizontalAdvance, (longest, "State"))) + 18)
        self.colouring.setCurrentIndex(self.colouring.findData(self._view.coloured_by))

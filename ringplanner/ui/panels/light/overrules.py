"""Overruling the optic of the hop in view, and how one of its spans is lit."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QWidget

from ringplanner.document.document import Document
from ringplanner.document.edits.attributes import LIT_AS
from ringplanner.document.edits.light import chosen_optic, with_links_lit_as, with_optic
from ringplanner.document.hops import UNCHECKED, Hop
from ringplanner.model import Link, Network
from ringplanner.ui.widgets.basics import label, row

LONGEST_CHOICE = 260
_FOR_OPTICS = "For every new hop of this rate between these two sites."
_BUILT = "This hop is built, and its light stays as it is."


def choice_box(name: str) -> QComboBox:
    """Long names never widen the window."""
    box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setAccessibleName(name)
    box.setMinimumWidth(90)
    return box


def offer(box: QComboBox, choices: dict[object, str], current: object) -> None:
    box.clear()
    for value, title in choices.items():
        box.addItem(box.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, LONGEST_CHOICE), value)
    box.setCurrentIndex(list(choices).index(current) if current in choices else 0)


def _title(link: Link) -> str:
    names_its_ends = link.a in link.id and link.b in link.id
    return link.id if names_its_ends else f"{link.id}: {link.a} – {link.b}"


class Overrules(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._hop: Hop | None = None
        self.optic, self.span, self.lit_as = (
            choice_box("Optic"),
            choice_box("Span"),
            choice_box("Lit as"),
        )
        self.lit_as.setToolTip(
            "Dark: each new hop takes a pair of its own. WDM: they share pairs, through filters."
        )
        titles = [label(text, tone="muted") for text in ("Optic", "Span", "lit as")]
        self.setLayout(row(titles[0], self.optic, titles[1], self.span, titles[2], self.lit_as))
        self.optic.activated.connect(self._set_optic)
        self.span.activated.connect(self._show_span)
        self.lit_as.activated.connect(self._set_lit_as)

    def show_hop(self, hop: Hop) -> None:
        self._hop, network, selected = hop, self._document.network, self._document.selection.links
        rate, fixed = network.demand.ring_rate(hop.bearer), hop.built or hop.state == UNCHECKED
        optics: dict[object, str] = {part.name: part.name for part in network.offer.optics_for(rate)}
        if fixed:
            offer(self.optic, {None: "as built"}, None)
        else:
            offer(self.optic, {None: "automatic", **optics}, chosen_optic(network, hop.ends, rate))
        self.optic.setEnabled(not fixed)
        self.optic.setToolTip(_BUILT if fixed else _FOR_OPTICS)
        links = map(network.plant.link_by_id.__getitem__, hop.path.links)
        current = next((link for link in hop.path.links if link in selected), self.span.currentData())
        offer(self.span, {link.id: _title(link) for link in links}, current)
        self._show_span()

    def _show_span(self) -> None:
        if link := self._document.network.plant.link_by_id.get(self.span.currentData()):
            offer(self.lit_as, dict(LIT_AS.items()), link.lit_as)

    def _set_optic(self) -> None:
        assert self._hop
        network, hop = self._document.network, self._hop
        rate = network.demand.ring_rate(hop.bearer)
        self._edit("Change Optic", hop, with_optic(network, hop.ends, rate, self.optic.currentData()))

    def _set_lit_as(self) -> None:
        assert self._hop
        network = with_links_lit_as(
            self._document.network, [self.span.currentData()], self.lit_as.currentData()
        )
        self._edit("Change How a Span Is Lit", self._hop, network)

    def _edit(self, text: str, hop: Hop, network: Network) -> None:
        """The hop stays in view, though it may no longer be the worst of those that were selected."""
        self._document.edit(text, network, hop.selection)

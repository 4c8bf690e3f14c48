"""Asking where services are to go and in which slots, and where a ring is to run and have its ADMs."""

from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QComboBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

from ringplanner.analysis import summary
from ringplanner.analysis.materials import costs
from ringplanner.analysis.money import change_text, is_in_money, left_out
from ringplanner.document.document import Document
from ringplanner.model import Design, InputError, Network, Ring
from ringplanner.model.rings.slot_text import slots_text
from ringplanner.model.route_text import route_text
from ringplanner.revising.leading import lead_ring, loose_ring
from ringplanner.revising.moves import Mover, Offer
from ringplanner.revising.offer_costs import CostChange, cheapest_first
from ringplanner.revising.rings import add_adm, needed_at, remove_adm
from ringplanner.revising.slots import Placing, legs_with_slots, place_legs
from ringplanner.text.lengths import length_text
from ringplanner.text.words import count, listed
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.widgets.basics import holding, label, named, row, tooltip
from ringplanner.ui.widgets.forms import FormDialog
from ringplanner.ui.widgets.messages import wait_for, wait_for_edit

# In pixels.
WIDEST_CHOICE = 620


def _revise(document: Document, text: str, network: Network, design: Design) -> None:
    assert document.design
    change = design.adms - document.design.adms
    unlit = len(design.unlit) - len(document.design.unlit)
    dearer = (design.cost or 0) - (document.design.cost or 0)
    document.revise(text, network, design)
    if is_in_money(network, design):
        said = f"Verified ({change_text(dearer)}): {summary.verdict(network, design)}."
        document.noticed.emit(f"{said} {left_out(costs(network, design), 3)}".strip())
        return
    against = (
        "the fewest possible"
        if design.optimal
        else f"{design.adms - design.lower_bound:,} over the lower bound"
    )
    document.noticed.emit(
        f"Verified: {count(design.adms, 'ADM')} ({f'{change:+,}' if change else 'no change'}), {against}."
        + (f" {count(unlit, 'more hop')} cannot be lit." if unlit > 0 else "")
    )


def ask_for_move(
    parent: QWidget,
    document: Document,
    names: Sequence[str],
    mover: Mover,
    offers: list[Offer],
    prices: Mapping[Offer, CostChange],
) -> None:
    def price(offer: Offer) -> str | None:
        if change := prices.get(offer):
            return change.text
        return None if offer.reason else "not worked out"

    if document.design and is_in_money(document.network, document.design):
        offers = cheapest_first(offers, prices)
    wide = max((len(price(offer) or "") for offer in offers), default=0)
    what = Column("Moves", lambda offer: "the whole circuit" if offer.whole else "one leg", 16)
    new = "a new ring" if mover.makes_a_ring else "a new system (2 terminals)"
    length = Column(
        "km" if len(names) == 1 else "Longest, km", attrgetter("km"), 6, numeric=True, length=True
    )
    columns = [
        Column("To", lambda offer: offer.ring or new, 14 if mover.makes_a_ring else 24),
        *([what] if any(offer.whole for offer in offers) else []),
        Column("Further ADMs", attrgetter("adms"), 4, numeric=True),
        *([Column("Cost", price, wide, numeric=True)] if prices else []),
        *([length] if any(offer.km for offer in offers) else []),
        Column("Why not", attrgetter("reason")),
    ]
    table = Table(document, TableModel(columns), lambda: offers, key=lambda o: f"{o.whole} {o.ring}")
    table.setSelectionMode(Table.SelectionMode.SingleSelection)
    table.setAccessibleName("Rings")
    table.setMinimumSize(640, 320)
    table.setWordWrap(True)

    def move() -> None:
        if not (chosen := table.selected_items()):
            raise InputError("Choose a ring.")
        moved = wait_for_edit(table, document.network, lambda: mover.moved(chosen[0].ring, chosen[0].whole))
        _revise(document, "Move to Another Ring", *moved)

    about = f"Where should {listed(names, 4)} go?" + " They all move, or none does." * (len(names) > 1)
    dialog = FormDialog(parent, "Move to another ring", {"": table}, move, about)
    dialog.resize(1060, 0)
    dialog.setModal(True)
    dialog.show()
    table.setFocus()
    table.refresh()
    room = QRect(0, 0, table.columnWidth(len(columns) - 1) - 40, 0)
    for line, offer in enumerate(offers):
        needed = table.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, offer.reason or " ")
        table.setRowHeight(line, needed.height() + 8)
    table.selectRow(0)
    table.activated.connect(dialog.accept)
    dialog.exec()


def ask_for_adms(parent: QWidget, document: Document, design: Design, ring: Ring) -> None:
    network, sites, needed = document.network, QListWidget(), needed_at(design, ring)
    passed = [
        site
        for site in network.plant.route_nodes(ring.sites[0], ring.links)[:-1]
        if site not in network.plant.without_equipment
    ]
    for site in passed:
        serving = f"  ({count(len(needed[site]), network.demand.service_noun)})" if site in needed else ""
        QListWidgetItem(site + serving, sites).setCheckState(
            Qt.CheckState.Checked if site in needed else Qt.CheckState.Unchecked
        )

    def with_adms_at(wanted: set[str]) -> Design:
        result = design
        for edit, chosen in ((add_adm, wanted - needed.keys()), (remove_adm, needed.keys() - wanted)):
            for site in sorted(chosen):
                result = edit(network, result, ring.id, site)[1] if ring.id in result.ring_by_id else result
        return result

    def change() -> None:
        wanted = {
            site for row, site in enumerate(passed) if sites.item(row).checkState() == Qt.CheckState.Checked
        }
        result = wait_for_edit(sites, network, lambda: with_adms_at(wanted))
        if result is not design:
            _revise(document, "Change ADMs", network, result)

    FormDialog(
        parent, "Add or remove ADMs", {"": sites}, change, f"Tick where {ring.id} is to have an ADM."
    ).exec()


def _course(network: Network, start: str, links: Iterable[str]) -> str:
    km = network.plant.route_km(links := tuple(links))
    return ("" if km is None else f"{length_text(km, network.length_unit)}: ") + route_text(
        network, start, links
    )


def _choice(name: str, texts: Iterable[str]) -> QComboBox:
    """A long route does not widen it."""
    box = named(QComboBox(), name)
    for number, text in enumerate(texts):
        box.addItem(box.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, WIDEST_CHOICE))
        box.setItemData(number, tooltip(text), Qt.ItemDataRole.ToolTipRole)
    return box


def ask_for_slots(parent: QWidget, document: Document, design: Design, name: str) -> None:
    network, fields, asked = document.network, {}, {}
    for place, leg in legs_with_slots(network, design, name).items():
        ring = design.ring_by_id[leg.ring] if leg.ring else None
        rate = (ring or design.system_by_id[str(leg.system)]).rate
        now = slots_text(leg, rate, network.demand.circuit_by_id[name].signal)
        slots = named(QLineEdit(placeholderText=now), f"Slots on {leg.bearer}")
        slots.setMinimumWidth(200)
        sides = [design.links_of(leg), *([ring.links_from(leg.b, leg.a)[::-1]] if ring else [])]
        side = _choice(f"Side of {leg.bearer}", (_course(network, leg.a, links) for links in sides))
        side.setEnabled(len(sides) > 1)
        fields[f"Leg {place + 1}"] = holding(row(label(f"on {leg.bearer}"), slots, side))
        asked[place] = slots, side

    def change() -> None:
        wanted = {n: Placing(slots.text(), side.currentIndex() > 0) for n, (slots, side) in asked.items()}
        result = wait_for_edit(parent, network, lambda: place_legs(network, design, name, wanted))[1]
        if result is not design:
            _revise(document, "Set Slots and Side", network, result)

    about = (
        f'Type other slots for {name}, such as "4", "13 to 24" or "9-5-1", or choose the other side. '
        "With nothing typed it keeps its slots, or takes the lowest that are free on its new side."
    )
    FormDialog(parent, "Set slots and side", fields, change, about).exec()


def ask_for_fibre(parent: QWidget, document: Document, design: Design, name: str) -> None:
    network, ring = document.network, loose_ring(design, name)
    part = _choice("Change", ["The whole ring", *(_course(network, p.a, p.links) for p in ring.lightpaths)])
    via = QLineEdit(placeholderText="Sites or links, in order: X > Y")
    avoid = QLineEdit(placeholderText="Sites or links")

    def change() -> None:
        hop = [None, *(path.id for path in ring.lightpaths)][part.currentIndex()]
        asked = via.text(), avoid.text(), hop
        led = wait_for(parent, "Looking for a way", lambda _: lead_ring(network, design, name, *asked))
        _revise(document, "Lead over Other Fibre", *led)

    about = f"{name} runs {_course(network, ring.sites[0], ring.links)}. Its ADMs stay where they are."
    dialog = FormDialog(
        parent, "Lead over other fibre", {"Change": part, "Pass": via, "Avoid": avoid}, change, about
    )
    via.setFocus()
    dialog.exec()

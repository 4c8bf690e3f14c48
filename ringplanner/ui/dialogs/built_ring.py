"""Asking for the rest of a built ring that has been traced on the map."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from ringplanner.document.document import Document
from ringplanner.model import InputError, Ring, Selection
from ringplanner.model.equipment.rates import STANDARD_RATES, tidy_rate
from ringplanner.model.equipment.signals import PROTECTIONS
from ringplanner.model.rings.ring_shapes import free_channel, ring_along
from ringplanner.model.rings.ring_types import parse_ring_type
from ringplanner.model.route_text import route_text
from ringplanner.revising.building import with_drawn_ring
from ringplanner.text.names import numbered_names
from ringplanner.text.words import listed
from ringplanner.ui.widgets.forms import FormDialog, spin_box
from ringplanner.ui.widgets.ring_types_field import RING_RATES
from ringplanner.verifying.rings import broken_rules


def ask_for_built_ring(
    parent: QWidget, document: Document, start: str, links: Sequence[str], sites: Sequence[str]
) -> None:
    network = document.network
    kind = next(iter(network.settings.ring_types), None)
    name = QLineEdit(next(numbered_names("B", network.inventory.ring_by_id)))
    name.selectAll()
    rate, holds = QComboBox(editable=True), QComboBox()
    rate.setCurrentText((kind.rate if kind else next((path.rate for path in network.lightpaths), None)) or "")
    holds.addItem("whole lightpaths", None)
    for key, scheme in PROTECTIONS.items():
        holds.addItem(f"circuits, as a {scheme.title}", key)
    holds.setCurrentIndex(holds.findData(kind.protection) if kind else 0)
    channel = spin_box(1, 9999, free_channel(network.inventory.lit_bearers, links))

    # Only a ring of lightpaths may have a rate of the user's own.
    usual, own_rates = ["", *STANDARD_RATES, "OTU2", "OTU4"], [k.rate for k in network.settings.ring_types]

    def list_rates() -> None:
        chosen = rate.currentText()
        rate.clear()
        rate.setEditable(not holds.currentData())
        rate.addItems(list(dict.fromkeys((*own_rates, *RING_RATES))) if holds.currentData() else usual)
        rate.setCurrentText(chosen)

    holds.currentIndexChanged.connect(list_rates)
    list_rates()

    def enter() -> None:
        if not name.text().strip():
            raise InputError("A name cannot be empty.")
        ring = Ring(name.text().strip(), channel.value(), (), tidy_rate(rate.currentText()), locked=True)
        if protection := holds.currentData():
            own = (each for each in network.settings.ring_types if each.equipment == (ring.rate, protection))
            chosen = next(own, None) or parse_ring_type(f"{rate.currentText()}:{protection}")
            ring = replace(ring, rate=chosen.rate, protection=protection, slots=chosen.slots)
        try:
            ring = ring_along(ring, start, links, sites, network)
        except InputError as error:
            raise error.within(ring.id) from None
        document.edit("Enter Built Ring", with_drawn_ring(network, ring), Selection.of("links", links))
        rule = next(broken_rules(network, ring), None)
        outcome = (
            f"It breaks a rule, and is kept: {rule}" if rule else "Press F5: new services will use it first."
        )
        document.noticed.emit(f"Entered {ring.id} as built. {outcome}")

    about = f"ADMs at {listed(sites, 16)}, along {route_text(network, start, links)}."
    FormDialog(
        parent,
        "Built ring",
        {"&Name": name, "&Rate": rate, "&Carries": holds, "C&hannel": channel},
        enter,
        about,
    ).exec()

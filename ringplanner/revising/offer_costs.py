"""What the offered moves would do to the order's cost."""

import math
import time
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ringplanner.analysis.materials import Line, bill_of_materials, costs, in_total
from ringplanner.analysis.money import change_text
from ringplanner.model import Design, InputError, Network
from ringplanner.revising.moves import Mover, Offer

# Each move is really made, and with light that means lighting the whole design again.
SECONDS_FOR_PRICING = 2.0


class CostChange(NamedTuple):
    amount: float
    # What the amount leaves out, if anything.
    caveat: str = ""

    @property
    def text(self) -> str:
        return ", ".join(filter(None, [change_text(self.amount), self.caveat]))


def cost_changes(
    network: Network, design: Design, mover: Mover, offers: Iterable[Offer]
) -> dict[Offer, CostChange]:
    """Of the first offers, as many as can be worked out quickly. Without prices there are none."""
    deadline, changes = time.monotonic() + SECONDS_FOR_PRICING, dict[Offer, CostChange]()
    bill = bill_of_materials(network, design)
    if not (before := costs(network, design, bill)):
        return changes
    for offer in (offer for offer in offers if not offer.reason):
        if time.monotonic() > deadline:
            break
        try:
            moved = mover.moved(offer.ring, offer.whole)[1]
        except InputError:
            continue
        if after := costs(network, moved, new_bill := bill_of_materials(network, moved)):
            caveat = "" if _unpriced(bill) == _unpriced(new_bill) else "priced parts only"
            caveat = "not lit" if len(moved.unlit) > len(design.unlit) else caveat
            changes[offer] = CostChange(round(after.to_order - before.to_order, 6), caveat)
    return changes


def _unpriced(bill: Sequence[Line]) -> list[Line]:
    return [line for line in in_total(bill) if line.price is None and line.to_order]


def cheapest_first(offers: Iterable[Offer], changes: Mapping[Offer, CostChange]) -> list[Offer]:
    """Those whose whole cost is not known keep their order, after the others."""
    known = {offer: change.amount for offer, change in changes.items() if not change.caveat}
    return sorted(offers, key=lambda offer: known.get(offer, math.inf))

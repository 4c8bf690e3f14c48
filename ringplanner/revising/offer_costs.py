"""What the offered moves would do to the order's cost."""

import time
from collections.abc import Iterable
from typing import NamedTuple

from ringplanner.analysis.materials import Costs, costs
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
    if not (before := costs(network, design)):
        return changes
    for offer in (offer for offer in offers if not offer.reason):
        if time.monotonic() > deadline:
            break
        try:
            moved = mover.moved(offer.ring, offer.whole)[1]
        except InputError:
            continue
        if after := costs(network, moved):
            caveat = "not lit" if len(moved.unlit) > len(design.unlit) else _unpriced(before, after)
            changes[offer] = CostChange(round(after.to_order - before.to_order, 6), caveat)
    return changes


def _unpriced(before: Costs, after: Costs) -> str:
    return "priced parts only" if before.unpriced_to_order or after.unpriced_to_order else ""

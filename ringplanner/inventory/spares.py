"""What goes into the store of spares, and what is drawn from it."""

from collections.abc import Iterable
from dataclasses import replace

from ringplanner.model import Network
from ringplanner.model.inventory import Spare


def added_up(spares: Iterable[Spare]) -> tuple[Spare, ...]:
    """One entry for each item, rate and part number of which there are any, in the order first met."""
    totals: dict[tuple[str, str | None, str], Spare] = {}
    for spare in spares:
        known = totals.get(key := (spare.item, spare.rate, spare.part_number))
        totals[key] = replace(known, quantity=known.quantity + spare.quantity) if known else spare
    return tuple(spare for spare in totals.values() if spare.quantity > 0)


def with_spares_added(network: Network, spares: Iterable[Spare]) -> Network:
    more = tuple(spares)
    return replace(network, spares=added_up((*network.spares, *more))) if more else network

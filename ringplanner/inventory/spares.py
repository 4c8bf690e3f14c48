"""What goes into the store of spares, and what is drawn from it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ringplanner.model import Network, Part
from ringplanner.model.equipment.catalogue import CARD, ITEMS, LIGHT_ITEMS, LINE_OPTIC, PORT, TERMINAL
from ringplanner.model.equipment.rates import rate_class
from ringplanner.model.equipment.signals import signal_of
from ringplanner.model.inventory import Spare

# The item of a spare of which only the part number is known.
ANY_ITEM = "Part"
UNUSED = "These spares match no part, so they stay in the store"


class Want(NamedTuple):
    """What would have to be ordered."""

    item: str
    rate: str | None
    part_number: str
    quantity: int
    # It was chosen for its figures, so nothing will do but the same part number.
    is_exact: bool = False


def added_up(spares: Iterable[Spare]) -> tuple[Spare, ...]:
    """One entry for each item, rate and part number of which there are any, in the order first met."""
    totals: dict[tuple[str, str | None, str], Spare] = {}
    for spare in spares:
        known = totals.get(key := (spare.item, spare.rate, spare.part_number))
        totals[key] = replace(known, quantity=known.quantity + spare.quantity) if known else spare
    return tuple(spare for spare in totals.values() if spare.quantity > 0)


def number_key(part_number: str) -> str:
    return "".join(part_number.casefold().split())


def kind_key(item: str, rate: str | None) -> tuple[str, str | None]:
    """The same however the rate is spelt."""
    usual = rate_class(rate) or None
    return item, signal_of(usual) if usual and item in (PORT, CARD, TERMINAL) else usual


def title_of(spare: Spare) -> str:
    kind = " ".join(filter(None, ("" if spare.item == ANY_ITEM else spare.item, spare.rate)))
    return f"{kind} {spare.part_number}".strip()


def described(network: Network, spare: Spare) -> Spare:
    """A spare that has only a number is what the catalogue or the store says that number is."""
    if spare.part_number and spare.item not in (*ITEMS, *LIGHT_ITEMS):
        others: list[Part | Spare] = [*network.catalogue.parts, *network.spares]
        for known in others:
            if number_key(known.part_number) == number_key(spare.part_number):
                return replace(spare, item=known.item, rate=known.rate, part_number=known.part_number)
    return spare


def drawn(spares: Sequence[Spare], wants: Sequence[Want]) -> tuple[list[int], tuple[Spare, ...]]:
    """How many of each want the store gives, and what it has left.

    Part numbers are matched first. Item and rate decide where either side has no number; two numbers that
    differ are two parts, and one may not fit where the other does.
    """
    left, given = [spare.quantity for spare in spares], [0] * len(wants)
    by_number: dict[str, list[int]] = {}
    by_kind: dict[object, list[int]] = {}
    for place, spare in enumerate(spares):
        by_number.setdefault(number_key(spare.part_number), []).append(place)
        by_kind.setdefault(kind_key(spare.item, spare.rate), []).append(place)

    def same_number(want: Want) -> Iterable[int]:
        return by_number.get(number_key(want.part_number), ()) if want.part_number else ()

    def same_kind(want: Want) -> Iterable[int]:
        places = () if want.is_exact else by_kind.get(kind_key(want.item, want.rate), ())
        return (place for place in places if not (want.part_number and spares[place].part_number))

    for serving in (same_number, same_kind):
        for index, want in enumerate(wants):
            for place in serving(want):
                taken = max(0, min(left[place], want.quantity - given[index]))
                left[place] -= taken
                given[index] += taken
    return given, tuple(replace(each, quantity=n) for each, n in zip(spares, left, strict=True) if n > 0)


def is_chosen_by_figures(network: Network, item: str) -> bool:
    return bool(network.settings.light) and item in (LINE_OPTIC, *LIGHT_ITEMS)


def _parts(network: Network) -> list[Part]:
    return [*network.catalogue.parts, *(network.offer.part_named.values() if network.settings.light else ())]


def may_replace(spare: Spare, part: Part) -> bool:
    """True wherever a bill could take this spare in place of this part, and in a few more cases."""
    if spare.part_number and number_key(spare.part_number) == number_key(part.name):
        return True
    is_alike = spare.item == part.item and (
        part.rate is None or kind_key(spare.item, spare.rate) == kind_key(part.item, part.rate)
    )
    return is_alike and not (spare.part_number and part.part_number)


def most_saved(network: Network) -> float:
    """The store takes no more than this off any order."""
    parts = _parts(network) if network.spares else []
    return sum(
        spare.quantity * max((part.price or 0 for part in parts if may_replace(spare, part)), default=0)
        for spare in network.spares
    )


def with_parts_free(network: Network, spares: Sequence[Spare]) -> Network:
    """As if there were no end of these spares."""
    parts = tuple(
        replace(part, price=0.0) if part.price and any(may_replace(each, part) for each in spares) else part
        for part in network.catalogue.parts
    )
    return replace(network, catalogue=replace(network.catalogue, parts=parts)) if spares else network


def held(network: Network, item: str, rate: str | None) -> int:
    """How many the store could give of the part that is ordered for one of ITEMS."""
    number, most = network.catalogue.part_for(item, rate).part_number, sum(s.quantity for s in network.spares)
    return drawn(network.spares, [Want(item, rate, number, most)])[0][0]


def why_unused(network: Network, spare: Spare) -> str:
    """Empty if an order could take it."""
    catalogue, number = network.catalogue, number_key(spare.part_number)
    for part in (part for part in _parts(network) if number and number == number_key(part.name)):
        if is_chosen_by_figures(network, part.item) or part.item in LIGHT_ITEMS:
            return ""
        if part.item in ITEMS and number == number_key(catalogue.part_for(part.item, part.rate).part_number):
            return ""
    if spare.item in LIGHT_ITEMS or is_chosen_by_figures(network, spare.item):
        return "light chooses by figures, so give it the part number of one in the catalogue"
    if spare.item not in ITEMS:
        return "no part that designs order has its number" if number else "designs order no such item"
    ordered = catalogue.part_for(*kind_key(spare.item, spare.rate)).part_number
    if number and ordered and number != number_key(ordered):
        return f"the catalogue orders {ordered} instead"
    is_unrated = not all(service.rate for service in network.demand.service_by_id.values())
    return "" if spare.rate or is_unrated else "give it a rate"


def notes_on_store(network: Network) -> Iterator[str]:
    """One for each spare that matches no part."""
    for spare in network.spares:
        if spare.quantity and (why := why_unused(network, spare)):
            yield f"{title_of(spare)} ({why})"

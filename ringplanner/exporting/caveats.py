"""What an order assumes or leaves out, for whoever signs it."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from ringplanner.analysis.light.equipment import pairs_used
from ringplanner.analysis.light.summary import call_for_light
from ringplanner.analysis.materials import Line, bill_of_materials, costs, in_total, order_text
from ringplanner.analysis.money import amount
from ringplanner.analysis.new_fibre import new_fibre_warning
from ringplanner.analysis.systems import without_a_way
from ringplanner.exporting.sheets import NOT_CHECKED
from ringplanner.importing.records.answers import LIVE, service_status, yes_or_no
from ringplanner.importing.records.headings import LIGHTPATHS, heading_of
from ringplanner.model import Design, Network
from ringplanner.model.equipment.catalogue import ADM, TERMINAL
from ringplanner.model.light.generic_parts import is_generic
from ringplanner.text.words import count, listed

LONGEST_NAME = 40


def some_of(names: Iterable[str], most: int = 3) -> str:
    """However many and however long they are, they take a line or two."""
    return listed((n if len(n) <= LONGEST_NAME else f"{n[: LONGEST_NAME - 1]}…" for n in names), most)


def caveats(network: Network, design: Design) -> list[str]:
    """Those that could change the total most come first."""
    order = [line for line in in_total(bill_of_materials(network, design)) if line.to_order]
    found = [
        *_on_services(network, design),
        *_on_prices(network, design, order),
        *new_fibre_warning(network, design),
        *_on_light(network, design, order),
    ]
    if spares := sum(line.from_store for line in bill_of_materials(network, design)):
        found.append(f"The store of spares supplies {count(spares, 'part')}, which the order leaves out.")
    return found


def live_but_ordered(network: Network, design: Design) -> list[str]:
    """The services whose own rows say that they are in service, though nothing that is built carries them."""
    chosen = network.column_roles.get(LIGHTPATHS, {})

    @cache
    def is_status(heading: str) -> bool:
        meaning = heading_of(heading)
        return chosen.get(heading, meaning and meaning.role) == "status"

    def says_live(text: str) -> bool:
        return service_status(text) == LIVE or bool(yes_or_no(text))

    not_ordered = {item.id for item in design.unprotected} if network.settings.carry_all else set[str]()
    not_ordered -= design.legs_of.keys() | design.wavelengths_of.keys()
    return [
        name
        for name, service in network.demand.service_by_id.items()
        if any(is_status(heading) and says_live(str(cell)) for heading, cell in service.columns.items())
        if not (network.inventory.is_live(name) or name in not_ordered)
    ]


def _on_services(network: Network, design: Design) -> Iterator[str]:
    if names := live_but_ordered(network, design):
        verb, them = ("is", "it") if len(names) == 1 else ("are", "them")
        yield (
            f"{count(len(names), network.demand.service_noun)} that your files mark as in service {verb} "
            f"ordered as new, since the project has no built ring that carries {them}. If that equipment "
            "stands already, import the built rings and plan again."
        )
    yield from (f"{text}." for text in without_a_way(network, design))


def _on_prices(network: Network, design: Design, order: Sequence[Line]) -> Iterator[str]:
    if not costs(network, design):
        return
    if unpriced := [line for line in order if line.price is None]:
        titles = dict.fromkeys(line.title for line in unpriced)
        which = some_of(titles, 4) if len(titles) <= 4 else order_text(unpriced).partition(" (")[0]
        parts = count(sum(line.to_order for line in unpriced), "part")
        yield f"The total leaves out {parts} without a price: {which}.{_terminals_text(network, unpriced)}"
    light = network.settings.light
    if order and light and light.price_per_pair_km:
        yield "The total is for equipment and fibre pairs. It has nothing for labour, racks, power or spares."
    elif order:
        yield "The total is for equipment only. It has nothing for fibre, labour, racks, power or spares."


def _terminals_text(network: Network, unpriced: Sequence[Line]) -> str:
    """A terminal is a shelf too, so the gap in the total may be large."""
    shelves = [(n.to_order, network.costs.price(ADM, n.rate)) for n in unpriced if n.item == TERMINAL]
    if not (shelves and all(price for _, price in shelves)):
        return ""
    total = amount(sum(number * (price or 0) for number, price in shelves), network.catalogue.currency)
    return f" At the price of an ADM each, the terminals would add {total}."


def _on_light(network: Network, design: Design, order: Sequence[Line]) -> Iterator[str]:
    if not (light := network.settings.light):
        yield f"{NOT_CHECKED} {call_for_light(network, design)[:120]}".strip()
        return
    if design.unlit:
        names = some_of(item.id for item in design.unlit)
        yield f"The order has no light for {count(len(design.unlit), 'hop')} that cannot be lit: {names}."
    used = [link for link in map(network.plant.link_by_id.get, pairs_used(design.sections)) if link]
    of_all = f"of the {count(len(used), 'link')} in use"
    if estimated := [link.id for link in used if link.loss is None]:
        yield (
            f"The loss of {len(estimated):,} {of_all} is an estimate, at {light.db_per_km:g} dB a km plus "
            f"{light.db_per_link:g} dB: {some_of(estimated)}. A measured loss may call for other optics."
        )
    if unknown := [link.id for link in used if link.loss is None and not network.plant.link_km[link.id]]:
        yield f"The length of {some_of(unknown)} is not known either, so the loss may be far higher."
    if uncounted := [link.id for link in used if link.spare_fibres is None]:
        yield f"Spare fibre is assumed, not counted, on {len(uncounted):,} {of_all}: {some_of(uncounted)}."
    parts = (network.offer.part_named.get(line.part_number) for line in order)
    if generic := dict.fromkeys(part.name for part in parts if part and is_generic(part)):
        yield (
            f"The order has {count(len(generic), 'kind')} of generic part, with typical figures and no "
            f"vendor: {some_of(generic)}. Check the real parts against those figures."
        )

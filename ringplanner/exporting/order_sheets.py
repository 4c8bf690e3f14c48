"""The tables for purchasing: the bill and the order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from ringplanner.analysis.addresses import address_of
from ringplanner.analysis.light.equipment import NOT_LIT
from ringplanner.analysis.materials import (
    Line,
    bill_of_materials,
    description_of,
    in_total,
    order_by_site,
    to_deliver,
)
from ringplanner.analysis.new_fibre import link_text, links_to_lay
from ringplanner.exporting.sheets import NOT_CHECKED, Cell, Look, Sheet
from ringplanner.model import Design, Network
from ringplanner.model.equipment.catalogue import LINE_OPTIC

_PRICED = ("quantity", "installed", "to order", "part number", "unit price", "cost", "cost to order")
_ORDERED = ("item", "rate", "part number", "to order", "unit price", "cost to order")
FROM_STORE = "from store"
_Cell = TypeVar("_Cell", bound=Cell)


def _of_store(network: Network, cell: _Cell) -> Sequence[_Cell]:
    """A column only where there is a store."""
    return (cell,) if network.spares else ()


def _priced(line: Line) -> Sequence[Cell]:
    quantities = line.quantity, line.installed, line.to_order
    return *quantities, line.part_number or None, line.price, line.cost, line.cost_to_order


def _ordered(line: Line) -> Sequence[Cell]:
    return line.item, line.rate, line.part_number or None, line.to_order, line.price, line.cost_to_order


def _of_light(network: Network, line: Line) -> Sequence[Cell]:
    return (line.wavelength or None,) if network.settings.light else ()


def order_note(network: Network, line: Line) -> str | None:
    if not network.settings.light:
        return NOT_CHECKED if line.item == LINE_OPTIC else None
    if line.from_store and any("channel" in share.wavelength for share in line.shares):
        return "Check that those from the store have this wavelength, or can be tuned to it."
    is_unlit = any(share.wavelength == NOT_LIT for share in line.shares)
    return "No optic has been chosen, since the hop cannot be lit." if is_unlit else None


def _order_headings(network: Network) -> list[str]:
    light = ["wavelength"] if network.settings.light else []
    return [*_ORDERED, *_of_store(network, FROM_STORE), *light, "note", "description"]


def _order_row(network: Network, line: Line) -> Sequence[Cell]:
    return (
        *_ordered(line),
        *_of_store(network, line.from_store),
        *_of_light(network, line),
        order_note(network, line),
        description_of(network, line),
    )


def _bill_headings(network: Network) -> list[str]:
    light = ["wavelength"] if network.settings.light else []
    return ["item", "rate", *_PRICED, *_of_store(network, FROM_STORE), *light]


def _bill_row(network: Network, line: Line) -> Sequence[Cell]:
    return (
        line.item,
        line.rate,
        *_priced(line),
        *_of_store(network, line.from_store),
        *_of_light(network, line),
    )


def materials_sheet(network: Network, design: Design) -> Sheet:
    rows = [(line.site, *_bill_row(network, line)) for line in bill_of_materials(network, design)]
    return Sheet("Materials", ("site", *_bill_headings(network)), rows)


def by_wavelength(lines: Iterable[Line]) -> Iterator[Line]:
    """Of lines to be delivered."""
    return (part for part in _split(lines) if part.to_order or part.from_store)


def _split(lines: Iterable[Line]) -> Iterator[Line]:
    for line in lines:
        yield from (replace(part, site=line.site) for part in in_total([line])) if line.shares else [line]


def totals_sheet(network: Network, design: Design) -> Sheet:
    rows = [_bill_row(network, line) for line in in_total(bill_of_materials(network, design))]
    return Sheet("Totals", tuple(_bill_headings(network)), rows)


def deliveries_sheet(network: Network, design: Design) -> Sheet:
    """Only what is to be bought or sent from the store, for each site."""
    addresses = {node.id: address_of(node) for node in network.nodes}
    rows = [
        (line.site, *_order_row(network, line), *addresses[line.site])
        for line in by_wavelength(to_deliver(network, design))
    ]
    return Sheet("Deliveries", ("site", *_order_headings(network), "code", "address"), rows)


def total_title(network: Network, design: Design) -> str:
    prices = [line.price for line in to_deliver(network, design) if line.to_order]
    is_priced = any(price is not None for price in prices)
    title = "Total of the priced items" if is_priced and None in prices else "Total"
    title += " without the fibre" if links_to_lay(network, design) else ""
    return title + (f", {network.catalogue.currency}" if is_priced and network.catalogue.currency else "")


def left_out(network: Network, design: Design) -> list[str]:
    missing = [f"fibre for {link_text(network, link)}" for link in links_to_lay(network, design)]
    missing += (f"light for {item.id}, which cannot be lit" for item in design.unlit)
    return [f"Not in this order: {text}" for text in missing]


def order_sheet(network: Network, design: Design) -> Sheet:
    """Only what is to be bought or taken from the store, by part and wavelength, with the total."""
    lines = [line for line in in_total(to_deliver(network, design)) if line.to_order or line.from_store]
    prices = [line.cost_to_order for line in lines if line.cost_to_order is not None]
    total = (
        total_title(network, design),
        None,
        None,
        sum(line.to_order for line in lines),
        None,
        round(sum(prices), 6) if prices else None,
        *_of_store(network, sum(line.from_store for line in lines)),
        *((None, None) if network.settings.light else (NOT_CHECKED,)),
        None,
    )
    rows: list[Sequence[Cell]] = [*(_order_row(network, line) for line in lines), total]
    rows += ((text, *[None] * (len(total) - 1)) for text in left_out(network, design))
    return Sheet("Order", tuple(_order_headings(network)), rows, {len(lines): Look.TOTAL})


def site_totals_sheet(network: Network, design: Design) -> Sheet:
    return Sheet(
        "Order by site", ("site", "to order", "cost to order"), order_by_site(to_deliver(network, design))
    )

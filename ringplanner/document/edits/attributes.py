"""The values of nodes, links and services that can be typed, in a table or among the properties."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from operator import attrgetter
from typing import Any

from ringplanner.analysis.light.budgets import link_loss
from ringplanner.analysis.ways import ways_of
from ringplanner.document.edits.requests import has_built_rings
from ringplanner.exporting.sheets import Cell
from ringplanner.model import HUBS, Design, InputError, Lightpath, Link, Network, Node, Service
from ringplanner.model.equipment.rates import tidy_rate
from ringplanner.model.light.rules import DARK, WDM
from ringplanner.model.rings.ring_types import with_rate
from ringplanner.model.route_text import parse_route, route_text
from ringplanner.model.selection import Kind
from ringplanner.text.lengths import KM, MILES, in_km, in_unit
from ringplanner.text.words import suggestion, those_that_apply


@dataclass(frozen=True)
class Attribute:
    """`implied` is what holds while the value is blank."""

    key: str
    title: str
    get: Callable[[Network, Any], Cell]
    set: Callable[[Network, Any, str], Any]
    implied: Callable[[Network, Any], Cell] = lambda *_: None
    # What a design has chosen for a value that is blank.
    chosen: Callable[[Network, Design, Any], Cell] = lambda *_: None

    def implied_by(self, network: Network, design: Design | None, item: object) -> Cell:
        return (design and self.chosen(network, design, item)) or self.implied(network, item)

    def text(self, network: Network, item: object) -> str:
        return typed(self.get(network, item))


def typed(value: Cell) -> str:
    """A value as it would be typed, with nothing rounded away."""
    return "" if value is None else repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def parse_number(text: str, unit: str = "") -> float | None:
    digits = text.strip().removesuffix(unit).strip().replace("−", "-")
    if not digits:
        return None
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", digits):
        whole, fraction = digits.replace(",", ""), float(digits.replace(",", "."))
        raise InputError(f'"{text}" can be read two ways. Type {whole} or {fraction:g}.')
    try:
        number = float(digits.replace(",", ".").replace("_", "?"))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f'"{text}" is not a number. Type one such as 12.5.')
    return number


def shown_length(km: float | None, unit: str) -> float | None:
    """For a field. Miles are rounded, since few lengths in km are a short number of them."""
    return km if km is None or unit == KM else round(in_unit(km, unit), 3)


def parse_length(text: str, unit: str, was: float | None = None) -> float | None:
    """In km. The text may name its own unit. A length that is typed as it was shown stays exact."""
    named = re.fullmatch(r"(.*?)(?:(km)|mi|miles?)", text.strip(), re.IGNORECASE)
    if named:
        text, unit = named[1], KM if named[2] else MILES
    number = parse_number(text)
    return None if number is None else was if number == shown_length(was, unit) else in_km(number, unit)


def parse_price(text: str) -> float | None:
    """It may have a currency's sign, and thousands set apart where that leaves no doubt."""
    digits = re.sub(r"^[$€£¥]|[$€£¥]$", "", text.strip()).strip() or text
    if re.fullmatch(r"\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,})", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"\d{1,3}((\.\d{3})+,\d+|(\.\d{3}){2,})", digits):
        return float(digits.replace(".", "").replace(",", "."))
    return parse_number(digits)


def _set_name(_: Network, item: Any, text: str) -> Any:
    if not text.strip():
        raise InputError("A name cannot be empty.")
    return replace(item, id=text.strip())


def _coordinate(axis: str, title: str) -> Attribute:
    def set_axis(_: Network, node: Node, text: str) -> Node:
        number = parse_number(text, "°")
        x, y = node.position or node.drawn_at or (0.0, 0.0)
        if number is None:
            return replace(node, x=None, y=None, drawn_at=(x, y))
        return replace(node, x=number if axis == "x" else x, y=number if axis == "y" else y, drawn_at=None)

    return Attribute(axis, title, lambda _, node: getattr(node, axis), set_axis)


def _end(end: str, title: str) -> Attribute:
    def set_end(network: Network, item: Link | Service, text: str) -> Link | Service:
        name = text if text in network.plant.node_by_id else text.strip()
        if name not in network.plant.node_by_id:
            raise InputError(f'There is no node "{name}".{suggestion(name, network.plant.node_by_id)}')
        changes: dict[str, Any] = {end: name} | (
            {"links": None}
            if isinstance(item, Lightpath)
            else {"shape": ()}
            if isinstance(item, Link)
            else {}
        )
        return replace(item, **changes)

    return Attribute(end, title, lambda _, item: attrgetter(end)(item), set_end)


def _parts(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(str.strip, text.split(";")))))


def _set_risks(_: Network, link: Link, text: str) -> Link:
    return replace(link, risks=_parts(text))


def _set_route(network: Network, path: Lightpath, text: str) -> Lightpath:
    if not (path.a and path.b):
        raise InputError("Give both ends before the route.")
    return replace(path, links=parse_route(network, path.a, path.b, text) if text.strip() else None)


def _planned_route(network: Network, design: Design, path: Lightpath) -> str | None:
    here, links = path.a, list[str]()
    for way in ways_of(design, path.id):
        links += way.links if way.a == here else way.links[::-1]
        here = way.b if way.a == here else way.a
    return route_text(network, path.a, links) if links else None


def _set_spares(network: Network, link: Link, text: str) -> Link:
    number = parse_number(text)
    if number is not None and number % 1:
        raise InputError(f'"{text}" is not a whole number of fibres. Type one such as 4, which is two pairs.')
    return replace(link, spare_fibres=None if number is None else int(number))


def _set_lit_as(_: Network, link: Link, text: str) -> Link:
    ways = {"": None, "auto": None, **{title.casefold(): way for way, title in LIT_AS.items()}}
    if (answer := text.strip().casefold()) not in ways:
        raise InputError(f'A link is lit as "automatic", "dark" or "WDM", not "{text}".')
    return replace(link, lit_as=ways[answer])


def _estimated_loss(network: Network, link: Link) -> str | None:
    estimated = network.settings.light and link.loss is None
    return f"about {link_loss(network, link.id):,.1f}" if estimated else None


def _length(unit: str, title: str) -> Attribute:
    def implied(network: Network, link: Link) -> str:
        return "unknown" if (km := network.plant.link_km[link.id]) is None else f"{in_unit(km, unit):,.1f}"

    return Attribute(
        "km",
        title,
        lambda _, link: shown_length(link.km, unit),
        lambda _, link, text: replace(link, km=parse_length(text, unit, link.km)),
        implied,
    )


LIT_AS = {None: "automatic", DARK: "dark", WDM: "WDM"}
NAME = Attribute("id", "Name", lambda _, item: item.id, _set_name)
ENDS = (_end("a", "From"), _end("b", "To"))
_PLANE_NODE = (NAME, _coordinate("x", "x"), _coordinate("y", "y"))
_GEOGRAPHIC_NODE = (NAME, _coordinate("x", "Longitude"), _coordinate("y", "Latitude"))
_LENGTHS = {KM: _length(KM, "km"), MILES: _length(MILES, "Miles")}
_RISKS = Attribute("risks", "Shared risks", lambda _, link: "; ".join(link.risks), _set_risks)
_LOSS = Attribute(
    "loss",
    "Loss, dB",
    lambda _, link: link.loss,
    lambda _, link, text: replace(link, loss=parse_number(text.replace("db", "dB"), "dB")),
    _estimated_loss,
)
_SPARES = Attribute(
    "spare_fibres", "Spare fibres", lambda _, link: link.spare_fibres, _set_spares, lambda *_: "no limit"
)
_LIT_AS = Attribute(
    "lit_as",
    "Lit as",
    lambda _, link: link.lit_as and LIT_AS[link.lit_as],
    _set_lit_as,
    lambda *_: LIT_AS[None],
)
_LIGHTPATH = (
    NAME,
    *ENDS,
    Attribute(
        "rate", "Rate", lambda _, path: path.rate, lambda _, path, text: replace(path, rate=tidy_rate(text))
    ),
    Attribute(
        "route",
        "Route",
        lambda network, path: route_text(network, path.a, path.links) if path.links else None,
        _set_route,
        lambda *_: "left to the planner",
        _planned_route,
    ),
)
_CIRCUIT = (
    NAME,
    *ENDS,
    Attribute(
        "signal",
        "Signal",
        lambda _, c: c.rate if c.signal or c.slots else None,
        lambda _, c, text: with_rate(c, tidy_rate(text) or ""),
    ),
)


def _yes_or_no(key: str, title: str, usually: bool = False) -> Attribute:
    def set_flag(_: Network, item: Any, text: str) -> Any:
        answer = text.strip().casefold()
        if answer not in ("", "y", "yes", "n", "no"):
            raise InputError(f'{title} is "yes" or "no", not "{text}".')
        return replace(item, **{key: answer.startswith("y") if answer else usually})

    return Attribute(key, title, lambda _, item: "yes" if getattr(item, key) else "no", set_flag)


@lru_cache(maxsize=1024)
def _own_column(heading: str, taken: bool) -> Attribute:
    def set_text(_: Network, item: Any, text: str) -> Any:
        columns = {**item.columns, heading: text}
        return replace(item, columns={key: value for key, value in columns.items() if value})

    title = f"{heading} (own)" if taken else heading
    return Attribute(OWN + heading, title, lambda _, item: item.columns.get(heading), set_text)


EQUIPMENT, PROTECTED = _yes_or_no("equipment", "Equipment", True), _yes_or_no("protected", "Protected", True)
MOVABLE = _yes_or_no("movable", "May move", True)
_HUB, _PROPOSED = _yes_or_no("hub", "Hub"), _yes_or_no("proposed", "Proposed")
_ALIASES = Attribute(
    "aliases",
    "Other names",
    lambda _, node: "; ".join(node.aliases),
    lambda _, node, text: replace(node, aliases=_parts(text)),
)
OWN = "column: "
# Those that tables work out and show beside the attributes.
_DERIVED_TITLES = ("links", "adms", "load", "ring", "slots")


def attributes(kind: Kind, network: Network, unused_too: bool = False) -> Sequence[Attribute]:
    """Those that the network has no use for yet are left out, so that a small one has small tables."""
    if kind == "nodes":
        hubs = network.settings.hand_offs == HUBS or any(node.hub for node in network.nodes)
        found = list(_GEOGRAPHIC_NODE if network.plant.geographic else _PLANE_NODE)
        found += those_that_apply(
            (_ALIASES, unused_too or any(node.aliases for node in network.nodes)),
            (EQUIPMENT, unused_too or network.plant.without_equipment),
            (_HUB, hubs or (unused_too and network.circuits)),
        )
    elif kind == "links":
        light, links = network.settings.light, network.links
        # Someone who has given no length has no use for a loss either.
        wanted = light or (unused_too and any(km is not None for km in network.plant.link_km.values()))
        found = [NAME, *ENDS, _LENGTHS[network.length_unit], _RISKS]
        found += those_that_apply(
            (_LOSS, wanted or any(link.loss is not None for link in links)),
            (_SPARES, wanted or any(link.spare_fibres is not None for link in links)),
            (_LIT_AS, light or any(link.lit_as for link in links)),
            (_PROPOSED, unused_too or network.inventory.unlaid_links),
        )
    else:
        found = list(_CIRCUIT if kind == "circuits" else _LIGHTPATH)
        if unused_too or network.demand.unprotected_by_choice:
            found.append(PROTECTED)
        if has_built_rings(network):
            found.append(MOVABLE)
    taken = {*_DERIVED_TITLES, *(attribute.title.casefold() for attribute in found)}
    return [
        *found,
        *(_own_column(text, text.casefold() in taken) for text in network.display.own_headings[kind]),
    ]

"""What makes a network well formed."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from weakref import WeakValueDictionary

from ringplanner.model.catalogue import ITEMS, Catalogue
from ringplanner.model.channel_plans import CHANNEL_PLANS
from ringplanner.model.errors import InputError
from ringplanner.model.geo import Point
from ringplanner.model.network import Backdrop, Lightpath, Link, Network, Node, Settings
from ringplanner.text.words import listed, suggestion

LARGEST_NUMBER = 1e9
MOST_FAULTS = 200
MOST_LIGHTPATHS = 500_000

# Networks are immutable, so each needs checking once.
_well_formed: WeakValueDictionary[int, Network] = WeakValueDictionary()


def check_network(network: Network) -> None:
    """Raise InputError with everything that is wrong with the network."""
    if id(network) in _well_formed:
        return
    if faults := list(islice(_network_faults(network), MOST_FAULTS)):
        raise InputError(*faults)
    _well_formed[id(network)] = network


def check_plannable(network: Network) -> None:
    """As check_network, and also refuse rules that cannot be applied to this network."""
    check_network(network)
    unknown = [f'"{link}"' for link, km in network.link_km.items() if km is None]
    if network.settings.max_ring_km is not None and unknown:
        raise InputError(
            f"Rings cannot be limited in km while the length of {listed(unknown)} is unknown. "
            "Give every link its km, or remove the limit."
        )


def _network_faults(network: Network) -> Iterator[str]:
    if network.coordinates not in ("plane", "geographic"):
        yield f'"coordinates" is "{network.coordinates}". Use "plane" or "geographic".'
    yield from (f"settings: {fault}" for fault in settings_faults(network.settings))
    yield from (f"catalogue: {fault}" for fault in catalogue_faults(network.catalogue))
    if backdrop := network.backdrop:
        yield from (f"backdrop: {fault}" for fault in backdrop_faults(network, backdrop))
    yield from _id_faults("node", (node.id for node in network.nodes))
    yield from _id_faults("link", (link.id for link in network.links))
    yield from _id_faults("lightpath", (lightpath.id for lightpath in network.lightpaths))
    for node in network.nodes:
        yield from (f'node "{node.id}": {fault}' for fault in node_faults(network, node))
    for link in network.links:
        yield from (f'link "{link.id}": {fault}' for fault in link_faults(network, link))
    for lightpath in network.lightpaths:
        for fault in lightpath_faults(network, lightpath):
            yield f'lightpath "{lightpath.id}": {fault}'


def _id_faults(kind: str, ids: Iterable[str]) -> Iterator[str]:
    for name, uses in Counter(ids).items():
        if not name.strip():
            yield f"a {kind} has an empty id. Give it a name."
        elif uses > 1:
            yield f'{kind} "{name}": {uses} {kind}s have this id. Give each its own.'


def settings_faults(settings: Settings) -> Iterator[str]:
    if settings.max_ring_adms is not None and not 2 <= settings.max_ring_adms <= LARGEST_NUMBER:
        yield f"max_ring_adms is {settings.max_ring_adms}. Give a count from 2, the smallest ring, upward."
    if settings.max_ring_km is not None and not 0 < settings.max_ring_km < math.inf:
        yield f"max_ring_km is {settings.max_ring_km:g}. Give a finite length above 0."
    if settings.channel_plan not in CHANNEL_PLANS:
        yield f"channel_plan is {settings.channel_plan}. Use 40, 80 or 96."
    if not 1 <= settings.max_detour < math.inf:
        yield f"max_detour is {settings.max_detour:g}. Give a finite factor of 1 or more, such as 1.5."


def catalogue_faults(catalogue: Catalogue) -> Iterator[str]:
    for part in catalogue.parts:
        if part.item not in ITEMS:
            yield f'there is no item "{part.item}". Use {listed(ITEMS).replace(" and ", " or ")}.'
        if part.price is not None and not 0 <= part.price <= LARGEST_NUMBER:
            yield f"the price of {part.item} is {part.price:g}. Give one from 0 to 1,000,000,000, or none."
    for (item, rate), uses in Counter((part.item, part.rate) for part in catalogue.parts).items():
        if uses > 1:
            yield f"{item} at {rate or 'any rate'} is listed {uses} times. Keep one."


def backdrop_faults(network: Network, backdrop: Backdrop) -> Iterator[str]:
    yield from _point_faults(network, (backdrop.left, backdrop.top))
    yield from _point_faults(network, (backdrop.right, backdrop.bottom))
    if not (backdrop.left < backdrop.right and backdrop.bottom < backdrop.top):
        yield "it has no area. Make left less than right, and bottom less than top."


def node_faults(network: Network, node: Node) -> Iterator[str]:
    if (node.x is None) != (node.y is None):
        yield "it has only one of x and y. Give both, or neither to have it laid out."
    for point in filter(None, (node.position, node.drawn_at)):
        yield from _point_faults(network, point)


def _point_faults(network: Network, point: Point) -> Iterator[str]:
    x, y = point
    if not (abs(x) <= LARGEST_NUMBER and abs(y) <= LARGEST_NUMBER):
        yield f"the position ({x:g}, {y:g}) is out of range. Give finite numbers within ±1,000,000,000."
    elif network.geographic and not (abs(x) <= 360 and abs(y) <= 90):
        yield (
            f"({x:g}, {y:g}) is not a longitude and a latitude. "
            'Give x as longitude and y as latitude in degrees, or use "plane" coordinates.'
        )


def link_faults(network: Network, link: Link) -> Iterator[str]:
    yield from _end_faults(network, link.a, link.b)
    if link.km is not None and not 0 <= link.km <= LARGEST_NUMBER:
        yield f"its length is {link.km:g} km. Give a finite length from 0 to 1,000,000,000, or leave it out."
    for point in link.shape:
        yield from _point_faults(network, point)


def lightpath_faults(network: Network, lightpath: Lightpath) -> list[str]:
    faults = _end_faults(network, lightpath.a, lightpath.b)
    for end in (lightpath.a, lightpath.b):
        if end in network.without_equipment:
            faults.append(
                f'it ends at "{end}", where no equipment may stand. Allow it there, or move that end.'
            )
    if faults or lightpath.links is None:
        return faults
    fault = route_fault(network, lightpath.a, lightpath.b, lightpath.links)
    return [fault] if fault else []


def _end_faults(network: Network, a: str, b: str) -> list[str]:
    known = network.node_by_id
    if a not in known or b not in known:
        return [
            f'there is no node "{end}".{suggestion(end, known) or " Add it, or correct the name."}'
            for end in dict.fromkeys((a, b))
            if end not in known
        ]
    return [f'both its ends are "{a}". Join two different nodes.'] if a == b else []


def route_fault(network: Network, a: str, b: str, links: Sequence[str]) -> str | None:
    """Why these links are not a simple path from a to b, or None if they are."""
    if not links:
        return 'its route is empty. List the links, or leave "links" out to let the planner choose.'
    reached = network.nodes_reached(a, links)
    if reached[-1:] == [b] and len({a, *reached}) > len(links):
        return None
    known, here, visited = network.link_by_id, a, {a}
    for name in links:
        link = known.get(name)
        if link is None:
            cure = suggestion(name, known) or " Add the link, or correct the name."
            return f'its route uses the link "{name}", which does not exist.{cure}'
        if here == link.a:
            here = link.b
        elif here == link.b:
            here = link.a
        else:
            return (
                f'its route has a gap: it has reached "{here}", but the link "{name}" joins '
                f'"{link.a}" and "{link.b}". List the links in order from "{a}" to "{b}".'
            )
        if here in visited:
            return f'its route has a loop: it passes "{here}" twice. Take the loop out.'
        visited.add(here)
    if here != b:
        return f'its route ends at "{here}" and not at "{b}". List the links all the way to "{b}".'
    return None

"""What makes a network well formed."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from weakref import WeakValueDictionary

from ringplanner.model.demand import Circuit, Lightpath
from ringplanner.model.display import Backdrop
from ringplanner.model.equipment.catalogue import CARD, ITEMS, Catalogue
from ringplanner.model.equipment.channel_plans import CHANNEL_PLANS
from ringplanner.model.equipment.signals import (
    LINES,
    MOST_SLOTS,
    OTN,
    PROTECTIONS,
    SIGNALS,
    SIZED_BY_NAME_ALONE,
    UPSR,
    RingType,
    usual_spelling,
)
from ringplanner.model.errors import InputError
from ringplanner.model.geo import Point
from ringplanner.model.inventory import Spare
from ringplanner.model.light_checks import fibre_faults, light_faults, offer_faults
from ringplanner.model.light_inputs import lacking_for_light
from ringplanner.model.network import Network
from ringplanner.model.plant import Link, Node
from ringplanner.model.rules import COST, HAND_OFFS, OBJECTIVES, Settings
from ringplanner.text.lengths import KM_PER, in_unit
from ringplanner.text.words import either, listed, suggestion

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
    in_service = network.inventory.carried_ids
    if not network.settings.ring_types and any(
        c.protected and c.id not in in_service for c in network.circuits
    ):
        raise InputError(
            "There are circuits, but no type of ring to put them on. "
            "Name one in the rules, or with --ring-type, as in --ring-type OC-192:upsr."
        )
    unknown = [f'"{link}"' for link, km in network.plant.link_km.items() if km is None]
    if network.settings.max_ring_km is not None and unknown:
        raise InputError(
            f"The longest ring cannot be limited while the length of {listed(unknown)} is unknown. "
            "Give every link its length, or remove the limit."
        )
    light = network.settings.light
    has_price = any(part.price is not None for part in network.catalogue.parts)
    if network.settings.minimise == COST and not (has_price or (light and light.price_per_pair_km)):
        raise InputError(
            "The least cost cannot be sought, since nothing has a price. Give prices in the catalogue, "
            "or with --catalogue FILE, or plan for the fewest ADMs (--minimise adms)."
        )
    if lacking := list(islice(lacking_for_light(network), MOST_FAULTS)):
        raise InputError(*lacking)


def _network_faults(network: Network) -> Iterator[str]:
    if network.coordinates not in ("plane", "geographic"):
        yield f'"coordinates" is "{network.coordinates}". Use "plane" or "geographic".'
    if network.length_unit not in KM_PER:
        yield f'"length_unit" is "{network.length_unit}". Use "km" or "mi".'
        return
    yield from (f"settings: {fault}" for fault in settings_faults(network.settings))
    yield from (f"catalogue: {fault}" for fault in catalogue_faults(network.catalogue))
    if backdrop := network.backdrop:
        yield from (f"backdrop: {fault}" for fault in backdrop_faults(network, backdrop))
    yield from _id_faults("node", (node.id for node in network.nodes))
    yield from _id_faults("link", (link.id for link in network.links))
    yield from _id_faults("lightpath", (lightpath.id for lightpath in network.lightpaths))
    yield from _id_faults("circuit", (circuit.id for circuit in network.circuits))
    for node in network.nodes:
        yield from (f'node "{node.id}": {fault}' for fault in node_faults(network, node))
    for link in network.links:
        yield from (f'link "{link.id}": {fault}' for fault in link_faults(network, link))
    for lightpath in network.lightpaths:
        for fault in lightpath_faults(network, lightpath):
            yield f'lightpath "{lightpath.id}": {fault}'
    for circuit in network.circuits:
        yield from (f'circuit "{circuit.id}": {fault}' for fault in circuit_faults(network, circuit))
    for number, spare in enumerate(network.spares, 1):
        yield from (f"spare {number}: {fault}" for fault in spare_faults(spare))
    for ring in network.locked_rings:
        if kind := network.settings.ring_type(ring):
            yield from (f'locked ring "{ring.id}": {fault}' for fault in ring_type_faults(kind))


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
    if settings.minimise not in OBJECTIVES:
        yield f'minimise is "{settings.minimise}". Give "adms" or "cost".'
    if settings.max_fill is not None and not 0 < settings.max_fill <= 1:
        yield f"max_fill is {settings.max_fill:g}. Give a share above 0 and up to 1, such as 0.75 for 75%."
    if settings.hand_offs not in HAND_OFFS:
        yield f'hand_offs is "{settings.hand_offs}". Use {either(HAND_OFFS)}.'
    if settings.line_optics not in (2, 4):
        yield f"line_optics is {settings.line_optics}. Use 2 or 4."
    if settings.consolidate is not None and not 0 <= settings.consolidate <= LARGEST_NUMBER:
        yield f"consolidate is {settings.consolidate}. Give the most services that may move, from 0 upward."
    for name, uses in Counter(settings.retire).items():
        if not name.strip():
            yield "retire names no ring. Give the name of a built one."
        elif uses > 1:
            yield f'retire lists "{name}" {uses} times. Keep one.'
    if settings.light:
        yield from light_faults(settings.light)
    for kind in settings.ring_types:
        yield from ring_type_faults(kind)
    for (rate, protection), uses in Counter(k.equipment for k in settings.ring_types).items():
        if uses > 1:
            yield f"the ring type {rate}:{protection} is listed {uses} times. Keep one."


def system_faults(kind: RingType) -> Iterator[str]:
    return ring_type_faults(kind, "it")


def ring_type_faults(kind: RingType, name: str = "") -> Iterator[str]:
    name, known = name or f"the ring type {kind.flag}", LINES.get(usual_spelling(kind.rate))
    if kind.protection not in PROTECTIONS:
        yield f"{name} has an unknown protection. Use {either(PROTECTIONS)}."
    elif not kind.rate.strip():
        yield f"{name} has no rate. Name one, such as OC-48."
    elif kind.slots is None and not known:
        yield f"{name} has an unknown rate. Use one such as OC-48, STM-16 or OTU4, or give its slots."
    elif known and kind.slots not in (None, known[1]):
        yield f"{name} has {known[1]} slots, and not {kind.slots}. Leave them out, or rename the rate."
    elif kind.slots is not None and not kind.scheme.share <= kind.slots <= MOST_SLOTS:
        yield f"{name} has {kind.slots} slots. Give from {kind.scheme.share} to {MOST_SLOTS:,}."
    elif kind.line[0] == OTN and kind.protection != UPSR:
        yield f"{name} cannot be planned: of OTN rings, only those protected by path are. Use upsr (SNCP)."


def catalogue_faults(catalogue: Catalogue) -> Iterator[str]:
    for part in catalogue.parts:
        slip = part.item.strip().casefold().removesuffix("s")
        if part.item not in ITEMS and slip in ("", *map(str.casefold, ITEMS)):
            yield f'there is no item "{part.item}". Use {either(ITEMS)}, or another name for one of your own.'
        if part.ports is not None and not (part.item == CARD and 1 <= part.ports <= LARGEST_NUMBER):
            yield f"{part.item} has {part.ports} ports. Only a card has ports: 1 or more."
        for name, value in (
            ("price", part.price),
            ("wattage", part.watts),
            ("yearly cost", part.yearly_cost),
        ):
            if value is not None and not 0 <= value <= LARGEST_NUMBER:
                yield f"the {name} of {part.item} is {value:g}. Give one from 0 to 1,000,000,000, or none."
    yield from offer_faults(catalogue)
    kinds = Counter((part.item, part.rate, part.part_number or part.description) for part in catalogue.parts)
    for (item, rate, _), uses in kinds.items():
        if uses > 1:
            yield f"{item} at {rate or 'any rate'} is listed {uses} times. Keep one, or number them."


def spare_faults(spare: Spare) -> Iterator[str]:
    if not spare.item.strip():
        yield "it has no item. Say what it is, such as ADM or Port."
    if not 0 <= spare.quantity <= LARGEST_NUMBER:
        yield f"its quantity is {spare.quantity}. Give one from 0 to 1,000,000,000."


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
    if node.schematic_at and not all(abs(value) <= LARGEST_NUMBER for value in node.schematic_at):
        yield "its place in the schematic is out of range. Give finite numbers within ±1,000,000,000."


def _point_faults(network: Network, point: Point) -> Iterator[str]:
    x, y = point
    if not (abs(x) <= LARGEST_NUMBER and abs(y) <= LARGEST_NUMBER):
        yield f"the position ({x:g}, {y:g}) is out of range. Give finite numbers within ±1,000,000,000."
    elif network.plant.geographic and not (abs(x) <= 360 and abs(y) <= 90):
        yield (
            f"({x:g}, {y:g}) is not a longitude and a latitude. "
            'Give x as longitude and y as latitude in degrees, or use "plane" coordinates.'
        )


def link_faults(network: Network, link: Link) -> Iterator[str]:
    yield from _end_faults(network, link.a, link.b)
    if link.km is not None and not 0 <= link.km <= LARGEST_NUMBER:
        length = f"{in_unit(link.km, network.length_unit):g} {network.length_unit}"
        yield f"its length is {length}. Give a finite length from 0 to 1,000,000,000, or leave it out."
    yield from fibre_faults(link)
    for point in link.shape:
        yield from _point_faults(network, point)


def _terminal_faults(network: Network, service: Lightpath | Circuit) -> list[str]:
    faults = _end_faults(network, service.a, service.b)
    for end in (service.a, service.b):
        if end in network.plant.without_equipment:
            faults.append(
                f'it ends at "{end}", where no equipment may stand. Allow it there, or move that end.'
            )
    return faults


def circuit_faults(network: Network, circuit: Circuit) -> list[str]:
    faults = _terminal_faults(network, circuit)
    if circuit.id in network.demand.lightpath_by_id:
        faults.append("a lightpath has this id too. Give each its own.")
    if circuit.slots is not None:
        if not 1 <= circuit.slots <= MOST_SLOTS:
            faults.append(f"it has {circuit.slots} slots. Give from 1 to {MOST_SLOTS:,}.")
        if usual_spelling(circuit.signal or "") in SIZED_BY_NAME_ALONE:
            faults.append(f"it has slots, but those of {circuit.signal} are known. Give only one of the two.")
    elif not circuit.signal:
        faults.append("it has no size. Give it a signal, such as DS3, or a number of slots.")
    elif usual_spelling(circuit.signal) not in SIGNALS:
        cure = suggestion(circuit.signal, SIGNALS) or " Use one such as DS3, OC-3 or GbE."
        faults.append(f'the signal "{circuit.signal}" is unknown.{cure} Or give its number of slots.')
    return faults


def lightpath_faults(network: Network, lightpath: Lightpath) -> list[str]:
    faults = _terminal_faults(network, lightpath)
    if faults or lightpath.links is None:
        return faults
    fault = route_fault(network, lightpath.a, lightpath.b, lightpath.links)
    return [fault] if fault else []


def _end_faults(network: Network, a: str, b: str) -> list[str]:
    known = network.plant.node_by_id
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
    reached = network.plant.nodes_reached(a, links)
    if reached[-1:] == [b] and len({a, *reached}) > len(links):
        return None
    known, here, visited = network.plant.link_by_id, a, {a}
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

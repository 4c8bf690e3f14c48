"""Turning what a search found into named rings, and each circuit's legs on them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ringplanner.model import Carried, Leg, Ring, RingLightpath, RingType
from ringplanner.model.equipment.signals import Need
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.model.rings.ring_shapes import with_adms_at
from ringplanner.planning.circuits.demands import Demands
from ringplanner.planning.circuits.search.search import FoundRing, Placed
from ringplanner.planning.new_channels import with_channels
from ringplanner.planning.routing.plant import PlantGraph, Route
from ringplanner.planning.routing.tightening import tightened
from ringplanner.text.names import Names, numbered_names


def groomed_rings(
    demands: Demands, found: Sequence[FoundRing], others: Sequence[Ring], in_money: bool = False
) -> tuple[list[Ring], list[Carried]]:
    """All the rings, with `others` first, and how each new circuit is carried. A locked ring may grow.

    Rings that were found `in_money` keep their kinds, and with light their routes.
    """
    plant, rings = demands.plant, {ring.id: ring for ring in others}
    inventory = demands.network.inventory
    ring_ids, new = numbered_names("R", {*rings, *inventory.names}), []
    names = Names(
        [*demands.network.demand.service_by_id, *(p.id for ring in others for p in ring.lightpaths)]
    )
    legs: dict[str, list[Leg]] = {}
    for each in sorted(found, key=lambda each: (-len(each.sites), sorted(each.sites))):
        kind, sites = demands.kinds[each.kind], [demands.terminals[site] for site in each.sites]
        if each.built:
            ring = with_adms_at(each.built, [plant.node_ids[site] for site in sites], demands.network, names)
        else:
            name, spans = next(ring_ids), _spans(plant, plant.route(each.start, each.links), sites)
            spans = spans if in_money and demands.network.settings.light else tightened(plant, spans)
            paths = tuple(
                _lightpath(plant, names.claim(f"{name}-{n}"), span) for n, span in enumerate(spans, 1)
            )
            kind = kind if in_money else _smallest_kind(demands, each)
            ring = Ring(name, 0, paths, kind.rate, protection=kind.protection, slots=kind.slots)
            new.append(name)
        rings[ring.id] = ring
        occupancy = Occupancy.of(demands.network, ring, inventory.legs_on.get(ring.id, ()))
        for circuit, leg in _legs(demands, each, ring.id, occupancy):
            legs.setdefault(circuit, []).append(leg)

    lit = with_channels(demands.network, plant, [rings[name] for name in new], others)
    rings |= {ring.id: ring for ring in lit}
    return list(rings.values()), [
        Carried(circuit.id, tuple(sorted(legs[circuit.id], key=lambda leg: circuit.a not in (leg.a, leg.b))))
        for circuit in demands.network.circuits
        if circuit.id in legs
    ]


def _lightpath(plant: PlantGraph, name: str, route: Route) -> RingLightpath:
    a, b = plant.node_ids[route.nodes[0]], plant.node_ids[route.nodes[-1]]
    return RingLightpath(name, a, b, plant.link_names(route.links), added=True)


def _spans(plant: PlantGraph, cycle: Route, sites: Sequence[int]) -> list[Route]:
    """The cycle cut at the sites, from the first toward the second."""
    first = cycle.nodes.index(sites[0])
    cycle = plant.route(sites[0], cycle.links[first:] + cycle.links[:first])
    if cycle.nodes.index(sites[1]) > cycle.nodes.index(sites[-1]):
        cycle = cycle.turned()
    cuts = [*sorted(map(cycle.nodes.index, sites)), len(cycle.links)]
    return [plant.route(cycle.nodes[start], cycle.links[start:end]) for start, end in pairwise(cuts)]


def _smallest_kind(demands: Demands, found: FoundRing) -> RingType:
    """Where only ADMs are counted, the search cannot tell that a slower ring would do as well."""
    kind, costs = demands.kinds[found.kind], demands.network.costs
    sizes = [costs.weight(k) if costs.minimised == "cost" else k.line[1] for k in demands.kinds]
    for number in sorted(range(demands.buildable), key=sizes.__getitem__):
        other = demands.kinds[number]
        if other == kind:
            break
        if other.scheme.by_span == kind.scheme.by_span and len(found.sites) <= demands.most_adms(other):
            same_needs = all(
                each.bundle.needs[number] == each.bundle.needs[found.kind] for each in found.placed
            )
            fits = same_needs and _slots_used(found) <= other.working_slots
            if fits and _holds(demands, other, found):
                return other
    return kind


def _slots_used(found: FoundRing) -> int:
    return 1 + max((slot for each in found.placed for slot in each.slots), default=0)


def _holds(demands: Demands, kind: RingType, found: FoundRing) -> bool:
    """On a ring that is protected by span the circuits keep their slots, which `_slots_used` has checked."""
    usable = demands.network.settings.usable_slots(kind)
    if kind.scheme.by_span and usable == kind.working_slots:
        return True
    occupancy = Occupancy(kind, [str(site) for site in found.sites], usable=usable)
    for each in _largest_first(found):
        need, a, b = _need(found, each), str(each.a), str(each.b)
        for number in range(len(each.bundle.circuits)):
            leg = (
                _as_placed(each, number, "", a, b) if kind.scheme.by_span else occupancy.find("", a, b, need)
            )
            if not (leg and occupancy.leaves_room(leg)):
                return False
            occupancy.take(leg, need)
    return True


def _as_placed(each: Placed, number: int, ring: str, a: str, b: str) -> Leg:
    """Of a bundle's circuit on a ring that is protected by span."""
    tributary = each.tributaries[number] + 1 if each.tributaries else None
    size = len(each.slots) // len(each.bundle.circuits)
    slots = each.slots if tributary else each.slots[number * size : (number + 1) * size]
    return Leg(ring, *((a, b) if each.forward else (b, a)), tuple(slot + 1 for slot in slots), tributary)


def _need(found: FoundRing, placed: Placed) -> Need:
    need = placed.bundle.needs[found.kind]
    assert need, "a bundle is only put on a ring that it fits"
    return need


def _largest_first(found: FoundRing) -> list[Placed]:
    return sorted(
        found.placed,
        key=lambda each: (-(need := _need(found, each)).block, -need.slots, need.tributaries),
    )


def _legs(demands: Demands, found: FoundRing, ring: str, occupancy: Occupancy) -> Iterator[tuple[str, Leg]]:
    for each in _largest_first(found):
        a, b = (demands.plant.node_ids[demands.terminals[end]] for end in (each.a, each.b))
        for number, circuit in enumerate(each.bundle.circuits):
            if occupancy.kind.scheme.by_span:
                yield circuit.id, _as_placed(each, number, ring, a, b)
            else:
                leg = occupancy.find(ring, a, b, _need(found, each))
                assert leg, "the search has counted the slots"
                occupancy.take(leg, _need(found, each))
                yield circuit.id, leg

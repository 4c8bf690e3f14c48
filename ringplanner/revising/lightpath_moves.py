"""Taking a lightpath off one ring, and putting it on another. It keeps its route."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from ringplanner.model import InputError, Leg, Ring, RingLightpath
from ringplanner.model.equipment.rates import rate_class
from ringplanner.planning.routing.plant import PlantGraph
from ringplanner.revising.draft import Draft
from ringplanner.revising.rings import obstacle


def without_lightpath(draft: Draft, ring: Ring, own: RingLightpath) -> Ring:
    """An idle one takes its place."""
    locked, place = draft.network.inventory.ring_by_id.get(ring.id), ring.sites.index(own.a)
    idle = replace(own, id=draft.names.claim(f"{ring.id}-{own.a}"), added=True, part_of=None)
    idle = locked.lightpaths[place] if locked else idle
    return replace(ring, lightpaths=(*ring.lightpaths[:place], idle, *ring.lightpaths[place + 1 :]))


def with_lightpath(draft: Draft, plant: PlantGraph, ring: Ring, path: RingLightpath) -> tuple[Ring, Leg]:
    """It takes the place of all or part of an idle lightpath."""
    network = draft.network
    rate = network.demand.ring_rate(ring)
    if rate_class(rate) != rate_class(network.demand.service_by_id[path.service].rate):
        raise InputError(f"Its rate is {rate or 'not given'}.")
    if not any(each.added for each in ring.lightpaths):
        raise InputError("It has no idle lightpath.")
    if ring.locked and not network.settings.reuse_idle:
        raise InputError("It is built or pinned. The rules can allow the use of its idle lightpaths.")
    turned = replace(path, a=path.b, b=path.a, links=path.links[::-1])
    reason = "The route does not fit in with its own."
    for place, new in product(range(ring.adms), (path, turned)):
        for paths in _in_place_of(draft, plant, ring, place, new):
            changed = replace(
                ring, lightpaths=(*ring.lightpaths[:place], *paths, *ring.lightpaths[place + 1 :])
            )
            if network.inventory.stands_whole(ring) or not (fault := obstacle(network, changed)):
                return changed, Leg(ring.id, new.a, new.b)
            reason = f"With it, {fault}"
    raise InputError(reason)


def _in_place_of(
    draft: Draft, plant: PlantGraph, ring: Ring, place: int, new: RingLightpath
) -> Iterator[list[RingLightpath]]:
    idle = ring.lightpaths[place]
    if not idle.added or (ring.locked and (idle.a, idle.links) != (new.a, new.links)):
        return
    kept = [plant.named_route(p.a, p.links) for p in (*ring.lightpaths, new) if p is not idle]
    nodes = [node for route in kept[:-1] for node in route.nodes]
    shared = {plant.node_number[end] for end, own in ((idle.a, new.a), (idle.b, new.b)) if end == own}
    if set(nodes).intersection(kept[-1].nodes) != shared:
        return
    paths = [new]
    for start, end in ((idle.a, new.a), (new.b, idle.b)):
        if start != end:
            ends = plant.node_number[start], plant.node_number[end]
            avoid = {part for route in kept for part in (*route.nodes, *plant.claims(route))} - set(ends)
            if not (route := plant.shortest(*ends, sorted(avoid))):
                return
            kept.append(route)
            closing = RingLightpath(
                draft.names.claim(f"{ring.id}-{start}"), start, end, plant.link_names(route.links), True
            )
            paths.insert(len(paths) if start == new.b else 0, closing)
    yield paths

"""A carried service from end to end: its legs, its tails and its hand-offs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from ringplanner.model import NEVER, Carried, Circuit, Leg, Lightpath, Network, Ring, Service, System
from ringplanner.model.checks import route_fault
from ringplanner.model.design import stops_of
from ringplanner.verifying.protection import Protection


def leg_faults(
    network: Network, rings: Mapping[str, Ring], systems: Mapping[str, System], item: Carried
) -> Iterator[str]:
    """What makes it impossible, slots apart."""
    service = network.demand.service_by_id[item.id]
    stops = stops_of(service.a, item.legs)
    if not item.legs or stops[-1] != service.b or len(stops) <= len(item.legs):
        yield f'its legs do not lead from "{service.a}" to "{service.b}", each on from the last.'
        return
    for site in network.plant.without_equipment.intersection(stops):
        yield f'it is handed off at "{site}", where no equipment may stand.'
    inventory = network.inventory
    is_kept = item.id in inventory.carried_ids and (
        any(leg.system for leg in item.legs) or any(each.part_of == item.id for each in inventory.wavelengths)
    )
    needs_no_ring = isinstance(service, Circuit) and (network.settings.carry_all or is_kept)
    if not needs_no_ring and all(leg.ring is None for leg in item.legs):
        yield "none of its legs is on a ring, so it is unprotected."
    route: list[str] = []
    for leg, start in zip(item.legs, stops, strict=False):
        links = leg.links
        if leg.system is not None:
            if leg.ring is not None:
                yield f'its leg from "{leg.a}" names both a ring and a system.'
            elif leg.system not in systems:
                yield f'there is no system "{leg.system}" for it.'
        elif leg.ring is None:
            if fault := route_fault(network, leg.a, leg.b, leg.links):
                yield f'its tail from "{leg.a}": {fault}'
        elif leg.ring not in rings:
            yield f'there is no ring "{leg.ring}" for it.'
        elif isinstance(service, Circuit):
            if not rings[leg.ring].holds_circuits:
                yield f'"{leg.ring}" is a ring of lightpaths.'
        elif found := [
            p.links for p in rings[leg.ring].lightpaths if (p.part_of, p.a, p.b) == (item.id, leg.a, leg.b)
        ]:
            links = found[0]
        else:
            yield f'ring "{leg.ring}" has no lightpath from "{leg.a}" to "{leg.b}" that is part of it.'
        route += links if leg.a == start else links[::-1]
    if isinstance(service, Lightpath) and service.links and tuple(route) != tuple(service.links):
        yield "it has left its fixed route."


def _with_systems_as_tails(start: str, legs: Sequence[Leg], systems: Mapping[str, System]) -> list[Leg]:
    """Systems that follow each other stand for one tail."""
    found: list[Leg] = []
    follows_a_system = False
    for leg, (a, b) in zip(legs, pairwise(stops_of(start, legs)), strict=True):
        if leg.system is None:
            found.append(leg)
        else:
            system = systems[leg.system]
            before = found.pop() if follows_a_system else Leg(None, a, a)
            found.append(
                replace(before, b=b, links=before.links + system.links[:: 1 if system.a == a else -1])
            )
        follows_a_system = leg.system is not None
    return found


class HandOffs:
    """Whether services change rings, and run unprotected, only where they must."""

    def __init__(self, network: Network, protection: Protection) -> None:
        self._network, self._protection = network, protection

    def faults(self, item: Carried, systems: Mapping[str, System]) -> Iterator[str]:
        """Of one whose legs are sound, as are the systems that it rides."""
        network, service = self._network, self._network.demand.service_by_id[item.id]
        if not (service.protected or (isinstance(service, Circuit) and network.settings.carry_all)):
            yield "it is to have no protection, but is on a ring."
        if len(item.legs) == 1:
            return
        if network.settings.hand_offs == NEVER:
            yield 'it is handed off, but hand_offs is "never".'
            return
        # What no ring protects may change bearers wherever equipment may stand.
        if not service.protected or all(leg.ring is None for leg in item.legs):
            return
        legs = _with_systems_as_tails(service.a, item.legs, systems)
        stops = stops_of(service.a, legs)
        free = network.hubs if isinstance(service, Circuit) else ()
        for first, last in combinations(range(len(stops)), 2):
            needless = [site for site in stops[first + 1 : last] if site not in free]
            if last - first > 1 and self._may_merge(stops[first : last + 1], needless, service):
                ends = f'"{stops[first]}" and "{stops[last]}"'
                yield f'it is handed off at "{needless[0]}", but one ring can join {ends}.'
                return
        for leg in legs:
            if leg.ring is None and (pair := self._first_for_a_ring(service, leg)):
                yield f'it runs as a tail from "{pair[0]}" to "{pair[1]}", which a ring can join.'

    def _may_merge(self, stops: Sequence[str], needless: Sequence[str], service: Service) -> bool:
        """A way by a hub may stray, so what lies beside a hub is not judged."""
        at_hub = isinstance(service, Circuit) and not self._network.hubs.isdisjoint(stops)
        direct = (stops[0], stops[-1]) == (service.a, service.b)
        return bool(needless) and (direct or not at_hub) and self._fits_a_ring(service, stops[0], stops[-1])

    def could_carry(self, service: Service) -> bool:
        """Whether a ring could hold some stretch of its way."""
        network = self._network
        links = (isinstance(service, Lightpath) and service.links) or self._protection.shortest_route(
            service.a, service.b
        )
        return bool(
            links
            and self._first_for_a_ring(
                service, Leg(None, service.a, service.b, links=tuple(links)), network.lengths.km
            )
        )

    def _first_for_a_ring(
        self, service: Service, tail: Leg, km: Mapping[str, float] | None = None
    ) -> tuple[str, str] | None:
        """Two successive sites with equipment on the tail that fit a ring. With `km`, some way apart."""
        nodes = self._network.plant.route_nodes(tail.a, tail.links)
        places = [
            place for place, node in enumerate(nodes) if node not in self._network.plant.without_equipment
        ]
        least = 1e-6 * sum(km[link] for link in tail.links) if km else -1.0
        for first, last in pairwise(places):
            apart = sum(km[link] for link in tail.links[first:last]) if km else 0.0
            if apart > least and self._fits_a_ring(service, nodes[first], nodes[last]):
                return nodes[first], nodes[last]
        return None

    def _fits_a_ring(self, service: Service, a: str, b: str) -> bool:
        if a == b:
            return True
        if not (isinstance(service, Lightpath) and service.links):
            return self._protection.is_possible(Lightpath("", a, b))
        nodes = self._network.plant.route_nodes(service.a, service.links)
        first, last = sorted((nodes.index(a), nodes.index(b)))
        return self._protection.is_possible(
            Lightpath("", nodes[first], nodes[last], tuple(service.links[first:last]))
        )

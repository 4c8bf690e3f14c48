"""How far each service runs from end to end, at work and after the worst cut, and how long that takes.

A cut is that of one link or one shared risk. Every length is None where the fibre's lengths do not settle it.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from typing import NamedTuple

from ringplanner.analysis.failures import LINK, RISK, Failure, restored_places
from ringplanner.analysis.ways import Way, ways_of, without_light
from ringplanner.model import Design, Network, Ring
from ringplanner.model.lengths import TOLERANCE
from ringplanner.model.plant import Plant
from ringplanner.text.lengths import in_unit, length_text
from ringplanner.text.words import count, figure, listed

# Light in glass takes 4.9, which planners round up.
MICROSECONDS_PER_KM = 5
DELAY_BASIS = f"one way, at {MICROSECONDS_PER_KM} µs per km of fibre; equipment adds its own"
ROUNDABOUT_TIMES, MOST_NAMED = 3, 3
_LOST = -math.inf
_LANDMARKS = 5


class Distance(NamedTuple):
    """A service that rides no ring has no `worst_km`, and one that has no route has no `km` either."""

    km: float | None
    worst_km: float | None
    shortest_km: float | None

    @property
    def is_roundabout(self) -> bool:
        """Judged at work: after a cut, nearly every service between neighbours would be."""
        if self.km is None or self.shortest_km is None:
            return False
        return self.km > ROUNDABOUT_TIMES * self.shortest_km * (1 + TOLERANCE)


def delay_ms(km: float | None) -> float | None:
    return None if km is None else km * MICROSECONDS_PER_KM / 1000


def length_and_delay(km: float, unit: str) -> str:
    return f"{length_text(km, unit)}, {figure(delay_ms(km) or 0)} ms"


class _Measure:
    """The lengths of ways. Each ring is measured once, and only if it is asked about."""

    def __init__(self, network: Network, design: Design) -> None:
        self._network, self._design = network, design
        self._unlit = without_light(design)
        self._spans: dict[str, list[float | None]] = {}
        self._broken: dict[str, dict[Failure, frozenset[int]]] = {}
        self._firsts: dict[object, str] = {}

    def first_alike(self, service: str) -> str:
        """The first that was asked about of the services that run just as this one does."""
        if not (legs := self._design.legs_of.get(service)):
            return service
        course = ((leg.ring, leg.system, leg.a, leg.b, leg.links) for leg in legs)
        return self._firsts.setdefault((service in self._unlit, *course), service)

    def at_work(self, service: str) -> float | None:
        route_km = self._network.plant.route_km
        design = self._design
        if service in design.placement and not (
            service in design.legs_of or service in design.wavelengths_of
        ):
            return route_km(design.placement[service][1].links)
        if not (ways := ways_of(design, service)):
            fixed = self._network.demand.service_by_id[service].as_lightpath.links
            return route_km(fixed) if fixed else None
        return _total(self._km(way.ring, way.places) if way.ring else route_km(way.tail) for way in ways)

    def after_worst_cut(self, service: str) -> float | None:
        """Of the cuts that it survives. One that misses it leaves it as long as it was."""
        ways, km = ways_of(self._design, service), self.at_work(service)
        rings = [way.ring for way in ways if way.ring]
        if km is None or not rings or service in self._unlit:
            return None
        if any(None in self._spans_of(ring) for ring in rings):
            return None
        # Rings may share fibre, so one cut can switch several legs.
        added: dict[Failure, float] = defaultdict(float)
        for way in ways:
            for cut, more in self._added_by_cuts(way).items():
                added[cut] += more
        return km + max([0.0, *added.values()])

    def _added_by_cuts(self, way: Way) -> dict[Failure, float]:
        """How much longer each cut that hits this leg makes it."""
        if not (ring := way.ring):
            return dict.fromkeys(self._cuts(way.tail), _LOST)
        places, km = set(way.places), self._km(ring, way.places) or 0
        hits = {cut: broken for cut, broken in self._broken_by(ring).items() if not places.isdisjoint(broken)}
        added = {
            broken: (self._km(ring, restored_places(way, broken)) or 0) - km if broken <= places else _LOST
            for broken in set(hits.values())
        }
        return {cut: added[broken] for cut, broken in hits.items()}

    def _cuts(self, links: Collection[str]) -> list[Failure]:
        risks = (risk for link in links for risk in self._network.plant.risks_of.get(link, ()))
        return [*(Failure(LINK, link) for link in links), *(Failure(RISK, risk) for risk in risks)]

    def _broken_by(self, ring: Ring) -> Mapping[Failure, frozenset[int]]:
        if ring.id not in self._broken:
            broken = self._broken[ring.id] = defaultdict(frozenset)
            for place, path in enumerate(ring.lightpaths):
                for cut in self._cuts(path.links):
                    broken[cut] |= {place}
        return self._broken[ring.id]

    def _spans_of(self, ring: Ring) -> list[float | None]:
        if ring.id not in self._spans:
            self._spans[ring.id] = [self._network.plant.route_km(path.links) for path in ring.lightpaths]
        return self._spans[ring.id]

    def _km(self, ring: Ring, places: Iterable[int]) -> float | None:
        return _total(map(self._spans_of(ring).__getitem__, places))


def _total(lengths: Iterable[float | None]) -> float | None:
    found = list(lengths)
    return None if None in found else math.fsum(filter(None, found))


def _shortest_from(plant: Plant, start: str, ends: Iterable[str], within: float) -> dict[str, float]:
    """Dijkstra's search. An unknown length may be as little as 0, so a way over one settles nothing."""
    waiting, link_km, far_ends = set(ends), plant.link_km, plant.far_ends
    found, seen, heap = {}, set(), [(0.0, False, start)]
    while heap and waiting:
        km, unknown, node = heapq.heappop(heap)
        if km > within:
            break
        if node in seen:
            continue
        seen.add(node)
        if node in waiting:
            waiting.remove(node)
            if not unknown:
                found[node] = km
        for link, far in far_ends.get(node, {}).items():
            if far not in seen:
                length = link_km[link]
                heapq.heappush(heap, (km + (length or 0), unknown or length is None, far))
    return found


def _shortest(network: Network, within: Mapping[str, float]) -> dict[str, float]:
    """For these services, each sought at least as far as its figure. One search serves all of a site's."""
    services = [network.demand.service_by_id[name] for name in within]
    load = Counter(end for service in services for end in (service.a, service.b))
    groups: dict[str, dict[str, str]] = defaultdict(dict)
    for service in services:
        a, b = service.a, service.b
        start, end = (a, b) if (-load[a], a) <= (-load[b], b) else (b, a)
        groups[start][service.id] = end
    shortest = {}
    for start, ends in groups.items():
        found = _shortest_from(network.plant, start, ends.values(), max(within[name] for name in ends))
        shortest.update({name: found[end] for name, end in ends.items() if end in found})
    return shortest


def _maybe_within(network: Network, within: dict[str, float]) -> dict[str, float]:
    """Two sites are at least as far apart as their distances from a third differ, which rules out most."""
    services, sites = network.demand.service_by_id, network.plant.far_ends
    nearest: dict[str, float] = {}
    for _ in range(_LANDMARKS):
        if not within:
            break
        landmark = max(nearest, key=nearest.__getitem__, default=services[next(iter(within))].a)
        km = _shortest_from(network.plant, landmark, sites, math.inf)
        nearest = {site: min(far, nearest.get(site, far)) for site, far in km.items()}
        within = {
            name: most
            for name, most in within.items()
            if (a := services[name].a) not in km
            or (b := services[name].b) not in km
            or abs(km[a] - km[b]) <= most
        }
    return within


def distances(network: Network, design: Design, services: Collection[str]) -> dict[str, Distance]:
    measure, shortest = _Measure(network, design), _shortest(network, dict.fromkeys(services, math.inf))
    lengths = cache(lambda name: (measure.at_work(name), measure.after_worst_cut(name)))
    return {name: Distance(*lengths(measure.first_alike(name)), shortest.get(name)) for name in services}


def roundabout(network: Network, design: Design) -> list[tuple[str, float, float]]:
    """Each such service with its length and its shortest way, the greatest difference first."""
    measure = _Measure(network, design)
    at_work = cache(measure.at_work)
    lengths = {
        name: km for name in network.demand.service_by_id if (km := at_work(measure.first_alike(name)))
    }
    shortest = _shortest(
        network, _maybe_within(network, {name: km / ROUNDABOUT_TIMES for name, km in lengths.items()})
    )
    found = [
        (name, km, shortest[name])
        for name, km in lengths.items()
        if name in shortest and Distance(km, None, shortest[name]).is_roundabout
    ]
    return sorted(found, key=lambda each: each[2] - each[1])


def roundabout_warning(network: Network, design: Design) -> list[str]:
    if not (found := roundabout(network, design)):
        return []
    unit = network.length_unit
    named = (
        f"{name} ({length_text(km, unit)} against {figure(in_unit(least, unit))})"
        for name, km, least in found
    )
    runs, their = ("runs", "its") if len(found) == 1 else ("run", "their")
    return [
        f"{count(len(found), network.demand.service_noun)} {runs} over {ROUNDABOUT_TIMES} times {their} "
        f"shortest way: {listed(named, MOST_NAMED)}. Where delay matters, choose another ring or route."
    ]

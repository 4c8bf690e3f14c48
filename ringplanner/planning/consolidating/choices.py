"""What consolidating may do to a design: the rings that take traffic, and the ways open to each service."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from ringplanner.model import Circuit, Design, Leg, Lightpath, Network, Progress, Ring, RingLightpath, State
from ringplanner.model.design import stops_of
from ringplanner.model.equipment.rates import rate_class
from ringplanner.model.equipment.signals import BLSR4, Need, RingType
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.model.rings.ring_shapes import with_adms_at
from ringplanner.planning.routing.plant import PlantGraph, Route
from ringplanner.planning.routing.router import Router
from ringplanner.text.names import Names, numbered_names

# A ring and a site.
Adm = tuple[str, str]
Way = tuple[Leg, ...]
# In the order of the work.
Moves = tuple[tuple[str, Way], ...]

# Each hop of a ring of lightpaths counts as a span with one slot.
ONE_SLOT = RingType("", BLSR4, 1)
MOST_NEW_RINGS_ALIKE = 3


@dataclass(frozen=True)
class Host:
    """A ring of the design, or one that may be built."""

    # With an ADM wherever it has one or may be given one.
    ring: Ring
    has: frozenset[str]
    # Those ADMs that stay even if they fall idle.
    fixed: frozenset[str]
    takes_traffic: bool
    # Inserted ADMs go in before any come out.
    most_inserted: float = 0


class Stretch(NamedTuple):
    """A new leg in place of a service's legs from `first` up to `last`."""

    first: int
    last: int
    ring: str
    need: Need
    # Its ends, in each order that it may take, the best first.
    sides: tuple[tuple[str, str], ...]


class Choices:
    def __init__(self, network: Network, design: Design, buying: bool, progress: Progress) -> None:
        self.network, self.design, self.buying, self._progress = network, design, buying, progress
        hosts = [*map(self._host, design.rings), *(self._new_rings() if buying else ())]
        self.hosts = {host.ring.id: host for host in hosts}
        self._empty = {name: self.occupancy(name) for name in self.hosts}
        self._at: dict[str, dict[str, Host]] = {}
        for host in (host for host in hosts if host.takes_traffic):
            for site in host.ring.sites:
                self._at.setdefault(site, {})[host.ring.id] = host
        whole = {
            path.id: (Leg(ring.id, path.a, path.b),)
            for ring in design.rings
            for path in ring.lightpaths
            if not (path.added or path.part_of)
        }
        self.home: dict[str, Way] = {
            name: tuple(replace(leg, slots=(1,)) if leg.ring and not leg.slots else leg for leg in legs)
            for name, legs in {**design.legs_of, **whole}.items()
        }
        self._needs: dict[tuple[str, str], Need] = {}
        self._router: Router | None = None
        self._default_routes: dict[str, Route] = {}
        # Of the services that may move.
        self.stretches: dict[str, list[Stretch]] = {}
        for name in filter(self._may_move, self.home):
            progress.pulse()
            if stretches := list(self._stretches(name)):
                self.stretches[name] = stretches

    def occupancy(self, name: str) -> Occupancy:
        """Of the ring with nothing on it."""
        ring = self.hosts[name].ring
        return (
            Occupancy.of(self.network, ring, ()) if ring.holds_circuits else Occupancy(ONE_SLOT, ring.sites)
        )

    def need(self, name: str, ring: str) -> Need:
        if (name, ring) not in self._needs:
            service = self.network.demand.service_by_id[name]
            is_circuit = isinstance(service, Circuit)
            self._needs[name, ring] = self._empty[ring].need_of(service) if is_circuit else Need(1)
        return self._needs[name, ring]

    def hop_under(self, leg: Leg) -> RingLightpath:
        """Of a lightpath's leg."""
        ring = self.hosts[leg.ring or ""].ring
        return ring.lightpaths[ring.sites.index(leg.a)]

    def _host(self, ring: Ring) -> Host:
        network, has = self.network, frozenset(ring.sites)
        is_built = network.inventory.stands_whole(ring)
        is_sound = ring.id not in self.design.unlit_rings and not network.plant.shared_risks(ring)
        is_open = is_built and is_sound and (ring.holds_circuits or network.settings.reuse_idle)
        host = Host(ring, has, frozenset() if is_built else has, is_open)
        if is_open and self.buying and network.settings.grow_rings and ring.holds_circuits:
            grown = self._with_every_adm(ring)
            if self._may_be_built(grown):
                return replace(host, ring=grown, most_inserted=self._most_adms(ring) - ring.adms)
        return host

    def _new_rings(self) -> Iterator[Host]:
        """On the fibre of the built rings of circuits, the fastest types first."""
        network = self.network
        taken = [each.id for each in (*network.inventory.lit_bearers, *self.design.bearers)]
        names = numbered_names("R", taken)
        built = [r for r in self.design.rings if r.holds_circuits and network.inventory.stands_whole(r)]
        alike = Counter(frozenset(ring.links) for ring in built)
        for links, ring in {frozenset(ring.links): ring for ring in built}.items():
            shape = self._with_every_adm(ring)
            for kind in sorted(network.settings.ring_types, key=lambda kind: -kind.working_slots):
                for _ in range(min(MOST_NEW_RINGS_ALIKE, -(-alike[links] // 2)) * self._may_be_built(shape)):
                    new = Ring(
                        next(names), 0, shape.lightpaths, kind.rate, False, {}, kind.protection, kind.slots
                    )
                    yield Host(new, frozenset(), frozenset(), True, self._most_adms(new))

    def _with_every_adm(self, ring: Ring) -> Ring:
        plant = self.network.plant
        sites = set(plant.route_nodes(ring.sites[0], ring.links)).difference(plant.without_equipment)
        return with_adms_at(ring, sites.union(ring.sites), self.network, Names())

    def _may_be_built(self, ring: Ring) -> bool:
        lengths = self.network.lengths
        fits = sum(map(lengths.km.__getitem__, ring.links)) <= lengths.ring_limit
        return fits and not self.network.plant.shared_risks(ring)

    def _most_adms(self, ring: Ring) -> float:
        return min(filter(None, (ring.scheme.most_adms, self.network.settings.max_ring_adms, math.inf)))

    def _may_move(self, name: str) -> bool:
        rings = [leg.ring for leg in self.home[name] if leg.ring]
        return (
            self.network.demand.service_by_id[name].movable
            and self.network.inventory.state_of_service(name) is State.BUILT
            and name not in self.design.moves
            and len(set(rings)) == len(rings)
        )

    def _stretches(self, name: str) -> Iterator[Stretch]:
        """A circuit may lose hand-offs, but gains none and keeps the sites of the others."""
        service, legs = self.network.demand.service_by_id[name], self.home[name]
        stops = stops_of(service.a, legs)
        for first, last in combinations(range(len(stops)), 2):
            a, b = stops[first], stops[last]
            if a == b or not all(leg.ring for leg in legs[first:last]):
                continue
            for ring, host in self._at.get(a, {}).items():
                if ring not in self._at.get(b, ()) or host.ring.holds_circuits != isinstance(
                    service, Circuit
                ):
                    continue
                if isinstance(service, Lightpath):
                    sides = self._hops_for(service, legs[first], host.ring) if last == first + 1 else []
                else:
                    sides = self._empty[ring].ways(a, b)[: 2 if host.ring.scheme.by_span else 1]
                if sides and (need := self.need(name, ring)).slots:
                    yield Stretch(first, last, ring, need, tuple(sides))

    def _hops_for(self, path: Lightpath, leg: Leg, ring: Ring) -> list[tuple[str, str]]:
        if rate_class(self.network.demand.ring_rate(ring)) != rate_class(path.rate):
            return []
        own = self.hop_under(leg)
        hops = (hop for hop in ring.lightpaths if {hop.a, hop.b} == {own.a, own.b} and hop is not own)
        return [(hop.a, hop.b) for hop in hops if self._suits(path, own, hop)]

    def _suits(self, path: Lightpath, own: RingLightpath, hop: RingLightpath) -> bool:
        if path.links or own.part_of:
            return set(hop.links) == set(own.links)
        self._router = self._router or Router(PlantGraph(self.network))
        default = self._default_routes.get(path.id) or self._router.routes([path], self._progress)[0]
        if not isinstance(default, Route):
            return set(hop.links) == set(own.links)
        self._default_routes[path.id], lengths = default, self.network.lengths
        longest = lengths.longest_route(default.km, self.network.settings.max_detour)
        return sum(map(lengths.km.__getitem__, hop.links)) <= longest


def adms_of(way: Way) -> set[Adm]:
    return {(leg.ring, end) for leg in way if leg.ring for end in (leg.a, leg.b)}

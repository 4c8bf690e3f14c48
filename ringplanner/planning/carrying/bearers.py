"""The slots of a design's rings and systems, as circuits come and go."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

from ringplanner.model import Circuit, Design, Leg, Network, RingType, System
from ringplanner.model.rings.occupancy import Occupancy, on_system
from ringplanner.text.words import natural_key


class Ride(NamedTuple):
    """A leg that has no slots yet. On a ring it runs from `a` to `b` in the ring's own direction."""

    km: float
    bearer: str
    a: str
    b: str


class Bearers:
    def __init__(self, network: Network, design: Design, closed: Iterable[str]) -> None:
        """The `closed` rings and systems take nothing new."""
        self._network, shut = network, set(closed)
        self.systems: dict[str, System] = {}
        # The circuits that have been put on each system here.
        self.riders: dict[str, dict[str, Leg]] = {}
        self._occupancy: dict[str, Occupancy] = {}
        # From each site to each other one, the shortest first.
        self._rides: dict[str, dict[str, list[Ride]]] = {}
        # For each bearer, what it has refused since a circuit last left it.
        self._refused: dict[str, set[tuple[str, str, str | None, int | None]]] = {}
        for ring in design.rings:
            if ring.holds_circuits and ring.id not in shut:
                occupancy = Occupancy.of(network, ring, design.legs_on.get(ring.id, ()))
                sides = (Ride(occupancy.km_from(a, b), ring.id, a, b) for a, b in permutations(ring.sites, 2))
                self._offer(ring.id, occupancy, sides)
        for system in network.systems:
            if system.id not in shut:
                self.add(system, design.legs_on.get(system.id, ()))

    def add(self, system: System, legs: Iterable[tuple[str, Leg]] = ()) -> Ride:
        km = sum(map(self._network.lengths.km.__getitem__, system.links))
        ride = Ride(km, system.id, system.a, system.b)
        self.systems[system.id], self.riders[system.id] = system, {}
        self._offer(system.id, Occupancy.of_system(self._network, system, legs), [ride])
        return ride

    def remove(self, name: str) -> None:
        system = self.systems.pop(name)
        del self.riders[name]
        for a, b in ((system.a, system.b), (system.b, system.a)):
            self._rides[a][b] = [ride for ride in self._rides[a][b] if ride.bearer != name]

    def _offer(self, name: str, occupancy: Occupancy, rides: Iterable[Ride]) -> None:
        self._occupancy[name], self._refused[name] = occupancy, set()
        for ride in rides:
            for a, b in ((ride.a, ride.b), (ride.b, ride.a)):
                others = self._rides.setdefault(a, {}).setdefault(b, [])
                others.append(ride)
                others.sort()

    def rides_from(self, site: str) -> Mapping[str, Sequence[Ride]]:
        return self._rides.get(site, {})

    def with_room(self, circuit: Circuit, rides: Iterable[Ride]) -> Iterator[Ride]:
        for ride in rides:
            asked, refused = (ride.a, ride.b, circuit.signal, circuit.slots), self._refused[ride.bearer]
            if asked not in refused:
                if self.leg_for(circuit, ride):
                    yield ride
                else:
                    refused.add(asked)

    def leg_for(self, circuit: Circuit, ride: Ride) -> Leg | None:
        occupancy = self._occupancy[ride.bearer]
        need = occupancy.need_of(circuit)
        leg = occupancy.find(ride.bearer, ride.a, ride.b, need, [(ride.a, ride.b)]) if need.slots else None
        return on_system(leg) if leg and ride.bearer in self.systems else leg

    def km_of(self, leg: Leg) -> float:
        rides = self._rides[leg.a][leg.b]
        return next(r.km for r in rides if r.bearer == leg.bearer and (leg.system or r.a == leg.a))

    def take(self, circuit: Circuit, leg: Leg) -> None:
        occupancy = self._occupancy[leg.bearer or ""]
        occupancy.take(leg, occupancy.need_of(circuit))
        if leg.system:
            self.riders[leg.system][circuit.id] = leg

    def release(self, circuit: Circuit, leg: Leg) -> None:
        occupancy = self._occupancy[leg.bearer or ""]
        occupancy.release(leg, occupancy.need_of(circuit))
        self._refused[leg.bearer or ""].clear()
        if leg.system:
            del self.riders[leg.system][circuit.id]

    def repacked(self, name: str, kind: RingType) -> dict[str, Leg] | None:
        """Make a new system one of this kind, and give its circuits' legs. None if they do not fit."""
        system = replace(self.systems[name], rate=kind.rate, slots=kind.slots)
        occupancy, legs = Occupancy.of_system(self._network, system, ()), {}
        # Of equal signals, the slots follow the names.
        riders = sorted(self.riders[name], key=natural_key)
        circuits = map(self._network.demand.circuit_by_id.__getitem__, riders)
        needs = {circuit.id: occupancy.need_of(circuit) for circuit in circuits}
        for rider, need in sorted(needs.items(), key=lambda n: (-n[1].block, -n[1].slots, n[1].tributaries)):
            if not (need.slots and (leg := occupancy.find(name, system.a, system.b, need))):
                return None
            occupancy.take(leg, need)
            legs[rider] = on_system(leg)
        self.systems[name], self.riders[name] = system, legs
        self._occupancy[name], self._refused[name] = occupancy, set()
        return legs

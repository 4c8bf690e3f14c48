"""One attempt at systems for all the trips: build as they are needed, then do without all that can go."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count

from ringplanner.model import Design, Leg, Network, RingType, System
from ringplanner.planning.carrying.bearers import Bearers, Ride
from ringplanner.planning.carrying.finding import DECIMALS, Finder
from ringplanner.planning.carrying.offer import SystemOffer
from ringplanner.planning.carrying.trips import Roads, Trip

Legs = tuple[Leg, ...]


class Layout:
    """New systems are of the `wanted` kind at first. Each then shrinks to the cheapest that will do.

    With `short`, a new system is as short as the free slots round it allow, whatever the hand-offs cost.
    """

    def __init__(
        self,
        network: Network,
        design: Design,
        closed: Iterable[str],
        roads: Roads,
        offer: SystemOffer,
        wanted: RingType,
        short: bool = False,
    ) -> None:
        self._network, self._roads, self._offer, self.wanted = network, roads, offer, wanted
        self._short = short
        # Whether a system may be longer than it need be, to save ports.
        self.spares_ports = False
        self._bearers = Bearers(network, design, closed)
        self._finder = Finder(network, self._bearers, roads)
        # No ring and no built system has such a name, since it is not text that a file can hold.
        self._names = (f"\0{number}" for number in count())
        self._trips_of: dict[str, list[Trip]] = {}
        self.ways: dict[Trip, Legs] = {}

    @property
    def new_systems(self) -> list[System]:
        return [s for s in self._bearers.systems.values() if s.id not in self._network.inventory.system_by_id]

    @property
    def rank(self) -> tuple[float, int, float]:
        """Money, hand-offs and fibre."""
        money = sum(self._offer.price[system.kind] for system in self.new_systems)
        money += sum(self._hand_offs_price(trip, legs) for trip, legs in self.ways.items())
        fibre = sum(self._roads.km_of(system.links) for system in self.new_systems)
        return round(money, 2 * DECIMALS), sum(map(len, self.ways.values())), fibre

    def place(self, trip: Trip, in_a_hurry: bool) -> None:
        """One that fits no system, and finds no free slots, gets no way here."""
        offer, kind = self._offer, self._offer.kind_for(trip.circuit, self.wanted)
        hand_off = offer.hand_off_price(trip.circuit)
        most_legs = 1 + offer.price[kind] / hand_off if kind and hand_off else len(self._network.nodes)
        if reach := self._finder.in_free_slots(trip, 1 if in_a_hurry else most_legs):
            self._take(trip, reach.rides)
        elif kind and in_a_hurry:
            self._take(trip, [self._built(kind, trip.a, trip.b, trip.links)])
        elif kind:
            # Ports count only if they would cost more than the circuit's share of a full system.
            is_dear = hand_off * kind.working_slots > offer.price[kind] * _slots(trip, kind)
            is_dear = is_dear and trip.place is None and not self._short
            self.spares_ports |= is_dear
            gap = self._finder.with_new_system(trip, hand_off if is_dear else 0.0)
            rides = [*gap.before, self._built(kind, gap.a, gap.b, gap.links), *gap.after]
            self._take(trip, rides)
        self._trips_of.setdefault(trip.circuit.id, []).append(trip)

    def improve(self, must_end: Callable[[], bool]) -> None:
        self._drop_systems(must_end)
        self._shrink_systems()
        while not must_end() and sum(self._made_plainer(trip) for trip in list(self.ways) if not must_end()):
            self._drop_systems(must_end)
            self._shrink_systems()

    def _built(self, kind: RingType, a: str, b: str, links: tuple[str, ...]) -> Ride:
        return self._bearers.add(System(next(self._names), kind.rate, a, b, links, slots=kind.slots))

    def _take(self, trip: Trip, rides: Sequence[Ride]) -> None:
        legs = []
        for ride in rides:
            leg = self._bearers.leg_for(trip.circuit, ride)
            assert leg, "the finder has seen room on it"
            self._bearers.take(trip.circuit, leg)
            legs.append(leg)
        self.ways[trip] = tuple(legs)

    def _vacate(self, trip: Trip) -> Legs:
        legs = self.ways.pop(trip, ())
        for leg in legs:
            self._bearers.release(trip.circuit, leg)
        return legs

    def _restore(self, trip: Trip, legs: Legs) -> None:
        for leg in legs:
            self._bearers.take(trip.circuit, leg)
        self.ways[trip] = legs

    def _hand_offs_price(self, trip: Trip, legs: Legs) -> float:
        return (len(legs) - 1) * self._offer.hand_off_price(trip.circuit)

    def _trips_on(self, name: str) -> list[Trip]:
        trips = (trip for rider in self._bearers.riders[name] for trip in self._trips_of[rider])
        return [trip for trip in trips if any(leg.system == name for leg in self.ways.get(trip, ()))]

    def _drop_systems(self, must_end: Callable[[], bool]) -> None:
        """The emptiest first."""
        for system in sorted(self.new_systems, key=lambda system: len(self._bearers.riders[system.id])):
            if not self._bearers.riders[system.id] or (not must_end() and self._emptied(system)):
                self._bearers.remove(system.id)

    def _emptied(self, system: System) -> bool:
        """If its circuits find other ways, whose ports cost less than it does."""
        trips = sorted(self._trips_on(system.id), key=lambda trip: -_slots(trip, system.kind))
        old, left = {}, self._offer.price[system.kind]
        for trip in trips:
            old[trip] = self._vacate(trip)
            if reach := self._finder.in_free_slots(trip, len(self._network.nodes), system.id):
                self._take(trip, reach.rides)
                left -= self._hand_offs_price(trip, self.ways[trip]) - self._hand_offs_price(trip, old[trip])
            if not reach or left <= 0:
                for each in old:
                    self._vacate(each)
                for each, legs in old.items():
                    self._restore(each, legs)
                return False
        return True

    def _shrink_systems(self) -> None:
        for system in self.new_systems:
            trips = self._trips_on(system.id)
            for kind in self._offer.kinds[: self._offer.kinds.index(system.kind) + 1]:
                if (legs := self._bearers.repacked(system.id, kind)) is not None:
                    for trip in trips:
                        own = legs[trip.circuit.id]
                        self.ways[trip] = tuple(own if k.system == system.id else k for k in self.ways[trip])
                    break

    def _made_plainer(self, trip: Trip) -> bool:
        km = sum(map(self._bearers.km_of, self.ways[trip]))
        if len(self.ways[trip]) == 1 and km <= self._roads.km_of(trip.links):
            return False
        old = self._vacate(trip)
        reach = self._finder.in_free_slots(trip, len(old))
        if reach and (reach.legs, round(reach.km, DECIMALS)) < (len(old), round(km, DECIMALS)):
            self._take(trip, reach.rides)
            return True
        self._restore(trip, old)
        return False


def _slots(trip: Trip, kind: RingType) -> float:
    need = kind.need(trip.circuit.signal, trip.circuit.slots)
    return need.slots / (need.tributaries or 1) if need else 0.0

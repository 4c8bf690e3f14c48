"""The best way for one trip: the least money, then the least new fibre, the fewest legs and the least km."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ringplanner.model import NEVER, Network
from ringplanner.planning.carrying.bearers import Bearers, Ride
from ringplanner.planning.carrying.trips import Roads, Trip

# A way that needs a new system anyway is no longer than so many times the shortest.
LONGEST_DETOUR = 3
DECIMALS = 6


class Reach(NamedTuple):
    """From one end of a trip to a site, in slots that are free."""

    legs: int
    km: float
    rides: tuple[Ride, ...]


class Gap(NamedTuple):
    """A way that needs one new system, from `a` to `b`."""

    before: tuple[Ride, ...]
    a: str
    b: str
    links: tuple[str, ...]
    after: tuple[Ride, ...]


class _Step(Enum):
    BOARD = auto()
    ARRIVE = auto()
    # To the sites that are not the goal.
    GO_ON = auto()


class Finder:
    def __init__(self, network: Network, bearers: Bearers, roads: Roads) -> None:
        self._network, self._bearers, self._roads = network, bearers, roads
        self._may_hand_off = network.settings.hand_offs != NEVER

    def in_free_slots(self, trip: Trip, most_legs: float, barred: str = "") -> Reach | None:
        """Without the `barred` bearer."""
        reached = self._reached(trip, trip.a, trip.b, most_legs if self._may_hand_off else 1, barred)
        return next((reach for site, reach in reached if site == trip.b), None)

    def with_new_system(self, trip: Trip, hand_off_price: float) -> Gap:
        """The tails of a spur are chained whatever their ports cost, since a spur has little fibre."""
        most_legs = len(self._network.nodes) if self._may_hand_off else 0
        near, far = (dict(self._reached(trip, start, "", most_legs)) for start in (trip.a, trip.b))
        is_tail = trip.place is not None
        longest = LONGEST_DETOUR * self._roads.km_of(trip.links)
        route = self._network.plant.route_nodes(trip.a, trip.links) if is_tail else []
        price = 0.0 if is_tail else hand_off_price

        def rank(ends: tuple[str, str]) -> tuple[float, ...]:
            before, after, km = near[ends[0]], far[ends[1]], self._roads.km_between(*ends)
            legs, whole = before.legs + after.legs, before.km + km + after.km
            return whole > longest, legs * price, round(km, DECIMALS), legs, whole

        pairs = ((a, b) for a in near for b in far if a != b)
        in_order = (p for p in pairs if not is_tail or route.index(p[0]) < route.index(p[1]))
        a, b = next(p for p in sorted(in_order, key=rank) if _are_apart(near[p[0]], far[p[1]], trip))
        links = trip.links[route.index(a) : route.index(b)] if is_tail else self._roads.between(a, b)
        return Gap(near[a].rides, a, b, links, far[b].rides[::-1])

    def _reached(
        self, trip: Trip, start: str, goal: str, most_legs: float, barred: str = ""
    ) -> Iterator[tuple[str, Reach]]:
        """A* toward the goal, if there is one. A ride is looked at only when it might be taken next."""
        bearers, settled, order = self._bearers, set[str](), count()
        queue: list[tuple[int, float, int, _Step, str, Reach, Sequence[Ride]]] = []

        def wait(
            step: _Step, site: str, reach: Reach, legs: int, km: float, rides: Sequence[Ride] = ()
        ) -> None:
            """`legs` and `km` are the least that the step adds."""
            if goal and site != goal:
                legs, km = legs + 1, km + self._roads.km_between(goal, site)
            if reach.legs + legs <= most_legs:
                heappush(queue, (reach.legs + legs, reach.km + km, next(order), step, site, reach, rides))

        wait(_Step.ARRIVE, start, Reach(0, 0.0, ()), 0, 0.0)
        while queue:
            *_, step, site, reach, rides = heappop(queue)
            if step is _Step.GO_ON:
                for other, rides in bearers.rides_from(site).items():
                    if rides and other not in settled and other != goal:
                        wait(_Step.BOARD, other, reach, 1, rides[0].km, rides)
            elif site in settled:
                continue
            elif step is _Step.BOARD:
                roomy = bearers.with_room(trip.circuit, rides)
                allowed = (r for r in roomy if r.bearer != barred and self._may_take(trip, r, reach.rides))
                if ride := next(allowed, None):
                    arrived = Reach(reach.legs + 1, reach.km + ride.km, (*reach.rides, ride))
                    wait(_Step.ARRIVE, site, arrived, 0, 0.0)
            else:
                settled.add(site)
                yield site, reach
                if rides := bearers.rides_from(site).get(goal, ()):
                    wait(_Step.BOARD, goal, reach, 1, rides[0].km, rides)
                wait(_Step.GO_ON, site, reach, 1, 0.0)

    def _may_take(self, trip: Trip, ride: Ride, before: Sequence[Ride]) -> bool:
        if (system := self._bearers.systems.get(ride.bearer)) is None:
            # Two legs on one ring might each find the last free slot.
            return trip.may_ride_rings and all(other.bearer != ride.bearer for other in before)
        return trip.place is None or set(system.links) <= set(trip.links)


def _are_apart(near: Reach, far: Reach, trip: Trip) -> bool:
    """Whether the two halves of a way share no site, and no bearer, whose last slot both might want."""
    sites = [
        {end, *(site for ride in half.rides for site in (ride.a, ride.b))}
        for end, half in ((trip.a, near), (trip.b, far))
    ]
    bearers = {ride.bearer for ride in near.rides}
    return sites[0].isdisjoint(sites[1]) and bearers.isdisjoint(ride.bearer for ride in far.rides)

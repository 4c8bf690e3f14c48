"""The best way for one trip: the least money, then the least new fibre, the fewest legs and the least km."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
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
        """Dijkstra's search. Whether a ride has room is asked only when it would be taken."""
        bearers, settled = self._bearers, {start}
        queue: list[tuple[int, float, str, int, tuple[Ride, ...], Sequence[Ride]]] = []

        def go_on(site: str, reach: Reach) -> None:
            is_last = reach.legs + 1 > most_legs - 1
            for other, rides in bearers.rides_from(site).items() if reach.legs + 1 <= most_legs else ():
                if rides and other not in settled and not (goal and is_last and other != goal):
                    heappush(queue, (reach.legs + 1, reach.km + rides[0].km, other, 0, reach.rides, rides))

        yield start, Reach(0, 0.0, ())
        go_on(start, Reach(0, 0.0, ()))
        while queue:
            legs, km, site, is_checked, before, rides = heappop(queue)
            if site in settled:
                continue
            if not is_checked:
                allowed = (r for r in rides if r.bearer != barred and self._may_take(trip, r, before))
                if ride := next(bearers.with_room(trip.circuit, allowed), None):
                    heappush(queue, (legs, km - rides[0].km + ride.km, site, 1, before, [ride]))
                continue
            settled.add(site)
            yield site, (reach := Reach(legs, km, (*before, rides[0])))
            go_on(site, reach)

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

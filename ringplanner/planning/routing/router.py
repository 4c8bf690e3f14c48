"""Each lightpath's route, or the reason why no ring can hold it."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING

from ringplanner.model.network import Lightpath
from ringplanner.planning.routing.disjoint_pair import (
    shortest_disjoint_pair,
    shortest_pair_without_shared_risk,
)
from ringplanner.planning.routing.plant import Plant, Route
from ringplanner.text.words import figure, listed

if TYPE_CHECKING:
    from ringplanner.planning.routing.weak_points import WeakPoints

ROUTES_TRIED = 100
# Routes as long as the last of those are tried too, so that the order of ties does not matter.
TIES_TRIED = 5000


class Obstacle(Enum):
    ISLAND = auto()
    BRIDGE = auto()
    CUT_NODE = auto()
    OWN_ROUTE = auto()
    RISK = auto()
    LENGTH = auto()


@dataclass(frozen=True)
class Cause:
    """Why a lightpath cannot be protected. `culprit` is the bridge or the cut node."""

    obstacle: Obstacle
    reason: str
    culprit: int | None = None


class Router:
    """Answers are remembered, since many lightpaths share their ends or their route."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self._defaults: dict[tuple[int, int], Route | Cause] = {}
        self._fixed: dict[tuple[str, tuple[str, ...]], Route | Cause] = {}

    @cached_property
    def weak_points(self) -> "WeakPoints":
        from ringplanner.planning.routing.weak_points import WeakPoints

        return WeakPoints(self.plant)

    def route(self, lightpath: Lightpath) -> Route | Cause:
        """The lightpath's fixed or default route from `a` to `b`, if a ring can hold it."""
        if lightpath.links is None:
            return self.default_route(*(self.plant.node_number[end] for end in (lightpath.a, lightpath.b)))
        key = (lightpath.a, tuple(lightpath.links))
        if key not in self._fixed:
            route = self.plant.named_route(*key)
            self._fixed[key] = route if self.plant.has_way_back(route) else self._fixed_route_cause(route)
        return self._fixed[key]

    def default_route(self, a: int, b: int) -> Route | Cause:
        """The shortest route that can be protected. It is the same in both directions."""
        ends = (min(a, b), max(a, b))
        if ends not in self._defaults:
            self._defaults[ends] = self._find_default(*ends)
        found = self._defaults[ends]
        return found.turned() if isinstance(found, Route) and a > b else found

    def _find_default(self, a: int, b: int) -> Route | Cause:
        plant = self.plant
        shortest = plant.shortest(a, b)
        if shortest is None:
            ends = f'"{plant.node_ids[a]}" and "{plant.node_ids[b]}"'
            return Cause(Obstacle.ISLAND, f"No fibre connects {ends}. Join their parts of the network.")
        if plant.has_way_back(shortest):
            return shortest
        if cause := self._weak_point_on(shortest):
            return cause
        pair = shortest_disjoint_pair(plant, shortest)
        assert pair, "two nodes of one block lie on a cycle"
        if pair[0].km + pair[1].km > plant.max_km:
            return self._too_long("The shortest ring through its ends", pair[0].km + pair[1].km)
        for risk in plant.route_risks(shortest.links):
            if not plant.shortest(a, b, [risk]):
                reason = f"Every route between its ends runs the shared risk {self._risk_names([risk])}."
                return Cause(Obstacle.RISK, f"{reason} Add a link that avoids it.")
        return self._first_protectable(shortest) or self._leg_of_pair(pair[0])

    def _first_protectable(self, shortest: Route) -> Route | None:
        last_km = 0.0
        for tried, route in enumerate(routes_by_length(self.plant, shortest)):
            if tried >= TIES_TRIED or (tried >= ROUTES_TRIED and route.km > last_km * (1 + 1e-12)):
                break
            if self.plant.has_way_back(route):
                return route
            last_km = route.km
        return None

    def _leg_of_pair(self, leg: Route) -> Route | Cause:
        if self.plant.has_way_back(leg):
            return leg
        block = self.weak_points.blocks[self.weak_points.link_block[leg.links[0]]]
        other = shortest_pair_without_shared_risk(self.plant, leg.nodes[0], leg.nodes[-1], block)
        if other is None:
            reason = "Any two routes between its ends run a shared risk. Add a link that avoids those risks."
            return Cause(Obstacle.RISK, reason)
        return other if self.plant.has_way_back(other) else self._fixed_route_cause(other)

    def _weak_point_on(self, route: Route) -> Cause | None:
        weak = self.weak_points
        for link in route.links:
            if link in weak.bridges:
                reason = f'Link "{self.plant.link_ids[link]}" is a bridge: the only way between its ends.'
                return Cause(Obstacle.BRIDGE, f"{reason} It needs a second fibre route.", link)
        for node, before, after in zip(route.nodes[1:], route.links, route.links[1:], strict=False):
            if weak.link_block[before] != weak.link_block[after]:
                name = self.plant.node_ids[node]
                reason = f'Node "{name}" is a cut node: every way between its ends passes it.'
                return Cause(Obstacle.CUT_NODE, f"{reason} It needs a link around that node.", node)
        return None

    def _fixed_route_cause(self, route: Route) -> Cause:
        if cause := self._weak_point_on(route):
            return cause
        plant, claims = self.plant, self.plant.claims(route)
        ends = route.nodes[-1], route.nodes[0]
        if back := plant.shortest(*ends, claims):
            return self._too_long("The shortest ring that can hold its route", route.km + back.km)
        if back := plant.shortest(*ends, [claim for claim in claims if claim < plant.first_risk]):
            shared = self._risk_names([risk for risk in plant.route_risks(back.links) if risk in claims])
            reason = f"Every way back runs a shared risk of its route, such as {shared}."
            return Cause(Obstacle.RISK, f"{reason} It needs another route, or a link that avoids the risk.")
        return Cause(Obstacle.OWN_ROUTE, "Its route blocks its own way back. It needs another route.")

    def _too_long(self, ring: str, km: float) -> Cause:
        limit = f"the limit of {figure(self.plant.max_km)} km (max_ring_km)"
        return Cause(Obstacle.LENGTH, f"{ring} is {figure(km)} km round, over {limit}.")

    def _risk_names(self, risks: list[int]) -> str:
        return listed(f'"{self.plant.risk_ids[risk - self.plant.first_risk]}"' for risk in risks)


def routes_by_length(plant: Plant, shortest: Route) -> Iterator[Route]:
    """The routes with the ends of `shortest`, shortest first (Yen's method, in Lawler's form).

    Routes are skipped once their first links alone leave no way back.
    """
    a, b = shortest.nodes[0], shortest.nodes[-1]
    queue: list[tuple[float, Route, int, list[int]]] = [(shortest.km, shortest, 0, [])]
    while queue:
        _, route, fork, barred = heapq.heappop(queue)
        yield route
        for place in range(fork, len(route.links)):
            stem = plant.route(a, route.links[:place])
            blocking = [*stem.nodes[1:], *plant.route_risks(stem.links)]
            if place and not plant.has_way(b, a, blocking, plant.max_km - stem.km):
                break
            barred = [*(barred if place == fork else ()), plant.link_resource(route.links[place])]
            if rest := plant.shortest(stem.nodes[-1], b, [*stem.nodes[:-1], *barred]):
                branch = plant.route(a, stem.links + rest.links)
                heapq.heappush(queue, (branch.km, branch, place, barred))

"""Why no ring can hold a lightpath, in words for the user."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from itertools import pairwise

from ringplanner.planning.routing.plant import PlantGraph, Route
from ringplanner.text.lengths import length_text
from ringplanner.text.words import listed

BY_CHOICE = "Unprotected by choice."
KEPT_ON_TERMINALS = "It is live on terminals of its own, and must not be moved. Allow the move to protect it."
KEPT_ON_A_WAVELENGTH = "It keeps the wavelength that it has. Unlock that to have it planned afresh."


class Obstacle(Enum):
    ISLAND = auto()
    BRIDGE = auto()
    CUT_NODE = auto()
    OWN_ROUTE = auto()
    RISK = auto()
    LENGTH = auto()
    LIGHT = auto()


@dataclass(frozen=True)
class Cause:
    """Why a lightpath cannot be protected. `culprit` is the bridge or the cut node."""

    obstacle: Obstacle
    reason: str
    culprit: int | None = None


class Causes:
    def __init__(self, plant: PlantGraph) -> None:
        self._plant = plant
        self._has_way = cache(lambda a, b, without: plant.has_way(a, b, [without], math.inf))

    def island(self, a: int, b: int) -> Cause:
        ends = f'"{self._plant.node_ids[a]}" and "{self._plant.node_ids[b]}"'
        return Cause(Obstacle.ISLAND, f"No fibre connects {ends}. Join their parts of the network.")

    def weak_point_on(self, route: Route) -> Cause | None:
        plant = self._plant
        for link in route.links:
            if not self._has_way(*plant.ends[link], plant.link_resource(link)):
                reason = f'Link "{plant.link_ids[link]}" is a bridge: the only way between its ends.'
                return Cause(Obstacle.BRIDGE, f"{reason} It needs a second fibre route.", link)
        for (before, node), after in zip(pairwise(route.nodes), route.nodes[2:], strict=False):
            if not self._has_way(before, after, node):
                reason = f'Node "{plant.node_ids[node]}" is a cut node: every way between its ends passes it.'
                return Cause(Obstacle.CUT_NODE, f"{reason} It needs a link around that node.", node)
        return None

    def unavoidable_risk(self, shortest: Route) -> Cause | None:
        for risk in self._plant.route_risks(shortest.links):
            if not self._plant.shortest(shortest.nodes[0], shortest.nodes[-1], [risk]):
                reason = f"Every route between its ends runs the shared risk {self._risk_names([risk])}."
                return Cause(Obstacle.RISK, f"{reason} Add a link that avoids it.")
        return None

    def risks_together(self) -> Cause:
        limited = " or make too long a ring (max_ring_km)" if self._plant.max_km < math.inf else ""
        reason = f"Any two routes between its ends run a shared risk{limited}."
        return Cause(Obstacle.RISK, f"{reason} Add a link that avoids those risks.")

    def of_fixed_route(self, route: Route) -> Cause:
        if cause := self.weak_point_on(route):
            return cause
        plant, claims = self._plant, self._plant.claims(route)
        ends = route.nodes[-1], route.nodes[0]
        if back := plant.shortest(*ends, claims):
            return self.too_long("The shortest ring that can hold its route", route.km + back.km)
        if back := plant.shortest(*ends, [claim for claim in claims if claim < plant.first_risk]):
            shared = self._risk_names([risk for risk in plant.route_risks(back.links) if risk in claims])
            reason = f"Every way back runs a shared risk of its route, such as {shared}."
            return Cause(Obstacle.RISK, f"{reason} It needs another route, or a link that avoids the risk.")
        return Cause(Obstacle.OWN_ROUTE, "Its route blocks its own way back. It needs another route.")

    def barred_from(self, route: Route) -> Cause:
        """For a route that has a way back if all links may be used."""
        plant, whole = self._plant, self._plant.with_all_links
        links = [link for link in route.links if link in plant.barred]
        if not links and (back := whole.shortest(route.nodes[-1], route.nodes[0], whole.claims(route))):
            links = [link for link in back.links if link in plant.barred]
        reasons = " ".join(plant.barred[link] for link in links[:2])
        return Cause(
            Obstacle.LIGHT, f"Any ring for it would need a link that cannot be lit. {reasons}".strip()
        )

    def too_long(self, ring: str, km: float) -> Cause:
        length, limit = (length_text(each, self._plant.length_unit) for each in (km, self._plant.max_km))
        over = "just over" if length == limit else "over"
        return Cause(Obstacle.LENGTH, f"{ring} is {length} round, {over} the limit of {limit} (max_ring_km).")

    def _risk_names(self, risks: list[int]) -> str:
        return listed(f'"{self._plant.risk_ids[risk - self._plant.first_risk]}"' for risk in risks)

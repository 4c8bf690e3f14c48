"""The fibre plant in numbers, and shortest ways through it."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ringplanner.model.network import Network
from ringplanner.planning.compiling import arrays
from ringplanner.planning.compiling.runner import Kernel
from ringplanner.planning.routing import paths_kernel

# A ring exactly at its limit must fit, in whatever order its lengths are added.
KM_TOLERANCE = 1e-9
NO_ADM_LIMIT = 2**40


class Route(NamedTuple):
    nodes: tuple[int, ...]
    links: tuple[int, ...]
    km: float

    def turned(self) -> "Route":
        return Route(self.nodes[::-1], self.links[::-1], self.km)


class Plant:
    """Nodes and links by their place in the network's lists. For use by one thread at a time."""

    def __init__(self, network: Network) -> None:
        self.node_ids = [node.id for node in network.nodes]
        self.link_ids = [link.id for link in network.links]
        self.node_number = {name: number for number, name in enumerate(self.node_ids)}
        self.link_number = {name: number for number, name in enumerate(self.link_ids)}
        self.ends = [(self.node_number[link.a], self.node_number[link.b]) for link in network.links]
        self.km = [float(network.routing_km[name]) for name in self.link_ids]
        self.risk_ids = sorted({risk for link in network.links for risk in link.risks})
        self.first_risk = len(self.node_ids) + len(self.link_ids)
        risk_number = {risk: self.first_risk + number for number, risk in enumerate(self.risk_ids)}
        self.risks = [sorted({risk_number[risk] for risk in link.risks}) for link in network.links]
        self.hops: list[list[tuple[int, int]]] = [[] for _ in self.node_ids]
        for link, (a, b) in enumerate(self.ends):
            self.hops[a].append((b, link))
            self.hops[b].append((a, link))
        self.max_km = (network.settings.max_ring_km or math.inf) * (1 + KM_TOLERANCE)
        self.max_adms = network.settings.max_ring_adms or NO_ADM_LIMIT
        self.fibre = self._fibre()
        self._scratch = self.new_scratch()
        self._has_way = Kernel(paths_kernel.has_way_avoiding, self.fibre, self._scratch)
        self._shortest = Kernel(paths_kernel.shortest_avoiding, self.fibre, self._scratch)

    def _fibre(self) -> paths_kernel.Fibre:
        first_hop, hop_node = arrays.ragged([[node for node, _ in hops] for hops in self.hops])
        hop_link = arrays.ints(link for hops in self.hops for _, link in hops)
        return paths_kernel.Fibre(
            first_hop,
            hop_node,
            hop_link,
            arrays.floats(self.km),
            *arrays.ragged(self.risks),
            len(self.node_ids),
            self.max_adms,
            self.max_km,
        )

    def new_scratch(self) -> paths_kernel.Scratch:
        nodes, resources = len(self.node_ids), self.first_risk + len(self.risk_ids)
        return paths_kernel.Scratch(
            clock=arrays.blank_ints(2, 1),
            claimed=arrays.blank_ints(resources),
            seen=arrays.blank_ints(nodes),
            queue=arrays.blank_ints(2 * resources + 4),
            queue_km=arrays.blank_floats(2 * resources + 4),
            reached_km=arrays.blank_floats(nodes),
            reached_by=arrays.blank_ints(nodes),
            reached_from=arrays.blank_ints(nodes),
            items=arrays.blank_ints(2 * resources + 4),
        )

    def route(self, start: int, links: Sequence[int]) -> Route:
        nodes, km = [start], 0.0
        for link in links:
            a, b = self.ends[link]
            nodes.append(b if a == nodes[-1] else a)
            km += self.km[link]
        return Route(tuple(nodes), tuple(links), km)

    def named_route(self, start: str, links: Iterable[str]) -> Route:
        return self.route(self.node_number[start], [self.link_number[link] for link in links])

    def link_names(self, links: Iterable[int]) -> tuple[str, ...]:
        return tuple([self.link_ids[link] for link in links])

    def link_resource(self, link: int) -> int:
        return len(self.node_ids) + link

    def route_risks(self, links: Sequence[int]) -> list[int]:
        return sorted({risk for link in links for risk in self.risks[link]}) if self.risk_ids else []

    def claims(self, route: Route) -> list[int]:
        """What no other lightpath of the route's ring may use."""
        inner = list(route.nodes[1:-1]) or [self.link_resource(route.links[0])]
        return inner + self.route_risks(route.links)

    def shortest(self, a: int, b: int, avoid: Sequence[int] = (), most_km: float = math.inf) -> Route | None:
        """The shortest route from a to b that keeps off the resources in `avoid`."""
        arrays.fill(self._scratch.items, avoid)
        count = self._shortest(len(avoid), a, b, most_km)
        return None if count == arrays.NONE else self.route(a, arrays.first(self._scratch.items, count)[::-1])

    def has_way(self, a: int, b: int, avoid: Sequence[int], most_km: float) -> bool:
        """Whether a leads to b. Of links, `avoid` may hold only one that joins a and b."""
        arrays.fill(self._scratch.items, avoid)
        return self._has_way(len(avoid), a, b, most_km)

    def has_way_back(self, route: Route) -> bool:
        """Whether some route makes a ring of two with this one."""
        return self.has_way(route.nodes[-1], route.nodes[0], self.claims(route), self.max_km - route.km)

"""The verifier's own answer to whether a lightpath can be protected."""

import heapq
import math
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import islice, takewhile
from typing import Any

from ringplanner.model.network import Lightpath, Network

# Lengths that differ by less than this share are equal: sums of floats depend on their order.
SLACK = 1e-9
ROUTES_TRIED = 50


class Protection:
    """A lightpath fits some ring exactly when it fits a ring of two: itself and one way back."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._max_km = (network.settings.max_ring_km or math.inf) * (1 + SLACK)
        self._possible: dict[object, bool] = {}
        self._distances: dict[str, dict[str, float]] = {}
        self._shorter: dict[tuple[str, str, float], bool] = {}

    def is_possible(self, lightpath: Lightpath) -> bool:
        a, b, links = lightpath.a, lightpath.b, lightpath.links
        key = (a, b, links and tuple(links))
        if key not in self._possible:
            self._possible[key] = self._has_way_back(a, b, links) if links else self._has_ring(a, b)
        return self._possible[key]

    def has_route_shorter_than(self, a: str, b: str, length: float) -> bool:
        """Whether the default route between two nodes is clearly shorter than `length`."""
        length /= 1 + 4 * SLACK
        if self._distance(a, b) >= length:
            return False
        if (a, b, length) not in self._shorter:
            shorter = takewhile(lambda route: self._length(route) < length, self._first_routes(a, b))
            self._shorter[a, b, length] = any(self._has_way_back(a, b, route) for route in shorter)
        return self._shorter[a, b, length]

    def _distance(self, a: str, b: str) -> float:
        if a not in self._distances:
            self._distances[a] = dict(self._settle(a, (), ()))
        return self._distances[a][b]

    def _length(self, links: Sequence[str]) -> float:
        return sum(self._network.routing_km[link] for link in links)

    def _settle(
        self, start: str, nodes: Collection[str], links: Collection[str]
    ) -> Iterator[tuple[str, float]]:
        """Dijkstra's algorithm, avoiding the given nodes and links."""
        lengths, incident = self._network.routing_km, self._network.links_at
        settled, queue = set(nodes), [(0.0, start)]
        while queue:
            distance, node = heapq.heappop(queue)
            if node not in settled:
                settled.add(node)
                yield node, distance
                for link in incident[node]:
                    beyond = link.b if link.a == node else link.a
                    if beyond not in settled and link.id not in links:
                        heapq.heappush(queue, (distance + lengths[link.id], beyond))

    def _has_way_back(self, a: str, b: str, route: Sequence[str]) -> bool:
        network = self._network
        barred = set(route)
        if risks := {risk for link in route for risk in network.link_by_id[link].risks}:
            barred.update(link.id for link in network.links if risks.intersection(link.risks))
        reached = self._settle(a, network.route_nodes(a, route)[1:-1], barred)
        back = next((distance for node, distance in reached if node == b), None)
        return back is not None and back + self._length(route) <= self._max_km

    @cached_property
    def _graph(self) -> Any:
        """The plant with a vertex in the middle of each link, so that parallel links stay apart."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self._network.node_by_id)
        for link in self._network.links:
            half = self._network.routing_km[link.id] / 2
            graph.add_weighted_edges_from([(link.a, (link.id,), half), ((link.id,), link.b, half)])
        return graph

    @cached_property
    def _blocks(self) -> dict[object, list[set[object]]]:
        import networkx as nx

        blocks: dict[object, list[set[object]]] = {}
        for block in nx.biconnected_components(self._graph):
            for vertex in block:
                blocks.setdefault(vertex, []).append(block)
        return blocks

    def _first_routes(self, a: str, b: str) -> Iterator[list[str]]:
        import networkx as nx

        for path in islice(nx.shortest_simple_paths(self._graph, a, b, "weight"), ROUTES_TRIED):
            yield [middle[0] for middle in path[1::2]]

    def _has_ring(self, a: str, b: str) -> bool:
        block = next((block for block in self._blocks.get(a, ()) if b in block), None)
        if block is None or 2 * self._distance(a, b) > self._max_km:
            return False
        links = [link for link in self._network.links if (link.id,) in block]
        if self._max_km == math.inf and not any(link.risks for link in links):
            return True
        from ringplanner.analysis.verification.ring_exists import ring_exists

        return ring_exists(links, self._network.routing_km, a, b, self._max_km)

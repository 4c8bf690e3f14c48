"""The fibre plant in numbers, and shortest ways through it."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from operator import xor
from typing import NamedTuple

import numpy as np

from ringplanner.model import Network, Ring, System
from ringplanner.planning.compiling import arrays
from ringplanner.planning.compiling.runner import Kernel
from ringplanner.planning.light.lighting import unusable_links
from ringplanner.planning.routing import paths_kernel

NO_ADM_LIMIT = 2**40


class Route(NamedTuple):
    nodes: tuple[int, ...]
    links: tuple[int, ...]
    km: float

    def turned(self) -> "Route":
        return Route(self.nodes[::-1], self.links[::-1], self.km)


def _name_order(name: str) -> tuple[int, str]:
    """N2 comes before N10."""
    return len(name), name


class PlantGraph:
    """Nodes and links, numbered by name so that the order of a file's rows decides nothing.

    A link that no new ring may take is `barred`: it has its number, but is among no node's `hops`, so no
    search finds it. With `all_links`, none is. For use by one thread at a time.
    """

    def __init__(self, network: Network, all_links: bool = False) -> None:
        self._network, self.length_unit = network, network.length_unit
        self.node_ids = sorted(network.plant.node_by_id, key=_name_order)
        self.link_ids = sorted(network.plant.link_by_id, key=_name_order)
        links, self.lengths = [network.plant.link_by_id[name] for name in self.link_ids], network.lengths
        self.node_number = {name: number for number, name in enumerate(self.node_ids)}
        self.link_number = {name: number for number, name in enumerate(self.link_ids)}
        self.ends = [(self.node_number[link.a], self.node_number[link.b]) for link in links]
        self._ends_xor = [a ^ b for a, b in self.ends]
        self.km = [self.lengths.km[name] for name in self.link_ids]
        self.risk_ids = sorted({risk for link in links for risk in link.risks})
        self.first_risk = len(self.node_ids) + len(self.link_ids)
        risk_number = {risk: self.first_risk + number for number, risk in enumerate(self.risk_ids)}
        self.risks = [sorted({risk_number[risk] for risk in link.risks}) for link in links]
        self.hops: list[list[tuple[int, int]]] = [[] for _ in self.node_ids]
        unusable = unusable_links(network) if network.settings.light and not all_links else {}
        # Each with the reason.
        self.barred = {self.link_number[name]: reason for name, reason in unusable.items()}
        for link, (a, b) in enumerate(self.ends):
            if link not in self.barred:
                self.hops[a].append((b, link))
                self.hops[b].append((a, link))
        self.max_km = self.lengths.ring_limit
        self.max_adms = network.settings.max_ring_adms or NO_ADM_LIMIT
        self.fibre = self.weighted(arrays.floats(self.km))
        self._scratch = self.new_scratch()
        self._has_way = Kernel(paths_kernel.has_way_avoiding, self.fibre, self._scratch)
        self._shortest = Kernel(paths_kernel.shortest_avoiding, self.fibre, self._scratch)

    @cached_property
    def with_all_links(self) -> "PlantGraph":
        """It has the same numbers."""
        return PlantGraph(self._network, all_links=True) if self.barred else self

    def weighted(self, link_km: arrays.Floats) -> paths_kernel.Fibre:
        """For kernels. Searches take these figures for the lengths of the links."""
        first_hop, hop_node = arrays.ragged([[node for node, _ in hops] for hops in self.hops])
        hop_link = arrays.ints(link for hops in self.hops for _, link in hops)
        return paths_kernel.Fibre(
            first_hop,
            hop_node,
            hop_link,
            link_km,
            *arrays.ragged(self.risks),
            len(self.node_ids),
            self.max_adms,
            self.max_km,
        )

    def new_scratch(self) -> paths_kernel.Scratch:
        nodes, resources = len(self.node_ids), self.first_risk + len(self.risk_ids)
        return paths_kernel.Scratch(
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
        nodes = accumulate(map(self._ends_xor.__getitem__, links), xor, initial=start)
        return Route(tuple(nodes), tuple(links), sum(map(self.km.__getitem__, links), 0.0))

    def named_route(self, start: str, links: Iterable[str]) -> Route:
        return self.route(self.node_number[start], list(map(self.link_number.__getitem__, links)))

    def channels_of(self, rings: Iterable[Ring | System]) -> list[tuple[list[int], int]]:
        """Each ring's links and channel. An unlocked ring may run over links that have been deleted."""
        number = self.link_number
        left = (([number[k] for k in ring.links if k in number], ring.channel) for ring in rings)
        return [(links, channel) for links, channel in left if links]

    def link_names(self, links: Iterable[int]) -> tuple[str, ...]:
        return tuple(map(self.link_ids.__getitem__, links))

    @property
    def batch_size(self) -> int:
        """How many searches of the plant make one job, with room for the longest answer to each."""
        return max(1, min(256, 2**20 // (len(self.node_ids) + 1)))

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

    def distances_to(self, node: int) -> list[float]:
        """From every node. Those that are cut off from it get no true figure."""
        self._shortest(0, node, arrays.NONE, math.inf)
        distances: list[float] = np.asarray(self._scratch.reached_km).tolist()
        return distances

    def has_way(self, a: int, b: int, avoid: Sequence[int], most_km: float) -> bool:
        """Whether a leads to b. Of links, `avoid` may hold only one that joins a and b."""
        arrays.fill(self._scratch.items, avoid)
        return self._has_way(len(avoid), a, b, most_km)

    def has_way_back(self, route: Route) -> bool:
        """Whether some route makes a ring of two with this one."""
        return self.has_way(route.nodes[-1], route.nodes[0], self.claims(route), self.max_km - route.km)

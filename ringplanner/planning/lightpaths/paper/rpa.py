"""The Ring Partition Algorithm and its two companions.

T. Eilam, S. Moran and S. Zaks, "Lightpath Arrangement in Survivable Rings to Minimize the Switching
Cost", IEEE JSAC 20(1), 2002.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ringplanner.model import Progress
from ringplanner.planning.lightpaths.chains.traffic import Chain, Traffic
from ringplanner.planning.lightpaths.paper.end_nodes import MATCHING, attachments_in, chains_of, match_ends

ADJUSTING = "Splitting chains"
COMPLETING = "Closing rings"


class Partition(NamedTuple):
    """Valid chains, and for each the links of the lightpath that closes it; none if it is a ring.

    A chain whose number is in `sharing` is on the ring of the one before, whose closing leads to it.
    """

    chains: Sequence[Chain]
    closings: Sequence[Sequence[int]]
    sharing: frozenset[int] = frozenset()

    def rings(self) -> list[range]:
        """The numbers of each ring's chains."""
        firsts = (number for number in range(len(self.chains) + 1) if number not in self.sharing)
        return [range(*pair) for pair in pairwise(firsts)]


def rpa(traffic: Traffic, routes: Sequence[int], progress: Progress) -> tuple[Partition, list[int]]:
    """Partition n lightpaths into rings with at most min(OPT + 3n/5, 2n) ADMs (Theorem 3).

    Also returns the size of the maximum matching at each junction, on which the paper's bound rests.
    """
    chains, attachments = construct_partition(traffic, routes, progress)
    chains = adjust_partition(traffic, chains, progress)
    return complete_partition(traffic, chains, progress), attachments


def construct_partition(
    traffic: Traffic, routes: Sequence[int], progress: Progress
) -> tuple[list[Chain], list[int]]:
    """Attach as many lightpaths as can be at each node, whatever the resulting chains cross."""
    progress.begin(MATCHING)
    partner = match_ends(traffic, routes, progress)
    return chains_of(routes, partner), attachments_in(traffic, routes, partner)


def adjust_partition(traffic: Traffic, chains: Sequence[Chain], progress: Progress) -> list[Chain]:
    """Cut the chains into valid ones."""
    return [piece for chain in progress.track(ADJUSTING, chains) for piece in _partition(traffic, chain)]


def _partition(traffic: Traffic, chain: Chain) -> Iterator[Chain]:
    first = 0
    for last in range(1, len(chain)):
        if not traffic.is_valid(chain[first : last + 1]):
            yield chain[first:last]
            first = last
    yield chain[first:]


def complete_partition(traffic: Traffic, chains: Sequence[Chain], progress: Progress) -> Partition:
    """Close each open chain by the shortest lightpath that can."""
    progress.begin(COMPLETING)
    return Partition(chains, traffic.closing_links(chains, progress))


def one_plus_one(traffic: Traffic, routes: Sequence[int], progress: Progress) -> Partition:
    """The trivial algorithm: a ring for each lightpath, 2n ADMs."""
    return complete_partition(traffic, [(2 * route,) for route in routes], progress)


def rpa_load(traffic: Traffic, routes: Sequence[int], progress: Progress) -> Partition:
    """RPA on the lightpaths that keep to a spanning tree of greatest load, and 1+1 for the rest."""
    off_tree = loads_off_tree(traffic).keys()
    inside: list[int] = []
    outside: list[int] = []
    for route in routes:
        (inside if off_tree.isdisjoint(traffic.routes[route].links) else outside).append(route)
    on_tree, rest = rpa(traffic, inside, progress)[0], one_plus_one(traffic, outside, progress)
    return Partition([*on_tree.chains, *rest.chains], [*on_tree.closings, *rest.closings])


def loads_off_tree(traffic: Traffic) -> dict[int, int]:
    """The load of each used link that a maximum spanning forest of the used links leaves out."""
    import networkx as nx

    loads = Counter(link for route in traffic.default_routes() for link in traffic.routes[route].links)
    used = nx.MultiGraph()
    used.add_edges_from((*traffic.plant.ends[link], link, {"weight": load}) for link, load in loads.items())
    tree = {link for _, _, link in nx.maximum_spanning_edges(used, data=False)}
    return {link: load for link, load in loads.items() if link not in tree}

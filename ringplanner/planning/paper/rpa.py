"""The Ring Partition Algorithm and its two companions.

T. Eilam, S. Moran and S. Zaks, "Lightpath Arrangement in Survivable Rings to Minimize the Switching
Cost", IEEE JSAC 20(1), 2002. Each method returns valid chains; complete_partition makes them rings.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from ringplanner.model.progress import Progress
from ringplanner.planning.chains.traffic import Chain, Traffic
from ringplanner.planning.paper.end_nodes import chains_of, match_ends

ADJUSTING = "Splitting chains"
COMPLETING = "Closing rings"


def rpa(traffic: Traffic, routes: Sequence[int], progress: Progress) -> list[Chain]:
    """Partition n lightpaths into chains that cost at most min(OPT + 3n/5, 2n) ADMs (Theorem 3)."""
    return adjust_partition(traffic, construct_partition(traffic, routes, progress), progress)


def construct_partition(traffic: Traffic, routes: Sequence[int], progress: Progress) -> list[Chain]:
    """Attach as many lightpaths as can be at each node, whatever the resulting chains cross."""
    return chains_of(routes, match_ends(traffic, routes, progress))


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


def complete_partition(traffic: Traffic, chains: Sequence[Chain], progress: Progress) -> list[list[int]]:
    """For each chain, the links of the shortest lightpath that closes it; none if it is a ring."""
    return [
        [] if traffic.is_closed(chain) else traffic.closing_links(chain)
        for chain in progress.track(COMPLETING, chains)
    ]


def one_plus_one(routes: Sequence[int]) -> list[Chain]:
    """The trivial algorithm: a ring for each lightpath, 2n ADMs."""
    return [(2 * route,) for route in routes]


def rpa_load(traffic: Traffic, progress: Progress) -> list[Chain]:
    """RPA on the lightpaths that keep to a spanning tree of greatest load, and 1+1 for the rest."""
    off_tree = loads_off_tree(traffic).keys()
    inside: list[int] = []
    outside: list[int] = []
    for route in traffic.default_routes():
        (inside if off_tree.isdisjoint(traffic.routes[route].links) else outside).append(route)
    return rpa(traffic, inside, progress) + one_plus_one(outside)


def loads_off_tree(traffic: Traffic) -> dict[int, int]:
    """The load of each used link that a maximum spanning forest of the used links leaves out."""
    import networkx as nx

    loads = Counter(link for route in traffic.default_routes() for link in traffic.routes[route].links)
    used = nx.MultiGraph()
    used.add_edges_from((*traffic.plant.ends[link], link, {"weight": load}) for link, load in loads.items())
    tree = {link for _, _, link in nx.maximum_spanning_edges(used, data=False)}
    return {link: load for link, load in loads.items() if link not in tree}

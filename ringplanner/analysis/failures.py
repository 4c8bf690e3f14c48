"""Simulating the failure of one link, node or shared risk.

Nothing is taken from the design on trust: a lightpath is restored only if the rest of its ring is
found to be clear of the failure.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from ringplanner.model.design import Design, Ring
from ringplanner.model.network import Lightpath, Network
from ringplanner.text.words import count, figure

LINK, NODE, RISK = "link", "node", "shared risk"


class Failure(NamedTuple):
    kind: str
    name: str


class Fate(StrEnum):
    RESTORED = "restored"
    OWN_TRAFFIC = "lost: it ends at the failed node"
    UNPROTECTED = "lost: unprotected"
    BOTH_WAYS = "lost: its way round fails too"


class Hit(NamedTuple):
    """`place` is the lightpath's place in its ring."""

    lightpath: str
    fate: Fate
    ring: Ring | None = None
    place: int = 0
    km: float | None = None

    @property
    def way_round(self) -> tuple[str, tuple[str, ...]]:
        """The first node and the links of the rest of the ring."""
        paths = self.ring.lightpaths if self.ring else ()
        rest = (*paths[self.place + 1 :], *paths[: self.place])
        return rest[0].a, tuple(link for path in rest for link in path.links)


class Result(NamedTuple):
    """`lost` counts a failed node's own traffic, unprotected lightpaths, and any others."""

    failure: Failure
    hit: int
    restored: int
    lost: tuple[int, int, int]
    longest_km: float | None


def failed_links(network: Network, failure: Failure) -> list[str]:
    if failure.kind == RISK:
        return [link.id for link in network.links if failure.name in link.risks]
    return [failure.name] if failure.kind == LINK else [link.id for link in network.links_at[failure.name]]


class Simulator:
    def __init__(self, network: Network, design: Design) -> None:
        self._network, self._rings = network, design.rings
        self._on_link: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self._km = [[network.route_km(path.links) for path in ring.lightpaths] for ring in design.rings]
        for number, ring in enumerate(design.rings):
            for place, path in enumerate(ring.lightpaths):
                for link in path.links:
                    self._on_link[link].append((number, place))
        self._unprotected_on: dict[str, list[Lightpath]] = defaultdict(list)
        for lightpath, links in _working_routes(
            network, [network.lightpath_by_id[u.id] for u in design.unprotected]
        ):
            for link in links:
                self._unprotected_on[link].append(lightpath)

    def failures(self) -> list[Failure]:
        network = self._network
        risks = sorted({risk for link in network.links for risk in link.risks})
        groups = ((LINK, network.link_by_id), (NODE, network.node_by_id), (RISK, risks))
        return [Failure(kind, name) for kind, names in groups for name in names]

    def hits(self, failure: Failure) -> list[Hit]:
        links, node = failed_links(self._network, failure), failure.name if failure.kind == NODE else None
        broken: dict[int, set[int]] = defaultdict(set)
        for link in links:
            for number, place in self._on_link.get(link, ()):
                broken[number].add(place)
        hits = []
        for number, places in sorted(broken.items()):
            ring = self._rings[number]
            for place in sorted(places):
                path = ring.lightpaths[place]
                if path.added:
                    continue
                if node in (path.a, path.b) or len(places) > 1:
                    fate = Fate.OWN_TRAFFIC if node in (path.a, path.b) else Fate.BOTH_WAYS
                    hits.append(Hit(path.id, fate, ring, place))
                else:
                    rest = [km for other, km in enumerate(self._km[number]) if other != place]
                    hits.append(
                        Hit(
                            path.id,
                            Fate.RESTORED,
                            ring,
                            place,
                            None if None in rest else sum(filter(None, rest)),
                        )
                    )
        for name, lost in {
            path.id: path for link in links for path in self._unprotected_on.get(link, ())
        }.items():
            hits.append(Hit(name, Fate.OWN_TRAFFIC if node in (lost.a, lost.b) else Fate.UNPROTECTED))
        return hits

    def result(self, failure: Failure) -> Result:
        hits = self.hits(failure)
        fates, lengths = (
            Counter(hit.fate for hit in hits),
            [hit.km for hit in hits if hit.fate is Fate.RESTORED],
        )
        longest = None if None in lengths else max((km for km in lengths if km is not None), default=None)
        lost = fates[Fate.OWN_TRAFFIC], fates[Fate.UNPROTECTED], fates[Fate.BOTH_WAYS]
        return Result(failure, len(hits), fates[Fate.RESTORED], lost, longest)


def _working_routes(
    network: Network, lightpaths: Sequence[Lightpath]
) -> Iterator[tuple[Lightpath, Sequence[str]]]:
    """An unprotected lightpath without a fixed route is taken to run the shortest way, if there is one."""
    yield from ((path, path.links) for path in lightpaths if path.links)
    if free := sorted((path for path in lightpaths if not path.links), key=lambda path: path.a):
        import networkx as nx

        plant = nx.Graph()
        plant.add_nodes_from(network.node_by_id)
        for link in sorted(network.links, key=lambda link: -network.routing_km[link.id]):
            plant.add_edge(link.a, link.b, weight=network.routing_km[link.id], id=link.id)
        source, tree = None, {}
        for path in free:
            if path.a != source:
                source, tree = path.a, nx.single_source_dijkstra_path(plant, path.a)
            yield path, [plant[a][b]["id"] for a, b in nx.utils.pairwise(tree.get(path.b, ()))]


def sweep_summary(results: Sequence[Result]) -> str:
    restoring = [result for result in results if result.restored]
    own, unprotected, other = (sum(result.lost[kind] for result in results) for kind in range(3))
    hit, restored = sum(result.hit for result in results), sum(result.restored for result in results)
    text = (
        f"{count(len(results), 'failure')} hit lightpaths {count(hit, 'time')}: {restored:,} restored. "
        f"Lost: {unprotected:,} unprotected and {other:,} others, besides {own:,} that end at the failed "
        "node, which no ring can save."
    )
    if restoring and all(result.longest_km is not None for result in restoring):
        worst = max(restoring, key=lambda result: result.longest_km or 0)
        text += (
            f" The longest restored route is {figure(worst.longest_km or 0)} km ({' '.join(worst.failure)})."
        )
    return text

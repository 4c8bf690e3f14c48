"""Simulating the failure of one link, node or shared risk.

Nothing is taken from the design on trust: a service is restored only if the rest of its ring is
found to be clear of the failure. A ring switches all its slots, so it restores a circuit that is
unprotected by choice like any other. Nothing restores what rides a system.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from enum import StrEnum
from itertools import chain
from typing import NamedTuple

from ringplanner.analysis.ways import Way, all_ways, without_light
from ringplanner.model import Design, Lightpath, Network, Ring
from ringplanner.text.lengths import KM, length_text
from ringplanner.text.words import count

LINK, NODE, RISK = "link", "node", "shared risk"


class Failure(NamedTuple):
    kind: str
    name: str


class Fate(StrEnum):
    RESTORED = "restored"
    OWN_TRAFFIC = "lost: it ends at the failed node"
    UNPROTECTED = "lost: unprotected"
    UNLIT = "lost: its ring is not lit"
    HAND_OFF = "lost: it changes rings at the failed node"
    TAIL = "lost: its tail is cut"
    SYSTEM = "lost: its system is cut"
    DARK_SYSTEM = "lost: its system or wavelength is not lit"
    BOTH_WAYS = "lost: its way round fails too"


class Hit(NamedTuple):
    """`way` is the leg that decides its fate, and `km` the length of that leg once restored."""

    service: str
    fate: Fate
    way: Way | None = None
    km: float | None = None

    @property
    def ring(self) -> Ring | None:
        return self.way.ring if self.way else None

    @property
    def way_round(self) -> tuple[str, tuple[str, ...]]:
        """The first node and the links of the rest of the ring."""
        assert self.way and self.ring
        return self.way.b, self.way._replace(places=_rest(self.ring, self.way.places)).links


def _rest(ring: Ring, places: Sequence[int]) -> tuple[int, ...]:
    first, last = places[0], places[-1]
    return (*range(last + 1, ring.adms), *range(first)) if first <= last else tuple(range(last + 1, first))


def restored_places(way: Way, broken: Collection[int]) -> list[int]:
    """Those that a leg runs over once these of its own are broken, each as often as it does."""
    assert way.ring
    places = list(_rest(way.ring, way.places))
    if way.ring.scheme.by_span:
        # It runs up to the failure and is turned back there, on both sides.
        cuts = [step for step, place in enumerate(way.places) if place in broken]
        places += 2 * [*way.places[: cuts[0]], *way.places[cuts[-1] + 1 :]]
    return places


class Result(NamedTuple):
    """`lost` counts a failed node's own traffic, unprotected services, and any others, such as on tails."""

    failure: Failure
    hit: int
    restored: int
    lost: tuple[int, int, int]
    longest_km: float | None

    @property
    def cut_off(self) -> int:
        """The services that are lost although both their ends still stand."""
        return sum(self.lost[1:])


def failed_links(network: Network, failure: Failure) -> list[str]:
    if failure.kind == RISK:
        return list(network.plant.links_at_risk.get(failure.name, ()))
    return (
        [failure.name] if failure.kind == LINK else [link.id for link in network.plant.links_at[failure.name]]
    )


class Simulator:
    def __init__(self, network: Network, design: Design) -> None:
        self._network, self._order = network, {ring.id: number for number, ring in enumerate(design.rings)}
        self._unlit = {
            name: Fate.UNLIT if bearer in design.ring_by_id else Fate.DARK_SYSTEM
            for name, bearer in without_light(design).items()
        }
        self._sites = {ring.id: {end for p in ring.lightpaths for end in (p.a, p.b)} for ring in design.rings}
        self._unprotected = {item.id for item in design.unprotected}
        self._km = {
            ring.id: [network.plant.route_km(path.links) for path in ring.lightpaths] for ring in design.rings
        }
        self._on_link: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for ring in design.rings:
            for place, path in enumerate(ring.lightpaths):
                for link in path.links:
                    self._on_link[link].append((ring.id, place))
        self._ways_on: dict[str, list[Way]] = defaultdict(list)
        self._bare_on: dict[str, list[Hit]] = defaultdict(list)
        courses: dict[str, list[object]] = defaultdict(list)
        multiplexed = {system.id for system in design.systems}
        for way in all_ways(design):
            bearer = way.ring or way.system
            courses[way.service].append((way.a, way.b, bearer and bearer.id, way.places, way.tail))
            if way.ring:
                self._ways_on[way.ring.id].append(way)
            for link in way.tail:
                fate = Fate.SYSTEM if way.system and way.system.id in multiplexed else Fate.TAIL
                self._bare_on[link].append(Hit(way.service, fate, way))
        unprotected = [
            network.demand.service_by_id[item.id].as_lightpath
            for item in design.unprotected
            if item.id not in design.legs_of and item.id not in design.wavelengths_of
        ]
        for lightpath, links in _working_routes(network, unprotected):
            courses[lightpath.id].append(tuple(links))
            for link in links:
                self._bare_on[link].append(Hit(lightpath.id, Fate.UNPROTECTED))
        # Services that run alike fare alike, so for counting the first of them stands for all.
        alike: dict[object, list[str]] = defaultdict(list)
        for name, course in courses.items():
            service = network.demand.service_by_id.get(name)
            ends = service and (service.a, service.b)
            alike[ends, self._unlit.get(name), name in self._unprotected, *course].append(name)
        self._stands_for = {names[0]: len(names) for names in alike.values()}
        self._first_ways_on = {
            ring: [way for way in ways if way.service in self._stands_for]
            for ring, ways in self._ways_on.items()
        }
        self._first_bare_on = {
            link: [hit for hit in hits if hit.service in self._stands_for]
            for link, hits in self._bare_on.items()
        }
        # All failures within one span do the same to its ring.
        self._first_hits: dict[tuple[str, frozenset[int], str | None], list[Hit]] = {}

    def failures(self) -> list[Failure]:
        network = self._network
        risks = sorted(network.plant.links_at_risk)
        groups = ((LINK, network.plant.link_by_id), (NODE, network.plant.node_by_id), (RISK, risks))
        return [Failure(kind, name) for kind, names in groups for name in names]

    def hits(self, failure: Failure) -> list[Hit]:
        return self._hits(failure, self._all_on_ring, self._bare_on)

    def _hits(
        self,
        failure: Failure,
        on_ring: Callable[[str, frozenset[int], str | None], list[Hit]],
        bare_on: Mapping[str, list[Hit]],
    ) -> list[Hit]:
        links, node = failed_links(self._network, failure), failure.name if failure.kind == NODE else None
        broken: dict[str, frozenset[int]] = defaultdict(frozenset)
        for link in links:
            for ring, place in self._on_link.get(link, ()):
                broken[ring] |= {place}
        rings = sorted(broken, key=self._order.__getitem__)
        found = (on_ring(ring, broken[ring], node if node in self._sites[ring] else None) for ring in rings)
        # A service is lost if any of its legs is.
        worst: dict[str, Hit] = {}
        for hit in chain(*found, *(bare_on.get(link, ()) for link in links)):
            if hit.service not in worst or worst[hit.service].fate is Fate.RESTORED:
                service = self._network.demand.service_by_id[hit.service]
                if node in (service.a, service.b):
                    hit = Hit(hit.service, Fate.OWN_TRAFFIC, hit.way)
                elif hit.fate is not Fate.RESTORED and hit.service in self._unprotected:
                    hit = hit._replace(fate=Fate.UNPROTECTED)
                worst[hit.service] = hit
        return list(worst.values())

    def _all_on_ring(self, ring: str, broken: frozenset[int], node: str | None) -> list[Hit]:
        return self._on_ways(self._ways_on.get(ring, ()), broken, node)

    def _first_on_ring(self, ring: str, broken: frozenset[int], node: str | None) -> list[Hit]:
        if (key := (ring, broken, node)) not in self._first_hits:
            self._first_hits[key] = self._on_ways(self._first_ways_on.get(ring, ()), broken, node)
        return self._first_hits[key]

    def _on_ways(self, ways: Sequence[Way], broken: frozenset[int], node: str | None) -> list[Hit]:
        return [self._on_ring(way, broken, node) for way in ways if not broken.isdisjoint(way.places)]

    def _on_ring(self, way: Way, broken: frozenset[int], node: str | None) -> Hit:
        ring = way.ring
        assert ring
        if way.service in self._unlit:
            return Hit(way.service, self._unlit[way.service], way)
        if node in (way.a, way.b) or not broken.issubset(way.places):
            return Hit(way.service, Fate.HAND_OFF if node in (way.a, way.b) else Fate.BOTH_WAYS, way)
        lengths = list(map(self._km[ring.id].__getitem__, restored_places(way, broken)))
        return Hit(way.service, Fate.RESTORED, way, None if None in lengths else sum(filter(None, lengths)))

    def result(self, failure: Failure) -> Result:
        hits, fates = self._hits(failure, self._first_on_ring, self._first_bare_on), Counter[Fate]()
        for hit in hits:
            fates[hit.fate] += self._stands_for[hit.service]
        lengths = [hit.km for hit in hits if hit.fate is Fate.RESTORED]
        longest = None if None in lengths else max((km for km in lengths if km is not None), default=None)
        lost = (
            fates[Fate.OWN_TRAFFIC],
            fates[Fate.UNPROTECTED] + fates[Fate.UNLIT] + fates[Fate.DARK_SYSTEM],
            fates[Fate.BOTH_WAYS] + fates[Fate.HAND_OFF] + fates[Fate.TAIL] + fates[Fate.SYSTEM],
        )
        return Result(failure, fates.total(), fates[Fate.RESTORED], lost, longest)


def _working_routes(
    network: Network, lightpaths: Sequence[Lightpath]
) -> Iterator[tuple[Lightpath, Sequence[str]]]:
    """An unprotected lightpath without a fixed route is taken to run the shortest way, if there is one."""
    yield from ((path, path.links) for path in lightpaths if path.links)
    if free := sorted((path for path in lightpaths if not path.links), key=lambda path: path.a):
        import networkx as nx

        plant = nx.Graph()
        plant.add_nodes_from(network.plant.node_by_id)
        for link in sorted(network.links, key=lambda link: -network.lengths.km[link.id]):
            plant.add_edge(link.a, link.b, weight=network.lengths.km[link.id], id=link.id)
        source, tree = None, {}
        for path in free:
            if path.a != source:
                source, tree = path.a, nx.single_source_dijkstra_path(plant, path.a)
            yield path, [plant[a][b]["id"] for a, b in nx.utils.pairwise(tree.get(path.b, ()))]


def sweep_summary(results: Sequence[Result], noun: str = "lightpath", unit: str = KM) -> str:
    harmful = [result for result in results if result.cut_off]
    if harmful:
        worst = max(harmful, key=lambda result: result.cut_off)
        text = (
            f"{len(harmful):,} of {count(len(results), 'single failure')} would cut {noun}s off. "
            f"The worst is {' '.join(worst.failure)}, which loses {worst.cut_off:,}."
        )
        if not any(result.lost[2] for result in results):
            text += f" Only unprotected {noun}s are lost."
    else:
        text = f"None of the {count(len(results), 'single failure')} would cut a {noun} off."
    text += " What ends at a failed node is not counted, since no ring can save it."
    restoring = [result for result in results if result.restored]
    if restoring and all(result.longest_km is not None for result in restoring):
        far = max(restoring, key=lambda result: result.longest_km or 0)
        length = length_text(far.longest_km or 0, unit)
        text += f" The longest restored route is {length} ({' '.join(far.failure)})."
    return text

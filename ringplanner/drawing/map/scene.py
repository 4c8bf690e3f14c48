"""What the map shows besides the plant: loads, routes and marks."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count

from ringplanner.analysis.failures import NODE, Failure, Fate, Hit, failed_links
from ringplanner.analysis.ways import ways_of
from ringplanner.drawing.colours import Colours
from ringplanner.drawing.map.colouring import Colouring
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.outgoing import Outgoing
from ringplanner.model import Design, Lightpath, Network, Ring, Selection, System
from ringplanner.model.design import stops_of
from ringplanner.text.words import listed, those_that_apply

# Past these, drawing every route would hide the plant, and link widths show the load instead.
MOST_ROUTES_DRAWN, MOST_SIDE_BY_SIDE = 40, 6
MOST_HIGHLIGHTED, MOST_WAYS_ROUND = 60, 12
MOST_CYCLES_DRAWN, CYCLES_AMONG_MANY = 16, 4
MOST_SYSTEM_ROUTES = 60
LOAD_KEY = "○ rings on a span"
_HAND_OFF = "△ a hand-off: it is lost if this site fails"


@dataclass(frozen=True)
class Trace:
    """A route to draw. `lane` counts outward from the links, to either side."""

    # The service, or for a whole ring or an idle lightpath, the ring. Or the systems on a route.
    item: Selection
    hops: Sequence[tuple[int, int]]
    colour: str
    lane: int = 0
    dashed: bool = False
    strong: bool = False
    # Written on it, so that it can be told from others without its colour.
    tag: str = ""
    # It is a whole cycle, which may have many rings on it.
    closed: bool = False


@dataclass(frozen=True)
class Scene:
    loads: Mapping[str, int] = field(default_factory=dict)
    traces: Sequence[Trace] = ()
    adm_sites: Mapping[str, str] = field(default_factory=dict)
    selection: Selection = field(default_factory=Selection)
    # Nodes and links that are cut, or otherwise at fault.
    alarms: Selection = field(default_factory=Selection)
    load_labels: Mapping[str, int] = field(default_factory=dict)
    # The numbers of the links that no fibre joins to the main piece.
    apart: Sequence[int] = ()
    adm_counts: Mapping[str, int] = field(default_factory=dict)
    exposed: Selection = field(default_factory=Selection)
    # What the marks mean.
    key: str = ""
    colouring: Colouring | None = None
    # How many ADMs the design takes out at each site.
    going: Mapping[str, int] = field(default_factory=dict)


Routes = Callable[[Lightpath], Sequence[str]]


def _tag(names: Sequence[str]) -> str:
    return ", ".join(names) if len(names) < 3 else f"{names[0]} +{len(names) - 1:,}"


class SceneBuilder:
    """`routes` gives services' links from a to b, for those that are not in a ring."""

    def __init__(
        self,
        network: Network,
        design: Design | None,
        routes: Routes,
        geometry: Geometry,
        colours: Colours,
        outgoing: Outgoing | None = None,
    ) -> None:
        self._outgoing = outgoing
        self._network, self._design, self._routes = network, design, routes
        self._geometry, self._colours = geometry, colours
        self._lanes: set[tuple[int, int]] = set()
        self._traces: list[Trace] = []

    def build(
        self, selection: Selection, loads: Mapping[str, int], exposed: Collection[Failure] = ()
    ) -> Scene:
        design, services = self._design, self._network.demand.service_by_id
        few = len(services) <= MOST_ROUTES_DRAWN and max(loads.values(), default=0) <= MOST_SIDE_BY_SIDE
        if selection.bearers or selection.services or selection.retired:
            return self._highlight(selection, {} if few else loads)
        if design:
            return self._overview(design, selection, few, exposed)
        self._add_services(services if few else (), strong=False)
        return Scene({} if few else loads, self._traces, selection=selection)

    def build_coloured(self, selection: Selection, colouring: Colouring) -> Scene:
        """Only the selected routes are drawn: beside the links, and in no colour that the legend has."""
        self._lanes |= {(link, 0) for link in range(len(self._geometry.links))}
        scene, ink = self._highlight(selection, {}), self._colours.text
        traces = [replace(trace, colour=ink) for trace in scene.traces if trace.strong]
        return replace(
            scene, traces=traces, adm_sites=dict.fromkeys(scene.adm_sites, ink), colouring=colouring
        )

    def _highlight(self, selection: Selection, loads: Mapping[str, int]) -> Scene:
        design, adm_sites = self._design, dict[str, str]()
        # On one side of a cut-over, some of what is selected is not there.
        rings = (selection.rings | selection.retired).intersection(design.ring_by_id if design else ())
        for name in sorted(rings)[:MOST_HIGHLIGHTED]:
            assert design
            # With services, it is they that stand out.
            self._add_ring(
                design.ring_by_id[name], not (self._outgoing and selection.services), selection.hop
            )
            adm_sites |= dict.fromkeys(design.ring_by_id[name].sites, self._colour(name))
        if self._outgoing and not self._outgoing.shows_before:
            for name in sorted(selection.retired)[:MOST_HIGHLIGHTED]:
                self._add_retired(self._outgoing.before.ring_by_id[name], strong=not selection.services)
        systems = selection.systems.intersection(design.system_by_id if design else ())
        for name in sorted(systems)[:MOST_HIGHLIGHTED]:
            assert design
            system = design.system_by_id[name]
            self._add_systems([system], strong=True)
            adm_sites |= dict.fromkeys((system.a, system.b), self._colours.system)
        self._add_services(sorted(selection.services)[:MOST_HIGHLIGHTED], strong=True)
        exposed = Selection()
        if len(selection) == len(selection.services) == 1:
            # Between two islands there is no route to draw, so the ends are marked as well.
            service = self._network.demand.service_by_id[min(selection.services)]
            selection |= Selection.of("nodes", (service.a, service.b))
            exposed = Selection.of(
                "nodes", stops_of(service.a, design.legs_of.get(service.id, ()) if design else ())[1:-1]
            )
        return Scene(
            loads, self._traces, adm_sites, selection, exposed=exposed, key=(_HAND_OFF if exposed else "")
        )

    def _overview(
        self, design: Design, selection: Selection, few: bool, exposed: Collection[Failure]
    ) -> Scene:
        key, whole = (["■ ADMs at a site"] if design.rings else []), True
        retired = self._outgoing.after.retired if self._outgoing else ()
        staying = (
            replace(design, rings=tuple(r for r in design.rings if r.id not in retired))
            if retired
            else design
        )
        self._add_all_retired([ring for ring in design.rings if ring.id in retired])
        if few or (len(design.rings) <= MOST_SIDE_BY_SIDE):
            for ring in staying.rings:
                self._add_ring(ring, strong=False)
        else:
            drawn, cycles = self._add_cycles(staying)
            whole = drawn == cycles
            key += [
                "rings on the same fibre are drawn as one"
                if whole
                else f"{drawn} of {cycles:,} fibre cycles are drawn"
            ]
        key += self._add_all_systems(design)
        # Beside a cut-over, red is kept for what goes.
        few = few and not self._outgoing
        with_a_way = design.legs_of.keys() | design.wavelengths_of.keys() if few else ()
        self._add_services((u.id for u in design.unprotected if few and u.id not in with_a_way), strong=False)
        links = [
            link for place in exposed if place.kind != NODE for link in failed_links(self._network, place)
        ]
        marks = Selection(frozenset(place.name for place in exposed if place.kind == NODE), frozenset(links))
        if self._geometry.proposed:
            key.append("- - proposed fibre")
        if marks:
            key.append("△ exposed: one failure here loses traffic")
        return Scene(
            {} if whole else design.loads,
            self._traces,
            selection=selection,
            adm_counts=design.adms_by_site,
            exposed=marks,
            key="     ".join(key),
        )

    def _add_cycles(self, design: Design) -> tuple[int, int]:
        """The rings, grouped by their fibre. Returns how many groups were drawn, and how many there are."""
        groups, drawn, crowding = design.rings_by_cycle, 0, Counter[str]()
        for rings in groups[: CYCLES_AMONG_MANY if len(groups) > MOST_CYCLES_DRAWN else None]:
            beside = [crowding[link] for link in rings[0].links]
            # Left out, a cycle with fibre of its own would make that fibre look unused.
            if max(beside) < MOST_SIDE_BY_SIDE or not all(beside):
                crowding.update(rings[0].links)
                hops = self._geometry.directed(rings[0].sites[0], rings[0].links)
                names = [ring.id for ring in rings]
                tag = _tag(names)
                lane, drawn = self._take_lane(hops, False), drawn + 1
                self._traces.append(
                    Trace(
                        Selection.of("rings", names), hops, self._colour(names[0]), lane, tag=tag, closed=True
                    )
                )
        return drawn, len(groups)

    def _add_all_retired(self, rings: Sequence[Ring]) -> None:
        cycles = dict[frozenset[str], list[Ring]]()
        for ring in rings:
            cycles.setdefault(frozenset(ring.links), []).append(ring)
        for same in list(cycles.values())[:MOST_CYCLES_DRAWN]:
            self._add_retired(*same, strong=False)

    def _add_retired(self, *rings: Ring, strong: bool) -> None:
        """They are on the same fibre."""
        names, hops = [ring.id for ring in rings], self._geometry.directed(rings[0].sites[0], rings[0].links)
        item, lane = Selection(retired=frozenset(names)), self._take_lane(hops, strong)
        self._traces.append(
            Trace(item, hops, self._colours.bad, lane, True, strong, f"✕ {_tag(names)}", True)
        )

    def _add_all_systems(self, design: Design) -> list[str]:
        """Those on one route are drawn as one, and short routes first. Returns what the key says of them."""
        routes, crowding, drawn = dict[frozenset[str], list[System]](), Counter[str](), 0
        for system in design.system_by_id.values():
            routes.setdefault(frozenset(system.links), []).append(system)
        for links in sorted(routes, key=len):
            if drawn < MOST_SYSTEM_ROUTES and max(crowding[link] for link in links) < MOST_SIDE_BY_SIDE // 2:
                crowding.update(links)
                self._add_systems(routes[links], strong=False)
                drawn += 1
        nouns = those_that_apply(("systems", design.systems), ("wavelengths", design.wavelengths))
        part = f" ({drawn} of {len(routes):,} routes)" if drawn < len(routes) else ""
        return [f"•╌• unprotected {listed(nouns)}{part}"] if routes else []

    def _add_systems(self, systems: Sequence[System], strong: bool) -> None:
        names, hops = [each.id for each in systems], self._geometry.directed(systems[0].a, systems[0].links)
        item, lane = Selection.of("systems", names), self._take_lane(hops, strong)
        self._traces.append(Trace(item, hops, self._colours.system, lane, True, strong, _tag(names)))

    def build_outage(self, failure: Failure, hits: Sequence[Hit], selection: Selection) -> Scene:
        """The ways round that the services take: those of the selected ones, if any of them is hit."""
        services = selection.services
        chosen = [hit for hit in hits if hit.service in services]
        for hit in chosen[:MOST_HIGHLIGHTED] or hits[:MOST_WAYS_ROUND]:
            if hit.fate is Fate.RESTORED and hit.ring:
                hops = self._geometry.directed(*hit.way_round)
                self._add(hit.service, hops, self._colour(hit.ring.id), strong=bool(chosen))
        down = {hit.way.system.id: hit.way.system for hit in hits if hit.way and hit.way.system}
        for system in () if chosen else list(down.values())[:MOST_SIDE_BY_SIDE]:
            self._add_systems([system], strong=False)
            self._traces[-1] = replace(self._traces[-1], colour=self._colours.bad)
        for hit in chosen[:MOST_HIGHLIGHTED]:
            path = self._network.demand.service_by_id[hit.service].as_lightpath
            start, links = (hit.way.a, hit.way.links) if hit.way else (path.a, self._routes(path))
            self._add(
                path.id, self._geometry.directed(start, links), self._colours.bad, strong=True, dashed=True
            )
        alarms = Selection.of("links", failed_links(self._network, failure))
        return Scene(
            traces=self._traces,
            alarms=Selection.of("nodes", [failure.name]) if failure.kind == NODE else alarms,
        )

    def _colour(self, ring: str) -> str:
        assert self._design
        return self._colours.ring((self._outgoing or self._design).ring_number[ring])

    def _item(self, service: str) -> Selection:
        return Selection.of(
            "circuits" if service in self._network.demand.circuit_by_id else "lightpaths", [service]
        )

    def _add(
        self,
        service: str,
        hops: Sequence[tuple[int, int]],
        colour: str,
        strong: bool,
        dashed: bool = False,
        tag: str = "",
    ) -> None:
        if hops:
            self._traces.append(
                Trace(self._item(service), hops, colour, self._take_lane(hops, strong), dashed, strong, tag)
            )

    def _add_ring(self, ring: Ring, strong: bool, hop: str | None = None) -> None:
        """With a `hop`, only that is strong."""
        routes = [self._geometry.directed(path.a, path.links) for path in ring.lightpaths]
        lane, longest = self._take_lane([*chain(*routes)], strong), max(routes, key=len)
        for path, hops in zip(ring.lightpaths, routes, strict=True):
            item = Selection.of("rings", [ring.id]) if path.added else self._item(path.service)
            if path.added and self._network.settings.light:
                item = replace(item, hop=path.id)
            idle, tag = ring.is_idle(path), (ring.id if hops is longest else "")
            stands_out = strong and hop in (None, path.id)
            self._traces.append(Trace(item, hops, self._colour(ring.id), lane, idle, stands_out, tag))

    def _add_services(self, names: Iterable[str], strong: bool) -> None:
        design = self._design
        for number, name in enumerate(names, 1):
            path = self._network.demand.service_by_id[name].as_lightpath
            ways = ways_of(design, name) if design else []
            if design and strong and name in design.default_links:
                self._add(
                    name,
                    self._geometry.directed(path.a, design.default_links[name]),
                    self._colours.muted,
                    False,
                    True,
                )
            for way in ways:
                colour, tag = (
                    (self._colour(way.ring.id), way.ring.id)
                    if way.ring
                    else (self._colours.system, way.system.id if way.system else "tail")
                )
                self._add(name, self._geometry.directed(way.a, way.links), colour, strong, not way.ring, tag)
            if not ways:
                if self._outgoing and self._outgoing.shows_before:
                    continue
                colour = self._colours.bad if design else self._colours.ring(number)
                self._add(name, self._geometry.directed(path.a, self._routes(path)), colour, strong)

    def _take_lane(self, hops: Sequence[tuple[int, int]], strong: bool) -> int:
        """The nearest lane that is free all the way. Only a highlight may cover the links themselves."""
        for lane in (side * distance for distance in count(0 if strong else 1) for side in (1, -1)):
            needed = {(link, lane * direction) for link, direction in hops}
            if self._lanes.isdisjoint(needed):
                self._lanes |= needed
                break
        return lane

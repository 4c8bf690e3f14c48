"""What the map shows besides the plant: loads, routes and marks."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count

from ringplanner.analysis.failures import NODE, Failure, Fate, Hit, failed_links
from ringplanner.drawing.colours import Colours
from ringplanner.drawing.geometry import Geometry
from ringplanner.model.design import Design, Ring
from ringplanner.model.network import Lightpath, Network
from ringplanner.model.selection import Selection

# Past these, drawing every route would hide the plant, and link widths show the load instead.
MOST_ROUTES_DRAWN, MOST_SIDE_BY_SIDE = 40, 6
MOST_HIGHLIGHTED, MOST_WAYS_ROUND = 60, 12


@dataclass(frozen=True)
class Trace:
    """A route to draw. `lane` counts outward from the links, to either side."""

    lightpath: str
    hops: Sequence[tuple[int, int]]
    colour: str
    lane: int = 0
    dashed: bool = False
    strong: bool = False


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


Routes = Callable[[Lightpath], Sequence[str]]


class SceneBuilder:
    """`routes` gives lightpaths' links from a to b, for those that are not in a ring."""

    def __init__(
        self, network: Network, design: Design | None, routes: Routes, geometry: Geometry, colours: Colours
    ) -> None:
        self._network, self._design, self._routes = network, design, routes
        self._geometry, self._colours = geometry, colours
        self._lanes: set[tuple[int, int]] = set()
        self._traces: list[Trace] = []

    def build(self, selection: Selection, loads: Mapping[str, int]) -> Scene:
        design = self._design
        adm_sites: dict[str, str] = {}
        few = len(self._network.lightpaths) <= MOST_ROUTES_DRAWN
        draw_all = few and max(loads.values(), default=0) <= MOST_SIDE_BY_SIDE
        if selection.rings or selection.lightpaths:
            for name in sorted(selection.rings)[:MOST_HIGHLIGHTED] if design else ():
                assert design
                ring = design.ring_by_id[name]
                self._add_ring(ring, strong=True)
                adm_sites |= dict.fromkeys(ring.sites, self._colours.ring(ring.channel))
            self._add_lightpaths(sorted(selection.lightpaths)[:MOST_HIGHLIGHTED], strong=True)
            if len(selection) == len(selection.lightpaths) == 1:
                # Between two islands there is no route to draw, so the ends are marked as well.
                path = self._network.lightpath_by_id[min(selection.lightpaths)]
                selection |= Selection.of("nodes", (path.a, path.b))
        elif draw_all:
            for ring in design.rings if design else ():
                self._add_ring(ring, strong=False)
            loose = design.unprotected if design else self._network.lightpaths
            self._add_lightpaths((lightpath.id for lightpath in loose), strong=False)
        return Scene({} if draw_all else loads, self._traces, adm_sites, selection)

    def build_outage(self, failure: Failure, hits: Sequence[Hit], selection: Selection) -> Scene:
        """The ways round that the lightpaths take: those of the selected ones, if any of them is hit."""
        chosen = [hit for hit in hits if hit.lightpath in selection.lightpaths]
        for hit in chosen[:MOST_HIGHLIGHTED] or hits[:MOST_WAYS_ROUND]:
            if hit.fate is Fate.RESTORED and hit.ring:
                hops, colour = self._geometry.directed(*hit.way_round), self._colours.ring(hit.ring.channel)
                lane = self._take_lane(hops, bool(chosen))
                self._traces.append(Trace(hit.lightpath, hops, colour, lane, strong=bool(chosen)))
        for hit in chosen[:MOST_HIGHLIGHTED]:
            path = self._network.lightpath_by_id[hit.lightpath]
            links = (
                self._design.route_of(path.id, path.a) if self._design and hit.ring else self._routes(path)
            )
            if hops := self._geometry.directed(path.a, links):
                self._traces.append(
                    Trace(path.id, hops, self._colours.bad, self._take_lane(hops, True), True, True)
                )
        alarms = Selection.of("links", failed_links(self._network, failure))
        return Scene(
            traces=self._traces,
            alarms=Selection.of("nodes", [failure.name]) if failure.kind == NODE else alarms,
        )

    def _add_ring(self, ring: Ring, strong: bool) -> None:
        routes = [self._geometry.directed(path.a, path.links) for path in ring.lightpaths]
        lane, colour = self._take_lane([*chain(*routes)], strong), self._colours.ring(ring.channel)
        for path, hops in zip(ring.lightpaths, routes, strict=True):
            self._traces.append(Trace(path.id, hops, colour, lane, path.added, strong))

    def _add_lightpaths(self, names: Iterable[str], strong: bool) -> None:
        for number, name in enumerate(names, 1):
            if self._design and name in self._design.placement:
                ring, path = self._design.placement[name]
                hops, colour = self._geometry.directed(path.a, path.links), self._colours.ring(ring.channel)
                if strong and name in self._design.default_links:
                    self._add_default_route(name, self._design.default_links[name])
            else:
                lightpath = self._network.lightpath_by_id[name]
                hops = self._geometry.directed(lightpath.a, self._routes(lightpath))
                colour = self._colours.bad if self._design else self._colours.ring(number)
            if hops:
                self._traces.append(Trace(name, hops, colour, self._take_lane(hops, strong), strong=strong))

    def _add_default_route(self, name: str, links: Sequence[str]) -> None:
        hops = self._geometry.directed(self._network.lightpath_by_id[name].a, links)
        self._traces.append(Trace(name, hops, self._colours.muted, self._take_lane(hops, False), dashed=True))

    def _take_lane(self, hops: Sequence[tuple[int, int]], strong: bool) -> int:
        """The nearest lane that is free all the way. Only a highlight may cover the links themselves."""
        for lane in (side * distance for distance in count(0 if strong else 1) for side in (1, -1)):
            needed = {(link, lane * direction) for link, direction in hops}
            if self._lanes.isdisjoint(needed):
                self._lanes |= needed
                break
        return lane

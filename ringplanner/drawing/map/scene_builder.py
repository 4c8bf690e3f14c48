"""The scene for a design, or for what is selected of it."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from ringplanner.analysis.failures import NODE, Failure, failed_links
from ringplanner.drawing.colours import Colours
from ringplanner.drawing.map.colouring import Colouring
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.scene import RING, Scene, Trace
from ringplanner.drawing.map.service_ways import Routes, ServiceWays
from ringplanner.drawing.map.traces import Traces, merged, names_tag, service_item
from ringplanner.drawing.outgoing import Outgoing
from ringplanner.model import Design, Network, Ring, Selection, System
from ringplanner.model.design import NO_DESIGN, stops_of
from ringplanner.text.words import count, natural_key

# Past these, drawing every route would hide the plant, and link widths show the load instead.
MOST_ROUTES_DRAWN, MOST_SIDE_BY_SIDE = 40, 6
MOST_HIGHLIGHTED, MOST_SERVICES_TRACED = 60, 300
# Among more cycles than that, only a few are drawn, and only such as hold a fair share of the rings.
MOST_CYCLES_DRAWN, CYCLES_AMONG_MANY, LEAST_SHARE = 16, 4, 0.03
MOST_SYSTEM_ROUTES, MOST_STRIPES = 60, 7


class SceneBuilder:
    def __init__(
        self,
        network: Network,
        design: Design | None,
        routes: Routes,
        geometry: Geometry,
        colours: Colours,
        outgoing: Outgoing | None = None,
    ) -> None:
        self._network, self._design = network, design
        self._geometry, self._colours, self._outgoing = geometry, colours, outgoing
        self._traces, self._notes = Traces(), list[str]()
        self._ways = ServiceWays(network, design, routes, geometry, colours, outgoing)
        self._noun = network.demand.service_noun

    def build(
        self, selection: Selection, loads: Mapping[str, int], exposed: Collection[Failure] = ()
    ) -> Scene:
        design, services = self._design, self._network.demand.service_by_id
        few = len(services) <= MOST_ROUTES_DRAWN and max(loads.values(), default=0) <= MOST_SIDE_BY_SIDE
        if selection.bearers or selection.services or selection.retired:
            scene = self._highlight(selection)
            return self._counted(selection) if self._traces.most_side_by_side > MOST_STRIPES else scene
        if design:
            return self._overview(design, selection, few, exposed)
        self._add_services(services if few else (), strong=False)
        return Scene({} if few else loads, self._noun, traces=self._traces.all, selection=selection)

    def build_coloured(self, selection: Selection, colouring: Colouring) -> Scene:
        """Only the selected routes are drawn: beside the links, and in no colour that the key has."""
        self._traces.keep_off(range(len(self._geometry.links)))
        scene, ink = self._highlight(selection), self._colours.text
        traces = [replace(trace, colour=ink) for trace in scene.traces if trace.strong]
        return replace(
            scene, traces=traces, adm_sites=dict.fromkeys(scene.adm_sites, ink), colouring=colouring
        )

    def _at_most(self, most: int, names: Collection[str], noun: str) -> list[str]:
        if len(names) > most:
            self._notes.append(f"{most} of the {len(names):,} selected {noun}s are drawn")
        return sorted(names)[:most]

    def _highlight(self, selection: Selection) -> Scene:
        design, adm_sites = self._design, dict[str, str]()
        if design:
            # On one side of a cut-over, some of what is selected is not there.
            rings = (selection.rings | selection.retired).intersection(design.ring_by_id)
            for name in self._at_most(MOST_HIGHLIGHTED, rings, "ring"):
                # With services, it is they that stand out.
                strong = not (self._outgoing and selection.services)
                self._add_ring(design.ring_by_id[name], strong, selection.hop)
                adm_sites |= dict.fromkeys(design.ring_by_id[name].sites, self._colour(name))
            systems = selection.systems.intersection(design.system_by_id)
            for same in _by_fibre_of_systems(
                map(design.system_by_id.__getitem__, self._at_most(MOST_HIGHLIGHTED, systems, "system"))
            ):
                self._add_systems(design, same, strong=True)
                adm_sites |= dict.fromkeys((same[0].a, same[0].b), self._colours.system)
        if self._outgoing and not self._outgoing.shows_before:
            for name in sorted(selection.retired)[:MOST_HIGHLIGHTED]:
                self._add_retired([self._outgoing.before.ring_by_id[name]], strong=not selection.services)
        self._add_services(self._at_most(MOST_SERVICES_TRACED, selection.services, self._noun), strong=True)
        hand_offs = []
        if len(selection) == len(selection.services) == 1:
            # Between two islands there is no route to draw, so the ends are marked as well.
            service = self._network.demand.service_by_id[min(selection.services)]
            selection |= Selection.of("nodes", (service.a, service.b))
            hand_offs = stops_of(service.a, design.legs_of.get(service.id, ()) if design else ())[1:-1]
        return Scene(
            traces=self._traces.all,
            adm_sites=adm_sites,
            selection=selection,
            exposed=Selection.of("nodes", hand_offs),
            exposed_meaning=f"a hand-off: the {self._noun} is lost if this site fails",
            notes=self._notes,
        )

    def _counted(self, selection: Selection) -> Scene:
        """For a selection too large to draw side by side: how much of it takes each link."""
        design, self._notes = self._design or NO_DESIGN, []
        if selection.services:
            names, noun = self._at_most(MOST_SERVICES_TRACED, selection.services, self._noun), self._noun
            ways = ([way for way in self._ways.of(name, 1, True) if way.strong] for name in names)
            numbers = (link for each in ways for link in {link for way in each for link, _ in way.hops})
            loads = Counter(self._geometry.links[link].id for link in numbers)
        else:
            chosen, noun = selection.bearers | selection.retired, "line" if selection.systems else "ring"
            bearers = {
                b.id: b for b in (*(self._outgoing.before.rings if self._outgoing else ()), *design.bearers)
            }
            loads = Counter(link for name in chosen & bearers.keys() for link in bearers[name].links)
        selection |= Selection.of("links", loads)
        return Scene(loads, f"selected {noun}", selection=selection, notes=self._notes)

    def _overview(
        self, design: Design, selection: Selection, few: bool, exposed: Collection[Failure]
    ) -> Scene:
        retired = self._outgoing.after.retired if self._outgoing else ()
        going = (
            [[ring for ring in same if ring.id in retired] for same in design.rings_by_cycle]
            if retired
            else []
        )
        for same in list(filter(None, going))[:MOST_CYCLES_DRAWN]:
            self._add_retired(same, strong=False)
        cycles, whole = design.rings_by_cycle, True
        if retired:
            cycles = [kept for same in cycles if (kept := [ring for ring in same if ring.id not in retired])]
        if few and not design.carried:
            # Each lightpath can then be seen, and clicked.
            for ring in (ring for ring in design.rings if ring.id not in retired):
                self._add_ring(ring, strong=False)
        else:
            whole = self._add_cycles(cycles)
        self._add_all_systems(design)
        # Beside a cut-over, red is kept for what goes.
        if few and not self._outgoing:
            with_a_way = design.legs_of.keys() | design.wavelengths_of.keys()
            self._add_services((u.id for u in design.unprotected if u.id not in with_a_way), strong=False)
        links = [
            link for place in exposed if place.kind != NODE for link in failed_links(self._network, place)
        ]
        return Scene(
            {} if whole else design.loads,
            traces=self._traces.all,
            selection=selection,
            adm_counts=design.adms_by_site,
            exposed=Selection(frozenset(p.name for p in exposed if p.kind == NODE), frozenset(links)),
            notes=self._notes,
        )

    def _add_cycles(self, cycles: Sequence[Sequence[Ring]]) -> bool:
        """Each is the rings on the same fibre. Returns whether all were drawn."""
        drawn, crowding = 0, Counter[str]()
        total = sum(map(len, cycles))
        if len(cycles) > MOST_CYCLES_DRAWN:
            cycles = [rings for rings in cycles if len(rings) >= LEAST_SHARE * total][:CYCLES_AMONG_MANY]
        for rings in cycles:
            beside = [crowding[link] for link in rings[0].links]
            # Left out, a cycle with fibre of its own would make that fibre look unused.
            if max(beside) < MOST_SIDE_BY_SIDE or not all(beside):
                crowding.update(rings[0].links)
                self._traces.add(self._cycle(rings))
                drawn += len(rings)
        if drawn < total:
            left = count(total - drawn, "more ring" if drawn else "ring")
            self._notes.append(f"Not drawn, for lack of room: {left}")
        return drawn == total

    def _cycle(self, rings: Sequence[Ring]) -> Trace:
        names = sorted((ring.id for ring in rings), key=natural_key)
        return Trace(
            Selection.of("rings", names),
            self._geometry.directed(rings[0].sites[0], rings[0].links),
            self._colour(names[0]),
            RING,
            tag=names_tag(names),
            stops={site for ring in rings for site in ring.sites},
        )

    def _add_retired(self, rings: Sequence[Ring], strong: bool) -> None:
        """They are on the same fibre."""
        cycle = self._cycle(rings)
        item, tag = Selection(retired=cycle.item.rings), f"✕ {cycle.tag}"
        cycle = replace(cycle, item=item, colour=self._colours.bad, meaning="a ring that is taken out")
        self._traces.add(replace(cycle, dashed=True, strong=strong, tag=tag))

    def _add_all_systems(self, design: Design) -> None:
        """Short routes come first."""
        routes, crowding, drawn = _by_fibre_of_systems(design.system_by_id.values()), Counter[str](), 0
        for same in sorted(routes, key=lambda same: len(same[0].links))[:MOST_SYSTEM_ROUTES]:
            if max(crowding[link] for link in same[0].links) < MOST_SIDE_BY_SIDE // 2:
                crowding.update(same[0].links)
                self._add_systems(design, same, strong=False)
                drawn += len(same)
        if drawn < len(design.system_by_id):
            self._notes.append(f"{drawn:,} of {len(design.system_by_id):,} unprotected lines are drawn")

    def _add_systems(self, design: Design, systems: Sequence[System], strong: bool) -> None:
        names, hops = [each.id for each in systems], self._geometry.directed(systems[0].a, systems[0].links)
        meaning = f"an unprotected {'wavelength' if design.is_wavelength(systems[0]) else 'system'}"
        item, colour = Selection.of("systems", names), self._colours.system
        self._traces.add(Trace(item, hops, colour, meaning, 0, True, strong, names_tag(names)))

    def _colour(self, ring: str) -> str:
        assert self._design
        return self._colours.ring((self._outgoing or self._design).ring_number[ring])

    def _add_ring(self, ring: Ring, strong: bool, hop: str | None = None) -> None:
        """With a `hop`, only that is strong."""
        longest, parts = max(ring.lightpaths, key=lambda path: (not ring.is_idle(path), len(path.links))), []
        for path in ring.lightpaths:
            item = (
                Selection.of("rings", [ring.id]) if path.added else service_item(self._network, path.service)
            )
            if path.added and self._network.settings.light:
                item = replace(item, hop=path.id)
            hops, idle = self._geometry.directed(path.a, path.links), ring.is_idle(path)
            meaning = "added to close the ring" if idle else RING
            stands_out, tag = strong and hop in (None, path.id), ring.id if path is longest else ""
            parts.append(Trace(item, hops, self._colour(ring.id), meaning, 0, idle, stands_out, tag))
        self._traces.add(*parts)

    def _add_services(self, names: Iterable[str], strong: bool) -> None:
        ways = merged(
            way for number, name in enumerate(names, 1) for way in self._ways.of(name, number, strong)
        )
        for way in ways[:MOST_HIGHLIGHTED]:
            self._traces.add(way)
        if len(ways) > MOST_HIGHLIGHTED:
            self._notes.append(f"{MOST_HIGHLIGHTED} of their {len(ways):,} routes are drawn")


def _by_fibre_of_systems(systems: Iterable[System]) -> list[list[System]]:
    routes = dict[frozenset[str], list[System]]()
    for system in systems:
        routes.setdefault(frozenset(system.links), []).append(system)
    return list(routes.values())

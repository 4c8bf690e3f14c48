"""The scene of one failure: what is lost, and the ways round that save the rest."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import groupby
from operator import or_

from ringplanner.analysis.failures import NODE, Failure, Fate, Hit, failed_links
from ringplanner.drawing.colours import Colours
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.scene import Scene, Trace
from ringplanner.drawing.map.scene_builder import MOST_HIGHLIGHTED, MOST_SIDE_BY_SIDE
from ringplanner.drawing.map.service_ways import Routes, ServiceWays
from ringplanner.drawing.map.traces import Traces, merged, names_tag, service_item
from ringplanner.model import Design, Network, Selection
from ringplanner.text.words import count, listed, natural_key

MOST_LOST_NAMED, MOST_LOST_PARTS = 2, 120
# A few ways round would only hide what is lost, unless they stand for this share of all.
LEAST_SHARE = 0.25


def _without_repeats(ways: Sequence[Trace]) -> Iterator[Trace]:
    drawn = set[int]()
    for way in ways:
        for is_drawn, run in groupby(way.hops, lambda hop: hop[0] in drawn):
            if not is_drawn:
                yield replace(way, hops=list(run), tag="")
        drawn.update(link for link, _ in way.hops)


class CutScene:
    def __init__(
        self, network: Network, design: Design, routes: Routes, geometry: Geometry, colours: Colours
    ) -> None:
        self._network, self._ways = network, ServiceWays(network, design, routes, geometry, colours)
        self._geometry, self._colours = geometry, colours

    def build(self, failure: Failure, hits: Sequence[Hit], selection: Selection) -> Scene:
        """If any of the selected services is hit, only those are drawn."""
        demand, traces, services = self._network.demand, Traces(), selection.services
        chosen = [hit for hit in hits if hit.service in services]
        lost = [hit.service for hit in chosen or hits if hit.fate is not Fate.RESTORED]
        restored = [hit for hit in chosen or hits if hit.fate is Fate.RESTORED]
        meaning = f"lost: {listed(sorted(lost, key=natural_key), MOST_LOST_NAMED)}"
        # In one lane, and only once on the fibre that several of them share.
        parts = [*_without_repeats(merged(way for name in lost for way in self._lost_ways(name, meaning)))]
        traces.add(*parts[:MOST_LOST_PARTS])
        notes = ["Only some of the lost routes are drawn"] if parts[MOST_LOST_PARTS:] else []
        down = {hit.way.system.id for hit in chosen or hits if hit.way and hit.way.system}
        if down:
            notes.append(f"Down: {listed(sorted(down, key=natural_key), 4)}")
        notes += self._add_ways_round(traces, restored, strong=bool(chosen))
        for way in merged(map(self._broken_way, restored if chosen else ()))[:MOST_HIGHLIGHTED]:
            traces.add(way)
        ends = (end for name in lost for end in (demand.service_by_id[name].a, demand.service_by_id[name].b))
        links = Selection.of("links", failed_links(self._network, failure))
        return Scene(
            traces=traces.all,
            alarms=Selection.of("nodes", [failure.name]) if failure.kind == NODE else links,
            losses=Counter(ends),
            losses_meaning=f"lost {demand.service_noun}s that end here",
            title=self._title(failure, hits),
            notes=notes,
        )

    def _title(self, failure: Failure, hits: Sequence[Hit]) -> str:
        noun, restored = self._network.demand.service_noun, sum(hit.fate is Fate.RESTORED for hit in hits)
        lost = count(len(hits) - restored, noun) if restored < len(hits) else f"no {noun}"
        return f"{failure.name} fails: {lost} lost, {restored:,} restored" if hits else ""

    def _lost_ways(self, name: str, meaning: str) -> Iterator[Trace]:
        """From end to end, since all of it is out of service."""
        for way in self._ways.of(name, 1, strong=True):
            if way.strong:
                yield replace(way, colour=self._colours.bad, meaning=meaning, dashed=False, tag="", stops=())

    def _broken_way(self, hit: Hit) -> Trace:
        assert hit.way
        item, hops = (
            service_item(self._network, hit.service),
            self._geometry.directed(hit.way.a, hit.way.links),
        )
        return Trace(item, hops, self._colours.muted, "its way before the failure", dashed=True)

    def _add_ways_round(self, traces: Traces, hits: Sequence[Hit], strong: bool) -> list[str]:
        """One line for all that are restored round the same fibre. Returns a note if some are left out."""
        cycles = dict[frozenset[str], list[Hit]]()
        for hit in hits:
            assert hit.ring
            cycles.setdefault(frozenset(hit.ring.links), []).append(hit)
        drawn = sorted(cycles.values(), key=len, reverse=True)[:MOST_SIDE_BY_SIDE]
        if not strong and sum(map(len, drawn)) < LEAST_SHARE * len(hits):
            return ["Select a restored service to see its way round"]
        for same in drawn:
            traces.add(*self._way_round(same, strong))
        shown = sum(map(len, drawn))
        return [f"{shown:,} of the {len(hits):,} restored are drawn"] if shown < len(hits) else []

    def _way_round(self, hits: Sequence[Hit], strong: bool) -> Iterator[Trace]:
        ring, links = hits[0].ring, self._geometry.links
        assert ring
        used = {link for hit in hits for link in hit.way_round[1]}
        hops = self._geometry.directed(ring.sites[0], ring.links)
        gap = next((place for place, link in enumerate(ring.links) if link not in used), 0)
        item = reduce(or_, (service_item(self._network, hit.service) for hit in hits))
        rings = sorted({hit.ring.id for hit in hits if hit.ring}, key=natural_key)
        tag = f"{len(hits):,} restored on {names_tag(rings)}"
        for is_used, run in groupby(hops[gap:] + hops[:gap], lambda hop: links[hop[0]].id in used):
            if is_used:
                meaning = "restored the other way round"
                yield Trace(item, list(run), self._colours.good, meaning, strong=strong, tag=tag, stops=())
                tag = ""

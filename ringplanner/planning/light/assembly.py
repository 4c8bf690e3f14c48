"""From a draft to a design's units and sections."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

from ringplanner.model import Fibre, Section, Unit
from ringplanner.model.light.paths import Step
from ringplanner.model.light.rules import CWDM
from ringplanner.planning.light.built import Built
from ringplanner.planning.light.courses import Crossing, Run
from ringplanner.planning.light.drafts import Draft
from ringplanner.planning.light.fitting import Fit
from ringplanner.planning.light.free_ports import NewUnit, Way
from ringplanner.planning.light.strands import Span, Strand
from ringplanner.planning.light.trunks import Line, Trunk
from ringplanner.text.names import numbered_names


class Assembly:
    """It holds what is built, and of the rest only what light passes."""

    def __init__(self, built: Built, draft: Draft) -> None:
        self.units, self.sections = list(built.network.units), list(built.sections)
        self._built, self._fresh_names = built, numbered_names("U", built.units)
        self._names: dict[NewUnit, str] = {}
        self._shared: dict[object, NewUnit] = {}
        self._pairs: dict[tuple[object, str], int] = {}
        self._free_pairs = defaultdict[str, Iterator[int]](lambda: count(1))
        for strand, equipped in draft.lit.items():
            out, back = draft.courses.out[strand], draft.courses.back[strand]
            for start, end, optic, colour, forth, home in equipped.reaches:
                # A ring's own channel may lie beyond the few that CWDM has, and a system may have none.
                is_its_own = optic.band != CWDM and strand.bearer.channel
                channel = colour[1] if colour else None if is_its_own else 1
                for runs, fit in ((out[start:end], forth), (back[len(out) - end : len(out) - start], home)):
                    path = tuple(map(self._named, self._path(strand, runs, fit)))
                    a, b = runs[0][0].start, runs[-1][-1].end
                    self.sections.append(Section(strand.hop.id, a, b, optic.name, channel, path))

    def _named(self, step: Step | NewUnit) -> Step:
        if not isinstance(step, NewUnit):
            return step
        if step not in self._names:
            self._names[step] = next(self._fresh_names)
            self.units.append(Unit(self._names[step], step.site, step.part.name, step.gain))
        return self._names[step]

    def _path(self, strand: Strand, runs: Sequence[Run], fit: Fit) -> Iterator[Step | NewUnit]:
        for stop, site in enumerate([*(run[0].start for run in runs), runs[-1][-1].end]):
            yield from (NewUnit(site, unit.part, unit.gain) for unit in fit.units if unit.stop == stop)
            for crossing in runs[stop] if stop < len(runs) else ():
                if isinstance(crossing.over, Way):
                    yield from crossing.over.steps[crossing.start]
                elif isinstance(crossing.over, Trunk):
                    yield from self._along(crossing.over, crossing)
                else:
                    yield from self._fibres(strand, crossing.over, crossing.start)

    def _along(self, trunk: Trunk, crossing: Crossing) -> Iterator[Step | NewUnit]:
        start, end = crossing.start, crossing.end
        booster, preamplifier, compensator = trunk.lines.get(start, Line())
        for place, part in reversed(list(enumerate(crossing.entering))):
            yield self._one(trunk, place, NewUnit(start, part))
        if booster:
            yield self._one(trunk, "booster", NewUnit(start, *booster))
        yield from self._fibres(trunk, trunk.span, start)
        if preamplifier:
            yield self._one(trunk, "preamplifier", NewUnit(end, *preamplifier))
        if compensator:
            yield self._one(trunk, "compensator", NewUnit(end, compensator))
        for place, part in enumerate(crossing.leaving):
            yield self._one(trunk, place, NewUnit(end, part))

    def _one(self, trunk: Trunk, role: object, unit: NewUnit) -> NewUnit:
        return self._shared.setdefault((trunk, unit.site, role), unit)

    def _fibres(self, user: Strand | Trunk, span: Span, start: str) -> Iterator[Fibre]:
        for link in span.links if span.a == start else reversed(span.links):
            if (user, link) not in self._pairs:
                self._pairs[user, link] = next(
                    n for n in self._free_pairs[link] if n not in self._built.taken[link]
                )
            yield Fibre(link, self._pairs[user, link])

"""What a strand passes on its way, once the filters are chosen."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ringplanner.model import Part
from ringplanner.planning.light.budget import Stage, noise_of, ratio
from ringplanner.planning.light.built import loss_in, owns
from ringplanner.planning.light.free_ports import FreePorts, Way
from ringplanner.planning.light.regenerating import Colour, Passage
from ringplanner.planning.light.strands import Span, Strand
from ringplanner.planning.light.trunks import Layout, Line, Trunk

# A new shared amplifier keeps this share of its output for later rings.
_KEPT_FREE = 0.2


class Crossing(NamedTuple):
    """One direction of a strand over one span, or along a way through built filters."""

    over: Span | Trunk | Way
    start: str
    end: str
    colour: Colour | None = None
    # The filters of a trunk that it passes, each from the line inwards.
    entering: tuple[Part, ...] = ()
    leaving: tuple[Part, ...] = ()
    # Whether it is on its own before and after.
    alone_before: bool = True
    alone_after: bool = True
    # In the filters.
    entering_loss: float = 0.0
    leaving_loss: float = 0.0

    def reversed(self) -> "Crossing":
        over, start, end, colour, entering, leaving, before, after, lost_before, lost_after = self
        return Crossing(over, end, start, colour, leaving, entering, after, before, lost_after, lost_before)


# From one stop to the next.
Run = list[Crossing]


def runs_of(layout: Layout, strand: Strand) -> list[Run]:
    runs: list[Run] = []
    for place, taken in enumerate(layout.takes[strand]):
        start, end = strand.sites[place : place + 2]
        if isinstance(taken, Trunk):
            channel = taken.channel[strand]
            (entering, before), (leaving, after) = (
                _up_to_port(taken.filters[s], channel) for s in (start, end)
            )
            losses = [sum([loss_in(part, channel) for part in filters]) for filters in (entering, leaving)]
            crossing = Crossing(
                taken, start, end, (taken.band, channel), entering, leaving, before, after, *losses
            )
            if before:
                runs.append([])
            runs[-1].append(crossing)
        elif not taken:
            runs.append([Crossing(strand.spans[place], start, end)])
        elif start == taken.a:
            runs.append([Crossing(taken, taken.a, taken.b, (taken.band, taken.channel))])
    return runs


def backwards(runs: Sequence[Run]) -> list[Run]:
    return [[crossing.reversed() for crossing in reversed(run)] for run in reversed(runs)]


def _up_to_port(filters: tuple[Part, ...], channel: int) -> tuple[tuple[Part, ...], bool]:
    for place, part in enumerate(filters):
        if owns(part, channel):
            return filters[: place + 1], True
    return filters, False


def line_stage(trunk: Trunk, line: Line, patch: float) -> Stage:
    """Each signal has an equal share of an amplifier's output, which levels those added with those passing.

    A site's patch may lie before an amplifier or after it, and the design holds for both.
    """
    share = 10 * math.log10((1 - _KEPT_FREE) / len(trunk.members))
    stage = Stage(trunk.span.loss, trunk.span.km)
    if line.booster:
        part, gain = line.booster
        stage = Stage(-gain, 0.0, 0.0, (part.output or 0) + share - gain - patch, noise_of(part)).then(stage)
    if line.preamplifier:
        part, gain = line.preamplifier
        stage = stage.then(
            Stage(-gain, 0.0, 0.0, (part.output or 0) + share - gain, noise_of(part) * ratio(patch))
        )
    if line.compensator:
        stage = stage.then(Stage(line.compensator.loss or 0.0, 0.0, line.compensator.dispersion or 0.0))
    return stage


class Courses:
    def __init__(self, layout: Layout, ports: FreePorts, patch: float) -> None:
        self._ports, self.patch = ports, patch
        self.out: Mapping[Strand, list[Run]] = {strand: runs_of(layout, strand) for strand in layout.takes}
        self.back: Mapping[Strand, list[Run]] = {strand: backwards(runs) for strand, runs in self.out.items()}
        ways = [run[0].over for runs in self.out.values() for run in runs if isinstance(run[0].over, Way)]
        self._newcomers = Counter(step for way in ways for steps in way.steps.values() for step in steps)
        self._lines: dict[tuple[Trunk, str], Stage] = {}

    def fixed_stage(self, crossing: Crossing) -> Stage:
        """Of one that is not over a new trunk."""
        over = crossing.over
        if isinstance(over, Way):
            return self._ports.stage(over, crossing.start, self._newcomers.__getitem__)
        assert isinstance(over, Span)
        return Stage(over.loss, over.km)

    def passages(self, strand: Strand) -> tuple[Passage, ...]:
        """Once the trunks have their amplifiers."""
        both = zip(self.out[strand], reversed(self.back[strand]), strict=True)
        return tuple(Passage(self._stage(out), self._stage(back), out[0].colour) for out, back in both)

    def _stage(self, run: Run) -> Stage:
        stage, loss = Stage(), 0.0
        for crossing in run:
            trunk, start = crossing.over, crossing.start
            if not isinstance(trunk, Trunk):
                return self.fixed_stage(crossing)
            if (trunk, start) not in self._lines:
                self._lines[trunk, start] = line_stage(trunk, trunk.lines.get(start, Line()), self.patch)
            stage = stage.then(Stage(loss + crossing.entering_loss)).then(self._lines[trunk, start])
            loss = crossing.leaving_loss + self.patch
        return stage.then(Stage(loss - self.patch))

"""The cheapest optics and regenerators for one strand, once its way through shared equipment is settled."""

import math
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from ringplanner.model import Part
from ringplanner.planning.light.budget import Stage
from ringplanner.planning.light.fitting import Fit, Fitter
from ringplanner.planning.light.shelf import Shelf
from ringplanner.planning.light.strands import Strand

# A band and a channel.
Colour = tuple[str, int]


class Passage(NamedTuple):
    """A strand's way from one stop to the next."""

    out: Stage
    back: Stage
    # None on dark fibre.
    colour: Colour | None = None


class Reach(NamedTuple):
    """Two opposite sections, over the passages from `start` up to `end`."""

    start: int
    end: int
    optic: Part
    colour: Colour | None
    out: Fit
    back: Fit


class Equipped(NamedTuple):
    cost: float
    reaches: tuple[Reach, ...]


class Equipper:
    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf
        self._fitters: dict[int, Fitter] = {}
        self._known: dict[object, Equipped | None] = {}

    def fitter(self, optic: Part) -> Fitter:
        if id(optic) not in self._fitters:
            self._fitters[id(optic)] = Fitter(self.shelf, optic)
        return self._fitters[id(optic)]

    def in_the_dark(self, strand: Strand) -> Equipped | None:
        stages = [Stage(span.loss, span.km) for span in strand.spans]
        return self.equip(strand, tuple(Passage(stage, stage) for stage in stages))

    def equip(self, strand: Strand, passages: tuple[Passage, ...]) -> Equipped | None:
        key = strand.rate, tuple(map(id, strand.optics)), passages
        if key not in self._known:
            self._known[key] = self.cheapest(strand.rate, strand.optics, passages)
        return self._known[key]

    def cheapest(
        self, rate: str | None, optics: Sequence[Part], passages: Sequence[Passage]
    ) -> Equipped | None:
        if not optics:
            return None
        fitters, last = list(map(self.fitter, optics)), len(passages)
        regenerator = self.shelf.regenerator_for(rate) if last > 1 else None
        if not regenerator:
            return self.reach(fitters, passages, 0, last, math.inf)
        price, least = self.shelf.cost(regenerator), fitters[0].pair_cost
        if whole := self.reach(fitters, passages, 0, last, price + 2 * least):
            return whole
        return self._regenerated(fitters, passages, price)

    def _regenerated(
        self, fitters: Sequence[Fitter], passages: Sequence[Passage], price: float
    ) -> Equipped | None:
        """A* over the stops. A reach is slow to work out, so it waits until its bound is the lowest."""
        last = len(passages)
        bounds = [dict(_least_from(fitters, passages, start)) for start in range(last)]
        # The least from arriving at each stop, with its regenerator.
        to_go = [0.0] * (last + 1)
        for start in reversed(range(last)):
            to_go[start] = price + min(least + to_go[end] for end, least in bounds[start].items())
        # The cheapest way to each settled stop, with its regenerator, and the best seen to the others.
        settled: dict[int, Equipped] = {}
        seen = {0: Equipped(0.0, ())}
        # The least for the whole, the end negated, the start, and how far above its bound to seek the reach.
        # One that starts where it ends is a stop to be settled.
        queue = [(0.0, 0, 0, 0.0)]

        def offer(so_far: float, start: int, end: int, slack: float) -> None:
            if (least := so_far + to_go[end]) < math.inf:
                heappush(queue, (round(least, 6), -end, -start, slack))

        while queue:
            _, end, start, slack = heappop(queue)
            start, end = -start, -end
            if end in settled:
                continue
            if start == end:
                if end == last:
                    return seen[end]
                settled[end] = here = seen[end]._replace(cost=seen[end].cost + price * (end > 0))
                for further, least in bounds[end].items():
                    offer(here.cost + least, end, further, price + fitters[0].pair_cost)
                continue
            before, sought = settled[start], bounds[start][end] + slack
            below = seen[end].cost - before.cost if end in seen else math.inf
            if found := self.reach(fitters, passages, start, end, min(below, sought)):
                seen[end] = Equipped(before.cost + found.cost, before.reaches + found.reaches)
                offer(seen[end].cost, end, end, 0.0)
            elif sought < below:
                offer(before.cost + sought, start, end, math.inf)
        return None

    def reach(
        self, fitters: Sequence[Fitter], passages: Sequence[Passage], start: int, end: int, below: float
    ) -> Equipped | None:
        """Without a regenerator, if that costs less than `below`."""
        if below <= fitters[0].pair_cost:
            return None
        part = passages[start:end]
        colours = {passage.colour for passage in part if passage.colour}
        if len(colours) > 1:
            return None
        colour, best = next(iter(colours), None), None
        outward, backward = tuple([p.out for p in part]), tuple([p.back for p in reversed(part)])
        sums = _sums(outward), _sums(backward)
        options = [
            (fitter.pair_cost + fitter.least(*sums[0]) + (back := fitter.least(*sums[1])), back, fitter)
            for fitter in fitters
            if fitter.pair_cost < below and not (colour and fitter.optic.band != colour[0])
        ]
        for least, least_back, fitter in sorted(options, key=lambda option: option[0]):
            if least >= below:
                break
            left = below - fitter.pair_cost
            out = fitter.fit(outward, left - least_back)
            if out and (fit := fitter.fit(backward, left - out.cost)):
                below = fitter.pair_cost + out.cost + fit.cost
                best = Equipped(below, (Reach(start, end, fitter.optic, colour, out, fit),))
        return best


# Of loss, km and compensation, and the number of stages.
_Sums = tuple[float, float, float, int]
_NO_STAGES = 0.0, 0.0, 0.0, 0


def _sums(stages: Sequence[Stage], before: _Sums = _NO_STAGES) -> _Sums:
    loss, km, compensation, number = before
    for stage in stages:
        loss, km, compensation = loss + stage.loss, km + stage.km, compensation + stage.compensation
    return loss, km, compensation, number + len(stages)


def _least_from(
    fitters: Sequence[Fitter], passages: Sequence[Passage], start: int
) -> Iterator[tuple[int, float]]:
    """Each stop that one channel gets to, with a bound on the cost of the reach that ends there."""
    out = back = _NO_STAGES
    colour = None
    for end, passage in enumerate(passages[start:], start + 1):
        if colour and passage.colour and passage.colour != colour:
            return
        colour, least = colour or passage.colour, math.inf
        out, back = _sums([passage.out], out), _sums([passage.back], back)
        for fitter in fitters:
            if fitter.pair_cost < least and not (colour and fitter.optic.band != colour[0]):
                one_way = fitter.least(*out)
                least = min(
                    least, fitter.pair_cost + one_way + (one_way if out == back else fitter.least(*back))
                )
        yield end, least

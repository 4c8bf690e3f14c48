"""The cheapest optics and regenerators for one strand, once its way through shared equipment is settled."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ringplanner.model import Part
from ringplanner.planning.light.fitting import Fit, Fitter, Stage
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
        regenerator = self.shelf.offer.regenerator_for(rate) if last > 1 else None
        if not regenerator:
            return self.reach(fitters, passages, 0, last, math.inf)
        price, least = self.shelf.cost(regenerator), fitters[0].pair_cost
        if whole := self.reach(fitters, passages, 0, last, price + 2 * least):
            return whole
        # The cheapest way to each stop, with the regenerator that stands there.
        best = {0: Equipped(0.0, ())}
        for end in range(1, last + 1):
            below = math.inf
            # Short reaches are quick to work out, and bound the search for long ones.
            for start in sorted(best, reverse=True):
                before = best[start]
                if found := self.reach(fitters, passages, start, end, below - before.cost):
                    below = before.cost + found.cost
                    best[end] = Equipped(below + price * (end < last), before.reaches + found.reaches)
        return best.get(last)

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
        # Amplifiers take long to place, so a result without any comes first, to bound that search.
        for most in (self.shelf.amplifier_cost, math.inf):
            for fitter in fitters:
                left = below - fitter.pair_cost
                if left <= 0 or (most == math.inf and left <= self.shelf.amplifier_cost):
                    break
                if colour and fitter.optic.band != colour[0]:
                    continue
                out = fitter.fit(outward, min(most, left))
                if out and (back := fitter.fit(backward, min(most, left - out.cost))):
                    below = fitter.pair_cost + out.cost + back.cost
                    best = Equipped(below, (Reach(start, end, fitter.optic, colour, out, back),))
        return best

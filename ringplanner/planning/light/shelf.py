"""The parts on offer, sorted for choosing, and what each counts for."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

from ringplanner.model import Light, Network, Part
from ringplanner.model.equipment.catalogue import (
    AMPLIFIER,
    ATTENUATOR,
    COMPENSATOR,
    FILTER,
    REGENERATOR,
)
from ringplanner.model.light.ranks import NOMINAL, nominal
from ringplanner.model.light.ranks import ends as ends
from ringplanner.model.light.ranks import reach as reach
from ringplanner.model.light.rules import DWDM, GREY_1550

AMPLIFIED_BANDS = (GREY_1550, DWDM)
# Sums of decibels differ in their last bits with the order of adding.
ROUNDING = 1e-10
_MOST_PADS, _MOST_COMPENSATORS = 8, 12


class Several(NamedTuple):
    """Pads or compensators in a row."""

    loss: float
    cost: float
    parts: tuple[Part, ...]


class Shelf:
    def __init__(self, network: Network) -> None:
        self.offer, self.light = network.offer, network.settings.light or Light()
        self._point = self.offer.point
        self.amplifiers = self._sorted(self.offer.of_item(AMPLIFIER))
        self.compensators = self._sorted([p for p in self.offer.of_item(COMPENSATOR) if p.dispersion])
        self.filters = self._sorted(self.offer.of_item(FILTER))
        self._optics: dict[str | None, list[Part]] = {}
        self.regenerator_for = cache(self.offer.regenerator_for)
        self._pads: dict[int, list[Several]] = {}
        self._compensation: dict[tuple[float, ...], list[Several]] = {}
        # Every row of compensators adds a multiple of this, unless it is 0.
        sizes = [part.dispersion or 0 for part in self.compensators]
        self._step = 0 if any(size % 1 for size in sizes) else math.gcd(*map(int, sizes))

    def cost(self, part: Part) -> float:
        """Never quite nothing, so that a free part is not used without need."""
        return self._point * nominal(part) if part.price is None else max(part.price, 1e-3)

    def _sorted(self, parts: Sequence[Part]) -> list[Part]:
        return sorted(parts, key=self.cost)

    def optics(self, rate: str | None) -> list[Part]:
        """The cheapest first."""
        if rate not in self._optics:
            self._optics[rate] = self._sorted(self.offer.optics_for(rate))
        return self._optics[rate]

    @cached_property
    def amplifier_cost(self) -> float:
        return self.cost(self.amplifiers[0]) if self.amplifiers else self._point * NOMINAL[REGENERATOR]

    @cached_property
    def _pad_rows(self) -> list[Several]:
        """The cheapest way to make each loss, in order of loss."""
        pads = [(pad.loss, self.cost(pad), pad) for pad in self.offer.of_item(ATTENUATOR) if pad.loss]
        best, fresh = {0.0: Several(0.0, 0.0, ())}, [0.0]
        for _ in range(_MOST_PADS):
            rows, fresh = [best[key] for key in dict.fromkeys(fresh) if key < 45], []
            for row in rows:
                for loss, cost, pad in pads:
                    key = round(row.loss + loss, 1)
                    if key not in best or row.cost + cost < best[key].cost - ROUNDING:
                        best[key] = Several(row.loss + loss, row.cost + cost, (*row.parts, pad))
                        fresh.append(key)
        return sorted(best.values(), key=lambda row: row.loss)

    @cached_property
    def _pad_losses(self) -> list[float]:
        return [row.loss for row in self._pad_rows]

    def pads(self, least: float) -> list[Several]:
        """Rows that lose at least so much: the closest first, and then each that is cheaper."""
        start = bisect_left(self._pad_losses, least - ROUNDING)
        if start not in self._pads:
            self._pads[start] = _ever_cheaper(self._pad_rows[start:])
        return self._pads[start]

    def compensation(self, dispersion: float, tolerated: float) -> list[Several]:
        """Rows that make a dispersion tolerable: the cheapest first, then those that lose less."""
        if abs(dispersion) <= tolerated + ROUNDING:
            return [Several(0.0, 0.0, ())]
        window = -dispersion - tolerated - ROUNDING, -dispersion + tolerated + ROUNDING
        known = (-(-window[0] // self._step), window[1] // self._step) if self._step else window
        if known not in self._compensation:
            useful = [part for part in self.compensators if (part.dispersion or 0) * dispersion < 0]
            found, short = [], {dispersion: [Several(0.0, 0.0, ())]}
            for _ in range(_MOST_COMPENSATORS):
                before, short = short, {}
                for left, rows in before.items():
                    for part in useful:
                        now, loss, cost = left + (part.dispersion or 0), part.loss or 0, self.cost(part)
                        longer = [Several(r.loss + loss, r.cost + cost, (*r.parts, part)) for r in rows]
                        if abs(now) <= tolerated + ROUNDING:
                            found += longer
                        elif now * dispersion > 0:
                            short[now] = _ever_cheaper([*short.get(now, ()), *longer])
            self._compensation[known] = _ever_cheaper(found)[::-1]
        return self._compensation[known]


def _ever_cheaper(rows: Sequence[Several]) -> list[Several]:
    kept, cheapest = [], math.inf
    for row in sorted(rows, key=lambda row: (round(row.loss, 6), row.cost)):
        if row.cost < cheapest - ROUNDING:
            kept.append(row)
            cheapest = row.cost
    return kept

"""The cheapest pads, compensators and amplifiers that one direction of one section needs for itself."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ringplanner.model import Part
from ringplanner.model.light.rules import GREY_1310
from ringplanner.planning.light.budget import Budget, Stage, noise_of, ratio
from ringplanner.planning.light.shelf import ROUNDING, Shelf, ends

# One on each side of the compensators.
_MOST_AMPLIFIERS_AT_A_STOP = 2
_MOST_COMPENSATIONS = 4
# Beyond so many ways in one search, another counts only if it is clearly, and ever more clearly, better.
_MANY_WAYS, _CLEARLY_DB = 150, 0.5


class Placed(NamedTuple):
    # Stop 0 is the sender's, and the last the receiver's.
    stop: int
    part: Part
    gain: float | None = None


class Fit(NamedTuple):
    cost: float
    units: tuple[Placed, ...]


class _Label(NamedTuple):
    cost: float
    stop: int
    # The strongest.
    power: float
    noise: float
    # How far the last amplifier can still be turned down.
    give: float
    # The compensators that have yet to be placed.
    left: tuple[Part, ...]
    units: tuple[Placed, ...]


class Fitter(Budget):
    """For one optic."""

    def __init__(self, shelf: Shelf, optic: Part) -> None:
        super().__init__(shelf, optic)
        self._amplifying = [
            (part, *ends(part.gain), shelf.cost(part), noise_of(part)) for part in self.amplifiers
        ]
        self._known: dict[tuple[Stage, ...], tuple[Fit | None, float]] = {}

    def fit(self, stages: tuple[Stage, ...], below: float) -> Fit | None:
        """The cheapest, if it costs less than `below`."""
        found, tried = self._known.get(stages, (None, 0.0))
        if not found and below > tried:
            found = self._search(stages, below)
            self._known[stages] = found, below
        return found if found and found.cost < below else None

    def _search(self, stages: tuple[Stage, ...], below: float) -> Fit | None:
        losses, dispersion = self.losses(stages), self.dispersion(stages)
        if self.optic.band == GREY_1310 and abs(dispersion) > self.tolerated + ROUNDING:
            return None  # Compensators are made for 1550 nm.
        # The power that the rest of the way takes from each stop, if it has no further amplifier.
        needs = [self.floor]
        for loss in reversed(losses):
            needs.append(needs[-1] + loss)
        needs.reverse()
        room = self._room_for_noise(stages, losses)
        # The last is whether the label has come back for its amplifiers.
        queue: list[tuple[float, int, int, _Label, bool]] = []
        order, kept = count(), 0

        def offer(label: _Label) -> None:
            cost, stop, power, noise, _, left, _ = label
            if noise <= room[stop]:
                short = needs[stop] - power
                for part in left:
                    short += part.loss or 0
                if (least := cost + self.least_for_gain(short, noise)) < below:
                    heappush(queue, (round(least, 6), -stop, next(order), label, False))

        for row in self.shelf.compensation(dispersion, self.tolerated)[:_MOST_COMPENSATIONS]:
            offer(_Label(row.cost, 0, self.launch, 0.0, 0.0, row.parts, ()))
        seen = defaultdict[tuple[int, tuple[int, ...]], list[_Label]](list)
        while queue:
            least, _, _, label, is_back = heappop(queue)
            if is_back:
                for longer in self._with_an_amplifier(label, passing=0 < label.stop < len(stages)):
                    offer(longer)
                continue
            if label.stop == len(stages) and not label.left and label.power >= self.floor - ROUNDING:
                if label.power <= self.overload + ROUNDING:
                    return Fit(label.cost, label.units)
                for low in self._lowered(label, self.overload):
                    if low.power >= self.floor - ROUNDING:
                        offer(low)
                continue
            rivals = seen[label.stop, tuple(map(id, label.left))]
            if rivals and self._is_beaten(label, rivals, kept):
                continue
            kept += 1
            rivals.append(label)
            if label.stop < len(stages):
                stage = stages[label.stop]
                for low in self._lowered(label, stage.cap):
                    noise = low.noise + (stage.noise and stage.noise * ratio(self.spread - low.power))
                    power, give = low.power - losses[low.stop], 0.0 if stage.noise else low.give
                    offer(_Label(low.cost, low.stop + 1, power, noise, give, low.left, low.units))
            for longer in self._with_a_compensator(label) if label.left else ():
                offer(longer)
            # Most searches end before an amplifier here would have its turn.
            least = max(least, round(label.cost + self.shelf.amplifier_cost, 6))
            if self.most_gain and label.cost + self.shelf.amplifier_cost < below:
                heappush(queue, (least, -label.stop, next(order), label, True))
        return None

    def _room_for_noise(self, stages: Sequence[Stage], losses: Sequence[float]) -> list[float]:
        """The most at each stop, given that a stage which no power bridges must end in an amplifier."""
        highest, quietest = max(self.launch, self.most_output), self.quietest
        if any(stage.noise for stage in stages):
            highest = math.inf
        room = [self.most_noise]
        for loss in reversed(losses):
            arrives = highest - loss
            room.append(room[-1] - (quietest * ratio(self.spread - arrives) if arrives < self.floor else 0))
        return room[::-1]

    def _is_beaten(self, label: _Label, rivals: Sequence[_Label], kept: int) -> bool:
        if kept < _MANY_WAYS:
            cost, _, power, noise = label[:4]
            for rival in rivals:
                if (
                    rival.power >= power
                    and rival.noise <= noise
                    and rival.cost <= cost
                    and self._beats(rival, label)
                ):
                    return True
            return False
        clearly = _CLEARLY_DB * kept / _MANY_WAYS
        power, noise = label.power - clearly, label.noise * ratio(clearly / 2)
        return any(rival.power >= power and rival.noise <= noise for rival in rivals)

    def _beats(self, one: _Label, other: _Label) -> bool:
        """Given that it has no less power, no more noise and no greater cost."""
        if one.power - one.give <= other.power - other.give:
            return True
        # More power is better only if the saving pays for the pads that it may need.
        pads = self.shelf.pads(one.power - one.give - other.power + other.give)
        return bool(pads) and one.cost + pads[0].cost < other.cost

    def _with_a_compensator(self, label: _Label) -> Iterator[_Label]:
        cost, stop, power, noise, give, left, units = label
        # Of many compensators, the order is left as it is.
        for place, part in enumerate(left[: 1 if len(left) > 2 else 2]):
            if not any(part is earlier for earlier in left[:place]):
                rest = left[:place] + left[place + 1 :]
                yield _Label(
                    cost, stop, power - (part.loss or 0), noise, give, rest, (*units, Placed(stop, part))
                )

    def _with_an_amplifier(self, label: _Label, passing: bool) -> Iterator[_Label]:
        _, stop, _, noise, _, left, units = label
        here = 0
        for unit in reversed(units):
            if unit.stop != stop:
                break
            here += unit.gain is not None
        for part, least, most, price, added in self._amplifying if here < _MOST_AMPLIFIERS_AT_A_STOP else ():
            # The site's patch may lie before the amplifier or after it, and the design holds for both.
            output = (part.output or 0) - (self.shelf.light.patch_db if passing else 0)
            for low in self._lowered(label, output - least):
                gain = max(least, min(most, round_down(output - low.power)))
                yield _Label(
                    low.cost + price,
                    stop,
                    low.power + gain,
                    noise + added * ratio(self.spread - low.power),
                    gain - least,
                    left,
                    (*low.units, Placed(stop, part, gain)),
                )

    def _lowered(self, label: _Label, most: float) -> Sequence[_Label]:
        """The ways to come down to a power: by turning the last amplifier down, and with pads."""
        excess = label.power - most
        if excess <= ROUNDING:
            return (label,)
        cost, stop, power, noise, give, left, _ = label
        ways = []
        for pads in self.shelf.pads(excess - give):
            units, turn = label.units, min(give, max(0.0, -round_down(pads.loss - excess)))
            if turn:
                last = max(place for place, unit in enumerate(units) if unit.gain is not None)
                turned = units[last]._replace(gain=round((units[last].gain or 0) - turn, 9))
                units = (*units[:last], turned, *units[last + 1 :])
            units += tuple([Placed(stop, pad) for pad in pads.parts])
            ways.append(
                _Label(cost + pads.cost, stop, power - turn - pads.loss, noise, give - turn, left, units)
            )
        return ways


def round_down(db: float) -> float:
    """Gains are set in tenths of a dB."""
    return math.floor(db * 10 + ROUNDING) / 10

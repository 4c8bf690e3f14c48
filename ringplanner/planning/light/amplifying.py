"""Shared amplifiers and compensators, placed by a quick estimate of what each signal then needs."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field

from ringplanner.model import Part
from ringplanner.model.light.rules import DWDM
from ringplanner.planning.light.budget import NEPERS, Stage
from ringplanner.planning.light.courses import Courses, Run, line_stage
from ringplanner.planning.light.fitting import Fitter
from ringplanner.planning.light.regenerating import Equipper
from ringplanner.planning.light.shelf import Shelf, ends, reach
from ringplanner.planning.light.strands import Strand
from ringplanner.planning.light.trunks import Amplifier, Line, Trunk

_PASSES = 3
_GAINS, _FINE_DB = 4, 2.0
_BARE = Line()


@dataclass(eq=False, slots=True)
class _Place:
    """One direction of a trunk; or, without a trunk, something that is as it is."""

    stage: Stage
    trunk: Trunk | None = None
    start: str = ""
    line: Line = _BARE
    cost: float = 0.0
    signals: list["_Signal"] = field(default_factory=list)
    # Whether nothing has changed for its signals since it was last looked at.
    settled: bool = False


@dataclass(eq=False, slots=True)
class _Signal:
    fitter: Fitter
    # What an amplifier of its own counts for.
    price: float
    # Each place, with the loss before it and whether pads can go there.
    steps: list[tuple[_Place, float, bool]]
    last_loss: float
    dispersion: float
    # What it is thought to need for itself.
    cost: float = 0.0


# How far a signal has come: the steps behind it, its power and dispersion, the cost of its pads, the noise
# that is settled, and that of the amplifiers which further pads would come before.
_State = tuple[int, float, float, float, float, float]


class Amplifying:
    def __init__(
        self, shelf: Shelf, equipper: Equipper, courses: Courses, awkward: Collection[Strand]
    ) -> None:
        """Those in `awkward` could not make up for what shared amplifiers left them short of."""
        self._shelf, self._courses = shelf, courses
        self._places: dict[tuple[Trunk, str], _Place] = {}
        self._price = shelf.amplifier_cost
        self._amplifiers = [
            Amplifier(part, gain)
            for part in _worth_trying(shelf)
            for least, most in [ends(part.gain)]
            for gain in dict.fromkeys(
                min(most, max(least, round(least + (most - least) * n / (_GAINS - 1), 1)))
                for n in range(_GAINS)
            )
        ]
        # By whole dB that are too many: what the pads lose and cost.
        rows = [shelf.pads(db) for db in range(1, 41)]
        self._pads = [(r[0].loss, r[0].cost) if r else (db, 2 * self._price) for db, r in enumerate(rows, 1)]
        for strand, runs in courses.out.items():
            if any(isinstance(run[0].over, Trunk) and run[0].over.band == DWDM for run in runs):
                fitter = equipper.fitter(self._likely_optic(strand))
                price = self._price * (10 if strand in awkward else 1)
                self._add(fitter, runs, price)
                self._add(fitter, courses.back[strand], price)

    def _likely_optic(self, strand: Strand) -> Part:
        optics, cost = [optic for optic in strand.optics if optic.band == DWDM], self._shelf.cost
        return max((o for o in optics if cost(o) <= cost(optics[0]) + self._price / 8), key=reach)

    def _add(self, fitter: Fitter, runs: list[Run], price: float) -> None:
        signal, loss, patch = _Signal(fitter, price, [], 0.0, 0.0), 0.0, self._courses.patch
        for crossing in (crossing for run in runs for crossing in run):
            trunk = crossing.over
            if isinstance(trunk, Trunk):
                if not (place := self._places.get((trunk, crossing.start))):
                    place = _Place(line_stage(trunk, _BARE, patch), trunk, crossing.start)
                    self._places[trunk, crossing.start] = place
                place.signals.append(signal)
            else:
                place = _Place(self._courses.fixed_stage(crossing))
            signal.dispersion += fitter.per_km * place.stage.km
            if place.trunk or place.stage.noise or place.stage.compensation:
                signal.steps.append((place, loss + crossing.entering_loss, crossing.alone_before))
                loss = crossing.leaving_loss + patch
            else:
                loss += place.stage.loss + patch
        signal.last_loss = loss - patch
        signal.cost = self._estimate(signal, _sent(signal))

    def _followed(self, signal: _Signal, state: _State, end: int) -> _State:
        start, power, dispersion, cost, noise, recent = state
        spread, exp = signal.fitter.spread, math.exp
        for place, before, alone in signal.steps[start:end]:
            loss, _, compensation, cap, added = place.stage
            power -= before
            if added:
                if alone:
                    noise, recent = noise + recent, 0.0
                if power > cap:
                    padded, pads = self._pads[int(power - cap) if power - cap < 39 else 39]
                    power, cost = power - padded, cost + pads
                    if recent:
                        recent *= exp(padded * NEPERS)
                recent += added * exp((spread - power if spread - power < 200 else 200) * NEPERS)
            elif alone and recent:
                noise, recent = noise + recent, 0.0
            power -= loss
            dispersion += compensation
        return end, power, dispersion, cost, noise, recent

    def _estimate(self, signal: _Signal, state: _State) -> float:
        fitter, price = signal.fitter, signal.price
        _, power, dispersion, cost, noise, recent = self._followed(signal, state, len(signal.steps))
        power -= signal.last_loss
        if abs(dispersion) > fitter.tolerated:
            if rows := self._shelf.compensation(100 * math.ceil(dispersion / 100), fitter.tolerated):
                power, cost = power - rows[0].loss, cost + rows[0].cost
            else:
                cost += 2 * price
        # A shortfall counts for more as it grows, so that the first of two amplifiers shows its worth.
        if power < fitter.floor:
            cost += price * (0.9 + (fitter.floor - power) / 20)
        elif power > fitter.overload:
            cost += self._pads[0][1]
        if (noise := noise + recent) > fitter.most_noise:
            cost += price * (1.2 + math.log(noise / fitter.most_noise) / NEPERS / 6)
        return cost

    def place(self, hurry: Callable[[], bool]) -> None:
        places = [place for place in self._places.values() if place.trunk and place.trunk.band == DWDM]
        places.sort(key=lambda place: -sum(signal.cost for signal in place.signals))
        for number in range(_PASSES):
            for place in places:
                if not place.settled and not (number and hurry()):
                    self._improve(place)
        for place in places:
            if place.trunk and place.line != _BARE:
                place.trunk.lines[place.start] = place.line

    def _improve(self, place: _Place) -> None:
        signals, estimate = place.signals, self._estimate
        signals.sort(key=lambda signal: -signal.cost)
        best, least = (
            (place.line, place.stage, place.cost),
            place.cost + sum([s.cost for s in signals]) - 1e-6,
        )
        before, trunk = place.line, place.trunk
        assert trunk
        if least <= 0:
            place.settled = True
            return
        # What lies before this place is the same for every option.
        arriving = [
            (signal, self._followed(signal, _sent(signal), [step[0] for step in signal.steps].index(place)))
            for signal in signals
        ]
        for line in self._options(place):
            if (cost := self._cost(line)) < least and line != before:
                place.stage, total = line_stage(trunk, line, self._courses.patch), cost
                for signal, state in arriving:
                    total += estimate(signal, state)
                    if total >= least:
                        break
                else:
                    best, least = (line, place.stage, cost), total - 1e-6
        place.line, place.stage, place.cost = best
        place.settled = place.line is before
        if not place.settled:
            for signal, state in arriving:
                signal.cost = estimate(signal, state)
                for other, _, _ in signal.steps:
                    other.settled = False

    def _cost(self, line: Line) -> float:
        (booster, preamplifier, compensator), cost = line, self._shelf.cost
        amplifiers = (cost(booster.part) if booster else 0) + (cost(preamplifier.part) if preamplifier else 0)
        return amplifiers + (cost(compensator) if compensator else 0)

    def _options(self, place: _Place) -> Iterator[Line]:
        booster, preamplifier, compensator = line = place.line
        wanting = sum([signal.cost for signal in place.signals])
        yield Line(None, None, compensator)
        for step in (-_FINE_DB, _FINE_DB):
            if booster:
                yield line._replace(booster=_turned(booster, step))
            if preamplifier:
                yield line._replace(preamplifier=_turned(preamplifier, step))
        if wanting + place.cost > self._price:
            for amplifier in self._amplifiers:
                yield Line(None, amplifier, compensator)
                yield Line(amplifier, None, compensator)
        if wanting > self._price or (booster and preamplifier):
            for amplifier in self._amplifiers:
                if booster:
                    yield Line(booster, amplifier, compensator)
                if preamplifier:
                    yield Line(amplifier, preamplifier, compensator)
        if compensator or sum(abs(s.dispersion) > s.fitter.tolerated for s in place.signals) > 1:
            for part in (None, *self._shelf.compensators[:4]):
                yield line._replace(compensator=part)


def _sent(signal: _Signal) -> _State:
    return 0, signal.fitter.launch, signal.dispersion, 0.0, 0.0, 0.0


def _turned(amplifier: Amplifier, db: float) -> Amplifier:
    least, most = ends(amplifier.part.gain)
    return Amplifier(amplifier.part, min(most, max(least, round(amplifier.gain + db, 1))))


def _worth_trying(shelf: Shelf) -> list[Part]:
    """The cheapest, and of the others those with the most output and with the most gain."""
    if not shelf.amplifiers:
        return []
    strongest = max(shelf.amplifiers, key=lambda part: part.output or 0)
    highest = max(shelf.amplifiers, key=lambda part: ends(part.gain)[1])
    return list(dict.fromkeys([shelf.amplifiers[0], strongest, highest]))

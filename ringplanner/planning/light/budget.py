"""What an optic can bear, and the least that its units can cost on a given way."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ringplanner.model import Part
from ringplanner.model.light.rules import GREY_1310, PS_PER_NM_KM_AT_1310
from ringplanner.planning.light.shelf import AMPLIFIED_BANDS, ROUNDING, Shelf, ends

IDEAL_OSNR = 58
NEPERS = math.log(10) / 10
# A bound gives way by so many dB, lest rounding rule out what just fits.
_LEEWAY = 1e-6


class Stage(NamedTuple):
    """All between two stops: the places where a signal is on its own, and may have units of its own."""

    # Less the gain of shared amplifiers.
    loss: float = 0.0
    km: float = 0.0
    compensation: float = 0.0
    # The most dBm that may enter, for the signal to keep within its share of each amplifier's output.
    cap: float = math.inf
    # The inverse of the OSNR that the amplifiers would give to 0 dBm.
    noise: float = 0.0

    def then(self, other: "Stage") -> "Stage":
        return Stage(
            self.loss + other.loss,
            self.km + other.km,
            self.compensation + other.compensation,
            min(self.cap, other.cap + self.loss),
            self.noise + (other.noise and other.noise * ratio(self.loss)),
        )


def ratio(db: float) -> float:
    return math.pow(10, min(db, 2000) / 10)


def noise_of(amplifier: Part) -> float:
    return ratio((amplifier.noise_figure or 0) - IDEAL_OSNR)


class Budget:
    def __init__(self, shelf: Shelf, optic: Part) -> None:
        self.shelf, self.optic, light = shelf, optic, shelf.light
        (weakest, self.launch), (sensitivity, self.overload) = ends(optic.launch), ends(optic.receive)
        self.spread = self.launch - weakest
        # The least that the strongest power may be at the receiver.
        self.floor = sensitivity + (optic.penalty or 0) + light.margin_db + self.spread
        self.most_noise = math.inf if optic.osnr is None else ratio(-optic.osnr - light.osnr_margin_db)
        self.tolerated = math.inf if optic.dispersion is None else optic.dispersion
        self.per_km = PS_PER_NM_KM_AT_1310 if optic.band == GREY_1310 else light.ps_per_nm_km
        self.extra_per_km = light.extra_1310 if optic.band == GREY_1310 else 0.0
        self.amplifiers = shelf.amplifiers if optic.band in AMPLIFIED_BANDS else []
        self.pair_cost = 2 * shelf.cost(optic)
        self.most_gain = max((ends(part.gain)[1] for part in self.amplifiers), default=0.0)
        self.most_output = max((part.output or 0 for part in self.amplifiers), default=0.0)
        self.quietest = min(map(noise_of, self.amplifiers), default=0.0)
        # What an amplifier adds at least, for each time that it multiplies the power.
        self._noise_per_gain = self.quietest * ratio(self.spread - self.most_output - _LEEWAY)

    def dispersion(self, stages: Sequence[Stage]) -> float:
        return sum([self.per_km * stage.km + stage.compensation for stage in stages])

    def losses(self, stages: Sequence[Stage]) -> list[float]:
        """With the patch at each stop that is passed."""
        patch = self.shelf.light.patch_db
        losses = [stage.loss + self.extra_per_km * stage.km + patch for stage in stages]
        losses[-1] -= patch
        return losses

    def least_for_gain(self, short: float, noise: float) -> float:
        """No amplifiers that make up so many dB cost less, if the signal has this noise already.

        The more that one gains, the weaker is its input. So they are quietest with equal gains.
        """
        if short <= ROUNDING:
            return 0.0
        if not self.most_gain:
            return math.inf
        number, room = math.ceil((short - ROUNDING) / self.most_gain), self.most_noise - noise
        while number * self._noise_per_gain * ratio(short / number) > room:
            if number > short * NEPERS:
                return math.inf  # From here on, each further one adds more noise than it saves.
            number += 1
        return number * self.shelf.amplifier_cost

    def least(self, loss: float, km: float, compensation: float, stages: int) -> float:
        """No units cost less, on so many stages with these sums."""
        loss += self.extra_per_km * km + (stages - 1) * self.shelf.light.patch_db
        short, dispersion = self.floor + loss - self.launch - _LEEWAY, self.per_km * km + compensation
        if abs(dispersion) <= self.tolerated + _LEEWAY:
            return self.least_for_gain(short, 0.0)
        least = math.inf
        if self.optic.band != GREY_1310:
            for row in self.shelf.compensation(dispersion, self.tolerated):
                if row.cost < least:
                    least = min(least, row.cost + self.least_for_gain(short + row.loss, 0.0))
        return least

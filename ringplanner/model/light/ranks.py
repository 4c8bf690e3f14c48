"""What a part for light counts for when it has no price."""

from collections.abc import Iterable
from statistics import median

from ringplanner.model.equipment.catalogue import (
    ADM,
    AMPLIFIER,
    ATTENUATOR,
    COMPENSATOR,
    FILTER,
    LINE_OPTIC,
    REGENERATOR,
    Part,
)
from ringplanner.model.light.rules import CWDM, DWDM, GREY_1310, GREY_1550

# docs/algorithms.md states these.
NOMINAL = {ATTENUATOR: 1.0, COMPENSATOR: 60.0, AMPLIFIER: 150.0, REGENERATOR: 300.0}
POINTS_OF_A_SHELF = 750
_NOMINAL_OPTIC = {GREY_1310: 10.0, GREY_1550: 20.0, CWDM: 30.0, DWDM: 50.0}


def ends(pair: tuple[float, float] | None) -> tuple[float, float]:
    assert pair, "Only parts with all their figures are on offer."
    return pair


def reach(optic: Part) -> float:
    """The most dB that it bridges, before the margin."""
    return ends(optic.launch)[0] - ends(optic.receive)[0] - (optic.penalty or 0)


def nominal(part: Part) -> float:
    if part.item == LINE_OPTIC:
        return _NOMINAL_OPTIC[part.band or GREY_1310] + max(reach(part), 0) / 2
    if part.item == FILTER:
        first, last = ends(part.channels)
        return (15 if part.band == CWDM else 25) + 2.5 * (last - first + 1)
    return NOMINAL[part.item] + abs(part.dispersion or 0) / 40


def price_of_a_point(parts: Iterable[Part], catalogue: Iterable[Part]) -> float:
    """The usual price for a point of the `parts` for light. If none has a price, shelves set the scale."""
    ratios = [part.price / nominal(part) for part in parts if part.price]
    ratios = ratios or [
        part.price / POINTS_OF_A_SHELF for part in catalogue if part.item == ADM and part.price
    ]
    return median(ratios) if ratios else 1.0

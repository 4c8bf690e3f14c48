"""Measuring in metres. Mercator's map keeps angles, so near any one point it is true but for its scale."""

import numpy as np
from numpy.typing import NDArray

from ringplanner.model.geo import EARTH_RADIUS_KM

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

RADIUS = EARTH_RADIUS_KM * 1000
HIGHEST_LATITUDE = 89.9
# Nearer than this, two things are at the same place: files round their coordinates.
TOUCHING_METRES = 0.3


class Flat:
    """A flat map of some points in degrees, cut open far from them."""

    def __init__(self, degrees: Floats) -> None:
        x = degrees[:, 0]
        self._meridian = 180.0 if len(x) and np.ptp(x % 360) < np.ptp((x + 180) % 360) - 90 else 0.0

    def of(self, degrees: Floats) -> Floats:
        x = np.radians((degrees[:, 0] - self._meridian + 180) % 360 - 180)
        y = np.arcsinh(np.tan(np.radians(np.clip(degrees[:, 1], -HIGHEST_LATITUDE, HIGHEST_LATITUDE))))
        return np.column_stack([RADIUS * x, RADIUS * y])

    def degrees(self, points: Floats) -> Floats:
        x = (np.degrees(points[:, 0] / RADIUS) + self._meridian + 180) % 360 - 180
        return np.column_stack([x, np.degrees(np.arctan(np.sinh(points[:, 1] / RADIUS)))]).round(9)


def scale_at(points: Floats) -> Floats:
    """The flat map's units to a metre."""
    return np.cosh(points[..., 1] / RADIUS)


def metres_between(starts: Floats, ends: Floats) -> Floats:
    """Along great circles, between points in degrees."""
    one, other = np.radians(starts), np.radians(ends)
    halves = np.sin((other - one) / 2) ** 2
    chord = halves[..., 1] + np.cos(one[..., 1]) * np.cos(other[..., 1]) * halves[..., 0]
    return np.asarray(2 * RADIUS * np.arcsin(np.sqrt(np.minimum(1.0, chord))))


def metres_along(course: Floats) -> float:
    return float(metres_between(course[:-1], course[1:]).sum())

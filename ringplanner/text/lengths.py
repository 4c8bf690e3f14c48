"""Lengths in the unit that the user reads. The program and its files always hold km."""

from typing import overload

from ringplanner.text.words import figure

KM, MILES = "km", "mi"
KM_PER = {KM: 1.0, MILES: 1.609344}


@overload
def in_unit(km: float, unit: str) -> float: ...
@overload
def in_unit(km: float | None, unit: str) -> float | None: ...
def in_unit(km: float | None, unit: str) -> float | None:
    """Rounded just enough that miles which were typed come back as they were typed."""
    return km if km is None or unit == KM else round(km / KM_PER[unit], 8)


def in_km(length: float, unit: str) -> float:
    return length if unit == KM else round(length * KM_PER[unit], 9)


def length_text(km: float, unit: str) -> str:
    """Such as "12.4 km" or "7.7 mi"."""
    return f"{figure(in_unit(km, unit))} {unit}"

"""Distances on the Earth."""

import math

EARTH_RADIUS_KM = 6371.0088

Point = tuple[float, float]


def great_circle_km(start: Point, end: Point) -> float:
    """The haversine distance between two (longitude, latitude) points."""
    lon1, lat1, lon2, lat2 = map(math.radians, (*start, *end))
    chord = math.sin((lat2 - lat1) / 2) ** 2
    chord += math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(1.0, chord)))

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


def halfway(start: Point, end: Point) -> Point:
    """In degrees, the shorter way round the earth."""
    east = (end[0] - start[0] + 180) % 360 - 180
    return round((start[0] + east / 2 + 180) % 360 - 180, 9), round((start[1] + end[1]) / 2, 9)

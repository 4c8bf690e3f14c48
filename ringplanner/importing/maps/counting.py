"""Counting a map's sites, lines and lightpaths before they are read."""

from typing import Any
from xml.etree.ElementTree import Element

from ringplanner.importing.decoding.tally import Tally


def count_feature(tally: Tally, feature: dict[str, Any]) -> None:
    points, lines, geometries = 0, False, [feature.get("geometry")]
    while geometries:
        if isinstance(geometry := geometries.pop(), dict):
            shape = geometry.get("type")
            parts = geometry.get("geometries" if shape == "GeometryCollection" else "coordinates")
            if not (parts and isinstance(parts, list)):
                continue
            if shape in ("LineString", "MultiLineString"):
                lines = True
            elif shape in ("Point", "MultiPoint"):
                points += 1 if shape == "Point" else len(parts)
            elif shape == "GeometryCollection":
                geometries += parts
    properties = feature.get("properties")
    _count(tally, properties.get("kind") if isinstance(properties, dict) else None, points, lines)


def count_placemarks(tally: Tally, marks: list[Element]) -> None:
    for mark in marks:
        kind, points, lines = None, 0, False
        for part in mark.iter():
            if part.tag == "LineString":
                lines = True
            elif part.tag == "Point":
                points += bool(part.findtext("coordinates", "").strip())
            elif part.tag in ("Data", "SimpleData") and part.get("name") == "kind":
                kind = part.findtext("value", "").strip() or part.text
        _count(tally, kind, points, lines)


def _count(tally: Tally, kind: object, points: int, lines: bool) -> None:
    if kind == "lightpath":
        tally.add_lightpaths(1)
    elif lines or kind == "link":
        # The parts of a line may all join into one.
        tally.add_links(1)
    else:
        tally.add_nodes(points or kind == "node")

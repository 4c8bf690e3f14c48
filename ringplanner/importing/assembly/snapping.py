"""Joining the ends of lines on a map to sites."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

from ringplanner.importing.assembly.sites import Sites
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Span
from ringplanner.model.errors import InputError
from ringplanner.model.geo import EARTH_RADIUS_KM, Point, great_circle_km
from ringplanner.model.network import Node
from ringplanner.text.names import numbered_names

SNAP_KM = 0.5

Cube = tuple[int, ...]


def _cube(point: Point) -> Cube:
    """Space is cut into cubes, so that neither the poles nor the date line are special."""
    longitude, latitude = map(math.radians, point)
    flat = math.cos(latitude)
    axes = flat * math.cos(longitude), flat * math.sin(longitude), math.sin(latitude)
    return tuple(math.floor(axis * EARTH_RADIUS_KM / SNAP_KM) for axis in axes)


class Snapper:
    def __init__(self, sites: Sites, report: Report) -> None:
        self._sites, self._report = sites, report
        self._junctions = numbered_names("Junction ", sites.nodes)
        self._cubes: dict[Cube, list[tuple[Point, str]]] = {}
        self._exactly_at: dict[Point, str] = {}
        for node in sites.nodes.values():
            if node.position and sites.geographic:
                self._enter(node.position, node.id)

    def _enter(self, point: Point, name: str) -> None:
        self._cubes.setdefault(_cube(point), []).append((point, name))
        self._exactly_at.setdefault(point, name)

    def _near(self, point: Point) -> Iterator[tuple[float, str]]:
        for cube in product(*(range(axis - 1, axis + 2) for axis in _cube(point))):
            for position, name in self._cubes.get(cube, ()):
                if (km := great_circle_km(point, position)) <= SNAP_KM:
                    yield km, name

    def _site_at(self, point: Point, span: Span) -> str:
        if point in self._exactly_at:
            return self._exactly_at[point]
        reach = f"{SNAP_KM * 1000:g} m"
        if nearest := min(self._near(point), default=None):
            self._report.note(
                span.place.file, f"the ends of lines were joined to the nearest site within {reach}"
            )
            return nearest[1]
        name = next(self._junctions)
        self._sites.add(Node(name, *point))
        self._enter(point, name)
        text = f"where a line ends over {reach} from any site, a node was added"
        self._report.warn(span.place.file, text, f"{quoted(name)} ({span.place.spot})")
        return name

    def attach(self, span: Span) -> Span:
        """The span with both ends named, and the shape and length of its line."""
        course, named = span.course, [self._sites.matches(end) if end else () for end in (span.a, span.b)]
        if not span.measured and all(named):
            return span
        if not self._sites.geographic:
            raise InputError(
                "its line is in degrees, and the network is on a plane. Import it as a new network."
            )
        if all(len(names) == 1 for names in named):
            a, b = named[0][0], named[1][0]
            start = self._sites.nodes[a].position
            if start and great_circle_km(start, course[-1]) < great_circle_km(start, course[0]):
                course = course[::-1]
        else:
            a, b = self._site_at(course[0], span), self._site_at(course[-1], span)
        km = round(sum(great_circle_km(*leg) for leg in pairwise(course)), 6) if span.km is None else span.km
        return replace(span, a=a, b=b, km=km, shape=course[1:-1])

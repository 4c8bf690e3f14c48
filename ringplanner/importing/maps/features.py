"""GeoJSON and KML: points are sites, and lines are fibre."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from ringplanner.formats.json_text import check_nesting
from ringplanner.importing.decoding.containers import child_text
from ringplanner.importing.decoding.json_parts import member, objects, text_of
from ringplanner.importing.decoding.tally import Tally
from ringplanner.importing.maps.counting import count_feature, count_placemarks
from ringplanner.importing.records.headings import LIGHTPATHS, LINKS, NODES
from ringplanner.importing.records.reader import OTHER, RecordReader
from ringplanner.importing.records.settings import take_settings
from ringplanner.importing.records.values import plain_number, tidy
from ringplanner.importing.sources.node_index import NodeIndex
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Place, Source
from ringplanner.model.errors import InputError
from ringplanner.model.geo import Point
from ringplanner.model.progress import Progress

_IN_DEGREES = "Export the layer as WGS 84 (EPSG:4326)."
_NOWHERE: Sequence[Point | None] = (None,)
_DEGREE_SYSTEMS = ("CRS84", "4326", "4258", "4269", "4283")


class Shape(NamedTuple):
    """`kind` is "Point" or "LineString", or whatever else was found."""

    kind: str
    points: Sequence[Any] = ()


def read_geojson(value: dict[str, Any], file: str, report: Report, progress: Progress) -> Source:
    source = Source(file, text_of(value.get("name")) or None, geographic=True)
    system = str(member(member(value, "crs"), "properties").get("name", "CRS84"))
    if not system.endswith(_DEGREE_SYSTEMS):
        raise InputError(f"its coordinates are in {quoted(system)}, not degrees. {_IN_DEGREES}")
    if "ringplanner" in value:
        take_settings(value["ringplanner"], source)
    features = _Features(source, report)
    members = objects(value, "features") if value["type"] == "FeatureCollection" else [value]
    tally = Tally()
    for feature in members:
        count_feature(tally, feature)
    for number, feature in enumerate(progress.track(f"Reading {file}", members), 1):
        place = Place(file, f"feature {number}")
        with report.collecting(place):
            features.add(
                place, member(feature, "properties"), list(_geojson_shapes(member(feature, "geometry")))
            )
    return source


def _geojson_shapes(geometry: Mapping[str, Any]) -> Iterator[Shape]:
    kind, points = str(geometry.get("type", "")), geometry.get("coordinates")
    if kind == "GeometryCollection":
        check_nesting(geometry)
        for part in objects(geometry, "geometries"):
            yield from _geojson_shapes(part)
    elif kind in ("Point", "MultiPoint", "LineString", "MultiLineString"):
        for each in _as_list(points) if kind.startswith("Multi") else [points]:
            yield Shape(kind.removeprefix("Multi"), [each] if kind.endswith("Point") else _as_list(each))
    elif kind:
        yield Shape(kind)


def _as_list(points: object) -> list[Any]:
    if not isinstance(points, list):
        raise InputError("its coordinates are not a list. Export the layer again.")
    return points


def read_kml(root: Element, file: str, report: Report, progress: Progress) -> Source:
    source = Source(
        file, tidy(child_text(root, "Document/name")).removesuffix(".kml").removesuffix(".kmz") or None, True
    )
    features = _Features(source, report)
    if root.find(".//NetworkLink") is not None:
        report.note(file, "links to other KML files were not followed")
    count_placemarks(Tally(), marks := list(root.iter("Placemark")))
    for number, mark in enumerate(progress.track(f"Reading {file}", marks), 1):
        name = child_text(mark, "name")
        place = Place(file, f"placemark {quoted(name) if name else number}")
        properties = {data.get("name", ""): child_text(data, "value") for data in mark.iter("Data")}
        properties |= {data.get("name", ""): data.text or "" for data in mark.iter("SimpleData")}
        shapes = [
            Shape(
                part.tag,
                [
                    point.split(",")
                    for point in tidy(child_text(part, "coordinates")).replace(", ", ",").split()
                ],
            )
            for part in mark.iter()
            if part.tag in ("Point", "LineString", "Polygon", "Track", "Model")
        ]
        with report.collecting(place):
            features.add(place, properties | ({"name": name} if name else {}), shapes)
    return source


class _Features:
    def __init__(self, source: Source, report: Report) -> None:
        self._source, self._report = source, report
        self._reader, self._nodes = RecordReader(report), NodeIndex(source, report)

    def add(self, place: Place, properties: Mapping[str, Any], shapes: Sequence[Shape]) -> None:
        kind = properties.get("kind")
        if kind == "lightpath":
            self._source.circuits.append(
                self._reader.circuit(place, self._reader.record(LIGHTPATHS, properties))
            )
            return
        lines = [list(map(self._point, shape.points)) for shape in shapes if shape.kind == "LineString"]
        # A point that comes with a line only places its label.
        points = [
            self._point(p) for shape in shapes if shape.kind == "Point" and not lines for p in shape.points
        ]
        if lines or kind == "link":
            self._add_lines(place, properties, _joined(lines) or [[]])
        elif points or kind == "node":
            record = {
                k: v
                for k, v in self._reader.record(NODES, properties).items()
                if k in ("name", "equipment", OTHER)
            }
            for point in points or _NOWHERE:
                site = self._reader.site(place, record)
                site.position = point
                self._nodes.add(f"Site {len(self._source.sites) + 1}", site)
        else:
            self._report.note_at(place, "features that are neither points nor lines were left out")

    def _add_lines(
        self, place: Place, properties: Mapping[str, Any], lines: Sequence[Sequence[Point]]
    ) -> None:
        record = self._reader.record(LINKS, properties)
        # A GIS fills a bare "length" in whatever unit its layer has.
        if "length" in record and not self._reader.units["length"]:
            del record["length"]
            self._report.note(
                place.file, 'a "length" without a unit was not used; name it "km" or "length_m"'
            )
        if len(lines) > 1:
            record = {role: value for role, value in record.items() if role in ("name", "risks")}
            self._report.note_at(place, "lines in separate parts became a link for each part")
        for line in lines:
            span = self._reader.span(place, record)
            if len(line) == 1 or not (line or (span.a and span.b)):
                raise InputError("its line has fewer than two points. Draw it again, or delete it.")
            span.course = tuple(line)
            span.measured = self._source.settings is None
            self._source.spans.append(span)

    def _point(self, pair: object) -> Point:
        if not isinstance(pair, list) or len(pair) < 2:
            raise InputError("a position lacks its longitude or latitude. Export the layer again.")
        x, y = plain_number(pair[0], "longitude"), plain_number(pair[1], "latitude")
        if self._source.geographic and not (abs(x) <= 360 and abs(y) <= 90):
            raise InputError(f"({x:g}, {y:g}) is not a longitude and a latitude. {_IN_DEGREES}")
        return x, y


def _joined(lines: Sequence[list[Point]]) -> list[list[Point]]:
    """The parts of a line, with those that meet end to end made one."""
    if len(lines) < 2 or min(map(len, lines)) < 2:
        return list(lines)
    import shapely

    merged = shapely.line_merge(shapely.MultiLineString(lines))
    return [list(part.coords) for part in shapely.get_parts(merged) if not part.is_empty] or list(lines)

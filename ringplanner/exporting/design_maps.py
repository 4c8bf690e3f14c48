"""A design for a GIS or Google Earth: rings along their fibre, and sites with what to install."""

import html
import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ringplanner.analysis.materials import bill_of_materials
from ringplanner.analysis.ways import ways_of
from ringplanner.exporting.sheets import Cell, rings_sheet, systems_sheet
from ringplanner.formats.design_json import FORMAT
from ringplanner.importing.records.values import shown
from ringplanner.model import Design, InputError, Network, Point, Progress
from ringplanner.text.words import listed

SITE, RING, SYSTEM, UNPROTECTED = "site", "ring", "system", "unprotected"
_FOLDERS = {SITE: "Sites", RING: "Rings", SYSTEM: "Systems", UNPROTECTED: "Unprotected"}
_RING_COLOURS = ("0072b2", "e08e00", "009e73", "c4639b", "d55e00", "3aa5de", "6f56b8", "8a7b00")
_UNPROTECTED_COLOUR = "bd3417"


class _Feature(NamedTuple):
    kind: str
    name: str
    about: dict[str, Cell]
    points: Sequence[Point]
    colour: str = ""


def check_mappable(network: Network) -> None:
    if not network.plant.geographic:
        raise InputError(
            "A map needs longitudes and latitudes, and this network is on a plane. Choose another format."
        )
    linked = {end for link in network.links for end in (link.a, link.b)}
    linked |= {end for path in network.demand.service_by_id.values() for end in (path.a, path.b)}
    if unplaced := [f'"{node.id}"' for node in network.nodes if node.id in linked and not node.position]:
        raise InputError(
            f"A map needs the position of {listed(unplaced)}. Give it, or choose another format."
        )


def _features(network: Network, design: Design, progress: Progress) -> Iterator[_Feature]:
    check_mappable(network)
    rings_at: dict[str, list[str]] = {}
    for ring in design.rings:
        for site in ring.sites:
            rings_at.setdefault(site, []).append(ring.id)
    for site, group in groupby(bill_of_materials(network, design), lambda line: line.site):
        node, lines = network.plant.node_by_id[site], list(group)
        needed, new = (
            "; ".join(
                f"{getattr(line, figure)} × {line.item} {line.rate or ''}".strip()
                for line in lines
                if getattr(line, figure)
            )
            for figure in ("quantity", "to_order")
        )
        about: dict[str, Cell] = {
            "ADMs": design.adms_by_site.get(site, 0),
            "equipment": needed,
            "to install": new or "nothing",
            "rings": ", ".join(rings_at.get(site, ())),
        }
        yield _Feature(
            SITE,
            site,
            about | {k: v for k, v in node.columns.items() if k not in about},
            [*filter(None, [node.position])],
        )
    sheet = rings_sheet(network, design)
    for ring, row in zip(progress.track("Drawing rings", design.rings), sheet.rows, strict=True):
        about = dict(zip(sheet.headings[1:], row[1:], strict=True))
        about["carries"] = ", ".join(design.services_on(ring))
        course = network.plant.course(ring.sites[0], ring.links) or ()
        yield _Feature(RING, ring.id, about, course, _RING_COLOURS[(ring.channel - 1) % len(_RING_COLOURS)])
    sheet = systems_sheet(network, design)
    for system, row in zip(design.system_by_id.values(), sheet.rows, strict=True):
        about = dict(zip(sheet.headings[1:], row[1:], strict=True))
        course = network.plant.course(system.a, system.links) or ()
        yield _Feature(SYSTEM, system.id, about, course, _UNPROTECTED_COLOUR)
    for carried in (item for item in design.carried if item.id not in design.wavelengths_of):
        for leg in (leg for leg in carried.legs if not leg.bearer):
            about = {"a": leg.a, "b": leg.b, "reason": "A tail: the rest of its way is on rings."}
            yield _Feature(
                UNPROTECTED,
                carried.id,
                about,
                network.plant.course(leg.a, leg.links) or (),
                _UNPROTECTED_COLOUR,
            )
    # Those that have a way are named by what carries them.
    for item in (item for item in design.unprotected if not ways_of(design, item.id)):
        service = network.demand.service_by_id[item.id]
        path = replace(service.as_lightpath, rate=service.rate)
        direct = [*filter(None, (network.plant.node_by_id[end].position for end in (path.a, path.b)))]
        about = {"a": path.a, "b": path.b, "rate": path.rate, "reason": item.reason}
        about["line"] = "its route" if path.links else "straight between its ends, and not its route"
        course = (path.links and network.plant.course(path.a, path.links)) or direct
        yield _Feature(UNPROTECTED, path.id, about, course, _UNPROTECTED_COLOUR)


def _said(feature: _Feature) -> dict[str, Cell]:
    return {key: value for key, value in feature.about.items() if value not in (None, "")}


def geojson_bytes(network: Network, design: Design, progress: Progress) -> bytes:
    def written(feature: _Feature) -> str:
        own = {"kind": feature.kind, "name": feature.name}
        style = {"stroke": f"#{feature.colour}"} if feature.colour else {}
        shape = ("Point", feature.points[0]) if feature.kind == SITE else ("LineString", feature.points)
        geometry = dict(zip(("type", "coordinates"), shape, strict=True))
        properties = {**own, **_said(feature), **own, **style}
        return json.dumps({"type": "Feature", "properties": properties, "geometry": geometry})

    head = json.dumps({"type": "FeatureCollection", "format": FORMAT, "name": network.name})
    lines = ",\n".join(map(written, _features(network, design, progress)))
    return f'{head[:-1]}, "features": [\n{lines}\n]}}\n'.encode()


def kml_bytes(network: Network, design: Design, progress: Progress) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document", id=FORMAT)
    SubElement(document, "name").text = shown(network.name)
    for colour in (*_RING_COLOURS, _UNPROTECTED_COLOUR):
        style = SubElement(SubElement(document, "Style", id=f"line-{colour}"), "LineStyle")
        # KML has opacity, blue, green, red.
        SubElement(style, "color").text = f"ff{colour[4:]}{colour[2:4]}{colour[:2]}"
        SubElement(style, "width").text = "3"
    for kind, features in groupby(_features(network, design, progress), lambda feature: feature.kind):
        SubElement(folder := SubElement(document, "Folder"), "name").text = _FOLDERS[kind]
        folder.extend([_placemark(feature) for feature in features])
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _placemark(feature: _Feature) -> Element:
    mark = Element("Placemark")
    said = {shown(key): shown(str(value)) for key, value in _said(feature).items()}
    SubElement(mark, "name").text = shown(feature.name)
    # Google Earth shows this as a web page.
    SubElement(mark, "description").text = "<br>".join(
        html.escape(f"{key}: {text}") for key, text in said.items()
    )
    if feature.colour:
        SubElement(mark, "styleUrl").text = f"#line-{feature.colour}"
    data = SubElement(mark, "ExtendedData")
    for key, text in said.items():
        SubElement(SubElement(data, "Data", name=key), "value").text = text
    shape = SubElement(mark, "Point" if feature.kind == SITE else "LineString")
    if feature.kind != SITE:
        SubElement(shape, "tessellate").text = "1"
    SubElement(shape, "coordinates").text = " ".join(f"{x:.7f},{y:.7f}" for x, y in feature.points)
    return mark

"""Writing a network for other tools. Each form imports again whole."""

import json
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ringplanner.exporting.csv_text import csv_bytes
from ringplanner.exporting.network_tables import (
    Row,
    lightpath_rows,
    link_rows,
    network_sheets,
    node_row,
    settings_json,
    template_sheets,
)
from ringplanner.exporting.workbook import workbook_bytes
from ringplanner.importing.records.values import shown
from ringplanner.model import Network

NetworkWriter = Callable[[Network, Path], dict[Path, bytes]]

NOT_DEGREES = (
    "the positions are on a plane, not in degrees, so a map program will not put them in their place."
)


def _filled(row: Row, name: str) -> Row:
    """Other tools look for a "name"."""
    return {"name" if key == name else key: value for key, value in row.items() if value is not None}


def _workbook(network: Network, path: Path) -> dict[Path, bytes]:
    return {path: workbook_bytes([[sheet] for sheet in network_sheets(network)])}


def template_bytes() -> bytes:
    return workbook_bytes([[sheet] for sheet in template_sheets()])


def csv_paths(path: Path, with_spares: bool = False) -> list[Path]:
    """A CSV file holds one table, so net.csv stands for net-nodes.csv, net-links.csv and so on."""
    tables = ("nodes", "links", "lightpaths", "settings", *(["spares"] if with_spares else []))
    return [path.with_stem(f"{path.stem}-{table}") for table in tables]


def _csv_tables(network: Network, path: Path) -> dict[Path, bytes]:
    return dict(
        zip(csv_paths(path, bool(network.spares)), map(csv_bytes, network_sheets(network)), strict=True)
    )


def _graphml(network: Network, path: Path) -> dict[Path, bytes]:
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    graph, keys = Element("graph", edgedefault="undirected"), set()

    def describe(element: Element, row: Row) -> None:
        for name, value in row.items():
            key = f"{element.tag}_{name.replace(' ', '_')}"
            kind = "string" if isinstance(value, str) else "double"
            if key not in keys:
                keys.add(key)
                SubElement(root, "key", {"id": key, "for": element.tag, "attr.name": name, "attr.type": kind})
            SubElement(element, "data", key=key).text = str(value)

    paths = [_filled(row, "lightpath") for row in lightpath_rows(network)]
    own = json.dumps(settings_json(network) | {"lightpaths": paths})
    describe(graph, {"name": shown(network.name), "ringplanner": own})
    ids = {
        node.id: node.id if node.id.isprintable() else f"\u2400{n}" for n, node in enumerate(network.nodes)
    }
    for node in network.nodes:
        describe(SubElement(graph, "node", id=ids[node.id]), _filled(node_row(network, node), "node"))
    for link, row in zip(network.links, link_rows(network), strict=True):
        edge = SubElement(graph, "edge", source=ids[link.a], target=ids[link.b])
        describe(edge, _filled(row | {"from": None, "to": None}, "link"))
    root.append(graph)
    indent(root)
    return {path: tostring(root, encoding="utf-8", xml_declaration=True)}


def _features(network: Network) -> Iterator[tuple[str, Row, str, object]]:
    for node in network.nodes:
        row = {
            k: v for k, v in node_row(network, node).items() if k not in ("x", "y", "longitude", "latitude")
        }
        yield "node", row, "Point", node.position
    for link, row in zip(network.links, link_rows(network), strict=True):
        yield "link", row, "LineString", network.plant.course(link.a, [link.id])
    paths = (service.as_lightpath for service in network.demand.service_by_id.values())
    for path, row in zip(paths, lightpath_rows(network), strict=True):
        ends = [network.plant.node_by_id[end].position for end in (path.a, path.b)]
        direct = None if None in ends else ends
        yield (
            "lightpath",
            row,
            "LineString",
            network.plant.course(path.a, path.links) if path.links else direct,
        )


def _geojson(network: Network, path: Path) -> dict[Path, bytes]:
    features = (
        {
            "type": "Feature",
            "properties": {"kind": kind, **_filled(row, kind)},
            "geometry": points and {"type": shape, "coordinates": points},
        }
        for kind, row, shape, points in _features(network)
    )
    head = json.dumps(
        {"type": "FeatureCollection", "name": network.name, "ringplanner": settings_json(network)}
    )
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    return {path: f'{head[:-1]}, "features": [\n{lines}\n]}}\n'.encode()}


NETWORK_WRITERS: Mapping[str, NetworkWriter] = {
    ".xlsx": _workbook,
    ".csv": _csv_tables,
    ".graphml": _graphml,
    ".geojson": _geojson,
}

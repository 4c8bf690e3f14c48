"""A layer's attributes as tables: one for its points and one for its lines."""

import html
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from pathlib import PurePath

from ringplanner.importing.decoding.limits import MOST_CELLS, MOST_COLUMNS, check_count
from ringplanner.importing.records.headings import LIGHTPATHS, LINKS, NODES, heading_of, kind_named
from ringplanner.importing.records.values import Value, is_blank, tidy
from ringplanner.importing.sources.layers import Feature, Layer
from ringplanner.importing.sources.report import Report
from ringplanner.importing.tables.columns.layouts import layout_as
from ringplanner.importing.tables.grids import Grid
from ringplanner.importing.tables.locating import tables_in
from ringplanner.importing.tables.table import Row, Table

# What converters leave of KML's styling.
_STYLING = re.compile(
    r"(?i)tessellate|extrude|visibility|altitudemo(de)?|draworder|icon(-\w+)?|snippet|style(url|hash|maphash)"
    r"|(stroke|fill|marker)(-\w+)?|timestamp|begin|end"
)
_SHAPES = {NODES: "points", LINKS: "lines", LIGHTPATHS: "lightpaths"}
_CELL = re.compile(r"(?i)<t[dh]\b[^<>]*>")
_NOT_TEXT = re.compile(r"(?is)<(script|style|head)\b.*?(?:</\1>|\Z)|<[^<>]*>")


def tables_of(file: str, layers: Sequence[Layer], report: Report) -> list[Table]:
    return [table for layer in layers for table in _tables(file, layer, len(layers) == 1, report)]


def _tables(file: str, layer: Layer, alone: bool, report: Report) -> Iterator[Table]:
    features = layer.features
    if features and not any(f.points or f.lines or f.outlines or f.kind or f.fault for f in features):
        headings, rows = _cells(features)
        if headings:
            yield from tables_in(
                file, [Grid(layer.name, [[*headings], *([*row] for _, row in rows)])], report, alone
            )
        return
    usual = (
        LINKS if any(feature.lines for feature in features) or not any(f.points for f in features) else NODES
    )
    by_kind: dict[str, list[Feature]] = {kind: [] for kind in _SHAPES}
    for feature in features:
        if feature.outlines and not (feature.lines or feature.points):
            spot = f"{layer.name} {layer.noun} {feature.number}".strip()
            report.note(file, "areas were left out, since only points and lines are read", spot)
        else:
            # A point that comes with a line only places its label.
            by_kind[feature.kind or (LINKS if feature.lines else NODES if feature.points else usual)].append(
                feature
            )
    mixed = sum(map(bool, by_kind.values())) > 1
    for kind, chosen in by_kind.items():
        if chosen:
            title = (
                (f"{layer.name} ({_SHAPES[kind]})" if layer.name else _SHAPES[kind]) if mixed else layer.name
            )
            headings, rows = _cells(chosen)
            table = Table(
                file, title, "", 1, headings, rows, layer=layer, features={f.number: f for f in chosen}
            )
            table.marks = {feature.number: feature.mark for feature in chosen if feature.mark}
            table.layout = layout_as(table, LIGHTPATHS if kind == LINKS and _holds_circuits(table) else kind)
            yield table


def _holds_circuits(table: Table) -> bool:
    """Circuits are drawn as lines too, and would be taken for fibre."""
    assert table.layer
    named = kind_named(table.layer.name or PurePath(table.file).stem) == LIGHTPATHS
    headed = any(h and h.sure and (h.role, h.kind) == ("name", LIGHTPATHS) for h in table.meanings)
    return table.has_ends and (named or headed) and not any(f.kind for f in table.features.values())


def _cells(features: Sequence[Feature]) -> tuple[list[str], list[tuple[int, Row]]]:
    attributes = [feature.attributes for feature in features]
    keys = dict.fromkeys(chain.from_iterable(attributes))
    if descriptions := [key for key in keys if key.lower().startswith("descriptio")]:
        attributes = [_with_description_read(each, descriptions[0]) for each in attributes]
        keys = dict.fromkeys(chain.from_iterable(attributes))
    from_kml = any(key.lower() in ("tessellate", "styleurl") for key in keys)
    headings = [key for key in keys if not (from_kml and _STYLING.fullmatch(key))]
    check_count(len(headings), MOST_COLUMNS, "different attributes")
    check_count(len(headings) * len(features), MOST_CELLS, "attributes")
    lists_of_risks = {key for key in headings if (heading := heading_of(key)) and heading.role == "risks"}
    rows: list[tuple[int, Row]] = [
        (feature.number, [_cell(each.get(key), key in lists_of_risks) for key in headings])
        for feature, each in zip(features, attributes, strict=True)
    ]
    return [tidy(key) for key in headings], rows


def _cell(value: object, as_list: bool) -> Value:
    if isinstance(value, str | float):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list) and (as_list or all(isinstance(item, str) for item in value)):
        return "; ".join(map(str, value))
    return "" if value is None else json.dumps(value, ensure_ascii=False)


def _with_description_read(attributes: Mapping[str, object], key: str) -> Mapping[str, object]:
    """ArcGIS writes a feature's attributes into its description, as a table of two columns."""
    text = attributes.get(key)
    if not isinstance(text, str) or "<" not in text:
        return attributes
    rows = (_CELL.split(row)[1:] for row in re.split(r"(?i)<tr\b[^<>]*>", text)[1:])
    pairs = {_text(row[0]): _text(row[1]) for row in rows if len(row) == 2}
    found = {name: value for name, value in pairs.items() if name and not is_blank(value.strip("<>"))}
    return {**attributes, key: "" if pairs else _text(text)} | {
        k: v for k, v in found.items() if not attributes.get(k)
    }


def _text(markup: str) -> str:
    return tidy(html.unescape(_NOT_TEXT.sub(" ", markup)))

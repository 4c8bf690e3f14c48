"""Sheets that are maps: those with shapes as well-known text, and those of the Open Fibre Data Standard."""

from collections.abc import Sequence

import numpy as np
import shapely

from ringplanner.importing.decoding.signatures import ROWS_SEARCHED, WKT_START, ofds_heading_row
from ringplanner.importing.maps import ofds
from ringplanner.importing.maps.shapes import add_geometries
from ringplanner.importing.records.values import is_blank, tidy
from ringplanner.importing.sources.layers import Feature, Layer
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.tables.grids import Grid
from ringplanner.importing.tables.table import Row, filled
from ringplanner.text.names import Names

_NO_SYSTEM = "its shapes do not name their coordinate system"
_LONGEST_CELL_IN_EXCEL = 32_767


def layer_in(file: str, grid: Grid, report: Report) -> Layer | None:
    rows = grid.rows or []
    top = ofds_heading_row(rows)
    return _wkt_layer(file, grid, rows, report) if top is None else _ofds_layer(file, grid, rows, top, report)


def _features(grid: Grid, rows: Sequence[Row], top: int, headings: Sequence[str]) -> list[Feature]:
    features = []
    for number, row in enumerate(rows[top:], top + 1):
        if filled(row):
            features.append(
                Feature(
                    number, dict(zip(headings, row, strict=False)), mark=(grid.marks or {}).get(number, "")
                )
            )
            if grid.delimiter and filled(row[len(headings) :]):
                features[-1].fault = "it has more cells than there are headings. Put quotes round its shape."
    return features


def _wkt_layer(file: str, grid: Grid, rows: Sequence[Row], report: Report) -> Layer:
    found = [
        (number, index, start)
        for number, row in enumerate(rows[:ROWS_SEARCHED])
        for index, cell in enumerate(row)
        if isinstance(cell, str) and (start := WKT_START.match(cell))
    ]
    # Of a line's course and its two ends, the course.
    first, column, start = min(found, key=lambda each: "LINE" not in each[2].string[:50].upper())
    above = [n for n, row in enumerate(rows[:first]) if column < len(row) and not is_blank(row[column])]
    widest = max(above, key=lambda n: len(filled(rows[n])), default=None)
    titles, names = [""] * len(rows[first]) if widest is None else rows[widest], Names()
    headings = [names.claim(tidy(title) or f"column {n}") for n, title in enumerate(titles, 1)]
    features = _features(grid, rows, 0 if widest is None else widest + 1, headings)
    texts = []
    for feature in features:
        texts.append(str(feature.attributes.get(headings[column], "")))
        feature.attributes = {
            key: cell for key, cell in feature.attributes.items() if key != headings[column]
        }
    for feature, text in zip(features, texts, strict=True):
        if (own := WKT_START.match(text)) and own[1] != start[1]:
            feature.fault = "its shape is in another coordinate system than the first. Give all in one."
    _add_shapes(features, texts)
    return Layer(grid.sheet, features, start[1] and f"EPSG:{start[1]}", _NO_SYSTEM, noun="row")


def _add_shapes(features: Sequence[Feature], texts: Sequence[str]) -> None:
    texts = [text.replace("\xa0", " ") for text in texts]
    bare = [text[start.end() :] if (start := WKT_START.match(text)) else text for text in texts]
    # Shapely recurses into collections, and refuses curves only by raising.
    simple = [t if t.upper().count("COLLECTION") < 10 and not _is_curve(t) else None for t in bare]
    with np.errstate(all="ignore"):
        geometries = shapely.from_wkt(np.array(simple, dtype=object), on_invalid="ignore")
    for feature, text, geometry in zip(features, texts, geometries, strict=True):
        if geometry is None and not (is_blank(text) or feature.fault):
            cut = (
                "The spreadsheet has cut it short: use"
                if len(text) == _LONGEST_CELL_IN_EXCEL
                else "Correct it, or use"
            )
            feature.fault = f"{quoted(text, 30)} is not a point or a line as WKT. {cut} a GeoPackage."
    add_geometries(features, geometries)


def _is_curve(text: str) -> bool:
    return any(word in text.upper() for word in ("CURVE", "CIRCULAR", "SURFACE"))


def _ofds_layer(file: str, grid: Grid, rows: Sequence[Row], top: int, report: Report) -> Layer | None:
    headings = [_as_the_standard_has_it(tidy(cell)) for cell in rows[top]]
    for name, shape in (("nodes", "location"), ("spans", "route")):
        prefix = f"{name}/0/"
        if any(
            heading.startswith((prefix + shape, f"{prefix}name", f"{prefix}start")) for heading in headings
        ):
            features, texts = _features(grid, rows, top + 1, headings), []
            for feature in features:
                cells = feature.attributes
                item = {
                    key.removeprefix(prefix): cell for key, cell in cells.items() if key.startswith(prefix)
                }
                texts.append(str(item.get(shape) or _as_wkt(item.get(f"{shape}/coordinates", ""), shape)))
                ofds.describe(feature, item, ofds.KINDS[name], tidy(str(cells.get("id", ""))))
            _add_shapes(features, texts)
            return ofds.as_layer(grid.sheet, features, file, report, noun="row")
    text = "tables of the Open Fibre Data Standard that hold neither nodes nor spans were left out"
    report.note(file, text, grid.sheet and quoted(grid.sheet))
    return None


def _as_the_standard_has_it(heading: str) -> str:
    if not (heading.isupper() or heading.islower() or heading.istitle()):
        return heading
    return heading.lower().replace("fibrelength", "fibreLength").replace("medium", "Medium")


def _as_wkt(cell: object, shape: str) -> str:
    """Before WKT the standard wrote "x;y" for a point, and "x,y;x,y" for a line."""
    if not (text := str(cell).strip()):
        return ""
    if shape == "location":
        return f"POINT ({text.replace(';', ' ').replace(',', ' ')})"
    return f"LINESTRING ({text.replace(',', ' ').replace(';', ',')})"

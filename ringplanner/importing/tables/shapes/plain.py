"""Which reshapers a layout calls for, and the small ones for sites and fibre."""

from ringplanner.importing.records.headings import LIGHTPATHS, LINKS, NODES, RINGS, SERVICES
from ringplanner.importing.records.scanning import post_km
from ringplanner.importing.records.site_names import ends_in, way_in
from ringplanner.importing.records.values import KM_PER_UNIT, Value, amount, is_number, tidy
from ringplanner.importing.records.vocabulary import in_english
from ringplanner.importing.sources.accounts import Layout
from ringplanner.importing.sources.report import Report
from ringplanner.importing.tables.columns.layouts import length_unit
from ringplanner.importing.tables.settling.known import Known
from ringplanner.importing.tables.shapes.rings import rings_on_spans, with_a_row_a_ring
from ringplanner.importing.tables.shapes.services import with_a_row_a_service
from ringplanner.importing.tables.shapes.shaped import Numbered, Shaped
from ringplanner.importing.tables.table import Row, Table, cell_at

_OF_SERVICES = ("homes on", "rate", "count", "count per rate")


def plain_tables(table: Table, layout: Layout, known: Known, report: Report) -> list[Shaped]:
    """One table may hold two, such as spans and the rings that they make."""
    shaped = Shaped(table, layout)
    if table.continued:
        shaped = _with_merged_rows_joined(shaped, report)
    if "both ends" in layout.roles:
        shaped = _with_ends_apart(shaped, known)
    if layout.kind == RINGS:
        return [with_a_row_a_ring(shaped, known, report)]
    if layout.kind in SERVICES:
        return [with_a_row_a_service(shaped, known, report)]
    if {"from post", "to post"} <= set(layout.roles):
        shaped = _with_lengths_by_posts(shaped, report)
    if "hemisphere" in layout.roles:
        shaped = _with_hemispheres(shaped)
    if layout.kind == LINKS:
        rings = [rings_on_spans(shaped, report)] if "ring" in layout.roles else []
        return [shaped.without("ring", "ring rate", "protection"), *rings]
    homed = [_services_to_hubs(shaped)] if layout.kind == NODES and "homes on" in layout.roles else []
    return [shaped.without(*_OF_SERVICES), *homed]


def _with_merged_rows_joined(shaped: Shaped, report: Report) -> Shaped:
    """Rows whose ends are merged cells are one record, unless they differ in more than risks or hops."""
    roles, rows = shaped.layout.roles, list[Numbered]()
    keys = {index for index, role in enumerate(roles) if role in ("from", "to", "both ends", "name")}
    lists = [index for index, role in enumerate(roles) if role in ("risks", "via")]
    others = [index for index, role in enumerate(roles) if role and index not in lists]
    for number, row in shaped.table.rows:
        merged = shaped.table.continued.get(number, ())
        if not (
            rows
            and keys
            and keys <= set(merged)
            and all(i in merged or cell_at(row, i) == "" for i in others)
        ):
            rows.append((number, row))
            continue
        joined = list(shaped.with_cells(rows[-1][1], {}))
        for index in lists:
            if index not in merged:
                joined[index] = ";".join(filter(None, map(tidy, (joined[index], cell_at(row, index)))))
        rows[-1] = rows[-1][0], joined
        report.join(shaped.table.place(number), "rows that share merged cells were read as one")
    return shaped.with_rows(rows)


def _with_ends_apart(shaped: Shaped, known: Known) -> Shaped:
    def ends(row: Row) -> tuple[str, str]:
        text = shaped.text(row, "both ends")
        return ends_in(text, known.sites_spelt) or (text, "")

    def ends_and_route(row: Row) -> tuple[str, ...]:
        way = way_in(shaped.text(row, "both ends"), known.sites_spelt)
        return (way[0], way[-1], " > ".join(way)) if way else (*ends(row), "")

    headings = {"from": "from", "to": "to"}
    if shaped.layout.kind in SERVICES and "route" not in shaped.layout.roles:
        return shaped.with_columns({**headings, "route": "route"}, ends_and_route).without("both ends")
    return shaped.with_columns(headings, ends).without("both ends")


def _with_lengths_by_posts(shaped: Shaped, report: Report) -> Shaped:
    table, (start, end) = shaped.table, (shaped.columns(role)[0] for role in ("from post", "to post"))
    in_miles = not {"mp", "milepost"}.isdisjoint(in_english(table.headings[start]))
    given = [length_unit(table, index) for index in (start, *shaped.columns("length"))]
    unit = "miles" if in_miles else next(filter(None, given), "km")

    def post(cell: Value) -> float | None:
        text = tidy(cell)
        if (km := post_km(text)) is not None:
            return km
        return amount(cell, "," if "," in text else ".")[0] * KM_PER_UNIT[unit] if is_number(cell) else None

    if "length" not in shaped.layout.roles:
        shaped = shaped.with_columns({"length": "km"}, lambda _: [""])
        start, end = start + 1, end + 1
    rows = []
    for number, row in shaped.table.rows:
        one, other = post(cell_at(row, start)), post(cell_at(row, end))
        if one is not None and other is not None and not shaped.text(row, "length"):
            length = round(abs(one - other), 6) / KM_PER_UNIT[unit]
            row = shaped.with_cells(row, {"length": f"{length:.12f} {unit}"})
            report.note_at(table.place(number), "lengths were taken from the posts at the two ends")
        rows.append((number, row))
    return shaped.with_rows(rows).without("from post", "to post")


def _with_hemispheres(shaped: Shaped) -> Shaped:
    def signed(row: Row) -> Row:
        for letter in (text[0].upper() for text in shaped.texts(row, "hemisphere")):
            axis = "latitude" if letter in "NS" else "longitude"
            figures = shaped.text(row, axis)
            if figures and letter in "SW" and not (figures.startswith(("-", "−")) or letter in figures):
                row = shaped.with_cells(row, {axis: f"{figures} {letter}"})
        return row

    return shaped.with_rows((number, signed(row)) for number, row in shaped.table.rows).without("hemisphere")


def _services_to_hubs(shaped: Shaped) -> Shaped:
    ends = {"name": "from", "homes on": "to"}
    roles = [
        ends.get(role, role if role in (*_OF_SERVICES, "status") else "") for role in shaped.layout.roles
    ]
    homed = shaped.with_rows(
        (number, row)
        for number, row in shaped.table.rows
        if shaped.text(row, "homes on") not in ("", shaped.text(row, "name"))
        and (shaped.text(row, "rate") or shaped.text(row, "count per rate"))
    )
    return Shaped(homed.table, Layout(LIGHTPATHS, tuple(roles)))

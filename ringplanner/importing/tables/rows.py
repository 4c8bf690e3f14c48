"""Reading a table's rows, once the meaning of its columns is known."""

import re
from collections.abc import Collection
from dataclasses import replace

from ringplanner.importing.options import Layout, Options
from ringplanner.importing.records.headings import (
    LIGHTPATHS,
    LINKS,
    MATRIX,
    NODES,
    SETTINGS,
    heading_of,
)
from ringplanner.importing.records.reader import OTHER, RecordReader
from ringplanner.importing.records.settings import read_settings
from ringplanner.importing.records.values import Value, folded, is_blank, is_number, tidy
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Place, Site, Source
from ringplanner.importing.tables.decimal_marks import decimal_marks
from ringplanner.importing.tables.layouts import length_unit, measures_distance, mostly_numbers
from ringplanner.importing.tables.matrices import read_matrix
from ringplanner.importing.tables.table import LEFT_OUT, TOTAL, UNCLEAR, Row, Table, filled, is_remark
from ringplanner.model.errors import InputError
from ringplanner.model.progress import Progress
from ringplanner.text.words import listed

GNPY_BLANK_KM = 80.0
NUMERIC = ("length", "count", "volume", "x", "y", "longitude", "latitude")


def read_table(table: Table, options: Options, report: Report, progress: Progress) -> Source:
    layout, source = options.layouts.get(table, table.layout), Source(table.title)
    if layout.kind == LEFT_OUT:
        report.note(table.title, "left out, since it is not a table of nodes, links or lightpaths")
        return source
    _check_layout(table, layout)
    for number, _ in table.titles:
        report.note(table.title, "taken for titles", f"row {number}")
    if layout.kind == SETTINGS:
        read_settings([row for _, row in table.rows], source)
    elif layout.kind == MATRIX:
        source.circuits += read_matrix(table, options, report, progress)
    else:
        _describe(table, layout, report)
        _Rows(table, layout, options, report).read(source, progress)
    return source


def _check_layout(table: Table, layout: Layout) -> None:
    shown = listed(map(quoted, filter(None, table.headings)), 8)
    if {"ring", "channel", "status"} <= set(map(folded, table.headings)):
        raise InputError("this is a design, not a network. Open the .ringplan file that it was made from.")
    if layout.kind == UNCLEAR and not layout.roles and measures_distance(table):
        raise InputError(
            'it looks like a matrix of distances. List the fibre as rows of "from", "to" and "km". '
            'If it is traffic after all, write "traffic" in its corner.'
        )
    if layout.kind == UNCLEAR and (table.has_ends or not table.heading_row):
        raise InputError(
            'it is unclear whether its rows are links or lightpaths. Put "links" or "lightpaths" in the '
            'name of the file or sheet, or head the columns "from", "to" and either "km" or "count". '
            "In the window, choose what the table holds."
        )
    needed = {NODES: {"name"}, LINKS: {"from", "to"}, LIGHTPATHS: {"from", "to"}}.get(layout.kind, set())
    if layout.kind == UNCLEAR or not needed <= set(layout.roles):
        raise InputError(
            f"its columns cannot be told apart{f' ({shown})' if shown else ''}. Links and lightpaths need "
            'the headings "from" and "to", and nodes need "name". In the window, choose what each column is.'
        )
    for pair in (("x", "y"), ("longitude", "latitude")):
        if len(set(pair) & set(layout.roles)) == 1:
            raise InputError(
                f"it has a column for only one of {pair[0]} and {pair[1]}. Head both, or neither."
            )


def _describe(table: Table, layout: Layout, report: Report) -> None:
    columns = [
        (quoted(text) if text else f"column {index + 1}", role, index)
        for index, (text, role) in enumerate(zip(table.headings, layout.roles, strict=True))
    ]
    used = ", ".join(f"{role} = {name}" for name, role, _ in columns if role and role != OTHER)
    report.note(
        table.title, f"read as {layout.kind}{'' if table.heading_row else ', without headings'} ({used})"
    )
    for name, role, index in columns:
        if not role and any(index < len(row) and row[index] != "" for _, row in table.rows):
            report.note(table.title, "columns not used", name)
            uncounted = layout.kind == LIGHTPATHS and {"count", "volume"}.isdisjoint(layout.roles)
            if uncounted and mostly_numbers(table.column(index)) and not heading_of(table.headings[index]):
                report.note(
                    table.title, 'each row is one lightpath; for more, head a column "count" or "volume"'
                )


def are_lightpaths(roles: Collection[str], options: Options) -> bool:
    """Whether rows with these columns are lightpaths, even if they have a volume."""
    explicit = any(role in roles for role in ("name", "route", "via", "links"))
    return "count" in roles or (explicit and not options.capacity)


def is_aside(a: str, b: str) -> bool:
    """Whether a row with these ends looks like a total, a comment or a ruled line."""
    return bool(TOTAL.fullmatch(folded(a))) or a[0] == "#" or a[-1] == ":" or not (a + b).strip("-=")


class _Rows:
    def __init__(self, table: Table, layout: Layout, options: Options, report: Report) -> None:
        self._table, self._kind, self._report = table, layout.kind, report
        self._columns = {role: index for index, role in enumerate(layout.roles) if role and role != "alias"}
        self._aliases = [index for index, role in enumerate(layout.roles) if role == "alias"]
        self._joined = {
            joined: (glue, [index for index, role in enumerate(layout.roles) if role == joined])
            for joined, glue in ((OTHER, ""), ("risks", ";"))
            if layout.roles.count(joined) > 1
        }
        if "volume" in self._columns and are_lightpaths(self._columns, options):
            del self._columns["volume"]
            report.note(table.title, "its rows are lightpaths, so their volumes were not used")
        numeric = {role: table.column(index) for role, index in self._columns.items() if role in NUMERIC}
        self._reader = RecordReader(report, decimal_marks(table, numeric, options, report))
        if "length" in self._columns:
            self._reader.units["length"] = length_unit(table, self._columns["length"])
            if not (self._reader.units["length"] or "unit" in self._columns):
                report.note(table.title, "lengths without a unit were taken as km")
        if "volume" in self._columns:
            prefix = re.search(r"\b([kmgt])b(it)?(ps|/s)", folded(table.headings[self._columns["volume"]]))
            self._reader.units["volume"] = prefix[1] if prefix else "g"
        headings = set(map(folded, table.headings))
        self._gnpy = bool(table.sheet) and table.heading_row == 5 and (
            headings >= {"node a", "node z", "distance (km)"} or headings >= {"city", "type", "latitude"}
        )  # fmt: skip

    def read(self, source: Source, progress: Progress) -> None:
        if self._kind == NODES:
            source.geographic = (
                "longitude" in self._columns if self._columns.keys() & {"x", "longitude"} else None
            )
        above, in_footer = self._table.heading_row, False
        for number, row in progress.track(f"Reading {self._table.title}", self._table.rows):
            place = self._table.place(number)
            record = {role: row[index] if index < len(row) else "" for role, index in self._columns.items()}
            for role, (glue, indices) in self._joined.items():
                cells = (row[index] for index in indices if index < len(row))
                record[role] = glue.join(cell if isinstance(cell, str) else tidy(cell) for cell in cells)
            gap = number > above + 1 and above != self._table.heading_row
            in_footer = (in_footer or gap) and self._has_no_figures(record)
            if self._kind == NODES:
                self._add_site(source, place, row, record, gap)
            else:
                self._add_connection(source, place, row, record, in_footer)
            above = number

    @staticmethod
    def _has_no_figures(record: dict[str, Value]) -> bool:
        figures = [value for role, value in record.items() if role in NUMERIC]
        return bool(figures) and not filled(figures)

    def _check_width(self, place: Place, row: Row) -> None:
        if self._table.delimiter and filled(row[len(self._table.headings) :]):
            self._report.error(
                place, "it has more cells than there are headings. Put quotes round any value that holds "
                f"{quoted(self._table.delimiter)}, or add the missing heading."
            )  # fmt: skip

    def _add_site(
        self, source: Source, place: Place, row: Row, record: dict[str, Value], after_gap: bool
    ) -> None:
        name, cells = tidy(record["name"]), filled(row)
        if not name:
            if len(cells) == 1 or is_remark(tidy(cells[0])):
                self._report.note_remark(place, tidy(cells[0]))
            else:
                self._report.error(place, "the site has no name. Give it one, or delete the row.")
            return
        site = self._doubtful_site(place, name, record, len(cells), after_gap)
        if site is None:
            self._check_width(place, row)
            site = self._reader.site(place, record)
        site.aliases = tuple(filter(None, (tidy(row[index]) for index in self._aliases if index < len(row))))
        site.passing = site.passing or (self._gnpy and not tidy(record.get("type", "")))
        source.sites.append(site)

    def _doubtful_site(
        self, place: Place, name: str, record: dict[str, Value], cells: int, after_gap: bool
    ) -> Site | None:
        """For a row that may be a total or a remark, whose values are then no errors."""
        if record.get(OTHER) or not (is_remark(name) or (cells == 1 < len(self._columns) and after_gap)):
            return None
        site = replace(self._reader, report=Report()).site(place, record)
        site.remark = name
        return site if site.position is None or TOTAL.fullmatch(folded(name)) else None

    def _add_connection(
        self, source: Source, place: Place, row: Row, record: dict[str, Value], in_footer: bool
    ) -> None:
        a, b = tidy(record["from"]), tidy(record["to"])
        remark = ""
        if not (a and b):
            cells = filled(row)
            first = tidy(cells[0])
            if not (a or b) and (len(cells) == 1 or is_remark(first) or all(map(is_number, cells))):
                self._report.note_remark(place, tidy(cells[0]))
                return
            if len(cells) == 1 or is_remark(first):
                # Only the network can tell a remark from a site whose other end is missing.
                record, remark = {"from": a, "to": b}, first
        elif not record.get(OTHER) and (in_footer or is_aside(a, b)):
            with_numbers = all(is_number(v) or is_blank(v) for role, v in record.items() if role in NUMERIC)
            record, remark = record if with_numbers else {"from": a, "to": b}, a
        if not remark:
            self._check_width(place, row)
        if self._kind == LIGHTPATHS:
            source.circuits.append(self._reader.circuit(place, record))
            source.circuits[-1].remark = remark
            return
        span = self._reader.span(place, record, directed=True)
        span.remark = remark
        if span.km is None and self._gnpy and not remark:
            span.km = GNPY_BLANK_KM
            self._report.note_at(place, f"a blank distance was taken as {GNPY_BLANK_KM:g} km, as GNPy does")
        source.spans.append(span)

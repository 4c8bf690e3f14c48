"""Reading a table's rows, once the meaning of its columns is known."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ringplanner.formats.importers.headings import LIGHTPATHS, LINKS, MATRIX, NODES, SETTINGS, heading_of
from ringplanner.formats.importers.options import Options
from ringplanner.formats.importers.records import OTHER, RecordReader
from ringplanner.formats.importers.report import Report, quoted
from ringplanner.formats.importers.settings_table import read_settings
from ringplanner.formats.importers.source import Circuit, Place, Site, Source
from ringplanner.formats.importers.tables import (
    LEFT_OUT,
    TOTAL,
    UNCLEAR,
    Layout,
    Row,
    Table,
    filled,
    label_column,
)
from ringplanner.formats.importers.values import Value, decimal_mark, folded, is_blank, is_number, tidy
from ringplanner.model.errors import InputError
from ringplanner.model.progress import Progress
from ringplanner.model.words import listed

GNPY_BLANK_KM = 80.0
_NUMERIC = ("length", "count", "volume", "x", "y", "longitude", "latitude")
_REMARK = re.compile(
    r"(#|\*|//|\(|notes?\b|nb\b|source:|remarks?\b|comments?\b|page \d|end of ).*"
    r"|(exported|generated|updated) .*"
    r"|.*: .*|.* .*[.!]|(\S+ ){4}.*|[\W_]+"
)


def is_remark(text: str) -> bool:
    text = folded(text[:200])
    return bool(TOTAL.fullmatch(text) or _REMARK.fullmatch(text))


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
        source.circuits += _matrix(table, options, report, progress)
    else:
        _describe(table, layout, report)
        _Rows(table, layout, options, report).read(source, progress)
    return source


def _check_layout(table: Table, layout: Layout) -> None:
    shown = listed(map(quoted, filter(None, table.headings)), 8)
    if {"ring", "channel", "status"} <= set(map(folded, table.headings)):
        raise InputError("this is a design, not a network. Open the .ringplan file that it was made from.")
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


def _decimal_marks(
    table: Table, columns: dict[str, list[Value]], options: Options, report: Report
) -> dict[str, str | None]:
    """Each column's mark: as the user says, else as the column shows, else as the rest of the table shows."""
    own = {role: decimal_mark(cells, role in ("longitude", "latitude")) for role, cells in columns.items()}
    shown = set(filter(None, own.values()))
    marks = {
        role: options.decimal or mark or (min(shown) if len(shown) == 1 else None)
        for role, mark in own.items()
    }
    usual = "," if table.delimiter == ";" else "."
    for role, cells in columns.items():
        doubtful = (cell for cell in cells if isinstance(cell, str) and usual in cell and is_number(cell))
        # Where the file's own convention is the only evidence, the other mark is too doubtful to read.
        if marks[role] is None and not shown and role != "count" and (example := next(doubtful, None)):
            marks[role] = usual
            if table.delimiter != ",":
                report.note(
                    table.title, f"{quoted(tidy(example))} and the like were read as decimals, not thousands"
                )
    return marks


class _Rows:
    def __init__(self, table: Table, layout: Layout, options: Options, report: Report) -> None:
        self._table, self._kind, self._report = table, layout.kind, report
        self._columns = {role: index for index, role in enumerate(layout.roles) if role and role != "alias"}
        self._aliases = [index for index, role in enumerate(layout.roles) if role == "alias"]
        self._others = [index for index, role in enumerate(layout.roles) if role == OTHER]
        explicit = (
            not self._columns.keys().isdisjoint(("name", "route", "via", "links")) and not options.capacity
        )
        if "volume" in self._columns and ("count" in self._columns or explicit):
            del self._columns["volume"]
            report.note(table.title, "its rows are lightpaths, so their volumes were not used")
        numeric = {role: table.column(index) for role, index in self._columns.items() if role in _NUMERIC}
        self._reader = RecordReader(report, _decimal_marks(table, numeric, options, report))
        if "length" in self._columns:
            heading = heading_of(table.headings[self._columns["length"]])
            self._reader.units["length"] = heading.unit if heading else ""
            if not self._reader.units["length"]:
                report.note(table.title, "lengths without a unit were taken as km")
        headings = set(map(folded, table.headings))
        self._gnpy = bool(table.sheet) and table.heading_row == 5 and (
            headings >= {"node a", "node z", "distance (km)"} or headings >= {"city", "type", "latitude"}
        )  # fmt: skip

    def read(self, source: Source, progress: Progress) -> None:
        if self._kind == NODES:
            source.geographic = (
                "longitude" in self._columns if self._columns.keys() & {"x", "longitude"} else None
            )
        above = self._table.heading_row
        for number, row in progress.track(f"Reading {self._table.title}", self._table.rows):
            place = self._table.place(number)
            record = {role: row[index] if index < len(row) else "" for role, index in self._columns.items()}
            if len(self._others) > 1:
                record[OTHER] = "".join(str(row[index]) for index in self._others if index < len(row))
            if self._kind == NODES:
                self._add_site(
                    source, place, row, record, after_gap=number > above + 1 and bool(source.sites)
                )
            else:
                self._add_connection(source, place, row, record)
            above = number

    def _check_width(self, place: Place, row: Row) -> None:
        if self._table.delimiter and filled(row[len(self._table.headings) :]):
            self._report.error(
                place, "it has more cells than there are headings. Put quotes round any value that holds "
                f"{quoted(self._table.delimiter)}, or add the missing heading."
            )  # fmt: skip

    def _leave_out(self, place: Place, row: Row) -> None:
        self._report.note(
            place.file, "taken for totals or remarks", f"{place.spot} ({quoted(tidy(filled(row)[0]), 30)})"
        )

    def _add_site(
        self, source: Source, place: Place, row: Row, record: dict[str, Value], after_gap: bool
    ) -> None:
        name, cells = tidy(record["name"]), filled(row)
        if not name:
            if len(cells) == 1 or is_remark(tidy(cells[0])):
                self._leave_out(place, row)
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

    def _add_connection(self, source: Source, place: Place, row: Row, record: dict[str, Value]) -> None:
        a, b = tidy(record["from"]), tidy(record["to"])
        remark = ""
        if not (a and b):
            cells = filled(row)
            first = tidy(cells[0])
            if not (a or b) and (len(cells) == 1 or is_remark(first) or all(map(is_number, cells))):
                self._leave_out(place, row)
                return
            if len(cells) == 1 or is_remark(first):
                # Only the network can tell a remark from a site whose other end is missing.
                record, remark = {"from": a, "to": b}, first
        elif not record.get(OTHER) and (TOTAL.fullmatch(folded(a)) or a[0] == "#" or set(a + b) <= set("-=")):
            with_numbers = all(is_number(v) or is_blank(v) for role, v in record.items() if role in _NUMERIC)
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


def _matrix(table: Table, options: Options, report: Report, progress: Progress) -> Iterator[Circuit]:
    side = label_column(table.rows)
    across = [(index, name) for index, name in enumerate(table.headings) if index > side and name]
    down = {folded(tidy(row[side])) for _, row in table.rows if side < len(row)}
    cells: Sequence[Value] = [
        cell for _, row in table.rows for cell in row[side + 1 :] if isinstance(cell, str)
    ]
    reader = RecordReader(report, _decimal_marks(table, {"volume": list(cells)}, options, report))
    report.note(table.title, "read as a traffic matrix")
    headed = set(map(folded, table.headings))
    for index, name in list(across):
        if TOTAL.fullmatch(folded(name)) or (
            folded(name) not in down and not any(map(is_number, table.column(index)))
        ):
            across.remove((index, name))
            report.note(table.title, "columns not used", quoted(name))
    for number, row in progress.track(f"Reading {table.title}", table.rows):
        start = tidy(row[side]) if side < len(row) else ""
        if TOTAL.fullmatch(folded(start)) or (
            is_remark(start) and not any(map(is_number, filled(row[side + 1 :])))
        ):
            report.note(table.title, "taken for totals or remarks", f"row {number}")
            continue
        if folded(start) not in headed:
            report.note(table.title, "these sites have a row but no column", quoted(start))
        if table.delimiter and filled(row[len(table.headings) :]):
            report.error(
                table.place(number),
                "it has more cells than there are sites in the headings. Correct that row.",
            )
        for index, end in across:
            value = row[index] if index < len(row) else ""
            if (
                value in (0, "0")
                or is_blank(value)
                or (folded(start) == folded(end) and not is_number(value))
            ):
                continue
            place = Place(table.title, f"row {number}, column {quoted(end)}")
            yield replace(reader.circuit(place, {"volume": value}), a=start, b=end)

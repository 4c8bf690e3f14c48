"""Reading a table's rows, once the meaning of its columns is known."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

from ringplanner.importing.options import Options
from ringplanner.importing.records.answers import (
    hints_at_no_service,
    is_bearer,
    names_what_has_ceased,
)
from ringplanner.importing.records.headings import (
    CEASES,
    LIGHTPATHS,
    LINKS,
    MATRIX,
    NODES,
    ORDERS,
    RINGS,
    SERVICES,
    SETTINGS,
)
from ringplanner.importing.records.orders import CEASE, is_withdrawn, ordered_in, orders_nothing
from ringplanner.importing.records.reader import OTHER, RecordReader
from ringplanner.importing.records.settings import read_settings
from ringplanner.importing.records.values import Value, folded, is_blank, is_number, tidy
from ringplanner.importing.sources.accounts import Layout, Question
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import BEARER, INACTIVE, BuiltRing, Place, Service, Site, Source
from ringplanner.importing.tables.columns.choices import choice_for, names_of
from ringplanner.importing.tables.columns.doubts import describe_columns
from ringplanner.importing.tables.columns.layouts import measures_distance
from ringplanner.importing.tables.columns.records import NUMERIC, Columns
from ringplanner.importing.tables.columns.spares import lists_parts, spares_layout
from ringplanner.importing.tables.matrices import as_spans, read_matrix
from ringplanner.importing.tables.mending import with_cells_mended, without_ditto_marks
from ringplanner.importing.tables.netbox import without_netbox_extras
from ringplanner.importing.tables.settling.known import Known
from ringplanner.importing.tables.shapes.plain import plain_tables
from ringplanner.importing.tables.shapes.sums import without_sums
from ringplanner.importing.tables.table import (
    LEFT_OUT,
    TOTAL,
    UNCLEAR,
    Row,
    Table,
    cell_at,
    filled,
    is_remark,
)
from ringplanner.model import InputError, Progress
from ringplanner.text.words import listed

GNPY_BLANK_KM = 80.0


def read_table(
    table: Table, layout: Layout, known: Known, options: Options, report: Report, progress: Progress
) -> Source:
    source = Source(table.title, holds_orders=layout.kind in (ORDERS, CEASES))
    chosen = table in options.layouts
    if layout.kind == LEFT_OUT:
        has_data = len(table.rows) > 2 or any(len(filled(row)) > 1 for _, row in table.rows)
        tell = (
            report.warn if has_data and not (choice_for(table, options).kind or table.layer) else report.note
        )
        reason = "as you chose" if table.layer else "since it is not a table of nodes, links or lightpaths"
        tell(table.title, f"left out, {reason}{_as_a_store(table, report)}")
        return source
    table = with_cells_mended(table, options.mended.get(table, {}))
    if table.is_matrix and layout.kind == LINKS and not any(layout.roles):
        table, layout = as_spans(table), Layout(LINKS, ("from", "to", "length"))
    _check_layout(table, layout, report)
    for number, _ in table.titles:
        report.note(table.title, "taken for titles", f"row {number}")
    if layout.kind == SETTINGS:
        read_settings([row for _, row in table.rows], source)
    elif layout.kind == MATRIX:
        source.circuits += read_matrix(table, options, report, progress)
    else:
        table = without_netbox_extras(without_ditto_marks(table, layout.roles, report), layout, report)
        describe_columns(table, layout, chosen, report)
        for part, plain in plain_tables(without_sums(table, layout, known, report), layout, known, report):
            if plain.kind == RINGS:
                source.rings += _ring_rows(part, plain, options, report)
            else:
                _Rows(Columns(part, plain, options, report), part, options, report).read(source, progress)
    return source


def _as_a_store(table: Table, report: Report) -> str:
    """A list of parts that does not say what it is may as well be an order."""
    if table.layer or not lists_parts(spares_layout(table)):
        return ""
    way = report.way_out(f'add --table "{names_of(table)[0]}=spares"', "choose that it holds spares")
    return f". If these parts are in your store, {way}"


def _check_layout(table: Table, layout: Layout, report: Report) -> None:
    shown = listed(map(quoted, filter(None, table.headings)), 8)
    headings = set(map(folded, table.headings))
    if {"ring", "channel", "status", "a", "b"} <= headings and headings & {"reason", "links"}:
        raise InputError("this is a design, not a network. Open the .ringplan file that it was made from.")
    if layout.kind == UNCLEAR and not layout.roles and measures_distance(table):
        way = report.way_out(f'add --table "{names_of(table)[0]}=links"', "read it as fibre")
        raise InputError(
            f"it looks like a matrix of distances. If each figure is a link, {way}. "
            'If it is traffic after all, write "traffic" in its corner.'
        )
    if layout.kind == UNCLEAR and (
        table.has_ends or {"from", "to"} <= set(layout.roles) or not table.heading_row
    ):
        for kind, noun in ((LINKS, "fibre"), (LIGHTPATHS, "services")):
            report.questions.append(Question(f"it may list {noun}", Layout(kind), f"Read it as {noun}"))
        name = names_of(table)[0]
        way = report.way_out(
            f'Say which with --table "{name}=links" or "{name}=lightpaths"', "Choose what the table holds"
        )
        raise InputError(
            f'it is unclear whether its rows are links or lightpaths. {way}, or put "links" or "lightpaths" '
            "in the name of the file or sheet."
        )
    way = report.way_out('name them with --column "HEADING=ROLE"', "choose what each column is")
    if "device" in (heading.role for heading in table.meanings if heading) and "from" not in layout.roles:
        raise InputError(
            "its rows join devices, and it does not say at which sites those stand. Export it again with the "
            f"site of each end. If each device is a site, its two columns are the ends: {way}."
        )
    ends = [{"from", "to"}, {"both ends"}]
    enough = {NODES: [{"name"}], RINGS: [{"ring"}], LINKS: ends, LIGHTPATHS: [*ends, {"one end", "name"}]}
    enough[ORDERS] = enough[CEASES] = [*ends, {"name"}]
    if layout.kind == UNCLEAR or not any(
        roles <= set(layout.roles) for roles in enough.get(layout.kind, [set()])
    ):
        raise InputError(
            f"its columns cannot be told apart{f' ({shown})' if shown else ''}. Links and lightpaths need "
            f'the headings "from" and "to", and nodes need "name". Or {way}'
            f"{_as_a_store(table, report)}."
        )
    for pair in (("x", "y"), ("longitude", "latitude")):
        if len(set(pair) & set(layout.roles)) == 1:
            raise InputError(
                f"it has a column for only one of {pair[0]} and {pair[1]}. Head both, or neither."
            )


def _ring_rows(table: Table, layout: Layout, options: Options, report: Report) -> Iterator[BuiltRing]:
    reader = RecordReader(report)
    states = {index: h.role for index, h in enumerate(table.meanings) if h and h.role in ("status", "ceased")}
    for number, row in table.rows:
        place = table.place(number)
        cells = {role: tidy(cell) for role, cell in zip(layout.roles, row, strict=False)}
        state = {role: row[index] for index, role in states.items() if index < len(row)}
        first = tidy(filled(row)[0]) if filled(row) else ""
        if TOTAL.fullmatch(folded(first)) or (len(filled(row)) == 1 and is_remark(first)):
            report.note_remark(place, first)
        elif not all(
            map(
                options.keeps, (reader.mark(place, state, planned_is_live=False), table.marks.get(number, ""))
            )
        ):
            report.leave_out(
                place,
                "not in service",
                "rings not in service were left out; one in the network stays until unlocked",
            )
        elif table.delimiter and filled(row[len(table.headings) :]):
            report.error(place, _too_wide(table))
        else:
            yield BuiltRing(
                place, {role: text for role, text in cells.items() if role and not is_blank(text)}
            )


def _too_wide(table: Table) -> str:
    return (
        "it has more cells than there are headings. Put quotes round any value that holds "
        f"{quoted(table.delimiter)}, or add the missing heading."
    )


def is_aside(a: str, b: str) -> bool:
    """Whether a row with these ends looks like a total, a comment or a ruled line."""
    return bool(TOTAL.fullmatch(folded(a))) or a[0] == "#" or a[-1] == ":" or not (a + b).strip("-=")


class _Rows:
    def __init__(self, columns: Columns, table: Table, options: Options, report: Report) -> None:
        self._columns, self._table, self._options, self._report = columns, table, options, report
        self._kind, self._reader = columns.kind, columns.reader
        self._all_ceased = names_what_has_ceased(table.sheet or PurePath(table.file).stem)
        kept = (
            [i for i, role in enumerate(columns.roles) if role in ("", "rate")]
            if self._kind in SERVICES
            else []
        )
        self._bearer_columns = [
            i for i in kept[:200] if any(is_bearer(tidy(cell)) for cell in set(table.column(i)))
        ]
        headings = set(map(folded, table.headings))
        self._gnpy = bool(table.sheet) and table.heading_row == 5 and (
            headings >= {"node a", "node z", "distance (km)"} or headings >= {"city", "type", "latitude"}
        )  # fmt: skip

    def read(self, source: Source, progress: Progress) -> None:
        source.geographic = self._columns.geographic
        above, in_footer = self._table.heading_row, False
        if not (self._all_ceased or self._kind == CEASES):
            self._doubt_title(self._table.sheet or PurePath(self._table.file).stem)
        for _, row in self._table.titles:
            self._doubt_title(tidy(filled(row)[0]))
        for number, row in progress.track(f"Reading {self._table.title}", self._table.rows):
            place, record = self._table.place(number), self._columns.record(row)
            gap = number > above + 1 and above != self._table.heading_row
            in_footer = (in_footer or gap) and self._has_no_figures(record)
            if self._is_void(place, record, number):
                continue
            mark = self._mark(place, record, number)
            if self._bearer_columns and not mark and self._is_bearer(row, record):
                mark = BEARER
            # What is wrong in a row that is left out is no error.
            self._reader.report = self._report if self._options.keeps(mark) else Report()
            if self._kind == NODES:
                self._add_site(source, place, row, record, gap, mark)
            else:
                self._add_connection(source, place, row, record, in_footer, mark)
            above = number

    def _doubt_title(self, text: str) -> None:
        if self._kind != NODES and hints_at_no_service(text, unbuilt_too=self._kind == LINKS):
            doubt = "rows were read though a title says that they are not in service"
            self._report.warn(self._table.title, f"{doubt} (a status column leaves them out)", quoted(text))

    def _is_bearer(self, row: Row, record: dict[str, Value]) -> bool:
        rate = tidy(record.get("rate", record.get("volume", "")))
        has_rate = not (is_blank(rate) or is_bearer(rate))
        return any(is_bearer(tidy(cell_at(row, index)), has_rate) for index in self._bearer_columns)

    def _action(self, record: dict[str, Value]) -> str:
        action = ordered_in(tidy(record["action"])) if "action" in record else ""
        return action or (CEASE if self._kind == CEASES else "")

    def _is_void(self, place: Place, record: dict[str, Value], number: int) -> bool:
        """An order that was withdrawn must not be taken for a service that has ceased."""
        if "action" not in record and self._kind != CEASES:
            return False
        text = tidy(record.get("action", ""))
        if not (ordered_in(text) or orders_nothing(text)):
            cure = "Write add, change or disconnect."
            self._report.error(place, f"the order {quoted(text)} is not understood. {cure}")
        is_struck = not self._options.keeps(self._table.marks.get(number, ""))
        if is_struck or (self._action(record) and is_withdrawn(tidy(record.get("status", "")))):
            self._report.leave_out(place, "withdrawn orders", "orders that were withdrawn change nothing")
            return True
        return False

    def _mark(self, place: Place, record: dict[str, Value], number: int) -> str:
        marks = [self._table.marks.get(number, "")]
        if action := self._action(record):
            # Its status is the order's, and says nothing of the service.
            record.pop("status", None)
            marks.append(INACTIVE if action == CEASE else "")
        elif "status" in record or "ceased" in record:
            marks.append(self._reader.mark(place, record, planned_is_live=self._kind != LINKS))
        elif self._all_ceased:
            marks.append(INACTIVE)
        return min(marks, key=lambda mark: (self._options.keeps(mark), not mark))

    @staticmethod
    def _has_no_figures(record: dict[str, Value]) -> bool:
        figures = [value for role, value in record.items() if role in NUMERIC]
        return bool(figures) and not filled(figures)

    def _check_width(self, place: Place, row: Row) -> None:
        if self._table.delimiter and filled(row[len(self._table.headings) :]):
            self._reader.report.error(place, _too_wide(self._table))

    def _add_site(
        self, source: Source, place: Place, row: Row, record: dict[str, Value], after_gap: bool, mark: str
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
        site.aliases = site.aliases or self._columns.texts(row, "alias")
        site.keys = self._columns.keys_of_site(row)
        site.columns, site.mark = self._columns.own(row, site.columns), mark
        site.passing = site.passing or (self._gnpy and not tidy(record.get("type", "")))
        source.sites.append(site)

    def _doubtful_site(
        self, place: Place, name: str, record: dict[str, Value], cells: int, after_gap: bool
    ) -> Site | None:
        """For a row that may be a total or a remark, whose values are then no errors."""
        if record.get(OTHER) or not (is_remark(name) or (cells == 1 < len(record) and after_gap)):
            return None
        site = replace(self._reader, report=Report()).site(place, record)
        site.remark = name
        return site if site.position is None or TOTAL.fullmatch(folded(name)) else None

    def _may_be_an_order(self, name: str, row: Row) -> bool:
        """It needs no ends if its service is known."""
        return not is_remark(name) and (self._kind != LIGHTPATHS or len(filled(row)) > 1)

    def _add_connection(
        self, source: Source, place: Place, row: Row, record: dict[str, Value], in_footer: bool, mark: str
    ) -> None:
        a, b = tidy(record["from"]), tidy(record["to"])
        remark, name = "", tidy(record.get("name", ""))
        if (
            self._kind in SERVICES
            and name
            and is_blank(a)
            and is_blank(b)
            and self._may_be_an_order(name, row)
        ):
            record["from"] = record["to"] = ""
        elif not (a and b):
            cells = filled(row)
            first = tidy(cells[0])
            if len(cells) == 1:
                self._doubt_title(first)
            if not (a or b) and not is_blank(record.get("risks", "")):
                self._report.warn_at(
                    place, "shared risks in rows without ends were left out. Put each in its link's row"
                )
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
        item = (
            self._reader.span(place, record, directed=True)
            if self._kind == LINKS
            else self._reader.circuit(place, record)
        )
        item.remark, item.mark, item.columns = remark, mark, self._columns.own(row, item.columns)
        item.end_names = self._columns.texts(row, "from alias"), self._columns.texts(row, "to alias")
        if isinstance(item, Service):
            if action := self._action(record):
                item.action, item.planned = action, True
            source.circuits += [item] if remark else self._columns.for_each_rate(item, row)
            return
        span = item
        if span.km is None and self._gnpy and not remark:
            span.km = GNPY_BLANK_KM
            self._report.warn_at(place, f"a blank distance was taken as {GNPY_BLANK_KM:g} km, as GNPy does")
        source.spans.append(span)

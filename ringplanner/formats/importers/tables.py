"""Finding the tables among a sheet's cells, and what their columns mean."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from ringplanner.formats.importers.grids import Grid
from ringplanner.formats.importers.headings import (
    LIGHTPATHS,
    LINKS,
    MATRIX,
    NODES,
    ROLES,
    SETTINGS,
    Heading,
    heading_of,
    kind_named,
)
from ringplanner.formats.importers.source import Place
from ringplanner.formats.importers.values import Value, folded, is_blank, is_number, tidy

ROWS_SEARCHED = 50
ROWS_SAMPLED = 200
UNCLEAR, LEFT_OUT = "", "left out"
TOTAL = re.compile(r"(grand |sub-? ?)?totals?\b.*|sum:?|summe:?|gesamt:?|average:?|σ")

Row = Sequence[Value]


class Layout(NamedTuple):
    """How to read a table: its kind, and the role of each column ("" for one that is not used)."""

    kind: str
    roles: tuple[str, ...] = ()


@dataclass(eq=False)
class Table:
    file: str
    sheet: str
    delimiter: str
    # 0 for a table without headings.
    heading_row: int
    headings: list[str]
    # Each row that is not blank, with its number.
    rows: list[tuple[int, Row]] = field(default_factory=list)
    # Text above the headings.
    titles: list[tuple[int, Row]] = field(default_factory=list)
    layout: Layout = Layout(UNCLEAR)  # noqa: RUF009 (a tuple)

    @property
    def title(self) -> str:
        return f'{self.file}, sheet "{self.sheet}"' if self.sheet else self.file

    @property
    def has_ends(self) -> bool:
        return {"from", "to"} <= {heading.role for heading in map(heading_of, self.headings) if heading}

    def place(self, row: int) -> Place:
        return Place(self.title, f"row {row}")

    def column(self, index: int, most: int | None = None) -> list[Value]:
        return [row[index] for _, row in self.rows[:most] if index < len(row) and row[index] != ""]


def filled(row: Row) -> list[Value]:
    return [cell for cell in row if cell != "" and not (isinstance(cell, str) and cell.isspace())]


def find_tables(file: str, grid: Grid) -> list[Table]:
    """A sheet may hold several tables, one below the other."""
    rows: list[tuple[int, Row]] = [
        (number, row) for number, row in enumerate(grid.rows or (), 1) if filled(row)
    ]
    if not rows:
        return []
    start, is_matrix = _first_headings(rows)

    def table_at(index: int, titles: list[tuple[int, Row]]) -> Table:
        number, row = rows[index]
        return Table(file, grid.sheet, grid.delimiter, number, list(map(tidy, row)), titles=titles)

    if start is None:
        return [_without_known_headings(Table(file, grid.sheet, grid.delimiter, 0, []), rows)]
    tables, matrices = [table_at(start, list(rows[:start]))], [is_matrix]
    for index in range(start + 1, len(rows)):
        (number, row), (above, before), table = rows[index], rows[index - 1], tables[-1]
        repeated = tidy(row[0]) == table.headings[0] and list(map(tidy, row)) == table.headings
        under_title = len(filled(before)) == 1 < len(filled(table.headings)) and above != table.heading_row
        if (repeated or under_title or number > above + 1) and _heads_a_table(row, weak_counts=False):
            if not repeated:
                tables.append(table_at(index, [table.rows.pop()] if under_title else []))
                matrices.append(False)
        elif (under_title or number > above + 1) and not matrices[-1] and _heads_a_matrix(rows, index):
            tables.append(table_at(index, [table.rows.pop()] if under_title else []))
            matrices.append(True)
        else:
            table.rows.append((number, row))
    for table, is_matrix in zip(tables, matrices, strict=True):
        table.layout = Layout(MATRIX) if is_matrix else layout_as(table, _kind(table, len(tables) == 1))
    return tables


def _first_headings(rows: Sequence[tuple[int, Row]]) -> tuple[int | None, bool]:
    top = range(min(len(rows), ROWS_SEARCHED))
    for index in top:
        if _heads_a_matrix(rows, index):
            return index, True
        if _heads_a_table(rows[index][1], weak_counts=False):
            return index, False
    first = next((index for index in top if len(filled(rows[index][1])) > 1), None)
    if first is not None and _heads_a_table(rows[first][1], True) and not _recurs(rows[first:]):
        return first, False
    lists_sites = (
        i for i in top[: None if first is None else first + 1] if any(map(_names_sites, rows[i][1]))
    )
    return next((index for index in lists_sites if not _recurs(rows[index:])), None), False


def _names_sites(cell: Value) -> bool:
    heading = heading_of(tidy(cell))
    return heading is not None and heading.role == "name" and heading.kind in (NODES, "")


def _heads_a_table(row: Row, weak_counts: bool) -> bool:
    """Headings of single letters are weak: they may as well be the names of sites."""
    cells = [cell for cell in row if isinstance(cell, str) and cell]
    found = {cell: heading for cell in cells[:200] if (heading := heading_of(cell))}
    roles = {heading.role for heading in found.values()}
    pairs = ({"from", "to"}, {"name", "longitude", "latitude"}, {"name", "x", "y"})
    if "setting" in roles:
        return [folded(tidy(cell)) for cell in filled(row)] == ["setting", "value"]
    strong = any(len(cell.strip()) > 1 for cell in found) and not any(map(is_number, filled(row)))
    ends_spelled_out = all(len(c.strip()) > 1 for c, h in found.items() if h.role in ("from", "to"))
    strong = strong and (ends_spelled_out or 2 * len(found) > len(cells))
    return any(pair <= roles for pair in pairs) and (strong or weak_counts)


def _recurs(rows: Sequence[tuple[int, Row]]) -> bool:
    """Whether the first row looks like data: its first two cells come back in the rows below."""
    first = {folded(tidy(cell)) for cell in filled(rows[0][1])[:2]}
    return any(folded(tidy(cell)) in first for _, row in rows[1:] for cell in filled(row)[:2])


def label_column(rows: Sequence[tuple[int, Row]]) -> int:
    """In a matrix, the column that names the rows."""
    return min((next(i for i, cell in enumerate(row) if filled([cell])) for _, row in rows[:3]), default=0)


def _heads_a_matrix(rows: Sequence[tuple[int, Row]], index: int) -> bool:
    if not (below := rows[index + 1 : index + 1 + len(rows[index][1])]) or len(below) < 2:
        return False
    side = label_column(below)
    across = {folded(tidy(cell)) for cell in filled(rows[index][1][side + 1 :])}
    across = {label for label in across if not TOTAL.fullmatch(label)}
    named = [row for _, row in below if side < len(row) and folded(tidy(row[side])) in across]
    down = {folded(tidy(row[side])) for row in named}
    if len(down) < max(2, len(across) / 2, len(named)):
        return False
    corner = filled(rows[index][1][side : side + 1])
    if corner and below[0][1] is not named[0]:
        return False
    # Sites with numbers for names make any rows of numbers look like a matrix.
    if all(map(is_number, filled(rows[index][1]))) and corner:
        return False
    cells = [cell for row in named[:20] for cell in filled(row[side + 1 :])]
    return 4 * sum(is_number(cell) or is_blank(cell) or cell in ("x", "X") for cell in cells) >= 3 * len(
        cells
    )


def _announced_kind(table: Table, by_file: bool = True) -> str:
    titles = [tidy(filled(row)[0]) for _, row in table.titles[-1:]]
    names = [table.sheet, PurePath(table.file).stem, *titles] if by_file else [*titles, table.sheet]
    return next(filter(None, map(kind_named, names)), "")


def _kind(table: Table, alone: bool) -> str:
    found = [heading for heading in map(heading_of, table.headings) if heading]
    roles, announced = {heading.role for heading in found}, _announced_kind(table, alone)
    if "setting" in roles:
        return SETTINGS
    if not {"from", "to"} <= roles:
        located = roles >= {"x", "y"} or roles >= {"longitude", "latitude"}
        pointed = announced == NODES or (not announced and any(heading.kind == NODES for heading in found))
        return (
            NODES if located or (pointed and roles.isdisjoint(("from", "to", "length", "count"))) else UNCLEAR
        )
    signs = {kind: {h.role for h in found if h.kind == kind} for kind in (LINKS, LIGHTPATHS)}
    # Lists of circuits have lengths too, and lists of links have rates and capacities.
    sure = [kind for kind in signs if signs[kind] - {"length", "rate", "volume"}]
    if announced in signs and (signs[announced] or not sure):
        return announced
    named = [kind for kind in signs if "name" in signs[kind]]
    candidates = next((kinds for kinds in (named, sure) if len(kinds) == 1), [k for k in signs if signs[k]])
    return candidates[0] if len(candidates) == 1 else UNCLEAR


def layout_as(table: Table, kind: str) -> Layout:
    """The likeliest roles of the columns, if the table is of this kind."""
    if not table.heading_row:
        return Layout(kind, _roles_by_position(table, kind))
    roles = [""] * len(table.headings)
    for index, heading in _by_merit(table, kind):
        role = heading.role
        if role == "volume" and not _mostly_numbers(table.column(index, ROWS_SAMPLED)):
            role = "name" if folded(table.headings[index]) == "demand" else "rate"
        if role == "links" and "route" in roles:
            continue
        if role == "name" and kind == NODES and role in roles:
            role = "alias"
        if role not in roles or role in ("alias", "other fields"):
            roles[index] = role
    if {"longitude", "latitude"} <= set(roles):
        roles = ["" if role in ("x", "y") else role for role in roles]
    return Layout(kind, tuple(roles))


def _mostly_numbers(cells: Sequence[Value]) -> bool:
    return 2 * sum(is_number(cell) or is_blank(cell) or "bps" in str(cell).lower() for cell in cells) >= len(
        cells
    )


def _by_merit(table: Table, kind: str) -> Iterator[tuple[int, Heading]]:
    found = [(index, heading) for index, text in enumerate(table.headings) if (heading := heading_of(text))]
    found = [(i, h) for i, h in found if h.suits(kind)]

    def has_repeats(index: int, heading: Heading) -> bool:
        cells = table.column(index) if heading.role == "name" and kind == NODES else []
        return len(set(cells)) < len(cells)

    yield from sorted(found, key=lambda pair: (has_repeats(*pair), pair[1].rank))


def _roles_by_position(table: Table, kind: str) -> tuple[str, ...]:
    width = len(table.headings)
    numeric = [
        bool(cells := table.column(index, ROWS_SAMPLED)) and _mostly_numbers(cells) for index in range(width)
    ]
    if kind == NODES:
        roles = ["name", "x", "y"] if numeric[1:3] == [True, True] else ["name"]
    else:
        roles = ["from", "to", *(["length" if kind == LINKS else "count"] if numeric[2:] == [True] else [])]
    return tuple([*roles, *[""] * width][:width]) if kind in ROLES else ("",) * width


def _without_known_headings(table: Table, rows: list[tuple[int, Row]]) -> Table:
    """Rows of data alone are read by position. Unknown headings are left for the user to explain."""
    first = next((index for index, (_, row) in enumerate(rows[:ROWS_SEARCHED]) if len(filled(row)) > 1), 0)
    table.titles, rows = rows[:first], rows[first:]
    top, announced = rows[0][1], _announced_kind(table)
    is_data = any(map(is_number, filled(top))) or _recurs(rows) or (announced == NODES and len(top) == 1)
    if not is_data:
        table.heading_row, table.headings, table.rows = rows[0][0], list(map(tidy, top)), rows[1:]
        table.layout = layout_as(table, announced)
        return table
    table.rows, table.headings = rows, [""] * max(len(row) for _, row in rows[:ROWS_SAMPLED])
    # With more columns than that, their order would be a guess.
    plain = len(top) <= 2 or (len(top) == 3 and _mostly_numbers(table.column(2, ROWS_SAMPLED)))
    table.layout = layout_as(table, announced if plain else UNCLEAR)
    return table

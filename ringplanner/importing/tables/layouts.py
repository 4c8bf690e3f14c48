"""What kind of table it is, and what its columns mean."""

import re
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from ringplanner.importing.options import Layout
from ringplanner.importing.records.headings import (
    LIGHTPATHS,
    LINKS,
    MATRIX,
    NODES,
    ROLES,
    SETTINGS,
    SHARED_ROLES,
    Heading,
    heading_of,
    kind_named,
)
from ringplanner.importing.records.values import KM_PER_UNIT, Value, folded, is_blank, is_number, tidy
from ringplanner.importing.tables.table import ROWS_SAMPLED, UNCLEAR, Table, filled

_NOT_TRAFFIC = re.compile(r"distance|length|\bkm\b|miles|latency|delay|adjacency|\bcosts?\b")
_TRAFFIC_AMOUNT = re.compile(r"[\d.,]+ ?[kmgt]")
_RATE_HEADINGS = ("bandwidth", "capacity")
_YES_OR_NO = {"yes", "no", "y", "n", "true", "false"}


def measures_distance(table: Table) -> bool:
    """Whether a matrix says that its figures are something other than traffic."""
    titles = [tidy(filled(row)[0]) for _, row in table.titles[-1:]]
    for name in map(folded, (*table.headings[:1], *titles, table.sheet, PurePath(table.file).stem)):
        if _NOT_TRAFFIC.search(name.replace("_", " ")) or (kind_named(name) == LINKS and not table.sheet):
            return True
        if kind_named(name) == LIGHTPATHS:
            break
    return False


def matrix_layout(table: Table) -> Layout:
    return Layout(UNCLEAR if measures_distance(table) else MATRIX)


def length_unit(table: Table, column: int) -> str:
    """The unit that the column's heading gives, or else a title such as "Lengths in miles"."""
    heading = heading_of(table.headings[column])
    titles = " ".join(folded(tidy(cell)) for _, row in table.titles for cell in row)
    named = (word for word in re.findall(r"(?:\bin |units?: |\()(\w+)", titles) if word in KM_PER_UNIT)
    return (heading and heading.unit) or next(named, "")


def announced_kind(table: Table, by_file: bool = True) -> str:
    titles = [tidy(filled(row)[0]) for _, row in table.titles[-1:]]
    names = [table.sheet, PurePath(table.file).stem, *titles] if by_file else [*titles, table.sheet]
    return next(filter(None, map(kind_named, names)), "")


def kind_of(table: Table, alone: bool) -> str:
    found = [heading for heading in map(heading_of, table.headings) if heading]
    roles, announced = {heading.role for heading in found}, announced_kind(table, alone)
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
        role, text = heading.role, folded(table.headings[index])
        cells = [folded(tidy(cell)) for cell in table.column(index, ROWS_SAMPLED)]
        amounts = text not in _RATE_HEADINGS and all(map(_TRAFFIC_AMOUNT.fullmatch, cells))
        if role == "volume" and not (amounts or mostly_numbers(cells)):
            role = "name" if text == "demand" else "rate"
        if role == "risks" and cells and _YES_OR_NO.issuperset(cells):
            continue
        if role == "links" and "route" in roles:
            continue
        if role == "name" and kind == NODES and role in roles:
            role = "alias"
        if role not in roles or role in SHARED_ROLES:
            roles[index] = role
    if {"longitude", "latitude"} <= set(roles):
        roles = ["" if role in ("x", "y") else role for role in roles]
    return Layout(kind, tuple(roles))


def mostly_numbers(cells: Sequence[Value]) -> bool:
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
        bool(cells := table.column(index, ROWS_SAMPLED)) and mostly_numbers(cells) for index in range(width)
    ]
    if kind == NODES:
        roles = ["name", "x", "y"] if numeric[1:3] == [True, True] else ["name"]
    else:
        roles = ["from", "to", *(["length" if kind == LINKS else "count"] if numeric[2:] == [True] else [])]
    return tuple([*roles, *[""] * width][:width]) if kind in ROLES else ("",) * width

"""What kind of table it is, and what its columns mean."""

import re
from collections.abc import Mapping, Sequence
from pathlib import PurePath

from ringplanner.importing.records.answers import is_kind_of_route
from ringplanner.importing.records.headings import (
    END_NAMES,
    END_POSITIONS,
    GUESSED,
    LIGHTPATHS,
    LINKS,
    MATRIX,
    NODES,
    PLAIN_ROLES,
    PRICES,
    RINGS,
    ROLES,
    SERVICES,
    SETTINGS,
    SHARED_ROLES,
    SIDE_WORDS,
    SPARES,
    Heading,
    heading_of,
    kind_named,
)
from ringplanner.importing.records.ring_headings import heads_rings, riding_role, ring_roles
from ringplanner.importing.records.values import KM_PER_UNIT, Value, folded, tidy
from ringplanner.importing.records.vocabulary import in_english
from ringplanner.importing.sources.accounts import Layout
from ringplanner.importing.tables.columns.contents import (
    TELLTALES,
    bears_out,
    ends_by_their_names,
    is_answer,
    mostly,
    mostly_numbers,
)
from ringplanner.importing.tables.columns.prices import price_layout
from ringplanner.importing.tables.columns.spares import spares_layout
from ringplanner.importing.tables.table import ROWS_SAMPLED, UNCLEAR, Table, filled, sample
from ringplanner.model.equipment.rates import known_rate

_NOT_TRAFFIC = re.compile(r"distance|(?<!wave)length|\bkm\b|miles|latency|delay|adjacency|\bcosts?\b")
_TRAFFIC_AMOUNT = re.compile(r"[\d.,]+ ?[kmgt]")
_WHOLE_ROUTE = re.compile(r"(?i)[^\w\s;|]|\w\s+\w|^(direct|auto|any|shortest)$")
_RATE_WORDS = {"bandwidth", "bw", "capacity"}
_HUB_HEADINGS = {"hub", "is hub", "hub y/n"}
MOST_COLUMNS_STUDIED = 200
# The rank of a meaning that only the cells show.
BY_CELLS = 2 * GUESSED
KIND_OF_ROLE = {
    role: kind
    for kind, roles in PLAIN_ROLES.items()
    for role in roles
    if sum(role in r for r in PLAIN_ROLES.values()) == 1
}

# The roles that the user has given, by column.
Told = Mapping[int, str]
_NOTHING: Told = {}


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
    in_heading = [word for word in in_english(table.headings[column]) if word in KM_PER_UNIT]
    titles = " ".join(folded(tidy(cell)) for _, row in table.titles for cell in row)
    named = (word for word in re.findall(r"(?:\bin |units?: |\()(\w+)", titles) if word in KM_PER_UNIT)
    return (heading and heading.unit) or next(reversed(in_heading), "") or next(named, "")


def announced_kind(table: Table, by_file: bool = True) -> str:
    titles = [tidy(filled(row)[0]) for _, row in table.titles[-1:]]
    names = [table.sheet, PurePath(table.file).stem, *titles] if by_file else [*titles, table.sheet]
    return next(filter(None, map(kind_named, names)), "")


def kind_of(table: Table, alone: bool, told: Told = _NOTHING) -> str:
    found = [heading for heading in _meanings(table, told) if heading]
    roles, announced = {heading.role for heading in found}, announced_kind(table, alone)
    if "setting" in roles:
        return SETTINGS
    if ("ring" in roles or (heads_rings(table.headings) and not table.layer)) and roles.isdisjoint(
        ("from", "to")
    ):
        return RINGS
    if not {"from", "to"} <= roles:
        located = roles >= {"x", "y"} or roles >= {"longitude", "latitude"} or "position" in roles
        pointed = announced == NODES or (not announced and any(h.kind == NODES and h.sure for h in found))
        ruled_out = {h.role for h in found if h.sure} & {"from", "to", "length", "count"} or "device" in roles
        pointed = pointed or ("name" in told.values() and announced not in (LINKS, LIGHTPATHS))
        return NODES if located or (pointed and not ruled_out) else UNCLEAR
    signs = {
        kind: {h.role for h in found if h.kind == kind and (h.sure or h.role != "name")}
        for kind in (LINKS, LIGHTPATHS)
    }
    # Lists of circuits have lengths too, and lists of links have rates and capacities.
    sure = [kind for kind in signs if signs[kind] - {"length", "rate", "volume", "protected"}]
    if announced in signs and (signs[announced] or not sure):
        return announced
    named = [kind for kind in signs if "name" in signs[kind]]
    candidates = next((kinds for kinds in (named, sure) if len(kinds) == 1), [k for k in signs if signs[k]])
    return candidates[0] if len(candidates) == 1 else UNCLEAR


def _meanings(table: Table, told: Told) -> list[Heading | None]:
    """Each column's: as the user has said, else by its heading if the cells agree, else by the cells."""
    found = table.meanings
    has_rate = any(folded(text) == "rate" for text in table.headings)
    for index, heading in enumerate(found[:MOST_COLUMNS_STUDIED]):
        cells = sample(table, index)
        if heading and not (bears_out(heading.role, cells) or (heading.sure and heading.role != "position")):
            heading = found[index] = None
        vague = (
            heading is None
            or heading.role == "type"
            or (heading.role == "name" and heading.kind == LIGHTPATHS and not has_rate)
        )
        if folded(table.headings[index]) in _HUB_HEADINGS and mostly(is_answer, cells):
            found[index] = Heading("hub", BY_CELLS, NODES)
        elif vague and (role := next((role for role, fits in TELLTALES.items() if mostly(fits, cells)), "")):
            # A circuit's name may well be "A > B", but never just a rate.
            if heading is None or role == "rate":
                found[index] = Heading(role, BY_CELLS, KIND_OF_ROLE.get(role, ""))
        elif heading and heading.role == "rate" and cells and not mostly(known_rate, cells, 0.3):
            found[index] = heading._replace(rank=BY_CELLS + 1)
    for index, role in told.items():
        found[index] = Heading(role, -1, KIND_OF_ROLE.get(role, "")) if role else None
    if not table.layer and {"from", "to", "device"}.isdisjoint(heading.role for heading in found if heading):
        free = [index for index, heading in enumerate(found) if not heading and index not in told]
        for role, index in zip(("from", "to"), ends_by_their_names(table, free) or (), strict=False):
            found[index] = Heading(role, BY_CELLS)
    return found


def layout_as(table: Table, kind: str, told: Told = _NOTHING) -> Layout:
    """The likeliest roles of the columns, if the table is of this kind."""
    if kind in SERVICES and kind != LIGHTPATHS:
        return Layout(kind, layout_as(table, LIGHTPATHS, told).roles)
    if not table.heading_row:
        by_place = enumerate(_roles_by_position(table, kind))
        return Layout(kind, tuple(told.get(i, "" if role in told.values() else role) for i, role in by_place))
    if kind in (PRICES, SPARES):
        layout = price_layout(table) if kind == PRICES else spares_layout(table)
        guessed = dict(zip(table.headings, layout.roles, strict=True))
        return _standard_layout(table, guessed, kind, told)
    if kind == RINGS:
        return _standard_layout(
            table, dict(zip(table.headings, ring_roles(table.headings), strict=True)), kind, told
        )
    if table.layer and table.layer.roles:
        return _standard_layout(table, table.layer.roles, kind, told)
    if kind == LIGHTPATHS:
        # The heading decides: "Ring 1" looks like a kind of protection, and "North > South" like a route.
        first = {
            riding_role(text): i for i, text in reversed(list(enumerate(table.headings))) if i not in told
        }
        told = {
            **{index: role for role, index in first.items() if role and role not in told.values()},
            **told,
        }
    roles = [""] * len(table.headings)
    found = {
        index: h
        for index, h in enumerate(_meanings(table, told))
        if h and (h.suits(kind) or (index in told and h.role in ROLES.get(kind, ())))
    }
    for index in _by_merit(table, kind, found):
        role = found[index].role if index in told else _role_among(roles, table, kind, index, found[index])
        if role not in roles or role in SHARED_ROLES:
            roles[index] = role
    given = {*roles}
    unwanted = {"x", "y", "position"} if {"longitude", "latitude"} <= given else set()
    unwanted |= {"x", "y", "longitude", "latitude"} if "position" in given and not unwanted else set()
    unwanted |= set() if given.issuperset(END_POSITIONS) else set(END_POSITIONS)
    unwanted |= set() if given.isdisjoint(("both ends", "one end")) else {"from", "to", *END_NAMES}
    is_counted = not {"count", "rate"}.isdisjoint(told.values())
    unwanted |= {"count per rate"} if is_counted else set()
    unwanted |= {"count", "volume", "rate"} if not is_counted and "count per rate" in given else set()
    if table.layer and kind != LIGHTPATHS:
        unwanted |= _shown_by_shapes(table, roles)
    return Layout(
        kind, tuple("" if role in unwanted and i not in told else role for i, role in enumerate(roles))
    )


def _standard_layout(table: Table, known: Mapping[str, str], kind: str, told: Told) -> Layout:
    roles = [known.get(text, "") for text in table.headings]
    roles = [role if role in ROLES.get(kind, ()) and role not in told.values() else "" for role in roles]
    return Layout(kind, tuple(told.get(index, role) for index, role in enumerate(roles)))


def _shown_by_shapes(table: Table, roles: Sequence[str]) -> set[str]:
    """The roles that a map's attributes do not get unasked."""
    unwanted = {"x", "y", "longitude", "latitude", "position", *END_POSITIONS}
    # Alone, "source" is where the data came from.
    if not {"from", "to"} <= set(roles):
        unwanted |= {"from", "to", *END_NAMES}
    # A GIS fills a bare "length" in whatever unit its layer has.
    if "length" in roles and "unit" not in roles:
        index = roles.index("length")
        if not (length_unit(table, index) or all(cell[-1].isalpha() for cell in sample(table, index))):
            unwanted.add("length")
    return unwanted


def _role_among(roles: Sequence[str], table: Table, kind: str, index: int, heading: Heading) -> str:
    """The column's role, given those that better columns have taken."""
    role, text, cells = heading.role, folded(table.headings[index]), sample(table, index)
    if role == "volume":
        amounts = not _RATE_WORDS & set(in_english(text)) and all(
            _TRAFFIC_AMOUNT.fullmatch(folded(c)) for c in cells
        )
        if not (amounts or mostly_numbers(cells)):
            return "name" if text == "demand" and not mostly(known_rate, cells) else "rate"
    if (
        role == "risks"
        and text != role
        and cells
        and all(map(is_answer, cells))
        and (len(set(cells)) > 1 or len(cells[0]) > 1)
    ):
        return "risks" if any(map(str.isdigit, cells)) else ""
    if role == "risks" and mostly(is_kind_of_route, cells) and not re.search("risk|srl?g", text):
        return ""
    if role == "route" and text == "via":
        # People also write whole routes under this heading.
        has_routes = any(map(_WHOLE_ROUTE.search, cells))
        if not has_routes or "via" in (h.role for h in table.meanings if h):
            return "via"
    if role == "route" and cells and all(map(str.isdigit, cells)) and text == "hops":
        return ""
    if role in ("links", "via") and "route" in roles:
        return ""
    if role in ("from", "to") and role in roles:
        return f"{role} alias" if heading.rank <= GUESSED else ""
    if role == "name" and kind == LINKS and "cable" in roles and in_english(text)[0] == "fibre":
        return "strand"
    if role in ("name", "town") and kind == NODES:
        if "name" not in roles:
            return "name"
        own = heading.sure and role == "name" and text != "location" and not _has_repeats(table, index)
        return "alias" if own else "town" if heading.sure else ""
    if role == "name" and not heading.sure and (heading.kind != kind or _has_repeats(table, index)):
        return ""
    return role


def _has_repeats(table: Table, index: int) -> bool:
    cells = table.column(index)
    return len(set(cells)) < len(cells)


def _by_merit(table: Table, kind: str, found: Mapping[int, Heading]) -> list[int]:
    ends = [index for index, heading in found.items() if heading.role in ("from", "to")]
    # Where an end is named in several ways, the finest tells two offices of one town apart.
    names: dict[frozenset[str], set[Value]] = {}
    for index in ends if len(ends) > 2 else ():
        names.setdefault(_way_of_naming(table.headings[index]), set()).update(table.column(index))

    def demerit(index: int) -> tuple[bool, int, int]:
        heading, worse = found[index], 0
        if heading.role in ("name", "town") and kind == NODES:
            # Points on a map that share a name are numbered, so a few such do no harm.
            cells = table.column(index)
            worse = len(set(cells)) < len(cells) * (0.5 if table.layer else 1)
        elif index in ends and heading.rank <= GUESSED:
            worse = -len(names.get(_way_of_naming(table.headings[index]), ()))
        return heading.rank >= 0, worse, heading.rank

    return sorted(found, key=demerit)


def _way_of_naming(heading: str) -> frozenset[str]:
    return frozenset(word for word in in_english(heading) if word not in SIDE_WORDS)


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

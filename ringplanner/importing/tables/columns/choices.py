"""The user's word on tables and columns: in the dialog, by a flag, or remembered from an earlier import."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import NamedTuple

from ringplanner.importing.options import Options
from ringplanner.importing.records.headings import (
    CEASES,
    LIGHTPATHS,
    LINKS,
    MATRIX,
    NODES,
    PRICES,
    RINGS,
    ROLES,
    SERVICES,
    SPARES,
    heading_of,
    kind_named,
)
from ringplanner.importing.records.values import folded
from ringplanner.importing.sources.accounts import Layout
from ringplanner.importing.sources.report import quoted
from ringplanner.importing.tables.columns.layouts import kind_of, layout_as
from ringplanner.importing.tables.table import LEFT_OUT, UNCLEAR, Table
from ringplanner.model import InputError
from ringplanner.text.words import listed, suggestion

# The role of a column that is kept as the user's own, and not read.
NO_ROLE = "none"
KINDS = (*ROLES, MATRIX, LEFT_OUT)
_OTHER_NAMES = {
    "store": SPARES,
    "rings": RINGS,
    "matrix": MATRIX,
    "ceases": CEASES,
    NO_ROLE: LEFT_OUT,
    "ignore": LEFT_OUT,
}
_ALL_ROLES = list(dict.fromkeys(role for roles in ROLES.values() for role in roles))
# Beside the kinds of table, this key holds the kinds themselves, by a table's headings.
_TABLES = "tables"

# For each kind of table, roles by heading.
Remembered = Mapping[str, Mapping[str, str]]


class Choice(NamedTuple):
    """What the user has said of one table. The rest is left to be guessed."""

    kind: str
    roles: Mapping[int, str]


def role_named(text: str) -> str:
    """Usual headings serve too: "km" is "length"."""
    name = folded(text).replace("-", " ").replace("_", " ")
    heading = heading_of(name)
    if name in (NO_ROLE, "ignore", "own", ""):
        return ""
    if name in _ALL_ROLES or (heading and heading.sure and heading.role in _ALL_ROLES):
        return name if name in _ALL_ROLES or not heading else heading.role
    roles = listed([*(role for role in _ALL_ROLES if role != "other fields"), NO_ROLE], most=len(_ALL_ROLES))
    raise InputError(f'No column can be "{text}".{suggestion(name, _ALL_ROLES)} The roles are {roles}.')


def _kind_named(text: str) -> str:
    name = folded(text).replace("-", " ")
    if kind := name if name in KINDS else _OTHER_NAMES.get(name) or kind_named(name):
        return kind
    raise InputError(f'No table can be "{text}". The kinds are {listed(KINDS, len(KINDS))}.')


def names_of(table: Table) -> list[str]:
    """What a flag may call it, from the plainest. "@8" is the table whose headings are in row 8."""
    file = PurePath(table.file)
    names = [table.sheet, f"{file.name}:{table.sheet}"] if table.sheet else []
    names += [file.name, file.stem, f"{table.file}:{table.sheet}" if table.sheet else table.file]
    places = (f"@{table.heading_row}", f"@{table.heading_row}:{next(filter(None, table.headings), '')}")
    return [*names, *(name + place for place in places for name in names)]


def columns_called(table: Table, name: str) -> list[int]:
    """By a heading or by "#3", either of which may follow the table's name and a colon."""
    name = folded(name)
    starts = [f"{folded(each)}:" for each in names_of(table)] if ":" in name else []
    wanted = {name, *(name.removeprefix(start).strip() for start in starts)}
    headed = [index for index, text in enumerate(table.headings) if text and folded(text) in wanted]
    return headed or [index for index in range(len(table.headings)) if f"#{index + 1}" in wanted]


def _is_called(table: Table, name: str) -> bool:
    return folded(name) in map(folded, names_of(table))


def _told(table: Table, roles: Mapping[str, str]) -> dict[int, str]:
    return {index: role_named(role) for name, role in roles.items() for index in columns_called(table, name)}


def recalled(table: Table, remembered: Remembered, kind: str) -> dict[int, str]:
    """A role that this version does not know is passed over."""
    roles = remembered.get(LIGHTPATHS if kind in SERVICES else kind, {})
    return _told(
        table, {text: role for text, role in roles.items() if role in (*ROLES.get(kind, ()), NO_ROLE)}
    )


def _signatures(table: Table) -> tuple[str, str]:
    """With its name, and without."""
    headings = " | ".join(map(folded, table.headings))
    return f"{folded(table.sheet or PurePath(table.file).stem)}: {headings}", headings


def recalled_kind(table: Table, remembered: Remembered) -> str:
    kinds = (remembered.get(_TABLES, {}).get(key) for key in _signatures(table))
    return next((kind for kind in kinds if kind and kind in KINDS), UNCLEAR)


def _layer_names(table: Table) -> list[str]:
    """Its own, those of the folders that it is in, and its file's."""
    folders = (table.layer.name if table.layer else "").split("/")
    paths = ["/".join(folders[: depth + 1]) for depth in range(len(folders))]
    return [name for name in (table.sheet, *paths, *folders, PurePath(table.file).stem) if name]


def _chosen_by(table: Table, names: Sequence[str]) -> bool:
    return not set(map(folded, names)).isdisjoint(map(folded, _layer_names(table)))


def choice_for(table: Table, options: Options) -> Choice:
    """In this import. A layout without roles chooses only the kind."""
    if layout := options.layouts.get(table):
        return Choice(layout.kind, dict(enumerate(layout.roles)))
    if table.layer and options.layers and not _chosen_by(table, options.layers):
        return Choice(LEFT_OUT, {})
    kinds = [_kind_named(kind) for name, kind in options.tables.items() if _is_called(table, name)]
    return Choice(kinds[-1] if kinds else UNCLEAR, _told(table, options.columns))


def roles_for(table: Table, kind: str, choice: Choice, remembered: Remembered) -> dict[int, str]:
    """Those that the user has given, now or earlier, and that suit this kind of table."""
    told = {index: role for index, role in choice.roles.items() if role in ("", *ROLES.get(kind, ()))}
    earlier = recalled(table, remembered, kind)
    return {index: role for index, role in earlier.items() if not role or role not in told.values()} | told


def is_guessed(kind: str) -> bool:
    """Other kinds, such as settings and prices, are known beyond doubt when their tables are found."""
    return kind in (*ROLES, UNCLEAR, LEFT_OUT) and kind not in (PRICES, SPARES)


def layout_for(table: Table, options: Options, remembered: Remembered) -> Layout:
    """By its own headings and cells, and the user's word. The other tables may yet overrule the guess."""
    choice, kind = choice_for(table, options), table.layout.kind
    if table in options.layouts and (choice.roles or choice.kind not in ROLES):
        return options.layouts[table]
    if chosen := choice.kind or recalled_kind(table, remembered):
        kind = chosen
    elif not is_guessed(kind) and kind not in ROLES:
        return table.layout
    elif kind not in ROLES or (kind == NODES and {"from", "to"} <= set(choice.roles.values())):
        kind = (choice.roles and kind_of(table, True, choice.roles)) or _familiar_kind(table, remembered)
        if kind not in ROLES:
            has_ends = {"from", "to"} <= set(choice.roles.values())
            return Layout(UNCLEAR, layout_as(table, LINKS, choice.roles).roles) if has_ends else table.layout
    if kind not in ROLES:
        return table.layout if kind == table.layout.kind else Layout(kind)
    told = roles_for(table, kind, choice, remembered)
    return layout_as(table, kind, told) if told or kind != table.layout.kind else table.layout


def _familiar_kind(table: Table, remembered: Remembered) -> str:
    keys = {NODES: {"name"}, LINKS: {"from", "to"}, LIGHTPATHS: {"from", "to"}, RINGS: {"ring"}}
    kinds = [kind for kind in keys if keys[kind] <= set(recalled(table, remembered, kind).values())]
    return kinds[-1] if kinds and len(set(kinds) - {NODES}) < 2 else UNCLEAR


def check_choices(layouts: Mapping[Table, Layout], options: Options) -> None:
    """Refuse a flag that names nothing, or asks for what cannot be."""
    layers = [table for table in layouts if table.layer]
    for name in options.layers:
        if not any(_chosen_by(table, [name]) for table in layers):
            known_layers = listed(dict.fromkeys(quoted(_layer_names(table)[0]) for table in layers), 30)
            raise InputError(
                f'--layer: no map has a layer "{name}". The layers are: {known_layers or "none"}.'
            )
    for name in options.tables:
        if not any(_is_called(table, name) for table in layouts):
            known_tables = listed(dict.fromkeys(quoted(names_of(table)[0]) for table in layouts), 30)
            raise InputError(
                f'--table: there is no table "{name}". The tables are: {known_tables or "none"}.'
            )
    for heading, name in options.columns.items():
        role = role_named(name)
        kinds = {layout.kind for table, layout in layouts.items() if columns_called(table, heading)}
        if not kinds:
            known = (text for table in layouts for text in table.headings)
            raise InputError(f'--column: no table has the heading "{heading}".{suggestion(heading, known)}')
        if role and kinds <= ROLES.keys() and not any(role in ROLES[kind] for kind in kinds):
            raise InputError(
                f'--column: "{heading}" is in a table of {listed(kinds)}, which has no "{role}".'
            )


def with_correction(
    remembered: Remembered, table: Table, layout: Layout, guess: Layout, others: Sequence[Table]
) -> Remembered:
    """`guess` has the kind that the table would have been taken for, and the roles guessed for its own."""
    result = {kind: dict(roles) for kind, roles in remembered.items()}
    named, unnamed = _signatures(table)
    if (
        not table.layer
        and table.heading_row
        and (layout.kind != guess.kind or recalled_kind(table, remembered))
    ):
        # Disconnections have the headings of any list of circuits, which must never be taken for them.
        is_alike = any(other is not table and _signatures(other)[1] == unnamed for other in others)
        needs_name = is_alike or layout.kind in (CEASES, LEFT_OUT) or guess.kind == CEASES
        kinds = result.setdefault(_TABLES, {})
        kinds.pop(named, None)
        kinds[named if needs_name else unnamed] = layout.kind
    kind = LIGHTPATHS if layout.kind in SERVICES else layout.kind
    for text, role, guessed in zip(table.headings, layout.roles, guess.roles, strict=False):
        if text and (role != guessed or text in result.get(kind, {})):
            result.setdefault(kind, {})[text] = role or NO_ROLE
    return result


def flags_for(table: Table, used: Layout, wanted: Layout, tables: Sequence[Table]) -> str:
    """What to type on the command line to have the table read as `wanted`, and no other table changed."""
    others = [other for other in tables if other is not table]
    names = names_of(table)
    own = next((name for name in names if not any(_is_called(other, name) for other in others)), names[-1])
    if wanted.kind != used.kind:
        return f'--table "{own}={wanted.kind}"'
    changed = [index for index, role in enumerate(wanted.roles) if role != used.roles[index]]
    flags = []
    for index in [index for index in changed if wanted.roles[index]] or changed:
        name = table.headings[index]
        if columns_called(table, name) != [index] or '"' in name:
            name = f"#{index + 1}"
        if any(columns_called(other, name) for other in others):
            name = f"{own}:{name}"
        flags.append(f'--column "{name}={wanted.roles[index] or NO_ROLE}"')
    return " ".join(flags)

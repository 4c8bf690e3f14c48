"""Saying what each table was taken for, with one row read back and the fate of all the others."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ringplanner.importing.records.headings import CEASES, LIGHTPATHS, LINKS, MATRIX, NODES, ORDERS
from ringplanner.importing.records.orders import CEASE
from ringplanner.importing.sources.accounts import Account, Layout, Question
from ringplanner.importing.sources.report import Report
from ringplanner.importing.sources.source import INACTIVE, BuiltRing, Place, Service, Site, Source, Span
from ringplanner.importing.tables.columns.choices import flags_for
from ringplanner.importing.tables.table import LEFT_OUT, UNCLEAR, Table
from ringplanner.inventory.spares import title_of
from ringplanner.text.lengths import KM, MILES, in_unit
from ringplanner.text.words import capitalised, count, listed

_KINDS = {
    NODES: "sites",
    LINKS: "fibre",
    LIGHTPATHS: "services",
    ORDERS: "orders",
    CEASES: "services to disconnect",
    MATRIX: "a traffic matrix",
    LEFT_OUT: "nothing that is imported",
    UNCLEAR: "nothing yet",
}
_SHAPES = {
    "both ends": "both ends in one cell",
    "one end": "a row for each end",
    "leg from": "a row for each leg",
    "from post": "the posts at its ends",
    "homes on": "each one's services to its hub",
    "neighbour": "each site's neighbours",
    "sequence": "a row for each site",
    "count per rate": "a count for each rate",
}


@dataclass
class Entry:
    """A table, as far as it has been read."""

    table: Table
    layout: Layout
    questions: list[Question] = field(default_factory=list)
    source: Source | None = None


def with_flags(entry: Entry, question: Question, tables: Sequence[Table]) -> str:
    """On the command line nobody can be asked, so a question comes with the flag that answers it."""
    flags = question.answer and flags_for(entry.table, entry.layout, question.answer, tables)
    return f"{question.text}. If that is wrong: {flags}" if flags else question.text


def likely_causes(entries: Sequence[Entry]) -> list[str]:
    """A refusal has no warnings, yet a table taken for the wrong kind may be behind its errors."""
    tables = [entry.table for entry in entries]
    return [
        f"{entry.table.title}: {with_flags(entry, question, tables)}."
        for entry in entries
        for question in entry.questions
        if question.answer and entry.layout.kind not in (question.answer.kind, UNCLEAR)
    ]


def accounts_of(entries: Sequence[Entry], report: Report) -> list[Account]:
    fates: dict[str, dict[str, str]] = {}
    for place, fate in (report.fates | dict.fromkeys(report.places_at_fault, "at fault")).items():
        fates.setdefault(place.file, {})[_row(place)] = fate
    return [_account(entry, fates.get(entry.table.title, {})) for entry in entries]


def _row(place: Place) -> str:
    """A matrix names the column too."""
    return place.spot.partition(",")[0]


def _account(entry: Entry, fates: Mapping[str, str]) -> Account:
    table, layout, source = entry.table, entry.layout, entry.source
    usual = "left out" if layout.kind == LEFT_OUT else "read" if source else "not read"
    rows = table.rows if fates else ()
    counted = Counter(fates.get(table.place(number).spot, usual) for number, _ in rows)
    counted[usual] += len(table.rows) - len(rows)
    shapes = [words for role, words in _SHAPES.items() if role in layout.roles]
    if layout.kind == LINKS and "ring" in layout.roles:
        shapes.append("the built rings that it makes")
    kind = _KINDS.get(layout.kind, layout.kind)
    example = _example(source, fates) if source else ""
    return Account(
        table,
        layout,
        f"{kind}, with {listed(shapes)}" if shapes else kind,
        example,
        dict(+counted),
        tuple(entry.questions),
    )


def _example(source: Source, fates: Mapping[str, str]) -> str:
    if source.catalogue and source.catalogue.parts:
        part, currency = source.catalogue.parts[0], source.catalogue.currency
        price = "no price" if part.price is None else f"{part.price:,.2f} {currency}".strip()
        return f"For one: {', '.join(filter(None, (part.title, part.part_number, price)))}"
    if source.spares:
        return f"For one: {source.spares[0].quantity:,} × {title_of(source.spares[0])}"
    lists: list[Sequence[Site | Span | Service | BuiltRing]] = [
        source.sites,
        source.spans,
        source.circuits,
        source.rings,
    ]
    items = [item for each in lists for item in each[:200]]
    read = [item for item in items if fates.get(_row(item.place)) in (None, "disconnections")]
    if not read:
        return ""
    same_row = [item for item in read if item.place == read[0].place]
    words = "; ".join(", ".join(_in_words(item, source.holds_orders)) for item in same_row)
    return f"{capitalised(read[0].place.spot)}: {words}"


def _in_words(item: Site | Span | Service | BuiltRing, is_order: bool) -> Iterator[str]:
    if isinstance(item, BuiltRing):
        cells = item.cells
        yield " ".join(
            filter(None, ("the", cells.get("ring rate"), cells.get("protection"), "ring", cells.get("ring")))
        )
        if way := cells.get("ring route") or cells.get("adm sites"):
            yield f"through {way}"
    elif isinstance(item, Site):
        yield f"the site {item.name or 'without a name'}"
        if item.aliases:
            yield f"also called {listed(item.aliases)}"
        if item.position:
            yield f"at {item.position[0]:g}, {item.position[1]:g}"
    elif isinstance(item, Span):
        yield f"fibre from {item.a} to {item.b}" if item.a else f"the line {item.name}".strip()
        if item.km is not None:
            length = in_unit(item.km, unit := MILES if item.in_miles else KM)
            yield f"{length:,.4g} {unit}" if length < 1000 else f"{length:,.0f} {unit}"
        if item.risks:
            yield f"at risk from {listed(item.risks)}"
    else:
        yield from _service_in_words(item, is_order)


def _service_in_words(row: Service, is_order: bool) -> Iterator[str]:
    what = count(int(row.count), f"{row.rate} circuit" if row.rate else "service")
    if row.volume is not None:
        what = f"traffic of {row.volume:g}"
    action = CEASE if is_order and row.mark == INACTIVE else row.action
    yield " ".join(filter(None, (action, what, row.a and f"from {row.a} to {row.b}")))
    if row.name:
        yield f"called {row.name}"
    if row.protected is not None:
        yield "protected" if row.protected else "unprotected"
    if row.movable is False:
        yield "not to be moved"
    if row.ride and row.ride.ring:
        yield f"on {row.ride.ring}" + (f" in {row.ride.slots}" if row.ride.slots else "")

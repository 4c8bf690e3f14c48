"""A comparison of designs as tables, for the screen and for files."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ringplanner.analysis.comparison import figures
from ringplanner.analysis.standings import Standing, Standings
from ringplanner.exporting.csv_text import csv_bytes
from ringplanner.exporting.sheets import Cell, Sheet
from ringplanner.exporting.workbook import workbook_bytes
from ringplanner.model import InputError, NamedRun

SUFFIXES = (".xlsx", ".csv")
VARIANT, COST, ESTIMATED, SPARE, REMARK = "Variant", "Cost", "Estimated", "Spare Gb/s", "Remark"
UNLIT, PRICED = "Unlit hops", "Priced order"

_IN_BRIEF: Mapping[str, Callable[[Standing], Cell]] = {
    VARIANT: lambda row: row.of.run.name,
    COST: lambda row: row.cost,
    ESTIMATED: lambda row: row.estimated,
    "ADMs": lambda row: row.of.run.design.adms,
    "Protected": lambda row: row.of.exposure.fully,
    "Exposed": lambda row: len(row.of.exposure.places),
    "No ring": lambda row: len(row.of.exposure.unprotected),
    UNLIT: lambda row: len(row.of.run.design.unlit),
    SPARE: lambda row: row.of.room[0],
    "Fullest %": lambda row: row.of.room[1],
    REMARK: lambda row: row.remark,
}
_IN_FULL: Mapping[str, Callable[[Standing], Cell]] = {
    **_IN_BRIEF,
    PRICED: lambda row: row.of.priced if row.of.has_prices else None,
    "Currency": lambda row: row.of.run.network.catalogue.currency,
    "Without a price": lambda row: "; ".join(f"{n} × {part[0]}" for part, n in row.of.unpriced.items()),
    "Rings": lambda row: row.of.rings_text,
    "Ring types": lambda row: "; ".join(map(str, row.of.run.network.settings.ring_types)),
}


class Comparison(NamedTuple):
    """Only variants of one network's ring types have `standings`."""

    runs: Sequence[NamedRun]
    side_by_side: Sheet
    standings: Standings | None
    notes: Sequence[str]

    @staticmethod
    def of(
        variants: Sequence[NamedRun], others: Sequence[NamedRun], notes: Sequence[str] = ()
    ) -> "Comparison":
        standings = Standings(variants) if variants else None
        runs = [*others, *(row.of.run for row in (standings.rows if standings else ()))]
        rows = [(title, *values) for title, values in figures(runs)]
        sheet = Sheet("Side by side", ("Figure", *(run.name for run in runs)), rows)
        return Comparison(runs, sheet, standings, [*(standings.verdict if standings else ()), *notes])


def variants_sheet(standings: Standings, in_full: bool = False) -> Sheet:
    """In brief, it lacks the columns that would say nothing."""
    shown = {
        COST: standings.in_money,
        ESTIMATED: any(row.estimated for row in standings.rows),
        UNLIT: bool(standings.best.network.settings.light),
    }
    columns = _IN_FULL if in_full else {name: of for name, of in _IN_BRIEF.items() if shown.get(name, True)}
    return Sheet("Variants", list(columns), [[of(row) for of in columns.values()] for row in standings.rows])


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"{path}: the extension chooses the format. End the name in .xlsx or .csv.")


def comparison_bytes(comparison: Comparison, path: Path) -> bytes:
    """A CSV file holds one table: the variants, if there are any."""
    check_suffix(path)
    sheets = [variants_sheet(comparison.standings, in_full=True)] if comparison.standings else []
    sheets.append(comparison.side_by_side)
    if path.suffix.lower() == ".csv":
        return csv_bytes(sheets[0])
    if comparison.notes:
        sheets.append(Sheet("Notes", ("note",), [(note,) for note in comparison.notes]))
    return workbook_bytes([[sheet] for sheet in sheets])

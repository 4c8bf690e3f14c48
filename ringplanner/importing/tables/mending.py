"""A table's rows with the user's corrections, and with ditto marks spelt out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ringplanner.importing.records.reader import OTHER
from ringplanner.importing.records.values import DITTO_MARKS, Value
from ringplanner.importing.sources.report import Report
from ringplanner.importing.tables.table import Row, Table, filled


def with_cells_mended(table: Table, cells: Mapping[tuple[int, int], str]) -> Table:
    """A row that has been emptied is gone."""
    if not cells:
        return table
    rows = dict(table.rows)
    for (number, column), text in cells.items():
        row = [*rows[number], *[""] * (column + 1 - len(rows[number]))]
        row[column], rows[number] = text, row
    return replace(table, rows=[(number, row) for number, row in rows.items() if filled(row)])


def without_ditto_marks(table: Table, roles: Sequence[str], report: Report) -> Table:
    if all(DITTO_MARKS.isdisjoint(row) for _, row in table.rows):
        return table
    rows: list[tuple[int, Row]] = []
    above: Row = ()
    for number, row in table.rows:
        # Where we wrote the row ourselves, such a mark is a name.
        exact = any(cell for cell, role in zip(row, roles, strict=False) if role == OTHER)
        if not exact and not DITTO_MARKS.isdisjoint(row):
            report.note(table.title, "ditto marks were read as the value above", f"row {number}")
            row = [
                _value_above(above, index) if cell in DITTO_MARKS else cell for index, cell in enumerate(row)
            ]
        rows.append((number, above := row))
    return replace(table, rows=rows)


def _value_above(above: Row, index: int) -> Value:
    return above[index] if index < len(above) else ""

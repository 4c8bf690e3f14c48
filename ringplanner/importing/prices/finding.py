"""Finding the price lists and the tables of spares among a sheet's cells."""

from collections.abc import Sequence
from dataclasses import replace

from ringplanner.importing.records.values import is_number, tidy
from ringplanner.importing.tables.columns.prices import heads_prices, price_layout
from ringplanner.importing.tables.columns.spares import heads_spares, is_store, spares_layout
from ringplanner.importing.tables.grids import Grid
from ringplanner.importing.tables.locating import ROWS_SEARCHED
from ringplanner.importing.tables.table import Row, Table, filled

# Further down than this, a price list is not looked for.
_MOST_ROWS_ABOVE = 40 * ROWS_SEARCHED


def without_price_lists(file: str, grid: Grid) -> tuple[Grid, list[Table]]:
    """The sheet with their rows blanked, and the lists."""
    rows, tables, index = list(grid.rows or ()), [], 0
    while index < min(len(rows), _MOST_ROWS_ABOVE):
        # Headings have more cells than the title or the blank row above them.
        above = len(filled(rows[index - 1])) if index else 0
        starts = above < 2 or (index < ROWS_SEARCHED and above < len(filled(rows[index])))
        if starts and (table := _price_list_at(file, grid, rows, index)):
            tables.append(table)
            for number, _ in (*table.titles, (table.heading_row, ()), *table.rows):
                rows[number - 1] = []
        index += 1
    return (grid._replace(rows=rows) if tables else grid), tables


def _price_list_at(file: str, grid: Grid, rows: Sequence[Row], index: int) -> Table | None:
    headings = list(map(tidy, rows[index][:200]))
    if any(map(is_number, filled(rows[index]))) or not (heads_prices(headings) or heads_spares(headings)):
        return None
    table = Table(file, grid.sheet, grid.delimiter, index + 1, headings, marks=grid.marks or {})
    if table.has_ends:
        return None
    for number, row in enumerate(rows[index + 1 :], index + 2):
        if table.rows and len(filled(rows[number - 2])) < 2 and _heads_another(row, headings):
            break
        if filled(row) and list(map(tidy, row)) != headings:
            table.rows.append((number, row))
    above = [(number, row) for number, row in enumerate(rows[:index], 1) if filled(row)]
    # A letterhead has a few rows of several cells, and no table among them.
    wide = [row for _, row in above if len(filled(row)) > 1]
    if len(wide) < 4 and not any(replace(table, headings=list(map(tidy, row))).has_ends for row in wide):
        table.titles = above
    table.layout = spares_layout(table)
    if is_store(table, table.layout):
        return table
    if not heads_prices(headings):
        return None
    table.layout = price_layout(table)
    return table if {"price", "price per rate"} & set(table.layout.roles) else None


def _heads_another(row: Row, headings: Sequence[str]) -> bool:
    cells = list(map(tidy, filled(row)))
    has_figures = any(is_number(cell.strip("$€£ ")) or cell[-1].isdigit() for cell in cells)
    return len(cells) > 1 and not has_figures and list(map(tidy, row)) != list(headings)

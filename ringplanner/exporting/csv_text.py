"""Writing CSV that spreadsheets open correctly and never evaluate."""

import csv
import io
import re

from ringplanner.exporting.sheets import Cell, Sheet

_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r\n])")


def as_text(cell: Cell) -> Cell:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def from_text(cell: str) -> str:
    """Undo as_text."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_bytes(sheet: Sheet) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(sheet.headings)
    writer.writerows(map(as_text, row) for row in sheet.rows)
    # Excel reads UTF-8 only when it is marked.
    return text.getvalue().encode("utf-8-sig")

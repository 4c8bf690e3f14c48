"""Writing CSV that spreadsheets open correctly and never evaluate."""

import csv
import io
from itertools import chain

from ringplanner.exporting.sheets import Sheet
from ringplanner.formats.formula_guard import as_text


def csv_bytes(sheet: Sheet) -> bytes:
    rows = sheet.headings, *sheet.rows
    # Most cells repeat, and few need a guard.
    guarded = {cell: safe for cell in set(chain.from_iterable(rows)) if (safe := as_text(cell)) != cell}
    text = io.StringIO()
    csv.writer(text).writerows((map(guarded.get, row, row) for row in rows) if guarded else rows)
    # Excel reads UTF-8 only when it is marked.
    return text.getvalue().encode("utf-8-sig")

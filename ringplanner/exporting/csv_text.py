"""Writing CSV that spreadsheets open correctly and never evaluate."""

import csv
import io

from ringplanner.exporting.sheets import Sheet
from ringplanner.formats.formula_guard import as_text


def csv_bytes(sheet: Sheet) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(as_text, sheet.headings))
    writer.writerows(map(as_text, row) for row in sheet.rows)
    # Excel reads UTF-8 only when it is marked.
    return text.getvalue().encode("utf-8-sig")

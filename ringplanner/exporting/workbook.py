"""Writing Excel workbooks in which numbers are numbers and text is only ever text."""

import io
import textwrap
from collections.abc import Sequence
from typing import Any

from ringplanner.exporting.sheets import Sheet
from ringplanner.model import OutputError

WIDEST_COLUMN = 70
NUMBER_FORMATS = {
    "unit price": "#,##0.00",
    "cost": "#,##0.00",
    "cost to order": "#,##0.00",
    "THz": "0.00",
    "km": "#,##0.0##",
    "km at work": "#,##0.0##",
    "km after worst cut": "#,##0.0##",
    "shortest km": "#,##0.0##",
    "ms at work": "0.000",
    "ms after worst cut": "0.000",
    "default km": "#,##0.0##",
    "longest way round, km": "#,##0.0",
    "dispersion, ps/nm": "#,##0",
    "% of order": "0.0",
    "cost with fewest ADMs": "#,##0.00",
    "value": "#,##0.00",
}


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, and some need 17 to come back the same."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0")


def workbook_bytes(pages: Sequence[Sequence[Sheet]]) -> bytes:
    """Each page is a worksheet. Its first sheet names it; one with more sheets below has no filter."""
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        for sheets in pages:
            page, top = book.add_worksheet(sheets[0].title), 0
            widths = _widths(sheets)
            for sheet in sheets:
                _write(book, page, sheet, top, widths if len(sheets) > 1 else None)
                top += len(sheet.rows) + 2
            for number, width in enumerate(widths):
                page.set_column(number, number, width)
            if len(sheets) == 1:
                page.autofilter(0, 0, len(sheets[0].rows), len(sheets[0].headings) - 1)
                page.freeze_panes(1, 0)
            page.set_landscape()
            page.fit_to_pages(1, 0)
    return data.getvalue()


def _widths(sheets: Sequence[Sheet]) -> list[int]:
    widths = [0] * max(len(sheet.headings) for sheet in sheets)
    for sheet in sheets:
        # A heading needs room for its filter button too.
        for row, margin in ((sheet.headings, 5), *((row, 2) for row in sheet.rows)):
            for number, cell in enumerate(row):
                length = len(cell) if isinstance(cell, str) else len(f"{cell or 0:,.2f}")
                widths[number] = min(WIDEST_COLUMN, max(widths[number], length + margin))
    return widths


def _write(book: Any, page: Any, sheet: Sheet, top: int, wrap_at: Sequence[int] | None) -> None:
    style = {"bold": True, "bg_color": "#d5e6fa", "bottom": 1}
    heading, over_numbers = book.add_format(style), book.add_format({**style, "align": "right", "indent": 2})
    text = book.add_format({"text_wrap": True, "valign": "top"} if wrap_at else {})
    side = {"align": "left"} if wrap_at else {}
    whole = book.add_format({"num_format": "#,##0", **side})
    decimal = [
        book.add_format(
            {"num_format": NUMBER_FORMATS.get(name, "0.00" if "dB" in name else "General"), **side}
        )
        for name in sheet.headings
    ]
    for number, name in enumerate(sheet.headings):
        numeric = not wrap_at and bool(sheet.rows) and isinstance(sheet.rows[0][number], int | float)
        page.write_string(top, number, name, over_numbers if numeric else heading)
    for line, row in enumerate(sheet.rows, top + 1):
        for number, cell in enumerate(row):
            if isinstance(cell, str):
                _write_text(page, line, number, cell, text)
                if wrap_at and len(cell) > wrap_at[number]:
                    page.set_row(line, 15 * len(textwrap.wrap(cell, wrap_at[number])))
            elif cell is not None:
                page.write_number(
                    line, number, _Exact(cell), whole if isinstance(cell, int) else decimal[number]
                )


def _write_text(page: Any, line: int, column: int, text: str, style: Any) -> None:
    # XlsxWriter takes a string of this form for its own rich-text markup, unless it is given as rich text.
    if text.startswith("<r>") and text.endswith("</r>"):
        failed = page.write_rich_string(line, column, text[:1], text[1:2], text[2:], style)
    else:
        failed = page.write_string(line, column, text, style)
    if failed:
        raise OutputError(
            f'Row {line + 1} of the sheet "{page.name}" is more than Excel can hold. Export CSV.'
        )

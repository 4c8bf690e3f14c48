"""Writing Excel workbooks in which numbers are numbers and text is only ever text."""

import io
import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import repeat, zip_longest
from zipfile import ZIP_DEFLATED, ZipFile

from ringplanner.exporting.sheets import Cell, Sheet
from ringplanner.exporting.worksheet_xml import Cells, Style, column_name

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


def workbook_bytes(pages: Sequence[Sequence[Sheet]]) -> bytes:
    """Each page is a worksheet. Its first sheet names it; one with more sheets below has no filter."""
    widths = [_widths(sheets) for sheets in pages]
    cells, data = Cells(), io.BytesIO()
    with ZipFile(_frame(pages, widths)) as empty, ZipFile(data, "w") as book:
        parts = {name: empty.read(name) for name in empty.namelist()}
        for number, page in enumerate(zip(pages, widths, strict=True), 1):
            name = f"xl/worksheets/sheet{number}.xml"
            parts[name] = _filled(parts[name].decode(), cells, *page).encode()
        parts["xl/sharedStrings.xml"] = cells.table_of_texts().encode()
        for entry in empty.infolist():
            book.writestr(entry, parts[entry.filename], ZIP_DEFLATED, compresslevel=2)
    return data.getvalue()


def _frame(pages: Sequence[Sequence[Sheet]], widths: Sequence[Sequence[int]]) -> io.BytesIO:
    """The workbook with all but its cells. In their place is a sample of each format, which numbers it."""
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        for sheets, own_widths in zip(pages, widths, strict=True):
            page = book.add_worksheet(sheets[0].title)
            formats = (each for sheet in sheets for each in _formats(sheet, wrapped=len(sheets) > 1))
            for line, each in enumerate(formats):
                page.write_string(line, 0, "sample", book.add_format(each))
            for number, width in enumerate(own_widths):
                page.set_column(number, number, width)
            if len(sheets) == 1:
                page.autofilter(0, 0, len(sheets[0].rows), len(sheets[0].headings) - 1)
                page.freeze_panes(1, 0)
            page.set_landscape()
            page.fit_to_pages(1, 0)
    return data


def _formats(sheet: Sheet, wrapped: bool) -> Sequence[object]:
    """Of a heading, one over numbers, text, whole numbers, and then each column's other numbers."""
    heading, side = {"bold": True, "bg_color": "#d5e6fa", "bottom": 1}, {"align": "left"} if wrapped else {}
    decimal = (NUMBER_FORMATS.get(name, "0.00" if "dB" in name else "General") for name in sheet.headings)
    return (
        heading,
        {**heading, "align": "right", "indent": 2},
        {"text_wrap": True, "valign": "top"} if wrapped else {},
        *({"num_format": each, **side} for each in ("#,##0", *decimal)),
    )


def _length(cell: Cell) -> int:
    return len(cell) if isinstance(cell, str) else len(f"{cell or 0:,.2f}")


def _widths(sheets: Sequence[Sheet]) -> list[int]:
    widths = [0] * max(len(sheet.headings) for sheet in sheets)
    for sheet in sheets:
        for number, (heading, *cells) in enumerate(zip_longest(sheet.headings, *sheet.rows)):
            # A heading needs room for its filter button too.
            needed = max(_length(heading) + 5, max(map(_length, set(cells)), default=0) + 2)
            widths[number] = min(WIDEST_COLUMN, max(widths[number], needed))
    return widths


def _filled(page: str, cells: Cells, sheets: Sequence[Sheet], widths: Sequence[int]) -> str:
    """A worksheet's XML, with its cells in place of the samples."""
    samples = iter(re.findall(r'<c r="A\d+"(?: s="(\d+)")?', page))
    title, wrapped, top, parts = sheets[0].title, len(sheets) > 1, 0, []
    for sheet in sheets:
        heading, over_numbers, text, whole, *decimal = (
            int(next(samples) or 0) for _ in _formats(sheet, wrapped)
        )
        first = sheet.rows[0] if sheet.rows and not wrapped else sheet.headings
        above = [Style(over_numbers if isinstance(cell, int | float) else heading, 0, 0) for cell in first]
        parts.append(cells.rows(title, top, [sheet.headings], above, repeat(None)))
        heights = _heights(sheet.rows, widths) if wrapped else repeat(None)
        parts.append(
            cells.rows(title, top + 1, sheet.rows, [Style(text, whole, n) for n in decimal], heights)
        )
        top += len(sheet.rows) + 2
    before, after = re.split("<sheetData>.*</sheetData>", page)
    before = re.sub(
        '<dimension ref="[^"]*"', f'<dimension ref="A1:{column_name(len(widths) - 1)}{top - 1}"', before
    )
    return "".join((before, "<sheetData>", *parts, "</sheetData>", after))


def _heights(rows: Sequence[Sequence[Cell]], widths: Sequence[int]) -> Iterator[int | None]:
    for row in rows:
        lines = (
            len(textwrap.wrap(cell, width))
            for cell, width in zip(row, widths, strict=False)
            if isinstance(cell, str) and len(cell) > width
        )
        yield 15 * max(lines, default=0) or None

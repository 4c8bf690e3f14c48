"""Writing Excel workbooks in which numbers are numbers and text is only ever text."""

import io
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, repeat, zip_longest
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from ringplanner.exporting.cell_formats import Format, formats_of
from ringplanner.exporting.sheets import ACROSS, Cell, Look, Sheet
from ringplanner.exporting.worksheet_xml import Cells, Formula, Style, column_name

WIDEST_COLUMN = 70
# In points.
LINE_HEIGHT, TALLEST_ROW, HEIGHTS = 15, 409, {Look.TITLE: 32, Look.SECTION: 34}
A4 = 9


class _Page:
    """A worksheet. Its first sheet names it; one with more sheets below has no filter."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets, self._first, self._is_stacked = sheets, sheets[0], len(sheets) > 1
        needed = self._first.widths or _widths(sheets)
        self._widths = [min(WIDEST_COLUMN, width) for width in needed]
        wraps = [self._is_stacked or bool(self._first.widths) or width > WIDEST_COLUMN for width in needed]
        self.formats = [
            {
                look: [
                    formats_of(sheet, n, look, wraps[n], self._is_stacked) for n in range(len(sheet.headings))
                ]
                for look in dict.fromkeys((None, Look.HEADINGS, *sheet.looks.values()))
            }
            for sheet in sheets
        ]

    def set_up(self, book: Any) -> Any:
        sheet, page = self._first, book.add_worksheet(self._first.title)
        for number, width in enumerate(self._widths):
            page.set_column(number, number, width)
        if sheet.widths:
            page.hide_gridlines(2)
        else:
            page.set_landscape()
            # Printed, so that the eye can follow a long row.
            page.hide_gridlines(0)
        if not (sheet.widths or self._is_stacked):
            page.autofilter(0, 0, len(sheet.rows), len(sheet.headings) - 1)
            page.freeze_panes(1, 0)
            page.repeat_rows(0)
            page.set_h_pagebreaks([n + 1 for n, look in sheet.looks.items() if n and look is Look.PAGE])
        page.set_paper(A4)
        page.set_margins(0.5, 0.5, 0.6, 0.7)
        page.set_footer("&L&A&RPage &P")
        page.fit_to_pages(1, 0)
        return page

    def filled(self, xml: str, cells: Cells, numbers: Mapping[Format, int]) -> str:
        """Its XML, with its cells in place of any samples."""
        title, top, parts = self._first.title, 0, []
        for sheet, formats in zip(self._sheets, self.formats, strict=True):
            for look, rows in _runs(sheet):
                styles = [Style(*map(numbers.__getitem__, own), is_drawn=bool(look)) for own in formats[look]]
                parts.append(cells.rows(title, top, rows, styles, self._heights(rows, look)))
                top += len(rows)
            top += 1
        last = column_name(len(self._widths) - 1)
        before, after = re.split("<sheetData>.*</sheetData>|<sheetData/>", xml)
        before = re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{last}{top - 1}"', before)
        across = [n + 1 for n, look in self._first.looks.items() if look in ACROSS]
        merged = "".join(f'<mergeCell ref="A{row}:{last}{row}"/>' for row in across)
        return "".join(
            (
                before,
                "<sheetData>",
                *parts,
                "</sheetData>",
                merged and f"<mergeCells>{merged}</mergeCells>",
                after,
            )
        )

    def _heights(self, rows: Sequence[Sequence[object]], look: Look | None) -> Iterator[int | None]:
        """A spreadsheet program fits the others itself, but never a row of merged cells."""
        if look in HEIGHTS:
            return repeat(HEIGHTS[look])
        if look in ACROSS:
            return (_height(row, [sum(self._widths)]) for row in rows)
        return (_height(row, self._widths) for row in rows) if self._is_stacked else repeat(None)


def workbook_bytes(pages: Sequence[Sequence[Sheet]]) -> bytes:
    """Each page is a worksheet."""
    laid, cells, data = [*map(_Page, pages)], Cells(), io.BytesIO()
    columns = (column for page in laid for looks in page.formats for own in looks.values() for column in own)
    formats = list(dict.fromkeys(each for column in columns for each in column))
    with ZipFile(_frame(laid, formats)) as empty, ZipFile(data, "w") as book:
        parts = {name: empty.read(name) for name in empty.namelist()}
        samples = re.findall(r'<c r="A\d+" s="(\d+)"', parts["xl/worksheets/sheet1.xml"].decode())
        numbers = dict(zip(formats, map(int, samples), strict=True))
        for number, page in enumerate(laid, 1):
            name = f"xl/worksheets/sheet{number}.xml"
            parts[name] = page.filled(parts[name].decode(), cells, numbers).encode()
        parts["xl/sharedStrings.xml"] = cells.table_of_texts().encode()
        for entry in empty.infolist():
            book.writestr(entry, parts[entry.filename], ZIP_DEFLATED, compresslevel=1)
    return data.getvalue()


def _frame(pages: Sequence[_Page], formats: Sequence[Format]) -> io.BytesIO:
    """The workbook with all but its cells. Its first sheet has a sample of each format, which numbers it."""
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        first, *_ = [page.set_up(book) for page in pages]
        for line, each in enumerate(formats):
            first.write_string(line, 0, "sample", book.add_format(dict(each)))
    return data


def _runs(sheet: Sheet) -> Iterator[tuple[Look | None, Sequence[Sequence[Cell | Formula]]]]:
    """The rows, cut wherever their look changes."""
    if not sheet.widths:
        yield Look.HEADINGS, [sheet.headings]
    rows: list[Sequence[Cell | Formula]] = list(sheet.rows)
    for (row, column), text in sheet.formulas.items():
        rows[row] = (*rows[row][:column], Formula(text, sheet.rows[row][column]), *rows[row][column + 1 :])
    for start, end in pairwise(sorted({0, len(rows), *sheet.looks, *(n + 1 for n in sheet.looks)})):
        yield sheet.looks.get(start), rows[start:end]


def _length(cell: Cell) -> int:
    """A line break shows only in a column that wraps, which is one that is too wide."""
    if isinstance(cell, str):
        return WIDEST_COLUMN if "\n" in cell else len(cell)
    return len(f"{cell or 0:,.2f}") + 2


def _widths(sheets: Sequence[Sheet]) -> list[int]:
    widths = [0] * max(len(sheet.headings) for sheet in sheets)
    for sheet in sheets:
        for number, (heading, *cells) in enumerate(zip_longest(sheet.headings, *sheet.rows)):
            # A heading needs room for its filter button too.
            needed = max(_length(heading) + 5, max(map(_length, set(cells)), default=0) + 2)
            widths[number] = max(widths[number], needed)
    return widths


def _height(row: Sequence[object], widths: Sequence[int]) -> int | None:
    lines = (
        sum(len(textwrap.wrap(part, width)) or 1 for part in cell.split("\n"))
        for cell, width in zip(row, widths, strict=False)
        if isinstance(cell, str) and (len(cell) > width or "\n" in cell)
    )
    return min(TALLEST_ROW, LINE_HEIGHT * max(lines, default=0)) or None

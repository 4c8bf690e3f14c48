"""Writing Excel workbooks in which numbers are numbers and text is only ever text."""

import io
import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, repeat, zip_longest
from operator import itemgetter
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from ringplanner.exporting.cell_formats import Format, formats_of
from ringplanner.exporting.sheets import ACROSS, Cell, Look, Sheet
from ringplanner.exporting.worksheet_xml import Cells, Formula, Style, column_name

# In characters. One long name must not shrink a whole table's print.
WIDEST_PAGE, WIDEST_COLUMN, WIDEST_NAME = 250, 70, 34
_OF_NAMES = frozenset(("site", "a", "b", "from", "to", "ring", "customer", "toward"))
# Of a paper on A4, with a few to spare.
ROWS_A_PAGE = 52
# In points.
LINE_HEIGHT, TALLEST_ROW, HEIGHTS = 15, 409, {Look.TITLE: 32, Look.SECTION: 34}
A4, _TEXTS = 9, "xl/sharedStrings.xml"
_WIDE = re.compile("[\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60]")


class _Page:
    """A worksheet. Its first sheet names it; one with more sheets below has no filter."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets, self._first, self._is_stacked = sheets, sheets[0], len(sheets) > 1
        needed = self._first.widths or _widths(sheets)
        names = () if self._is_stacked else self._first.headings
        self._widths = [
            min(WIDEST_NAME if name in _OF_NAMES else WIDEST_COLUMN, width)
            for width, name in zip_longest(needed, names)
        ]
        always = self._is_stacked or bool(self._first.widths)
        wraps = [always or wanted > width for wanted, width in zip(needed, self._widths, strict=True)]
        self._wrapped = [number for number, does in enumerate(wraps) if does]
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
            page.set_h_pagebreaks([*_breaks(sheet)])
            if tops := [n for n, look in sheet.looks.items() if look is Look.HEADINGS]:
                page.repeat_rows(tops[-1])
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
        # Very many columns would be too small to read on one page. A site's pack keeps to one.
        across = 1 if sheet.looks else math.ceil(sum(self._widths) / WIDEST_PAGE)
        page.fit_to_pages(across, 0)
        if across > 1:
            page.repeat_columns(0)
        return page

    def filled(self, xml: str, cells: Cells, numbers: Mapping[Format, int]) -> Iterator[str]:
        """Its XML piece by piece, with its cells in place of any samples."""
        last, top = column_name(len(self._widths) - 1), 0
        bottom = sum(len(sheet.rows) + 2 for sheet in self._sheets) - 1 - bool(self._first.widths)
        before, after = re.split("<sheetData>.*</sheetData>|<sheetData/>", xml)
        yield re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{last}{bottom}"', before) + "<sheetData>"
        for sheet, formats in zip(self._sheets, self.formats, strict=True):
            for look, rows in _runs(sheet):
                styles = [Style(numbers[a], numbers[b], numbers[c], bool(look)) for a, b, c in formats[look]]
                yield cells.rows(self._first.title, top, rows, styles, self._heights(rows, look))
                top += len(rows)
            top += 1
        across = [n + 1 for n, look in self._first.looks.items() if look in ACROSS]
        merged = "".join(f'<mergeCell ref="A{row}:{last}{row}"/>' for row in across)
        yield f"</sheetData>{merged and f'<mergeCells>{merged}</mergeCells>'}{after}"

    def _heights(self, rows: Sequence[Sequence[object]], look: Look | None) -> Iterable[int | None]:
        """Not every spreadsheet program fits a row to its wrapped text."""
        if look in HEIGHTS:
            return repeat(HEIGHTS[look])
        widths = {0: sum(self._widths)} if look in ACROSS else {n: self._widths[n] for n in self._wrapped}
        lines = [
            map(_lines, map(itemgetter(n), rows), repeat(width))
            for n, width in widths.items()
            if rows and n < len(rows[0])
        ]
        most = map(max, repeat(1), *lines) if lines else repeat(1)
        return (min(TALLEST_ROW, LINE_HEIGHT * each) if each > 1 else None for each in most)


def workbook_bytes(pages: Sequence[Sequence[Sheet]], shown: int = 0) -> bytes:
    """Each page is a worksheet. The workbook opens at the one that is `shown`."""
    laid, cells, data = [*map(_Page, pages)], Cells(), io.BytesIO()
    columns = (column for page in laid for looks in page.formats for own in looks.values() for column in own)
    formats = list(dict.fromkeys(each for column in columns for each in column))
    by_name = {f"xl/worksheets/sheet{number}.xml": page for number, page in enumerate(laid, 1)}
    with (
        ZipFile(_frame(laid, formats, shown)) as empty,
        ZipFile(data, "w", ZIP_DEFLATED, compresslevel=1) as book,
    ):
        samples = re.findall(r'<c r="A\d+" s="(\d+)"', empty.read("xl/worksheets/sheet1.xml").decode())
        numbers = dict(zip(formats, map(int, samples), strict=True))
        # The texts are known only once every page has been written.
        for name in sorted(empty.namelist(), key=lambda name: name == _TEXTS):
            with book.open(name, "w") as part:
                if name in by_name:
                    for piece in by_name[name].filled(empty.read(name).decode(), cells, numbers):
                        part.write(piece.encode())
                else:
                    part.write(cells.table_of_texts().encode() if name == _TEXTS else empty.read(name))
    return data.getvalue()


def _frame(pages: Sequence[_Page], formats: Sequence[Format], shown: int) -> io.BytesIO:
    """The workbook with all but its cells. Its first sheet has a sample of each format, which numbers it."""
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        first, *_ = [page.set_up(book) for page in pages]
        book.worksheets()[shown].activate()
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


def _breaks(paper: Sheet) -> Iterator[int]:
    """A section or a group that would be cut in two starts a new page instead."""
    looks, top = paper.looks, 0
    starts = [
        n
        for n, look in looks.items()
        if look is Look.SECTION or (look is Look.GROUP and looks.get(n - 1) is not Look.HEADINGS)
    ]
    for start, end in pairwise([*starts[1:], len(paper.rows)]):
        if end - top > ROWS_A_PAGE:
            yield (top := start)


def _widths(sheets: Sequence[Sheet]) -> list[int]:
    widths = [0] * max(len(sheet.headings) for sheet in sheets)
    for sheet in sheets:
        for number, column in enumerate(zip_longest(sheet.headings, *sheet.rows)):
            # A heading needs room for its filter button too.
            widths[number] = max(
                widths[number], _width(str(column[0] or "")) + 5, _widest(set(column[1:])) + 2
            )
    return widths


def _widest(cells: Collection[Cell]) -> int:
    texts = [cell for cell in cells if isinstance(cell, str)]
    figures = [cell for cell in cells if isinstance(cell, int | float)] if len(texts) < len(cells) else []
    # A line break shows only in a column that wraps, which is one that is too wide.
    if "\n" in (whole := "".join(texts)):
        return WIDEST_COLUMN
    longest = max(map(len if whole.isascii() else _width, texts), default=0)
    return max([longest, *(len(f"{each:,.2f}") + 2 for each in figures and (min(figures), max(figures)))])


def _lines(text: object, width: int) -> int:
    """Letters are narrower than digits, which leaves room for the ends of lines to be ragged."""
    if not isinstance(text, str):
        return 1
    if len(text) <= width and text.isascii() and "\n" not in text:
        return 1
    if "\n" in text:
        return sum(_lines(line, width) for line in text.split("\n"))
    return 1 if (length := _width(text)) <= width else math.ceil(length / (width - 3))


def _width(text: str) -> int:
    """In the widths of a digit."""
    return len(text) if text.isascii() else len(text) + len(_WIDE.findall(text))

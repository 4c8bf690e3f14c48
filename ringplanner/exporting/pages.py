"""Laying text and tables out on the pages of a PDF. All text is drawn as it is, never as markup."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import call

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPdfWriter, QTextOption

from ringplanner.drawing.colours import LIGHT
from ringplanner.drawing.diagrams.grid_picture import GridPicture
from ringplanner.drawing.typesetting import Block, typeset
from ringplanner.exporting.sheets import Cell, Sheet
from ringplanner.model import Selection
from ringplanner.text.lengths import KM_PER
from ringplanner.text.words import capitalised

Align = Qt.AlignmentFlag
WRAPPED = Qt.TextFlag.TextWordWrap
FOOTER, PADDING, INDENT, ROWS_MEASURED = 26, 4, 14, 2000
SIGNATURE_HEIGHT, PICTURE_PIXELS = 62, 9
# Of each column of a table, so many of the texts that were last set are kept.
TEXTS_KEPT = 2000
# So that no row is taller than a page.
LONGEST_TEXT = 600
MONEY = ("unit price", "cost", "cost to order", "cost with fewest ADMs", "difference", "THz", "value")


def _shown(cell: Cell, heading: str) -> str:
    if isinstance(cell, float):
        sign = "+" if cell and heading == "difference" else ""
        return f"{cell:{sign},.{2 if heading in MONEY else 1}f}".replace("-", "−")
    if isinstance(cell, int):
        return f"{cell:,}".replace("-", "−")
    return f"{cell[:LONGEST_TEXT]}…" if cell and len(cell) > LONGEST_TEXT else cell or ""


def _titled(heading: str) -> str:
    """A unit keeps its spelling."""
    word = heading.partition(" ")[0].rstrip(",:")
    return capitalised(heading) if word.isalpha() and word.islower() and word not in KM_PER else heading


def _row_height(cells: Sequence[Block]) -> float:
    return PADDING + max([cell.height for cell in cells])


class Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, footer: str) -> None:
        self._writer, self.painter, self._footer = writer, painter, footer
        self.width, self._bottom = writer.width(), writer.height() - FOOTER
        self._top, self._page = 0.0, 1
        self._write_footer()

    def set_font(self, pixels: int, bold: bool = False, colour: str = LIGHT.text) -> None:
        font = QFont()
        font.setPixelSize(pixels)
        font.setBold(bold)
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour))

    def _write_footer(self) -> None:
        self.painter.save()
        self.set_font(9, colour=LIGHT.muted)
        area = QRectF(0, self._bottom, self.width, FOOTER)
        name = self.painter.fontMetrics().elidedText(
            self._footer, Qt.TextElideMode.ElideRight, self.width - 80
        )
        self.painter.drawText(area, Align.AlignBottom | Qt.TextFlag.TextSingleLine, name)
        self.painter.drawText(area, Align.AlignBottom | Align.AlignRight, f"Page {self._page}")
        self.painter.restore()

    @property
    def room(self) -> float:
        """The height that is left on this page."""
        return self._bottom - self._top

    def need(self, height: float) -> bool:
        """Start a new page unless this much room is left. Returns whether it did."""
        if self._top + height <= self._bottom or not self._top:
            return False
        self.new_page()
        return True

    def new_page(self) -> None:
        self._writer.newPage()
        self._top, self._page = 0, self._page + 1
        self._write_footer()

    def sign(self, *titles: str) -> None:
        """Lines to write on, at the foot of the page."""
        self.need(SIGNATURE_HEIGHT - 12)
        self.set_font(10, colour=LIGHT.muted)
        width, y = self.width / len(titles), self._bottom - 22
        for number, title in enumerate(titles):
            self.painter.fillRect(QRectF(number * width, y, width - 20, 0.8), LIGHT.muted)
            self.line(number * width, y + 13, title)

    def room_for(self, picture: GridPicture) -> float:
        """What it needs to start. A small one is kept whole."""
        picture.fit(self.width, squeeze=True)
        whole = picture.header_height + picture.rows * picture.row_height
        return whole if whole < self._bottom / 2 else picture.header_height + 3 * picture.row_height

    def picture(self, picture: GridPicture) -> None:
        """Its headings are repeated on each page."""
        self.set_font(PICTURE_PIXELS)
        self.need(self.room_for(picture))
        row = 0
        while row < picture.rows:
            self.need(picture.header_height + min(3, picture.rows - row) * picture.row_height)
            rows = min(
                picture.rows - row,
                int((self._bottom - self._top - picture.header_height) / picture.row_height),
            )
            area = self.take(picture.header_height + rows * picture.row_height)
            picture.paint(
                self.painter, QRectF(0, area.top(), picture.width, area.height()), row, 0, Selection()
            )
            row += rows
        self._top += 10

    def take(self, height: float) -> QRectF:
        self.need(height)
        self._top += height
        return QRectF(0, self._top - height, self.width, height)

    def _height(self, text: str, width: float) -> float:
        return self.painter.boundingRect(QRectF(0, 0, width, 1e4), WRAPPED, text).height()

    def paragraph(self, text: str, pixels: int = 11, bold: bool = False, colour: str = LIGHT.text) -> None:
        self.set_font(pixels, bold, colour)
        self.painter.drawText(self.take(self._height(text, self.width) + 6), WRAPPED, text)

    def bullets_height(self, texts: Sequence[str]) -> float:
        self.set_font(11)
        return sum(self._height(text, self.width - INDENT) + 4 for text in texts)

    def bullets(self, texts: Sequence[str], mark: str = LIGHT.muted) -> None:
        for text in texts:
            area = self.take(self.bullets_height([text]))
            self.painter.fillRect(QRectF(1, area.top() + 4, 5, 5), QColor(mark))
            self.painter.drawText(area.adjusted(INDENT, 0, 0, 0), WRAPPED, text)

    def line(self, left: float, baseline: float, text: str) -> None:
        room = round(self.width - left)
        text = self.painter.fontMetrics().elidedText(
            " ".join(text.splitlines()), Qt.TextElideMode.ElideRight, room
        )
        self.painter.drawText(QPointF(left, baseline), text)

    def heading(self, text: str, room_after: float = 90) -> None:
        if not self.need(room_after + 40) and self._top:
            self.take(14)
        self.paragraph(text, 16, bold=True)

    def table(self, sheet: Sheet, with_headings: bool = True) -> None:
        """Columns with nothing in them are left out."""
        used = [n for n in range(len(sheet.headings)) if any(row[n] is not None for row in sheet.rows)]
        headings = [_titled(sheet.headings[n]) for n in used]
        right = [not any(isinstance(row[n], str) for row in sheet.rows) for n in used]
        rows = [[_shown(row[n], sheet.headings[n]) for n in used] for row in sheet.rows]
        widths = self._widths(headings, rows)
        self.set_font(10, bold=True)
        top = list(map(call, map(self._setter, widths, right), headings))
        self.set_font(10)
        setters = list(map(self._setter, widths, right))
        # A figure keeps clear of the text in the next column.
        lefts = [
            left + (0 if r else PADDING) for left, r in zip(accumulate([0.0, *widths]), right, strict=False)
        ]
        heading_fill, *fills = map(QColor, (LIGHT.selected, LIGHT.surface, LIGHT.window))
        for number, row in enumerate(rows):
            cells = list(map(call, setters, row))
            # No page ends with the headings, or starts with the last row alone.
            more = 30 * (number == 0) + 18 * (number == len(rows) - 2)
            if (self.need(_row_height(cells) + more) or number == 0) and with_headings:
                self._row(top, lefts, heading_fill)
            self._row(cells, lefts, fills[number % 2])
        self.take(6)

    def _widths(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[float]:
        """Narrow columns get what most of their cells need, and the wide ones share the rest.

        No figure and no single word of a heading is broken.
        """
        self.set_font(10, bold=True)
        advance, needs, longest = self.painter.fontMetrics().horizontalAdvance, [], []
        for n, heading in enumerate(headings):
            cells = sorted(max(map(advance, row[n].split("\n"))) for row in rows[:ROWS_MEASURED])
            words = [*heading.split(), *(word for row in rows[:ROWS_MEASURED] for word in row[n].split()[:3])]
            needs.append(2 * PADDING + 2.0 + max([*map(advance, words), *cells[len(cells) * 3 // 4 :][:1]]))
            longest.append(2 * PADDING + 2.0 + max(cells, default=0))
        widths, left = [0.0] * len(needs), float(self.width)
        for wanted in (needs, longest):
            lacks = [want - width for want, width in zip(wanted, widths, strict=True)]
            for done, n in enumerate(sorted(range(len(needs)), key=lacks.__getitem__)):
                more = max(0.0, min(lacks[n], left / (len(needs) - done)))
                widths[n], left = widths[n] + more, left - more
        return [width + left / len(widths) for width in widths]

    def _setter(self, width: float, to_right: bool) -> Callable[[str], Block]:
        """For a column, in the present font. Most cells repeat one above, and setting takes the most time."""
        option = QTextOption(Align.AlignRight if to_right else Align.AlignLeft)
        font, device = QFont(self.painter.font()), self._writer
        return lru_cache(TEXTS_KEPT)(lambda text: typeset(font, device, text, width - 2 * PADDING, option))

    def _row(self, cells: Sequence[Block], lefts: Sequence[float], fill: QColor) -> None:
        area = self.take(_row_height(cells))
        self.painter.fillRect(area, fill)
        top = area.top() + PADDING / 2
        for cell, left in zip(cells, lefts, strict=True):
            cell.layout.draw(self.painter, QPointF(left, top))

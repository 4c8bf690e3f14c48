"""Ruled tables whose columns stay in their places from page to page, and leave room to write."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QTextOption

from ringplanner.drawing.colours import LIGHT
from ringplanner.drawing.typesetting import Block, typeset
from ringplanner.exporting.pages import Pages
from ringplanner.exporting.sheets import Cell, Look

# The heading of a column of boxes to tick.
DONE = "Done"
_FIGURES = ("Quantity", "Unit price", "Amount")
_FILLS = {Look.HEADINGS: LIGHT.selected, Look.GROUP: LIGHT.window}
_PADDING, _BOX, _MOST_CHARACTERS = 4, 9, 600


def _text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell if len(cell) <= _MOST_CHARACTERS else f"{cell[:_MOST_CHARACTERS]}…"
    return "" if cell is None else f"{cell:,.2f}" if isinstance(cell, float) else f"{cell:,}"


class Form:
    """Its headings come before its first row, and on each new page after `continued` or its group's name."""

    def __init__(
        self, pages: Pages, headings: Sequence[str], shares: Sequence[int], continued: str = ""
    ) -> None:
        self._pages, self._headings, self._continued, self._is_begun = pages, headings, continued, False
        self._widths = [pages.width * share / sum(shares) for share in shares]
        self._lefts = [*accumulate(self._widths, initial=0.0)]
        self._fonts, self._group = {}, ""
        for bold in (False, True):
            pages.set_font(10, bold)
            self._fonts[bold] = QFont(pages.painter.font())
        self._set = lru_cache(4000)(self._typeset)

    def _typeset(self, text: str, width: float, bold: bool, to_right: bool) -> Block:
        option = QTextOption(Qt.AlignmentFlag.AlignRight if to_right else Qt.AlignmentFlag.AlignLeft)
        return typeset(self._fonts[bold], self._pages.painter.device(), text, width - 2 * _PADDING, option)

    def _blocks(self, cells: Sequence[Cell], look: Look | None) -> list[tuple[float, Block]]:
        if look is Look.GROUP:
            return [(0, self._set(_text(cells[0]), self._pages.width, True, False))]
        return [
            (left, self._set(_text(cell), width, bool(look), heading in _FIGURES))
            for cell, heading, left, width in zip(
                cells, self._headings, self._lefts, self._widths, strict=False
            )
            if cell is not None
        ]

    def row(self, cells: Sequence[Cell], look: Look | None = None) -> None:
        blocks = self._blocks(cells, look)
        # Neither the headings nor a group's name are left alone at the foot of a page.
        more = 24 * (not self._is_begun) + 40 * (look is Look.GROUP)
        is_new_page = self._pages.need(self._height(blocks) + more)
        if is_new_page and self._continued:
            group = "" if look is Look.GROUP else self._group
            self._pages.paragraph(f"{group or self._continued}, continued", 12, bold=True)
        if look is Look.GROUP:
            self._group = _text(cells[0])
        if is_new_page or not self._is_begun:
            self._pages.set_font(10)
            self._draw(self._blocks(self._headings, Look.HEADINGS), Look.HEADINGS)
            self._is_begun = True
        self._draw(blocks, look)

    def _height(self, blocks: Sequence[tuple[float, Block]]) -> float:
        return max([block.height for _, block in blocks], default=0) + 2 * _PADDING

    def _draw(self, blocks: Sequence[tuple[float, Block]], look: Look | None) -> None:
        area, painter = self._pages.take(self._height(blocks)), self._pages.painter
        if look in _FILLS:
            painter.fillRect(area, QColor(_FILLS[look]))
        painter.fillRect(QRectF(0, area.bottom() - 0.5, area.width(), 0.5), QColor("#c8ccd2"))
        if not look and self._headings[0] == DONE:
            painter.drawRect(QRectF(2 * _PADDING, area.top() + _PADDING + 1, _BOX, _BOX))
        for left, block in blocks:
            block.layout.draw(painter, QPointF(left + _PADDING, area.top() + _PADDING))

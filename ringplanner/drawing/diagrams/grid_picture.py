"""A picture of rows against columns, of which only the part on show is painted."""

from collections.abc import Sequence
from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from ringplanner.drawing.colours import Colours
from ringplanner.drawing.names import fitted_name
from ringplanner.model import Selection

Align = Qt.AlignmentFlag
WIDEST_COLUMN, TALLEST_HEADER, PADDING = 150, 100, 6
# Joining flags takes as long as drawing a word.
_CENTRED, _LEFT = (int(align | Qt.TextFlag.TextDontClip) for align in (Align.AlignCenter, Align.AlignVCenter))


class GridPicture:
    """Headings stand upright where there is room for them, and otherwise on end."""

    title: str
    headings: Sequence[str]
    rows: int
    narrowest: float

    def __init__(self, metrics: QFontMetricsF, colours: Colours) -> None:
        self.metrics, self.colours, self.row_height = metrics, colours, round(metrics.height()) + 5
        self.margin = self.column_width = self.header_height = 0.0
        self._upright, self._ink = True, cache(QColor)

    def fit(self, width: float, squeeze: bool = False) -> None:
        """Unless squeezed, it may come out wider. That is for paper, where names get more room."""
        widest, tallest = (
            (2 * WIDEST_COLUMN, 2 * TALLEST_HEADER) if squeeze else (WIDEST_COLUMN, TALLEST_HEADER)
        )
        lines = [heading.split("\n") for heading in self.headings]
        longest = (
            max((self.metrics.horizontalAdvance(line) for each in lines for line in each), default=0)
            + PADDING
        )
        room = (width - self.margin) / max(1, len(lines))
        self.column_width = min(widest, room if squeeze else max(self.narrowest, room))
        depth = max(map(len, lines), default=1)
        self._upright = depth > 1 or self.column_width >= min(longest, widest)
        self.header_height = (
            depth * self.metrics.height() + PADDING if self._upright else min(tallest, longest + 2)
        )

    @property
    def width(self) -> float:
        return self.margin + self.column_width * len(self.headings)

    def paint(
        self, painter: QPainter, area: QRectF, first_row: int, scrolled: float, selection: Selection
    ) -> None:
        left = area.left() + self.margin - scrolled
        shown = int((area.height() - self.header_height) / self.row_height + 0.999)
        columns = QRectF(area.left() + self.margin, area.top(), area.width() - self.margin, area.height())
        lines = {
            row: QRectF(
                area.left(),
                area.top() + self.header_height + (row - first_row) * self.row_height,
                area.width(),
                self.row_height,
            )
            for row in range(first_row, min(self.rows, first_row + shown))
        }
        painter.save()
        self.write(
            painter,
            QRectF(
                area.left(), area.top() + self.header_height - self.row_height, self.margin, self.row_height
            ),
            self.title,
            self.colours.muted,
        )
        for row, line in lines.items():
            chosen = self.is_selected(row, selection)
            painter.fillRect(
                line,
                self._ink(
                    self.colours.selected
                    if chosen
                    else self.colours.stripe
                    if row % 2
                    else self.colours.surface
                ),
            )
            self.paint_margin(painter, row, QRectF(line.left(), line.top(), self.margin, line.height()))
        painter.setClipRect(columns, Qt.ClipOperation.IntersectClip)
        first = int(scrolled / self.column_width)
        for column in range(
            first, min(len(self.headings), first + int(columns.width() / self.column_width) + 2)
        ):
            box = QRectF(left + column * self.column_width, area.top(), self.column_width, self.header_height)
            self._paint_heading(painter, box, self.headings[column], self.headings[column] in selection.nodes)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for row, line in lines.items():
            self.paint_row(painter, row, QPointF(left, line.top()), selection)
        painter.restore()

    def _paint_heading(self, painter: QPainter, box: QRectF, text: str, chosen: bool) -> None:
        painter.save()
        if chosen:
            painter.fillRect(box, QColor(self.colours.selected))
        if not self._upright:
            painter.translate(box.bottomLeft())
            painter.rotate(-90)
            box = QRectF(0, 0, box.height(), box.width())
            if box.height() >= 2 * self.metrics.height() - 2:
                text = fitted_name(text, self.metrics, box.width() - PADDING, box.width())
        self.write(painter, box, text, self.colours.muted, centred=self._upright)
        painter.restore()

    def write(self, painter: QPainter, box: QRectF, text: str, colour: str, centred: bool = False) -> None:
        room = box.width() - PADDING + 1
        if "\n" in text or self.metrics.horizontalAdvance(text) > room:
            middle = Qt.TextElideMode.ElideMiddle
            text = "\n".join([self.metrics.elidedText(line, middle, room) for line in text.split("\n")])
        painter.setPen(self._ink(colour))
        if centred:
            painter.drawText(box, _CENTRED, text)
        else:
            painter.drawText(box.adjusted(PADDING / 2, 0, 0, 0), _LEFT, text)

    def column_at(self, x: float, scrolled: float) -> int | None:
        column = int((x - self.margin + scrolled) / self.column_width)
        return column if x >= self.margin and column < len(self.headings) else None

    def is_selected(self, row: int, selection: Selection) -> bool:
        raise NotImplementedError

    def item_at(self, row: int | None, column: int | None) -> Selection:
        """The headings are in no row, and the margin in no column."""
        raise NotImplementedError

    def paint_margin(self, painter: QPainter, row: int, box: QRectF) -> None:
        raise NotImplementedError

    def paint_row(self, painter: QPainter, row: int, corner: QPointF, selection: Selection) -> None:
        raise NotImplementedError

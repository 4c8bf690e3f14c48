"""What is saved against the moves, as a staircase whose corners can be chosen."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from ringplanner.drawing.colours import pen
from ringplanner.drawing.map.painter import round_step
from ringplanner.ui.widgets.theme import Theme

Align, Key = Qt.AlignmentFlag, Qt.Key
_STEPS = {Key.Key_Left: -1, Key.Key_Down: -1, Key.Key_Right: 1, Key.Key_Up: 1}
_STEPS |= {Key.Key_PageDown: -10, Key.Key_PageUp: 10, Key.Key_Home: -(10**9), Key.Key_End: 10**9}


def _ticks(values: Sequence[float]) -> list[int]:
    """Round whole numbers that take in 0 and all the values."""
    low, high = min([0, *values]), max([1, *values])
    step = int(round_step(max(1, (high - low) / 4)))
    return [step * n for n in range(math.floor(low / step), math.ceil(high / step) + 1)]


class FrontierPlot(QWidget):
    chosen = Signal()

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme, self._title = theme, ""
        self._points: Sequence[tuple[int, float]] = ()
        self._across, self._up = _ticks(()), _ticks(())
        self.current = 0
        self.setAccessibleName("What is saved against the moves")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(560, 280)

    def show_points(self, title: str, points: Sequence[tuple[int, float]], current: int) -> None:
        """Each is a number of moves and what they save."""
        self._title, self._points = title, points
        self._across, self._up = _ticks([x for x, _ in points]), _ticks([y for _, y in points])
        self._choose(current)

    def _choose(self, number: int) -> None:
        self.current = max(0, min(len(self._points) - 1, number))
        self.update()
        self.chosen.emit()

    def _at(self, moves: float, saved: float) -> QPointF:
        metrics, across, up = self.fontMetrics(), self._across, self._up
        left = 18 + max(metrics.horizontalAdvance(f"{tick:,}") for tick in up)
        area = QRectF(self.rect()).adjusted(left, 2.2 * metrics.height(), -24, -2.8 * metrics.height())
        return QPointF(
            area.left() + area.width() * moves / across[-1],
            area.bottom() - area.height() * (saved - up[0]) / (up[-1] - up[0]),
        )

    def place_of(self, number: int) -> QPointF:
        return self._at(*self._points[number])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        distances = [QLineF(self._at(*point), event.position()).length() for point in self._points]
        if distances:
            self._choose(distances.index(min(distances)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _STEPS.get(Key(event.key())):
            self._choose(self.current + step)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = self._theme.colours
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.surface))
            painter.setPen(QColor(colours.accent if self.hasFocus() else colours.border))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if self._points:
                self._paint_axes(painter)
                self._paint_points(painter)

    def _paint_axes(self, painter: QPainter) -> None:
        colours, height = self._theme.colours, self.fontMetrics().height()
        for tick in self._up:
            start = self._at(0, tick)
            painter.setPen(QColor(colours.border if tick else colours.muted))
            painter.drawLine(start, self._at(self._across[-1], tick))
            painter.setPen(QColor(colours.muted))
            box = QRectF(0, start.y() - height / 2, start.x() - 9, height)
            painter.drawText(box, Align.AlignRight, f"{tick:,}")
        for tick in self._across:
            foot = self._at(tick, self._up[0])
            painter.drawText(QRectF(foot.x() - 40, foot.y() + 6, 80, height), Align.AlignHCenter, f"{tick:,}")
        inside = self.rect().adjusted(8, 6, -8, -4)
        painter.drawText(inside, Align.AlignTop | Align.AlignLeft, self._title)
        painter.drawText(inside, Align.AlignBottom | Align.AlignHCenter, "Live services moved")

    def _paint_points(self, painter: QPainter) -> None:
        colours, places = self._theme.colours, [self._at(*point) for point in self._points]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        stairs, level = [], self._at(0, 0).y()
        for place in places:
            stairs += [QPointF(place.x(), level), place]
            level = place.y()
        painter.setPen(pen(colours.accent, 2))
        painter.drawPolyline(QPolygonF([self._at(0, 0), *stairs]))
        painter.setBrush(QColor(colours.surface))
        radius = 3.5 if len(places) < 60 else 1.5
        for place in places:
            painter.drawEllipse(place, radius, radius)
        painter.setPen(pen(colours.text, 2))
        painter.setBrush(QColor(colours.accent))
        painter.drawEllipse(places[self.current], 6.5, 6.5)

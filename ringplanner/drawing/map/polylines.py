"""Very many lines, drawn with only the detail that the screen can show."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QByteArray, QDataStream, QPointF
from PySide6.QtGui import QPainter, QPainterPath, QPolygonF

from ringplanner.drawing.map.camera import Camera, Points

DETAIL_PIXELS = 2.0
# With more points than this on the screen, detail gives way to speed.
MOST_POINTS = 60_000
_ELEMENT = np.dtype([("is_line", ">i4"), ("x", ">f8"), ("y", ">f8")])


class Polylines:
    """`points` holds one line after another, and `sizes` says how many points each has."""

    def __init__(self, points: Points, sizes: NDArray[np.intp]) -> None:
        self.points, self.sizes = points, sizes
        starts = np.cumsum(sizes) - sizes
        self._low, self._high = (
            each.reduceat(points, starts) if len(sizes) else points for each in (np.minimum, np.maximum)
        )
        self._begins = np.zeros(len(points), dtype=bool)
        self._begins[starts] = True

    def paint(self, painter: QPainter, camera: Camera, chosen: NDArray[np.bool_] | None = None) -> None:
        screen, begins = self._seen(camera, chosen)
        if len(screen) and painter.pen().widthF() <= 1:
            painter.strokePath(_path(screen, begins), painter.pen())
        elif len(screen):
            # Qt's time for one wide path grows much faster than the path.
            points, starts = [QPointF(x, y) for x, y in screen.tolist()], np.flatnonzero(begins).tolist()
            for start, end in zip(starts, [*starts[1:], None], strict=True):
                painter.drawPolyline(QPolygonF(points[start:end]))

    def _seen(self, camera: Camera, chosen: NDArray[np.bool_] | None) -> tuple[Points, NDArray[np.bool_]]:
        low, high = camera.to_world(-10, -10), camera.to_world(camera.width + 10, camera.height + 10)
        lines = ((self._high >= low) & (self._low <= high)).all(axis=1)
        wanted = np.repeat(lines if chosen is None else lines & chosen, self.sizes)
        points, begins = self.points[wanted], self._begins[wanted]
        # A segment is unseen if both its ends are beyond the same edge.
        x, y = points.T
        beyond = (
            np.uint8(1) * (x < low[0])
            | np.uint8(2) * (x > high[0])
            | np.uint8(4) * (y < low[1])
            | np.uint8(8) * (y > high[1])
        )
        begins[1:] |= (beyond[1:] & beyond[:-1]) != 0
        ends = np.roll(begins, -1)
        keep = ~(begins & ends)
        screen, begins, ends = camera.to_screen(points[keep]), begins[keep], ends[keep]
        cells = np.floor(screen / (DETAIL_PIXELS * max(1, len(screen) / MOST_POINTS) ** 0.5))
        keep = begins | ends
        keep[1:] |= (cells[1:, 0] != cells[:-1, 0]) | (cells[1:, 1] != cells[:-1, 1])
        return screen[keep], begins[keep]


def _path(screen: Points, begins: NDArray[np.bool_]) -> QPainterPath:
    """Read from Qt's own serial form, which takes a hundredth of the time of adding the points one by one."""
    elements = np.empty(len(screen), _ELEMENT)
    elements["is_line"], elements["x"], elements["y"] = ~begins, screen[:, 0], screen[:, 1]
    data, path = QByteArray(len(screen).to_bytes(4, "big") + elements.tobytes() + bytes(8)), QPainterPath()
    QDataStream(data) >> path
    return path

"""The shapes that both the map and its key draw."""

import shapely
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from ringplanner.drawing.colours import Colours, pen
from ringplanner.drawing.map.camera import Camera, Points

CENTRED = Qt.AlignmentFlag.AlignCenter.value
ROUTE_WIDTH, STRONG_WIDTH, DOT_RADIUS = 2.4, 4.0, 3.0
CROSS_SIZE, HALO = 7.0, 5.0


def draw_line(painter: QPainter, line: Points, camera: Camera) -> None:
    """Clipped first: dashes along a line that runs far off the screen would take for ever."""
    pieces = [line]
    if not camera.sees(line, 500).all():
        visible = shapely.clip_by_rect(
            shapely.linestrings(line), -50, -50, camera.width + 50, camera.height + 50
        )
        pieces = [shapely.get_coordinates(part) for part in shapely.get_parts(visible)]
    for piece in pieces:
        painter.drawPolyline(QPolygonF([QPointF(x, y) for x, y in piece.tolist()]))


def halo_colour(colours: Colours) -> QColor:
    """Opaque, so that it is no darker where two halos meet."""
    one, other = QColor(colours.alert), QColor(colours.surface)
    parts = (one.red(), other.red()), (one.green(), other.green()), (one.blue(), other.blue())
    return QColor(*(round(0.6 * alert + 0.4 * surface) for alert, surface in parts))


def disc(painter: QPainter, at: QPointF, radius: float, fill: str | QColor, rim: str = "") -> None:
    painter.setPen(pen(rim, 1.5) if rim else Qt.PenStyle.NoPen)
    painter.setBrush(QColor(fill))
    painter.drawEllipse(at, radius, radius)


def fits(painter: QPainter, text: str, radius: float) -> bool:
    return radius >= 6.5 and painter.fontMetrics().horizontalAdvance(text) <= 2 * radius - 2


def station(painter: QPainter, at: QPointF, radius: float, text: str, colours: Colours) -> None:
    """A site with ADMs. If their number does not fit, it is solid."""
    has_room = fits(painter, text, radius)
    disc(painter, at, radius, colours.surface if has_room else colours.text, colours.text)
    if has_room:
        painter.drawText(QRectF(at.x() - radius, at.y() - radius, 2 * radius, 2 * radius), CENTRED, text)


def cross(painter: QPainter, at: QPointF, colours: Colours, size: float = CROSS_SIZE) -> None:
    x, y = at.x(), at.y()
    lines = [QLineF(x - size, y - size, x + size, y + size), QLineF(x - size, y + size, x + size, y - size)]
    for colour, width in ((colours.surface, size + 1), (colours.text, size / 2)):
        painter.setPen(pen(colour, width))
        painter.drawLines(lines)


def plate(painter: QPainter, area: QRectF, text: str, ink: str, edge: str, fill: str) -> None:
    painter.setPen(pen(edge, 1.2))
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(area, 3, 3)
    painter.setPen(QColor(ink))
    painter.drawText(area, CENTRED, text)

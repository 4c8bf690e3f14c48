"""A ring drawn as a circle: ADMs as squares, sites passed through as dots."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QPainter

from ringplanner.drawing.colours import Colours, pen
from ringplanner.drawing.names import fitted_name
from ringplanner.model import Network, Ring
from ringplanner.text.lengths import length_text
from ringplanner.text.words import count

Align = Qt.AlignmentFlag
KEY, IDLE_KEY = "■ ADM     ○ passed through", "     - - idle lightpath"
# Dots that are closer than this would hide the ring.
LEAST_STEP = 8


def paint_ring(
    painter: QPainter, area: QRectF, network: Network, ring: Ring, colour: str, colours: Colours
) -> None:
    line_height = painter.fontMetrics().height()
    centre, radius = area.center(), min(area.height() / 2 - line_height - 12, area.width() / 2 - 85)
    stops = network.plant.route_nodes(ring.sites[0], ring.links)[:-1]
    step = 360 / len(stops)
    circle = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    passed = 0
    for path in ring.lightpaths:
        painter.setPen(pen(colour, 3, dashed=ring.is_idle(path)))
        painter.drawArc(circle, round(16 * (90 - passed * step)), round(-16 * step * len(path.links)))
        passed += len(path.links)
    written: list[QRectF] = []
    sites = set(ring.sites)
    pens, brushes = (
        (pen(colours.muted, 1.2), pen(colours.text, 1.2)),
        (QBrush(QColor(colours.surface)), QBrush(QColor(colour))),
    )
    for place, name in sorted(enumerate(stops), key=lambda stop: stop[1] not in sites):
        outward = QPointF(math.sin(math.radians(place * step)), -math.cos(math.radians(place * step)))
        point = centre + outward * radius
        painter.setPen(pens[name in sites])
        painter.setBrush(brushes[name in sites])
        if name in sites:
            painter.drawRect(QRectF(point.x() - 5, point.y() - 5, 10, 10))
        elif math.radians(step) * radius < LEAST_STEP:
            continue
        else:
            painter.drawEllipse(point, 2.6, 2.6)
        _write_name(painter, area, point + outward * 10, outward, name, written, name in sites)
    km = network.plant.route_km(ring.links)
    lines = [
        ring.id,
        count(ring.adms, "ADM"),
        network.demand.ring_rate(ring),
        km is not None and length_text(km, network.length_unit),
    ]
    width = round(1.6 * radius)
    elided = (
        painter.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, width) for line in lines if line
    )
    painter.setPen(QColor(colours.text))
    painter.drawText(circle, Align.AlignCenter, "\n".join(elided))


def _write_name(
    painter: QPainter,
    area: QRectF,
    anchor: QPointF,
    outward: QPointF,
    name: str,
    written: list[QRectF],
    needed: bool,
) -> None:
    """Write a name outside the circle, clear of those already there. A needed one moves outward for that."""
    metrics, side = painter.fontMetrics(), 0 if abs(outward.x()) < 0.05 else math.copysign(1, outward.x())
    for shift in range(0, 100, 6) if needed and side else (0,):
        x = anchor.x() + side * shift
        room = {1: area.right() - x, -1: x - area.left(), 0: area.width() / 2}[int(side)]
        text = fitted_name(name, QFontMetricsF(metrics), room - 4, room - 4)
        size = metrics.size(0, text)
        width, height = size.width() + 2, size.height()
        box = QRectF(x + (side - 1) * width / 2, anchor.y() + (outward.y() - 1) * height / 2, width, height)
        box.moveTop(min(max(box.top(), area.top()), area.bottom() - height))
        if text and not any(map(box.adjusted(-2, 2, 2, -2).intersects, written)):
            written.append(box)
            painter.drawText(box, Align.AlignCenter, text)
            if shift:
                painter.drawLine(anchor - outward * 4, QPointF(x - 2 * side, box.center().y()))
            return

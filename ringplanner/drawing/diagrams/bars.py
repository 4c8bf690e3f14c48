"""A design's ADMs or cost as bars: against other designs, and with its lower bound."""

from collections.abc import Mapping

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ringplanner.analysis.money import amount
from ringplanner.drawing.colours import Colours, pen
from ringplanner.text.words import capitalised

Align = Qt.AlignmentFlag
OWN, BOUND = "this design", "lower bound"


def paint_bars(painter: QPainter, area: QRectF, figures: Mapping[str, float], colours: Colours) -> None:
    if not figures:
        return
    advance = painter.fontMetrics().horizontalAdvance
    height, most = area.height() / len(figures), max(1, *figures.values())
    left = area.left() + max(advance(capitalised(name)) for name in figures if name != BOUND) + 8
    scale = (area.right() - left - max(advance(amount(value)) for value in figures.values()) - 8) / most
    for row, (name, value) in enumerate(figures.items()):
        line, end = QRectF(area.left(), area.top() + row * height, area.width(), height), left + value * scale
        painter.setPen(QColor(colours.text if name == OWN else colours.muted))
        if name == BOUND:
            text = f"lower bound {amount(value)}"
            start = end + 5 if end + 5 + advance(text) <= area.right() else end - 5 - advance(text)
            painter.drawText(QRectF(start, line.top(), advance(text) + 2, height), Align.AlignVCenter, text)
            painter.setPen(pen(colours.text, 1.5))
            painter.drawLine(QLineF(end, line.top() - height + 1, end, line.center().y() + 3))
        else:
            painter.drawText(line, Align.AlignVCenter, capitalised(name))
            painter.drawText(line.adjusted(end - area.left() + 5, 0, 0, 0), Align.AlignVCenter, amount(value))
            bar = QRectF(left, line.top() + 3, end - left, height - 6)
            painter.fillRect(bar, QColor(colours.accent if name == OWN else colours.link))

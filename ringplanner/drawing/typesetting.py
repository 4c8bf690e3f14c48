"""Text that is set once and drawn many times, where QPainter.drawText would set it each time."""

import math
from typing import NamedTuple

from PySide6.QtCore import QPointF
from PySide6.QtGui import QFont, QPaintDevice, QTextLayout, QTextOption

OVERHANG, _ANYWHERE = 4, QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere
_SPACES = str.maketrans({"\n": "\u2028", "\r": " ", "\t": " "})


class Block(NamedTuple):
    layout: QTextLayout
    height: float


def typeset(font: QFont, device: QPaintDevice, text: str, width: float, option: QTextOption) -> Block:
    layout = QTextLayout(text if text.isprintable() else text.translate(_SPACES), font, device)
    layout.setTextOption(option)
    layout.setCacheEnabled(True)
    layout.beginLayout()
    height = widest = 0.0
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        if height:
            height = math.ceil(height + line.leading())
            line.setPosition(QPointF(0, height))
        height, widest = height + line.ascent() + line.descent(), max(widest, line.naturalTextWidth())
    layout.endLayout()
    if widest > width + OVERHANG and option.wrapMode() != _ANYWHERE:
        # A word is broken only where it would run into its neighbour.
        (breaking := QTextOption(option)).setWrapMode(_ANYWHERE)
        return typeset(font, device, text, width, breaking)
    return Block(layout, height)

"""The diagram of the selected ring."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ringplanner.document.document import Document
from ringplanner.drawing.ring_diagram import KEY, paint_ring
from ringplanner.model.design import Ring
from ringplanner.ui.widgets.theme import Theme

Align = Qt.AlignmentFlag


class RingDiagram(QWidget):
    """Shows the selected ring, or the ring of the selected lightpath."""

    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self._document, self._theme = document, theme
        self.setAccessibleName("Diagram of the selected ring")
        self.setFixedHeight(196)
        for signal in (document.changed, document.selection_changed, theme.changed):
            signal.connect(self.update)

    @property
    def ring(self) -> Ring | None:
        design, selection = self._document.design, self._document.selection
        if design and len(selection.rings) == 1:
            return design.ring_by_id[min(selection.rings)]
        if design and len(selection.lightpaths) == 1 and min(selection.lightpaths) in design.placement:
            return design.placement[min(selection.lightpaths)][0]
        return None

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, area = self._theme.colours, QRectF(self.rect())
        with QPainter(self) as painter:
            painter.setPen(QColor(colours.muted))
            if ring := self.ring:
                painter.drawText(area.adjusted(0, 0, 0, -3), Align.AlignBottom | Align.AlignHCenter, KEY)
                paint_ring(painter, area.adjusted(4, 2, -4, -18), self._document.network, ring, colours)
            elif self._document.design:
                painter.drawText(area, Align.AlignCenter, "Select a ring to see it here and on the map.")

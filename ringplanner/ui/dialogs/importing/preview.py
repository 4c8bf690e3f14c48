"""The network that an import would make, with the gaps of its map to click on."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from ringplanner.document.import_draft import Preview
from ringplanner.drawing.colours import Colours, pen
from ringplanner.drawing.map.background import paint_background
from ringplanner.drawing.map.camera import Camera
from ringplanner.drawing.map.labels import Labels
from ringplanner.drawing.map.painter import MapPainter
from ringplanner.drawing.map.scene import Scene
from ringplanner.importing.sources.gaps import Gap
from ringplanner.ui.canvas.view import ZOOM_STEP
from ringplanner.ui.widgets.basics import tooltip
from ringplanner.ui.widgets.theme import Theme

MARK_RADIUS, CLICK_PIXELS = 5.5, 10
MOST_MARKS = 1500
# How wide a gap is shown when the view goes to it.
GAP_PIXELS, WIDEST_CLOSE_UP_KM = 90, 0.2


def state_of(gap: Gap) -> str:
    return "Closes a ring" if gap.closes_ring else "Joined" if gap.joined else "Near miss"


def colour_of(gap: Gap, colours: Colours) -> str:
    return colours.warning if gap.closes_ring else colours.good if gap.joined else colours.bad


class MapPreview(QWidget):
    gap_clicked = Signal(object)

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self._shown: tuple[Preview, Labels] | None = None
        self._gaps: Sequence[Gap] = ()
        self._gap_ends = np.zeros((0, 2, 2))
        self._current: Gap | None = None
        self._camera, self._fitted = Camera(self.width(), self.height()), True
        self._pressed: QPointF | None = None
        self._dragged = False
        self.setAccessibleName("Preview of the network")
        self.setMinimumSize(340, 220)
        self.setMouseTracking(True)

    def show_preview(self, preview: Preview | None, gaps: Sequence[Gap]) -> None:
        if preview is not (self._shown and self._shown[0]):
            self._shown = (preview, Labels(preview.geometry, self.font())) if preview else None
        self._gaps = gaps if preview else ()
        if preview:
            self._gap_ends = preview.geometry.projection.to_world([gap.ends for gap in gaps]).reshape(
                -1, 2, 2
            )
        self.fit() if self._fitted else self.update()

    def fit(self) -> None:
        if self._shown:
            self._camera = self._camera.fitted(self._shown[0].geometry.all_points)
        self._fitted = True
        self.update()

    def _look(self, camera: Camera) -> None:
        self._camera, self._fitted = camera, False
        self.update()

    def go_to(self, gap: Gap) -> None:
        if self._shown:
            projection, self._current = self._shown[0].geometry.projection, gap
            x, y = projection.to_world(gap.ends).mean(axis=0).tolist()
            km_a_pixel = max(gap.metres / 1000 / GAP_PIXELS, WIDEST_CLOSE_UP_KM / self.width())
            self._look(replace(self._camera, x=x, y=y, scale=projection.km_per_unit((x, y)) / km_a_pixel))

    def point_of(self, gap: Gap) -> QPointF:
        return QPointF(*self._camera.to_screen(self._gap_ends[self._gaps.index(gap)].mean(axis=0)))

    def _marked(self) -> np.ndarray:
        """The gaps in view, the most important first."""
        middles = self._camera.to_screen(self._gap_ends[: len(self._gaps)].mean(axis=1))
        return np.flatnonzero(self._camera.sees(middles, 10))[:MOST_MARKS]

    def _gap_at(self, at: QPointF) -> Gap | None:
        marked = self._marked()
        pixels = np.hypot(*(self._camera.to_screen(self._gap_ends[marked].mean(axis=1)) - (at.x(), at.y())).T)
        return self._gaps[marked[pixels.argmin()]] if len(marked) and pixels.min() <= CLICK_PIXELS else None

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, camera = self._theme.colours, self._camera
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.surface))
            if not self._shown:
                return
            preview, labels = self._shown
            paint_background(painter, preview.network, preview.geometry.projection, camera, colours)
            drawer = MapPainter(painter, preview.geometry, camera, colours)
            drawer.paint(Scene(apart=preview.apart), labels, self.font(), keyed=False)
            for number in self._marked()[::-1].tolist():
                gap, ends = self._gaps[number], camera.to_screen(self._gap_ends[number])
                colour, current = colour_of(gap, colours), self._current and self._current.ends == gap.ends
                painter.setPen(pen(colour, 2, dashed=not gap.joined))
                painter.drawLine(QLineF(*ends.ravel().tolist()))
                painter.setPen(pen(colour, 2))
                painter.setBrush(QColor(colour if gap.joined else colours.surface))
                radius = MARK_RADIUS * (1.4 if current else 0.55 if gap.joined and not gap.closes_ring else 1)
                painter.drawEllipse(QPointF(*ends.mean(axis=0)), radius, radius)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._camera = replace(self._camera, width=self.width(), height=self.height())
        if self._fitted:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        at = event.position()
        self._look(self._camera.zoomed(ZOOM_STEP ** (event.angleDelta().y() / 120), at.x(), at.y()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._dragged = event.position(), False

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Its first click has already counted."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            gap = self._gap_at(event.position())
            self.setCursor(Qt.CursorShape.PointingHandCursor if gap else Qt.CursorShape.ArrowCursor)
            self.setToolTip(
                tooltip(f"{state_of(gap)}: {gap}.\nClick to {'part' if gap.joined else 'join'}.")
                if gap
                else ""
            )
        elif self._dragged or (event.position() - self._pressed).manhattanLength() > 4:
            way, self._pressed, self._dragged = event.position() - self._pressed, event.position(), True
            self._look(self._camera.panned(way.x(), way.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = (
            self._pressed is not None and not self._dragged and event.button() == Qt.MouseButton.LeftButton
        )
        self._pressed = None
        if clicked and (gap := self._gap_at(event.position())):
            self._current = gap
            self.gap_clicked.emit(gap)

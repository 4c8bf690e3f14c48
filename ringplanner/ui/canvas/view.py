"""The canvas widget: it shows the document, and pans and zooms."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from ringplanner.document.document import Document
from ringplanner.ui.canvas.camera import Camera, Points, Projection
from ringplanner.ui.canvas.geometry import Geometry
from ringplanner.ui.canvas.labels import Labels
from ringplanner.ui.canvas.painter import MapPainter
from ringplanner.ui.canvas.scene import Routes, Scene, SceneBuilder, link_loads
from ringplanner.ui.theme import Theme

ZOOM_STEP = 1.25


class MapView(QWidget):
    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self.document, self.theme = document, theme
        self.setAccessibleName("Network map")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(320, 200)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.camera = Camera(self.width(), self.height())
        self.geometry_ = Geometry(document.network, Projection())
        self.scene = Scene()
        self._labels = Labels(self.geometry_, self.font())
        self._loads: Mapping[str, int] = {}
        self._picture: QPixmap | None = None
        self._pan_from: QPointF | None = None
        # Until the user moves the view, it follows the window's size.
        self._keep_fitted = True
        document.replaced.connect(self._start_afresh)
        document.changed.connect(self._follow_document)
        document.selection_changed.connect(self._rebuild_scene)
        document.reveal_requested.connect(self.reveal_selection)
        theme.changed.connect(self._rebuild_scene)

    def sizeHint(self) -> QSize:
        return QSize(900, 600)

    def _routes(self) -> Routes:
        return {path.id: path.links for path in self.document.network.lightpaths if path.links}

    def _start_afresh(self) -> None:
        self._set_geometry(Geometry(self.document.network, Projection.of(self.document.network)))
        self.fit()

    def _set_geometry(self, geometry: Geometry) -> None:
        self.geometry_, self._labels = geometry, Labels(geometry, self.font())

    def _follow_document(self) -> None:
        if not self.geometry_.shows(self.document.network):
            self._set_geometry(Geometry(self.document.network, self.geometry_.projection))
        self._loads = link_loads(self.document.design, self._routes())
        self._rebuild_scene()

    def _rebuild_scene(self) -> None:
        document = self.document
        builder = SceneBuilder(
            document.network, document.design, self._routes(), self.geometry_, self.theme.colours
        )
        self.scene = builder.build(document.selection, self._loads)
        self.redraw()

    def redraw(self) -> None:
        self._picture = None
        self.update()

    def look(self, camera: Camera) -> None:
        self.camera, self._keep_fitted = camera, False
        self.redraw()

    def fit(self) -> None:
        self.look(self.camera.fitted(self.geometry_.all_points))
        self._keep_fitted = True

    def zoom(self, steps: float, at: QPointF | None = None) -> None:
        at = QPointF(self.rect().center()) if at is None else at
        self.look(self.camera.zoomed(ZOOM_STEP**steps, at.x(), at.y()))

    def node_point(self, name: str) -> QPointF:
        return QPointF(*self.camera.to_screen(self.geometry_.points[self.geometry_.node_number[name]]))

    def _selected_points(self) -> Points:
        geometry, selection = self.geometry_, self.document.selection
        links = {geometry.link_number[name] for name in selection.links}
        links.update(link for trace in self.scene.traces if trace.strong for link, _ in trace.hops)
        paths = [self.document.network.lightpath_by_id[name] for name in selection.lightpaths]
        nodes = {*selection.nodes, *(end for path in paths for end in (path.a, path.b))}
        points = geometry.points[[geometry.node_number[name] for name in nodes]]
        return np.concatenate([points, *map(geometry.world_line, links)])

    def reveal_selection(self) -> None:
        """Bring the selection into view, zooming out only if it does not fit."""
        points = self._selected_points()
        if not self.camera.sees(self.camera.to_screen(points), -10).all():
            fitted = self.camera.fitted(points)
            self.look(replace(fitted, scale=min(fitted.scale, self.camera.scale)))

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._picture is None or self._picture.devicePixelRatio() != ratio:
            self._picture = QPixmap(self.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(QColor(self.theme.colours.surface))
            with QPainter(self._picture) as painter:
                map_painter = MapPainter(painter, self.geometry_, self.camera, self.theme.colours)
                map_painter.paint(self.scene, self._labels, self.font())
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.camera = replace(self.camera, width=self.width(), height=self.height())
        if self._keep_fitted:
            self.fit()
        self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(event.angleDelta().y() / 120, event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pan_from = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is not None:
            moved, self._pan_from = event.position() - self._pan_from, event.position()
            self.look(self.camera.panned(moved.x(), moved.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pan_from = None

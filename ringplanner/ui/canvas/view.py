"""The map widget: it shows the document, and pans and zooms."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSettings, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from ringplanner.document.checker import Checker
from ringplanner.document.document import Document
from ringplanner.document.findings import Findings
from ringplanner.document.outage import Outage
from ringplanner.drawing.map.background import background_points, paint_background, paint_grid
from ringplanner.drawing.map.camera import Camera, Points, Projection
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.key import Key
from ringplanner.drawing.map.labels import Labels
from ringplanner.drawing.map.painter import MapPainter, round_step
from ringplanner.drawing.map.scene import Scene
from ringplanner.drawing.map.schematic import schematic_of, schematic_reads_better
from ringplanner.drawing.map.strands import Strands
from ringplanner.model import Network, Point
from ringplanner.ui.canvas.colourings import RINGS
from ringplanner.ui.canvas.scenes import Scenes
from ringplanner.ui.widgets.theme import Theme

ZOOM_STEP = 1.25
WIDEST_GRID = 45


class MapView(QWidget):
    # It shows another scene, or has gone from the map to the schematic or back.
    scene_changed = Signal()
    colouring_changed = Signal()

    def __init__(self, document: Document, checker: Checker, outage: Outage, theme: Theme) -> None:
        super().__init__()
        self.findings = Findings(document)
        self.document, self.checker, self.theme = document, checker, theme
        self.outage, self.showing_loads = outage, QSettings().value("loads", True, bool) is True
        self.setAccessibleName("Network map")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(320, 200)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.camera = Camera(self.width(), self.height())
        # The sites where they stand, and as they are drawn: the same, or the schematic.
        self._ground = self.drawing = Geometry(document.network, Projection())
        self.schematic = False
        # What a control on top of the map hides.
        self.covered = QRectF()
        self._key_height = 0.0
        self._strands: Strands | None = None
        self.scene = Scene()
        self.snapping = QSettings().value("snap", False, bool) is True
        self.showing_coasts = QSettings().value("coasts", True, bool) is True
        self.coloured_by = RINGS
        self._scenes = Scenes(document, checker, outage, self.findings)
        self.loads: Mapping[str, int] = {}
        # Until the user moves the view or draws in it, it follows the window's size.
        self.keep_fitted = True
        self._labels = Labels(self.drawing, self.font())
        self._picture: QPixmap | None = None
        document.replaced.connect(self._start_afresh)
        document.changed.connect(self._follow_document)
        document.selection_changed.connect(self._rebuild_scene)
        document.side_changed.connect(self._follow_routes)
        document.reveal_requested.connect(self.reveal_selection)
        checker.changed.connect(self._follow_routes)
        outage.changed.connect(self._follow_document)
        theme.changed.connect(self._rebuild_scene)
        self.findings.changed.connect(self._follow_findings)

    def sizeHint(self) -> QSize:
        return QSize(900, 600)

    def _follow_findings(self) -> None:
        # Those of a small design come before the map has followed the edit.
        facts = self.findings.facts
        if (facts.exposure.places or facts.hops) and self.drawing.shows(self.document.network):
            self._rebuild_scene()

    def _start_afresh(self) -> None:
        network = self.document.network
        self._ground, self.scene = Geometry(network, Projection.of(network)), Scene()
        self.schematic = schematic_reads_better(network, self._ground)
        self._draw_ground()
        self.fit()

    def _draw_ground(self) -> None:
        self.drawing = schematic_of(self._ground) if self.schematic else self._ground
        self._labels = Labels(self.drawing, self.font())
        self.redraw()

    def show_schematic(self, showing: bool) -> None:
        if showing != self.schematic:
            self.schematic = showing
            self._draw_ground()
            self._rebuild_scene()
            self.fit()

    def preview(self, network: Network | None) -> None:
        """Draw a network that differs from the document's only in positions; None ends that."""
        if not self._ground.shows(network := network or self.document.network):
            self._ground = Geometry(network, self._ground.projection)
            self._draw_ground()

    def _follow_document(self) -> None:
        if self.document.network.plant.geographic != self._ground.projection.geographic:
            self._start_afresh()
        self.preview(None)
        self._follow_routes()

    def _follow_routes(self) -> None:
        design = self.document.outgoing.shown if self.document.outgoing else self.document.design
        self.loads = design.loads if design else self.checker.loads
        self._rebuild_scene()

    def _rebuild_scene(self) -> None:
        scene = self._scenes.build(self.drawing, self.theme.colours, self.loads, self.coloured_by)
        self.scene = replace(scene, load_figures=self.showing_loads)
        # The map makes way for a longer key, but does not move under a click.
        at_rest = not (self.outage.failure or self.document.selection)
        if self.keep_fitted and at_rest and self.key.height > self._key_height:
            self.fit()
        self.redraw()
        self.scene_changed.emit()

    @property
    def key(self) -> Key:
        return Key(self.scene, self.drawing, self.theme.colours, self.font(), self.width())

    @property
    def strands(self) -> Strands:
        self._strands = self._strands or Strands(self.scene, self.drawing, self.camera)
        return self._strands

    def colour_by(self, what: str) -> None:
        self.coloured_by = what
        self._rebuild_scene()
        self.colouring_changed.emit()

    def redraw(self) -> None:
        self._picture = self._strands = None
        self.update()

    def look(self, camera: Camera) -> None:
        self.camera, self.keep_fitted = camera, False
        self.redraw()

    def fit(self) -> None:
        corners = background_points(self.document.network, self.drawing.projection)
        corners, self._key_height = corners[:0] if self.schematic else corners, self.key.height
        camera = self.camera.fitted(np.concatenate([self.drawing.all_points, corners]), foot=self._key_height)
        if self.document.network.plant.geographic and not len(self.drawing.nodes) + len(corners):
            camera = replace(camera, scale=100)
        self.look(camera)
        self.keep_fitted = True

    def zoom(self, steps: float, at: QPointF | None = None) -> None:
        at = QPointF(self.rect().center()) if at is None else at
        self.look(self.camera.zoomed(ZOOM_STEP**steps, at.x(), at.y()))

    def show_loads(self, showing: bool) -> None:
        self.showing_loads = showing
        QSettings().setValue("loads", showing)
        self._rebuild_scene()

    def show_coasts(self, showing: bool) -> None:
        self.showing_coasts = showing
        QSettings().setValue("coasts", showing)
        self.redraw()

    def set_snapping(self, snapping: bool) -> None:
        self.snapping = snapping
        QSettings().setValue("snap", snapping)
        self.redraw()

    @property
    def grid_pixels(self) -> float:
        return round_step(WIDEST_GRID / self.camera.scale) * self.camera.scale

    def snapped(self, at: QPointF) -> QPointF:
        if not self.snapping:
            return at
        step = self.grid_pixels / self.camera.scale
        return QPointF(*self.camera.to_screen(np.round(self.camera.to_world(at.x(), at.y()) / step) * step))

    def coordinates(self, at: QPointF, exact: bool = False) -> Point:
        """The network's coordinates at a pixel, without the digits that a pixel cannot tell apart."""
        x, y = self.drawing.projection.from_world(self.camera.to_world(at.x(), at.y()))
        digits = 15 if exact else math.ceil(math.log10(self.camera.scale)) + 1
        return round(x, digits) + 0.0, round(y, digits) + 0.0

    def screen_point(self, point: Point) -> QPointF:
        return QPointF(*self.camera.to_screen(self.drawing.projection.to_world(point))[0])

    def node_point(self, name: str) -> QPointF:
        return QPointF(*self.camera.to_screen(self.drawing.points[self.drawing.node_number[name]]))

    def _selected_points(self) -> Points:
        geometry, selection = self.drawing, self.document.selection
        links = {geometry.link_number[name] for name in selection.links | self.scene.selection.links}
        links.update(link for trace in self.scene.traces if trace.strong for link, _ in trace.hops)
        paths = [self.document.network.demand.service_by_id[name] for name in selection.services]
        nodes = {*selection.nodes, *(end for path in paths for end in (path.a, path.b))}
        points = geometry.points[[geometry.node_number[name] for name in nodes]]
        return np.concatenate([points, *map(geometry.world_line, links)])

    def selection_point(self) -> QPointF:
        points = self.camera.to_screen(self._selected_points())
        return QPointF(*points.mean(axis=0)) if len(points) else QPointF(self.rect().center())

    def reveal_selection(self) -> None:
        """Bring the selection into view, zooming out only if it does not fit."""
        points = self._selected_points()
        above_key = replace(self.camera, height=self.height() - self.key.height)
        if not above_key.sees(self.camera.to_screen(points), -10).all():
            fitted = self.camera.fitted(points, foot=self.key.height)
            self.look(replace(fitted, scale=min(fitted.scale, self.camera.scale)))

    def paint_map(self, painter: QPainter) -> None:
        network, projection = self.document.network, self.drawing.projection
        if not self.schematic:
            paint_background(
                painter, network, projection, self.camera, self.theme.colours, self.showing_coasts
            )
        MapPainter(painter, self.drawing, self.camera, self.theme.colours).paint(
            self.scene, self._labels, self.font(), covered=self.covered
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._picture is None or self._picture.devicePixelRatio() != ratio:
            self._picture = QPixmap(self.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(QColor(self.theme.colours.surface))
            with QPainter(self._picture) as painter:
                if self.snapping:
                    paint_grid(painter, self.camera, self.grid_pixels, self.theme.colours)
                self.paint_map(painter)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)

    def _sees_every_site(self) -> bool:
        above_key = replace(self.camera, height=self.camera.height - self.key.height)
        return bool(above_key.sees(self.camera.to_screen(self.drawing.points), 0).all())

    def resizeEvent(self, event: QResizeEvent) -> None:
        saw_all = self._sees_every_site()
        self.camera = replace(self.camera, width=self.width(), height=self.height())
        if self.keep_fitted or (saw_all and not self._sees_every_site()):
            self.fit()
        self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(event.angleDelta().y() / 120, event.position())

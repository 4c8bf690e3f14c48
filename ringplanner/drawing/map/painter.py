"""Drawing the map, on the screen or into a file, layer by layer.

Marks keep their size at every zoom and links are drawn in batches, which one painter does much faster
than a scene of items.
"""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QPainter

from ringplanner.drawing.colours import Colours, pen
from ringplanner.drawing.map import marks
from ringplanner.drawing.map.camera import Camera
from ringplanner.drawing.map.fibre import FibrePainter
from ringplanner.drawing.map.geometry import Geometry, along
from ringplanner.drawing.map.key import Key
from ringplanner.drawing.map.labels import Labels
from ringplanner.drawing.map.lettering import Lettering
from ringplanner.drawing.map.scene import Scene
from ringplanner.drawing.map.sites import SitePainter
from ringplanner.drawing.map.strands import Strands
from ringplanner.text.lengths import KM, KM_PER

NO_SCALE = "Not to scale"


def scale_step(most_km: float, unit: str) -> tuple[float, str, float]:
    """A round length for the scale bar, its unit, and its km. A short one is in metres or feet."""
    km_each = KM_PER[unit]
    if most_km < km_each:
        unit, km_each = ("m", 0.001) if unit == KM else ("ft", 0.0003048)
    length = round_step(most_km / km_each)
    return length, unit, length * km_each


class MapPainter:
    def __init__(self, painter: QPainter, geometry: Geometry, camera: Camera, colours: Colours) -> None:
        self._painter, self._geometry, self._camera, self._colours = painter, geometry, camera, colours

    def paint(
        self, scene: Scene, labels: Labels, font: QFont, keyed: bool = True, covered: QRectF | None = None
    ) -> None:
        """Nothing is written in the `covered` area."""
        painter, geometry, camera, colours = self._painter, self._geometry, self._camera, self._colours
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font)
        strands = Strands(scene, geometry, camera)
        sites = SitePainter(painter, geometry, camera, colours, strands)
        key = (
            Key(scene, geometry, colours, font, camera.width, strands.roomy, sites.hides_counts(scene))
            if keyed
            else None
        )
        bottom = camera.height - (key.height if key else 0)
        lettering = Lettering(painter, geometry, camera, colours, strands, bottom)
        FibrePainter(painter, geometry, camera, colours, strands).paint(scene)
        sites.paint_halos(scene)
        self._routes(strands)
        sites.paint(scene)
        self._stops(strands)
        for area in [*filter(None, [covered]), *self._crosses(scene, strands), *self._scale_bar(bottom)]:
            lettering.keep_clear_of(area)
        lettering.paint(scene, labels)
        if key:
            key.paint(painter, camera.height)

    def _routes(self, strands: Strands) -> None:
        thin = min(marks.ROUTE_WIDTH, 0.6 * strands.lane_width)
        for trace, line, _ in strands.all:
            width = min(marks.STRONG_WIDTH, 0.75 * strands.lane_width) if trace.strong else thin
            self._painter.setPen(pen(trace.colour, width, trace.dashed))
            marks.draw_line(self._painter, line, self._camera)

    def _stops(self, strands: Strands) -> None:
        radius = min(marks.DOT_RADIUS, 0.62 * strands.lane_width)
        for trace, _, dots in strands.all:
            for x, y in dots[self._camera.sees(dots, 10)].tolist():
                marks.disc(self._painter, QPointF(x, y), radius + trace.strong, trace.colour)

    def _crosses(self, scene: Scene, strands: Strands) -> list[QRectF]:
        geometry, size = self._geometry, marks.CROSS_SIZE + 2
        lines = (geometry.line(geometry.link_number[name], self._camera) for name in scene.alarms.links)
        places = [along(line, [0.5])[0] for line in lines]
        places += [strands.screen[geometry.node_number[name]].tolist() for name in scene.alarms.nodes]
        for x, y in places:
            marks.cross(self._painter, QPointF(x, y), self._colours)
        return [QRectF(x - size, y - size, 2 * size, 2 * size) for x, y in places]

    def _scale_bar(self, bottom: float) -> list[QRectF]:
        """True at the latitude of the view's middle. Returns the room that it takes, if there is one."""
        camera, geometry = self._camera, self._geometry
        if geometry.is_schematic:
            self._painter.setPen(pen(self._colours.muted, 1))
            self._painter.drawText(QPointF(8, bottom - 6), NO_SCALE)
            return [QRectF(self._painter.fontMetrics().boundingRect(NO_SCALE)).translated(8, bottom - 6)]
        if not (geometry.projection.geographic and any(node.position for node in geometry.nodes)):
            return []
        km_per_pixel = geometry.projection.km_per_unit((camera.x, camera.y)) / camera.scale
        length, unit, km = scale_step(130 * km_per_pixel, geometry.length_unit)
        left, right, y = 16, 16 + km / km_per_pixel, bottom - 10
        self._painter.setPen(pen(self._colours.muted, 1.5))
        bar = np.array([(left, y - 5), (left, y), (right, y), (right, y - 5)])
        marks.draw_line(self._painter, bar, camera)
        self._painter.drawText(QPointF(left + 6, y - 5), f"{length:,g} {unit}")
        return [QRectF(left, y - 20, right - left, 22)]


def round_step(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20... times a power of ten that is at most `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return power * next((factor for factor in (5, 2) if factor * power <= most), 1)

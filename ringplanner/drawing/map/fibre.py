"""Drawing the links, in batches."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF
from PySide6.QtGui import QPainter, QPen

from ringplanner.drawing.colours import Colours, pen, tinted
from ringplanner.drawing.map.camera import Camera
from ringplanner.drawing.map.colouring import Colouring
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.marks import HALO, draw_line, halo_colour
from ringplanner.drawing.map.scene import Scene
from ringplanner.drawing.map.strands import Strands


class FibrePainter:
    def __init__(
        self, painter: QPainter, geometry: Geometry, camera: Camera, colours: Colours, strands: Strands
    ) -> None:
        self._painter, self._geometry, self._camera, self._colours = painter, geometry, camera, colours
        self._strands, self._radius = strands, strands.radius

    def paint(self, scene: Scene) -> None:
        exposed, reach = self._among(scene.exposed.links), self._strands.reach
        for wide in np.unique(reach[exposed]).tolist():
            halo = pen(halo_colour(self._colours), 2 * (wide + min(HALO, self._radius)))
            self._draw(exposed & (reach == wide), halo)
        self._plain(scene)
        if scene.colouring:
            self._coloured(scene, scene.colouring)

    def _among(self, names: frozenset[str]) -> NDArray[np.bool_]:
        chosen = np.zeros(len(self._geometry.links), dtype=bool)
        chosen[[self._geometry.link_number[name] for name in names]] = True
        return chosen

    def _plain(self, scene: Scene) -> None:
        geometry, colours = self._geometry, self._colours
        widths = np.full(len(geometry.links), min(2.0, self._radius / 2))
        if busiest := max(scene.loads.values(), default=0):
            loads = np.array([scene.loads.get(link.id, 0) for link in geometry.links])
            widest = min(self._radius, 3.5) if scene.traces else self._radius
            widths = np.round(2 * (1 + (widest - 0.5) * loads / busiest)) / 2
        selected = self._among(scene.selection.links)
        faded = any(trace.strong for trace in scene.traces)
        for width in np.unique(widths).tolist():
            # A thin line must still stand out from coasts and borders.
            colour = colours.link if width > 1.5 or scene.loads else colours.muted
            self._draw(widths == width, pen(tinted(colour, 0.6 if faded else 1), width))
            if scene.selection.links:
                self._draw((widths == width) & selected, pen(colours.accent, width + 2))
        for link in geometry.proposed:
            self._painter.setPen(pen(colours.surface, widths[link] + 1, dashed=True))
            draw_line(self._painter, geometry.line(link, self._camera), self._camera)
        if scene.apart:
            apart = np.isin(np.arange(len(widths)), scene.apart)
            self._draw(apart, pen(colours.rings[3], float(widths.max())))

    def _coloured(self, scene: Scene, colouring: Colouring) -> None:
        links, scale = self._geometry.links, min(1.0, 0.3 + self._radius / 6.5)
        if scene.selection.links:
            self._draw(self._among(scene.selection.links), pen(tinted(self._colours.accent, 0.4), 14 * scale))
        for shade in reversed(colouring.shades):
            chosen = np.array([colouring.of_link.get(link.id) is shade for link in links])
            self._draw(chosen, pen(shade.colour, shade.width * scale))

    def _draw(self, chosen: NDArray[np.bool_], link_pen: QPen) -> None:
        geometry, camera = self._geometry, self._camera
        self._painter.setPen(link_pen)
        ends = self._strands.screen[geometry.ends[chosen & geometry.straight]]
        on_screen = ((ends.max(axis=1) >= 0) & (ends.min(axis=1) <= (camera.width, camera.height))).all(
            axis=1
        )
        if lines := [QLineF(*line) for line in ends[on_screen].reshape(-1, 4).tolist()]:
            self._painter.drawLines(lines)
        if chosen[geometry.shaped].any():
            geometry.shaped_lines.paint(self._painter, camera, chosen[geometry.shaped])
        for link in geometry.sidestep:
            if chosen[link]:
                draw_line(self._painter, geometry.line(link, camera), camera)

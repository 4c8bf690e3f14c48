"""Drawing the sites."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter

from ringplanner.drawing.colours import Colours, tinted
from ringplanner.drawing.map import marks
from ringplanner.drawing.map.camera import Camera, Points
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.scene import Scene
from ringplanner.drawing.map.strands import Strands

MOST_DISCS = 4000


class SitePainter:
    def __init__(
        self, painter: QPainter, geometry: Geometry, camera: Camera, colours: Colours, strands: Strands
    ) -> None:
        self._painter, self._geometry, self._camera, self._colours = painter, geometry, camera, colours
        self._strands, self._radii = strands, strands.radii

    def _numbers(self, names: Iterable[str]) -> NDArray[np.intp]:
        return np.array([self._geometry.node_number[name] for name in names], dtype=np.intp)

    def hides_counts(self, scene: Scene) -> bool:
        """Whether a site is squeezed so small by its neighbours that its number is left out."""
        radii, counts = self._radii[self._numbers(scene.adm_counts)], scene.adm_counts.values()
        fitting = (marks.fits(self._painter, str(adms), r) for adms, r in zip(counts, radii, strict=True))
        return self._strands.roomy and not all(fitting)

    def paint_halos(self, scene: Scene) -> None:
        """They go under the routes."""
        wider = self._radii + min(marks.HALO + 1, 1.5 * self._strands.radius)
        self._discs(self._numbers(scene.exposed.nodes), marks.halo_colour(self._colours), wider)
        self._discs(self._numbers(scene.selection.nodes), tinted(self._colours.accent, 0.35), self._radii + 6)

    def paint(self, scene: Scene) -> None:
        colours, strands, radii = self._colours, self._strands, self._radii
        adms, counted = np.zeros(len(radii)), self._numbers(scene.adm_counts)
        adms[counted] = list(scene.adm_counts.values())
        plain = np.flatnonzero(adms == 0)
        self._discs(plain, QColor(colours.muted), radii)
        # A site without equipment stays a small solid dot.
        hollow = plain[self._geometry.equipped[plain] & (radii[plain] >= 3)]
        self._discs(hollow, QColor(colours.surface), radii - 1.6)
        selected = self._numbers(scene.selection.nodes)
        if strands.roomy:
            for node in np.intersect1d(counted, strands.in_view).tolist():
                at = QPointF(*strands.screen[node])
                marks.station(self._painter, at, radii[node], f"{adms[node]:.0f}", colours)
            selected = np.setdiff1d(selected, counted)
        elif len(counted):
            sizes = np.maximum(1.5, (strands.radius + 1.5) * np.sqrt(adms / adms.max()))
            self._discs(counted, tinted(colours.text, 0.85), sizes)
        if not strands.roomy:
            self._discs(self._numbers(scene.losses), QColor(colours.bad), radii + 2)
        self._discs(selected, QColor(colours.accent), radii)
        for node, colour in zip(self._numbers(scene.adm_sites), scene.adm_sites.values(), strict=True):
            marks.disc(self._painter, QPointF(*strands.screen[node]), radii[node], colour, colours.text)

    def _discs(self, nodes: NDArray[np.intp], colour: QColor, radii: Points) -> None:
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(colour)
        screen = self._strands.screen
        seen = nodes[self._camera.sees(screen[nodes], 30)]
        if len(seen) > MOST_DISCS:
            # They overlap by now, and thinning them changes little.
            cell = math.sqrt(self._camera.width * self._camera.height / MOST_DISCS)
            seen = seen[np.unique(np.floor(screen[seen] / cell) @ (1, 1e6), return_index=True)[1]]
        for (x, y), radius in zip(screen[seen].tolist(), radii[seen].tolist(), strict=True):
            self._painter.drawEllipse(QPointF(x, y), radius, radius)

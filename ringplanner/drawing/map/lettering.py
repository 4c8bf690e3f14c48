"""The names, figures and tags on the map. What is written first keeps its place, and nothing covers it."""

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ringplanner.drawing.colours import Colours, pen, tinted
from ringplanner.drawing.map import marks
from ringplanner.drawing.map.camera import Camera, Points
from ringplanner.drawing.map.geometry import Geometry, along
from ringplanner.drawing.map.labels import DIRECTIONS, MOST_PLACED_WITH_CARE, ON_A_SITE, Labels
from ringplanner.drawing.map.room import Box, Room, around, beside
from ringplanner.drawing.map.scene import Scene
from ringplanner.drawing.map.strands import Strand, Strands

LONGEST_TAG, MOST_POINTERS, FAR = 190, 40, 22
MOST_FIGURES, SHORTEST_LABELLED_LINK = 150, 50
MOST_TAGS = 30
# Where along a line to look for room, as shares of its length.
_TAG_PLACES = sorted(np.linspace(0.06, 0.94, 23).tolist(), key=lambda share: abs(share - 0.5))
_FIGURE_PLACES = 0.5, 0.38, 0.62
# What stands on a link covers that one, and may cover no other.
_OWN_LINK = 1


def _rectangle(box: Box) -> QRectF:
    return QRectF(box[0], box[1], box[2] - box[0], box[3] - box[1])


class Lettering:
    def __init__(
        self,
        painter: QPainter,
        geometry: Geometry,
        camera: Camera,
        colours: Colours,
        strands: Strands,
        bottom: float,
    ) -> None:
        """Nothing is written below `bottom`."""
        self._painter, self._geometry, self._camera, self._colours = painter, geometry, camera, colours
        self._strands, self._metrics, self._room = strands, painter.fontMetrics(), Room(camera.width, bottom)
        self._careful = len(strands.in_view) <= MOST_PLACED_WITH_CARE
        if self._careful:
            seen = strands.in_view
            links = np.flatnonzero(np.isin(geometry.ends, seen).any(axis=1))
            lines = [shapely.linestrings(geometry.line(link, camera)) for link in links.tolist()]
            self._room.avoid(lines, strands.reach[links] + 1.5, 1)
            self._room.avoid(shapely.points(strands.screen[seen]), strands.radii[seen] + 0.5, ON_A_SITE)

    def keep_clear_of(self, area: QRectF) -> None:
        self._room.take((area.left(), area.top(), area.right(), area.bottom()))

    def paint(self, scene: Scene, labels: Labels) -> None:
        if self._strands.roomy:
            self._losses(scene)
        self._names(scene, labels)
        self._tags([strand for strand in self._strands.all if strand.trace.tag][:MOST_TAGS])
        if scene.colouring or (scene.load_figures and scene.loads and self._strands.roomy):
            self._figures(scene)

    def _size(self, text: str) -> Points:
        height = self._metrics.height()
        return np.array([max(height, self._metrics.horizontalAdvance(text) + 8), height], dtype=float)

    def _losses(self, scene: Scene) -> None:
        strands, colours = self._strands, self._colours
        for name in sorted(scene.losses, key=lambda name: -scene.losses[name])[:MOST_FIGURES]:
            node, text = self._geometry.node_number[name], f"−{scene.losses[name]:,}"
            boxes = beside(strands.screen[node], DIRECTIONS, strands.radii[node] + 3, self._size(text))
            if box := self._room.take_best(boxes, self._room.harm(boxes) + 0.1 * DIRECTIONS[:, 1]):
                marks.plate(self._painter, _rectangle(box), text, colours.surface, colours.bad, colours.bad)

    def _names(self, scene: Scene, labels: Labels) -> None:
        painter, colours, number = self._painter, self._colours, self._geometry.node_number
        strong = [trace for trace in scene.traces if trace.strong]
        names = (*scene.adm_sites, *scene.selection.nodes, *scene.losses, *scene.alarms.nodes)
        favoured = {number[name] for name in names}
        routes = (trace.hops for trace in strong if trace.stops is None)
        favoured.update(end for hops in routes for end in self._geometry.ends_of(hops))
        radii = self._strands.radii.copy()
        radii[[number[name] for name in (*scene.exposed.nodes, *scene.alarms.nodes)]] += marks.HALO - 1
        placed = labels.place(self._camera, radii, favoured, self._room)
        if strong and not (self._careful or self._strands.roomy):
            # In a crowd the other names would hide the highlighted way.
            placed = [(node, box) for node, box in placed if node in favoured]
        background = tinted(colours.surface, 0.75)
        for node, box in placed:
            painter.fillRect(area := _rectangle(box), background)
            painter.setPen(QColor(colours.muted if strong and node not in favoured else colours.text))
            painter.drawText(area, marks.CENTRED | Qt.TextFlag.TextDontClip.value, labels.text(node)[0])
            if len(placed) <= MOST_POINTERS:
                self._point_to(node, box)

    def _point_to(self, node: int, name: Box) -> None:
        """A line from a name to its node, where it might be taken for another's."""
        screen, radii = self._strands.screen, self._strands.radii
        nearest = np.clip(screen, name[:2], name[2:])
        gaps = np.hypot(*(nearest - screen).T) - radii
        if gaps[node] > FAR or (gaps[node] > 0 and (gaps < 1.25 * gaps[node]).sum() > 1):
            rim = screen[node] + (nearest[node] - screen[node]) * radii[node] / (radii[node] + gaps[node])
            self._painter.setPen(pen(self._colours.muted, 1))
            self._painter.drawLine(QLineF(*rim, *nearest[node]))

    def _tags(self, strands: list[Strand]) -> None:
        """Against the outer side of its line, where it hides nothing. Only a highlight's may stand on it."""
        colours, elided = self._colours, self._metrics.elidedText
        texts = [
            elided(" ".join(s.trace.tag.split()), Qt.TextElideMode.ElideMiddle, LONGEST_TAG) for s in strands
        ]
        choices = [
            self._beside(strand, self._size(text)) for strand, text in zip(strands, texts, strict=True)
        ]
        harms = self._room.harm(np.concatenate([np.zeros((0, 4)), *choices]))
        for strand, text, boxes in zip(strands, texts, choices, strict=True):
            box, harms = self._room.take_best(boxes, harms[: len(boxes)], most=0), harms[len(boxes) :]
            if strand.trace.strong and not box:
                boxes = around(np.array(along(strand.line, _TAG_PLACES)), self._size(text))
                box = self._room.take_best(boxes, self._room.harm(boxes), most=_OWN_LINK)
            if box:
                marks.plate(
                    self._painter, _rectangle(box), text, colours.text, strand.trace.colour, colours.surface
                )

    def _beside(self, strand: Strand, size: Points) -> Points:
        if not self._careful:
            return np.zeros((0, 4))
        points, normals = self._strands.tag_places(strand.trace)
        return around(points + normals * (np.abs(normals) @ size / 2 + 2)[:, None], size)

    def _figures(self, scene: Scene) -> None:
        geometry, colours, colouring = self._geometry, self._colours, scene.colouring
        ends = self._strands.screen[geometry.ends]
        long = np.hypot(*(ends[:, 0] - ends[:, 1]).T) > SHORTEST_LABELLED_LINK
        roomy = np.flatnonzero(long & self._camera.sees(ends.mean(axis=1))).tolist()
        names = {link: geometry.links[link].id for link in roomy} if len(roomy) <= MOST_FIGURES else {}
        figures = (
            colouring.figures
            if colouring
            else {n: f"{scene.loads[n]:,}" for n in names.values() if scene.loads.get(n)}
        )
        texts = {link: text for link, name in names.items() if (text := figures.get(name))}
        places = (np.array(along(geometry.line(link, self._camera), _FIGURE_PLACES)) for link in texts)
        choices = np.array(list(map(around, places, map(self._size, texts.values())))).reshape(
            -1, len(_FIGURE_PLACES), 4
        )
        for link, boxes, harms in zip(texts, choices, self._room.harm(choices), strict=True):
            if box := self._room.take_best(boxes, harms, most=_OWN_LINK):
                ink = colours.text if colouring else colours.muted
                edge = colouring.of_link[names[link]].colour if colouring else colours.border
                marks.plate(self._painter, _rectangle(box), texts[link], ink, edge, colours.surface)

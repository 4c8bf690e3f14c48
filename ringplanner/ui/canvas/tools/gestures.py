"""What a drag with the select tool does."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from ringplanner.document.edits.drawing import move_in_schematic, move_nodes, shape_links
from ringplanner.drawing.colours import pen, tinted
from ringplanner.model import Network, Point, Selection
from ringplanner.ui.canvas.editable_map import EditableMap


class Gesture:
    """A drag that previews an edit, and makes it on release."""

    title = ""

    def __init__(self, canvas: EditableMap) -> None:
        self.canvas, self.document = canvas, canvas.document

    def edited(self, to: QPointF) -> Network:
        raise NotImplementedError

    def drag(self, to: QPointF) -> None:
        self.canvas.preview(self.edited(to))

    def finish(self, to: QPointF) -> None:
        network = self.edited(to)
        self.canvas.preview(None)
        self.document.edit(self.title, network)

    def paint(self, painter: QPainter) -> None: ...


def shifted_nodes(canvas: EditableMap, by: QPointF) -> Network:
    """The network with the selected nodes, and the bends of the links between them, moved by some pixels."""
    network, nodes = canvas.settled_network, canvas.document.selection.nodes

    def shift(point: Point) -> Point:
        return canvas.coordinates(canvas.screen_point(point) + by)

    drawn = ((name, network.plant.node_by_id[name]) for name in nodes)
    if canvas.schematic:
        return move_in_schematic(network, {name: shift(node.schematic_at or (0, 0)) for name, node in drawn})
    points = {name: shift(node.position or node.drawn_at or (0, 0)) for name, node in drawn}
    bent = (link for link in network.links if link.shape and link.a in nodes and link.b in nodes)
    return shape_links(move_nodes(network, points), {link.id: list(map(shift, link.shape)) for link in bent})


class MoveNodes(Gesture):
    title = "Move"

    def __init__(self, canvas: EditableMap, grabbed: str, at: QPointF) -> None:
        super().__init__(canvas)
        self._home = canvas.coordinates(canvas.node_point(grabbed), exact=True)
        self._grip = canvas.node_point(grabbed) - at

    def edited(self, to: QPointF) -> Network:
        return shifted_nodes(
            self.canvas, self.canvas.snapped(to + self._grip) - self.canvas.screen_point(self._home)
        )


class Bend(Gesture):
    title = "Bend Link"

    def __init__(self, canvas: EditableMap, link: str, place: int, new: bool) -> None:
        super().__init__(canvas)
        shape = canvas.document.network.plant.link_by_id[link].shape
        self._link, self._before, self._after = link, shape[:place], shape[place + (not new) :]

    def edited(self, to: QPointF) -> Network:
        bend = self.canvas.coordinates(self.canvas.snapped(to))
        return shape_links(self.document.network, {self._link: (*self._before, bend, *self._after)})


class RubberBand(Gesture):
    def __init__(self, canvas: EditableMap, at: QPointF) -> None:
        super().__init__(canvas)
        self._corner, self._band = canvas.coordinates(at, exact=True), QRectF()

    def drag(self, to: QPointF) -> None:
        self._band = QRectF(self.canvas.screen_point(self._corner), to).normalized()

    def finish(self, to: QPointF) -> None:
        self.drag(to)
        geometry, band = self.canvas.drawing, self._band
        points = self.canvas.camera.to_screen(geometry.points)
        inside = ((points >= (band.left(), band.top())) & (points <= (band.right(), band.bottom()))).all(
            axis=1
        )
        nodes = frozenset(geometry.nodes[node].id for node in np.flatnonzero(inside))
        links = frozenset(link.id for link in geometry.links if link.a in nodes and link.b in nodes)
        self.document.select(self.document.selection | Selection(nodes, links))

    def paint(self, painter: QPainter) -> None:
        accent = self.canvas.theme.colours.accent
        painter.setPen(pen(accent, 1))
        painter.setBrush(tinted(accent, 0.1))
        painter.drawRect(self._band)

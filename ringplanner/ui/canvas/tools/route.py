"""A tool that traces a route: clicks on nodes, or on the link to take."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from ringplanner.document.checker import RouterCache
from ringplanner.document.route_sketch import Sketch, Stop
from ringplanner.drawing.colours import pen, tinted
from ringplanner.drawing.map.marks import draw_line
from ringplanner.ui.canvas.editable_map import EditableMap
from ringplanner.ui.canvas.tools.tool import Tool


class RouteTool(Tool):
    def __init__(self, canvas: EditableMap) -> None:
        super().__init__(canvas)
        self._routers = RouterCache()
        self._stops: list[Stop] = []
        self._previewed: list[Stop] = []
        self.preview: Sketch | None = None

    def _sketch(self, stops: list[Stop]) -> Sketch:
        raise NotImplementedError

    def _finish(self) -> None:
        raise NotImplementedError

    def _stop_at(self, point: QPointF) -> Stop | None:
        if node := self.canvas.node_at(point):
            return None if any(stop.node == node for stop in self._stops) else Stop(node)
        if self._stops and (spot := self.canvas.link_at(point)):
            link, here = self.document.network.plant.link_by_id[spot.link], self._stops[-1].node
            if here in (link.a, link.b) and link.far_end(here) not in (stop.node for stop in self._stops):
                return Stop(link.far_end(here), link.id)
        return None

    def _preview(self, stops: list[Stop]) -> None:
        if stops != self._previewed:
            self._previewed, self.preview = list(stops), self._sketch(stops) if len(stops) > 1 else None

    def move(self, event: QMouseEvent) -> None:
        if self._stops:
            self._preview([*self._stops, *filter(None, [self._stop_at(event.position())])])

    def press(self, event: QMouseEvent) -> None:
        if stop := self._stop_at(event.position()):
            self._preview([*self._stops, stop])
            if self.preview and self.preview.fixed and self.preview.links is None:
                self.canvas.noticed.emit(self.preview.fault)
                return
            self._stops.append(stop)

    def double_click(self, event: QMouseEvent) -> None:
        self.press(event)
        self._finish()

    def keeps_key(self, event: QKeyEvent) -> bool:
        return bool(self._stops) and event.key() == Qt.Key.Key_Backspace

    def key(self, event: QKeyEvent) -> bool:
        if self._stops and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # Enter takes the route on show, even if its last node has only been pointed at.
            if len(self._stops) == 1 and self.preview:
                self._stops = list(self._previewed)
            self._finish()
        elif self.keeps_key(event):
            self._stops.pop()
            self._preview(self._stops) if self._stops else self.cancel()
        else:
            return False
        return True

    def cancel(self) -> bool:
        started = bool(self._stops)
        self._stops, self._previewed, self.preview = [], [], None
        return started

    def paint(self, painter: QPainter) -> None:
        canvas, colours = self.canvas, self.canvas.theme.colours
        colour = (
            colours.accent if self.preview is None else colours.bad if self.preview.fault else colours.good
        )
        if self.preview and self.preview.links:
            hops = canvas.drawing.directed(self._stops[0].node, self.preview.links)
            painter.setPen(pen(tinted(colour, 0.85), 5, dashed=bool(self.preview.fault)))
            draw_line(painter, canvas.drawing.route_line(hops, canvas.camera), canvas.camera)
        hovered = None if canvas.pointer is None else canvas.node_at(canvas.pointer)
        for node in filter(None, (*(stop.node for stop in self._stops), hovered)):
            self.circle(painter, canvas.node_point(node), colour)

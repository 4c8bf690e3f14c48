"""Clicks on one end, any nodes on the way and the other end draw a lightpath."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from ringplanner.document.checker import RouterCache
from ringplanner.document.edits.drawing import add_lightpaths, set_routes
from ringplanner.document.route_sketch import Sketch, Stop, sketch_route
from ringplanner.drawing.colours import tinted
from ringplanner.drawing.painter import draw_line, pen
from ringplanner.model.network import Lightpath
from ringplanner.model.selection import Selection
from ringplanner.ui.canvas.editable_map import EditableMap
from ringplanner.ui.canvas.tools.tool import Tool


class LightpathTool(Tool):
    title, shortcut, icon = "Lightpath", "P", "lightpath"

    def __init__(self, canvas: EditableMap) -> None:
        super().__init__(canvas)
        self._routers = RouterCache()
        self._stops: list[Stop] = []
        self._rerouting: Lightpath | None = None
        self._previewed: list[Stop] = []
        self.preview: Sketch | None = None

    @property
    def hint(self) -> str:
        if self.preview and self.preview.fault:
            return f"Cannot be protected. {self.preview.fault}"
        if self._rerouting:
            return (
                f"Click the nodes or links that {self._rerouting.id} should pass, then {self._rerouting.b}."
            )
        if len(self._stops) > 1:
            return "Can be protected. Press Enter to finish, or click further nodes. Backspace goes back."
        if self._stops:
            verdict = "Can be protected. " if self.preview else ""
            return f"{verdict}Double-click the other end, or first click nodes to pass through."
        return "Click the node at one end of the lightpath."

    def reroute(self, lightpath: Lightpath) -> None:
        self._rerouting, self._stops = lightpath, [Stop(lightpath.a)]

    def _sketch(self, stops: list[Stop]) -> Sketch:
        return sketch_route(self._routers.get(self.document.network), stops)

    def _stop_at(self, point: QPointF) -> Stop | None:
        if node := self.canvas.node_at(point):
            return None if any(stop.node == node for stop in self._stops) else Stop(node)
        if self._stops and (spot := self.canvas.link_at(point)):
            link, here = self.document.network.link_by_id[spot.link], self._stops[-1].node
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
            if self._rerouting and stop.node == self._rerouting.b:
                self._finish()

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

    def _finish(self) -> None:
        network, old, stops = self.document.network, self._rerouting, self._stops
        if old and stops[-1].node != old.b:
            stops = [*stops, Stop(old.b)]
        if len(stops) < 2:
            return
        if bare := network.without_equipment & {stops[0].node, stops[-1].node}:
            self.canvas.noticed.emit(f'No lightpath can end at "{min(bare)}": no equipment may stand there.')
            return
        sketch = self._sketch(stops)
        route = sketch.links if sketch.fixed or old else None
        if sketch.fixed and route is None:
            self.canvas.noticed.emit(sketch.fault)
            return
        self.cancel()
        if old:
            self.document.edit("Change Route", set_routes(network, {old.id: route}))
            self.canvas.tool_finished.emit()
        else:
            rate = network.lightpaths[-1].rate if network.lightpaths else None
            network = add_lightpaths(network, [(stops[0].node, stops[-1].node)], rate, route)
            self.document.edit(
                "Add Lightpath", network, Selection.of("lightpaths", [network.lightpaths[-1].id])
            )
        if sketch.fault:
            self.canvas.noticed.emit(f"This lightpath cannot be protected yet. {sketch.fault}")

    def cancel(self) -> bool:
        started = bool(self._stops)
        self._stops, self._previewed, self._rerouting, self.preview = [], [], None, None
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

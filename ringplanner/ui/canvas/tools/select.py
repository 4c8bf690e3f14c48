"""Selecting, moving and bending."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication

from ringplanner.document.edits.drawing import shape_links
from ringplanner.drawing.colours import pen
from ringplanner.model import Selection
from ringplanner.ui.canvas.tools.gestures import Bend, Gesture, MoveNodes, RubberBand, shifted_nodes
from ringplanner.ui.canvas.tools.tool import Tool

ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class SelectTool(Tool):
    title, shortcut, icon = "Select", "V", "select"
    cursor = Qt.CursorShape.ArrowCursor
    _gesture: Gesture | None = None
    _pressed_at = QPointF()
    _clicked: Selection | None = None
    _dragging = _doubled = False

    @property
    def hint(self) -> str:
        if self._selected_link():
            return "Drag the link to bend it. Double-click a bend to remove it."
        if self.canvas.schematic:
            return "Click or drag to select; Shift adds. Dragging a site moves it in the schematic only."
        return "Click or drag to select; Shift adds. Drag a node to move it. Right-drag pans."

    def _selected_link(self) -> str | None:
        """The one that can be bent. The schematic has no bends."""
        selection = self.document.selection
        alone = len(selection) == len(selection.links) == 1
        return min(selection.links) if alone and not self.canvas.schematic else None

    def _handles(self) -> list[QPointF]:
        geometry, link = self.canvas.drawing, self._selected_link()
        shape = geometry.links[geometry.link_number[link]].shape if link else ()
        return [self.canvas.screen_point(bend) for bend in shape]

    def _bend_at(self, at: QPointF) -> int | None:
        return next(
            (n for n, handle in enumerate(self._handles()) if (handle - at).manhattanLength() < 12), None
        )

    def press(self, event: QMouseEvent) -> None:
        canvas, at, link = self.canvas, event.position(), self._selected_link()
        self._pressed_at, self._dragging, self._clicked, self._gesture = at, False, None, None
        self._doubled = False
        if link and (bend := self._bend_at(at)) is not None:
            self._gesture = Bend(canvas, link, bend, new=False)
            return
        hit, selection = canvas.item_at(at), self.document.selection
        if event.modifiers() & ADDING:
            self.document.select(selection ^ hit)
        elif hit & selection:
            # A drag moves the whole selection; only a plain click narrows it.
            self._clicked = hit
        else:
            self.document.select(hit)
        if hit.nodes and hit & self.document.selection:
            self._gesture = MoveNodes(canvas, min(hit.nodes), at)
        elif link in hit.links and (spot := canvas.link_at(at)):
            self._gesture = Bend(canvas, spot.link, spot.bends_before, new=True)
        elif not hit:
            self._gesture = RubberBand(canvas, at)

    def move(self, event: QMouseEvent) -> None:
        if self._gesture:
            distance = (event.position() - self._pressed_at).manhattanLength()
            self._dragging = self._dragging or distance >= QApplication.startDragDistance() / 2
            if self._dragging:
                self._gesture.drag(event.position())

    def release(self, event: QMouseEvent) -> None:
        gesture, clicked, self._gesture, self._clicked = self._gesture, self._clicked, None, None
        if gesture and self._dragging:
            gesture.finish(event.position())
        elif self._doubled:
            self._finish_double_click(event.position())
        elif clicked:
            self.document.select(clicked)

    def double_click(self, event: QMouseEvent) -> None:
        # It may yet be a quick click and then a drag, so it takes effect on release.
        self.press(event)
        self._doubled = True

    def _finish_double_click(self, at: QPointF) -> None:
        network, link, bend = self.document.network, self._selected_link(), self._bend_at(at)
        if link and bend is not None:
            shape = network.plant.link_by_id[link].shape
            self.document.edit("Remove Bend", shape_links(network, {link: shape[:bend] + shape[bend + 1 :]}))
        elif hit := self.canvas.item_at(at):
            self.document.select(hit)
            self.canvas.rename_in_place()

    def key(self, event: QKeyEvent) -> bool:
        if Qt.Key(event.key()) not in ARROWS:
            return False
        canvas, (right, down) = self.canvas, ARROWS[Qt.Key(event.key())]
        if self.document.selection.nodes:
            step = canvas.grid_pixels if canvas.snapping else 5
            self.document.edit("Move", shifted_nodes(canvas, QPointF(right, down) * step))
        else:
            canvas.look(canvas.camera.panned(-60 * right, -60 * down))
        return True

    def cancel(self) -> bool:
        gesture, self._gesture, self._clicked = self._gesture, None, None
        self._doubled = False
        self.canvas.preview(None)
        return gesture is not None

    def paint(self, painter: QPainter) -> None:
        canvas, colours = self.canvas, self.canvas.theme.colours
        if self._gesture and self._dragging:
            self._gesture.paint(painter)
        elif canvas.pointer is not None and (node := canvas.node_at(canvas.pointer)):
            self.circle(painter, canvas.node_point(node), colours.link)
        painter.setPen(pen(colours.accent, 1.5))
        painter.setBrush(QColor(colours.surface))
        for handle in self._handles():
            painter.drawRect(QRectF(handle.x() - 4, handle.y() - 4, 8, 8))

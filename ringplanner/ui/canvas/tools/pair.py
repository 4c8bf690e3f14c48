"""A tool that joins two nodes: by two clicks, or by a drag from one to the other."""

from PySide6.QtGui import QMouseEvent, QPainter

from ringplanner.drawing.colours import pen
from ringplanner.ui.canvas.tools.tool import Tool


class PairTool(Tool):
    _start: str | None = None

    def join(self, a: str, b: str) -> None:
        raise NotImplementedError

    @property
    def hint(self) -> str:
        if self._start:
            return f"Click the node at the other end from {self._start}. Esc cancels."
        if len(self.document.network.nodes) < 2:
            return f"A {self.title.lower()} joins two nodes: place them first (N)."
        return "Click two nodes, or drag from one to the other."

    def press(self, event: QMouseEvent) -> None:
        if self._start:
            self.release(event)
        else:
            self._start = self.canvas.node_at(event.position())

    def double_click(self, event: QMouseEvent) -> None:
        # Going round a ring, the click that ends one link is quickly followed by one that starts the next.
        self.press(event)

    def release(self, event: QMouseEvent) -> None:
        end = self.canvas.node_at(event.position())
        if self._start and end and end != self._start:
            start, self._start = self._start, None
            self.join(start, end)

    def cancel(self) -> bool:
        started, self._start = self._start, None
        return started is not None

    def paint(self, painter: QPainter) -> None:
        canvas, pointer = self.canvas, self.canvas.pointer
        hovered = None if pointer is None else canvas.node_at(pointer)
        for node in filter(None, (self._start, hovered)):
            self.circle(painter, canvas.node_point(node))
        if self._start and pointer is not None:
            painter.setPen(pen(canvas.theme.colours.accent, 2, dashed=not hovered))
            painter.drawLine(
                canvas.node_point(self._start), canvas.node_point(hovered) if hovered else pointer
            )

"""A click fails a link, a node or a shared risk, to show what the rings do about it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from ringplanner.analysis.failures import LINK, NODE, RISK, Failure
from ringplanner.model import Selection
from ringplanner.ui.canvas.tools.tool import Tool


class CutTool(Tool):
    title, shortcut, icon = "Cut", "C", "cut"
    cursor = Qt.CursorShape.PointingHandCursor

    @property
    def hint(self) -> str:
        if self.document.design is None:
            return "Failures are simulated on a design: plan first (F5)."
        return "Click a link or a node to fail it. Click a link again for its shared risks. Esc repairs it."

    def press(self, event: QMouseEvent) -> None:
        canvas, choices = self.canvas, list[Failure | None]([None])
        if self.document.design is None:
            canvas.noticed.emit(self.hint)
            return
        if node := canvas.node_at(event.position()):
            choices.insert(0, Failure(NODE, node))
        elif spot := canvas.link_at(event.position(), with_routes=True):
            risks = self.document.network.plant.link_by_id[spot.link].risks
            choices[:0] = [Failure(LINK, spot.link), *(Failure(RISK, risk) for risk in risks)]
        present = canvas.outage.failure
        self.document.select(Selection())
        canvas.outage.cut(choices[(choices.index(present) + 1) % len(choices) if present in choices else 0])

    def double_click(self, event: QMouseEvent) -> None:
        self.press(event)

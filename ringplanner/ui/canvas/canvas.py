"""The map as an editor: it forwards the mouse and the keys to the active tool."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QPushButton, QToolTip

from ringplanner.document.checker import Checker
from ringplanner.document.document import Document
from ringplanner.document.outage import Outage
from ringplanner.model import Selection
from ringplanner.ui.canvas.editable_map import EditableMap
from ringplanner.ui.canvas.tools.built_ring import BuiltRingTool
from ringplanner.ui.canvas.tools.circuit import CircuitTool
from ringplanner.ui.canvas.tools.cut import CutTool
from ringplanner.ui.canvas.tools.lightpath import LightpathTool
from ringplanner.ui.canvas.tools.link import LinkTool
from ringplanner.ui.canvas.tools.node import NodeTool
from ringplanner.ui.canvas.tools.select import SelectTool
from ringplanner.ui.canvas.tools.tool import Tool
from ringplanner.ui.widgets.basics import action, tooltip
from ringplanner.ui.widgets.descriptions import brief
from ringplanner.ui.widgets.theme import Theme

Button = Qt.MouseButton

FIRST_STEPS = (
    "Press N and click to place sites, L to join them with fibre, P to add lightpaths, then F5 to plan.\n"
    "Insert > Ring of Sites draws a whole ring at once."
)


class Canvas(EditableMap):
    tool_changed = Signal()
    hint_changed = Signal(str)
    menu_requested = Signal(QPointF)

    def __init__(self, document: Document, checker: Checker, outage: Outage, theme: Theme) -> None:
        super().__init__(document, checker, outage, theme)
        self.lightpath_tool = LightpathTool(self)
        self.tools: list[Tool] = [
            SelectTool(self),
            NodeTool(self),
            LinkTool(self),
            self.lightpath_tool,
            CircuitTool(self),
            BuiltRingTool(self),
            CutTool(self),
        ]
        self.tool = self.tools[0]
        self._pan_from: QPointF | None = None
        self._pressed_at = QPointF()
        self._space_held = False
        # A half-drawn link or route may name things that an undo has just taken away.
        document.changed.connect(self._cancel_if_edited)
        document.replaced.connect(self.use_select_tool)
        self.tool_finished.connect(self.use_select_tool)
        document.selection_changed.connect(self._refresh)
        self._edited = document.network
        self.switch = action(self, "&Schematic", self._switch_view, "S")
        self.switch.setCheckable(True)
        self._switch_button = QPushButton(self)
        self._switch_button.setToolTip("Switch between the map and the schematic (S)")
        self._switch_button.clicked.connect(self.switch.trigger)
        self._switch_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._switch_button.setCursor(Qt.CursorShape.ArrowCursor)
        self.scene_changed.connect(self._show_switch)

    def _switch_view(self) -> None:
        self.tool.cancel()
        if isinstance(self.tool, NodeTool):
            self.use_select_tool()
        self.show_schematic(not self.schematic)
        self._refresh()

    def _show_switch(self) -> None:
        """A drawing on a plane is a schematic already, so there only the menu offers it."""
        button, network = self._switch_button, self.document.network
        wanted = self.schematic or (network.plant.geographic and bool(network.links))
        self.switch.setChecked(self.schematic)
        button.setVisible(wanted)
        button.setText("Show Map" if self.schematic else "Show Schematic")
        button.adjustSize()
        button.move(self.width() - button.width() - 6, 6)
        self.covered = QRectF(button.geometry()) if wanted else QRectF()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show_switch()

    def use(self, tool: Tool) -> None:
        self.tool.cancel()
        self.tool = tool
        if not isinstance(tool, CutTool):
            self.outage.cut(None)
        if isinstance(tool, NodeTool):
            # A new site needs a place on the ground.
            self.show_schematic(False)
        self.setCursor(tool.cursor)
        self.setFocus()
        self.tool_changed.emit()
        self._refresh()

    def use_select_tool(self) -> None:
        self.use(self.tools[0])

    def cancel(self) -> None:
        """Esc: drop what is half done, else repair a cut, else go back to selecting, else select nothing."""
        # In a table, the next tool's key would be typed into a cell.
        self.setFocus()
        if self.tool.cancel():
            self._refresh()
        elif self.outage.failure:
            self.outage.cut(None)
        elif self.tool is not self.tools[0]:
            self.use_select_tool()
        else:
            self.document.select(Selection())

    def _cancel_if_edited(self) -> None:
        if self._edited is not self.document.network:
            self._edited = self.document.network
            self.tool.cancel()
            self.name_editor.hide()
        self._refresh()

    def _refresh(self) -> None:
        self.hint_changed.emit(self.tool.hint)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Button.LeftButton or self._space_held:
            self._pan_from = self._pressed_at = event.position()
        else:
            self.keep_fitted = False
            self.tool.press(event)
            self._refresh()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Button.LeftButton or self._space_held:
            self.mousePressEvent(event)
        else:
            self.tool.double_click(event)
            self._refresh()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pointer = event.position()
        if self._pan_from is None:
            self.tool.move(event)
            self._refresh()
        else:
            moved, self._pan_from = event.position() - self._pan_from, event.position()
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.look(self.camera.panned(moved.x(), moved.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        panning, self._pan_from = self._pan_from is not None, None
        self.setCursor(self.tool.cursor)
        still = (event.position() - self._pressed_at).manhattanLength() < QApplication.startDragDistance()
        if event.button() == Button.LeftButton and not panning:
            self.tool.release(event)
        elif event.button() == Button.RightButton and still and not self.tool.cancel():
            self.menu_requested.emit(event.position())
        self._refresh()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        # The mouse's menu waits for the release, since a drag with the right button pans.
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            self.menu_requested.emit(self.selection_point())

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer, self._space_held = None, False
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._space_held = True
        elif not self.tool.key(event):
            super().keyPressEvent(event)
        self._refresh()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False

    def event(self, event: QEvent) -> bool:
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and self.tool.keeps_key(event):
            event.accept()
            return True
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = brief(self.document, self.item_at(QPointF(event.pos())), self.loads)
            QToolTip.showText(event.globalPos() + QPoint(4, 4), tooltip(text), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not self.document.network.nodes:
                painter.setPen(QColor(self.theme.colours.muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(30, 0, -30, 0), flags, FIRST_STEPS)
            self.tool.paint(painter)

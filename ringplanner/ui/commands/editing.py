"""The Edit menu and the canvas's context menu: commands on the selection."""

from functools import partial

from PySide6.QtCore import QMimeData, QObject, QPoint, QPointF, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from ringplanner.document.edits import copying
from ringplanner.document.edits.deleting import delete
from ringplanner.document.edits.drawing import move_in_schematic, move_nodes, set_routes, shape_links
from ringplanner.document.edits.grooming import turned
from ringplanner.document.edits.runs import fix_routes
from ringplanner.drawing.map.camera import Projection
from ringplanner.drawing.map.layout import automatic_layout, drawn_positions, with_every_node_drawn
from ringplanner.formats.json_text import json_bytes, parse_json
from ringplanner.formats.project_json import project_from_json, project_to_json
from ringplanner.model import Point, Project, RingPlannerError, Selection
from ringplanner.ui.canvas.canvas import Canvas
from ringplanner.ui.canvas.picking import Spot
from ringplanner.ui.grids.editable_table import EditableTable
from ringplanner.ui.grids.table import Table
from ringplanner.ui.widgets.basics import action
from ringplanner.ui.widgets.messages import show_error, wait_for

MIME_TYPE = "application/x-ringplanner"
PASTE_OFFSET = 30


class Editor(QObject):
    text_pasted = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        stack = self._document.undo_stack
        self.undo = stack.createUndoAction(canvas, "&Undo")
        self.redo = stack.createRedoAction(canvas, "&Redo")
        self.undo.setShortcut(QKeySequence("Ctrl+Z"))
        self.redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        self.undo.setProperty("icon_name", "undo")
        self.redo.setProperty("icon_name", "redo")
        self.cut = action(canvas, "Cu&t", self._cut, "Ctrl+X")
        self.copy = action(canvas, "&Copy", self._copy, "Ctrl+C")
        self.paste = action(canvas, "&Paste", self._paste, "Ctrl+V")
        self.delete = action(canvas, "&Delete", self._delete, "Del", "Backspace")
        # Backspace held down to take back a route's clicks must not go on to the selection.
        self.delete.setAutoRepeat(False)
        self.select_all = action(canvas, "Select &All", self._select_all, "Ctrl+A")
        self.cancel = action(canvas, "Cancel", canvas.cancel, "Esc")
        self.rename = action(canvas, "Re&name", canvas.rename_in_place, "F2")
        self.straighten = action(canvas, "&Straighten Links", self._straighten)
        self.reroute = action(canvas, "C&hange Route", self._reroute)
        self.fix_routes = action(canvas, "Fi&x Routes", self._fix_routes)
        self.release_routes = action(canvas, "R&elease Routes", self._release_routes)
        self.to_circuits = action(
            canvas, "Turn into C&ircuits", lambda: self._turn(self._document.selection.lightpaths)
        )
        self.to_lightpaths = action(
            canvas, "Turn into Li&ghtpaths", lambda: self._turn(self._document.selection.circuits)
        )
        self.lay_out = action(canvas, "Automatic &Layout", self._lay_out, "Ctrl+L")
        # Other parts of the window add what they offer for the selection.
        self.context_actions: list[QAction] = []
        canvas.menu_requested.connect(self._show_menu)
        self._document.changed.connect(self._enable)
        self._document.selection_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        network, selection = self._document.network, self._document.selection
        size = len(selection) - len(selection.bearers)
        for each in (self.cut, self.copy, self.delete):
            each.setEnabled(size > 0)
        self.to_circuits.setVisible(bool(selection.lightpaths))
        self.to_lightpaths.setVisible(bool(selection.circuits))
        self.rename.setEnabled(size == 1)
        self.straighten.setEnabled(any(network.plant.link_by_id[name].shape for name in selection.links))
        self.reroute.setEnabled(len(selection.lightpaths) == 1)
        self.fix_routes.setEnabled(
            any(not network.demand.lightpath_by_id[name].links for name in selection.lightpaths)
        )
        self.release_routes.setEnabled(
            any(network.demand.lightpath_by_id[name].links for name in selection.lightpaths)
        )

    def _show_menu(self, at: QPointF) -> None:
        canvas, hit = self._canvas, self._canvas.item_at(at)
        if hit and not hit & self._document.selection:
            self._document.select(hit)
        self.pop_up_menu(
            canvas.mapToGlobal(at.toPoint()),
            canvas.link_at(at) if hit.links and not canvas.schematic else None,
        )

    def pop_up_menu(self, at: QPoint, spot: Spot | None = None) -> None:
        menu = QMenu(self._canvas)
        if spot:
            menu.addAction(action(menu, "&Insert Node Here", partial(self._canvas.insert_node, spot)))
        for group in (
            (self.rename, self.straighten, self.reroute, self.fix_routes, self.release_routes),
            (self.to_circuits, self.to_lightpaths, *self.context_actions),
            (self.cut, self.copy, self.paste, self.delete, self.select_all),
        ):
            menu.addActions([each for each in group if each.isEnabled() and each.isVisible()])
            menu.addSeparator()
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(at)

    def _select_all(self) -> None:
        network = self._document.network
        self._document.select(
            Selection(frozenset(network.plant.node_by_id), frozenset(network.plant.link_by_id))
        )

    def _delete(self) -> None:
        document = self._document
        network, account = delete(document.network, document.selection, self._canvas.checker.route)
        document.edit("Delete", network, Selection())
        document.noticed.emit(f"{account} Ctrl+Z undoes this.")

    def _cut(self) -> None:
        self._copy()
        self._delete()

    def _copy(self) -> None:
        if isinstance(table := QApplication.focusWidget(), Table):
            table.copy()
            return
        part, data = copying.extract(self._document.network, self._document.selection), QMimeData()
        data.setData(MIME_TYPE, json_bytes(project_to_json(Project(part))))
        QGuiApplication.clipboard().setMimeData(data)

    def _paste(self) -> None:
        canvas, data = self._canvas, QGuiApplication.clipboard().mimeData()
        if isinstance(table := QApplication.focusWidget(), EditableTable):
            table.paste()
            return
        if not (data and data.hasFormat(MIME_TYPE)):
            self.text_pasted.emit()
            return
        try:
            part = with_every_node_drawn(
                project_from_json(parse_json(bytes(data.data(MIME_TYPE).data()))).network
            )
        except RingPlannerError as error:
            show_error(canvas, "Cannot paste", error)
            return
        canvas.show_schematic(False)
        projection = Projection.of(part)
        world = projection.to_world(list(drawn_positions(part).values()))
        same = (
            projection == canvas.drawing.projection
            and canvas.camera.sees(canvas.camera.to_screen(world)).any()
        )
        camera = (
            canvas.camera if same else canvas.camera.fitted(world, canvas.width() / 4, canvas.height() / 4)
        )
        middle = QPointF(*camera.to_screen(world).mean(axis=0)) if len(world) else QPointF()
        by = QPointF(PASTE_OFFSET, PASTE_OFFSET) if canvas.pointer is None else canvas.pointer - middle
        if by.manhattanLength() < PASTE_OFFSET:
            by = QPointF(PASTE_OFFSET, PASTE_OFFSET)

        def shift(point: Point) -> Point:
            return canvas.coordinates(QPointF(*camera.to_screen(projection.to_world(point))[0]) + by)

        self._document.edit("Paste", *copying.paste(self._document.network, part, shift))
        canvas.reveal_selection()

    def _turn(self, names: frozenset[str]) -> None:
        try:
            network = turned(self._document.network, names)
        except RingPlannerError as error:
            show_error(self._canvas, "Nothing was changed", error)
        else:
            self._document.edit("Change Kind", network, Selection.of("services", names))

    def _straighten(self) -> None:
        shapes = dict.fromkeys(self._document.selection.links, ())
        self._document.edit("Straighten", shape_links(self._document.network, shapes))

    def _reroute(self) -> None:
        canvas, document = self._canvas, self._document
        canvas.use(canvas.lightpath_tool)
        canvas.lightpath_tool.reroute(
            document.network.demand.lightpath_by_id[min(document.selection.lightpaths)]
        )
        canvas.hint_changed.emit(canvas.tool.hint)

    def _fix_routes(self) -> None:
        """Keep the routes on show: the design's, or else the default ones."""
        document, design = self._document, self._document.design
        paths = [document.network.demand.lightpath_by_id[name] for name in document.selection.lightpaths]
        if design:
            planned = {
                path.id: design.route_of(path.id, path.a) for path in paths if path.id in design.placement
            }
            if planned:
                document.constrain("Fix Routes", *fix_routes(document.network, design, planned))
        else:
            defaults = {path.id: self._canvas.checker.route(path) or None for path in paths}
            document.edit("Fix Routes", set_routes(document.network, defaults))

    def _release_routes(self) -> None:
        released = dict.fromkeys(self._document.selection.lightpaths)
        self._document.edit("Release Routes", set_routes(self._document.network, released))

    def _lay_out(self) -> None:
        network = self._document.network
        if self._canvas.schematic:
            self._document.edit(
                "Automatic Layout", move_in_schematic(network, dict.fromkeys(network.plant.node_by_id))
            )
            self._canvas.fit()
            return
        if network.plant.geographic and any(node.position for node in network.nodes):
            self._document.noticed.emit(
                "These sites stand at their longitudes and latitudes, so they stay put. S shows a schematic."
            )
            return
        try:
            points = wait_for(self._canvas, "Laying out", lambda _: automatic_layout(network))
        except RingPlannerError as error:
            show_error(self._canvas, "Cannot lay out", error)
            return
        bent = {link.id: () for link in network.links if link.shape}
        self._document.edit("Automatic Layout", shape_links(move_nodes(network, points), bent))
        self._canvas.fit()

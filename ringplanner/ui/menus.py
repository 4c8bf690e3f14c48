"""The menu bar and the toolbar."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar, QToolButton

from ringplanner.ui.canvas.canvas import Canvas
from ringplanner.ui.canvas.colourings import TITLES
from ringplanner.ui.commands.commands import Commands
from ringplanner.ui.commands.examples import EXAMPLES, NEXT_QUARTER
from ringplanner.ui.commands.files import recent_files
from ringplanner.ui.widgets.basics import action, holding, menu_text, row
from ringplanner.ui.widgets.theme import icon


def _fill(menu: QMenu, *groups: Iterable[QAction | QMenu]) -> QMenu:
    for group in groups:
        menu.addSeparator()
        for entry in group:
            menu.addMenu(entry) if isinstance(entry, QMenu) else menu.addAction(entry)
    return menu


class Menus:
    def __init__(
        self, window: QMainWindow, canvas: Canvas, commands: Commands, panels: list[QAction]
    ) -> None:
        self._window, self._canvas, self._commands = window, canvas, commands
        self._panels = panels
        self._tools = [self._tool_action(number) for number in range(len(self._canvas.tools))]
        # The Edit menu has a Cut too.
        self._tools[-1].setIconText(self._tools[-1].text())
        self._tools[-1].setText("Simulate a C&ut")
        self._fit = action(window, "&Fit", self._canvas.fit, "F", "Ctrl+0", icon="fit")
        self._needing_a_network: list[QAction] = []
        self._file_menu()
        for menu in (
            self._edit_menu(),
            self._insert_menu(),
            self._view_menu(),
            self._plan_menu(),
            self._rings_menu(),
        ):
            self._needing_a_network.append(window.menuBar().addMenu(menu))
        _fill(window.menuBar().addMenu("&Help"), self._commands.help.actions)
        self.toolbar = self._toolbar()
        window.addAction(self._commands.editor.cancel)
        self._canvas.tool_changed.connect(self._show_tool)
        self._canvas.theme.changed.connect(self._paint_icons)
        canvas.document.changed.connect(self._show_tool)
        self._paint_icons()
        self._show_tool()

    def enable(self, enabled: bool) -> None:
        self.toolbar.setVisible(enabled)
        for each in self._needing_a_network:
            each.setEnabled(enabled)

    def _tool_action(self, number: int) -> QAction:
        canvas, tool = self._canvas, self._canvas.tools[number]
        result = action(self._window, tool.title, partial(canvas.use, tool), tool.shortcut, icon=tool.icon)
        result.setCheckable(True)
        return result

    def _show_tool(self) -> None:
        for each, tool in zip(self._tools, self._canvas.tools, strict=True):
            each.setChecked(tool is self._canvas.tool)
        wanted = [
            each
            for each, tool in zip(self._tools, self._canvas.tools, strict=True)
            if each.isChecked() or tool.is_wanted(self._canvas.document.network)
        ]
        if wanted != (shown := self.toolbar.actions()[: self.toolbar.actions().index(self._after_tools)]):
            for each in shown:
                self.toolbar.removeAction(each)
            self.toolbar.insertActions(self._after_tools, wanted)

    def _file_menu(self) -> None:
        window, files, transfer = self._window, self._commands.files, self._commands.transfer
        recent, examples = QMenu("Open &Recent", window), QMenu("Open E&xample", window)
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        *whole, addition = (
            action(window, e.title, partial(e.open, files, transfer)) for e in (*EXAMPLES, NEXT_QUARTER)
        )
        _fill(examples, whole, [addition])
        self._needing_a_network.append(addition)
        saving = [
            action(window, "&Save", files.save, "Ctrl+S"),
            action(window, "Save &As…", files.save_as, "Ctrl+Shift+S"),
        ]
        self._needing_a_network += [
            *saving,
            self._commands.exporter.action,
            self._commands.exporter.order,
            self._commands.design.project,
            transfer.to_files,
        ]
        _fill(
            window.menuBar().addMenu("&File"),
            [
                action(window, "&New", files.new, "Ctrl+N"),
                action(window, "&Open…", files.choose_and_open, "Ctrl+O"),
            ],
            [recent, examples],
            [*saving, self._commands.design.project],
            [transfer.from_files, transfer.from_clipboard, transfer.template],
            [
                self._commands.exporter.action,
                self._commands.exporter.order,
                transfer.to_files,
            ],
            [action(window, "&Quit", window.close, "Ctrl+Q")],
        )

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(
                action(
                    menu, menu_text(f"{path.name}  ({path.parent})"), partial(self._commands.files.open, path)
                )
            )
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _edit_menu(self) -> QMenu:
        window, editor = self._window, self._commands.editor
        return _fill(
            QMenu("&Edit", window),
            [editor.undo, editor.redo],
            [editor.cut, editor.copy, editor.paste, editor.delete],
            [
                editor.select_all,
                action(window, "&Find", self._commands.finder.start, "Ctrl+F"),
                editor.rename,
            ],
            [editor.reroute, editor.fix_routes, editor.release_routes],
            [editor.to_circuits, editor.to_lightpaths],
            [editor.straighten, editor.lay_out],
        )

    def _insert_menu(self) -> QMenu:
        inserter, backgrounds = self._commands.inserter, self._commands.backgrounds
        return _fill(
            QMenu("&Insert", self._window),
            self._tools[:-1],
            [inserter.ring, inserter.to_hub, inserter.mesh],
            [backgrounds.map, backgrounds.remove_layer],
            [backgrounds.backdrop, backgrounds.place_backdrop, backgrounds.remove_backdrop],
        )

    def _view_menu(self) -> QMenu:
        window, canvas = self._window, self._canvas
        snap = action(window, "Snap to &Grid", lambda: canvas.set_snapping(not canvas.snapping), "G")
        snap.setCheckable(True)
        snap.setChecked(canvas.snapping)
        loads = action(window, "Load &Figures on Links", lambda: canvas.show_loads(not canvas.showing_loads))
        loads.setCheckable(True)
        loads.setChecked(canvas.showing_loads)
        canvas.scene_changed.connect(lambda: loads.setEnabled(bool(canvas.scene.loads)))
        themes = QActionGroup(window)
        for choice, title in (("system", "System Colours"), ("light", "&Light"), ("dark", "&Dark")):
            entry = themes.addAction(action(window, title, partial(self._canvas.theme.choose, choice)))
            entry.setCheckable(True)
            entry.setChecked(choice == self._canvas.theme.choice)
        zoom_in = action(window, "Zoom &In", partial(canvas.zoom, 1), "Ctrl++", "Ctrl+=")
        zoom_out = action(window, "Zoom &Out", partial(canvas.zoom, -1), "Ctrl+-")
        return _fill(
            QMenu("&View", window),
            [canvas.switch, zoom_in, zoom_out, self._fit],
            [self._commands.rearranging.before],
            [snap, loads, self._commands.backgrounds.coasts, self._colouring_menu()],
            self._panels,
            themes.actions(),
        )

    def _colouring_menu(self) -> QMenu:
        canvas, menu, group = self._canvas, QMenu("Colour &By", self._window), QActionGroup(self._window)
        for name, title in TITLES.items():
            group.addAction(action(menu, f"&{title}", partial(canvas.colour_by, name))).setCheckable(True)

        def follow() -> None:
            menu.menuAction().setVisible(canvas.document.network.settings.light is not None)
            group.actions()[list(TITLES).index(canvas.coloured_by)].setChecked(True)

        canvas.document.changed.connect(follow)
        canvas.colouring_changed.connect(follow)
        return _fill(menu, group.actions())

    def _plan_menu(self) -> QMenu:
        planning, commands = self._commands.planning, self._commands.design
        return _fill(
            QMenu("&Plan", self._window),
            [planning.plan, planning.stop],
            [commands.rules, commands.catalogue, commands.store],
            [commands.release_all, commands.accept_routes],
            [planning.compare_types, planning.from_scratch],
            self._tools[-1:],
        )

    def _rings_menu(self) -> QMenu:
        rings, rearranging = self._commands.rings, self._commands.rearranging
        return _fill(
            QMenu("&Design", self._window),
            [rings.move, rings.slots, rings.adms, rings.lead],
            [rings.pin, rings.unpin],
            [rings.mark_built, rings.lock, rings.lock_all, rings.unlock, rings.unlock_all],
            [rearranging.retire, rearranging.keep, rearranging.consolidate],
            [rearranging.stay, rearranging.take_back],
        )

    def _toolbar(self) -> QToolBar:
        window = self._window
        bar = QToolBar("Tools", movable=False, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.setObjectName("tools")
        bar.setIconSize(QSize(18, 18))
        bar.toggleViewAction().setVisible(False)
        small = [self._commands.editor.undo, self._commands.editor.redo, self._fit]
        self._after_tools = bar.addSeparator()
        bar.addActions(small)
        bar.addSeparator()
        bar.addAction(self._commands.planning.plan)
        bar.addWidget(self._commands.planning.options)
        bar.addAction(self._commands.design.rules)
        bar.addSeparator()
        bar.addAction(self._commands.exporter.action)
        bar.addWidget(spring := holding(row(None, self._commands.finder)))
        spring.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        for each in small:
            if isinstance(button := bar.widgetForAction(each), QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        bar.widgetForAction(self._commands.planning.plan).setObjectName("primary")
        window.addToolBar(bar)
        return bar

    def _paint_icons(self) -> None:
        window, colours = self._window, self._canvas.theme.colours
        for each in window.findChildren(QAction):
            if name := each.property("icon_name"):
                each.setIcon(
                    icon(
                        name,
                        colours.on_accent if each is self._commands.planning.plan else colours.text,
                        colours.link,
                    )
                )
                each.setIconVisibleInMenu(False)

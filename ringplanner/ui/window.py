"""The main window. It only wires the parts together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QCursor, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QWidget

from ringplanner.about import NAME
from ringplanner.analysis.answers import COST, EXPOSURE, LIGHT
from ringplanner.document.checker import Checker
from ringplanner.document.document import Document
from ringplanner.document.outage import Outage
from ringplanner.document.relighter import Relighter
from ringplanner.ui.canvas.canvas import Canvas
from ringplanner.ui.commands.commands import Commands
from ringplanner.ui.commands.files import PROJECT
from ringplanner.ui.menus import Menus
from ringplanner.ui.panels.design_panel import DesignPanel
from ringplanner.ui.panels.properties_card import PropertiesCard
from ringplanner.ui.panels.properties_panel import PropertiesPanel
from ringplanner.ui.panels.request_bar import RequestBar
from ringplanner.ui.panels.tables_panel import TablesPanel
from ringplanner.ui.start_page import StartPage, application_icon
from ringplanner.ui.widgets.basics import column, holding
from ringplanner.ui.widgets.notice import Notice
from ringplanner.ui.widgets.theme import Theme

Area = Qt.DockWidgetArea
PICTURES = (".png", ".jpg", ".jpeg")


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.theme, self.document = Theme(self), Document(self)
        document = self.document
        # Before any view, which then never sees a small design without its light.
        self.relighter = Relighter(document)
        self.checker, self.outage = Checker(document), Outage(document)
        self.canvas = Canvas(document, self.checker, self.outage, self.theme)
        self.commands = Commands(self, self.canvas)
        self.notice = Notice()
        self.request = RequestBar(document)
        self.properties = PropertiesPanel(document, self.theme, lambda: self.canvas.loads)
        self.design_panel = DesignPanel(self.canvas, self.commands.planning.planner)
        self.card = PropertiesCard(self, self.canvas, self.properties, self.design_panel)
        self.hint = self.notice.hint
        self._map = holding(column(self.request, self.card.with_map, spacing=0))
        self.tables = TablesPanel(document, self.canvas)
        self.start_page = StartPage(self.commands.files, self.commands.transfer)
        self._pages, self._height_of_tables = QStackedWidget(), 0
        self._lay_out()
        views = [self.card.toggle, *(dock.toggleViewAction() for dock in self.docks)]
        self._menus = Menus(self, self.canvas, self.commands, views)
        self._menus.enable(False)
        self._connect()

    def _lay_out(self) -> None:
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self._map)
        self.setCentralWidget(self._pages)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.docks = [
            self._dock("Design", self.design_panel, Area.RightDockWidgetArea),
            self._dock("Tables", self.tables, Area.BottomDockWidgetArea),
        ]
        self.statusBar().addWidget(self.notice, 1)
        self.statusBar().addPermanentWidget(self.commands.planning.status)
        self.statusBar().setSizeGripEnabled(False)
        self.setWindowIcon(application_icon())
        self.setWindowTitle(NAME)
        self.setAcceptDrops(True)
        room = self.screen().availableSize()
        self.resize(max(1100, min(1600, room.width() - 16)), max(680, min(980, room.height() - 40)))
        if isinstance(geometry := QSettings().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)

    def _dock(self, title: str, panel: QWidget, area: Area) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(panel)
        # The panels name themselves, and a small screen needs the room.
        dock.setTitleBarWidget(QWidget())
        self.addDockWidget(area, dock)
        dock.hide()
        return dock

    def _connect(self) -> None:
        for source in (
            self.document,
            self.commands.files,
            self.commands.exporter,
            self.commands.transfer,
            self.commands.planning,
            self.canvas,
        ):
            source.noticed.connect(self.notice.say)
        design, rings, rearranging = self.commands.design, self.commands.rings, self.commands.rearranging
        self.request.take_back.clicked.connect(rearranging.take_back.trigger)
        self.commands.editor.context_actions += [
            *rings.on_selection,
            *rearranging.on_selection,
            self.commands.inserter.to_hub,
            self.commands.inserter.mesh,
        ]
        self.design_panel.rings.addActions(
            [*rings.on_rings, rings.lock_all, rings.unlock_all, rearranging.retire]
        )
        self.design_panel.rings.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.design_panel.prices_button.clicked.connect(design.catalogue.trigger)
        self.tables.cost.prices_requested.connect(design.catalogue.trigger)
        self.tables.routes.accept_button.clicked.connect(design.accept_routes.trigger)
        self.design_panel.order_button.clicked.connect(self.commands.exporter.order.trigger)
        for panel in (self.design_panel.answer, self.tables.exposure):
            panel.plan_requested.connect(self.commands.planning.plan.trigger)
        self.design_panel.light.table.chosen.connect(self._show_budget)
        self.design_panel.answer.opened.connect(self._show_detail)
        self.design_panel.tabs.currentChanged.connect(self._show_budget)
        self.tables.currentChanged.connect(self._make_room_for_pictures)
        self.canvas.hint_changed.connect(self.hint.setText)
        self.checker.changed.connect(self.properties.show_facts)
        for table in (*self.tables.editable, self.tables.stack.stack, self.tables.stack.slots):
            table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            table.customContextMenuRequested.connect(
                lambda _: self.commands.editor.pop_up_menu(QCursor.pos())
            )
        self.commands.editor.text_pasted.connect(self.commands.transfer.import_clipboard)
        rearranging.taken.connect(self._show_cut_over)
        self.commands.finder.done.connect(self.canvas.setFocus)
        self.document.replaced.connect(self._show_workspace)
        self.document.changed.connect(self.notice.clear)
        self.document.file_changed.connect(self._show_title)

    def _show_workspace(self) -> None:
        if self._pages.currentWidget() is not self._map:
            self._pages.setCurrentWidget(self._map)
            # Even hidden, it would keep the window from getting small.
            self._pages.removeWidget(self.start_page)
            self._pages.updateGeometry()
            state = QSettings().value("layout")
            if not (isinstance(state, QByteArray) and self.restoreState(state)):
                for dock in self.docks:
                    dock.show()
                self.resizeDocks(self.docks[:1], [max(384, self.width() // 4)], Qt.Orientation.Horizontal)
                self.resizeDocks(self.docks[1:], [self.height() * 3 // 10], Qt.Orientation.Vertical)
            self._menus.enable(True)
        # A page that was open for the last project may mean nothing for this one.
        for tabs in (self.tables, self.design_panel.tabs):
            tabs.setCurrentIndex(0)
        self.canvas.setFocus()

    def _show_detail(self, topic: str) -> None:
        """Of a line of the answer. In each row of tabs, the first of its pages that there is."""
        panel, tables = self.design_panel, self.tables
        pages: dict[str, list[QWidget]] = {
            COST: [panel.order, tables.cost],
            LIGHT: [panel.light, tables.budget],
            EXPOSURE: [panel.unprotected, tables.exposure, tables.failures],
        }
        for tabs, dock in zip((panel.tabs, tables), self.docks, strict=True):
            there = (page for page in pages[topic] if tabs.indexOf(page) >= 0)
            if page := next((page for page in there if tabs.isTabVisible(tabs.indexOf(page))), None):
                dock.show()
                tabs.setCurrentWidget(page)

    def _show_cut_over(self) -> None:
        if self.document.outgoing and self.tables.currentWidget() is not self.tables.stack:
            self.tables.setCurrentWidget(self.tables.cut_over)

    def _show_budget(self) -> None:
        """It goes with the list of hops."""
        if self.design_panel.tabs.currentWidget() is self.design_panel.light:
            self.tables.setCurrentWidget(self.tables.budget)

    def _make_room_for_pictures(self) -> None:
        """The stack and the budget need more height than a table, and give it back."""
        dock, height = self.docks[1], self._height_of_tables
        if self.tables.currentWidget() in (self.tables.stack, self.tables.budget):
            self._height_of_tables, height = (
                height or dock.height(),
                max(dock.height(), self.height() * 4 // 9),
            )
        else:
            self._height_of_tables = 0
        if height:
            self.resizeDocks([dock], [height], Qt.Orientation.Vertical)

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – {NAME}")
        self.setWindowModified(self.document.modified)

    def start(self, path: Path | None) -> None:
        """Offer any work that a crash left behind, and open the file named on the command line."""
        if not self.commands.files.offer_recovery() and path:
            self.commands.files.open(path)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # Later, so that the file manager is not kept waiting on our dialogs.
        QTimer.singleShot(0, self, partial(self._take_dropped, paths))

    def _take_dropped(self, paths: list[Path]) -> None:
        suffix = paths[0].suffix.lower() if len(paths) == 1 else ""
        if suffix in PICTURES and self.canvas.isVisible():
            self.commands.backgrounds.add_picture(paths[0])
        elif suffix == PROJECT.suffix:
            self.commands.files.open(paths[0])
        else:
            self.commands.transfer.import_files(paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.commands.files.may_discard())
        if not event.isAccepted():
            return
        self.commands.planning.planner.abandon(wait=True)
        self.relighter.close()
        self.checker.close()
        self.outage.close()
        self.canvas.findings.close()
        self.tables.exposure.close_job()
        self.commands.files.autosave.discard()
        QSettings().setValue("geometry", self.saveGeometry())
        if self._pages.currentWidget() is self._map:
            QSettings().setValue("layout", self.saveState())

"""The main window. It only wires the parts together."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QCloseEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QToolBar

from ringplanner.about import NAME
from ringplanner.document.document import Document
from ringplanner.ui.canvas.view import MapView
from ringplanner.ui.examples import EXAMPLES
from ringplanner.ui.exporting import Exporter
from ringplanner.ui.files import Files
from ringplanner.ui.notice import Notice
from ringplanner.ui.panels.design_panel import DesignPanel
from ringplanner.ui.plan_controls import PlanControls
from ringplanner.ui.start_page import StartPage, application_icon
from ringplanner.ui.theme import Theme, icon
from ringplanner.ui.widgets import action


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.theme, self.document = Theme(self), Document(self)
        self.files, self.exporter = Files(self, self.document), Exporter(self, self.document)
        self.planning = PlanControls(self, self.document)
        self.canvas = MapView(self.document, self.theme)
        self.notice = Notice(self.canvas)
        self.design_panel = DesignPanel(self.document, self.theme)
        self.start_page = StartPage(self.files, [("Open…", "A .ringplan file", self.files.choose_and_open)])
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.canvas)
        self.setCentralWidget(self._pages)
        self._dock = QDockWidget("Design")
        self._dock.setWidget(self.design_panel)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self._dock)
        self._dock.hide()
        self._build_menus()
        self.statusBar().addPermanentWidget(self.planning.status)
        for source in (self.exporter, self.planning):
            source.noticed.connect(self.notice.say)
        self.document.replaced.connect(self._show_workspace)
        self.document.file_changed.connect(self._show_title)
        self.setWindowIcon(application_icon())
        self.setWindowTitle(NAME)
        self.resize(1340, 720)

    def _build_menus(self) -> None:
        file = self.menuBar().addMenu("&File")
        file.addAction(action(self, "&Open…", self.files.choose_and_open, "Ctrl+O"))
        examples = file.addMenu("Open E&xample")
        for example in EXAMPLES:
            examples.addAction(
                action(self, example.title, partial(self.files.open, example.path, as_copy=True))
            )
        file.addAction(action(self, "&Save", self.files.save, "Ctrl+S"))
        file.addAction(action(self, "Save &As…", self.files.save_as, "Ctrl+Shift+S"))
        file.addAction(self.exporter.action)
        file.addMenu(self.exporter.menu)
        file.addAction(action(self, "&Quit", self.close, "Ctrl+Q"))
        view = self.menuBar().addMenu("&View")
        view.addAction(action(self, "Zoom &In", partial(self.canvas.zoom, 1), "Ctrl++", "Ctrl+="))
        view.addAction(action(self, "Zoom &Out", partial(self.canvas.zoom, -1), "Ctrl+-"))
        view.addAction(action(self, "&Fit", self.canvas.fit, "Ctrl+0", "F"))
        self.menuBar().addMenu("&Plan").addActions([self.planning.plan, self.planning.stop])
        toolbar = QToolBar(
            "Tools", movable=False, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon
        )
        toolbar.addAction(self.planning.plan)
        toolbar.addWidget(self.planning.method)
        toolbar.addAction(self.exporter.action)
        self.addToolBar(toolbar)
        for each in self.findChildren(QAction):
            if name := each.property("icon_name"):
                each.setIcon(icon(name, self.theme.colours.text))

    def _show_workspace(self) -> None:
        self._pages.setCurrentWidget(self.canvas)
        self._dock.show()
        self.canvas.setFocus()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – {NAME}")
        self.setWindowModified(self.document.modified)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.may_discard())
        if event.isAccepted():
            self.planning.planner.abandon(wait=True)

"""The properties take room only while there is something to say.

For what is clicked on the map they lie over the foot of the design's lists, since the map must neither
move under the pointer nor be hidden. For what is chosen anywhere else, the map makes way.
"""

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFrame, QToolButton, QWidget

from ringplanner.ui.canvas.canvas import Canvas
from ringplanner.ui.panels.design_panel import DesignPanel
from ringplanner.ui.panels.properties_panel import PropertiesPanel
from ringplanner.ui.widgets.basics import action, column, holding, named, row

WIDTH = 264
SETTING = "properties"
PLACING = (QEvent.Type.Resize, QEvent.Type.Move, QEvent.Type.LayoutRequest, QEvent.Type.MouseButtonRelease)


class PropertiesCard(QFrame):
    def __init__(self, window: QWidget, canvas: Canvas, panel: PropertiesPanel, design: DesignPanel) -> None:
        super().__init__(window)
        self._beside = row(canvas)
        self.with_map = holding(self._beside)
        self._design = design
        self._canvas, self._document, self._panel = canvas, canvas.document, panel
        # Whether the user has closed it since the selection last changed.
        self._is_closed = False
        self.toggle = action(self, "&Properties", self._remember)
        self.toggle.setCheckable(True)
        self.toggle.setChecked(bool(QSettings().value(SETTING, True, bool)))
        close = named(QToolButton(), "Close the properties")
        close.setText("×")
        close.clicked.connect(lambda: self._set_closed(True))
        panel.heading.addWidget(close, 0, Qt.AlignmentFlag.AlignTop)
        self.setLayout(column(panel, margin=1))
        self.setAutoFillBackground(True)
        self.hide()
        self._fitting = QTimer(self, singleShot=True, interval=0)
        self._fitting.timeout.connect(self._place)
        for watched in (canvas, panel.content, design, design.tabs):
            watched.installEventFilter(self)
        self._document.selection_changed.connect(lambda: self._set_closed(False))
        self._document.replaced.connect(lambda: self._set_closed(False))
        self._document.reveal_requested.connect(self._make_way)
        for signal in (self._document.changed, canvas.tool_changed):
            signal.connect(self._refresh)
        design.tabs.tabBarClicked.connect(lambda: self._set_closed(self._is_closed or not self._is_beside))
        canvas.theme.changed.connect(self._draw_border)
        self._draw_border()

    def _draw_border(self) -> None:
        colours = self._canvas.theme.colours
        self.setStyleSheet(f"PropertiesCard {{ border: 1px solid {colours.link}; }}")

    def _remember(self) -> None:
        QSettings().setValue(SETTING, self.toggle.isChecked())
        self._set_closed(False)

    def _set_closed(self, closed: bool) -> None:
        self._is_closed = closed
        self._refresh()

    def _refresh(self) -> None:
        selection, canvas = self._document.selection, self._canvas
        # While the user draws, the whole map must take clicks.
        is_wanted = self.toggle.isChecked() and canvas.tool is canvas.tools[0]
        shown = is_wanted and not self._is_closed and bool(selection.kind or selection.retired)
        if not shown and self.isAncestorOf(self.window().focusWidget()):
            canvas.setFocus()
        self.setVisible(shown)
        self._place()
        self._fitting.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in PLACING:
            self._fitting.start()
        return False

    @property
    def _is_beside(self) -> bool:
        return self._beside.contentsMargins().left() > 0

    def _make_way(self) -> None:
        if not (self.isHidden() or self._is_beside):
            self._beside.setContentsMargins(WIDTH, 0, 0, 0)
            self._beside.activate()
            self._place()
            # The map has shrunk since it brought the selection into view.
            self._document.reveal_requested.emit()

    def _place(self) -> None:
        is_released = QApplication.mouseButtons() == Qt.MouseButton.NoButton
        if self.isHidden():
            if is_released:
                self._beside.setContentsMargins(0, 0, 0, 0)
            return
        if self._design.isVisible() and not self._is_beside:
            host: QWidget = self._design
            area = self._over_the_lists()
        else:
            if is_released:
                self._beside.setContentsMargins(WIDTH, 0, 0, 0)
            host, area = self.with_map, QRect(0, 0, WIDTH, self.with_map.height())
        self.setGeometry(area.translated(host.mapTo(self.window(), QPoint())))
        self.raise_()

    def _over_the_lists(self) -> QRect:
        """Under the answer, and above the ring's diagram if there is room for both."""
        design, content, edges = self._design, self._panel.content, 4
        wanted = (
            max(content.heightForWidth(design.width() - edges), content.minimumSizeHint().height()) + edges
        )
        room = max(design.height() - design.answer.height(), design.height() // 2)
        below = design.diagram.height() if design.diagram.isVisible() else 0
        height, below = min(wanted, room), below if wanted + below <= room else 0
        return QRect(0, design.height() - below - height, design.width(), height)

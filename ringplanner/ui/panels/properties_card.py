"""The properties take room only while there is something to say.

For what is clicked on the map they lie over a corner of it, since the map must not move under the pointer.
For what is chosen anywhere else, the map makes way.
"""

from itertools import islice

from PySide6.QtCore import QEvent, QObject, QRect, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFrame, QToolButton

from ringplanner.ui.canvas.canvas import Canvas
from ringplanner.ui.panels.properties_panel import PropertiesPanel
from ringplanner.ui.widgets.basics import action, column, holding, named, row

WIDTH, GAP, MOST_AVOIDED = 264, 8, 50
SETTING = "properties"
PLACING = (QEvent.Type.Resize, QEvent.Type.Move, QEvent.Type.LayoutRequest, QEvent.Type.MouseButtonRelease)


class PropertiesCard(QFrame):
    def __init__(self, canvas: Canvas, panel: PropertiesPanel) -> None:
        super().__init__()
        self._beside = row(canvas)
        self.with_map = holding(self._beside)
        self.setParent(self.with_map)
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
        for watched in (canvas, panel.content):
            watched.installEventFilter(self)
        self._document.selection_changed.connect(lambda: self._set_closed(False))
        self._document.replaced.connect(lambda: self._set_closed(False))
        self._document.reveal_requested.connect(self._make_way)
        for signal in (self._document.changed, canvas.tool_changed):
            signal.connect(self._refresh)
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
        """On the left, unless it would cover the selection there and not on the right."""
        if self.isHidden():
            if QApplication.mouseButtons() == Qt.MouseButton.NoButton:
                self._beside.setContentsMargins(0, 0, 0, 0)
            return
        if self._is_beside:
            self.setGeometry(0, 0, WIDTH, self.with_map.height())
            return
        room, content = self._canvas.rect().adjusted(GAP, GAP, -GAP, -GAP), self._panel.content
        wanted = max(content.heightForWidth(WIDTH - 2), content.minimumSizeHint().height()) + 2
        left = QRect(room.left(), room.top(), WIDTH, min(wanted, room.height()))
        points = [self._canvas.node_point(name).toPoint() for name in self._selected_sites()]
        corners = left, left.translated(room.width() - WIDTH, 0)
        best = min(corners, key=lambda area: sum(map(area.adjusted(-GAP, -GAP, GAP, GAP).contains, points)))
        self.setGeometry(best.translated(self._canvas.pos()))
        self.raise_()

    def _selected_sites(self) -> list[str]:
        network, selection = self._document.network, self._document.selection
        ends = [network.plant.link_by_id.get(name) for name in islice(selection.links, MOST_AVOIDED)]
        sites = [*islice(selection.nodes, MOST_AVOIDED), *(end for e in ends if e for end in (e.a, e.b))]
        chosen = (network.demand.service_by_id.get(name) for name in islice(selection.services, MOST_AVOIDED))
        sites += (end for each in chosen if each for end in (each.a, each.b))
        if ring := self._document.ring_in_view:
            sites += ring.sites
        return [site for site in sites if site in self._canvas.drawing.node_number]

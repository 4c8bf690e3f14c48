"""The rings and systems against the sites, and beside them the slots of the one in view."""

from itertools import filterfalse

from PySide6.QtGui import QFontMetricsF, QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from ringplanner.analysis.ways import ways_of
from ringplanner.document.document import Document
from ringplanner.drawing.diagrams import slots, stack
from ringplanner.model import Bearer, Design
from ringplanner.ui.grids.picture_view import PictureView
from ringplanner.ui.widgets.basics import column
from ringplanner.ui.widgets.theme import Theme


class StackPanel(QWidget):
    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self._document, self._theme = document, theme
        self._drawn: tuple[Design | None, object] = None, None
        self._ring: Bearer | None = None
        self.stack = PictureView(document, "Rings against sites")
        self.slots = PictureView(document, "Slots against spans")
        self.slots.setAccessibleDescription(slots.KEY)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.stack)
        splitter.addWidget(self.slots)
        splitter.setSizes([1000, 1000])
        self.setLayout(column(splitter))
        for signal in (document.changed, document.selection_changed, document.side_changed, theme.changed):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        network, design = self._document.network, self._document.design if self.isVisible() else None
        outgoing = self._document.outgoing if design else None
        design = outgoing.shown if outgoing else design
        look = QFontMetricsF(self.font()), self._theme.colours
        fresh = self._drawn[0] is not design or self._drawn[1] is not look[1]
        if fresh:
            self._drawn = design, look[1]
            rows = stack.rows_of(outgoing) if outgoing else design.bearers if design else ()
            self.stack.show_picture(
                stack.Stack(network, design, rows, *look, outgoing=outgoing) if design and rows else None
            )
        ring = self._ring_for(design) if design else None
        if fresh or ring is not self._ring:
            self._ring = ring
            self.slots.show_picture(slots.Slots(network, design, ring, *look) if design and ring else None)
        self.slots.setVisible(ring is not None)

    def _ring_for(self, design: Design) -> Bearer | None:
        """It stays while the selected circuits are on it."""
        selection, shown = self._document.selection, self._ring.id if self._ring else ""
        if any(name in selection.circuits for name, _ in design.legs_on.get(shown, ())):
            return design.ring_by_id.get(shown) or design.system_by_id[shown]
        named = selection.rings | selection.retired
        if len(named) != 1 and len(selection.services) == 1:
            named = frozenset(
                [way.ring.id for way in ways_of(design, min(selection.services)) if way.ring][:1]
            )
        if len(named) == 1 and (ring := design.ring_by_id.get(min(named))):
            return ring if ring.holds_circuits else None
        if len(selection) != 1:
            return None
        legs = (leg for name in selection.circuits for leg in design.legs_of.get(name, ()))
        names = (*selection.systems, *(leg.system for leg in legs if leg.system))
        return next(
            filterfalse(
                design.is_wavelength,
                (design.system_by_id[name] for name in names if name in design.system_by_id),
            ),
            None,
        )

"""The slots of the selected system, and the circuits in them."""

from operator import itemgetter

from PySide6.QtGui import QFontMetricsF
from PySide6.QtWidgets import QWidget

from ringplanner.document.document import Document
from ringplanner.drawing.diagrams.slots import Slots
from ringplanner.model import System
from ringplanner.model.rings.slot_text import slots_text
from ringplanner.ui.grids.picture_view import PictureView
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.widgets.basics import column
from ringplanner.ui.widgets.theme import Theme

MOST_ROWS_SHOWN = 6


class SystemView(QWidget):
    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self._document, self._theme = document, theme
        self.slots = PictureView(document, "Slots of the system")
        # The panel is too narrow for a long name beside its slots.
        columns = [Column("Circuits", "\n".join)]
        self.circuits = Table(document, TableModel(columns), self._rows, "circuits", itemgetter(0))
        self.circuits.setMinimumHeight(160)
        self.circuits.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 6)
        self.setLayout(column(self.slots, self.circuits))
        self.hide()
        for signal in (document.changed, document.selection_changed, theme.changed):
            signal.connect(self._refresh)

    @property
    def _system(self) -> System | None:
        """A wavelength has no slots."""
        design, selection = self._document.design, self._document.selection
        if not (design and len(selection) == len(selection.systems) == 1):
            return None
        system = design.system_by_id[min(selection.systems)]
        return None if design.is_wavelength(system) else system

    def _rows(self) -> list[tuple[str, str]]:
        system, design, demand = self._system, self._document.design, self._document.network.demand
        if not (system and design):
            return []
        legs = sorted(design.legs_on.get(system.id, ()), key=lambda on: (on[1].slots, on[1].tributary or 0))
        return [(name, slots_text(leg, system.rate, demand.circuit_by_id[name].rate)) for name, leg in legs]

    def _refresh(self) -> None:
        system, design, picture = self._system, self._document.design, None
        if system and design:
            picture = Slots(
                self._document.network, design, system, QFontMetricsF(self.font()), self._theme.colours
            )
        self.slots.show_picture(picture)
        if picture:
            rows = min(picture.rows, MOST_ROWS_SHOWN)
            self.slots.setFixedHeight(int(picture.header_height + rows * picture.row_height) + 6)
            self.circuits.refresh()
        self.setVisible(picture is not None)

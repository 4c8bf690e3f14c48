"""The catalogue's table, in which numbers and prices are typed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from ringplanner.document.edits.attributes import parse_number, parse_price, typed
from ringplanner.model import InputError
from ringplanner.model.equipment.catalogue import CARD, ITEMS, LIGHT_ITEMS, LINE_OPTIC
from ringplanner.ui.dialogs.catalogue.figures import figures_text
from ringplanner.ui.dialogs.catalogue.rows import KNOWN_ITEMS, Row
from ringplanner.ui.widgets.basics import finish_typing, tooltip

_HEADINGS = ("Item", "Rate", "Part number", "Unit price", "Ports on a card", "Description", "Figures")
_NUMBER, _PRICE, _PORTS, _DESCRIPTION, _FIGURES = range(2, len(_HEADINGS))


def _ticked(ticked: bool) -> Qt.CheckState:
    return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked


class PartsTable(QTableWidget):
    figures_activated = Signal()

    def __init__(self, with_light: bool) -> None:
        super().__init__(0, len(_HEADINGS))
        self._with_light = with_light
        self.rows: Sequence[Row] = ()
        self.setHorizontalHeaderLabels(_HEADINGS)
        self.verticalHeader().hide()
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        # Rows grow to show a long description whole, once the columns have settled.
        fitting = QTimer(self, singleShot=True, interval=0)
        fitting.timeout.connect(self.resizeRowsToContents)
        self.horizontalHeader().sectionResized.connect(lambda: fitting.start())
        self.itemChanged.connect(self._order_this_part)
        self.cellDoubleClicked.connect(
            lambda _, column: self.figures_activated.emit() if column == _FIGURES else None
        )

    @property
    def current(self) -> Row | None:
        return self.rows[line] if 0 <= (line := self.currentRow()) < len(self.rows) else None

    def go_to(self, name: str) -> None:
        self.setCurrentCell(next((n for n, row in enumerate(self.rows) if row.part.name == name), -1), _PRICE)

    def show_rows(self, rows: Sequence[Row]) -> None:
        self.rows, kinds = rows, Counter(row.part.title for row in rows)
        self.setRowCount(len(rows))
        with QSignalBlocker(self):
            for line, row in enumerate(rows):
                part, cells = row.part, self._cells(row)
                by_figures = self._with_light and part.item == LINE_OPTIC
                if part.item in ITEMS and kinds[part.title] > 1 and not by_figures:
                    cells[0].setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsUserCheckable)
                    cells[0].setCheckState(_ticked(not line or rows[line - 1].part.title != part.title))
                    cells[0].setToolTip("Of several parts, the ticked one is ordered.")
                for column, cell in enumerate(cells):
                    self.setItem(line, column, cell)
        self._size_columns()

    def _size_columns(self) -> None:
        described = any(row.part.description for row in self.rows)
        figures = self._with_light or any(row.part.has_figures for row in self.rows)
        self.setColumnHidden(_PORTS, not any(row.part.item == CARD for row in self.rows))
        self.setColumnHidden(_DESCRIPTION, not described)
        self.setColumnHidden(_FIGURES, not figures)
        self.setMinimumSize(*((1100, 420) if figures else (840, 420) if described else (600, 300)))
        header, mode = self.horizontalHeader(), QHeaderView.ResizeMode
        header.setSectionResizeMode(mode.Interactive if figures else mode.Stretch)
        self.resizeColumnsToContents()
        header.setSectionResizeMode(_FIGURES, mode.Stretch)
        header.setSectionResizeMode(_DESCRIPTION, mode.Interactive)
        self.setColumnWidth(_DESCRIPTION, 200 if figures else 240)

    def _cells(self, row: Row) -> list[QTableWidgetItem]:
        part = row.part
        rate = part.rate or ("any rate" if part.item in ITEMS else "")
        texts = part.item, rate, part.part_number, typed(part.price), typed(part.ports), part.description
        figures = figures_text(part) if self._with_light or part.has_figures else ""
        cells = list(map(QTableWidgetItem, (*texts, figures)))
        editable = (_PRICE,) if row.pricing else (_NUMBER, _PRICE, _DESCRIPTION)
        for column, cell in enumerate(cells):
            if column not in editable and not (column == _PORTS and part.item == CARD):
                cell.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
        for column in (_PRICE, _PORTS):
            cells[column].setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        for column in (_DESCRIPTION, _FIGURES):
            cells[column].setToolTip(tooltip(cells[column].text()))
        if row.pricing:
            cells[_NUMBER].setForeground(self.palette().placeholderText())
            cells[_NUMBER].setToolTip("A generic part, with the figures of its class. Give it your price.")
        elif part.item in LIGHT_ITEMS and not self._with_light:
            cells[0].setToolTip("It can be ordered once reach and fibre are checked: see Plan > Rules.")
        elif part.item not in KNOWN_ITEMS:
            cells[0].setForeground(self.palette().placeholderText())
            cells[0].setToolTip("Your own item: it is kept, and no design orders it.")
        return cells

    def _order_this_part(self, changed: QTableWidgetItem) -> None:
        if changed.column() == 0:
            with QSignalBlocker(self):
                for line, row in enumerate(self.rows):
                    if row.part.title == self.rows[changed.row()].part.title and (cell := self.item(line, 0)):
                        cell.setCheckState(_ticked(cell is changed))

    def typed_rows(self) -> dict[int, Row]:
        """By line. The ticked ones come first, which is what orders them."""
        finish_typing()

        def is_unticked(line: int) -> bool:
            return not ((cell := self.item(line, 0)) and cell.checkState() == Qt.CheckState.Checked)

        return {line: self._typed_row(line) for line in sorted(range(len(self.rows)), key=is_unticked)}

    def _typed_row(self, line: int) -> Row:
        row, cells = self.rows[line], (self.item(line, column) for column in range(_NUMBER, _FIGURES))
        number, price, ports, description = (cell.text().strip() if cell else "" for cell in cells)
        try:
            if (each := parse_number(ports)) is not None and each % 1:
                raise InputError("A card has a whole number of ports.")
            whole = None if each is None else int(each)
            part = replace(
                row.part, part_number=number, price=parse_price(price), ports=whole, description=description
            )
        except InputError as error:
            self.setCurrentCell(line, _PRICE)
            raise error.within(row.part.part_number or row.part.title) from None
        return row._replace(part=part)

"""Entering what the store of spares holds."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from ringplanner.document.document import Document
from ringplanner.document.edits.attributes import parse_number
from ringplanner.inventory.spares import ANY_ITEM, added_up, described, number_key, why_unused
from ringplanner.model import InputError
from ringplanner.model.checks import LARGEST_NUMBER
from ringplanner.model.equipment.catalogue import ADM
from ringplanner.model.equipment.rates import tidy_rate
from ringplanner.model.inventory import Spare
from ringplanner.text.words import capitalised
from ringplanner.ui.dialogs.catalogue.rows import KNOWN_ITEMS
from ringplanner.ui.widgets.basics import button, finish_typing, holding, named, row, tooltip
from ringplanner.ui.widgets.forms import FormDialog

_HEADINGS = ("Part number", "Item", "Rate", "Quantity", "Why no order takes it")
NUMBER, ITEM, RATE, QUANTITY, NOTE = range(len(_HEADINGS))
ABOUT = (
    "Every order takes these first: by part number, or by item and rate where there is none. "
    "A number from the catalogue fills in the rest. File > Import reads a table of spares."
)


class StoreDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        self._document, self._spares = document, list[Spare]()
        self.table = named(QTableWidget(0, len(_HEADINGS)), "Spares")
        self.table.setHorizontalHeaderLabels(_HEADINGS)
        self.table.verticalHeader().hide()
        self.table.setWordWrap(False)
        self.table.setMinimumSize(860, 260)
        self.table.horizontalHeader().setDefaultSectionSize(115)
        self.table.horizontalHeader().setSectionResizeMode(NOTE, QHeaderView.ResizeMode.Stretch)
        self.add, self.remove = button("Add", self._add), button("Remove", self._remove)
        fields = {"": self.table, " ": holding(row(None, self.add, self.remove))}
        super().__init__(parent, "Store of Spares", fields, self._keep, ABOUT)
        self.setMinimumWidth(self.minimumSizeHint().width())
        for spare in document.network.spares:
            self._append(described(document.network, spare))
        self.table.itemChanged.connect(self._typed_in)
        self._explain()

    def _append(self, spare: Spare) -> None:
        line = len(self._spares)
        self._spares.append(spare)
        self.table.insertRow(line)
        self._show(line, spare)

    def _show(self, line: int, spare: Spare) -> None:
        items = named(QComboBox(), "Item")
        items.addItems(list(dict.fromkeys((*KNOWN_ITEMS, spare.item))))
        items.setCurrentText(spare.item)
        items.activated.connect(lambda _: self._explain())
        texts = {NUMBER: spare.part_number, RATE: spare.rate or "", QUANTITY: str(spare.quantity), NOTE: ""}
        with QSignalBlocker(self.table):
            self.table.setCellWidget(line, ITEM, items)
            for column, text in texts.items():
                if not self.table.item(line, column):
                    self.table.setItem(line, column, QTableWidgetItem())
                self._cell(line, column).setText(text)
            self._cell(line, NOTE).setFlags(Qt.ItemFlag.ItemIsEnabled)

    def _cell(self, line: int, column: int) -> QTableWidgetItem:
        cell = self.table.item(line, column)
        assert cell is not None
        return cell

    def _add(self) -> None:
        self._append(Spare(ADM, None, 1))
        self.table.setFocus()
        self.table.setCurrentCell(len(self._spares) - 1, NUMBER)
        self._explain()

    def _remove(self) -> None:
        if (line := self.table.currentRow()) >= 0:
            del self._spares[line]
            self.table.removeRow(line)
            self._explain()

    def _typed_in(self, cell: QTableWidgetItem) -> None:
        number, line = number_key(cell.text()) if cell.column() == NUMBER else "", cell.row()
        parts = (p for p in self._document.network.catalogue.parts if number_key(p.part_number) == number)
        if number and (part := next(parts, None)):
            quantity = self._cell(line, QUANTITY).text()
            self._show(line, Spare(part.item, part.rate, 1, part.part_number))
            self._cell(line, QUANTITY).setText(quantity)
        self._explain()

    def _explain(self) -> None:
        self.remove.setEnabled(bool(self._spares))
        with QSignalBlocker(self.table):
            for line in range(len(self._spares)):
                why = capitalised(why_unused(self._document.network, self._part(line)))
                self._cell(line, NOTE).setText(why)
                self._cell(line, NOTE).setToolTip(tooltip(why))

    def _part(self, line: int) -> Spare:
        items = self.table.cellWidget(line, ITEM)
        return replace(
            self._spares[line],
            item=items.currentText() if isinstance(items, QComboBox) else ANY_ITEM,
            rate=tidy_rate(self._cell(line, RATE).text()),
            part_number=self._cell(line, NUMBER).text().strip(),
        )

    def _spare(self, line: int) -> Spare:
        try:
            quantity = parse_number(self._cell(line, QUANTITY).text())
        except InputError:
            quantity = None
        if quantity is None or quantity % 1 or not 0 <= quantity <= LARGEST_NUMBER:
            self.table.setCurrentCell(line, QUANTITY)
            raise InputError(f"Row {line + 1}: give its quantity as a whole number, 0 or more.")
        return replace(self._part(line), quantity=int(quantity))

    def _keep(self) -> None:
        finish_typing()
        spares = added_up(map(self._spare, range(len(self._spares))))
        self._document.edit("Change the Store", replace(self._document.network, spares=spares))

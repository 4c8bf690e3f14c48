"""The tables of nodes, links, lightpaths and circuits, in which values can be typed and pasted."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from ringplanner.document.document import Document
from ringplanner.document.edits.attributes import LIT_AS, NAME, OWN, Attribute, attributes
from ringplanner.document.edits.pasting_rows import clipboard_cells, entries_in_place, entries_under_headings
from ringplanner.document.edits.typing_in import Entry, enter, items_by_id
from ringplanner.exporting.sheets import Cell
from ringplanner.model import InputError, Network
from ringplanner.model.equipment.rates import STANDARD_RATES
from ringplanner.model.equipment.signals import SIGNALS
from ringplanner.model.selection import Kind
from ringplanner.ui.grids.table import Column, Index, Table, TableModel
from ringplanner.ui.widgets.basics import Field
from ringplanner.ui.widgets.keys import DELETING_KEYS
from ringplanner.ui.widgets.messages import tell

WIDTHS = {
    "id": 22,
    "a": 18,
    "b": 18,
    "x": 12,
    "y": 12,
    "km": 10,
    "loss": 10,
    "spare_fibres": 8,
    "lit_as": 9,
    "rate": 10,
    "signal": 8,
    "hub": 5,
    "equipment": 10,
    "protected": 10,
    "movable": 8,
    "aliases": 14,
}
# Beside the user's own columns, none has room to stretch.
OWN_WIDTH, WIDE_WIDTH = 16, 24
# Names give way to the columns of light, and to a route.
NARROW_WIDTH = 12
# An operator's name for a circuit holds its signal and the codes of both ends.
CIRCUIT_NAME_WIDTH = 29
COMMITTING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


def offer_completions(field: QLineEdit, network: Network, attribute: Attribute) -> None:
    choices = {
        "a": network.plant.node_by_id,
        "b": network.plant.node_by_id,
        "rate": STANDARD_RATES,
        "signal": SIGNALS,
        "lit_as": LIT_AS.values(),
    }
    choices |= dict.fromkeys(("protected", "movable", "equipment", "hub", "proposed"), ("yes", "no"))
    if attribute.key in choices:
        completer = QCompleter(list(choices[attribute.key]), field)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        field.setCompleter(completer)


class _Model(TableModel):
    def __init__(self, columns: Sequence[Column], editable: int) -> None:
        super().__init__(columns)
        self.editable = editable

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.column() < self.editable else super().flags(index)


class EditableTable(Table):
    """The attributes come first; the `derived` columns after them are read-only."""

    refused = Signal(str)

    def __init__(self, document: Document, kind: Kind, derived: Sequence[Column]) -> None:
        self._kind, self._derived = kind, derived
        self._attributes = attributes(kind, document.network)
        self._document = document
        self._model = model = _Model(self._columns(), len(self._attributes))
        super().__init__(document, model, lambda: getattr(document.network, kind), kind)
        self.setAccessibleName(kind.capitalize())
        self.setItemDelegate(_Delegate(self))
        self._put_own_columns_last()
        document.changed.connect(self._follow_attributes)

    def _columns(self) -> list[Column]:
        def read(attribute: Attribute, implied: bool, item: object) -> Cell:
            network, design = self._document.network, self._document.design
            return attribute.implied_by(network, design, item) if implied else attribute.get(network, item)

        typed = [
            Column(
                attribute.title,
                partial(read, attribute, False),
                self._width(attribute),
                numeric=attribute.key in ("x", "y", "km", "loss", "spare_fibres"),
                decimals=None,
                # A length that was given in miles has a long tail in km.
                digits=5 if attribute.key == "km" else 10,
                implied=partial(read, attribute, True),
            )
            for attribute in self._attributes
        ]
        return [*typed, *self._derived]

    def _follow_attributes(self) -> None:
        now = attributes(self._kind, self.document.network)
        if now != self._attributes:
            self._attributes, self._model.editable = now, len(now)
            self.set_columns(self._columns())
            self._put_own_columns_last()

    def _put_own_columns_last(self) -> None:
        """On screen only. Otherwise an imported ring would stay in view, and the design's would not."""
        header = self.horizontalHeader()
        own = [attribute.key.startswith(OWN) for attribute in self._attributes]
        order = sorted(range(header.count()), key=lambda number: number < len(own) and own[number])
        for place, number in enumerate(order):
            header.moveSection(header.visualIndex(number), place)

    def _width(self, attribute: Attribute) -> int:
        if attribute.key.startswith(OWN):
            return max(OWN_WIDTH, min(WIDE_WIDTH, len(attribute.title)))
        if attribute is NAME and self._kind == "circuits":
            return CIRCUIT_NAME_WIDTH
        crowded = any(each.key.startswith(OWN) or each.key == "loss" for each in self._attributes)
        if attribute.key in ("id", "a", "b", "risks") and any(
            each.key in ("loss", "route") for each in self._attributes
        ):
            return NARROW_WIDTH
        return WIDTHS.get(attribute.key, WIDE_WIDTH if crowded else 0)

    def attribute(self, index: Index) -> Attribute:
        return self._attributes[index.column()]

    def entries(self, index: Index, text: str) -> list[Entry]:
        """A value typed into one of several selected rows goes to all of them."""
        attribute, item = self.attribute(index), self.table.rows[index.row()]
        together = attribute is not NAME and index.row() in self.selected_rows()
        items = self.selected_items() if together else [item]
        return [
            Entry(item.id, [(attribute, text)], f"{item.id}: " if len(items) > 1 else "") for item in items
        ]

    def paste(self) -> None:
        known, index = items_by_id(self.document.network, self._kind), self.currentIndex()
        try:
            cells = clipboard_cells(QGuiApplication.clipboard().text(), self._kind)
            derived = [column.title for column in self._derived]
            entries = entries_under_headings(cells, self._attributes, derived, known)
            rows = self.selected_rows()
            if (
                entries is None
                and rows
                and len(cells) == len(cells[0]) == 1
                and index.column() < len(self._attributes)
            ):
                entries = self.entries(index, cells[0][0])
            elif entries is None:
                below = [item.id for item in self.table.rows[rows[0] :]] if rows else []
                entries = entries_in_place(
                    cells, self._attributes[max(0, index.column()) if rows else 0 :], below
                )
            before = self.document.network
            self.document.enter("Paste", self._kind, entries)
            if self.document.network is before:
                self.document.noticed.emit(
                    "Nothing changed. To repeat a value, select the rows and type it once."
                )
        except InputError as error:
            tell(self, "Nothing was pasted", error.problems)

    def keeps_key(self, event: QKeyEvent) -> bool:
        typing = event.text().isprintable() and bool(event.text()) and self.selectionModel().hasSelection()
        typing = typing and not event.modifiers() & (
            Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
        )
        pasting = event.matches(QKeySequence.StandardKey.Paste)
        return (
            typing
            or pasting
            or self._clears_cell(event)
            or event.key() == Qt.Key.Key_F2
            or super().keeps_key(event)
        )

    def _clears_cell(self, event: QKeyEvent) -> bool:
        """As in a spreadsheet, these keys empty a value that may be empty. Elsewhere they delete rows."""
        index = self.currentIndex()
        editable = 0 <= index.column() < len(self._attributes)
        return (
            event.key() in DELETING_KEYS
            and editable
            and self.attribute(index).key not in ("id", "a", "b", "signal")
        )

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        entered = hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache
        if entered and below.isValid() and len(self.selected_rows()) == 1:
            self.setCurrentIndex(below)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif self._clears_cell(event):
            self.document.enter("Clear", self._kind, self.entries(self.currentIndex(), ""))
        else:
            super().keyPressEvent(event)


class _Delegate(QStyledItemDelegate):
    """Keeps the editor open on a value that is refused."""

    def __init__(self, table: EditableTable) -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        table, field = self._table, Field(parent)
        offer_completions(field, table.document.network, table.attribute(index))
        return field

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        table = self._table
        assert isinstance(editor, Field)
        editor.setText(table.attribute(index).text(table.document.network, table.table.rows[index.row()]))
        editor.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        table = self._table
        assert isinstance(editor, Field) and table.kind
        # Merely opening a cell must not copy its value to the other selected rows.
        if not editor.isModified() and editor.text() == table.attribute(index).text(
            table.document.network, table.table.rows[index.row()]
        ):
            return
        try:
            table.document.enter(
                f"Change {table.attribute(index).title}", table.kind, table.entries(index, editor.text())
            )
        except InputError as error:
            table.refused.emit(error.problems[0])

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        table = self._table
        pressed = (
            event.key() if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else None
        )
        if pressed in COMMITTING_KEYS and isinstance(editor, Field) and table.kind:
            try:
                enter(table.document.network, table.kind, table.entries(table.currentIndex(), editor.text()))
            except InputError as error:
                table.refused.emit(error.problems[0])
                return True
        elif pressed == Qt.Key.Key_Escape:
            table.refused.emit("")
        return super().eventFilter(editor, event)

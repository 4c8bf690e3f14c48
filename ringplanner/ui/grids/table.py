"""A sortable, filterable table of any rows, whose selection is the document's."""

import csv
import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from ringplanner.document.document import Document
from ringplanner.exporting.sheets import Cell
from ringplanner.formats.formula_guard import as_text
from ringplanner.model import Selection
from ringplanner.model.selection import Kind
from ringplanner.text.lengths import KM, in_unit
from ringplanner.text.words import natural_key
from ringplanner.ui.widgets.basics import tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_ROLES = (
    Role.DisplayRole,
    Role.TextAlignmentRole,
    Role.DecorationRole,
    Role.ToolTipRole,
    Role.ForegroundRole,
)
_DISPLAY, _ALIGNMENT, _DECORATION, _TOOLTIP, _FOREGROUND = _ANSWERED = tuple(map(int, _ROLES))
LONGEST_TITLE = 24


@dataclass(frozen=True)
class Column:
    """`width` is in characters; the column whose width is 0 takes the room that is left."""

    title: str
    value: Callable[[Any], Cell]
    width: int = 0
    numeric: bool = False
    decimals: int | None = 1
    swatch: Callable[[Any], QColor | QIcon] | None = None
    # Shown faintly while the value is blank.
    implied: Callable[[Any], Cell] | None = None
    # Its values are km, and its title has "km" in it. Both are shown in the project's unit.
    length: bool = False
    # The most that are shown where `decimals` is None.
    digits: int = 10

    def title_in(self, unit: str) -> str:
        return self.title.replace(KM, unit) if self.length else self.title

    def value_in(self, unit: str, item: object) -> Cell:
        value = self.value(item)
        return in_unit(value, unit) if self.length and isinstance(value, float | int) else value


def shown(value: Cell, decimals: int | None = 1, digits: int = 10) -> str:
    if isinstance(value, float):
        return f"{value:.{digits}g}" if decimals is None else f"{value:,.{decimals}f}"
    return "" if value is None else f"{value:,}" if isinstance(value, int) else value


def natural_order(value: Cell) -> tuple[int, Any]:
    """R2 before R10, and blanks last."""
    if isinstance(value, str) and value:
        return 1, natural_key(value)
    return (2, 0) if value is None or value == "" else (0, value)


class TableModel(QAbstractTableModel):
    # A column, and a figure in it that is longer than any shown before.
    lengthened = Signal(int, str)

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self.columns, self.unit = columns, KM
        self.rows: list[Any] = []
        self.sort_marks: dict[int, str] = {}
        self.longest: dict[int, int] = {}

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _READ_ONLY

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> object:
        if role == _DISPLAY and orientation == Qt.Orientation.Horizontal:
            return self.columns[section].title_in(self.unit) + self.sort_marks.get(section, "")
        if role == _ALIGNMENT and orientation == Qt.Orientation.Horizontal:
            return _RIGHT if self.columns[section].numeric else _LEFT
        return None

    def data(self, index: Index, role: int = _DISPLAY) -> object:
        if role not in _ANSWERED:
            return None
        column, item = self.columns[index.column()], self.rows[index.row()]
        if role == _ALIGNMENT:
            return _RIGHT if column.numeric else _LEFT
        if role == _DECORATION:
            return column.swatch(item) if column.swatch else None
        if role == _FOREGROUND:
            faint = column.implied and column.value(item) is None
            return QGuiApplication.palette().placeholderText() if faint else None
        value = column.value_in(self.unit, item)
        value = column.implied(item) if value is None and column.implied else value
        text = shown(value, column.decimals, column.digits)
        if column.numeric and len(text) > self.longest.get(index.column(), 0):
            self.longest[index.column()] = len(text)
            self.lengthened.emit(index.column(), text)
        return text if role == _DISPLAY else tooltip(text if len(text) > max(10, column.width) else "")


class Table(QTableView):
    """`source` gives the rows whenever the document changes. Each is the `kind` of thing that `key` names."""

    def __init__(
        self,
        document: Document,
        model: TableModel,
        source: Callable[[], Iterable[Any]],
        kind: Kind | None = None,
        key: Callable[[Any], Any] = attrgetter("id"),
    ) -> None:
        super().__init__()
        self.document, self.table, self.kind = document, model, kind
        self._source, self._key = source, key
        self._filter = ""
        self._keys: list[str] = []
        self._behind = self._following = False
        model.setParent(self)
        self.setModel(model)
        self._set_up_view()
        # Later, since it comes while the table is being painted.
        model.lengthened.connect(self._make_room, Qt.ConnectionType.QueuedConnection)
        self.selectionModel().selectionChanged.connect(self._select_in_document)
        document.changed.connect(self.refresh)
        document.selection_changed.connect(self._follow_selection)

    def _set_up_view(self) -> None:
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setIconSize(self.iconSize().expandedTo(self.fontMetrics().size(0, "M")))
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        # Painting a header asks whether whole columns are selected, one call into Python a row.
        header.setSelectionModel(QItemSelectionModel(self.table, self))
        header.setSectionsClickable(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._sort)
        self._size_columns()

    def set_columns(self, columns: Sequence[Column]) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.table.columns = columns
        self._reset(self.table.rows, self._keys)
        self._size_columns()
        self.refresh()

    def show_only(self, shown: Mapping[str, object]) -> None:
        """Show or hide the columns with these titles."""
        for number, column in enumerate(self.table.columns):
            if column.title in shown:
                self.setColumnHidden(number, not shown[column.title])

    def _size_columns(self) -> None:
        header, self.table.longest = self.horizontalHeader(), {}
        for number, column in enumerate(self.table.columns):
            if column.width:
                header.setSectionResizeMode(number, QHeaderView.ResizeMode.Interactive)
                header.resizeSection(number, self.fontMetrics().horizontalAdvance("0") * column.width + 18)
                self._make_room(number, column.title[:LONGEST_TITLE])
            else:
                header.setSectionResizeMode(number, QHeaderView.ResizeMode.Stretch)

    def _make_room(self, column: int, text: str) -> None:
        """No figure is ever cut off."""
        header, width = self.horizontalHeader(), self.fontMetrics().horizontalAdvance(text) + 18
        if column < header.count() and 0 < header.sectionSize(column) < width:
            header.resizeSection(column, width)

    def _sort(self, section: int, order: Qt.SortOrder) -> None:
        # In the heading's text, since the style's own arrow covers a heading that is set to the right.
        self.table.sort_marks = {section: "▴" if order == Qt.SortOrder.AscendingOrder else "▾"}
        self.horizontalHeader().viewport().update()
        self.refresh()

    def set_filter(self, text: str) -> None:
        self._filter = text.strip().casefold()
        self.refresh()

    def _arranged(self) -> list[Any]:
        rows, columns, header = list(self._source()), self.table.columns, self.horizontalHeader()
        if self._filter:
            unit = self.table.unit
            rows = [
                item
                for item in rows
                if any(self._filter in shown(c.value_in(unit, item)).casefold() for c in columns)
            ]
        if 0 <= header.sortIndicatorSection() < len(columns):
            value = columns[header.sortIndicatorSection()].value
            descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            rows.sort(key=lambda item: natural_order(value(item)), reverse=descending)
        return rows

    def refresh(self) -> None:
        if self.table.unit != self.document.network.length_unit:
            self.table.unit = self.document.network.length_unit
            self.horizontalHeader().viewport().update()
        self._behind = not self.isVisible()
        rows = [] if self._behind else self._arranged()
        keys = list(map(self._key, rows))
        if keys == self._keys:
            self.table.rows = rows
            self.viewport().update()
        else:
            self._reset(rows, keys)
        self._follow_selection()

    def _reset(self, rows: list[Any], keys: list[str]) -> None:
        current, scrolled = self.currentIndex(), self.verticalScrollBar().value()
        row, column = current.row(), current.column()
        self._following = True
        self.table.beginResetModel()
        self.table.rows, self._keys = rows, keys
        self.table.endResetModel()
        if rows and row >= 0:
            current = self.table.index(min(row, len(rows) - 1), column)
            self.selectionModel().setCurrentIndex(current, QItemSelectionModel.SelectionFlag.NoUpdate)
        self.verticalScrollBar().setValue(scrolled)
        self._following = False

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._behind:
            self.refresh()

    def selected_rows(self) -> list[int]:
        ranges = self.selectionModel().selection()
        spans = (range(ranges.at(n).top(), ranges.at(n).bottom() + 1) for n in range(ranges.count()))
        return sorted({row for span in spans for row in span})

    def selected_items(self) -> list[Any]:
        return [self.table.rows[row] for row in self.selected_rows()]

    def _select_in_document(self) -> None:
        if self.kind and not self._following:
            self._following = True
            chosen = Selection.of(self.kind, (self._keys[row] for row in self.selected_rows()))
            self.document.select(chosen.within(self.document.network, self.document.design), reveal=True)
            self._following = False

    def _wanted(self) -> frozenset[str] | None:
        """The keys of the rows that the document has selected; None if it has no say."""
        return self.document.selection.ids(self.kind) if self.kind else None

    def _follow_selection(self) -> None:
        if self._following or (wanted := self._wanted()) is None:
            return
        rows = [row for row, key in enumerate(self._keys) if key in wanted] if wanted else []
        if rows == self.selected_rows():
            return
        selection, last_column = QItemSelection(), len(self.table.columns) - 1
        for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
            span = [row for _, row in run]
            selection.select(self.table.index(span[0], 0), self.table.index(span[-1], last_column))
        self._following = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if rows and self.currentIndex().row() not in rows:
            current = self.table.index(rows[0], max(0, self.currentIndex().column()))
            self.selectionModel().setCurrentIndex(current, QItemSelectionModel.SelectionFlag.NoUpdate)
        self._following = False

    def copy(self) -> None:
        """Copy the selected rows, under their headings, as spreadsheets paste them."""
        text, columns, unit = io.StringIO(), self.table.columns, self.table.unit
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
        writer.writerow(as_text(column.title_in(unit)) for column in columns)
        writer.writerows(
            [as_text(column.value_in(unit, item)) for column in columns] for item in self.selected_items()
        )
        QGuiApplication.clipboard().setText(text.getvalue())

    def keeps_key(self, event: QKeyEvent) -> bool:
        """Whether a key means something here, and so is not the window's shortcut."""
        return event.matches(QKeySequence.StandardKey.Copy) or event.matches(
            QKeySequence.StandardKey.SelectAll
        )

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and self.keeps_key(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

"""Tables that show their names whole."""

from collections.abc import Collection

from PySide6.QtCore import QEvent, QObject, QRect, Qt, QTimer
from PySide6.QtWidgets import QHeaderView

from ringplanner.ui.grids.table import Table

# Rows, and pixels.
MOST_MEASURED = 150
PADDING, NARROWEST, WIDEST = 18, 70, 280


class _Fitter(QObject):
    """It works when the table is next at rest, and only while that is on show."""

    def __init__(self, table: Table, titles: Collection[str]) -> None:
        super().__init__(table)
        self._table, self._titles = table, titles
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._fit_if_shown)
        for signal in (table.table.modelReset, table.document.changed):
            signal.connect(self._soon.start)
        table.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self._soon.start()
        return False

    def _fit_if_shown(self) -> None:
        if self._table.isVisible():
            self._fit()

    def _text(self, row: int, column: int) -> str:
        return str(self._table.table.index(row, column).data() or "")

    def _widths(self) -> dict[int, int]:
        """What each column needs, to show its texts without wrapping."""
        table, widths = self._table, {}
        rows = range(min(MOST_MEASURED, len(table.table.rows)))
        for number, column in enumerate(table.table.columns):
            if column.title in self._titles and not table.isColumnHidden(number):
                lines = {line for row in rows for line in self._text(row, number).splitlines()}
                widest = max(map(table.fontMetrics().horizontalAdvance, (column.title, *lines)))
                widths[number] = widest + self._margin(number)
        return widths

    def _margin(self, column: int) -> int:
        has_swatch = self._table.table.columns[column].swatch
        return PADDING + (self._table.iconSize().width() + 6 if has_swatch else 0)

    def _fit(self) -> None:
        for number, width in self._widths().items():
            self._table.setColumnWidth(number, max(self._table.columnWidth(number), min(width, WIDEST)))


class _Wrapper(_Fitter):
    def __init__(self, table: Table, titles: Collection[str]) -> None:
        super().__init__(table, titles)
        table.setWordWrap(True)
        table.verticalScrollBar().valueChanged.connect(self._fit_rows)
        table.horizontalHeader().sectionResized.connect(lambda: self._soon.start())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A row can get a new text, and keep its key.
        if event.type() == QEvent.Type.Paint:
            QTimer.singleShot(0, self, self._fit_rows)
        return super().eventFilter(watched, event)

    def _fit(self) -> None:
        """Narrow columns get what they need, and the wide ones share the rest."""
        table, wanted = self._table, self._widths()
        others = sum(table.columnWidth(n) for n in range(len(table.table.columns)) if n not in wanted)
        room = table.viewport().width() - others
        spare = max(0, room - sum(wanted.values())) // max(1, len(wanted))
        for done, number in enumerate(sorted(wanted, key=wanted.__getitem__)):
            left = len(wanted) - done
            width = room if left == 1 else min(wanted[number] + spare, room // left)
            table.horizontalHeader().setSectionResizeMode(number, QHeaderView.ResizeMode.Fixed)
            table.setColumnWidth(number, max(width, min(wanted[number], NARROWEST)))
            room -= table.columnWidth(number)
        # Left to itself, the bar can stay although the columns have come to fit.
        policy = Qt.ScrollBarPolicy
        table.setHorizontalScrollBarPolicy(
            policy.ScrollBarAsNeeded if room < 0 else policy.ScrollBarAlwaysOff
        )
        self._fit_rows()

    def _fit_rows(self) -> None:
        """Those in view, since there may be thousands."""
        table, least = self._table, self._table.verticalHeader().defaultSectionSize()
        first, columns = max(0, table.rowAt(0)), table.table.columns
        wrapped = [
            n for n, c in enumerate(columns) if c.title in self._titles and not table.isColumnHidden(n)
        ]
        for row in range(first, min(len(table.table.rows), first + table.height() // least + 1)):
            table.setRowHeight(row, max([least, *(self._height(row, number) for number in wrapped)]))

    def _height(self, row: int, column: int) -> int:
        room = QRect(0, 0, self._table.columnWidth(column) - self._margin(column) + 2, 0)
        text = self._text(row, column)
        return self._table.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text).height() + 4


def keep_whole(table: Table, *titles: str) -> None:
    """These columns share the room that the others leave, and wrap where that is too little."""
    _Wrapper(table, titles)


def widen_for_names(table: Table, *titles: str) -> None:
    """For a table of many columns, which scrolls sideways in any case."""
    _Fitter(table, titles)

"""The first rows of each table, under a choice of what each column is."""

from functools import partial
from pathlib import PurePath

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHeaderView, QTabBar, QTableWidget, QTableWidgetItem, QWidget

from ringplanner.document.import_draft import ImportDraft
from ringplanner.importing.options import Layout
from ringplanner.importing.records.headings import (
    LIGHTPATHS,
    LINKS,
    MATRIX,
    NODES,
    ROLES,
    SETTINGS,
    SHARED_ROLES,
)
from ringplanner.importing.records.values import tidy
from ringplanner.importing.tables.layouts import layout_as
from ringplanner.importing.tables.table import LEFT_OUT, UNCLEAR, Table
from ringplanner.ui.widgets.basics import column, label, menu_text, named, row, tooltip

ROWS_SHOWN, COLUMNS_SHOWN = 30, 60
COLUMN_WIDTH = 108
_KINDS = {
    UNCLEAR: "choose…",
    **{kind: kind for kind in (NODES, LINKS, LIGHTPATHS, MATRIX, SETTINGS)},
    LEFT_OUT: "nothing to import",
}
_ROLE_TITLES = {"": "(not used)", "alias": "other name", "via": "some hops", "links": "route as links"}


class ColumnChooser(QWidget):
    def __init__(self, draft: ImportDraft) -> None:
        super().__init__()
        self._draft = draft
        self.tables, self.kind = (
            QTabBar(expanding=False, drawBase=False),
            named(QComboBox(), "What the table holds"),
        )
        for kind, title in _KINDS.items():
            self.kind.addItem(title, kind)
        self.grid = named(QTableWidget(), "The table's first rows")
        self.grid.setToolTip("")
        self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.grid.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.grid.setTabKeyNavigation(False)
        self.grid.setWordWrap(False)
        self.grid.horizontalHeader().setDefaultSectionSize(COLUMN_WIDTH)
        self.grid.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.grid.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.setLayout(column(row(self.tables, None, label("This table holds"), self.kind), self.grid))
        self.tables.currentChanged.connect(self._show_table)
        self.kind.activated.connect(self._choose_kind)
        draft.files_read.connect(self._list_tables)
        # While the files are read again, and if that fails, there are no tables.
        draft.changed.connect(lambda: self.setVisible(self._has_table()))
        self.hide()

    @property
    def _table(self) -> Table:
        return self._draft.tables[self.tables.currentIndex()]

    def _has_table(self) -> bool:
        return 0 <= self.tables.currentIndex() < len(self._draft.tables)

    def _list_tables(self) -> None:
        tables = self._draft.tables
        while self.tables.count():
            self.tables.removeTab(0)
        titles = [table.sheet or PurePath(table.file).name for table in tables]
        for table, title in zip(tables, titles, strict=True):
            tab = self.tables.addTab(
                menu_text(title + (f", row {table.heading_row}" if titles.count(title) > 1 else ""))
            )
            self.tables.setTabToolTip(tab, tooltip(table.title))
        self.tables.setCurrentIndex(
            next((n for n, table in enumerate(tables) if table.layout.kind == UNCLEAR), 0)
        )

    def _show_table(self) -> None:
        if not self._has_table():
            return
        table, grid = self._table, self.grid
        layout, rows = self._draft.layout(table), table.rows[:ROWS_SHOWN]
        self.kind.setCurrentIndex(self.kind.findData(layout.kind))
        grid.setRowCount(0)
        grid.setColumnCount(min(len(table.headings), COLUMNS_SHOWN))
        grid.setRowCount(len(rows) + 1)
        grid.setHorizontalHeaderLabels(
            [text or f"column {n}" for n, text in enumerate(table.headings[:COLUMNS_SHOWN], 1)]
        )
        grid.setVerticalHeaderLabels(["is", *(str(number) for number, _ in rows)])
        grid.setRowHidden(0, layout.kind not in ROLES)
        for line, (_, cells) in enumerate(rows, 1):
            for index, cell in enumerate(cells[: grid.columnCount()]):
                grid.setItem(line, index, QTableWidgetItem(tidy(cell)[:200]))
        for index in range(grid.columnCount() if layout.kind in ROLES else 0):
            box = named(QComboBox(), f"What column {index + 1} is")
            for role in ("", *ROLES[layout.kind]):
                box.addItem(_ROLE_TITLES.get(role, role), role)
            box.setCurrentIndex(box.findData(layout.roles[index]))
            box.activated.connect(partial(self._choose_role, index, box))
            grid.setCellWidget(0, index, box)

    def _choose_kind(self) -> None:
        self._draft.set_layout(self._table, layout_as(self._table, self.kind.currentData()))
        self._show_table()

    def _choose_role(self, index: int, box: QComboBox, _: int) -> None:
        layout, chosen = self._draft.layout(self._table), box.currentData()
        roles = [("" if role == chosen and role not in SHARED_ROLES else role) for role in layout.roles]
        roles[index] = chosen
        self._draft.set_layout(self._table, Layout(layout.kind, tuple(roles)))
        for number, role in enumerate(roles[:COLUMNS_SHOWN]):
            if isinstance(other := self.grid.cellWidget(0, number), QComboBox):
                other.setCurrentIndex(other.findData(role))

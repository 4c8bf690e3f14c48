"""Designs side by side."""

from collections.abc import Callable
from operator import itemgetter

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QTabWidget, QWidget

from ringplanner.analysis.comparison import ring_differences
from ringplanner.document.document import Document
from ringplanner.exporting.comparison_sheets import SPARE, Comparison, comparison_bytes, variants_sheet
from ringplanner.exporting.sheets import Sheet
from ringplanner.formats.files import write_atomically
from ringplanner.model import NamedRun, RingPlannerError
from ringplanner.ui.grids.table import Column, Table, TableModel, shown
from ringplanner.ui.widgets.basics import ElidedLabel, button, column, label, named, row
from ringplanner.ui.widgets.file_dialogs import FileType, choose_target, suggested_name
from ringplanner.ui.widgets.messages import show_error, wait_for

FILE_TYPES = (FileType("Excel workbook", ".xlsx"), FileType("CSV", ".csv"))
LONGEST_COLUMN, MOST_NOTES = 42, 6


class ComparisonDialog(QDialog):
    """With `use`, one of the variants can be chosen."""

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        comparison: Comparison,
        use: Callable[[NamedRun], None] | None,
    ) -> None:
        super().__init__(parent)
        self._document, self._comparison, self._use = document, comparison, use
        runs, standings, notes = comparison.runs, comparison.standings, comparison.notes
        self.setWindowTitle("Ring types compared" if standings else "Side by side")
        self.table = self._table(comparison.side_by_side, 2)
        self.variants = self._table(variants_sheet(standings), 0) if standings else None
        self.verdict = label(" ".join(notes[:1]), bold=True, wrap=True)
        self.notes = label("\n".join(notes[1:MOST_NOTES]), wrap=True)
        self.rings = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "The rings that differ")
        self.rings.setPlainText("\n".join(ring_differences(*runs)) if len(runs) == 2 else "")
        self._take, self.status = button("Use This One", self._adopt), ElidedLabel()
        tables: QWidget = self.table
        if self.variants:
            tables = tabs = QTabWidget()
            tabs.addTab(self.variants, "&Variants")
            tabs.addTab(self.table, "&Figures and Parts")
        export, close = button("Export…", self._export), button("Close", self.reject)
        footer = row(self._take, self.status, export, close)
        footer.setStretch(1, 1)
        layout = column(self.verdict, tables, self.notes, self.rings, footer, margin=12)
        layout.setStretch(1, 3)
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self.verdict.setVisible(bool(notes))
        self.notes.setVisible(len(notes) > 1)
        self.rings.setVisible(len(runs) == 2)
        self._take.setVisible(bool(use and self.variants))
        if self.variants:
            self.variants.setSelectionMode(Table.SelectionMode.SingleSelection)
            self.variants.selectionModel().selectionChanged.connect(self._show_choice)
            self.variants.horizontalHeader().setStretchLastSection(True)
            self.variants.setFocus(Qt.FocusReason.OtherFocusReason)
        self.finished.connect(self.deleteLater)
        self.resize(min(1200, max(560, (self.variants or self.table).horizontalHeader().length() + 60)), 580)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        # A table has its rows only once it is shown.
        if self.variants and not self._chosen:
            self.variants.selectRow(0)

    def _table(self, sheet: Sheet, decimals: int) -> Table:
        columns = []
        for number, title in enumerate(sheet.headings):
            cells = [line[number] for line in sheet.rows]
            places = 1 if title == SPARE else decimals
            width = min(LONGEST_COLUMN, max(len(shown(cell, places)) for cell in (title, *cells)))
            numeric = not any(isinstance(cell, str) for cell in cells)
            columns.append(Column(title, itemgetter(number), max(3, width), numeric, places))
        table = Table(self._document, TableModel(columns), lambda: sheet.rows, key=itemgetter(0))
        table.refresh()
        return named(table, sheet.title)

    @property
    def _chosen(self) -> NamedRun | None:
        names = [line[0] for line in self.variants.selected_items()] if self.variants else []
        return next((run for run in self._comparison.runs if run.name in names), None)

    def _show_choice(self) -> None:
        chosen, standings = self._chosen, self._comparison.standings
        self._take.setEnabled(chosen is not None)
        rings = [each.of.rings_text for each in standings.rows if each.of.run is chosen] if standings else []
        self.status.setText(f"{chosen.name}: {rings[0] or 'no rings'}" if chosen else "")

    def _adopt(self) -> None:
        if (chosen := self._chosen) and self._use:
            self.accept()
            self._use(chosen)

    def _export(self) -> None:
        name = suggested_name(self._document)
        if not (
            target := choose_target(self, "Export", name.with_name(f"{name.name} comparison"), FILE_TYPES)
        ):
            return
        path = target[0]

        def write(_: object) -> None:
            write_atomically({path: comparison_bytes(self._comparison, path)})

        try:
            wait_for(self, f"Writing {path.name}", write, stoppable=False)
        except RingPlannerError as error:
            show_error(self, "Cannot export", error)
        else:
            self.status.setText(f"Exported {path}")


def show_comparison(
    parent: QWidget,
    document: Document,
    compared: Callable[[], Comparison],
    use: Callable[[NamedRun], None] | None = None,
) -> None:
    try:
        # Stop here would lose the designs that were waited for.
        comparison = wait_for(parent, "Comparing", lambda _: compared(), stoppable=use is None)
    except RingPlannerError as error:
        show_error(parent, "Cannot compare", error)
    else:
        ComparisonDialog(parent, document, comparison, use).exec()

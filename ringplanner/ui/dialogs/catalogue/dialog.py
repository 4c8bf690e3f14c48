"""Editing parts, their prices and their figures, and carrying them between projects."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QCheckBox, QLayout, QLineEdit, QWidget

from ringplanner.analysis.materials import bill_of_materials
from ringplanner.analysis.money import has_prices
from ringplanner.document.document import Document
from ringplanner.document.edits.light import with_light, without_withdrawn_optics
from ringplanner.formats.catalogue_json import write_catalogue
from ringplanner.importing.options import Options
from ringplanner.importing.sources.report import Report
from ringplanner.inventory.equipment import with_catalogue
from ringplanner.model import Catalogue, InputError, Part, RingPlannerError
from ringplanner.model.equipment.catalogue import LINE_OPTIC
from ringplanner.ui.dialogs.catalogue.figures import PartDialog
from ringplanner.ui.dialogs.catalogue.rows import KNOWN_ITEMS, Row, line_rates, rows_of, with_rows
from ringplanner.ui.dialogs.catalogue.table import PartsTable
from ringplanner.ui.widgets.basics import action, button, column, holding, row
from ringplanner.ui.widgets.file_dialogs import FileType, choose_files, choose_target, suggested_name
from ringplanner.ui.widgets.forms import FormDialog
from ringplanner.ui.widgets.messages import show_error, tell, wait_for

FILE_TYPE = FileType("Ring Planner catalogue", ".json")
_LOADED = "Catalogues and price lists (*.json *.csv *.tsv *.txt *.xlsx *.xls *.ods);;All files (*)"
ABOUT_LIGHT = (
    "Each hop gets the cheapest optics and other parts that light it, judged by their figures. "
    "Part numbers in grey are generic classes, which need only your prices."
)
ABOUT = "Each ADM takes its line optics. A rate whose row is left empty takes the row for any rate."


class CatalogueDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        self._document, self._light = document, document.network.settings.light
        self.currency, self.table = QLineEdit(placeholderText="such as EUR"), PartsTable(bool(self._light))
        self.currency.setMaximumWidth(120)
        self.table.figures_activated.connect(self._edit)
        self.table.currentCellChanged.connect(self._enable)
        paste = action(self.table, "Paste a Price List", self._paste, "Ctrl+V")
        paste.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.table.addAction(paste)
        self._edit_button, self._remove_button = button("Edit…", self._edit), button("Remove", self._remove)
        buttons = row(
            button("Load…", self._load),
            button(paste.text(), self._paste),
            button("Save As…", self._save),
            None,
            button("Add…", self._add),
            self._edit_button,
            self._remove_button,
        )
        self.generic = QCheckBox("Keep the &generic parts on offer beside those with figures of my own")
        self.generic.setChecked(bool(self._light and self._light.generic_parts))
        self.generic.clicked.connect(lambda: self._show_again())
        fields = {
            "&Currency": self.currency,
            "&Parts": self.table,
            " ": holding(column(buttons, self.generic)),
        }
        super().__init__(parent, "Catalogue", fields, self._keep, ABOUT_LIGHT if self._light else ABOUT)
        self._show(document.network.catalogue)
        QTimer.singleShot(0, self, self._go_to_missing_price)

    def _go_to_missing_price(self) -> None:
        network, design = self._document.network, self._document.design
        bill = bill_of_materials(network, design) if design else []
        missing = {(n.item, n.rate, n.part_number) for n in bill if n.to_order and n.price is None}
        parts = (each.part for each in self.table.rows)
        part = next((p for p in parts if (p.item, p.rate, p.part_number) in missing), None)
        # A first price list is begun at the top, with its currency.
        if part and has_prices(network):
            self.table.go_to(part.name)
            self.table.setFocus()

    def _show(self, catalogue: Catalogue) -> None:
        self._shown = catalogue
        self.currency.setText(catalogue.currency)
        self.table.show_rows(rows_of(self._document.network, catalogue, self.generic.isChecked()))
        # Without figures of the user's own, they are on offer in any case.
        self.generic.setVisible(any(part.has_figures for part in catalogue.parts) and bool(self._light))
        # Until the dialog is shown, its inner layouts keep the size that the empty table had.
        for layout in self.findChildren(QLayout):
            layout.invalidate()
        self.setMinimumWidth(self.minimumSizeHint().width())
        self._enable()

    def _enable(self) -> None:
        current = self.table.current
        self._edit_button.setEnabled(bool(current and current.part.item in KNOWN_ITEMS))
        self._remove_button.setEnabled(bool(current and not current.pricing))

    def _catalogue_of(self, rows: Iterable[Row]) -> Catalogue:
        return with_rows(replace(self._shown, currency=self.currency.text().strip()), rows)

    def _typed(self) -> Catalogue:
        return self._catalogue_of(self.table.typed_rows().values())

    def _show_again(self, without: int | None = None) -> None:
        try:
            self._show(
                self._catalogue_of(each for n, each in self.table.typed_rows().items() if n != without)
            )
        except InputError as error:
            show_error(self, "Correct the table first", error)

    def _remove(self) -> None:
        self._show_again(without=self.table.currentRow())

    def _add(self) -> None:
        self._ask_for_part(len(self.table.rows))

    def _edit(self) -> None:
        if self._edit_button.isEnabled():
            self._ask_for_part(self.table.currentRow())

    def _ask_for_part(self, line: int) -> None:
        """A line past the last is a new part's."""
        try:
            rows = self.table.typed_rows()
        except InputError as error:
            show_error(self, "Correct the table first", error)
            return
        rates = sorted(filter(None, line_rates(self._document.network)))
        old = rows.get(line) or Row(Part(LINE_OPTIC, next(iter(rates), None)))

        def keep(part: Part) -> None:
            catalogue = self._catalogue_of({**rows, line: old.changed_to(part)}.values())
            had, has = (any(p.has_figures for p in each.parts) for each in (self._shown, catalogue))
            # One part of the user's own must not withdraw all the generic ones unasked.
            if has and not had:
                self.generic.setChecked(True)
            self._show(catalogue)
            self.table.go_to(part.name)

        PartDialog(self, old.part, rates, keep, new=line not in rows).exec()

    def _keep(self) -> None:
        network = with_catalogue(self._document.network, self._typed())
        light = self._light and replace(self._light, generic_parts=self.generic.isChecked())
        network = without_withdrawn_optics(with_light(network, light))
        self._document.edit("Change Catalogue", network)
        if network.settings.light != light:
            self._document.noticed.emit(
                "An optic that was chosen by hand is gone, so the planner chooses there."
            )

    def _load(self) -> None:
        from ringplanner.importing.catalogues import catalogue_in_file

        try:
            if paths := choose_files(self, "Load a catalogue or a price list", _LOADED):
                self._take(
                    *wait_for(
                        self, "Reading", lambda job: catalogue_in_file(paths[-1], Options(), job.progress())
                    )
                )
        except RingPlannerError as error:
            show_error(self, "Cannot load the catalogue", error)

    def _paste(self) -> None:
        from ringplanner.importing.assembly.pricing import updated
        from ringplanner.importing.catalogues import catalogue_in
        from ringplanner.importing.reading import read_clipboard

        text = QApplication.clipboard().text()
        try:
            pasted, report = wait_for(
                self,
                "Reading the clipboard",
                lambda job: catalogue_in(read_clipboard(text, job.progress()), Options()),
            )
            self._take(updated(self._typed(), pasted, report), report)
        except RingPlannerError as error:
            show_error(self, "Cannot paste the prices", error)

    def _take(self, catalogue: Catalogue, report: Report) -> None:
        self._show(catalogue)
        if report.warnings:
            tell(self, "Check these prices", report.warnings)

    def _save(self) -> None:
        try:
            catalogue, name = self._typed(), suggested_name(self._document).with_name("catalogue")
            if target := choose_target(self, "Save catalogue", name, [FILE_TYPE]):
                write_catalogue(catalogue, target[0])
        except RingPlannerError as error:
            show_error(self, "Cannot save the catalogue", error)

"""Importing files and the clipboard, and writing the network for other tools."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog

from ringplanner import api
from ringplanner.analysis.summary import contents
from ringplanner.formats.files import write_atomically
from ringplanner.model import Project, RingPlannerError, Selection
from ringplanner.text.words import listed
from ringplanner.ui.canvas.view import MapView
from ringplanner.ui.commands.files import Files
from ringplanner.ui.widgets.basics import action, finish_typing
from ringplanner.ui.widgets.file_dialogs import FileType, choose_files, choose_target, suggested_name
from ringplanner.ui.widgets.messages import ask, show_error, wait_for

if TYPE_CHECKING:
    from ringplanner.document.import_draft import Reader

_SUFFIXES = (
    "csv tsv txt xlsx xlsm xls ods n2p json xml gml graphml geojson kml kmz shp zip gpkg tab mif ringplan"
)
IMPORTABLE = f"Networks, tables and maps ({' '.join(f'*.{suffix}' for suffix in _SUFFIXES.split())})"
NETWORK_TYPES = (
    FileType("Workbook", ".xlsx"),
    FileType("CSV tables", ".csv"),
    FileType("GraphML", ".graphml"),
    FileType("GeoJSON", ".geojson"),
)


class NetworkTransfer(QObject):
    noticed = Signal(str)

    def __init__(self, view: MapView, files: Files) -> None:
        super().__init__(view)
        self._view, self._document, self._files = view, view.document, files
        self.from_files = action(view, "&Import…", self.choose_and_import, "Ctrl+I")
        self.from_clipboard = action(view, "Import from &Clipboard…", self.import_clipboard, "Ctrl+Shift+V")
        self.template = action(view, "Save a &Template Workbook…", self._write_template)
        self.to_files = action(view, "Export &Network…", self._write_network)
        files.foreign_file_opened.connect(lambda path: self.import_files([path], adding=False))

    def choose_and_import(self) -> None:
        if paths := choose_files(
            self._view.window(), "Import: select all your files at once", IMPORTABLE, several=True
        ):
            self.import_files(paths)

    def import_files(self, paths: Sequence[Path], adding: bool | None = None) -> None:
        from ringplanner.importing.reading import read_files

        self._import(partial(read_files, paths, short_names=True), adding)

    def import_clipboard(self) -> None:
        from ringplanner.importing.reading import read_clipboard

        text = QGuiApplication.clipboard().text()
        self._import(lambda _, progress: read_clipboard(text, progress), None)

    def _import(self, read: "Reader", adding: bool | None) -> None:
        from ringplanner.document.import_draft import ImportDraft
        from ringplanner.ui.dialogs.importing.dialog import ImportDialog

        finish_typing()
        draft = ImportDraft(read, self._document.network, adding, self)
        dialog = ImportDialog(self._view.window(), draft, self._view.theme)
        if dialog.exec() == QDialog.DialogCode.Accepted and draft.result:
            if draft.adding:
                self._add(draft.result.project)
            elif self._files.may_discard():
                self._document.replace(dialog.named(draft.result.project), None, modified=True)
        dialog.deleteLater()
        draft.deleteLater()

    def _add(self, project: Project) -> None:
        before = self._document.network
        self._document.edit("Import", project.network, Selection())
        if project.network.nodes != before.nodes:
            self._view.fit()
        self.noticed.emit(f"The network now has {contents(project.network)}. Ctrl+Z takes the import back.")

    def _write_template(self) -> None:
        from ringplanner.exporting.network_files import template_bytes

        name = suggested_name(self._document).with_name("network template")
        if target := choose_target(self._view.window(), "Save a template workbook", name, NETWORK_TYPES[:1]):
            try:
                write_atomically({target[0]: template_bytes()})
            except RingPlannerError as error:
                show_error(self._view.window(), "Cannot save the template", error)
            else:
                self.noticed.emit(f"Saved {target[0]}. Fill it in, then import it.")

    def _write_network(self) -> None:
        from ringplanner.exporting.network_files import NOT_DEGREES, csv_paths

        finish_typing()
        view, network = self._view, self._document.network
        if not (
            target := choose_target(view, "Export the network", suggested_name(self._document), NETWORK_TYPES)
        ):
            return
        path, kind = target
        written = csv_paths(path, bool(network.spares)) if kind.suffix == ".csv" else [path]
        # The file dialog has only asked about the name that was typed.
        taken = listed(each.name for each in written if each != path and each.exists())
        if taken and ask(view, "Export the network", f"Replace {taken}?", "Replace", "Cancel") != "Replace":
            return
        try:
            wait_for(view, f"Writing {path.name}", lambda _: api.write_network(Project(network), path), False)
        except RingPlannerError as error:
            show_error(view, "Cannot export", error)
        else:
            caveat = (
                f" Note that {NOT_DEGREES}"
                if kind.suffix == ".geojson" and not network.plant.geographic
                else ""
            )
            self.noticed.emit(f"Exported {listed(each.name for each in written)} to {path.parent}.{caveat}")

"""Exporting the current design."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from ringplanner.document.document import Document
from ringplanner.formats.exports import DESIGN_WRITERS, MATERIALS_WRITERS, Writer
from ringplanner.formats.files import write_atomically
from ringplanner.model.errors import RingPlannerError
from ringplanner.ui.file_dialogs import FileType, choose_target, suggested_name
from ringplanner.ui.messages import show_error, tell, wait_for
from ringplanner.ui.widgets import action, finish_typing

# Each type of file, with its writer and what is added to the suggested name.
EXPORTS: Mapping[FileType, tuple[Writer, str]] = {
    FileType("Design as JSON", ".json"): (DESIGN_WRITERS[".json"], "design"),
    FileType("Design as CSV", ".csv"): (DESIGN_WRITERS[".csv"], "design"),
    FileType("Bill of materials as CSV", ".csv"): (MATERIALS_WRITERS[".csv"], "materials"),
}


class Exporter(QObject):
    noticed = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.action = action(window, "&Export…", partial(self.export, list(EXPORTS)), "Ctrl+E", icon="export")
        self.menu = QMenu("Export &As", window)
        self.menu.addActions(
            [action(window, f"{kind.title}…", partial(self.export, [kind])) for kind in EXPORTS]
        )

    def export(self, types: Sequence[FileType]) -> None:
        finish_typing()
        network, design = self._document.network, self._document.design
        if design is None:
            cause = (
                "The design is out of date" if self._document.outdated_design else "There is no design yet"
            )
            tell(self._window, "Nothing to export", [f"{cause}. Press F5 to plan, then export."], warn=False)
            return
        name = suggested_name(self._document)
        name = name.with_name(f"{name.name} {EXPORTS[types[0]][1]}")
        if target := choose_target(self._window, "Export", name, types):
            path, writer = target[0], EXPORTS[target[1]][0]
            try:
                data = wait_for(self._window, f"Preparing {path.name}", lambda _: writer(network, design))
                wait_for(
                    self._window, f"Writing {path.name}", lambda _: write_atomically({path: data}), False
                )
            except RingPlannerError as error:
                show_error(self._window, "Cannot export", error)
            else:
                self.noticed.emit(f"Exported {path}")

"""Opening and saving the project."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ringplanner import api
from ringplanner.document.document import Document
from ringplanner.document.layout import with_every_node_drawn
from ringplanner.model.errors import RingPlannerError
from ringplanner.model.project import Project
from ringplanner.ui.file_dialogs import FileType, choose_files, choose_target, suggested_name
from ringplanner.ui.messages import ask, show_error, tell, wait_for

PROJECT = FileType("Ring Planner network", ".ringplan")


def read_for_display(path: Path) -> Project:
    project = api.open_project(path)
    return replace(project, network=with_every_node_drawn(project.network))


class Files(QObject):
    noticed = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document

    def may_discard(self) -> bool:
        """Offer to save unsaved work. False if the user would rather keep it open."""
        if not self._document.modified:
            return True
        question = f"Save the changes to {self._document.title}?"
        answer = ask(self._window, "Unsaved changes", question, "Save", "Discard", "Cancel")
        return self.save() if answer == "Save" else answer == "Discard"

    def choose_and_open(self) -> None:
        for path in choose_files(self._window, "Open", PROJECT.filter):
            self.open(path)

    def open(self, path: Path, as_copy: bool = False) -> None:
        """With `as_copy`, saving asks for a new name."""
        # Asked first, since the file to open may be the one that is then saved.
        if not self.may_discard():
            return
        try:
            project = wait_for(self._window, f"Opening {path.name}", lambda _: read_for_display(path))
        except RingPlannerError as error:
            show_error(self._window, "Cannot open the file", error)
            return
        self._document.replace(project, None if as_copy else path.absolute())
        if project.warnings:
            tell(self._window, "Opened with warnings", [f"{path.name}: {line}" for line in project.warnings])

    def save(self) -> bool:
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        target = choose_target(self._window, "Save as", suggested_name(self._document), [PROJECT])
        return target is not None and self._save_to(target[0])

    def _save_to(self, path: Path) -> bool:
        project = self._document.project()
        try:
            wait_for(self._window, f"Saving {path.name}", lambda _: api.write_project(project, path), False)
        except RingPlannerError as error:
            advice = (
                "Your work is still open, and the old file is whole. File > Save As can put it elsewhere."
            )
            tell(self._window, "Cannot save", [*error.problems, advice])
            return False
        self._document.mark_saved(project, path)
        return True

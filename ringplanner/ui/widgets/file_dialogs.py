"""Choosing files."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from ringplanner.document.document import Document
from ringplanner.ui.widgets.messages import ask


class FileType(NamedTuple):
    title: str
    suffix: str

    @property
    def filter(self) -> str:
        return f"{self.title} (*{self.suffix})"


def _last_folder() -> Path:
    return Path(str(QSettings().value("folder", str(Path.home()))))


def choose_files(parent: QWidget, title: str, filters: str, several: bool = False) -> list[Path]:
    arguments = (parent, title, str(_last_folder()), f"{filters};;All files (*)")
    names = (
        QFileDialog.getOpenFileNames(*arguments)[0]
        if several
        else [QFileDialog.getOpenFileName(*arguments)[0]]
    )
    paths = [Path(name) for name in names if name]
    if paths:
        QSettings().setValue("folder", str(paths[0].parent))
    return paths


def choose_folder(parent: QWidget, title: str, start: Path) -> Path | None:
    if name := QFileDialog.getExistingDirectory(parent, title, str(start)):
        QSettings().setValue("folder", name)
    return Path(name) if name else None


def suggested_name(document: Document) -> Path:
    """A folder and a name without extension for a file made from this document."""
    if document.path:
        return document.path.with_suffix("")
    return _last_folder() / re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", document.title)[:100]


def choose_target(
    parent: QWidget, title: str, name: Path, types: Sequence[FileType]
) -> tuple[Path, FileType] | None:
    """Ask where to write, and as which type. An extension that is typed decides the type."""
    filters = [kind.filter for kind in types]
    start = f"{name}{types[0].suffix}"
    typed, chosen_filter = QFileDialog.getSaveFileName(parent, title, start, ";;".join(filters))
    if not typed:
        return None
    path, chosen = Path(typed), types[filters.index(chosen_filter) if chosen_filter in filters else 0]
    chosen = next((kind for kind in (chosen, *types) if kind.suffix == path.suffix.lower()), chosen)
    if path.suffix.lower() != chosen.suffix:
        path = path.with_name(path.name + chosen.suffix)
        question = f"{path.name} already exists. Replace it?"
        if path.exists() and ask(parent, title, question, "Replace", "Cancel") != "Replace":
            return None
    QSettings().setValue("folder", str(path.parent))
    return path, chosen

"""Exporting the current design, and the canvas as a picture."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QObject, Signal
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QWidget

from ringplanner.formats.files import write_atomically
from ringplanner.model import OutputError, Progress, RingPlannerError
from ringplanner.text.words import count, listed
from ringplanner.ui.canvas.view import MapView
from ringplanner.ui.dialogs.export import FORMATS, ORDER, ExportDialog, Output, outputs_for
from ringplanner.ui.widgets.basics import action, finish_typing
from ringplanner.ui.widgets.file_dialogs import FileType, choose_folder, choose_target, suggested_name
from ringplanner.ui.widgets.messages import ask, show_error, tell, wait_for

PNG_SCALE = 3


def picture_bytes(view: MapView, suffix: str) -> bytes:
    """What the canvas shows, without the marks of its tools."""
    buffer = QBuffer()
    device = (
        QSvgGenerator() if suffix == ".svg" else QImage(view.size() * PNG_SCALE, QImage.Format.Format_RGB32)
    )
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if isinstance(device, QSvgGenerator):
        device.setOutputDevice(buffer)
        device.setSize(view.size())
        device.setViewBox(view.rect())
        device.setResolution(view.logicalDpiX())
    else:
        device.setDevicePixelRatio(PNG_SCALE)
    with QPainter(device) as painter:
        painter.fillRect(view.rect(), QColor(view.theme.colours.surface))
        view.paint_map(painter)
    if isinstance(device, QImage):
        QImageWriter(buffer, b"png").write(device)
    return bytes(buffer.data().data())


class Exporter(QObject):
    noticed = Signal(str)

    def __init__(self, view: MapView) -> None:
        super().__init__(view)
        self._view, self._document = view, view.document
        self.action = action(view, "&Export…", self._choose, "Ctrl+E", icon="export")
        self.order = action(view, "Export the &Order…", self._export_order, "Ctrl+Shift+E")

    def _obstacle(self) -> str:
        finish_typing()
        if self._document.design:
            return ""
        cause = "The design is out of date" if self._document.outdated_design else "There is no design yet"
        return f"{cause}. Press F5 to plan, then export."

    def _choose(self) -> None:
        obstacle = self._obstacle()
        outputs = outputs_for(self._document.network, self._document.design)
        ExportDialog(self._view.window(), outputs, obstacle, self._export_one, self._export_all).exec()

    def _export_order(self) -> None:
        if obstacle := self._obstacle():
            tell(self._view, "Nothing to export", [obstacle], warn=False)
        else:
            self._export_one(self._view, ORDER, ORDER.suffixes[0])

    def _name(self, output: Output) -> Path:
        name = suggested_name(self._document)
        return name.with_name(f"{name.name} {output.ending}")

    def _export_one(self, parent: QWidget, output: Output, suffix: str) -> str:
        types = [FileType(FORMATS[each], each) for each in dict.fromkeys((suffix, *output.suffixes))]
        if not (target := choose_target(parent, f"Export: {output.title}", self._name(output), types)):
            return ""
        return self._write(parent, {target[0]: output}, f"Exported {target[0]}")

    def _export_all(self, parent: QWidget) -> str:
        title = "Export the whole set"
        if not (folder := choose_folder(parent, f"{title} to a folder", self._name(ORDER).parent)):
            return ""
        outputs = outputs_for(self._document.network, self._document.design)
        files = {folder / f"{self._name(each).name}{each.suffixes[0]}": each for each in outputs}
        taken = listed((path.name for path in files if path.exists()), len(files))
        if taken and ask(parent, title, f"Replace {taken}?", "Replace", "Cancel") != "Replace":
            return ""
        return self._write(parent, files, f"Exported {count(len(files), 'file')} to {folder}")

    def _write(self, parent: QWidget, files: Mapping[Path, Output], done: str) -> str:
        """All of them or none, so that a folder never holds the papers of two designs."""
        network, design, data = self._document.network, self._document.design, {}
        if runs := self._document.saved_runs:
            network = replace(network, saved_runs=runs)
        try:
            for path, output in files.items():
                if not (writer := output.writers[path.suffix.lower()]):
                    data[path] = picture_bytes(self._view, path.suffix.lower())
                elif design:
                    data[path] = _prepare(parent, path.name, partial(writer, network, design))
                else:
                    raise OutputError(self._obstacle())
            wait_for(parent, "Writing", lambda _: write_atomically(data), False)
        except RingPlannerError as error:
            show_error(parent, "Cannot export", error)
            return ""
        self.noticed.emit(done)
        return done


def _prepare(parent: QWidget, name: str, writer: Callable[[Progress], bytes]) -> bytes:
    return wait_for(parent, f"Preparing {name}", lambda job: writer(job.progress()))

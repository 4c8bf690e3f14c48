"""Retake every picture in the manual, by following its walk-through in the window.

It needs a display of at least 1366×768, and Poppler's pdftoppm for the papers.

python packaging/screenshots.py [FOLDER]
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from ringplanner import export
from ringplanner.about import MANUAL
from ringplanner.analysis.failures import LINK, Failure
from ringplanner.model import Selection
from ringplanner.ui.application import create_application, keep_settings_in
from ringplanner.ui.canvas.colourings import MARGIN, TITLES
from ringplanner.ui.commands.examples import EXAMPLES, NEXT_QUARTER, OPERATOR, Example
from ringplanner.ui.dialogs.importing.dialog import ImportDialog
from ringplanner.ui.window import MainWindow

PATIENCE, GAP = 120, 12


def _town() -> str:
    """A made-up map with a ring that needs a join, a near miss, and a piece apart."""
    folders = {
        "Sites": {
            "Mill": "8,50",
            "Quay": "8.1,50",
            "Tower": "8.09,50.05",
            "Farm": "8.01,50.045",
            "Depot": "8.14,50.03",
        },
        "Cables": {
            "South": "8,50 8.03,49.993 8.06,50.002 8.1,50",
            "East": "8.1,50 8.105,50.025 8.09,50.05 8.05,50.056",
            "West": "8.0497,50.056 8.01,50.045 7.994,50.02 8,50",
            "Cross": "8.06,50.00205 8.055,50.03 8.0877,50.0475",
            "Yard": "8.14,50.03 8.13,50.015 8.135,50.005",
        },
    }
    text = ""
    for folder, marks in folders.items():
        kind = "Point" if folder == "Sites" else "LineString"
        shapes = (
            f"<name>{name}</name><{kind}><coordinates>{at}</coordinates></{kind}>"
            for name, at in marks.items()
        )
        text += (
            f"<Folder><name>{folder}</name>{''.join(f'<Placemark>{s}</Placemark>' for s in shapes)}</Folder>"
        )
    return f"<kml>{text}</kml>"


def settle(done: Callable[[], object] = lambda: True) -> None:
    start = time.monotonic()
    while not done() or time.monotonic() < start + 0.7:
        if time.monotonic() > start + PATIENCE:
            raise TimeoutError("The window never got there.")
        QApplication.processEvents()
        time.sleep(0.01)


class Tour:
    def __init__(self, folder: Path, scratch: Path) -> None:
        self.folder, self.scratch, self.window = folder, scratch, MainWindow()
        self.commands, self.document = self.window.commands, self.window.document
        self.window.theme.choose("light")
        self.window.resize(1280, 720)
        self.window.show()

    def shoot(self, name: str, widget: QWidget | None = None) -> None:
        settle()
        (widget or self.window).grab().save(str(self.folder / f"{name}.png"))

    def in_dialog(self, command: Callable[[], object], visit: Callable[[QDialog], object]) -> None:
        """Run a command, and visit the dialog that it opens."""
        errors: list[Exception] = []

        def look() -> None:
            dialog = QApplication.activeModalWidget()
            assert isinstance(dialog, QDialog)
            try:
                visit(dialog)
            except Exception as error:
                errors.append(error)
            if dialog.isVisible():
                dialog.reject()

        QTimer.singleShot(500, look)
        command()
        if errors:
            raise errors[0]

    def opening(self, example: Example) -> Callable[[], None]:
        return partial(example.open, self.commands.files, self.commands.transfer)

    def visit_import(self, dialog: QDialog, picture: str = "", table: int = 0, accept: bool = True) -> None:
        assert isinstance(dialog, ImportDialog)
        settle(lambda: not dialog.draft.working)
        dialog.columns.tables.setCurrentRow(table)
        if accept and not dialog.seen.isChecked():
            dialog.seen.click()
        if picture:
            self.shoot(picture, dialog)
        if accept:
            dialog.import_button.click()

    def plan(self) -> None:
        self.commands.planning.plan.trigger()
        settle(lambda: not self.commands.planning.planner.running and self.window.canvas.findings.ready)

    def shoot_papers(self) -> None:
        """The first page of each, in one picture."""
        assert self.document.design
        report, order, work = files = [self.scratch / f"{name}.pdf" for name in ("report", "order", "work")]
        export(self.document.network, self.document.design, report, order=order, work_list=work)
        command = ["pdftoppm", "-png", "-singlefile", "-r", "72"]
        left, right, below = (QImage.fromData(subprocess.check_output([*command, file])) for file in files)
        width, height = left.width() + right.width() + 3 * GAP, left.height() + below.height() + 3 * GAP
        sheet = QImage(width, height, QImage.Format.Format_RGB32)
        sheet.fill(QColor("lightgray"))
        with QPainter(sheet) as painter:
            painter.drawImage(GAP, GAP, left)
            painter.drawImage(left.width() + 2 * GAP, GAP, right)
            painter.drawImage((width - below.width()) // 2, left.height() + 2 * GAP, below)
        sheet.save(str(self.folder / "papers.png"))

    def small_drawing(self) -> None:
        self.opening(next(example for example in EXAMPLES if example.file == "six-sites"))()
        self.plan()
        self.shoot("drawing")
        self.commands.files.autosave.discard()

    def first_quarter(self) -> None:
        (fibre := self.scratch / "town.kml").write_text(_town(), "utf-8")
        self.in_dialog(
            partial(self.commands.transfer.import_files, [fibre]),
            partial(self.visit_import, picture="map", accept=False),
        )
        self.in_dialog(self.opening(OPERATOR), partial(self.visit_import, picture="import", table=1))
        self.plan()
        self.shoot("window")
        self.in_dialog(self.commands.exporter.action.trigger, partial(self.shoot, "export"))
        self.shoot_papers()

    def details(self) -> None:
        window, document, tables = self.window, self.document, self.window.tables
        # The properties would take room from the map.
        window.card.toggle.trigger()
        tables.setCurrentWidget(tables.failures)
        window.canvas.use(next(tool for tool in window.canvas.tools if tool.shortcut == "C"))
        window.outage.cut(Failure(LINK, "SP-117"))
        settle(lambda: window.outage.sweep)
        self.shoot("cut")
        window.outage.cut(None)
        window.canvas.use(window.canvas.tools[0])
        tables.setCurrentWidget(tables.stack)
        document.select(Selection.of("rings", ["R1"]))
        self.shoot("stack")
        window.design_panel.tabs.setCurrentWidget(window.design_panel.light)
        window.canvas.colour_by(MARGIN)
        hops = window.canvas.findings.facts.hops.values()
        document.select(min(hops, key=lambda hop: abs(sum(len(b.lines) for b in hop.budgets) - 14)).selection)
        self.shoot("light")
        window.canvas.colour_by(next(iter(TITLES)))
        document.select(Selection())
        window.design_panel.tabs.setCurrentIndex(0)
        tables.setCurrentIndex(3)

    def second_quarter(self) -> None:
        self.commands.rings.mark_built.trigger()
        settle()
        self.in_dialog(self.opening(NEXT_QUARTER), self.visit_import)
        self.plan()
        self.window.design_panel.tabs.setCurrentIndex(2)
        self.shoot("second-order")
        self.commands.files.autosave.discard()


def take_screenshots(folder: Path, scratch: Path) -> None:
    tour = Tour(folder, scratch)
    tour.first_quarter()
    tour.details()
    tour.second_quarter()
    tour.window.hide()
    Tour(folder, scratch).small_drawing()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        keep_settings_in(temporary)
        application = create_application()
        take_screenshots(Path(sys.argv[1]) if sys.argv[1:] else MANUAL / "images", Path(temporary))

"""Checking an install: the real window, the compiled optimiser, HiGHS, and every reader and writer."""

import json
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from ringplanner import api
from ringplanner.about import MANUAL, RESOURCES
from ringplanner.document.edits.light import with_light, with_links_lit_as
from ringplanner.document.job import Job
from ringplanner.drawing.map.outlines import BORDERS, COASTS, data_files
from ringplanner.exporting.network_files import NETWORK_WRITERS
from ringplanner.formats.files import write_atomically
from ringplanner.model import Design, Light, Progress, Selection
from ringplanner.model.light.rules import WDM
from ringplanner.planning.compiling import cache
from ringplanner.planning.compiling.runner import wait_until_built
from ringplanner.ui.application import create_application, keep_settings_in
from ringplanner.ui.canvas.colourings import MARGIN
from ringplanner.ui.commands.examples import EXAMPLES
from ringplanner.ui.commands.exporting import picture_bytes
from ringplanner.ui.commands.help import PAGES
from ringplanner.ui.dialogs.export import outputs_for
from ringplanner.ui.window import MainWindow

SECONDS_ALLOWED = 600
EXAMPLE, GROOMED = (
    next(e for e in EXAMPLES if e.file == name) for name in ("core-and-access", "groomed-town")
)
_STARTS = {
    ".xlsx": b"PK",
    ".pdf": b"%PDF",
    ".json": b"{",
    ".geojson": b"{",
    ".kml": b"<?xml",
    ".csv": b"\xef\xbb\xbf",
    ".svg": b"<?xml",
    ".png": b"\x89PNG",
}


class _Fault(Exception):
    pass


def _expect(condition: object, fault: str) -> None:
    if not condition:
        raise _Fault(fault)


class _SelfTest:
    def __init__(self, folder: Path, screenshot: Path | None) -> None:
        self._folder, self._screenshot = folder, screenshot
        self.window = MainWindow()
        # Errors in Qt's callbacks, and the messages that the window would have shown.
        self.complaints: list[str] = []
        self._watch = QTimer(self.window, interval=100)
        self._watch.timeout.connect(self._dismiss_message)
        self._watch.start()

    def _dismiss_message(self) -> None:
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            self.complaints.append(box.text())
            box.done(0)

    def _wait(self, done: Callable[[], object], what: str) -> None:
        deadline = time.monotonic() + SECONDS_ALLOWED
        while not done():
            _expect(time.monotonic() < deadline, f"{what} never finished.")
            QApplication.processEvents()
            time.sleep(0.005)

    def files(self) -> None:
        for name in ("network", "design"):
            json.loads((RESOURCES / "schemas" / f"{name}.schema.json").read_bytes())
        for example in EXAMPLES:
            api.load(*example.paths)
        _expect(all((MANUAL / page).is_file() for page in PAGES), "A page of the manual is missing.")
        _expect(not self.window.windowIcon().pixmap(32, 32).isNull(), "The icon cannot be drawn.")

    def open_window(self) -> None:
        self.window.show()
        self._wait(self.window.windowHandle().isExposed, "Showing the window")
        self.window.commands.files.open(EXAMPLE.path, as_copy=True)
        _expect(self.window.document.network.lightpaths, "The example did not open.")

    def compile(self) -> None:
        job = Job(lambda _: wait_until_built())
        self._wait(lambda: job.wait(0), "Compiling")
        _expect(job.result, f"It could not be compiled or loaded. See {cache.cache_folder() / 'build.log'}")

    def _planned(self) -> Design:
        self.window.commands.planning.seconds.setValue(SECONDS_ALLOWED // 2)
        self.window.commands.planning.plan.trigger()
        self._wait(lambda: not self.window.commands.planning.planner.running, "Planning")
        design = self.window.document.design
        _expect(design and design.optimal, "The example was not solved.")
        assert design
        _expect(not api.verify(self.window.document.network, design), "The design has faults.")
        return design

    def plan(self) -> None:
        document = self.window.document
        network, design = document.network, self._planned()
        # On this example only linear programming can raise the bound so far.
        _expect(design.lower_bound > api.plan(network, method="rpa").lower_bound, "HiGHS proved nothing.")
        document.edit(
            "Allow Longer Routes", replace(network, settings=replace(network.settings, max_detour=1.5))
        )
        rerouted = self._planned()
        _expect(rerouted.adms < design.adms, "Longer routes saved nothing.")
        document.select(Selection.of("rings", [rerouted.rings[0].id]))

    def groom(self) -> None:
        network = api.load(GROOMED.path)
        design = api.plan(network, time_limit=SECONDS_ALLOWED / 2)
        _expect(
            design.optimal and len(design.carried) == len(network.circuits), "The circuits were not groomed."
        )
        _expect(any(len(item.legs) > 1 for item in design.carried), "No circuit was handed off.")
        api.export(network, design, self._folder / "groomed.pdf", order=self._folder / "order.xlsx")

    def export(self) -> None:
        network, design = self.window.document.network, self.window.document.design
        assert design
        # The example is drawn on a plane, and a map needs degrees.
        placed = tuple(replace(node, x=n / 100, y=n % 2 / 100) for n, node in enumerate(network.nodes))
        network = replace(network, nodes=placed, coordinates="geographic")
        for output in outputs_for(network, design):
            for suffix, writer in output.writers.items():
                data = (
                    writer(network, design, Progress())
                    if writer
                    else picture_bytes(self.window.canvas, suffix)
                )
                _expect(
                    data.startswith(_STARTS[suffix]) and len(data) > 100,
                    f"{output.title}{suffix} came out wrong.",
                )
                write_atomically({self._folder / f"{output.ending}{suffix}": data})
        _expect(api.load_design(self._folder / "design.json") == design, "The design changed on disk.")

    def import_again(self) -> None:
        network = self.window.document.network
        for suffix in (".ringplan", *NETWORK_WRITERS):
            (folder := self._folder / suffix[1:]).mkdir()
            api.save(network, folder / f"network{suffix}")
            _expect(api.load(*folder.iterdir()) == network, f"The network changed as {suffix}.")
        # These two need libraries that nothing above has loaded.
        gml = "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]"
        for name, data in (("a.gml", gml.encode()), ("links.csv", "from,to\nМосква,Тверь".encode("cp1251"))):
            (self._folder / name).write_bytes(data)
            _expect(len(api.load(self._folder / name).links) == 1, f"{name} was misread.")

    def import_a_map(self) -> None:
        """GDAL and PROJ, each with its own data files."""
        header = 'Version 300\nCoordSys Earth Projection 8, 104, "m", 9, 0, 0.9996, 500000, 0\n'
        lines = "Columns 1\n name Char(9)\nData\nLine 500000 5500000 510000 5500000\n"
        (self._folder / "map.mif").write_text(header + lines, "ascii")
        (self._folder / "map.mid").write_text('"Trunk"\n', "ascii")
        (link,) = api.load(self._folder / "map.mif").links
        _expect(link.id == "Trunk" and round(link.km or 0) == 10, "A MapInfo file was misread.")
        self._write_shapefile(self._folder / "cable.shp")
        (link,) = api.load(self._folder / "cable.shp").links
        _expect(round(link.km or 0) == 10, "A Shapefile was misread.")
        _expect(data_files(COASTS) and data_files(BORDERS), "The coasts and borders are missing.")

    @staticmethod
    def _write_shapefile(path: Path) -> None:
        import numpy as np
        import shapely
        from pyogrio.raw import write

        lines = np.array([shapely.linestrings([(500_000, 5_500_000), (510_000, 5_500_000)]).wkb], object)
        write(
            str(path),
            lines,
            [np.array(["Trunk"], object)],
            ["name"],
            geometry_type="LineString",
            crs="EPSG:25832",
        )

    def light(self) -> None:
        """The rings that were planned above are lit with generic parts, sharing their busiest link."""
        window, document = self.window, self.window.document
        assert document.design
        busiest = max(document.design.loads, key=document.design.loads.__getitem__)
        document.edit("Light", with_links_lit_as(with_light(document.network, Light()), [busiest], WDM))
        self._wait(lambda: not document.relighting and window.canvas.findings.ready, "Lighting")
        design = document.design
        _expect(design and design.units and not design.unlit, "The example was not lit.")
        assert design
        _expect(not api.verify(document.network, design), "The light has faults.")
        api.export(document.network, design, self._folder / "lit.pdf", order=self._folder / "lit.csv")
        window.design_panel.tabs.setCurrentWidget(window.design_panel.light)
        window.canvas.colour_by(MARGIN)
        _expect(window.tables.budget.power.diagram, "The selected ring has no power diagram.")

    def take_screenshot(self) -> None:
        self._wait(lambda: self.window.checker.current, "The list of problems")
        QApplication.processEvents()
        picture = self.window.grab()
        _expect(not picture.isNull(), "The window cannot be painted.")
        if self._screenshot:
            _expect(picture.save(str(self._screenshot), "PNG"), f"{self._screenshot} cannot be written.")

    def close(self) -> None:
        self.window.document.undo_stack.setClean()
        self.window.document.mark_saved(self.window.document.project(), self._folder / "example.ringplan")
        self.window.close()


def run_self_test(screenshot: Path | None, say: Callable[[str], None]) -> bool:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        keep_settings_in(scratch)
        application = create_application()
        test = _SelfTest(Path(scratch), screenshot)
        sys.excepthook = lambda _, error, __: test.complaints.append(repr(error))
        steps = {
            "Icons, examples, schemas and manual": test.files,
            f"The window, on {application.platformName()}": test.open_window,
            "The compiled optimiser (the first time, this takes about half a minute)": test.compile,
            "Planning with HiGHS, and verifying": test.plan,
            "Every export": test.export,
            "Grooming circuits, with hand-offs": test.groom,
            "Writing the network, and importing it": test.import_again,
            "Reading a Shapefile and a MapInfo file": test.import_a_map,
            "Lighting the rings, and drawing a budget": test.light,
            "Painting": test.take_screenshot,
        }
        for title, step in steps.items():
            try:
                step()
            except Exception as error:
                test.complaints.append(str(error) if isinstance(error, _Fault) else repr(error))
            say(f"FAILED  {title}: {' '.join(test.complaints)}" if test.complaints else f"ok      {title}")
            if test.complaints:
                break
        test.close()
        return not test.complaints

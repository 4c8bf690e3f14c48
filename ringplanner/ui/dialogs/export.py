"""The outputs of a design, by who reads them."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFrame, QGridLayout, QWidget

from ringplanner.exporting import design_files
from ringplanner.exporting.design_files import Writer
from ringplanner.inventory.rearranging import rearranges
from ringplanner.model import Design, Network
from ringplanner.ui.widgets.basics import ElidedLabel, button, column, label, row

# The one that people read best comes first.
FORMATS = {
    ".xlsx": "Excel", ".pdf": "PDF", ".png": "PNG", ".svg": "SVG",
    ".json": "JSON", ".csv": "CSV", ".kml": "KML", ".geojson": "GeoJSON",
}  # fmt: skip


class Output(NamedTuple):
    reader: str
    title: str
    # What is added to the project's name, to name the file.
    ending: str
    about: str
    # By suffix. A picture of the canvas has no writer, and needs no design.
    writers: Mapping[str, Writer | None]

    # If not the first of FORMATS.
    usual: str = ""

    @property
    def suffixes(self) -> list[str]:
        return sorted((each for each in FORMATS if each in self.writers), key=lambda each: each != self.usual)


def _design_as(*suffixes: str) -> dict[str, Writer]:
    return {suffix: design_files.DESIGN_WRITERS[suffix] for suffix in suffixes}


ORDER, MATERIALS, WORK_LIST, CUT_OVER, REPORT, WORKBOOK, PICTURE, DATA, GIS = OUTPUTS = (
    Output(
        "Purchasing",
        "Order",
        "order",
        "What to buy, what it costs and where to deliver it",
        design_files.ORDER_WRITERS,
    ),
    Output(
        "Purchasing",
        "Bill of materials",
        "materials",
        "All the equipment at each site, new or installed",
        design_files.MATERIALS_WRITERS,
    ),
    Output(
        "Field staff",
        "Work list",
        "work list",
        "What to install and connect, site by site",
        design_files.WORK_WRITERS,
        ".pdf",
    ),
    Output(
        "Field staff",
        "Cut-over",
        "cut-over",
        "The steps that move live services, in order",
        design_files.CUT_OVER_WRITERS,
    ),
    Output(
        "Managers",
        "Report",
        "report",
        "The cost and the risks, then the map and each ring",
        _design_as(".pdf"),
    ),
    Output(
        "Engineers",
        "Design workbook",
        "design",
        "Every ring, service, link and failure, in tables",
        _design_as(".xlsx"),
    ),
    Output(
        "Engineers",
        "Map",
        "map",
        "A picture of the map as the window shows it",
        dict.fromkeys((".png", ".svg")),
    ),
    Output(
        "Other programs",
        "Design data",
        "design",
        "The whole design as JSON, or its services as CSV",
        _design_as(".json", ".csv"),
    ),
    Output(
        "Other programs",
        "Map layers",
        "design",
        "The rings and sites, for Google Earth or a GIS",
        design_files.MAP_WRITERS,
    ),
)


def outputs_for(network: Network, design: Design | None) -> list[Output]:
    return [
        output
        for output in OUTPUTS
        if output is not GIS or network.plant.geographic
        if output is not CUT_OVER or (design and rearranges(network, design))
    ]


class ExportDialog(QDialog):
    """The two functions ask where to write, write, and say what they wrote, if anything.

    With an `obstacle`, there is no design to export.
    """

    def __init__(
        self,
        parent: QWidget,
        outputs: Sequence[Output],
        obstacle: str,
        export_one: Callable[[QWidget, Output, str], str],
        export_all: Callable[[QWidget], str],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._export_one, self._export_all = export_one, export_all
        self.obstacle, self.status = label(obstacle, tone="warning", bold=True, wrap=True), ElidedLabel()
        self.status.setText(
            "" if obstacle else f"The whole set is {len(outputs)} files, each in its first format."
        )
        whole = button("Export the &Whole Set…", self._whole_set)
        whole.setObjectName("primary")
        whole.setEnabled(not obstacle)
        footer = row(self.status, whole, button("Close", self.reject), spacing=8)
        footer.setStretch(0, 1)
        self.setLayout(
            column(self.obstacle, self._list(outputs, not obstacle), footer, margin=16, spacing=10)
        )
        self.obstacle.setVisible(bool(obstacle))
        whole.setDefault(True)
        whole.setFocus()
        self.finished.connect(self.deleteLater)

    def _list(self, outputs: Sequence[Output], has_design: bool) -> QGridLayout:
        grid = QGridLayout()
        grid.setHorizontalSpacing(28)
        grid.setVerticalSpacing(8)
        grid.setColumnStretch(1, 1)
        for reader, theirs in groupby(outputs, attrgetter("reader")):
            grid.addWidget(label(reader, tone="muted"), line := grid.rowCount(), 0, Qt.AlignmentFlag.AlignTop)
            for number, output in enumerate(theirs, line):
                buttons = [button(f"{FORMATS[s]}…", partial(self._one, output, s)) for s in output.suffixes]
                for each, suffix in zip(buttons, output.suffixes, strict=True):
                    each.setAccessibleName(f"{output.title} as {FORMATS[suffix]}")
                    each.setEnabled(has_design or output is PICTURE)
                    # Enter then presses the button that has the focus.
                    each.setAutoDefault(True)
                grid.addLayout(
                    column(label(output.title, bold=True), label(output.about), spacing=0), number, 1
                )
                grid.addLayout(row(*buttons, None), number, 2)
            grid.addWidget(rule := QFrame(), grid.rowCount(), 0, 1, 3)
            rule.setObjectName("rule")
        return grid

    def _one(self, output: Output, suffix: str) -> None:
        if done := self._export_one(self, output, suffix):
            self.status.setText(done)

    def _whole_set(self) -> None:
        if self._export_all(self):
            self.accept()

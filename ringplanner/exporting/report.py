"""The design report, as a PDF."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QBuffer, QCoreApplication, QMarginsF, QRectF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from ringplanner.about import NAME, VERSION
from ringplanner.analysis import summary
from ringplanner.analysis.failures import Result, sweep_summary
from ringplanner.analysis.warnings import links_short_of_fibre
from ringplanner.drawing.background import paint_background
from ringplanner.drawing.camera import Camera, Projection
from ringplanner.drawing.colours import LIGHT
from ringplanner.drawing.geometry import Geometry
from ringplanner.drawing.labels import Labels
from ringplanner.drawing.layout import with_every_node_drawn
from ringplanner.drawing.painter import MapPainter
from ringplanner.drawing.ring_diagram import KEY, paint_ring
from ringplanner.drawing.scene import SceneBuilder
from ringplanner.exporting import sheets
from ringplanner.exporting.pages import Pages
from ringplanner.exporting.sheets import Sheet
from ringplanner.model.channel_plans import CHANNEL_PLANS
from ringplanner.model.design import Design, Ring
from ringplanner.model.network import Network
from ringplanner.model.progress import Progress
from ringplanner.model.selection import Selection

MAP_HEIGHT, DIAGRAM_HEIGHT, DIAGRAM_WIDTH = 430, 170, 330


def _ensure_application() -> None:
    """Fonts need one. On Linux it must do without a display."""
    if QCoreApplication.instance() is None:
        QApplication(["ringplanner", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])


def report_bytes(network: Network, design: Design, results: Sequence[Result], progress: Progress) -> bytes:
    _ensure_application()
    title, buffer = network.name or "Untitled network", QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(f"{NAME} {VERSION}")
    writer.setResolution(96)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(16, 16, 16, 12), QPageLayout.Unit.Millimeter)
    with QPainter(writer) as painter:
        pages = Pages(writer, painter, f"{title}: ring design, {date.today()}")
        pages.paragraph(title[:200], 22, bold=True)
        pages.paragraph(
            summary.headline(network, design), 13, colour=LIGHT.good if design.optimal else LIGHT.text
        )
        _map(pages, with_every_node_drawn(network), design)
        pages.table(sheets.summary_sheet(network, design, results), with_headings=False)
        _materials(pages, network, design)
        _shortfalls(pages, network, design)
        if design.rerouted:
            pages.heading("Rerouted lightpaths")
            pages.table(sheets.detours_sheet(network, design))
        if design.rings:
            pages.heading("Rings", DIAGRAM_HEIGHT + 60)
            pages.paragraph(KEY, 10, colour=LIGHT.muted)
        for ring in progress.track("Drawing rings", design.rings):
            _ring(pages, network, ring)
        pages.heading("Links")
        pages.table(_without(sheets.links_sheet(network, design), "channels"))
        pages.heading("Single failures")
        pages.paragraph(sweep_summary(results))
        pages.table(sheets.failures_sheet(results))
    return bytes(buffer.data().data())


def _map(pages: Pages, network: Network, design: Design) -> None:
    area, painter = pages.take(MAP_HEIGHT), pages.painter
    geometry = Geometry(network, Projection.of(network))
    camera = Camera(area.width(), area.height()).fitted(geometry.all_points)
    scene = SceneBuilder(network, design, lambda path: path.links or (), geometry, LIGHT).build(
        Selection(), design.loads
    )
    pages.set_font(10)
    painter.save()
    painter.translate(area.topLeft())
    painter.setClipRect(QRectF(0, 0, area.width(), area.height()))
    paint_background(painter, network, geometry.projection, camera, LIGHT)
    scene = replace(scene, load_labels=design.loads)
    MapPainter(painter, geometry, camera, LIGHT).paint(
        scene, Labels(geometry, painter.font()), painter.font()
    )
    painter.restore()
    pages.paragraph("A figure on a link is the number of rings that use it.", 9, colour=LIGHT.muted)


def _without(sheet: Sheet, *headings: str) -> Sheet:
    rows = [
        [None if name in headings else cell for name, cell in zip(sheet.headings, row, strict=True)]
        for row in sheet.rows
    ]
    return replace(sheet, rows=rows)


def _materials(pages: Pages, network: Network, design: Design) -> None:
    currency = f" (prices in {network.catalogue.currency})" if network.catalogue.currency else ""
    for title, sheet in (
        ("Materials in total", sheets.totals_sheet),
        ("Materials by site", sheets.materials_sheet),
    ):
        pages.heading(title + currency)
        pages.table(
            _without(
                sheet(network, design), *(() if design.locked else ("installed", "to order", "cost to order"))
            )
        )


def _shortfalls(pages: Pages, network: Network, design: Design) -> None:
    if design.unprotected:
        pages.heading("Unprotected lightpaths")
        paths = network.lightpath_by_id
        rows = [(lost.id, paths[lost.id].a, paths[lost.id].b, lost.reason) for lost in design.unprotected]
        pages.table(Sheet("", ("lightpath", "a", "b", "reason"), rows))
    if short := set(links_short_of_fibre(network, design)):
        pages.heading("Links that need another fibre pair")
        links = _without(sheets.links_sheet(network, design), "channels", "risks")
        pages.table(replace(links, rows=[row for row in links.rows if row[0] in short]))


def _ring(pages: Pages, network: Network, ring: Ring) -> None:
    channel = CHANNEL_PLANS[network.settings.channel_plan].name(ring.channel)
    lines = [f"{path.id}: {path.a} to {path.b}{' (added)' * path.added}" for path in ring.lightpaths]
    pages.set_font(10)
    line_height, painter = pages.painter.fontMetrics().height() + 1, pages.painter
    area = pages.take(max(DIAGRAM_HEIGHT, (len(lines) + 3) * line_height) + 8)
    painter.fillRect(QRectF(area.left(), area.top(), area.width(), 0.7), LIGHT.border)
    paint_ring(painter, QRectF(0, area.top() + 4, DIAGRAM_WIDTH, DIAGRAM_HEIGHT), network, ring, LIGHT)
    heading = f"{ring.id}{' (locked)' * ring.locked}, channel {ring.channel}: {channel}"
    for number, line in enumerate([heading, *lines], 1):
        pages.set_font(10, bold=number == 1)
        pages.line(DIAGRAM_WIDTH + 10, area.top() + 8 + number * line_height, line)

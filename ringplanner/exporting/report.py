"""The design report, as a PDF."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QBuffer, QCoreApplication, QMarginsF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from ringplanner.about import NAME, VERSION
from ringplanner.analysis import summary
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.failures import Result, sweep_summary
from ringplanner.analysis.materials import bill_of_materials, costs, order_text
from ringplanner.analysis.money import is_in_money, rival_text, unpriced_text
from ringplanner.analysis.new_fibre import new_fibre_warning
from ringplanner.analysis.shrinking import rearranging_lines
from ringplanner.analysis.warnings import links_short_of_fibre, warnings
from ringplanner.drawing.colours import LIGHT
from ringplanner.drawing.diagrams.bars import paint_bars
from ringplanner.exporting import order_sheets, service_sheets, sheets, work_sheets
from ringplanner.exporting.cost_sheets import cost_sheets
from ringplanner.exporting.cut_over_sheets import cut_over_sheet, steps_sheet
from ringplanner.exporting.pages import Pages
from ringplanner.exporting.report_light import draw_light, draw_unlit, light_on_cover
from ringplanner.exporting.report_map import draw_map
from ringplanner.exporting.report_rings import draw_rings, draw_stack, draw_systems
from ringplanner.exporting.sheets import Sheet
from ringplanner.inventory.rearranging import rearranges
from ringplanner.model import Design, Network, Progress
from ringplanner.text.words import capitalised, count, listed

MAP_HEIGHT = 480
# A verdict in money has more to say on the cover, which must stay one page.
ROOM_FOR_MONEY, ROOM_FOR_SAVINGS = 110, 40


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
        _cover(pages, title, network, design)
        pages.new_page()
        pages.paragraph("Summary", 16, bold=True)
        pages.table(sheets.summary_sheet(network, design, results), with_headings=False)
        draw_unlit(pages, network, design)
        _cut_over(pages, network, design)
        _spending(pages, network, design)
        _materials(pages, network, design)
        _shortfalls(pages, network, design)
        if design.rerouted:
            pages.heading("Rerouted lightpaths")
            pages.table(sheets.detours_sheet(network, design))
        if design.rings:
            draw_stack(pages, network, design, progress)
            draw_rings(pages, network, design, progress)
        if design.system_by_id:
            table = _without(sheets.systems_sheet(network, design), "route", "carries", "spare")
            draw_systems(pages, network, design, table, progress)
        draw_light(pages, network, design, progress)
        if design.carried:
            pages.heading("Cross-connects at each site")
            pages.table(service_sheets.cross_connects_sheet(network, design))
        if sheets.has_built(network, design) or new_fibre_warning(network, design):
            pages.heading("Work list")
            pages.table(work_sheets.work_sheet(network, design))
        pages.heading("Links")
        pages.table(_without(sheets.links_sheet(network, design), "channels"))
        pages.heading("Single failures")
        pages.paragraph(sweep_summary(results, network.demand.service_noun))
        pages.table(sheets.failures_sheet(results))
    return bytes(buffer.data().data())


def _cover(pages: Pages, title: str, network: Network, design: Design) -> None:
    """One page to sign."""
    exposure, money, noun = Exposure.of(network, design), costs(network, design), network.demand.service_noun
    pages.paragraph(title[:90], 22, bold=True)
    in_money, unpriced = is_in_money(network, design), unpriced_text(design, money)
    is_good = summary.is_proved(network, design) and not (in_money and unpriced)
    headline = capitalised(summary.headline(network, design))
    pages.paragraph(headline, 13, colour=LIGHT.good if is_good else LIGHT.text)
    if in_money:
        pages.paragraph(f"{summary.size(design)}. {rival_text(network, design)}", colour=LIGHT.muted)
    less = ROOM_FOR_MONEY * in_money + ROOM_FOR_SAVINGS * rearranges(network, design)
    draw_map(pages, network, design, MAP_HEIGHT - less)
    pages.set_font(11)
    bars = summary.compared(network, design)
    paint_bars(pages.painter, pages.take(18 * len(bars)).adjusted(0, 0, -pages.width / 3, 0), bars, LIGHT)
    pages.heading("The order", 0)
    pages.paragraph(f"To order: {order_text(bill_of_materials(network, design))}.")
    pages.paragraph(
        f"Total: {money.order_text}" if money else "No prices were given, so there is no total.",
        bold=bool(money),
    )
    for text in filter(None, [unpriced if in_money else "", *new_fibre_warning(network, design)]):
        pages.paragraph(text, colour=LIGHT.warning)
    if saved := dict(rearranging_lines(network, design)).get("Saved"):
        pages.paragraph(f"With {count(len(design.moves), 'move')}, it saves {saved}.")
    light_on_cover(pages, network, design)
    pages.heading("What is still exposed", 0)
    pages.paragraph(
        f"Of {count(len(network.demand.service_by_id), noun)}: {exposure.text or 'none'}.", bold=True
    )
    places = (
        f"{place.kind} {place.name[:40]} ({count(len(names), noun)})" for place, names in exposure.ranked
    )
    if exposure.ranked:
        pages.paragraph(f"One failure loses traffic at {listed(places, 5)}.", colour=LIGHT.warning)
    if exposure.unprotected:
        pages.paragraph(
            f"No ring can hold {listed((name[:40] for name in exposure.unprotected), 5)}.", colour=LIGHT.bad
        )
    if exposure.fully:
        pages.paragraph(
            f"A fully protected {noun} survives any one failure but that of its own ends.", colour=LIGHT.muted
        )
    if cautions := warnings(network, design):
        pages.paragraph(f"The summary overleaf has {count(len(cautions), 'warning')}.", colour=LIGHT.warning)
    pages.sign("Approved by", "Date", "Signature")


def _without(sheet: Sheet, *headings: str) -> Sheet:
    rows = [
        [None if name in headings else cell for name, cell in zip(sheet.headings, row, strict=True)]
        for row in sheet.rows
    ]
    return replace(sheet, rows=rows)


def _cut_over(pages: Pages, network: Network, design: Design) -> None:
    if not rearranges(network, design):
        return
    pages.heading("Cut-over")
    pages.paragraph("Finish each step before the next. The work list has the tasks of each, at every site.")
    pages.table(steps_sheet(network, design))
    touched = _without(cut_over_sheet(network, design), "sites", "details")
    if rows := [row for row in touched.rows if row[touched.headings.index("live ring")] and row[-2]]:
        pages.heading("Services on live rings that are opened")
        pages.table(_without(replace(touched, rows=rows), "action", "live ring"))


def _spending(pages: Pages, network: Network, design: Design) -> None:
    """The cost by site follows the materials."""
    tables = cost_sheets(network, design)
    for title, sheet in zip(("kind of part", "ring or system"), tables, strict=False):
        pages.heading(f"Where the money goes, by {title}")
        pages.table(sheet)


def _materials(pages: Pages, network: Network, design: Design) -> None:
    currency = f" (prices in {network.catalogue.currency})" if network.catalogue.currency else ""
    for title, sheet in (
        ("Materials in total", order_sheets.totals_sheet),
        ("Materials by site", order_sheets.materials_by_wavelength),
    ):
        pages.heading(title + currency)
        pages.table(
            _without(
                sheet(network, design),
                *(() if sheets.has_built(network, design) else ("installed", "to order", "cost to order")),
            )
        )
    if costs(network, design):
        pages.heading("Order by site" + currency)
        pages.table(order_sheets.site_totals_sheet(network, design))


def _shortfalls(pages: Pages, network: Network, design: Design) -> None:
    if (exposed := sheets.exposure_sheet(network, design)).rows:
        pages.heading("Exposed places")
        pages.table(exposed)
    if design.unprotected:
        pages.heading(f"Unprotected {network.demand.service_noun}s")
        paths = network.demand.service_by_id
        rows = [(lost.id, paths[lost.id].a, paths[lost.id].b, lost.reason) for lost in design.unprotected]
        pages.table(Sheet("", (network.demand.service_noun, "a", "b", "reason"), rows))
    if short := set(links_short_of_fibre(network, design)):
        pages.heading("Links that need another fibre pair")
        links = _without(sheets.links_sheet(network, design), "channels", "risks")
        pages.table(replace(links, rows=[row for row in links.rows if row[0] in short]))

"""The design report, as a PDF."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby

from ringplanner.analysis.failures import Result, sweep_summary
from ringplanner.analysis.materials import Line, costs, in_total, order_by_site, order_text, to_deliver
from ringplanner.analysis.money import left_out, stand_ins
from ringplanner.analysis.warnings import links_short_of_fibre
from ringplanner.exporting import service_sheets, sheets
from ringplanner.exporting.cost_sheets import cost_sheets
from ringplanner.exporting.cut_over_sheets import cut_over_sheet, steps_sheet
from ringplanner.exporting.light_sheets import unlit_sheet
from ringplanner.exporting.pages import Pages
from ringplanner.exporting.pdf_file import pdf_bytes
from ringplanner.exporting.report_cover import draw_cover
from ringplanner.exporting.report_light import list_light
from ringplanner.exporting.report_listings import MOST_ROWS, Listings, only, without
from ringplanner.exporting.report_rings import draw_rings, draw_systems
from ringplanner.exporting.sheets import Sheet
from ringplanner.inventory.rearranging import rearranges
from ringplanner.model import Design, Network, Progress
from ringplanner.text.words import capitalised, count

# How the rows of the workbook's summary start that have a better place in the report.
_SAID_ELSEWHERE = (
    *("Network", "Result", "The order", "No design costs", "The fewest-ADM", "ADMs in that", "ADMs with"),
    *("Lower bound", "Not priced", "Saving against", "Single failures", "Warning"),
)


def report_bytes(network: Network, design: Design, results: Sequence[Result], progress: Progress) -> bytes:
    title = network.name or "Untitled network"

    def draw(pages: Pages) -> None:
        listings = Listings(pages, network.length_unit)
        draw_cover(pages, title, network, design)
        _figures(pages, network, design, results)
        _cut_over(listings, network, design)
        _shortfalls(listings, network, design)
        _failures(pages, listings, network, results)
        _materials(listings, network, design)
        draw_rings(pages, listings, network, design, progress)
        draw_systems(pages, listings, network, design, progress)
        list_light(listings, network, design)
        _routes(listings, network, design)
        listings.close()

    return pdf_bytes(title, f"{title}: ring design, {date.today()}", draw)


def _figures(pages: Pages, network: Network, design: Design, results: Sequence[Result]) -> None:
    rows = [
        (name, capitalised(value) if isinstance(value, str) else value)
        for name, value in sheets.summary_sheet(network, design, results).rows
        if not (str(name).startswith(_SAID_ELSEWHERE) or value == stand_ins(design))
    ]
    pages.heading("The design in figures", 200)
    pages.table(Sheet("", ("figure", "value"), rows), with_headings=False)


def _shortfalls(listings: Listings, network: Network, design: Design) -> None:
    noun, services = network.demand.service_noun, network.demand.service_by_id
    listings.table("Hops that cannot be lit", unlit_sheet(network, design))
    exposed = replace(sheets.exposure_sheet(network, design), headings=("kind", "place", f"{noun}s", "which"))
    listings.table(
        "Exposed places", exposed, f"These {noun}s are lost if the one place fails.", is_ranked=True
    )
    rows = [(lost.id, services[lost.id].a, services[lost.id].b, lost.reason) for lost in design.unprotected]
    rows.sort(key=lambda row: row[0] in network.demand.unprotected_by_choice)
    title = "Circuits" if network.circuits else "Lightpaths"
    listings.table(f"Unprotected {noun}s", Sheet(title, (noun, "a", "b", "reason"), rows), is_ranked=True)
    if short := set(links_short_of_fibre(network, design)):
        links = without(sheets.links_sheet(network, design), "channels", "risks")
        links = replace(links, rows=sorted((r for r in links.rows if r[0] in short), key=_busiest_first))
        listings.table("Links that need another fibre pair", links, is_ranked=True)


def _busiest_first(row: Sequence[sheets.Cell]) -> float:
    return -float(row[4] or 0)


def _failures(pages: Pages, listings: Listings, network: Network, results: Sequence[Result]) -> None:
    """Only those that cut something off."""
    noun = network.demand.service_noun
    rows = [
        (*each.failure, each.hit - each.lost[0], each.restored, *each.lost[1:])
        for each in sorted(results, key=lambda each: -sum(each.lost[1:]))
        if any(each.lost[1:])
    ]
    headings = "kind", "what fails", f"{noun}s hit", "restored", "lost: unprotected", "lost: partly protected"
    text = sweep_summary(results, noun, network.length_unit)
    empty = (name for n, name in enumerate(headings) if n > 3 and not any(row[n] for row in rows))
    listings.table(
        "Single failures", without(Sheet("Failures", headings, rows), *empty), text, is_ranked=True
    )
    if not rows:
        pages.heading("Single failures", 30)
        pages.paragraph(text)


def _cut_over(listings: Listings, network: Network, design: Design) -> None:
    if not rearranges(network, design):
        return
    note = "Finish each step before the next. The work list, a paper of its own, has the tasks at every site."
    listings.table("Cut-over", steps_sheet(network, design), note)
    touched = only(cut_over_sheet(network, design), "live ring", "service", "customer", "step", "ring")
    touched = replace(touched, rows=[row for row in touched.rows if row[0] and row[1]])
    listings.table("Services on live rings that are opened", without(touched, "live ring"))


def _materials(listings: Listings, network: Network, design: Design) -> None:
    currency = f"Prices are in {network.catalogue.currency}." if network.catalogue.currency else ""
    gap = "The costs leave out parts without a price." if left_out(costs(network, design)) else ""
    if sums := cost_sheets(network, design):
        has_rival = design.fewest and design.fewest.adms < design.adms
        by_kind = sums[0] if has_rival else without(sums[0], "cost with fewest ADMs")
        listings.table("Where the money goes, by kind of part", by_kind, stand_ins(design) or gap)
        listings.table(
            "Where the money goes, by ring or system", without(sums[1], "not priced"), gap, is_ranked=True
        )
    note = f"{currency} {gap}".strip()
    bill = to_deliver(network, design)
    parts = [
        (
            n.item,
            n.rate,
            n.part_number or None,
            n.wavelength or None,
            n.to_order,
            n.from_store or None,
            *_prices(n),
        )
        for n in in_total(bill)
        if n.to_order or n.from_store
    ]
    headings = "item", "rate", "part number", "wavelength", "to order", "from store", "unit price", "cost"
    listings.table("The order, by part", Sheet("Summary", headings, parts), note)
    cost_at = {site: cost if cost is None else float(cost) for site, _, cost in order_by_site(bill)}
    sites = [(site, order_text(own), cost_at.get(site)) for site, own in groupby(bill, lambda n: n.site)]
    listings.table("The order, by site", Sheet("Materials", ("site", "parts", "cost"), sites), note)


def _prices(line: Line) -> list[float | None]:
    return [value if value is None else float(value) for value in (line.price, line.cost_to_order)]


def _routes(listings: Listings, network: Network, design: Design) -> None:
    if not network.settings.light:
        listings.table("Links", without(sheets.links_sheet(network, design), "channels"))
    if design.rerouted:
        listings.table("Rerouted lightpaths", sheets.detours_sheet(network, design))
    if len(design.carried) > MOST_ROWS:
        carried = count(len(design.carried), network.demand.service_noun)
        listings.leave(f"Cross-connects at each site, for {carried}", "Cross-connects")
    elif design.carried:
        listings.table("Cross-connects at each site", service_sheets.cross_connects_sheet(network, design))

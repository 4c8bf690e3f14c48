"""The purchase order and the sites' packs, as PDFs."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from itertools import groupby

from ringplanner.analysis.cut_over import Step, cut_over
from ringplanner.analysis.shelves import FIND_CARD, INSTALL_CARD
from ringplanner.analysis.site_work import Job
from ringplanner.analysis.tasks import CONNECT_PORT
from ringplanner.drawing.colours import LIGHT
from ringplanner.exporting.forms import DONE, Form
from ringplanner.exporting.pages import Pages
from ringplanner.exporting.pdf_file import pdf_bytes
from ringplanner.exporting.purchase_order import project_title, purchase_order
from ringplanner.exporting.sheets import Cell, Look, Sheet
from ringplanner.exporting.work_sheets import IN_STEPS, Pack, arriving_text, packs
from ringplanner.model import Design, Network, Progress
from ringplanner.text.words import count, listed

# Each column's share of the page's width.
_SHARES = {
    DONE: 7, "Stage": 7, "Task": 21, "Ring": 15, "Shelf": 9, "Card": 9, "Port": 9,
    "Service": 31, "Customer": 17, "Details": 40,
}  # fmt: skip
_CELLS: Mapping[str, Callable[[Job], Cell]] = {
    DONE: lambda job: None,
    "Stage": lambda job: job.stage,
    "Task": lambda job: job.action,
    "Ring": lambda job: job.ring,
    "Shelf": lambda job: job.shelf,
    "Card": lambda job: job.card,
    "Port": lambda job: job.port,
    "Service": lambda job: job.service,
    "Customer": lambda job: job.customer,
    "Details": lambda job: _details(job),
}


def _pdf(network: Network, kind: str, draw: Callable[[Pages], None], landscape: bool = False) -> bytes:
    title = f"{project_title(network)}: {kind}"
    return pdf_bytes(title, f"{title}, {date.today()}", draw, landscape)


def order_bytes(network: Network, design: Design) -> bytes:
    return _pdf(network, "purchase order", lambda pages: _draw_paper(pages, purchase_order(network, design)))


def _draw_paper(pages: Pages, sheet: Sheet) -> None:
    form, section = Form(pages, sheet.headings, sheet.widths), ""
    for number, row in enumerate(sheet.rows):
        look, text = sheet.looks.get(number), str(row[0])[:600]
        if look is Look.TITLE:
            pages.paragraph(text, 22, bold=True)
        elif look is Look.SECTION:
            pages.heading(section := text)
        elif look is Look.NOTE:
            pages.paragraph(text)
        elif look is Look.HEADINGS:
            form = Form(pages, [str(cell or "") for cell in row], sheet.widths, section)
        else:
            form.row(row, look)
            if look is Look.TOTAL and not pages.need(8):
                pages.take(8)


def packs_bytes(network: Network, design: Design, progress: Progress) -> bytes:
    def draw(pages: Pages) -> None:
        found, steps = packs(network, design), cut_over(network, design)
        if steps:
            _draw_steps(pages, network, steps)
        elif not found:
            pages.paragraph("Work list", 22, bold=True)
            pages.paragraph("There is nothing to do: all of this design is in service.")
        for number, pack in enumerate(progress.track("Drawing each site's pack", found)):
            if number or steps:
                pages.new_page()
            _draw_pack(pages, network, pack, steps)

    return _pdf(network, "work list", draw, landscape=True)


def _draw_steps(pages: Pages, network: Network, steps: Sequence[Step]) -> None:
    """For whoever leads the work, and tells each site when to go on."""
    pages.paragraph("The order of the cut-over", 22, bold=True)
    pages.paragraph(f"{project_title(network)[:200]}, {date.today()}", colour=LIGHT.muted)
    pages.paragraph(f"{IN_STEPS} Each site's pack follows.")
    headings = DONE, "Step", "Task", "Ring", "Sites", "Details"
    form = Form(pages, headings, (7, 7, 26, 15, 48, 62), "The order of the cut-over")
    for step in steps:
        form.row((None, step.number, step.action, step.ring, listed(step.sites, 20), step.details))


def _draw_pack(pages: Pages, network: Network, pack: Pack, steps: Sequence[Step]) -> None:
    code, address = pack.address
    name = f"{pack.site[:120]} ({code[:40]})" if code else pack.site[:120]
    pages.paragraph(name, 22, bold=True)
    if address:
        pages.paragraph(address[:600], 12)
    about = f"Work list for {project_title(network)[:200]}, {date.today()}: {count(len(pack.jobs), 'task')}"
    pages.paragraph(about, colour=LIGHT.muted)
    for note in pack.notes:
        pages.paragraph(note, 10, bold=note == IN_STEPS)
    pages.heading("What arrives", 0)
    form = Form(pages, (DONE, "Quantity", "Part number", "Description"), (7, 11, 28, 119), name)
    for line in pack.arriving:
        form.row((None, line.quantity - line.installed, line.part_number, arriving_text(network, line)))
    if not pack.arriving:
        pages.paragraph("Nothing is sent to this site.")
    for title, own in groupby(pack.jobs, lambda job: _title(job, steps)):
        _draw_jobs(pages, name, title, list(own))
    if pages.need(50):
        pages.paragraph(f"{name}, continued", 12, bold=True)
    pages.sign("Done by", "Date", "Signature")


def _title(job: Job, steps: Sequence[Step]) -> str:
    if job.step:
        step = steps[job.step - 1]
        return f"Step {step.number} of {len(steps)}: {step.action}"
    if job.action == CONNECT_PORT:
        return CONNECT_PORT
    if job.action in (INSTALL_CARD, FIND_CARD):
        return "Cards"
    return "Services" if job.service else "Equipment and fibre"


def _details(job: Job) -> str:
    """A patch's way through the site has a line to itself."""
    return "\n".join(job.details.split(": ", 1)) if " → " in job.details else job.details


def _draw_jobs(pages: Pages, site: str, title: str, jobs: Sequence[Job]) -> None:
    if pages.need(130):
        pages.paragraph(f"{site}, continued", 12, bold=True)
    pages.heading(title, 0)
    used = [name for name, cell in _CELLS.items() if name == DONE or any(map(cell, jobs))]
    if title == CONNECT_PORT:
        used.remove("Task")
    shares = [_SHARES[name] for name in used]
    shares[-1] += sum(_SHARES.values()) - sum(shares)
    form = Form(pages, used, shares, f"{site}: {title}")
    for job in jobs:
        form.row([_CELLS[name](job) for name in used])

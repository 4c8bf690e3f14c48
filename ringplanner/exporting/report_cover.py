"""The report's first page, for whoever signs: the cost, the options, the risks and the assumptions."""

from collections import Counter
from collections.abc import Mapping
from datetime import date

from ringplanner.analysis import answers, summary
from ringplanner.analysis.answers import Answer
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.materials import bill_of_materials, costs
from ringplanner.analysis.shrinking import rearranging_lines
from ringplanner.analysis.warnings import warnings
from ringplanner.drawing.colours import LIGHT
from ringplanner.exporting.caveats import caveats, some_of
from ringplanner.exporting.pages import SIGNATURE_HEIGHT, Pages
from ringplanner.exporting.report_map import draw_map
from ringplanner.exporting.report_options import options_sheet
from ringplanner.model import Design, Network
from ringplanner.model.equipment.catalogue import ADM
from ringplanner.text.words import count, listed

HEADING_HEIGHT, SMALLEST_MAP, LARGEST_MAP = 36, 330, 620


def draw_cover(pages: Pages, title: str, network: Network, design: Design) -> None:
    """What finds no room on it, of the warnings and the map, starts the next page."""
    said = {answer.topic: answer for answer in answers.answers(network, design)}
    pages.paragraph(title[:90], 22, bold=True)
    pages.paragraph(f"Ring design for {summary.contents(network)}, {date.today()}", colour=LIGHT.muted)
    _cost(pages, network, design, said.get(answers.COST))
    _options(pages, network, design, said.get(answers.QUALITY))
    assumed = caveats(network, design)
    _risks(pages, network, design, said)
    cautions = [text for text in warnings(network, design) if text not in assumed]
    further = _warnings(pages, cautions, HEADING_HEIGHT + pages.bullets_height(assumed) + SIGNATURE_HEIGHT)
    if assumed:
        _heading(pages, "What the order assumes or leaves out")
        pages.bullets(assumed)
    if has_map := (room := pages.room - SIGNATURE_HEIGHT - 12) >= SMALLEST_MAP:
        pages.take(12)
        draw_map(pages, network, design, min(room, LARGEST_MAP))
    pages.sign("Approved by", "Date", "Signature")
    pages.new_page()
    if further:
        pages.heading("Further warnings")
        pages.bullets(further, LIGHT.warning)
    if not has_map:
        pages.heading("The network", LARGEST_MAP)
        draw_map(pages, network, design, LARGEST_MAP)


def _heading(pages: Pages, text: str) -> None:
    pages.take(10)
    pages.paragraph(text, 14, bold=True)


def _cost(pages: Pages, network: Network, design: Design, answer: Answer | None) -> None:
    money = costs(network, design)
    _heading(pages, "Cost")
    if answer:
        pages.paragraph(answer.figure, 26, bold=True, colour=LIGHT.accent)
    lines = [answer.text.removeprefix(answer.figure).strip() if answer else "There is nothing to order."]
    if money and money.to_order:
        spent = Counter[str]()
        for line in bill_of_materials(network, design):
            spent[line.item] += round(line.cost_to_order or 0)
        shares = (
            f"{cost / money.to_order:.0%} on {item if item == ADM else item.lower()}s"
            for item, cost in spent.most_common(3)
            if 100 * cost >= money.to_order
        )
        lines += [f"It spends {text}." for text in [listed(shares)] if text]
    elif answer and not money:
        lines.append("No prices were given, so there is no total.")
    pages.paragraph(" ".join(lines))
    changes = dict(rearranging_lines(network, design))
    if "Saved" in changes:
        retiring = f"Retiring {some_of(design.retired)}" if design.retired else "Rearranging"
        pages.paragraph(f"{retiring} saves {changes['Saved']}.")


def _options(pages: Pages, network: Network, design: Design, quality: Answer | None) -> None:
    sheet = options_sheet(network, design)
    if len(sheet.rows) > 1 or quality:
        _heading(pages, "Options compared")
    if len(sheet.rows) > 1:
        pages.table(sheet)
    if any(cost is not None and difference is None for _, cost, difference, *_ in sheet.rows[1:]):
        note = "A difference is given only where both designs do the same job, and miss the same prices."
        pages.paragraph(note, 10, colour=LIGHT.muted)
    lines = [] if len(sheet.rows) > 1 else ["No other design was kept to compare."]
    if quality:
        lines.append(quality.text)
        if (given := summary.assumptions(network, design)) and "design" in quality.text:
            lines += [] if summary.is_consolidation(network) else [f"That holds {given}."]
        pages.paragraph(" ".join(lines))


def _risks(pages: Pages, network: Network, design: Design, said: Mapping[str, Answer]) -> None:
    exposure, noun = Exposure.of(network, design), network.demand.service_noun
    more = ""
    if exposure.ranked:
        places = [f"{p.kind} {some_of([p.name])} ({count(len(n), noun)})" for p, n in exposure.ranked[:3]]
        more += f" The most at stake: {listed(places)}."
    if exposure.unprotected:
        more += f" No ring can hold {some_of(exposure.unprotected)}."
    _heading(pages, "Risks")
    if not network.demand.service_by_id:
        pages.bullets([f"There are no {noun}s to protect."])
    if answer := said.get(answers.EXPOSURE):
        pages.bullets([answer.text + more], getattr(LIGHT, answer.tone or "muted"))
    # That light was not planned is among the assumptions.
    if network.settings.light and (answer := said.get(answers.LIGHT)):
        pages.bullets([answer.text], getattr(LIGHT, answer.tone or "muted"))
    if design.moves:
        steps = dict(rearranging_lines(network, design))["Cut-over"]
        moved = count(len(design.moves), f"live {noun}")
        pages.bullets([f"The cut-over moves {moved}. It takes {steps}."], LIGHT.warning)


def _warnings(pages: Pages, texts: list[str], kept_free: float) -> list[str]:
    """As many as there is room for. Returns the others."""
    for shown in range(len(texts), -1, -1):
        rest = texts[shown:]
        pointer = [f"See the next page for {count(len(rest), 'further warning')}."] if rest else []
        if not shown or pages.bullets_height([*texts[:shown], *pointer]) <= pages.room - kept_free:
            break
    pages.bullets([*texts[:shown], *pointer], LIGHT.warning)
    return rest

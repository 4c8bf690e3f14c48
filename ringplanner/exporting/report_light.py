"""The report's pages on light."""

from collections.abc import Iterator, Sequence

from ringplanner.analysis.light.budgets import Budget
from ringplanner.analysis.light.summary import call_for_light, light_text
from ringplanner.drawing.colours import LIGHT
from ringplanner.exporting.light_sheets import budgets, fibre_sheet, hundredths, unlit_sheet
from ringplanner.exporting.pages import Pages
from ringplanner.exporting.sheets import NOT_CHECKED, Cell, Sheet
from ringplanner.model import Design, Network, Progress
from ringplanner.text.words import count, listed

# A long way goes on in further rows, so that none is cut short or taller than a page.
STEPS_TO_A_ROW = 10
_HEADINGS = ("hop", "from", "to", "launch, losses and gains", "arrives, dBm", "spare, dB", "ps/nm", "OSNR")


def light_on_cover(pages: Pages, network: Network, design: Design) -> None:
    if not network.settings.light:
        reason = call_for_light(network, design)
        pages.paragraph(f"{NOT_CHECKED} {reason[:120]}", colour=LIGHT.warning if reason else LIGHT.muted)
    elif design.hops:
        pages.paragraph(f"{light_text(network, design)}.")
    if design.unlit:
        names = listed((item.id[:40] for item in design.unlit), 5)
        text = f"{count(len(design.unlit), 'hop')} cannot be lit, and the order has no light for {names}."
        pages.paragraph(text, bold=True, colour=LIGHT.bad)


def draw_unlit(pages: Pages, network: Network, design: Design) -> None:
    if design.unlit:
        pages.heading("Hops that cannot be lit")
        pages.table(unlit_sheet(network, design))


def draw_light(pages: Pages, network: Network, design: Design, progress: Progress) -> None:
    light = network.settings.light
    if not light:
        return
    if found := [budget for _, budget in budgets(network, design)]:
        pages.heading("Light budgets", 140)
        pages.paragraph(
            "Each direction has a row, with powers in dBm from the weakest to the strongest, and losses and "
            "gains in dB. What is spare is beyond the optic's penalty and a margin of "
            f"{light.margin_db:g} dB. In brackets are the optic's limits; its OSNR includes a margin of "
            f"{light.osnr_margin_db:g} dB.",
            10,
            colour=LIGHT.muted,
        )
        tracked = progress.track("Listing budgets", found)
        rows = [row for budget in tracked for row in _rows(network, budget, light.osnr_margin_db)]
        pages.table(Sheet("", _HEADINGS, rows))
    pages.heading("Fibre used")
    pages.table(fibre_sheet(network, design))


def _db(value: float, sign: str = "") -> str:
    return f"{round(value, 1) + 0.0:{sign}.1f}".replace("-", "−")


def _range(least: float, most: float) -> str:
    return f"{_db(least)}\xa0to\xa0{_db(most)}"


def _rows(network: Network, budget: Budget, osnr_margin: float) -> Iterator[Sequence[Cell]]:
    section, optic, (first, *passed) = budget.section, budget.optic, budget.lines
    steps = [f"{optic.name} sends {_range(first.weakest, first.strongest)}"]
    steps += (f"{line.what}:\xa0{_db(line.db, '+')}" for line in passed)
    texts = ["; ".join(steps[at : at + STEPS_TO_A_ROW]) for at in range(0, len(steps), STEPS_TO_A_ROW)]
    assert optic.receive
    arrives = f"{_range(passed[-1].weakest, passed[-1].strongest)}\n({_range(*optic.receive)})"
    dispersion = osnr = None
    if network.plant.route_km(fibre.link for fibre in section.fibres) is not None:
        limit = "" if optic.dispersion is None else f"\n(±{optic.dispersion:,g})"
        dispersion = f"{round(budget.dispersion):,}{limit}".replace("-", "−")
    if budget.osnr is not None:
        osnr = _db(budget.osnr) + ("" if optic.osnr is None else f"\n({_db(optic.osnr + osnr_margin)})")
    yield section.of, section.a, section.b, texts[0], arrives, hundredths(budget.spare), dispersion, osnr
    yield from ((None, None, None, text, None, None, None, None) for text in texts[1:])

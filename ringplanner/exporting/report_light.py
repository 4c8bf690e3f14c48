"""The report's pages on light."""

from collections.abc import Sequence

from ringplanner.analysis.light.budgets import Budget
from ringplanner.exporting.light_sheets import SPARE, budgets, fibre_sheet, hundredths
from ringplanner.exporting.report_listings import MOST_ROWS, Listings, without
from ringplanner.exporting.sheets import Cell, Sheet
from ringplanner.model import Design, Network
from ringplanner.text.words import count

_HEADINGS = (
    "hop",
    "from and to",
    "optic",
    "loss, dB",
    "gain, dB",
    "arrives, dBm",
    SPARE,
    "ps/nm",
    "OSNR, dB",
)


def list_light(listings: Listings, network: Network, design: Design) -> None:
    if not (light := network.settings.light):
        return
    if len(design.sections) > MOST_ROWS:
        listings.leave(f"Light budgets: {count(len(design.sections), 'row')}", "Budgets")
    else:
        listings.table(
            "Light budgets",
            Sheet("Budgets", _HEADINGS, [_row(network, budget) for _, budget in budgets(network, design)]),
            "Each direction has a row. Light arrives between the two powers shown. What is to spare is "
            f"beyond the optic's penalty and a margin of {light.margin_db:g} dB. Dispersion is in ps/nm, and "
            "OSNR is the ratio of signal to noise after amplifiers. The workbook has each optic's limits "
            "(Budgets), and each loss and gain on the way (Budget lines).",
        )
    listings.table("Fibre used", without(fibre_sheet(network, design), "signals", "WDM pairs"))


def _db(value: float) -> str:
    return f"{round(value, 1) + 0.0:.1f}".replace("-", "−")


def _row(network: Network, budget: Budget) -> Sequence[Cell]:
    section, last = budget.section, budget.lines[-1]
    has_length = network.plant.route_km(fibre.link for fibre in section.fibres) is not None
    return (
        section.of,
        f"{section.a} → {section.b}",
        budget.optic.name,
        hundredths(-sum(line.db for line in budget.lines if line.db < 0)),
        hundredths(sum(line.db for line in budget.lines if line.db > 0)) or None,
        f"{_db(last.weakest)}\xa0to\xa0{_db(last.strongest)}",
        hundredths(budget.spare),
        round(budget.dispersion) if has_length else None,
        hundredths(budget.osnr),
    )

"""The tables of a cut-over, and of what moves would save."""

from collections.abc import Sequence
from typing import NamedTuple

from ringplanner.analysis.cut_over import customer_named, cut_over
from ringplanner.analysis.savings import Savings
from ringplanner.exporting.sheets import Cell, Sheet
from ringplanner.model import Design, Network
from ringplanner.text.words import listed


def cut_over_sheet(network: Network, design: Design) -> Sheet:
    """A row for each service that a step touches, so that every customer can be found and told."""
    rows: list[Sequence[Cell]] = []
    for step in cut_over(network, design):
        where = step.ring, "; ".join(step.sites), "yes" if step.on_live_ring else None
        for name in step.services or (None,):
            whom = customer_named(network, name) if name else None
            rows.append((step.number, step.action, *where, name, whom, step.details))
    headings = "step", "action", "ring", "sites", "live ring", "service", "customer", "details"
    return Sheet("Cut-over", headings, rows)


def steps_sheet(network: Network, design: Design) -> Sheet:
    """For the page: a row for each step."""
    rows = [
        (
            step.number,
            step.action,
            step.ring,
            listed(step.sites, 4),
            listed(step.customers, 8) or None,
            step.details,
        )
        for step in cut_over(network, design)
    ]
    return Sheet("Cut-over", ("step", "action", "ring", "sites", "customers", "details"), rows)


class Prospect(NamedTuple):
    """What so many moves would save."""

    moves: int
    savings: Savings
    retired: Sequence[str]
    is_proved: bool


def savings_sheet(prospects: Sequence[Prospect]) -> Sheet:
    """Watts and yearly cost have a column only if the catalogue has them."""
    saved = [each.savings for each in prospects]
    columns: dict[str, list[Cell]] = {
        "moves": [each.moves for each in prospects],
        "shelves": [each.shelves for each in saved],
        "fibre pairs": [each.fibre_pairs for each in saved],
    }
    if any(each.watts is not None for each in saved):
        columns["watts"] = [each.watts for each in saved]
    if any(each.yearly_cost is not None for each in saved):
        columns[f"yearly cost, {saved[0].currency}".rstrip(", ")] = [each.yearly_cost for each in saved]
    columns["proved the most"] = ["yes" if each.is_proved else "no" for each in prospects]
    columns["rings retired"] = [listed(each.retired, 8) or None for each in prospects]
    if any(each.gaps for each in saved):
        columns["left out"] = [each.gaps or None for each in saved]
    return Sheet("Savings", list(columns), list(zip(*columns.values(), strict=True)))

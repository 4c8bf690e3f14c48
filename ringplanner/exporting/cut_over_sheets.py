"""The tables of a cut-over."""

from collections.abc import Sequence

from ringplanner.analysis.cut_over import customer_named, cut_over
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

"""The tables of where the money goes."""

from collections.abc import Sequence

from ringplanner.analysis.materials import bill_of_materials, costs
from ringplanner.analysis.spending import Spending, Sum
from ringplanner.exporting.sheets import Cell, Sheet
from ringplanner.model import Design, Network
from ringplanner.text.words import listed


def cost_sheets(network: Network, design: Design) -> list[Sheet]:
    """By kind of part, by ring or system, and by site. There are none if the order costs nothing."""
    bill = bill_of_materials(network, design)
    if not ((money := costs(network, design, bill)) and money.to_order):
        return []
    spending = Spending.of(network, design, bill)
    total = f"Total{' of the priced items' if money.unpriced_to_order else ''}"
    total += f", {money.currency}" if money.currency else ""

    def sheet(title: str, heading: str, sums: Sequence[Sum], rival: float | None = None) -> Sheet:
        headings = heading, "cost to order", "% of order", "cost with fewest ADMs", "not priced"
        rows: list[Sequence[Cell]] = [
            (each.name, each.cost, round(100 * each.share, 1), each.fewest, listed(each.unpriced, 20) or None)
            for each in sums
        ]
        rows.append((total, float(money.to_order), 100.0, rival, None))
        kept = [place for place in range(len(headings)) if any(row[place] is not None for row in rows)]
        return Sheet(title, [headings[n] for n in kept], [[row[n] for n in kept] for row in rows])

    return [
        sheet("Cost", "kind of part", spending.by_kind, float(design.fewest.cost) if design.fewest else None),
        sheet("Cost by ring", "ring or system", spending.by_ring),
        sheet("Cost by site", "site", spending.by_site),
    ]

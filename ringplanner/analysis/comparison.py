"""Designs side by side: their figures, their rings and their bills."""

from collections import Counter
from collections.abc import Sequence

from ringplanner.analysis.changes import Changes
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.fill import kind_text
from ringplanner.analysis.materials import Line, bill_of_materials, costs, in_total
from ringplanner.analysis.standings import Measured
from ringplanner.model import NamedRun
from ringplanner.model.equipment.catalogue import ADM

Row = tuple[str, Sequence[float | None]]


def figures(runs: Sequence[NamedRun]) -> list[Row]:
    """A row for each figure and each line of the bill, with a value for each run."""
    totals = [in_total(bill_of_materials(run.network, run.design)) for run in runs]
    columns = list(map(_figures, runs, totals))
    bills = [Counter[str]() for _ in runs]
    for bill, lines in zip(bills, totals, strict=True):
        for line in lines:
            bill[line.title] += line.quantity
    rows: list[Row] = [(title, [column[title] for column in columns]) for title in columns[0]]
    rows = [row for row in rows if any(row[1])]
    return rows + [(item, [bill[item] for bill in bills]) for item in sorted(set().union(*bills))]


def _figures(run: NamedRun, bill: Sequence[Line]) -> dict[str, float | None]:
    network, design = run.network, run.design
    money, exposure = costs(network, design, bill), Exposure.of(network, design)
    spare, fullest = Measured(run).room
    return {
        "ADMs": design.adms,
        "Lower bound": design.lower_bound,
        "Left without a ring": len(exposure.unprotected),
        "On rings that are not lit": len(exposure.unlit),
        "Hops that are not lit": len(design.unlit),
        "ADMs to order": sum(line.to_order for line in bill if line.item == ADM),
        "Rings": len(design.rings),
        "Systems": len(design.systems),
        "Wavelengths for one service": len(design.wavelengths),
        "Channels": design.channels,
        "Fully protected": exposure.fully,
        "Protected except at some places": len(exposure.places),
        "Unprotected by choice": len(exposure.by_choice),
        "Spare room, Gb/s": spare,
        "Fullest ring, %": fullest,
        "Items without a price": len(money.unpriced) if money else None,
        "Cost of the priced items": money.total if money else None,
        "Of that, to order": money.to_order if money else None,
        "No design costs less than": design.cost_bound,
    }


def ring_differences(one: NamedRun, other: NamedRun) -> list[str]:
    changes = Changes.between(other.network, one.design.rings, other.design.rings)
    lines = [f"Rings in both: {len(changes.kept):,}."]
    for run, rings in ((one, changes.removed), (other, changes.new)):
        for ring in rings:
            kind = kind_text(run.network, ring)
            lines.append(
                f"Only in {run.name}: {ring.id}{f' ({kind})' if kind else ''} at {', '.join(ring.sites)}."
            )
    return lines

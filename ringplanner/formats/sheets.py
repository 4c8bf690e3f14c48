"""The tables that describe a design, whichever format they are then written in."""

from collections.abc import Sequence
from dataclasses import dataclass

from ringplanner.analysis.materials import bill_of_materials
from ringplanner.model.design import Design
from ringplanner.model.network import Network
from ringplanner.model.route_text import route_text

Cell = str | int | float | None


@dataclass(frozen=True)
class Sheet:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def rounded(km: float | None) -> float | None:
    return None if km is None else round(km, 3)


def lightpaths_sheet(network: Network, design: Design) -> Sheet:
    """One row for each lightpath: ring by ring, then the unprotected."""
    rows: list[Sequence[Cell]] = []
    for ring in design.rings:
        rate = network.ring_rate(ring)
        for path in ring.lightpaths:
            status = "added" if path.added else "protected"
            km, route = rounded(network.route_km(path.links)), route_text(network, path.a, path.links)
            links = " | ".join(path.links)
            rows.append(
                (ring.id, ring.channel, path.id, path.a, path.b, rate, status, km, route, links, None)
            )
    for item in design.unprotected:
        lost = network.lightpath_by_id[item.id]
        fixed: tuple[Cell, ...] = (None, None, None)
        if lost.links:
            km = rounded(network.route_km(lost.links))
            fixed = km, route_text(network, lost.a, lost.links), " | ".join(lost.links)
        rows.append((None, None, lost.id, lost.a, lost.b, lost.rate, "unprotected", *fixed, item.reason))
    headings = ("ring", "channel", "lightpath", "a", "b", "rate", "status", "km", "route", "links", "reason")
    return Sheet("Lightpaths", headings, rows)


def materials_sheet(network: Network, design: Design) -> Sheet:
    rows = [(line.site, line.item, line.rate, line.quantity) for line in bill_of_materials(network, design)]
    return Sheet("Materials", ("site", "item", "rate", "quantity"), rows)

"""The equipment that a design needs at each site."""

from collections import Counter
from dataclasses import dataclass

from ringplanner.model.design import Design
from ringplanner.model.network import Network

ADM = "ADM"
TERMINAL = "Terminal"


@dataclass(frozen=True)
class Line:
    site: str
    item: str
    rate: str | None
    quantity: int


def bill_of_materials(network: Network, design: Design) -> list[Line]:
    """One line for each site, item and rate, with sites in the network's order."""
    needed: Counter[tuple[str, str, str | None]] = Counter()
    for ring in design.rings:
        rate = network.ring_rate(ring)
        needed.update((site, ADM, rate) for site in ring.sites)
    for item in design.unprotected:
        lightpath = network.lightpath_by_id[item.id]
        needed.update((site, TERMINAL, lightpath.rate) for site in (lightpath.a, lightpath.b))
    order = {node.id: place for place, node in enumerate(network.nodes)}
    lines = [Line(*key, quantity) for key, quantity in needed.items()]
    return sorted(lines, key=lambda line: (order[line.site], line.item, line.rate or ""))

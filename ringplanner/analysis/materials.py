"""The equipment that a design needs at each site, and its cost."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ringplanner.model.catalogue import ADM, ITEMS, LINE_OPTIC, TERMINAL
from ringplanner.model.design import Design
from ringplanner.model.network import Network
from ringplanner.text.words import listed

# One faces east and one west.
PER_ADM = {ADM: 1, LINE_OPTIC: 2}


@dataclass(frozen=True)
class Line:
    """`installed` is the part of `quantity` that is in locked rings. `cost` is of the whole quantity."""

    site: str
    item: str
    rate: str | None
    quantity: int
    installed: int
    part_number: str
    price: float | None

    @property
    def to_order(self) -> int:
        return self.quantity - self.installed

    @property
    def cost(self) -> float | None:
        return None if self.price is None else round(self.price * self.quantity, 6)

    @property
    def cost_to_order(self) -> float | None:
        return None if self.price is None else round(self.price * self.to_order, 6)


def bill_of_materials(network: Network, design: Design) -> list[Line]:
    """One line for each site, item and rate, with sites in the network's order."""
    needed, installed = Counter[tuple[str, str, str | None]](), Counter[tuple[str, str, str | None]]()
    for ring in design.rings:
        rate = network.ring_rate(ring)
        for site in ring.sites:
            for item, each in PER_ADM.items():
                needed[site, item, rate] += each
                installed[site, item, rate] += each * ring.locked
    for lost in design.unprotected:
        lightpath = network.lightpath_by_id[lost.id]
        needed.update((site, TERMINAL, lightpath.rate) for site in (lightpath.a, lightpath.b))
    order, lines = {node.id: place for place, node in enumerate(network.nodes)}, []
    for key, quantity in needed.items():
        part = network.catalogue.part_for(*key[1:])
        lines.append(Line(*key, quantity, installed[key], part.part_number, part.price))
    return sorted(lines, key=lambda line: (order[line.site], ITEMS.index(line.item), line.rate or ""))


def in_total(lines: Iterable[Line]) -> list[Line]:
    totals: dict[tuple[str, str], Line] = {}
    for line in lines:
        key = (line.item, line.rate or "")
        so_far = totals.get(key) or replace(line, site="", quantity=0, installed=0)
        totals[key] = replace(
            so_far, quantity=so_far.quantity + line.quantity, installed=so_far.installed + line.installed
        )
    return [totals[key] for key in sorted(totals)]


@dataclass(frozen=True)
class Costs:
    """`total` covers the priced items only. `saving` is None unless all that it depends on has a price."""

    total: float
    to_order: float
    saving: float | None
    unpriced: tuple[str, ...]
    currency: str

    def money(self, amount: float) -> str:
        return f"{amount:,.2f} {self.currency}".strip()

    @property
    def text(self) -> str:
        saving = ""
        if self.saving is not None:
            saving = f", {self.money(abs(self.saving))} {'less' if self.saving >= 0 else 'more'} than 1+1"
        missing = f" (no price for {listed(self.unpriced, 3)})" if self.unpriced else ""
        order = f". Still to order: {self.money(self.to_order)}" if self.to_order != self.total else ""
        return f"Cost {self.money(self.total)}{missing}{saving}{order}"


def costs(network: Network, design: Design) -> Costs | None:
    """None if nothing that the design needs has a price."""
    if all(part.price is None for part in network.catalogue.parts):
        return None
    totals = in_total(bill_of_materials(network, design))
    unpriced = [line for line in totals if line.price is None]
    if len(unpriced) == len(totals):
        return None
    saving = None
    if all(line.item == TERMINAL for line in unpriced):
        carried = Counter(path.rate for path in network.lightpaths if path.id in design.placement)
        in_rings = (line for line in totals if line.item in PER_ADM)
        spared = (
            (2 * carried[line.rate] * PER_ADM[line.item] - line.quantity) * (line.price or 0)
            for line in in_rings
        )
        saving = round(sum(spared), 6)
    names = tuple(f"{line.item} {line.rate or ''}".strip() for line in unpriced)
    total, to_order = sum(line.cost or 0 for line in totals), sum(line.cost_to_order or 0 for line in totals)
    return Costs(round(total, 6), round(to_order, 6), saving, names, network.catalogue.currency)

"""Designs for one network, ranked so that none looks cheap for what it leaves out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import and_
from typing import NamedTuple

from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.fill import fill_of, kind_text
from ringplanner.analysis.materials import Line, bill_of_materials, costs, in_total
from ringplanner.analysis.money import stand_in
from ringplanner.model import NamedRun
from ringplanner.model.equipment.catalogue import ADM
from ringplanner.model.equipment.signals import BLSR4, OTN, SONET
from ringplanner.text.words import count, listed

GIGABITS_OF_SLOT = {SONET: 0.05184, OTN: 1.25}


@dataclass(frozen=True)
class Measured:
    """A run's figures, each worked out once."""

    run: NamedRun

    @cached_property
    def exposure(self) -> Exposure:
        return Exposure.of(self.run.network, self.run.design)

    @cached_property
    def bill(self) -> list[Line]:
        return in_total(bill_of_materials(self.run.network, self.run.design))

    @cached_property
    def unpriced(self) -> Counter[tuple[str, str, str | None]]:
        """How many are to be ordered, by title, item and rate."""
        found = Counter[tuple[str, str, str | None]]()
        for line in self.bill:
            if line.price is None and line.to_order:
                found[line.title, line.item, line.rate] += line.to_order
        return found

    @cached_property
    def has_prices(self) -> bool:
        return costs(self.run.network, self.run.design, self.bill) is not None

    @property
    def priced(self) -> float:
        return float(round(sum(line.cost_to_order or 0 for line in self.bill), 2))

    def estimate(self, parts: Counter[tuple[str, str, str | None]]) -> float:
        lines = {(line.title, line.item, line.rate): line for line in self.bill if line.price is None}
        total = sum(n * stand_in(self.run.network, lines[part]).price for part, n in parts.items())
        return float(round(total, 2))

    @property
    def left_out(self) -> tuple[int, int]:
        """The services without a ring or without light, and the hops that are not lit."""
        return len(self.exposure.unprotected) + len(self.exposure.unlit), len(self.run.design.unlit)

    @property
    def protection(self) -> tuple[int, ...]:
        """The lesser is the better."""
        return *self.left_out, -self.exposure.fully

    def outlay(self, in_money: bool) -> tuple[float, int]:
        return self.priced + self.estimate(self.unpriced) if in_money else 0, self.run.design.adms

    @cached_property
    def room(self) -> tuple[float | None, int | None]:
        """The Gb/s that are free all round the rings of circuits, and the fullest one's percentage."""
        network, design = self.run.network, self.run.design
        fills = [
            (fill_of(network, design, ring), GIGABITS_OF_SLOT[kind.line[0]])
            for ring in design.rings
            if (kind := network.settings.ring_type(ring))
        ]
        if not fills:
            return None, None
        spare = sum((fill.size - fill.used) * gigabits for fill, gigabits in fills)
        return round(spare, 1), max(fill.percent for fill, _ in fills)

    @property
    def rings_text(self) -> str:
        kinds = Counter(kind_text(self.run.network, ring) or "other" for ring in self.run.design.rings)
        return ", ".join(f"{number} × {kind}" for kind, number in sorted(kinds.items()))


class Standing(NamedTuple):
    """`cost` is of the order, with `estimated` for the unpriced parts that not every variant needs.

    A variant that leaves out more services or hops than the best has no cost that could be compared.
    """

    of: Measured
    cost: float | None
    estimated: float | None
    remark: str


class Standings:
    """The best first."""

    def __init__(self, runs: Sequence[NamedRun]) -> None:
        measured = list(map(Measured, runs))
        self.in_money = any(each.has_prices for each in measured)
        least = min(each.left_out for each in measured)
        shared = reduce(and_, (each.unpriced for each in measured if each.left_out == least))
        # What all need makes no difference. But a cost without its shelves would mislead.
        self._in_all = Counter({part: number for part, number in shared.items() if part[1] != ADM})
        measured.sort(key=self._rank)
        self._best = measured[0]
        self.rows = list(map(self._standing, measured))

    @property
    def best(self) -> NamedRun:
        return self._best.run

    def _rank(self, each: Measured) -> tuple[object, ...]:
        # A shelf is most of the cost, so one whose price is a guess does not win over one that is known.
        is_guess = self.in_money and any(item == ADM for _, item, _ in each.unpriced)
        types = len(each.run.network.settings.ring_types)
        return each.protection, is_guess, each.outlay(self.in_money), types

    def _standing(self, each: Measured) -> Standing:
        best, own, remarks = self._best, each.unpriced - self._in_all, []
        if each is best:
            remarks.append("cheapest" if self.in_money else "fewest ADMs")
        elif self._rank(each)[:-1] == self._rank(best)[:-1]:
            remarks.append("as cheap" if self.in_money else "as few")
        if lost := len(each.exposure.unprotected):
            remarks.append(f"{lost:,} without a ring")
        if unlit := len(each.run.design.unlit):
            remarks.append(f"{count(unlit, 'hop')} not lit")
        if each.left_out == best.left_out and each.protection > best.protection:
            remarks.append(f"{best.exposure.fully - each.exposure.fully:,} fewer fully protected")
        if not self.in_money or each.left_out > best.left_out:
            return Standing(each, None, None, "; ".join(remarks))
        if own:
            remarks.append(f"no price for {listed([title for title, _, _ in own], 3)}")
        estimated = each.estimate(own)
        return Standing(each, round(each.priced + estimated, 2), estimated, "; ".join(remarks))

    @property
    def verdict(self) -> list[str]:
        best, cost = self._best, self.rows[0].cost
        start = f"Of those that protect the most, {best.run.name}"
        if cost is None:
            return [f"{start} has the fewest ADMs: {best.run.design.adms:,}. There are no prices to compare."]
        lines = [f"{start} is the cheapest: {cost:,.0f} {best.run.network.catalogue.currency}".strip() + "."]
        if any(row.estimated for row in self.rows):
            lines.append("Estimated is the part of a cost that stands in for missing prices.")
        if not best.run.network.settings.light and any(r.protection == BLSR4 for r in best.run.design.rings):
            lines.append("A 4-fibre ring takes twice the fibre, which is checked and priced only with light.")
        if self._in_all:
            titles = listed([title for title, _, _ in self._in_all], 8)
            lines.append(f"Needed by all, and not counted for want of a price: {titles}.")
        return lines

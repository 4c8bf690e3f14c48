"""The cheapest design so far. Each is lit, priced and verified before it counts."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ringplanner.analysis.materials import Line, bill_of_materials, in_total
from ringplanner.analysis.money import HALF_A_CENT, stand_in
from ringplanner.inventory.light import pairs_for
from ringplanner.model import Design, Network, Progress, Stopped
from ringplanner.model.costs import UNPRICED
from ringplanner.model.design import Rival
from ringplanner.model.equipment.catalogue import ADM, ITEMS, LINE_OPTIC
from ringplanner.planning.money.estimates import Estimates
from ringplanner.text.words import listed

# How far one lighting moves the estimate of crowding toward what it showed, and the limits of that.
LEARNING, LEAST_CROWDING, MOST_CROWDING = 0.5, 0.2, 6.0
MOST_STAND_INS_NAMED = 6


class Rank(NamedTuple):
    """The lesser is the better. No saving is worth a service's protection or its light."""

    unprotected: int
    unlit: int
    # With what stands in for missing prices.
    money: float
    legs: int
    km: float


class Judge:
    """`finished` gives a design of rings and tails its systems and its light, and verifies it."""

    def __init__(
        self,
        network: Network,
        fewest: Design,
        finished: Callable[[Design], Design],
        progress: Progress,
        bound: float,
    ) -> None:
        self._network, self._finished, self._progress = network, finished, progress
        shelves = [line for line in bill_of_materials(network, fewest) if line.item == ADM]
        self.estimates = Estimates(network, sum(n.quantity - n.installed for n in shelves))
        self._first = self._fewest = self.best = fewest
        self._first_rank = self.best_rank = self._rank(fewest)
        # A saving in parts without a price is only a guess, and must not raise the bill. Shelves apart:
        # rings of an unpriced type would have no bill to speak of.
        has_free_shelves = any(n.to_order and n.price is None for n in shelves)
        self._most = math.inf if has_free_shelves else fewest.cost or 0.0
        self._seen: dict[object, Rank] = {}
        self._bound = bound
        # How long the last judging took.
        self.seconds = 0.0
        self._learn_from(fewest)
        progress.priced(fewest, bound)

    @property
    def is_proved(self) -> bool:
        return not self.best_rank.unlit and self.best_rank.money <= self._bound + HALF_A_CENT

    def rank_of(self, design: Design) -> Rank:
        """Of a whole design that has only rings and tails. It becomes the `best` if it is."""
        if (key := (design.rings, design.carried)) in self._seen:
            return self._seen[key]
        started = self._progress.seconds
        try:
            whole = self._finished(design)
        except Stopped:
            return self.best_rank._replace(money=math.inf)
        self._seen[key] = rank = self._rank(whole)
        self._learn_from(whole)
        if whole.adms < self._fewest.adms and rank[:2] <= self.best_rank[:2]:
            self._fewest = whole
        is_dearer = (whole.cost or 0.0) > self._most and rank[:2] >= self._first_rank[:2]
        if rank < self.best_rank and not is_dearer:
            self.best, self.best_rank = whole, rank
            self._progress.priced(whole, self._bound)
        self.seconds = self._progress.seconds - started
        return rank

    def verdict(self) -> Design:
        """The best design, with its rival, and with a note of the prices that were missing."""
        fewest = self._fewest if (self._fewest.cost or 0) >= (self.best.cost or 0) else self._first
        fewest = self.best if self.best.adms < fewest.adms else fewest
        spent: dict[str, float] = {}
        for line in bill_of_materials(self._network, fewest):
            if line.cost_to_order:
                spent[line.item] = round(spent.get(line.item, 0) + line.cost_to_order, 6)
        rival = Rival(fewest.adms, fewest.cost or 0.0, spent)
        if rival.cost < (self.best.cost or 0):
            more = [max(0, a - b) for a, b in zip(self._gaps(fewest), self._gaps(self.best), strict=True)]
            rival = replace(rival, unprotected=more[0], unlit=more[1], unpriced=more[2])
        return replace(self.best, fewest=rival, notes=(*self.best.notes, *self._notes_on_prices()))

    def _gaps(self, design: Design) -> tuple[int, int, int]:
        unpriced = sum(n.to_order for n in bill_of_materials(self._network, design) if n.price is None)
        return len(design.unprotected), len(design.unlit), unpriced

    def _money(self, lines: list[Line]) -> float:
        network = self._network
        return sum(n.to_order * (stand_in(network, n).price if n.price is None else n.price) for n in lines)

    def _rank(self, design: Design) -> Rank:
        money = self._money(bill_of_materials(self._network, design))
        km = sum(self._network.lengths.km[link] for each in design.bearers for link in each.links)
        legs = sum(len(item.legs) for item in design.carried)
        return Rank(len(design.unprotected), len(design.unlit), round(money, 4), legs, round(km, 6))

    def _learn_from(self, design: Design) -> None:
        network, estimates = self._network, self.estimates
        if design.unlit:
            self.estimates = estimates.without_sharing(self._links_at_fault(design))
        if not estimates.has_light or design.unlit:
            return
        built = {section.of for section in network.sections}
        hops = [
            (network.demand.ring_rate(bearer), hop.links)
            for bearer in design.bearers
            for hop in bearer.lightpaths
            if hop.id in design.sections_of and hop.id not in built
            for _ in range(max(1, pairs_for(network, bearer)))
        ]
        lines = bill_of_materials(network, design)
        real = self._money([line for line in lines if line.item not in ITEMS or line.item == LINE_OPTIC])
        real -= sum(estimates.hop(*hop) for hop in hops)
        before, guessed = estimates.crowding, estimates.sharing(hops)
        slope = (estimates.with_crowding(1.1 * before).sharing(hops) - guessed) / (0.1 * before)
        if slope > 0:
            wanted = before + LEARNING * (real - guessed) / slope
            self.estimates = estimates.with_crowding(min(MOST_CROWDING, max(LEAST_CROWDING, wanted)))

    def _links_at_fault(self, design: Design) -> Iterator[str]:
        """Under each new hop that is not lit, the lossiest of the links that have too few pairs."""
        loads, estimates = Counter[str](), self.estimates
        for bearer in design.bearers:
            if not self._network.inventory.standing_sites(bearer):
                loads.update(dict.fromkeys(bearer.links, pairs_for(self._network, bearer)))
        for item in design.unlit:
            links = design.hops[item.id][1].links
            if crowded := [link for link in links if loads[link] > estimates.free[link]]:
                yield max(crowded, key=estimates.loss.__getitem__)

    def _notes_on_prices(self) -> Iterator[str]:
        network = self._network
        lines = in_total(bill_of_materials(network, self.best))
        missing = {
            line.title: stand_in(network, line) for line in lines if line.to_order and line.price is None
        }
        for kind in network.costs.kinds:
            if network.costs.price(ADM, kind.rate) is None:
                missing.setdefault(f"ADM {kind.rate}", network.costs.stand_in(ADM, kind.rate))
        if missing:
            told = [
                f"{title} as {f'{price:,.0f} ({source})' if price else 'nothing'}"
                for title, (price, source) in missing.items()
            ]
            why = self._on_optics_passed_over(lines)
            yield f"{UNPRICED} The search counted {listed(told, MOST_STAND_INS_NAMED)}.{why}"

    def _on_optics_passed_over(self, lines: list[Line]) -> str:
        """Whoever has priced an optic for a rate does not expect to read that its optics have no price."""
        network = self._network
        rates = {n.rate for n in lines if n.item == LINE_OPTIC and n.to_order and n.price is None}
        parts = (network.catalogue.part_for(LINE_OPTIC, rate) for rate in rates if network.settings.light)
        names = {p.name for p in parts if p.price is not None and p.name not in network.offer.part_named}
        cause = " Light needs an optic's band and powers, which the catalogue does not give for"
        return f"{cause} {listed(sorted(names), MOST_STAND_INS_NAMED)}." if names else ""

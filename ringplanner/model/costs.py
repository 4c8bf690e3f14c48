"""What things cost. The search, the verdict and the bill all ask here."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ringplanner.model.equipment.catalogue import ADM, CARD, LINE_OPTIC, PORT, TERMINAL, Catalogue
from ringplanner.model.equipment.signals import LINES, OTN, RingType, usual_spelling

# Four times the speed has long cost about two and a half times as much.
GROWTH_OF_PRICE = 0.66
# How a design's note on stand-ins begins.
UNPRICED = "Some parts have no price, and the cost leaves them out."
# An OTN slot in SONET's.
_OTN_SLOT = 24


class StandIn(NamedTuple):
    """What a search counts for a part that has no price, and where that comes from."""

    price: float
    source: str


def _speed(rate: str | None) -> int | None:
    family, slots = LINES.get(usual_spelling(rate or ""), ("", 0))
    return slots * (_OTN_SLOT if family == OTN else 1) or None


@dataclass(frozen=True)
class CostModel:
    """`kinds` are the types of ring on which a plan may put a new ADM."""

    catalogue: Catalogue
    kinds: tuple[RingType, ...]

    def price(self, item: str, rate: str | None) -> float | None:
        return self.catalogue.part_for(item, rate).price

    def reckoned(self, item: str, rate: str | None) -> float:
        """Its price, or else what stands in for that."""
        price = self.price(item, rate)
        return self.stand_in(item, rate).price if price is None else price

    def stand_in(self, item: str, rate: str | None) -> StandIn:
        """For one of ITEMS. Taken as free, a shelf without a price would be chosen over all the others."""
        if item == TERMINAL and (shelf := self.price(ADM, rate)) is not None:
            return StandIn(shelf, f"the price of the {rate or 'same'} ADM")
        if item in (PORT, CARD):
            return StandIn(0.0, "nothing")
        priced = [part for part in self.catalogue.parts if part.price]
        alike = [part for part in priced if part.item == item]
        if item == TERMINAL and not alike:
            alike = [part for part in priced if part.item == ADM]
        if speed := _speed(rate):
            ratios = {part: speed / other for part in alike if (other := _speed(part.rate))}
            if near := min(ratios, key=lambda p: (max(ratios[p], 1 / ratios[p]), p.price), default=None):
                price = (near.price or 0) * ratios[near] ** GROWTH_OF_PRICE
                return StandIn(price, f"the price of {near.name}, scaled by speed")
        if item == LINE_OPTIC and not alike:
            return StandIn(0.0, "nothing")
        dearest = max(alike or priced, key=lambda part: part.price or 0, default=None)
        return StandIn(dearest.price or 0, f"the price of {dearest.name}") if dearest else StandIn(1.0, "1")

    def adm_price(self, rate: str | None, optics: int) -> float | None:
        """With those of its line optics that have a price."""
        adm = self.price(ADM, rate)
        return None if adm is None else adm + optics * (self.price(LINE_OPTIC, rate) or 0.0)

    @cached_property
    def minimised(self) -> str | None:
        """What decides between the types of ring: "cost" if each has a price. None if there is no choice."""
        if len(self.kinds) < 2:
            return None
        return "cost" if all(self.adm_price(k.rate, k.scheme.optics) for k in self.kinds) else "adms"

    def weight(self, kind: RingType) -> float:
        """What one more ADM counts for in the search. The fewest ADMs is the case in which each weighs 1."""
        return (self.minimised == "cost" and self.adm_price(kind.rate, kind.scheme.optics)) or 1.0

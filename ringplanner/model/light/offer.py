"""The parts that light may be made of."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ringplanner.model.equipment.catalogue import LINE_OPTIC, REGENERATOR, Catalogue, Part
from ringplanner.model.equipment.channel_plans import DEFAULT_CHANNEL_PLAN
from ringplanner.model.equipment.rates import known_rate
from ringplanner.model.equipment.signals import LINES, may_be_one_signal, speed_of, usual_spelling
from ringplanner.model.light.generic_parts import GENERIC_PARTS, is_generic, is_of_another_family
from ringplanner.model.light.ranks import price_of_a_point


@dataclass(frozen=True)
class Offer:
    """A catalogue with figures of its own replaces the generic parts. One without only prices them."""

    catalogue: Catalogue
    with_generic: bool
    # Those of the light that is built. They may no longer be on sale.
    installed: tuple[Part, ...]
    # How many frequencies the channel plan has.
    channels: int = DEFAULT_CHANNEL_PLAN

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """Those that may be bought."""
        own = [part for part in self.catalogue.parts if part.has_figures or part.item == REGENERATOR]
        if any(part.has_figures for part in own) and not self.with_generic:
            return tuple(own)
        names, prices = {part.name for part in own}, {part.name: part.price for part in self.catalogue.parts}
        # One with a rate may serve only some of the signals that the generic one of its speed does.
        regenerates_all = any(part.item == REGENERATOR and not part.rate for part in own)
        generic = (
            replace(part, price=prices.get(part.name))
            for part in GENERIC_PARTS
            if part.name not in names
            and not (part.channels and part.channels[1] > self.channels)
            and not (part.item == REGENERATOR and regenerates_all)
        )
        return (*own, *generic)

    @cached_property
    def part_named(self) -> Mapping[str, Part]:
        """What units and sections refer to."""
        return {part.name: part for part in (*self.installed, *self.parts)}

    @cached_property
    def point(self) -> float:
        return price_of_a_point(self.parts, self.catalogue.parts)

    def of_item(self, item: str) -> list[Part]:
        return [part for part in self.parts if part.item == item]

    def optics_for(self, rate: str | None) -> list[Part]:
        optics = self._serving(LINE_OPTIC, rate)
        return [optic for optic in optics if not (rate and is_of_another_family(optic, rate))]

    def regenerator_for(self, rate: str | None) -> Part | None:
        """The cheapest. Of those without a price, the catalogue's own come before the generic ones."""
        parts = self._serving(REGENERATOR, rate)
        return min(parts, key=lambda part: (part.price is None, part.price or 0), default=None)

    def _serving(self, item: str, rate: str | None) -> list[Part]:
        return [part for part in self.of_item(item) if _serves(part, rate)]


def _serves(part: Part, rate: str | None) -> bool:
    """One without a rate serves any. A vendor's part for 10GbE is no part for OC-192, though as fast."""
    if not (part.rate and rate):
        return not part.rate
    if known_rate(rate) and known_rate(part.rate) and not is_generic(part):
        line = LINES.get(usual_spelling(rate))
        return may_be_one_signal(part.rate, rate) or bool(
            line and line == LINES.get(usual_spelling(part.rate))
        )
    return speed_of(part.rate) == speed_of(rate)

"""The user's part numbers and prices. None are shipped."""

import re
from dataclasses import dataclass, field, replace
from itertools import chain

from ringplanner.model.equipment.signals import signal_of
from ringplanner.model.facts import Columns, Extra

ADM, LINE_OPTIC, TERMINAL, PORT, CARD = ITEMS = ("ADM", "Line optic", "Terminal", "Port", "Card")
# Only a design with light orders these.
FILTER, AMPLIFIER, COMPENSATOR, ATTENUATOR, REGENERATOR = LIGHT_ITEMS = (
    *("Filter", "Amplifier", "Compensator", "Attenuator", "Regenerator"),
)
# The figures without which a part cannot be in a budget, and those that it may have besides.
FIGURES = {
    LINE_OPTIC: (("band", "launch", "receive"), ("penalty", "dispersion", "osnr")),
    FILTER: (("band", "channels", "loss"), ("express",)),
    AMPLIFIER: (("gain", "noise_figure", "output"), ()),
    COMPENSATOR: (("dispersion", "loss"), ()),
    ATTENUATOR: (("loss",), ()),
}


@dataclass(frozen=True, slots=True)
class Part:
    """What to order for an item at a rate. One without a rate serves every rate that has none of its own.

    An item that is not among ITEMS or LIGHT_ITEMS is the user's own: it is kept, and never ordered.
    """

    item: str
    rate: str | None = None
    part_number: str = ""
    price: float | None = None
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # Of a card.
    ports: int | None = None
    description: str = ""
    # The other cells of its row in a price list.
    columns: Columns = field(default_factory=dict, hash=False, repr=False)
    # Powers are in dBm, losses in dB and dispersion in ps/nm. Each pair is the least and the most.
    band: str | None = None
    launch: tuple[float, float] | None = None
    # From the sensitivity to the overload.
    receive: tuple[float, float] | None = None
    penalty: float | None = None
    # What an optic tolerates, or a compensator adds.
    dispersion: float | None = None
    osnr: float | None = None
    channels: tuple[int, int] | None = None
    loss: float | None = None
    # A filter's loss on channels that are not its own. Without it, it blocks them.
    express: float | None = None
    gain: tuple[float, float] | None = None
    noise_figure: float | None = None
    # An amplifier's, for all its signals together.
    output: float | None = None
    # What one of them draws, and costs to keep for a year.
    watts: float | None = None
    yearly_cost: float | None = None

    @property
    def name(self) -> str:
        return self.part_number or self.description or self.title

    @property
    def figures(self) -> str:
        """All that decides where light uses it, the same whether a number was given as 2 or 2.0."""
        values = [getattr(self, name) for name in chain(*FIGURES.get(self.item, ()))]
        return re.sub(r"\.0\b", "", repr((self.name, self.item, self.rate, self.price, values)))

    @property
    def has_figures(self) -> bool:
        return self.item in FIGURES and all(getattr(self, name) is not None for name in FIGURES[self.item][0])

    @property
    def title(self) -> str:
        return f"{self.item}, {self.rate or 'any rate'}"


@dataclass(frozen=True)
class Catalogue:
    parts: tuple[Part, ...] = ()
    currency: str = ""
    extra: Extra = field(default_factory=dict, hash=False, repr=False)

    def updated_by(self, newer: "Catalogue") -> "Catalogue":
        """The newer parts take the place of all those of their item and rate."""
        replaced = {(part.item, part.rate) for part in newer.parts}
        kept = (part for part in self.parts if (part.item, part.rate) not in replaced)
        return replace(self, parts=(*kept, *newer.parts), currency=newer.currency or self.currency)

    def part_for(self, item: str, rate: str | None) -> Part:
        """Of several, the first."""
        parts = [part for part in self.parts if part.item == item]
        matches = chain(
            (part for part in parts if part.rate == rate),
            (
                part
                for part in parts
                if item in (PORT, CARD, TERMINAL) and part.rate and signal_of(part.rate) == rate
            ),
            (part for part in parts if part.rate is None),
        )
        return next(matches, Part(item, rate))

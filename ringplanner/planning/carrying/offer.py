"""The systems that may be built, and what they and their ports count for in the search."""

from functools import cache

from ringplanner.inventory.equipment import port_rate
from ringplanner.model import Circuit, Network, RingType
from ringplanner.model.equipment.catalogue import ADM, CARD, LINE_OPTIC, PORT, TERMINAL
from ringplanner.model.equipment.signals import LINES, MOST_SLOTS, UPSR, usual_spelling


class SystemOffer:
    """Unless every rate has a price, the fewest systems count, and then the slowest."""

    def __init__(self, network: Network) -> None:
        self._network = network
        rates = {kind.rate: kind.slots for kind in network.settings.ring_types}
        for part in network.catalogue.parts:
            if part.item == TERMINAL and part.rate and usual_spelling(part.rate) in LINES:
                rates.setdefault(part.rate, None)
        kinds = [RingType(rate, UPSR, slots) for rate, slots in rates.items()]
        ends = {kind: self._end_price(kind.rate) for kind in kinds}
        self._is_priced = all(ends.values())
        self.price = {
            kind: 2 * (ends[kind] or 0) if self._is_priced else 1 + kind.working_slots / (100 * MOST_SLOTS)
            for kind in kinds
        }
        # The cheapest first.
        self.kinds = sorted(kinds, key=lambda kind: (self.price[kind], kind.working_slots))
        self._port_price = cache(self._price_of_port)

    def kind_for(self, circuit: Circuit, wanted: RingType) -> RingType | None:
        """The wanted kind if the circuit fits it, and otherwise the cheapest that it fits."""
        return next((k for k in (wanted, *self.kinds) if k.need(circuit.signal, circuit.slots)), None)

    def hand_off_price(self, circuit: Circuit) -> float:
        return 2 * self._port_price(port_rate(circuit)) if self._is_priced else 0.0

    def _end_price(self, rate: str) -> float | None:
        """The rate's ADM stands in for a terminal that has no price."""
        costs = self._network.costs
        shelf = costs.price(TERMINAL, rate) or costs.price(ADM, rate)
        return shelf and shelf + (costs.price(LINE_OPTIC, rate) or 0.0)

    def _price_of_port(self, rate: str | None) -> float:
        card = self._network.catalogue.part_for(CARD, rate)
        share = (card.price or 0.0) / card.ports if card.ports else 0.0
        return (self._network.costs.price(PORT, rate) or 0.0) + share

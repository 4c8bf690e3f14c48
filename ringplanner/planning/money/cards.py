"""The ports in use on each ADM, to tell whether moving a circuit would take another card."""

from collections import Counter
from collections.abc import Sequence

from ringplanner.inventory.equipment import port_rate
from ringplanner.model import COST, Circuit, Design, Leg, Network
from ringplanner.model.equipment.catalogue import CARD


class Cards:
    """Where only ADMs are counted, no move costs anything."""

    def __init__(self, network: Network, design: Design) -> None:
        circuits = network.circuits if network.settings.minimise == COST else ()
        parts = {rate: network.catalogue.part_for(CARD, rate) for rate in set(map(port_rate, circuits))}
        self._sizes = {rate: part.ports for rate, part in parts.items() if part.ports and part.price}
        self._ports = Counter[tuple[str | None, str, str | None]]()
        for circuit in circuits:
            for leg in design.legs_of.get(circuit.id, ()):
                self.count(circuit, leg, 1)

    def count(self, circuit: Circuit, leg: Leg, sign: int) -> None:
        for site in (leg.a, leg.b) if self._sizes else ():
            self._ports[leg.ring, site, port_rate(circuit)] += sign

    def would_cost_more(self, circuit: Circuit, old: Sequence[Leg], new: Leg) -> bool:
        if not (self._sizes and (size := self._sizes.get(rate := port_rate(circuit)))):
            return False
        change = Counter((new.ring, site, rate) for site in (new.a, new.b))
        change.subtract((leg.ring, site, rate) for leg in old if leg.ring for site in (leg.a, leg.b))
        return sum(-self._ports[at] // size - (-self._ports[at] - n) // size for at, n in change.items()) > 0

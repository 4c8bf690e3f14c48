"""The room that moved circuits find on the cards that stand, and on those in the store."""

from collections import Counter
from collections.abc import Mapping

from ringplanner.inventory.equipment import port_rate, standing, taken_by
from ringplanner.inventory.rearranging import as_rearranged
from ringplanner.model.equipment.catalogue import CARD
from ringplanner.planning.consolidating.choices import Choices, Way, adms_of

# A ring, a site and a rate.
Shelf = tuple[str, str, str | None]


class Cards:
    """A port that a move leaves is not counted on for another. Only the rates that have cards are limited."""

    def __init__(self, choices: Choices) -> None:
        network, self._choices = choices.network, choices
        self._rate = {name: port_rate(network.demand.service_by_id[name]) for name in choices.home}
        # By rate, the ports of a card. Of several sizes, the smallest.
        self.size: dict[str | None, int] = {}
        for rate in () if choices.buying else set(self._rate.values()):
            if ports := network.catalogue.part_for(CARD, rate).ports:
                sizes = (each.ports for each in network.installed if (each.item, each.rate) == (CARD, rate))
                self.size[rate] = min([ports, *filter(None, sizes)])
        self._held = Counter(shelf for name, way in choices.home.items() for shelf in self.ports(name, way))
        # The cards that no ADM uses, by site and rate, and in the store by rate.
        self.idle, self.stored = Counter[tuple[str, str | None]](), Counter[str | None]()
        if self.size:
            idle = standing(as_rearranged(network, choices.design)) - taken_by(
                network, choices.design.carried
            )
            self.idle.update({(site, rate): n for (site, item, rate), n in idle.items() if item == CARD})
            for spare in network.spares:
                number = network.catalogue.part_for(CARD, spare.rate).part_number
                if spare.item == CARD and spare.part_number in ("", number):
                    self.stored[spare.rate] += spare.quantity

    def ports(self, name: str, way: Way) -> set[Shelf]:
        rate, service = self._rate[name], self._choices.network.demand.service_by_id[name]
        if rate not in self.size:
            return set()
        is_circuit = name in self._choices.network.demand.circuit_by_id
        return {(*adm, rate) for adm in adms_of(way) if is_circuit or adm[1] not in (service.a, service.b)}

    def further_ports(self, name: str, way: Way) -> set[Shelf]:
        return self.ports(name, way) - self.ports(name, self._choices.home[name])

    def free_ports(self, shelf: Shelf) -> int:
        return -self._held[shelf] % self.size[shelf[2]]

    def suffice(self, further: Mapping[Shelf, int]) -> bool:
        wanted, short = Counter[tuple[str, str | None]](), Counter[str | None]()
        for shelf, ports in further.items():
            wanted[shelf[1:]] -= (self.free_ports(shelf) - ports) // self.size[shelf[2]]
        for (_, rate), cards in (wanted - self.idle).items():
            short[rate] += cards
        return short <= self.stored

"""Which shelf, card and port each new connection takes.

The record counts a site's cards and ports, but does not say which port a live circuit has. So only what is
new gets a number, and no number can lead to a port that is live.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat
from typing import NamedTuple

from ringplanner.analysis.cut_over import INSERT
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.analysis.tasks import CONNECT_PORT, INSTALL_ADM, INSTALL_TERMINAL, Task
from ringplanner.inventory.equipment import port_rate
from ringplanner.model import Design, Network
from ringplanner.model.equipment.catalogue import CARD

INSTALLED, SPARE, ANY_FREE, ITS_OWN = "installed", "spare", "any free", "its own"
INSTALL_CARD, FIND_CARD = "Install a card", "Find a spare card"

# A site, and the ring or system whose ADM or terminal stands there.
Shelf = tuple[str, str | None]
# A card and a port.
Port = tuple[str | None, int | str | None]
# A site and a signal.
_Kind = tuple[str, str | None]


class Card(NamedTuple):
    name: str
    task: Task


def shelf_names(design: Design, tasks: Iterable[Task]) -> dict[Shelf, str]:
    """The new ones are counted at each site, in the order of the work."""
    names: dict[Shelf, str] = {(site, ring.id): INSTALLED for ring in design.rings for site in ring.sites}
    names |= {(site, each.id): INSTALLED for each in design.systems for site in (each.a, each.b)}
    counted, installing = Counter[str](), {INSTALL_ADM, INSERT, INSTALL_TERMINAL}
    for task in [task for task in tasks if task.action in installing]:
        counted[task.site] += 1
        names[task.site, task.ring] = f"new {counted[task.site]}"
    return names


class Ports:
    """`of_task` has the port that a task connects, and `cards` the card that it is the first to need.

    Both are by the task's place in the list. The new cards are exactly those that the bill delivers.
    """

    def __init__(
        self, network: Network, design: Design, tasks: Sequence[Task], shelves: dict[Shelf, str]
    ) -> None:
        self.of_task: list[Port] = [(None, None)] * len(tasks)
        self.cards = defaultdict[int, list[Card]](list)
        self._network, self._shelves, self._numbered = network, shelves, Counter[str]()
        self._coming = {
            (line.site, line.rate): line.quantity - line.installed
            for line in bill_of_materials(network, design)
            if line.item == CARD
        }
        self._live = self._ports_in_use(design)
        for kind, wanted in self._wanted(design, tasks).items():
            self._share_out(kind, wanted)

    def _ports_in_use(self, design: Design) -> dict[tuple[_Kind, str | None], set[str]]:
        """The live services that have a port in each shelf, and keep it."""
        live, known = defaultdict[tuple[_Kind, str | None], set[str]](set), self._network.demand.service_by_id
        for item in self._network.in_service:
            if not item.planned and (service := known.get(item.id)):
                now = {(leg.bearer, end) for leg in design.legs_of.get(item.id, ()) for end in (leg.a, leg.b)}
                for leg in item.legs:
                    for end in (leg.a, leg.b):
                        if (leg.bearer, end) in now and (leg.slots or end not in (service.a, service.b)):
                            live[(end, port_rate(service)), leg.bearer].add(item.id)
        return live

    def _wanted(self, design: Design, tasks: Sequence[Task]) -> dict[_Kind, dict[str | None, list[int]]]:
        """The places of the tasks that need a port, by shelf. A lightpath has none at its own ends."""
        known, circuits = self._network.demand.service_by_id, {each.id for each in self._network.circuits}
        rates = {name: port_rate(known[name]) for name in design.legs_of}
        wanted = defaultdict[_Kind, dict[str | None, list[int]]](lambda: defaultdict(list))
        for place, (site, action, bearer, name, _) in enumerate(tasks):
            if action != CONNECT_PORT or name is None or name not in rates:
                continue
            if name in circuits or site not in (known[name].a, known[name].b):
                kind = site, rates[name]
                if self._live and name in self._live.get((kind, bearer), ()):
                    self.of_task[place] = INSTALLED if kind in self._coming else None, ITS_OWN
                else:
                    wanted[kind][bearer].append(place)
        return wanted

    def _share_out(self, kind: _Kind, wanted: dict[str | None, list[int]]) -> None:
        site, size = kind[0], self._network.catalogue.part_for(CARD, kind[1]).ports
        is_new = {bearer: self._shelves[site, bearer] != INSTALLED for bearer in wanted}
        if not size:
            for bearer, places in wanted.items():
                for number, place in enumerate(places, 1):
                    self.of_task[place] = None, number if is_new[bearer] else ANY_FREE
            return
        # A shelf first fills the cards that its live services are on.
        free = {bearer: self._free_ports(kind, bearer, size) for bearer in wanted}
        left, cards = self._coming.get(kind, 0), dict[str | None, int]()
        for bearer in sorted(wanted, key=lambda bearer: not is_new[bearer]):
            cards[bearer] = min(left, max(0, -((free[bearer] - len(wanted[bearer])) // size)))
            left -= cards[bearer]
        # Where the cards that stand differ in size, the bill may have more.
        cards[max(wanted, key=lambda bearer: len(wanted[bearer]) - size * cards[bearer])] += left
        for bearer, places in wanted.items():
            ports = chain(
                repeat((INSTALLED, ANY_FREE), min(free[bearer], len(places))),
                self._on_cards(kind, bearer, places, free[bearer], cards[bearer], size),
            )
            for place, port in zip(places, list(ports), strict=False):
                self.of_task[place] = port

    def _free_ports(self, kind: _Kind, bearer: str | None, size: int) -> int:
        sizes = (
            each.ports or size for each in self._network.installed if each.spot == (kind[0], CARD, kind[1])
        )
        live = len(self._live.get((kind, bearer), ()))
        return live and -live % min(sizes, default=size)

    def _on_cards(
        self, kind: _Kind, bearer: str | None, places: Sequence[int], first: int, new: int, size: int
    ) -> Iterator[Port]:
        """From the `first` place on: the new cards, and then those that the bill counts on finding spare."""
        site, rate = kind
        part = self._network.catalogue.part_for(CARD, rate)
        about = ": ".join(filter(None, (part.part_number, part.description or f"{size}-port {rate} card")))
        for start in range(first, first + new * size, size):
            self._numbered[site] += 1
            name = f"new {self._numbered[site]}"
            self.cards[places[min(start, len(places) - 1)]].append(
                Card(name, Task(site, INSTALL_CARD, bearer, None, about))
            )
            yield from zip(repeat(name), range(1, size + 1))
        if rest := places[first + new * size :]:
            details = (
                f"This site's installed {rate} cards have room for {len(rest)} more in this shelf, so "
                "none is sent. Move a card here only if nothing on it is live"
            )
            self.cards[rest[0]].append(Card(SPARE, Task(site, FIND_CARD, bearer, None, details)))
            yield from repeat((SPARE, ANY_FREE), len(rest))

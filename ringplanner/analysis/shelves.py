"""Which shelf, card and port each new connection takes.

The record counts a site's cards and ports, but does not say which port a live circuit has. So only what is
new gets a number, and no number can lead to a port that is live.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import repeat
from math import ceil
from typing import NamedTuple

from ringplanner.analysis.cut_over import INSERT
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.analysis.tasks import CONNECT_PORT, INSTALL_ADM, INSTALL_TERMINAL, Task
from ringplanner.inventory.equipment import port_rate
from ringplanner.model import Design, Network
from ringplanner.model.equipment.catalogue import CARD
from ringplanner.text.words import count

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


class _Share(NamedTuple):
    """The tasks that need one kind of port in one shelf, and what that shelf has for them."""

    places: list[int]
    kind: _Kind
    bearer: str | None
    free_ports: int = 0
    new_cards: int = 0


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
        self._card = cache(partial(network.catalogue.part_for, CARD))
        self._coming = {
            (line.site, line.rate): line.quantity - line.installed
            for line in bill_of_materials(network, design)
            if line.item == CARD
        }
        self._live = self._ports_in_use(design)
        shares = [each for wanted in self._wanted(design, tasks).items() for each in self._share_out(*wanted)]
        for share in sorted(shares, key=lambda share: share.places[0]):
            for place, port in zip(share.places, list(self._ports_of(share)), strict=False):
                self.of_task[place] = port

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
        network = self._network
        rates: dict[str | None, str | None] = {each.id: port_rate(each) for each in network.circuits}
        own_ends = dict[str | None, tuple[str, str]]()
        for path in (path for path in network.lightpaths if path.id in design.legs_of):
            rates[path.id], own_ends[path.id] = path.rate, (path.a, path.b)
        places = defaultdict[tuple[str, str | None, str | None], list[int]](list)
        for place, (site, action, bearer, name, _) in enumerate(tasks):
            if action == CONNECT_PORT and name in rates and not (own_ends and site in own_ends.get(name, ())):
                if self._live and name in self._live.get((kind := (site, rates[name]), bearer), ()):
                    self.of_task[place] = INSTALLED if kind in self._coming else None, ITS_OWN
                else:
                    places[site, rates[name], bearer].append(place)
        wanted = defaultdict[_Kind, dict[str | None, list[int]]](dict)
        for (site, rate, bearer), own in places.items():
            wanted[site, rate][bearer] = own
        return wanted

    def _share_out(self, kind: _Kind, wanted: dict[str | None, list[int]]) -> list[_Share]:
        """A shelf first fills the cards that its live services are on. New shelves get new cards first."""
        if not (size := self._card(kind[1]).ports):
            return [_Share(places, kind, bearer) for bearer, places in wanted.items()]
        free = {bearer: self._free_ports(kind, bearer, size) for bearer in wanted}
        left, cards = self._coming.get(kind, 0), dict[str | None, int]()
        for bearer in sorted(wanted, key=lambda bearer: self._shelves[kind[0], bearer] == INSTALLED):
            cards[bearer] = min(left, max(0, ceil((len(wanted[bearer]) - free[bearer]) / size)))
            left -= cards[bearer]
        # Where the cards that stand differ in size, the bill may have more.
        cards[max(wanted, key=lambda bearer: len(wanted[bearer]) - size * cards[bearer])] += left
        return [
            _Share(places, kind, bearer, free[bearer], cards[bearer]) for bearer, places in wanted.items()
        ]

    def _free_ports(self, kind: _Kind, bearer: str | None, size: int) -> int:
        sizes = (
            each.ports or size for each in self._network.installed if each.spot == (kind[0], CARD, kind[1])
        )
        live = len(self._live.get((kind, bearer), ()))
        return live and -live % min(sizes, default=size)

    def _ports_of(self, share: _Share) -> Iterator[Port]:
        """On installed cards, on new ones, and then on those that the bill counts on finding spare."""
        places, (site, rate), bearer, free, new = share
        part = self._card(rate)
        if not (size := part.ports):
            is_new = self._shelves[site, bearer] != INSTALLED
            yield from zip(repeat(None), range(1, len(places) + 1) if is_new else [ANY_FREE] * len(places))
            return
        yield from repeat((INSTALLED, ANY_FREE), free)
        about = ": ".join(filter(None, (part.part_number, part.description or f"{size}-port {rate} card")))
        for start in range(free, free + new * size, size):
            self._numbered[site] += 1
            card = Card(f"new {self._numbered[site]}", Task(site, INSTALL_CARD, bearer, None, about))
            self.cards[places[min(start, len(places) - 1)]].append(card)
            yield from zip(repeat(card.name), range(1, size + 1))
        if rest := places[free + new * size :]:
            details = (
                f"{count(len(rest), f'{rate} port')} must come from cards that this site has already. "
                "Move a card to this shelf only if nothing on it is live"
            )
            self.cards[rest[0]].append(Card(SPARE, Task(site, FIND_CARD, bearer, None, details)))
            yield from repeat((SPARE, ANY_FREE), len(rest))

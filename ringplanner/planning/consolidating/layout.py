"""Where every service rides after some moves, and the ADMs that this leaves."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from ringplanner.model import Leg
from ringplanner.planning.consolidating.cards import Cards, Shelf
from ringplanner.planning.consolidating.choices import Adm, Choices, Way, adms_of


@dataclass
class Bans:
    """What the light has ruled out."""

    # By ring: ADMs in a row of which one must stay, unless the whole ring goes.
    joins: dict[str, set[frozenset[str]]] = field(default_factory=dict)
    # ADMs that may not be bought.
    adms: set[Adm] = field(default_factory=set)

    def __len__(self) -> int:
        return len(self.adms) + sum(map(len, self.joins.values()))

    def kept(self, ring: str, used: frozenset[str]) -> frozenset[str]:
        """The ADMs in use, and the fewest idle ones that must stay with them."""
        unmet = [row for row in self.joins.get(ring, ()) if used and used.isdisjoint(row)]
        if not unmet:
            return used
        shortest = min(map(sorted, unmet), key=lambda row: (len(row), row))
        meeting = {frozenset(row for row in unmet if site in row): site for site in shortest}
        useful = (site for rows, site in meeting.items() if not any(rows < more for more in meeting))
        return min((self.kept(ring, used | {site}) for site in useful), key=len)


class Layout:
    def __init__(self, choices: Choices, cards: Cards, bans: Bans) -> None:
        self.choices, self.cards, self.bans = choices, cards, bans
        self.slots = {name: choices.occupancy(name) for name in choices.hosts}
        # By ring and site, in an order that is the same in every run.
        self.users: dict[str, dict[str, dict[str, None]]] = {
            name: {site: {} for site in host.ring.sites} for name, host in choices.hosts.items()
        }
        self.ways: dict[str, Way] = {}
        # In the order of the work.
        self.moves: dict[str, Way] = {}
        self.further_ports = Counter[Shelf]()
        self._log: list[tuple[str, Way]] = []
        self._adms = {name: len(host.has) for name, host in choices.hosts.items()}
        self._changed, self._saved = set(choices.hosts), 0
        for name, way in choices.home.items():
            self._put(name, way)

    def kept(self, ring: str) -> frozenset[str]:
        used = (site for site, users in self.users[ring].items() if users)
        return self.bans.kept(ring, self.choices.hosts[ring].fixed.union(used))

    @property
    def saved(self) -> int:
        """How many more ADMs come out than go in."""
        while self._changed:
            adms = len(self.kept(ring := self._changed.pop()))
            self._saved, self._adms[ring] = self._saved + self._adms[ring] - adms, adms
        return self._saved

    def move(self, name: str, way: Way) -> None:
        self._log.append((name, self.ways[name]))
        self._put(name, way)
        self.moves[name] = way

    def take_back(self, name: str) -> bool:
        """Forget its move, so that it can make another instead. Not if a later one has taken its old way."""
        home, now = self.choices.home[name], self.ways[name]
        if not all(leg in now or self._is_free(name, leg) for leg in home):
            return False
        self.move(name, home)
        del self.moves[name]
        return True

    def mark(self) -> tuple[int, dict[str, Way]]:
        return len(self._log), dict(self.moves)

    def go_back(self, mark: tuple[int, dict[str, Way]]) -> None:
        while len(self._log) > mark[0]:
            self._put(*self._log.pop())
        self.moves = dict(mark[1])

    def opened(self, ring: str, ends: Collection[str]) -> int | None:
        """How many ADMs a leg would keep from going, or need bought. None if those may not be bought."""
        host, users = self.choices.hosts[ring], self.users[ring]
        if not host.has.issuperset(ends):
            new = {site for site in users if users[site] or site in ends} - host.has
            if len(new) > host.most_inserted or any((ring, site) in self.bans.adms for site in ends):
                return None
        return sum(not users[site] for site in ends)

    def has_ports(self, name: str, legs: Iterable[Leg]) -> bool:
        ports = self.cards.further_ports(name, tuple(legs)) if self.cards.size else ()
        spots = {shelf[2] if self.cards.stored[shelf[2]] else shelf[1:] for shelf in ports}
        rivals = (
            {s: n for s, n in self.further_ports.items() if s[2] in spots or s[1:] in spots} if ports else {}
        )
        return not ports or self.cards.suffice(Counter(rivals) + Counter(ports))

    def _is_free(self, name: str, leg: Leg) -> bool:
        slots, need = self.slots[leg.ring or ""], self.choices.need(name, leg.ring or "")
        sizes = {size for span in slots.spans for slot, size in span.held if slot + 1 in leg.slots}
        return (not leg.tributary or sizes <= {need.tributaries}) and slots.is_free(leg, need)

    def _put(self, name: str, way: Way) -> None:
        old, self.ways[name] = self.ways.get(name, ()), way
        for leg in old:
            if leg.ring:
                self.slots[leg.ring].release(leg, self.choices.need(name, leg.ring))
        for leg in way:
            if leg.ring:
                self.slots[leg.ring].take(leg, self.choices.need(name, leg.ring))
        for ring, site in adms_of(old):
            del self.users[ring][site][name]
            self._changed.add(ring)
        for ring, site in adms_of(way):
            self.users[ring][site][name] = None
            self._changed.add(ring)
        if self.cards.size:
            self.further_ports.subtract(self.cards.further_ports(name, old))
            self.further_ports.update(self.cards.further_ports(name, way))

"""What every design must carry, what it may be carried on, and what is left to order whatever the rings."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from ringplanner.analysis.store import left_in_store
from ringplanner.inventory.equipment import (
    on_own_terminals,
    optics_for,
    port_rate,
    standing,
    taken_by,
    terminals_of,
)
from ringplanner.inventory.spares import most_saved, with_parts_free
from ringplanner.model import Circuit, Design, Lightpath, Ring, RingType
from ringplanner.model.equipment.catalogue import ADM, CARD, LINE_OPTIC, PORT, TERMINAL
from ringplanner.model.equipment.rates import rate_class
from ringplanner.model.inventory import Spot
from ringplanner.planning.circuits.demands import PARTS
from ringplanner.planning.searches import Searches


class Size(NamedTuple):
    """Of a circuit. `port` is the rate of its ports and cards."""

    port: str | None
    signal: str | None
    slots: int | None


class Host(NamedTuple):
    """A type of new ring for circuits, or one locked ring. Loads are in parts of a slot."""

    kind: RingType
    capacity: int
    ring: Ring | None = None
    # Of a locked ring: where it may be given an ADM.
    passes: frozenset[str] = frozenset()

    def load(self, size: Size) -> int:
        """0 if it does not fit. One that is over max_fill has its spans to itself, and so just fills them."""
        need = self.kind.need(size.signal, size.slots)
        if need is None:
            return 0
        return min(self.capacity, PARTS // need.tributaries if need.tributaries else PARTS * need.slots)

    @property
    def sides(self) -> int:
        """How many times its capacity can end at one ADM."""
        return 1 + self.kind.scheme.by_span

    def reaches(self, site: str) -> bool:
        return not self.ring or site in self.passes or site in self.ring.sites


class Needs:
    """`fewest` is a verified design. It shows which services no ring can hold."""

    def __init__(self, searches: Searches, fewest: Design) -> None:
        # Lower prices keep a bound true. Spares that are left over count as free, and `fixed` has the others.
        plenty = left_in_store(searches.network, fewest)
        self.network = network = with_parts_free(searches.network, plenty)
        self._fewest, self._standing = fewest, standing(network)
        # The ends of a leg are certain only if no built ring might have taken its service whole.
        lost, own = {item.id for item in fewest.unprotected}, network.demand.service_by_id
        services = [
            s for s in searches.waiting if s.id not in lost and (s.id in own or not searches.has_stranded)
        ]
        self._lightpaths = [each for each in services if isinstance(each, Lightpath)]
        self.circuits = Counter(
            (min(each.a, each.b), max(each.a, each.b), Size(port_rate(each), each.signal, each.slots))
            for each in services
            if isinstance(each, Circuit)
        )
        self.ends: dict[str, Counter[Size]] = {}
        for (a, b, size), count in self.circuits.items():
            for site in (a, b):
                self.ends.setdefault(site, Counter())[size] += count
        # Whether an ADM at which none of those services ends may be of use.
        self.has_other_adms = bool(network.hubs) or searches.has_chosen_sites or searches.has_stranded
        # The new ADMs that are proved to be needed.
        new = max(0, fewest.lower_bound - sum(ring.adms for ring in network.locked_rings))
        self.for_lightpaths = min(new, searches.lightpaths.lower_bound)
        self.for_circuits = new - self.for_lightpaths
        self.is_lit = bool(network.settings.light) and not fewest.unlit

    def price(self, item: str, rate: str | None) -> float:
        return self.network.costs.price(item, rate) or 0.0

    def billed_rate(self, rate: str | None) -> str | None:
        return self.network.demand.respellings.get(rate, rate)

    def adm_price(self, rate: str | None, optics: int) -> float:
        """With light, its optics depend on its links."""
        rate, optics = self.billed_rate(rate), 0 if self.network.settings.light else optics
        return self.price(ADM, rate) + optics * self.price(LINE_OPTIC, rate)

    @cached_property
    def hosts(self) -> list[Host]:
        network, rules = self.network, self.network.settings
        hosts = [Host(kind, PARTS * rules.usable_slots(kind) or 1) for kind in rules.ring_types]
        for ring in network.locked_rings:
            if kind := rules.ring_type(ring):
                passed = network.plant.route_nodes(ring.sites[0], ring.links) if rules.grow_rings else ()
                hosts.append(
                    Host(kind, PARTS * kind.working_slots, ring, frozenset(passed) - set(ring.sites))
                )
        sizes = {Size(None, circuit.signal, circuit.slots) for circuit in network.circuits}
        return [host for host in hosts if any(map(host.load, sizes))]

    def taken(self, host: Host, site: str | None = None) -> int:
        """The least of a locked ring that is in service: all the way round, or on both sides of a site."""
        legs = self.network.inventory.legs_on.get(host.ring.id, ()) if host.ring else ()
        return sum(
            PARTS * len(leg.slots) if leg.tributary is None else PARTS // 28
            for _, leg in legs
            if host.sides == 1 or site in (leg.a, leg.b)
        )

    @cached_property
    def lightpath_ends(self) -> Mapping[tuple[str, str | None], int]:
        """By site and rate, of those that need a new ring."""
        network, ends = self.network, Counter[tuple[str, str | None]]()
        idle = Counter(
            (frozenset((path.a, path.b)), rate_class(network.demand.ring_rate(ring)))
            for ring in (network.locked_rings if network.settings.reuse_idle else ())
            for path in ring.lightpaths
            if ring.is_idle(path)
        )
        for path in self._lightpaths:
            idle[place := (frozenset((path.a, path.b)), rate_class(path.rate))] -= 1
            if idle[place] < 0:
                ends.update((site, self.billed_rate(path.rate)) for site in (path.a, path.b))
        return ends

    @cached_property
    def _equipment(self) -> Counter[Spot]:
        """The ports and terminals of every design, and the cards of what is kept."""
        network = self.network
        needed = taken_by(network, network.in_service, network.inventory.system_by_id.values())
        for site, sizes in self.ends.items():
            for size, count in sizes.items():
                needed[site, PORT, size.port] += count
        # Where rings are built, another design might find room on them for other services than this one did.
        alone = on_own_terminals(network, self._fewest)
        return needed + terminals_of(each for each in alone if not (each.protected and network.locked_rings))

    @cached_property
    def fixed(self) -> float:
        """Ports, terminals, pinned ADMs, and the cards of sites and signals that get no new circuit."""
        network, growing = self.network, {(s, size.port) for s in self.ends for size in self.ends[s]}
        parts = sum(
            count * self.price(item, rate)
            for (site, item, rate), count in (self._equipment - self._standing).items()
            if item in (PORT, TERMINAL) or ((site, rate) not in growing and not self._stock(site, rate))
        )
        # A file may also list spare shelves and optics, which the order takes first.
        spares = (each for each in network.installed if each.item in (ADM, LINE_OPTIC))
        parts -= sum(each.quantity * self.price(each.item, each.rate) for each in spares)
        parts -= most_saved(network)
        return parts + sum(
            self.adm_price(network.demand.ring_rate(ring), optics_for(network, ring))
            for ring in network.locked_rings
            for site in ring.sites
            if site in ring.planned
        )

    @cached_property
    def _stocks(self) -> dict[Spot, list[tuple[int | None, int]]]:
        stocks: dict[Spot, list[tuple[int | None, int]]] = {}
        for stock in self.network.installed:
            stocks.setdefault(stock.spot, []).append((stock.ports, stock.quantity))
        return stocks

    def _stock(self, site: str, port: str | None) -> list[tuple[int | None, int]]:
        return self._stocks.get((site, CARD, port), [])

    def cards(self, site: str) -> Iterator["Cards"]:
        """For each signal that ends here and has cards."""
        for port in dict.fromkeys(size.port for size in self.ends[site]):
            if each := self.network.catalogue.part_for(CARD, port).ports:
                stock, stand = self._stock(site, port), self._standing[site, CARD, port]
                room = each * stand + sum(((ports or each) - each) * count for ports, count in stock)
                least = max(0, -((room - self._equipment[site, PORT, port]) // each))
                most = max([each, *(ports or each for ports, _ in stock)])
                yield Cards(port, self.price(CARD, port), most, stand, least)


class Cards(NamedTuple):
    port: str | None
    price: float
    # Of the largest, new or standing.
    ports: int
    standing: int
    # To order, if each port could be on any ADM.
    least: int

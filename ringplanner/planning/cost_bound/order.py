"""An integer program for the order. Every design gives it a solution that costs no more than the design."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ringplanner.planning.circuits.bound.programs import IN_WHOLE_NUMBERS, RELAXED, Clock, Model
from ringplanner.planning.cost_bound.needs import Host, Needs, Size
from ringplanner.planning.cost_bound.optics import Optics
from ringplanner.planning.highs import OPTIMAL, new_solver

# Of a bound, for the solver's tolerances. A program in fractions is solved less exactly.
MARGIN_IN_WHOLE_NUMBERS, MARGIN_IN_FRACTIONS = 1e-8, 1e-5
MILLION = 10**6


class Shelves(NamedTuple):
    """The variable for a site's ADMs of one sort on new rings."""

    adms: int
    rate: str | None
    # For each of their two hops.
    pairs: int
    most: int


class Order(Model):
    """It knows each site's ADMs, cards and optics, but not which ADMs form a ring."""

    def __init__(self, needs: Needs) -> None:
        super().__init__()
        self.needs = needs
        # By site and the number of a host: its new ADMs, and the circuits of each size that end on them.
        self.adms: dict[tuple[str, int], int] = {}
        self.ending: dict[tuple[str, int], dict[Size, int]] = {}
        self._shelves = defaultdict[str, list[Shelves]](list)
        # The sites that must be on a new ring.
        self._on_new_ring: set[str] = set()
        # A bound that needs no solver.
        self.floor = 0.0
        self._add_lightpaths()
        self._add_circuits()
        if needs.is_lit:
            self._add_light(Optics(needs.network))

    def _add_lightpaths(self) -> None:
        """An ADM ends at most two."""
        needs, optics, adms = self.needs, self.needs.network.settings.line_optics, []
        for (site, rate), ends in needs.lightpath_ends.items():
            adms.append(self.variable(needs.adm_price(rate, optics), -(-ends // 2), ends, whole=True))
            self._shelves[site].append(Shelves(adms[-1], rate, optics // 2, ends))
            self._on_new_ring.add(site)
        prices = [needs.adm_price(rate, optics) for rate in {path.rate for path in needs.network.lightpaths}]
        # Which of the lightpaths between two sites takes an idle place is left open.
        has_others = needs.has_other_adms or needs.network.settings.reuse_idle
        self._add_total(adms, needs.for_lightpaths, min(prices, default=0), has_others)

    def _add_circuits(self) -> None:
        needs = self.needs
        for site, sizes in needs.ends.items():
            hosts = {n: h for n, h in enumerate(needs.hosts) if h.reaches(site) and any(map(h.load, sizes))}
            for number, host in hosts.items():
                self._add_host(site, number, host)
            for size, count in sizes.items():
                self.row(
                    ((self.ending[site, n][size], 1) for n in hosts if hosts[n].load(size)), count, count
                )
            if not any(host.ring for host in hosts.values()):
                self._on_new_ring.add(site)
            self._add_cards(site, hosts)
        buyable = [host.kind for host in needs.hosts if host.passes or not host.ring]
        cheapest = min((needs.adm_price(kind.rate, kind.scheme.optics) for kind in buyable), default=0)
        self._add_total(list(self.adms.values()), needs.for_circuits, cheapest, needs.has_other_adms)

    def _add_total(self, adms: list[int], proved: int, cheapest: float, has_others: bool) -> None:
        columns = [self._columns[adm] for adm in adms]
        self.floor += sum(price * least for price, least, *_ in columns)
        self.floor += cheapest * max(0, proved - sum(least for _, least, *_ in columns))
        others = [self.variable(cheapest, whole=True)] if has_others else []
        self.row(((adm, 1) for adm in (*adms, *others)), proved, math.inf)

    def _add_host(self, site: str, number: int, host: Host) -> None:
        needs, kind = self.needs, host.kind
        sizes = {size: count for size, count in needs.ends[site].items() if host.load(size)}
        ending = self.ending[site, number] = {s: self.variable(most=n, whole=True) for s, n in sizes.items()}
        adms, stands = [], bool(host.ring) and site not in host.passes
        if not stands:
            most = 1 if host.ring else sum(sizes.values())
            adms = [self.variable(needs.adm_price(kind.rate, kind.scheme.optics), most=most, whole=True)]
            self.adms[site, number] = adms[0]
            if not host.ring:
                rate = needs.billed_rate(kind.rate)
                self._shelves[site].append(Shelves(adms[0], rate, kind.scheme.optics // 2, most))
        room = max(0, host.sides * host.capacity - needs.taken(host, site))
        limits = [([(ending[size], host.load(size)) for size in sizes], room)]
        # Only so many circuits of each size or larger fit, whatever room they leave.
        for load in set(map(host.load, sizes)):
            larger = [(ending[size], 1) for size in sizes if host.load(size) >= load]
            limits.append((larger, host.sides * (host.capacity // load)))
        for terms, limit in limits:
            self.row([*terms, *((adm, -limit) for adm in adms)], most=limit * stands)

    def _add_cards(self, site: str, hosts: Mapping[int, Host]) -> None:
        """A card serves one ADM, so it holds no more circuits than an ADM does."""
        on_host, with_cards = defaultdict[int, list[int]](list), set[str | None]()
        for cards in self.needs.cards(site):
            used = []
            for number, host in hosts.items():
                if ending := {s: v for s, v in self.ending[site, number].items() if s.port == cards.port}:
                    each = min(cards.ports, host.sides * (host.capacity // min(map(host.load, ending))))
                    used.append(self.variable(whole=True))
                    on_host[number].append(used[-1])
                    self.row([(used[-1], -each), *((count, 1) for count in ending.values())])
            ordered = self.variable(cards.price, cards.least, whole=True)
            self.row([(ordered, -1), *((count, 1) for count in used)], most=cards.standing)
            self.floor += cards.price * cards.least
            with_cards.add(cards.port)
        for number in (number for number in hosts if (site, number) in self.adms):
            # Some circuit ends on each ADM that is counted.
            bare = [count for size, count in self.ending[site, number].items() if size.port not in with_cards]
            self.row([(self.adms[site, number], 1), *((each, -1) for each in (*on_host[number], *bare))])

    def _add_light(self, optics: Optics) -> None:
        """Each ADM of a new ring sends into two different links of its site."""
        network = self.needs.network
        pairs = {
            k.id: self.variable(
                optics.rent(k), most=math.inf if k.spare_fibres is None else k.spare_fibres // 2, whole=True
            )
            for k in network.links
        }
        for site, shelves in self._shelves.items():
            sent: list[list[int]] = [[] for _ in shelves]
            for link in network.plant.links_at[site]:
                alone, filtered = list[int](), list[int]()
                for each, own in zip(shelves, sent, strict=True):
                    ways = []
                    for price, listed in (
                        (optics.alone(site, link, each.rate), alone),
                        (optics.filtered(site, link, each.rate), filtered),
                    ):
                        if price < math.inf:
                            ways.append(self.variable(price, whole=True))
                            listed.append(ways[-1])
                    self.row([(each.adms, -each.pairs), *((way, 1) for way in ways)])
                    own += ways
                if filtered:
                    alone.append(self.variable(optics.filter_at(site), most=1, whole=True))
                    most = sum(each.most * each.pairs for each in shelves)
                    self.row([(alone[-1], -most), *((way, 1) for way in filtered)])
                self.row([(pairs[link.id], -1), *((way, 1) for way in alone)])
            for each, own in zip(shelves, sent, strict=True):
                self.row([(each.adms, 2 * each.pairs), *((way, -1) for way in own)], least=0)
        if any(map(optics.rent, network.links)):
            self._add_cycles(pairs)

    def _add_cycles(self, pairs: Mapping[str, int]) -> None:
        """A new ring that comes to a site by one link leaves it by another."""
        lit = {link: self.variable(most=1, whole=True) for link in pairs}
        for link, used in lit.items():
            self.row([(used, 1), (pairs[link], -1)])
        for site, links in self.needs.network.plant.links_at.items():
            if site in self._on_new_ring:
                self.row(((lit[link.id], 1) for link in links), 2, math.inf)
            else:
                for one in links:
                    self.row((lit[link.id], 1 if link is one else -1) for link in links)

    @property
    def size(self) -> int:
        return len(self._columns)

    def solve(self, clock: Clock, proved: Callable[[float], None], whole: bool = True) -> None:
        """Tell `proved` each bound as it is found."""
        if clock.is_up() or not self._columns:
            return
        whole = whole and self.is_small
        # All that has a price is bought in whole numbers, so the least order is a multiple of this.
        prices = {MILLION * price for price, *_ in self._columns}
        are_whole = all(abs(price - round(price)) < 1e-4 for price in prices)
        step = (math.gcd(*map(round, prices)) if are_whole else 1) / MILLION

        def found(bound: float) -> None:
            if step and math.isfinite(bound):
                margin = MARGIN_IN_WHOLE_NUMBERS if whole else MARGIN_IN_FRACTIONS
                proved(step * math.ceil((bound * (1 - margin) - 1e-4) / step))

        options = IN_WHOLE_NUMBERS | {"mip_abs_gap": 0.0} if whole else RELAXED
        solver = new_solver(clock.is_up, time_limit=max(0.01, clock.seconds_left()), **options)
        solver.cbMipInterrupt.subscribe(lambda event: found(event.data_out.mip_dual_bound))
        solver.passModel(self._model())
        solver.run()
        if solver.getModelStatus() == OPTIMAL:
            found(solver.getInfo().mip_dual_bound if whole else solver.getObjectiveValue())

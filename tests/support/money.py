"""Small networks with prices, and their least cost by exhaustion. Every sum is its own.

Links have no limit on their spare fibres, and light has only grey optics, which no loss overloads.
"""

import math
import random
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, groupby, product

from ringplanner import Catalogue, Circuit, Light, Part, RingType, mark_built, plan
from tests.support.brute_force import allowed_routes, cycles, ring_cost
from tests.support.circuits import _cells, _have_slots, _obeys_rules, _order
from tests.support.networks import random_network

KINDS = (
    RingType("OC-3", "upsr"),
    RingType("OC-3", "blsr4"),
    RingType("OC-12", "upsr"),
    RingType("OC-12", "blsr2"),
)
SORTS = ("circuits", "light", "lightpaths", "lit lightpaths", "growth", "hubs")


def random_priced(seed, sort):
    rng = random.Random(f"{seed} {sort}")
    network = random_network(seed, rules=seed % 3 == 0, detour=rng.choice([1.0, 2.0]), most_lightpaths=4)
    has_light, parts = sort in ("light", "lit lightpaths"), []
    for rate, scale in (("OC-3", 1), ("OC-12", 2)):
        parts.append(Part("ADM", rate, f"S-{rate}", scale * rng.randint(50, 100)))
        parts.append(Part("Terminal", rate, f"T-{rate}", rng.randint(20, 60)))
        # The last reaches across any ring.
        for reach in (4, 7, 90)[: 3 if has_light else 1]:
            figures = {"band": "1550", "launch": (0, 0), "receive": (-3 - reach, 0)} if has_light else {}
            price = rng.randint(1, 12) * min(reach, 12) / 2
            parts.append(Part("Line optic", rate, f"O-{rate}-{reach}", price, **figures))
    for signal in ("DS3", "OC-3"):
        parts.append(Part("Port", signal, f"P-{signal}", rng.choice([None, 3.5, 8])))
        parts.append(Part("Card", signal, f"C-{signal}", rng.randint(5, 70), ports=rng.choice([1, 2, 4])))
    light = Light(price_per_pair_km=rng.choice([0, 2, 9])) if has_light else None
    settings = replace(network.settings, light=light, minimise="cost")
    network = replace(network, catalogue=Catalogue(tuple(parts)), settings=settings)
    if "lightpaths" in sort:
        rated = (replace(path, rate=rng.choice(["OC-3", "OC-3", "OC-12"])) for path in network.lightpaths)
        return replace(network, lightpaths=tuple(rated))
    names = list(network.plant.node_by_id)[:5]

    def circuits(prefix, most):
        signals = rng.choices(["DS3", "DS3", "OC-3"], k=rng.randint(2, most))
        return tuple(Circuit(f"{prefix}{n}", *rng.sample(names, 2), each) for n, each in enumerate(signals))

    settings = replace(settings, ring_types=tuple(rng.sample(KINDS, rng.randint(1, 3))))
    network = replace(
        network, lightpaths=(), circuits=circuits("C", 3 if sort == "hubs" else 5), settings=settings
    )
    if sort == "growth":
        first = replace(network, circuits=network.circuits[:2], settings=replace(settings, minimise="adms"))
        built = mark_built(first, plan(first, method="rpa"))
        settings = replace(settings, grow_rings=rng.random() < 0.7)
        return replace(built, circuits=built.circuits + circuits("D", 4), settings=settings)
    if sort == "hubs":
        nodes = tuple(replace(node, hub=node.id == names[1]) for node in network.nodes)
        network = replace(network, nodes=nodes, settings=replace(settings, hand_offs="hubs"))
        # Hand-offs that are needed are not among the exhausted choices.
        held = tuple(c for c in network.circuits if Exhaustion(network).new_ring((c,)) < math.inf)
        return replace(network, circuits=held)
    return network


def _subsets(items):
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


def _without(items, chosen):
    return tuple(item for item in items if item not in chosen)


class Exhaustion:
    def __init__(self, network):
        self.network, self.light, self.cycles = network, network.settings.light, cycles(network)
        self.new_ring, self.new_rings = cache(self._new_ring), cache(self._new_rings)

    def _part(self, item, rate):
        return next((p for p in self.network.catalogue.parts if (p.item, p.rate) == (item, rate)), Part(item))

    def _price(self, item, rate):
        return self._part(item, rate).price or 0

    def _hop(self, rate, links):
        """Its optics and fibre, for one pair."""
        if not self.light:
            return 2 * self._price("Line optic", rate)
        km = sum(self.network.plant.link_by_id[link].km for link in links)
        loss = 0.25 * km + len(links) + 0.5 * (len(links) - 1)
        optics = (p for p in self.network.catalogue.parts if p.receive and p.rate == rate)
        return (
            2 * min(p.price for p in optics if loss + 3 <= -p.receive[0]) + km * self.light.price_per_pair_km
        )

    def _ring(self, rate, pairs, cycle, sites):
        """A further ADM may be cheaper than the optics that it saves."""
        nodes, costs = _order(self.network, cycle), []
        for more in _subsets(_without(nodes, sites) if self.light else ()):
            if _obeys_rules(self.network, cycle, nodes, stops := {*sites, *more}):
                places = [n for n, node in enumerate(nodes) if node in stops]
                hops = [
                    (cycle * 2)[a:b]
                    for a, b in zip(places, [*places[1:], places[0] + len(cycle)], strict=True)
                ]
                costs.append(sum(self._price("ADM", rate) + pairs * self._hop(rate, hop) for hop in hops))
        return min(costs, default=math.inf)

    def _cards(self, circuits):
        """On one ring, with their ports."""
        ends = Counter((site, c.signal) for c in circuits for site in (c.a, c.b))
        return sum(
            n * self._price("Port", signal)
            + math.ceil(n / self._part("Card", signal).ports) * self._price("Card", signal)
            for (_, signal), n in ends.items()
        )

    def _new_ring(self, services):
        if not isinstance(services[0], Circuit):
            return self._ring_of_lightpaths(services)
        sites, costs = {end for c in services for end in (c.a, c.b)}, [math.inf]
        for cycle, kind in product(self.cycles, self.network.settings.ring_types):
            nodes = _order(self.network, cycle)
            if sites <= set(nodes):
                cost = self._ring(kind.rate, 1 + (kind.protection == "blsr4"), cycle, sites)
                if cost < min(costs) and self._fit(nodes, kind, services, set()):
                    costs.append(cost)
        return min(costs) + self._cards(services)

    def _fit(self, nodes, kind, circuits, taken):
        large_first = sorted(circuits, key=lambda c: c.signal != "OC-3")
        return _have_slots(nodes, kind, large_first, taken)

    def _ring_of_lightpaths(self, paths):
        costs, rate = [math.inf], paths[0].rate
        if any(path.rate != rate for path in paths):
            return math.inf
        for routes in product(*(allowed_routes(self.network, path, self.cycles) for path in paths)):
            for cycle in (c for c in self.cycles if ring_cost(self.network, c, routes) < math.inf):
                owner = {link: n for n, route in enumerate(routes) for link in route}
                turn = next(n for n, link in enumerate(cycle) if owner.get(link) != owner.get(cycle[n - 1]))
                hops = [list(hop) for _, hop in groupby(cycle[turn:] + cycle[:turn], owner.get)]
                costs.append(sum(self._price("ADM", rate) + self._hop(rate, hop) for hop in hops))
        return min(costs)

    def _new_rings(self, waiting):
        if not waiting:
            return 0
        first, rest = waiting[0], waiting[1:]
        return min(
            self.new_ring((first, *some)) + self.new_rings(_without(rest, some)) for some in _subsets(rest)
        )

    def _on_built(self, ring, circuits):
        network, kind = self.network, RingType(ring.rate, ring.protection)
        nodes = network.plant.route_nodes(ring.sites[0], ring.links)[:-1]
        new = {end for c in circuits for end in (c.a, c.b)} - set(ring.sites)
        if new and not (
            network.settings.grow_rings and _obeys_rules(network, ring.links, nodes, {*new, *ring.sites})
        ):
            return math.inf
        legs = [(item.id, leg) for item in network.in_service for leg in item.legs if leg.ring == ring.id]
        taken = set().union(*(_cells(nodes, kind, leg.a, leg.b, leg.slots) for _, leg in legs))
        if not self._fit(nodes, kind, circuits, taken):
            return math.inf
        live = tuple(c for c in network.circuits if c.id in dict(legs))
        adm = self._price("ADM", ring.rate) + (1 + (ring.protection == "blsr4")) * self._hop(ring.rate, ())
        return len(new) * adm + self._cards(live + circuits) - self._cards(live)

    def _placed(self, waiting, built):
        if not built:
            return self.new_rings(waiting)
        options = ((self._on_built(built[0], some), _without(waiting, some)) for some in _subsets(waiting))
        return min(cost + self._placed(rest, built[1:]) for cost, rest in options if cost < math.inf)

    def least(self):
        network = self.network
        live, hubs = {item.id for item in network.in_service}, [node.id for node in network.nodes if node.hub]
        services = [s for s in (*network.lightpaths, *network.circuits) if s.id not in live]
        lost = [s for s in services if self.new_ring((s,)) == math.inf]
        terminals = sum(2 * self._price("Terminal", s.rate) for s in lost if s.id not in network.connected)
        ways = (
            [(s,), *((replace(s, b=hub), replace(s, a=hub)) for hub in hubs if hub not in (s.a, s.b))]
            for s in _without(services, lost)
        )
        return terminals + min(self._placed(sum(legs, ()), network.locked_rings) for legs in product(*ways))

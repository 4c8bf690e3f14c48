"""Each kernel against its plain definition, interpreted and compiled."""

import math
import random
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from ringplanner.model.progress import Progress
from ringplanner.planning.chains.traffic import route_traffic
from ringplanner.planning.compiling import build, runner
from ringplanner.planning.paper import end_nodes, matching_kernel
from ringplanner.planning.paper.matching_bound import most_attachments
from ringplanner.planning.paper.rpa import one_plus_one
from ringplanner.planning.proof.all_chains import every_chain
from ringplanner.planning.proof.packing import UNIT, Duals
from ringplanner.planning.proof.pricer import Pricer
from ringplanner.planning.search.annealer import Annealer
from ringplanner.planning.workers import Lanes
from tests.support.brute_force import cycles, ring_cost
from tests.support.networks import random_network, sketch


@pytest.fixture(params=["interpreted", "compiled"], autouse=True)
def mode(request, monkeypatch):
    loader = runner._Loader()
    monkeypatch.setattr(runner, "loader", loader)
    if request.param == "compiled":
        for function in build.ENTRY_POINTS:
            loader.load(function)
        assert len(loader.loaded) == len(build.ENTRY_POINTS)
    else:
        monkeypatch.setattr(loader, "load", lambda _: None)


def test_a_chain_is_valid_exactly_when_some_ring_holds_it():
    verdicts = set()
    for seed in range(120):
        network = random_network(seed, rules=True)
        traffic, all_cycles = route_traffic(network, Progress())[0], cycles(network)
        arcs = range(2 * len(traffic.routes))
        chains = [(arc,) for arc in arcs]
        for chain in chains:
            routes = [traffic.plant.link_names(traffic.routes[arc >> 1].links) for arc in chain]
            one_rate = len({traffic.demands[arc >> 1].rate for arc in chain}) == 1
            expected = one_rate and any(ring_cost(network, cycle, routes) < math.inf for cycle in all_cycles)
            assert traffic.is_valid(chain) == expected, (seed, chain)
            verdicts.add(expected)
            if expected:
                chains += [(*chain, arc) for arc in arcs if traffic.tail[arc] == traffic.tail[chain[-1] ^ 1]]
    assert verdicts == {True, False}


def test_matching_is_maximum_on_any_graph_with_twins():
    traffic = route_traffic(sketch("AB"), Progress())[0]
    for seed in range(600):
        rng = random.Random(seed)
        sizes = [rng.choice([1, 1, 1, 2, 3, 7] if seed % 2 else [1]) for _ in range(rng.randint(2, 14))]
        graph = end_nodes._end_node_graph(range(len(sizes)), sizes)
        density = rng.uniform(0.1, 0.5)
        joined = {pair for pair in combinations(range(len(sizes)), 2) if rng.random() < density}
        for place, pair in enumerate(product(range(len(sizes)), repeat=2)):
            graph.edge[place] = matching_kernel.FITS if pair in joined else matching_kernel.CLASHES
        kernel = runner.Kernel(
            matching_kernel.match, traffic.plant.fibre, traffic.table, traffic.scratch, graph
        )
        list(kernel.slices())
        plain = nx.Graph(
            (u, v)
            for u, v in combinations(range(sum(sizes)), 2)
            if (graph.group[u], graph.group[v]) in joined
        )
        found = {(u, int(v)) for u, v in enumerate(graph.mate) if u < v}
        assert nx.is_matching(plain, found)
        assert np.count_nonzero(graph.mate >= 0) == 2 * len(found)
        assert len(found) == len(nx.max_weight_matching(plain, maxcardinality=True)), seed


def test_exhaustive_pricing_finds_the_most_profitable_chain():
    lanes, profitable = Lanes(Progress(), math.inf, lambda: None), 0
    for seed in range(150):
        traffic = route_traffic(random_network(seed, rules=seed % 3 > 0, most_lightpaths=14), Progress())[0]
        if not traffic.demands:
            continue
        rng = np.random.default_rng(seed)
        price, worth = rng.integers(0, 12, len(traffic.demands)), rng.integers(5, 11, len(traffic.junctions))
        duals = Duals(price * (UNIT // 10), worth * (UNIT // 10))

        def profit(chain, traffic=traffic, duals=duals):
            attached = chain if traffic.is_closed(chain) else chain[1:]
            gained = sum(duals.worth[traffic.junction_of[arc]] for arc in attached)
            return gained - sum(duals.price[arc >> 1] for arc in chain)

        priced = Pricer(traffic, lanes).price(duals, 256)
        assert priced.best_profit == max(0, *map(profit, every_chain(traffic))), seed
        assert all(traffic.is_valid(chain) and profit(chain) > 0 for chain in priced.chains)
        profitable += bool(priced.chains)
    lanes.close()
    assert profitable > 50


def test_annealing_keeps_every_chain_valid_and_counts_truly():
    for seed in range(40):
        traffic = route_traffic(random_network(seed, rules=seed % 3 > 0, most_lightpaths=25), Progress())[0]
        if not traffic.demands:
            continue
        annealer = Annealer(traffic, most_attachments(traffic, Progress()), [seed])
        annealer.load(one_plus_one(traffic.default_routes()))
        annealer.heat(100)
        for step in range(6):
            list(annealer.search(25, 0, thrifty=step > 3))
            for chains in (annealer.chains(), annealer.best_chains()):
                assert all(map(traffic.is_valid, chains))
                assert (
                    sorted(traffic.demand_of[arc >> 1] for chain in chains for arc in chain)
                    == traffic.default_routes()
                )
            assert traffic.adms(chains) == annealer.best_adms

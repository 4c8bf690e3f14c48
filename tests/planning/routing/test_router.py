import math
from itertools import combinations

import pytest

from ringplanner import Lightpath, plan
from ringplanner.planning.routing import router
from ringplanner.planning.routing.disjoint_pair import shortest_disjoint_pair
from ringplanner.planning.routing.plant import Plant
from tests.support.brute_force import allowed_routes, cycles, length
from tests.support.networks import random_network, sketch

# The shortest route from A to D, A-B-C-D, cuts off every way back.
TRAP = "AB:1 BC:1 CD:1 AE:2 EC:2 BF:2 FD:3"


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (sketch("AB BC CA CD", "A-D"), 'Link "CD" is a bridge'),
        (sketch("AB BC CA CD", "BCD"), 'Link "CD" is a bridge'),
        (sketch("AB BC CA CD DE EC", "A-E"), 'Node "C" is a cut node'),
        (sketch("AB CD", "A-D"), "No fibre connects"),
        (sketch(TRAP, "ABCD"), "blocks its own way back"),
        (sketch("AB:5 BC:5 CA:5", "AB", max_ring_km=14), "15 km round, over the limit of 14 km"),
        (sketch("AB:5 BC:5 CA:5", "A-B", max_ring_km=14), "15 km round, over the limit of 14 km"),
        (sketch("AB:1:duct BC:1 CA:1:duct", "AB"), 'shared risk of its route, such as "duct"'),
        (sketch("AB:1:duct BC:1 CA:1:duct", "A-B"), 'runs the shared risk "duct"'),
        (sketch("AB:1:x:y AB2:1:y:z AB3:1:z:x", "A-B"), "Any two routes between its ends run a shared risk"),
    ],
)
def test_an_unprotectable_lightpath_is_listed_with_its_cause(network, words):
    [item] = plan(network).unprotected
    assert words in item.reason


def test_the_default_route_avoids_a_trap():
    assert set(plan(sketch(TRAP, "A-D")).placement["P1"][1].links) == {"AE", "EC", "CD"}


def test_a_ring_exactly_at_the_km_limit_is_allowed():
    assert not plan(sketch("AB:0.1 BC:0.2 CA:0.3", "AB B-C", max_ring_km=0.6)).unprotected


@pytest.mark.parametrize("exhaustive", [True, False])
def test_default_routes_agree_with_brute_force(exhaustive, monkeypatch):
    if not exhaustive:
        monkeypatch.setattr(router, "TIES_TRIED", 0)
    for seed in range(120):
        network = random_network(seed, rules=True)
        finder, all_cycles = router.Router(Plant(network)), cycles(network)
        for a, b in combinations(network.node_by_id, 2):
            lightpath = Lightpath("P", a, b)
            found, expected = finder.route(lightpath), allowed_routes(network, lightpath, all_cycles)
            assert isinstance(found, router.Cause) == (not expected), seed
            if expected and exhaustive:
                assert [finder.plant.link_names(found.links)] == expected, seed


def test_the_disjoint_pair_is_the_shortest_cycle_through_both_ends():
    for seed in range(200):
        network = random_network(seed)
        plant, all_cycles = Plant(network), cycles(network)
        for a, b in combinations(range(len(network.nodes)), 2):
            ends = {plant.node_ids[a], plant.node_ids[b]}
            through = [
                length(network, cycle)
                for cycle in all_cycles
                if ends <= set(network.route_nodes(network.link_by_id[cycle[0]].a, cycle))
            ]
            pair = shortest_disjoint_pair(plant, plant.shortest(a, b))
            found = sum(route.km for route in pair) if pair else math.inf
            assert found == pytest.approx(min(through, default=math.inf)), seed

"""The bound that counts hops, against exhaustion and against designs that waste nothing."""

import random
from dataclasses import replace
from itertools import combinations, product

import pytest

from ringplanner import Catalogue, Part, mark_built, plan
from ringplanner.model import Progress
from ringplanner.planning.circuits import demands as bundling
from ringplanner.planning.circuits.bound.bound import Bound
from ringplanner.planning.circuits.bound.by_hops import bound_by_hops
from ringplanner.planning.circuits.bound.pieces import Piece, pieces_of
from ringplanner.planning.circuits.bound.programs import Clock
from ringplanner.planning.circuits.demands import demands_of, in_order
from tests.support.circuits import fewest_new_adms, groomed, random_circuits


def by_hops(piece, hubs=False):
    found = [0]
    list(bound_by_hops(piece, hubs, lambda: False, found.append))
    return max(found)


def of_network(network):
    demands = demands_of(network, (), Progress())
    return sum(by_hops(piece, demands.may_use_hubs) for piece in pieces_of(demands))


def with_hub(network, hub):
    nodes = tuple(replace(node, hub=node.id == hub) for node in network.nodes)
    return replace(network, nodes=nodes, settings=replace(network.settings, hand_offs="hubs"))


def all_pairs(sites, kind):
    names = "ABCDEFGHIJKLMNOP"[:sites]
    links = " ".join(f"{a}{b}:1" for a, b in zip(names, names[1:] + names[0], strict=True))
    return groomed(links, " ".join(f"{a}{b}:OC-3" for a, b in combinations(names, 2)), kind)


def raised(network, clock):
    bound = Bound(demands_of(network, (), Progress()))
    list(bound.raising(lambda: 10**6, clock))
    return bound.adms


@pytest.mark.parametrize(("kind", "adms"), [("OC-48:upsr", 29), ("OC-48:blsr2", 27)])
def test_all_pairs_of_sixteen_sites_with_a_hub(kind, adms):
    """For 120 pairs, 16 L + L >= 4 * 120 and 8 L + L >= 2 * 120."""
    assert raised(with_hub(all_pairs(16, kind), "A"), Clock(lambda: False, lambda: 60)) == adms


def test_it_obeys_stop_and_keeps_to_a_fifth_of_the_time():
    network, left = with_hub(all_pairs(16, "OC-48:upsr"), "A"), iter([10.0])
    assert raised(network, Clock(lambda: True, lambda: 60)) == 16
    assert raised(network, Clock(lambda: False, lambda: next(left, 7.9))) == 16


@pytest.mark.usefixtures("brief_grooming")
def test_the_bound_in_money_gains_from_it():
    network = replace(
        with_hub(all_pairs(7, "OC-12:upsr"), "A"), catalogue=Catalogue((Part("ADM", price=10),))
    )
    design = plan(replace(network, settings=replace(network.settings, minimise="cost")), time_limit=60)
    assert design.cost >= design.cost_bound >= 10 * of_network(network) > 10 * 14


def test_bundles_change_nothing(monkeypatch):
    network = groomed("AB:1 BC:1 CA:1", "40*AB:DS3 9*BC:OC-3 30*CA:DS3", "OC-192:upsr,OC-48:blsr4")
    loose = demands_of(network, (), Progress())
    monkeypatch.setattr(bundling, "MOST_LOOSE_CIRCUITS", 0)
    bundled = demands_of(network, (), Progress())
    assert len(bundled.bundles) < len(loose.bundles)
    assert pieces_of(bundled) == pieces_of(loose)


def test_two_partners_with_too_many_partners_cannot_both_have_one_adm():
    pairs = [(0, 1), (0, 2), (0, 3), (1, 4), (1, 5)]
    assert [by_hops(Piece(6, [(p, 1) for p in pairs], 99, True, most, [])) for most in (5, 6)] == [7, 6]


@pytest.mark.parametrize("hub", [False, True])
def test_against_exhaustion_with_types_built_rings_and_max_fill(hub):
    met = 0
    for seed in range(24 if hub else 50):
        rng, network = random.Random(seed), random_circuits(seed, most=3 if hub else 5)
        rules = replace(network.settings, max_fill=rng.choice([None, 0.5, 0.8]), grow_rings=seed % 4 == 0)
        network = replace(network, settings=rules)
        if seed % 2 == 0:
            first = replace(network, circuits=network.circuits[:1])
            network = replace(mark_built(first, plan(first, method="rpa")), circuits=network.circuits)
        fewest, lost = fewest_new_adms(network)
        if hub:
            site, fixed = rng.choice(network.nodes).id, lost | {each.id for each in network.in_service}
            ways = [
                [(c,)]
                + [(replace(c, b=site), replace(c, id=c.id + "b", a=site))]
                * (c.id not in fixed and site not in (c.a, c.b))
                for c in network.circuits
            ]
            tried = (fewest_new_adms(replace(network, circuits=sum(legs, ()))) for legs in product(*ways))
            fewest = min(adms for adms, also_lost in tried if also_lost == lost)
            network = with_hub(network, site)
        bound = of_network(network)
        assert bound <= fewest, seed
        met += 0 < bound == fewest
    assert met > 5


def hidden_design(rng, by_span, hubs):
    """Full rings of random sites, as a piece and its ADMs. Legs that meet at site 0 may be one circuit."""
    size, capacity, most = rng.randint(3, 14), rng.choice([1, 2, 3, 6, 10]), rng.randint(2, 7)
    legs, adms = [], 0
    for _ in range(rng.randint(1, 12)):
        sites, own = rng.sample(range(size), rng.randint(2, min(size, most))), []
        for _ in range(capacity):
            if by_span and rng.random() < 0.9:
                count = rng.choice([len(sites), rng.randint(2, len(sites))])
                stops = [sites[n] for n in sorted(rng.sample(range(len(sites)), count))]
                own += zip(stops, stops[1:] + stops[:1], strict=True)
            else:
                own.append(tuple(rng.sample(sites, 2)))
        legs, adms = legs + own, adms + len({end for leg in own for end in leg})
    far = [sum(leg) for leg in legs if 0 in leg and hubs]
    rng.shuffle(far)
    legs = [leg for leg in legs if not (0 in leg and hubs)]
    while far:
        a = far.pop()
        legs.append((a, far.pop() if far and far[-1] != a else 0))
    return Piece(size, [(in_order(*leg), 1) for leg in legs], capacity, by_span, most, []), adms


@pytest.mark.parametrize(("by_span", "hubs"), list(product([False, True], repeat=2)))
def test_against_hidden_designs(by_span, hubs):
    met = 0
    for seed in range(40):
        piece, adms = hidden_design(random.Random(seed), by_span, hubs)
        bound = by_hops(piece, hubs)
        assert bound <= adms, seed
        met += bound == adms
    assert met

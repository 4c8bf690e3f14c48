"""What only large networks get: bundles of circuits, and searches that share out one design."""

import random
from dataclasses import replace

import pytest

from ringplanner import Catalogue, Light, Part, mark_built, plan, verify
from ringplanner.model import Progress
from ringplanner.model.design import NO_DESIGN
from ringplanner.planning.circuits import demands
from ringplanner.planning.circuits.search import team
from ringplanner.planning.circuits.search.pricing import PriceList
from ringplanner.planning.circuits.search.rings import groomed_rings
from ringplanner.planning.circuits.search.search import Start, first_design
from ringplanner.planning.circuits.search.tables import Tables
from ringplanner.planning.money.estimates import Estimates
from tests.planning.circuits.test_cheapening import OPTICS
from tests.support.circuits import groomed

LINKS = "AB:9 BC:30 CD:4 DE:8 EA:20 BE:5 AC:40 BD:7"
SIGNALS = ["DS1", "DS3", "DS3", "OC-3", "OC-3", "STS-9", "OC-12", "VC-4-2v", "GbE", "2"]


def busy(seed, kinds, **settings):
    rng = random.Random(seed)
    groups = (
        f"{rng.randint(1, 14)}*{''.join(rng.sample('ABCDE', 2))}:{rng.choice(SIGNALS)}" for _ in range(25)
    )
    return groomed(LINKS, " ".join(groups), kinds, **settings)


@pytest.mark.parametrize("kinds", ["OC-192:upsr", "OC-192:blsr2", "OC-768:blsr4,OC-192:upsr,OTU4:upsr"])
@pytest.mark.parametrize("max_fill", [None, 0.6])
def test_circuits_that_move_in_bundles_each_get_slots_of_their_own(monkeypatch, kinds, max_fill):
    monkeypatch.setattr(demands, "MOST_LOOSE_CIRCUITS", 0)
    for seed in range(4):
        network = busy(seed, kinds, max_fill=max_fill)
        bundles = demands.demands_of(network, (), Progress()).bundles
        assert any(len(each.circuits) > 1 for each in bundles), seed
        assert verify(network, plan(network, method="rpa")) == [], seed


@pytest.mark.parametrize("in_money", [False, True])
def test_searches_that_swap_rings_hold_one_sound_design(in_money):
    whole = busy(1, "OC-48:blsr2,OC-48:upsr", grow_rings=True)
    early = replace(whole, circuits=whole.circuits[::6])
    network = replace(mark_built(early, plan(early, method="rpa")), circuits=whole.circuits)
    parts = Part("ADM", price=900), Part("Card", price=300, ports=4), *OPTICS
    rules = replace(network.settings, minimise="cost", light=Light(price_per_pair_km=3))
    priced = replace(network, catalogue=Catalogue(parts), settings=rules) if in_money else network
    tables, searches = Tables(wanted := demands.demands_of(priced, (), Progress())), []
    for seed in "12":
        list(first_design(tables, seed, Start(), searches))
        if in_money:
            searches[-1].count_in(PriceList(tables, Estimates(priced)))
    one, other = searches
    first, chance = one.cost, random.Random(0)
    other.take_over(one)
    for _ in range(30):
        shares = team._shares(tables, one.sites_by_ring, 2, chance)
        for number, search in enumerate(searches):
            search.work_on([share == number for share in shares])
            list(search.advance(0.1, search.work + 5000))
        one.take_over(other)
        other.take_over(one)
    for search in searches:
        search.work_on([True] * len(shares))
        search.forget_best()
    assert one.cost == other.cost < first
    rings, carried = groomed_rings(
        wanted, other.best_rings(), [replace(r, locked=True) for r in network.locked_rings]
    )
    adms = sum(ring.adms for ring in rings)
    design = replace(
        NO_DESIGN, adms=adms, optimal=False, rings=tuple(rings), carried=(*network.in_service, *carried)
    )
    assert verify(network, design) == []


def test_a_run_that_is_shared_out_gives_a_sound_design(monkeypatch):
    monkeypatch.setattr(team, "FEWEST_RINGS_EACH", 2)
    monkeypatch.setattr("ringplanner.planning.circuits.run.FAR_AHEAD", 10**9)
    monkeypatch.setattr("ringplanner.planning.circuits.run.Groomer._raise_bound", lambda *_: iter(()))
    network = busy(2, "OC-48:blsr2")
    assert plan(network, time_limit=1).adms <= plan(network, method="rpa").adms

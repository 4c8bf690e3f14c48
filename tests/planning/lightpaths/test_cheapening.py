"""The search in money for rings of lightpaths."""

import math
import random
import threading
from dataclasses import replace
from functools import cache
from itertools import groupby

import pytest

from ringplanner import plan, verify
from ringplanner.model import Catalogue, Light, Part
from ringplanner.planning import least_cost
from ringplanner.planning.lightpaths.cheapening.cheapener import Cheapener
from ringplanner.planning.money.judge import Judge
from tests.support import brute_force
from tests.support.lighting import PARTS, optic, random_plant, with_more_traffic
from tests.support.networks import grid_network, random_network, sketch

# For a pair of optics, by the most that they let a hop lose. None can overload, so none needs a pad.
PAIRS = {3: 200, 6: 900, 10: 4000, 60: 9000}
OPTICS = tuple(optic(f"{db}-dB", None, n / 2, "1550", (0, 0), (-db, 0), 0, 1e6) for db, n in PAIRS.items())


def for_money(network, adm, rent=0.0, parts=OPTICS):
    light = Light(db_per_km=0.5, db_per_link=0, patch_db=0, margin_db=0, price_per_pair_km=rent)
    return replace(
        network,
        lightpaths=tuple(replace(path, rate="OC-48") for path in network.lightpaths),
        settings=replace(network.settings, minimise="cost", light=light),
        catalogue=Catalogue(
            (
                Part("ADM", "OC-48", "shelf", adm),
                *(replace(p, rate=p.rate or "OC-48") if p in OPTICS else p for p in parts),
            )
        ),
    )


def least_money(network, adm, rent):
    """Over every cycle, with every set of lightpaths on it and one added lightpath in each gap."""
    cycles = brute_force.cycles(network)
    allowed = [r for path in network.lightpaths if (r := brute_force.allowed_routes(network, path, cycles))]
    cheapest = {}

    def price(cycle, routes):
        owner = {link: number for number, route in enumerate(routes) for link in route}
        turn = next(n for n, link in enumerate(cycle) if owner.get(link) != owner.get(cycle[n - 1]))
        hops = [
            brute_force.length(network, hop) for _, hop in groupby(cycle[turn:] + cycle[:turn], owner.get)
        ]
        return sum(adm + rent * km + min(n for db, n in PAIRS.items() if km / 2 <= db) for km in hops)

    def extend(cycle, members, routes):
        for number in range(members[-1] + 1 if members else 0, len(allowed)):
            for route in allowed[number]:
                group, taken = frozenset((*members, number)), (*routes, route)
                links = sum(taken, ())
                if len(set(links)) == len(links) and set(route) <= set(cycle):
                    if brute_force.ring_cost(network, cycle, taken) < math.inf:
                        cheapest[group] = min(price(cycle, taken), cheapest.get(group, math.inf))
                    extend(cycle, (*members, number), taken)

    @cache
    def best(left):
        options = (n + best(left - group) for group, n in cheapest.items() if min(left) in group <= left)
        return min(options) if left else 0

    for cycle in cycles:
        extend(cycle, (), ())
    return best(frozenset(range(len(allowed))))


def money_case(seed):
    rng = random.Random(seed)
    adm, rent = rng.choice([300, 3000, 20000]), rng.choice([0, 100])
    network = random_network(seed, seed % 3 == 0, 0.5, rng.choice([1, 1, 2]), most_lightpaths=6)
    return for_money(network, adm, rent), adm, rent


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 105, 114, 124, 130, 154, 162, 174, 184])
def test_it_equals_brute_force(seed):
    """In the later cases, the design with the fewest ADMs is dearer."""
    network, adm, rent = money_case(seed)
    assert (plan(network, time_limit=60).cost or 0) == pytest.approx(least_money(network, adm, rent), abs=0.1)


@pytest.mark.parametrize(("adm", "adms"), [(1000, 4), (50_000, 3)])
def test_a_long_way_back_is_taken_only_if_the_adm_that_it_saves_is_dearer(adm, adms):
    network = sketch("AB:2 BC:2 AB2:2 BC2:2 CA:100", "AB BC")
    design = plan(for_money(network, adm), time_limit=60)
    assert (design.adms, design.fewest.adms) == (adms, 3)


def test_chains_that_do_not_meet_share_a_ring():
    design = plan(for_money(sketch("AB:5 BC:5 CD:5 DA:5", "AB CD"), 1000), time_limit=60)
    (ring,) = design.rings
    assert [path.id for path in ring.lightpaths if path.added] == ["R1-close-1", "R1-close-2"]
    assert design.cost == 4 * (1000 + 200)


def test_a_way_back_keeps_off_a_link_that_is_short_of_fibre():
    network = sketch("AB:5 AC:5 CB:5 AD:6 DB:6", "AB AB")
    links = tuple(replace(k, spare_fibres=2 if k.id == "AC" else 8) for k in network.links)
    design = plan(for_money(replace(network, links=links), 1000, parts=PARTS), time_limit=60)
    assert not any(unit.part.startswith(("mux", "drop")) for unit in design.units)
    assert design.cost < design.fewest.cost


def test_it_ends_by_itself_and_repeats():
    network, _, _ = money_case(5)
    assert plan(network, time_limit=10**6, seed=3) == plan(network, time_limit=10**6, seed=3)


def mixed_case(seed):
    rng = random.Random(seed)
    network = with_more_traffic(random_plant(rng), rng, 5)
    shelf = Part("ADM", "OC-48", "shelf", 3000)
    network = replace(network, catalogue=Catalogue((*network.catalogue.parts, shelf)))
    return replace(
        network, settings=replace(network.settings, minimise="cost", max_detour=rng.choice([1, 2]))
    )


@pytest.mark.parametrize("seed", range(4))
def test_it_verifies_among_circuits_and_scarce_fibre(seed):
    network = mixed_case(seed)
    assert not verify(network, plan(network, time_limit=0.7))


def test_stop_keeps_the_cheapest_so_far(monkeypatch):
    stop, judged, ranks = threading.Event(), Cheapener._judged, []

    def stopping(self, found):
        ranks.append(judged(self, found))
        stop.set()
        return ranks[-1]

    monkeypatch.setattr(Cheapener, "_judged", stopping)
    network = for_money(sketch("AB:5 BC:5 CD:5 DA:5", "AB CD"), 1000)
    design = plan(network, time_limit=10**6, stop=stop)
    assert [rank.money for rank in ranks] == [design.cost] and design.cost < design.fewest.cost


def test_it_offers_nothing_that_there_is_no_time_to_light(monkeypatch):
    monkeypatch.setattr(Judge, "seconds", property(lambda _: 100.0, lambda *_: None), raising=False)
    design = plan(for_money(sketch("AB:5 BC:5 CD:5 DA:5", "AB CD"), 1000), time_limit=100)
    assert design.cost == design.fewest.cost


@pytest.mark.parametrize("detour", [1, 1.5])
def test_without_light_the_search_for_few_adms_goes_on(monkeypatch, detour):
    network = grid_network(4, 40)
    network = replace(network, settings=replace(network.settings, max_detour=detour))
    monkeypatch.setattr(least_cost, "SHARE_FOR_FEWEST_ADMS", 0)
    network = for_money(network, 1000)
    design = plan(replace(network, settings=replace(network.settings, light=None)), time_limit=1)
    assert design.adms < design.rpa_adms

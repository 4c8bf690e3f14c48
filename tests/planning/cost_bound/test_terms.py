import random
import threading
from dataclasses import replace

import pytest

from ringplanner import Catalogue, Light, Part, mark_built, plan
from ringplanner.analysis.materials import costs
from ringplanner.model.inventory import Stock
from ringplanner.planning.second_try import ANOTHER_WAY
from tests.support.bounds import uncapped_bound
from tests.support.circuits import groomed
from tests.support.networks import sketch
from tests.support.with_light import PRICED, random_plant, with_light, with_more_services

TRIANGLE = "AB:10 BC:10 CA:10"
SHELVES = (Part("ADM", "OC-12", price=100), Part("ADM", "OC-48", price=250))
CARDS = (Part("Card", "GbE", price=10, ports=4), Part("Card", "OC-12", price=7, ports=2))


def priced(network, *parts):
    return replace(network, catalogue=Catalogue(parts or (*SHELVES, *CARDS)))


def test_large_signals_force_several_adms_and_a_card_for_each():
    assert uncapped_bound(priced(groomed(TRIANGLE, "4*AB:GbE", "OC-48:upsr"))) == 4 * (250 + 10)


def test_each_ring_type_counts_at_its_own_price():
    network = priced(groomed(TRIANGLE, "4*AB:OC-12 BC:DS3", "OC-12:upsr,OC-48:upsr"))
    assert uncapped_bound(network) == 2 * (250 + 2 * 7) + 2 * 100


@pytest.mark.parametrize(
    ("stock", "saved"),
    [
        (Stock("A", "Card", "OC-12", 1, 4), 14),
        (Stock("A", "Card", "OC-12", 1), 7),
        (Stock("A", "ADM", "OC-48", 1), 250),
    ],
)
def test_what_stands_is_not_bought_again(stock, saved):
    network = replace(priced(groomed(TRIANGLE, "4*AB:OC-12", "OC-48:upsr")), installed=(stock,))
    assert uncapped_bound(network) == costs(network, plan(network)).to_order == 528 - saved


def test_a_lightpath_in_an_idle_place_costs_nothing():
    network = priced(sketch(TRIANGLE, "AB@OC-48", reuse_idle=True))
    built = mark_built(network, plan(network))
    more = replace(built.lightpaths[0], id="P2", links=("CA", "BC"))
    assert uncapped_bound(replace(built, lightpaths=(*built.lightpaths, more))) == 0


def test_two_rings_on_one_pair_need_coloured_optics_and_filters():
    network = groomed("AB:10 AB2:10", "8*AB:OC-12", "OC-48:upsr")
    one_pair = {"spare_fibres": 2}
    assert uncapped_bound(with_light(network)) == 4 * 1000 + 8 * 100
    assert uncapped_bound(with_light(network, AB=one_pair, AB2=one_pair)) == 4 * 1000 + 8 * 120 + 4 * 80


def test_rent_is_paid_all_the_way_round():
    network = with_light(groomed("AB:1 BC:2 CD:3 DA:4", "AB:DS3", "OC-48:upsr"), Light(price_per_pair_km=5))
    assert uncapped_bound(network) == 2 * 1000 + 4 * 100 + 5 * 10


def test_a_stopped_run_still_counts_shelves_and_cards():
    (stop := threading.Event()).set()
    assert uncapped_bound(priced(groomed(TRIANGLE, "4*AB:GbE", "OC-48:upsr")), stop=stop) == 4 * 250 + 2 * 10


def scarce(seed, **rules):
    network = random_plant(seed)
    parts = (*PRICED.parts, *CARDS, Part("Port", price=3), Part("Terminal", price=40))
    rules |= {"light": Light(price_per_pair_km=seed % 3), "carry_all": seed % 4 == 1}
    return replace(priced(network, *parts), settings=replace(network.settings, **rules))


@pytest.mark.parametrize("seed", [0, 1, 2, 5, 19])
def test_no_lit_design_beats_it_on_scarce_fibre_with_hand_offs_and_built_light(seed):
    rng, network = random.Random(seed), scarce(seed)
    for quarter in "ab":
        network = with_more_services(network, rng, quarter)
        design = plan(network, time_limit=0.05)
        assert uncapped_bound(network) <= (design.cost or 0)
        if design.unlit:
            break
        network = mark_built(network, design)


@pytest.mark.parametrize(("seed", "holds"), [(30, False), (40, True), (41, False)])
def test_a_second_try_keeps_it_only_if_the_same_services_are_protected(seed, holds):
    """In the last case, a wavelength is among what the first try could not light."""
    rng = random.Random(seed)
    network = with_more_services(scarce(seed, minimise="cost"), rng, "a")
    network = with_more_services(mark_built(network, plan(network, method="rpa")), rng, "b")
    design = plan(network, method="rpa")
    assert ANOTHER_WAY in design.notes
    assert (design.cost_bound > 0, design.fewest) == (holds, None)

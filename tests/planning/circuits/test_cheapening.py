"""The search in money for rings of circuits."""

import threading
from dataclasses import replace

import pytest

from ringplanner import Catalogue, Circuit, Light, Part, mark_built, plan
from ringplanner.model import Progress
from ringplanner.planning.circuits.demands import demands_of
from ringplanner.planning.circuits.search.pricing import PriceList
from ringplanner.planning.circuits.search.search import Start, first_design
from ringplanner.planning.circuits.search.tables import Tables
from ringplanner.planning.least_cost import SAVING_MONEY
from ringplanner.planning.money.estimates import Estimates
from ringplanner.planning.second_try import ANOTHER_WAY
from tests.planning.test_carrying import carrying, scattered
from tests.support.circuits import groomed

pytestmark = pytest.mark.usefixtures("brief_grooming")
SQUARE = "AB:5 BC:5 CD:5 DA:5"
OPTICS = (
    Part("Line optic", None, "near", 100, band="1550", launch=(0, 0), receive=(-10, 0)),
    Part("Line optic", None, "far", 3000, band="1550", launch=(0, 0), receive=(-40, 0)),
)


def for_money(network, *parts, **settings):
    rules = replace(network.settings, minimise="cost", **settings)
    return replace(network, catalogue=Catalogue(parts), settings=rules)


def shelf(rate, price):
    return Part("ADM", rate, price=price)


def test_circuits_of_one_signal_are_kept_together_to_fill_their_cards():
    network = groomed(SQUARE, "4*AB:DS3 4*AC:DS3 2*AB:OC-3", "OC-12:upsr")
    cards = Part("Card", "DS3", price=5000, ports=8), Part("Card", "OC-3", price=5000, ports=2)
    design = plan(for_money(network, shelf("OC-12", 100), *cards))
    assert (design.adms, design.cost) == (5, 5 * 100 + 5 * 5000)


def test_a_ring_takes_more_fibre_where_cheaper_optics_reach():
    network = groomed("AB:2 AC:6 CB:6 AD:10 DB:10", "AB:DS3")
    network = replace(network, links=tuple(replace(k, loss=15 if k.id == "AC" else 2) for k in network.links))
    design = plan(for_money(network, shelf("OC-12", 1000), *OPTICS, light=Light()))
    assert set(design.rings[0].links) == {"AB", "AD", "DB"}
    assert (design.cost, design.fewest.cost) == (2400, 8200)


def test_a_new_slow_ring_is_bought_before_a_fast_built_one_is_grown():
    network = groomed(SQUARE, "AB:DS3", "OC-192:upsr")
    built = mark_built(network, plan(network))
    network = replace(built, circuits=(*built.circuits, Circuit("N", "A", "C", "DS3")))
    kinds = groomed(SQUARE, "").settings.ring_types
    parts = shelf("OC-12", 5000), shelf("OC-192", 60_000)
    assert plan(for_money(network, *parts, ring_types=kinds, grow_rings=True)).cost == 10_000


def test_hubs_are_used_only_where_they_save_more_than_their_ports_cost():
    pairs = " ".join(f"{a}{b}:DS3" for n, a in enumerate("ABCDE") for b in "ABCDE"[n + 1 :])
    network = groomed("AB:1 BC:1 CD:1 DE:1 EA:1", pairs, "4 slots:upsr", hand_offs="hubs")
    network = replace(network, nodes=tuple(replace(node, hub=node.id == "A") for node in network.nodes))
    handed_off = []
    for port in (1, 1000):
        design = plan(for_money(network, shelf(None, 1000), Part("Port", price=port)))
        handed_off.append(any(len(item.legs) > 1 for item in design.carried))
        assert design.cost <= design.fewest.cost
    assert handed_off == [True, False]


@pytest.mark.parametrize("minimise", ["adms", "cost"])
def test_the_price_of_an_unused_ring_type_changes_nothing(minimise):
    network = groomed(SQUARE, "5*AB:DS3 4*BC:DS3 5*CD:DS3 3*AC:DS3 6*BD:DS3", "OC-12:upsr,OC-192:upsr")
    found = set()
    for price in (10**4, 10**6, 10**8):
        priced = for_money(network, shelf("OC-12", 1000), shelf("OC-192", price))
        found.add(plan(replace(priced, settings=replace(priced.settings, minimise=minimise))).adms)
    assert found == {plan(groomed(SQUARE, "5*AB:DS3 4*BC:DS3 5*CD:DS3 3*AC:DS3 6*BD:DS3")).adms}


def test_a_shelf_without_a_price_is_not_taken_for_free():
    design = plan(for_money(groomed(SQUARE, "AB:DS3", "OC-12:upsr,OC-192:upsr"), shelf("OC-12", 1000)))
    assert design.rings[0].rate == "OC-12" and "ADM OC-192 as 6,233" in " ".join(design.notes)


def test_stop_gives_a_design_no_dearer_than_the_fewest_adms():
    network, stop = groomed(SQUARE, "9*AB:DS3 9*AC:DS3 9*BD:DS3"), threading.Event()
    network = for_money(network, shelf("OC-12", 1000), *OPTICS, light=Light(price_per_pair_km=7))
    design = plan(network, stop=stop, on_progress=lambda status: status.stage == SAVING_MONEY and stop.set())
    assert stop.is_set() and design.cost_bound <= design.cost <= design.fewest.cost


@pytest.mark.parametrize("kinds", ["OC-12:upsr,OC-48:blsr2", "OC-12:blsr4"])
def test_the_running_cost_is_what_counting_afresh_gives(kinds):
    links = "AB:9 BC:30 CD:4 DE:8 EA:20 BE:5 AC:40 BD:7"
    network = groomed(
        links, "5*AB:DS3 3*BD:OC-3 9*CE:DS1 4*AD:DS3 2*CD:OC-3 6*EB:DS3", kinds, hand_offs="hubs"
    )
    nodes = tuple(replace(node, hub=node.id == "B") for node in network.nodes)
    network = replace(network, nodes=nodes, links=tuple(replace(k, spare_fibres=6) for k in network.links))
    parts = shelf(None, 900), Part("Card", price=300, ports=4), Part("Port", price=20), *OPTICS
    network = for_money(network, *parts, light=Light(price_per_pair_km=3))
    tables, made = Tables(demands_of(network, (), Progress())), []
    list(first_design(tables, "1", Start(), made))
    search = made[0]
    search.set_free()
    search.count_in(PriceList(tables, Estimates(network)))
    costs = set()
    for _ in range(20):
        list(search.advance(5.0, search.work + 5000))
        running = search._state.cost
        search.forget_best()
        assert search.cost == running
        costs.add(running)
    assert len(costs) > 2


def test_saving_terminals_without_a_price_never_raises_the_bill():
    for seed in range(6):
        network = scattered(2 * seed)
        parts = shelf(None, 1000), Part("Card", price=400, ports=2)
        design = plan(for_money(replace(network, lightpaths=()), *parts), time_limit=1)
        assert design.cost <= design.fewest.cost and design.fewest.adms <= design.adms, seed


@pytest.mark.parametrize(("terminal", "adms", "systems"), [(900, 3, 0), (300, 2, 1)])
def test_an_unprotected_circuit_takes_an_adm_more_if_a_system_is_dearer(terminal, adms, systems):
    network = carrying(SQUARE, "AB:DS3 AC:DS3", "OC-12:upsr", bare="2")
    design = plan(for_money(network, shelf("OC-12", 1000), Part("Terminal", "OC-12", price=terminal)))
    assert (design.adms, len(design.systems), design.lower_bound) == (adms, systems, 2)
    assert [item.id for item in design.unprotected] == ["C2"]


def test_rings_leave_a_link_whose_filters_would_lose_too_much():
    network = groomed("AB:1 AC:1 CB:1 AD:9 DB:9", "2*AB:OC-12", "OC-12:upsr")
    links = tuple(replace(k, loss=6, spare_fibres=2 if k.id == "AB" else None) for k in network.links)
    optic = Part("Line optic", None, "dwdm", 10, band="dwdm", launch=(0, 0), receive=(-16, 0))
    mux = Part("Filter", None, "mux", 1, band="dwdm", channels=(1, 8), loss=5)
    network = for_money(replace(network, links=links), shelf(None, 1000), optic, mux)
    network = replace(network, settings=replace(network.settings, light=Light(price_per_pair_km=50)))
    design = plan(network)
    assert not design.unlit and ANOTHER_WAY not in design.notes


def test_parts_for_light_without_prices_count_in_the_scale_of_the_shelves():
    points = [for_money(groomed(SQUARE, ""), shelf(None, price)).offer.point for price in (750, 75_000)]
    assert points == [1, 100]

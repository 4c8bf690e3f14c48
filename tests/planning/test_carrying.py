"""With carry_all: spare slots, systems and wavelengths."""

import random
import threading
from collections import Counter
from dataclasses import replace

import pytest

from ringplanner import Catalogue, Circuit, Light, Part, mark_built, plan
from ringplanner.analysis.warnings import warnings
from ringplanner.model import Progress
from ringplanner.model.design import stops_of
from ringplanner.planning.carrying.ways import with_ways, without_ways
from ringplanner.revising.moves import Mover
from tests.support.circuits import groomed

pytestmark = pytest.mark.usefixtures("brief_grooming")
# A triangle, and a spur of three sites from A.
SPUR = "AB:5 BC:5 CA:5 AX:2 XY:30 YZ:2"
RATES = "OC-3:upsr,OC-12:upsr,OC-48:upsr"


def carrying(links, circuits, kinds=RATES, bare="", **settings):
    """`bare` are the numbers of the circuits that are unprotected by choice."""
    network = groomed(links, circuits, kinds, **{"carry_all": True, "hand_offs": "needed", **settings})
    marked = (replace(c, protected=c.id[1:] not in bare.split()) for c in network.circuits)
    return replace(network, circuits=tuple(marked))


def systems(design):
    return sorted(("".join(sorted((s.a, s.b))), s.rate) for s in design.systems)


def priced(network, prices):
    parts = tuple(Part("Terminal", rate, price=price) for rate, price in prices.items())
    return replace(network, catalogue=Catalogue(parts))


def test_forty_ds1s_on_a_spur_take_one_system_of_the_smallest_rate():
    design = plan(carrying(SPUR, "20*XB:DS1 20*CX:DS1"))
    assert systems(design) == [("AX", "OC-3")] and not design.unprotected


def test_the_systems_of_a_spur_are_chained_and_each_is_as_large_as_its_load():
    design = plan(carrying(SPUR, "2*XB:DS3 2*YB:DS3 2*ZC:DS3"))
    assert systems(design) == [("AX", "OC-12"), ("XY", "OC-12"), ("YZ", "OC-3")]


def test_a_spur_is_not_cut_where_nothing_is_dropped():
    assert systems(plan(carrying(SPUR, "ZB:DS3"))) == [("AZ", "OC-3")]


@pytest.mark.parametrize(("price", "rates"), [(150, ["OC-12"]), (250, ["OC-3", "OC-3"])])
def test_a_faster_system_is_bought_only_where_it_pays(price, rates):
    network = priced(carrying(SPUR, "5*XB:DS3", "OC-48:upsr"), {"OC-3": 100, "OC-12": price, "OC-48": 900})
    assert [rate for _, rate in systems(plan(network))] == rates


def test_an_unprotected_circuit_rides_spare_slots_and_adds_no_adm():
    design = plan(carrying(SPUR, "AB:DS3 AB:DS3", bare="2"))
    assert (design.adms, design.systems, [u.id for u in design.unprotected]) == (2, (), ["C2"])
    assert design.legs_of["C2"][0].ring == design.legs_of["C1"][0].ring


@pytest.mark.parametrize(("max_fill", "found"), [(None, []), (0.7, [("AB", "OC-3")])])
def test_it_leaves_the_room_that_is_kept_for_growth(max_fill, found):
    assert systems(plan(carrying(SPUR, "3*AB:DS3", "OC-3:upsr", "3", max_fill=max_fill))) == found


def test_without_hand_offs_every_circuit_has_one_leg():
    design = plan(carrying(SPUR, "AB:DS3 XB:DS3 YB:DS3", hand_offs="never"))
    assert systems(design) == [("BX", "OC-3"), ("BY", "OC-3")]
    assert {u.id for u in design.unprotected} == {"C2", "C3"}


def test_lightpaths_and_what_fits_no_system_get_wavelengths():
    network = carrying(SPUR, "XA:OC-192", lightpaths="X-B Y-Z")
    design = plan(network)
    routes = {w.part_of: set(w.links) for w in design.wavelengths}
    assert routes == {"C1": {"AX"}, network.lightpaths[0].id: {"AX"}, network.lightpaths[1].id: {"YZ"}}
    assert len({w.channel for w in design.wavelengths if w.links == ("AX",)}) == 2


def test_a_built_system_takes_next_quarters_circuits_until_it_is_full():
    network = carrying(SPUR, "XB:DS3")
    built = mark_built(network, first := plan(network))
    for more, count in ((2, 1), (3, 2)):
        added = (Circuit(f"N{n}", "X", "C", "DS3") for n in range(more))
        design = plan(replace(built, circuits=(*built.circuits, *added)))
        assert len(design.systems) == count and design.systems[0] == first.systems[0]
        assert design.legs_of["C1"] == first.legs_of["C1"]


def scattered(seed):
    rng, sites = random.Random(seed), "ABCDEFGHXYZ"
    links = "AB BC CD DA AC DE EF FG GD AX XY YZ XH"
    links = " ".join(f"{link}:{rng.randint(1, 30)}" for link in links.split())
    signals = ["DS1", "DS1", "E1", "DS3", "DS3", "OC-3", "OC-12", "GbE"]
    circuits = " ".join(f"{''.join(rng.sample(sites, 2))}:{rng.choice(signals)}" for _ in range(40))
    kinds = ",".join(rng.sample(["OC-3:upsr", "OC-12:blsr2", "OC-12:upsr", "OC-48:blsr4"], 2))
    bare = " ".join(str(n) for n in range(41) if rng.random() < 0.4)
    rules = {"hand_offs": rng.choice(["never", "needed", "needed"]), "max_fill": rng.choice([None, 0.7])}
    network = carrying(links, circuits, kinds, bare, lightpaths="X-B A-E", **rules)
    if seed % 2:
        parts = (Part("Terminal", rate, price=rng.randint(5, 50)) for rate in ("OC-3", "OC-12", "OC-48"))
        network = replace(network, catalogue=Catalogue((*parts, Part("Port", price=rng.randint(1, 9)))))
    return network


@pytest.mark.parametrize("seeds", [range(20), range(20, 40)])
def test_every_circuit_has_a_way_that_passes_no_site_twice_and_the_rings_are_the_same(seeds):
    legs = Counter()
    for seed in seeds:
        network = scattered(seed)
        design = plan(network, method="rpa")
        plain = plan(replace(network, settings=replace(network.settings, carry_all=False)), method="rpa")
        assert (design.rings, design.lower_bound) == (plain.rings, plain.lower_bound), seed
        assert without_ways(network, design).carried == plain.carried, seed
        for circuit in network.circuits:
            stops = stops_of(circuit.a, design.legs_of[circuit.id])
            assert stops[-1] == circuit.b and len(set(stops)) == len(stops), seed
            legs.update(
                "ring" if k.ring else "system" if k.system else "tail" for k in design.legs_of[circuit.id]
            )
        assert all(design.legs_on.get(system.id) for system in design.systems), seed
    assert len(legs) == 3


def test_a_second_quarter_moves_nothing():
    for seed in range(8):
        whole = scattered(seed)
        early = replace(whole, circuits=whole.circuits[::2])
        first = plan(early, method="rpa")
        design = plan(replace(mark_built(early, first), circuits=whole.circuits), method="rpa")
        assert all(design.legs_of[item.id] == item.legs for item in first.carried), seed
        assert set(first.systems) <= set(design.systems) and set(first.wavelengths) <= set(design.wavelengths)


def test_after_stop_every_circuit_still_gets_a_way(monkeypatch):
    monkeypatch.setattr("ringplanner.planning.carrying.ways.LEAST_SECONDS", 0)
    network, stop = carrying(SPUR, "XB:DS3 YB:DS3"), threading.Event()
    stop.set()
    design = with_ways(network, without_ways(network, plan(network)), Progress(stop=stop))
    assert systems(design) == [("AX", "OC-3"), ("AY", "OC-3")]


def test_the_tributaries_of_a_system_follow_the_names():
    design = plan(carrying(SPUR, "12*XB:DS1 3*YB:DS1"))
    for system in design.systems:
        legs = sorted(design.legs_on[system.id], key=lambda pair: int(pair[0][1:]))
        assert [leg.tributary for _, leg in legs] == list(range(1, len(legs) + 1))


@pytest.mark.parametrize(
    ("circuits", "prices", "wanted"),
    [("XB:DS3", {}, "OC-3"), ("XB:OC-12", {}, "OC-12"), ("20*XB:DS3", {}, ""), ("XB:DS3", {"OC-3": 1}, "")],
)
def test_a_warning_says_how_to_offer_a_far_slower_system(circuits, prices, wanted):
    network = priced(carrying(SPUR, circuits, "OC-192:upsr"), prices)
    said = [text for text in warnings(network, plan(network)) if "far slower" in text]
    assert [f"terminals for {wanted} to" in text for text in said] == [True] * bool(wanted)


@pytest.mark.parametrize(("lit_as", "warns"), [(None, True), ("wdm", False)])
def test_a_warning_names_the_link_whose_last_pair_a_system_keeps_from_rings(lit_as, warns):
    network = carrying(SPUR, "AB:OC-48 AB:DS3", "OC-48:upsr", "2", light=Light())
    links = (replace(k, spare_fibres=4, lit_as=lit_as) if k.id == "AB" else k for k in network.links)
    network = replace(network, links=tuple(links))
    assert any(text.startswith("On AB, a system") for text in warnings(network, plan(network))) == warns


def test_a_system_that_is_one_leg_of_several_is_not_offered_for_the_whole_circuit():
    design = plan(network := carrying(SPUR, "XB:DS3 YB:DS3", bare="2"))
    own = [leg.system for leg in design.legs_of["C2"] if leg.system]
    offers = [offer for offer in Mover(network, design, "C2").offers() if offer.ring in own]
    assert len(own) == 2 and offers and all(offer.reason for offer in offers)


def test_systems_that_keep_their_names_are_listed_by_them():
    first = plan(carrying(SPUR, "YB:DS3 ZB:DS3"))
    network = carrying(SPUR, "XB:DS3 YB:DS3 ZB:DS3")
    assert [each.id for each in plan(network, previous=first).systems] == ["S2", "S3", "S4"]

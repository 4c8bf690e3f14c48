"""Sharing fibre, the user's choices, what cannot be lit, and later quarters. `plan` verifies each result."""

import random
import threading
from collections import Counter
from dataclasses import replace

import pytest

from ringplanner import mark_built, plan, verify
from ringplanner.model import Catalogue, Light, Lightpath, Progress, Stopped
from ringplanner.model.light.rules import ChosenOptic
from ringplanner.planning.light.lighting import lit, unusable_links
from tests.support.lighting import COARSE, PARTS, quarters, random_plant, with_more_traffic
from tests.support.networks import sketch


def square(routes, spare=2, km=4, parts=PARTS, **light):
    """Each route makes a ring round A, B, C and D, with an ADM at its two ends."""
    links = " ".join(f"{name}:{km}" for name in ("AB", "BC", "CD", "DA"))
    network = sketch(links, " ".join(f"{route}@OC-48" for route in routes.split()), light=Light(**light))
    links = tuple(replace(link, spare_fibres=spare) for link in network.links)
    return replace(network, links=links, catalogue=Catalogue(parts))


def with_link(network, name, **changes):
    return replace(network, links=tuple(replace(k, **changes) if k.id == name else k for k in network.links))


def with_more(network, *ends):
    more = (Lightpath(f"Q{n}", a, b, rate="OC-48") for n, (a, b) in enumerate(ends))
    return replace(network, lightpaths=(*network.lightpaths, *more))


def planned(network):
    return plan(network, method="rpa")


def standing(design, *parts):
    return Counter(unit.site for unit in design.units if unit.part.startswith(parts))


def filters(design):
    return standing(design, "mux", "drop", "coarse")


def test_dark_pairs_are_used_while_they_last():
    assert not filters(planned(square("AB AB AB", spare=6)))
    design = planned(with_link(square("AB AB AB", spare=6), "AB", spare_fibres=4))
    assert filters(design) == {"A": 1, "B": 1}
    assert sum(section.optic == "48-dwdm" for section in design.sections) == 4


def test_nothing_is_demultiplexed_where_nothing_is_dropped():
    design = planned(square("ABC ABC ABC"))
    assert filters(design) == {"A": 2, "C": 2} and not design.unlit


def test_a_span_that_is_set_to_wdm_has_ports_at_both_ends():
    assert filters(planned(with_link(square("ABC ABC ABC"), "AB", lit_as="wdm")))["B"] == 2
    assert filters(planned(with_link(square("ABC", spare=48), "AB", lit_as="wdm"))) == {"A": 1, "B": 1}


def test_channels_that_pass_a_site_take_the_express_port_of_a_small_filter():
    design = planned(square("ABC " * 10 + "AB"))
    assert standing(design, "drop")["B"] == filters(design)["B"] == 2 and not design.unlit


def test_amplifiers_are_shared():
    design = planned(square("AB " * 6, km=40))
    amplifiers = {unit.id for unit in design.units if unit.gain}
    passing = Counter(step for section in design.sections for step in section.path if step in amplifiers)
    assert set(passing.values()) == {6} and not design.unlit


def test_priced_fibre_is_shared_only_where_that_is_cheaper():
    assert not filters(planned(square("AB AB AB", spare=48, price_per_pair_km=10)))
    design = planned(square("AB AB AB", spare=48, price_per_pair_km=2000))
    assert {fibre.pair for section in design.sections for fibre in section.fibres} == {1}


def test_cwdm_is_taken_where_it_is_cheaper_and_has_the_channels():
    for rings, optic in ((3, "48-cwdm"), (9, "48-dwdm")):
        design = planned(square("AB " * rings, parts=PARTS + COARSE))
        assert {section.optic for section in design.sections} == {optic} and not design.unlit


def test_without_prices_the_shortest_reach_that_serves_is_taken():
    parts = tuple(replace(part, price=None) for part in reversed(PARTS))
    assert {s.optic for s in planned(square("ABC", km=2, parts=parts)).sections} == {"48-short"}


def test_a_chosen_optic_is_used_with_the_pad_that_it_needs():
    design = planned(square("ABC", optics=(ChosenOptic("C", "A", "48-1550"),)))
    assert {section.optic for section in design.sections} == {"48-1550"} and standing(design, "pad")


def test_a_hop_without_fibre_says_where_and_what_to_do():
    design = planned(with_link(square("AB AB AB", spare=4), "AB", lit_as="dark"))
    assert [item.reason for item in design.unlit] == [
        "From A to B: link AB has 2 spare pairs for 3 signals, and link AB is set to stay dark. "
        "Allow WDM on it, or add fibre."
    ]


def test_a_hop_out_of_reach_gives_its_shortfall():
    # The chosen optic bridges -5 + 18 - 1 - 3 dB, and 4 km lose 0.48 dB more at 1310 nm.
    network = with_link(square("AB", optics=(ChosenOptic("A", "B", "48-short"),)), "AB", loss=12)
    (item,) = planned(network).unlit
    assert "link AB loses 12 dB, which is 3.5 dB more than the chosen optic bridges" in item.reason


def test_later_rings_take_the_free_ports_of_built_filters():
    network = square("AB AB")
    built = mark_built(network, planned(network))
    design = planned(with_more(built, "AB", "AB"))
    assert filters(design) == filters(built) and len(design.rings) == 4 and not design.unlit
    assert design.sections[: len(built.sections)] == built.sections


def test_a_full_filter_gets_another_on_its_express_port():
    network = square("AB AB AB AB")
    built = mark_built(network, planned(network))
    design = planned(with_more(built, "AB"))
    assert filters(design) - filters(built) == {"A": 2, "B": 2} and not design.unlit


def test_links_without_a_pair_or_a_built_filter_are_unusable():
    assert set(unusable_links(with_link(square("AB"), "CD", spare_fibres=1))) == {"CD"}
    for routes, closed in (("AB", 4), ("AB AB", 0), ("AB " * 8, 4)):
        network = square(routes)
        assert len(unusable_links(mark_built(network, planned(network)))) == closed


def test_a_dark_last_pair_is_unusable_though_its_light_passes_filters_elsewhere():
    network = with_link(square("ABC ABC", spare=4), "AB", spare_fibres=2)
    assert set(unusable_links(mark_built(network, planned(network)))) == {"BC", "CD", "DA"}


def test_built_light_that_a_new_measurement_breaks_is_kept_and_listed():
    network = square("AB")
    built = with_link(mark_built(network, planned(network)), "AB", loss=30)
    design = planned(built)
    assert design.sections == built.sections and "dB too weak" in design.unlit[0].reason


@pytest.mark.parametrize("seed", [11, 16, 38, 46, 53])
def test_haste_leaves_no_hop_unlit(seed, monkeypatch):
    monkeypatch.setattr("ringplanner.planning.light.lighting._SECONDS_FOR_REPAIRS", 100)
    rng = random.Random(seed)
    design = planned(network := with_more_traffic(random_plant(rng), rng, most=14))
    assert len(lit(network, design, Progress(), deadline=-1).unlit) == len(design.unlit)


def test_stop_and_the_deadline():
    network, stop = square("AB AB AB", parts=PARTS + COARSE), threading.Event()
    design = planned(network)
    assert lit(network, design, Progress()) == design
    hurried = lit(network, design, Progress(), deadline=-1)
    assert {section.optic for section in hurried.sections} == {"48-dwdm"}
    assert not verify(network, replace(hurried, cost=None))
    stop.set()
    with pytest.raises(Stopped):
        lit(network, design, Progress(stop=stop))


@pytest.mark.parametrize("seed", range(16))
def test_random_quarters_verify(seed):
    for network, design in quarters(seed, 3):
        assert not verify(network, design)
        new = set(design.sections) - set(network.sections)
        crossed = {fibre.link for s in new if not design.placement[s.of][0].locked for fibre in s.fibres}
        assert crossed.isdisjoint(unusable_links(network))

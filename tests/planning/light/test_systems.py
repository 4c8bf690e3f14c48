"""The light of systems and wavelengths. `plan` verifies each result."""

import random
from dataclasses import replace

import pytest

from ringplanner import mark_built, plan
from ringplanner.analysis.light.equipment import light_equipment
from ringplanner.analysis.light.summary import light_text, light_warnings
from ringplanner.analysis.light.work import light_jobs
from ringplanner.document.hops import hop_in_view, hops_of
from ringplanner.exporting.light_sheets import budgets_sheet, unlit_sheet
from ringplanner.model import Catalogue, Circuit, Light, Lightpath, Progress, RingType, Selection
from ringplanner.planning.failed_rings import failed_rings, failed_systems
from ringplanner.planning.light.lighting import lit, unusable_links
from tests.support.lighting import PARTS, random_plant, with_more_traffic
from tests.support.networks import sketch

GREY = tuple(part for part in PARTS if part.band != "dwdm")


def triangle(unprotected=1, spare=2, parts=PARTS, km=4):
    """A ring round A, B and C, unprotected lightpaths from A to B, and DS1s up a spur from S to A."""
    rules = {"light": Light(), "carry_all": True, "ring_types": (RingType("OC-48"),)}
    network = sketch(f"AB:{km} BC:4 CA:4 SA:9", "AB@OC-48", **rules)
    bare = (Lightpath(f"U{n}", "A", "B", ("AB",), "OC-48", protected=False) for n in range(unprotected))
    circuits = (Circuit(f"C{n}", "S", "A", "DS1") for n in range(3))
    network = network.with_services([*network.lightpaths, *bare, *circuits])
    return replace(with_links(network, spare_fibres=spare), catalogue=Catalogue(parts))


def with_links(network, *names, **changes):
    links = (replace(k, **changes) if k.id in names or not names else k for k in network.links)
    return replace(network, links=tuple(links))


def planned(network):
    return plan(network, method="rpa")


def test_a_system_and_a_wavelength_are_lit_ordered_and_listed_like_any_hop():
    design = planned(network := triangle(spare=4))
    (system,) = design.systems
    assert not design.unlit and design.sections_of.keys() == {*design.placement, system.id, "U0"}
    assert light_text(network, design).startswith("Light: 4 of 4 hops lit with 8 line optics")
    needed, installed = light_equipment(network, design)
    assert [(p.item, p.rate) for p in needed.elements() if p.site == "S"] == [("Line optic", "OC-48")]
    assert not installed
    assert {action for site, action, of, _ in light_jobs(network, design) if of == system.id} == {
        "Fit an optic",
        "Patch",
    }
    assert [row[0] for row in budgets_sheet(network, design).rows[-4:]] == [system.id] * 2 + ["U0"] * 2
    hops = hops_of(network, design)
    for selection in (hops[system.id].selection.within(network, design), Selection(links=frozenset(["SA"]))):
        assert hop_in_view(hops, selection).id == system.id


def test_they_share_a_last_pair_with_a_ring():
    design = planned(triangle(unprotected=3))
    over = [section for section in design.sections if ("AB", 1) in section.fibres]
    assert not design.unlit and len(over) == 8 and len({section.channel for section in over}) == 4


@pytest.mark.parametrize(
    ("parts", "left_out"), [(GREY, 6), ([p for p in PARTS if p.name in ("48-dwdm", "pad-10", "drop-1-4")], 6)]
)
def test_rings_come_first_where_pairs_or_channels_are_short(parts, left_out):
    design = planned(network := triangle(unprotected=left_out, parts=tuple(parts)))
    assert design.unlit and not design.unlit_rings
    assert all("AB has 1 spare pair" in u.reason and "rings come first" in u.reason for u in design.unlit)
    assert [row[0] for row in unlit_sheet(network, design).rows] == list(design.unlit_systems)


def test_a_ring_that_would_fail_behind_filters_keeps_its_pair_to_itself():
    parts = tuple(part for part in PARTS if part.item != "Amplifier")
    design = planned(with_links(triangle(parts=parts), "AB", loss=21))
    assert [item.id for item in design.unlit] == ["U0"]
    assert "rings have taken every spare pair of link AB" in design.unlit[0].reason


@pytest.mark.parametrize("seed", range(12))
def test_systems_never_cost_a_ring_its_light(seed):
    rng = random.Random(seed)
    network = with_more_traffic(random_plant(rng), rng, most=14)
    services = (replace(s, protected=rng.random() < 0.5) for s in network.demand.service_by_id.values())
    network = replace(network.with_services(services), settings=replace(network.settings, carry_all=True))
    design = planned(network)
    alone = lit(network, replace(design, systems=(), wavelengths=()), Progress())
    assert len(design.unlit_rings) <= len(alone.unlit_rings)
    assert design.hops.keys() == design.sections_of.keys() ^ {item.id for item in design.unlit}


def test_built_light_stays_and_is_not_ordered_again():
    first = planned(network := triangle(spare=4))
    built = mark_built(network, first)
    assert set(built.sections) == set(first.sections)
    design = planned(built)
    needed, installed = light_equipment(built, design)
    assert set(design.sections) == set(first.sections) and needed == installed
    assert not list(light_jobs(built, design))
    assert "Built rings and systems have taken" in unusable_links(built)["AB"]


def test_a_built_system_whose_light_has_failed_is_unlit_and_fails_no_ring():
    first = planned(network := triangle(spare=4))
    worn = with_links(mark_built(network, first), "SA", loss=40)
    design = planned(worn)
    assert failed_systems(worn) == design.unlit_systems.keys() == {first.systems[0].id}
    assert not failed_rings(worn) and "too weak" in design.unlit[0].reason
    assert "no longer works. What rides there is down" in light_warnings(worn, design)[0]


def test_one_built_with_light_off_is_not_checked():
    network = triangle(spare=4)
    dark = replace(network, settings=replace(network.settings, light=None))
    built = replace(mark_built(dark, planned(dark)), settings=network.settings)
    assert "Not checked: 4 hops" in light_text(built, planned(built))


def test_unusable_links_are_worked_out_once_for_each_network():
    network = triangle(spare=0)
    assert unusable_links(network) is unusable_links(network)
    assert unusable_links(network) and not unusable_links(with_links(network, spare_fibres=2))

"""Limits and warnings that differ by the kind of ring."""

from dataclasses import replace
from itertools import pairwise

import pytest

from ringplanner import Catalogue, Part, RingType, load, mark_built, plan, verify
from ringplanner.analysis import summary
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.analysis.warnings import warnings
from ringplanner.exporting.sheets import links_sheet
from ringplanner.model.rings.ring_types import parse_ring_type
from ringplanner.revising.moves import NEW_RING, Mover
from tests.support.circuits import groomed
from tests.support.importing import write
from tests.support.networks import sketch

pytestmark = pytest.mark.usefixtures("brief_grooming")


def warned(network):
    return " ".join(warnings(network, plan(network)))


@pytest.mark.parametrize(
    ("text", "protection"),
    [
        *((name, "upsr") for name in ("SNC/I", "SNC/N", "SNCP/N", "2F-UPSR")),
        ("MS-SPRing 4 fibre", "blsr4"),
        ("BLSR (4 fibers)", "blsr4"),
        ("2-fiber BLSR", "blsr2"),
    ],
)
def test_protection_by_its_other_names(text, protection):
    assert parse_ring_type(f"STM-16 {text}") == RingType("STM-16", protection)


def test_a_built_blsr_of_more_than_16_nodes_is_a_fact(tmp_path):
    sites = [f"S{n}" for n in range(20)]
    files = {
        "links.csv": "from,to\n" + "\n".join(map(",".join, pairwise([*sites, sites[0]]))),
        "rings.csv": f"ring,rate,protection,channel,ADM sites\nN,OC-48,blsr2,1,{';'.join(sites)}",
        "circuits.csv": "circuit,from,to,rate\nBank,S1,S9,DS3",
    }
    network = load(
        *(write(tmp_path, *file) for file in files.items()), ring_types=[RingType("OC-48", "blsr2")]
    )
    assert plan(network).adms == 20 and "a 2-fibre BLSR has at most 16" in warned(network)
    assert warned(replace(network, settings=replace(network.settings, max_ring_adms=32))) == ""


@pytest.mark.parametrize(("kind", "slow"), [("OC-12:upsr", False), ("OC-12:blsr2", True)])
def test_only_a_ring_that_switches_as_a_whole_is_slowed_by_its_length(kind, slow):
    assert ("50 ms" in warned(groomed("AB:500 BC:500 CA:500", "AB:DS3", kind))) == slow


@pytest.mark.parametrize(
    ("kind", "odd"), [("OC-3:blsr2", True), ("STM-1:blsr2", True), ("OC-3:blsr4", False)]
)
def test_a_two_fibre_ring_needs_two_equal_halves(kind, odd):
    assert ("two equal halves" in warned(groomed("AB BC CA", "AB:DS3", kind))) == odd


@pytest.mark.parametrize(("kind", "pairs"), [("OC-3:blsr4", 2), ("OC-3:upsr", 1)])
def test_four_fibre_rings_take_a_second_fibre_pair(kind, pairs):
    design = plan(network := groomed("AB BC CA", "4*AB:OC-3", kind))
    assert {row[6] for row in links_sheet(network, design).rows} == {pairs}
    assert ("second fibre pair" in summary.channels(network, design)) == (pairs == 2)


def test_a_link_with_thousands_of_rings_fits_a_cell():
    design = plan(network := sketch("AB BC CA", "AB"))
    for step in (1, 2):
        rings = tuple(replace(design.rings[0], id=f"R{n}", channel=1 + step * n) for n in range(9000))
        assert max(len(row[7]) for row in links_sheet(network, replace(design, rings=rings)).rows) < 100


@pytest.mark.parametrize(("one", "other"), [("10g", "10G"), ("oc48", "OC-48"), ("10GbE", "10GBASE-LR")])
def test_two_spellings_of_a_rate_share_a_ring_and_a_line_of_the_bill(one, other):
    network = sketch("AB BC CA", f"AB@{one} BC@{other} CA@{one}")
    design = plan(network)
    assert design.adms == 3 and len({line.rate for line in bill_of_materials(network, design)}) == 1
    built = mark_built(network, design)
    assert verify(built, plan(built)) == []


def test_a_design_changed_by_hand_is_not_called_the_lowest_cost():
    prices = Catalogue((Part("ADM", "OC-12", price=1), Part("ADM", "OC-48", price=3)))
    network = replace(groomed("AB BC CA", "2*AB:DS3", "OC-12:upsr,OC-48:upsr"), catalogue=prices)
    design = plan(network)
    assert summary.verdict(network, design).startswith("ring types chosen by price")
    assert summary.verdict(*Mover(network, design, "C1").moved(NEW_RING)).startswith("changed by hand")

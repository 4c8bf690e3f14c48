"""Retiring where fibre is short: rings that grow on a shared pair, and what a refusal advises."""

import random
import re
from dataclasses import replace

import pytest

from ringplanner import InputError, mark_built
from ringplanner.analysis.changes import Changes
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.analysis.spending import Spending
from ringplanner.model import Catalogue, Circuit, Part
from tests.planning.test_retiring import SQUARE, built, quick, ruled, without
from tests.support.circuits import groomed
from tests.support.networks import sketch
from tests.support.with_light import GREY, with_light


def growing_on_one_pair(seed):
    """Each ring has two new circuits that want further ADMs, but for one, which is empty and retired."""
    rng, links = random.Random(seed), "AB BC CD DE EA"
    ends = [rng.sample("ABCDE", 2) for _ in range(rng.choice([2, 3]) + 1)]
    one_pair = {link: {"spare_fibres": 2, "loss": 2, "lit_as": "wdm"} for link in links.split()}
    network = with_light(groomed(links, "", "OC-48:upsr"), **one_pair)
    network = built(network.with_services(Circuit(f"C{n}", *pair, slots=30) for n, pair in enumerate(ends)))
    network = without(
        ruled(network, grow_rings=True, retire=(network.inventory.legs_of["C0"][0].ring,)), "C0"
    )
    more = (
        Circuit(f"N{n}", pair[0], rng.choice([site for site in "ABCDE" if site not in pair]), slots=9)
        for n, pair in enumerate(pair for pair in ends[1:] for _ in range(2))
    )
    return network.with_services([*network.circuits, *more])


@pytest.mark.parametrize("seed", [0, 1, 7, 11, 15, 30])
def test_rings_that_grow_do_not_swap_channels(seed):
    network = growing_on_one_pair(seed)
    design = quick(network)
    assert not (design.unlit or design.unprotected)
    assert sum(ring.adms > 2 for ring in design.rings if ring.locked) > 1
    assert not quick(mark_built(network, design)).unlit


def refusal(network):
    with pytest.raises(InputError, match="nowhere to move") as error:
        quick(network)
    return str(error.value)


def with_pairs(network, pairs):
    return with_light(network, catalogue=GREY, **{link: {"spare_fibres": 2 * n} for link, n in pairs.items()})


def test_the_pairs_that_a_refusal_asks_for_are_enough():
    network = built(
        with_pairs(groomed(SQUARE, "AC:OC-3", "OC-48:upsr"), {"AB": 1, "BC": 2, "CD": 1, "DA": 1})
    )
    said = refusal(network := ruled(network, retire=("R1",)))
    asked = re.findall("[A-D]{2}", said.partition("add a pair on")[2])
    assert asked == ["AB", "CD", "DA"]
    assert "ADMs on built rings" not in said
    assert quick(with_pairs(network, dict.fromkeys(asked, 2))).retired == ("R1",)


def test_a_refusal_names_the_empty_ring_that_holds_the_fibre():
    network = built(with_pairs(groomed(SQUARE, "AC:30 BD:30", "OC-48:upsr"), {"AB": 2}))
    full, empty = (network.inventory.legs_of[name][0].ring for name in ("C1", "C2"))
    network = without(network, "C2")
    said = refusal(ruled(network, retire=(full,)))
    assert f'empty, "{empty}"' in said
    assert "ADMs on built rings" in said
    assert quick(ruled(built(ruled(network, retire=(empty,))), retire=(full,))).moves == ("C1",)
    assert quick(ruled(network, retire=(full,), grow_rings=True)).moves == ("C1",)


@pytest.mark.parametrize("drawn", [groomed(SQUARE, "AC:DS3"), sketch(SQUARE, "ABC")])
def test_a_ring_just_like_the_retired_one_is_new(drawn):
    network = ruled(built(drawn), retire=("R1",))
    changes = Changes.between(network, network.locked_rings, (design := quick(network)).rings)
    assert changes.text == "0 rings kept, 1 new, 1 removed. 2 ADMs to order, 2 to take out."
    assert [row[0] for row in changes.rows] == ["ADMs to order"] * 2 + ["ADMs to take out"] * 2
    after = mark_built(network, design)
    assert "0 ADMs to install" in Changes.between(after, after.locked_rings, after.locked_rings).text


def test_the_cards_of_a_move_are_put_down_to_the_ring_that_it_comes_to():
    cards = Catalogue((Part("Card", "DS3", price=10, ports=4),))
    network = built(replace(groomed(SQUARE, "4*AC:DS3", "OC-3:upsr"), catalogue=cards))
    design = quick(network := ruled(network, retire=("R2",)))
    spent = Spending.of(network, design, bill_of_materials(network, design))
    assert [(each[0], each[1]) for each in spent.by_ring if each[1]] == [("Ring R3", 20)]

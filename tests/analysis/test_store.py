"""Orders take from the store of spares first."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from ringplanner import Catalogue, Part, plan, verify
from ringplanner.analysis.materials import bill_of_materials, costs, in_total, order_text
from ringplanner.document.edits.runs import with_choices_of
from ringplanner.exporting.order_sheets import deliveries_sheet, order_sheet
from ringplanner.inventory.spares import Want, drawn, notes_on_store
from ringplanner.model.inventory import Spare
from ringplanner.revising.building import lock_built, mark_built
from tests.support.bounds import uncapped_bound
from tests.support.circuits import groomed
from tests.support.money import SORTS, random_priced

PARTS = Catalogue((Part("ADM", "OC-12", "SH-12", 100), Part("ADM", "OC-48", "SH-48", 250)))


def stocked(*spares, circuits="AB:DS3 BC:DS3", kinds="OC-12:upsr", links="AB BC CA", **settings):
    return replace(groomed(links, circuits, kinds, **settings), catalogue=PARTS, spares=spares)


@pytest.mark.parametrize(
    ("spare", "want", "given"),
    [
        (Spare("Part", None, 5, "sh-12"), Want("ADM", "OC-12", "SH-12", 2), 2),
        (Spare("ADM", "oc12", 1), Want("ADM", "OC-12", "SH-12", 2), 1),
        (Spare("ADM", "OC-12", 5, "OLD"), Want("ADM", "OC-12", "", 2), 2),
        (Spare("ADM", "OC-12", 5, "OLD"), Want("ADM", "OC-12", "SH-12", 2), 0),
        (Spare("ADM", "OC-48", 5), Want("ADM", "OC-12", "", 2), 0),
        (Spare("Line optic", "OC-12", 5), Want("Line optic", "OC-12", "LR", 2, True), 0),
        (Spare("Line optic", "OC-12", 5), Want("Line optic", "OC-12", "", 2, True), 0),
    ],
)
def test_what_a_spare_may_stand_for(spare, want, given):
    taken, left = drawn([spare], [want])
    assert (taken, sum(each.quantity for each in left)) == ([given], spare.quantity - given)


def test_the_order_is_less_what_the_store_gives_and_building_draws_it_down():
    network = stocked(Spare("ADM", "OC-12", 2, "SH-12"), Spare("Line optic", "OC-12", 9), minimise="cost")
    design = plan(network, time_limit=1)
    assert (design.cost, design.cost_bound, costs(network, design).total) == (100, 100, 300)
    assert order_text(bill_of_materials(network, design)).endswith("from the store 2 ADMs, 6 line optics)")
    sheet = deliveries_sheet(network, design)
    rows = [dict(zip(sheet.headings, row, strict=True)) for row in sheet.rows]
    shelves = [(row["site"], row["from store"], row["to order"]) for row in rows if row["item"] == "ADM"]
    assert shelves == [("A", 1, 0), ("B", 1, 0), ("C", 0, 1)]
    order = order_sheet(network, design)
    assert {len(row) for row in order.rows} == {len(order.headings)}
    built, same = mark_built(network, design)
    assert built.spares == (Spare("Line optic", "OC-12", 3),) and verify(built, same) == []
    assert same.fingerprint == built.fingerprint and mark_built(built, same)[0].spares == built.spares
    assert with_choices_of(network, built).spares == network.spares
    assert not network.poses_same_problem(replace(network, spares=()))


def test_building_one_ring_draws_only_its_spares():
    network = stocked(Spare("ADM", "OC-12", 3), links="AB BC CA DE EF FD", circuits="AB:DS3 DE:DS3")
    design = plan(network, time_limit=1)
    (last,) = (ring.id for ring in design.rings if "D" in ring.sites)
    after, design = lock_built(network, design, [last])
    assert after.spares == (Spare("ADM", "OC-12", 2),) and costs(after, design).to_order == 0


@pytest.mark.parametrize(("held", "rate", "least"), [(1, "OC-12", 300), (2, "OC-48", 250), (3, "OC-48", 0)])
def test_the_least_cost_takes_dearer_shelves_if_enough_are_in_store(held, rate, least):
    network = stocked(Spare("ADM", "OC-48", held, "SH-48"), kinds="OC-12:upsr,OC-48:upsr", minimise="cost")
    design = plan(network, time_limit=2)
    assert ([ring.rate for ring in design.rings], design.cost) == ([rate], least)
    assert uncapped_bound(network) <= least


def test_a_spare_that_matches_no_part_says_why():
    spares = Spare("ADM", "OC-12", 1, "OLD"), Spare("Part", None, 1, "ZZ"), Spare("Part", None, 1, "sh-48")
    assert list(notes_on_store(stocked(*spares))) == [
        "ADM OC-12 OLD (the catalogue orders SH-12 instead)",
        "ZZ (no part that designs order has its number)",
    ]


@pytest.mark.parametrize("sort", SORTS)
@pytest.mark.parametrize("seed", [0, 1])
def test_the_bound_stays_under_the_cost_with_a_store(sort, seed):
    network, dice = random_priced(seed, sort), random.Random(seed)
    fewest = plan(replace(network, settings=replace(network.settings, minimise="adms")), time_limit=0.05)
    needed = Counter[tuple]()
    for line in in_total(bill_of_materials(network, fewest)):
        needed[line.item, line.rate, line.part_number] += line.to_order
    spares = tuple(Spare(*key[:2], dice.randint(1, n + 2), key[2]) for key, n in needed.items())
    with_store = replace(network, spares=spares)
    cost = costs(with_store, fewest).to_order
    assert uncapped_bound(with_store) <= cost + 1e-6 and cost < costs(network, fewest).to_order


def test_a_design_never_takes_what_it_takes_out_but_the_next_one_does():
    network = stocked()
    network, _ = mark_built(network, first := plan(network, time_limit=1))
    retiring = replace(network, settings=replace(network.settings, retire=(first.rings[0].id,)))
    design = plan(retiring, time_limit=1)
    assert costs(retiring, design).to_order == 300
    network, second = mark_built(retiring, design)
    assert Spare("ADM", "OC-12", 3, "SH-12") in network.spares
    again = replace(network, settings=replace(network.settings, retire=(second.rings[0].id,)))
    design = plan(again, time_limit=1)
    assert costs(again, design).to_order == 0
    assert Spare("ADM", "OC-12", 3, "SH-12") in mark_built(again, design)[0].spares

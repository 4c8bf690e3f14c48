"""Where the money goes, and what is said of it."""

from dataclasses import replace

import pytest

from ringplanner import mark_built, plan
from ringplanner.analysis import summary
from ringplanner.analysis.materials import Costs, bill_of_materials, costs
from ringplanner.analysis.money import rival_text, unpriced_text
from ringplanner.analysis.spending import Spending
from ringplanner.cli.plan_summary import summary_lines
from ringplanner.exporting.cost_sheets import cost_sheets
from ringplanner.model import Catalogue, Light, Part, Unlit
from ringplanner.model.design import Rival
from ringplanner.model.light.generic_parts import GENERIC_PARTS
from tests.support.circuits import groomed
from tests.support.networks import sketch

SHELVES = (Part("ADM", price=1000.0), Part("Line optic", price=100.0))


def priced(network, *parts, **rules):
    return replace(network, catalogue=Catalogue(parts, "USD"), settings=replace(network.settings, **rules))


def spending_of(network):
    design = plan(network, method="trivial")
    spending = Spending.of(network, design, bill_of_materials(network, design))
    for sums in (spending.by_kind, spending.by_ring, spending.by_site):
        assert sum(each.cost for each in sums) == pytest.approx(costs(network, design).to_order, abs=0.005)
    return spending


def test_rings_share_the_filters_and_the_fibre_that_they_pass_to_the_cent():
    network = sketch("AB:10 BC:10 CA:10", "AB@OC-48 AB@OC-48 AB@OC-48")
    network = replace(network, links=tuple(replace(link, spare_fibres=2) for link in network.links))
    parts = (replace(part, price=100.01) for part in GENERIC_PARTS)
    spending = spending_of(priced(network, SHELVES[0], *parts, light=Light(price_per_pair_km=1 / 3)))
    assert {"Filter", "Fibre pair"} <= {each.name for each in spending.by_kind}
    assert {each.name for each in spending.by_ring} == {"Ring R1", "Ring R2", "Ring R3"}
    assert spending.by_ring[0].cost - spending.by_ring[-1].cost < 400


def test_a_built_ring_pays_nothing_toward_a_new_one_at_the_same_sites():
    cards = Part("Card", "DS3", price=70.0, ports=12), Part("Port", price=5.0)
    network = priced(groomed("AB:1 BC:1 CA:1", " ".join(["AB:DS3"] * 13)), *SHELVES, *cards)
    first = replace(network, circuits=network.circuits[:12])
    built = mark_built(first, plan(first, method="trivial"))
    spending = spending_of(replace(built, circuits=network.circuits))
    assert [each[:2] for each in spending.by_ring] == [("Ring R2", 2 * (1200 + 75))]


@pytest.fixture(scope="module")
def planned():
    network = priced(sketch("AB BC CA", "AB BC"), *SHELVES, minimise="cost")
    return network, replace(plan(network, method="rpa"), cost_bound=3600.0)


@pytest.mark.parametrize(
    ("changes", "ending"),
    [
        ({}, "which is proved the least"),
        ({"cost_bound": 3599.98}, "and no design costs less than 3,599 USD"),
        ({"bound_is_saved": True}, "and according to the file no design costs less"),
        ({"cost_bound": None}, "and nothing is proved about cheaper designs"),
        ({"cost_bound": 4000.0}, "and nothing is proved about cheaper designs"),
    ],
)
def test_a_cost_is_called_proved_only_if_it_meets_a_fresh_bound(planned, changes, ending):
    network, design = planned[0], replace(planned[1], **changes)
    assert summary.verdict(network, design) == f"the order costs 3,600 USD, {ending}"
    assert summary.is_proved(network, design) == (not changes)


def test_an_unlit_design_is_never_called_proved(planned):
    network, design = planned[0], replace(planned[1], unlit=(Unlit("P1", "Too far."),))
    assert (
        summary.verdict(network, design) == "1 ring not lit, so the order's 3,600 USD is not the whole cost"
    )
    assert not summary.is_proved(network, design)
    assert "lower bound" not in summary.compared(network, design)


def test_the_fewest_adm_design_stands_beside_it_also_with_parts_that_only_it_needs(planned):
    rival = Rival(2, 5000.0, {"ADM": 2000.0, "Regenerator": 3000.0})
    network, design = planned[0], replace(planned[1], fewest=rival)
    assert rival_text(network, design).endswith("has 2 ADMs and costs 5,000 USD, which is 1,400 USD more.")
    assert [(row[0], row[1], row[3]) for row in cost_sheets(network, design)[0].rows] == [
        ("ADM", 3000, 2000),
        ("Line optic", 600, 0),
        ("Regenerator", 0, 3000),
        ("Total, USD", 3600, 5000),
    ]


def test_what_is_unpriced_follows_the_verdict_once_and_outlasts_the_notes():
    network = priced(sketch("AB BC CA", "AB BC"), SHELVES[0], minimise="cost")
    statuses = []
    design = plan(network, time_limit=1, on_progress=statuses.append)
    lines = summary_lines(network, design)
    assert [place for place, line in enumerate(lines) if "The search counted Line optic" in line] == [
        lines.index("") + 1
    ]
    assert "Line optic" in unpriced_text(replace(design, notes=()), costs(network, design))
    assert (statuses[0].cost, statuses[-1].cost) == (None, design.cost)


@pytest.mark.parametrize(
    ("left", "ending"), [(0, "only parts without a price"), (5, "5.00 USD and parts without a price")]
)
def test_what_is_still_to_order_never_hides_the_unpriced_parts(left, ending):
    assert Costs(10, left, None, ("Line optic",), "USD", ("Line optic",)).text.endswith(f"order: {ending}")

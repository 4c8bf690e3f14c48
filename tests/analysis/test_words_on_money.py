"""What is said of a design for the least cost stays true, also after an edit or a second try."""

import random
from dataclasses import replace

import pytest

from ringplanner import mark_built, plan, save
from ringplanner.analysis import summary
from ringplanner.cli import main
from ringplanner.cli.plan_summary import summary_lines
from ringplanner.model import Catalogue, Light, Part
from ringplanner.model.costs import UNPRICED
from ringplanner.model.design import Rerouted, Rival
from ringplanner.planning.second_try import ANOTHER_WAY
from ringplanner.revising.draft import checked
from tests.analysis.test_spending import SHELVES, priced
from tests.planning.cost_bound.test_terms import scarce
from tests.support.circuits import groomed
from tests.support.networks import sketch
from tests.support.with_light import with_more_services

pytestmark = pytest.mark.usefixtures("brief_grooming")


def text(network, design):
    return "\n".join(summary_lines(network, design))


@pytest.fixture
def with_gaps():
    network = groomed("AB:1 BC:1 CA:1", "AB:DS3", "OC-12:upsr,OC-48:upsr")
    network = priced(network, Part("ADM", "OC-12", "S12", 1000.0), minimise="cost")
    return network, plan(network, time_limit=0.1)


def test_an_edit_keeps_the_stand_ins_and_tells_its_cost(with_gaps, tmp_path, capsys):
    network, design = with_gaps
    save(network, path := str(tmp_path / "n.ringplan"), design)
    for flag, change in (("--add-adm", "+1,000"), ("--remove-adm", "-1,000")):
        assert main(["edit", path, flag, "R1", "C", "-o", path]) == 0
        said = capsys.readouterr().out
        assert said.count("The search counted") == 1 and f"Cost: {change}." in said
        assert "chosen for the fewest ADMs" not in said


def test_the_stand_ins_go_with_the_prices_and_hide_no_other_part(with_gaps):
    network, design = with_gaps
    partial = replace(design, notes=(f"{UNPRICED} The search counted Port DS3 as nothing.",))
    assert "Also without a price: Line optic OC-12." in text(network, partial)
    network = replace(network, catalogue=Catalogue(SHELVES, "USD"))
    assert "The search counted" not in text(network, checked(network, design, design, sound=False))


def test_a_second_try_keeps_the_rival():
    rng = random.Random(40)
    network = with_more_services(scarce(40, minimise="cost"), rng, "a")
    network = with_more_services(mark_built(network, plan(network, method="rpa")), rng, "b")
    design = plan(network, time_limit=0)
    assert ANOTHER_WAY in design.notes and design.fewest


def test_no_bar_shows_a_rival_that_is_cheap_for_what_it_leaves_out(with_gaps):
    network, design = with_gaps
    for cost, is_shown in ((1.0, False), (design.cost, True)):
        figures = summary.compared(network, replace(design, fewest=Rival(2, cost, {})))
        assert ("fewest ADMs" in figures) == is_shown


def test_nothing_is_promised_or_explained_in_adms():
    network = priced(sketch("AB BC CA", "AB BC"), *SHELVES, minimise="cost")
    design = plan(network, method="rpa")
    said = text(network, replace(design, rerouted=(Rerouted("P1", ("CA", "BC")),)))
    assert "rerouted to save money" in said and "RPA is optimal" not in said
    network = mark_built(network, design)
    assert "fewer ADMs might do" not in text(network, plan(network, method="rpa"))


def test_a_priced_optic_that_light_cannot_use_is_named():
    optic, network = Part("Line optic", "OC-48", "O48", 5.0), sketch("AB:1 BC:1 CA:1", "AB@OC-48")
    network = priced(network, SHELVES[0], optic, minimise="cost", light=Light())
    assert "does not give for O48." in text(network, plan(network, time_limit=0.1))


def test_longer_routes_are_suggested_wherever_a_ring_has_its_added_lightpath():
    network = sketch("AB BC CA", "A-B B-C")
    design = plan(network, method="rpa")
    (ring,) = design.rings
    for turn in range(3):
        turned = replace(ring, lightpaths=ring.lightpaths[turn:] + ring.lightpaths[:turn])
        assert summary.longer_routes_may_help(network, replace(design, rings=(turned,)))

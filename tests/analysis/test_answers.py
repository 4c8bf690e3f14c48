"""The four lines claim no more than is known."""

from dataclasses import replace

import pytest

from ringplanner import mark_built, plan
from ringplanner.analysis import summary
from ringplanner.analysis.answers import answers
from ringplanner.analysis.money import rival_text
from ringplanner.cli.plan_summary import summary_lines
from ringplanner.model import Light, Part, Progress, Unprotected
from ringplanner.model.design import NOT_PROVED, SAVED_BY_MOVES
from ringplanner.planning.money.judge import Judge
from tests.analysis.test_spending import SHELVES, priced
from tests.support.circuits import groomed
from tests.support.networks import sketch

pytestmark = pytest.mark.usefixtures("brief_grooming")


def said(network, design):
    return {answer.topic: answer for answer in answers(network, design)}


def test_they_come_in_order_and_follow_the_first_line_of_the_summary():
    network = priced(sketch("AB:1 BC:1 CA:1", "AB@OC-48"), *SHELVES, light=Light())
    design = plan(network, method="rpa")
    lines = summary_lines(network, design)
    assert "2 ADMs in 1 ring" in lines[0]
    assert [line.split()[0] for line in lines[1:5]] == ["Cost", "Light", "Exposure", "Quality"]
    empty = sketch("AB BC CA", "")
    assert not answers(empty, plan(empty, method="rpa"))


def test_a_cost_with_gaps_says_so_and_is_not_called_optimal():
    network = priced(sketch("AB BC CA", "AB"), Part("ADM", price=1000.0), minimise="cost")
    lines = said(network, replace(plan(network, method="rpa"), cost_bound=2000.0))
    assert lines["Cost"].text == "2,000 USD for 2 ADMs. The sum leaves out 4 parts with no price."
    assert not lines["Quality"].tone and "parts that have a price" in lines["Quality"].text


def test_what_cannot_be_protected_comes_first():
    network = sketch("AB BC CA CD", "AB CD")
    line = said(network, plan(network, method="rpa"))["Exposure"]
    assert (line.text, line.tone) == ("1 of 2 lightpaths cannot be protected.", "bad")


@pytest.mark.parametrize(
    ("notes", "words"),
    [
        ((), "may save more"),
        ((f"{SAVED_BY_MOVES} 1. {NOT_PROVED}",), "may save more"),
        ((SAVED_BY_MOVES,), "ruled out"),
    ],
)
def test_a_consolidation_is_never_called_optimal(notes, words):
    network = sketch("AB BC CA", "AB")
    network = mark_built(network, plan(network, method="rpa"))
    design = replace(plan(network, method="rpa"), notes=notes)
    assert said(network, design)["Quality"].tone == "good"
    network = replace(network, settings=replace(network.settings, consolidate=3))
    assert not summary.is_proved(network, design) and not said(network, design)["Quality"].tone
    for text in (said(network, design)["Quality"].text, summary.headline(network, design)):
        assert words in text and "optimal" not in text


def test_circuits_are_not_compared_with_a_ring_each():
    for network in (groomed("AB BC CA", "AB:DS1 AB:DS1"), sketch("AB BC CA", "AB")):
        assert ("1+1" in summary.compared(network, plan(network, method="rpa"))) != bool(network.circuits)


def test_a_cheaper_rival_is_told_with_what_it_leaves_out():
    network = priced(sketch("AB BC CA", "AB BC"), *SHELVES, minimise="cost")
    whole = plan(network, method="rpa")
    first = replace(whole, cost=1.0, unprotected=(Unprotected("P2", "No ring."),))
    judge = Judge(network, first, lambda design: design, Progress(), 0)
    judge.rank_of(whole)
    # The unprotected lightpath needs two terminals, which have no price.
    ending = "less, but it leaves 1 more lightpath unprotected and 2 more parts without a price."
    assert rival_text(network, judge.verdict()).endswith(ending)

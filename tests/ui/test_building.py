"""Rules, locked rings, failures, prices and pictures."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from ringplanner import Link, Network, Node, Part, load, plan
from ringplanner.analysis.failures import Failure
from ringplanner.model import NamedRun
from tests.support.circuits import groomed
from tests.support.networks import sketch
from tests.support.user import LEFT, cells


def test_lock_add_circuits_and_plan_again(user, tmp_path):
    user.push("Six sites")
    built = user.plan()
    user.choose("Design", "Lock All Rings")
    assert user.document.design.adms == built.adms
    with user.answering(user.file(tmp_path / "built")):
        user.press("Ctrl+S")
    user.open(tmp_path / "built.ringplan")
    user.press("P")
    for ends in ("AD", "DB"):
        user.click(*ends)
        user.press("Return")
    design = user.plan()
    assert design.rings[: len(built.rings)] == tuple(replace(ring, locked=True) for ring in built.rings)
    assert "given the 3 built rings" in user.window.design_panel.answer.lines["Quality"].text()
    user.show_tab(user.window.tables, "Changes")
    changes = user.window.tables.changes
    assert "3 rings kept" in changes.summary.text()
    assert f"{design.adms - built.adms} ADMs to order" in changes.summary.text()
    assert "New ring" in cells(changes.table, 0)


def test_the_preset_is_refused_until_lengths_are_known(opened):
    user, refusals = opened(sketch("AB BC CA", "AB")), []

    def use_preset(dialog):
        user.push("Usual for BLSR", dialog)
        user.push("OK", dialog)
        refusals.append(dialog.refusal.text())
        dialog.reject()

    with user.answering(use_preset):
        user.choose("Plan", "Rules")
    opened(sketch("AB:1 BC:1 CA:1", "AB"))
    with user.answering(use_preset):
        user.press("F4")
    assert "is unknown" in refusals[0]
    assert (user.network.settings.max_ring_adms, user.network.settings.max_ring_km) == (16, 1200)


def test_room_to_grow_is_a_percentage_and_only_for_circuits(opened):
    user, seen = opened(sketch("AB BC CA", "AB")), []

    def fields(dialog):
        return [
            field for field in dialog.findChildren(QLineEdit) if "growth" in field.accessibleDescription()
        ]

    def typing(text):
        def answer(dialog):
            (field,) = fields(dialog)
            seen.append(field.text())
            field.setText("0.75")
            user.push("OK", dialog)
            assert "from 1 to 100%" in dialog.refusal.text()
            field.setText(text)
            user.push("OK", dialog)

        return answer

    with user.answering(lambda dialog: (seen.append(fields(dialog)), dialog.reject())):
        user.choose("Plan", "Rules")
    opened(groomed("AB BC CA", "AB:DS3"))
    for text, share in (("57%", 0.57), ("100", None)):
        with user.answering(typing(text)):
            user.choose("Plan", "Rules")
        assert user.network.settings.max_fill == share
    assert seen == [[], "", "57"]


def test_cutting_a_link_then_its_duct_shows_the_ways_round(opened):
    user = opened(sketch("AB:1:duct BC:2:duct CD:3 DA:4", "ABC CD"))
    user.plan()
    panel, middle = user.window.tables.failures, ((user.point("A") + user.point("B")) / 2).toTuple()
    user.click(middle)
    assert "Ch. 1, 192.10 THz: R1" in user.window.properties.facts.text()
    user.press("C")
    user.click(middle)
    user.wait(lambda: user.window.outage.sweep)
    assert cells(panel.hits, 4)[0] in ("C > D > A", "A > D > C")
    assert [trace.item.lightpaths for trace in user.canvas.scene.traces] == [{"P1"}]
    user.click(middle)
    assert user.canvas.scene.alarms.links == {"AB", "BC"}
    user.click_cell(panel.table, cells(panel.table, 0).index("Node C"))
    assert user.window.outage.failure == Failure("node", "C")
    assert all(text.startswith("lost") for text in cells(panel.hits, 2))
    user.press("Esc")
    assert not user.canvas.scene.alarms


@pytest.mark.parametrize(
    ("shape", "kinds"),
    [(((50, -30),), ["Crossing"]), (((20, 0.05), (80, 0.05)), ["Same route"]), (((50, 60),), [])],
)
def test_links_that_cross_or_run_together_can_be_made_a_shared_risk(opened, shape, kinds):
    nodes = (Node("A", 0, 0), Node("B", 100, 0), Node("C", 100, 50), Node("D", 0, 50))
    user = opened(Network(nodes, (*sketch("AB BC DA").links, Link("DC", "D", "C", shape=shape))))
    user.show_tab(user.window.tables, "Problems")
    panel = user.window.tables.problems
    user.wait(lambda: user.window.checker.current)
    assert cells(panel.table, 0) == kinds
    if kinds:
        user.click_cell(panel.table, 0)
        QTest.mouseClick(panel.cure_button, LEFT)
        user.wait(lambda: user.window.checker.current)
        assert user.network.links[0].risks == user.network.links[3].risks != ()
        assert cells(panel.table, 0) == []


def test_prices_give_a_cost_and_carry_over_to_another_project(opened, tmp_path):
    user = opened(sketch("AB BC CA", "AB BC"))
    design = user.plan()

    def type_prices(dialog):
        for row, price in enumerate(("100", "5")):
            user.click_cell(dialog.table, row, 3)
            user.type(price)
        user.push("Save As…", dialog)
        user.push("OK", dialog)

    with user.answering(type_prices, user.file(tmp_path / "prices.json")):
        user.choose("Plan", "Catalogue")
    assert user.document.design is design
    assert user.window.design_panel.cost.text() == "Cost 330.00, 110.00 less than 1+1."
    user.press("Ctrl+S", "Ctrl+N")
    with user.answering(
        lambda dialog: (user.push("Load…", dialog), user.push("OK", dialog)),
        user.file(tmp_path / "prices.json"),
    ):
        user.choose("Plan", "Catalogue")
    assert user.network.catalogue == load(tmp_path / "net.ringplan").catalogue
    assert user.network.catalogue.parts[0] == Part("ADM", price=100)


def test_the_map_and_the_report_are_exported(opened, tmp_path):
    network = sketch("AB BC CA", "AB BC")
    user = opened(replace(network, nodes=(*network.nodes, Node("<b>&\x01"))))
    user.plan()
    user.document.keep_runs("Name Run", [NamedRun("Last year", network, plan(network, method="trivial"))])
    for name, kind in (("map", "SVG"), ("map", "PNG"), ("report", "PDF")):
        user.export(tmp_path / name, f"{name.capitalize()} as {kind}")
    assert "<b>&" in "".join(ElementTree.parse(tmp_path / "map.svg").getroot().itertext())
    assert QImage(str(tmp_path / "map.png")).size() == user.canvas.size() * 3
    assert "Last year" in " ".join(PdfReader(tmp_path / "report.pdf").pages[0].extract_text().split())

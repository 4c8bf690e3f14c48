"""Releasing routes, planning, comparing runs and accepting the chosen routes."""

from dataclasses import replace

from PySide6.QtTest import QTest

from ringplanner import Catalogue, Part, api
from tests.support.networks import sketch
from tests.support.user import LEFT, cells

# Two lightpaths on one link need a ring each. If one goes the other way round, they share a ring.
TWINS = replace(
    sketch("AB:10 BC:4 CD:4 DA:6", "AB AB"),
    catalogue=Catalogue((Part("ADM", None, "", 80), Part("Line optic", None, "", 10))),
)


def allow_longer_routes(user, percent):
    def answer(dialog):
        field = dialog.detour
        QTest.mouseClick(field, LEFT)
        user.type(str(percent))
        user.push("OK", dialog)

    with user.answering(answer):
        user.press("F4")


def test_release_plan_compare_go_back_and_accept(opened, tmp_path):
    user = opened(TWINS)
    tables = user.window.tables
    first = user.plan()
    allow_longer_routes(user, 50)
    assert user.network.settings.max_detour == 1.5 and "Release All Routes" in user.window.notice.label.text()
    user.choose("Plan", "Release All Routes")
    second, released = user.plan(), user.network

    user.show_tab(tables, "Routes")
    assert [cells(tables.routes.table, n)[0] for n in range(1, 6)] == [
        "A > B",
        "10.0",
        "A > D > C > B",
        "14.0",
        "40",
    ]
    user.click_cell(tables.routes.table, 0)
    assert sorted((len(trace.hops), trace.dashed) for trace in user.canvas.scene.traces) == [
        (1, True),
        (3, False),
    ]

    user.show_tab(tables, "Runs")
    runs = tables.runs.table
    assert [cells(runs, n) for n in (0, 2, 4, 7, 8, 9, 10)] == [
        ["1", "2 (shown)"],
        ["none", "+50%"],
        ["4", "2"],
        ["400", "200"],
        ["48", "24"],
        ["2", "1"],
        ["10.0", "14.0"],
    ]
    user.click_cell(runs, 0)
    user.push("Go Back to This Run")
    assert user.document.design is first and user.network.lightpaths == TWINS.lightpaths
    user.press("Ctrl+Z")
    assert user.document.design is second and user.network is released

    user.show_tab(tables, "Routes")
    user.push("Accept Routes")
    assert {path.links for path in user.network.lightpaths} == {None, ("DA", "CD", "BC")}
    assert user.document.design.optimal and not user.document.design.rerouted
    user.press("Ctrl+S")
    assert api.open_project(tmp_path / "net.ringplan").design.adms == 2
    user.press("Ctrl+Z")
    assert user.network is released and user.document.design is second


def test_going_back_past_an_edit_of_the_network_asks_first(opened):
    user = opened(TWINS)
    first = user.plan()
    user.show_tab(user.window.tables, "Lightpaths")
    user.click_cell(user.window.tables.lightpaths, 0)
    user.press("Del")
    user.plan()
    user.show_tab(user.window.tables, "Runs")
    for answer, lightpaths in (("Cancel", 1), ("Go Back", 2)):
        user.click_cell(user.window.tables.runs.table, 0)
        with user.answering(answer):
            user.push("Go Back to This Run")
        assert len(user.network.lightpaths) == lightpaths
    assert user.document.design is first


def test_locked_rings_keep_their_load_and_what_is_new_has_its_own_cost(opened):
    network = sketch("AB:10 BC:4 CD:4 DA:6", "A-B A-B C-D", max_detour=1.5)
    user = opened(replace(network, catalogue=TWINS.catalogue))
    user.plan()
    user.press("Ctrl+Shift+K", "P")
    user.click("C", "D")
    user.press("Return")
    user.wait(lambda: user.window.checker.current)
    assert dict(user.canvas.loads) == {"AB": 2, "BC": 2, "CD": 3, "DA": 2}
    user.plan()
    panel = user.window.design_panel
    assert panel.cost.text().startswith("Still to order: 200.00") and "600.00" in panel.cost.text()
    assert "idle lightpath with the ends and rate of P4" in panel.notes.text()
    user.show_tab(user.window.tables, "Runs")
    assert [text.startswith("other network") for text in cells(user.window.tables.runs.table, 3)] == [
        True,
        True,
        False,
    ]

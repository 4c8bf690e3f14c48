"""Systems and wavelengths in the window."""

from dataclasses import replace

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox

from ringplanner.document.edits.carrying import calls_for_carry_all
from ringplanner.drawing.map.geometry import along
from ringplanner.model import NEEDED, Selection
from tests.support.circuits import groomed
from tests.support.import_dialog import confirm, drop, settled
from tests.support.importing import write
from tests.support.networks import sketch
from tests.support.user import LEFT, PLAIN, cells

LINKS = "AB:10 BC:10 CA:10 SA:5 TB:7"


def spur():
    network = groomed(LINKS, "3*SC:DS1 AB:DS3", lightpaths="T-B@OC-48", hand_offs=NEEDED, carry_all=True)
    return replace(network, lightpaths=tuple(replace(path, protected=False) for path in network.lightpaths))


@pytest.fixture
def planned(opened):
    user = opened(spur())
    user.plan()
    return user


@pytest.fixture
def built(planned):
    planned.press("Ctrl+Shift+B")
    planned.wait(lambda: planned.network.systems)
    return planned


def find(user, name):
    user.press("Ctrl+F")
    user.type(name)
    user.press("Return")


def test_a_system_is_drawn_listed_and_described(planned):
    user, window, canvas = planned, planned.window, planned.canvas
    (system,) = user.document.design.systems
    assert {"an unprotected system", "an unprotected wavelength"} <= {e.text for e in canvas.key.entries}
    assert cells(window.design_panel.rings, 0)[-2:] == [system.id, "P1"]
    line = next(line for trace, line, _ in canvas.strands.all if trace.tag == system.id)
    user.click(along(line, [0.5])[0])
    assert user.document.selection == Selection.of("systems", [system.id])
    assert window.design_panel.rings.selected_items() == [system]
    assert "New\n3 circuits" in window.properties.facts.text()
    assert sorted(text[:2] for text in cells(window.properties.system.circuits, 0)) == ["C1", "C2", "C3"]
    assert not window.commands.editor.delete.isEnabled()

    user.click_cell(window.properties.system.circuits, 1)
    assert {trace.tag for trace in canvas.scene.traces} == {system.id, "R1"}
    assert f"S to A: system {system.id}, STS" in window.properties.facts.text()
    user.show_tab(window.tables, "Stack")
    stack = window.tables.stack.stack.picture
    assert [stack.is_selected(row, user.document.selection) for row in range(3)] == [True, True, False]

    user.click_cell(window.design_panel.rings, 2)
    assert window.properties.title.text() == "Wavelength P1"
    assert not (window.properties.system.isVisible() or window.tables.stack.slots.isVisible())


def test_a_cut_names_the_system_that_it_takes_down(planned):
    tables, (system,) = planned.window.tables, planned.document.design.systems
    planned.show_tab(tables, "Exposed")
    places = tables.exposure.places
    assert dict(zip(cells(places, 0), cells(places, 2), strict=True))["Link SA"] == system.id
    planned.show_tab(tables, "Failures")
    planned.wait(lambda: planned.window.outage.sweep)
    planned.click_cell(tables.failures.table, cells(tables.failures.table, 0).index("Link SA"))
    assert cells(tables.failures.hits, 2) == [f"lost: its system is cut ({system.id})"] * 3
    assert planned.canvas.scene.notes == [f"Down: {system.id}"]


def test_a_system_is_pinned_and_unpinned_like_a_ring(planned):
    find(planned, "S1")
    planned.press("Ctrl+P")
    assert [system.planned for system in planned.network.systems] == [True]
    find(planned, "S1")
    planned.choose("Design", "Unpin Selected Systems")
    assert not planned.network.systems and planned.document.design.systems


def test_a_built_system_is_given_up_like_a_ring(built):
    before = built.network
    find(built, before.systems[0].id)
    assert "Built" in built.window.properties.facts.text()
    built.choose("Design", "Unlock Selected")
    assert not built.network.systems and built.network.locked_rings == before.locked_rings
    assert built.plan().systems
    built.show_tab(built.window.tables, "Changes")
    assert "New system" in cells(built.window.tables.changes.table, 0)


@pytest.mark.parametrize("name", ["SA", "T", "C1"])
def test_what_is_built_can_be_planned_after_a_name_is_changed_or_deleted(built, name):
    find(built, name)
    built.press("F2")
    if name == "C1":
        built.type("S1")
        built.press("Return", "Ctrl+A")
        assert "S1" not in built.network.demand.service_by_id
    built.type("Other")
    built.press("Return")
    assert len(built.network.inventory.system_by_id) == 2
    assert len(built.plan().system_by_id) == 2
    built.canvas.setFocus()
    built.press("Del")
    assert bool(built.network.systems) == (name != "SA")
    assert bool(built.network.wavelengths) == (name != "T")
    assert built.plan()


def test_a_built_system_whose_fibre_has_moved_is_a_problem_with_a_cure(built):
    links = tuple(replace(link, b="C") if link.id == "SA" else link for link in built.network.links)
    built.document.edit("Move", replace(built.network, links=links))
    problems = lambda: [p for p in built.window.checker.problems if p.kind == "Built system"]  # noqa: E731
    built.wait(problems)
    built.document.edit("Cure", problems()[0].cure(built.network).network)
    assert built.plan().systems[0].links == ("SA",)


@pytest.mark.parametrize("grooms", [False, True])
def test_the_rule_is_offered_only_where_it_has_a_use(opened, grooms):
    user = opened(groomed(LINKS, "SC:DS1") if grooms else sketch(LINKS, "AB"))

    def tick(dialog):
        boxes = [box for box in dialog.findChildren(QCheckBox) if "Carry them" in box.text()]
        assert len(boxes) == grooms
        for box in boxes:
            QTest.mouseClick(box, LEFT, PLAIN, box.rect().adjusted(0, 0, 20 - box.width(), 0).center())
        user.press("Return")

    with user.answering(tick):
        user.press("F4")
    assert user.network.settings.carry_all == grooms


def test_only_spurs_and_unprotected_circuits_call_for_it():
    meshed = groomed(f"{LINKS} XY", "AB:DS1 AX:DS1", lightpaths="S-A")
    assert not calls_for_carry_all(meshed)
    assert calls_for_carry_all(groomed(LINKS, "SC:DS1"))
    assert calls_for_carry_all(replace(meshed, circuits=(replace(meshed.circuits[0], protected=False),)))


@pytest.mark.parametrize(("end", "untick", "wanted"), [("S", 0, True), ("S", 1, False), ("A", 0, False)])
def test_an_import_switches_it_on_where_it_is_called_for(user, tmp_path, end, untick, wanted):
    def answer(dialog):
        user.wait(lambda: "1 circuit" in settled(user, dialog))
        assert dialog.carry_all.isVisible() == (end == "S")
        if untick:
            user.push("Carry unprotected circuits and spurs", dialog)
            settled(user, dialog)
        confirm(user, dialog)

    links = write(tmp_path, "links.csv", "from,to,km\nA,B,1\nB,C,1\nC,A,1\nS,A,1\n")
    with user.answering(answer):
        drop(user, links, write(tmp_path, "circuits.csv", f"from,to,signal\n{end},C,DS1\n"))
    user.wait(lambda: user.network.circuits)
    assert user.network.settings.carry_all == wanted
    assert (user.network.settings.hand_offs == NEEDED) == wanted


def test_a_system_is_named_and_given_a_channel_among_its_properties(planned):
    find(user := planned, "S1")
    for key, text in (("id", "Spur"), ("channel", "7")):
        QTest.mouseClick(user.window.properties.fields[key], LEFT)
        user.press("Ctrl+A")
        user.type(text)
        user.press("Return")
    user.wait(lambda: [(each.id, each.channel) for each in user.document.design.systems] == [("Spur", 7)])


def test_hand_offs_are_offered_to_protect_what_is_carried_already(opened):
    user = opened(groomed(LINKS, "SC:DS1", carry_all=True))
    user.plan()
    user.push("Protect 1 More with Hand-offs")
    user.wait(lambda: user.network.settings.hand_offs == NEEDED)

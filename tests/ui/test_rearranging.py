"""Retiring and consolidating built rings in the window."""

import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ringplanner import load_design, mark_built, plan, verify
from ringplanner.document.consolidation import MEASURING, choices
from ringplanner.model import Carried, Leg, Light, Progress, Ring, RingLightpath, Selection
from ringplanner.model.equipment.catalogue import ADM, Catalogue, Part
from tests.support.circuits import groomed
from tests.support.user import LEFT, PLAIN, cells


def ring(name, channel):
    hops = (RingLightpath(f"{name}-{a}", a, b, (a + b,), True) for a, b in ("AB", "BC", "CA"))
    return Ring(name, channel, tuple(hops), locked=True, rate="OC-12", protection="upsr", slots=12)


def half_empty():
    """North can take both of South's circuits, and either ring can lose an ADM for one move."""
    network = groomed("AB:1 BC:1 CA:1", "AB:DS3 BC:DS3 CA:DS3 AB:DS3 BC:DS3")
    homes = [("North", 1), ("North", 2), ("North", 3), ("South", 1), ("South", 2)]
    live = (
        Carried(c.id, (Leg(on, c.a, c.b, (slot,)),))
        for c, (on, slot) in zip(network.circuits, homes, strict=True)
    )
    circuits = tuple(replace(c, columns={"Customer": f"<b>Bank</b> {c.id}"}) for c in network.circuits)
    rings = ring("North", 1), ring("South", 2)
    network = replace(network, catalogue=Catalogue((Part(ADM, "OC-12", watts=200),)))
    return replace(network, circuits=circuits, locked_rings=rings, in_service=tuple(live))


@pytest.fixture
def owner(opened):
    user = opened(half_empty())
    user.window.commands.planning.seconds.setValue(1)
    user.plan()
    return user


def retire(user, name, *answers):
    rings = user.window.design_panel.rings
    user.click_cell(rings, cells(rings, 0).index(name))
    with user.answering(*answers) as texts:
        user.press("Ctrl+Shift+R")
    return texts


def forbid(user, *rows):
    tables = user.window.tables
    user.show_tab(tables, "Circuits")
    for row in rows:
        user.click_cell(
            tables.circuits, row, 0, PLAIN if row == rows[0] else Qt.KeyboardModifier.ControlModifier
        )
    user.choose("Design", "Do Not Move")


def fixed(user):
    return [circuit.id for circuit in user.network.circuits if not circuit.movable]


def test_nothing_of_it_shows_until_something_is_built(opened):
    user = opened(groomed("AB:1 BC:1 CA:1", "AB:DS3"))
    user.plan()
    user.document.select(Selection.of("circuits", ["C1"]))
    commands, tables = user.window.commands.rearranging, user.window.tables
    shown = [*commands.on_selection, commands.consolidate, commands.take_back, commands.before]
    assert not any(each.isVisible() for each in (*shown, user.window.request))
    assert not tables.isTabVisible(tables.indexOf(tables.cut_over))
    assert "movable" not in user.window.properties.fields
    user.press("Ctrl+Shift+B")
    assert commands.consolidate.isVisible() and "movable" in user.window.properties.fields


def test_retiring_is_one_step_that_shows_and_can_be_taken_back(owner):
    network, design = owner.network, owner.document.design
    retire(owner, "South")
    retired = owner.document.design
    assert (retired.retired, set(retired.moves)) == (("South",), {"C4", "C5"})
    assert owner.window.request.text.text() == "Retire South."
    assert owner.window.design_panel.answer.saved.text().startswith("2 moves. Saves 3 shelves")
    owner.press("Ctrl+Z")
    assert (owner.network, owner.document.design) == (network, design)
    assert not owner.window.request.isVisible()
    owner.press("Ctrl+Shift+Z")
    assert owner.document.design is retired
    owner.push("Take Back")
    assert (owner.network, owner.document.design) == (network, design)


def test_a_refusal_says_why_and_changes_nothing(owner):
    design = owner.document.design
    forbid(owner, 3, 4)
    assert fixed(owner) == ["C4", "C5"] and owner.document.design.rings == design.rings
    network, design, steps = owner.network, owner.document.design, owner.document.undo_stack.count()
    texts = retire(owner, "South", "OK")
    assert "C4" in texts[0]
    assert (owner.network, owner.document.design, owner.document.undo_stack.count()) == (
        network,
        design,
        steps,
    )
    owner.press("Ctrl+Z")
    assert not fixed(owner)


def test_a_design_is_out_of_date_only_if_it_moves_what_must_stay(owner):
    retire(owner, "South")
    owner.document.select(Selection.of("circuits", ["C1", "C2"]))
    owner.window.properties.fields["movable"].setFocus()
    owner.press("Ctrl+A")
    owner.type("no")
    owner.press("Return", "Return")
    assert fixed(owner) == ["C1", "C2"] and not verify(owner.network, owner.document.design)
    forbid(owner, 3)
    assert owner.document.design is None and owner.window.request.isVisible()


def test_one_key_shows_before_and_after_on_the_map_and_the_stack(owner):
    def drawn():
        return {trace.tag for trace in owner.canvas.scene.traces if trace.tag}

    retire(owner, "South")
    owner.show_tab(owner.window.tables, "Stack")
    stack = owner.window.tables.stack.stack
    assert drawn() == {"North"} and owner.canvas.scene.losses == dict.fromkeys("ABC", 1)
    assert (stack.picture.title, stack.picture.rows) == ("After, % full", 2)
    owner.press("A")
    assert drawn() == {"North", "✕ South"} and owner.window.request.before.isChecked()
    assert (stack.picture.title, stack.picture.rows) == ("Before, % full", 2)
    stack.setFocus()
    owner.press("Down", "Down")
    assert owner.window.properties.title.text() == "Taken out: South"
    assert owner.window.tables.stack.slots.isVisible()
    owner.choose("Design", "Keep Selected Rings")
    assert not owner.network.settings.retire and owner.document.design.adms == 6


@pytest.mark.parametrize("keys", [(), ("A",)])
def test_each_step_selects_what_it_touches_and_names_its_customers(owner, keys):
    retire(owner, "South")
    owner.press(*keys)
    panel, first = owner.window.tables.cut_over, owner.document.design.moves[0]
    assert cells(panel.table, 2) == ["South → North", "South → North", "South"]
    owner.click_cell(panel.table, 0)
    selection = owner.document.selection
    assert (selection.circuits, selection.rings, selection.retired) == ({first}, {"North"}, {"South"})
    assert panel.details.toPlainText().endswith(f"1 customer: <b>Bank</b> {first}")
    owner.click_cell(panel.table, 2)
    assert owner.document.selection == Selection(retired=frozenset({"South"}))
    assert any(trace.strong for trace in owner.canvas.scene.traces)


def test_the_request_follows_its_ring_and_ends_with_it(owner):
    retire(owner, "South")
    owner.press("Ctrl+Shift+B")
    assert [each.id for each in owner.network.locked_rings] == ["North"]
    assert not owner.window.request.isVisible()
    owner.press("Ctrl+Z")
    owner.document.select(Selection.of("links", ["AB"]))
    owner.canvas.setFocus()
    owner.press("Delete")
    assert not owner.network.settings.retire


def test_a_point_of_the_plot_is_chosen_by_key_or_click_and_becomes_the_design(owner, tmp_path):
    def choose(dialog):
        owner.wait(lambda: dialog.take.isEnabled())
        assert dialog.outcome.text().startswith("2 moves. Saves 3 shelves")
        owner.wait(lambda: dialog.order.text().startswith("To order: ") and "…" not in dialog.order.text())
        offered = [dialog.measure.itemText(row) for row in range(dialog.measure.count())]
        assert offered == ["Shelves", "Fibre pairs", "Watts"] and "600 W" in dialog.outcome.text()
        QTest.keyClick(dialog.measure, Qt.Key.Key_End)
        owner.press("Left")
        assert dialog.outcome.text().startswith("1 move. Saves 1 shelf")
        QTest.mouseClick(dialog.plot, LEFT, PLAIN, dialog.plot.place_of(dialog.plot.current + 1).toPoint())
        owner.press("Return")

    network = owner.network
    with owner.answering(choose):
        owner.press("Ctrl+Shift+C")
    design = owner.document.design
    assert (owner.network.settings.consolidate, design.adms, len(design.moves)) == (2, 3, 2)
    with owner.answering(owner.file(tmp_path / "less.ringplan")):
        owner.press("Ctrl+Shift+S")
    assert load_design(tmp_path / "less.ringplan").moves == design.moves
    owner.press("Ctrl+Z")
    assert owner.network == network


def test_a_lit_and_priced_ring_is_retired_with_every_tab_in_order(opened):
    network = groomed("AB:1 BC:1 CA:1", "4*AB:OC-3 2*BC:OC-3", light=Light())
    network = replace(network, catalogue=Catalogue((Part(ADM, "OC-12", price=9),)))
    user = opened(mark_built(network, plan(network, method="rpa")))
    user.window.commands.planning.seconds.setValue(1)
    retire(user, user.plan().rings[0].id)
    tables = user.window.tables
    for index in filter(tables.isTabVisible, range(tables.count())):
        user.show_tab(tables, tables.tabText(index))
        user.choose("View", "Before the Cut-over")
    assert user.canvas.findings.facts.costs and user.canvas.findings.facts.steps[0].action == "Install"


def test_stopping_keeps_the_point_that_saves_most():
    stop = threading.Event()
    progress = Progress(lambda status: stop.set() if status.stage == MEASURING else None, stop)
    assert [(each.moves, each.saved.shelves) for each in choices(half_empty(), progress)] == [(2, 3)]


def test_may_buy_works_the_plot_out_again_and_is_part_of_the_request(owner):
    def choose(dialog):
        owner.push("May buy equipment", dialog)
        assert not dialog.take.isEnabled()
        owner.wait(lambda: dialog.take.isEnabled())
        owner.push("Take as the Design", dialog)

    with owner.answering(choose):
        owner.press("Ctrl+Shift+C")
    assert owner.window.request.text.text() == "Consolidate with at most 2 moves, buying if that helps."


def test_renaming_a_ring_keeps_the_cut_over(owner):
    retire(owner, "South")
    owner.click_cell(owner.window.design_panel.rings, 0)
    field = owner.window.properties.fields["id"]
    for name in ("South", "Main"):
        field.setFocus()
        owner.press("Ctrl+A")
        owner.type(name)
        owner.press("Return")
        assert owner.window.properties.refusal.isVisible() == (name == "South")
    assert cells(owner.window.tables.cut_over.table, 2)[0] == "South → Main"
    assert not verify(owner.network, owner.document.design)


def test_the_plot_says_so_when_nothing_can_go(owner):
    def look(dialog):
        owner.wait(lambda: "Nothing can go" in dialog.outcome.text())
        assert "5 services may not move" in dialog.outcome.text() and not dialog.take.isEnabled()
        owner.press("Escape")

    forbid(owner, 0, 1, 2, 3, 4)
    network = owner.network
    with owner.answering(look):
        owner.press("Ctrl+Shift+C")
    assert owner.network is network

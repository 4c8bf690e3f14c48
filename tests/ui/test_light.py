"""Light in the window: its figures typed in, its budgets read, and its choices overruled."""

import math
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ringplanner import Catalogue, Part, api
from ringplanner.document import relighter
from ringplanner.document.edits.drawing import insert_node
from ringplanner.model import Light, Project, Selection
from tests.support.networks import sketch
from tests.support.user import LEFT, PLAIN, cells

SHORT = Part("Line optic", "OC-48", "SHORT", 100, band="1550", launch=(-5, 0), receive=(-18, 0), penalty=1)
LONG = Part("Line optic", "OC-48", "LONG", 900, band="1550", launch=(-2, 3), receive=(-28, -9), penalty=2)
PAD = Part("Attenuator", None, "PAD-10", 5, loss=10)
LOSS, SPARES, LIT_AS = 5, 6, 7


def triangle(losses=(4, 8.5, 15), **light):
    """One ring. SHORT bridges 9 dB, and LONG from 12 to 21."""
    network = sketch("AB:10 BC:20 CA:40", "AB@OC-48 BC@OC-48 CA@OC-48", light=Light(**light))
    links = (
        replace(link, loss=loss, spare_fibres=4) for link, loss in zip(network.links, losses, strict=True)
    )
    return replace(network, links=tuple(links), catalogue=Catalogue((SHORT, LONG, PAD)))


@pytest.fixture
def lit(opened):
    def plan(network):
        user = opened(network)
        user.plan()
        user.show_tab(user.window.design_panel.tabs, "Light")
        return user

    return plan


def settled(user):
    user.wait(lambda: not user.document.relighting)
    if design := user.document.design:
        assert not api.verify(user.network, design) and design.fingerprint == user.network.fingerprint
    return design


def optic_of(user, hop):
    return {section.optic for section in settled(user).sections_of.get(hop, ())}


def pick(box, text):
    QTest.mouseClick(box, LEFT)
    for key in (Qt.Key.Key_Home, *[Qt.Key.Key_Down] * box.findText(text), Qt.Key.Key_Return):
        QTest.keyClick(box.view(), key)


def fill(user, field, text):
    field.setFocus()
    field.selectAll()
    user.type(text)


def type_in_link(user, row, column, text):
    user.show_tab(user.window.tables, "Links")
    user.click_cell(user.window.tables.links, row, column)
    user.type(text)
    # The first closes any list of completions.
    user.press(*["Return"] * (1 + bool(QApplication.activePopupWidget())))


def test_without_lengths_nothing_of_light_is_seen(opened):
    user = opened(sketch("AB BC CA", "AB BC"))
    user.plan()
    panel, tables = user.window.design_panel, user.window.tables
    user.document.select(Selection.of("links", ["AB"]))
    assert not panel.tabs.isTabVisible(panel.tabs.indexOf(panel.light))
    assert not tables.isTabVisible(tables.indexOf(tables.budget))
    assert not panel.answer.check_light.isVisible()
    assert user.window.properties.fields.keys().isdisjoint({"loss", "spare_fibres", "lit_as"})


def test_one_click_lights_the_rings_whose_losses_call_for_it(opened):
    network = triangle()
    user = opened(replace(network, settings=replace(network.settings, light=None)))
    unchecked = user.plan()
    assert "15 dB" in user.window.design_panel.answer.lines["Light"].text()
    user.push("Check Reach and Fibre")
    assert optic_of(user, "P3") == {"LONG"} and user.document.design.rings == unchecked.rings
    assert user.window.design_panel.light.isVisible()
    assert not user.window.design_panel.answer.check_light.isVisible()
    user.press("Ctrl+Z")
    assert user.document.design is unchecked


def test_bad_figures_of_a_link_are_refused_and_good_ones_undone(opened):
    user = opened(triangle())
    for column, text, cause in (
        (LOSS, "-3", "-3 dB"),
        (SPARES, "2.5", "whole"),
        (LIT_AS, "bright", '"dark"'),
    ):
        type_in_link(user, 0, column, text)
        assert cause in user.window.tables.refusal.text()
        user.press("Escape")
    assert user.network.links == triangle().links
    for column, text in ((LOSS, "6,5 dB"), (SPARES, "12"), (LIT_AS, "WDM")):
        type_in_link(user, 2, column, text)
    assert user.network.links[2] == replace(triangle().links[2], loss=6.5, spare_fibres=12, lit_as="wdm")
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.network.links == triangle().links


def test_a_split_link_shares_its_loss_and_a_copy_keeps_it(opened):
    network = triangle()
    links = insert_node(network, "CA", (0, 0), 0, 0.2).links[2:]
    assert [(link.km, link.loss, link.spare_fibres) for link in links] == [(8, 3, 4), (32, 12, 4)]
    user = opened(network)
    user.press("Ctrl+A", "Ctrl+C", "Ctrl+V")
    assert [(link.loss, link.spare_fibres) for link in user.network.links[3:]] == [(4, 4), (8.5, 4), (15, 4)]


def test_the_rules_unfold_light_and_refuse_a_negative_margin(opened):
    user = opened(sketch("AB:10 BC:10 CA:10", "AB@OC-48"))

    def switch_on(dialog):
        light = dialog.light
        user.show_tab(dialog.pages, "L&ight")
        assert not light.figures.isEnabled()
        QTest.mouseClick(light.switch, LEFT, PLAIN, QPoint(8, light.switch.height() // 2))
        fill(user, light.fields["margin_db"], "-1")
        user.push("OK", dialog)
        assert dialog.refusal.text().startswith("Power margin, dB: it is -1.")
        fill(user, light.fields["margin_db"], "4.5")
        user.push("OK", dialog)

    with user.answering(switch_on):
        user.press("F4")
    assert user.network.settings.light == Light(margin_db=4.5)


def test_the_worst_hop_comes_first_and_its_budget_adds_up(lit):
    user = lit(triangle())
    hops, budget = user.window.design_panel.light.table, user.window.tables.budget
    assert [cells(hops, column) for column in (1, 2)] == [["8.5", "4.0", "15.0"], ["0.5", "5.0", "6.0"]]
    user.click_cell(hops, 0)
    assert budget.isVisible() and budget.hop.id == "P2"
    assert cells(budget.table, 3) == ["-5.0", "-13.5", "-14.5", "-17.5", "-18.0", "0.5"]
    assert "340 ps/nm" in budget.quality.text()
    assert sum(trace.strong for trace in user.canvas.scene.traces) == 1


def test_a_ring_has_all_its_hops_in_one_diagram_and_a_click_opens_one(lit):
    user = lit(triangle())
    budget = user.window.tables.budget
    user.document.select(Selection.of("rings", ["R1"]))
    QApplication.processEvents()
    budget.power.grab()
    places = {
        found[0].section.of: x for x in range(budget.power.width()) if (found := budget.power.diagram.at(x))
    }
    assert places.keys() == {"P1", "P2", "P3"} and budget.hop.id == "P2"
    QTest.mouseClick(budget.power, LEFT, PLAIN, QPoint(places["P3"], 40))
    assert budget.hop.id == "P3" and user.window.design_panel.light.table.selected_items() == [budget.hop]


def test_an_overruled_optic_is_padded_at_once_and_undone(lit):
    user = lit(triangle())
    before, budget = user.document.design, user.window.tables.budget
    user.click_cell(user.window.design_panel.light.table, 0)
    pick(budget.overrules.optic, "LONG")
    assert optic_of(user, "P2") == {"LONG"} and user.document.design.optimal
    assert budget.hop.id == "P2" and any("PAD-10" in what for what in cells(budget.table, 1))
    pick(budget.overrules.lit_as, "dark")
    assert settled(user) and user.network.plant.link_by_id["BC"].lit_as == "dark"
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.document.design is before and budget.overrules.optic.currentText() == "automatic"
    user.press("Ctrl+Shift+Z")
    assert optic_of(user, "P2") == {"LONG"}


def test_a_hand_edit_outlasts_changes_of_loss_there_and_back(lit):
    user = lit(triangle())
    type_in_link(user, 0, LOSS, "14")
    assert optic_of(user, "P1") == {"LONG"}
    user.document.select(Selection.of("rings", ["R1"]))
    fill(user, user.window.properties.fields["id"], "North")
    user.press("Return")
    type_in_link(user, 0, LOSS, "4")
    assert optic_of(user, "P1") == {"SHORT"} and user.document.design.rings[0].id == "North"
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert optic_of(user, "P1") == {"SHORT"} and user.document.design.rings[0].id == "R1"


def test_a_hop_that_cannot_be_lit_is_not_called_protected_or_optimal(lit):
    user = lit(triangle())
    type_in_link(user, 2, LOSS, "60")
    design, panel = settled(user), user.window.design_panel
    assert [item.id for item in design.unlit] == ["P3"] and not design.optimal
    user.click_cell(panel.light.table, 0)
    assert cells(panel.light.table, 3)[0] == "unlit"
    assert design.unlit[0].reason in user.window.tables.budget.message.text()
    assert panel.answer.lines["Exposure"].tone == "bad"
    user.show_tab(user.window.tables, "Lightpaths")
    assert cells(user.window.tables.lightpaths, 5) == ["R1, not lit"] * 3
    user.document.select(Selection.of("lightpaths", ["P1"]))
    assert "Not protected" in user.window.properties.facts.text()


def test_slow_lighting_leaves_the_window_working_and_the_last_edit_wins(lit, monkeypatch):
    user, gate, light = lit(triangle()), threading.Event(), relighter.lit_again
    monkeypatch.setattr(relighter, "lit_again", lambda *given: gate.wait(20) and light(*given))
    user.click_cell(user.window.design_panel.light.table, 0)
    pick(user.window.tables.budget.overrules.optic, "LONG")
    assert user.document.design is None and "Lighting" in user.window.design_panel.answer.guidance.text()
    type_in_link(user, 0, LOSS, "14")
    gate.set()
    assert optic_of(user, "P1") == optic_of(user, "P2") == {"LONG"}
    user.press("Ctrl+Z")
    assert (optic_of(user, "P1"), optic_of(user, "P2")) == ({"SHORT"}, {"LONG"})
    assert user.document.selection.links == {"AB"}


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_map_is_coloured_by_margin_and_by_fibre(lit, theme):
    network = triangle((4, 8.5, 19))
    user = lit(replace(network, links=(replace(network.links[0], spare_fibres=2), *network.links[1:])))
    user.window.theme.choose(theme)
    _, thin, fair, ample = user.window.theme.colours.grades

    def nearest(pixel):
        colours = user.window.theme.colours
        inks = *colours.grades, *colours.rings[:1], colours.link, colours.surface
        return min(inks, key=lambda ink: math.dist(QColor(ink).getRgb(), pixel.getRgb()))

    def painted():
        picture, at = user.canvas.grab().toImage(), user.canvas.node_point
        points = ((0.75 * at(a) + 0.25 * at(b)).toPoint() for a, b in ("AB", "BC", "CA"))
        return [nearest(QColor(picture.pixel(point))) for point in points]

    user.choose("View", "Colour By", "Margin")
    assert painted() == [ample, thin, fair]
    pick(user.window.design_panel.light.colouring, "Fibre used")
    assert painted()[0] == thin and user.canvas.scene.colouring.figures == {
        "AB": "1/1",
        "BC": "1/2",
        "CA": "1/2",
    }


def test_a_generic_part_is_priced_and_one_of_the_users_own_is_added_beside_it(lit):
    user = lit(replace(triangle(), catalogue=Catalogue()))

    def change(dialog):
        line = cells(dialog.table, 2).index("OC-48 LR-2")
        assert dialog.table.item(line, 0).data(Qt.ItemDataRole.CheckStateRole) is None
        user.click_cell(dialog.table, line, 3)
        user.type("700")
        user.push("Add…", dialog)
        user.push("OK", dialog)

    def add(dialog):
        fields = dialog.number, dialog.price, *dialog.figures["launch"], *dialog.figures["receive"]
        for field, text in zip(fields, ("MINE", "50", "0", "1", "5", "-30"), strict=True):
            fill(user, field, text)
        user.push("OK", dialog)
        assert "sensitivity, 5 dBm, is above its overload" in dialog.refusal.text()
        for field, text in zip(dialog.figures["receive"], ("-30", "5"), strict=True):
            fill(user, field, text)
        user.push("OK", dialog)

    with user.answering(change, add):
        user.choose("Plan", "Catalogue")
    assert {part.name: part.has_figures for part in user.network.catalogue.parts} == {
        "OC-48 LR-2": False,
        "MINE": True,
    }
    assert user.network.offer.part_named["OC-48 LR-2"].price == 700 and optic_of(user, "P3") == {"MINE"}

    def remove(dialog):
        user.click_cell(dialog.table, cells(dialog.table, 2).index("MINE"))
        user.push("Remove", dialog)
        user.push("OK", dialog)

    with user.answering(remove):
        user.choose("Plan", "Catalogue")
    assert user.network.catalogue.parts == (Part("Line optic", "OC-48", "OC-48 LR-2", 700),)
    assert optic_of(user, "P3") - {"MINE"}


def test_the_offer_says_what_is_lacking_and_leaves_the_design_alone(opened):
    user = opened(sketch("AB:40 BC:40 CA:40", "AB"))
    design = user.plan()
    with user.answering("OK") as texts:
        user.push("Check Reach and Fibre")
    assert "has no rate" in texts[0] and user.document.design is design


def test_removing_an_optic_that_was_chosen_gives_the_choice_back(lit):
    user = lit(triangle((4, 8.5, 8)))
    user.click_cell(user.window.design_panel.light.table, 0)
    pick(user.window.tables.budget.overrules.optic, "LONG")

    def remove(dialog):
        user.click_cell(dialog.table, cells(dialog.table, 2).index("LONG"))
        user.push("Remove", dialog)
        user.push("OK", dialog)

    with user.answering(remove):
        user.choose("Plan", "Catalogue")
    assert optic_of(user, "P2") == {"SHORT"} and not user.network.settings.light.optics


def test_a_proved_bound_goes_when_other_links_can_be_used(lit):
    network = sketch("AB:1 BC:1 CD:1 DA:1 AC:9", "ABC@OC-48 BCD@OC-48", light=Light())
    user = lit(replace(network, links=(*network.links[:4], replace(network.links[4], spare_fibres=0))))
    proved = user.document.design
    type_in_link(user, 0, LOSS, "2")
    assert settled(user).lower_bound == proved.lower_bound == 4
    user.document.replace(Project(user.network, replace(user.document.design, lower_bound=99)), None)
    type_in_link(user, 4, SPARES, "2")
    assert settled(user).lower_bound <= 4


def test_a_wavelength_has_a_budget_and_says_why_it_is_unlit(lit):
    network = triangle()
    bare = [replace(network.lightpaths[0], id=name, protected=False) for name in ("U1", "U2")]
    network = network.with_services([*network.lightpaths, *bare])
    user = lit(replace(network, settings=replace(network.settings, carry_all=True)))
    hops, budget = user.window.design_panel.light.table, user.window.tables.budget
    assert cells(hops, 3) == ["unlit", "lit", "lit", "lit", "lit"]
    user.click_cell(hops, 0)
    assert user.document.selection == Selection.of("systems", ["U2"])
    assert "U2 carries nothing" in budget.message.text() and "rings come first" in budget.message.text()
    user.click_cell(hops, next(n for n, text in enumerate(cells(hops, 0)) if "U1" in text))
    assert budget.hop.id == "U1" and cells(budget.table, 3)[-1] == "5.0"
    pick(budget.overrules.optic, LONG.name)
    assert optic_of(user, "U1") == {LONG.name} and budget.hop.id == "U1"

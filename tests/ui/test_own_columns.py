"""The user's own columns, and the choices on protection and equipment, in the editor."""

from dataclasses import replace

from PySide6.QtTest import QTest

from tests.support.networks import sketch
from tests.support.user import LEFT, cells


def titles(table):
    return [column.title for column in table.table.columns]


def set_property(user, key, text):
    QTest.mouseClick(user.window.properties.fields[key], LEFT)
    user.press("Ctrl+A")
    user.type(text)
    user.press("Return")


def test_own_columns_are_shown_found_and_edited_without_outdating_the_design(opened):
    network = sketch("AB BC CA", "AB BC")
    first, second = network.lightpaths
    user = opened(replace(network, lightpaths=(first, replace(second, columns={"Customer": "<b>Bank"}))))
    design, table = user.plan(), user.window.tables.lightpaths
    user.show_tab(user.window.tables, "Lightpaths")
    column = titles(table).index("Customer")
    assert cells(table, column) == ["", "<b>Bank"]
    user.press("Ctrl+F")
    user.type("bank")
    user.press("Return")
    assert user.document.selection.lightpaths == {"P2"}
    user.click_cell(table, 0, column)
    user.type("Port")
    user.press("Return")
    assert user.network.lightpaths[0].columns == {"Customer": "Port"} and user.document.design is design


def test_protection_is_given_up_by_choice_and_only_then_has_a_column(opened):
    user = opened(sketch("AB BC CA", "AB BC"))
    table = user.window.tables.lightpaths
    user.show_tab(user.window.tables, "Lightpaths")
    assert "Protected" not in titles(table)
    user.click_cell(table, 1)
    set_property(user, "protected", "no")
    assert cells(table, titles(table).index("Protected")) == ["yes", "no"]
    assert user.plan().adms == 2 and not user.window.design_panel.answer.warning.isVisible()
    assert "1 is unprotected by choice" in user.window.design_panel.answer.lines["Exposure"].text()


def test_no_lightpath_comes_to_end_at_a_site_without_equipment(opened):
    user = opened(sketch("AB BC CA", "AB"))
    for site, refused in (("A", True), ("C", False)):
        user.click(site)
        set_property(user, "equipment", "no")
        assert user.window.properties.refusal.isVisible() == refused
    user.click("C")
    user.press("P")
    user.click("A")
    user.double_click("C")
    assert user.network.plant.without_equipment == {"C"} and len(user.network.lightpaths) == 1

"""Tables, properties and problems."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHelpEvent, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QToolTip

from ringplanner import Network, Node, verify
from tests.support.networks import sketch
from tests.support.user import LEFT, cells

SHIFT = Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def user_with_links(opened):
    user = opened(sketch("AB:10 BC:6 CD:11 DA:6", "ABC A-D"))
    user.show_tab(user.window.tables, "Links")
    return user, user.window.tables.links


def test_a_value_typed_into_several_rows_is_one_step(user_with_links):
    user, table = user_with_links
    user.click_cell(table, 0, 3)
    user.click_cell(table, 2, 3, SHIFT)
    assert user.document.selection.links == {"AB", "BC", "CD"}
    user.type("12,5")
    user.press("Return")
    assert [link.km for link in user.network.links] == [12.5, 12.5, 12.5, 6]
    user.press("Ctrl+Z")
    assert not user.document.modified


@pytest.mark.parametrize(
    ("column", "text", "words"),
    [
        (3, "-4", "length is -4"),
        (3, "1,200", "two ways"),
        (3, "nan", "not a number"),
        (1, "Z", "no node"),
        (0, "BC", "already"),
    ],
)
def test_a_bad_value_is_refused_in_place(user_with_links, column, text, words):
    user, table = user_with_links
    user.click_cell(table, 0, column)
    user.type(text)
    user.press("Return")
    assert words in user.window.tables.refusal.text()
    assert table.focusWidget().text() == text
    user.press("Esc")
    assert table.focusWidget() is table
    assert not user.document.modified


def test_enter_moves_down_and_delete_empties_a_cell(user_with_links):
    user, table = user_with_links
    user.click_cell(table, 0, 3)
    for km in "12":
        user.type(km)
        user.press("Return")
    user.press("Del")
    assert [link.km for link in user.network.links] == [1, 2, None, 6]


def test_rows_sort_filter_and_follow_the_canvas(user_with_links):
    user, table = user_with_links
    user.sort_by(table, 3)
    assert cells(table, 0) == ["BC", "DA", "AB", "CD"]
    user.click(((user.point("C") + user.point("D")) / 2).toTuple())
    assert table.selected_rows() == [3]
    QTest.mouseClick(user.window.tables.filter, LEFT)
    user.type("d")
    assert cells(table, 0) == ["DA", "CD"]


def test_rows_go_to_a_spreadsheet_and_come_back(user_with_links):
    user, table = user_with_links[0], user_with_links[0].window.tables.lightpaths
    user.show_tab(user.window.tables, "Lightpaths")
    user.click_cell(table, 0)
    user.press("Ctrl+A", "Ctrl+C")
    copied = QApplication.clipboard().text()
    assert copied.splitlines()[1] == "P1\tA\tC\t\tA > B > C\t"
    QApplication.clipboard().setText(copied.replace("A > B > C", "A > D > C") + "'=X\tB\tD\toc48\tC\r\n")
    user.press("Ctrl+V")
    assert [(path.id, path.links, path.rate) for path in user.network.lightpaths] == [
        ("P1", ("DA", "CD"), None),
        ("P2", None, None),
        ("=X", ("BC", "CD"), "OC-48"),
    ]
    before = user.network
    QApplication.clipboard().setText("From\tTo\nA\tB\nA\tQ\nC\tC\n")
    with user.answering("OK") as texts:
        user.press("Ctrl+V")
    assert 'Row 3: There is no node "Q"' in texts[0]
    assert "Row 4: Both its ends" in texts[0]
    assert user.network is before


def test_a_property_being_typed_is_saved_and_a_bad_one_refused(user_with_links):
    user, table = user_with_links
    user.click_cell(table, 1)
    properties = user.window.properties
    QTest.mouseClick(properties.fields["km"], LEFT)
    user.type("x")
    user.press("Return")
    assert "not a number" in properties.refusal.text()
    user.press("Ctrl+A")
    user.type("42")
    user.press("Ctrl+S")
    assert (user.network.links[1].km, user.document.modified) == (42, False)


@pytest.mark.parametrize(
    ("network", "kind"),
    [
        (sketch("AB BC CA CD", "A-D"), "Bridge"),
        (sketch("AB BC CA CD", "A-D"), "Unprotected"),
        (sketch("AB BC CA CD DE EC", "A-E"), "Cut node"),
        (sketch("AB BC CA CD DE EC", "A-E"), "Unprotected"),
        (sketch("AB BC CA DE EF FD", "A-D"), "Island"),
        (sketch("AB:1 BC:1 CD:1 AE:2 EC:2 BF:2 FD:3", "ABCD"), "Unprotected"),
    ],
)
def test_a_problem_shows_its_place_and_is_cured_in_one_step(opened, network, kind):
    user = opened(network)
    panel, checker, before = user.window.tables.problems, user.window.checker, user.network
    user.show_tab(user.window.tables, "Problems")
    user.wait(lambda: checker.current)
    user.click_cell(panel.table, cells(panel.table, 0).index(kind))
    assert user.document.selection == panel.table.selected_items()[0].place
    QTest.mouseClick(panel.cure_button, LEFT)
    user.wait(lambda: checker.current)
    assert kind not in cells(panel.table, 0)
    user.press("Ctrl+Z")
    assert user.network is before


def test_names_are_never_read_as_markup(opened):
    name = "<img src=x><b>A&amp;B"
    user = opened(Network((Node(name, 0, 0), Node("B", 9, 9)), name=name))
    user.click(name)
    QApplication.sendEvent(user.canvas, QHelpEvent(QEvent.Type.ToolTip, user.point(name), user.point(name)))
    assert QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText().startswith(name)
    cell_tip = user.window.tables.nodes.model().index(0, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert name not in cell_tip
    user.press("L")
    user.click(name)
    showing = [label for label in user.window.findChildren(QLabel) if name in label.text()]
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}


def test_renaming_keeps_the_design_current(opened):
    user = opened(sketch("AB:10 BC:4 CD:4 DA:6", "A-B A-B BC", max_detour=1.5))
    first, tables = user.plan(), user.window.tables
    for title, table in (("Nodes", tables.nodes), ("Links", tables.links), ("Lightpaths", tables.lightpaths)):
        user.show_tab(tables, title)
        user.click_cell(table, cells(table, 0).index(first.rerouted[0].id) if title == "Lightpaths" else 0)
        user.type("New")
        user.press("Return")
        assert user.document.design.optimal and verify(user.network, user.document.design) == []
    assert user.document.design.default_links == {"New": ("New",)}
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.document.design is first


def test_after_esc_a_tools_key_is_never_typed_into_a_cell(opened):
    user = opened(sketch("AB BC CA", "AB"))
    before, tables = user.network, user.window.tables
    for title, table in (("Nodes", tables.nodes), ("Links", tables.links), ("Lightpaths", tables.lightpaths)):
        user.show_tab(tables, title)
        user.click_cell(table, 0)
        user.press("Esc", "L")
        assert user.canvas.tool.shortcut == "L"
        user.press("Return", "V")
    assert user.network is before

"""Circuits, hand-offs, built rings and hand edits, by clicks and keys."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ringplanner.ui.grids.table import Table
from tests.support.circuits import groomed
from tests.support.import_dialog import confirm, drop, settled
from tests.support.importing import counted, operator, write
from tests.support.networks import sketch
from tests.support.user import LEFT, PLAIN, cells

pytestmark = pytest.mark.usefixtures("brief_grooming")
SQUARE = "AB BC CD DA"


def fill_in(user, *keys):
    """An answer that types, where a key is written in a list."""
    return lambda _: [user.press(*each) if isinstance(each, list) else user.type(each) for each in keys]


def test_from_files_to_an_order_and_on_to_the_next(user, tmp_path):
    def groom(dialog):
        assert "55 circuits" in settled(user, dialog)
        user.push("Groom small circuits onto rings of", dialog)
        assert "10 lightpaths" in settled(user, dialog)
        user.push("Groom small circuits onto rings of", dialog)
        assert "55 circuits and 1 built ring" in settled(user, dialog)
        confirm(user, dialog)

    with user.answering(groom):
        drop(user, *operator("sites", "spans", "circuits", "built-rings"))
    user.wait(lambda: user.network.circuits)
    first = user.plan()
    bill = counted(user.export(tmp_path / "first.csv", "Bill of materials as CSV"), "quantity")
    user.choose("Design", "Mark the Design as Built")
    assert user.window.design_panel.answer.lines["Cost"].text().endswith("To order: nothing.")
    with user.answering(lambda dialog: (settled(user, dialog), confirm(user, dialog))):
        drop(user, *operator("next-quarter"))
    user.wait(lambda: len(user.network.circuits) == 66)
    second = user.plan()
    assert second.rings[: len(first.rings)] == user.network.locked_rings
    assert [ring.lightpaths for ring in user.network.locked_rings] == [
        ring.lightpaths for ring in first.rings
    ]
    assert all(second.legs_of[item.id] == item.legs for item in first.carried)
    difference = counted(user.export(tmp_path / "second.csv", "Bill of materials as CSV"), "quantity") - bill
    assert counted(user.export(tmp_path / "order.csv", "Order as CSV"), "to order") == difference
    assert user.export(tmp_path / "report.pdf", "Report as PDF").read_bytes().startswith(b"%PDF")


def test_circuits_are_drawn_typed_pasted_undone_and_saved(opened, tmp_path):
    user = opened(sketch(SQUARE))
    tables = user.window.tables
    assert not tables.isTabVisible(3)
    user.press("T")
    user.click("A", "B")
    assert "Circuits will go on OC-12 UPSR rings" in user.window.notice.label.text()
    user.show_tab(tables, "Circuits")
    user.click_cell(tables.circuits, 0, 3)
    user.type("5 slots")
    user.press("Return")
    QGuiApplication.clipboard().setText("From\tTo\tSignal\nB\tC\toc3\nA\tC\tDS1\n")
    user.press("Ctrl+V")
    assert [circuit.rate for circuit in user.network.circuits] == ["5 slots", "OC-3", "DS1"]
    design = user.plan()
    assert cells(tables.circuits, 5) == ["STS 4 to 8", "STS 1 to 3", "STS 9, VT group 1, VT 1"]
    user.press("Ctrl+Z")
    assert len(user.network.circuits) == 1 and user.document.design is None
    user.press("Ctrl+Shift+Z", "Ctrl+S")
    user.open(tmp_path / "net.ringplan")
    assert user.document.design == design


def click_picture(view, row, column):
    picture = view.picture
    x, y = (
        picture.margin + (column + 0.5) * picture.column_width,
        picture.header_height + (row + 0.5) * picture.row_height,
    )
    QTest.mouseClick(view.viewport(), LEFT, PLAIN, QPoint(int(x), int(y)))
    QApplication.processEvents()


def test_the_stack_and_the_slots_select_with_the_map_and_the_tables(opened):
    user = opened(groomed(SQUARE, "AB:OC-3 BC:DS3 CD:OC-12"))
    user.plan()
    user.show_tab(user.window.tables, "Stack")
    panel, rings = user.window.tables.stack, user.window.design_panel.rings
    click_picture(panel.stack, 0, 0)
    assert rings.selected_rows() == [0] and set(user.canvas.scene.adm_sites) == {"A", "B", "C"}
    click_picture(panel.slots, 1, 0)
    assert user.document.selection.circuits == {"C2"} and [
        trace.tag for trace in user.canvas.scene.traces
    ] == ["R1"]
    panel.stack.setFocus()
    user.press("Down")
    assert rings.selected_rows() == [1] and panel.slots.picture.rows == 1


def test_hand_offs_are_offered_and_a_suggested_link_is_tried(opened):
    user = opened(sketch("AB BC CA CD", "A-D B-D"))
    planner, answer = user.window.commands.planning.planner, user.window.design_panel.answer
    user.plan()
    user.push("Carry 2 More with Hand-offs")
    user.wait(lambda: not planner.running)
    assert answer.lines["Exposure"].text().endswith("depend on a single site or span, at 2 places.")
    assert (user.canvas.scene.exposed.nodes, user.canvas.scene.exposed.links) == ({"C"}, {"CD"})
    user.show_tab(user.window.tables, "Lightpaths")
    user.click_cell(user.window.tables.lightpaths, 0)
    assert "C to D: an unprotected tail" in user.window.properties.facts.text()
    user.show_tab(user.window.tables, "Exposed")
    user.wait(user.window.tables.exposure.try_button.isEnabled)
    user.push("Try This Link")
    user.wait(lambda: not planner.running)
    assert answer.lines["Exposure"].text() == "Both lightpaths are protected against any single failure."
    assert "not laid yet" in user.window.design_panel.notes.text()
    user.window.properties.fields["proposed"].setFocus()
    user.press("Ctrl+A")
    user.type("no")
    user.press("Return")
    assert user.document.design and not user.network.links[-1].proposed
    assert "not laid yet" not in user.window.design_panel.notes.text()


def test_a_plan_made_after_hand_edits_outlives_undo_and_redo(opened):
    user = opened(groomed(SQUARE, "AB:DS3 BC:DS3"))
    tables = user.window.tables
    user.plan()
    user.show_tab(tables, "Circuits")
    user.click_cell(tables.circuits, 1)
    with user.answering("OK"):
        user.press("Ctrl+J")
    planned = user.plan()
    user.press("Ctrl+Z", "Ctrl+Shift+Z")
    assert user.document.design is planned
    tables.filter.setText("C1")
    user.show_tab(tables, "Runs")
    assert cells(tables.runs.table, 0) == ["1", "1, edited", "2 (shown)"]
    assert cells(tables.runs.table, 4) == ["3", "4", "3"]


def test_a_built_ring_is_drawn_and_used_first(opened):
    user = opened(groomed(SQUARE, "AC:DS3"))
    user.press("B")
    user.click("A", "B", "C")
    with user.answering(fill_in(user, "North", ["Return"])):
        user.press("Return")
    (ring,) = user.network.locked_rings
    assert (ring.id, ring.sites, ring.protection) == ("North", ("A", "B", "C"), "upsr")
    assert user.plan().legs_of["C1"][0].ring == "North"
    assert user.window.design_panel.answer.lines["Cost"].text().endswith("To order: 2 ports.")


def test_hand_edits_are_verified_undone_pinned_and_compared(opened, tmp_path):
    user = opened(groomed(SQUARE, "AB:DS3 BC:DS3"))
    planned, tables, rings = user.plan(), user.window.tables, user.window.design_panel.rings
    user.show_tab(tables, "Runs")
    with user.answering(fill_in(user, "Planned", ["Return"])):
        user.push("Name…")
    user.show_tab(tables, "Circuits")
    user.click_cell(tables.circuits, 1)
    with user.answering("OK"):
        user.press("Ctrl+J")
    assert user.window.notice.label.text() == "Verified: 4 ADMs (+1), 1 over the lower bound."
    user.press("Ctrl+Z")
    assert user.document.design is planned
    user.press("Ctrl+Shift+Z")
    user.click_cell(rings, 1)
    with user.answering(fill_in(user, ["End", "Space", "Return"])):
        user.press("Ctrl+D")
    field = user.window.properties.fields["id"]
    field.setFocus()
    user.press("Ctrl+A")
    user.type("East")
    user.press("Return", "Ctrl+P")
    assert (
        user.plan().ring_by_id["East"].adms == 3
        and "given the 1 pinned ring" in user.window.design_panel.answer.lines["Quality"].text()
    )
    user.press("Ctrl+S")
    user.open(tmp_path / "net.ringplan")
    user.show_tab(tables, "Runs")
    shown = []
    with user.answering(
        lambda dialog: (shown.append(dialog.rings.toPlainText()), user.push("Close", dialog))
    ):
        user.push("Compare…")
    assert shown == ["Rings in both: 1."] and cells(tables.runs.table, 0) == ["1 (shown)", "Planned"]


def test_ring_types_are_compared_and_one_is_taken(opened):
    user = opened(groomed(SQUARE, "20*AB:DS3"))
    with user.answering("Use This One"):
        user.choose("Plan", "Compare Ring Types")
    assert user.document.design.adms == 2 and str(user.network.settings.ring_types[0]) != "OC-12 UPSR"


def test_the_window_keeps_its_layout_from_one_start_to_the_next(new_user):
    sizes = []
    for _ in range(2):
        (user := new_user()).window.resize(1200, 680)
        user.push("Six sites")
        QApplication.processEvents()
        sizes.append((user.window.size().toTuple(), user.window.tables.height()))
        user.window.close()
    assert sizes[0] == sizes[1] and sizes[0][0] == (1200, 680)


def test_everything_fits_a_small_laptop_and_no_figure_is_cut_off(opened):
    network = groomed(
        "AB:123456 BC:234567 CA:345678 CD:1",
        "9*AB:OC-3 AD:DS3",
        lightpaths="AB",
        hand_offs="needed",
        max_detour=2,
    )
    user = opened(network)
    user.window.resize(1280, 680)
    user.plan()
    for tabs in (user.window.tables, user.window.design_panel.tabs):
        for index in filter(tabs.isTabVisible, range(tabs.count())):
            user.show_tab(tabs, tabs.tabText(index))
            user.window.grab()
            QApplication.processEvents()
            for table in tabs.currentWidget().findChildren(Table):
                for number, column in enumerate(table.table.columns):
                    if column.numeric and not table.isColumnHidden(number):
                        widest = max(
                            map(
                                table.fontMetrics().horizontalAdvance,
                                [column.title, *cells(table, number)[:4]],
                            )
                        )
                        assert table.columnWidth(number) >= widest + 8, column.title
    assert user.window.size().toTuple() == (1280, 680)
    user.window.notice.say("A message. " * 12)
    assert not user.canvas.isAncestorOf(user.window.notice)


def test_circuits_on_built_rings_import_with_the_type_of_their_ring(user, tmp_path):
    files = {
        "spans.csv": "from,to,km\nA,B,2\nB,C,3\nC,A,4\n",
        "rings.csv": "ring,rate,protection,channel,route,ADM sites\nNorth,OC-12,blsr2,21,A > B > C,A; C\n",
        "circuits.csv": "circuit,from,to,rate,ring,Posn\nBank,A,C,OC-3,North,4 to 6\n",
    }

    def set_role(dialog, column, role):
        box = dialog.columns.grid.cellWidget(0, column)
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findData(role), 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        settled(user, dialog)

    def groom(dialog):
        settled(user, dialog)
        set_role(dialog, 4, "")
        assert dialog.columns.grid.verticalHeaderItem(1).text() == "2"
        set_role(dialog, 4, "ring")
        set_role(dialog, 5, "slots")
        confirm(user, dialog)

    with user.answering(groom):
        drop(user, *(write(tmp_path, name, text) for name, text in files.items()))
    user.wait(lambda: user.network.circuits)
    assert user.network.in_service[0].legs[0].slots == (4, 5, 6)
    table = user.window.tables.circuits
    shown = [table.table.columns[table.horizontalHeader().logicalIndex(place)].title for place in range(4, 9)]
    assert shown == ["May move", "Ring", "Slots", "ring (own)", "Posn"]

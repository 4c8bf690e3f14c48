"""Miles, the project's name, the list of ring types, the rules and the export."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QSpinBox

from ringplanner import load, load_design, save
from ringplanner.drawing.map.painter import scale_step
from ringplanner.model import Light, RingType
from tests.support.circuits import groomed
from tests.support.import_dialog import confirm, drop, settled
from tests.support.networks import sketch
from tests.support.user import LEFT, PLAIN, cells


def test_miles_are_shown_and_typed_and_km_are_kept(opened, tmp_path):
    user = opened(sketch("AB:16.09344 BC:10 CA:10", "AB"))
    design, links = user.plan(), user.window.tables.links
    with user.answering(lambda _: (user.type("Harbour"), user.press("Tab", "Down", "Return"))):
        user.choose("File", "Name and Units")
    assert user.document.design is design and user.canvas.drawing.length_unit == "mi"
    user.show_tab(user.window.tables, "Links")
    assert cells(links, 3) == ["10", "6.214", "6.214"]
    for line, text in enumerate(("2", "6.214", "3 km")):
        user.click_cell(links, line, 3)
        user.type(text)
        user.press("Return")
    save(user.network, tmp_path / "miles.ringplan")
    saved = load(tmp_path / "miles.ringplan")
    assert [link.km for link in saved.links] == [3.218688, 10, 3]
    assert (saved.name, saved.length_unit) == ("Harbour", "mi")


def test_the_scale_bar_is_a_round_length_in_the_unit():
    assert scale_step(35, "km") == (20, "km", 20)
    assert scale_step(35, "mi") == (20, "mi", pytest.approx(32.18688))
    assert scale_step(0.7, "km") == (500, "m", 0.5)
    assert scale_step(0.7, "mi") == (2000, "ft", pytest.approx(0.6096))


def test_rules_in_miles_change_only_what_is_typed(opened):
    network = sketch("AB:1 BC:1 CA:1", "AB@OC-48", max_ring_km=100.0, light=Light(price_per_pair_km=100 / 3))
    user = opened(replace(network, length_unit="mi"))

    def retype(dialog):
        assert dialog.length.text() == "62.137" and dialog.frameGeometry().height() < 680
        dialog.length.setText("100")
        dialog.light.fields["price_per_pair_km"].setText("160.9344")
        user.push("OK", dialog)

    with user.answering("OK"):
        user.press("F4")
    assert not user.document.modified
    with user.answering(retype):
        user.press("F4")
    assert user.network.settings.max_ring_km == 160.9344
    assert user.network.settings.light.price_per_pair_km == pytest.approx(100)


def test_ring_types_are_ticked_and_a_size_of_ones_own_is_kept(opened):
    user = opened(groomed("AB BC CA", "AB:DS3", "OC-48:upsr,15 slots:upsr"))

    def tick(dialog, *names):
        QTest.mouseClick(dialog.ring_types, LEFT)
        table = QApplication.activePopupWidget()
        table.findChild(QSpinBox).setValue(20)
        boxes = {box.accessibleName(): box for box in table.findChildren(QCheckBox)}
        assert "OTU2 UPSR" in boxes and "OTU2 2-fibre BLSR" not in boxes
        for name in names:
            QTest.mouseClick(boxes[name], LEFT, PLAIN, QPoint(6, boxes[name].height() // 2))
        user.push("Done", table)
        user.push("OK", dialog)

    def untick_all(dialog):
        tick(dialog, "OC-48 UPSR", "15 slots UPSR")
        assert "Tick at least one" in dialog.refusal.text()
        dialog.reject()

    def by_keys(dialog):
        user.press("Space", "Tab", "Space", "Return")
        assert dialog.ring_types.types()[-1] == RingType("OC-48", "blsr2")
        dialog.reject()

    with user.answering(by_keys):
        user.press("F4")
    with user.answering(untick_all):
        user.press("F4")
    with user.answering(lambda dialog: tick(dialog, "OC-48 UPSR", "OC-192 4-fibre BLSR", "Other UPSR")):
        user.press("F4")
    assert user.network.settings.ring_types == (
        RingType("15 slots", "upsr", 15),
        RingType("OC-192", "blsr4"),
        RingType("20 slots", "upsr", 20),
    )


def test_the_whole_set_goes_to_a_folder_and_replaces_nothing_unasked(opened, tmp_path):
    user, folder = opened(sketch("AB BC CA", "AB")), tmp_path / "set"
    folder.mkdir()
    design = user.plan()
    (folder / "net order.xlsx").write_text("mine")

    def whole_set(dialog):
        user.press("Return")
        dialog.reject()

    with user.answering(whole_set, user.file(folder), "Cancel") as texts:
        user.press("Ctrl+E")
    assert texts == ["Replace net order.xlsx?"] and [p.read_text() for p in folder.iterdir()] == ["mine"]
    with user.answering(whole_set, user.file(folder), "Replace"):
        user.press("Ctrl+E")
    assert {path.name.removeprefix("net ") for path in folder.iterdir()} == {
        *("order.xlsx", "materials.xlsx", "work list.pdf", "report.pdf"),
        *("design.xlsx", "map.png", "design.json"),
    }
    assert load_design(folder / "net design.json") == design


def test_without_a_design_only_the_map_can_be_exported(opened, tmp_path):
    user = opened(sketch("AB BC CA", "AB"))

    def try_the_order(dialog):
        assert "Press F5" in dialog.obstacle.text()
        for title in ("Order as Excel", "Export the Whole Set…", "Close"):
            user.push(title, dialog)

    with user.answering(try_the_order):
        user.press("Ctrl+E")
    assert user.export(tmp_path / "map.png", "Map as PNG").exists()


def test_the_import_takes_a_name_and_asks_no_capacity_of_a_list(user, tmp_path):
    (tmp_path / "spans.csv").write_text("from,to,miles\nA,B,1\nB,C,2\nC,A,3\n")

    def name_it(dialog):
        settled(user, dialog)
        assert not dialog.capacity.isVisible()
        dialog.name.selectAll()
        QTest.keyClicks(dialog.name, "Harbour")
        confirm(user, dialog)

    with user.answering(name_it):
        drop(user, tmp_path / "spans.csv")
    user.wait(lambda: user.network.links)
    assert (user.network.name, user.network.length_unit) == ("Harbour", "mi")

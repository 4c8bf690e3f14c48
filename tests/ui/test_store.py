"""The store of spares in the window."""

from dataclasses import replace

from ringplanner import Catalogue, Part
from ringplanner.model.inventory import Spare
from ringplanner.ui.dialogs.catalogue.store import NOTE, NUMBER, QUANTITY
from tests.support.circuits import groomed


def test_spares_are_typed_in_lower_the_order_and_can_be_undone(opened):
    catalogue = Catalogue((Part("ADM", "OC-12", "SH-12", 100),))
    user = opened(replace(groomed("AB BC CA", "AB:DS3"), catalogue=catalogue))
    user.plan()

    def enter(dialog):
        def fill(column, text):
            user.click_cell(dialog.table, 0, column)
            user.type(text)
            user.press("Tab")

        user.push("Add", dialog)
        assert dialog.table.item(0, NOTE).text() == "Give it a rate"
        fill(NUMBER, "sh-12")
        assert dialog.table.item(0, NOTE).text() == ""
        fill(QUANTITY, "1.5")
        user.push("OK", dialog)
        assert "whole number" in dialog.refusal.text()
        fill(QUANTITY, "1")
        user.push("OK", dialog)

    with user.answering(enter):
        user.choose("Plan", "Store of Spares…")
    assert user.network.spares == (Spare("ADM", "OC-12", 1, "SH-12"),)
    assert "Still to order: 100.00" in user.window.design_panel.cost.text()
    user.press("Ctrl+Z")
    assert user.network.spares == () and "Still" not in user.window.design_panel.cost.text()

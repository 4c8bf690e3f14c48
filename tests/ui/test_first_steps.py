"""What someone meets in their first minutes."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication

from ringplanner.analysis.failures import Failure
from ringplanner.model import Catalogue, Light, Part
from tests.support.networks import sketch

ADMS_ONLY = Catalogue((Part("ADM", price=1000.0),), "USD")


def test_a_click_on_the_outermost_ring_of_a_link_cuts_the_link(opened):
    user = opened(sketch("AB AC CB AD DB AE EB", "AB ACB ADB AEB"))
    user.plan()
    user.press("C")
    canvas, a, b = user.canvas, QPointF(user.point("A")), QPointF(user.point("B"))
    reach = canvas.strands.reach[canvas.drawing.link_number["AB"]]
    along = (b - a) / ((b - a).x() ** 2 + (b - a).y() ** 2) ** 0.5
    at = (a + b) / 2 + QPointF(-along.y(), along.x()) * (reach + 4)
    assert not canvas.link_at(at)
    user.click(at.toPoint().toTuple())
    assert user.window.outage.failure == Failure("link", "AB")


def test_another_project_starts_on_the_first_tabs(opened):
    user = opened(replace(sketch("AB BC CA", "AB"), catalogue=ADMS_ONLY))
    user.plan()
    user.push("Cost")
    with user.answering("Discard"):
        user.press("Ctrl+N")
    tables = user.window.tables
    assert tables.nodes.isVisible() and not tables.isTabVisible(tables.indexOf(tables.cost))
    assert user.window.design_panel.tabs.currentIndex() == 0


def test_a_map_that_shrinks_keeps_every_site_in_view_unless_zoomed_in(opened):
    user = opened(sketch("AB BC CD DA", "AB"))
    user.plan()
    canvas = user.canvas
    for steps, all_seen in ((0, True), (6, False)):
        user.show_tab(user.window.tables, "Nodes")
        QApplication.processEvents()
        canvas.fit()
        canvas.zoom(steps)
        height = canvas.height()
        user.show_tab(user.window.tables, "Stack")
        user.wait(lambda height=height: canvas.height() < height)
        assert all(canvas.rect().contains(user.point(site)) for site in "ABCD") == all_seen


def test_the_stack_has_the_sites_in_their_order_round_the_fibre(opened):
    user = opened(sketch("AB BC CD DE EF FA", "A-D B-E C-F"))
    user.plan()
    user.show_tab(user.window.tables, "Stack")
    order = "".join(user.window.tables.stack.stack.picture.headings)
    assert len(order) == 6 and (order in "ABCDEF" * 2 or order in "FEDCBA" * 2)


def test_missing_prices_lead_to_the_price_list(opened):
    user = opened(replace(sketch("AB BC CA", "AB"), catalogue=ADMS_ONLY))
    user.plan()
    user.push("Cost")

    def look(dialog):
        user.wait(lambda: dialog.table.current)
        assert dialog.table.current.part.item == "Line optic"
        user.push("Cancel", dialog)

    with user.answering("Enter Prices…", look):
        user.push("Missing Prices…")


@pytest.mark.parametrize("light", [None, Light()])
def test_the_catalogue_holds_its_whole_table(opened, light):
    def look(dialog):
        QApplication.processEvents()
        assert dialog.rect().contains(dialog.table.geometry())
        assert not dialog.table.geometry().intersects(dialog.generic.parentWidget().geometry())
        user.push("Cancel", dialog)

    network = sketch("AB:1 BC:1 CA:1", "AB")
    catalogue = Catalogue((Part("ADM", price=1.0, description="A shelf"),))
    user = opened(replace(network, catalogue=catalogue, settings=replace(network.settings, light=light)))
    with user.answering(look):
        user.window.commands.design.catalogue.trigger()

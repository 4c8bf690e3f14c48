"""The four lines of the answer, and the panels round them."""

from dataclasses import replace

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication, QToolButton

from ringplanner.model import Catalogue, Part, Status
from ringplanner.ui.grids.table import Table
from tests.support.circuits import groomed
from tests.support.networks import sketch
from tests.support.user import cells

PRICES = Catalogue((Part("ADM", price=1000.0), Part("Line optic", price=100.0)), "USD")


def test_each_line_opens_its_detail(opened):
    user = opened(replace(sketch("AB BC CA", "AB BC"), catalogue=PRICES))
    user.plan()
    panel, tables = user.window.design_panel, user.window.tables
    shown = [topic for topic, line in panel.answer.lines.items() if line.isVisible()]
    assert shown == ["Cost", "Exposure", "Quality"] and not panel.answer.bars.isVisible()
    user.push("Cost")
    assert panel.materials.isVisible() and tables.cost.isVisible()
    user.push("Exposure")
    assert tables.failures.isVisible()
    user.push("Quality")
    assert panel.answer.bars.isVisible()


def test_the_headline_keeps_up_with_the_plot(opened):
    user = opened(replace(sketch("AB BC CA", "AB BC"), catalogue=PRICES))
    planner, answer = user.window.commands.planning.planner, user.window.design_panel.answer
    user.plan()
    planner.running_changed.emit(True)
    for seconds, cost in enumerate((9000.0, 8000.0, 7000.0)):
        planner.progressed.emit(Status(seconds=seconds, adms=3, lower_bound=3, cost=cost, cost_bound=1.0))
    assert answer.total.text() == "7,000 USD" and not answer.lines["Quality"].isVisible()
    planner.running_changed.emit(False)
    assert answer.total.text() == "3,600 USD"


def covers(card, widget):
    return card.geometry().intersects(widget.rect().translated(widget.mapTo(widget.window(), QPoint())))


def test_properties_come_with_a_selection_and_never_move_the_map_under_a_click(opened):
    user = opened(sketch("AB BC CA", "A-B"))
    card, whole, point = user.window.card, user.canvas.width(), user.point("A")
    assert not card.isVisible()
    user.click("A")
    QApplication.processEvents()
    assert card.isVisible() and user.point("A") == point
    assert not covers(card, user.canvas)
    user.click_cell(user.window.tables.nodes, 1)
    assert not covers(card, user.canvas) and not covers(card, user.window.design_panel)
    user.push("Close the properties")
    user.wait(lambda: user.canvas.width() == whole)
    assert not card.isVisible()


def test_route_shows_the_planned_route_and_leaves_it_open(opened):
    user = opened(sketch("AB:1 BC:1 CD:5 DA:5", "A-C C-A"))
    user.show_tab(user.window.tables, "Lightpaths")
    assert cells(user.window.tables.lightpaths, 4) == ["left to the planner"] * 2
    user.plan()
    assert cells(user.window.tables.lightpaths, 4) == ["A > B > C", "C > B > A"]
    assert not any(path.links for path in user.network.lightpaths)


def test_failures_name_the_customers_and_rings_their_protection(opened):
    network = groomed("AB:1 BC:1 CA:1 CD:1", "AB:DS3 AD:DS3", "OC-12:blsr2", hand_offs="needed")
    names = ("Acme", "The Very Long Name of a County Hospital, Inc.")
    circuits = (replace(c, columns={"Customer": n}) for c, n in zip(network.circuits, names, strict=True))
    user = opened(replace(network, circuits=tuple(circuits)))
    user.window.commands.planning.seconds.setValue(1)
    user.plan()
    assert set(cells(user.window.design_panel.rings, 2)) == {"2F BLSR"}
    panel = user.window.tables.failures
    user.show_tab(user.window.tables, "Failures")
    user.wait(lambda: user.window.outage.sweep)
    assert panel.summary.text().startswith("2 of 8 single failures would cut circuits off.")
    user.click_cell(panel.table, 0)
    assert panel.summary.text().endswith(f"Customers who lose service: {names[1]}")
    hits, metrics = panel.hits, panel.hits.fontMetrics()
    user.wait(lambda: hits.horizontalHeader().length() == hits.viewport().width())
    lines = hits.rowHeight(0) // metrics.height()
    assert lines * hits.columnWidth(0) > metrics.horizontalAdvance(names[1])
    user.click_cell(panel.table, cells(panel.table, 0).index("Link AB"))
    user.click_cell(hits, cells(hits, 0).index("Acme"))
    assert panel.way_round.isVisible() and " > C > " in panel.way_round.text()


def test_every_tab_fits_a_small_screen(opened):
    user = opened(sketch("AB BC CA", "AB"))
    tables = user.window.tables
    user.wait(lambda: user.window.checker.current)
    for index in range(tables.count()):
        tables.setTabVisible(index, True)
    user.window.resize(1280, 720)
    user.wait(lambda: not any(arrow.isVisible() for arrow in tables.tabBar().findChildren(QToolButton)))
    assert all(map(tables.isTabVisible, range(tables.count())))


def test_parts_without_a_price_are_listed_behind_the_cost(opened):
    def look(dialog):
        table = dialog.findChild(Table)
        assert (cells(table, 0), cells(table, 1)) == (["Line optic"], ["4"])
        user.push("Close", dialog)

    user = opened(replace(sketch("AB BC CA", "AB"), catalogue=Catalogue(PRICES.parts[:1], "USD")))
    user.plan()
    user.push("Cost")
    with user.answering(look):
        user.push("Missing Prices…")

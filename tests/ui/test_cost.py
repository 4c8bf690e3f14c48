"""Planning for the least cost in the window."""

from dataclasses import replace

from ringplanner import api
from ringplanner.model import Catalogue, Part
from tests.support.circuits import groomed
from tests.support.import_dialog import confirm, drop, settled
from tests.support.importing import write
from tests.support.networks import sketch
from tests.support.user import cells

PRICES = Catalogue((Part("ADM", price=1000.0), Part("Line optic", price=100.0)), "USD")


def choose_least_cost(user):
    user.window.commands.planning.method.setFocus()
    user.press("Up")


def test_least_cost_is_an_undoable_choice_that_is_saved_and_shows_where_the_money_goes(opened):
    user = opened(replace(sketch("AB BC CA", "AB BC"), catalogue=PRICES))
    planning, tables, answer = (
        user.window.commands.planning,
        user.window.tables,
        user.window.design_panel.answer,
    )
    assert planning.method.currentText() == "Fewest ADMs"
    choose_least_cost(user)
    user.press("Ctrl+Z")
    assert (planning.method.currentText(), user.network.settings.minimise) == ("Fewest ADMs", "adms")
    choose_least_cost(user)
    planning.seconds.setValue(1)
    user.plan()
    assert answer.total.text() == "3,600 USD"
    assert answer.lines["Cost"].text() == "for 3 ADMs and 6 other parts."
    user.show_tab(tables, "Cost")
    assert cells(tables.cost.kinds, 1) == cells(tables.cost.kinds, 3) == ["3,000", "600"]
    user.click_cell(tables.cost.sites, 1)
    assert user.document.selection.nodes == {"B"}
    user.press("Ctrl+S")
    assert api.open_project(user.document.path).network.settings.minimise == "cost"


def test_without_prices_the_way_out_is_offered_at_the_choice_and_at_the_run(opened):
    user = opened(sketch("AB BC CA", "AB BC"))
    method = user.window.commands.planning.method
    with user.answering("Enter Prices…", lambda dialog: dialog.reject()):
        choose_least_cost(user)
    assert (method.currentText(), user.document.modified) == ("Fewest ADMs", False)
    opened(sketch("AB BC CA", "AB BC", minimise="cost"))
    assert method.currentText() == "Least cost"
    with user.answering("Use Fewest ADMs"):
        user.press("F5")
    user.wait(lambda: user.document.design)
    assert user.network.settings.minimise == "adms"


def test_a_new_project_with_a_price_list_starts_with_least_cost(user, tmp_path):
    files = {
        "nodes.csv": "node\nA\nB\nC\n",
        "links.csv": "a,b,km\nA,B,1\nB,C,1\nC,A,1\n",
        "prices.csv": "item,rate,price\nADM,OC-48,1000\n",
    }
    with user.answering(lambda dialog: (settled(user, dialog), confirm(user, dialog))):
        drop(user, *(write(tmp_path, name, text) for name, text in files.items()))
    user.wait(lambda: user.network.nodes)
    assert user.window.commands.planning.method.currentText() == "Least cost"


def test_a_move_costs_what_its_offer_said(opened):
    def take_the_new_ring(dialog):
        (table,) = dialog.findChildren(type(user.window.tables.cost.kinds))
        assert cells(table, 2) == ["+2,400"]
        user.press("Return")

    network = replace(groomed("AB:1 BC:1 CA:1", "AB:DS3 AB:DS3"), catalogue=PRICES)
    user = opened(replace(network, settings=replace(network.settings, minimise="cost")))
    user.window.commands.planning.seconds.setValue(1)
    before = user.plan().cost
    user.show_tab(user.window.tables, "Circuits")
    user.click_cell(user.window.tables.circuits, 0)
    with user.answering(take_the_new_ring):
        user.press("Ctrl+J")
    assert user.document.design.cost == before + 2400

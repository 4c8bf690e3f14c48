"""The schematic, with real mouse and key events."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint

from ringplanner import Node, load
from tests.support.networks import sketch

PLACES = {"A": (8, 50), "B": (8.001, 50), "C": (8.3, 50.1), "D": (8.2, 50.3), "E": (7.9, 50.2)}


@pytest.fixture
def knot(opened):
    network = sketch("AB BC CD DE EA", "A-C B-D")
    nodes = tuple(Node(name, *place) for name, place in PLACES.items())
    return opened(replace(network, nodes=nodes, coordinates="geographic"))


def gap(user):
    return (user.point("A") - user.point("B")).manhattanLength()


def test_a_crowded_map_opens_as_a_schematic_and_one_key_switches(knot):
    assert gap(knot) > 60
    knot.press("S")
    assert gap(knot) < 5
    knot.push("Show Schematic")
    assert gap(knot) > 60 and not knot.window.document.modified


def test_a_site_moved_in_the_schematic_is_saved_there_and_stays_put_on_the_ground(knot, tmp_path):
    knot.plan()
    design, others, to = knot.window.document.design, knot.point("D"), knot.point("A") + QPoint(25, -30)
    knot.drag("A", to.toTuple())
    assert (knot.point("A") - to).manhattanLength() <= 2 and knot.point("D") == others
    assert knot.window.document.design is design
    points = knot.canvas.drawing.points
    knot.press("Ctrl+S")
    assert {node.id: node.position for node in load(tmp_path / "net.ringplan").nodes} == PLACES
    knot.open(tmp_path / "net.ringplan")
    assert (knot.canvas.drawing.points == points).all()
    knot.press("Ctrl+L")
    assert not any(node.schematic_at for node in knot.network.nodes)


def test_a_link_drawn_in_the_schematic_moves_no_site(knot):
    before = [knot.point(name) for name in PLACES]
    knot.press("L")
    knot.click("A", "D")
    assert len(knot.network.links) == 6 and [knot.point(name) for name in PLACES] == before


@pytest.mark.parametrize("keys", [("N",), ("Ctrl+A", "Ctrl+C", "Ctrl+V")])
def test_new_sites_are_placed_on_the_map(knot, keys):
    knot.press(*keys)
    knot.click((60, 60))
    assert not knot.canvas.schematic and len(knot.network.nodes) > 5
    assert all(abs(node.x - 8) < 3 and abs(node.y - 50) < 3 for node in knot.network.nodes)

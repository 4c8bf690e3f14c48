from dataclasses import replace
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QImage, QPainter

from ringplanner import Network, Node, Ring, plan
from ringplanner.analysis.failures import Failure, Simulator
from ringplanner.drawing.colours import LIGHT
from ringplanner.drawing.diagrams.ring_diagram import paint_ring
from ringplanner.drawing.map.camera import Camera, Projection
from ringplanner.drawing.map.cut_scene import CutScene
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.labels import Labels
from ringplanner.drawing.map.layout import with_every_node_drawn
from ringplanner.drawing.map.painter import MapPainter
from ringplanner.drawing.map.picture import paint_design_map
from ringplanner.drawing.map.room import Room
from ringplanner.drawing.map.scene_builder import SceneBuilder
from ringplanner.drawing.map.schematic import schematic_of
from ringplanner.drawing.map.strands import Strands
from ringplanner.model.design import NO_DESIGN
from ringplanner.model.geo import great_circle_km
from ringplanner.model.selection import Selection
from tests.support.networks import grid_network, sketch


def test_labels_never_overlap_and_thin_out_from_afar(qapp):
    geometry = Geometry(grid_network(15, 0), Projection())
    labels, counts = Labels(geometry, qapp.font()), []
    for size in (1600, 600, 200):
        camera = Camera(size, size).fitted(geometry.points)
        boxes = [
            shapely.box(*box) for _, box in labels.place(camera, np.full(225, 5.0), (), Room(size, size))
        ]
        assert not any(one.intersection(other).area > 1e-6 for one, other in combinations(boxes, 2))
        counts.append(len(boxes))
    assert 225 == counts[0] > counts[1] > counts[2] > 0


@pytest.mark.parametrize("place", [(10, 60), (-70, -33), (179.95, -17)])
def test_a_kilometre_is_as_long_to_the_east_as_to_the_north(place):
    points = [place, ((place[0] + 180.1) % 360 - 180, place[1]), (place[0], place[1] + 0.1)]
    nodes = tuple(Node(str(point), *point) for point in points)
    projection = Projection.of(Network(nodes, coordinates="geographic"))
    world = projection.to_world(points)
    for other in (1, 2):
        drawn_km = np.hypot(*(world[other] - world[0])) * projection.km_per_unit(world[0])
        assert drawn_km == pytest.approx(great_circle_km(place, points[other]), rel=0.005)
    assert projection.from_world(world[1]) == pytest.approx(points[1])


def crowded():
    """Three of its five sites are almost in one place."""
    network = sketch("AB BC CD DE EA", "AB AB AB BC CD DE")
    places = [(0, 0), (0.01, 0), (0.01, 0.01), (1, 0), (0, 1)]
    nodes = (replace(node, x=x, y=y) for node, (x, y) in zip(network.nodes, places, strict=True))
    return replace(network, nodes=tuple(nodes), coordinates="geographic")


def written(paint):
    """The texts that `paint` writes, with their boxes."""
    image, found = QImage(600, 450, QImage.Format_RGB32), []

    class Recorder(QPainter):
        def drawText(self, where, *rest):
            if isinstance(where, QRectF):
                found.append((self.transform().mapRect(where).adjusted(3, 3, -3, -3), rest[-1]))

    with Recorder(image) as painter:
        paint(painter)
    assert not any(one.intersects(other) for (one, _), (other, _) in combinations(found, 2))
    return found


def test_no_figure_or_name_covers_another_where_sites_crowd(qapp):
    design = plan(network := crowded(), method="trivial")
    geometry = Geometry(network, Projection.of(network))
    scene = SceneBuilder(network, design, lambda _: (), geometry, LIGHT).build(Selection(), design.loads)
    camera, labels = Camera(600, 450).fitted(geometry.points, foot=50), Labels(geometry, qapp.font())
    found = written(
        lambda painter: MapPainter(painter, geometry, camera, LIGHT).paint(scene, labels, qapp.font())
    )
    assert set("ABCDE") <= {text for _, text in found}


def test_on_paper_a_crowded_map_becomes_a_schematic_that_stays_in_its_area(qapp):
    design, area = plan(network := crowded(), method="trivial"), QRectF(30, 40, 540, 380)
    found = written(lambda painter: paint_design_map(painter, area, network, design))
    assert sorted(text for _, text in found[:5]) == ["1", "2", "2", "3", "4"]
    assert all(area.contains(box) for box, _ in found)


@pytest.mark.parametrize("schematic", [False, True])
def test_a_ring_runs_into_the_sites_of_its_adms_and_has_dots_at_no_others(schematic):
    network = with_every_node_drawn(sketch("AB BC CD DE EA AC", "AB AB BC CD ABC"))
    network = replace(network, links=(replace(network.links[0], shape=((9, 9),)), *network.links[1:]))
    design, geometry = plan(network, method="trivial"), Geometry(network, Projection())
    geometry = schematic_of(geometry) if schematic else geometry
    scene = SceneBuilder(network, design, lambda _: (), geometry, LIGHT).build(Selection(), design.loads)
    strands = Strands(scene, geometry, Camera(900, 700).fitted(geometry.points))
    for ring in design.rings:
        own = [s for s in strands.all if s.trace.colour == LIGHT.ring(design.ring_number[ring.id])]
        dots, lines = np.concatenate([s.dots for s in own]), shapely.MultiLineString([s.line for s in own])
        for name, node in geometry.node_number.items():
            on_rim = np.isclose(np.hypot(*(dots - strands.screen[node]).T), strands.radii[node]).sum()
            assert on_rim == 2 * (name in ring.sites)
            assert (lines.distance(shapely.Point(strands.screen[node])) < 1e-6) == (name in ring.sites)


def test_a_ring_keeps_its_colour_when_others_come_and_go():
    def colours(*names):
        design = replace(NO_DESIGN, rings=tuple(Ring(name, 1, ()) for name in names))
        return {name: LIGHT.ring(number) for name, number in design.ring_number.items()}

    before, after = colours("North", "R1", "R2", "R3"), colours("R3", "R4", "North")
    assert (before["R3"], before["North"]) == (after["R3"], after["North"])
    assert len(set(colours(*"ABCDEFGH", *(f"R{n}" for n in range(1, 9))).values())) == 16


@pytest.mark.parametrize(("copies", "tag"), [(1, ""), (5, "×5")])
def test_equal_ways_are_drawn_once_with_their_count(copies, tag):
    network = with_every_node_drawn(
        sketch("AB BC CA", " ".join(["ABC", "CBA"][n % 2] for n in range(copies)))
    )
    builder = SceneBuilder(network, None, lambda path: path.links, Geometry(network, Projection()), LIGHT)
    chosen = Selection.of("lightpaths", network.demand.service_by_id)
    assert [(trace.tag, trace.item) for trace in builder.build(chosen, {}).traces] == [(tag, chosen)]


def test_a_cut_shows_what_is_lost_once_and_the_rest_as_one_way_round():
    network = with_every_node_drawn(sketch("AB BC CD DA", "AB AB AB ABC ABC"))
    paths = (replace(path, protected=path.b == "B") for path in network.lightpaths)
    design = plan(network := replace(network, lightpaths=tuple(paths)), method="trivial")
    cut = CutScene(network, design, lambda path: path.links, Geometry(network, Projection()), LIGHT)
    scene = cut.build(failure := Failure("link", "AB"), Simulator(network, design).hits(failure), Selection())
    assert [(trace.colour, trace.item.lightpaths, len(trace.hops)) for trace in scene.traces] == [
        (LIGHT.bad, {"P4", "P5"}, 2),
        (LIGHT.good, {"P1", "P2", "P3"}, 3),
    ]
    assert (scene.title, scene.losses) == ("AB fails: 2 lightpaths lost, 3 restored", {"A": 2, "C": 2})


def test_a_name_with_no_room_beside_its_site_stands_further_out(qapp):
    geometry = Geometry(with_every_node_drawn(sketch("AB BC CA", "")), Projection())
    camera, room = Camera(900, 900).fitted(geometry.points, 200), Room(900, 900)
    x, y = camera.to_screen(geometry.points)[0]
    room.take((x - 55, y - 55, x + 55, y + 55))
    assert len(Labels(geometry, qapp.font()).place(camera, np.full(3, 5.0), (), room)) == 3


def test_the_ring_diagram_breaks_a_long_name_rather_than_shorten_it(qapp):
    network, name = sketch("AB BC CD DA", "AB BC CD DA"), "Market Street carrier hotel"
    ring = plan(network).rings[0]
    width = 150 + 1.6 * QFontMetricsF(qapp.font()).horizontalAdvance(name)
    nodes = network.plant.route_nodes(ring.sites[0], ring.links)
    plant = SimpleNamespace(route_nodes=lambda *_: [nodes[0], name, *nodes[2:]], route_km=lambda _: None)
    named = SimpleNamespace(plant=plant, demand=network.demand, length_unit="km")
    found = written(lambda painter: paint_ring(painter, QRectF(0, 0, width, 200), named, ring, "red", LIGHT))
    assert "Market Street\ncarrier hotel" in [text for _, text in found]

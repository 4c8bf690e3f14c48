from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from ringplanner import Network, Node, plan
from ringplanner.drawing.colours import LIGHT
from ringplanner.drawing.map.camera import Camera, Projection
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.labels import Labels
from ringplanner.drawing.map.painter import MapPainter
from ringplanner.drawing.map.scene import SceneBuilder
from ringplanner.model.geo import great_circle_km
from ringplanner.model.selection import Selection
from tests.support.networks import grid_network, sketch


def test_labels_never_overlap_and_thin_out_from_afar(qapp):
    geometry = Geometry(grid_network(15, 0), Projection())
    labels, counts = Labels(geometry, qapp.font()), []
    for size in (1600, 600, 200):
        boxes = [
            shapely.box(*box) for _, box in labels.place(Camera(size, size).fitted(geometry.points), 9, ())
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


def test_no_figure_or_name_covers_another_where_sites_crowd(qapp):
    network = sketch("AB BC CD DE EA", "AB AB AB BC CD DE")
    places = [(0, 0), (1, 0), (1, 1), (100, 0), (0, 100)]
    nodes = (replace(node, x=x, y=y) for node, (x, y) in zip(network.nodes, places, strict=True))
    design = plan(network := replace(network, nodes=tuple(nodes)), method="trivial")
    geometry, image, written = Geometry(network, Projection()), QImage(500, 500, QImage.Format_RGB32), []

    class Recorder(QPainter):
        def drawText(self, box, _, text):
            written.append((QRectF(box).adjusted(3, 3, -3, -3), text))

    scene = SceneBuilder(network, design, lambda _: (), geometry, LIGHT).build(Selection(), design.loads)
    with Recorder(image) as painter:
        MapPainter(painter, geometry, Camera(500, 500).fitted(geometry.points), LIGHT).paint(
            replace(scene, load_labels=design.loads), Labels(geometry, qapp.font()), qapp.font()
        )
    assert sorted(text for _, text in written[:5]) == ["1", "2", "2", "3", "4"]
    assert not any(one.intersects(other) for (one, _), (other, _) in combinations(written, 2))

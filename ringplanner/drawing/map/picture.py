"""A design's map for paper."""

from collections.abc import Collection

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QPainter

from ringplanner.analysis.failures import Failure
from ringplanner.drawing.colours import LIGHT
from ringplanner.drawing.map.background import paint_background
from ringplanner.drawing.map.camera import Camera, Projection
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.labels import Labels
from ringplanner.drawing.map.layout import with_every_node_drawn
from ringplanner.drawing.map.painter import MapPainter
from ringplanner.drawing.map.scene import SceneBuilder
from ringplanner.model import Design, Network, Selection

TEXT_PIXELS = 10


def paint_design_map(
    painter: QPainter, area: QRectF, network: Network, design: Design, exposed: Collection[Failure] = ()
) -> None:
    """The map or the schematic, whichever reads better, with its key. All of it stays inside `area`."""
    network, font = with_every_node_drawn(network), QFont()
    font.setPixelSize(TEXT_PIXELS)
    geometry = Geometry(network, Projection.of(network))
    camera = Camera(area.width(), area.height()).fitted(geometry.all_points)
    builder = SceneBuilder(network, design, lambda path: path.links or (), geometry, LIGHT)
    scene = builder.build(Selection(), design.loads, exposed)
    painter.save()
    painter.translate(area.topLeft())
    painter.setClipRect(QRectF(0, 0, area.width(), area.height()))
    paint_background(painter, network, geometry.projection, camera, LIGHT)
    MapPainter(painter, geometry, camera, LIGHT).paint(scene, Labels(geometry, font), font)
    painter.restore()

"""A design's map for paper."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QPainter

from ringplanner.analysis.failures import Failure
from ringplanner.drawing.colours import LIGHT
from ringplanner.drawing.map.background import paint_background
from ringplanner.drawing.map.camera import Camera, Projection
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.key import Key
from ringplanner.drawing.map.labels import Labels
from ringplanner.drawing.map.layout import with_every_node_drawn
from ringplanner.drawing.map.painter import MapPainter
from ringplanner.drawing.map.scene_builder import SceneBuilder
from ringplanner.drawing.map.schematic import schematic_of, schematic_reads_better
from ringplanner.model import Design, Network, Selection

TEXT_PIXELS = 10


def paint_design_map(
    painter: QPainter, area: QRectF, network: Network, design: Design, exposed: Collection[Failure] = ()
) -> None:
    """The map or the schematic, whichever reads better, with its key. All of it stays inside `area`."""
    network, font = with_every_node_drawn(network), QFont()
    font.setPixelSize(TEXT_PIXELS)
    geometry = Geometry(network, Projection.of(network))
    if schematic_reads_better(network, geometry):
        geometry = schematic_of(geometry)
    builder = SceneBuilder(network, design, lambda path: path.links or (), geometry, LIGHT)
    scene = replace(builder.build(Selection(), design.loads, exposed), load_figures=True)
    foot = Key(scene, geometry, LIGHT, font, area.width()).height
    camera = Camera(area.width(), area.height()).fitted(geometry.all_points, 70, foot=foot)
    painter.save()
    painter.translate(area.topLeft())
    painter.setClipRect(QRectF(0, 0, area.width(), area.height()))
    if not geometry.is_schematic:
        paint_background(painter, network, geometry.projection, camera, LIGHT)
    MapPainter(painter, geometry, camera, LIGHT).paint(scene, Labels(geometry, font), font)
    painter.restore()

"""The report's map."""

from dataclasses import replace

from PySide6.QtCore import QRectF

from ringplanner.analysis.exposure import Exposure
from ringplanner.drawing.colours import LIGHT
from ringplanner.drawing.map.background import paint_background
from ringplanner.drawing.map.camera import Camera, Projection
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.labels import Labels
from ringplanner.drawing.map.layout import with_every_node_drawn
from ringplanner.drawing.map.painter import MapPainter
from ringplanner.drawing.map.scene import LOAD_KEY, SceneBuilder
from ringplanner.exporting.pages import Pages
from ringplanner.model import Design, Network, Selection

KEY_HEIGHT = 20


def draw_map(pages: Pages, network: Network, design: Design, height: float) -> None:
    """With its key, it takes no more than `height`."""
    exposed = [place for place, _ in Exposure.of(network, design).ranked]
    network, area, painter = with_every_node_drawn(network), pages.take(height - KEY_HEIGHT), pages.painter
    geometry = Geometry(network, Projection.of(network))
    camera = Camera(area.width(), area.height()).fitted(geometry.all_points)
    scene = SceneBuilder(network, design, lambda path: path.links or (), geometry, LIGHT).build(
        Selection(), design.loads, exposed
    )
    pages.set_font(10)
    painter.save()
    painter.translate(area.topLeft())
    painter.setClipRect(QRectF(0, 0, area.width(), area.height()))
    paint_background(painter, network, geometry.projection, camera, LIGHT)
    scene = replace(scene, load_labels=design.loads)
    MapPainter(painter, geometry, camera, LIGHT).paint(
        scene, Labels(geometry, painter.font()), painter.font()
    )
    painter.restore()
    pages.paragraph(f"{scene.key}     {LOAD_KEY}", 9, colour=LIGHT.muted)

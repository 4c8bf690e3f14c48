"""A still picture of a network."""

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ringplanner.drawing.camera import Camera, Projection
from ringplanner.drawing.geometry import Geometry
from ringplanner.drawing.labels import Labels
from ringplanner.drawing.painter import MapPainter
from ringplanner.drawing.scene import Scene
from ringplanner.model.network import Network
from ringplanner.ui.widgets.theme import Theme


class MapPreview(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self._drawing: tuple[Geometry, Labels] | None = None
        self.setAccessibleName("Preview of the network")
        self.setMinimumSize(340, 220)

    def show_network(self, network: Network | None) -> None:
        geometry = network and Geometry(network, Projection.of(network))
        self._drawing = (geometry, Labels(geometry, self.font())) if geometry else None
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._theme.colours.surface))
            if self._drawing:
                geometry, labels = self._drawing
                camera = Camera(self.width(), self.height()).fitted(geometry.all_points)
                MapPainter(painter, geometry, camera, self._theme.colours).paint(Scene(), labels, self.font())

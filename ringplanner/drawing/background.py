"""What lies under the network: the grid and the backdrop."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPen

from ringplanner.drawing.camera import Camera, Points, Projection
from ringplanner.drawing.colours import Colours, tinted
from ringplanner.model.network import Backdrop

BACKDROP_OPACITY = 0.45


def paint_grid(painter: QPainter, camera: Camera, step: float, colours: Colours) -> None:
    left, top = camera.to_screen(np.zeros(2)) % step
    painter.setPen(QPen(tinted(colours.border, 0.45), 0, Qt.PenStyle.SolidLine))
    painter.drawLines([QLineF(x, 0, x, camera.height) for x in np.arange(left, camera.width, step)])
    painter.drawLines([QLineF(0, y, camera.width, y) for y in np.arange(top, camera.height, step)])


@lru_cache(maxsize=1)
def decoded(image: bytes) -> QImage:
    """The picture, or a null image if it is not one."""
    return QImage.fromData(image).convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


def backdrop_corners(backdrop: Backdrop | None, projection: Projection) -> Points:
    if backdrop is None:
        return np.zeros((0, 2))
    corners = projection.to_world([(backdrop.left, backdrop.top), (backdrop.right, backdrop.bottom)])
    corners[1, 0] = corners[0, 0] + backdrop.right - backdrop.left
    return corners


def paint_backdrop(
    painter: QPainter, backdrop: Backdrop | None, projection: Projection, camera: Camera
) -> None:
    if backdrop is None:
        return
    image = decoded(backdrop.image)
    top_left, bottom_right = camera.to_screen(backdrop_corners(backdrop, projection))
    whole = QRectF(QPointF(*top_left), QPointF(*bottom_right))
    seen = whole.intersected(QRectF(0, 0, camera.width, camera.height))
    if seen.isEmpty() or image.isNull():
        return
    across, down = image.width() / whole.width(), image.height() / whole.height()
    corner = seen.topLeft() - whole.topLeft()
    painter.save()
    painter.setOpacity(BACKDROP_OPACITY)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(
        seen,
        image,
        QRectF(corner.x() * across, corner.y() * down, seen.width() * across, seen.height() * down),
    )
    painter.restore()

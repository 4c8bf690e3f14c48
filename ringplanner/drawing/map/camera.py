"""From a network's coordinates to the flat world that is drawn, and from there to the screen."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ringplanner.model import Network, Point
from ringplanner.model.geo import EARTH_RADIUS_KM

Points = NDArray[np.float64]

HIGHEST_LATITUDE = 85.0
SMALLEST_SCALE, LARGEST_SCALE = 1e-7, 1e8


@dataclass(frozen=True)
class Projection:
    """World y points down. Geographic networks use Mercator's projection, which keeps shapes true."""

    geographic: bool = False
    # Networks that straddle the date line are centred on it.
    meridian: float = 0.0

    @staticmethod
    def of(network: Network) -> "Projection":
        if not network.plant.geographic:
            return Projection()
        longitudes = np.array([node.x for node in network.nodes if node.x is not None] or [0.0])
        across_date_line = np.ptp(longitudes % 360) < np.ptp((longitudes + 180) % 360) - 90
        return Projection(True, 180.0 if across_date_line else 0.0)

    def to_world(self, points: ArrayLike) -> Points:
        x, y = np.asarray(points, dtype=float).reshape(-1, 2).T
        if self.geographic:
            x = (x - self.meridian + 180) % 360 - 180
            y = np.degrees(np.arcsinh(np.tan(np.radians(np.clip(y, -HIGHEST_LATITUDE, HIGHEST_LATITUDE)))))
        return np.column_stack([x, -y])

    def from_world(self, point: ArrayLike) -> Point:
        x, y = map(float, np.asarray(point))
        if not self.geographic:
            return max(-1e9, min(1e9, x)), max(-1e9, min(1e9, -y))
        latitude = math.degrees(math.atan(math.sinh(math.radians(max(-179.0, min(179.0, -y))))))
        return (x + self.meridian + 180) % 360 - 180, latitude

    def km_per_unit(self, world: ArrayLike) -> float:
        return math.radians(EARTH_RADIUS_KM) * math.cos(math.radians(self.from_world(world)[1]))


@dataclass(frozen=True)
class Camera:
    """`scale` is in pixels per world unit."""

    width: float
    height: float
    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0

    def to_screen(self, world: Points) -> Points:
        return (world - (self.x, self.y)) * self.scale + (self.width / 2, self.height / 2)

    def to_world(self, x: float, y: float) -> Points:
        return np.array(
            [self.x + (x - self.width / 2) / self.scale, self.y + (y - self.height / 2) / self.scale]
        )

    def sees(self, screen: Points, margin: float = 0) -> NDArray[np.bool_]:
        inside = (screen >= -margin) & (screen <= (self.width + margin, self.height + margin))
        return np.asarray(inside.all(axis=-1))

    def panned(self, right: float, down: float) -> "Camera":
        return replace(self, x=self.x - right / self.scale, y=self.y - down / self.scale)

    def zoomed(self, factor: float, x: float, y: float) -> "Camera":
        """Zoom so that what is under the pixel (x, y) stays there."""
        closer = replace(self, scale=min(LARGEST_SCALE, max(SMALLEST_SCALE, self.scale * factor)))
        right, down = self.to_world(x, y) - closer.to_world(x, y)
        return replace(closer, x=self.x + float(right), y=self.y + float(down))

    def fitted(
        self, world: Points, side_margin: float = 80, top_margin: float = 36, foot: float = 0
    ) -> "Camera":
        """`foot` is the height of what covers the bottom of the view."""
        if not len(world):
            return Camera(self.width, self.height)
        low, high = world.min(axis=0), world.max(axis=0)
        size = np.array([self.width, max(self.height - foot, self.height / 2)])
        room = np.maximum(size - (2 * side_margin, 2 * top_margin), size / 2)
        scales = [float(space / span) for space, span in zip(room, high - low, strict=True) if span > 0]
        scale = min(LARGEST_SCALE, max(SMALLEST_SCALE, min(scales, default=self.scale)))
        x, y = map(float, (low + high) / 2)
        return Camera(self.width, self.height, x, y + (self.height - float(size[1])) / 2 / scale, scale)

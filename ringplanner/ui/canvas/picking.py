"""What lies under the pointer."""

from operator import itemgetter
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QPointF

from ringplanner.drawing.map.camera import Camera
from ringplanner.drawing.map.geometry import PARALLEL_GAP, Geometry
from ringplanner.drawing.map.strands import Strands
from ringplanner.model import Point, Selection

REACH = 6.0


class Spot(NamedTuple):
    """The point of a link nearest to the pointer, `share` of the way from its end a."""

    link: str
    point: Point
    distance: float
    share: float
    bends_before: int


def node_at(geometry: Geometry, strands: Strands, at: QPointF) -> str | None:
    distances = np.hypot(*(strands.screen - (at.x(), at.y())).T)
    distances[distances > np.maximum(strands.radii + 1, strands.radius + REACH)] = np.inf
    if np.isfinite(distances).any():
        return geometry.nodes[int(distances.argmin())].id
    return None


def link_at(geometry: Geometry, camera: Camera, at: QPointF, strands: Strands | None = None) -> Spot | None:
    """With `strands`, a link is as wide as the routes that are drawn beside it."""
    reach = REACH + (strands.reach if strands else np.zeros(len(geometry.links)))
    widest = reach.max(initial=0) + PARALLEL_GAP * max(map(abs, geometry.sidestep.values()), default=0)
    world = shapely.points(camera.to_world(at.x(), at.y()))
    nearby = geometry.link_index.query(world, "dwithin", widest / camera.scale).tolist()
    pointer = shapely.points(at.x(), at.y())
    lines = {link: shapely.linestrings(geometry.line(link, camera)) for link in sorted(nearby)}
    reached = (link for link, line in lines.items() if line.distance(pointer) <= reach[link])
    link = min(reached, key=lambda link: lines[link].distance(pointer), default=None)
    if link is None:
        return None
    line = lines[link]
    along = line.project(pointer)
    corners = np.cumsum(np.hypot(*np.diff(shapely.get_coordinates(line), axis=0).T))[:-1]
    bends_before = int((corners < along).sum()) if link in geometry.bends else 0
    point = line.interpolate(along)
    share = along / line.length if line.length else 0.5
    return Spot(geometry.links[link].id, (point.x, point.y), line.distance(pointer), share, bends_before)


def trace_at(strands: Strands, at: QPointF, within: float) -> Selection:
    """What the drawn route nearest to the pointer stands for, if it is clearly nearer than `within`."""
    pointer = shapely.points(at.x(), at.y())
    distances = [
        (shapely.linestrings(line).distance(pointer), trace.item)
        for trace, line, _ in strands.all
        if trace.lane
    ]
    distance, item = min(distances, key=itemgetter(0), default=(within, Selection()))
    return item if distance < within - 1 else Selection()

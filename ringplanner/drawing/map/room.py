"""Finding room on the map for something written."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from ringplanner.drawing.map.camera import Points

# left, top, right, bottom
Box = tuple[float, float, float, float]

CELL = 48.0


def beside(points: Points, directions: Points, gaps: Points | float, sizes: Points) -> Points:
    """Boxes of these sizes that begin `gaps` away from the points, in these directions."""
    middles = points + directions * gaps + np.clip(2.2 * directions, -1, 1) * sizes / 2
    return around(middles, sizes)


def around(middles: Points, size: Points) -> Points:
    return np.concatenate([middles - size / 2, middles + size / 2], axis=-1)


class Room:
    """Writing never covers other writing or leaves the view. It covers lines only if it must."""

    def __init__(self, width: float, height: float) -> None:
        self._width, self._height = width, height
        self._cells: dict[tuple[int, int], list[Box]] = {}
        self._shapes: NDArray[np.object_] = np.empty(0, dtype=object)
        self._reach, self._weights = np.zeros(0), np.zeros(0)

    def holds(self, points: Points) -> NDArray[np.bool_]:
        return np.asarray(((points >= 0) & (points <= (self._width, self._height))).all(axis=1))

    def avoid(self, shapes: Sequence[shapely.Geometry], reach: Points, weight: float) -> None:
        self._shapes = np.concatenate([self._shapes, np.array(shapes, dtype=object)])
        self._reach = np.concatenate([self._reach, reach])
        self._weights = np.concatenate([self._weights, np.full(len(reach), weight)])

    def harm(self, boxes: Points) -> Points:
        """For each box, the weights of the shapes that it would cover."""
        flat = boxes.reshape(-1, 4)
        if not (len(self._shapes) and len(flat)):
            return np.zeros(boxes.shape[:-1])
        shapes, hit = shapely.STRtree(shapely.box(*flat.T)).query(self._shapes, "dwithin", self._reach)
        return np.bincount(hit, self._weights[shapes], len(flat)).astype(float).reshape(boxes.shape[:-1])

    def _keys(self, box: Box) -> Iterator[tuple[int, int]]:
        for x in range(int(box[0] // CELL), int(box[2] // CELL) + 1):
            for y in range(int(box[1] // CELL), int(box[3] // CELL) + 1):
                yield x, y

    def take(self, box: Box) -> None:
        for key in self._keys(box):
            self._cells.setdefault(key, []).append(box)

    def is_free(self, box: Box) -> bool:
        left, top, right, bottom = box
        if left < 0 or top < 0 or right > self._width or bottom > self._height:
            return False
        for key in self._keys(box):
            for other in self._cells.get(key, ()):
                if left < other[2] and other[0] < right and top < other[3] and other[1] < bottom:
                    return False
        return True

    def take_best(self, boxes: Points, costs: Points, most: float = np.inf) -> Box | None:
        """The cheapest that is free, unless it costs more than `most`."""
        order = np.argsort(costs, kind="stable")
        for left, top, right, bottom in boxes[order[costs[order] <= most]].tolist():
            if self.is_free(box := (left, top, right, bottom)):
                self.take((left - 2, top - 1, right + 2, bottom + 1))
                return box
        return None

"""Placing node names so that none covers another, or a node."""

import math
from collections.abc import Collection, Iterable, Iterator

import numpy as np
from PySide6.QtGui import QFont, QFontMetricsF, Qt

from ringplanner.drawing.map.camera import Camera, Points
from ringplanner.drawing.map.geometry import Geometry

# left, top, right, bottom
Box = tuple[float, float, float, float]

SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1))
CELL = 48.0
WIDEST = 170
MOST_TRIED = 700
# With more in view, sites without equipment are not named.
MOST_JUNCTIONS_NAMED = 12
# Below this many pixels a link, names would hide the plant: only the busiest nodes keep theirs.
ROOMY_LINK = 42.0


class Occupied:
    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[Box]] = {}

    def _keys(self, box: Box) -> Iterator[tuple[int, int]]:
        for x in range(int(box[0] // CELL), int(box[2] // CELL) + 1):
            for y in range(int(box[1] // CELL), int(box[3] // CELL) + 1):
                yield x, y

    def add(self, box: Box) -> None:
        for key in self._keys(box):
            self._cells.setdefault(key, []).append(box)

    def is_free(self, box: Box) -> bool:
        left, top, right, bottom = box
        for key in self._keys(box):
            for other in self._cells.get(key, ()):
                if left < other[2] and other[0] < right and top < other[3] and other[1] < bottom:
                    return False
        return True


class Labels:
    def __init__(self, geometry: Geometry, font: QFont) -> None:
        self._geometry, self._metrics = geometry, QFontMetricsF(font)
        self._texts: dict[int, tuple[str, float]] = {}
        degrees = np.bincount(geometry.ends.ravel(), minlength=len(geometry.nodes))
        self._rank = np.argsort(np.lexsort((-degrees, ~geometry.equipped)))
        self._sides = self._sides_away_from_links()

    def _sides_away_from_links(self) -> list[list[int]]:
        geometry = self._geometry
        starts = np.concatenate([geometry.ends[:, 0], geometry.ends[:, 1]])
        toward = geometry.points[np.concatenate([geometry.ends[:, 1], geometry.ends[:, 0]])]
        lines = geometry.shaped_lines
        toward[geometry.shaped] = lines.points[np.cumsum(lines.sizes) - lines.sizes + 1]
        toward[geometry.shaped + len(geometry.ends)] = lines.points[np.cumsum(lines.sizes) - 2]
        spans = toward - geometry.points[starts]
        sides = np.array(SIDES) / np.hypot(*np.array(SIDES).T)[:, None]
        nearness = spans @ sides.T / np.maximum(np.hypot(*spans.T), 1e-300)[:, None]
        # A name above or below its node is wide, so it meets links at a greater angle.
        nearness[:, 2:4] += 0.3
        crowding = np.full((len(geometry.nodes), len(SIDES)), 0.3)
        np.maximum.at(crowding, starts, nearness)
        order: list[list[int]] = np.argsort(crowding, axis=1, kind="stable")[:, :5].tolist()
        return order

    def text(self, node: int) -> tuple[str, float]:
        if node not in self._texts:
            name = "".join(
                letter if letter.isprintable() else " " for letter in self._geometry.nodes[node].id
            )
            text = self._metrics.elidedText(name, Qt.TextElideMode.ElideRight, WIDEST)
            self._texts[node] = text, self._metrics.horizontalAdvance(text) + 4
        return self._texts[node]

    def place(
        self,
        camera: Camera,
        clearance: float,
        favoured: Collection[int],
        taken: Iterable[Box] = (),
        screen: Points | None = None,
    ) -> list[tuple[int, Box]]:
        """The names that fit, with their boxes. Favoured nodes come first, then those with most links."""
        screen = camera.to_screen(self._geometry.points) if screen is None else screen
        rank = self._rank.copy()
        if (camera.sees(screen) & ~self._geometry.equipped).sum() > MOST_JUNCTIONS_NAMED:
            rank[~self._geometry.equipped] = np.iinfo(rank.dtype).max
        rank[list(favoured)] = -1
        room = self._geometry.typical_link_length * camera.scale / ROOMY_LINK
        allowed = len(rank) if room >= 1 else max(60 * min(1, 3 * room), len(rank) * room**4)
        visible = np.flatnonzero(camera.sees(screen, 40))
        wanted = [
            node
            for node in visible[np.argsort(rank[visible], kind="stable")].tolist()
            if rank[node] < allowed
        ]
        occupied, points = Occupied(), screen.tolist()
        for node in visible.tolist() if room >= 0.6 and len(visible) <= MOST_TRIED else wanted[:MOST_TRIED]:
            x, y = points[node]
            occupied.add((x - clearance / 2, y - clearance / 2, x + clearance / 2, y + clearance / 2))
        for box in taken:
            occupied.add(box)
        placed, height = [], self._metrics.height()
        for node in wanted[:MOST_TRIED]:
            (x, y), width = points[node], self.text(node)[1]
            for side in self._sides[node]:
                across, down = SIDES[side]
                gap = clearance / math.hypot(across, down)
                left = x + across * gap + (across - 1) * width / 2
                top = y + down * gap + (down - 1) * height / 2
                box = (left, top, left + width, top + height)
                if occupied.is_free(box):
                    occupied.add((left - 2, top, left + width + 2, top + height))
                    placed.append((node, box))
                    break
        return placed

"""Placing node names so that none covers another, a node or, where that can be helped, a line."""

from collections.abc import Collection

import numpy as np
from PySide6.QtGui import QFont, QFontMetricsF

from ringplanner.drawing.map.camera import Camera, Points
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.room import Box, Room, beside
from ringplanner.drawing.names import fitted_name

# Right, left, above and below, then the corners, then all between.
_TURNS = np.pi / 8 * np.array([0, 8, 12, 4, 14, 2, 10, 6, 15, 1, 9, 7, 13, 3, 11, 5])
DIRECTIONS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
WIDEST_LINE, WIDEST = 90, 170
MOST_TRIED, MOST_PLACED_WITH_CARE = 700, 80
# With more in view, sites without equipment are not named.
MOST_JUNCTIONS_NAMED = 12
# Below this many pixels a link, names would hide the plant: only the busiest nodes keep theirs.
ROOMY_LINK = 42.0
# How much further from its node a name may stand, to find room.
FURTHER = 0, 10, 28
# The same for a name in a crowd, and how many names may look so far.
FURTHEST, MOST_SENT_FAR = (0, 8, 16, 28, 45, 65, 90), 20
# What covering a site costs, where covering a link costs 1.
ON_A_SITE = 100.0


class Labels:
    def __init__(self, geometry: Geometry, font: QFont) -> None:
        self._geometry, self._metrics = geometry, QFontMetricsF(font)
        self._texts: dict[int, tuple[str, float, float]] = {}
        degrees = np.bincount(geometry.ends.ravel(), minlength=len(geometry.nodes))
        self._rank = np.argsort(np.lexsort((-degrees, ~geometry.equipped)))
        self._crowding = self._nearness_to_links()

    def _nearness_to_links(self) -> Points:
        """For each node and direction, from 0.3 to 1."""
        geometry = self._geometry
        starts = np.concatenate([geometry.ends[:, 0], geometry.ends[:, 1]])
        toward = geometry.points[np.concatenate([geometry.ends[:, 1], geometry.ends[:, 0]])]
        lines = geometry.shaped_lines
        toward[geometry.shaped] = lines.points[np.cumsum(lines.sizes) - lines.sizes + 1]
        toward[geometry.shaped + len(geometry.ends)] = lines.points[np.cumsum(lines.sizes) - 2]
        spans = toward - geometry.points[starts]
        nearness = spans @ DIRECTIONS.T / np.maximum(np.hypot(*spans.T), 1e-300)[:, None]
        crowding = np.full((len(geometry.nodes), len(DIRECTIONS)), 0.3)
        np.maximum.at(crowding, starts, nearness)
        return crowding

    def text(self, node: int) -> tuple[str, float, float]:
        """With its width and height. A long name takes two lines."""
        if node not in self._texts:
            text = fitted_name(self._geometry.nodes[node].id, self._metrics, WIDEST_LINE, WIDEST)
            lines = text.split("\n")
            width = max(map(self._metrics.horizontalAdvance, lines)) + 4
            self._texts[node] = text, width, self._metrics.height() * len(lines)
        return self._texts[node]

    def _wanted(self, camera: Camera, seen: np.ndarray, favoured: Collection[int]) -> list[int]:
        """Favoured nodes come first, then those with most links."""
        rank = self._rank.copy()
        if (seen & ~self._geometry.equipped).sum() > MOST_JUNCTIONS_NAMED:
            rank[~self._geometry.equipped] = np.iinfo(rank.dtype).max
        rank[list(favoured)] = -1
        room = self._geometry.typical_link_length * camera.scale / ROOMY_LINK
        allowed = len(rank) if room >= 1 else max(60 * min(1, 3 * room), len(rank) * room**4)
        named = rank < allowed
        if len(rank):
            # There is always room beside the outermost.
            named[(self._geometry.points @ DIRECTIONS.T).argmax(axis=0)] = True
        wanted = np.flatnonzero(seen & named & (rank < len(rank)))
        return list(wanted[np.argsort(rank[wanted], kind="stable")][:MOST_TRIED].tolist())

    def place(
        self, camera: Camera, radii: Points, favoured: Collection[int], room: Room
    ) -> list[tuple[int, Box]]:
        """The names that fit, with their boxes. `radii` are those of the nodes as they are drawn."""
        screen = camera.to_screen(self._geometry.points)
        seen = room.holds(screen)
        if not (wanted := self._wanted(camera, seen, favoured)):
            return []
        sizes = np.array([self.text(node)[1:] for node in wanted])[:, None]
        points, gaps = screen[wanted, None], radii[wanted, None, None] + 4
        boxes = beside(points, DIRECTIONS, gaps, sizes)
        costs = 0.3 * self._crowding[wanted] + 0.01 * np.arange(len(DIRECTIONS))
        if careful := seen.sum() <= MOST_PLACED_WITH_CARE:
            boxes = np.concatenate(
                [beside(points, DIRECTIONS, gaps + more, sizes) for more in FURTHER], axis=1
            )
            costs = np.concatenate([costs + more / 24 for more in FURTHER], axis=1) + room.harm(boxes)
        else:
            boxes, costs = boxes[:, :8], costs[:, :8]
        # From afar a name may cover a site only if it is favoured, or if the sites are too many to look at.
        roomy = self._geometry.typical_link_length * camera.scale >= 0.6 * ROOMY_LINK
        first, placed = 0 if roomy else sum(node in favoured for node in wanted), []
        left_out: list[int] = []
        for turn, node in enumerate(wanted):
            if turn == first:
                for site in np.flatnonzero(seen).tolist() if seen.sum() <= MOST_TRIED else wanted:
                    (x, y), half = screen[site].tolist(), 0.7 * float(radii[site])
                    room.take((x - half, y - half, x + half, y + half))
            is_crowded = turn < first <= MOST_SENT_FAR and not careful
            box = None if is_crowded else room.take_best(boxes[turn], costs[turn], ON_A_SITE)
            if box:
                placed.append((node, box))
            elif is_crowded:
                placed += self._further_out(node, screen, radii, room)
            elif careful:
                left_out.append(node)
        for node in left_out if len(left_out) <= MOST_SENT_FAR else ():
            placed += self._further_out(node, screen, radii, room)
        return placed

    def _further_out(self, node: int, screen: Points, radii: Points, room: Room) -> list[tuple[int, Box]]:
        """The nearest place that hides no site, or else the least of them. There may be none."""
        size = np.array(self.text(node)[1:])
        boxes = np.concatenate(
            [beside(screen[node], DIRECTIONS, radii[node] + 4 + more, size) for more in FURTHEST]
        )
        near = np.abs(screen - screen[node]).max(axis=1) < FURTHEST[-1] + 2 * size.max()
        gaps = np.abs((boxes[:, None, :2] + boxes[:, None, 2:]) / 2 - screen[near]) - size / 2
        hidden = (gaps.max(axis=2) < 0.7 * radii[near]) @ radii[near]
        costs = hidden + np.repeat(FURTHEST, len(DIRECTIONS)) / 10 + room.harm(boxes)
        return [(node, box)] if (box := room.take_best(boxes, costs, ON_A_SITE)) else []

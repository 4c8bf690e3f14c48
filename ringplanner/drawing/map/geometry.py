"""Where a network's nodes and links lie, in the world and on the screen."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain

import numpy as np
import shapely

from ringplanner.drawing.map.camera import Camera, Points, Projection
from ringplanner.drawing.map.polylines import Polylines
from ringplanner.model import Network

PARALLEL_GAP = 14.0


class Geometry:
    """It depends only on the nodes and links, and is kept while they stay the same."""

    def __init__(self, network: Network, projection: Projection, places: Points | None = None) -> None:
        """With `places` it is a schematic: the nodes stand there, and the links have no bends."""
        self.is_schematic = places is not None
        self.nodes, self.links, self.projection = network.nodes, network.links, projection
        self.length_unit = network.length_unit
        self.node_number = {node.id: number for number, node in enumerate(self.nodes)}
        self.link_number = {link.id: number for number, link in enumerate(self.links)}
        if places is None:
            places = projection.to_world([node.position or node.drawn_at or (0, 0) for node in self.nodes])
        self.points = places
        self.equipped = np.array([node.equipment for node in self.nodes], dtype=bool)
        ends = [(self.node_number[link.a], self.node_number[link.b]) for link in self.links]
        self.ends = np.array(ends, dtype=np.intp).reshape(-1, 2)
        shapes = [() if self.is_schematic else link.shape for link in self.links]
        self._bend_counts = np.array(list(map(len, shapes)), dtype=np.intp)
        figures = chain.from_iterable(chain.from_iterable(shapes))
        self._bend_points = projection.to_world(np.fromiter(figures, float))
        self.shaped, stops = np.flatnonzero(self._bend_counts), np.cumsum(self._bend_counts).tolist()
        self.bends = {
            link: self._bend_points[stops[link] - len(shapes[link]) : stops[link]]
            for link in self.shaped.tolist()
        }
        bundles: dict[frozenset[int], list[int]] = {}
        for number, pair in enumerate(ends):
            if number not in self.bends:
                bundles.setdefault(frozenset(pair), []).append(number)
        # How far to its side each of several parallel links is drawn, in gaps.
        self.sidestep = {
            number: (place - (len(bundle) - 1) / 2) * (1 if ends[number] == ends[bundle[0]] else -1)
            for bundle in bundles.values()
            if len(bundle) > 1
            for place, number in enumerate(bundle)
        }
        self.straight = np.ones(len(ends), dtype=bool)
        self.straight[[*self.bends, *self.sidestep]] = False

    def shows(self, network: Network) -> bool:
        is_same_plant = self.nodes is network.nodes and self.links is network.links
        return is_same_plant and self.length_unit == network.length_unit

    @cached_property
    def proposed(self) -> list[int]:
        return [number for number, link in enumerate(self.links) if link.proposed]

    @cached_property
    def all_points(self) -> Points:
        return np.concatenate([self.points, self._bend_points])

    @cached_property
    def shaped_lines(self) -> Polylines:
        counts = self._bend_counts[self.shaped]
        places = np.column_stack([np.cumsum(counts) - counts, np.cumsum(counts)]).ravel()
        ends = self.points[self.ends[self.shaped].ravel()]
        return Polylines(np.insert(self._bend_points, places, ends, axis=0), counts + 2)

    @cached_property
    def link_index(self) -> shapely.STRtree:
        lines = shapely.linestrings(self.points[self.ends])
        if len(self.shaped):
            shaped = self.shaped_lines
            lines[self.shaped] = shapely.linestrings(
                shaped.points, indices=np.repeat(np.arange(len(self.shaped)), shaped.sizes)
            )
        return shapely.STRtree(lines)

    @cached_property
    def typical_link_length(self) -> float:
        if not len(self.ends):
            return np.inf
        return float(np.median(np.hypot(*(self.points[self.ends[:, 0]] - self.points[self.ends[:, 1]]).T)))

    def world_line(self, link: int) -> Points:
        ends = self.points[self.ends[link]]
        return np.concatenate([ends[:1], self.bends[link], ends[1:]]) if link in self.bends else ends

    def line(self, link: int, camera: Camera) -> Points:
        """The link on the screen, from its end a to its end b."""
        line = camera.to_screen(self.world_line(link))
        if not self.sidestep.get(link):
            return line
        span = line[1] - line[0]
        gap = min(PARALLEL_GAP, float(np.hypot(*span)) / 4)
        middle = offset(line[0] + np.outer([0.2, 0.8], span), gap * self.sidestep[link])
        return np.concatenate([line[:1], middle, line[1:]])

    def directed(self, start: str, links: Iterable[str]) -> list[tuple[int, int]]:
        """A route's links, each with 1 if it is run from a to b and -1 if not."""
        hops = []
        for name in links:
            link = self.links[self.link_number[name]]
            hops.append((self.link_number[name], 1 if link.a == start else -1))
            start = link.far_end(start)
        return hops

    def ends_of(self, hops: Sequence[tuple[int, int]]) -> tuple[int, int]:
        (first, out), (last, back) = hops[0], hops[-1]
        return int(self.ends[first, int(out < 0)]), int(self.ends[last, int(back > 0)])

    def route_line(self, hops: Sequence[tuple[int, int]], camera: Camera) -> Points:
        links, directions = np.array(hops).T
        if self.straight[links].all():
            stops = self.ends[[links[0], *links], [int(directions[0] < 0), *(directions > 0).astype(int)]]
            return camera.to_screen(self.points[stops])
        pieces = [self.line(link, camera)[::direction] for link, direction in hops]
        return np.concatenate([pieces[0], *(piece[1:] for piece in pieces[1:])])


def offset(line: Points, distance: float) -> Points:
    """The line moved sideways, or the line itself where it is too cramped for that."""
    if not distance:
        return line
    moved = shapely.line_merge(
        shapely.offset_curve(shapely.linestrings(line), distance, quad_segs=3), directed=True
    )
    points: Points = shapely.get_coordinates(moved)
    return points if len(points) > 1 else line


def along(line: Points, shares: Iterable[float]) -> list[list[float]]:
    """The points at these shares of its length."""
    if len(line) == 2:
        (x0, y0), (x1, y1) = line.tolist()
        return [[x0 + (x1 - x0) * share, y0 + (y1 - y0) * share] for share in shares]
    points = shapely.line_interpolate_point(shapely.linestrings(line), list(shares), normalized=True)
    return list(shapely.get_coordinates(points).tolist())

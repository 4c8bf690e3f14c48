"""Where a scene's routes lie on the screen: side by side along each link, and into the sites they stop at."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from ringplanner.drawing.map.camera import Camera, Points
from ringplanner.drawing.map.geometry import Geometry, along, offset
from ringplanner.drawing.map.scene import Scene, Trace

LANE_WIDTH, STRONG_LANE_WIDTH = 5.0, 6.5
ROOMY_LINK = 100
# With more sites in view, or smaller ones, they stay dots and nothing is written in them.
MOST_STATIONS, SMALLEST_ROOMY_RADIUS = 150, 3.5
STATION_RADIUS, LARGEST_RADIUS = 10.0, 24.0


def node_radius(geometry: Geometry, camera: Camera) -> float:
    return min(6.5, max(2.0, geometry.typical_link_length * camera.scale / 8))


class Strand(NamedTuple):
    trace: Trace
    line: Points
    # Where it meets the rims of the sites that it stops at.
    dots: Points


def _packed(lanes: Collection[int]) -> Mapping[int, int]:
    """One link's lanes in the same order, without gaps, and as many on one side as on the other."""
    order, half = sorted(lanes), len(lanes) // 2
    if 0 in lanes:
        return {lane: place - order.index(0) for place, lane in enumerate(order)}
    left = half + (len(order) % 2 and order[half] < 0)
    return {lane: place - left + (place >= left) for place, lane in enumerate(order)}


def _trimmed(line: Points, first: float, last: float) -> Points:
    run = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])
    start, end = min(first, run[-1] / 2), max(run[-1] - last, run[-1] / 2)
    marks = np.concatenate([[start], run[(run > start) & (run < end)], [end]])
    return np.column_stack([np.interp(marks, run, axis) for axis in line.T])


class Strands:
    def __init__(self, scene: Scene, geometry: Geometry, camera: Camera) -> None:
        self._geometry, self._camera = geometry, camera
        self.screen, self.radius = camera.to_screen(geometry.points), node_radius(geometry, camera)
        room = min(1.0, max(0.6, geometry.typical_link_length * camera.scale / ROOMY_LINK))
        self.lane_width = room * (STRONG_LANE_WIDTH if any(t.strong for t in scene.traces) else LANE_WIDTH)
        lanes = defaultdict[int, set[int]](set)
        for trace in scene.traces:
            for link, direction in trace.hops:
                lanes[link].add(trace.lane * direction)
        self._lanes = {link: _packed(taken) for link, taken in lanes.items()}
        self._middles: dict[int, tuple[Points, Points]] = {}
        # How far from each link its outermost route lies.
        self.reach = np.zeros(len(geometry.links))
        for link, packed in self._lanes.items():
            self.reach[link] = self.lane_width * max(map(abs, packed.values()))
        self.in_view = np.flatnonzero(camera.sees(self.screen, 30))
        self.roomy = self.radius > SMALLEST_ROOMY_RADIUS and len(self.in_view) <= MOST_STATIONS
        stops = [self._stops(trace) for trace in scene.traces]
        self.radii = self._radii(scene, [node for each in stops for node in each])
        self.all = [self._strand(trace, each) for trace, each in zip(scene.traces, stops, strict=True)]

    def _stops(self, trace: Trace) -> list[int]:
        if trace.stops is None:
            return list(self._geometry.ends_of(trace.hops))
        return [self._geometry.node_number[name] for name in trace.stops]

    def _radii(self, scene: Scene, stops: list[int]) -> Points:
        """A site where routes stop is as wide as the routes beside it, if its neighbours leave it room."""
        geometry, number = self._geometry, self._geometry.node_number
        radii = np.where(geometry.equipped, self.radius, max(1.5, self.radius / 2))
        marked = [number[name] for name in scene.adm_sites]
        if not self.roomy:
            radii[marked] = 5.0
            return radii
        widest = np.zeros(len(radii))
        np.maximum.at(widest, geometry.ends.ravel(), np.repeat(self.reach, 2))
        radii[stops] = np.clip(widest[stops] + 3, self.radius + 1, LARGEST_RADIUS)
        counted = [*marked, *(number[name] for name in scene.adm_counts)]
        radii[counted] = np.maximum(
            radii[counted], STATION_RADIUS + (max(scene.adm_counts.values(), default=0) > 99) * 4
        )
        if len(seen := self.in_view) > 1:
            gaps = np.hypot(*(self.screen[seen, None] - self.screen[seen]).T)
            np.fill_diagonal(gaps, np.inf)
            shares = radii[seen, None] / (radii[seen, None] + radii[seen])
            radii[seen] = np.minimum(radii[seen], np.maximum(3.0, ((gaps - 3) * shares).min(axis=1)))
        return radii

    def _strand(self, trace: Trace, stops: list[int]) -> Strand:
        geometry, (links, directions) = self._geometry, np.array(trace.hops).T
        nodes = np.where(directions[:, None] > 0, geometry.ends[links], geometry.ends[links, ::-1])
        aside = self.lane_width * np.array([self._lanes[k][trace.lane * d] * d for k, d in trace.hops])
        centres, radii = self.screen[nodes], self.radii[nodes]
        stopping = (nodes[:, :, None] == np.array(stops, dtype=np.intp)).any(axis=2)
        # Each hop is cut short: at the rim where it stops, and elsewhere by enough to turn the corner.
        wide = np.abs(aside)[:, None]
        trims = np.where(stopping & (radii > wide), np.sqrt(np.abs(radii**2 - wide**2)), wide)
        spans = centres[:, 1] - centres[:, 0]
        lengths = np.maximum(np.hypot(*spans.T), 1e-9)[:, None]
        ahead = (spans / lengths)[:, None]
        along = (np.minimum(trims, lengths / 2) * (1, -1))[:, :, None]
        tips = centres + ahead * along + ahead[:, :, ::-1] * (-1, 1) * aside[:, None, None]
        pieces = list(tips)
        for hop in np.flatnonzero(~geometry.straight[links]).tolist():
            bent = geometry.line(links[hop], self._camera)[:: directions[hop]]
            pieces[hop] = _trimmed(offset(bent, aside[hop]), *trims[hop])
            tips[hop] = pieces[hop][[0, -1]]
        joined = stopping.copy()
        joined[0, 0] |= nodes[0, 0] != nodes[-1, 1]
        parts = [centres[0, :1] if joined[0, 0] else tips[-1, 1:]]
        joined[-1, 1] |= joined[0, 0]
        for piece, centre, joins in zip(pieces, centres, joined[:, 1].tolist(), strict=True):
            parts += [piece, centre[1:]] if joins else [piece]
        outward = (tips - centres)[stopping]
        outward *= (radii[stopping] / np.maximum(np.hypot(*outward.T), 1e-9))[:, None]
        return Strand(trace, np.concatenate(parts), centres[stopping] + outward)

    def tag_places(self, trace: Trace) -> tuple[Points, Points]:
        """Points of a route where no other lies outside it, and the directions away from the link there."""
        points, normals = [np.zeros((0, 2))], [np.zeros((0, 2))]
        for link, direction in trace.hops:
            lane, lanes = self._lanes[link][trace.lane * direction], self._lanes[link].values()
            for side, last in ((1, max(lanes)), (-1, min(lanes))):
                if lane == last and lane * side >= 0:
                    middles, across = self._middle_of(link)
                    points.append(middles + across * (lane * self.lane_width))
                    normals.append(across * side)
        return np.concatenate(points), np.concatenate(normals)

    def _middle_of(self, link: int) -> tuple[Points, Points]:
        """A few points near it, and the direction across the link at each."""
        if link not in self._middles:
            found = np.array(
                along(self._geometry.line(link, self._camera), (0.5, 0.35, 0.65, 0.51, 0.36, 0.66))
            )
            ways = found[3:] - found[:3]
            self._middles[link] = (
                found[:3],
                ways[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*ways.T), 1e-9)[:, None],
            )
        return self._middles[link]

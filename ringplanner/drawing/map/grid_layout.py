"""Giving each site a cell of a grid, by local search (after Stott and Rodgers' layout of metro maps)."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray

from ringplanner.drawing.map.camera import Points

CELLS_A_SITE, COLUMNS_A_ROW = 2.2, 1.45
# Larger networks are only spread out.
MOST_SEARCHED, PUSHES = 120, 15_000
MOVES, FEWEST_SWEEPS, MOST_SWEEPS = 500, 6, 24
# What each blemish costs.
LONG, NEAR, SHARP = 0.5, 2.0, 2.0
CROSSING, ON_A_LINK, SLANT, TURNED, SWAPPED, STRAYED = 10.0, 30.0, 2.0, 1.6, 3.0, 0.15
# In cells. A link that passes nearer to a site seems to end there.
CLEARANCE = 0.5
_STEPS = np.array(sorted(np.mgrid[-2:3, -2:3].reshape(2, -1).T.tolist(), key=lambda s: math.hypot(*s)))


def on_grid(points: Points, ends: NDArray[np.intp]) -> Points:
    """In cells, no two the same. The same input always gives the same answer."""
    if len(points) < 2:
        return np.zeros((len(points), 2))
    rows = max(2, round(math.sqrt(CELLS_A_SITE * len(points) / COLUMNS_A_ROW)))
    size = np.array([math.ceil(CELLS_A_SITE * len(points) / rows), rows])
    # Ranks keep what is west or north of what, and spread a crowded middle out.
    homes = np.column_stack([_ranks(axis) for axis in points.T]) * (size - 1)
    if len(points) > MOST_SEARCHED:
        return _pushed_apart(homes)
    search = _Search(points, np.unique(np.sort(ends), axis=0), homes, size)
    sweeps, chance = min(MOST_SWEEPS, max(FEWEST_SWEEPS, MOVES // len(points))), np.random.default_rng(0)
    for heat in [*np.linspace(1.5, 0, sweeps - 2), 0, 0]:
        for node in range(len(points)):
            search.move(node, heat * chance.gumbel(size=len(_STEPS)))
    search.even_out()
    return search.cells


def _ranks(values: Points) -> Points:
    """From 0 to 1. Equal values share one."""
    order = np.sort(values)
    return (
        (np.searchsorted(order, values) + np.searchsorted(order, values, "right") - 1) / 2 / (len(order) - 1)
    )


def _pushed_apart(points: Points) -> Points:
    """Sites that are nearer than they need be push each other away."""
    gap = 0.9 * math.sqrt(CELLS_A_SITE)
    points = points + np.random.default_rng(0).normal(0, 0.01, points.shape)
    for _ in range(min(30, max(3, PUSHES // len(points)))):
        dots = shapely.points(points)
        one, other = shapely.STRtree(dots).query(dots, "dwithin", gap)
        ways = points[one] - points[other]
        lengths = np.maximum(np.hypot(*ways.T), 1e-9)[:, None]
        np.add.at(points, one, 0.4 * ways / lengths * (gap - lengths))
    return points


_Plane = NDArray[np.complex128]


def _plane(points: Points) -> _Plane:
    return np.asarray(points @ np.array([1, 1j]))


def _seen_from(a: _Plane, b: _Plane, point: _Plane) -> _Plane:
    """Where the point lies if the segment is turned and scaled to run from 0 to 1."""
    return (point - a) / np.where(a == b, 1e-9, b - a)


def _lies_on(a: _Plane, b: _Plane, point: _Plane) -> NDArray[np.bool_]:
    seen = _seen_from(a, b, point)
    return (seen.real > 0.01) & (seen.real < 0.99) & (np.abs(seen.imag * (b - a)) < CLEARANCE)


def _parts(a: _Plane, b: _Plane, one: _Plane, other: _Plane) -> NDArray[np.bool_]:
    """Whether the line through a and b has the two points on different sides."""
    return _seen_from(a, b, one).imag * _seen_from(a, b, other).imag < -1e-9


def _sharp(one: _Plane, other: _Plane) -> NDArray[np.bool_]:
    return np.abs(np.angle(one * other.conj())) < 1


class _Search:
    """Places are complex numbers here, which makes angles and distances short to write."""

    def __init__(self, ground: Points, ends: NDArray[np.intp], homes: Points, size: NDArray[np.intp]) -> None:
        self._ground, self._homes, self._size = _plane(ground), _plane(homes), size
        touching = [(ends == node).any(axis=1) for node in range(len(ground))]
        self._neighbours = [ends[own].sum(axis=1) - node for node, own in enumerate(touching)]
        onward = (
            [(n, far) for n in near for far in self._neighbours[n] if far != node]
            for node, near in enumerate(self._neighbours)
        )
        self._onward = [np.array(pairs, dtype=np.intp).reshape(-1, 2).T for pairs in onward]
        self._other_links = [ends[~own].T for own in touching]
        free, self._at = _plane(np.mgrid[: size[0], : size[1]].reshape(2, -1).T), self._homes.copy()
        for node, home in enumerate(self._homes):
            nearest = np.abs(free - home).argmin()
            self._at[node], free = free[nearest], np.delete(free, nearest)

    @property
    def cells(self) -> Points:
        return np.column_stack([self._at.real, self._at.imag])

    def move(self, node: int, luck: Points) -> None:
        cells = self._at[node] + _plane(_STEPS)
        inside = (cells.real % self._size[0] == cells.real) & (cells.imag % self._size[1] == cells.imag)
        allowed = inside & (cells[:, None] != self._at).all(axis=1)
        allowed[0] = True
        self._at[node] = cells[allowed][(self._costs(node, cells[allowed]) - luck[allowed]).argmin()]

    def even_out(self) -> None:
        """Sites that lie in a straight line are spaced equally along it, though that leaves the grid."""
        at, pairs = self._at, [(node, *near) for node, near in enumerate(self._neighbours) if len(near) == 2]
        straight = [(n, a, b) for n, a, b in pairs if abs(np.angle((at[a] - at[n]) / (at[n] - at[b]))) < 1e-6]
        for node, a, b in straight * 12:
            at[node] = (at[a] + at[b]) / 2

    def _costs(self, node: int, cells: _Plane) -> Points:
        """Of the site in each of these cells, with all others where they are."""
        at, near, here = self._at, self._neighbours[node], cells[:, None]
        others, (a, b) = np.arange(len(at)) != node, at[self._other_links[node]]
        links, truly = at[near] - here, self._ground - self._ground[node]
        slanted = np.abs(np.sin(4 * np.angle(links))) > 1e-6
        turned = np.angle(links * truly[near].conj()) / (math.pi / 4)
        costs = (LONG * np.abs(links) ** 2 + SLANT * slanted + TURNED * turned**2).sum(axis=1)
        # Two links that leave a site at a sharp angle, whether this site or a neighbour.
        costs += SHARP * (_sharp(links[:, :, None], links[:, None]).sum(axis=(1, 2)) - len(near)) / 2
        first, second = self._onward[node]
        costs += SHARP * _sharp(here - at[first], at[second] - at[first]).sum(axis=1)
        apart = at[others] - here
        swapped = np.cos(np.angle(apart * truly[others].conj())) < 0.3
        costs += ((SWAPPED * swapped + NEAR / np.abs(apart) ** 2) / np.abs(apart)).sum(axis=1)
        start, end = here[:, :, None], at[near][:, None]
        costs += CROSSING * (_parts(start, end, a, b) & _parts(a, b, start, end)).sum(axis=(1, 2))
        covered = _lies_on(a, b, here).sum(axis=1) + _lies_on(start, end, at[others]).sum(axis=(1, 2))
        return np.asarray(costs + ON_A_LINK * covered + STRAYED * np.abs(cells - self._homes[node]) ** 2)

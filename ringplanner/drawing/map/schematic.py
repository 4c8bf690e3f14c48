"""The schematic: sites spread evenly over a grid, with their rough bearings kept, as on a metro map."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from ringplanner.drawing.map.camera import Points, Projection
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.grid_layout import on_grid
from ringplanner.model import Network

# Wider than high, since names are.
CELL = np.array([130.0, 100.0])
# Rows are spaced so that the whole has about the shape of a window.
ASPECT = 1.75
# A small map's size in pixels, and the least that two sites need between them there.
SMALL_MAP, LEAST_GAP = (540, 320), 36
# With more sites than this, the schematic is as crowded as the map.
MOST_SITES_READ = 80


def schematic_of(ground: Geometry) -> Geometry:
    """Sites that the user has placed stay there, and any others go beside their neighbours."""
    saved = np.array([node.schematic_at or (np.nan, np.nan) for node in ground.nodes]).reshape(-1, 2)
    if np.isnan(saved).all():
        places = _automatic(ground.points.tobytes(), ground.ends.tobytes())
    else:
        places = _completed(Projection().to_world(saved), ground)
    return Geometry(Network(ground.nodes, ground.links), Projection(), places)


@lru_cache(maxsize=4)
def _automatic(points: bytes, ends: bytes) -> Points:
    cells = on_grid(np.frombuffer(points).reshape(-1, 2), np.frombuffer(ends, np.intp).reshape(-1, 2))
    width, rows = np.maximum(np.ptp(cells, axis=0), 1) * (CELL[0], 1) if len(cells) else (1, 1)
    return np.asarray(cells * (CELL[0], np.clip(round(width / ASPECT / rows, -1), 80, CELL[0])))


def _completed(places: Points, ground: Geometry) -> Points:
    steps = np.mgrid[-3:4, -3:4].reshape(2, -1).T
    for node in np.flatnonzero(np.isnan(places[:, 0])).tolist():
        known: NDArray[np.intp] = np.flatnonzero(~np.isnan(places[:, 0]))
        linked = np.intersect1d(ground.ends[(ground.ends == node).any(axis=1)], known)
        near = linked if len(linked) else known
        beside = near[np.hypot(*(ground.points[near] - ground.points[node]).T).argmin()]
        way = ground.points[node] - ground.points[beside]
        cells = places[beside] + steps * CELL
        taken = (np.abs(cells[:, None] - places[known]) < 0.7 * CELL).all(axis=2).any(axis=1)
        places[node] = cells[(np.hypot(*(steps - way / (math.hypot(*way) or 1)).T) + 100 * taken).argmin()]
    return places


def with_schematic_saved(network: Network) -> Network:
    """With every site held where it is drawn, so that an edit does not lay the rest out anew."""
    places = (schematic_of(Geometry(network, Projection.of(network))).points * (1, -1) + 0.0).tolist()
    nodes = (
        node if node.schematic_at else replace(node, schematic_at=(x, y))
        for node, (x, y) in zip(network.nodes, places, strict=True)
    )
    return replace(network, nodes=tuple(nodes))


def schematic_reads_better(network: Network, ground: Geometry) -> bool:
    """It does if the user has arranged it, or if sites crowd each other on a map that is not too large."""
    if any(node.schematic_at for node in network.nodes):
        return True
    if not 4 < len(ground.nodes) <= MOST_SITES_READ or not ground.links or network.display.has_background:
        return False
    if not network.plant.geographic:
        # Someone has drawn it as they want it.
        return False
    units_a_pixel = (np.ptp(ground.all_points, axis=0) / SMALL_MAP).max()
    return bool(shapely.minimum_clearance(shapely.multipoints(ground.points)) < LEAST_GAP * units_a_pixel)

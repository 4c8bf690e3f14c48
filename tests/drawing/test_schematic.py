from dataclasses import replace

import numpy as np
import pytest
import shapely

from ringplanner import Link, Network, Node
from ringplanner.drawing.map.camera import Projection
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.schematic import schematic_of, with_schematic_saved


def town(size, seed=0):
    """Crowded in the middle, with a link from each site to the nearest of those before it."""
    chance = np.random.default_rng(seed)
    points = chance.normal(size=(size, 2)) * chance.random((size, 1)) ** 3
    nearest = {n: np.hypot(*(points[:n] - points[n]).T).argmin() for n in range(1, size)}
    nodes = (Node(f"N{n}", x, y) for n, (x, y) in enumerate(points.tolist()))
    return Network(tuple(nodes), tuple(Link(f"L{n}", f"N{n}", f"N{far}") for n, far in nearest.items()))


def drawn(network):
    return schematic_of(Geometry(network, Projection()))


def least_gap(points):
    return min(np.hypot(*(points[:n] - points[n]).T).min() for n in range(1, len(points)))


@pytest.mark.parametrize(("size", "seed"), [(8, 1), (20, 2), (45, 3), (200, 4)])
def test_sites_are_spread_out_and_keep_their_rough_bearings(size, seed):
    ground = Geometry(town(size, seed), Projection())
    schematic = schematic_of(ground)
    assert least_gap(schematic.points) > np.ptp(schematic.points, axis=0).max() / (4 * size**0.5)
    was, now = (np.diff(each.points[each.ends], axis=1)[:, 0] @ (1, 1j) for each in (ground, schematic))
    assert np.mean(np.abs(np.angle(now / was)) < np.pi / 2) > 0.85


@pytest.mark.parametrize("size", [0, 1, 2, 7, 130])
def test_sites_in_one_place_are_parted(size):
    points = drawn(Network(tuple(Node(f"N{n}", 5, 5) for n in range(size)))).points
    assert len(shapely.get_parts(shapely.union_all(shapely.points(points)))) == size


def test_a_new_site_finds_room_and_moves_none_that_was_saved():
    before = drawn(network := town(12))
    network = with_schematic_saved(network)
    more = replace(network, nodes=(*network.nodes, Node("X", 0, 0), Node("Y", 0, 0)))
    after = drawn(replace(more, links=(*more.links, Link("NX", "N3", "X"))))
    assert (after.points[:12] == before.points).all() and least_gap(after.points) >= 56

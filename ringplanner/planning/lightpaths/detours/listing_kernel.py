"""Listing the routes between two nodes that are short enough and can be protected.

A route is left out if it has a shortcut: a link between two of its nodes that is no longer than the part
it replaces, and runs no risk that this part does not. The shortened route is allowed too, and fits every
ring that the longer one fits. The exception is a link from end to end, when another lightpath with the same
ends may need it.
"""

from ringplanner.planning.compiling.arrays import NONE, Floats, Ints
from ringplanner.planning.compiling.random_kernel import Random, random_below
from ringplanner.planning.compiling.records import record
from ringplanner.planning.compiling.registry import entry_point
from ringplanner.planning.routing.paths_kernel import Fibre, Scratch, has_way, release_claims, shortest_km


@record
class Walk:
    """A depth-first search. At each depth: the node, the link and km that led to it, and its hops tried."""

    km_to_go: Floats
    depth_of: Ints
    node: Ints
    link: Ints
    km: Floats
    first_tried: Ints
    tried: Ints
    # The results: each route's number of links, and then its links.
    found: Ints
    random: Random
    # A shortcut may cost more, so the search in money keeps the routes that have one.
    keeps_all: int = 0
    route_count: int = 0
    found_size: int = 0


@entry_point
def measure_from(fibre: Fibre, scratch: Scratch, walk: Walk, target: int, most_km: float) -> bool:
    """Prepare for routes to `target` of up to `most_km`."""
    release_claims(scratch)
    shortest_km(fibre, scratch, target, NONE, most_km)
    for node in range(fibre.node_count):
        reached = scratch.seen[node] == scratch.visit
        walk.km_to_go[node] = scratch.reached_km[node] if reached else 2 * most_km + 1
    return True


def _adds_no_risk(fibre: Fibre, walk: Walk, link: int, start: int, stop: int) -> bool:
    """Whether the links that lead to the depths from `start` to `stop` run every risk of `link`."""
    for place in range(fibre.first_risk[link], fibre.first_risk[link + 1]):
        run = False
        for depth in range(start, stop + 1):
            for other in range(fibre.first_risk[walk.link[depth]], fibre.first_risk[walk.link[depth] + 1]):
                run = run or fibre.link_risk[other] == fibre.link_risk[place]
        if not run:
            return False
    return True


def _has_shortcut(fibre: Fibre, walk: Walk, depth: int, earliest: int) -> bool:
    """Whether one leads to the node at `depth`, from the depth `earliest` or later."""
    node, taken = walk.node[depth], walk.link[depth]
    for hop in range(fibre.first_hop[node], fibre.first_hop[node + 1]):
        start, link = walk.depth_of[fibre.hop_node[hop]], fibre.hop_link[hop]
        if start < earliest or link == taken:
            continue
        km, replaced = fibre.link_km[link], walk.km[depth] - walk.km[start]
        if start == depth - 1:
            # Of equal parallel links, the first is kept.
            replaced = fibre.link_km[taken]
            shorter = km < replaced or (km == replaced and link < taken)
        else:
            shorter = km <= replaced
        if shorter and _adds_no_risk(fibre, walk, link, start + 1, depth):
            return True
    return False


def _can_be_protected(fibre: Fibre, scratch: Scratch, walk: Walk, depth: int) -> bool:
    stamp = release_claims(scratch)
    for step in range(1, depth + 1):
        link = walk.link[step]
        scratch.claimed[walk.node[step]] = scratch.claimed[fibre.node_count + link] = stamp
        for place in range(fibre.first_risk[link], fibre.first_risk[link + 1]):
            scratch.claimed[fibre.link_risk[place]] = stamp
    return has_way(fibre, scratch, walk.node[depth], walk.node[0], fibre.max_km - walk.km[depth])


def _enter(fibre: Fibre, walk: Walk, depth: int) -> None:
    node = walk.node[depth]
    walk.depth_of[node], walk.tried[depth] = depth, 0
    walk.first_tried[depth] = random_below(walk.random, fibre.first_hop[node + 1] - fibre.first_hop[node])


@entry_point
def list_routes(
    fibre: Fibre,
    scratch: Scratch,
    walk: Walk,
    source: int,
    target: int,
    most_km: float,
    alone: int,
    most_routes: int,
    most_steps: int,
) -> bool:
    """Put routes in `found`, in a random order. Returns whether they are all the routes.

    `alone` says that only one lightpath has these ends. `measure_from` must have been called for `target`.
    """
    depth = 0
    walk.route_count, walk.found_size, walk.node[0], walk.km[0] = 0, 0, source, 0.0
    _enter(fibre, walk, 0)
    while depth >= 0 and most_steps > 0 and walk.route_count < most_routes:
        node, most_steps = walk.node[depth], most_steps - 1
        degree = fibre.first_hop[node + 1] - fibre.first_hop[node]
        if walk.tried[depth] == degree:
            walk.depth_of[node], depth = NONE, depth - 1
            continue
        hop = fibre.first_hop[node] + (walk.first_tried[depth] + walk.tried[depth]) % degree
        walk.tried[depth] += 1
        beyond, km = fibre.hop_node[hop], walk.km[depth] + fibre.link_km[fibre.hop_link[hop]]
        if walk.depth_of[beyond] != NONE or km + walk.km_to_go[beyond] > most_km:
            continue
        walk.node[depth + 1], walk.link[depth + 1], walk.km[depth + 1] = beyond, fibre.hop_link[hop], km
        earliest = 1 if beyond == target and alone == 0 else 0
        if walk.keeps_all == 0 and _has_shortcut(fibre, walk, depth + 1, earliest):
            continue
        if beyond != target:
            depth += 1
            _enter(fibre, walk, depth)
        elif walk.found_size + depth + 2 > len(walk.found):
            break
        elif _can_be_protected(fibre, scratch, walk, depth + 1):
            size = walk.found_size
            walk.found[size] = depth + 1
            for step in range(1, depth + 2):
                walk.found[size + step] = walk.link[step]
            walk.route_count, walk.found_size = walk.route_count + 1, size + depth + 2
    for step in range(depth + 1):
        walk.depth_of[walk.node[step]] = NONE
    return depth < 0

"""Adding, moving and bending."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ringplanner.inventory.renaming import with_routes
from ringplanner.model import Circuit, Lightpath, Link, Network, Node, Point
from ringplanner.model.rings.ring_types import with_rate
from ringplanner.text.names import numbered_names

Ends = tuple[str, str]


def add_nodes(network: Network, points: Iterable[Point]) -> Network:
    names = numbered_names("N", network.plant.node_by_id)
    return replace(network, nodes=(*network.nodes, *(Node(next(names), *point) for point in points)))


def add_links(network: Network, pairs: Iterable[Ends]) -> Network:
    names = numbered_names("L", network.plant.link_by_id)
    return replace(network, links=(*network.links, *(Link(next(names), a, b) for a, b in pairs)))


def add_lightpaths(
    network: Network, pairs: Iterable[Ends], rate: str | None = None, route: tuple[str, ...] | None = None
) -> Network:
    """None is added to a site without equipment."""
    names, bare = numbered_names("P", network.demand.service_by_id), network.plant.without_equipment
    added = (Lightpath(next(names), a, b, route, rate) for a, b in pairs if bare.isdisjoint((a, b)))
    return replace(network, lightpaths=(*network.lightpaths, *added))


def add_circuits(network: Network, pairs: Iterable[Ends], signal: str) -> Network:
    """None is added to a site without equipment."""
    names, bare = numbered_names("C", network.demand.service_by_id), network.plant.without_equipment
    added = (with_rate(Circuit(next(names), a, b), signal) for a, b in pairs if bare.isdisjoint((a, b)))
    return replace(network, circuits=(*network.circuits, *added))


def add_ring(network: Network, points: Sequence[Point]) -> Network:
    network = add_nodes(network, points)
    names = [node.id for node in network.nodes[-len(points) :]]
    return add_links(network, pairwise([*names, names[0]]))


def move_nodes(network: Network, points: Mapping[str, Point]) -> Network:
    def moved(node: Node) -> Node:
        # Tidying the drawing must not give a site coordinates, and its links lengths, that nobody knows.
        if network.plant.geographic and node.position is None:
            return replace(node, drawn_at=points[node.id])
        return replace(node, x=points[node.id][0], y=points[node.id][1], drawn_at=None)

    return replace(network, nodes=tuple(moved(node) if node.id in points else node for node in network.nodes))


def move_in_schematic(network: Network, points: Mapping[str, Point | None]) -> Network:
    """None leaves a site's place to the automatic layout."""
    nodes = (replace(n, schematic_at=points[n.id]) if n.id in points else n for n in network.nodes)
    return replace(network, nodes=tuple(nodes))


def shape_links(network: Network, shapes: Mapping[str, Sequence[Point]]) -> Network:
    links = (
        replace(link, shape=tuple(shapes[link.id])) if link.id in shapes else link for link in network.links
    )
    return replace(network, links=tuple(links)) if shapes else network


def set_routes(network: Network, routes: Mapping[str, tuple[str, ...] | None]) -> Network:
    """Fix routes, or with None release them to the planner."""
    paths = (
        replace(path, links=routes[path.id]) if path.id in routes else path for path in network.lightpaths
    )
    return replace(network, lightpaths=tuple(paths)) if routes else network


def _parted(whole: float | None, share: float) -> tuple[float | None, float | None]:
    if whole is None:
        return None, None
    first = min(whole, round(whole * share, 3))
    return first, max(0.0, round(whole - first, 9))


def insert_node(network: Network, link_id: str, point: Point, bends_before: int, share: float) -> Network:
    """Split a link at a new node, `share` of the way from a.

    Routes, the total length and the total loss are kept. Both parts have all the spare fibres.
    """
    old, grown = network.plant.link_by_id[link_id], add_nodes(network, [point])
    middle, name = grown.nodes[-1].id, next(numbered_names("L", network.plant.link_by_id))
    if network.plant.geographic and not all(network.plant.node_by_id[end].position for end in (old.a, old.b)):
        grown = replace(grown, nodes=(*network.nodes, Node(middle, drawn_at=point)))
    (first_km, second_km), (first_loss, second_loss) = _parted(old.km, share), _parted(old.loss, share)
    first = replace(old, b=middle, km=first_km, loss=first_loss, shape=old.shape[:bends_before])
    second = replace(old, id=name, a=middle, km=second_km, loss=second_loss, shape=old.shape[bends_before:])

    def split(start: str, route: tuple[str, ...]) -> tuple[str, ...]:
        if link_id not in route:
            return route
        place = route.index(link_id)
        # A locked ring may still name a link that has been deleted.
        before = network.plant.link_by_id.get(route[place - 1]) if place else None
        forward = old.a in ((before.a, before.b) if before else (start,))
        return (*route[:place], *((link_id, name) if forward else (name, link_id)), *route[place + 1 :])

    routes = {
        path.id: split(path.a, path.links)
        for path in network.lightpaths
        if path.links and link_id in path.links
    }
    grown = replace(grown, links=(*(first if link is old else link for link in network.links), second))
    return with_routes(set_routes(grown, routes), split)

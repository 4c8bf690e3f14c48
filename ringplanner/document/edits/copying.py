"""Copying part of a network, and pasting it into one."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from ringplanner.model.geo import Point
from ringplanner.model.network import Network, Node
from ringplanner.model.selection import Selection
from ringplanner.text.names import Names


def extract(network: Network, selection: Selection) -> Network:
    """The selection with the nodes it needs, and the links and lightpaths that lie wholly among its nodes."""
    links = [
        link for link in network.links if link.id in selection.links or {link.a, link.b} <= selection.nodes
    ]
    paths = [
        path
        for path in network.lightpaths
        if path.id in selection.lightpaths or (path.a in selection.nodes and path.b in selection.nodes)
    ]
    names = {link.id for link in links}
    ends = {*selection.nodes, *(end for link in links for end in (link.a, link.b))}
    ends.update(end for path in paths for end in (path.a, path.b))
    return Network(
        nodes=tuple(node for node in network.nodes if node.id in ends),
        links=tuple(links),
        lightpaths=tuple(
            path if names.issuperset(path.links or ()) else replace(path, links=None) for path in paths
        ),
        coordinates=network.coordinates,
    )


def _fresh_names(wanted: Iterable[str], taken: Collection[str]) -> dict[str, str]:
    names = Names(taken)
    return {name: names.claim(name) for name in wanted}


def paste(network: Network, part: Network, shift: Callable[[Point], Point]) -> tuple[Network, Selection]:
    """Add a copy of `part`. Lightpaths copied without any link go between the nodes already there."""
    reuse = (
        bool(part.lightpaths)
        and not part.links
        and part.node_by_id.keys() <= network.node_by_id.keys() - network.without_equipment
    )
    nodes = _fresh_names(part.node_by_id, () if reuse else network.node_by_id)
    links = _fresh_names(part.link_by_id, network.link_by_id)
    paths = _fresh_names(part.lightpath_by_id, network.lightpath_by_id)

    def placed(node: Node) -> Node:
        x, y = shift(node.position or node.drawn_at or (0, 0))
        if network.geographic and not (part.geographic and node.position):
            return replace(node, id=nodes[node.id], x=None, y=None, drawn_at=(x, y), aliases=())
        return replace(node, id=nodes[node.id], x=x, y=y, drawn_at=None, aliases=())

    new_links = (
        replace(
            link, id=links[link.id], a=nodes[link.a], b=nodes[link.b], shape=tuple(map(shift, link.shape))
        )
        for link in part.links
    )
    new_paths = (
        replace(
            path,
            id=paths[path.id],
            a=nodes[path.a],
            b=nodes[path.b],
            links=path.links and tuple(links[link] for link in path.links),
        )
        for path in part.lightpaths
    )
    grown = replace(
        network,
        nodes=network.nodes if reuse else (*network.nodes, *map(placed, part.nodes)),
        links=(*network.links, *new_links),
        lightpaths=(*network.lightpaths, *new_paths),
    )
    if reuse:
        return grown, Selection.of("lightpaths", paths.values())
    return grown, Selection(frozenset(nodes.values()), frozenset(links.values()))

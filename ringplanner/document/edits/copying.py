"""Copying part of a network, and pasting it into one."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from ringplanner.model import Circuit, Network, Node, Point, Selection, Service
from ringplanner.text.names import Names


def extract(network: Network, selection: Selection) -> Network:
    """The selection with the nodes it needs, and the links and services that lie wholly among its nodes."""
    links = [
        link for link in network.links if link.id in selection.links or {link.a, link.b} <= selection.nodes
    ]
    services = selection.services
    paths = [
        path
        for path in network.demand.service_by_id.values()
        if path.id in services or (path.a in selection.nodes and path.b in selection.nodes)
    ]
    names = {link.id for link in links}
    ends = {*selection.nodes, *(end for link in links for end in (link.a, link.b))}
    ends.update(end for path in paths for end in (path.a, path.b))
    return Network(
        nodes=tuple(node for node in network.nodes if node.id in ends),
        links=tuple(links),
        coordinates=network.coordinates,
    ).with_services(
        path if isinstance(path, Circuit) or names.issuperset(path.links or ()) else replace(path, links=None)
        for path in paths
    )


def _fresh_names(wanted: Iterable[str], taken: Collection[str]) -> dict[str, str]:
    names = Names(taken)
    return {name: names.claim(name) for name in wanted}


def paste(network: Network, part: Network, shift: Callable[[Point], Point]) -> tuple[Network, Selection]:
    """Add a copy of `part`. Services copied without any link go between the nodes already there."""
    reuse = (
        bool(part.demand.service_by_id)
        and not part.links
        and part.plant.node_by_id.keys() <= network.plant.node_by_id.keys() - network.plant.without_equipment
    )
    nodes = _fresh_names(part.plant.node_by_id, () if reuse else network.plant.node_by_id)
    links = _fresh_names(part.plant.link_by_id, network.plant.link_by_id)
    paths = _fresh_names(part.demand.service_by_id, network.demand.service_by_id)

    def placed(node: Node) -> Node:
        x, y = shift(node.position or node.drawn_at or (0, 0))
        node = replace(node, schematic_at=None)
        if network.plant.geographic and not (part.plant.geographic and node.position):
            return replace(node, id=nodes[node.id], x=None, y=None, drawn_at=(x, y), aliases=())
        return replace(node, id=nodes[node.id], x=x, y=y, drawn_at=None, aliases=())

    new_links = (
        replace(
            link, id=links[link.id], a=nodes[link.a], b=nodes[link.b], shape=tuple(map(shift, link.shape))
        )
        for link in part.links
    )

    def moved(path: Service) -> Service:
        path = replace(path, id=paths[path.id], a=nodes[path.a], b=nodes[path.b])
        return (
            path
            if isinstance(path, Circuit)
            else replace(path, links=path.links and tuple(links[k] for k in path.links))
        )

    grown = replace(
        network,
        nodes=network.nodes if reuse else (*network.nodes, *map(placed, part.nodes)),
        links=(*network.links, *new_links),
    ).with_services([*network.demand.service_by_id.values(), *map(moved, part.demand.service_by_id.values())])
    if reuse:
        return grown, Selection.of("services", paths.values()).within(grown, None)
    return grown, Selection(frozenset(nodes.values()), frozenset(links.values()))

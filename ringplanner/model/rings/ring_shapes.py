"""Laying a ring along a cycle of fibre, and moving its ADMs along that."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import count, pairwise

from ringplanner.model.design import Bearer, Ring, RingLightpath
from ringplanner.model.errors import InputError
from ringplanner.model.network import Network
from ringplanner.text.names import Names
from ringplanner.text.words import listed


def ring_along(
    ring: Ring, start: str, links: Sequence[str], sites: Collection[str], network: Network
) -> Ring:
    """`ring` gives all but the lightpaths, which are idle. Raises InputError unless the links are a cycle."""
    nodes = network.plant.nodes_reached(start, links)
    if nodes[-1:] != [start] or len(set(nodes)) < len(nodes) or len(set(links)) < len(links):
        raise InputError(
            "its route is not a simple cycle. It must pass no node or link twice, and end where it starts."
        )
    if off := [f'"{site}"' for site in sites if site not in nodes]:
        raise InputError(f"its route does not pass {listed(off)}. Every ADM must be on the route.")
    if len(set(sites)) < 2:
        raise InputError("it has fewer than two ADM sites. Name them all.")
    loop = replace(ring, lightpaths=(RingLightpath("", start, start, tuple(links)),))
    others = (path.id for other in network.locked_rings if other.id != ring.id for path in other.lightpaths)
    return with_adms_at(loop, set(sites), network, Names([*network.demand.service_by_id, *others]))


def free_channel(rings: Iterable[Bearer], links: Iterable[str]) -> int:
    """The lowest that none of these rings or systems has on those links."""
    wanted = set(links)
    taken = {ring.channel for ring in rings if not wanted.isdisjoint(ring.links)}
    return next(channel for channel in count(1) if channel not in taken)


def with_adms_at(ring: Ring, sites: Collection[str], network: Network, names: Names) -> Ring:
    """The sites must lie on its fibre. It keeps its direction, and the spans that do not change."""
    nodes, links = network.plant.route_nodes(ring.sites[0], ring.links), ring.links * 2
    cuts = sorted(map(nodes.index, sites))
    kept, paths = {(path.a, path.b): path for path in ring.lightpaths}, []
    for start, end in pairwise([*cuts, cuts[0] + len(ring.links)]):
        a, b = nodes[start], nodes[end % len(ring.links)]
        paths.append(
            kept.get((a, b))
            or RingLightpath(names.claim(f"{ring.id}-{a}"), a, b, links[start:end], added=True)
        )
    return replace(ring, lightpaths=tuple(paths))

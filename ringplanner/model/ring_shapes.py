"""Moving the ADMs of a ring of circuits along its fibre."""

from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

from ringplanner.model.design import Ring, RingLightpath
from ringplanner.model.network import Network
from ringplanner.text.names import Names


def with_adms_at(ring: Ring, sites: Collection[str], network: Network, names: Names) -> Ring:
    """The sites must lie on its fibre. It keeps its direction, and the spans that do not change."""
    nodes, links = network.route_nodes(ring.sites[0], ring.links), ring.links * 2
    cuts = sorted(map(nodes.index, sites))
    kept, paths = {(path.a, path.b): path for path in ring.lightpaths}, []
    for start, end in pairwise([*cuts, cuts[0] + len(ring.links)]):
        a, b = nodes[start], nodes[end % len(ring.links)]
        paths.append(
            kept.get((a, b))
            or RingLightpath(names.claim(f"{ring.id}-{a}"), a, b, links[start:end], added=True)
        )
    return replace(ring, lightpaths=tuple(paths))

"""Carrying new names into rings and designs."""

from collections.abc import Mapping
from dataclasses import replace

from ringplanner.model.design import Design, Ring, RingLightpath
from ringplanner.model.network import Network
from ringplanner.model.selection import Kind


def with_new_names(kind: Kind, renamed: Mapping[str, str], path: RingLightpath) -> RingLightpath:
    if kind == "nodes":
        return replace(path, a=renamed.get(path.a, path.a), b=renamed.get(path.b, path.b))
    if kind == "links":
        return replace(path, links=tuple(renamed.get(link, link) for link in path.links))
    return path if path.added else replace(path, id=renamed.get(path.id, path.id))


def _renamed_ring(ring: Ring, kind: Kind, renamed: Mapping[str, str]) -> Ring:
    names = ring.links if kind == "links" else [p.a if kind == "nodes" else p.id for p in ring.lightpaths]
    if renamed.keys().isdisjoint(names):
        return ring
    return replace(ring, lightpaths=tuple(with_new_names(kind, renamed, path) for path in ring.lightpaths))


def renamed_design(design: Design, network: Network, kind: Kind, renamed: Mapping[str, str]) -> Design | None:
    """The design for `network`, which differs from its own only by these names.

    None if a name clashes with an added lightpath's, or is quoted in a reason.
    """
    if kind == "lightpaths" and not design.placement.keys().isdisjoint(renamed.values()):
        return None
    if kind != "lightpaths" and any(
        f'"{name}"' in item.reason for item in design.unprotected for name in renamed
    ):
        return None
    paths, links = (renamed if kind == each else {} for each in ("lightpaths", "links"))

    return replace(
        design,
        rings=tuple(_renamed_ring(ring, kind, renamed) for ring in design.rings),
        unprotected=tuple(replace(item, id=paths.get(item.id, item.id)) for item in design.unprotected),
        rerouted=tuple(
            replace(
                item,
                id=paths.get(item.id, item.id),
                default_links=tuple(links.get(k, k) for k in item.default_links),
            )
            for item in design.rerouted
        ),
        fingerprint=network.fingerprint,
    )

"""Locking what a design has, letting it go again, and keeping it in step with the network's services."""

from collections.abc import Callable, Collection
from dataclasses import replace

from ringplanner.model.design import Design, Ring, RingLightpath
from ringplanner.model.network import Network
from ringplanner.model.rings.ring_shapes import with_adms_at
from ringplanner.text.names import Names


def tied_to(design: Design, rings: Collection[str]) -> set[str]:
    """With the rings that their services are handed off to, and so on: a service stays only as a whole."""
    found, waiting = set(rings), list(rings)
    while waiting:
        for service, _ in design.legs_on.get(waiting.pop(), ()):
            new = {leg.ring for leg in design.legs_of[service] if leg.ring} - found
            found |= new
            waiting += new
    return found


def lock(
    network: Network, design: Design, rings: Collection[str], built: bool = True
) -> tuple[Network, Design]:
    """Keep rings of the current design, with what they carry: as built, or else only pinned.

    The design stays current: a bound survives one more constraint.
    """
    rings, marked = tied_to(design, rings), []
    for ring in design.rings:
        if ring.id in rings:
            ring = replace(ring, locked=True, planned=(), unconnected=()) if built else _pinned(network, ring)
        marked.append(ring)
    kept = {item.id: item for item in network.in_service}
    for item in design.carried:
        if any(leg.ring in rings for leg in item.legs) and (built or item.id not in kept):
            kept[item.id] = replace(item, planned=not built)
    locked = (ring if ring.id in rings else network.locked_by_id[ring.id] for ring in marked if ring.locked)
    network = replace(network, locked_rings=tuple(locked), in_service=tuple(kept.values()))
    network = _with_disconnections_done(network, rings) if built else network
    return network, replace(design, rings=tuple(marked), fingerprint=network.fingerprint)


def _pinned(network: Network, ring: Ring) -> Ring:
    installed, waiting = network.installed_sites(ring), []
    if installed:
        was = network.locked_by_id[ring.id]
        live = {path.id for path in was.lightpaths if was.connects(path)}
        waiting = [path.id for path in ring.lightpaths if not (path.added or path.part_of or path.id in live)]
    planned = tuple(site for site in ring.sites if site not in installed)
    return replace(ring, locked=True, planned=planned, unconnected=tuple(waiting))


def _with_disconnections_done(network: Network, rings: Collection[str]) -> Network:
    """These rings now stand as they were designed."""
    moved = {name for ring in rings for name, _ in network.legs_in_service.get(ring, ())}
    moved.update(path.id for ring in rings for path in network.locked_by_id[ring].lightpaths)
    left = ((item, tuple(leg for leg in item.legs if leg.ring not in rings)) for item in network.ceased)
    return replace(
        network,
        connected=network.connected - moved,
        ceased=tuple(replace(item, legs=legs) for item, legs in left if legs),
    )


def unpinned(network: Network, rings: Collection[str]) -> Network:
    """Of these rings, only what is installed stays."""
    planned = {c.id for c in network.in_service if c.planned and any(leg.ring in rings for leg in c.legs)}
    planned.update(name for ring in network.locked_rings if ring.id in rings for name in ring.unconnected)
    network, names, kept = out_of_service(network, planned), Names(taken_ids(network)), []
    for ring in network.locked_rings:
        if ring.id not in rings or not ring.planned:
            kept.append(ring)
        elif sites := network.installed_sites(ring):
            kept.append(replace(with_adms_at(ring, sites, network, names), planned=()))
    return replace(network, locked_rings=tuple(kept))


def from_scratch(network: Network) -> Network:
    return replace(network, locked_rings=(), in_service=(), installed=(), connected=frozenset(), ceased=())


def with_idle_in_use(network: Network) -> Network:
    return replace(network, settings=replace(network.settings, reuse_idle=True))


def taken_ids(network: Network) -> list[str]:
    return [*network.service_by_id, *network.locked_lightpaths]


def altered(before: Network, after: Network) -> list[str]:
    """Of the services that were in place, those that have other ends or another rate."""
    names = [*(item.id for item in before.in_service), *before.locked_lightpaths, *sorted(before.connected)]
    pairs = ((before.service_by_id.get(name), after.service_by_id.get(name)) for name in names)
    return [
        new.id
        for old, new in pairs
        if old and new and old is not new
        if ({old.a, old.b}, old.rate) != ({new.a, new.b}, new.rate)
    ]


def as_installed(network: Network) -> tuple[Ring, ...]:
    """The locked rings, without what is only pinned."""
    return unpinned(network, network.locked_by_id).locked_rings


def out_of_service(network: Network, services: Collection[str]) -> Network:
    """Their slots fall free, and their lightpaths idle. A built ring keeps its ADMs."""
    if not (services and (network.locked_rings or network.in_service)):
        return network
    ring_of = {path.id: ring.id for ring in network.locked_rings for path in ring.lightpaths}
    names = Names(taken_ids(network))

    def emptied(path: RingLightpath) -> RingLightpath:
        if path.added or path.service not in services:
            return path
        return replace(path, id=names.claim(f"{ring_of[path.id]}-was-{path.id}"), added=True, part_of=None)

    rings = (
        replace(ring, unconnected=tuple(name for name in ring.unconnected if name not in services))
        for ring in with_locked_lightpaths(network, emptied).locked_rings
    )
    return replace(
        network,
        locked_rings=tuple(rings),
        in_service=tuple(item for item in network.in_service if item.id not in services),
    )


def with_locked_lightpaths(network: Network, change: Callable[[RingLightpath], RingLightpath]) -> Network:
    rings = tuple(
        replace(ring, lightpaths=tuple(map(change, ring.lightpaths))) for ring in network.locked_rings
    )
    return replace(network, locked_rings=rings) if rings else network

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
            installed = ring.sites if built else network.installed_sites(ring)
            ring = replace(
                ring, locked=True, planned=tuple(site for site in ring.sites if site not in installed)
            )
        marked.append(ring)
    kept = {item.id: item for item in network.in_service}
    for item in design.carried:
        if any(leg.ring in rings for leg in item.legs) and (built or item.id not in kept):
            kept[item.id] = replace(item, planned=not built)
    locked = (ring if ring.id in rings else network.locked_by_id[ring.id] for ring in marked if ring.locked)
    network = replace(network, locked_rings=tuple(locked), in_service=tuple(kept.values()))
    return network, replace(design, rings=tuple(marked), fingerprint=network.fingerprint)


def unlock(network: Network, rings: Collection[str]) -> Network:
    """What they carried is planned afresh."""
    freed = {item.id for item in network.in_service if any(leg.ring in rings for leg in item.legs)}
    kept = tuple(ring for ring in network.locked_rings if ring.id not in rings)
    return out_of_service(replace(network, locked_rings=kept), freed)


def unpinned(network: Network, rings: Collection[str]) -> Network:
    """Of these rings, only what is installed stays."""
    planned = {c.id for c in network.in_service if c.planned and any(leg.ring in rings for leg in c.legs)}
    network, names, kept = out_of_service(network, planned), Names(taken_ids(network)), []
    for ring in network.locked_rings:
        if ring.id not in rings or not ring.planned:
            kept.append(ring)
        elif sites := network.installed_sites(ring):
            kept.append(replace(with_adms_at(ring, sites, network, names), planned=()))
    return replace(network, locked_rings=tuple(kept))


def from_scratch(network: Network) -> Network:
    return replace(network, locked_rings=(), in_service=(), installed=(), connected=frozenset())


def with_idle_in_use(network: Network) -> Network:
    return replace(network, settings=replace(network.settings, reuse_idle=True))


def taken_ids(network: Network) -> list[str]:
    return [*network.service_by_id, *network.locked_lightpaths]


def altered(before: Network, after: Network) -> list[str]:
    """Of the services that were in place, those that have other ends or another rate, or now want a ring."""
    names = [*(item.id for item in before.in_service), *before.locked_lightpaths, *sorted(before.connected)]
    pairs = ((before.service_by_id.get(name), after.service_by_id.get(name)) for name in names)
    return [
        new.id
        for old, new in pairs
        if old and new and old is not new
        if ({old.a, old.b}, old.rate) != ({new.a, new.b}, new.rate)
        or (new.protected and new.id in before.connected)
    ]


def as_installed(network: Network) -> tuple[Ring, ...]:
    """The locked rings, without what is only pinned."""
    return unpinned(network, network.locked_by_id).locked_rings


def out_of_service(network: Network, services: Collection[str]) -> Network:
    """Their slots fall free, and their lightpaths idle. A built ring keeps its ADMs."""
    if not (services and (network.locked_rings or network.in_service or network.connected)):
        return network
    ring_of = {path.id: ring.id for ring in network.locked_rings for path in ring.lightpaths}
    names = Names(taken_ids(network))

    def emptied(path: RingLightpath) -> RingLightpath:
        if path.added or path.service not in services:
            return path
        return replace(path, id=names.claim(f"{ring_of[path.id]}-was-{path.id}"), added=True, part_of=None)

    return replace(
        with_locked_lightpaths(network, emptied),
        in_service=tuple(item for item in network.in_service if item.id not in services),
        connected=network.connected.difference(services),
    )


def with_locked_lightpaths(network: Network, change: Callable[[RingLightpath], RingLightpath]) -> Network:
    rings = tuple(
        replace(ring, lightpaths=tuple(map(change, ring.lightpaths))) for ring in network.locked_rings
    )
    return replace(network, locked_rings=rings) if rings else network

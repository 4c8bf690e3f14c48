"""Locked rings, and keeping them in step with edits."""

from collections.abc import Callable, Collection
from dataclasses import replace

from ringplanner.model.design import Design, RingLightpath
from ringplanner.model.network import Network


def lock(network: Network, design: Design, rings: Collection[str]) -> tuple[Network, Design]:
    """Lock rings of the current design. It stays current: a bound survives one more constraint."""
    marked = tuple(replace(ring, locked=True) if ring.id in rings else ring for ring in design.rings)
    network = replace(network, locked_rings=tuple(ring for ring in marked if ring.locked))
    return network, replace(design, rings=marked, fingerprint=network.fingerprint)


def unlock(network: Network, rings: Collection[str]) -> Network:
    return replace(network, locked_rings=tuple(ring for ring in network.locked_rings if ring.id not in rings))


def with_locked_lightpaths(network: Network, change: Callable[[RingLightpath], RingLightpath]) -> Network:
    rings = tuple(
        replace(ring, lightpaths=tuple(map(change, ring.lightpaths))) for ring in network.locked_rings
    )
    return replace(network, locked_rings=rings) if rings else network

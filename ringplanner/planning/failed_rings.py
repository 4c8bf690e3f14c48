"""The built rings and systems whose light no longer works. They keep their load, and take nothing new."""

from dataclasses import replace

from ringplanner.inventory.building import as_lit
from ringplanner.model import Network
from ringplanner.model.design import NO_DESIGN
from ringplanner.model.network import worked_out_once


def failed_rings(network: Network) -> frozenset[str]:
    return _failed(network) - failed_systems(network)


def failed_systems(network: Network) -> frozenset[str]:
    """The wavelengths too."""
    return _failed(network).intersection(network.inventory.system_by_id)


@worked_out_once
def _failed(network: Network) -> frozenset[str]:
    if not (network.settings.light and network.sections):
        return frozenset()
    from ringplanner.planning.light.built import Built
    from ringplanner.planning.light.shelf import Shelf

    kept = replace(
        NO_DESIGN, rings=network.locked_rings, systems=network.systems, wavelengths=network.wavelengths
    )
    standing = as_lit(network)
    return frozenset(kept.hops[hop.id][0].id for hop in Built(standing, kept, Shelf(standing)).failing)

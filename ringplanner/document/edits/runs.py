"""Taking a run's routes into the network, and going back to the network of an earlier run."""

from collections.abc import Mapping
from dataclasses import replace

from ringplanner.document.edits.drawing import set_routes
from ringplanner.inventory.building import as_installed, with_inventory_of
from ringplanner.model import Design, Network


def fix_routes(
    network: Network, design: Design, routes: Mapping[str, tuple[str, ...]]
) -> tuple[Network, Design]:
    """Fix routes that the design takes. It stays current: a bound survives one more constraint."""
    network = set_routes(network, routes)
    rerouted = tuple(item for item in design.rerouted if item.id not in routes)
    return network, replace(design, rerouted=rerouted, fingerprint=network.fingerprint)


def with_choices_of(earlier: Network, network: Network) -> Network | None:
    """`network` under the rules, routes and locks of `earlier`; None if their fibre or services differ."""
    routes = {path.id: path.links for path in earlier.lightpaths}
    result = with_inventory_of(earlier, replace(set_routes(network, routes), settings=earlier.settings))
    if (as_installed(earlier), earlier.installed) != (as_installed(network), network.installed):
        # What has been built since drew on the store, and what was taken out went into it.
        result = replace(result, spares=earlier.spares)
    return result if result.poses_same_problem(earlier) else None


def minimising(network: Network, aim: str) -> Network:
    """For the fewest ADMs, or for the least cost."""
    return replace(network, settings=replace(network.settings, minimise=aim))

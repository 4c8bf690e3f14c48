"""When a network's data call for giving every circuit a way."""

from dataclasses import replace

from ringplanner.analysis.pieces import islands
from ringplanner.model import NEEDED, NEVER, Network
from ringplanner.planning.routing.plant import PlantGraph


def calls_for_carry_all(network: Network) -> bool:
    """Whether a circuit is unprotected by choice, or has an end on a spur."""
    return not all(circuit.protected for circuit in network.circuits) or _has_circuits_on_spurs(network)


def _has_circuits_on_spurs(network: Network) -> bool:
    from ringplanner.planning.routing.weak_points import WeakPoints

    if not network.circuits:
        return False
    plant, nodes = PlantGraph(network), network.plant.node_by_id
    bridges = {plant.link_ids[link] for link in WeakPoints(plant).bridges}
    joined = islands(nodes, network.links)
    meshed = islands(nodes, (link for link in network.links if link.id not in bridges))
    return any(c.b in joined[c.a] and c.b not in meshed[c.a] for c in network.circuits)


def carrying_all(network: Network) -> Network:
    """Without hand-offs, a circuit from a spur would get no ring, and a system all the way."""
    settings = replace(network.settings, carry_all=True)
    if settings.hand_offs == NEVER and _has_circuits_on_spurs(network):
        settings = replace(settings, hand_offs=NEEDED)
    return replace(network, settings=settings)

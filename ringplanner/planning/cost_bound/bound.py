"""What every design must buy."""

from ringplanner.model import Design, Network, Progress
from ringplanner.model.equipment.catalogue import ADM


def cost_bound(network: Network, fewest: Design, progress: Progress, deadline: float) -> float:
    """`fewest` is a verified design with a proved bound on its ADMs. A missing price counts as nothing."""
    rates = {kind.rate for kind in network.costs.kinds} | {path.rate for path in network.lightpaths}
    cheapest = min((network.costs.price(ADM, rate) or 0.0 for rate in rates), default=0.0)
    return cheapest * max(0, fewest.lower_bound - sum(ring.adms for ring in network.locked_rings))

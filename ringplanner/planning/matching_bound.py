"""The lower bound of the paper's Observation 4: 2n less the most attachments at each node."""

from collections import Counter
from collections.abc import Sequence

from ringplanner.planning.end_nodes import arc_of, match_ends
from ringplanner.planning.kernels.arrays import NONE
from ringplanner.planning.progress import Progress
from ringplanner.planning.traffic import Traffic

# A node and a rate.
Junction = tuple[int, int]


def most_attachments(
    traffic: Traffic, progress: Progress, partner: Sequence[int] | None = None
) -> dict[Junction, int]:
    """How many ADMs can be shared at each node and rate, in any design.

    A lightpath that is free to change its route is taken to fit with every other. If there is
    none, `partner` may give the maximum matching of all lightpaths, to save finding it again.
    """
    fixed = [route for route in traffic.default_routes() if not traffic.demands[route].free]
    if partner is None or len(fixed) < traffic.lightpath_count:
        partner = match_ends(traffic, fixed, progress)
    matched = Counter(
        (traffic.tail[arc_of(fixed, end)], traffic.demands[fixed[end >> 1]].rate)
        for end, other in enumerate(partner)
        if other != NONE
    )
    ends: Counter[Junction] = Counter()
    free: Counter[Junction] = Counter()
    for demand in traffic.demands:
        for node in (demand.route.nodes[0], demand.route.nodes[-1]):
            ends[node, demand.rate] += len(demand.lightpaths)
            free[node, demand.rate] += len(demand.lightpaths) * demand.free
    return {place: min(count // 2, matched[place] // 2 + free[place]) for place, count in ends.items()}


def matching_bound(traffic: Traffic, attachments: dict[Junction, int]) -> int:
    return 2 * traffic.lightpath_count - sum(attachments.values())

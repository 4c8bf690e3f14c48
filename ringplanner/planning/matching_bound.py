"""The lower bound of the paper's Observation 4: 2n less the most attachments at each node."""

from collections import Counter
from collections.abc import Sequence

from ringplanner.model.progress import Progress
from ringplanner.planning.end_nodes import arc_of, match_ends
from ringplanner.planning.kernels.arrays import NONE
from ringplanner.planning.traffic import Traffic


def most_attachments(traffic: Traffic, progress: Progress, partner: Sequence[int] | None = None) -> list[int]:
    """How many ADMs can be shared at each junction, in any design.

    A lightpath that is free to change its route is taken to fit with every other. If there is
    none, `partner` may give the maximum matching of all lightpaths, to save finding it again.
    """
    fixed = [route for route in traffic.default_routes() if not traffic.demands[route].free]
    if partner is None or len(fixed) < traffic.lightpath_count:
        partner = match_ends(traffic, fixed, progress)
    matched = Counter(
        traffic.junction_of[arc_of(fixed, end)] for end, other in enumerate(partner) if other != NONE
    )
    ends, free = traffic.ends_at(), traffic.ends_at(only_free=True)
    return [min(count // 2, matched[junction] // 2 + free[junction]) for junction, count in enumerate(ends)]


def matching_bound(traffic: Traffic, attachments: list[int]) -> int:
    return 2 * traffic.lightpath_count - sum(attachments)

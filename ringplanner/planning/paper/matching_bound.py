"""The lower bound of the paper's Observation 4: 2n less the most attachments at each node."""

from collections.abc import Sequence

from ringplanner.model.progress import Progress
from ringplanner.planning.chains.traffic import Traffic
from ringplanner.planning.paper.end_nodes import attachments_in, match_ends


def most_attachments(traffic: Traffic, progress: Progress) -> list[int]:
    """How many ADMs can be shared at each junction, in any design.

    A lightpath that is free to change its route is taken to fit with every other.
    """
    fixed = [route for route in traffic.default_routes() if not traffic.demands[route].free]
    matched = attachments_in(traffic, fixed, match_ends(traffic, fixed, progress))
    ends, free = traffic.ends_at(), traffic.ends_at(only_free=True)
    return [min(count // 2, matched[junction] + free[junction]) for junction, count in enumerate(ends)]


def matching_bound(traffic: Traffic, attachments: Sequence[int]) -> int:
    return 2 * traffic.lightpath_count - sum(attachments)

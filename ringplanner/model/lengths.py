"""The one way in which lengths are compared, by the planner and the verifier alike.

A sum of floats depends on its order, so a ring at the edge of its limit could pass one check and fail the
next. Under a limit, each length is therefore rounded to a binary step about 10⁻¹⁵ of that limit. Sums
up to several times the limit are then exact in any order, and `total <= ring_limit` has one answer.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

# 0.1 + 0.2 must be as long as 0.3.
TOLERANCE = 1e-9


class Lengths(NamedTuple):
    """Lengths for choosing and checking routes, in which an unknown one counts as 1. Never for display."""

    km: Mapping[str, float]
    ring_limit: float = math.inf
    step: float = 0.0

    @staticmethod
    def of(link_km: Mapping[str, float | None], max_ring_km: float | None) -> "Lengths":
        lengths = {link: 1.0 if km is None else float(km) for link, km in link_km.items()}
        if max_ring_km is None:
            return Lengths(lengths)
        # No ring is longer than all the fibre.
        limit = min(max_ring_km * (1 + TOLERANCE), 2 * math.fsum(lengths.values()) + 1)
        step = math.ldexp(1.0, max(-500, math.frexp(limit)[1] - 50))
        rounded = {link: round(km / step) * step for link, km in lengths.items()}
        return Lengths(rounded, math.floor(limit / step) * step, step)

    def longest_route(self, default_km: float, detour: float = 1.0) -> float:
        """How long a route may be. With no detour, the longest that ties with the default route."""
        return (default_km * (1 + TOLERANCE) + 64 * self.step) * detour

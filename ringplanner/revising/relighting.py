"""Giving a design the light and the cost that go with its rings."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from ringplanner.analysis.materials import with_cost
from ringplanner.model import Design, Network, Progress

if TYPE_CHECKING:
    from ringplanner.planning.light.lighting import Known

# Even a late design gets so long. It is enough for all but the largest.
LEAST_SECONDS = 0.5


def relit(
    network: Network,
    design: Design,
    progress: Progress,
    deadline: float = math.inf,
    known: "Known | None" = None,
) -> Design:
    """Whatever light it had is planned afresh, and with light off it has none. It is not verified.

    Lightings that are given one `known`, empty at first, work out each hop only once.
    """
    design = design.without_cost_bound()
    if design.sections or design.units or design.unlit or design.cost is not None:
        design = replace(design, units=(), sections=(), unlit=(), cost=None)
    if not network.settings.light:
        return with_cost(network, design)
    from ringplanner.planning.light.lighting import lit_as_rearranged

    deadline = max(deadline, progress.seconds + LEAST_SECONDS)
    return with_cost(network, lit_as_rearranged(network, design, progress, deadline, known))

"""One run of the planner, from network to design."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ringplanner.model import COST, NEVER, Design, Network, Progress
from ringplanner.model.rules import ADMS
from ringplanner.planning.carrying.ways import with_ways
from ringplanner.planning.compiling.waiting import with_kernels
from ringplanner.planning.fewest_adms import CHECKING_FIRST, VERIFYING, fewest_adms
from ringplanner.planning.hand_offs.parts import HANDING_OFF
from ringplanner.planning.lightpaths.chains.traffic import ROUTING, route_traffic
from ringplanner.planning.lightpaths.paper.end_nodes import MATCHING
from ringplanner.planning.lightpaths.paper.rpa import ADJUSTING, COMPLETING
from ringplanner.planning.searches import Searches, Verify


def stages(method: str, network: Network) -> Sequence[str]:
    first, searching = [ROUTING, MATCHING, ADJUSTING, COMPLETING], [CHECKING_FIRST]
    if network.circuits and not network.lightpaths:
        first = []
    elif method == "best":
        from ringplanner.planning.lightpaths import optimiser

        searching += optimiser.stages(network.settings.max_detour)
    if network.circuits:
        from ringplanner.planning.circuits.run import GROOMING, PLACING

        first, searching = [*first, PLACING], [*searching, GROOMING]
    first = [HANDING_OFF, *first] if network.settings.hand_offs != NEVER else first
    if network.settings.minimise == COST:
        from ringplanner.planning.least_cost import BOUNDING_COST, SAVING_MONEY

        return *first, *(searching if method == "best" else ()), VERIFYING, BOUNDING_COST, SAVING_MONEY
    return *first, *(searching if method == "best" else ()), VERIFYING


def make_design(
    network: Network, method: str, time_limit: float, seed: int, progress: Progress, verified: Verify
) -> Design:
    """Every design is passed through `verified`, which names and lights its rings, before anyone sees it."""
    if network.settings.retire:
        from ringplanner.planning.retiring import retired

        def plan(parts: Network, finished: Verify) -> Design:
            return make_design(parts, method, time_limit, seed, progress, finished)

        return retired(network, progress, verified, plan)
    folders = ["routing", "channels"]
    if network.lightpaths:
        folders += ["lightpaths"] if method == "best" else ["lightpaths/chains", "lightpaths/paper"]
    if network.circuits:
        folders.append("circuits")

    def finished(design: Design, progress: Progress, deadline: float) -> Design:
        return verified(with_ways(network, design, progress, deadline), progress, deadline)

    run = partial(_run, network, method, time_limit, seed, progress, finished)
    return with_kernels(folders, run, time_limit if method == "best" else 0, progress)


def _run(
    network: Network, method: str, time_limit: float, seed: int, progress: Progress, verified: Verify
) -> Design:
    design = _search(network, method, time_limit, seed, progress, verified)
    if not design.unlit or progress.stopped:
        return design
    from ringplanner.planning.second_try import with_other_routes

    def search(narrowed: Network) -> Design:
        narrowed = replace(narrowed, settings=replace(narrowed.settings, minimise=ADMS))
        # Its designs are for another network, so nobody is shown them.
        seconds, unseen = max(0.0, time_limit - progress.seconds) / 2, Progress()
        with unseen.also_stopping(lambda: progress.stopped):
            return _search(narrowed, method, seconds, seed, unseen, lambda found, *_: found)

    due = time_limit if method == "best" else math.inf
    return with_other_routes(network, design, search, lambda found: verified(found, progress, due))


def _search(
    network: Network, method: str, time_limit: float, seed: int, progress: Progress, verified: Verify
) -> Design:
    searches = Searches(network, method, seed, progress)
    if network.settings.minimise != COST:
        return fewest_adms(searches, method, time_limit, seed, progress, verified)
    from ringplanner.planning.least_cost import least_cost

    return least_cost(searches, method, time_limit, seed, progress, verified)


def has_tied_routes(network: Network) -> bool:
    return any(demand.free for demand in route_traffic(network, Progress())[0].demands)

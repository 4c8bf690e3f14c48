"""One run of the planner, from network to design."""

from collections.abc import Callable, Sequence

from ringplanner.model.design import Design
from ringplanner.model.network import Network
from ringplanner.model.progress import Progress
from ringplanner.planning.building.designs import DesignBuilder
from ringplanner.planning.chains.traffic import ROUTING, route_traffic
from ringplanner.planning.compiling import cache
from ringplanner.planning.paper.end_nodes import MATCHING
from ringplanner.planning.paper.guarantees import guarantees
from ringplanner.planning.paper.matching_bound import matching_bound, most_attachments_with_choice
from ringplanner.planning.paper.rpa import (
    ADJUSTING,
    COMPLETING,
    complete_partition,
    one_plus_one,
    rpa,
    rpa_load,
)

CHECKING_FIRST = "Verifying the first design"
VERIFYING = "Verifying the design"
GIVEN_LOCKS = "The lower bound holds given the locked rings. Without them, fewer ADMs might do."
STILL_COMPILING = "The optimiser was still being compiled, which happens once. Another run may do better."


OTHER_METHODS = {"trivial": one_plus_one, "rpa-load": rpa_load}


def stages(method: str, max_detour: float) -> Sequence[str]:
    searching: Sequence[str] = ()
    if method == "best":
        from ringplanner.planning import optimiser

        searching = CHECKING_FIRST, *optimiser.stages(max_detour)
    return ROUTING, MATCHING, ADJUSTING, COMPLETING, *searching, VERIFYING


def make_design(
    network: Network,
    method: str,
    time_limit: float,
    seed: int,
    progress: Progress,
    verified: Callable[[Design, Progress], Design],
) -> Design:
    """Every design is passed through `verified` before anyone sees it."""
    traffic, unprotected = route_traffic(network, progress)
    routes = traffic.default_routes()

    # Every design is compared with RPA's, and RPA's matchings give the first bound.
    partition, matched = rpa(traffic, routes, progress)
    builder = DesignBuilder(network, method, unprotected, rpa_adms=traffic.adms(partition.chains))
    most = most_attachments_with_choice(traffic, matched, network.settings.max_detour, progress)
    bound = matching_bound(traffic, most)
    notes = [GIVEN_LOCKS] if network.locked_rings else guarantees(traffic, method)
    if method in OTHER_METHODS:
        partition = OTHER_METHODS[method](traffic, routes, progress)
    if method != "best":
        progress.begin(VERIFYING)
        return verified(builder.design(traffic, partition, bound, notes), progress)

    progress.begin(CHECKING_FIRST)
    started = progress.seconds
    first = builder.design(traffic, partition, bound, notes)
    # The last design must be closed, built and verified, and each takes about as long as this building did.
    deadline = time_limit - 3 * (progress.seconds - started)
    verified(first, progress)
    if not routes or progress.seconds >= deadline:
        return first
    progress.show(first, builder.locked_adms)

    from ringplanner.planning.optimiser import MostAttachments, Optimiser, Outcome

    compiled, start = cache.is_built(), Outcome(traffic, partition.chains, bound)
    optimiser = Optimiser(start, MostAttachments(matched, most), seed, deadline, progress)
    traffic, chains, bound = outcome = optimiser.run(network.settings.max_detour)
    progress.begin(VERIFYING)
    if outcome == start:
        return first
    if not compiled and traffic.adms(chains) > bound:
        notes.append(STILL_COMPILING)
    # Stop no longer applies: it is what asks for this design.
    partition = complete_partition(traffic, chains, Progress())
    return verified(builder.design(traffic, partition, bound, notes), Progress())


def has_tied_routes(network: Network) -> bool:
    return any(demand.free for demand in route_traffic(network, Progress())[0].demands)

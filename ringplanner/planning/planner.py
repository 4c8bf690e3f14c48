"""One run of the planner, from network to design."""

from collections.abc import Callable, Sequence

from ringplanner.model.design import Design
from ringplanner.model.network import Network
from ringplanner.model.progress import Progress
from ringplanner.planning import optimiser
from ringplanner.planning.building.rings import build_rings, rerouted_in
from ringplanner.planning.chains.traffic import ROUTING, route_traffic
from ringplanner.planning.compiling import cache
from ringplanner.planning.optimiser import Limits, Optimiser, Outcome
from ringplanner.planning.paper.end_nodes import MATCHING, chains_of, match_ends
from ringplanner.planning.paper.guarantees import guarantees
from ringplanner.planning.paper.matching_bound import attachments_in, matching_bound, most_attachments
from ringplanner.planning.paper.rpa import ADJUSTING, COMPLETING, adjust_partition, one_plus_one, rpa_load

VERIFYING = "Verifying the design"
GIVEN_LOCKS = "The lower bound holds given the locked rings. Without them, fewer ADMs might do."
STILL_COMPILING = "The optimiser was still being compiled, which happens once. Another run may do better."


def stages(method: str, max_detour: float) -> Sequence[str]:
    searching = optimiser.stages(max_detour) if method == "best" else ()
    return ROUTING, MATCHING, ADJUSTING, COMPLETING, *searching, VERIFYING


def make_design(
    network: Network,
    method: str,
    time_limit: float,
    seed: int,
    progress: Progress,
    verified: Callable[[Design], Design],
) -> Design:
    """Every design is passed through `verified` before anyone sees it."""
    traffic, unprotected = route_traffic(network, progress)
    routes = traffic.default_routes()
    partner = match_ends(traffic, routes, progress)
    matched, free = attachments_in(traffic, routes, partner), any(demand.free for demand in traffic.demands)
    limits = Limits(matched, most_attachments(traffic, progress) if free else matched)
    chains = adjust_partition(traffic, chains_of(routes, partner), progress)
    locked = sum(ring.adms for ring in network.locked_rings)
    rpa_adms, notes = locked + traffic.adms(chains), [GIVEN_LOCKS] if locked else guarantees(traffic, method)

    def design_of(outcome: Outcome, progress: Progress) -> Design:
        adms = outcome.traffic.adms(outcome.chains)
        rings = build_rings(network, outcome.traffic, outcome.chains, progress)
        if method != "best":
            progress.begin(VERIFYING)
        design = Design(
            method=method,
            adms=locked + adms,
            lower_bound=locked + outcome.lower_bound,
            optimal=adms == outcome.lower_bound,
            rings=rings,
            unprotected=tuple(unprotected),
            notes=tuple(notes),
            rpa_adms=rpa_adms,
            fingerprint=network.fingerprint,
            rerouted=rerouted_in(rings, traffic) if outcome.traffic.has_choices else (),
        )
        return verified(design)

    if method == "trivial":
        chains = one_plus_one(routes)
    elif method == "rpa-load":
        chains = rpa_load(traffic, progress)
    started, start = progress.seconds, Outcome(traffic, chains, matching_bound(traffic, limits.on_any_routes))
    first = design_of(start, progress)
    # Making the last design will take as long as making this one did.
    deadline = time_limit - (progress.seconds - started)
    if method != "best" or not chains or progress.seconds >= deadline:
        return first
    progress.show(first, locked)
    compiled = cache.is_built()
    outcome = Optimiser(start, limits, seed, deadline, progress).run(network.settings.max_detour)
    if not compiled and outcome.traffic.adms(outcome.chains) > outcome.lower_bound:
        notes.append(STILL_COMPILING)
    progress.begin(VERIFYING)
    # Stop no longer applies: it is what asks for this design.
    return first if outcome == start else design_of(outcome, Progress())

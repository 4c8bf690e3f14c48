"""One run of the planner, from network to design."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ringplanner.inventory.building import as_kept
from ringplanner.model import NEVER, Design, Network, Progress, Stopped
from ringplanner.planning.carrying.ways import with_ways
from ringplanner.planning.circuits.stranded import with_stranded_placed
from ringplanner.planning.compiling.waiting import with_kernels
from ringplanner.planning.hand_offs.parts import HANDING_OFF, Parts
from ringplanner.planning.lightpaths.building.idle import with_idle_reused
from ringplanner.planning.lightpaths.chains.traffic import ROUTING, route_traffic
from ringplanner.planning.lightpaths.paper.end_nodes import MATCHING
from ringplanner.planning.lightpaths.paper.rpa import ADJUSTING, COMPLETING
from ringplanner.planning.lightpaths.run import LightpathRun
from ringplanner.planning.plainest import plainest

CHECKING_FIRST = "Verifying the first design"
VERIFYING = "Verifying the design"
FIRST_FIT = "Each circuit went on the first ring with room. Only the method Fewest ADMs searches further."
SITES_CHOSEN = "Some hand-off sites were a matter of choice. The bound holds for any, and so may be low."
SHARE_FOR_LIGHT = 0.25

# The number is when lighting should end, in `progress.seconds`.
Verify = Callable[[Design, Progress, float], Design]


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
    return *first, *(searching if method == "best" else ()), VERIFYING


def make_design(
    network: Network, method: str, time_limit: float, seed: int, progress: Progress, verified: Verify
) -> Design:
    """Every design is passed through `verified`, which names and lights its rings, before anyone sees it."""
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
        # Its designs are for another network, so nobody is shown them.
        seconds, unseen = max(0.0, time_limit - progress.seconds) / 2, Progress()
        with unseen.also_stopping(lambda: progress.stopped):
            return _search(narrowed, method, seconds, seed, unseen, lambda found, *_: found)

    due = time_limit if method == "best" else math.inf
    return with_other_routes(network, design, search, lambda found: verified(found, progress, due))


def _search(
    network: Network, method: str, time_limit: float, seed: int, progress: Progress, verified: Verify
) -> Design:
    given, network = network, with_stranded_placed(network, progress)
    stranded = network.inventory.carried_ids - given.inventory.carried_ids
    inserted = sum(ring.adms for ring in network.locked_rings) - sum(ring.adms for ring in given.locked_rings)
    parts = Parts(network, progress)
    network = with_idle_reused(parts.network, progress)
    lightpaths, circuits = LightpathRun(network, parts.chosen, method, progress), None
    if network.circuits:
        from ringplanner.planning.circuits.run import Groomer

        circuits = Groomer(network, parts.chosen, stranded, seed, progress)
    grooming = bool(circuits and circuits.has_work)

    def design(*notes: str) -> Design:
        whole = replace(lightpaths.design(), carried=network.in_service)
        whole = parts.joined(circuits.added_to(whole) if circuits else whole)
        if inserted:
            # These ADMs were put in for stranded circuits, which might have done with others.
            rings = tuple(as_kept(given, ring) for ring in whole.rings)
            whole = replace(whole, rings=rings, lower_bound=whole.lower_bound - inserted, optimal=False)
        if parts.chosen:
            notes += (SITES_CHOSEN,)
        notes = whole.notes if whole.optimal else (*whole.notes, *notes)
        return replace(whole, notes=notes, fingerprint=given.fingerprint)

    def plain(found: Design) -> Design:
        return plainest(given, found, progress)

    if method != "best":
        progress.begin(VERIFYING)
        return verified(plain(design(FIRST_FIT) if grooming else design()), progress, math.inf)
    progress.begin(CHECKING_FIRST)
    started = progress.seconds
    found = design()
    # The last design must be closed, built and verified, and each takes about as long as this building did.
    deadline = time_limit - 3 * (progress.seconds - started)
    # Time spent on a design that will only be shown is lost to the search. With light, it may be the result.
    is_draft = grooming and not network.settings.light and progress.seconds < deadline
    first = found if is_draft else plain(found)
    started, due = progress.seconds, time_limit / 8 if lightpaths.has_work or grooming else time_limit
    first = verified(first, progress, due)
    was_hurried = bool(network.settings.light) and progress.seconds > due
    if network.settings.light or network.settings.carry_all:
        deadline -= _seconds_for_light(first, progress.seconds - started, time_limit)
    if not (lightpaths.has_work or grooming) or progress.seconds >= deadline:
        return verified(plain(found), Progress(), 0) if is_draft else first
    progress.show(first)
    # The search goes on from its own design, which still has any ADMs that `plain` has dropped.
    progress.found(found.adms, found.lower_bound)
    changed = False
    if lightpaths.has_work:
        progress.count_from(lightpaths.adms, lightpaths.lower_bound)
        changed = lightpaths.improve(seed, (progress.seconds + deadline) / 2 if grooming else deadline)
        progress.found(lightpaths.adms, lightpaths.lower_bound)
    if circuits and grooming:
        progress.count_from(circuits.adms, circuits.lower_bound)
        circuits.improve(deadline)
    progress.begin(VERIFYING)
    if not (changed or grooming or was_hurried):
        return first
    if not network.settings.light:
        return verified(plain(design()), Progress(), 0)
    return _last_lit(first, plain(design()), verified, progress, time_limit)


def _seconds_for_light(first: Design, taken: float, time_limit: float) -> float:
    """The last design must be lit too, which is quicker for fewer hops. Unlit rings need a second try."""
    lighting = min(1.5 * taken, max(0.7 * taken, SHARE_FOR_LIGHT * time_limit))
    return lighting + (SHARE_FOR_LIGHT * time_limit if first.unlit else 0)


def _last_lit(first: Design, last: Design, verified: Verify, progress: Progress, time_limit: float) -> Design:
    try:
        last = verified(last, progress, time_limit)
    except Stopped:
        # Stop no longer applies: it is what asks for this design.
        last = verified(last, Progress(), 0)
    if last.unlit and not first.unlit and (progress.stopped or progress.seconds > time_limit):
        # It may be unlit only for want of time, and there is none for a second try.
        return replace(first, lower_bound=last.lower_bound, optimal=first.adms == last.lower_bound)
    return last


def has_tied_routes(network: Network) -> bool:
    return any(demand.free for demand in route_traffic(network, Progress())[0].demands)

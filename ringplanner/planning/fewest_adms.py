"""The search for the fewest ADMs, within a time limit."""

import math
from dataclasses import replace

from ringplanner.model import Design, Progress, Stopped
from ringplanner.planning.plainest import plainest
from ringplanner.planning.searches import Searches, Verify

CHECKING_FIRST = "Verifying the first design"
VERIFYING = "Verifying the design"
FIRST_FIT = "Each circuit went on the first ring with room. Only the method Fewest ADMs searches further."
SHARE_FOR_LIGHT = 0.25


def fewest_adms(
    searches: Searches, method: str, time_limit: float, seed: int, progress: Progress, verified: Verify
) -> Design:
    network, lightpaths, circuits = searches.network, searches.lightpaths, searches.circuits
    grooming, design = bool(circuits and circuits.has_work), searches.design

    def plain(found: Design) -> Design:
        return plainest(network, found, progress)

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

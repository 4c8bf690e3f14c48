"""The search for the least cost. It starts from the fewest ADMs, so it is never dearer than those."""

import contextlib
from dataclasses import replace

from ringplanner.model import Design, Network, Progress, Stopped
from ringplanner.planning.carrying.trips import has_its_way
from ringplanner.planning.cost_bound.bound import cost_bound
from ringplanner.planning.fewest_adms import fewest_adms
from ringplanner.planning.money.judge import Judge, Rank
from ringplanner.planning.plainest import plainest
from ringplanner.planning.searches import Searches, Verify

BOUNDING_COST, SAVING_MONEY = "Bounding the cost", "Lowering the cost"
# Of the time limit.
SHARE_FOR_FEWEST_ADMS, SHARE_FOR_BOUND = 0.3, 0.1


def least_cost(
    searches: Searches, method: str, time_limit: float, seed: int, progress: Progress, verified: Verify
) -> Design:
    """The other methods only get a bound."""
    network, lightpaths, circuits = searches.network, searches.lightpaths, searches.circuits
    seconds: list[float] = []

    def timed(design: Design, its_progress: Progress, deadline: float) -> Design:
        started, whole = progress.seconds, verified(design, its_progress, deadline)
        seconds.append(progress.seconds - started)
        return whole

    fewest = fewest_adms(searches, method, SHARE_FOR_FEWEST_ADMS * time_limit, seed, progress, timed)
    progress.begin(BOUNDING_COST)
    bound = cost_bound(searches, fewest, progress, progress.seconds + SHARE_FOR_BOUND * time_limit)
    if method != "best":
        return _with_bound(fewest, bound)
    progress.show(_with_bound(fewest, bound))
    progress.begin(SAVING_MONEY)

    def finished(design: Design) -> Design:
        return verified(plainest(network, design, progress), progress, time_limit)

    def rank_with_circuits(design: Design) -> Rank:
        return judge.rank_of(searches.joined(circuits.added_to(design) if circuits else design))

    judge = Judge(network, fewest, finished, progress, bound)
    judge.seconds = seconds[-1]
    if lightpaths.has_work and not judge.is_proved:
        deadline = (progress.seconds + time_limit) / 2 if circuits else time_limit
        lightpaths.cheapen(judge, rank_with_circuits, seed, deadline)
    riders = _riders(network, judge.best)
    if circuits and not judge.is_proved:
        deadline = (progress.seconds + time_limit) / 2 if riders else time_limit
        circuits.cheapen(judge, searches.joined, lightpaths.design(), deadline)
    if riders and not judge.is_proved and progress.seconds < time_limit:
        with contextlib.suppress(Stopped):
            _cheapen_with_riders(searches, riders, judge, seed, time_limit, progress)
    return _with_bound(judge.verdict(), bound)


def _riders(network: Network, design: Design) -> set[str]:
    """The new circuits that are unprotected by choice, if any of them needs a new system."""
    names = {c.id for c in network.circuits if not (c.protected or has_its_way(network, c.id))}
    new = (system for system in design.systems if system.id not in network.inventory.system_by_id)
    return names if any(name in names for s in new for name, _ in design.legs_on.get(s.id, ())) else set()


def _cheapen_with_riders(
    searches: Searches, riders: set[str], judge: Judge, seed: int, deadline: float, progress: Progress
) -> None:
    """Groomed with the others they may take an ADM more, which can cost less than a system."""
    network, first, unseen = searches.network, judge.best, Progress()
    circuits = tuple(replace(c, protected=True) if c.id in riders else c for c in network.circuits)
    with unseen.also_stopping(lambda: progress.stopped):
        wider = Searches(replace(network, circuits=circuits), "trivial", seed, unseen)

    def joined(parts: Design) -> Design:
        whole = wider.joined(parts)
        others = (item for item in whole.unprotected if item.id not in riders)
        return replace(
            whole,
            lower_bound=first.lower_bound,
            optimal=whole.adms == first.lower_bound,
            unprotected=(*others, *(item for item in first.unprotected if item.id in riders)),
            fingerprint=network.fingerprint,
        )

    # The lightpaths' design holds the built rings, which stranded circuits may have changed.
    if wider.circuits and wider.split.locked_rings == searches.split.locked_rings:
        with unseen.also_stopping(lambda: progress.stopped):
            seconds = deadline - progress.seconds
            wider.circuits.cheapen(judge, joined, searches.lightpaths.design(), unseen.seconds + seconds)


def _with_bound(design: Design, bound: float) -> Design:
    """A design with hops that are not lit has not bought all that the bound counts."""
    return replace(design, cost_bound=min(bound, design.cost or 0.0))

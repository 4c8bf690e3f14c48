"""The search for the least cost. It starts from the fewest ADMs, so it is never dearer than those."""

from dataclasses import replace

from ringplanner.model import Design, Progress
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
    if circuits and not judge.is_proved:
        circuits.cheapen(judge, searches.joined, lightpaths.design(), time_limit)
    return _with_bound(judge.verdict(), bound)


def _with_bound(design: Design, bound: float) -> Design:
    """A design with hops that are not lit has not bought all that the bound counts."""
    return replace(design, cost_bound=min(bound, design.cost or 0.0))

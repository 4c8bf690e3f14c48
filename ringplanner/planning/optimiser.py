"""The search for the fewest ADMs: annealing lowers the design while column generation raises the bound.

Work is counted in moves and rounds, never in seconds, and the threads meet after each step. So a run
that ends by itself ends the same way every time.
"""

import contextlib
import itertools
from collections.abc import Sequence
from typing import NamedTuple

from ringplanner.model.progress import Progress
from ringplanner.planning.annealer import Annealer
from ringplanner.planning.incumbent import Incumbent, Proved
from ringplanner.planning.lanes import Lanes, TimeUp
from ringplanner.planning.traffic import Chain, Traffic

SEARCHING = "Improving the design"
BOUNDING = "Raising the lower bound"
CLOSING = "Closing the gap"
SHORTENING = "Shortening added lightpaths"
STAGES = (SEARCHING, BOUNDING, CLOSING, SHORTENING)

# Moves for each lightpath in one cooling.
QUICK_COOLINGS, STEADY_COOLING, LONGEST_COOLING = (20, 100), 400, 6400
THRIFTY_MOVES, MOST_THRIFTY_MOVES = 100, 100_000
SHARE_OF_TIME_FOR_FIBRE = 0.04
# Beyond this, one linear program takes longer than annealing needs to come within a fraction of a per cent.
MOST_DEMANDS_BOUNDED = 3000


class Outcome(NamedTuple):
    chains: Sequence[Chain]
    lower_bound: int


def optimise(
    traffic: Traffic,
    start: Outcome,
    most_attachments: Sequence[int],
    seed: int,
    deadline: float,
    progress: Progress,
) -> Outcome:
    """Search until the design is proved, `progress.seconds` reaches the deadline, or Stop."""

    def report() -> None:
        progress.found(best.latest_adms, best.lower_bound)
        progress.advance(progress.seconds / deadline)

    seed %= 2**64
    with contextlib.closing(Lanes(progress, deadline * (1 - SHARE_OF_TIME_FOR_FIBRE), report)) as lanes:
        annealers = [Annealer(traffic, most_attachments, (seed, lane)) for lane in range(lanes.count)]
        best = Incumbent(traffic, start.chains, start.lower_bound, annealers, lanes, seed)
        with contextlib.suppress(Proved, TimeUp):
            _search(best, most_attachments, progress)
        # A search that time has cut short spends all that is left on fibre.
        moves = (
            2**50 if lanes.time_is_up() else min(THRIFTY_MOVES * traffic.lightpath_count, MOST_THRIFTY_MOVES)
        )
        lanes.deadline = deadline
        report()
        if not lanes.time_is_up() and not all(map(traffic.is_closed, best.chains)):
            progress.begin(SHORTENING)
            best.save_fibre(moves)
    return Outcome(best.chains, best.lower_bound)


def _search(best: Incumbent, most_attachments: Sequence[int], progress: Progress) -> None:
    best.prove(best.lower_bound)
    progress.begin(SEARCHING)
    for moves in QUICK_COOLINGS:
        best.anneal(best.heat(moves))
    closer = None
    if len(best.traffic.demands) <= MOST_DEMANDS_BOUNDED:
        from ringplanner.planning.gap import GapCloser

        closer = GapCloser(best, most_attachments)
        progress.begin(BOUNDING)
        best.heat(STEADY_COOLING)
        closer.gather_chains()
        closer.raise_bound()
        progress.begin(CLOSING)
        closer.round_off(0)
        closer.settle_if_tiny()
        closer.raise_bound(exhaustively=True)
    for attempt in itertools.count(1):
        best.anneal(best.heat(min(STEADY_COOLING * attempt, LONGEST_COOLING)))
        if closer:
            closer.round_off(attempt)

"""The search for the fewest ADMs: annealing lowers the design while column generation raises the bound.

Work is counted in moves and rounds, never in seconds, and the threads meet after each step. So a run
that ends by itself ends the same way every time.
"""

import contextlib
import itertools
from collections.abc import Sequence
from typing import NamedTuple

from ringplanner.model.progress import Progress
from ringplanner.planning.chains.traffic import Chain, Traffic
from ringplanner.planning.detours.lister import RouteLister, without_needless_detours
from ringplanner.planning.search.incumbent import Incumbent, Proved
from ringplanner.planning.workers import Lanes, TimeUp

SEARCHING = "Improving the design"
LISTING = "Listing other routes"
BOUNDING = "Raising the lower bound"
CLOSING = "Closing the gap"
SHORTENING = "Saving fibre"

# Moves for each lightpath in one cooling.
QUICK_COOLINGS, STEADY_COOLING, LONGEST_COOLING = (20, 100), 400, 6400
THRIFTY_MOVES, MOST_THRIFTY_MOVES = 100, 100_000
SHARE_OF_TIME_FOR_FIBRE = 0.04
# Beyond this, one linear program takes longer than annealing needs to come within a fraction of a per cent.
MOST_DEMANDS_BOUNDED = 3000


def stages(max_detour: float) -> Sequence[str]:
    return SEARCHING, *([LISTING] if max_detour > 1 else []), BOUNDING, CLOSING, SHORTENING


class Outcome(NamedTuple):
    traffic: Traffic
    chains: Sequence[Chain]
    lower_bound: int


class Limits(NamedTuple):
    """The most attachments at each junction."""

    on_default_routes: Sequence[int]
    on_any_routes: Sequence[int]


class Optimiser:
    """With a choice of routes there are two searches, and the one on default routes wins a tie."""

    def __init__(
        self, start: Outcome, limits: Limits, seed: int, deadline: float, progress: Progress
    ) -> None:
        self._limits, self._deadline, self._progress = limits, deadline, progress
        self._lanes = Lanes(progress, deadline * (1 - SHARE_OF_TIME_FOR_FIBRE), self._report)
        self._plain = Incumbent(
            start.traffic, start.chains, limits.on_default_routes, self._lanes, seed % 2**64
        )
        # The search whose bound holds for every allowed route, once there is one.
        self._widest: Incumbent | None = None
        self._first_bound = start.lower_bound

    @property
    def _lower_bound(self) -> int:
        return self._widest.lower_bound if self._widest else self._first_bound

    def _report(self) -> None:
        adms = min(self._plain.latest_adms, (self._widest or self._plain).latest_adms)
        self._progress.found(adms, self._lower_bound)
        self._progress.advance(self._progress.seconds / self._deadline)

    def run(self, max_detour: float) -> Outcome:
        """Search until the design is proved, `progress.seconds` reaches the deadline, or Stop."""
        with contextlib.closing(self._lanes):
            with contextlib.suppress(Proved, TimeUp):
                self._progress.begin(SEARCHING)
                if any(demand.free for demand in self._plain.traffic.demands):
                    self._search_with_choice(max_detour)
                else:
                    self._widest = self._plain
                    _cool_quickly(self._plain)
                    self._close_gap(self._plain)
            best = min(self._plain, self._widest or self._plain, key=lambda search: search.adms)
            self._save_fibre(best)
        return Outcome(best.traffic, without_needless_detours(best.traffic, best.chains), self._lower_bound)

    def _search_with_choice(self, max_detour: float) -> None:
        plain = self._plain
        with contextlib.suppress(Proved):
            _cool_quickly(plain, QUICK_COOLINGS[:1])
        if plain.adms == self._lower_bound:
            return
        self._progress.begin(LISTING)
        lister = RouteLister(plain.traffic, max_detour)
        with contextlib.suppress(Proved):
            plain.anneal(plain.heat(QUICK_COOLINGS[0]), beside=lister.listing())
        traffic = lister.traffic()
        if traffic.complete and not traffic.has_choices:
            self._widest = plain
            _cool_quickly(plain, QUICK_COOLINGS[1:])
        else:
            self._widest = Incumbent(
                traffic, plain.chains, self._limits.on_any_routes, self._lanes, plain.seed
            )
            self._progress.begin(SEARCHING)
            with contextlib.suppress(Proved):
                _cool_quickly(self._widest)
            self._catch_up(self._widest)
        self._close_gap(self._widest)

    def _catch_up(self, wider: Incumbent) -> None:
        """Until other routes are sure to save an ADM, default routes deserve a full search."""
        if self._plain.lower_bound <= wider.adms:
            with contextlib.suppress(Proved):
                _cool_quickly(self._plain, QUICK_COOLINGS[1:])
                self._close_gap(self._plain, briefly=True)
            wider.offer(self._plain.chains)

    def _close_gap(self, best: Incumbent, briefly: bool = False) -> None:
        best.prove(best.lower_bound)
        closer = None
        if len(best.traffic.demands) <= MOST_DEMANDS_BOUNDED:
            from ringplanner.planning.proof.prover import GapCloser

            closer = GapCloser(best)
            self._progress.begin(BOUNDING)
            best.heat(STEADY_COOLING)
            closer.gather_chains()
            closer.raise_bound()
            self._progress.begin(CLOSING)
            closer.round_off(0)
            closer.settle_if_tiny()
            if best.traffic.complete and not briefly:
                closer.raise_bound(exhaustively=True)
        for attempt in [1] if briefly else itertools.count(1):
            best.anneal(best.heat(min(STEADY_COOLING * attempt, LONGEST_COOLING)))
            if closer:
                closer.round_off(attempt)

    def _save_fibre(self, best: Incumbent) -> None:
        lanes, traffic = self._lanes, best.traffic
        # A search that time has cut short spends all that is left on fibre.
        moves = (
            2**50 if lanes.time_is_up() else min(THRIFTY_MOVES * traffic.lightpath_count, MOST_THRIFTY_MOVES)
        )
        lanes.deadline = self._deadline
        self._report()
        if not lanes.time_is_up() and (traffic.has_choices or not all(map(traffic.is_closed, best.chains))):
            self._progress.begin(SHORTENING)
            best.save_fibre(moves)


def _cool_quickly(best: Incumbent, coolings: Sequence[int] = QUICK_COOLINGS) -> None:
    best.prove(best.lower_bound)
    for moves in coolings:
        best.anneal(best.heat(moves))

"""The search in money for rings of circuits: rounds of cooling, after each of which the best are judged.

It starts with searches that each do without some freedom, and keeps the better half after each round. So
what a run finds with one ring type, without hubs or without growth is among what it chooses from.
"""

import contextlib
import itertools
from collections.abc import Callable, Iterator, Sequence

from ringplanner.model import Progress
from ringplanner.planning.circuits.search.pricing import PriceList
from ringplanner.planning.circuits.search.search import Search, Start, first_design
from ringplanner.planning.circuits.search.state_kernel import UNIT
from ringplanner.planning.circuits.search.tables import Tables
from ringplanner.planning.circuits.search.team import cool_together, team_among
from ringplanner.planning.money.judge import Judge, Rank
from ringplanner.planning.workers import Workers

# In ADMs. Every other search, from the best, starts warm and keeps its rings' shapes. The others melt them.
WARM, HOT, COLD = 0.3, 0.9, 0.03
HEATS = 40
# Steps for each bundle. Each round is longer than the last, and there are so many of the longest.
FIRST_COOLING, GROWTH, LONGEST_COOLING, LONG_COOLINGS = 4_000, 2, 500_000, 10
ROUNDS_HELD_BACK = 3
# The bundles of all the searches that start afresh.
MOST_BUNDLES_AFRESH, FEWEST_STARTS, MOST_STARTS = 3_000, 4, 10
SHARE_FOR_JUDGING = 0.35


class Cheapener:
    def __init__(
        self,
        tables: Tables,
        searches: Sequence[Search],
        judge: Judge,
        rank_of: Callable[[Search], Rank],
        progress: Progress,
    ) -> None:
        self._tables, self._searches, self._judge, self._rank_of = tables, list(searches), judge, rank_of
        self._progress, self._seconds_judging = progress, 0.0

    def run(self, seed: int, deadline: float) -> None:
        progress, started = self._progress, self._progress.seconds
        with contextlib.closing(Workers(progress, deadline, self._report)) as workers:
            self._workers = workers
            self._start_afresh(seed)
            steps, rounds, long_ones, seconds_a_step = FIRST_COOLING, 0, 0, 0.0
            while long_ones < LONG_COOLINGS and not self._judge.is_proved:
                workers.deadline = deadline - 1.3 * self._judge.seconds
                if workers.time_is_up():
                    return
                left, began = workers.deadline - progress.seconds, progress.seconds
                is_last = (1 + GROWTH) * steps * seconds_a_step > left or self._judge.seconds > left / 4
                if is_last or rounds == ROUNDS_HELD_BACK:
                    for search in self._searches:
                        search.set_free()
                if is_last:
                    del self._searches[workers.count :]
                self._cool(0 if is_last else steps * len(self._tables.demands.bundles))
                seconds_a_step = (progress.seconds - began) / steps
                self._judge_all(SHARE_FOR_JUDGING * (deadline - started), deadline)
                if is_last:
                    return
                rounds, long_ones = rounds + 1, long_ones + (steps == LONGEST_COOLING)
                if rounds >= ROUNDS_HELD_BACK:
                    del self._searches[max(workers.count, len(self._searches) // 2) :]
                steps = min(LONGEST_COOLING, GROWTH * steps)

    def _report(self) -> None:
        self._progress.advance(self._progress.seconds / max(self._workers.deadline, 1e-9))

    def _starts(self) -> Iterator[Start]:
        demands = self._tables.demands
        if demands.network.settings.grow_rings and demands.built:
            yield Start(grows=False)
        for by_hubs in (False, True) if demands.may_use_hubs else (False,):
            if demands.buildable > 1:
                yield from (Start(by_hubs, kind) for kind in range(demands.buildable))
            elif demands.may_use_hubs:
                yield Start(by_hubs)

    def _start_afresh(self, seed: int) -> None:
        """Every core gets a search, however large the network."""
        most = min(MOST_STARTS, MOST_BUNDLES_AFRESH // len(self._tables.demands.bundles))
        starts = list(self._starts())
        starts = (starts + [Start()] * (FEWEST_STARTS - len(starts)))[:most]
        starts += [Start()] * (self._workers.count - len(self._searches) - len(starts))
        made = list[Search]()
        self._workers.run(
            first_design(self._tables, f"{seed} cost {n}", s, made) for n, s in enumerate(starts)
        )
        self._searches += sorted(made, key=lambda search: search.seed)

    def _cool(self, work: int) -> None:
        """With no `work` given, by the clock."""
        prices = PriceList(self._tables, self._judge.estimates)
        cold = COLD * min(UNIT, max(UNIT // 10, min(prices.adms))) / UNIT
        progress, started = self._progress, self._progress.seconds

        def by_clock() -> float:
            return (progress.seconds - started) / max(self._workers.deadline - started, 1e-9)

        def cooling(search: Search, heat: float) -> Iterator[None]:
            first, share, is_melted = search.work, 0.0, False
            while share < 1:
                until = search.work + (work // HEATS if work else 200_000)
                yield from search.advance(heat * (cold / heat) ** share, until)
                yield
                share = (search.work - first) / work if work else by_clock()
                if work and share > 0.5 and not is_melted:
                    # Estimates err, so another design that they rank a little lower is worth judging too.
                    search.forget_best()
                    is_melted = True

        for search in self._searches:
            search.count_in(prices)
        if team := [] if work else team_among(self._tables, self._searches):
            self._searches = team
            cool_together(
                self._tables, team, lambda: WARM * (cold / WARM) ** by_clock(), self._workers, progress
            )
        else:
            self._workers.run(map(cooling, self._searches, itertools.cycle((WARM, HOT))))

    def _judge_all(self, allowed: float, deadline: float) -> None:
        """The best by the estimates first, for as long as there is time. Then all are in order of merit."""
        self._searches.sort(key=lambda search: search.cost)
        ranks: dict[Search, Rank] = {}
        for search in self._searches:
            started, has_no_time = self._progress.seconds, self._seconds_judging > allowed
            if self._progress.stopped or (
                ranks and (has_no_time or started + self._judge.seconds > deadline)
            ):
                return
            ranks[search] = self._rank_of(search)
            self._seconds_judging += self._progress.seconds - started
        self._searches.sort(key=ranks.__getitem__)

"""The search for rings of circuits: every core anneals, and one of them first raises the bound.

The searches never meet, and count their work in steps. The design is the cheapest that took the fewest steps,
so a run that ends by itself ends the same way every time.
"""

import contextlib
import time
from collections.abc import Callable, Collection, Container, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from ringplanner.inventory.building import out_of_service
from ringplanner.model import Design, Network, Progress
from ringplanner.planning.circuits.bound.bound import Bound
from ringplanner.planning.circuits.bound.programs import Clock
from ringplanner.planning.circuits.demands import demands_of
from ringplanner.planning.circuits.search.rings import groomed_rings
from ringplanner.planning.circuits.search.search import Search, Start, first_design
from ringplanner.planning.circuits.search.state_kernel import UNIT
from ringplanner.planning.circuits.search.tables import Tables
from ringplanner.planning.circuits.search.team import cool_together, team_among
from ringplanner.planning.workers import Workers, on_all_cores

if TYPE_CHECKING:
    from ringplanner.planning.money.judge import Judge, Rank

PLACING, GROOMING = "Placing circuits", "Grooming circuits"
# In ADMs.
HOT, COLD = 0.28, 0.08
HEATS = 40
# Steps for each bundle. Each cooling is longer than the last, and there are so many of the longest.
FIRST_COOLING, GROWTH, LONGEST_COOLING, LONG_COOLINGS = 4_000, 3, 1_000_000, 12
# A cooling is cut to fit the clock, and is the last, unless there is time for so many like it.
FAR_AHEAD = 12
COOLINGS_BEFORE_BOUND = 2
SHARE_OF_TIME_FOR_BOUND = 0.85


class Groomer:
    """The constructor builds the first design. Its figures leave out the ADMs of locked rings."""

    def __init__(
        self,
        network: Network,
        chosen: Container[str],
        stranded: Collection[str],
        seed: int,
        progress: Progress,
    ) -> None:
        """The `stranded` circuits have been put on built rings, but might have had other slots there."""
        progress.begin(PLACING)
        self._seed, self._progress, self._demands = seed, progress, demands_of(network, chosen, progress)
        self._bound = Bound(replace(self._demands, network=out_of_service(network, stranded)))
        self._searches: list[Search] = []
        # Those that have begun their last cooling, when the first did, and those that end it together.
        self._cooling: list[Search] = []
        self._cooling_since = 0.0
        self._team: list[Search] = []
        if self._demands.bundles:
            self._tables = Tables(self._demands)
            on_all_cores([self._first_design(0)], progress)

    @property
    def has_work(self) -> bool:
        return bool(self._searches) and not self._is_proved(self._best)

    @property
    def _best(self) -> Search:
        return min(self._searches, key=lambda search: (search.cost, search.found_at, search.seed))

    @property
    def adms(self) -> int:
        return self._best.adms if self._searches else 0

    @property
    def lower_bound(self) -> int:
        return self._bound.adms

    def added_to(self, design: Design) -> Design:
        """The design of the lightpaths, with the best rings so far and the circuits."""
        return self._with_rings_of(self._best if self._searches else None, design)

    def _with_rings_of(self, search: Search | None, design: Design, in_money: bool = False) -> Design:
        network, found = self._demands.network, search.best_rings() if search else []
        rings, carried = groomed_rings(self._demands, found, design.rings, in_money)
        adms, bound = design.adms + (search.adms if search else 0), design.lower_bound + self.lower_bound
        return replace(
            design,
            adms=adms,
            lower_bound=bound,
            optimal=adms == bound,
            rings=tuple(rings),
            carried=(*design.carried, *carried),
            unprotected=(*design.unprotected, *self._demands.unprotected),
            rpa_adms=None,
            minimised=network.costs.minimised,
        )

    def improve(self, deadline: float) -> None:
        """Search until the design is proved, `progress.seconds` reaches the deadline, or Stop."""

        def report() -> None:
            self._progress.found(self.adms, self.lower_bound)
            self._progress.advance(self._progress.seconds / deadline)

        self._progress.begin(GROOMING)
        with contextlib.closing(Workers(self._progress, deadline, report)) as workers:
            workers.run(self._searching(number, workers) for number in range(workers.count))
            if self._team and not self._is_proved(self._best):
                cool_together(
                    self._tables, self._team, lambda: self._heat_now(deadline), workers, self._progress
                )

    def cheapen(
        self, judge: "Judge", joined: Callable[[Design], Design], lightpaths: Design, deadline: float
    ) -> None:
        """Offer the judge designs that are found in money. The searches are of no other use afterwards."""
        from ringplanner.planning.circuits.cheapening import Cheapener

        def rank_of(search: Search) -> "Rank":
            return judge.rank_of(joined(self._with_rings_of(search, lightpaths, in_money=True)))

        if self._searches:
            searches = sorted(self._searches, key=lambda search: search.seed)
            Cheapener(self._tables, searches, judge, rank_of, self._progress).run(self._seed, deadline)

    def _first_design(self, number: int) -> Iterator[None]:
        return first_design(self._tables, f"{self._seed} {number}", Start(number % 2 == 1), self._searches)

    def _is_proved(self, search: Search) -> bool:
        """A hand-off costs next to nothing, and need not be got rid of."""
        cheapest = min(self._tables.prices[number] for number in self._demands.kinds_to_buy)
        return search.cost < self.lower_bound * cheapest + min(cheapest, UNIT) // 1000

    def _searching(self, number: int, workers: Workers) -> Iterator[None]:
        if number:
            yield from self._first_design(number)
        search = next(search for search in self._searches if search.seed == f"{self._seed} {number}")
        for _ in self._coolings(search, workers, bounding=number == 1):
            # The others go on until they have had the same chance.
            if self._is_proved(best := self._best) and search.work >= best.found_at:
                return
            yield

    def _coolings(self, search: Search, workers: Workers, bounding: bool) -> Iterator[None]:
        steps, progress, rounds, long_ones = FIRST_COOLING, self._progress, 0, 0
        seconds_a_step = 0.0
        while long_ones < LONG_COOLINGS:
            work = steps * len(self._demands.bundles)
            # One long cooling does better than several that the time cuts short.
            ahead = LONG_COOLINGS - long_ones if steps == LONGEST_COOLING else FAR_AHEAD
            last = ahead * work * seconds_a_step > workers.deadline - progress.seconds
            if bounding and (last or rounds == COOLINGS_BEFORE_BOUND):
                bounding = False
                yield from self._raise_bound(workers)
                continue
            if last:
                # The deadline may have passed before any step was timed.
                batch = int(0.02 / seconds_a_step) + 1 if seconds_a_step else 1
                search.set_free()
                yield from self._cool_by_the_clock(search, workers, batch)
                return
            started, first = time.monotonic(), search.work
            for stage in range(HEATS):
                yield from search.advance(self._heat(stage / HEATS), first + work * (stage + 1) // HEATS)
                yield
                seconds_a_step = (time.monotonic() - started) / (search.work - first)
                # The first cooling begins before anyone knows how long it will take.
                if (1 if rounds else FAR_AHEAD) * work * seconds_a_step > workers.deadline - progress.seconds:
                    break
            rounds, long_ones = rounds + 1, long_ones + (steps == LONGEST_COOLING)
            steps = min(LONGEST_COOLING, steps * GROWTH)
            if rounds >= COOLINGS_BEFORE_BOUND:
                search.set_free()

    def _raise_bound(self, workers: Workers) -> Iterator[None]:
        def seconds_left() -> float:
            return SHARE_OF_TIME_FOR_BOUND * workers.deadline - self._progress.seconds

        def is_up() -> bool:
            return workers.time_is_up() or seconds_left() <= 0 or self.lower_bound >= self.adms

        return self._bound.raising(lambda: self.adms, Clock(is_up, seconds_left))

    def _cool_by_the_clock(self, search: Search, workers: Workers, work: int) -> Iterator[None]:
        """Alone, unless the design is large enough to be shared out once all have come so far."""
        self._cooling_since = self._cooling_since or self._progress.seconds
        self._cooling.append(search)
        if len(self._cooling) == workers.count:
            self._team = team_among(self._tables, self._cooling)
        while not self._team:
            yield from search.advance(self._heat_now(workers.deadline), search.work + work)
            yield

    def _heat_now(self, deadline: float) -> float:
        seconds = max(deadline - self._cooling_since, 1e-9)
        return self._heat(min(1.0, (self._progress.seconds - self._cooling_since) / seconds))

    def _heat(self, share_done: float) -> float:
        cold = COLD * min(UNIT, *self._tables.prices) / UNIT
        return float(HOT * (cold / HOT) ** share_done)

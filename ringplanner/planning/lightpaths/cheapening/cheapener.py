"""The search for the least cost: rounds of annealing on estimates, and a real price for what each finds.

Rounds are counted in moves. The clock only cuts them short, so a run that ends by itself is repeatable.
"""

import contextlib
import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ringplanner.model import Network, Progress
from ringplanner.planning.lightpaths.chains.traffic import Traffic
from ringplanner.planning.lightpaths.cheapening.money_annealer import MoneyAnnealer
from ringplanner.planning.lightpaths.cheapening.tariff import Tariff
from ringplanner.planning.lightpaths.detours.lister import RouteLister
from ringplanner.planning.lightpaths.paper.rpa import Partition, adjust_partition, complete_partition
from ringplanner.planning.money.judge import Judge, Rank
from ringplanner.planning.workers import Workers

# A round makes this many moves for each pair of lightpaths, within limits for each lightpath.
MOVES_PER_PAIR, FEWEST_MOVES_EACH, MOST_MOVES_EACH = 25, 200, 2000
# Temperatures, as shares of the mean cost of a hop with its ADM. Rounds take the heats and doubts in turn.
HEATS, COLD, STEPS = (0.02, 0.1, 0.05, 0.2), 0.002, 12
DOUBTS = (0.0, 0.0, 0.1, 0.2, 0.4)
# A round that time holds to fewer moves for each lightpath could not mend what heat breaks.
MOVES_TO_RECOVER = 100
FRUITLESS_ROUNDS = 30
# Of the time that is left.
SHARE_FOR_ROUND, SHARE_FOR_DEFAULT_ROUTES, SHARE_FOR_LISTING = 0.6, 0.35, 0.25
# The next judging may take so many times as long as the last.
MARGIN = 1.25
JUDGINGS_FOR_TWO_SEARCHES = 4


class Found(NamedTuple):
    traffic: Traffic
    partition: Partition


class Cheapener:
    """`start` is what the judge's best design was made from. `most` is as for an `Annealer`."""

    def __init__(
        self,
        network: Network,
        start: Found,
        most: Sequence[int],
        judge: Judge,
        rank_of: Callable[[Found], Rank],
        seed: int,
        progress: Progress,
    ) -> None:
        self._network, self._most, self._judge, self._rank_of = network, most, judge, rank_of
        self._best, self._rank = start, judge.best_rank
        self._seed, self._progress = seed % 2**64, progress
        self._judging = MARGIN * judge.seconds

    def run(self, plain: Traffic, deadline: float) -> Found:
        """`plain` has only the default routes."""
        progress, detour = self._progress, self._network.settings.max_detour
        workers = Workers(progress, deadline, lambda: progress.advance(progress.seconds / deadline))
        with contextlib.closing(workers):
            if self._is_over(deadline):
                return self._best
            if not any(demand.free for demand in plain.demands):
                self._search(self._best, workers, deadline)
                return self._best
            if detour > 1 and deadline - progress.seconds > JUDGINGS_FOR_TWO_SEARCHES * self._judging:
                start = _on_default_routes(self._best, plain)
                self._search(start, workers, self._after(SHARE_FOR_DEFAULT_ROUTES, deadline))
            lister = RouteLister(plain, detour, with_shortcuts=True)
            workers.deadline = self._after(SHARE_FOR_LISTING, deadline - self._judging)
            workers.run([lister.listing()])
            if not self._is_over(deadline):
                self._search(_with_routes(self._best, lister), workers, deadline)
        return self._best

    def _after(self, share: float, deadline: float) -> float:
        return self._progress.seconds + share * (deadline - self._progress.seconds)

    def _is_over(self, deadline: float) -> bool:
        progress = self._progress
        return self._judge.is_proved or progress.stopped or progress.seconds + self._judging >= deadline

    def _search(self, start: Found, workers: Workers, deadline: float) -> None:
        (traffic, partition), random = start, np.random.default_rng(self._seed)
        tariff = Tariff(self._network, traffic, self._judge.best, self._judge.estimates)
        annealers = [
            MoneyAnnealer(traffic, partition, tariff.prices, self._most, (self._seed, worker))
            for worker in range(workers.count)
        ]
        count, fruitless, is_rushed = traffic.lightpath_count, 0, False
        moves = count * min(MOST_MOVES_EACH, max(FEWEST_MOVES_EACH, MOVES_PER_PAIR * count))
        rank = self._rank if partition == self._best.partition else None
        for heat, doubt in zip(itertools.cycle(HEATS), itertools.cycle(DOUBTS)):
            if fruitless == FRUITLESS_ROUNDS or self._is_over(deadline):
                return
            tariff.update(self._judge.estimates, 0.0 if is_rushed else doubt, random)
            for annealer in annealers:
                annealer.start_from(partition)
            unit = annealers[0].money / traffic.adms(partition.chains)
            heats = unit * np.geomspace(HEATS[0] / 2 if is_rushed else heat, COLD, STEPS - 1)
            self._cool(annealers, [*heats, 0.0], moves, workers, deadline - self._judging)
            leader = min(annealers, key=lambda annealer: annealer.money)
            is_rushed, fruitless = leader.moves_made < MOVES_TO_RECOVER * count, fruitless + 1
            if self._progress.stopped:
                return
            found = leader.partition()
            if (ranked := self._judged(Found(traffic, found))) < (rank or ranked) or not rank:
                partition, rank, fruitless = found, ranked, 0

    def _cool(
        self, annealers: list[MoneyAnnealer], heats: list[float], moves: int, workers: Workers, due: float
    ) -> None:
        started = self._progress.seconds
        # A round takes all the time if what it left would be of no use to another.
        seconds = (due - started) * (SHARE_FOR_ROUND if due - started > 3 * self._judging else 1)
        for step, heat in enumerate(heats):
            workers.deadline = started + seconds * (step + 2) / (STEPS + 1)
            workers.run([annealer.cool(heat, moves // STEPS) for annealer in annealers])

    def _judged(self, found: Found) -> Rank:
        started, before = self._progress.seconds, self._judge.seconds
        rank = self._rank_of(found)
        # A design that the judge has seen says nothing of how long a new one takes.
        if self._judge.seconds != before:
            self._judging = MARGIN * (self._progress.seconds - started)
        if rank < self._rank:
            self._best, self._rank = found, rank
        return rank


def _on_default_routes(found: Found, plain: Traffic) -> Found:
    """Chains are cut where those routes clash."""
    demand_of = found.traffic.demand_of
    chains = [tuple(2 * demand_of[arc >> 1] + (arc & 1) for arc in chain) for chain in found.partition.chains]
    if chains == list(found.partition.chains):
        return Found(plain, found.partition)
    return Found(plain, complete_partition(plain, adjust_partition(plain, chains, Progress()), Progress()))


def _with_routes(found: Found, lister: RouteLister) -> Found:
    """The same design, in a traffic that has the listed routes as well as those that it uses."""
    old, chains = found.traffic, found.partition.chains
    used = sorted({arc >> 1 for chain in chains for arc in chain})
    traffic = lister.traffic((old.demand_of[route], old.routes[route]) for route in used)
    number = {
        route: next(
            r for r in traffic.routes_of[old.demand_of[route]] if traffic.routes[r] == old.routes[route]
        )
        for route in used
    }
    chains = [tuple(2 * number[arc >> 1] + (arc & 1) for arc in chain) for chain in chains]
    return Found(traffic, found.partition._replace(chains=chains))

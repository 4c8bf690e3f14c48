"""The best design and bound so far, and the annealers that improve on them."""

import contextlib
from collections.abc import Iterator, Sequence

from ringplanner.planning.chains.traffic import Chain, Traffic
from ringplanner.planning.paper.matching_bound import matching_bound
from ringplanner.planning.search.annealer import Annealer
from ringplanner.planning.workers import Lanes, TimeUp

MOVES_PER_STEP = 50_000


class Proved(Exception):
    """The design has met the bound, which ends the search from wherever it is."""


class Incumbent:
    def __init__(
        self,
        traffic: Traffic,
        chains: Sequence[Chain],
        most_attachments: Sequence[int],
        lanes: Lanes,
        seed: int,
    ) -> None:
        self.traffic, self.most_attachments, self.lanes, self.seed = traffic, most_attachments, lanes, seed
        self.annealers = [Annealer(traffic, most_attachments, (seed, lane)) for lane in range(lanes.count)]
        self.chains, self.adms = chains, traffic.adms(chains)
        self.lower_bound = matching_bound(traffic, most_attachments)

    @property
    def latest_adms(self) -> int:
        """Includes what the annealers have found during the present step. For display only."""
        return min(self.adms, *(annealer.best_adms for annealer in self.annealers))

    def offer(self, chains: Sequence[Chain]) -> None:
        if (adms := self.traffic.adms(chains)) <= self.adms:
            self.chains, self.adms = chains, adms
        self.prove(self.lower_bound)

    def prove(self, lower_bound: int) -> None:
        self.lower_bound = max(self.lower_bound, lower_bound)
        assert self.lower_bound <= self.adms, "a design has beaten its lower bound"
        if self.lower_bound == self.adms:
            raise Proved

    def heat(self, moves_per_lightpath: int) -> int:
        """Put every annealer on the best design. Returns the number of moves in one cooling."""
        period = moves_per_lightpath * self.traffic.lightpath_count
        for annealer in self.annealers:
            annealer.load(self.chains)
            annealer.heat(period)
        return period

    def anneal(self, moves: int, beside: Iterator[None] | None = None) -> None:
        """Anneal on every lane, or on all but the one that runs `beside`."""
        for done in [0] if beside else range(0, moves, MOVES_PER_STEP):
            step = moves if beside else min(MOVES_PER_STEP, moves - done)
            jobs = [annealer.search(step, self.lower_bound) for annealer in self.annealers]
            try:
                self.lanes.run([beside, *jobs[1:]] if beside else jobs)
            finally:
                leader = min(self.annealers, key=lambda annealer: annealer.best_adms)
                if leader.best_adms < self.adms:
                    self.offer(leader.best_chains())

    def save_fibre(self, moves: int) -> None:
        annealer = self.annealers[0]
        annealer.load(self.chains)
        annealer.heat(moves)
        with contextlib.suppress(TimeUp):
            self.lanes.run([annealer.search(moves, 0, thrifty=True)])
        with contextlib.suppress(Proved):
            self.offer(annealer.chains())

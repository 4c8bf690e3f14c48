"""Planning the rings of lightpaths: a first design by the paper's methods, and then a better one."""

from collections.abc import Callable, Container
from typing import TYPE_CHECKING

from ringplanner.model import COST, NEVER, Design, Network, Progress
from ringplanner.planning.lightpaths.building.designs import DesignBuilder
from ringplanner.planning.lightpaths.chains.traffic import route_traffic
from ringplanner.planning.lightpaths.paper.guarantees import guarantees
from ringplanner.planning.lightpaths.paper.matching_bound import matching_bound, most_attachments_with_choice
from ringplanner.planning.lightpaths.paper.rpa import complete_partition, one_plus_one, rpa, rpa_load

if TYPE_CHECKING:
    from ringplanner.planning.money.judge import Judge, Rank

GIVEN_LOCKS = "The lower bound holds given the locked rings. Without them, fewer ADMs might do."
OTHER_METHODS = {"trivial": one_plus_one, "rpa-load": rpa_load}


class LightpathRun:
    """Making one makes the first partition. Its figures leave out the ADMs of locked rings."""

    def __init__(self, network: Network, chosen: Container[str], method: str, progress: Progress) -> None:
        self._network, self._progress = network, progress
        traffic, unprotected = route_traffic(network, progress)
        routes = traffic.default_routes()
        # Every design is compared with RPA's, and RPA's matchings give the first bound.
        self._partition, self._matched = rpa(traffic, routes, progress)
        self._builder = DesignBuilder(
            network, method, unprotected, rpa_adms=traffic.adms(self._partition.chains)
        )
        self._most = most_attachments_with_choice(
            traffic, self._matched, network.settings.max_detour, progress
        )
        self._chosen = sum(path.id in chosen for path in network.lightpaths)
        self._plain = traffic
        self._traffic, self._bound = traffic, matching_bound(traffic, self._most)
        self._notes = (
            []
            if network.settings.minimise == COST
            else [GIVEN_LOCKS]
            if network.locked_rings
            else []
            if network.circuits or network.settings.hand_offs != NEVER
            else guarantees(traffic, method)
        )
        if method in OTHER_METHODS:
            self._partition = OTHER_METHODS[method](traffic, routes, progress)
        self.has_work = bool(routes)

    @property
    def adms(self) -> int:
        return self._traffic.adms(self._partition.chains)

    @property
    def lower_bound(self) -> int:
        """A leg whose hand-offs were chosen might have been another, and costs at most two ADMs."""
        return max(0, self._bound - 2 * self._chosen, self._traffic.lightpath_count - self._chosen)

    def design(self) -> Design:
        return self._builder.design(self._traffic, self._partition, self.lower_bound, self._notes)

    def improve(self, seed: int, deadline: float) -> bool:
        """Whether the design or its bound has changed."""
        from ringplanner.planning.lightpaths.optimiser import MostAttachments, Optimiser, Outcome

        start = Outcome(self._traffic, self._partition.chains, self._bound)
        # A second search may start from the other routes that the first took.
        most = MostAttachments(self._most if self._traffic.has_choices else self._matched, self._most)
        optimiser = Optimiser(start, most, seed, deadline, self._progress)
        if (outcome := optimiser.run(self._network.settings.max_detour)) == start:
            return False
        self._traffic, chains, self._bound = (
            outcome.traffic,
            outcome.chains,
            max(self._bound, outcome.lower_bound),
        )
        # Stop no longer applies: it is what asks for this design.
        self._partition = complete_partition(self._traffic, chains, Progress())
        return True

    def cheapen(
        self, judge: "Judge", rank_of: Callable[[Design], "Rank"], seed: int, deadline: float
    ) -> None:
        """Offer `rank_of` designs like those of `design`, and keep the one that it ranks best."""
        from ringplanner.planning.lightpaths.cheapening.cheapener import Cheapener, Found

        def ranked(found: Found) -> "Rank":
            return rank_of(self._builder.design(*found, self.lower_bound, self._notes))

        start, progress = Found(self._traffic, self._partition), self._progress
        if judge.estimates.has_light:
            cheapener = Cheapener(self._network, start, self._most, judge, ranked, seed, progress)
            self._traffic, self._partition = cheapener.run(self._plain, deadline)
        elif self.adms > self._bound and not progress.stopped and progress.seconds < deadline:
            # Rates share no ring, so without light the fewest ADMs cost least. That search goes on.
            # Closing, building and verifying the last design each take about as long as a judging.
            rank, deadline = judge.best_rank, deadline - 3 * judge.seconds
            progress.count_from(self.adms, self.lower_bound)
            if (
                progress.seconds < deadline
                and self.improve(seed + 1, deadline)
                and rank < rank_of(self.design())
            ):
                self._traffic, self._partition = start

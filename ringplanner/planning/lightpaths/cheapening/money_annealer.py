"""Running the annealing in money on a partition."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from ringplanner.planning.compiling import arrays
from ringplanner.planning.compiling.arrays import blank_ints
from ringplanner.planning.compiling.runner import Kernel
from ringplanner.planning.lightpaths.chains.traffic import Traffic
from ringplanner.planning.lightpaths.cheapening import cheapening_kernel
from ringplanner.planning.lightpaths.cheapening.closing_kernel import Listed, Proposal
from ringplanner.planning.lightpaths.cheapening.ledger_kernel import Ledger, Prices
from ringplanner.planning.lightpaths.paper.rpa import Partition
from ringplanner.planning.lightpaths.search.annealer import Annealer
from ringplanner.planning.lightpaths.search.attachments_kernel import arc_from

# Quantiles of the exponential distribution.
LUCK = -np.log((np.arange(2**14) + 0.5) / 2**14)
# A closing lightpath may have this many links more than the longest at the start.
MOST_LINKS_GAINED = 24


class MoneyAnnealer(Annealer):
    """One thread's search. Temperatures are in money."""

    def __init__(
        self, traffic: Traffic, start: Partition, prices: Prices, most: Sequence[int], seed: Sequence[int]
    ) -> None:
        super().__init__(traffic, most, seed)
        plant, count = traffic.plant, traffic.lightpath_count
        width = min(len(plant.node_ids), max(map(len, start.closings)) + MOST_LINKS_GAINED)
        self._ledger = Ledger(
            prices=prices,
            by_price=plant.weighted(arrays.blank_floats(len(plant.km))),
            by_loss=plant.weighted(prices.loss),
            load=blank_ints(len(plant.km)),
            counted_route=blank_ints(count),
            size=blank_ints(3 * count),
            links=blank_ints(3 * count * width),
            mate=blank_ints(2 * count),
            width=width,
            spare_row=2 * count,
        )
        self._rows = np.asarray(self._ledger.links).reshape(-1, width)
        self._sizes = np.asarray(self._ledger.size)
        before, after = (
            Listed(blank_ints(count), blank_ints(count), blank_ints(count), blank_ints(2 * count))
            for _ in range(2)
        )
        proposal = Proposal(before, after, blank_ints(count), blank_ints(count))
        self._count = Kernel(cheapening_kernel.count_afresh, self._search, self._ledger)
        self._cheapen = Kernel(cheapening_kernel.cheapen, self._search, self._ledger, proposal, LUCK)

    @property
    def money(self) -> float:
        return self._ledger.total

    @property
    def moves_made(self) -> int:
        return self._state.moves_made

    def start_from(self, partition: Partition) -> None:
        chains, closings, mate = partition.chains, partition.closings, self._ledger.mate
        self.load(chains)
        self._state.moves_made, firsts = 0, list(accumulate(map(len, chains), initial=0))
        for ring in partition.rings():
            for number, following in zip(ring, (*ring[1:], ring.start), strict=True):
                source = 2 * firsts[number + 1] - 1 - (chains[number][-1] & 1)
                target, closing = 2 * firsts[following] + (chains[following][0] & 1), closings[number]
                mate[source], mate[target], row = target, source, min(source, target)
                self._sizes[row], self._rows[row, : len(closing)] = len(closing), closing
        self._count()

    def cool(self, heat: float, moves: int) -> Iterator[None]:
        return self._cheapen.slices(float(heat), self.moves_made + moves)

    def partition(self) -> Partition:
        traffic, state, mate = self._traffic, self._state, self._ledger.mate
        chains = list(filter(traffic.is_closed, self.chains()))
        closings: list[Sequence[int]] = [()] * len(chains)
        sharing, placed = set(), set()
        for first in np.flatnonzero(np.asarray(state.partner) == arrays.NONE).tolist():
            end = first
            while end not in placed:
                if end != first:
                    sharing.add(len(chains))
                placed.add(end)
                chain = [arc_from(state, end)]
                while state.partner[end ^ 1] != arrays.NONE:
                    chain.append(arc_from(state, end := state.partner[end ^ 1]))
                placed.add(end ^ 1)
                row, end = min(end ^ 1, mate[end ^ 1]), mate[end ^ 1]
                links = tuple(self._rows[row, : self._sizes[row]].tolist())
                chains.append(tuple(chain))
                closings.append(
                    links if traffic.tail[chain[-1] ^ 1] in traffic.plant.ends[links[0]] else links[::-1]
                )
        return Partition(chains, closings, frozenset(sharing))

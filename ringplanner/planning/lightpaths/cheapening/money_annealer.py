"""Running the annealing in money on a partition."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from ringplanner.planning.compiling import arrays
from ringplanner.planning.compiling.runner import Kernel
from ringplanner.planning.lightpaths.chains.traffic import Traffic
from ringplanner.planning.lightpaths.cheapening import cheapening_kernel
from ringplanner.planning.lightpaths.cheapening.ledger_kernel import Ledger, Prices
from ringplanner.planning.lightpaths.paper.rpa import Partition
from ringplanner.planning.lightpaths.search.annealer import Annealer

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
        touched = min(count, len(self._state.journal))
        self._ledger = Ledger(
            prices=prices,
            by_price=plant.weighted(arrays.blank_floats(len(plant.km))),
            by_loss=plant.weighted(prices.loss),
            load=arrays.blank_ints(len(plant.km)),
            counted_route=arrays.blank_ints(count),
            size=arrays.blank_ints(count + touched),
            links=arrays.blank_ints((count + touched) * width),
            before=arrays.blank_ints(touched),
            after=arrays.blank_ints(touched),
            width=width,
            spare_row=count,
        )
        self._rows = np.asarray(self._ledger.links).reshape(-1, width)
        self._sizes = np.asarray(self._ledger.size)[:count]
        self._count = Kernel(cheapening_kernel.count_afresh, self._search, self._ledger)
        self._cheapen = Kernel(cheapening_kernel.cheapen, self._search, self._ledger, LUCK)

    @property
    def money(self) -> float:
        return self._ledger.total

    @property
    def moves_made(self) -> int:
        return self._state.moves_made

    def start_from(self, partition: Partition) -> None:
        self.load(partition.chains)
        self._sizes[:], self._state.moves_made = 0, 0
        rows = accumulate(map(len, partition.chains), initial=0)
        for row, closing in zip(rows, partition.closings, strict=False):
            self._sizes[row], self._rows[row, : len(closing)] = len(closing), closing
        self._count()

    def cool(self, heat: float, moves: int) -> Iterator[None]:
        return self._cheapen.slices(float(heat), self.moves_made + moves)

    def partition(self) -> Partition:
        traffic, chains = self._traffic, self.chains()
        closings: list[Sequence[int]] = [()] * len(chains)
        # The open chains come first, in the order of their rows.
        for number, row in enumerate(np.flatnonzero(self._sizes)):
            links = tuple(self._rows[row, : self._sizes[row]].tolist())
            leads_back = traffic.tail[chains[number][-1] ^ 1] in traffic.plant.ends[links[0]]
            closings[number] = links if leads_back else links[::-1]
        return Partition(chains, closings)

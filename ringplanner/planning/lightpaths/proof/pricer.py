"""Running the pricing kernel, and the bound that an exhaustive round proves."""

import math
from typing import NamedTuple

import numpy as np

from ringplanner.planning.compiling import arrays
from ringplanner.planning.compiling.runner import Kernel
from ringplanner.planning.lightpaths.chains.traffic import Chain, Traffic
from ringplanner.planning.lightpaths.proof import pricing_kernel
from ringplanner.planning.lightpaths.proof.packing import Duals
from ringplanner.planning.workers import Workers

# Of all threads together. A label takes up to 64 bytes, and the whole program is to stay under 1 GB.
MOST_LABELS = 10_000_000
LABELS_PER_BEAM = 512
EXHAUSTIVE = MOST_LABELS


class Priced(NamedTuple):
    """`best_profit` is the most that any valid chain makes, or None if the search was not exhaustive."""

    chains: list[Chain]
    best_profit: int | None


class Pricer:
    def __init__(self, traffic: Traffic, workers: Workers) -> None:
        self._traffic, self._workers = traffic, workers
        self._junction = np.array(traffic.junction_of)
        self._links = arrays.ints(len(route.links) for route in traffic.routes)
        self._only_one = arrays.ints(
            demand if len(traffic.demands[demand].lightpaths) == 1 else arrays.NONE
            for demand in traffic.demand_of
        )
        random = np.random.default_rng(0)
        self._arc_key = self._arc_keys(random)
        self._junction_key = random.integers(
            0, pricing_kernel.KEY_MASK, len(traffic.junctions), dtype=np.int64
        )

    def _arc_keys(self, random: np.random.Generator) -> arrays.Ints:
        """Each arc's share of a label's key: all that decides how the label can go on."""
        plant = self._traffic.plant
        *keys, count_key = random.integers(
            0, pricing_kernel.KEY_MASK, plant.first_risk + len(plant.risk_ids) + 1
        ).tolist()
        shares = []
        for route in self._traffic.routes:
            covered = [*route.nodes, *plant.route_risks(route.links)]
            covered += map(plant.link_resource, route.links) if plant.max_km < math.inf else ()
            total = sum(keys[resource] for resource in covered) + count_key * (
                plant.max_adms < len(plant.node_ids)
            )
            shares += [
                (total - keys[tail]) & pricing_kernel.KEY_MASK for tail in (route.nodes[0], route.nodes[-1])
            ]
        return arrays.ints(shares)

    def price(self, duals: Duals, beam: int) -> Priced:
        """Search from each junction, growing at most `beam` labels of each length."""
        traffic, junction = self._traffic, self._junction
        arcs = np.arange(len(junction))
        gain = duals.worth[junction[arcs ^ 1]] - duals.price[np.array(traffic.demand_of)[arcs >> 1]]
        leaving = np.lexsort((-gain, junction))
        first = np.searchsorted(junction[leaving], np.arange(len(traffic.junctions) + 1))
        prices = pricing_kernel.Prices(
            first,
            leaving,
            gain,
            junction,
            duals.worth,
            self._links,
            self._only_one,
            self._arc_key,
            self._junction_key,
        )
        count, plant = self._workers.count, traffic.plant
        capacity = min(beam * LABELS_PER_BEAM, MOST_LABELS // count)
        searches = [
            self._labels(range(worker, len(traffic.junctions), count), capacity) for worker in range(count)
        ]

        self._workers.run(
            Kernel(
                pricing_kernel.price, plant.fibre, traffic.table, plant.new_scratch(), prices, labels
            ).slices(beam)
            for labels in searches
        )
        if self._workers.time_is_up():
            return Priced([], None)
        dropped = any(labels.dropped for labels in searches)
        best_profit = None if dropped else max(labels.best_profit for labels in searches)
        found = (arrays.counted_rows(labels.found, labels.found_size) for labels in searches)
        chains = sorted(chain for rows in found for chain in rows)
        return Priced(chains, best_profit)

    def _labels(self, starts: range, capacity: int) -> pricing_kernel.Labels:
        longest = len(self._traffic.plant.node_ids)
        kept = 1 + 2 * len(self._traffic.demands) // len(self._traffic.junctions)
        return pricing_kernel.Labels(
            starts=arrays.ints(starts),
            parent=arrays.blank_ints(capacity),
            arc=arrays.blank_ints(capacity),
            value=arrays.blank_ints(capacity),
            key=arrays.blank_ints(capacity),
            next_of_length=arrays.blank_ints(capacity),
            first_of_length=arrays.blank_ints(longest + 1, arrays.NONE),
            table=arrays.blank_ints(1 << (3 * capacity // 2).bit_length()),
            grades=arrays.blank_ints(pricing_kernel.GRADES),
            kept_label=arrays.blank_ints(kept),
            kept_profit=arrays.blank_ints(kept),
            found=arrays.blank_ints(20 * kept * len(starts) + 2 * longest + 2),
            length=longest,
        )

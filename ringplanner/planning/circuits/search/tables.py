"""The demands as tables, which all the searches of a run read and none changes."""

from collections.abc import Collection, Sequence

import numpy as np

from ringplanner.inventory.equipment import port_rate
from ringplanner.model import COST
from ringplanner.planning.circuits.demands import PARTS, Bundle, Demands, in_order
from ringplanner.planning.circuits.search.state_kernel import BLOCKS, SLOT_BITS, UNIT, Item, Kind, Need
from ringplanner.planning.compiling.arrays import NONE
from ringplanner.planning.compiling.records import Table


def room_by_block(slots: int, taken: Collection[int] = ()) -> list[int]:
    return [block * len(set(range(slots // block)) - {slot // block for slot in taken}) for block in BLOCKS]


class Tables:
    def __init__(self, demands: Demands) -> None:
        self.demands, plant, kinds = demands, demands.plant, demands.kinds
        weights = list(map(demands.network.costs.weight, kinds))
        self.drops = [
            max(1, demands.network.settings.usable_slots(k)) * PARTS * (1 + k.scheme.by_span) for k in kinds
        ]
        self.first_kind = self.best_value(weights)
        self.prices = [max(1, round(UNIT * weight / weights[self.first_kind])) for weight in weights]
        # Those whose ports are counted.
        counted = demands.network.circuits if demands.network.settings.minimise == COST else ()
        self.signals = {rate: number for number, rate in enumerate(dict.fromkeys(map(port_rate, counted)))}
        self.kinds = Table(Kind, len(kinds))
        for number, kind in enumerate(kinds):
            row, slots = self.kinds[number], kind.working_slots
            row.by_span, row.slots, row.most_adms = kind.scheme.by_span, slots, demands.most_adms(kind)
            usable = demands.network.settings.usable_slots(kind)
            row.price, row.reserve = self.prices[number], slots - usable
            row.drops, row.pairs = self.drops[number], kind.scheme.optics // 2
            self.kinds.columns["room"][number] = room_by_block(slots)
        by_span = [number for number, kind in enumerate(kinds) if kind.scheme.by_span]
        widest = max((kinds[number].working_slots for number in by_span), default=0)
        self.slot_words = -(-widest // SLOT_BITS)
        circuits = {(circuit.signal, circuit.slots) for circuit in demands.network.circuits}
        needs = (kinds[number].need(*size) for number in by_span for size in circuits)
        has_tributaries = any(need and need.tributaries for need in needs)
        self.taken_words = self.slot_words + (widest if has_tributaries else 0)
        self.most_adms = max([2, *map(demands.most_adms, kinds), *(ring.adms for ring in demands.built)])
        self._lay_out_items()
        # Long rings cost fibre, and may pass the limit.
        km = np.array(plant.km) / (np.mean(plant.km) or 1)
        self.link_weight = km + (0.01 if plant.max_km < np.inf else 0.5)
        distances = np.array([plant.distances_to(node) for node in demands.terminals])
        self.apart = distances[:, demands.terminals].ravel()
        self.remoteness = distances.ravel() / (np.mean(plant.km) or 1)

    def best_value(self, prices: Sequence[float]) -> int:
        """The kind of new ring that holds the most for its price."""
        return max(range(self.demands.buildable), key=lambda kind: self.drops[kind] ** 0.5 / prices[kind])

    def _size(self, bundle: Bundle) -> tuple[object, int, int]:
        return bundle.needs, len(bundle.circuits), self.signals.get(port_rate(bundle.circuits[0]), 0)

    def _lay_out_items(self) -> None:
        bundles, kinds = self.demands.bundles, range(len(self.demands.kinds))
        pairs = {pair: number for number, pair in enumerate(self.demands.cycles)}
        rows: dict[object, int] = {}
        needs: list[tuple[int, ...]] = []
        for bundle in bundles:
            if rows.setdefault(size := self._size(bundle), len(needs)) == len(needs):
                for kind, need in zip(kinds, bundle.needs, strict=True):
                    level = sum(block <= need.block for block in BLOCKS[1:]) if need else 0
                    sizes = (
                        (bundle.slots(kind), need.block, level, need.tributaries) if need else (0, 0, 0, 0)
                    )
                    needs.append((*sizes, len(bundle.circuits), bundle.load(kind), size[2]))
        self.needs = Table(Need, len(needs))
        self.needs.columns[:] = needs
        items: list[tuple[int, ...]] = []
        weights, self.owners = [], []
        for bundle in bundles:
            legs = [] if bundle.hub is None else [in_order(end, bundle.hub) for end in (bundle.a, bundle.b)]
            self.owners.append(len(items))
            shared = rows[self._size(bundle)], len(items), 1 + len(legs), NONE
            items += ((*pair, pairs[pair], *shared) for pair in ((bundle.a, bundle.b), *legs))
            weights += [max(map(bundle.load, kinds))] * (1 + len(legs))
        self.items, self.weight = Table(Item, len(items), self.slot_words), np.array(weights)
        columns = self.items.columns
        columns[["a", "b", "pair", "first_need", "owner", "rows", "ring"]] = items
        ends = np.column_stack([columns["a"], columns["b"]]).ravel()
        self.items_at = np.argsort(ends, kind="stable") // 2
        self.first_at = np.concatenate(
            [[0], np.cumsum(np.bincount(ends, minlength=len(self.demands.terminals)))]
        )
        owners = np.array(self.owners)
        pair = columns["pair"][owners]
        self.first_order = owners[np.lexsort((owners, -np.bincount(pair, self.weight[owners])[pair]))]

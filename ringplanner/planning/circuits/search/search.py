"""One annealer of rings: its records, and the best rings that it has found."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ringplanner.inventory.equipment import port_rate
from ringplanner.model import Ring
from ringplanner.model.rings.occupancy import Occupancy, bits
from ringplanner.planning.circuits.demands import PARTS, Bundle
from ringplanner.planning.circuits.search import state_kernel as records
from ringplanner.planning.circuits.search.annealing_kernel import Lists, flip_adms, groom, recount
from ringplanner.planning.circuits.search.cycles_kernel import keep, next_links
from ringplanner.planning.circuits.search.pricing import PriceList, blank_prices
from ringplanner.planning.circuits.search.sharing_kernel import resume, take_over
from ringplanner.planning.circuits.search.slots_kernel import SIZE_SHIFT, TRIBUTARY_BITS
from ringplanner.planning.circuits.search.state_kernel import BITS, SLOT_BITS, Cycles, Layout, State, adm_at
from ringplanner.planning.circuits.search.tables import Tables, room_by_block
from ringplanner.planning.compiling import arrays
from ringplanner.planning.compiling.arrays import NONE
from ringplanner.planning.compiling.random_kernel import Random
from ringplanner.planning.compiling.records import Table
from ringplanner.planning.compiling.runner import Kernel

FEWEST_CYCLES, FAILURES_REMEMBERED = 4000, 1_000_003


class Placed(NamedTuple):
    """A bundle, or one of its two legs."""

    bundle: Bundle
    a: int
    b: int
    # On a ring protected by span: whether it runs from a to b, and its slots and tributaries, from 0.
    forward: bool
    slots: Sequence[int]
    tributaries: Sequence[int]


class FoundRing(NamedTuple):
    kind: int
    built: Ring | None
    # Terminals, in order if the ring is protected by span.
    sites: Sequence[int]
    # A cycle through them, from the node `start`, either way round.
    start: int
    links: Sequence[int]
    placed: list[Placed]


class Start(NamedTuple):
    """How a search makes its first design, and what it does without until it is `set_free`."""

    # A star round each hub.
    by_hubs: bool = False
    only_kind: int = NONE
    grows: bool = True


class Search:
    """`rings` is the most that it can hold at once."""

    def __init__(self, tables: Tables, seed: str, rings: int, start: Start) -> None:
        self._tables, demands, chance = tables, tables.demands, random.Random(seed)
        self.seed = seed
        words, terminals, items = -(-rings // BITS), len(demands.terminals), len(tables.items)
        rings, star = words * BITS, start.by_hubs and bool(demands.network.hubs)
        kind = tables.first_kind if start.only_kind == NONE else start.only_kind
        kinds = Table(records.Kind, len(tables.kinds))
        kinds.columns[:] = tables.kinds.columns
        self._state = State(
            kinds=kinds,
            buildable=demands.buildable,
            needs=tables.needs,
            terminals=terminals,
            slot_words=tables.slot_words,
            taken_words=tables.taken_words,
            ring_words=words,
            random=Random(*(chance.getrandbits(32) | 1 for _ in range(4))),
            mode=records.Mode(kind, by_hub=star, star=star),
            cycles=self._new_cycles(max(FEWEST_CYCLES, 3 * rings), chance),
            prices=blank_prices(tables),
            now=self._new_layout(rings),
            best=self._new_layout(rings),
            rings_at=arrays.blank_ints((terminals + 1) * words),
            is_lent=arrays.blank_bytes(rings),
            energy=arrays.blank_floats(rings),
            free_slots=arrays.blank_ints(tables.slot_words),
            picked_slots=arrays.blank_ints(tables.slot_words),
            choices=arrays.blank_ints(rings),
            before=self._new_layout(rings),
            removed=arrays.blank_ints(items),
            touched=arrays.blank_ints(rings),
            is_touched=arrays.blank_bytes(rings),
            rings_used=len(demands.built),
            uses_hubs=star,
            only_kind=start.only_kind,
        )
        lists = Lists(
            head=arrays.blank_ints(rings, NONE),
            after=arrays.blank_ints(items),
            before=arrays.blank_ints(items),
            first_at=tables.first_at,
            items_at=tables.items_at,
            weight=tables.weight,
            pair_weight=arrays.blank_ints(len(demands.cycles)),
            first_order=tables.first_order,
        )
        for number, ring in enumerate(demands.built):
            self._add_built(self._state.now.rings[number], ring, demands.occupancies[number])
        self._allow_growth(start.grows)
        self._groom, self._resume = Kernel(groom, self._state, lists), Kernel(resume, self._state, lists)

    def _new_layout(self, count: int) -> Layout:
        tables = self._tables
        items, rings = Table(records.Item, len(tables.items), tables.slot_words), Table(records.Ring, count)
        items.columns[:] = tables.items.columns
        rings.columns["number"] = np.arange(count)
        rings.columns["first_adm"] = np.arange(count) * tables.most_adms
        words = tables.taken_words + len(tables.signals)
        return Layout(items, rings, Table(records.Adm, count * tables.most_adms, words))

    def _new_cycles(self, count: int, chance: random.Random) -> Cycles:
        tables, demands, plant = self._tables, self._tables.demands, self._tables.demands.plant
        nodes, terminals, words = len(plant.node_ids), len(demands.terminals), -(-count // BITS)
        terminal_of, resources = np.full(nodes, NONE), plant.first_risk + len(plant.risk_ids)
        terminal_of[demands.terminals] = np.arange(terminals)
        first_of_pair, pair_links = arrays.ragged(list(demands.cycles.values()))
        return Cycles(
            fibre=plant.fibre,
            terminal_of=terminal_of,
            node_of=arrays.ints(demands.terminals),
            link_ends=arrays.ints(a ^ b for a, b in plant.ends),
            link_weight=tables.link_weight.copy(),
            apart=tables.apart,
            remoteness=tables.remoteness,
            first_of_pair=first_of_pair,
            pair_links=pair_links,
            paths=Table(records.Path, count, nodes),
            place=arrays.blank_ints(count * terminals),
            through=arrays.blank_ints(terminals * words),
            words=words,
            free=arrays.ints(range(count)[::-1]),
            free_count=count,
            failures=arrays.blank_bytes(FAILURES_REMEMBERED),
            tags=arrays.ints(chance.getrandbits(60) for _ in range(terminals)),
            order=arrays.blank_ints(tables.most_adms + 1),
            legs=Table(records.Path, tables.most_adms + 1, nodes),
            claims=arrays.blank_ints(resources),
            history_cost=arrays.blank_floats(resources),
            seen=arrays.blank_ints(nodes),
            came=arrays.blank_ints(nodes),
            cost=arrays.blank_floats(nodes),
            heap=arrays.blank_ints(2 * len(plant.ends) + 2),
            heap_cost=arrays.blank_floats(2 * len(plant.ends) + 2),
        )

    def _add_built(self, row: records.Ring, ring: Ring, occupancy: Occupancy) -> None:
        demands, state = self._tables.demands, self._state
        plant, kind, spans = demands.plant, occupancy.kind, occupancy.spans
        for step, link in enumerate(ring.links):
            next_links(state.cycles)[step] = plant.link_number[link]
        row.cycle = keep(state, plant.node_number[ring.sites[0]], len(ring.links))
        if not plant.barred.keys().isdisjoint(map(plant.link_number.__getitem__, ring.links)):
            # New rings look for a cycle among those through their sites, and must not find this one.
            for site in range(state.terminals):
                state.cycles.through[site * state.cycles.words + row.cycle // BITS] &= ~(
                    1 << row.cycle % BITS
                )
        row.kind, row.adms = demands.kinds.index(kind), ring.adms
        row.slots, row.reserve = kind.working_slots, kind.working_slots - occupancy.usable
        state.now.rings.columns["room"][row.number] = room_by_block(kind.working_slots, bits(spans[0].slots))
        for each, used in spans[0].tributaries.values():
            row.tributaries[each % 2] -= each - used.bit_count()
        for index, name in enumerate(ring.sites):
            adm = adm_at(state, row, index)
            adm.site, adm.load = state.cycles.terminal_of[plant.node_number[name]], records.BUILT_LOAD
            if kind.scheme.by_span:
                for word in range(state.slot_words):
                    adm.taken[word] = spans[index].slots >> word * SLOT_BITS & records.ALL_SLOTS
                for slot, (each, used) in spans[index].tributaries.items():
                    adm.taken[state.slot_words + slot] = each << SIZE_SHIFT | used
        circuits = demands.network.demand.circuit_by_id
        for name, leg in demands.network.inventory.legs_on.get(ring.id, ()):
            signal = self._tables.signals.get(port_rate(circuits[name]))
            if signal is not None:
                for end in (leg.a, leg.b):
                    adm_at(state, row, ring.sites.index(end)).taken[state.taken_words + signal] += 1
        flip_adms(state, row)

    def _allow_growth(self, allowed: bool) -> None:
        demands = self._tables.demands
        for number, ring in enumerate(demands.built):
            may_grow = allowed and demands.may_grow(ring)
            self._state.now.rings[number].built = records.MAY_GROW if may_grow else records.FIXED

    @property
    def work(self) -> int:
        return self._state.work

    @property
    def cost(self) -> int:
        """Of the best design, in which a usual ADM counts as UNIT."""
        return self._state.best_cost

    @property
    def adms(self) -> int:
        adms = int(self._state.best.rings.columns["adms"].sum())
        return adms - sum(ring.adms for ring in self._tables.demands.built)

    @property
    def found_at(self) -> int:
        """The work that had been done when the best design was found."""
        return self._state.best_work

    @property
    def is_full(self) -> bool:
        """Whether the first design needed more rings than it can hold."""
        return bool(self._state.is_full)

    def set_free(self) -> None:
        """From now on it uses all that the rules allow."""
        self._state.uses_hubs, self._state.only_kind = bool(self._tables.demands.network.hubs), NONE
        self._allow_growth(True)

    def count_in(self, prices: PriceList) -> None:
        """From now on. It forgets its best design, and goes on from the one at hand."""
        prices.write(self._state.kinds, self._state.prices)
        Kernel(recount, self._state)()

    def forget_best(self) -> None:
        Kernel(recount, self._state)()

    @property
    def sites_by_ring(self) -> list[list[int]]:
        """Of the design at hand, for every ring that it has room for."""
        rings, sites = self._state.now.rings.columns, self._state.now.adms.columns["site"]
        rows = sites.reshape(len(rings), -1).tolist()
        return [row[:adms] for row, adms in zip(rows, rings["adms"].tolist(), strict=True)]

    def take_over(self, other: "Search") -> None:
        """The rings that the other has been working on. `work_on` must follow. There must be no hubs."""
        Kernel(take_over, self._state, other._state)()

    def work_on(self, is_own: Sequence[bool]) -> None:
        arrays.fill(self._state.is_lent, [not own for own in is_own])
        self._resume()

    def advance(self, heat: float, until_work: int) -> Iterator[None]:
        """Make the first design if there is none, and anneal at this heat, in ADMs."""
        return self._groom.slices(heat, until_work)

    def best_rings(self) -> list[FoundRing]:
        demands, items = self._tables.demands, self._state.best.items
        in_use = np.flatnonzero(self._state.best.rings.columns["adms"]).tolist()
        found = {number: self._empty_ring(number) for number in in_use}
        for bundle, owner in zip(demands.bundles, self._tables.owners, strict=True):
            for item in (items[owner + 1], items[owner + 2]) if items[owner].ring == NONE else [items[owner]]:
                ring, words = found[item.ring], item.slots
                need, slots, tributaries = bundle.needs[ring.kind], [], []
                if need and demands.kinds[ring.kind].scheme.by_span:
                    if need.tributaries:
                        slots, tributaries = [words[0] >> SIZE_SHIFT], bits(words[0] & TRIBUTARY_BITS)
                    else:
                        slots = bits(sum(words[word] << word * SLOT_BITS for word in range(len(words))))
                ring.placed.append(Placed(bundle, item.a, item.b, bool(item.forward), slots, tributaries))
        return list(found.values())

    def _empty_ring(self, number: int) -> FoundRing:
        best, built = self._state.best, self._tables.demands.built
        ring = best.rings[number]
        path = self._state.cycles.paths[ring.cycle]
        sites = best.adms.columns["site"][ring.first_adm :][: ring.adms].tolist()
        links = [path.links[step] for step in range(path.length)]
        return FoundRing(
            ring.kind, built[number] if number < len(built) else None, sites, path.start, links, []
        )


def first_design(tables: Tables, seed: str, start: Start, made: list[Search]) -> Iterator[None]:
    """Add to `made` a search that has its first design."""
    demands = tables.demands
    rings = 2 * len(demands.terminals) + len(demands.built) + 64
    smallest = min(kind.working_slots for kind in demands.kinds)
    rings += min(len(tables.items), 2 * int(tables.weight.sum()) // (PARTS * smallest))
    while True:
        search = Search(tables, seed, rings, start)
        yield from search.advance(0.0, 0)
        if not search.is_full:
            made.append(search)
            return
        rings *= 2

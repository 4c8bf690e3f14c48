"""The circuits as loads between sites, in pieces that have nothing to gain from sharing a ring.

What is left out can only make a design cheaper: the fibre, the slots' positions, and that a circuit is not
split. Several ring types count as one that has the best of each. Under max_fill a span's capacity is its
usable slots, and a larger circuit, which has its spans to itself, weighs just that capacity.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import networkx as nx

from ringplanner.model.equipment.signals import Need
from ringplanner.planning.circuits.demands import PARTS, Bundle, Demands, Pair
from ringplanner.planning.routing.weak_points import WeakPoints


class Built(NamedTuple):
    """What a built ring could still take."""

    sites: set[int]
    # Where it may be given an ADM, and how many in all.
    passes: set[int]
    further_adms: int
    # The most that it can take of each pair's load, in all, and at each of its sites.
    fitting: dict[Pair, int]
    room: int
    drops: dict[int, int]


@dataclass
class Piece:
    """Its sites are numbered from 0. `capacity` is of a span if `by_span`, or else of a ring."""

    size: int
    circuits: Sequence[tuple[Pair, int]]
    capacity: int
    by_span: bool
    most_adms: int
    built: Sequence[Built]

    @cached_property
    def loads(self) -> dict[Pair, int]:
        loads = Counter[Pair]()
        for pair, weight in self.circuits:
            loads[pair] += weight
        return dict(loads)

    @property
    def drop(self) -> int:
        """The most that can end at one ADM."""
        return self.capacity * (1 + self.by_span)

    @cached_property
    def site_bounds(self) -> list[int]:
        """The new ADMs that each site needs for its own circuits."""
        weights: list[list[int]] = [[] for _ in range(self.size)]
        for pair, weight in self.circuits:
            for end in pair:
                weights[end].append(weight)
        return [self._adms_for(site, own) for site, own in enumerate(weights)]

    def _adms_for(self, site: int, weights: Sequence[int]) -> int:
        spare = sum(ring.drops.get(site, 0) for ring in self.built)
        if spare or any(site in ring.passes for ring in self.built):
            most = max([self.drop, *(ring.room for ring in self.built if site in ring.passes)])
            return max(0, -((spare - sum(weights)) // most))
        return -(-_bins_for(weights, self.capacity) // (1 + self.by_span))

    @cached_property
    def fewest_rings(self) -> int:
        if self.built:
            return 0
        total = 0 if self.by_span else _bins_for([weight for _, weight in self.circuits], self.capacity)
        return max(total, *self.site_bounds, -(-sum(self.site_bounds) // self.most_adms))

    @property
    def first_bound(self) -> int:
        return max(sum(self.site_bounds), 2 * self.fewest_rings)


def _bins_for(weights: Sequence[int], capacity: int) -> int:
    """By their sum, and by how many of each size or larger fit in one."""
    counts, larger, bins = Counter(weights), 0, -(-sum(weights) // capacity)
    for weight in sorted(counts, reverse=True):
        larger += counts[weight]
        bins = max(bins, -(-larger // (capacity // weight)))
    return bins


def pieces_of(demands: Demands) -> list[Piece]:
    """A ring lies in one block of the plant, and falls apart at no cost if its circuits do."""
    blocks, graphs = WeakPoints(demands.plant).link_block, dict[int, nx.Graph]()
    for bundle in (bundle for bundle in demands.bundles if not bundle.chosen):
        graph = graphs.setdefault(blocks[demands.cycles[bundle.a, bundle.b][0]], nx.Graph())
        graph.add_edge(bundle.a, bundle.b)
        graph[bundle.a][bundle.b].setdefault("bundles", []).append(bundle)
    pieces = []
    for block, graph in graphs.items():
        built = [
            n
            for n, ring in enumerate(demands.built)
            if blocks[demands.plant.link_number[ring.links[0]]] == block
        ]
        # By way of a hub, circuits with no end in common may share its ADMs.
        for sites in [set(graph)] if demands.may_use_hubs else nx.connected_components(graph):
            bundles = [bundle for *_, between in graph.edges(sites, "bundles") for bundle in between]
            pieces.append(_piece(demands, sorted(sites), bundles, built))
    return pieces


def _piece(demands: Demands, sites: Sequence[int], bundles: Sequence[Bundle], built: Sequence[int]) -> Piece:
    number, kinds = {site: place for place, site in enumerate(sites)}, demands.kinds[: demands.buildable]
    # From each circuit's own signal, however the search bundles them.
    counts = Counter(((number[b.a], number[b.b]), (c.signal, c.slots)) for b in bundles for c in b.circuits)
    loads = {size: [_load(kind.need(*size)) for kind in demands.kinds] for size in {s for _, s in counts}}
    usable = [PARTS * demands.network.settings.usable_slots(kind) for kind in kinds]
    shares = {
        size: min(Fraction(load[n], max(load[n], most)) for n, most in enumerate(usable) if load[n])
        for size, load in loads.items()
    }
    whole = math.lcm(*(share.denominator for share in shares.values()))
    step = math.gcd(*(int(share * whole) for share in shares.values()))
    weight = {size: int(share * whole) // step for size, share in shares.items()}
    used = [kind for n, kind in enumerate(kinds) if any(load[n] for load in loads.values())]
    spare = []
    for place in built:
        kind = demands.kinds.index(demands.occupancies[place].kind)
        fitting = Counter[Pair]()
        for (pair, size), count in counts.items():
            if loads[size][kind]:
                fitting[pair] += weight[size] * count
        if fitting:
            worth = max(Fraction(weight[size], load[kind]) for size, load in loads.items() if load[kind])
            spare.append(_built(demands, place, number, fitting, worth))
    return Piece(
        len(sites),
        [(pair, weight[size]) for pair, size in counts.elements()],
        whole // step,
        any(kind.scheme.by_span for kind in used),
        min(len(sites), max(map(demands.most_adms, used))),
        # By way of a hub, a ring with only one of a circuit's ends serves it too.
        [ring for ring in spare if ring.room and (ring.fitting or demands.may_use_hubs)],
    )


def _load(need: Need | None) -> int:
    if need is None:
        return 0
    return PARTS // need.tributaries if need.tributaries else PARTS * need.slots


def _built(
    demands: Demands, place: int, number: dict[int, int], fitting: dict[Pair, int], worth: Fraction
) -> Built:
    """`worth` is the most weight that one part of a slot can hold."""
    ring, occupancy = demands.built[place], demands.occupancies[place]
    kind, local = occupancy.kind, {demands.plant.node_ids[demands.terminals[s]]: n for s, n in number.items()}
    free = [
        int(worth * (
            PARTS * (max(0, occupancy.usable - span.slots.bit_count()) if span.slots else kind.working_slots)
            + sum(PARTS // each * (each - used.bit_count()) for each, used in span.tributaries.values())
        ))
        for span in occupancy.spans
    ]  # fmt: skip
    drops = {
        local[site]: free[seat] + free[seat - 1] if kind.scheme.by_span else free[0]
        for seat, site in enumerate(ring.sites)
        if site in local
    }
    further = max(0, demands.most_adms(kind) - ring.adms) if demands.may_grow(ring) else 0
    passed = demands.network.plant.nodes_reached(ring.sites[0], ring.links) if further else ()
    passes = {local[site] for site in passed if site in local} - set(drops)
    # A further ADM divides a span, whose slots can then be used twice.
    room = sum(free) + max(free) * len(passes) * kind.scheme.by_span
    within = {
        pair: load for pair, load in fitting.items() if all(end in drops or end in passes for end in pair)
    }
    return Built(set(drops), passes, further, within, room, drops)

"""A bound that counts hops, and so scales: L ADMs have L hops between them, each of one capacity.

An ADM has few neighbours, so the fewer ADMs a site has, the more hops its circuits take. Each pair's hops are
charged to its two ends, in shares that subgradient steps improve. Any shares give a bound.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ringplanner.planning.circuits.bound.pieces import Piece
from ringplanner.planning.circuits.bound.programs import rounded_up

ROUNDS, FIRST_STEP, LAST_STEP = 40, 0.15, 0.01
HALVINGS = 20

Numbers = NDArray[np.float64]
Places = NDArray[np.int64]


def bound_by_hops(
    piece: Piece, hubs: bool, time_is_up: Callable[[], bool], proved: Callable[[int], None]
) -> Iterator[None]:
    """Tell `proved` each bound as it is found."""
    piece = _beyond_built(piece, hubs)
    if not piece.circuits or time_is_up():
        return
    hops, shares = _Hops(piece, hubs), np.full(len(piece.loads), 0.5)
    for step in np.geomspace(FIRST_STEP, LAST_STEP, ROUNDS):
        bound, slope = hops.bound(shares)
        proved(rounded_up(bound))
        if time_is_up() or not slope.any():
            return
        shares = np.clip(shares + step * np.tanh(slope), 0, 1)
        yield


def _beyond_built(piece: Piece, hubs: bool) -> Piece:
    """The circuits that must start and end on new rings."""
    if not piece.built:
        return piece
    reached = {site for ring in piece.built for site in ring.sites | ring.passes} if hubs else set()
    served = {pair for ring in piece.built for pair in ring.fitting}
    left = [each for each in piece.circuits if each[0] not in served and reached.isdisjoint(each[0])]
    return replace(piece, circuits=left, built=())


def _rivals(piece: Piece, sites: Sequence[int]) -> list[list[int]]:
    """These sites in groups, in each of which at most one can do with a single ADM. Not with hubs.

    Two partners that had one each would be on one ring, with all the partners of both.
    """
    traffic = nx.Graph(list(piece.loads))
    near = {site: {site, *traffic[site]} for site in sites}
    clash = {a: {b for b in near[a] & near.keys() if len(near[a] | near[b]) > piece.most_adms} for a in near}
    groups = []
    while clash:
        group, able = list[int](), set(clash)
        while able:
            group.append(min(able, key=lambda site: (len(clash[site]), site)))
            able &= clash[group[-1]]
        for site in group:
            for other in clash.pop(site):
                clash[other].discard(site)
        groups.append(group)
    return groups


def _runs(lengths: Places) -> tuple[Places, Places, Places]:
    """For runs of these lengths, end to end: where each starts, and each item's run and place in it."""
    starts, run = np.cumsum(lengths) - lengths, np.repeat(np.arange(len(lengths)), lengths)
    return starts, run, np.arange(len(run)) - starts[run]


class _Hops:
    """Loads are in units of the capacity. Each pair's is cut into chunks of at most 1, listed at both ends.

    An option is a site with some number of ADMs.
    """

    def __init__(self, piece: Piece, hubs: bool) -> None:
        self._by_span, self._hubs = piece.by_span, hubs
        self._loads = np.array([load / piece.capacity for load in piece.loads.values()])
        _, self._pair, place = _runs(np.array([-(-load // piece.capacity) for load in piece.loads.values()]))
        self._chunks = np.minimum(1, self._loads[self._pair] - place)
        sites, ends = np.unique(np.array(list(piece.loads)).T, return_inverse=True)
        self._site = ends.reshape(2, -1)[:, self._pair].ravel()
        counts = np.bincount(self._site)
        self._first, self._sorted_site, self._rank = _runs(counts)
        self._last = self._first + counts
        fewest = np.array(piece.site_bounds)[sites]
        if not hubs:
            meetings = np.tile([-(-load // piece.drop) for load in piece.loads.values()], 2)
            partners = np.bincount(ends.ravel(), meetings).astype(np.int64)
            fewest = np.maximum(fewest, -(-partners // (piece.most_adms - 1)))
        self._group = np.arange(len(sites))
        for group in () if hubs else _rivals(piece, sites[fewest == 1].tolist()):
            members = np.searchsorted(sites, group)
            self._group[members] = members[0]
        # With an ADM for each chunk, more would save nothing. A rival may need a second all the same.
        self._options, self._owner, more = _runs(np.maximum(1, counts - fewest) + 1)
        self._adms = fewest[self._owner] + more
        if self._by_span:
            # All chunks take a first hop, all but the heaviest 2n a second, all but 4n a third, and so on.
            terms = np.minimum(-(-counts[self._owner] // (2 * self._adms)), 2 if hubs else len(self._site))
            self._terms, option, hop = _runs(terms)
            self._from = self._first[self._owner[option]] + 2 * self._adms[option] * hop

    def bound(self, shares: Numbers) -> tuple[float, Numbers]:
        """And for each pair, how many more hops its first end counts than its second."""
        charged = np.concatenate([self._chunks * shares[self._pair], self._chunks * (1 - shares[self._pair])])
        order = np.lexsort((-charged, self._site))
        least, hops_with = (self._on_spans if self._by_span else self._all_round)(charged[order])
        bound, options = self._priced(least)
        hops = np.empty(len(order))
        hops[order] = hops_with(options[self._sorted_site])
        first, second = hops.reshape(2, -1)
        return bound, np.bincount(self._pair, (first - second) * self._chunks) / self._loads

    def _tails(self, charged: Numbers) -> Numbers:
        """The sum of each chunk and the lighter ones of its site."""
        sums = np.concatenate([[0], np.cumsum(charged)])
        return np.asarray(sums[self._last[self._sorted_site]] - sums[:-1])

    def _on_spans(self, charged: Numbers) -> tuple[Numbers, Callable[[Places], Numbers]]:
        """The least load times hops of each option, and what gives each chunk's hops under its option."""

        def hops_with(options: Places) -> Numbers:
            hops = 1.0 + self._rank // (2 * self._adms[options])
            return np.asarray(np.minimum(hops, 2) if self._hubs else hops)

        return np.add.reduceat(self._tails(charged)[self._from], self._terms), hops_with

    def _all_round(self, charged: Numbers) -> tuple[Numbers, Callable[[Places], Numbers]]:
        """The same where a circuit takes every hop of its ring."""
        tails, first = np.append(self._tails(charged), 0), self._first[self._owner]
        beyond = np.where(first + self._adms < self._last[self._owner], first + self._adms, -1)
        up_to_four = 2 * (tails[first] + tails[beyond])
        roots = np.sqrt(charged)
        summed = np.add.reduceat(roots, self._first)[self._owner]
        by_size = (tails[first] + summed**2 / self._adms) * (not self._hubs)

        def hops_with(options: Places) -> Numbers:
            adms = self._adms[options]
            sizes = 1 + summed[options] / adms / np.maximum(roots, 1e-9)
            two_or_four = 2.0 + 2 * (self._rank >= adms)
            return np.asarray(np.where((by_size > up_to_four)[options], sizes, two_or_four))

        return np.maximum(up_to_four, by_size), hops_with

    def _priced(self, least: Numbers) -> tuple[float, Places]:
        """At any price for a hop from 0 to 1, the cheapest options add up to a bound."""
        low, high, price, best = 0.0, 1.0, 0.0, 0.0
        for _ in range(HALVINGS):
            costs = (1 - price) * self._adms + price * least
            options = self._cheapest(costs)
            best = max(best, float(costs[options].sum()))
            low, high = (price, high) if least[options].sum() > self._adms[options].sum() else (low, price)
            price = (low + high) / 2
        return best, options

    def _cheapest(self, costs: Numbers) -> Places:
        """An option for each site. Of rivals, only the one that gains most may have its first."""
        others = costs.copy()
        others[self._options] = np.inf
        ties = np.flatnonzero(others == np.minimum.reduceat(others, self._options)[self._owner])
        options = ties[np.searchsorted(ties, self._options)]
        gains = costs[options] - costs[self._options]
        order = np.argsort(-gains, kind="stable")
        winners = order[np.unique(self._group[order], return_index=True)[1]]
        winners = winners[gains[winners] >= 0]
        options[winners] = self._options[winners]
        return options

"""Closing open chains into rings. Chains that keep out of each other's way can share a ring.

That takes as many ADMs as a ring for each, but two short closing lightpaths may cost far less than two long.
"""

import math

from ringplanner.planning.compiling.arrays import NONE, Ints
from ringplanner.planning.compiling.random_kernel import random_below
from ringplanner.planning.compiling.records import record
from ringplanner.planning.lightpaths.cheapening.ledger_kernel import Ledger, count_closing
from ringplanner.planning.lightpaths.search.attachments_kernel import arc_from, far_end
from ringplanner.planning.lightpaths.search.memo_kernel import Search
from ringplanner.planning.routing.paths_kernel import release_claims, shortest_way

# Of so many ways, one is the shortest, one loses least, and one avoids a link of the way first found.
WAYS = 8


@record
class Listed:
    """Open chains in the order of their rings, each with the loose ends by which it is entered and left."""

    entry: Ints
    exit: Ints
    ring: Ints
    # For each end, `stamp` if it is listed.
    mark: Ints
    stamp: int = 0
    count: int = 0


@record
class Proposal:
    """The chains that a move touches, before and after it, and the closings that it would give them."""

    before: Listed
    after: Listed
    # Closing c leads from source[c] to target[c], and its links are in the ledger's spare row c.
    source: Ints
    target: Ints
    made: int = 0
    # Of the ring that is being laid.
    km: float = 0.0


def rate_at(search: Search, end: int) -> int:
    return search.routes.rate[search.state.route[end >> 1]]


def clear(listed: Listed) -> None:
    listed.stamp, listed.count = listed.stamp + 1, 0


def list_chain(search: Search, listed: Listed, end: int, ring: int) -> bool:
    """It is entered from the side of this end. False if it is a ring, or is listed already."""
    entry, count = far_end(search.state, end), listed.count
    if search.state.partner[entry] != NONE or listed.mark[entry] == listed.stamp:
        return False
    listed.entry[count], listed.exit[count] = entry, far_end(search.state, entry ^ 1)
    listed.mark[entry] = listed.mark[listed.exit[count]] = listed.stamp
    listed.ring[count], listed.count = ring, count + 1
    return True


def list_ring(search: Search, ledger: Ledger, listed: Listed, end: int) -> None:
    """A ring is known by the place of its first chain."""
    ring = listed.count
    while list_chain(search, listed, end, ring):
        end = ledger.mate[listed.exit[listed.count - 1]]


def _lay(search: Search, proposal: Proposal, first: int, stop: int) -> bool:
    """Claim what the chains after[first:stop] use. False if one ring cannot hold them."""
    routes, state, claimed = search.routes, search.state, search.scratch.claimed
    stamp, adms, proposal.km = release_claims(search.scratch), 0, 0.0
    for place in range(first, stop):
        end = proposal.after.entry[place]
        if claimed[routes.tail[arc_from(state, end)]] == stamp:
            return False
        claimed[routes.tail[arc_from(state, end)]], adms = stamp, adms + 1
        while end != NONE:
            route, head = state.route[end >> 1], routes.tail[arc_from(state, end ^ 1)]
            if claimed[head] == stamp:
                return False
            claimed[head] = stamp
            for claim in range(routes.first_claim[route], routes.first_claim[route + 1]):
                if claimed[routes.claims[claim]] == stamp:
                    return False
                claimed[routes.claims[claim]] = stamp
            end, adms, proposal.km = state.partner[end ^ 1], adms + 1, proposal.km + routes.km[route]
    return adms <= search.fibre.max_adms and proposal.km <= search.fibre.max_km


def _find_way(search: Search, ledger: Ledger, source: int, target: int, most_km: float) -> int:
    """As `shortest_way`, but most often the way that seems cheapest."""
    fibre, scratch, random = search.fibre, search.scratch, search.state.random
    kind = random_below(random, WAYS)
    while True:
        count, km = NONE, 0.0
        if kind > 0:
            weights = ledger.by_loss if kind == 1 else ledger.by_price
            count = shortest_way(weights, scratch, source, target, math.inf)
        for place in range(count):
            km += fibre.link_km[scratch.items[place]]
        if kind == 0 or km > most_km:
            count = shortest_way(fibre, scratch, source, target, most_km)
        if count == NONE or random_below(random, WAYS) > 0:
            return count
        scratch.claimed[fibre.node_count + scratch.items[random_below(random, count)]] = scratch.claim


def _close_gap(search: Search, ledger: Ledger, proposal: Proposal, source: int, target: int) -> bool:
    fibre, scratch, tail = search.fibre, search.scratch, search.routes.tail
    node, row = tail[arc_from(search.state, target)], ledger.spare_row + proposal.made
    count = _find_way(search, ledger, tail[arc_from(search.state, source)], node, fibre.max_km - proposal.km)
    if count == NONE or count > ledger.width:
        return False
    for place in range(count):
        link = ledger.links[row * ledger.width + place] = scratch.items[place]
        node, proposal.km = scratch.reached_from[node], proposal.km + fibre.link_km[link]
        scratch.claimed[node] = scratch.claim
        for risk in range(fibre.first_risk[link], fibre.first_risk[link + 1]):
            scratch.claimed[fibre.link_risk[risk]] = scratch.claim
    ledger.size[row], proposal.source[proposal.made], proposal.target[proposal.made] = count, source, target
    count_closing(ledger, rate_at(search, source), row, 1)
    proposal.made += 1
    return True


def _bring_forward(listed: Listed, place: int, to: int) -> None:
    entry, leaving, ring = listed.entry[place], listed.exit[place], listed.ring[place]
    while place > to:
        listed.entry[place], listed.exit[place] = listed.entry[place - 1], listed.exit[place - 1]
        listed.ring[place], place = listed.ring[place - 1], place - 1
    listed.entry[to], listed.exit[to], listed.ring[to] = entry, leaving, ring


def close_rings(search: Search, ledger: Ledger, proposal: Proposal, most: float, strictly: bool) -> bool:
    """Close the chains `after`, and count that in the ledger. False if the total would pass `most`.

    A chain that does not fit its ring goes to another or, `strictly`, ends the attempt.
    """
    after, first = proposal.after, 0
    while first < after.count:
        stop, adm = first + 1, ledger.prices.adm[rate_at(search, after.entry[first])]
        # The ADMs alone rule out most moves, before any way is looked for.
        if ledger.total + (after.count - first) * adm > most:
            return False
        for place in range(first + 1, after.count):
            if after.ring[place] == after.ring[first]:
                _bring_forward(after, place, stop)
                if _lay(search, proposal, first, stop + 1):
                    stop += 1
                elif strictly:
                    return False
        if not _lay(search, proposal, first, stop):
            return False
        for place in range(first, stop):
            following = after.entry[place + 1 if place + 1 < stop else first]
            if not _close_gap(search, ledger, proposal, after.exit[place], following):
                return False
        first = stop
    return ledger.total <= most

"""Annealing in money. To the moves that save ADMs it adds those that spend one, or change only a route."""

from ringplanner.planning.compiling.arrays import NONE, Floats
from ringplanner.planning.compiling.random_kernel import random_below
from ringplanner.planning.compiling.registry import entry_point
from ringplanner.planning.lightpaths.chains.validity_kernel import INVALID
from ringplanner.planning.lightpaths.cheapening.closing_kernel import (
    Proposal,
    clear,
    close_rings,
    list_chain,
    list_ring,
    rate_at,
)
from ringplanner.planning.lightpaths.cheapening.ledger_kernel import (
    Ledger,
    count_closing,
    count_route,
    weigh,
)
from ringplanner.planning.lightpaths.search.attachments_kernel import (
    REROUTED,
    begin_move,
    detach,
    far_end,
    replay,
    reroute,
)
from ringplanner.planning.lightpaths.search.memo_kernel import (
    Search,
    fit_routes,
    judge_remembering,
    spell_chain,
    spell_out,
    take_routes,
)
from ringplanner.planning.lightpaths.search.moves_kernel import attach_two

# Of so many moves, one splits a chain, one closes a ring afresh, three take chains to other rings,
# and two change a route if there is a choice.
KINDS = 12
# What a move does with the rings of its chains. The last three are for a chain and another that it draws.
KEEP, LEAVE, SWAP, JOIN, MERGE = range(5)


def _split(search: Search, end: int) -> bool:
    """A ring is cut in two places."""
    state = search.state
    if state.partner[end] == NONE:
        return False
    is_ring = state.partner[far_end(state, end)] != NONE
    detach(state, end)
    if is_ring:
        middle = len(search.arcs) >> 1
        place = middle + 1 + random_below(state.random, spell_out(search, end, 1) - middle - 1)
        detach(state, search.entries[place])
    return True


def _change_route(search: Search, end: int) -> bool:
    """The others of its chain make way, if they must and can."""
    state, choices = search.state, search.choices
    route = state.route[end >> 1]
    place = random_below(state.random, 1 + random_below(state.random, choices.number[route]))
    if choices.route[choices.first[route] + place] == route:
        return False
    reroute(state, end, choices.route[choices.first[route] + place])
    stop = spell_chain(search, end)
    if judge_remembering(search, 0, stop) != INVALID or fit_routes(search, 0, stop):
        take_routes(search, 0, stop)
        return True
    replay(state, True)
    return False


def _drawn_partner(search: Search, end: int) -> int:
    """An end of any lightpath, or of one that is a few lightpaths away."""
    state = search.state
    steps = random_below(state.random, 4)
    for _ in range(steps):
        first, stop = state.first_end[state.junction[end]], state.first_end[state.junction[end] + 1]
        end = state.ends[first + random_below(state.random, stop - first)] ^ 1
    return end if steps > 0 else random_below(state.random, len(state.partner))


def _list_move(search: Search, ledger: Ledger, proposal: Proposal, host: int) -> None:
    """List the chains of the rings that the move touches. A new chain takes the place of an old one.

    One of them goes to the ring of the end `host`, if that is given.
    """
    state, before, after = search.state, proposal.before, proposal.after
    replay(state, True)
    for entry in range(0, state.journal_size, 3):
        list_ring(search, ledger, before, state.journal[entry + 1])
        if state.journal[entry] != REROUTED:
            list_ring(search, ledger, before, state.journal[entry + 2])
    hosting = before.count
    if host != NONE:
        list_ring(search, ledger, before, host)
    replay(state, False)
    for place in range(before.count):
        if state.partner[before.entry[place]] == NONE:
            list_chain(search, after, before.entry[place], before.ring[place])
        if state.partner[before.exit[place]] == NONE:
            list_chain(search, after, before.exit[place] ^ 1, before.ring[place])
    for place in range(state.freed_count):
        list_chain(search, after, state.freed[place], random_below(state.random, before.count + 2))
    if hosting < before.count:
        after.ring[random_below(state.random, after.count)] = hosting


def _regroup(search: Search, ledger: Ledger, proposal: Proposal, end: int, how: int) -> bool:
    """List a move that leaves the chains as they are."""
    before, after = proposal.before, proposal.after
    list_ring(search, ledger, before, end)
    second = before.count
    if how >= SWAP and second > 0:
        other = _drawn_partner(search, end)
        if rate_at(search, other) == rate_at(search, end):
            list_ring(search, ledger, before, other)
    if second == 0 or (how >= SWAP and before.count == second):
        return False
    for place in range(before.count):
        list_chain(search, after, before.entry[place], 0 if how == MERGE else before.ring[place])
    if LEAVE <= how <= SWAP:
        after.ring[0] = second
    if SWAP <= how <= JOIN:
        after.ring[second] = 0
    return True


def _count_new_routes(search: Search, ledger: Ledger) -> None:
    state = search.state
    for entry in range(0, state.journal_size, 3):
        end = state.journal[entry + 1]
        if ledger.counted_route[end >> 1] != state.route[end >> 1]:
            count_route(ledger, rate_at(search, end), ledger.counted_route[end >> 1], -1)
            count_route(ledger, rate_at(search, end), state.route[end >> 1], 1)
            ledger.counted_route[end >> 1] = state.route[end >> 1]


def _count_old_closings(search: Search, ledger: Ledger, proposal: Proposal, sign: int) -> None:
    for place in range(proposal.before.count):
        end = proposal.before.exit[place]
        count_closing(ledger, rate_at(search, end), min(end, ledger.mate[end]), sign)


def _settle(search: Search, ledger: Ledger, proposal: Proposal, allowance: float) -> None:
    """Close the chains of the move just made, and take it back if that adds more than the allowance."""
    total, proposal.made = ledger.total, 0
    _count_old_closings(search, ledger, proposal, -1)
    _count_new_routes(search, ledger)
    if close_rings(search, ledger, proposal, total + allowance, search.state.journal_size == 0):
        for place in range(proposal.made):
            source, target, spare = proposal.source[place], proposal.target[place], ledger.spare_row + place
            ledger.mate[source], ledger.mate[target], row = target, source, min(source, target)
            ledger.size[row] = ledger.size[spare]
            for step in range(ledger.size[row]):
                ledger.links[row * ledger.width + step] = ledger.links[spare * ledger.width + step]
        return
    for place in range(proposal.made):
        count_closing(ledger, rate_at(search, proposal.source[place]), ledger.spare_row + place, -1)
    replay(search.state, True)
    _count_new_routes(search, ledger)
    _count_old_closings(search, ledger, proposal, 1)
    ledger.total = total


def _move(search: Search, ledger: Ledger, proposal: Proposal) -> bool:
    state = search.state
    kind, end = random_below(state.random, KINDS), random_below(state.random, len(state.partner))
    begin_move(state)
    clear(proposal.before)
    clear(proposal.after)
    if kind < 4:
        how = SWAP + kind if kind < 3 else LEAVE * random_below(state.random, 2)
        return _regroup(search, ledger, proposal, end, how)
    host = NONE
    if kind == 4:
        moved = _split(search, end)
        # A split may pay only once a piece of it shares another ring.
        other = _drawn_partner(search, end)
        if random_below(state.random, 2) == 0 and rate_at(search, other) == rate_at(search, end):
            host = other
    elif kind < 7 and len(search.choices.route) > 0:
        moved = _change_route(search, end)
    else:
        moved = attach_two(search)
    if moved:
        _list_move(search, ledger, proposal, host)
        # Now and then the chains are given a ring each, which is always possible.
        for place in range(proposal.after.count if random_below(state.random, 8) == 0 else 0):
            proposal.after.ring[place] = place
    return moved


@entry_point
def count_afresh(search: Search, ledger: Ledger) -> bool:
    ledger.total = 0.0
    for link in range(len(ledger.load)):
        ledger.load[link] = 0
        weigh(ledger, link)
    for path in range(len(search.state.route)):
        ledger.counted_route[path] = search.state.route[path]
        count_route(ledger, rate_at(search, 2 * path), search.state.route[path], 1)
    for end in range(len(search.state.partner)):
        if search.state.partner[end] == NONE and end < ledger.mate[end]:
            count_closing(ledger, rate_at(search, end), end, 1)
    return True


@entry_point
def cheapen(
    search: Search, ledger: Ledger, proposal: Proposal, luck: Floats, heat: float, moves: int, steps: int
) -> bool:
    """Make up to `steps` moves, each free to add `heat` times some `luck`. True once `moves` are made."""
    state = search.state
    for _ in range(steps):
        if state.moves_made >= moves:
            return True
        state.moves_made += 1
        if _move(search, ledger, proposal):
            _settle(search, ledger, proposal, heat * luck[random_below(state.random, len(luck))])
    return False

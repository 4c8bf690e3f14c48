"""Annealing in money. To the moves that save ADMs it adds those that spend one, or change only a route."""

import math

from ringplanner.planning.compiling.arrays import NONE, Floats, Ints
from ringplanner.planning.compiling.random_kernel import random_below
from ringplanner.planning.compiling.registry import entry_point
from ringplanner.planning.lightpaths.chains.validity_kernel import INVALID, chain_km, lay_chain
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
from ringplanner.planning.routing.paths_kernel import shortest_way

# Of so many moves, one splits a chain, two close one afresh, and two change a route if there is a choice.
KINDS = 10
# Of so many ways back, one is the shortest, one loses least, and one avoids a link of the way first found.
WAYS = 8


def _rate(search: Search, end: int) -> int:
    return search.routes.rate[search.state.route[end >> 1]]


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


def _note_chain(search: Search, end: int, names: Ints, count: int) -> int:
    """List the chain by the lesser of its loose ends, unless it is a ring or is listed."""
    state = search.state
    one = far_end(state, end)
    if state.partner[one] != NONE:
        return count
    name = min(one, far_end(state, one ^ 1))
    for place in range(count):
        if names[place] == name:
            return count
    names[count] = name
    return count + 1


def _touched(search: Search, end: int, names: Ints) -> int:
    """List the open chains that the move touches. One that changes nothing touches that of `end`."""
    state = search.state
    count = _note_chain(search, end, names, 0) if state.journal_size == 0 else 0
    for entry in range(0, state.journal_size, 3):
        count = _note_chain(search, state.journal[entry + 1], names, count)
        if state.journal[entry] != REROUTED:
            count = _note_chain(search, state.journal[entry + 2], names, count)
    return count


def _count_new_routes(search: Search, ledger: Ledger) -> None:
    state = search.state
    for entry in range(0, state.journal_size, 3):
        end = state.journal[entry + 1]
        if ledger.counted_route[end >> 1] != state.route[end >> 1]:
            count_route(ledger, _rate(search, end), ledger.counted_route[end >> 1], -1)
            count_route(ledger, _rate(search, end), state.route[end >> 1], 1)
            ledger.counted_route[end >> 1] = state.route[end >> 1]


def _close(search: Search, ledger: Ledger, end: int, row: int) -> bool:
    """Put in the row a way back for the chain of this loose end: most often the one that seems cheapest."""
    fibre, routes, scratch, random = search.fibre, search.routes, search.scratch, search.state.random
    start, stop = len(search.arcs) >> 1, spell_out(search, end, 1)
    lay_chain(fibre, routes, scratch, search.arcs, start, stop)
    head, origin = routes.tail[search.arcs[stop - 1] ^ 1], routes.tail[search.arcs[start]]
    most_km, kind = fibre.max_km - chain_km(routes, search.arcs, start, stop), random_below(random, WAYS)
    while True:
        count, km = NONE, 0.0
        if kind > 0:
            weights = ledger.by_loss if kind == 1 else ledger.by_price
            count = shortest_way(weights, scratch, head, origin, math.inf)
        for place in range(count):
            km += fibre.link_km[scratch.items[place]]
        if kind == 0 or km > most_km:
            count = shortest_way(fibre, scratch, head, origin, most_km)
        if count == NONE or count > ledger.width:
            return False
        if random_below(random, WAYS) > 0:
            break
        scratch.claimed[fibre.node_count + scratch.items[random_below(random, count)]] = scratch.claim
    ledger.size[row] = count
    for place in range(count):
        ledger.links[row * ledger.width + place] = scratch.items[place]
    return True


def _settle(search: Search, ledger: Ledger, end: int, allowance: float) -> None:
    """Close the chains of the move just made, and take it back if that adds more than the allowance."""
    state, total = search.state, ledger.total
    replay(state, True)
    old = _touched(search, end, ledger.before)
    replay(state, False)
    new, made = _touched(search, end, ledger.after), 0
    for place in range(old):
        count_closing(ledger, _rate(search, ledger.before[place]), ledger.before[place] >> 1, -1)
    _count_new_routes(search, ledger)
    while made < new:
        name = ledger.after[made]
        # The ADMs alone rule out most moves, before any way back is looked for.
        least = ledger.total + (new - made) * ledger.prices.adm[_rate(search, name)]
        if least > total + allowance or not _close(search, ledger, name, ledger.spare_row + made):
            break
        count_closing(ledger, _rate(search, name), ledger.spare_row + made, 1)
        made += 1
    if made == new and ledger.total <= total + allowance:
        for place in range(old):
            ledger.size[ledger.before[place] >> 1] = 0
        for place in range(new):
            row, spare = ledger.after[place] >> 1, ledger.spare_row + place
            ledger.size[row] = ledger.size[spare]
            for step in range(ledger.size[row]):
                ledger.links[row * ledger.width + step] = ledger.links[spare * ledger.width + step]
        return
    for place in range(made):
        count_closing(ledger, _rate(search, ledger.after[place]), ledger.spare_row + place, -1)
    replay(state, True)
    _count_new_routes(search, ledger)
    for place in range(old):
        count_closing(ledger, _rate(search, ledger.before[place]), ledger.before[place] >> 1, 1)
    ledger.total = total


@entry_point
def count_afresh(search: Search, ledger: Ledger) -> bool:
    ledger.total = 0.0
    for link in range(len(ledger.load)):
        ledger.load[link] = 0
        weigh(ledger, link)
    for path in range(len(search.state.route)):
        ledger.counted_route[path] = search.state.route[path]
        count_route(ledger, _rate(search, 2 * path), search.state.route[path], 1)
        if ledger.size[path] > 0:
            count_closing(ledger, _rate(search, 2 * path), path, 1)
    return True


@entry_point
def cheapen(search: Search, ledger: Ledger, luck: Floats, heat: float, moves: int, steps: int) -> bool:
    """Make up to `steps` more moves. True once `moves` are made. Each may add `heat` times a random `luck`."""
    state = search.state
    for _ in range(steps):
        if state.moves_made >= moves:
            return True
        state.moves_made += 1
        kind, end = random_below(state.random, KINDS), random_below(state.random, len(state.partner))
        begin_move(state)
        if kind == 0:
            moved = _split(search, end)
        elif kind <= 2:
            moved = True
        elif kind <= 4 and len(search.choices.route) > 0:
            moved = _change_route(search, end)
        else:
            moved = attach_two(search)
        if moved:
            _settle(search, ledger, end, heat * luck[random_below(state.random, len(luck))])
    return False

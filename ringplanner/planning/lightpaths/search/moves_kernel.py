"""The annealing's moves. Every chain is valid after every move.

A move attaches two ends at one junction. It first loosens them, cuts the new chain back until it is
valid, and then tries to find new partners for all the ends that this has freed. Where lightpaths have a
choice of routes, a chain is given other routes before it is cut.
"""

from ringplanner.planning.compiling.arrays import NONE
from ringplanner.planning.compiling.random_kernel import random_below
from ringplanner.planning.lightpaths.chains.validity_kernel import INVALID
from ringplanner.planning.lightpaths.search.attachments_kernel import arc_from, attach, begin_move, detach
from ringplanner.planning.lightpaths.search.memo_kernel import (
    Search,
    fit_routes,
    judge_remembering,
    spell_chain,
    spell_out,
    take_routes,
)

DRAWS, PARTNERS_TRIED = 4, 8


def _join(search: Search, one: int, other: int, cut: bool) -> bool:
    """Attach two loose ends if their chains make a valid one; with `cut`, as much of them as does.

    To `cut`, the two lightpaths alone must make a valid chain.
    """
    state = search.state
    middle = len(search.arcs) >> 1
    first, last = spell_out(search, one, -1), spell_out(search, other, 1)
    if search.entries[first] == other:
        # The two ends of a ring that has been opened.
        last = middle
    start, stop = first, last
    valid = judge_remembering(search, start, stop) != INVALID
    if not valid and fit_routes(search, start, stop):
        take_routes(search, start, stop)
    elif not valid:
        if not cut:
            return False
        # The pair is valid. One side and then the other grows as far as it can, found by bisection.
        start, stop, side = middle - 1, middle + 1, random_below(state.random, 2)
        for turn in range(2):
            left, right = side ^ turn, 1 - (side ^ turn)
            room = left * (start - first) + right * (last - stop)
            while room > 0:
                step = (room + 1) >> 1
                if judge_remembering(search, start - left * step, stop + right * step) == INVALID:
                    room = step - 1
                else:
                    start, stop, room = start - left * step, stop + right * step, room - step
    head, tail = search.entries[start], search.entries[stop - 1] ^ 1
    detach(state, head)
    detach(state, tail)
    attach(state, one, other)
    if state.junction[head] == state.junction[tail] and state.partner[head] == NONE:
        attach(state, head, tail)
    return True


def _find_partner(search: Search, end: int) -> None:
    state = search.state
    junction = state.junction[end]
    count = state.loose_count[junction]
    offset = random_below(state.random, count)
    for _ in range(min(count, PARTNERS_TRIED)):
        offset = offset + 1 if offset + 1 < count else 0
        other = state.ends[state.first_end[junction] + offset]
        if other != end and _join(search, end, other, False):
            return


def attach_two(search: Search) -> bool:
    """Make a random move. Returns False, with nothing changed, if the two ends drawn do not fit."""
    state = search.state
    one = junction = 0
    # Ends are drawn again while their junction has all the attachments that it can have.
    for _ in range(DRAWS):
        one = random_below(state.random, len(state.partner))
        junction = state.junction[one]
        if state.loose_count[junction] > search.fewest_loose[junction]:
            break
    first, size = state.first_end[junction], state.first_end[junction + 1] - state.first_end[junction]
    if state.loose_count[junction] > 0 and random_below(state.random, 2) == 0:
        one = state.ends[first + random_below(state.random, state.loose_count[junction])]
    other = state.ends[first + random_below(state.random, size)]
    if other == one or other == state.partner[one]:
        return False
    search.entries[0], search.entries[1] = one ^ 1, other
    search.arcs[0], search.arcs[1] = arc_from(state, one) ^ 1, arc_from(state, other)
    valid = judge_remembering(search, 0, 2) != INVALID
    if not (valid or fit_routes(search, 0, 2)):
        return False
    begin_move(state)
    take_routes(search, 0, 2)
    detach(state, one)
    detach(state, other)
    _join(search, one, other, True)
    for place in range(state.freed_count):
        if state.partner[state.freed[place]] == NONE:
            _find_partner(search, state.freed[place])
    return True


def shuffle_routes(search: Search) -> bool:
    """Change the routes of a random chain, which stays as it is."""
    state = search.state
    stop = spell_chain(search, random_below(state.random, len(state.partner)))
    if not fit_routes(search, 0, stop):
        return False
    begin_move(state)
    take_routes(search, 0, stop)
    return True

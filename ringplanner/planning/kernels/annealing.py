"""Simulated annealing over attachments. Every chain is valid after every move.

A move attaches two ends at one junction. It first loosens them, cuts the new chain back until it is
valid, and then tries to find new partners for all the ends that this has freed. Where lightpaths have a
choice of routes, a chain is given other routes before it is cut.
"""

import math
from typing import NamedTuple

from ringplanner.planning.kernels.arrays import NONE, Floats, Ints
from ringplanner.planning.kernels.attachments import (
    BEST_SCORE,
    FREED_COUNT,
    JOURNAL_SIZE,
    MOVES_MADE,
    REROUTED,
    SCORE,
    Attachments,
    arc_from,
    attach,
    begin_move,
    detach,
    random_below,
    replay,
    reroute,
)
from ringplanner.planning.kernels.paths import Fibre, Scratch, shortest_km
from ringplanner.planning.kernels.refitting import Choices, refit
from ringplanner.planning.kernels.validity import (
    INVALID,
    OPEN,
    Routes,
    has_way_back,
    lay_chain,
)

CERTAIN = 2**30
DRAWS, PARTNERS_TRIED, REFITS = 4, 8, 2
# With a choice of routes, one move in so many only changes routes.
MOVES_PER_SHUFFLE = 8
# A km of detour counts as this many of added fibre.
DETOUR_WEIGHT = 1000.0
# What the memo knows of a chain whose way back has not been measured.
NO_WAY_BACK, SOME_WAY_BACK = -2.0, -1.0


class Search(NamedTuple):
    # The chance of accepting the loss of one attachment, out of CERTAIN, as the run cools.
    leniency: Ints
    fewest_loose: Ints
    best_route: Ints
    best_partner: Ints
    # The chain under test grows outward from the middle of these two.
    entries: Ints
    arcs: Ints
    # A chain's key is the XOR of its routes' keys. The memo holds the length of its way back.
    route_key: Ints
    memo_key: Ints
    memo_km: Floats
    choices: Choices


def _memo_slot(search: Search, start: int, stop: int) -> int:
    """The chain's place in the memo, or -1 less that place if it has only now been given one."""
    key = 0
    for place in range(start, stop):
        key ^= search.route_key[search.arcs[place] >> 1]
    slot = key & (len(search.memo_key) - 1)
    if search.memo_key[slot] == key:
        return slot
    search.memo_key[slot] = key
    return -1 - slot


def _judge(fibre: Fibre, routes: Routes, scratch: Scratch, search: Search, start: int, stop: int) -> int:
    """As validity.judge_chain, with the search for a way back remembered."""
    verdict = lay_chain(fibre, routes, scratch, search.arcs, start, stop)
    if verdict != OPEN:
        return verdict
    slot = _memo_slot(search, start, stop)
    if slot < 0:
        slot = -1 - slot
        closes = has_way_back(fibre, routes, scratch, search.arcs, start, stop)
        search.memo_km[slot] = SOME_WAY_BACK if closes else NO_WAY_BACK
    return INVALID if search.memo_km[slot] == NO_WAY_BACK else OPEN


def _fit(
    fibre: Fibre, routes: Routes, scratch: Scratch, state: Attachments, search: Search, start: int, stop: int
) -> bool:
    """Find other routes that make the chain valid. They are left in `arcs`, for `_take_routes`."""
    if len(search.choices.route) == 0:
        return False
    for _ in range(REFITS):
        changed = refit(routes, search.choices, scratch, state.counters, search.arcs, start, stop)
        if changed and _judge(fibre, routes, scratch, search, start, stop) != INVALID:
            return True
    for place in range(start, stop):
        search.arcs[place] = arc_from(state, search.entries[place])
    return False


def _take_routes(state: Attachments, search: Search, start: int, stop: int) -> None:
    for place in range(start, stop):
        if search.arcs[place] != arc_from(state, search.entries[place]):
            reroute(state, search.entries[place], search.arcs[place] >> 1)


def _spell_out(state: Attachments, search: Search, end: int, step: int) -> int:
    """Write the chain beyond a loose end to one side of the middle. Returns that side's limit."""
    turn = 1 if step < 0 else 0
    place = (len(search.arcs) >> 1) - turn
    while end != NONE:
        search.entries[place], search.arcs[place] = end ^ turn, arc_from(state, end ^ turn)
        place += step
        end = state.partner[end ^ 1]
    return place + turn


def _join(
    fibre: Fibre,
    routes: Routes,
    scratch: Scratch,
    state: Attachments,
    search: Search,
    one: int,
    other: int,
    cut: bool,
) -> bool:
    """Attach two loose ends if their chains make a valid one; with `cut`, as much of them as does.

    To `cut`, the two lightpaths alone must make a valid chain.
    """
    middle = len(search.arcs) >> 1
    first, last = _spell_out(state, search, one, -1), _spell_out(state, search, other, 1)
    if search.entries[first] == other:
        # The two ends of a ring that has been opened.
        last = middle
    start, stop = first, last
    valid = _judge(fibre, routes, scratch, search, start, stop) != INVALID
    if not valid and _fit(fibre, routes, scratch, state, search, start, stop):
        _take_routes(state, search, start, stop)
    elif not valid:
        if not cut:
            return False
        # The pair is valid. One side and then the other grows as far as it can, found by bisection.
        start, stop, side = middle - 1, middle + 1, random_below(state.counters, 2)
        for turn in range(2):
            left, right = side ^ turn, 1 - (side ^ turn)
            room = left * (start - first) + right * (last - stop)
            while room > 0:
                step = (room + 1) >> 1
                if (
                    _judge(fibre, routes, scratch, search, start - left * step, stop + right * step)
                    == INVALID
                ):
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


def _find_partner(
    fibre: Fibre, routes: Routes, scratch: Scratch, state: Attachments, search: Search, end: int
) -> None:
    junction = state.junction[end]
    count = state.loose_count[junction]
    offset = random_below(state.counters, count)
    for _ in range(min(count, PARTNERS_TRIED)):
        offset = offset + 1 if offset + 1 < count else 0
        other = state.ends[state.first_end[junction] + offset]
        if other != end and _join(fibre, routes, scratch, state, search, end, other, False):
            return


def _move(fibre: Fibre, routes: Routes, scratch: Scratch, state: Attachments, search: Search) -> bool:
    """Make a random move. Returns False, with nothing changed, if the two ends drawn do not fit."""
    one = junction = 0
    # Ends are drawn again while their junction has all the attachments that it can have.
    for _ in range(DRAWS):
        one = random_below(state.counters, len(state.partner))
        junction = state.junction[one]
        if state.loose_count[junction] > search.fewest_loose[junction]:
            break
    first, size = state.first_end[junction], state.first_end[junction + 1] - state.first_end[junction]
    if state.loose_count[junction] > 0 and random_below(state.counters, 2) == 0:
        one = state.ends[first + random_below(state.counters, state.loose_count[junction])]
    other = state.ends[first + random_below(state.counters, size)]
    if other == one or other == state.partner[one]:
        return False
    search.entries[0], search.entries[1] = one ^ 1, other
    search.arcs[0], search.arcs[1] = arc_from(state, one) ^ 1, arc_from(state, other)
    valid = _judge(fibre, routes, scratch, search, 0, 2) != INVALID
    if not (valid or _fit(fibre, routes, scratch, state, search, 0, 2)):
        return False
    begin_move(state)
    _take_routes(state, search, 0, 2)
    detach(state, one)
    detach(state, other)
    _join(fibre, routes, scratch, state, search, one, other, True)
    for place in range(state.counters[FREED_COUNT]):
        if state.partner[state.freed[place]] == NONE:
            _find_partner(fibre, routes, scratch, state, search, state.freed[place])
    return True


def _shuffle(fibre: Fibre, routes: Routes, scratch: Scratch, state: Attachments, search: Search) -> bool:
    """Change the routes of a random chain, which stays as it is."""
    end = began = random_below(state.counters, len(state.partner))
    while state.partner[end] != NONE and state.partner[end] ^ 1 != began:
        end = state.partner[end] ^ 1
    first, stop = end, 0
    while end != NONE and (stop == 0 or end != first):
        search.entries[stop], search.arcs[stop] = end, arc_from(state, end)
        end, stop = state.partner[end ^ 1], stop + 1
    if not _fit(fibre, routes, scratch, state, search, 0, stop):
        return False
    begin_move(state)
    _take_routes(state, search, 0, stop)
    return True


def _replaced_km(routes: Routes, state: Attachments) -> float:
    """The length of the routes that the move replaced or, once it is taken back, that it brought."""
    km = 0.0
    for entry in range(0, state.counters[JOURNAL_SIZE], 3):
        if state.journal[entry] == REROUTED:
            km += routes.km[state.journal[entry + 2]]
    return km


def _added_km(fibre: Fibre, routes: Routes, scratch: Scratch, state: Attachments, search: Search) -> float:
    """The fibre that closes the chains which the move touches."""
    km, middle = 0.0, len(search.arcs) >> 1
    counted = 0
    for entry in range(state.counters[JOURNAL_SIZE]):
        if entry % 3 == 0 or (entry % 3 == 2 and state.journal[entry - 2] == REROUTED):
            continue
        end = began = state.journal[entry]
        while state.partner[end] != NONE and state.partner[end] ^ 1 != began:
            end = state.partner[end] ^ 1
        if state.partner[end] != NONE:
            continue
        stop = _spell_out(state, search, end, 1)
        name = min(end, search.entries[stop - 1] ^ 1)
        known = False
        for place in range(counted):
            known = known or state.freed[place] == name
        if not known:
            state.freed[counted] = name
            counted += 1
            km += _way_back_km(fibre, routes, scratch, search, middle, stop)
    return km


def _way_back_km(
    fibre: Fibre, routes: Routes, scratch: Scratch, search: Search, start: int, stop: int
) -> float:
    slot = _memo_slot(search, start, stop)
    if slot < 0 or search.memo_km[slot] < 0:
        slot = max(slot, -1 - slot)
        lay_chain(fibre, routes, scratch, search.arcs, start, stop)
        head, origin = routes.tail[search.arcs[stop - 1] ^ 1], routes.tail[search.arcs[start]]
        search.memo_km[slot] = shortest_km(fibre, scratch, head, origin, math.inf)
    return search.memo_km[slot]


def _saves_fibre(fibre: Fibre, routes: Routes, scratch: Scratch, state: Attachments, search: Search) -> bool:
    saving = 0.0
    for before in range(2):
        km = _added_km(fibre, routes, scratch, state, search) - DETOUR_WEIGHT * _replaced_km(routes, state)
        saving += (2 * before - 1) * km
        replay(state, before == 0)
    return saving >= 0


def anneal(
    fibre: Fibre,
    routes: Routes,
    scratch: Scratch,
    state: Attachments,
    search: Search,
    period: int,
    moves: int,
    goal: int,
    thrifty: int,
    steps: int,
) -> bool:
    """Make up to `steps` more moves. Returns True once `moves` are made, or the score reaches `goal`.

    The search cools for `period` moves, and is then heated again.
    A `thrifty` run never loses an attachment, and keeps an equal design only if it has less detour or,
    failing that, adds no more fibre.
    """
    counters = state.counters
    for _ in range(steps):
        if counters[MOVES_MADE] >= moves or counters[BEST_SCORE] >= goal:
            return True
        chance = search.leniency[counters[MOVES_MADE] % period * len(search.leniency) // period]
        counters[MOVES_MADE] += 1
        score = counters[SCORE]
        if len(search.choices.route) > 0 and counters[MOVES_MADE] % MOVES_PER_SHUFFLE == 0:
            moved = _shuffle(fibre, routes, scratch, state, search)
        else:
            moved = _move(fibre, routes, scratch, state, search)
        if not moved:
            continue
        if counters[SCORE] == score:
            keep = thrifty == 0 or _saves_fibre(fibre, routes, scratch, state, search)
        else:
            keep = counters[SCORE] > score or (
                thrifty == 0 and counters[SCORE] == score - 1 and random_below(counters, CERTAIN) < chance
            )
        if not keep:
            replay(state, True)
        elif counters[SCORE] > counters[BEST_SCORE]:
            counters[BEST_SCORE] = counters[SCORE]
            for end in range(len(state.partner)):
                search.best_partner[end], search.best_route[end >> 1] = (
                    state.partner[end],
                    state.route[end >> 1],
                )
    return False

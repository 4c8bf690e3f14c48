"""Whether a move that leaves the ADMs as they are saves fibre."""

import math

from ringplanner.planning.compiling.arrays import NONE
from ringplanner.planning.lightpaths.chains.validity_kernel import Routes, lay_chain
from ringplanner.planning.lightpaths.search.attachments_kernel import REROUTED, Attachments, far_end, replay
from ringplanner.planning.lightpaths.search.memo_kernel import Search, memo_slot, spell_out
from ringplanner.planning.routing.paths_kernel import shortest_km

# A km of detour counts as this many of added fibre.
DETOUR_WEIGHT = 1000.0


def _replaced_km(routes: Routes, state: Attachments) -> float:
    """The length of the routes that the move replaced or, once it is taken back, that it brought."""
    km = 0.0
    for entry in range(0, state.journal_size, 3):
        if state.journal[entry] == REROUTED:
            km += routes.km[state.journal[entry + 2]]
    return km


def _added_km(search: Search) -> float:
    """The fibre that closes the chains which the move touches."""
    state = search.state
    km, middle = 0.0, len(search.arcs) >> 1
    counted = 0
    for entry in range(state.journal_size):
        if entry % 3 == 0 or (entry % 3 == 2 and state.journal[entry - 2] == REROUTED):
            continue
        end = far_end(state, state.journal[entry])
        if state.partner[end] != NONE:
            continue
        stop = spell_out(search, end, 1)
        name = min(end, search.entries[stop - 1] ^ 1)
        known = False
        for place in range(counted):
            known = known or state.freed[place] == name
        if not known:
            state.freed[counted] = name
            counted += 1
            km += _way_back_km(search, middle, stop)
    return km


def _way_back_km(search: Search, start: int, stop: int) -> float:
    slot = memo_slot(search, start, stop)
    if slot < 0 or search.memo_km[slot] < 0:
        slot = max(slot, -1 - slot)
        lay_chain(search.fibre, search.routes, search.scratch, search.arcs, start, stop)
        head, origin = search.routes.tail[search.arcs[stop - 1] ^ 1], search.routes.tail[search.arcs[start]]
        search.memo_km[slot] = shortest_km(search.fibre, search.scratch, head, origin, math.inf)
    return search.memo_km[slot]


def saves_fibre(search: Search) -> bool:
    saving = 0.0
    for before in range(2):
        km = _added_km(search) - DETOUR_WEIGHT * _replaced_km(search.routes, search.state)
        saving += (2 * before - 1) * km
        replay(search.state, before == 0)
    return saving >= 0

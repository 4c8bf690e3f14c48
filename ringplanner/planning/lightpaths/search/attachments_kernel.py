"""A design as the search sees it: which lightpath ends share an ADM.

Lightpath i has the ends 2i and 2i + 1. A junction is a node and a rate: only ends at one junction can
be attached. Every change is written in a journal, so that a move can be taken back.
"""

from ringplanner.planning.compiling.arrays import NONE, Ints
from ringplanner.planning.compiling.random_kernel import Random
from ringplanner.planning.compiling.records import record

ATTACHED, DETACHED, REROUTED = 0, 1, 2


@record
class Attachments:
    route: Ints
    partner: Ints
    junction: Ints
    # Each junction's ends lie together in `ends`, the loose ones first.
    first_end: Ints
    loose_count: Ints
    ends: Ints
    place: Ints
    journal: Ints
    freed: Ints
    random: Random
    score: int = 0
    best_score: int = 0
    journal_size: int = 0
    freed_count: int = 0
    moves_made: int = 0


def arc_from(state: Attachments, end: int) -> int:
    return 2 * state.route[end >> 1] + (end & 1)


def far_end(state: Attachments, end: int) -> int:
    """The loose end that is reached by going out through this one. In a ring, an attached end."""
    began = end
    while state.partner[end] != NONE and state.partner[end] ^ 1 != began:
        end = state.partner[end] ^ 1
    return end


def _set_partner(state: Attachments, end: int, partner: int) -> None:
    junction = state.junction[end]
    border = state.first_end[junction] + state.loose_count[junction]
    if partner == NONE:
        state.loose_count[junction] += 1
    else:
        state.loose_count[junction] -= 1
        border -= 1
    displaced, place = state.ends[border], state.place[end]
    state.ends[border], state.ends[place] = end, displaced
    state.place[displaced], state.place[end] = place, border
    state.partner[end] = partner


def _toggle(state: Attachments, one: int, other: int) -> None:
    attaching = state.partner[one] == NONE
    _set_partner(state, one, other if attaching else NONE)
    _set_partner(state, other, one if attaching else NONE)
    state.score += 1 if attaching else -1


def _record(state: Attachments, kind: int, one: int, other: int) -> None:
    size = state.journal_size
    state.journal[size], state.journal[size + 1], state.journal[size + 2] = kind, one, other
    state.journal_size = size + 3


def begin_move(state: Attachments) -> None:
    state.journal_size, state.freed_count = 0, 0


def attach(state: Attachments, one: int, other: int) -> None:
    _toggle(state, one, other)
    _record(state, ATTACHED, one, other)


def detach(state: Attachments, end: int) -> None:
    """Loosen an end, if it is attached, and list both ends as freed."""
    other = state.partner[end]
    if other != NONE:
        _toggle(state, end, other)
        _record(state, DETACHED, end, other)
        count = state.freed_count
        state.freed[count], state.freed[count + 1] = other, end
        state.freed_count = count + 2


def reroute(state: Attachments, end: int, route: int) -> None:
    _record(state, REROUTED, end, state.route[end >> 1])
    state.route[end >> 1] = route


def replay(state: Attachments, backwards: bool) -> None:
    """Take the move back, or make it again after that."""
    size = state.journal_size
    for step in range(0, size, 3):
        entry = size - 3 - step if backwards else step
        end, other = state.journal[entry + 1], state.journal[entry + 2]
        if state.journal[entry] == REROUTED:
            state.journal[entry + 2], state.route[end >> 1] = state.route[end >> 1], other
        else:
            _toggle(state, end, other)

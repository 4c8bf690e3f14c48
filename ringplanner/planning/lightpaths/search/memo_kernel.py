"""The annealing's working memory, and judging the chains that it tries."""

from ringplanner.planning.compiling.arrays import NONE, Floats, Ints
from ringplanner.planning.compiling.records import record
from ringplanner.planning.lightpaths.chains.validity_kernel import (
    INVALID,
    OPEN,
    Routes,
    has_way_back,
    lay_chain,
)
from ringplanner.planning.lightpaths.search.attachments_kernel import Attachments, arc_from, far_end, reroute
from ringplanner.planning.lightpaths.search.refitting_kernel import Choices, refit
from ringplanner.planning.routing.paths_kernel import Fibre, Scratch

REFITS = 2
# What the memo knows of a chain whose way back has not been measured.
NO_WAY_BACK, SOME_WAY_BACK = -2.0, -1.0


@record
class Search:
    fibre: Fibre
    routes: Routes
    scratch: Scratch
    state: Attachments
    # The chance of accepting the loss of one attachment, out of CERTAIN, as the run cools.
    acceptance: Ints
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


def memo_slot(search: Search, start: int, stop: int) -> int:
    """The chain's place in the memo, or -1 less that place if it has only now been given one."""
    key = 0
    for place in range(start, stop):
        key ^= search.route_key[search.arcs[place] >> 1]
    slot = key & (len(search.memo_key) - 1)
    if search.memo_key[slot] == key:
        return slot
    search.memo_key[slot] = key
    return -1 - slot


def judge_remembering(search: Search, start: int, stop: int) -> int:
    """As validity.judge_chain, with the search for a way back remembered."""
    verdict = lay_chain(search.fibre, search.routes, search.scratch, search.arcs, start, stop)
    if verdict != OPEN:
        return verdict
    slot = memo_slot(search, start, stop)
    if slot < 0:
        slot = -1 - slot
        closes = has_way_back(search.fibre, search.routes, search.scratch, search.arcs, start, stop)
        search.memo_km[slot] = SOME_WAY_BACK if closes else NO_WAY_BACK
    return INVALID if search.memo_km[slot] == NO_WAY_BACK else OPEN


def fit_routes(search: Search, start: int, stop: int) -> bool:
    """Find other routes that make the chain valid. They are left in `arcs`, for `take_routes`."""
    if len(search.choices.route) == 0:
        return False
    most_choices = 0
    for place in range(start, stop):
        most_choices = max(most_choices, search.choices.number[search.arcs[place] >> 1])
    if most_choices == 1:
        return False
    for _ in range(REFITS):
        changed = refit(
            search.routes, search.choices, search.scratch, search.state.random, search.arcs, start, stop
        )
        if changed and judge_remembering(search, start, stop) != INVALID:
            return True
    for place in range(start, stop):
        search.arcs[place] = arc_from(search.state, search.entries[place])
    return False


def take_routes(search: Search, start: int, stop: int) -> None:
    for place in range(start, stop):
        if search.arcs[place] != arc_from(search.state, search.entries[place]):
            reroute(search.state, search.entries[place], search.arcs[place] >> 1)


def spell_chain(search: Search, end: int) -> int:
    """Write the whole chain of any end from the start of `arcs`. Returns its length."""
    state = search.state
    first = end = far_end(state, end)
    stop = 0
    while end != NONE and (stop == 0 or end != first):
        search.entries[stop], search.arcs[stop] = end, arc_from(state, end)
        end, stop = state.partner[end ^ 1], stop + 1
    return stop


def spell_out(search: Search, end: int, step: int) -> int:
    """Write the chain beyond a loose end to one side of the middle. Returns that side's limit."""
    turn = 1 if step < 0 else 0
    place = (len(search.arcs) >> 1) - turn
    while end != NONE:
        search.entries[place], search.arcs[place] = end ^ turn, arc_from(search.state, end ^ turn)
        place += step
        end = search.state.partner[end ^ 1]
    return place + turn

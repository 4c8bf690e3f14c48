"""Searches that work on different rings of one design, and then take over each other's results."""

from ringplanner.planning.circuits.search.annealing_kernel import Lists, count_afresh, flip_adms, relist
from ringplanner.planning.circuits.search.cycles_kernel import forget_some, keep, next_links
from ringplanner.planning.circuits.search.state_kernel import State, copy_ring, flip
from ringplanner.planning.compiling.arrays import NONE
from ringplanner.planning.compiling.records import copy_rows
from ringplanner.planning.compiling.registry import entry_point


@entry_point
def take_over(state: State, other: State) -> None:
    """The rings that the other has not lent, and their bundles. `resume` must follow."""
    state.rings_used = max(state.rings_used, other.rings_used)
    for number in range(state.rings_used):
        ring, theirs = state.now.rings[number], other.now.rings[number]
        if not other.is_lent[number]:
            cycle = ring.cycle
            if theirs.adms and not theirs.built:
                cycle = _copied_cycle(state, other, theirs.cycle)
            copy_ring(other.now, state.now, number)
            ring.cycle = cycle
    for number in range(len(state.now.items)):
        if not other.is_lent[other.now.items[number].ring]:
            copy_rows(other.now.items, number, state.now.items, number, 1)


def _copied_cycle(state: State, other: State, cycle: int) -> int:
    while not state.cycles.free_count:
        forget_some(state)
    path, links = other.cycles.paths[cycle], next_links(state.cycles)
    for step in range(path.length):
        links[step] = path.links[step]
    return keep(state, path.start, path.length)


@entry_point
def resume(state: State, lists: Lists) -> None:
    """Work out again all that follows from the rings, the bundles and `is_lent`."""
    for word in range(len(state.rings_at)):
        state.rings_at[word] = 0
    for number in range(len(state.now.rings)):
        flip_adms(state, state.now.rings[number])
        lists.head[number] = NONE
    for number in range(len(state.now.items)):
        state.before.items[number].ring = NONE
        relist(state, lists, number)
    count_afresh(state)
    for number in range(len(state.now.rings)):
        if state.is_lent[number]:
            flip_adms(state, state.now.rings[number])
            flip(state, state.terminals, state.now.rings[number])

"""Finding a cycle of the plant for a ring that is to get one more ADM.

Those found are kept, and one often serves many rings. A new one is sought by negotiation: each leg takes its
cheapest way, and whatever two legs both want gets dearer until one gives it up.
"""

from ringplanner.planning.circuits.search.state_kernel import (
    BITS,
    Cycles,
    Item,
    Path,
    Ring,
    State,
    adm_at,
    has_adm,
    is_small,
)
from ringplanner.planning.compiling.arrays import NONE, Ints, trailing_zeros
from ringplanner.planning.compiling.random_kernel import random_below
from ringplanner.planning.routing.paths_kernel import heap_drop_first, heap_push

ROUNDS, MOST_COMPARED = 4, 24
# Per cent of the searches for a growing ring. They route only the two new legs, and those in their way.
KEEPING_LEGS = 95


def place_on(state: State, cycle: int, site: int) -> int:
    """0 if the cycle can have no ADM there."""
    return state.cycles.place[cycle * state.terminals + site]


def _through(cycles: Cycles, site: int, word: int) -> int:
    return cycles.through[site * cycles.words + word]


def gap_in(state: State, ring: Ring, cycle: int, site: int) -> int:
    """The ADM after which the site would come on that cycle, or NONE if its ADMs are in another order."""
    if not state.kinds[ring.kind].by_span:
        return ring.adms - 1
    length, origin = state.cycles.paths[cycle].length, place_on(state, cycle, adm_at(state, ring, 0).site)
    target = place_on(state, cycle, site) - origin
    target += length if target < 0 else 0
    before, rising, passed = 0, 0, 0
    for index in range(1, ring.adms):
        here = place_on(state, cycle, adm_at(state, ring, index).site) - origin
        here += length if here < 0 else 0
        rising += here > before
        passed += here < target
        before = here
    if ring.adms == 2 and not ring.built:
        # Either span of a new ring of two may be laid either way round.
        return random_below(state.random, 2)
    if rising == ring.adms - 1:
        return passed
    return ring.adms - 1 - passed if rising == 1 else NONE


def cycle_with(state: State, ring: Ring, site: int) -> int:
    """A cycle through the ring's ADMs, in their order where that matters, and through the site; or NONE."""
    cycles = state.cycles
    words = (cycles.made + BITS - 1) // BITS
    word, compared = random_below(state.random, words), 0
    state.work += words // 4
    for _ in range(words):
        word = word + 1 if word + 1 < words else 0
        found, index = _through(cycles, site, word), 0
        while found and index < ring.adms:
            found &= _through(cycles, adm_at(state, ring, index).site, word)
            index += 1
        while found and compared < MOST_COMPARED:
            cycle = word * BITS + trailing_zeros(found)
            if gap_in(state, ring, cycle, site) != NONE:
                return cycle
            found, compared = found & (found - 1), compared + 1
    if cycles.credit <= 0 or not cycles.free_count:
        return NONE
    tag = cycles.tags[site] >> 1
    for index in range(ring.adms):
        tag ^= cycles.tags[adm_at(state, ring, index).site]
    tag %= len(cycles.failures)
    if random_below(state.random, 1 << cycles.failures[tag]):
        return NONE
    cycle = new_cycle(state, ring, site)
    cycles.failures[tag] = min(12, cycles.failures[tag] + 2) if cycle == NONE else 0
    return cycle


def new_cycle(state: State, ring: Ring, site: int) -> int:
    """Through the ring's ADMs and the site, which may be NONE. There must be room to keep it."""
    sites = ring.adms + (site != NONE)
    _order(state, ring, site, sites)
    for index in range(sites):
        leg = state.cycles.legs[index]
        leg.start, leg.length = state.cycles.node_of[state.cycles.order[index]], 0
    keeps_legs = site != NONE and not is_small(state) and random_below(state.random, 100) < KEEPING_LEGS
    for index in range(sites if keeps_legs else 0):
        _copy_leg(state, ring, index, (index + 1) % sites, site)
    return _negotiate(state, sites)


def _copy_leg(state: State, ring: Ring, index: int, following: int, site: int) -> None:
    """From the ring's cycle, if that leads from the one to the other past no ADM, nor the new site."""
    cycles, path, leg = state.cycles, state.cycles.paths[ring.cycle], state.cycles.legs[index]
    if cycles.order[index] == site or cycles.order[following] == site:
        return
    for turn in range(2):
        step = (place_on(state, ring.cycle, cycles.order[index]) - 1 + turn * (path.length - 1)) % path.length
        node, leg.length = leg.start, 0
        while True:
            leg.links[leg.length] = path.links[step]
            leg.length += 1
            node ^= cycles.link_ends[path.links[step]]
            here = cycles.terminal_of[node]
            if here != NONE and (here == site or has_adm(state, ring, here)):
                break
            step = step - 1 if turn else step + 1
            step = path.length - 1 if step < 0 else 0 if step == path.length else step
        if here == cycles.order[following]:
            return
    leg.length = 0


def serves(state: State, ring: Ring, cycle: int) -> bool:
    """Whether the cycle passes the ring's ADMs, in their order where that matters."""
    for index in range(ring.adms):
        if not place_on(state, cycle, adm_at(state, ring, index).site):
            return False
    if not state.kinds[ring.kind].by_span:
        return True
    rising, before = 0, place_on(state, cycle, adm_at(state, ring, ring.adms - 1).site)
    for index in range(ring.adms):
        here = place_on(state, cycle, adm_at(state, ring, index).site)
        rising, before = rising + (here > before), here
    return rising == 1 or rising == ring.adms - 1


def _order(state: State, ring: Ring, site: int, sites: int) -> None:
    """The ring's sites as they lie now, with the new one about where it adds least."""
    order, apart, width = state.cycles.order, state.cycles.apart, state.terminals
    by_span = state.kinds[ring.kind].by_span
    afresh = not by_span and random_below(state.random, 3) == 0
    for index in range(sites):
        new, at = adm_at(state, ring, index).site if index < ring.adms else site, index
        if index == ring.adms or (afresh and index > 2):
            least = 1e300
            for gap in range(index):
                one, other = order[gap], order[(gap + 1) % index]
                added = apart[one * width + new] + apart[new * width + other]
                added *= 1 + random_below(state.random, 100) / 200
                if added - apart[one * width + other] < least:
                    least, at = added - apart[one * width + other], gap + 1
        elif not by_span:
            while at and place_on(state, ring.cycle, order[at - 1]) > place_on(state, ring.cycle, new):
                at -= 1
        for later in range(index, at, -1):
            order[later] = order[later - 1]
        order[at] = new


def _claim(cycles: Cycles, leg: Path, change: int) -> int:
    """Count a leg's inner nodes and its risks in or out. With no change, how many of them others hold."""
    fibre, node, clashes = cycles.fibre, leg.start, 0
    for step in range(leg.length):
        link = leg.links[step]
        node ^= cycles.link_ends[link]
        for index in range(fibre.first_risk[link] - (step + 1 < leg.length), fibre.first_risk[link + 1]):
            wanted = node if index < fibre.first_risk[link] else fibre.link_risk[index]
            cycles.claims[wanted] += change
            if not change and cycles.claims[wanted]:
                cycles.history_cost[wanted] += 1.5
                clashes += 1
    return clashes


def _negotiate(state: State, sites: int) -> int:
    cycles = state.cycles
    for wanted in range(len(cycles.claims)):
        cycles.claims[wanted], cycles.history_cost[wanted] = 0, 0.0
    cycles.credit -= len(cycles.claims) // 16
    for index in range(sites):
        cycles.claims[cycles.legs[index].start] = NONE
        _claim(cycles, cycles.legs[index], 1)
    index, settled = random_below(state.random, sites), 0
    for turn in range((ROUNDS + 1) * sites):
        index = (index + 1) % sites
        leg = cycles.legs[index]
        _claim(cycles, leg, -1)
        other = cycles.legs[(index + 1) % sites]
        cycles.taken_link = other.links[0] if sites == 2 and other.length == 1 else NONE
        if not leg.length or _claim(cycles, leg, 0):
            if not _route(cycles, leg, other.start, 2.0 + 2 * turn / sites):
                return NONE
            settled = -1 if _claim(cycles, leg, 0) else settled
        _claim(cycles, leg, 1)
        settled += 1
        if settled == sites:
            return _keep_legs(state, sites)
    return NONE


def _route(cycles: Cycles, leg: Path, end: int, penalty: float) -> bool:
    """A*, backward so that the way is read off forward. It passes no other ADM, and no node twice."""
    cycles.clock += 2
    row = cycles.terminal_of[leg.start] * len(cycles.terminal_of)
    fibre, claims, start, clock, size = cycles.fibre, cycles.claims, leg.start, cycles.clock, 1
    cycles.heap[0], cycles.heap_cost[0], cycles.seen[end], cycles.cost[end] = end, 0.0, clock, 0.0
    while size and cycles.heap[0] != start:
        node, size = cycles.heap[0], size - 1
        heap_drop_first(cycles.heap, cycles.heap_cost, size)
        cycles.credit -= 1
        if cycles.seen[node] > clock:
            continue
        cost, cycles.seen[node] = cycles.cost[node], clock + 1
        for hop in range(fibre.first_hop[node], fibre.first_hop[node + 1]):
            far, link = fibre.hop_node[hop], fibre.hop_link[hop]
            if (
                (claims[far] == NONE and far != start)
                or link == cycles.taken_link
                or cycles.seen[far] > clock
            ):
                continue
            further = (
                cost + cycles.link_weight[link] + cycles.history_cost[far] + penalty * max(0, claims[far])
            )
            for index in range(fibre.first_risk[link], fibre.first_risk[link + 1]):
                risk = fibre.link_risk[index]
                further += cycles.history_cost[risk] + penalty * claims[risk]
            if cycles.seen[far] != clock or further < cycles.cost[far]:
                cycles.seen[far], cycles.cost[far], cycles.came[far] = clock, further, link
                further += cycles.pull * cycles.remoteness[row + far]
                heap_push(cycles.heap, cycles.heap_cost, size, far, further)
                size += 1
    leg.length = 0
    while size and start != end:
        leg.links[leg.length] = cycles.came[start]
        leg.length += 1
        start ^= cycles.link_ends[cycles.came[start]]
    return size > 0


def _keep_legs(state: State, sites: int) -> int:
    cycles, count, km = state.cycles, 0, 0.0
    links = next_links(cycles)
    for index in range(sites):
        leg = cycles.legs[index]
        for step in range(leg.length):
            links[count] = leg.links[step]
            km += cycles.fibre.link_km[links[count]]
            count += 1
    return NONE if km > cycles.fibre.max_km else keep(state, cycles.legs[0].start, count)


def next_links(cycles: Cycles) -> Ints:
    """Where the links of the next cycle are written, before it is kept."""
    return cycles.paths[cycles.free[cycles.free_count - 1]].links


def keep(state: State, start: int, length: int) -> int:
    """Add the cycle in `next_links`, which leaves the ADM at `start`, and give its number.

    A risk must lie within one lightpath, so no ADM may stand between its first link and its last.
    """
    cycles, fibre = state.cycles, state.cycles.fibre
    cycles.free_count -= 1
    cycle = cycles.free[cycles.free_count]
    cycles.made = max(cycles.made, cycle + 1)
    path, last_step = cycles.paths[cycle], cycles.claims
    path.start, path.length = start, length
    for step in range(length):
        for index in range(fibre.first_risk[path.links[step]], fibre.first_risk[path.links[step] + 1]):
            last_step[fibre.link_risk[index]] = step
    node, barred_until = start, NONE
    for step in range(length):
        link, site = path.links[step], cycles.terminal_of[node]
        if site != NONE and step > barred_until:
            cycles.place[cycle * state.terminals + site] = step + 1
            cycles.through[site * cycles.words + cycle // BITS] |= 1 << cycle % BITS
        for index in range(fibre.first_risk[link], fibre.first_risk[link + 1]):
            barred_until = max(barred_until, last_step[fibre.link_risk[index]])
        node ^= cycles.link_ends[link]
    return cycle


def forget(state: State, cycle: int) -> None:
    cycles, path = state.cycles, state.cycles.paths[cycle]
    node = path.start
    for step in range(path.length):
        site = cycles.terminal_of[node]
        if site != NONE:
            cycles.place[cycle * state.terminals + site] = 0
            cycles.through[site * cycles.words + cycle // BITS] &= ~(1 << cycle % BITS)
        node ^= cycles.link_ends[path.links[step]]
    path.length, cycles.free[cycles.free_count] = 0, cycle
    cycles.free_count += 1


def cycle_for_pair(state: State, item: Item) -> int:
    cycles = state.cycles
    words = (cycles.made + BITS - 1) // BITS
    word = random_below(state.random, words)
    for _ in range(words):
        word = word + 1 if word + 1 < words else 0
        found = _through(cycles, item.a, word) & _through(cycles, item.b, word)
        if found:
            return word * BITS + trailing_zeros(found)
    if not cycles.free_count:
        return NONE
    first, stop = cycles.first_of_pair[item.pair], cycles.first_of_pair[item.pair + 1]
    for step in range(stop - first):
        next_links(cycles)[step] = cycles.pair_links[first + step]
    return keep(state, cycles.node_of[min(item.a, item.b)], stop - first)


def forget_some(state: State) -> None:
    """Make room: about half of the cycles that no ring runs on are dropped."""
    cycles, spare = state.cycles, state.cycles.free
    for cycle in range(len(spare)):
        spare[cycle] = cycles.paths[cycle].length == 0 or random_below(state.random, 2) == 0
    for number in range(state.rings_used):
        for ring in (state.now.rings[number], state.best.rings[number]):
            if ring.adms:
                spare[ring.cycle] = 0
    cycles.free_count = 0
    for cycle in range(len(spare)):
        if spare[cycle]:
            forget(state, cycle)

"""Ruin and recreate: empty a few related ADMs, put their circuits back, and keep the result or not."""

import math

from ringplanner.planning.circuits.search.cycles_kernel import forget_some
from ringplanner.planning.circuits.search.money_kernel import count_route, load_links, ports_price, settle
from ringplanner.planning.circuits.search.placing_kernel import put_on, take_off, touch
from ringplanner.planning.circuits.search.state_kernel import (
    BUILT_LOAD,
    UNIT,
    Item,
    Ring,
    State,
    adm_at,
    copy_ring,
    flip,
    is_small,
    need_of,
)
from ringplanner.planning.compiling.arrays import NONE, Ints
from ringplanner.planning.compiling.random_kernel import random_below
from ringplanner.planning.compiling.records import copy_rows, record
from ringplanner.planning.compiling.registry import entry_point

# The bare count of ADMs is too flat to search on. A charge that grows as the root of an ADM's load
# moves circuits off the nearly idle ones.
IDLE_CHARGE = 1.2
FULL_CHARGE_HEAT = 0.08
FEWEST_FREE_CYCLES = 64
# Small moves fail sooner and less often. After each ruin, another follows in so many per cent.
MOST_RUINS, FURTHER_RUIN, FURTHER_IF_SMALL = 4, 25, 70
# In ADMs: about the most that the idle charge makes up for.
SPARE = 0.6
# Per cent of ruins, each figure including those before it. The rest empty one ADM.
WHOLE_RING, PART_OF_RING, ONE_PAIR = 2, 6, 30
ANY_ADM = 85
# Per cent, where money is counted: of those ruins, the ones that take a single signal; and of all moves, the
# ones that only lead a ring over other fibre.
ONE_SIGNAL, OTHER_FIBRE = 30, 4
# Likewise, of the orders in which bundles go back. The rest take the pairs in any order.
LARGEST_FIRST, HEAVIEST_PAIR_FIRST = 55, 80
# For each so much other work, one step may go to finding new cycles.
WORK_A_STEP, WORK_A_PRICED_STEP = 12, 3
# Such steps: for each bundle of the first design, and the most that can be saved up.
FIRST_CREDIT, MOST_CREDIT = 2000, 100_000
MOST_DRAWS = 8
_ITEM_BITS = 24


@record
class Lists:
    # Each ring's bundles as of the last move that was kept, as lists that are linked both ways.
    head: Ints
    after: Ints
    before: Ints
    # The bundles at each terminal.
    first_at: Ints
    items_at: Ints
    weight: Ints
    pair_weight: Ints
    # The order in which the first design places them.
    first_order: Ints


def _idle_charge(state: State, ring: Ring) -> float:
    kind, total = state.kinds[ring.kind], 0.0
    for index in range(ring.adms):
        load = adm_at(state, ring, index).load
        if load < BUILT_LOAD:
            total += IDLE_CHARGE * math.sqrt(load / kind.drops)
    return total * kind.price / UNIT


def _either_end(state: State, item: Item) -> int:
    return item.b if random_below(state.random, 2) else item.a


def _ruin(state: State, lists: Lists) -> None:
    items, random = state.now.items, state.random
    number = random_below(random, len(items))
    for _ in range(MOST_DRAWS):
        if items[number].ring != NONE and state.is_lent[items[number].ring]:
            number = random_below(random, len(items))
    ruins = 1
    while ruins < MOST_RUINS and _sometimes(state, FURTHER_IF_SMALL if is_small(state) else FURTHER_RUIN):
        ruins += 1
    for _ in range(ruins):
        number = items[number].owner
        if items[number].ring == NONE and items[number].rows > 1:
            number += 1 + random_below(random, 2)
        item = items[number]
        site = _either_end(state, item)
        if item.ring != NONE and not state.is_lent[item.ring]:
            _ruin_near(state, lists, state.now.rings[item.ring], item, site)
        # The next ruin starts from a site of one of the circuits that are now loose.
        site = _either_end(state, items[state.removed[random_below(random, state.removed_count)]])
        first = lists.first_at[site]
        number = lists.items_at[first + random_below(random, lists.first_at[site + 1] - first)]


def _ruin_near(state: State, lists: Lists, ring: Ring, first: Item, site: int) -> None:
    """An ADM, a pair's circuits, a random part of the ring, or all of it."""
    choice, salt = random_below(state.random, 100), random_below(state.random, 1 << 20)
    choice = choice // 3 if is_small(state) and salt % 2 else choice
    whole, part, one_pair = choice < WHOLE_RING, choice < PART_OF_RING, choice < ONE_PAIR
    if not one_pair and random_below(state.random, 100) < ANY_ADM:
        # An ADM that drops little is easier to do without, and was less likely to be drawn.
        one = adm_at(state, ring, random_below(state.random, ring.adms))
        other = adm_at(state, ring, random_below(state.random, ring.adms))
        site = other.site if other.load < one.load else one.site
    pair, number, signal = first.pair, lists.head[ring.number], NONE
    if state.prices.of_ports and not one_pair and _sometimes(state, ONE_SIGNAL):
        signal, site = need_of(state, first, 0).signal, _either_end(state, first)
    while number != NONE:
        item = state.now.items[number]
        state.work += 1
        if one_pair:
            hit = whole or item.pair == pair or (part and _scrambled(item.pair, salt) % 4 == 0)
        else:
            hit = item.a == site or item.b == site
            hit = hit and (signal == NONE or need_of(state, item, 0).signal == signal)
        if hit:
            take_off(state, number)
        number = lists.after[number]


def _scrambled(number: int, salt: int) -> int:
    mixed = (number + salt) * 0x9E3779B & 0xFFFFFFF
    return ((mixed ^ mixed >> 13) * 0x5BD1E99 & 0xFFFFFFF) >> 18


def _sort_removed(state: State, lists: Lists) -> None:
    """Largest first, or pair by pair: the heaviest first, or in any order."""
    items, removed, count = state.now.items, state.removed, state.removed_count
    way, salt = random_below(state.random, 100), random_below(state.random, 1 << 20)
    for index in range(count):
        lists.pair_weight[items[removed[index]].pair] = 0
    for index in range(count):
        lists.pair_weight[items[removed[index]].pair] += lists.weight[removed[index]]
    for index in range(count):
        pair, weight = items[removed[index]].pair, 0
        if way < LARGEST_FIRST:
            weight = lists.weight[removed[index]]
        elif way < HEAVIEST_PAIR_FIRST:
            weight = lists.pair_weight[pair]
        removed[index] |= (((1 << 28) - min(weight, 1 << 28)) << 10 | _scrambled(pair, salt)) << _ITEM_BITS
    gap = 1
    while gap < count // 4:
        gap = 3 * gap + 1
    while gap:
        for index in range(gap, count):
            key, at = removed[index], index
            while at >= gap and removed[at - gap] > key:
                removed[at], at = removed[at - gap], at - gap
            removed[at] = key
        gap //= 3
    for index in range(count):
        removed[index] &= (1 << _ITEM_BITS) - 1


def _recreate(state: State, limit: int) -> bool:
    """Gives up once the cost passes the limit."""
    pair = NONE
    for index in range(state.removed_count):
        number = state.removed[index]
        if state.now.items[number].pair != pair:
            pair, state.last_ring = state.now.items[number].pair, NONE
        if not put_on(state, number) or state.cost > limit:
            return False
    return True


def relist(state: State, lists: Lists, item: int) -> None:
    old, new = state.before.items[item].ring, state.now.items[item].ring
    before, after = lists.before[item], lists.after[item]
    if old not in (NONE, new):
        if before == NONE:
            lists.head[old] = after
        else:
            lists.after[before] = after
        if after != NONE:
            lists.before[after] = before
    if new not in (NONE, old):
        lists.before[item], lists.after[item] = NONE, lists.head[new]
        if lists.head[new] != NONE:
            lists.before[lists.head[new]] = item
        lists.head[new] = item


def _keep(state: State, lists: Lists) -> None:
    for index in range(state.removed_count):
        owner = state.removed[index]
        for item in range(owner, owner + state.now.items[owner].rows):
            relist(state, lists, item)
    for index in range(state.touched_count):
        ring = state.touched[index]
        state.energy[ring], state.is_touched[ring] = _idle_charge(state, state.now.rings[ring]), 0
    state.removed_count = state.touched_count = 0


def flip_adms(state: State, ring: Ring) -> None:
    for index in range(ring.adms):
        flip(state, adm_at(state, ring, index).site, ring)
    if ring.adms:
        flip(state, state.terminals, ring)


def _take_back(state: State) -> None:
    for index in range(state.removed_count):
        owner = state.removed[index]
        copy_rows(state.before.items, owner, state.now.items, owner, state.now.items[owner].rows)
    for index in range(state.touched_count):
        ring = state.now.rings[state.touched[index]]
        before = state.before.rings[ring.number]
        if ring.routed != before.routed or ring.pairs != before.pairs:
            load_links(state, ring, -1)
            load_links(state, before, 1)
        flip_adms(state, ring)
        copy_ring(state.before, state.now, ring.number)
        flip_adms(state, ring)
        state.is_touched[ring.number] = 0
    state.removed_count = state.touched_count = 0


def _note_best(state: State) -> None:
    if state.cost < state.best_cost:
        state.best_cost, state.best_work = state.cost, state.work
        copy_rows(state.now.items, 0, state.best.items, 0, len(state.now.items))
        for ring in range(state.rings_used):
            copy_ring(state.now, state.best, ring)


def _sometimes(state: State, percent: int) -> bool:
    return random_below(state.random, 100) < percent


def _draw_mode(state: State) -> None:
    mode = state.mode
    mode.long_way, mode.skips = _sometimes(state, 90), _sometimes(state, 30)
    mode.fullest, mode.roomiest = _sometimes(state, 30), _sometimes(state, 50)
    mode.other_cycle = _sometimes(state, 35)
    if state.prices.of_routes:
        mode.both_ends = _sometimes(state, 25)
    if state.uses_hubs:
        if_both_free, if_one_free = _sometimes(state, 90), _sometimes(state, 40)
        always, star = _sometimes(state, 15), _sometimes(state, 3)
        mode.by_hub, mode.star = if_both_free or if_one_free or always or star, star
        mode.free_legs = 0 if always or star else 1 if if_one_free else 2
    mode.kind = random_below(state.random, state.buildable) if state.only_kind == NONE else state.only_kind


def _move(state: State, lists: Lists, heat: float) -> None:
    cost, work = state.cost, state.work
    _draw_mode(state)
    allowed = -heat * math.log((1 + random_below(state.random, 1 << 30)) / (1 << 30))
    by_routes, kept = state.prices.of_routes, True
    reroutes = by_routes != 0 and _sometimes(state, OTHER_FIBRE)
    if reroutes:
        number = random_below(state.random, state.rings_used)
        if not state.is_lent[number]:
            touch(state, state.now.rings[number])
    else:
        _ruin(state, lists)
        _sort_removed(state, lists)
        # Routes may make up for whole ADMs, and are priced only afterwards.
        spare = 1.0 + random_below(state.random, 3) if by_routes else 1.0 if is_small(state) else SPARE
        kept = _recreate(state, cost + int(UNIT * (allowed + spare)))
    # Near the end, small sums of money count for more than draining ADMs.
    charge = min(1.0, heat / FULL_CHARGE_HEAT)
    for index in range(state.touched_count if kept else 0):
        ring = state.now.rings[state.touched[index]]
        allowed -= charge * (_idle_charge(state, ring) - state.energy[ring.number])
        if by_routes:
            settle(state, ring, reroutes)
    allowed -= (state.cost - cost) / UNIT
    if kept and allowed >= 0:
        _keep(state, lists)
        _note_best(state)
    else:
        _take_back(state)
        state.cost = cost
    state.work += 20
    earned = (state.work - work) // (WORK_A_PRICED_STEP if by_routes else WORK_A_STEP)
    state.cycles.credit = min(state.cycles.credit + earned, MOST_CREDIT)


@entry_point
def recount(state: State) -> None:
    """After the prices have changed. The design at hand becomes the best."""
    state.best_cost = 1 << 62
    count_afresh(state)


def count_afresh(state: State) -> None:
    prices, state.cost = state.prices, 0
    for link in range(len(prices.pairs)):
        prices.pairs[link] = 0
    for number in range(state.rings_used):
        ring = state.now.rings[number]
        for index in range(ring.adms):
            adm = adm_at(state, ring, index)
            state.cost += state.kinds[ring.kind].price if adm.load < BUILT_LOAD else 0
            for signal in range(len(prices.signals)):
                state.cost += ports_price(state, signal, adm.taken[state.taken_words + signal])
        state.energy[number] = _idle_charge(state, ring)
        if prices.of_routes:
            count_route(state, ring)
    for number in range(len(state.now.items)):
        state.cost += state.now.items[number].owner == number and state.now.items[number].ring == NONE
    _note_best(state)


@entry_point
def groom(state: State, lists: Lists, heat: float, until: int, steps: int) -> bool:
    """Make the first design, unless the tables are too small. Then anneal until so much work is done."""
    pause, bundles = state.work + steps, len(lists.first_order)
    while state.placed < bundles or state.work < until:
        if state.work >= pause:
            return False
        if state.cycles.free_count < FEWEST_FREE_CYCLES:
            forget_some(state)
        if state.placed == bundles:
            _move(state, lists, heat)
            continue
        state.removed[0], state.removed_count = lists.first_order[state.placed], 1
        state.cycles.credit = min(state.cycles.credit, 0) + FIRST_CREDIT
        if not _recreate(state, 1 << 60):
            state.is_full = True
            return True
        _keep(state, lists)
        state.placed += 1
        if state.placed == bundles:
            _note_best(state)
    return True

"""Taking a bundle off its ring, and putting one where it adds the least."""

from ringplanner.planning.circuits.search.cycles_kernel import cycle_for_pair, cycle_with, gap_in, place_on
from ringplanner.planning.circuits.search.money_kernel import count_ports
from ringplanner.planning.circuits.search.slots_kernel import (
    count_all_round,
    fits_all_round,
    flip_on_spans,
    pick_on_spans,
)
from ringplanner.planning.circuits.search.state_kernel import (
    BITS,
    FIXED,
    UNIT,
    Item,
    Need,
    Ring,
    State,
    adm_at,
    adm_index,
    copy_ring,
    flip,
    has_adm,
    need_of,
    rings_at,
)
from ringplanner.planning.compiling.arrays import NONE, trailing_zeros
from ringplanner.planning.compiling.random_kernel import random_below
from ringplanner.planning.compiling.records import copy_rows

# In a move that skips, one place in so many is passed over.
SKIP_CHANCE = 12
MOST_TRIED = 6
# For each span fewer that a bundle would take.
SPAN_MERIT = 0.5
CARD_MERIT = 8
# A choice is a ring's number, with its score above.
_RING_BITS = 24


def touch(state: State, ring: Ring) -> None:
    if not state.is_touched[ring.number]:
        state.is_touched[ring.number], state.touched[state.touched_count] = 1, ring.number
        state.touched_count += 1
        copy_ring(state.now, state.before, ring.number)


def take_off(state: State, number: int) -> None:
    """With a leg goes the other leg."""
    items = state.now.items
    if items[number].ring == NONE:
        return
    owner = items[number].owner
    copy_rows(items, owner, state.before.items, owner, items[owner].rows)
    state.removed[state.removed_count] = owner
    state.removed_count += 1
    by_hub = int(owner != number)
    state.cost -= by_hub
    for part in range(owner + by_hub, owner + 1 + 2 * by_hub):
        _lift(state, items[part])


def _lift(state: State, item: Item) -> None:
    ring = state.now.rings[item.ring]
    touch(state, ring)
    _count(state, item, ring, -1)
    item.ring = NONE
    _drop_if_idle(state, ring, item.a)
    _drop_if_idle(state, ring, item.b)


def _count(state: State, item: Item, ring: Ring, sign: int) -> None:
    need = need_of(state, item, ring.kind)
    a = adm_index(state, ring, item.a)
    b = adm_index(state, ring, item.b)
    adm_at(state, ring, a).load += sign * need.load
    adm_at(state, ring, b).load += sign * need.load
    if len(state.prices.signals):
        count_ports(state, adm_at(state, ring, a), need, sign)
        count_ports(state, adm_at(state, ring, b), need, sign)
    if state.kinds[ring.kind].by_span:
        a, b = (a, b) if item.forward else (b, a)
        flip_on_spans(state, ring, need, item, a, b)
    else:
        count_all_round(ring, need, sign)


def _drop_if_idle(state: State, ring: Ring, site: int) -> None:
    """If no circuit ends at an ADM, the spans on its two sides hold the same."""
    index = adm_index(state, ring, site)
    if adm_at(state, ring, index).load:
        return
    flip(state, site, ring)
    ring.adms -= 1
    row = ring.first_adm + index
    copy_rows(state.now.adms, row + 1, state.now.adms, row, ring.adms - index)
    state.cost -= state.kinds[ring.kind].price
    if not ring.adms:
        flip(state, state.terminals, ring)


def _add_adm(state: State, ring: Ring, index: int, site: int) -> None:
    """It divides the span that leaves the ADM before it, so both halves hold the same."""
    adm, row = adm_at(state, ring, index), ring.first_adm + index
    if ring.adms:
        copy_rows(state.now.adms, row - 1, state.now.adms, row, ring.adms - index + 1)
    else:
        for word in range(state.taken_words):
            adm.taken[word] = 0
    for signal in range(len(state.prices.signals)):
        adm.taken[state.taken_words + signal] = 0
    adm.site, adm.load = site, 0
    ring.adms += 1
    state.cost += state.kinds[ring.kind].price
    flip(state, site, ring)


def _way_round(state: State, ring: Ring, need: Need, index: int, ahead: int, behind: int) -> int:
    """1 if there is room on the spans ahead of the ADM, else 0 if on those behind it, else NONE.

    The shorter way is tried first. The slots are left picked.
    """
    forward = int(ahead < behind or (ahead == behind and random_below(state.random, 2) == 0))
    for _ in range(2 if state.mode.long_way or abs(ahead - behind) < 2 else 1):
        state.work += 2
        first = index if forward else (index + ring.adms - behind) % ring.adms
        if pick_on_spans(state, ring, need, first, ahead if forward else behind):
            return forward
        forward = 1 - forward
    return NONE


def _note_way(state: State, item: Item, forward: int) -> None:
    item.forward = forward
    for word in range(state.slot_words):
        item.slots[word] = state.picked_slots[word]


def _fits_as_it_is(state: State, item: Item, ring: Ring) -> bool:
    need = need_of(state, item, ring.kind)
    if not need.slots:
        return False
    if not state.kinds[ring.kind].by_span:
        return fits_all_round(ring, need)
    a, b = adm_index(state, ring, item.a), adm_index(state, ring, item.b)
    ahead = b - a if b > a else b - a + ring.adms
    forward = _way_round(state, ring, need, a, ahead, ring.adms - ahead)
    if forward != NONE:
        _note_way(state, item, forward)
    return forward != NONE


def _skips(state: State) -> bool:
    return state.mode.skips != 0 and random_below(state.random, SKIP_CHANCE) == 0


def _share(state: State, ring: Ring, site: int) -> float:
    return min(1.0, adm_at(state, ring, adm_index(state, ring, site)).load / state.kinds[ring.kind].drops)


def _cards_spared(state: State, ring: Ring, item: Item, site: int) -> float:
    """In ADMs: the price of a card, if the ADM has one with room for the bundle."""
    need = need_of(state, item, ring.kind)
    signal, adm = state.prices.signals[need.signal], adm_at(state, ring, adm_index(state, ring, site))
    has_room = -adm.taken[state.taken_words + need.signal] % signal.card_ports >= need.circuits
    return signal.card_price / UNIT if has_room else 0.0


def _ring_with_both(state: State, item: Item, barred: int) -> int:
    """Of those with room, the one that did for the last bundle, else a short way between busy ADMs."""
    best, merit = NONE, -1.0
    for word in range((state.rings_used + BITS - 1) // BITS):
        found = rings_at(state, item.a, word) & rings_at(state, item.b, word)
        while found:
            number, found = word * BITS + trailing_zeros(found), found & (found - 1)
            ring, score = state.now.rings[number], random_below(state.random, 1000) / 2000
            state.work += 1
            if number == barred:
                continue
            if number == state.last_ring:
                score += 3
            elif state.mode.fullest:
                score += _share(state, ring, item.a) + _share(state, ring, item.b)
            if state.prices.of_ports:
                score += CARD_MERIT * (
                    _cards_spared(state, ring, item, item.a) + _cards_spared(state, ring, item, item.b)
                )
            if state.kinds[ring.kind].by_span:
                ahead = abs(adm_index(state, ring, item.a) - adm_index(state, ring, item.b))
                score += SPAN_MERIT * (8 - min(ahead, ring.adms - ahead))
            if score > merit and not _skips(state) and _fits_as_it_is(state, item, ring):
                best, merit = number, score
    return best


def _ring_with_one(state: State, item: Item, barred: int, dearest: int) -> int:
    """A ring that has been given the bundle's other end, for no more than `dearest`; or NONE."""
    count, choices = 0, state.choices
    for word in range((state.rings_used + BITS - 1) // BITS):
        found = rings_at(state, item.a, word) ^ rings_at(state, item.b, word)
        while found:
            number, found = word * BITS + trailing_zeros(found), found & (found - 1)
            ring = state.now.rings[number]
            kind, need = state.kinds[ring.kind], need_of(state, item, ring.kind)
            state.work += 1
            if (
                need.slots
                and number != barred
                and ring.built != FIXED
                and ring.adms < kind.most_adms
                and kind.price <= dearest
                and (kind.by_span or fits_all_round(ring, need))
            ):
                score = random_below(state.random, 1000) + 4000 * (dearest - kind.price) // dearest
                if state.mode.roomiest:
                    score += 3000 * _room(state, ring) // kind.drops
                if state.prices.of_ports:
                    has_a = has_adm(state, ring, item.a)
                    spared = _cards_spared(state, ring, item, item.a if has_a else item.b)
                    score += int(1000 * CARD_MERIT * min(spared, 10.0))
                choices[count] = score << _RING_BITS | number
                count += 1
    for _ in range(min(count, MOST_TRIED)):
        best = 0
        for index in range(count):
            best = index if choices[index] > choices[best] else best
        number, count = choices[best] & (1 << _RING_BITS) - 1, count - 1
        choices[best] = choices[count]
        if not _skips(state) and _grows(state, item, state.now.rings[number]):
            return number
    return NONE


def _room(state: State, ring: Ring) -> int:
    """How much more an average ADM of the ring could drop, or the ring as a whole could carry."""
    kind, used = state.kinds[ring.kind], 0
    for index in range(ring.adms):
        used += min(kind.drops, adm_at(state, ring, index).load)
    return max(0, kind.drops - used // (4 if kind.by_span else 2))


def _grows(state: State, item: Item, ring: Ring) -> bool:
    has_a = has_adm(state, ring, item.a)
    old, new = (item.a, item.b) if has_a else (item.b, item.a)
    by_span, cycle = state.kinds[ring.kind].by_span, ring.cycle
    need, index = need_of(state, item, ring.kind), adm_index(state, ring, old)
    if by_span and _way_round(state, ring, need, index, 1, 1) == NONE:
        return False
    if not place_on(state, cycle, new) or (by_span and not ring.built and state.mode.other_cycle):
        cycle = NONE if ring.built else cycle_with(state, ring, new)
    if cycle == NONE:
        return False
    gap = gap_in(state, ring, cycle, new)
    if by_span:
        # Until the new ADM divides it, both ways to it take in the span of the gap.
        ahead = (gap - index + ring.adms) % ring.adms + 1
        forward = _way_round(state, ring, need, index, ahead, ring.adms + 1 - ahead)
        if forward == NONE:
            return False
        _note_way(state, item, forward if has_a else 1 - forward)
    touch(state, ring)
    ring.cycle = cycle
    _add_adm(state, ring, gap + 1, new)
    return True


def _ring_with_neither(state: State, item: Item) -> int:
    """Any one ring, if it can be given both the bundle's ends; or NONE."""
    ring = state.now.rings[random_below(state.random, state.rings_used)]
    kind, need = state.kinds[ring.kind], need_of(state, item, ring.kind)
    has_an_end = has_adm(state, ring, item.a) or has_adm(state, ring, item.b)
    if has_an_end or ring.built or state.is_lent[ring.number]:
        return NONE
    if not (need.slots and 0 < ring.adms <= kind.most_adms - 2):
        return NONE
    if not (kind.by_span or fits_all_round(ring, need)):
        return NONE
    site = item.a if random_below(state.random, 2) else item.b
    cycle = ring.cycle if place_on(state, ring.cycle, site) else cycle_with(state, ring, site)
    gap = NONE if cycle == NONE else gap_in(state, ring, cycle, site)
    if gap == NONE:
        return NONE
    touch(state, ring)
    ring.cycle = cycle
    _add_adm(state, ring, gap + 1, site)
    if _grows(state, item, ring):
        return ring.number
    _drop_if_idle(state, ring, site)
    return NONE


def _kind_for(state: State, item: Item) -> int:
    """The move's preferred kind if the bundle fits it, else the cheapest that it fits."""
    best = NONE
    for kind in range(state.buildable):
        if need_of(state, item, kind).slots:
            if kind == state.mode.kind:
                return kind
            if best == NONE or state.kinds[kind].price < state.kinds[best].price:
                best = kind
    return best


def _new_ring(state: State, item: Item, kind: int) -> int:
    word = 0
    while word < state.ring_words and rings_at(state, state.terminals, word) == (1 << BITS) - 1:
        word += 1
    cycle = cycle_for_pair(state, item)
    if word == state.ring_words or cycle == NONE:
        return NONE
    ring = state.now.rings[word * BITS + trailing_zeros(~rings_at(state, state.terminals, word))]
    touch(state, ring)
    flip(state, state.terminals, ring)
    state.rings_used = max(state.rings_used, ring.number + 1)
    ring.kind, ring.cycle = kind, cycle
    ring.slots, ring.reserve = state.kinds[kind].slots, state.kinds[kind].reserve
    ring.tributaries[0] = ring.tributaries[1] = 0
    for level in range(len(ring.room)):
        ring.room[level] = state.kinds[kind].room[level]
    _add_adm(state, ring, 0, item.a)
    _add_adm(state, ring, 1, item.b)
    _fits_as_it_is(state, item, ring)
    return ring.number


def _goes_by_hub(state: State, number: int) -> bool:
    if state.now.items[number].rows == 1 or not state.mode.by_hub:
        return False
    free = 0
    for part in range(0 if state.mode.star else 3):
        if _ring_with_both(state, state.now.items[number + part], NONE) != NONE:
            if not part:
                return False
            free += 1
    return free >= state.mode.free_legs


def put_on(state: State, number: int) -> bool:
    """False only if the tables have no room for another ring. A hand-off costs the least that can be."""
    by_hub, barred = int(_goes_by_hub(state, number)), NONE
    state.cost += by_hub
    for part in range(number + by_hub, number + 1 + 2 * by_hub):
        item = state.now.items[part]
        ring = _ring_with_both(state, item, barred)
        if ring == NONE:
            kind = _kind_for(state, item)
            if not state.mode.star:
                ring = _ring_with_one(state, item, barred, 2 * state.kinds[kind].price)
            if ring == NONE and state.mode.both_ends:
                ring = _ring_with_neither(state, item)
            if ring == NONE:
                ring = _new_ring(state, item, kind)
        if ring == NONE:
            return False
        touch(state, state.now.rings[ring])
        _count(state, item, state.now.rings[ring], 1)
        item.ring = state.last_ring = barred = ring
        state.work += 4
    return True

"""What a search for the least cost adds to the ADMs: ports and cards, and each ring's hops and links."""

from ringplanner.planning.circuits.search.cycles_kernel import forget, new_cycle, serves
from ringplanner.planning.circuits.search.state_kernel import (
    Adm,
    Need,
    Prices,
    Ring,
    State,
    adm_at,
    has_adm,
)
from ringplanner.planning.compiling.arrays import NONE
from ringplanner.planning.compiling.random_kernel import random_below

# In links of average weight. Legs that negotiate could not be driven onto a heavier one.
HEAVIEST_LINK = 6.0
# A ring whose like has had a cycle before looks for a better one once in so many times.
SECOND_LOOK = 16


def ports_price(state: State, signal: int, ports: int) -> int:
    each = state.prices.signals[signal]
    return ports * each.port_price + (ports + each.card_ports - 1) // each.card_ports * each.card_price


def count_ports(state: State, adm: Adm, need: Need, sign: int) -> None:
    before = adm.taken[state.taken_words + need.signal]
    adm.taken[state.taken_words + need.signal] = after = before + sign * need.circuits
    state.cost += ports_price(state, need.signal, after) - ports_price(state, need.signal, before)


def _hop_price(prices: Prices, kind: int, loss: float, km: float) -> int:
    for number in range(prices.first_reach[kind], prices.first_reach[kind + 1]):
        reach = prices.reaches[number]
        if reach.least_db <= loss + reach.extra * km <= reach.most_db and km <= reach.most_km:
            return reach.price
    return int(prices.beyond[kind] * loss)


def _hops_price(state: State, ring: Ring, cycle: int) -> int:
    cycles, prices, path = state.cycles, state.prices, state.cycles.paths[cycle]
    node, total, loss, km = path.start, 0, 0.0, 0.0
    # The cycle may start within a hop, whose first links then come last.
    first_loss, first_km = -1.0, 0.0
    for step in range(path.length):
        site, link = cycles.terminal_of[node], path.links[step]
        if site != NONE and has_adm(state, ring, site):
            if first_loss < 0:
                first_loss, first_km = loss, km
            else:
                total += _hop_price(prices, ring.kind, loss - prices.patch, km)
            loss = km = 0.0
        loss, km, node = (
            loss + prices.link_loss[link],
            km + prices.link_km[link],
            node ^ cycles.link_ends[link],
        )
    state.work += path.length // 2
    total += _hop_price(prices, ring.kind, loss + first_loss - prices.patch, km + first_km)
    return total * state.kinds[ring.kind].pairs


def _link_price(prices: Prices, link: int, pairs: int) -> int:
    """Beyond its table, each further pair costs as much as the last."""
    place = link * prices.depth + min(pairs, prices.depth - 1)
    price = prices.link_prices[place]
    if pairs >= prices.depth:
        price += (pairs - prices.depth + 1) * (price - prices.link_prices[place - 1])
    return price


def _added_by(prices: Prices, link: int, pairs: int) -> int:
    return _link_price(prices, link, prices.pairs[link] + pairs) - _link_price(
        prices, link, prices.pairs[link]
    )


def load_links(state: State, ring: Ring, sign: int) -> None:
    """Count the ring's route in or out."""
    prices, path = state.prices, state.cycles.paths[ring.routed]
    for step in range(path.length if ring.pairs else 0):
        state.cost += _added_by(prices, path.links[step], sign * ring.pairs)
        prices.pairs[path.links[step]] += sign * ring.pairs
    state.cost += sign * ring.hops_price


def _route_price(state: State, ring: Ring, cycle: int) -> int:
    total, path = _hops_price(state, ring, cycle), state.cycles.paths[cycle]
    for step in range(path.length):
        total += _added_by(state.prices, path.links[step], state.kinds[ring.kind].pairs)
    return total


def _weigh_links(state: State, ring: Ring) -> None:
    """A hop's price is no sum over its links, so each search for a cycle weighs them a little differently."""
    prices, weights, total = state.prices, state.cycles.link_weight, 1.0
    per_db = prices.beyond[ring.kind] * random_below(state.random, 100) / 200
    noise = random_below(state.random, 3) * 40
    for link in range(len(weights)):
        weight = per_db * prices.link_loss[link] + _added_by(prices, link, state.kinds[ring.kind].pairs)
        weights[link] = max(1.0, weight) * (100 + random_below(state.random, 1 + noise))
        total += weights[link]
    for link in range(len(weights)):
        weights[link] = min(HEAVIEST_LINK, weights[link] * len(weights) / total) + 0.01
    state.cycles.credit, state.cycles.pull = state.cycles.credit - len(weights) // 4, 0.3


def _choose_cycle(state: State, ring: Ring, any_other: bool) -> None:
    """The cheapest of its own, the last that such a ring had, and perhaps a new one."""
    cycles, place = state.cycles, ring.tag % len(state.prices.cycle_by_tag)
    known, price = state.prices.cycle_by_tag[place], _route_price(state, ring, ring.cycle)
    is_known = known != NONE and serves(state, ring, known)
    if is_known and known != ring.cycle and not any_other:
        other = _route_price(state, ring, known)
        if other <= price:
            ring.cycle, price = known, other
    looks = any_other or not is_known or random_below(state.random, SECOND_LOOK) == 0
    if looks and cycles.credit > 0 and cycles.free_count:
        _weigh_links(state, ring)
        new = new_cycle(state, ring, NONE)
        if new != NONE:
            other = _route_price(state, ring, new) if serves(state, ring, new) else price
            if other < price or (any_other and other > price):
                ring.cycle = new
            else:
                forget(state, new)
            if other > price and any_other:
                return
    state.prices.cycle_by_tag[place] = ring.cycle


def _tag(state: State, ring: Ring) -> int:
    tag = ring.kind + 1
    for index in range(ring.adms):
        tag ^= state.cycles.tags[adm_at(state, ring, index).site]
    return tag if ring.adms else 0


def settle(state: State, ring: Ring, any_other: bool) -> None:
    """Give a ring that has changed a cheap route, and count that. With `any_other` it may be dearer."""
    tag = _tag(state, ring)
    if tag == ring.tag and (ring.routed == ring.cycle or not tag) and not any_other:
        return
    load_links(state, ring, -1)
    ring.tag = tag
    if ring.adms and not ring.built:
        _choose_cycle(state, ring, any_other)
    count_route(state, ring)


def count_route(state: State, ring: Ring) -> None:
    """The pairs of a built ring are not among the spares."""
    ring.routed, ring.tag = ring.cycle, _tag(state, ring)
    ring.pairs = state.kinds[ring.kind].pairs if ring.adms and not ring.built else 0
    ring.hops_price = _hops_price(state, ring, ring.cycle) if ring.adms else 0
    load_links(state, ring, 1)

"""What a design is estimated to cost, kept up to date as its hops come and go."""

from ringplanner.planning.compiling.arrays import Floats, Ints
from ringplanner.planning.compiling.records import record
from ringplanner.planning.routing.paths_kernel import Fibre


@record
class Prices:
    """Estimates as tables. See `Reach` for the ways to light a hop, which are listed by rate."""

    adm: Floats
    first_reach: Ints
    reach_price: Floats
    least_db: Floats
    most_db: Floats
    extra: Floats
    most_km: Floats
    per_db_beyond: Floats
    first_link: Ints
    route_links: Ints
    loss: Floats
    km: Floats
    # What one more hop adds on a link: a row of `loads` for each, whose last holds for any greater load.
    one_more: Floats
    loads: int
    patch_db: float
    # About what a dB costs, to steer the search for a way back.
    per_db: float
    # Too little to matter, but of equal prices the shorter wins.
    per_km: float


@record
class Ledger:
    """A closing lightpath leads from a loose end to its `mate`, and is in the row of the lesser of the two.

    Further rows, from `spare_row`, hold those that a move proposes.
    """

    prices: Prices
    # The plant, with other figures in place of its links' lengths.
    by_price: Fibre
    by_loss: Fibre
    load: Ints
    counted_route: Ints
    size: Ints
    links: Ints
    mate: Ints
    width: int
    spare_row: int
    total: float = 0.0


def _one_more(prices: Prices, link: int, load: int) -> float:
    return prices.one_more[link * prices.loads + min(load, prices.loads - 1)]


def weigh(ledger: Ledger, link: int) -> None:
    prices = ledger.prices
    money = max(0.0, _one_more(prices, link, ledger.load[link])) + prices.per_db * prices.loss[link]
    ledger.by_price.link_km[link] = money + prices.per_km * prices.km[link]


def _hop_price(prices: Prices, rate: int, loss: float, km: float) -> float:
    for reach in range(prices.first_reach[rate], prices.first_reach[rate + 1]):
        db = loss + prices.extra[reach] * km
        if prices.least_db[reach] <= db <= prices.most_db[reach] and km <= prices.most_km[reach]:
            return prices.reach_price[reach]
    return prices.per_db_beyond[rate] * loss


def _count_hop(ledger: Ledger, rate: int, links: Ints, start: int, stop: int, sign: int) -> None:
    """Add a hop and its ADM, or with a `sign` of -1 take them away."""
    prices = ledger.prices
    money, loss, km = prices.adm[rate], -prices.patch_db, 0.0
    for place in range(start, stop):
        link = links[place]
        money += _one_more(prices, link, ledger.load[link] + min(0, sign))
        ledger.load[link] += sign
        weigh(ledger, link)
        loss, km = loss + prices.loss[link], km + prices.km[link]
    ledger.total += sign * (money + _hop_price(prices, rate, loss, km) + prices.per_km * km)


def count_route(ledger: Ledger, rate: int, route: int, sign: int) -> None:
    prices = ledger.prices
    _count_hop(ledger, rate, prices.route_links, prices.first_link[route], prices.first_link[route + 1], sign)


def count_closing(ledger: Ledger, rate: int, row: int, sign: int) -> None:
    start = row * ledger.width
    _count_hop(ledger, rate, ledger.links, start, start + ledger.size[row], sign)

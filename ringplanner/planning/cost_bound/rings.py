"""Rows that tie the sites together: a circuit's two ends are on one ring, which is soon full."""

from collections import defaultdict

from ringplanner.planning.circuits.bound.by_size import program_by_size
from ringplanner.planning.circuits.bound.pieces import Piece
from ringplanner.planning.circuits.demands import Pair
from ringplanner.planning.cost_bound.needs import Host, Size
from ringplanner.planning.cost_bound.order import Order

# A variable for so many circuits, their sites, their load each, and the most that there are.
_Share = tuple[int, tuple[str, str], int, int]


def add_rings(order: Order) -> None:
    """Not for a network with hubs, where a circuit may change rings."""
    needs, shares = order.needs, defaultdict[int, list[_Share]](list)
    ending = defaultdict[tuple[str, int, Size], list[int]](list)
    for (a, b, size), count in needs.circuits.items():
        for number, host in enumerate(needs.hosts):
            if host.load(size) and host.reaches(a) and host.reaches(b):
                circuits = order.variable(most=count)
                shares[number].append((circuits, (a, b), host.load(size), count))
                for site in (a, b):
                    ending[site, number, size].append(circuits)
    for (site, number), totals in order.ending.items():
        for size, total in totals.items():
            order.row([(total, -1), *((each, 1) for each in ending[site, number, size])], least=0)
    for number, own in shares.items():
        host = needs.hosts[number]
        if not host.ring:
            _add_new_rings(order, number, host, own)
        elif host.sides == 1:
            room = max(0, host.capacity - needs.taken(host))
            order.row(((circuits, load) for circuits, _, load, _ in own), most=room)


def _add_new_rings(order: Order, number: int, host: Host, shares: list[_Share]) -> None:
    sites = {site: n for n, site in enumerate(sorted({site for _, ends, *_ in shares for site in ends}))}
    loads, totals = defaultdict[Pair, list[tuple[int, int]]](list), list[tuple[Pair, int]]()
    for circuits, (a, b), load, count in shares:
        loads[sites[a], sites[b]].append((circuits, load))
        totals.append(((sites[a], sites[b]), load * count))
    limits = len(sites), order.needs.network.settings.max_ring_adms, host.kind.scheme.most_adms
    piece = Piece(len(sites), totals, host.capacity, host.sides == 2, min(filter(None, limits)), [])
    if program := program_by_size(piece):
        shift = order.absorb(program)
        for pair, own in loads.items():
            wanted = [(circuits, load / piece.loads[pair]) for circuits, load in own]
            order.row([*wanted, *((each + shift, -share) for each, share in program.carries[pair])])
        for site, place in sites.items():
            adms = [(each + shift, 1) for each in program.adms_at[place]]
            order.row([(order.adms[site, number], -1), *adms], least=0)

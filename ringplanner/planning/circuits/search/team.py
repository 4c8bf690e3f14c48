"""One cooling of one large design on all the cores. Each takes some of the rings, and they often swap."""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import permutations
from statistics import fmean

from ringplanner.model import Progress
from ringplanner.planning.circuits.search.search import Search
from ringplanner.planning.circuits.search.tables import Tables
from ringplanner.planning.workers import Workers

# With fewer, a circuit has too few rings to choose from.
FEWEST_RINGS_EACH = 45
SECONDS_A_SHIFT, STEPS_AT_A_TIME = 0.12, 100_000


def team_among(tables: Tables, searches: Sequence[Search]) -> list[Search]:
    """The best first, or none. A circuit that goes by a hub would be on the rings of two of them."""
    best = min(searches, key=lambda search: search.cost)
    rings = best.sites_by_ring
    alike = [s for s in searches if s is not best and len(s.sites_by_ring) == len(rings)]
    team = [best, *alike][: sum(map(bool, rings)) // FEWEST_RINGS_EACH]
    return team if len(team) > 1 and not tables.demands.may_use_hubs else []


def cool_together(
    tables: Tables, team: Sequence[Search], heat: Callable[[], float], workers: Workers, progress: Progress
) -> None:
    """From the design of the first, until time is up. Each then holds the whole."""
    chance = random.Random(team[0].seed)

    def shift(search: Search, end: float) -> Iterator[None]:
        while progress.seconds < end:
            yield from search.advance(heat(), search.work + STEPS_AT_A_TIME)
            yield

    for other in team[1:]:
        other.take_over(team[0])
    while not workers.time_is_up():
        shares = _shares(tables, team[0].sites_by_ring, len(team), chance)
        for number, search in enumerate(team):
            search.work_on([share == number for share in shares])
        end = progress.seconds + SECONDS_A_SHIFT
        workers.run(shift(search, end) for search in team)
        for one, other in permutations(team, 2):
            one.take_over(other)
    for search in team:
        search.work_on([True] * len(search.sites_by_ring))


def _shares(tables: Tables, rings: Sequence[Sequence[int]], count: int, chance: random.Random) -> list[int]:
    """Who gets each ring. The cut runs across the line between two sites, so neighbours stay together."""
    apart = tables.apart.reshape(len(tables.demands.terminals), -1)
    one, other = chance.sample(range(len(apart)), 2)
    nearer = (apart[one] - apart[other]).tolist()
    used = sorted(
        (n for n, sites in enumerate(rings) if sites), key=lambda n: fmean(nearer[s] for s in rings[n])
    )
    shares, adms, passed = [number % count for number in range(len(rings))], sum(map(len, rings)), 0
    for number in used:
        shares[number], passed = passed * count // adms, passed + len(rings[number])
    return shares

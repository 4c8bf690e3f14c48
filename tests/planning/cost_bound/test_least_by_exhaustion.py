from functools import cache

import pytest

from ringplanner import plan
from tests.support.bounds import uncapped_bound
from tests.support.money import SORTS, Exhaustion, random_priced

SEEDS = range(5)


@cache
def case(seed, sort):
    network = random_priced(seed, sort)
    return network, Exhaustion(network).least()


@pytest.mark.parametrize("sort", SORTS)
def test_the_bound_is_near_the_least_cost_and_never_above_it(sort):
    bounds = {seed: uncapped_bound(case(seed, sort)[0]) for seed in SEEDS}
    assert [seed for seed in SEEDS if bounds[seed] > case(seed, sort)[1] + 1e-6] == []
    assert sum(bounds.values()) >= 0.7 * sum(case(seed, sort)[1] for seed in SEEDS)


@pytest.mark.usefixtures("brief_grooming")
@pytest.mark.parametrize("sort", SORTS)
def test_the_planner_finds_the_least_cost(sort):
    found = {seed: plan(case(seed, sort)[0], time_limit=30).cost or 0 for seed in (0, 1, 5, 9)}
    assert found == pytest.approx({seed: case(seed, sort)[1] for seed in found})

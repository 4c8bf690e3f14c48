"""The bounds that hasten lighting rule out nothing that is cheaper."""

import math
import random

import pytest

from ringplanner.model import Catalogue, Light, Network, Settings
from ringplanner.planning.light.budget import Budget, Stage
from ringplanner.planning.light.fitting import Fitter
from ringplanner.planning.light.regenerating import Equipper, Passage
from ringplanner.planning.light.shelf import Shelf
from tests.support.lighting import PARTS, random_parts


def shelf_of(parts):
    return Shelf(Network((), (), settings=Settings(light=Light()), catalogue=Catalogue(parts)))


def random_stage(rng, km):
    """Some have a shared amplifier or compensator."""
    stage = Stage(0.25 * km + rng.uniform(0, 6), km, rng.choice([0, 0, 0, -680]))
    return stage.then(Stage(-15, 0, 0, -8, 6e-6)) if rng.random() < 0.2 else stage


def by_every_reach(shelf, rate, passages):
    fitters, best = [Fitter(shelf, optic) for optic in shelf.optics(rate)], [0]
    regenerator = shelf.regenerator_for(rate)
    for end in range(1, len(passages) + 1):
        best.append(math.inf)
        for start in range(end if regenerator else 1):
            part, before = passages[start:end], best[start] + (shelf.cost(regenerator) if start else 0)
            for fitter in fitters:
                out = fitter.fit(tuple(p.out for p in part), math.inf)
                if out and (back := fitter.fit(tuple(p.back for p in reversed(part)), math.inf)):
                    best[end] = min(best[end], before + fitter.pair_cost + out.cost + back.cost)
    return best[-1]


@pytest.mark.parametrize("seed", range(12))
def test_a_hop_costs_what_trying_every_reach_finds(seed, monkeypatch):
    rng = random.Random(seed)
    shelf, rate = shelf_of(random_parts(rng)), rng.choice(["OC-48", "OC-192"])
    lengths = [rng.uniform(5, 100) for _ in range(rng.randint(2, 4))]
    passages = [Passage(random_stage(rng, km), random_stage(rng, km)) for km in lengths]
    found = Equipper(shelf).cheapest(rate, shelf.optics(rate), passages)
    monkeypatch.setattr(Budget, "least_for_gain", lambda *_: 0.0)
    assert (found.cost if found else math.inf) == pytest.approx(by_every_reach(shelf, rate, passages))


def test_remembered_compensators_are_those_found_afresh():
    rng, shelf = random.Random(0), shelf_of(PARTS)
    for _ in range(300):
        asked = rng.choice([rng.uniform(-2000, 6000), 40 * rng.randint(0, 150)]), rng.choice([200, 800, 1600])
        assert shelf.compensation(*asked) == shelf_of(PARTS).compensation(*asked)

"""Quarters of growing, ceasing, retiring and consolidating, carried out task by task."""

import random
from dataclasses import replace

import pytest

from ringplanner import InputError, plan, verify
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.analysis.work import work_list
from ringplanner.inventory.building import from_scratch, pin
from ringplanner.inventory.equipment import on_own_terminals
from ringplanner.revising.building import mark_built
from tests.analysis.test_disconnections import deleted, with_some_unprotected
from tests.support.field import Field, after_the_work
from tests.support.with_light import random_plant, with_more_services

pytestmark = pytest.mark.usefixtures("brief_grooming")


def asking(network, **settings):
    return replace(network, settings=replace(network.settings, **settings))


def request(network, rng, quarter):
    rings = [ring.id for ring in network.locked_rings if network.inventory.installed_sites(ring.id)]
    retire = {"retire": tuple(rng.sample(rings, min(len(rings), rng.choice([1, 1, 2]))))}
    consolidate = {"consolidate": rng.choice([0, 2, 9]), "may_buy": rng.random() < 0.3}
    return ({}, retire, consolidate, retire | consolidate)[quarter % 4]


def live_through(seed, has_light, quarters=4):
    """The designs that were carried out."""
    rng, network, field, designs = random.Random(seed), random_plant(seed, (4, 8, 8, None)), Field(), []
    light = network.settings.light if has_light else None
    network = asking(network, light=light, carry_all=seed % 3 == 0, reuse_idle=True)
    for quarter in range(quarters):
        network = deleted(network, *(name for name in network.demand.service_by_id if rng.random() < 0.3))
        for batch in range(3 if quarter == 0 else rng.randint(0, 1)):
            network = with_more_services(network, rng, f"Q{quarter}{batch}")
        network = with_some_unprotected(network, rng) if network.settings.carry_all else network
        network = network.with_services(
            replace(each, movable=rng.random() > 0.05) for each in network.demand.service_by_id.values()
        )
        if seed % 2 and seed % 3 != 2:
            draft = plan(network, method="rpa")
            sound = (ring.id for ring in draft.rings if not draft.unlit)
            network, _ = pin(network, draft, [name for name in sound if rng.random() < 0.4])
        try:
            design = plan(asked := asking(network, **request(network, rng, quarter)), time_limit=0.05)
        except InputError as error:
            assert "cannot be retired" in str(error)
            design = plan(asked := network, time_limit=0.05)
        assert verify(network, design) == []
        if design.unlit:
            # It cannot be built.
            break
        field.work(asked, design)
        designs.append(design)
        network, design = mark_built(asked, design)
        assert verify(network, design) == [] and not (network.settings.retire or design.moves)
        assert field.adms == {(site, ring.id) for ring in network.locked_rings for site in ring.sites}
        if not all(ring.locked for ring in design.rings):
            # The fibre that has come free has room for a ring that there was none for.
            assert has_light and designs[-1].unprotected
            continue
        if not (network.settings.carry_all and on_own_terminals(network, design)):
            assert field.connections == after_the_work({}, from_scratch(network), design)
        assert work_list(network, design) == []
        assert not any(line.to_order for line in bill_of_materials(network, design))
    return designs


@pytest.mark.parametrize("has_light", [False, True])
def test_every_live_service_stays_connected_through_any_quarters(has_light):
    designs = [design for seed in range(5) for design in live_through(seed, has_light)]
    assert sum(bool(design.retired and design.moves) for design in designs) >= 2


@pytest.mark.parametrize("seed", [16, 50, 21], ids=["a pair changes hands", "two rings grow", "pinned ADMs"])
def test_awkward_light(seed):
    assert live_through(seed, has_light=True)

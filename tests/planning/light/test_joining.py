"""Two hops become one where an ADM goes: they light on the fibre that they have, or say why not."""

import os
import random
from collections import Counter
from dataclasses import replace

import pytest

from ringplanner import mark_built, plan, verify
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.inventory.building import taken_ids
from ringplanner.inventory.ceasing import cease
from ringplanner.model import Catalogue, Part, Progress
from ringplanner.model.rings.ring_shapes import with_adms_at
from ringplanner.revising.relighting import relit
from ringplanner.text.names import Names
from tests.support.circuits import groomed
from tests.support.lighting import quarters
from tests.support.with_light import with_light

SHORT = Part("Line optic", "OC-48", "SHORT", 10, band="1550", launch=(0, 0), receive=(-13, 0))
LONG = Part("Line optic", "OC-48", "LONG", 50, band="1550", launch=(0, 0), receive=(-25, 0))


def without_adm(network, ring, site):
    """What ends there ceases."""
    legs = network.inventory.legs_of
    gone = [name for name in legs if any(g.ring == ring and site in (g.a, g.b) for g in legs[name])]
    left = (each for each in network.demand.service_by_id.values() if each.id not in gone)
    network = cease(network.with_services(left), gone, network)
    design = plan(replace(network, settings=replace(network.settings, reuse_idle=False)), method="rpa")
    old, names = design.ring_by_id[ring], Names([*taken_ids(network), *design.hops])
    new = with_adms_at(old, set(old.sites) - {site}, network, names)
    rings = tuple(new if each is old else each for each in design.rings)
    design = replace(design, rings=rings, adms=design.adms - 1, lower_bound=0, optimal=False)
    return network, relit(network, design, Progress())


def square(loss, *optics):
    network = groomed("AB BC CD DA", "AB:OC-3 AC:OC-3 AD:OC-3", "OC-48:upsr")
    links = {name: {"loss": loss} for name in ("AB", "BC")}
    network = with_light(network, catalogue=Catalogue(optics), **links)
    return without_adm(mark_built(network, plan(network, method="rpa")), "R1", "B")


def ordered(network, design):
    return {(n.site, n.part_number): n.to_order for n in bill_of_materials(network, design) if n.to_order}


def optics_in_store(network):
    return {each.part_number: each.quantity for each in network.spares if each.item == "Line optic"}


def test_optics_that_will_do_are_kept():
    network, design = square(4, SHORT, LONG)
    assert verify(network, design) == []
    assert ordered(network, design) == {}
    assert optics_in_store(mark_built(network, design)) == {"SHORT": 2}


def test_stronger_optics_are_ordered_and_the_old_ones_stored():
    network, design = square(8, SHORT, LONG)
    assert verify(network, design) == []
    assert ordered(network, design) == {("A", "LONG"): 1, ("C", "LONG"): 1}
    assert optics_in_store(mark_built(network, design)) == {"SHORT": 4}


def test_a_hop_that_cannot_be_lit_says_so():
    network, design = square(8, SHORT)
    (unlit,) = design.unlit
    assert "Without the ADM at B" in unlit.reason
    assert "16.5 dB" in unlit.reason
    assert verify(network, design)


def parts_in(network):
    return Counter([*(s.optic for s in network.sections), *(unit.part for unit in network.units)])


@pytest.mark.parametrize("seed", range(int(os.environ.get("JOINING_SEEDS", "15"))))
def test_joined_hops_keep_their_pairs_and_no_part_is_lost(seed):
    network, first = next(quarters(seed, 1))
    if first.unlit or not (rings := [ring for ring in first.rings if ring.adms > 2]):
        return
    ring = random.Random(seed).choice(rings)
    network, design = without_adm(mark_built(network, first), ring.id, ring.sites[seed % ring.adms])
    if design.unlit:
        assert "Without the ADM" in design.unlit[0].reason
        return
    assert verify(network, design) == []
    after = mark_built(network, design)
    assert Counter(f for s in after.sections for f in s.fibres) == Counter(
        f for s in network.sections for f in s.fibres
    )
    bought, stored = Counter(), Counter()
    for line in bill_of_materials(network, design):
        bought[line.part_number] += line.to_order
    for spare in after.spares:
        stored[spare.part_number] += spare.quantity
    for part in parts_in(network) + parts_in(after):
        assert parts_in(network)[part] + bought[part] == parts_in(after)[part] + stored[part]
    assert verify(after, plan(after, method="rpa")) == []

"""Signals with one path are told apart by their channels and their rings."""

from dataclasses import replace

import pytest

from ringplanner import InputError, mark_built, plan, verify
from ringplanner.analysis.light.work import light_jobs
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.inventory.changes import changes_between
from ringplanner.model import Circuit
from ringplanner.revising.building import lock_built
from ringplanner.revising.rings import add_adm
from tests.support.circuits import groomed
from tests.support.with_light import GREY, PRICED, with_light

MUX_ONLY = replace(PRICED, parts=tuple(p for p in PRICED.parts if not p.name.startswith("AD")))


def built(network):
    return mark_built(network, plan(network, method="trivial"))


@pytest.fixture(scope="module")
def sharing():
    """Two built rings between A and B, through the same filters."""
    network = groomed("AB:5 BC:5 CA:5", "2*AB:OC-48", "OC-48:upsr", grow_rings=True)
    links = {link.id: {"spare_fibres": 2, "loss": 3} for link in network.links}
    network = built(with_light(network, catalogue=MUX_ONLY, **links))
    assert len({(s.a, s.path) for s in network.sections}) < len(network.sections)
    return network


def test_the_loss_of_a_record_is_told_though_another_has_its_path(sharing):
    hop = sharing.locked_rings[0].lightpaths[0].id
    after = replace(sharing, sections=tuple(s for s in sharing.sections if s.of != hop))
    assert [change.noun for change in changes_between(sharing, after)] == ["light record"]


def test_a_cut_hop_frees_its_optics_though_another_has_its_path(sharing):
    network = replace(sharing, links=tuple(replace(k, spare_fibres=4) for k in sharing.links))
    design = plan(network, method="trivial")
    ring = design.rings[0]
    cut = next(hop for hop in ring.lightpaths if len(hop.links) == 2)
    network, design = add_adm(network, design, ring.id, "C")
    # The optics that the hop had may be fitted again, whatever the planner would choose.
    old = next(s for s in network.sections if s.of == cut.id)
    new = (s for s in design.sections if s.of in design.hops and "C" in (s.a, s.b))
    same = {s: replace(s, optic=old.optic, channel=old.channel) for s in new}
    design = replace(design, sections=tuple(same.get(s, s) for s in design.sections))
    lines = [n for n in bill_of_materials(network, design) if n.item == "Line optic"]
    assert {n.site for n in lines if n.to_order} == {"C"}


def test_a_new_ring_that_takes_over_the_light_of_a_cut_hop_is_patched_and_waits_for_it():
    network = groomed("AB:5 BC:5 CA:5", "AB:OC-48", "OC-48:upsr", grow_rings=True)
    network = built(with_light(network, catalogue=GREY))
    network = replace(network, circuits=(*network.circuits, Circuit("N", "A", "B", "OC-48")))
    network, design = add_adm(network, plan(network, method="trivial"), network.locked_rings[0].id, "C")
    new = next(ring for ring in design.rings if not ring.locked)
    # Put the new ring on the pairs that the cut hop had, and the two halves of that hop on the others.
    old = {s.a: s for s in network.sections if len(s.fibres) == 2}

    def moved(section):
        if len(section.fibres) == 2:
            return replace(section, optic=old[section.a].optic, path=old[section.a].path)
        if "C" not in (section.a, section.b):
            return section
        return replace(section, path=(section.fibres[0]._replace(pair=2),))

    design = replace(design, sections=tuple(map(moved, design.sections)))
    assert [fault for fault in verify(network, design) if "cost" not in fault] == []
    fitted = [job for job in light_jobs(network, design) if job[1:3] == ("Fit an optic", new.id)]
    assert len(fitted) == 4
    with pytest.raises(InputError, match="only when it gets its new ADM"):
        lock_built(network, design, [new.id])

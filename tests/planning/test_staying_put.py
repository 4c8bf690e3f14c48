"""A live service on terminals of its own gets no other way if it must not be moved."""

from dataclasses import replace

import pytest

from ringplanner import mark_built, plan, verify
from ringplanner.model import Catalogue, Part
from tests.support.circuits import groomed


def marked(network, **marks):
    services = network.demand.service_by_id.values()
    return network.with_services(replace(s, **marks) if s.id in ("C1", "P1") else s for s in services)


@pytest.mark.parametrize("method", ["best", "rpa", "trivial"])
@pytest.mark.parametrize(
    "rules", [{}, {"carry_all": True}, {"hand_offs": "needed"}, {"minimise": "cost"}, {"consolidate": 2}]
)
def test_it_gets_no_ring(method, rules):
    network = marked(groomed("AB BC CA CD", "AB:DS3 AB:DS3", lightpaths="A-B A-B"), protected=False)
    network = marked(mark_built(network, plan(network, method="rpa")), protected=True)
    assert network.connected == {"C1", "P1"}
    prices = Catalogue((Part("ADM", price=100), Part("Terminal", price=10)))
    free = replace(network, settings=replace(network.settings, **rules), catalogue=prices)
    held = marked(free, movable=False)
    assert held.fingerprint != replace(held, connected=frozenset()).fingerprint
    design = plan(held, method=method, time_limit=0.05)
    assert {each.id for each in design.unprotected if "must not be moved" in each.reason} == {"C1", "P1"}
    assert mark_built(held, design).connected == {"C1", "P1"}
    moved = plan(free, method="rpa")
    assert not moved.unprotected
    assert sum("is not to be moved" in fault for fault in verify(held, moved)) == 2

"""What is worked out once for many askers is what each would have got alone."""

import gc
import weakref
from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest

from ringplanner import Circuit, Settings, plan
from ringplanner.analysis.delays import distances
from ringplanner.analysis.failures import Fate, Simulator
from ringplanner.analysis.remembering import remembered
from ringplanner.model.rings.ring_types import parse_ring_type
from tests.support.networks import sketch


def test_an_answer_is_kept_only_for_its_own_living_network_and_design():
    network, asked = sketch("AB BC CA", "AB"), []
    design = plan(network, method="rpa")
    names = remembered(lambda network, design: asked.append(1) or [network.name, design.method])
    names(network, design).clear()
    assert names(network, design) == [network.name, design.method] and len(asked) == 1
    assert names(replace(network, name="other"), design)[0] == "other"
    other = replace(design, method="other")
    assert names(network, other) == [network.name, "other"]
    alive = weakref.ref(other)
    del other
    gc.collect()
    assert alive() is None


@pytest.mark.parametrize("kind", ["OC-12:upsr", "OC-12:blsr2"])
@pytest.mark.parametrize("carry_all", [False, True])
def test_services_that_run_alike_are_counted_and_measured_as_if_one_by_one(kind, carry_all):
    pairs = 3 * [*combinations("ABCDEFG", 2)]
    network = replace(
        sketch("AB:1 BC:2 CD:3 DA:4 DE:5 EF:6 FD:7 FG:8", "AB"),
        circuits=tuple(Circuit(f"C{n}", a, b, "DS3", protected=n % 5 > 0) for n, (a, b) in enumerate(pairs)),
        settings=Settings(ring_types=(parse_ring_type(kind),), hand_offs="needed", carry_all=carry_all),
    )
    design = plan(network, method="rpa")
    simulator = Simulator(network, design)
    for failure in simulator.failures():
        hits, result = simulator.hits(failure), simulator.result(failure)
        fates = Counter(hit.fate for hit in hits)
        assert (result.hit, result.restored) == (len(hits), fates[Fate.RESTORED])
        assert result.lost[:2] == (fates[Fate.OWN_TRAFFIC], fates[Fate.UNPROTECTED])
        assert result.longest_km == max((h.km for h in hits if h.fate is Fate.RESTORED), default=None)
    together = distances(network, design, network.demand.service_by_id)
    assert together == {name: distances(network, design, [name])[name] for name in together}

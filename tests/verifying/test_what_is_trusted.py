"""Nothing that a file or a design says of itself is taken for proved."""

import json
from dataclasses import replace

import pytest

from ringplanner import api, load, mark_built, plan, save, verify
from ringplanner.analysis.summary import verdict
from ringplanner.inventory.ceasing import cease, unlock
from tests.support.networks import sketch


@pytest.mark.parametrize(("rate", "other"), [("OC-48", "OC-192"), ("OC-48", None), (None, "OC-48")])
def test_an_idle_built_ring_cannot_change_its_rate(rate, other):
    network = sketch("AB BC CA", f"AB@{rate or ''}")
    network = replace(cease(mark_built(network, plan(network)), ["P1"]), lightpaths=())
    design = plan(network)
    assert verify(network, design) == []
    changed = replace(design, rings=(replace(design.rings[0], rate=other),))
    assert verify(network, changed) == ['the locked ring "R1" has not been kept as it was.']


def test_a_bound_from_a_file_is_called_saved_until_it_is_proved_again(tmp_path):
    network, path = sketch("AB BC CA", "AB BC CA"), tmp_path / "n.ringplan"
    save(network, path, plan(network, method="trivial"))
    fields = json.loads(path.read_bytes())
    fields["design"] |= {"lower_bound": 6, "optimal": True}
    path.write_text(json.dumps(fields))
    assert verdict(network, api.open_project(path).design) == "optimal according to the file"
    assert verdict(network, plan(load(path))) == "proved optimal"


def test_a_new_ring_may_not_take_the_channel_of_one_that_is_still_lit():
    network = sketch("AB BC CA", "AB")
    network = unlock(mark_built(network, plan(network)), ["R1"])
    design = plan(network)
    clashing = replace(design, rings=(replace(design.rings[0], channel=1),))
    assert verify(network, clashing) == ['rings "R1 (old)" and "R1" both use channel 1 on link "AB".']

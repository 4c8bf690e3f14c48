import json
from dataclasses import replace

import jsonschema
import pytest

from ringplanner import Catalogue, InputError, Part, api, export, load_design, plan, save, verify
from ringplanner.about import RESOURCES
from ringplanner.inventory.building import pin
from ringplanner.model import Progress
from ringplanner.revising.building import lock_built, mark_built
from ringplanner.revising.relighting import relit
from ringplanner.revising.rings import add_adm
from tests.support.circuits import groomed


def shelves(small, large):
    return Catalogue((Part("ADM", "OC-12", price=small), Part("ADM", "OC-48", price=large)))


UNPRICED = groomed("AB BC CA", "AB:DS3", "OC-12:upsr,OC-48:upsr", minimise="cost")
NETWORK = replace(UNPRICED, catalogue=shelves(100, 250))


@pytest.fixture(scope="module")
def design():
    found = plan(NETWORK, time_limit=1)
    assert (found.cost, found.cost_bound, found.fewest.adms) == (200, 200, 2)
    return found


def test_the_least_cost_is_refused_without_any_price():
    with pytest.raises(InputError, match=r"nothing has a price.*--catalogue.*--minimise adms"):
        plan(UNPRICED)


@pytest.mark.parametrize("bound", [200.5, -1])
def test_the_verifier_refuses_what_cannot_be_a_bound(design, bound):
    assert verify(NETWORK, design) == []
    assert "cannot be a bound" in verify(NETWORK, replace(design, cost_bound=bound))[0]


def test_it_is_saved_as_version_3_and_read_back(design, tmp_path):
    save(NETWORK, project := tmp_path / "p.ringplan", design)
    export(NETWORK, design, alone := tmp_path / "d.json")
    for file, name in ((project, "network"), (alone, "design")):
        content = json.loads(file.read_bytes())
        jsonschema.validate(content, json.loads((RESOURCES / "schemas" / f"{name}.schema.json").read_bytes()))
        assert content["version"] == 3
        assert (load_design(file).cost_bound, load_design(file).fewest) == (200, design.fewest)
    opened = api.open_project(project)
    assert (opened.network.settings.minimise, opened.design.cost_bound, opened.warnings) == ("cost", 200, ())


@pytest.mark.parametrize(
    "prices", [(90, 250), (100, 50)], ids=["its own parts", "parts that it does not use"]
)
def test_other_prices_end_it(design, prices, tmp_path):
    export(replace(NETWORK, catalogue=shelves(*prices)), design, tmp_path / "d.json")
    saved = load_design(tmp_path / "d.json")
    assert (saved.cost_bound, saved.fewest) == (None, None)


@pytest.mark.parametrize(
    "change",
    [
        lambda design: mark_built(NETWORK, design)[1],
        lambda design: lock_built(NETWORK, design, [design.rings[0].id])[1],
        lambda design: api.with_checkable_bound(NETWORK, design),
        lambda design: relit(NETWORK, design, Progress()),
    ],
    ids=["all built", "one ring built", "other rules", "other light"],
)
def test_building_and_other_rules_end_it(design, change):
    changed = change(design)
    assert (changed.cost_bound, changed.fewest) == (None, None)


def test_an_edit_keeps_the_bound_but_not_the_rival(design):
    edited = add_adm(NETWORK, design, design.rings[0].id, "C")[1]
    assert (edited.cost, edited.cost_bound, edited.fewest) == (300, 200, None)


def test_a_pinned_ring_is_still_to_be_paid_for(design):
    network, pinned = pin(NETWORK, design, [design.rings[0].id])
    assert pinned.cost_bound == plan(network, time_limit=1).cost_bound == 200

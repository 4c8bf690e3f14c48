"""Sites without equipment, and lightpaths that are unprotected by choice: from the file to the bill."""

import csv
import json
from dataclasses import replace

import pytest

from ringplanner import InputError, Node, Ring, RingLightpath, api, load, plan, save, verify
from ringplanner.cli import main
from tests.support.networks import sketch


def bare(network, site):
    return replace(network, nodes=tuple(replace(node, equipment=node.id != site) for node in network.nodes))


def by_choice(network, name):
    return replace(network, lightpaths=tuple(replace(p, protected=p.id != name) for p in network.lightpaths))


SQUARE = sketch("AB BC CD DA", "AB BC")


def content_of(network, file):
    save(network, file)
    return json.loads(file.read_bytes())


@pytest.mark.parametrize(
    ("network", "version"), [(SQUARE, 1), (bare(SQUARE, "D"), 2), (by_choice(SQUARE, "P2"), 2)]
)
def test_version_2_is_written_only_where_planning_needs_it(tmp_path, network, version):
    assert content_of(network, tmp_path / "n.ringplan")["version"] == version
    assert load(tmp_path / "n.ringplan") == network
    assert (network.fingerprint == SQUARE.fingerprint) == (version == 1)


def test_a_lightpath_without_protection_by_choice_is_listed_billed_and_no_failure(tmp_path):
    file, design, bill = (str(tmp_path / name) for name in ("n.ringplan", "d.json", "b.csv"))
    save(by_choice(SQUARE, "P2"), file)
    assert main(["plan", file, "-o", design, "--bom", bill]) == main(["verify", file, design]) == 0
    assert [item.id for item in api.load_design(design).unprotected] == ["P2"]
    rows = csv.DictReader((tmp_path / "b.csv").read_text("utf-8-sig").splitlines())
    assert [row["site"] for row in rows if row["item"] == "Terminal"] == ["B", "C"]


def test_the_verifier_finds_a_ring_or_an_adm_that_is_not_wanted():
    design = plan(SQUARE)
    assert "is to have no protection" in verify(by_choice(SQUARE, "P2"), design)[0]
    closing = [RingLightpath(a + b, a, b, (a + b,), added=True) for a, b in ("CD", "DA")]
    carried = [RingLightpath(p.id, p.a, p.b, p.links) for p in SQUARE.lightpaths]
    with_adm = replace(design, adms=4, optimal=False, rings=(Ring("R1", 1, (*carried, *closing)),))
    assert verify(SQUARE, with_adm) == verify(bare(SQUARE, "D"), design) == []
    assert 'an ADM at "D"' in verify(bare(SQUARE, "D"), with_adm)[0]


def test_no_lightpath_ends_where_no_equipment_may_stand():
    with pytest.raises(InputError, match='"P2": it ends at "C", where no equipment'):
        plan(bare(SQUARE, "C"))


def test_fields_that_version_1_did_not_know_never_gain_a_meaning(tmp_path):
    content = content_of(SQUARE, file := tmp_path / "n.ringplan")
    content["lightpaths"][0] |= {"protected": False, "columns": 3}
    file.write_text(json.dumps(content))
    network = load(file)
    assert network.lightpaths[0].protected and content_of(network, file) == content
    save(replace(network, nodes=(*network.nodes, Node("J", equipment=False))), file)
    assert load(file).lightpaths[0].protected
    assert load(file).lightpaths[0].extra == {"protected (version 1)": False, "columns (version 1)": 3}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"nodes": [{"id": "A", "equipment": "no"}]}, "true or false"),
        ({"nodes": [{"id": "A", "columns": {"n": 1}}]}, "an object of texts"),
        ({"nodes": [{"id": "A", "aliases": "B"}]}, "a list of names"),
    ],
)
def test_a_malformed_field_of_version_2_is_refused(tmp_path, change, words):
    file = tmp_path / "n.ringplan"
    file.write_text(json.dumps(content_of(SQUARE, file) | {"version": 2} | change))
    with pytest.raises(InputError, match=words):
        load(file)

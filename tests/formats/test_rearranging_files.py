"""Requests, moves and the store in the files: round trips, the schemas and the version."""

import json
from dataclasses import replace

import pytest
from jsonschema import Draft202012Validator

from ringplanner import InputError, api, load, load_design, plan, save
from ringplanner.exporting.network_files import csv_paths
from ringplanner.formats.design_json import design_to_json
from ringplanner.formats.json_text import json_bytes
from ringplanner.model.design import NO_DESIGN
from ringplanner.model.inventory import Spare
from tests.formats.test_light_files import opened, saved
from tests.formats.test_released_formats import VERSION_1, VERSION_2, closed, schema
from tests.support.circuits import groomed

PLAIN = groomed("AB BC CA", "AB:DS3 BC:DS3", lightpaths="A-B")
SPARES = (Spare("ADM", "OC-12", 2, "X-1"), Spare("Amplifier", None, 1))


def asking(network=PLAIN, **settings):
    return replace(network, settings=replace(network.settings, **settings))


def fixed(*names):
    return PLAIN.with_services(
        replace(s, movable=s.id not in names) for s in PLAIN.demand.service_by_id.values()
    )


FULL = replace(asking(fixed("C1", "P1"), retire=("R1",), consolidate=0, may_buy=True), spares=SPARES)


def test_every_field_comes_back_and_fits_the_schemas(tmp_path):
    design = replace(plan(PLAIN, method="rpa"), retired=("R9",), moves=("C2", "C1"))
    (file := tmp_path / "design.json").write_bytes(json_bytes(design_to_json(design)))
    content = json.loads(file.read_bytes())
    Draft202012Validator(closed(schema("network"))).validate(saved(FULL, tmp_path) | {"design": content})
    Draft202012Validator(closed(schema("design"))).validate(content)
    assert (load(tmp_path / "network.ringplan"), load_design(file)) == (FULL, design)


@pytest.mark.parametrize(
    "network",
    [
        *(asking(retire=("R1",)), asking(consolidate=0), asking(may_buy=True)),
        *(fixed("C1"), fixed("P1"), replace(PLAIN, spares=SPARES)),
    ],
)
def test_each_of_them_needs_version_3(network, tmp_path):
    assert (saved(PLAIN, tmp_path)["version"], saved(network, tmp_path)["version"]) == (2, 3)


@pytest.mark.parametrize("field", ["retired", "moves"])
def test_a_design_that_rearranges_needs_version_3(field):
    assert design_to_json(replace(NO_DESIGN, **{field: ("X",)}))["version"] == 3


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".graphml", ".geojson"])
def test_they_survive_every_export(suffix, tmp_path):
    save(FULL, path := tmp_path / f"network{suffix}")
    again = load(*csv_paths(path) if suffix == ".csv" else [path])
    assert (again.demand, again.settings, again.spares) == (FULL.demand, FULL.settings, SPARES)


def test_a_service_that_is_listed_again_is_still_not_to_be_moved(tmp_path):
    save(fixed("C1", "P1"), project := tmp_path / "network.ringplan")
    (rows := tmp_path / "circuits.csv").write_text("circuit,from,to,rate\nC1,A,B,10G\nP1,A,B,\nN,A,C,DS3\n")
    for files in ((project, rows), (rows, project)):
        services = load(*files).demand.service_by_id
        assert {name for name, service in services.items() if not service.movable} == {"C1", "P1"}


@pytest.mark.parametrize("file", [VERSION_1, VERSION_2])
def test_an_older_file_that_used_the_names_stays_whole(file, tmp_path):
    content = json.loads(file.read_bytes()) | {"spares": "in the shed"}
    content["settings"] |= {"retire": 2031, "consolidate": True}
    content["lightpaths"][0]["movable"] = False
    project = opened(content, tmp_path)
    assert project.network.fingerprint == load(file).fingerprint
    api.write_project(project, tmp_path / "again.ringplan")
    again = json.loads((tmp_path / "again.ringplan").read_bytes())
    for name in ("version", "spares", "settings", "lightpaths"):
        assert again[name] == content[name]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"settings": {"consolidate": -1}}, "consolidate is -1"),
        ({"settings": {"consolidate": 1.5}}, "consolidate"),
        ({"settings": {"retire": "R1"}}, "retire"),
        ({"settings": {"retire": ["R1", "R1"]}}, 'retire lists "R1" 2 times'),
        ({"settings": {"retire": [" "]}}, "retire"),
        ({"spares": [{"item": "ADM", "quantity": -1}]}, "quantity"),
        ({"spares": [{"item": "ADM", "quantity": 10**10}]}, "quantity"),
        ({"spares": [{"item": " ", "quantity": 1}]}, "item"),
    ],
)
def test_what_cannot_be_meant_is_refused(change, message, tmp_path):
    with pytest.raises(InputError, match=message):
        opened(saved(FULL, tmp_path) | change, tmp_path)

"""Systems and wavelengths in the files: round trips, the schemas, and other programs' designs."""

import json
from dataclasses import replace

import pytest
from jsonschema import Draft202012Validator

from ringplanner import api, load, load_design, save, verify
from ringplanner.exporting.network_files import csv_paths
from ringplanner.formats.design_json import design_from_json, design_to_json
from ringplanner.formats.json_text import json_bytes
from tests.formats.test_light_files import PLAIN, opened, saved
from tests.formats.test_released_formats import VERSION_1, VERSION_2, closed, field_names, schema
from tests.support.systems_by_hand import BUILT, NETWORK, P1, S1, S2, built, design

DESIGN = design((replace(S1, slots=12, channel=0), replace(S2, planned=True)))
FULL = built(DESIGN)


def test_every_field_comes_back_and_fits_the_schemas(tmp_path):
    network, file = saved(FULL, tmp_path), tmp_path / "design.json"
    file.write_bytes(json_bytes(design_to_json(DESIGN)))
    content = json.loads(file.read_bytes())
    Draft202012Validator(closed(schema("network"))).validate(network | {"design": content})
    Draft202012Validator(closed(schema("design"))).validate(content)
    assert {"carry_all", "systems", "wavelengths", "system"} <= field_names(network)
    again = load(tmp_path / "network.ringplan")
    assert (again, again.fingerprint, load_design(file)) == (FULL, FULL.fingerprint, DESIGN)


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".graphml", ".geojson"])
@pytest.mark.parametrize("has_rings", [True, False])
def test_built_systems_survive_every_export(suffix, has_rings, tmp_path):
    network = FULL if has_rings else replace(FULL, locked_rings=(), in_service=FULL.in_service[2:3])
    save(network, path := tmp_path / f"network{suffix}")
    again = load(*csv_paths(path) if suffix == ".csv" else [path])
    assert (again.inventory, again.settings, again.demand) == (
        network.inventory,
        network.settings,
        network.demand,
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"settings": replace(PLAIN.settings, carry_all=True)},
        {"systems": (S1,)},
        {"wavelengths": (P1,)},
        {"in_service": BUILT.in_service},
    ],
)
def test_each_of_them_needs_version_3(changes, tmp_path):
    assert saved(replace(PLAIN, **changes), tmp_path)["version"] == 3


def test_another_programs_design_needs_no_channels_and_no_wavelengths():
    content = json.loads(json_bytes(design_to_json(design((S1, S2, replace(S1, id="S3")), wavelengths=()))))
    assert "both use channel 1" in verify(NETWORK, design_from_json(content)[0])[0]
    for system in content["systems"]:
        del system["channel"]
    Draft202012Validator(schema("design")).validate(content)
    theirs, warnings = design_from_json(content)
    assert verify(NETWORK, theirs) == warnings == []
    assert design_from_json(json.loads(json_bytes(design_to_json(theirs))))[0] == theirs


@pytest.mark.parametrize("file", [VERSION_1, VERSION_2])
def test_an_older_file_that_used_the_names_stays_whole(file, tmp_path):
    content = json.loads(file.read_bytes()) | {"systems": ["OSS"], "wavelengths": 40}
    content["settings"]["carry_all"] = True
    project = opened(content, tmp_path)
    assert project.network.fingerprint == load(file).fingerprint
    api.write_project(project, tmp_path / "again.ringplan")
    again = json.loads((tmp_path / "again.ringplan").read_bytes())
    for name in ("version", "systems", "wavelengths", "settings"):
        assert again[name] == content[name]

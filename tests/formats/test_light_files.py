"""Light in the files: round trips, the schemas, and older files that used its names for other things."""

import json
from dataclasses import replace

import pytest
from jsonschema import Draft202012Validator

from ringplanner import Catalogue, Design, InputError, Light, Part, api, load, load_design, save
from ringplanner.formats.design_json import design_to_json
from ringplanner.formats.json_text import json_bytes
from ringplanner.model.design import Rival
from ringplanner.model.light.rules import ChosenOptic
from tests.formats.test_released_formats import (
    VERSION_1,
    VERSION_2,
    closed,
    schema,
)
from tests.support.lit_by_hand import PARTS, lit, triangle
from tests.support.networks import sketch

LIT = lit("R1CA C MUX 1 AMP@5.5 MUX A", "R1ABC A 1 B 1 C", "R2CA C MUX 1 AMP@5.5 MUX A")
LIT = replace(LIT, sections=(*LIT.sections[:4], *(replace(s, channel=3) for s in LIT.sections[4:])), cost=9.5)
LIT = replace(LIT, cost_bound=8.0, fewest=Rival(4, 11.0, {"ADM": 10.5}, unprotected=1, unlit=2, unpriced=3))
FULL = replace(
    triangle(
        (*PARTS, Part("Attenuator", description="A pad", loss=0)),
        Light(0.2, 0, 0.1, 0.3, 2, 1, 16.5, 10, True, (ChosenOptic("A", "B", "DW"),)),
        AB={"spare_fibres": 6, "lit_as": "dark"},
        BC={"loss": 0, "spare_fibres": 0},
    ),
    locked_rings=(replace(LIT.rings[0], locked=True),),
    unlocked_rings=(replace(LIT.rings[1], locked=True),),
    units=LIT.units,
    sections=LIT.sections,
    installed_parts=PARTS[:1],
)
FULL = replace(FULL, settings=replace(FULL.settings, max_fill=0.75, minimise="cost"))
PLAIN = sketch("AB BC CA", "AB")


def saved(network, tmp_path):
    save(network, tmp_path / "network.ringplan")
    return json.loads((tmp_path / "network.ringplan").read_bytes())


def opened(content, tmp_path):
    (tmp_path / "given.ringplan").write_text(json.dumps(content))
    return api.open_project(tmp_path / "given.ringplan")


def test_every_field_comes_back_and_fits_the_schemas(tmp_path):
    network, file = saved(FULL, tmp_path), tmp_path / "design.json"
    file.write_bytes(json_bytes(design_to_json(LIT)))
    design = json.loads(file.read_bytes())
    Draft202012Validator(closed(schema("network"))).validate(network | {"design": design})
    Draft202012Validator(closed(schema("design"))).validate(design)
    again = load(tmp_path / "network.ringplan")
    assert (again, again.fingerprint, load_design(file)) == (FULL, FULL.fingerprint, LIT)


@pytest.mark.parametrize(
    ("changes", "version"),
    [
        ({"links": FULL.links}, 1),
        ({"catalogue": Catalogue((Part("Line optic", "OC-48", "X", 5),))}, 1),
        ({"settings": replace(PLAIN.settings, light=Light())}, 3),
        ({"settings": replace(PLAIN.settings, minimise="cost")}, 3),
        ({"catalogue": Catalogue(PARTS[:1])}, 3),
        ({"catalogue": Catalogue(PARTS[-1:])}, 3),
    ],
)
def test_a_network_is_of_version_3_only_when_it_must_be(changes, version, tmp_path):
    network = replace(PLAIN, **changes)
    assert saved(network, tmp_path)["version"] == version
    assert load(tmp_path / "network.ringplan") == network


@pytest.mark.parametrize(
    ("changes", "version"),
    [
        ({}, 1),
        ({"cost": 0.0}, 3),
        ({"cost_bound": 0.0}, 3),
        *(({name: getattr(LIT, name)}, 3) for name in ("units", "sections", "unlit")),
    ],
)
def test_so_is_a_design(changes, version):
    assert design_to_json(Design("rpa", 4, 0, False, LIT.rings, **changes))["version"] == version


def with_other_meanings(file):
    content = json.loads(file.read_bytes())
    content |= {"units": "metric", "sections": [1, 2], "installed_parts": {"fans": 3}}
    content["settings"]["light"] = {"margin_db": 9}
    content["links"][0] |= {"loss": "high", "spare_fibres": -2, "lit_as": "leased"}
    content["links"][1] |= {"loss": -3.5, "spare_fibres": 1.5, "lit_as": 7}
    content["catalogue"]["parts"][0] |= {"band": "C", "launch": "2019", "channels": 40, "loss": 3}
    content["design"] |= {"cost": 12, "units": "ADMs", "sections": [], "unlit": ["R1"]}
    return content


@pytest.mark.parametrize("file", [VERSION_1, VERSION_2])
def test_an_older_file_that_used_the_names_stays_whole(file, tmp_path):
    content = with_other_meanings(file)
    project = opened(content, tmp_path)
    assert project.network.fingerprint == load(file).fingerprint and project.network.settings.light is None
    assert (project.design.cost, project.design.units, project.network.units) == (None, (), ())
    api.write_project(project, tmp_path / "again.ringplan")
    again = json.loads((tmp_path / "again.ringplan").read_bytes())
    for each in (content, again):
        del each["design"]["fingerprint"]
    for name in (
        "version",
        "units",
        "sections",
        "installed_parts",
        "settings",
        "links",
        "catalogue",
        "design",
    ):
        assert again[name] == content[name], name


def test_switching_light_on_keeps_those_fields_under_other_names(tmp_path):
    network = opened(with_other_meanings(VERSION_1), tmp_path).network
    content = saved(replace(network, settings=replace(network.settings, light=Light())), tmp_path)
    assert content["settings"]["light (version 2)"] == {"margin_db": 9}
    assert (content["units (version 2)"], content["links"][0]["loss (version 2)"]) == ("metric", "high")
    assert load(tmp_path / "network.ringplan").settings.light == Light()


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("links 0 loss", -1, "loss is -1"),
        ("links 0 spare_fibres", -2, "-2 spare fibres"),
        ("links 0 lit_as", "grey", "lit as"),
        ("settings light margin_db", -1, "margin_db"),
        ("catalogue parts 0 band", "C", "band"),
        ("catalogue parts 0 launch", [1], "the least and the most"),
        ("catalogue parts 5 channels", [1, 2.5], "the first and the last"),
        ("sections 0 path", [{"link": "AB"}], "units and fibres"),
    ],
)
def test_the_reader_and_the_schema_refuse_the_same(place, value, cause, tmp_path):
    holder = content = saved(FULL, tmp_path)
    *steps, name = place.split()
    for step in steps:
        holder = holder[int(step) if step.isdigit() else step]
    holder[name] = value
    assert not Draft202012Validator(schema("network")).is_valid(content)
    with pytest.raises(InputError, match=cause):
        opened(content, tmp_path)

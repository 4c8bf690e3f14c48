"""Files from released versions open whole, and the schemas describe what is written."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from ringplanner import Circuit, Link, Node, Part, Rerouted, RingType, Settings, api, export, load, plan, save
from ringplanner.about import RESOURCES
from tests.support.networks import EXAMPLES, random_network

VERSION_1 = Path(__file__).parent / "released" / "version-1.ringplan"
VERSION_2 = VERSION_1.with_name("version-2.ringplan")
VERSION_3 = VERSION_1.with_name("version-3.ringplan")
RELEASED = [VERSION_1, VERSION_2, VERSION_3]


def schema(name):
    return json.loads((RESOURCES / "schemas" / f"{name}.schema.json").read_text("utf-8"))


def closed(part):
    """The schema with unknown fields forbidden, so that a field which it forgets is noticed."""
    if not isinstance(part, dict):
        return part
    result = {key: closed(value) for key, value in part.items()}
    return result | {"additionalProperties": False} if "properties" in part else result


def field_names(value):
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return {
        *(value if isinstance(value, dict) else ()),
        *(name for item in items for name in field_names(item)),
    }


def declared_names(part):
    below = (name for item in part.values() if isinstance(item, dict) for name in declared_names(item))
    return {*part.get("properties", ()), *below}


def test_version_1_opens_whole():
    project = api.open_project(VERSION_1)
    network, design = project.network, project.design
    assert (network.name, network.plant.geographic) == ("Every field (made up)", True)
    assert network.settings == Settings(16, 1200, 1.5, 96)
    assert network.nodes[3:5] == (
        Node("Dock", 9.9, 53.5, extra={"owner": "Port"}),
        Node("Spur", drawn_at=(9.8, 53.45)),
    )
    assert network.links[0] == Link("AB", "Aue", "Berg", 10, ("duct 7",), ((10.05, 53.62),))
    assert [ring.id for ring in network.locked_rings] == ["R1"]
    assert network.catalogue.parts[0] == Part("ADM", "OC-48", "ADM-48", 100)
    assert network.backdrop.image.startswith(b"\x89PNG")
    assert (design.adms, design.optimal, design.locked, project.previous_design.method) == (
        4,
        True,
        1,
        "trivial",
    )
    assert design.rerouted == (Rerouted("P3", ("AB",)),) and [item.id for item in design.unprotected] == [
        "P4"
    ]
    assert len(project.warnings) == 1 and '"owner"' in project.warnings[0]


def test_version_2_opens_whole():
    project = api.open_project(VERSION_2)
    network, design = project.network, project.design
    assert project.warnings == () and [run.name for run in project.runs] == ["Before"]
    assert network.circuits[0] == Circuit("C1", "A", "B", "DS1", columns={"Customer": "Bank"})
    assert network.settings.ring_types == (RingType("OC-12", "blsr2"), RingType("small", "upsr", 5))
    assert (network.hubs, network.plant.without_equipment, network.connected) == ({"A"}, {"J"}, {"C4"})
    assert design.legs_of["C1"][0].tributary == 1 and design.legs_of["P1"][-1].links == ("CS",)
    assert any(ring.planned for ring in network.locked_rings) and network.installed
    assert (network.ceased[0].legs[0].slots, network.locked_rings[0].unconnected) == ((2,), ("P2",))


def test_version_3_opens_whole():
    project = api.open_project(VERSION_3)
    network, design, rules = project.network, project.design, project.network.settings
    assert project.warnings == () and project.runs[0].network.settings.consolidate == 2
    assert (rules.minimise, rules.max_fill, rules.carry_all, rules.light.margin_db) == ("cost", 0.75, True, 2)
    assert (design.retired, design.moves, design.cost, design.cost_bound) == (
        ("R3",),
        ("C2",),
        25_400,
        21_600,
    )
    assert [each.id for each in (*network.systems, *network.wavelengths)] == ["S1", "P1"]
    assert (len(network.sections), len(network.units), network.spares[0].part_number) == (18, 28, "SH-48")
    assert [ring.id for ring in network.unlocked_rings] == ["R2 (old)"] and not network.circuits[0].movable
    assert (network.length_unit, network.nodes[1].schematic_at) == ("mi", (1, 1))


@pytest.mark.parametrize("file", RELEASED)
def test_a_released_file_loses_nothing_in_a_save(file, tmp_path):
    api.write_project(api.open_project(file), tmp_path / "again.ringplan")

    def without_fingerprints(path):
        return json.loads(re.sub(r'"fingerprint": "\w+"', '"fingerprint": ""', path.read_text("utf-8")))

    assert without_fingerprints(tmp_path / "again.ringplan") == without_fingerprints(file)
    assert api.open_project(tmp_path / "again.ringplan") == api.open_project(file)


def test_the_released_files_use_every_field_of_the_schema():
    contents = [json.loads(file.read_bytes()) for file in RELEASED]
    Draft202012Validator(schema("network")).validate(contents[0])
    for content in contents[1:]:
        Draft202012Validator(closed(schema("network"))).validate(content)
    # The steps to undo are dropped by any other save, so no later release need read them.
    released = declared_names(schema("network")) - {"undo"}
    assert field_names(contents) == released | {
        "owner",
        "Customer",
        "Kunde",
        "ADM",
        "Line optic",
        "Fibre pair",
    }


def test_what_is_written_fits_the_schemas(tmp_path):
    validators = {name: Draft202012Validator(closed(schema(name))) for name in ("network", "design")}
    full = load(VERSION_1)
    full = replace(full, nodes=tuple(replace(node, extra={}) for node in full.nodes))
    for network in (full, *map(load, EXAMPLES), *(random_network(seed, True, 0.7, 2) for seed in range(30))):
        design = plan(network, time_limit=1)
        save(network, tmp_path / "network.json", design)
        export(network, design, tmp_path / "design.json")
        for name, validator in validators.items():
            validator.validate(json.loads((tmp_path / f"{name}.json").read_bytes()))


def test_the_schemas_are_valid_and_agree_on_designs():
    network, design = schema("network"), schema("design")
    for each in (network, design):
        Draft202012Validator.check_schema(each)
    assert network["$defs"]["design"]["properties"] == design["properties"]
    assert design["$defs"].items() <= network["$defs"].items()


@pytest.mark.parametrize(
    "change", [{"version": 4}, {"nodes": [{"id": "A", "x": 1}]}, {"settings": {"max_detour": 0.5}}]
)
def test_the_network_schema_refuses_what_the_reader_does(change):
    assert not Draft202012Validator(schema("network")).is_valid(json.loads(VERSION_1.read_bytes()) | change)

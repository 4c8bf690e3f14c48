"""A design as GeoJSON and as KML."""

import json
from xml.etree import ElementTree

import pytest

from ringplanner import InputError, Lightpath, Link, Network, Node, export, load, plan
from tests.support.networks import example

NAME = "<b>Mill & Co"
NETWORK = Network(
    (Node(NAME, 8, 50), Node("Quay", 8.1, 50), Node("J", 8.05, 50.1, equipment=False), Node("Far", 9, 50)),
    (
        Link("S", NAME, "Quay", shape=((8.05, 49.9),)),
        Link("E", "J", "Quay", shape=((8.08, 50.1), (8.1, 50.05))),
        Link("W", "J", NAME),
        Link("Spur", "Quay", "Far"),
    ),
    (Lightpath("P", NAME, "Quay", ("S",), "OC-48"), Lightpath("Q", "Quay", "Far")),
    coordinates="geographic",
)
ROUND = [[8.1, 50], [8.05, 49.9], [8, 50], [8.05, 50.1], [8.08, 50.1], [8.1, 50.05], [8.1, 50]]


def test_geojson_has_rings_along_their_shapes_and_sites_with_their_equipment(tmp_path):
    export(NETWORK, plan(NETWORK, method="rpa"), path := tmp_path / "design.geojson")
    features = {each["properties"]["name"]: each for each in json.loads(path.read_text())["features"]}
    assert features["R1"]["geometry"]["coordinates"] in (ROUND, ROUND[::-1]) and "J" not in features
    assert features[NAME]["properties"]["to install"].startswith("1 × ADM OC-48; 2 × ")
    assert features["Q"]["properties"]["kind"] == "unprotected" and features["Q"]["properties"]["reason"]


def test_kml_keeps_names_as_text(tmp_path):
    export(NETWORK, plan(NETWORK, method="rpa"), path := tmp_path / "design.kml")
    marks = {m.findtext("{*}name"): m for m in ElementTree.parse(path).findall(".//{*}Placemark")}
    assert "ADMs: 1" in marks[NAME].findtext("{*}description") and "<b>" not in marks["R1"].findtext(
        "{*}description"
    )
    course = [list(map(float, p.split(","))) for p in marks["R1"].findtext(".//{*}coordinates").split()]
    assert course in (ROUND, ROUND[::-1])


@pytest.mark.parametrize("suffix", [".geojson", ".kml"])
def test_a_design_is_no_plant_and_a_plane_is_no_map(tmp_path, suffix):
    export(NETWORK, plan(NETWORK, method="rpa"), path := tmp_path / f"design{suffix}")
    with pytest.raises(InputError, match="this is a design"):
        load(path)
    plane = load(example("six-sites"))
    with pytest.raises(InputError, match="on a plane"):
        export(plane, plan(plane, method="rpa"), tmp_path / f"plane{suffix}")

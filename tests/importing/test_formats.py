"""Other tools' formats, each with its traps."""

import shutil
import zipfile

import networkx as nx
import pytest

from ringplanner import load, plan, save
from ringplanner.cli import main
from ringplanner.model.geo import great_circle_km
from tests.support.importing import FILES, ends_of, imported, links_of, write
from tests.support.networks import example


def test_net2plan_takes_the_wdm_layer_and_its_routes():
    network, notes = imported(FILES / "rings.n2p", capacity=10)
    assert network.geographic and list(network.node_by_id) == ["Aue", "Süd", "Ost"]
    assert links_of(network) == [("Aue", "Süd", 30), ("Süd", "Ost", 41), ("Ost", "Aue", 35)]
    assert network.links[0].risks == ("SRG 40",)
    assert [path.links for path in network.lightpaths] == [("Aue-Süd", "Süd-Ost"), None, None, None]
    assert all(word in notes for word in ('"IP"', "virtual", "backup", "the longer"))


def test_net2plan_first_version_refers_to_nodes_by_position():
    network = load(FILES / "first-version.n2p")
    assert not network.geographic
    assert links_of(network) == [("A", "A (2)", 9), ("A (2)", "2", 10), ("A (2)", "2", 11)]
    assert ends_of(network) == [("A (2)", "2")]


def test_gnpy_adds_up_fibres_and_fixes_only_whole_routes():
    network, notes = imported(FILES / "gnpy-services.json", FILES / "gnpy.json")
    assert links_of(network) == [("Aue", "Sued", 30.5), ("Sued", "Ost", 80), ("Ost", "Aue", 35)]
    assert ends_of(network) == [("Aue", "Ost"), ("Ost", "Aue"), ("Aue", "Sued")]
    assert [path.links for path in network.lightpaths] == [("Aue-Sued", "Sued-Ost"), None, None]
    assert 'left to the planner: request "2"' in notes


def test_sndlib_native():
    network = load(FILES / "sndlib.txt", capacity=10)
    assert network.geographic and list(network.link_by_id) == ["L1", "L3", "L4"]
    assert ends_of(network) == [("Aue", "Ost")] * 3


def test_sndlib_xml_in_latin_1_with_pixels():
    network = load(FILES / "sndlib.xml")
    assert not network.geographic and network.nodes[0].position == (10.5, 20)
    assert links_of(network) == [("Aue", "Süd", None)] * 2 and ends_of(network) == [("Süd", "Aue")]


def test_gml_with_repeated_labels_parallel_edges_and_missing_positions():
    network = load(FILES / "zoo.gml")
    assert (network.name, network.geographic) == ("Valley", True)
    assert links_of(network) == [
        ("Aue", "Süd", 31.5),
        ("Aue", "Süd", None),
        ("Süd", "None", None),
        ("None", "None (2)", None),
    ]
    assert network.nodes[2].position is None


def test_graphml_from_yed():
    network = load(FILES / "yed.graphml")
    assert [(node.id, node.position) for node in network.nodes] == [
        ("Aue", (10, -20)),
        ("Süd", (90, 5)),
        ("n2", None),
    ]
    assert links_of(network) == [("Aue", "Süd", 2.5), ("Süd", "n2", 0.5)]


def test_geojson_lines_snap_to_sites_and_keep_shape_and_length():
    network, notes = imported(FILES / "plant.geojson")
    west, east, spur = network.links
    length = great_circle_km((12.701, 50.6), (12.7, 50.4)) + great_circle_km((12.7, 50.4), (12.9, 50.401))
    assert (west.id, west.a, west.b, west.shape, west.risks) == (
        "West",
        "Aue",
        "Sued",
        ((12.7, 50.4),),
        ("bridge",),
    )
    assert west.km == pytest.approx(length)
    assert ({east.a, east.b}, east.km, spur.b) == ({"Sued", "Ost"}, 41, "Junction 1")
    assert "500 m" in notes and "feature 7" in notes


def test_kml_and_kmz(tmp_path):
    with zipfile.ZipFile(tmp_path / "plant.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(FILES / "plant.kml", "doc.kml")
    network = load(FILES / "plant.kml")
    assert network.name == "Valley" and links_of(network) == [("Aue", "Süd", 37.5)]
    assert load(tmp_path / "plant.kmz") == network


@pytest.mark.parametrize(
    "name", ["rings.n2p", "gnpy.json", "zoo.gml", "sndlib.txt", "plant.kml", "triangle.xls"]
)
def test_formats_are_told_apart_by_content(tmp_path, name):
    assert load(shutil.copy(FILES / name, tmp_path / "mystery.csv")).links == load(FILES / name).links


def test_importing_the_same_circuits_again_adds_only_the_new_ones(tmp_path):
    network = load(example("metro-ring"))
    first, (a, b) = network.lightpaths[0], list(network.node_by_id)[:2]
    save(network, tmp_path / "net.ringplan", plan(network, method="rpa"))
    rows = f"circuit,from,to\n{first.id},{first.b},{first.a}\nnew,{a.upper()},{b}\n"
    grown, notes = imported(write(tmp_path, "may.csv", rows), tmp_path / "net.ringplan")
    assert grown.lightpaths[:-1] == network.lightpaths and ends_of(grown)[-1] == (a, b)
    assert (grown.nodes, grown.links) == (network.nodes, network.links) and "not added again" in notes


def test_the_commands_read_any_format_and_print_the_notes(tmp_path, capsys):
    inputs = [str(FILES / "gnpy.json"), str(FILES / "gnpy-services.json")]
    network, design = str(tmp_path / "net.ringplan"), str(tmp_path / "design.json")
    assert main(["convert", *inputs, "-o", network]) == 0
    printed = capsys.readouterr()
    assert "3 nodes, 3 links and 3 lightpaths" in printed.out
    assert printed.err.replace("Note: ", "").strip() == imported(*inputs)[1]
    assert main(["plan", *inputs, "-o", design]) == main(["verify", network, design]) == 0


def test_convert_never_overwrites_an_input_nor_writes_after_a_refusal(tmp_path):
    links = write(tmp_path, "net-links.csv", "from,to\nA,B\n")
    assert main(["convert", str(links), "-o", str(tmp_path / "net.csv")]) == 2
    assert main(["convert", str(links), "--capacity", "0", "-o", str(tmp_path / "net.ringplan")]) == 2
    assert list(tmp_path.iterdir()) == [links] and links.read_text() == "from,to\nA,B\n"


def test_graphs_from_networkx_keep_lists_of_risks_and_gis_units(tmp_path):
    graph = nx.Graph(crs="epsg:4326")
    graph.add_nodes_from(
        [("A", {"x": 9.0, "y": 53.0}), ("B", {"x": 9.01, "y": 53.0}), ("C", {"x": 9, "y": 54})]
    )
    graph.add_edge("A", "B", length=660.5, srlg=["d1", "d2"])
    graph.add_edge("B", "C", length=float("nan"), srlg=["d1"])
    nx.write_gml(graph, tmp_path / "net.gml")
    network = load(tmp_path / "net.gml")
    assert network.geographic
    assert [(link.km, link.risks) for link in network.links] == [(0.6605, ("d1", "d2")), (None, ("d1",))]

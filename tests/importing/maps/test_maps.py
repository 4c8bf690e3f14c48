"""GeoJSON and KML."""

import zipfile

import pytest

from ringplanner import load
from ringplanner.model.geo import great_circle_km
from tests.support.importing import FILES, imported, links_of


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

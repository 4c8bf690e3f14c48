"""Shapefiles, GeoPackages, MapInfo files and their coordinate systems."""

import contextlib
import sqlite3
import zipfile

import pytest

from ringplanner import InputError, load
from tests.support.importing import imported, links_of, write
from tests.support.maps import geojson, write_gis

UTM = "EPSG:25832"
POINTS, LINES = (
    ["POINT (500000 5500000)", "POINT (510000 5500000)"],
    ["LINESTRING (500000 5500000, 510000 5500002)"],
)
TEN_KM = pytest.approx(10, abs=0.05)


def plant(folder, suffix, **options):
    layers = ("sites", "fibre")
    sites, fibre = (folder / f"{'plant' if suffix == '.gpkg' else name}{suffix}" for name in layers)
    write_gis(sites, POINTS, UTM, layers[0] if suffix == ".gpkg" else None, name=["Mühle", "Quay"], **options)
    write_gis(fibre, LINES, UTM, layers[1] if suffix == ".gpkg" else None, name=["Trunk"], strands=[96])
    return sites, fibre


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".tab", ".mif"])
@pytest.mark.parametrize("zipped", [False, True])
def test_each_format_with_all_its_parts_named_or_zipped(tmp_path, suffix, zipped):
    plant(tmp_path, suffix, **({"encoding": "cp1252"} if suffix in (".tab", ".mif") else {}))
    paths = list(tmp_path.iterdir())
    if zipped:
        with zipfile.ZipFile(tmp_path / "plant.zip", "w") as archive:
            for path in paths:
                archive.write(path, f"GIS/{path.name.upper()}")
    network = load(tmp_path / "plant.zip") if zipped else load(*paths)
    assert links_of(network) == [("Mühle", "Quay", TEN_KM)] and network.links[0].columns == {"strands": "96"}
    assert network.nodes[0].position == pytest.approx((9, 49.6525), abs=1e-3)


def test_a_missing_prj_names_the_way_out_and_that_works(tmp_path):
    _, fibre = plant(tmp_path, ".shp")
    fibre.with_suffix(".prj").unlink()
    with pytest.raises(InputError, match=r"fibre\.prj.* missing.*--crs"):
        load(fibre)
    with pytest.raises(InputError, match='no coordinate system "UTM"'):
        load(fibre, crs="UTM")
    assert load(fibre, crs=UTM).links[0].km == TEN_KM


def test_a_missing_dbf_is_warned_of_and_a_missing_index_is_made_again(tmp_path):
    _, fibre = plant(tmp_path, ".shp")
    for part in (".dbf", ".shx"):
        fibre.with_suffix(part).unlink()
    network, notes = imported(fibre)
    assert network.links[0].km == TEN_KM and "fibre.dbf is missing" in notes
    assert not fibre.with_suffix(".shx").exists()


@pytest.mark.parametrize(("suffix", "part"), [(".shp", ".shp"), (".tab", ".map"), (".mif", ".mid")])
def test_other_missing_parts_are_named(tmp_path, suffix, part):
    _, fibre = plant(tmp_path, suffix)
    fibre.with_suffix(part).unlink()
    with pytest.raises(InputError, match=part):
        load(fibre.with_suffix(".dbf") if part == suffix else fibre)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_names_without_a_cpg(tmp_path, encoding):
    sites, _ = plant(tmp_path, ".shp", encoding=encoding)
    sites.with_suffix(".cpg").unlink()
    assert load(sites).nodes[0].id == "Mühle"


@pytest.mark.parametrize("part", [".shp", ".dbf"])
def test_a_part_that_is_cut_short_is_never_passed_over_in_silence(tmp_path, part):
    sites, _ = plant(tmp_path, ".shp")
    (cut := sites.with_suffix(part)).write_bytes(cut.read_bytes()[:-12])
    with pytest.raises(InputError, match="cut short"):
        load(sites)


@pytest.mark.parametrize(
    "name", ["EPSG:999999", "+proj=utm +zone=32 +nadgrids=other.gsb", 'LOCAL_CS["Site grid"]']
)
def test_an_unknown_system_names_the_way_out(tmp_path, name):
    shape = {"geometry": {"type": "LineString", "coordinates": [[500000, 5500000], [510000, 5500000]]}}
    path = write(tmp_path, "a.geojson", geojson(shape, crs={"type": "name", "properties": {"name": name}}))
    with pytest.raises(InputError, match=r"is unknown.*--crs"):
        load(path)
    assert load(path, crs=UTM).links[0].km == TEN_KM


def test_eastings_in_a_table_meet_the_map(tmp_path):
    table = write(tmp_path, "sites.csv", "site,easting,northing\nA,500000,5500000\nB,510000,5500000\n")
    assert links_of(load(table, plant(tmp_path, ".shp")[1], crs=UTM)) == [("A", "B", TEN_KM)]


def test_files_that_refer_to_others_are_refused(tmp_path):
    with pytest.raises(InputError, match="refers to other files"):
        load(write(tmp_path, "view.tab", '!table\n!version 100\nOpen Table "other" Hide\nCreate View v As\n'))
    with contextlib.closing(sqlite3.connect(path := plant(tmp_path, ".gpkg")[0])) as database:
        database.execute("CREATE VIRTUAL TABLE words USING fts5(text)")
    with pytest.raises(InputError, match="virtual tables"):
        load(path)

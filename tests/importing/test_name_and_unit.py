"""What a new project is called, and the unit that it shows lengths in."""

import io
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from ringplanner import load, plan, save
from ringplanner.exporting.design_files import design_workbook
from ringplanner.importing.assembly.assembler import assemble
from ringplanner.importing.options import Options
from ringplanner.importing.reading import read_files
from ringplanner.model import Progress
from tests.support.networks import sketch

SPANS = "from,to,km\nA,B,1\nB,C,2\n"


def imported(folder, files, base=None):
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text)
    readings = read_files([folder / name for name in files], None, Progress())
    return assemble(readings, Options(), Progress(), base).project.network


@pytest.mark.parametrize(
    ("folder", "files", "name"),
    [
        ("Riverton", ["spans", "sites"], "Riverton"),
        ("Riverton", ["spans"], "Riverton"),
        ("Riverton", ["Harbour metro"], "Harbour metro"),
        ("Downloads", ["Acme_spans", "Acme sites"], "Acme"),
        ("Downloads", ["spans 2027", "sites 2027"], ""),
    ],
)
def test_a_project_is_not_named_for_what_one_file_holds(tmp_path, folder, files, name):
    texts = {f"{stem}.csv": "site\nA\nB\nC\n" if "sites" in stem else SPANS for stem in files}
    assert imported(tmp_path / folder, texts).name == name


@pytest.mark.parametrize(
    ("table", "unit", "km"),
    [
        ("from,to,Route Miles\nA,B,10\n", "mi", 16.09344),
        ("from,to,length\nA,B,10 mi\n", "mi", 16.09344),
        ("from,to,length,unit\nA,B,10,miles\n", "mi", 16.09344),
        ("from,to,length (ft)\nA,B,10000\n", "mi", 3.048),
        ("from,to,miles\nA,B,10 km\n", "km", 10),
        ("from,to,length\nA,B,10 km\nB,C,1 km\nC,A,1 mi\n", "km", 10),
    ],
)
def test_the_unit_follows_most_of_the_lengths(tmp_path, table, unit, km):
    network = imported(tmp_path, {"spans.csv": table})
    assert (network.length_unit, network.links[0].km) == (unit, km)


def test_a_network_with_lengths_keeps_its_unit(tmp_path):
    assert (
        imported(tmp_path, {"spans.csv": "from,to,miles\nB,C,1\n"}, sketch("AB:5 CA:5")).length_unit == "km"
    )


def test_an_unknown_unit_is_left_out(tmp_path):
    path = tmp_path / "net.ringplan"
    save(replace(sketch("AB:5"), length_unit="mi"), path)
    path.write_text(path.read_text().replace('"mi"', '"rods"'))
    assert load(path).length_unit == "km"


def test_the_workbook_has_miles_beside_its_km():
    network = replace(sketch("AB:16.09344 BC:8.04672 CA:8.04672", "ABC"), length_unit="mi")
    data = design_workbook(network, plan(network, method="rpa"), Progress())
    headings, first, *_ = (
        CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name("Rings").to_python()
    )
    assert (first[headings.index("miles")], first[headings.index("km")]) == (20, 32.187)

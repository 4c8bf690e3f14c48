"""Damaged and oversized files meet nothing but clear refusals."""

import contextlib
import io
import os
import random
import re
import tracemalloc
import zipfile

import openpyxl
import pytest

from ringplanner import InputError, load, save
from ringplanner.importing.assembly import inferred_sites, links
from ringplanner.importing.decoding import containers
from ringplanner.importing.tables import grids
from ringplanner.model.checks import check_network
from tests.support.importing import FILES, write
from tests.support.networks import example

ROUNDS = int(os.environ.get("DAMAGE_ROUNDS", 150))
JUNK = [
    b"",
    b"null",
    b"[]",
    b"{}",
    b'""',
    b"-1",
    b"1e999",
    b"NaN",
    b"true",
    b"0",
    b"x",
    b"(",
    b'"',
    b"\xff",
    b"\0",
    b"\n",
    b"9" * 400,
]
TABLES = {
    "stacked.csv": "site;lat;lon;type\nA;1,5;2;ILA\nB;2°30'N;3;\nC;3;4;\n\n"
    "from;to;km;srlg\nA;B;1,5;x\nB;C;2 mi;\nC;A;3;\n\n"
    "circuit;from;to;qty;route\nP;A;C;2;A > B > C\n",
    "matrix.csv": ",A,B,C\nA,0,1,2\nB,3,0,4.5\nC,1,,-\n",
}


def damaged(data, chance):
    for _ in range(chance.choice([1, 1, 2, 4])):
        words = list(re.finditer(rb'"[^"\n]*"|[\w.-]+|\[[^][]*\]|\{[^{}]*\}|\S', data))
        if not words:
            break
        (start, end), other = chance.choice(words).span(), chance.choice(words)[0]
        data = chance.choice(
            [
                *[
                    data[:start] + junk + data[end:]
                    for junk in (*chance.sample(JUNK, 4), other, other, other)
                ],
                data[:start] + data[data.find(b"\n", start) :],
                data[:start],
            ]
        )
    return data


@pytest.mark.parametrize(
    "name",
    [*sorted(path.name for path in FILES.iterdir()), *TABLES, "own.graphml", "own.geojson", "own.xlsx"],
)
def test_damaged_files_are_read_or_refused_by_name(tmp_path, name):
    path, chance = tmp_path / name, random.Random(name)
    if name.startswith("own"):
        save(load(example("six-sites")), path)
    whole = (
        path.read_bytes()
        if path.exists()
        else TABLES[name].encode()
        if name in TABLES
        else (FILES / name).read_bytes()
    )
    company = [FILES / "gnpy.json"] if "services" in name else []
    refusals = 0
    for _ in range(ROUNDS // 15 if path.suffix in (".xls", ".xlsx", ".ods") else ROUNDS):
        path.write_bytes(damaged(whole, chance))
        try:
            check_network(load(path, *company, capacity=chance.choice([None, 0.5])))
        except InputError as error:
            assert name in error.problems[0] and error.problems[0].endswith((".", "?"))
            refusals += 1
    assert refusals


def zipped(name, data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, data)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("text", "capacity"),
    [
        ("from,to,count\nA,B,1e12\n", None),
        ("from,to,count\n" + "A,B,400000\n" * 2, None),
        ("from,to,volume\nA,B,10\n", 1e-9),
        ("from,to,volume\nA,B,1e308\nA,B,1e308\n", 5e-324),
    ],
)
def test_counts_are_refused_before_they_are_expanded(tmp_path, text, capacity):
    tracemalloc.start()
    with contextlib.ExitStack() as stack:
        stack.callback(tracemalloc.stop)
        with pytest.raises(InputError, match="past 500,000 lightpaths"):
            load(write(tmp_path, "circuits.csv", text), capacity=capacity)
        assert tracemalloc.get_traced_memory()[1] < 5e6


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<!DOCTYPE kml [<!ENTITY a "aaaa">]><kml>&a;</kml>', "entities"),
        ('<!DOCTYPE kml [<!ENTITY a SYSTEM "other.txt">]><kml>&a;</kml>', "entities"),
        ("<kml>" + "<a>" * 200 + "</a>" * 200 + "</kml>", "nested over 100"),
        ('{"type": "Feature", "geometry":' + "[" * 100_000 + "]" * 100_000 + "}", "nested over 100"),
        ("graph [\n" + "a [ " * 5000 + "] " * 5001, "nested too deep"),
        (zipped("notes.txt", "x"), "neither a workbook nor a KMZ"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a kind of file"),
        ('{"type": "Feature", "geometry": {"type": "Point", "coordinates": [500000, 5600000]}}', "WGS 84"),
    ],
    ids=lambda value: value if len(value) < 30 and isinstance(value, str) else "",
)
def test_what_cannot_be_read_safely_is_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        load(write(tmp_path, "file", content))


@pytest.mark.parametrize(
    ("module", "limit", "content"),
    [
        (containers, "LARGEST_UNPACKED", zipped("doc.kml", " " * 100)),
        (containers, "MOST_XML_ELEMENTS", "<kml><a/><a/></kml>"),
        (grids, "MOST_ROWS", "from,to\nA,B\nB,C\n"),
        (grids, "MOST_CELLS", "from,to\nA,B\nB,C\n"),
        (grids, "MOST_COLUMNS", "from,to,km\nA,B,1\n"),
        (inferred_sites, "MOST_NODES", "from,to\nA,B\nB,C\n"),
        (links, "MOST_LINKS", "from,to\nA,B\nB,C\nC,A\n"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isupper() else "",
)
def test_each_limit_is_enforced(tmp_path, monkeypatch, module, limit, content):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(InputError, match="the most that can be imported"):
        load(write(tmp_path, "links.csv", content))


def test_a_tiny_workbook_that_spans_billions_of_cells_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(tmp_path / "sparse.xlsx")
    with pytest.raises(InputError, match="stray cells"):
        load(tmp_path / "sparse.xlsx")

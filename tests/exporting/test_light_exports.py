"""Light in the report, the workbook and the order, against sums made by hand."""

import csv
from dataclasses import replace
from unicodedata import normalize

import openpyxl
import pypdf
import pytest

from ringplanner import Catalogue, Unlit, export, plan
from tests.exporting.test_design_files import records
from tests.support.lit_by_hand import PARTS, lit, triangle
from tests.support.networks import sketch

NOT_CHECKED = "Reach and fibre were not checked."
REASON = "=1+1 <b>is too lossy</b>"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, optic = tmp_path_factory.mktemp("light"), replace(PARTS[0], part_number="=DW", price=100)
    network = triangle(CA={"spare_fibres": 5, "loss": 20}, AB={"loss": None})
    network = replace(network, catalogue=Catalogue((optic, *PARTS[1:])))
    shared = (f"{name} C MUX 1 AMP@10 MUX A" for name in ("R1CA", "R2CA"))
    design = replace(lit(*shared, "R1ABC A 1 B 1 C", optic="=DW"), unlit=(Unlit("R2ABC", REASON),))
    export(network, design, folder / "design.xlsx", order=folder / "order.xlsx", bom=folder / "bom.csv")
    export(network, design, folder / "design.pdf")
    return folder


def pages(file):
    return [" ".join(normalize("NFKC", page.extract_text()).split()) for page in pypdf.PdfReader(file).pages]


def test_the_workbook_has_each_budget(folder):
    book = openpyxl.load_workbook(folder / "design.xlsx")
    rows = {(row["lightpath"], row["from"]): row for row in records(book["Budgets"])}
    assert len(rows) == 6 and rows["R1ABC", "A"]["OSNR, dB"] is None
    expected = {
        "optic": "=DW",
        "wavelength": "DWDM channel 2, 192.15 THz",
        "loss, dB": 24,
        "gain, dB": 10,
        "weakest, dBm": -14,
        "dB to spare": 6,
        "dB under overload": 8,
        "dispersion, ps/nm": 170,
        "OSNR, dB": 30,
    }
    assert expected.items() <= rows["R2CA", "C"].items()
    lines = [row for row in records(book["Budget lines"]) if (row["lightpath"], row["from"]) == ("R2CA", "C")]
    assert [row["dB"] for row in lines] == [0, -2, -20, 10, -2]
    assert [row["reason"] for row in records(book["Unlit"])] == [REASON]
    assert not [cell for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]


def test_the_workbook_counts_the_fibre(folder):
    book = openpyxl.load_workbook(folder / "design.xlsx")
    names = ("loss, dB", "loss is", "pairs used", "WDM pairs", "pairs left", "signals")
    assert {row["link"]: tuple(map(row.get, names)) for row in records(book["Fibre"])} == {
        "AB": (3.5, "estimated", 1, 0, None, 1),
        "BC": (7, "given", 1, 0, None, 1),
        "CA": (20, "given", 1, 1, 1, 2),
    }
    assert {row["THz"] for row in records(book["Rings"])} == {None}


def test_the_order_has_parts_with_their_wavelengths_and_says_what_it_lacks(folder):
    rows = records(openpyxl.load_workbook(folder / "order.xlsx")["Order"])
    assert {
        (row["part number"], row["wavelength"]): row["to order"] for row in rows if row["part number"]
    } == {
        ("=DW", "DWDM channel 1, 192.10 THz"): 4,
        ("=DW", "DWDM channel 2, 192.15 THz"): 2,
        ("MUX", None): 2,
        ("AMP", None): 2,
    }
    assert rows[-1]["item"] == "Not in this order: light for R2ABC, which cannot be lit"
    assert [row["wavelength"] for row in rows if row["note"]] == ["not lit"]
    deliveries = records(openpyxl.load_workbook(folder / "order.xlsx")["Deliveries"])
    assert [row["to order"] for row in deliveries if (row["site"], row["part number"]) == ("A", "=DW")] == [
        2,
        1,
    ]
    with (folder / "bom.csv").open(encoding="utf-8-sig", newline="") as file:
        optics = [row for row in csv.DictReader(file) if row["part number"] == "'=DW"]
    assert len(optics) == 2 and all("192.15 THz" in row["wavelength"] for row in optics)


def test_the_report_has_each_budget_and_what_is_unlit(folder):
    cover, *rest = pages(folder / "design.pdf")
    assert "1 hop that cannot be lit: R2ABC" in cover and "Approved by" in cover and NOT_CHECKED not in cover
    text = " ".join(rest)
    assert REASON in text and text.count("→") == 6 and "−14.0 to −12.0" in text


def test_without_light_the_order_and_the_cover_say_so(tmp_path):
    network = sketch("AB:90 BC:1 CA:1", "AB")
    design = plan(network, method="rpa")
    export(network, design, tmp_path / "design.pdf", order=tmp_path / "order.xlsx")
    export(network, design, tmp_path / "design.xlsx", order=tmp_path / "order.csv")
    cover = pages(tmp_path / "design.pdf")[0]
    assert NOT_CHECKED in cover and "90 km long" in cover
    assert records(openpyxl.load_workbook(tmp_path / "order.xlsx")["Order"])[-1]["note"] == NOT_CHECKED
    assert NOT_CHECKED in (tmp_path / "order.csv").read_text("utf-8")
    assert "Budgets" not in openpyxl.load_workbook(tmp_path / "design.xlsx").sheetnames

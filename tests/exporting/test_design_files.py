"""The exports, read back with other libraries."""

import csv
import os
import subprocess
from dataclasses import replace

import openpyxl
import pypdf
import pytest

from ringplanner import Catalogue, InputError, Part, export, load, plan, save
from ringplanner.analysis.materials import costs
from ringplanner.document.edits.attributes import NAME
from ringplanner.document.edits.typing_in import Entry, enter
from ringplanner.formats.catalogue_json import read_catalogue, write_catalogue
from tests.support.commands import command_line
from tests.support.networks import example, sketch

ODD_NAMES = ["=1+1", "<b>Bold</b>", "<r>x</r>", "{=A1}", "http://a.invalid", "007"]
PRICES = Catalogue((Part("ADM", None, "=X1", 1000.0), Part("Line optic", "STM-16", "SFP", 50.5)), "EUR")


@pytest.fixture(scope="module")
def priced():
    network = replace(load(example("regional-mesh")), catalogue=PRICES)
    renames = [Entry(node.id, [(NAME, name)]) for node, name in zip(network.nodes, ODD_NAMES, strict=False)]
    network = enter(network, "nodes", renames).network
    return network, plan(network)


def records(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def total(rows, field, **where):
    return sum(float(row[field] or 0) for row in rows if where.items() <= row.items())


def test_the_workbook_and_the_bills_agree_with_the_design_and_each_other(priced, tmp_path):
    network, design = priced
    export(network, design, tmp_path / "design.xlsx", bom=tmp_path / "bom.csv")
    export(network, design, bom=tmp_path / "bom.xlsx")
    book, bill = (openpyxl.load_workbook(tmp_path / name) for name in ("design.xlsx", "bom.xlsx"))
    assert book.sheetnames[:6] == ["Summary", "Materials", "Rings", "Lightpaths", "Links", "Failures"]
    assert book.sheetnames[6:] == ["Cost", "Cost by ring", "Cost by site"]
    figures = {row[0]: row[1] for row in reversed(list(book["Summary"].values))}
    with (tmp_path / "bom.csv").open(encoding="utf-8-sig", newline="") as file:
        bills = [records(book["Materials"]), records(bill["Totals"]), list(csv.DictReader(file))]
    for rows in bills:
        assert total(rows, "quantity", item="ADM") == figures["ADMs"] == design.adms
        assert total(rows, "quantity", item="Line optic") == 2 * design.adms
        assert total(rows, "quantity", item="Terminal") == 2 * figures["Unprotected lightpaths"] == 2
        assert total(rows, "cost") == figures["Cost of the priced items, EUR"] == 1101 * design.adms
    assert figures["Saving against 1+1, EUR"] == 1101 * (design.one_plus_one_adms - design.adms)
    rings, paths, links = (records(book[name]) for name in ("Rings", "Lightpaths", "Links"))
    assert total(rings, "ADMs") == len(paths) - 1 == design.adms
    assert total(rings, "km") == pytest.approx(sum(row["km"] * row["rings"] for row in links), rel=1e-4)
    assert total(rings, "km") == pytest.approx(total(paths, "km"), rel=1e-4)
    failures = records(book["Failures"])
    assert total(failures, "lost: own traffic") == 2 * len(network.lightpaths)
    assert total(failures, "lost: other") == 0
    assert all(sheet.auto_filter.ref for sheet in book.worksheets[1:])
    assert set(ODD_NAMES) <= {row["a"] for row in links} | {row["b"] for row in links}
    assert not any(cell.data_type == "f" or cell.hyperlink for sheet in book for row in sheet for cell in row)


def test_the_report_is_written_without_a_display_and_agrees(priced, tmp_path):
    network, design = priced
    save(replace(network, catalogue=Catalogue()), tmp_path / "n.ringplan")
    write_catalogue(PRICES, tmp_path / "prices.json")
    environment = {
        name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")
    }
    command = command_line("plan n.ringplan --catalogue prices.json -o r.pdf")
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, "")
    text = " ".join(
        " ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "r.pdf").pages).split()
    )
    for words in (
        f"{design.adms} ADMs",
        f"{1101 * design.adms:,.2f}",
        "Single failures",
        "is a bridge",
        *ODD_NAMES,
    ):
        assert words in text
    assert all(f"{ring.id}, channel {ring.channel}:" in text for ring in design.rings)


def test_no_cost_or_saving_is_shown_without_the_prices_for_it():
    network = sketch("AB BC CA", "AB BC")
    design = plan(network)
    assert costs(network, design) is None
    money = costs(replace(network, catalogue=PRICES), design)
    assert (money.total, money.saving, money.unpriced) == (3000, None, ("Line optic",))


@pytest.mark.parametrize(
    "part", [Part("Attenuator", loss=-1), Part("ADM", price=-1.0), Part("ADM", price=float("nan"))]
)
def test_a_bad_catalogue_is_refused(tmp_path, part):
    write_catalogue(Catalogue((part,)), tmp_path / "prices.json")
    with pytest.raises(InputError, match=r"prices\.json: "):
        read_catalogue(tmp_path / "prices.json")

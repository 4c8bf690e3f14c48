"""The report: its first page, and what it leaves to the workbook."""

import io
from dataclasses import replace
from unicodedata import normalize

import openpyxl
import pypdf
import pytest

from ringplanner import Catalogue, Light, Part, mark_built, plan, save
from ringplanner.cli import main
from ringplanner.exporting import report_listings, report_rings
from ringplanner.exporting.caveats import caveats, live_but_ordered
from ringplanner.exporting.design_files import design_report, design_workbook
from ringplanner.exporting.report_options import options_sheet
from ringplanner.model import NamedRun, Progress
from tests.support.networks import sketch

PRICES = Catalogue((Part("ADM", price=1000), Part("Line optic", price=100)), "USD")


def pages(data):
    reader = pypdf.PdfReader(io.BytesIO(data))
    return [" ".join(normalize("NFKC", page.extract_text()).split()) for page in reader.pages]


def report(network, design):
    return pages(design_report(network, design, Progress()))


def triangle(**changes):
    return replace(sketch("AB:5 BC:5 CA:5", "AB BC CA"), **changes)


@pytest.mark.parametrize(
    ("columns", "is_live"),
    [
        ({"Status": "In service"}, True),
        ({"Circuit status": "Active"}, True),
        ({"In service": "Y"}, True),
        ({"Status": "Planned"}, False),
        ({"Status": "Reserved"}, False),
        ({"Notes": "In service"}, False),
    ],
)
def test_a_service_that_is_marked_in_service_is_named_until_it_is_built(columns, is_live):
    first, *rest = triangle().lightpaths
    network = triangle(lightpaths=(replace(first, columns=columns), *rest))
    design = plan(network, method="rpa")
    assert live_but_ordered(network, design) == [first.id] * is_live
    assert ("ordered as new" in " ".join(caveats(network, design))) == is_live
    built = mark_built(network, design)
    assert not live_but_ordered(built, plan(built, method="rpa"))


def test_the_first_page_has_the_cost_and_what_it_assumes(qapp):
    network = triangle(catalogue=Catalogue(PRICES.parts[:1], "USD"))
    network = replace(
        network,
        settings=replace(network.settings, light=Light()),
        lightpaths=tuple(replace(path, rate="OC-48") for path in network.lightpaths),
        links=(replace(network.links[0], loss=2, spare_fibres=4), *network.links[1:]),
    )
    cover = report(network, plan(network, method="rpa"))[0]
    for words in (
        "3,000 USD",
        "leaves out 6 parts without a price: Line optic",
        "The loss of 2 of the 3 links in use is an estimate",
        "not counted, on 2 of the 3 links",
        "1 kind of generic part",
        "Approved by",
    ):
        assert words in cover


def test_saved_runs_are_priced_as_the_design_is_and_differ_only_if_they_do_the_same():
    bare, fewer = triangle(), sketch("AB:5 BC:5 CA:5", "AB")
    design = plan(bare, method="rpa")
    runs = (
        NamedRun("Itself", bare, design),
        NamedRun("Plain", bare, plan(bare, method="trivial")),
        NamedRun("Less", fewer, plan(fewer, method="rpa")),
    )
    rows = {
        row[0]: row[1:] for row in options_sheet(triangle(catalogue=PRICES, saved_runs=runs), design).rows
    }
    assert "Itself" not in rows and rows["This design"][:3] == (3600, None, 3)
    assert rows["Plain"][:3] == (7200, 3600, 6)
    assert rows["Less"][:2] == (2400, None) and "for other lightpaths" in rows["Less"][-1]


def test_a_saved_run_whose_parts_have_left_the_catalogue_does_not_look_cheap():
    network = triangle(lightpaths=tuple(replace(path, rate="OC-48") for path in triangle().lightpaths))
    network = replace(network, settings=replace(network.settings, light=Light()))
    optic = Part("Line optic", "OC-48", "OLD", 10, band="1550", launch=(-5, 0), receive=(-20, 0))
    old = replace(network, catalogue=Catalogue((PRICES.parts[0], optic)))
    new = replace(network, catalogue=Catalogue((PRICES.parts[0], replace(optic, part_number="NEW"))))
    new = replace(new, saved_runs=(NamedRun("Old", old, plan(old, method="rpa")),))
    name, cost, difference, *_, remark = options_sheet(new, plan(new, method="rpa")).rows[-1]
    assert (name, cost, difference) == ("Old", 3000, None) and "6 parts without a price" in remark


def test_the_command_line_compares_the_projects_saved_runs(tmp_path, qapp):
    project, pdf = str(tmp_path / "n.ringplan"), tmp_path / "n.pdf"
    save(triangle(), project)
    assert main(["plan", project, "--method", "trivial", "--save-run", "Last year", "-o", project]) == 0
    assert main(["plan", project, "--method", "rpa", "-o", str(pdf)]) == 0
    assert "Last year 6" in pages(pdf.read_bytes())[0]


def test_the_first_page_stays_one_page_and_loses_no_warning(qapp, monkeypatch):
    network, texts = triangle(name="W" * 300), [f"Warning {n}. {'Long words. ' * 30}" for n in range(30)]
    monkeypatch.setattr("ringplanner.exporting.report_cover.warnings", lambda *_: texts)
    other = plan(network, method="trivial")
    runs = tuple(NamedRun(f"{n}{'W' * 200}", network, other) for n in range(20))
    cover, *rest = report(replace(network, saved_runs=runs), plan(network, method="rpa"))
    assert all(words in cover for words in ("15 earlier runs", "further warnings", "assumes", "Approved by"))
    assert all(f"Warning {n}." in " ".join([cover, *rest]) for n in range(30))


def test_a_large_design_leaves_listings_to_sheets_that_the_workbook_has(qapp, monkeypatch):
    network = triangle(catalogue=PRICES)
    design = plan(network, method="trivial")
    assert "Left to the workbook" not in " ".join(report(network, design))
    left = []
    leave = report_listings.Listings.leave
    monkeypatch.setattr(report_listings.Listings, "leave", lambda *a: (left.append(a[2]), leave(*a)))
    monkeypatch.setattr(report_listings, "MOST_ROWS", 1)
    monkeypatch.setattr(report_listings, "MOST_RANKED", 1)
    monkeypatch.setattr(report_rings, "MOST_DRAWN", 1)
    text = " ".join(report(network, design))
    assert "Left to the workbook" in text and "Rings: 3 rows" in text and "first 1 of 4" in text
    book = openpyxl.load_workbook(io.BytesIO(design_workbook(network, design, Progress())))
    assert {"Rings", "Lightpaths", "Links"} <= set(left) <= set(book.sheetnames)


def test_the_report_says_what_terminals_without_a_price_may_add():
    network = replace(sketch("AB BC CA CD", "AB CD"), catalogue=PRICES)
    text = " ".join(caveats(network, plan(network, method="rpa")))
    assert "the terminals would add 2,000 USD" in text
    priced = replace(network, catalogue=Catalogue((*PRICES.parts, Part("Terminal", price=5)), "USD"))
    assert "would add" not in " ".join(caveats(priced, plan(priced, method="rpa")))


def test_options_say_that_their_adms_take_in_those_that_stand():
    built = mark_built(triangle(), design := plan(triangle(), method="rpa"))
    assert "ADMs" in options_sheet(triangle(), design).headings
    assert "ADMs in all" in options_sheet(built, plan(built, method="rpa")).headings

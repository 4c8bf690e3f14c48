"""The purchase order, and the sites' packs."""

import csv
import io
import re
from dataclasses import replace

import openpyxl
import pypdf
import pytest

from ringplanner import Catalogue, Node, Part, export, mark_built, plan
from ringplanner.analysis.addresses import address_of
from ringplanner.analysis.materials import costs
from ringplanner.analysis.site_work import jobs
from ringplanner.analysis.work import work_list
from ringplanner.exporting.design_files import order_workbook
from ringplanner.inventory.ceasing import cease
from ringplanner.model import Progress
from tests.support.circuits import groomed
from tests.support.field import check_cards
from tests.support.networks import sketch

pytestmark = pytest.mark.usefixtures("brief_grooming")
PRICES = Catalogue(
    (
        Part("ADM", None, "=SH", 1000.0, description="=1+1"),
        Part("Line optic", None, "OP"),
        Part("Card", "DS3", "C3", 50.0, ports=3, description="3-port card"),
    ),
    "EUR",
)


def town(circuits="AB:DS3 " * 4 + "AC:DS3"):
    network = groomed("AB BC CA", circuits)
    first = replace(network.nodes[0], aliases=("RVTNXXMA",), columns={"Address": "1 Elm St"})
    named = tuple(replace(each, columns={"Customer": f"@Bank {each.id}"}) for each in network.circuits)
    return replace(network, name="=Town", nodes=(first, *network.nodes[1:]), circuits=named, catalogue=PRICES)


def grown(network, circuits):
    """With its design built, and then these circuits added."""
    built = mark_built(network, plan(network))
    more = groomed("AB BC CA", circuits).circuits
    return replace(built, circuits=(*built.circuits, *(replace(each, id=f"N{each.id}") for each in more)))


def order_of(network, design, **options):
    return openpyxl.load_workbook(io.BytesIO(order_workbook(network, design, Progress())), **options)


def worked_out(page, name):
    """By the few formulas that the order uses."""
    cell = page[name]
    if cell.data_type != "f":
        return cell.value
    if match := re.fullmatch(r'=IF\(COUNT\((.+)\)=0,"",SUM\(\1\)\)', cell.value):
        return sum(worked_out(page, each.coordinate) or 0 for (each,) in page[match[1]])
    price, quantity = re.fullmatch(r'=IF\((\w+)="","",(?:(\w+)\*)?\1\)', cell.value).groups()
    return (each := worked_out(page, price)) and each * (page[quantity].value if quantity else 1)


def test_the_order_has_a_line_a_part_and_formulas_whose_values_are_saved():
    design = plan(network := town())
    page, values = (order_of(network, design, data_only=each)["Purchase order"] for each in (False, True))
    rows = list(values.values)
    assert [row[0] for row in rows[:2]] == ["Purchase order", "Project: =Town"]
    assert rows[6:10] == [
        (1, "=SH", "=1+1", 3, 1000, 3000),
        (2, "OP", "OC-12 line optic", 6, None, None),
        (3, "C3", "3-port card", 5, 50, 250),
        (None, None, "Total of the priced items, EUR", None, None, costs(network, design).to_order),
    ]
    assert "A (RVTNXXMA), 1 Elm St" in [row[0] for row in rows]
    formulas = [cell.coordinate for row in page for cell in row if cell.data_type == "f"]
    assert "F10" in formulas and {name[0] for name in formulas} == {"E", "F"}
    assert all(worked_out(page, name) == values[name].value for name in formulas)
    page["E8"] = 10
    totals = [worked_out(page, f"F{cell.row}") for cell in page["C"] if "Total" in str(cell.value)]
    assert totals[0] == sum(totals[1:]) == 3310


@pytest.mark.parametrize(
    ("card", "port", "is_listed"), [(50.0, None, False), (None, None, False), (50.0, 5.0, True)]
)
def test_a_port_is_a_line_only_if_it_is_sold_apart_from_its_card(card, port, is_listed):
    parts = Part("Card", "DS3", price=card, ports=3), Part("Port", "DS3", price=port)
    network = replace(town(), catalogue=Catalogue(parts))
    book = order_of(network, plan(network))
    for name in ("Order", "Deliveries"):
        assert any("Port" in row for row in book[name].values) == is_listed


@pytest.mark.parametrize(
    ("node", "expected"),
    [
        (Node("A", aliases=("Old name", "X1")), ("X1", None)),
        (Node("A", columns={"ZIP code": "080", "City": "Rye", "Site code": "a7"}), ("a7", "Rye, 080")),
        (Node("A", columns={"IP address": "10.0.0.1", "State": "Live", "Postal code": "1"}), (None, None)),
        (Node("A", columns={"CLLI": "A", "Straße": "Weg 1", "Address line 2": "Hof"}), (None, "Weg 1, Hof")),
    ],
)
def test_codes_and_addresses_come_from_the_users_columns(node, expected):
    assert address_of(node) == expected


def ports_at(site, network, design):
    return [job[-3:] for job in jobs(network, design) if (job.site, job.action) == (site, "Connect")]


def test_only_new_cards_have_numbered_ports():
    design = plan(network := town())
    check_cards(network, design)
    assert ports_at("C", network, design) == [("new 1", "new 1", 1)]
    design = plan(network := grown(network, "AC:DS3 " * 3))
    check_cards(network, design)
    assert ports_at("C", network, design) == [
        *[("installed", "installed", "any free")] * 2,
        ("installed", "new 1", 1),
    ]


def test_a_card_that_ceased_circuits_left_is_looked_for_and_not_numbered():
    network = grown(town("AB:DS3 " * 6), "AB:DS3")
    gone = {each.id for each in network.circuits[:3]}
    network = replace(cease(network, gone), circuits=network.circuits[3:])
    check_cards(network, design := plan(network))
    assert ports_at("A", network, design) == [("installed", "spare", "any free")]
    assert "Find a spare card" in {job.action for job in jobs(network, design)}


def test_without_cards_an_installed_shelf_has_no_numbered_port():
    network = replace(town("AB:DS3 AB:DS3"), catalogue=Catalogue())
    assert ports_at("A", network, plan(network)) == [("new 1", None, 1), ("new 1", None, 2)]
    network = grown(network, "AB:DS3")
    assert ports_at("A", network, plan(network)) == [("installed", None, "any free")]


def test_each_site_starts_a_page(tmp_path):
    design = plan(network := town())
    export(network, design, order=tmp_path / "order.pdf", work_list=tmp_path / "work.pdf")
    export(network, design, work_list=tmp_path / "work.xlsx")
    page = openpyxl.load_workbook(tmp_path / "work.xlsx")["Work list"]
    sites = [cell.value for cell in page["A"]]
    assert [each.id for each in page.row_breaks.brk] == [sites.index("B"), sites.index("C")]
    assert not any(cell.data_type == "f" for row in page for cell in row)
    texts = [" ".join(each.extract_text().split()) for each in pypdf.PdfReader(tmp_path / "work.pdf").pages]
    firsts = [text for text in texts if "What arrives" in text]
    assert len(firsts) == 3 and "1 Elm St" in firsts[0] and "RVTNXXMA" not in firsts[1]
    assert all(f"@Bank {each.id}" in " ".join(texts) for each in network.circuits)
    assert "3,250.00" in pypdf.PdfReader(tmp_path / "order.pdf").pages[0].extract_text()


def test_a_move_waits_for_every_site_before_it_switches_and_before_it_releases(tmp_path):
    built = mark_built(network := town(), plan(network))
    network = replace(built, settings=replace(built.settings, retire=(built.locked_rings[0].id,)))
    check_cards(network, design := plan(network))
    export(network, design, work_list=tmp_path / "work.csv")
    export(network, design, work_list=tmp_path / "work.pdf")
    with (tmp_path / "work.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    times = [(int(row["step"]), int(row["stage"])) for row in rows]
    assert times == sorted(times)
    assert {(row["action"], row["stage"]) for row in rows if row["service"]} == {
        ("Connect", "1"),
        ("Switch to the new way", "2"),
        ("Disconnect", "3"),
    }
    assert "cut-over" in pypdf.PdfReader(tmp_path / "work.pdf").pages[0].extract_text()


def test_a_pass_through_names_its_links():
    network = sketch("AB BC CA", "AB")
    ((site, *_, details),) = (t for t in work_list(network, plan(network)) if t.action == "Pass through")
    assert (
        site == "C"
        and details.startswith("channel 1, pair 1")
        and "B on BC" in details
        and "A on CA" in details
    )

"""Tables of spares, the running costs in a price list, and services that are not to be moved."""

from dataclasses import replace

import pytest

from ringplanner import InputError, api, load
from ringplanner.importing.assembly.assembler import assemble
from ringplanner.importing.options import Options
from ringplanner.importing.reading import read_files
from ringplanner.model import Progress, Project
from ringplanner.model.inventory import Spare
from tests.support.circuits import groomed
from tests.support.importing import write

LINKS = "from,to,km\nA,B,1\nB,C,2\nC,A,3\n"
PRICES = "Part No.,Description,Price\nSH-48,OC-48 ADM shelf,7200\nC-3,DS3 card 12 port,900\n"
SHELVES = Spare("ADM", "OC-48", 3, "SH-48")


def read(folder, files, base=None, **options):
    paths = [write(folder, name, text) for name, text in {"links.csv": LINKS, **files}.items()]
    return assemble(read_files(paths, None, Progress()), Options(**options), Progress(), base)


def store(folder, name, text, **options):
    return read(folder, {"list.csv": PRICES, name: text}, **options).project.network.spares


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("spares.csv", "Part number,Qty\nsh-48,3\n"),
        ("x.csv", "P/N;Qty on hand;Min stock\nSH-48;3;5\n"),
        ("x.csv", "Spares held at the depot\n\nItem,Quantity\nSH-48,3 pcs\nTotal,3\n"),
        ("stock.csv", "Item,Part No,Description,Bin,Qty\n1,SH-48,Spare OC48 shelf,A,1\n2,SH-48,,B,2\n"),
        ("warehouse.csv", "SKU,On hand,Reserved,Available,Unit cost\nSH-48,5,2,3,7000\n"),
        ("Lager.csv", "Artikelnummer;Bezeichnung;Bestand\nSH-48;Multiplexer OC-48;3,00\n"),
        ("spares.csv", "Model,Serial no,Condition\nSH-48,a,New\nSH-48,b,Used\nSH-48,c,\nSH-48,d,Faulty\n"),
        ("spares.csv", 'Part number,Qty\nSH-48,1\n"""",2\n'),
    ],
)
def test_a_store_in_its_keepers_words(tmp_path, name, text):
    assert store(tmp_path, name, text) == (SHELVES,)


def test_items_and_rates_need_no_numbers(tmp_path):
    text = "Equipment,Rate,Spares\nADMs,oc 48,2\nLine optic,STM-16,4\nOC-12 shelf,,1\n"
    found = [(each.item, each.rate, each.quantity) for each in store(tmp_path, "x.csv", text)]
    assert found == [("ADM", "OC-48", 2), ("Line optic", "STM-16", 4), ("ADM", "OC-12", 1)]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.csv", "Part No.,Description,Price,In stock\nSH-12,OC-12 ADM shelf,7200,40\n"),
        ("stock.csv", "Part No.,Description,Price,Qty\nSH-12,OC-12 ADM shelf,7200,40\n"),
        ("spares price list.csv", "Part No.,Description,Price,Qty\nSH-12,OC-12 ADM shelf,7200,1\n"),
        ("spares order.csv", "Part No.,Description,Qty\nSH-12,OC-12 ADM shelf,4\n"),
        ("x.csv", "Recommended spares\n\nPart No.,Description,Qty\nSH-12,OC-12 ADM shelf,4\n"),
        ("vendor stock.csv", "Part No.,Description,In stock\nSH-12,OC-12 ADM shelf,4\n"),
        ("store.csv", "item,rate,quantity,installed,to order\nADM,OC-12,4,1,3\n"),
        ("x.csv", "Part No.,Description,Qty\nSH-12,OC-12 ADM shelf,4\n"),
        ("stores.csv", "Name,Type,Count\nA,Retail,4\n"),
    ],
)
def test_other_lists_of_parts_are_no_store(tmp_path, name, text):
    (reading,) = read_files([write(tmp_path, name, text)], None, Progress())
    assert "spares" not in [table.layout.kind for table in reading.tables]


def test_a_list_that_does_not_say_what_it_is_names_the_way_out(tmp_path):
    text = "Part No.,Description,Qty\nSH-48,OC-48 ADM shelf,3\n"
    assert any('--table "x.csv=spares"' in each for each in read(tmp_path, {"x.csv": text}).warnings)
    assert store(tmp_path, "x.csv", text, tables={"x": "spares"}) == (SHELVES,)


@pytest.mark.parametrize("cell", ["2.5", "-1", "some", "3 boxes", "1.000", "1e30"])
def test_a_doubtful_quantity_is_refused_with_its_row(tmp_path, cell):
    with pytest.raises(InputError, match=r"row 4: .*quantity"):
        store(tmp_path, "spares.csv", f"Part number,Qty\nC-3,1\nC-4,1\nSH-48,{cell}\n")


def test_a_count_replaces_what_it_lists_and_says_so(tmp_path):
    files = {"list.csv": PRICES, "spares.csv": "Part number,Qty\nSH-48,3\nC-3,2\nZZ-9,1\n"}
    first = read(tmp_path, files)
    assert any("match no part" in note and "ZZ-9" in note for note in first.notes)
    base = first.project.network
    assert read(tmp_path, files, base).project.network.spares == base.spares
    again = read(tmp_path, {"spares.csv": "Part number,Qty\nSH-48,1\nZZ-9,0\n"}, base)
    assert {s.part_number: s.quantity for s in again.project.network.spares} == {"SH-48": 1, "C-3": 2}
    assert "In the store, ADM OC-48 SH-48: 3 → 1." in again.differences


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".graphml", ".geojson", ".ringplan"])
def test_the_store_and_the_marks_go_out_with_the_network(tmp_path, suffix):
    network = groomed("AB BC CA", "AB:DS3 BC:DS3")
    spares = (
        SHELVES,
        Spare("Card", "DS3", 2),
        Spare("Fan tray", None, 1, "=F1"),
        Spare("Part", None, 4, "7"),
    )
    circuits = (replace(network.circuits[0], movable=False), network.circuits[1])
    api.write_network(Project(replace(network, spares=spares, circuits=circuits)), tmp_path / f"net{suffix}")
    back = load(*tmp_path.iterdir())
    assert (back.spares, [each.movable for each in back.circuits]) == (spares, [False, True])


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Watts,Yearly cost", "350,1200"),
        ("Power (W),Annual maintenance (USD)", '350,"1,200"'),
        ("Power consumption (kW),Cost per year", "0.350,$1200"),
        ("Power,Support cost p.a.", "350 W,1200"),
    ],
)
def test_a_price_list_gives_watts_and_a_yearly_cost(tmp_path, headings, cells):
    text = f"Description,{headings},Price\nOC-48 ADM shelf,{cells},7200\n"
    (part,) = read(tmp_path, {"list.csv": text}).project.network.catalogue.parts
    assert (part.price, part.watts, part.yearly_cost) == (7200, 350, 1200)


@pytest.mark.parametrize(
    ("heading", "cells", "movable"),
    [
        ("Do not move", ("x", "", "no", "SLA"), [False, True, True, False]),
        ("Don't move?", ("Y", "N", "N", "Y"), [False, True, True, False]),
        ("Movable", ("no", "", "yes", "ask"), [False, True, True, False]),
        ("Can be moved (Y/N)", ("N", "Y", "Y", "Y"), [False, True, True, True]),
        ("Not to be moved", ("TRUE", "FALSE", "-", ""), [False, True, True, True]),
    ],
)
def test_a_column_marks_what_is_not_to_be_moved(tmp_path, heading, cells, movable):
    text = f"circuit,from,to,{heading}\n" + "".join(f"S{n},A,B,{cell}\n" for n, cell in enumerate(cells))
    network = read(tmp_path, {"circuits.csv": text}).project.network
    assert [each.movable for each in network.lightpaths] == movable
    again = read(tmp_path, {"circuits.csv": "circuit,from,to\nS0,A,B\n"}, network).project.network
    assert not again.lightpaths[0].movable

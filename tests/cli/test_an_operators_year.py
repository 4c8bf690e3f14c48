"""From an operator's files to an order, and on to the next quarter's."""

import shlex
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from ringplanner import api, load_design, mark_built, plan, save
from ringplanner.cli import main
from tests.support.circuits import groomed
from tests.support.importing import counted, operator, rows
from tests.support.networks import sketch

pytestmark = pytest.mark.usefixtures("brief_grooming")
FIRST = ("sites", "spans", "circuits")
ORDERS = "--order order.csv --work-list work.csv"
RULES = "--ring-type OC-192:upsr --hand-offs needed"


def run(line, *inputs):
    command, *rest = shlex.split(line)
    return main([command, *map(str, operator(*inputs)), *rest])


def test_small_signals_get_a_warning_that_names_the_flag(capsys):
    assert run("convert -o plain.ringplan", *FIRST) == 0
    assert "add --ring-type OC-192:upsr" in capsys.readouterr().err
    assert run(f"convert {RULES} -o groomed.ringplan", *FIRST) == run("plan plain.ringplan --method rpa") == 0
    assert "--ring-type" not in capsys.readouterr().err


def test_the_first_order():
    assert run(f"convert {RULES} -o net.ringplan", *FIRST) == 0
    assert (
        run("plan net.ringplan -o design.json --bom bom.csv --order order.xlsx")
        == run("verify net.ringplan design.json")
        == 0
    )
    bill, design = counted("bom.csv", "quantity"), load_design("design.json")
    assert sum(number for (_, item, _), number in bill.items() if item == "ADM") == design.adms <= 34
    assert {item for _, item, rate in bill if rate == "DS3"} == {"Port", "Terminal"}
    assert not any("Manhole" in site for site, *_ in bill)
    book = openpyxl.load_workbook("order.xlsx")
    assert book.sheetnames == ["Order", "Order by site", "Deliveries", "Work list", "Purchase order"]
    assert book.active.title == "Purchase order"
    assert (
        list(book["Order"].values)[-1][3]
        == sum(row[1] for row in list(book["Order by site"].values)[1:])
        == bill.total()
    )


@pytest.mark.parametrize("grow", ["", "--grow-rings"])
def test_the_second_order_is_exactly_the_difference(grow, capsys):
    assert run(f"convert {RULES} -o net.ringplan", *FIRST, "built-rings") == 0
    assert run("plan net.ringplan -o net.ringplan --bom first.csv") == 0
    assert counted("first.csv", "installed").total() == 3 * (1 + 2)
    first = load_design("net.ringplan")
    assert run("mark-built net.ringplan -o net.ringplan") == 0
    assert (
        run(
            f"plan net.ringplan {grow} -o net.ringplan --bom second.csv {ORDERS}",
            "next-quarter",
        )
        == 0
    )
    second = load_design("net.ringplan")
    assert "given the 8 built rings" in capsys.readouterr().out
    assert all(second.legs_of[item.id] == item.legs for item in first.carried)
    assert all(
        (new := second.ring_by_id[r.id]).channel == r.channel and set(new.links) == set(r.links)
        for r in first.rings
    )
    assert counted("order.csv", "to order") == counted("second.csv", "quantity") - counted(
        "first.csv", "quantity"
    )
    work = rows("work.csv")
    assert sum("ADM" in row["action"] for row in work) == second.adms - first.adms
    assert {row["service"] for row in work} - {""} == {
        row["Circuit ID"] for row in rows(*operator("next-quarter"))
    }
    inserted = sum(second.ring_by_id[ring.id].adms - ring.adms for ring in first.rings)
    assert sum("live ring" in row["action"] for row in work) == inserted and (grow or not inserted)


def test_a_tail_makes_plan_exit_with_1_and_is_never_called_protected(capsys):
    save(sketch("AB BC CA CD", "A-D A-B"), "net.ringplan")
    assert run("plan net.ringplan") == 1 and "With --hand-offs needed, 1 of them" in capsys.readouterr().out
    assert run("plan net.ringplan --hand-offs needed -o design.csv") == 1
    assert "1 fully protected, 1 protected except at 2 places" in capsys.readouterr().out
    assert {row["status"] for row in rows("design.csv") if row["lightpath"] == "P1"} == {
        "protected except at link CD and node C"
    }


def test_edits_are_made_in_order_and_a_refused_one_writes_nothing(capsys):
    save(groomed("AB BC CD DA", "AB:DS3 BC:DS3"), "net.ringplan")
    assert run("export net.ringplan --bom bom.csv") == 2 and "no current design" in capsys.readouterr().err
    assert run("plan net.ringplan -o net.ringplan --save-run Planned") == 0
    pin = "--channel East 7 --pin East"
    assert run(f"edit net.ringplan --move C2 new --rename-ring R2 East {pin} -o net.ringplan") == 0
    design, before = load_design("net.ringplan"), Path("net.ringplan").read_bytes()
    assert (
        design.adms,
        design.lower_bound,
        design.legs_of["C2"][0].ring,
        design.ring_by_id["East"].channel,
    ) == (4, 3, "East", 7)
    for edit, cause in (
        ("--remove-adm R1 A", "serves C1"),
        ("--channel R1 7", "both use channel 7"),
        ("--move C2 R1", "pinned"),
    ):
        assert run(f"edit net.ringplan --add-adm R1 D {edit} -o net.ringplan") == 2
        assert cause in capsys.readouterr().err and Path("net.ringplan").read_bytes() == before
    assert run("compare net.ringplan --run Planned --run current") == 0
    assert "Only in current: East" in capsys.readouterr().out
    assert run("plan net.ringplan -o net.ringplan --order order.csv") == 0
    assert api.open_project(Path("net.ringplan")).runs[0].design.adms == 3
    assert (
        sum(number for (_, item, _), number in counted("order.csv", "to order").items() if item == "ADM") == 4
    )
    assert run("edit net.ringplan --unpin East -o net.ringplan") == 0
    design = load_design("net.ringplan")
    assert (design.adms, design.lower_bound, design.locked) == (4, 3, 0)


def test_an_edit_may_bring_the_rules_that_it_needs(capsys):
    network = groomed("AB BC CD DA", "AB:DS3")
    more = groomed("AB BC CD DA", "AB:DS3 BC:DS3 CD:DS3").circuits
    save(replace(mark_built(network, plan(network)), circuits=more), "net.ringplan")
    assert run("plan net.ringplan -o net.ringplan") == 0
    assert run("edit net.ringplan --move C2 R1 -o more.ringplan") == 2
    assert run("edit net.ringplan --grow-rings --offers C2 --offers C3") == 0
    offers = capsys.readouterr().out
    assert "C2 to R1: +0 ADMs" in offers and "C3 to R1: +1 ADMs" in offers
    assert run("edit net.ringplan --grow-rings --move C2 R1 --move C3 R1 -o more.ringplan") == 0
    assert run("export net.ringplan --grow-rings -o same.json") == 0
    assert load_design("same.json").lower_bound <= load_design("more.ringplan").adms == 4
    assert run("export net.ringplan --max-ring-adms 2 -o no.json") == 2
    assert "does not fit the network" in capsys.readouterr().err

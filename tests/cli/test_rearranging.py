"""Retiring and consolidating on the command line, and the papers that they give."""

import csv
import signal
from dataclasses import replace
from pathlib import Path

import pytest

import ringplanner
from ringplanner.analysis.cut_over import customer_of, cut_over
from ringplanner.analysis.savings import savings
from ringplanner.analysis.step_tasks import work_by_step
from ringplanner.cli.running import run
from ringplanner.model import Circuit
from ringplanner.model.equipment.catalogue import Catalogue, Part

FILES = {
    "spans.csv": "from,to,km\nMain,Mill,2\nMill,Dock,2\nDock,East,3\nEast,Main,4\n",
    "rings.csv": "ring,rate,protection,channel,route,ADM sites\n"
    "North,OC-12,upsr,21,Main > Mill > Dock > East > Main,Main; Mill; Dock; East\n"
    "South,OC-12,upsr,22,Main > Mill > Dock > East > Main,Main; East\n",
    "circuits.csv": "circuit,customer,from,to,rate,ring,slots\n"
    "C1,Bank,Main,East,OC-3,North,1 to 3\nC2,,Main,East,DS3,North,4\nC3,Clinic,Main,East,DS3,South,1\n",
}


@pytest.fixture
def command(capsys):
    for name, text in FILES.items():
        Path(name).write_text(text, "utf-8")
    handler = signal.getsignal(signal.SIGINT)

    def command(line, code=0):
        assert run(line.split()) == code, capsys.readouterr()
        return "".join(capsys.readouterr())

    command("convert spans.csv rings.csv circuits.csv -o t.ringplan")
    yield command
    signal.signal(signal.SIGINT, handler)


def rows(name, *headings):
    with Path(name).open(encoding="utf-8-sig") as file:
        return [tuple(row[each] for each in headings) for row in csv.DictReader(file)]


def test_each_step_names_its_customers_and_connects_before_it_releases(command):
    Path("new.csv").write_text("circuit,customer,from,to,rate\nC4,School,Main,East,DS3\n", "utf-8")
    said = command(
        "plan t.ringplan new.csv --consolidate 1 --time-limit 1 --cut-over c.csv --work-list w.csv"
    )
    assert "Saved: 4 shelves" in said
    assert "Retired: South." in said
    steps = rows("c.csv", "step", "action", "live ring", "customer")
    # Neighbours go in one step, and a service without a customer stands under its id.
    assert [row[3] for row in steps if row[2]] == ["Bank", "C2", "Clinic", "School"]
    assert {row[0] for row in steps if row[2]} == {steps[-2][0]}
    assert steps[-1][1:] == ("Take out a ring", "", "")
    work = rows("w.csv", "step", "action", "ring", "service")
    assert [int(row[0]) for row in work] == sorted(int(row[0]) for row in work)
    assert list(dict.fromkeys(row[1:3] for row in work if row[3] == "C3")) == [
        ("Connect", "North"),
        ("Switch to the new way", "North"),
        ("Disconnect", "South"),
    ]
    assert not {"C1", "C2"} & {row[3] for row in work}
    assert [row[1] for row in work].count("Join two hops") == 2


def test_a_design_that_only_adds_has_no_steps_but_a_hint(command):
    Path("new.csv").write_text("circuit,from,to,rate\nC4,Main,East,OC-12\n", "utf-8")
    said = command("plan t.ringplan new.csv --time-limit 1 --work-list w.csv")
    assert Path("w.csv").read_text("utf-8-sig").startswith("site,action")
    assert 'Warning: This design adds 2 ADMs, while 2 built ADMs will serve nothing ("North" at Mill' in said
    assert "Cut-over" not in said


def test_every_row_of_the_savings_can_be_planned(command):
    command("savings t.ringplan -o s.csv")
    table = rows("s.csv", "moves", "shelves")
    assert table == [("0", "2"), ("1", "4")]
    for moves, shelves in table:
        assert f"Saved: {shelves} shelves" in command(f"plan t.ringplan --consolidate {moves}")


def test_marks_and_requests_are_kept_until_they_are_taken_off(command):
    said = command("plan t.ringplan --do-not-move C1,C3 --consolidate 5 -o t.ringplan")
    assert "Moved: nothing." in said
    assert "Moved: nothing." in command("plan t.ringplan")
    assert "Moved: 1 live circuit" in command("plan t.ringplan --may-move C3")
    assert "Cut-over" not in command("plan t.ringplan --no-rearranging")
    assert 'there is no service "C9"' in command("plan t.ringplan --do-not-move C9", 2)
    assert "no ring is built" in command("savings spans.csv", 2)


def test_a_ceased_service_keeps_its_customer(command):
    Path("gone.csv").write_text("circuit,action\nC3,disconnect\n", "utf-8")
    command("convert t.ringplan gone.csv -o u.ringplan")
    command("plan u.ringplan --retire South --time-limit 0 --cut-over c.csv")
    assert rows("c.csv", "service", "customer")[0] == ("C3", "Clinic")


def test_savings_with_light_are_those_of_the_plan(command):
    Path("all.csv").write_text("circuit,from,to,rate\nA,Main,East,OC-3\nB,Main,Mill,OC-3\n", "utf-8")
    Path("gone.csv").write_text("circuit,action\nB,disconnect\n", "utf-8")
    Path("prices.csv").write_text("item,price,watts\nOC-12 ADM,90,100\nOC-12 line optic,5,4\n", "utf-8")
    command("plan spans.csv all.csv prices.csv --ring-type OC-12:upsr --light --time-limit 0 -o l.ringplan")
    command("mark-built l.ringplan -o l.ringplan")
    for light in ("--light", "--no-light"):
        command(f"savings l.ringplan gone.csv --may-buy {light} -o s.csv")
        assert [float(watts) for (watts,) in rows("s.csv", "watts")] == [100]
        assert "100 W" in command(f"plan l.ringplan gone.csv --consolidate 0 --may-buy {light}")


def test_savings_say_when_time_ran_out(command):
    assert "The time ran out" in command("savings t.ringplan --time-limit 0")


def test_savings_follow_the_catalogue(command):
    network = ringplanner.load("t.ringplan")
    parts = (Part("ADM", "OC-12", watts=100, yearly_cost=50), Part("Line optic", "OC-12", watts=2))
    network = replace(network, settings=replace(network.settings, consolidate=1))
    design = ringplanner.plan(network, time_limit=1)
    assert savings(network, design)[:4] == (4, 0, None, None)
    assert savings(replace(network, catalogue=Catalogue(parts)), design)[:4] == (4, 0, 416, 200)


def test_light_is_taken_out_last_and_the_joined_hop_is_patched(command):
    Path("all.csv").write_text(
        "circuit,from,to,rate\nA,Main,East,OC-3\nB,Main,Mill,OC-3\nC,Main,East,OC-12\n", "utf-8"
    )
    Path("gone.csv").write_text(
        "circuit,from,to,rate,status\nB,Main,Mill,OC-3,ceased\nC,Main,East,OC-12,ceased\n", "utf-8"
    )
    command("plan spans.csv all.csv --ring-type OC-12:upsr --light --time-limit 1 -o l.ringplan")
    command("mark-built l.ringplan -o l.ringplan")
    command("plan l.ringplan gone.csv --consolidate 0 --may-buy --time-limit 1 -o l.ringplan")
    network, design = ringplanner.load("l.ringplan"), ringplanner.load_design("l.ringplan")
    clearing, joining, retiring = ([t.action for t in own] for _, own in work_by_step(network, design))
    assert set(clearing) == {"Disconnect"}
    assert joining.index("Take out a patch") < joining.index("Take an ADM out of a live ring")
    # Both directions are patched through, and the sites that the light only passes are left alone.
    patched = [task.site for task in work_by_step(network, design)[1][1] if task.action == "Patch"]
    assert patched == ["Mill", "Mill"]
    assert joining.count("Take out an optic") == 2 + joining.count("Fit an optic")
    assert cut_over(network, design)[1].services == ("A",)
    assert retiring.count("Take out an optic") == 4
    assert all(action.startswith("Take out") for action in retiring)
    fibres = [
        {fibre for section in each.sections for fibre in section.fibres}
        for each in (network, ringplanner.mark_built(network, design))
    ]
    assert savings(network, design).fibre_pairs == len(fibres[0]) - len(fibres[1]) > 0


@pytest.mark.parametrize(
    ("columns", "customer"),
    [
        ({"Customer ID": "77", "CUSTOMER_NAME": "Bank"}, "Bank"),
        ({"Customer": " ", "Account No.": "77"}, "77"),
        ({"Kunde": "Bank"}, "Bank"),
        ({"Customer site": "Mill", "Client signal": "GbE"}, "C1"),
    ],
)
def test_the_customer_is_found_by_its_heading(columns, customer):
    assert customer_of(Circuit("C1", "A", "B", "DS3", columns=columns)) == customer

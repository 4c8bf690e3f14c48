"""What a service leaves behind when it is given up: spare ports, and work to undo."""

import contextlib
import random
from collections import Counter
from dataclasses import replace

import pytest

from ringplanner import InputError, Lightpath, RingType, load, mark_built, plan, save, verify
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.analysis.warnings import warnings as design_warnings
from ringplanner.analysis.work import work_list
from ringplanner.document.edits import drawing
from ringplanner.document.edits.attributes import NAME, attributes
from ringplanner.document.edits.deleting import delete
from ringplanner.document.edits.grooming import turned
from ringplanner.document.edits.typing_in import Entry, enter
from ringplanner.inventory.building import build, from_scratch, pin, unpin
from ringplanner.inventory.ceasing import cease, switch_off, unlock
from ringplanner.inventory.equipment import on_own_terminals
from ringplanner.model.selection import Selection
from ringplanner.revising import building
from ringplanner.revising.rings import rename_ring
from tests.support.circuits import groomed, random_circuits
from tests.support.field import after_the_work
from tests.support.importing import SQUARE, read_with_warnings
from tests.support.networks import sketch

pytestmark = pytest.mark.usefixtures("brief_grooming")
HEAD = "name,from,to,rate,ring,slots,status\n"


def built(network):
    return mark_built(network, plan(network))


def deleted(network, *names):
    return delete(network, Selection.of("services", names).within(network, None), lambda _: ())[0]


def work(network, design=None):
    return [(t.site, t.action, t.service) for t in work_list(network, design or plan(network))]


def next_quarter(folder, first, then, protection="upsr"):
    """The ring and its circuits are entered, and never marked as built."""
    ring = f"ring,rate,protection,channel,route,ADM sites\nNorth,OC-12,{protection},3,A-B-C-D,A; B; C\n"
    files = {"links.csv": SQUARE, "rings.csv": ring, "circuits.csv": HEAD + first}
    save(read_with_warnings(folder, files, ring_types=[RingType("OC-12")])[0], folder / "net.ringplan")
    save(
        read_with_warnings(folder, {"circuits.csv": HEAD + then}, folder / "net.ringplan")[0],
        folder / "n.ringplan",
    )
    return load(folder / "n.ringplan")


def test_a_ceased_circuit_is_disconnected_before_its_slot_and_port_serve_the_next(tmp_path):
    network = next_quarter(tmp_path, "X,A,B,DS3,North,1,\n", "X,A,B,DS3,,,ceased\nY,A,C,DS3,,,\n")
    design = plan(network)
    assert [tuple(task) for task in work_list(network, design)] == [
        ("A", "Disconnect", "North", "X", "DS3, STS 1"),
        ("A", "Connect", "North", "Y", "DS3, port to the customer, STS 1"),
        ("B", "Disconnect", "North", "X", "DS3, STS 1"),
        ("C", "Connect", "North", "Y", "DS3, port to the customer, STS 1"),
    ]
    assert {line.site: line.to_order for line in bill_of_materials(network, design) if line.to_order} == {
        "C": 1
    }
    assert work(mark_built(network, design)) == work(*build(network, design, ["North"])) == []
    assert work(*pin(network, design, ["North"])) == work(network, design)


def test_a_changed_circuit_is_disconnected_as_it_was(tmp_path):
    network = next_quarter(tmp_path, "X,A,B,DS3,North,2,\n", "X,A,C,OC-3,,,\n", "blsr2")
    undone = [(t.site, t.details) for t in work_list(network, plan(network)) if t.action == "Disconnect"]
    assert undone == [("A", "DS3, STS 2, toward B on A-B"), ("B", "DS3, STS 2, toward A on A-B")]


@pytest.mark.parametrize(
    ("protection", "old", "new", "listed"),
    [
        ("upsr", "DS3,North,2", "B,C,DS3,North,2", False),
        ("upsr", "DS3,North,2", "B,C,OC-3,North,1-3", False),
        ("upsr", "DS3,North,2", "B,C,DS3,North,3", True),
        ("upsr", "DS3,North,2", "A,B,DS1,North,2 tributary 5", False),
        ("upsr", "DS1,North,2 tributary 4", "A,B,DS1,North,2 tributary 4", False),
        ("upsr", "DS1,North,2 tributary 4", "A,B,DS1,North,2 tributary 5", True),
        ("upsr", "DS1,North,2 tributary 4", "A,B,DS3,North,2", False),
        ("blsr2", "DS3,North,2", "A,B,DS3,North,2", False),
        ("blsr2", "DS3,North,2", "B,C,DS3,North,2", True),
    ],
)
def test_slots_that_a_live_circuit_has_taken_are_never_disconnected(protection, old, new, listed, tmp_path):
    network = next_quarter(tmp_path, f"X,A,B,{old},\n", f"X,A,B,,,,ceased\nY,{new},in service\n", protection)
    assert work(network) == [("A", "Disconnect", "X"), ("B", "Disconnect", "X")] * listed


@pytest.mark.parametrize("seed", range(25))
def test_whatever_was_connected_is_disconnected_at_the_same_places(seed):
    network = random_circuits(seed, lightpaths=True)
    network = replace(network, settings=replace(network.settings, hand_offs=("needed", "never")[seed % 2]))
    design = plan(network, method="rpa")
    names = list(network.demand.service_by_id)[::2]
    done = [
        (t.site, t.action.lower(), t.ring or "", t.service)
        for t in work_list(network, design)
        if t.service in names
    ]
    network = deleted(mark_built(network, design), *names)
    undone = work_list(network, plan(network, method="rpa"))
    assert done and sorted(done) == sorted((t.site, t.action[3:], t.ring or "", t.service) for t in undone)


def test_a_lightpath_that_becomes_a_circuit_is_disconnected():
    network = turned(built(groomed("AB BC CA", "", lightpaths="A-B@OC-3")), ["P1"])
    assert {("A", "Disconnect", "P1"), ("A", "Connect", "P1")} < set(work(network))


def test_what_was_only_pinned_leaves_nothing_behind():
    network = groomed("AB BC CA", "AB:DS3", lightpaths="A-B")
    design = plan(network)
    network = cease(pin(network, design, design.ring_by_id)[0], ["C1", "P1"])
    assert network.ceased == network.installed == network.in_service == ()


def test_a_disconnection_follows_new_names_and_outlives_an_unlocked_ring():
    network = deleted(built(groomed("AB BC CA", "AB:DS3")), "C1")
    network = enter(network, "nodes", [Entry("A", [(NAME, "Z")])]).network
    network, design = rename_ring(network, plan(network), "R1", "East")
    assert [(task.site, task.ring) for task in work_list(network, design)] == [("Z", "East"), ("B", "East")]
    network = unlock(network, ["East"])
    assert work(network) == [
        (site, action, service)
        for site in "ZB"
        for action, service in (("Disconnect", "C1"), ("Switch off an ADM", None))
    ]
    assert work(switch_off(network, ["East (old)"])) == work(built(network)) == []


def test_an_unprotected_service_is_disconnected_when_it_gets_a_ring():
    network = built(sketch("AB BC CA CD", "A-D"))
    design = plan(network := replace(network, settings=replace(network.settings, hand_offs="needed")))
    assert ("D", "Disconnect a terminal", "P1") in work(network, design)
    assert work(*build(network, design, design.ring_by_id)) == []


def test_the_same_row_again_changes_no_unprotected_service(tmp_path):
    files = {"links.csv": SQUARE + "D,E,1\n", "circuits.csv": "name,from,to\nX,A,E\n"}
    save(built(read_with_warnings(tmp_path, files)[0]), tmp_path / "net.ringplan")
    network, warnings = read_with_warnings(
        tmp_path, {"circuits.csv": files["circuits.csv"]}, tmp_path / "net.ringplan"
    )
    assert (work(network), warnings) == ([], "")


def test_a_lightpath_pinned_to_a_built_ring_is_still_to_be_connected(tmp_path):
    network = built(sketch("AB BC CA", "AB"))
    network = replace(network, lightpaths=(*network.lightpaths, Lightpath("P2", "B", "A", ("BC", "CA"))))
    network, design = pin(network, plan(network), ["R1"])
    save(network, tmp_path / "net.ringplan")
    assert work(load(tmp_path / "net.ringplan")) == [("A", "Connect", "P2"), ("B", "Connect", "P2")]
    assert work(deleted(network, "P2")) == work(*build(network, design, ["R1"])) == []
    assert set(unpin(network, ["R1"]).inventory.lightpath_by_id) & {"P1", "P2"} == {"P1"}


def test_unlocking_one_ring_leaves_a_circuit_connected_on_both():
    design = plan(network := groomed("AB BC CA CD DE EC", "AE:DS3", hand_offs="needed"))
    network, _ = build(network, design, design.ring_by_id)
    first, second = (leg.ring for leg in network.in_service[0].legs)
    design = plan(network := unlock(network, [first]))
    undone = [(task.site, task.ring) for task in work_list(network, design) if task.action == "Disconnect"]
    ports = {line.site: line.to_order for line in bill_of_materials(network, design) if line.item == "Port"}
    old = f"{first} (old)"
    assert undone == [("A", old), ("C", second), ("C", old), ("E", second)] and ports == {
        "A": 1,
        "C": 1,
        "E": 0,
    }


@pytest.mark.parametrize(("key", "slip", "meant"), [("signal", "OC-3", "DS3"), ("a", "C", "A")])
def test_a_slip_that_is_typed_over_causes_no_outage(key, slip, meant):
    before = network = deleted(built(groomed("AB BC CA", "2*AB:DS3")), "C1")
    attribute = next(each for each in attributes("circuits", network) if each.key == key)
    for text in (slip, meant):
        network = enter(network, "circuits", [Entry("C2", [(attribute, text)])]).network
    assert (network.in_service, network.ceased) == (before.in_service, before.ceased)


@pytest.mark.parametrize(
    ("rows", "back"),
    [
        ("X,B,A,DS3,,,", True),
        ("X,A,B,DS3,,,planned", False),
        ("X,A,C,DS3,,,", False),
        ("X,A,B,E3,,,", False),
        ("X,A,B,DS3,,,\nY,A,C,DS3,North,2,", False),
    ],
)
def test_a_ceased_circuit_that_is_listed_again_as_it_was_stays_connected(rows, back, tmp_path):
    next_quarter(tmp_path, "X,A,B,DS3,North,2,\n", "X,A,B,DS3,,,ceased\n")
    network, warnings = read_with_warnings(
        tmp_path, {"circuits.csv": f"{HEAD}{rows}\n"}, tmp_path / "n.ringplan"
    )
    assert (
        ("X" in network.inventory.carried_ids)
        == ("still connected" in warnings)
        == (work(network) == [])
        == back
    )


def test_a_pinned_ring_that_has_become_empty_gets_a_warning():
    network = groomed("AB BC CA", "AB:DS3", lightpaths="A-B")
    design = plan(network)
    for as_built in (False, True):
        empty = deleted((build if as_built else pin)(network, design, design.ring_by_id)[0], "C1", "P1")
        assert (
            any("Nothing rides on R1 and R2" in text for text in design_warnings(empty, plan(empty)))
            != as_built
        )


def with_some_unprotected(network, rng):
    """Of the services that have no place yet."""
    inventory = network.inventory
    return network.with_services(
        replace(service, protected=False)
        if rng.random() < 0.3 and not (service.id in inventory.legs_of or inventory.is_live(service.id))
        else service
        for service in network.demand.service_by_id.values()
    )


@pytest.mark.parametrize(
    ("seed", "carrying"), [*((n, 0) for n in range(30)), *((n, (1, 0.6)[n % 2]) for n in range(12))]
)
def test_the_work_lists_of_any_quarters_leave_just_the_design_connected(seed, carrying):
    rng, network, field = random.Random(seed), random_circuits(seed, most=9, lightpaths=True), Counter()
    for _ in range(4):
        rules = {"hand_offs": rng.choice(["never", "needed"]), "grow_rings": rng.random() < 0.5}
        if carrying:
            rules["carry_all"] = rng.random() < carrying
            systems = [name for name in network.inventory.system_by_id if rng.random() < 0.15]
            network = unlock(network, systems)
        network = replace(network, settings=replace(network.settings, **rules))
        for _ in range(3):
            network = deleted(network, *(name for name in network.demand.service_by_id if rng.random() < 0.1))
            ends = [rng.sample(list(network.plant.node_by_id)[:5], 2)]
            network = drawing.add_circuits(drawing.add_lightpaths(network, ends), ends, "DS3")
            fields = {each.key: each for each in attributes("circuits", network)}
            key, text = rng.choice([("signal", "DS3"), ("signal", "DS1"), ("a", ends[0][0])])
            with contextlib.suppress(InputError):
                network = enter(
                    network, "circuits", [Entry(rng.choice(network.circuits).id, [(fields[key], text)])]
                ).network
            network = with_some_unprotected(network, rng) if carrying else network
            design = plan(network, method="rpa")
            network, design = pin(network, design, [r.id for r in design.bearers if rng.random() < 0.2])
            assert not verify(network, design)
        field = after_the_work(field, network, design)
        # With carry_all, a service that has no way is connected only if it was before.
        alone = on_own_terminals(network, design) if network.settings.carry_all else ()
        assert field == after_the_work({}, from_scratch(network), design) + Counter(
            (site, None, s.id, f"unprotected to {far}")
            for s in alone
            for site, far in ((s.a, s.b), (s.b, s.a))
        )
        network, design = building.mark_built(network, design)
        assert not verify(network, design) and work(network, design) == []
        assert not any(line.to_order for line in bill_of_materials(network, design))

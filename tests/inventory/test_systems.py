"""Systems and wavelengths, from the order to the day that they are given up."""

import csv
import io
import json
from collections import Counter
from dataclasses import replace

import pytest

from ringplanner import Catalogue, Circuit, Light, Part, load, load_design, mark_built, plan, save, verify
from ringplanner.analysis.delays import distances
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.failures import LINK, Failure, Fate, Simulator
from ringplanner.analysis.materials import bill_of_materials, costs
from ringplanner.analysis.work import work_list
from ringplanner.cli import main
from ringplanner.cli.plan_summary import summary_lines
from ringplanner.document.edits.deleting import delete
from ringplanner.exporting.design_files import DESIGN_WRITERS
from ringplanner.exporting.sheets import links_sheet, systems_sheet
from ringplanner.inventory.building import from_scratch, pin, unpin
from ringplanner.inventory.ceasing import unlock
from ringplanner.inventory.changes import changes_between
from ringplanner.inventory.reconciling import reconcile
from ringplanner.inventory.renaming import Renaming
from ringplanner.model import Progress, Selection, Unlit
from ringplanner.revising.building import lock_built
from tests.support.circuits import groomed, random_circuits

pytestmark = pytest.mark.usefixtures("brief_grooming")


def town(**settings):
    """C1 and C2 end on the spur. C3 and the lightpath P1 are unprotected by choice."""
    rules = {"hand_offs": "needed", "carry_all": True, **settings}
    network = groomed("AB:10 BC:20 CA:40 CD:5", "2*AD:DS3 AC:DS3", lightpaths="A-B@OC-48", **rules)
    services = network.demand.service_by_id.values()
    return network.with_services(replace(s, protected=s.id in ("C1", "C2")) for s in services)


def planned(network):
    return plan(network, method="rpa")


def built(network):
    return mark_built(network, planned(network))


def order(network, design=None):
    totals = Counter()
    for line in bill_of_materials(network, design or planned(network)):
        totals[line.item, line.rate] += line.to_order
    return +totals


def work(network, site):
    return [task[1:] for task in work_list(network, planned(network)) if task.site == site]


def deleted(network, kind, *names):
    return delete(network, Selection.of(kind, names).within(network, None), lambda _: ())[0]


def with_circuit(network, circuit):
    return replace(network, circuits=(*network.circuits, circuit))


def test_the_order_has_terminals_at_line_rates_and_a_port_at_each_end_of_each_leg():
    assert order(town()) == {
        ("ADM", "OC-12"): 2,
        ("Line optic", "OC-12"): 6,
        ("Terminal", "OC-12"): 2,
        ("Terminal", "OC-48"): 2,
        ("Port", "DS3"): 10,
    }


@pytest.mark.parametrize(
    ("card", "unpriced"),
    [
        (Part("Card", "DS3", price=50, ports=4), False),
        (Part("Card", "DS3", ports=4), True),
        (Part("Card", "DS3", price=50), True),
        (Part("Card", "DS1", price=50, ports=4), True),
    ],
)
def test_ports_that_come_with_a_priced_card_are_not_unpriced(card, unpriced):
    network = replace(town(), catalogue=Catalogue((Part("ADM", price=100), card)))
    assert ("Port DS3" in costs(network, planned(network)).unpriced) == unpriced


def test_what_rides_in_spare_slots_adds_nothing_to_the_saving():
    assert planned(town()).one_plus_one_adms == planned(town(carry_all=False)).one_plus_one_adms == 4


def test_a_system_is_installed_before_its_slots_are_connected():
    first, *others = work(town(), "D")
    assert first == (
        "Install a terminal",
        "S1",
        None,
        "OC-12 to C, channel 1, pair 1, 1 line optic; toward C on CD",
    )
    assert [(action, system, details) for action, system, _, details in others] == [
        ("Connect", "S1", f"DS3, port to the customer, STS {slot}, toward C") for slot in (1, 2)
    ]
    assert any(task[1:3] == ("R1", "C1") and "port to system S1" in task[3] for task in work(town(), "C"))


def test_a_ring_restores_all_its_slots_and_nothing_restores_a_system():
    design = planned(network := town())
    simulator, exposure = Simulator(network, design), Exposure.of(network, design)

    def fates(link):
        return {hit.service: hit.fate for hit in simulator.hits(Failure(LINK, link))}

    assert fates("CD") == {"C1": Fate.SYSTEM, "C2": Fate.SYSTEM}
    assert fates("AB") == {**dict.fromkeys(("C1", "C2", "C3"), Fate.RESTORED), "P1": Fate.UNPROTECTED}
    assert exposure.status("C1") == "protected except at link CD and node C"
    assert (exposure.fully, exposure.with_tails, exposure.status("C3")) == (0, ["C1", "C2"], "unprotected")
    assert distances(network, design, ["C1", "C3", "P1"]) == {
        "C1": (35, 45, 35),
        "C3": (30, 40, 30),
        "P1": (10, None, 10),
    }


def test_what_rides_an_unlit_system_is_not_called_protected():
    design = replace(planned(network := town()), unlit=(Unlit("S1", "Too far."),))
    exposure = Exposure.of(network, design)
    assert (exposure.status("C1"), exposure.places) == ("not lit: system S1", {})
    assert not [h for h in Simulator(network, design).hits(Failure(LINK, "BC")) if h.service != "C3" and h.km]
    assert "1 hop cannot be lit, so 2 services on S1 will not work:" in summary_lines(network, design)


@pytest.mark.parametrize("seed", range(12))
def test_the_exposed_places_are_those_at_which_the_simulation_loses_a_service(seed):
    network = random_circuits(seed, most=9, lightpaths=True)
    services = enumerate(network.demand.service_by_id.values())
    network = network.with_services(replace(service, protected=n % 3 > 0) for n, service in services)
    network = replace(network, settings=replace(network.settings, hand_offs="needed", carry_all=True))
    design = planned(network)
    simulator, exposure, lost = Simulator(network, design), Exposure.of(network, design), {}
    for failure in simulator.failures():
        for hit in simulator.hits(failure):
            if hit.fate not in (Fate.RESTORED, Fate.OWN_TRAFFIC, Fate.UNPROTECTED):
                lost.setdefault(hit.service, set()).add(failure)
    assert lost == {name: set(places) for name, places in exposure.places.items()}
    assert sum(exposure.counts.values()) == len(network.demand.service_by_id)


@pytest.mark.parametrize("light", [None, Light(generic_parts=True)])
def test_next_quarter_adds_to_a_built_system_and_orders_only_ports(light, tmp_path):
    save(built(town(light=light)), tmp_path / "town.ringplan")
    before = load(tmp_path / "town.ringplan")
    assert not order(before) and not work_list(before, planned(before))
    design = planned(network := with_circuit(before, Circuit("C4", "A", "D", "DS3")))
    assert (design.systems, design.wavelengths) == (before.systems, before.wavelengths)
    assert order(network, design) == {("Port", "DS3"): 4}
    assert {(task.action, task.service) for task in work_list(network, design)} == {("Connect", "C4")}


@pytest.mark.parametrize("light", [None, Light(generic_parts=True)])
def test_a_ring_is_pinned_and_built_with_the_systems_of_its_circuits(light):
    design = planned(network := town(light=light))
    pinned, marked = pin(network, design, ["R1"])
    assert [each.planned for each in pinned.systems] == [True] and not verify(pinned, marked)
    assert order(pinned) == order(network)
    assert not unpin(pinned, ["R1"]).inventory.extent
    assert not unpin(pin(network, design, ["P1"])[0], ["P1"]).inventory.extent
    standing, marked = lock_built(network, design, ["S1"])
    assert not verify(standing, marked) and {rate for _, rate in order(standing, marked)} <= {"OC-48", None}


@pytest.mark.parametrize("light", [None, Light(generic_parts=True)])
def test_a_ceased_service_frees_its_slots_or_its_wavelength_and_the_system_stays(light):
    network = deleted(built(town(light=light)), "services", "C1", "C2", "P1")
    assert [each.id for each in network.systems] == ["S1"] and not network.wavelengths
    assert "P1" not in {section.of for section in network.sections}
    assert [task[:3] for task in work(network, "D")] == [("Disconnect", "S1", n) for n in ("C1", "C2")]
    assert ("Disconnect a terminal", None, "P1", "OC-48 unprotected to A") in work(network, "B")
    assert not order(with_circuit(network, Circuit("C9", "A", "D", "DS3")))


def test_a_circuit_that_is_listed_again_keeps_its_slots_on_a_system():
    before = built(town())
    ceased = deleted(before, "services", "C1", "C3")
    again = reconcile(ceased, replace(ceased, circuits=before.circuits), ["C1", "C3"]).network
    assert set(again.in_service) == set(before.in_service) and not again.ceased


def test_a_lightpath_with_a_new_end_gets_a_new_wavelength():
    before = built(town())
    network = reconcile(before, replace(before, lightpaths=(replace(before.lightpaths[0], b="C"),))).network
    assert [task[0] for task in work(network, "A")] == [
        "Disconnect a terminal",
        "Set up a wavelength",
        "Connect a terminal",
    ]
    assert order(network) == {("Terminal", "OC-48"): 1}


@pytest.mark.parametrize("light", [None, Light(generic_parts=True)])
def test_a_system_that_is_given_up_is_disconnected_and_its_terminals_serve_again(light):
    before = built(town(light=light))
    network = unlock(before, ["S1"])
    assert [task[:3] for task in work(network, "D")[:3]] == [
        ("Disconnect", "S1 (old)", "C1"),
        ("Disconnect", "S1 (old)", "C2"),
        ("Disconnect a terminal", None, "S1 (old)"),
    ]
    assert not {"Terminal", "Port"} & {item for item, _ in order(network)}
    assert "S1" not in {section.of for section in network.sections}
    assert any(c.unasked and c.noun == "built system" for c in changes_between(before, network))
    assert {c.noun for c in changes_between(from_scratch(before), before)} >= {"built system"}


@pytest.mark.parametrize(("kind", "name"), [("links", "CD"), ("links", "AB"), ("nodes", "D"), ("nodes", "C")])
def test_a_project_can_be_saved_and_planned_after_any_deletion(kind, name, tmp_path):
    save(deleted(built(town()), kind, name), tmp_path / "town.ringplan")
    network = built(load(tmp_path / "town.ringplan"))
    assert not order(network) and not work_list(network, planned(network))


@pytest.mark.parametrize("light", [None, Light(generic_parts=True)])
def test_new_names_reach_built_systems_and_their_light(light):
    design = planned(before := built(town(light=light)))
    renaming = Renaming(services={"P1": "Bank"}, rings={"S1": "Spur"})
    network = renaming.of_what_is_built(
        replace(before, lightpaths=(replace(before.lightpaths[0], id="Bank"),))
    )
    assert not verify(network, renaming.of_design(design, network))
    assert list(network.inventory.system_by_id) == ["Spur", "Bank"] and not order(network)


def test_a_system_keeps_its_name_from_one_plan_to_the_next():
    first = planned(network := town())
    first = Renaming(rings={"S1": "Spur"}).of_design(first, network)
    network = with_circuit(network, Circuit("C4", "B", "C", "OC-12", protected=False))
    design = plan(network, method="rpa", previous=first)
    assert {each.id: {each.a, each.b} for each in design.systems} == {"Spur": {"C", "D"}, "S1": {"B", "C"}}


def test_a_lightpath_keeps_its_wavelength_until_that_is_unlocked():
    network = built(town())
    network = replace(network, lightpaths=(replace(network.lightpaths[0], protected=True),))
    assert Exposure.of(network, planned(network)).unprotected == ["P1"] and not order(network)
    assert "P1" in planned(unlock(network, ["P1"])).placement


def test_the_command_line_pins_and_unlocks_a_system(tmp_path):
    save(town(), path := tmp_path / "town.ringplan")
    for command, *flags, states in (
        ("plan", "--method", "rpa", []),
        ("edit", "--pin", "S1", [True]),
        ("edit", "--unpin", "S1", []),
        ("mark-built", [False]),
        ("edit", "--unlock", "S1", []),
    ):
        assert main([command, str(path), *flags, "-o", str(path)]) in (0, 1)
        assert [each.planned for each in load(path).systems] == states


def test_what_is_live_on_its_own_terminals_is_left_alone():
    network = built(town(carry_all=False))
    design = planned(network := replace(network, settings=replace(network.settings, carry_all=True)))
    assert not order(network, design) and not work_list(network, design)
    assert any("Left alone" in line and "P1" in line for line in summary_lines(network, design))


def test_every_export_has_the_systems(qapp):
    network = town()
    nodes = (replace(node, x=n, y=n * n) for n, node in enumerate(network.nodes))
    design = planned(network := replace(network, nodes=tuple(nodes), coordinates="geographic"))
    files = {kind: write(network, design, Progress()) for kind, write in DESIGN_WRITERS.items()}
    rows = csv.DictReader(io.StringIO(files[".csv"].decode("utf-8-sig")))
    assert {(row["ring"], row["circuit"] or row["lightpath"], row["status"][:11]) for row in rows} >= {
        ("S1", "C1", "protected e"),
        ("R1", "C3", "unprotected"),
        ("P1", "P1", "unprotected"),
    }
    features = [each["properties"] for each in json.loads(files[".geojson"])["features"]]
    assert {
        each["name"]: each["carries"] for each in features if each["kind"] in ("system", "unprotected")
    } == {
        "S1": "C1 and C2",
        "P1": "P1",
    }


@pytest.mark.parametrize("light", [None, Light(generic_parts=True)])
@pytest.mark.parametrize("rate", ["DS3", "OC-192"])
def test_an_imported_service_may_have_the_name_of_a_built_system(light, rate, tmp_path):
    save(before := built(town(light=light)), tmp_path / "town.ringplan")
    (tmp_path / "circuits.csv").write_text(f"circuit,from,to,rate\nS1,A,D,{rate}\n")
    said = []
    network = load(tmp_path / "town.ringplan", tmp_path / "circuits.csv", on_warning=said.append)
    assert network.systems == (replace(before.systems[0], id="S1 (system)"),) and not network.ceased
    assert len(network.sections) == len(before.sections) and '"S1 (system)"' in "".join(said)
    assert "S1" in planned(network).legs_of


@pytest.mark.parametrize("light", [None, Light(generic_parts=True)])
@pytest.mark.parametrize("ring_is_built", [False, True])
def test_a_lightpath_named_like_a_ring_shares_nothing_with_it(light, ring_is_built):
    paths, network = town().lightpaths, replace(town(light=light), lightpaths=())
    network = built(network) if ring_is_built else network
    design = planned(network := replace(network, lightpaths=(replace(paths[0], id="R1"),)))
    assert [each.id for each in design.bearers] == ["R1", "S1", "R1 (wavelength)"]
    assert not pin(network, design, ["R1"])[0].wavelengths
    network = built(network)
    assert not order(network) and unlock(network, ["R1"]).wavelengths == network.wavelengths
    assert not deleted(network, "services", "R1").wavelengths


@pytest.mark.parametrize(("light", "sites"), [(None, "B"), (Light(generic_parts=True), "ABC")])
def test_a_ceased_wavelength_is_unpatched_along_its_route(light, sites):
    network = town(light=light)
    network = built(replace(network, lightpaths=(replace(network.lightpaths[0], b="C"),)))
    network = deleted(network, "services", "P1")
    tasks = work_list(network, planned(network))
    assert "".join(task.site for task in tasks if task.action == "Take out its patches") == sites


def test_an_unlocked_system_warns_of_the_outage():
    def warns(network):
        return any("outage of 2 circuits" in line for line in summary_lines(network, planned(network)))

    network = unlock(before := built(town()), ["S1"])
    assert warns(network) and not warns(built(network)) and not warns(deleted(before, "services", "C1", "C2"))


def test_a_system_without_a_channel_shows_none():
    design = planned(network := town())
    design = replace(
        design,
        systems=tuple(replace(each, channel=0) for each in design.systems),
        wavelengths=tuple(replace(each, channel=0) for each in design.wavelengths),
    )
    assert not verify(network, design)
    assert not any("channel 0" in task.details for task in work_list(network, design))
    for sheet, heading in ((systems_sheet, "channel"), (links_sheet, "channels")):
        table = sheet(network, design)
        assert not any("0" in str(row[table.headings.index(heading)]) for row in table.rows)


def test_the_command_line_names_a_system_and_sets_its_channel(tmp_path, capsys):
    save(network := town(), path := tmp_path / "town.ringplan", planned(network))

    def edit(*flags):
        return main(["edit", str(path), *flags, "-o", str(path)])

    assert edit("--rename-ring", "S1", "Spur", "--channel", "Spur", "7", "--channel", "P1", "9") != 2
    assert {s.id: s.channel for s in load_design(path).system_by_id.values()} == {"Spur": 7, "P1": 9}
    assert edit("--rename-ring", "Spur", "C1") == edit("--channel", "P1", "1") == 2
    assert edit("--via", "Spur", "C") == 2 and '"Spur" is a system' in capsys.readouterr().err
    assert edit("--move", "C3", "new") != 2 and "the terminals by +2" in capsys.readouterr().out
    assert edit("--pin", "Spur", "--rename-ring", "Spur", "Farm") != 2
    assert "Farm" in load(path).inventory.system_by_id

"""Whole circuits and several at once, slots and sides, other fibre, and undoing on the command line."""

import json
import random
from dataclasses import replace

import pytest

from ringplanner import InputError, Leg, Ring, load_design, mark_built, plan, save, verify
from ringplanner.cli import main
from ringplanner.model.rings.ring_shapes import ring_along
from ringplanner.revising.leading import lead_ring
from ringplanner.revising.moves import NEW_RING, Mover
from ringplanner.revising.slots import set_side, set_slots
from tests.support.brute_force import cycles
from tests.support.by_hand import MESH, SQUARE, by_hand, handed_off
from tests.support.circuits import groomed, random_circuits
from tests.support.networks import random_network, sketch

pytestmark = pytest.mark.usefixtures("brief_grooming")


def test_a_whole_circuit_leaves_its_hand_off_for_any_ring_that_can_have_both_ends():
    network, design = handed_off(max_ring_adms=2)
    mover = Mover(network, design, "C1")
    offers = mover.offers()
    assert {o.ring: o.adms for o in offers if o.whole} == {"R3": -4, "R1": -2, "R2": -2, NEW_RING: -2}
    assert (offers[0].ring, offers[0].km) == ("R3", 1)
    for offer in (offer for offer in offers if offer.whole):
        moved = mover.moved(offer.ring, whole=True)[1]
        assert len(moved.legs_of["C1"]) == 1 and moved.adms == design.adms + offer.adms
        assert verify(network, moved) == [] and moved.optimal == (offer.ring == "R3")


def test_several_move_together_or_not_at_all():
    network = groomed(SQUARE, "4*AB:DS3", "OC-3:upsr")
    design = by_hand(network, "AB AB AB", C1="R1:AB:1", C2="R1:AB:2", C3="R2:AB:1", C4="R3:AB:1")
    with pytest.raises(InputError, match=r'"C4": It has no free slots'):
        Mover(network, design, "C3", "C4").moved("R1")
    assert list(Mover(network, design, "C1", "C2", "C3").moved("R2")[1].ring_by_id) == ["R2", "R3"]
    together = Mover(network, design, "C3", "C4").moved(NEW_RING)[1]
    assert [name for name, _ in together.legs_on["R4"]] == ["C3", "C4"] and together.adms == 4


def test_no_edit_touches_what_is_in_service():
    plain = groomed(MESH, "AB:DS3")
    network = replace(mark_built(plain, plan(plain)), circuits=groomed(MESH, "2*AB:DS3").circuits)
    design = plan(network)
    for edit in (
        lambda: Mover(network, design, "C2", "C1"),
        lambda: set_slots(network, design, "C1", "R1", "7"),
        lambda: set_side(network, design, "C1", "R1", "other"),
        lambda: lead_ring(network, design, "R1", "Y"),
    ):
        with pytest.raises(InputError, match="or pinned"):
            edit()
    assert set_slots(network, design, "C2", "R1", "7")[1].legs_of["C2"][0].slots == (7,)


@pytest.mark.parametrize(
    ("name", "text", "outcome"),
    [
        ("C1", "4", ((4, 5, 6), None)),
        ("C2", "9-5-1", ((9,), 17)),
        ("C1", "5 to 7", "must be adjacent"),
        ("C1", "13", "only STS 1 to 12"),
        ("C1", "0", "only STS 1 to 12"),
        ("C1", "10", 'taken by "C3". STS 1 to 3 is free'),
        ("C2", "9/29", "tributaries 1 to 28"),
        ("C2", "soon", "VT group"),
    ],
)
def test_slots_are_set_as_engineers_write_them(name, text, outcome):
    network = groomed(SQUARE, "AB:OC-3 AB:DS1 AB:DS3")
    design = plan(network)
    for circuit, slots in (("C3", "12"), ("C2", "8-1-1"), ("C1", "1")):
        design = set_slots(network, design, circuit, "R1", slots)[1]
    if isinstance(outcome, str):
        with pytest.raises(InputError, match=outcome):
            set_slots(network, design, name, "R1", text)
    else:
        (leg,) = set_slots(network, design, name, "R1", text)[1].legs_of[name]
        assert (leg.slots, leg.tributary) == outcome


def test_a_circuit_changes_side_and_takes_other_slots_only_if_it_must():
    network = groomed(SQUARE, "AB:DS3 AB:DS3 AB:DS3", "OC-12:blsr2")
    design = by_hand(network, "AB", C1="R1:AB:1", C2="R1:BA:1", C3="R1:AB:5")
    assert set_side(network, design, "C1", "R1", "short")[1] is design
    assert set_side(network, design, "C2", "R1", "short")[1].legs_of["C2"] == (Leg("R1", "A", "B", (2,)),)
    assert set_side(network, design, "C3", "R1", "long")[1].legs_of["C3"] == (Leg("R1", "B", "A", (5,)),)


@pytest.mark.parametrize(
    ("via", "avoid", "outcome"),
    [
        ("X", "", "AX XB BC CD DA"),
        ("A > X > B", "", "AX XB BC CD DA"),
        ("[YD], XB", "", "AX XB BC CY YD DA"),
        ("", "CD", "AB BC CY YD DA"),
        ("A > C > B > D", "", "AC BC BD DA"),
        ("AB BD CD AC", "", "AB BD CD AC"),
        ("", "CD, Y", "AC BC BD DA"),
        ("", "CD, Y, AC", "No way round"),
        ("A > Y > B", "", "No way was found from"),
        ("", "B", "has an ADM"),
        ("X", "X", "both"),
        ("Z", "", "no site or link"),
        ("AB", "", "already"),
    ],
)
def test_a_ring_is_led_by_what_it_is_to_pass_and_to_avoid(via, avoid, outcome):
    network = groomed(MESH, "AB:DS3 BC:DS3 CD:DS3 AD:DS3", "OC-12:blsr2")
    design = by_hand(network, "ABCD", C1="R1:AB:1", C2="R1:BC:1", C3="R1:CD:1", C4="R1:DA:1")
    if outcome.isupper():
        led = lead_ring(network, design, "R1", via, avoid)[1]
        assert set(led.rings[0].links) == set(outcome.split()) and verify(network, led) == []
    else:
        with pytest.raises(InputError, match=outcome):
            lead_ring(network, design, "R1", via, avoid)


def test_a_ring_of_circuits_avoids_a_link_whenever_some_cycle_allows_it():
    for seed in (seed for seed in range(40) if seed % 3):
        design, ends = plan(network := random_circuits(seed), method="rpa"), network.plant.link_by_id
        for ring, link in ((first, k) for first in design.rings[:1] for k in first.links):
            others = (cycle for cycle in cycles(network) if link not in cycle)
            exists = any({*ring.sites} <= {n for k in c for n in (ends[k].a, ends[k].b)} for c in others)
            try:
                assert link not in lead_ring(network, design, ring.id, avoid=link)[1].rings[0].links
            except InputError as error:
                assert not exists or "no slots were found" in str(error)


def test_a_led_ring_keeps_off_the_channels_and_risks_of_its_new_fibre():
    network = groomed("AB:1 BC:1 CA:1:duct AX:2 XB:2 XY:1 YA:1 AZ:5:duct ZB:5", "AB:OC-12 XY:OC-12")
    design = plan(network)
    ring = design.ring_by_id[design.legs_of["C1"][0].ring]
    hop = next(path.id for path in ring.lightpaths if path.links == ("AB",))
    assert design.channels == 1 and lead_ring(network, design, ring.id, "X", hop=hop)[1].channels == 2
    with pytest.raises(InputError, match="risks"):
        lead_ring(network, design, ring.id, "Z", hop=hop)


def test_a_lightpath_leaves_its_default_route_only_as_the_rules_allow():
    for paths, detour, cause in (("AB", 3, "fixed route"), ("A-B", 1, "max_detour"), ("A-B", 3, "")):
        network = sketch("AB:1 AX:1 XB:1 AY:0.5 YB:0.7", paths, max_detour=detour)
        design = plan(network, method="rpa")
        if cause:
            with pytest.raises(InputError, match=cause):
                lead_ring(network, design, "R1", "X", hop="P1")
    led = lead_ring(network, design, "R1", "X", hop="P1")[1]
    assert led.default_links == {"P1": ("AB",)}
    assert lead_ring(network, led, "R1", "AB", hop="P1")[1].rerouted == ()


@pytest.mark.parametrize("make", [random_circuits, random_network])
def test_any_edit_is_refused_or_does_what_was_asked_and_verifies(make):
    done = 0
    for seed in range(25):
        rng, network = random.Random(seed), make(seed)
        design, plant = plan(network, method="rpa"), network.plant
        for _ in range(8 * bool(design.rings)):
            ring, names = rng.choice(design.rings), rng.sample(list(network.demand.service_by_id), 2)
            via, avoid = (
                rng.sample([*plant.node_by_id, *plant.link_by_id], rng.randrange(n)) for n in (4, 2)
            )
            try:
                if rng.random() < 0.3:
                    design = Mover(network, design, *names).moved(ring.id)[1]
                    assert set(names) <= set(design.services_on(design.ring_by_id[ring.id]))
                else:
                    design = lead_ring(network, design, ring.id, " > ".join(via), " > ".join(avoid))[1]
                    led = design.ring_by_id[ring.id]
                    passed = {*led.links, *plant.route_nodes(led.sites[0], led.links)}
                    assert set(via) <= passed and passed.isdisjoint(avoid) and {*led.sites} == {*ring.sites}
            except InputError:
                continue
            assert verify(network, design) == []
            done += 1
    assert done > 15


def test_legs_on_systems_move_and_change_slots_and_an_empty_system_goes():
    network = groomed(f"{SQUARE} SA:1", "SB:DS3 SB:DS3 AB:DS3 AC:DS3", hand_offs="needed", carry_all=True)
    free = tuple(replace(c, protected=c.id < "C3") for c in network.circuits)
    design = plan(network := replace(network, circuits=free))
    spur, ring = (leg.bearer for leg in design.legs_of["C1"])
    assert set_slots(network, design, "C1", spur, "3")[1].legs_of["C1"][0].slots == (3,)
    with pytest.raises(InputError, match='taken by "C2"'):
        set_slots(network, design, "C1", spur, str(design.legs_of["C2"][0].slots[0]))
    with pytest.raises(InputError, match="unprotected circuit is given none"):
        Mover(network, design, "C4").moved(ring, whole=True)
    apart = Mover(network, design, "C3").moved(NEW_RING)[1]
    (own,) = (leg.system for leg in apart.legs_of["C3"])
    assert len(apart.systems) == len(design.systems) + 1 and verify(network, apart) == []
    with pytest.raises(InputError, match="It runs from"):
        Mover(network, apart, "C1").moved(own)
    assert Mover(network, apart, "C3").moved(ring)[1].systems == design.systems


def test_a_hand_off_that_the_bound_counted_takes_the_bound_with_it():
    """The built ring is longer than a new one may be."""
    plain = groomed("AB:1 BC:1 CA:1 CD:1 DE:1 EC:1 AE:9", "AE:DS3", hand_offs="needed", max_ring_km=3)
    design = plan(plain)
    long = Ring("Old", 9, (), "OC-12", locked=True, protection="upsr")
    long = ring_along(long, "A", ("CA", "EC", "AE"), "AE", plain)
    network = replace(plain, locked_rings=(long,))
    design = replace(design, rings=(*design.rings, long), adms=6, lower_bound=6, optimal=True)
    moved = Mover(network, design, "C1").moved("Old", whole=True)[1]
    assert (moved.adms, moved.lower_bound, verify(network, moved)) == (2, 2, [])


def test_the_command_line_edits_and_undoes_run_by_run(tmp_path, capsys):
    network, design = handed_off()
    save(network, path := tmp_path / "p.ringplan", design)
    states = [path.read_bytes()]

    def edit(*words):
        return main(["edit", str(path), "-o", str(path), *words])

    for words in ("--move-whole C1,C2 R3", "--slots C1 R3 9 --side C1 R3 long", "--pin R3"):
        assert edit(*words.split()) == 0
        states.append(path.read_bytes())
    assert load_design(path).legs_of["C1"] == (Leg("R3", "B", "A", (9,)),)
    assert edit("--unpin", "R3", "--slots", "C2", "R3", "9") == 2 and path.read_bytes() == states[3]
    assert edit("--undo") == 0 and path.read_bytes() == states[2]
    assert "Undone: --pin R3" in capsys.readouterr().out
    assert edit("--undo", "--undo", "--undo") == 2
    assert edit("--undo", "--undo") == 0 and path.read_bytes() == states[0]


def test_undo_never_takes_back_what_has_happened_since(tmp_path, capsys):
    network, design = handed_off()
    path = str(file := tmp_path / "p.ringplan")
    for since in (
        lambda: main(["mark-built", path, "-o", path]),
        lambda: file.write_text(json.dumps(json.loads(file.read_text()) | {"name": "Typed in"})),
    ):
        save(network, path, design)
        assert main(["edit", path, "-o", path, "--move-whole", "C1", "R3"]) == 0
        since()
        assert main(["edit", path, "-o", path, "--undo"]) == 2
        assert "no edits to undo" in capsys.readouterr().err

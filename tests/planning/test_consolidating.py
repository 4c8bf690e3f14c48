import random
import threading
from dataclasses import replace

import pytest

from ringplanner import mark_built, plan, verify
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.model import Carried, Catalogue, Circuit, Leg, Part, Progress, RingType
from ringplanner.model.equipment.catalogue import CARD
from ringplanner.model.inventory import Spare
from ringplanner.planning.consolidating import exact
from ringplanner.planning.consolidating.frontier import CONSOLIDATING, frontier
from tests.support.circuits import groomed
from tests.support.consolidating import built, most_saved, random_built, ring
from tests.support.with_light import with_light


def asking(network, moves, **rules):
    return replace(network, settings=replace(network.settings, consolidate=moves, **rules))


def figures(network):
    points = frontier(network, None, Progress())
    for point in points:
        assert verify(asking(network, point.moves), point.design) == []
        assert point.design.adms == sum(each.adms for each in network.locked_rings) - point.saved
    return [(point.moves, point.saved) for point in points]


@pytest.fixture(params=["exact", "as if large"])
def either_search(request, monkeypatch):
    if request.param != "exact":
        monkeypatch.setattr(exact, "MOST_SERVICES", -1)


@pytest.mark.parametrize("kind", ["upsr", "blsr", "lightpaths"])
def test_each_number_of_moves_saves_what_brute_force_does(kind):
    for seed in range(12):
        network = random_built(seed, kind)
        found = figures(network)
        assert [max(saved for moves, saved in found if moves <= n) for n in range(4)] == most_saved(
            network, 3
        )


def test_a_limit_on_moves_only_cuts_the_points_short(monkeypatch):
    monkeypatch.setattr(exact, "MOST_SERVICES", -1)
    rng = random.Random(0)
    rings = [ring(f"R{number}", "ABCD", "blsr2") for number in range(1, 9)]
    places = rng.sample([(each.id, slot) for each in rings for slot in range(1, 7)], 30)
    network = built(rings, " ".join(f"{name}:{''.join(rng.sample('ABCD', 2))}:DS3:{n}" for name, n in places))
    every = figures(network)
    assert len(every) > 6
    for most in range(0, every[-1][0], 3):
        found = [(point.moves, point.saved) for point in frontier(network, most, Progress())]
        assert found == [point for point in every if point[0] <= most]


def test_what_is_idle_goes_for_no_move():
    design = plan(asking(built([ring("R1", "ABC"), ring("R2", "AB")], "R1:AC:DS3:1"), 0), time_limit=1)
    assert (design.retired, design.moves, [each.sites for each in design.rings]) == (
        ("R2",),
        (),
        [("A", "C")],
    )


def test_a_move_may_serve_only_to_make_room(either_search):
    rings = [ring("R1", "AB", rate="small", slots=6), ring("R2", "ABC", rate="small", slots=6)]
    network = built(rings, "R1:AB:OC-3:1 R2:AC:1:2 R2:BC:1:5")
    assert figures(network) == [(0, 0), (2, 2)]
    assert plan(asking(network, 2), time_limit=5).moves[1] == "C1"


def test_two_services_cannot_swap_with_no_free_slot(either_search):
    rings = [ring(name, "ABCD", rate="small", slots=2) for name in ("R1", "R2")]
    riding = "R1:AB:1:1 R1:CD:1:2 R2:AB:1:1 R2:CD:1:2"
    assert figures(built(rings, riding)) == [(0, 0)]
    assert figures(built([rings[0], replace(rings[1], slots=3)], riding)) == [(0, 0), (1, 2), (2, 4)]


def test_tributaries_share_a_slot_only_with_their_like(either_search):
    rings = [ring(name, "AB", rate="small", slots=1) for name in ("R1", "R2")]
    assert figures(built(rings, "R1:AB:DS1:1.1 R2:AB:DS1:1.1 R2:AB:DS1:1.2")) == [(0, 0), (1, 2)]
    assert figures(built(rings, "R1:AB:DS1:1.1 R2:AB:E1:1.21")) == [(0, 0)]


def test_what_is_marked_or_pinned_stays(either_search):
    network = built([ring("R1", "AB"), ring("R2", "AB")], "R1:AB:DS3:1 R2:AB:DS3:1 R2:AB:DS3:2")
    marked = replace(network, circuits=(replace(network.circuits[0], movable=False), *network.circuits[1:]))
    pinned = replace(
        network, in_service=(replace(network.in_service[0], planned=True), *network.in_service[1:])
    )
    assert [figures(each) for each in (network, marked, pinned)] == [[(0, 0), (n, 2)] for n in (1, 2, 2)]


def test_a_move_may_drop_a_hand_off(either_search):
    network = built([ring("R1", "AB"), ring("R2", "BC"), ring("R3", "AC")], "R3:AC:DS3:1", hand_offs="hubs")
    legs = Leg("R1", "A", "B", (1,)), Leg("R2", "B", "C", (1,))
    network = replace(
        network,
        circuits=(*network.circuits, Circuit("X", "A", "C", "DS3")),
        in_service=(*network.in_service, Carried("X", legs)),
    )
    assert figures(network) == [(0, 0), (1, 4)]


def test_buying_inserts_an_adm_or_builds_a_ring_where_more_come_out(either_search):
    network = built([ring("R1", "AB"), ring("R2", "BC")], "R1:AB:DS3:1 R2:BC:DS3:1", grow_rings=True)
    assert figures(network) == [(0, 0)]
    assert figures(asking(network, None, may_buy=True)) == [(0, 0), (1, 1)]
    rings = [ring(name, "AB", rate="OC-3") for name in ("R1", "R2")]
    full = built(rings, "R1:AB:OC-3:1 R2:AB:OC-3:1", ring_types=(RingType("OC-12"),))
    assert figures(full) == [(0, 0)]
    design = plan(asking(full, 2, may_buy=True), time_limit=5)
    assert (design.retired, [each.rate for each in design.rings]) == (("R1", "R2"), ["OC-12"])


def test_no_card_is_bought_unless_allowed(either_search):
    def with_cards(ports, **changes):
        network = built([ring("R1", "AB"), ring("R2", "AB")], "R1:AB:DS3:1 R2:AB:DS3:1")
        return replace(network, catalogue=Catalogue((Part(CARD, "DS3", price=5, ports=ports),)), **changes)

    assert figures(with_cards(1)) == figures(with_cards(1, spares=(Spare(CARD, "DS3", 1),))) == [(0, 0)]
    assert figures(asking(with_cards(1), None, may_buy=True)) == [(0, 0), (1, 2)]
    for network in (with_cards(2), with_cards(1, spares=(Spare(CARD, "DS3", 2),))):
        design = plan(asking(network, 1), time_limit=5)
        assert design.adms == 2
        assert not any(line.to_order for line in bill_of_materials(network, design) if line.item == CARD)


def test_new_services_keep_the_adms_that_they_need():
    network = built([ring("R1", "ABCD")], "R1:AB:DS3:1", ring_types=(RingType("OC-12"),))
    network = asking(replace(network, circuits=(*network.circuits, Circuit("New", "A", "C", "DS3"))), 0)
    after = mark_built(network, plan(network, time_limit=1))
    assert [each.sites for each in after.locked_rings] == [("A", "B", "C")]


def lit_rings(loss):
    """Two rings with ADMs at A, B, C and D, of which those at B and D have fallen idle."""
    network = groomed("AB:5 BC:5 CD:5 DA:5", "2*AC:OC-12", "OC-48:upsr")
    rings = [replace(ring(name, "ABCD", rate="OC-48"), planned=tuple("ABCD")) for name in ("R1", "R2")]
    ways = (Carried(f"C{n}", (Leg(f"R{n}", "A", "C", tuple(range(1, 13))),), planned=True) for n in (1, 2))
    network = replace(network, locked_rings=tuple(rings), in_service=tuple(ways))
    network = with_light(network, **{link.id: {"loss": loss.get(link.id, 2)} for link in network.links})
    return mark_built(network, plan(network, time_limit=0))


def test_an_adm_stays_where_its_joined_hop_needs_what_may_not_be_bought(either_search):
    network = lit_rings({"AB": 11, "BC": 11})
    for may_buy in (False, True):
        design = plan(asking(network, 0, may_buy=may_buy), time_limit=5)
        assert ["B" in each.sites for each in design.rings] == [not may_buy] * 2
        assert any(line.to_order for line in bill_of_materials(network, design)) == may_buy
        assert not design.unlit


def test_stop_gives_a_sound_design():
    network, stop = asking(random_built(1, "upsr"), 4), threading.Event()
    design = plan(network, stop=stop, on_progress=lambda status: status.stage == CONSOLIDATING and stop.set())
    assert stop.is_set()
    assert (design.moves, verify(network, design)) == ((), [])

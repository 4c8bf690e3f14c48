"""Each rule of retiring, moving and taking ADMs out, on designs that are written by hand."""

from dataclasses import replace

import pytest

from ringplanner import Carried, Design, Leg, Lightpath, Ring, RingLightpath, System, Unprotected, verify
from ringplanner.model.rings.ring_shapes import ring_along
from tests.support import lit_by_hand as light
from tests.support.circuits import groomed
from tests.support.networks import sketch

LINKS = ("AB", "BC", "CD", "DA")
BUILT, LIVE = "R1:ABC R2:ABC", {"C1": "R1:AB:1", "C2": "R2:AB:1", "C3": "R2:BC:2"}


def rings_of(network, text):
    """As "R1:ABC R3:AB:1", where a number at the end is a channel other than the ring's own number."""
    kind = network.settings.ring_types[0]
    for name, sites, *channel in (each.split(":") for each in text.split()):
        ring = Ring(name, int(*channel or name[1:]), (), kind.rate, protection=kind.protection)
        yield ring_along(ring, "A", LINKS, sites, network)


def carried(ways):
    """Legs as "R1:AB:1", or with a tributary as "R1:AB:1:5"."""
    for name, text in ways.items():
        legs = (each.split(":") for each in text.split())
        yield Carried(name, tuple(Leg(r, *ends, (int(n),), *map(int, more)) for r, ends, n, *more in legs))


def built(circuits="2*AB:DS3 BC:DS3", kind="upsr", live=LIVE, rings=BUILT, **settings):
    network = groomed(" ".join(LINKS), circuits, f"OC-12:{kind}", **settings)
    locked = tuple(replace(ring, locked=True) for ring in rings_of(network, rings))
    return replace(network, locked_rings=locked, in_service=tuple(carried(live)))


def design_of(rings, **fields):
    return Design("", sum(ring.adms for ring in rings), 0, False, tuple(rings), **fields)


def faults(network, rings=BUILT, retired="", moves="", **ways):
    """What is not named stays where it is."""
    known = network.inventory.ring_by_id
    made = [
        known[r.id] if r.id in known and r == replace(known[r.id], locked=False) else r
        for r in rings_of(network, rings)
    ]
    items = {item.id: item for item in (*network.in_service, *carried(ways))}
    said = {"retired": tuple(retired.split()), "moves": tuple(moves.split())}
    return " ".join(verify(network, design_of(made, carried=tuple(items.values()), **said)))


def judge(found, fault):
    assert fault in found and bool(found) == bool(fault), found


RETIRING = {"rings": "R2:ABC", "retired": "R1", "moves": "C1", "C1": "R2:AB:3"}
SHRINKING = {"rings": "R1:AB R2:ABC"}
BUYING = RETIRING | {"rings": "R2:ABC R3:AB", "C1": "R3:AB:1"}


@pytest.mark.parametrize(
    ("design", "fault"),
    [
        ({}, ""),
        (RETIRING, ""),
        (SHRINKING, ""),
        (BUYING, ""),
        (RETIRING | {"retired": ""}, '"R1" has not been kept'),
        (RETIRING | {"retired": "R1 R1"}, '"retired" lists "R1" 2 times'),
        (RETIRING | {"retired": "R1 R7"}, '"R7" is listed as retired, but is not a built ring'),
        (RETIRING | {"rings": BUILT}, "is among the rings too"),
        (RETIRING | {"moves": ""}, '"C1" is in service and changes its way, but is not listed'),
        (RETIRING | {"moves": "C1 C1"}, '"moves" lists "C1" 2 times'),
        (RETIRING | {"moves": "C1 C2"}, '"C2" is listed among the moves, but keeps its way'),
        (RETIRING | {"moves": "C1 X"}, '"X" is listed among the moves, but is not a live service'),
        (RETIRING | {"C1": "R2:AB:1"}, "shares STS 1"),
        ({"rings": "R2:ABC", "retired": "R1"}, 'there is no ring "R1"'),
        (BUYING | {"rings": "R2:ABC R3:AB:1"}, "both use channel 1"),
        ({"rings": "R1:AB:5 R2:ABC"}, '"R1" has not been kept'),
        ({"rings": "R1:ABD R2:ABC"}, '"R1" has not been kept'),
        ({"rings": "R1:ABC R2:AB"}, 'loses its ADM at "C", where "C3" still needs it'),
        ({"rings": "R1:ABC R2:AB", "moves": "C3", "C3": "R1:BC:2"}, ""),
        # One takes the slot that the other leaves.
        ({"moves": "C2 C1", "C1": "R2:AB:1", "C2": "R2:AB:3"}, ""),
        ({"moves": "C1 C2", "C1": "R2:AB:1", "C2": "R2:AB:3"}, 'needs STS 1 of "R2" while "C2" is live'),
        ({"moves": "C2 C1", "C1": "R2:AB:1", "C2": "R1:AB:1"}, 'needs STS 1 of "R1" while "C1" is live'),
        ({"moves": "C1", "C1": "R1:BA:1"}, "while its own old way is live"),
    ],
)
def test_a_design_speaks_for_itself(design, fault):
    judge(faults(built(), **design), fault)


@pytest.mark.parametrize(
    ("settings", "design", "fault"),
    [
        ({"retire": ("R1",)}, RETIRING, ""),
        ({"retire": ("R1",)}, BUYING, ""),
        ({"retire": ("R1",)}, {}, '"R1" is to be retired'),
        ({"retire": ("R1",)}, RETIRING | {"moves": "C1 C2", "C2": "R2:AB:4"}, '"C2" is moved, but'),
        ({"retire": ("R1",), "consolidate": 0}, BUYING, ""),
        ({"consolidate": 0}, SHRINKING, ""),
        ({"consolidate": 0}, RETIRING, "1 move, over the limit of 0"),
        ({"consolidate": 1}, RETIRING, ""),
        ({"consolidate": 1}, BUYING, 'ring "R3" is bought only to consolidate'),
        ({"consolidate": 1, "may_buy": True}, BUYING, ""),
        ({"max_fill": 0.1}, BUYING | {"moves": "C1 C2", "C2": "R3:AB:2"}, "max_fill"),
    ],
)
def test_what_the_settings_ask_is_met(settings, design, fault):
    judge(faults(built(**settings), **design), fault)


def test_retiring_takes_nothing_else_out():
    network = built(rings=f"{BUILT} R4:ABC", retire=("R1",))
    judge(faults(network, **RETIRING | {"retired": "R1 R4"}), '"R4" is retired, but that was not asked')
    judge(faults(network, **RETIRING | {"rings": "R2:ABC R4:AB"}), 'ADM at "C", but that was not asked')


def test_an_adm_is_bought_only_for_what_is_new():
    rules = {"rings": "R1:AB R2:ABC", "consolidate": 1, "grow_rings": True}
    design = {"moves": "C3", "C3": "R1:BC:2"}
    judge(faults(built(**rules), **design), 'the ADM of ring "R1" at "C" is bought only')
    judge(faults(built("2*AB:DS3 2*BC:DS3", **rules), **design, C4="R1:BC:3"), "")


def test_a_system_is_not_bought_only_to_consolidate():
    network = built("AB:DS3", live={"C1": "R1:AB:1"}, rings="R1:AB", carry_all=True, consolidate=1)
    network = network.with_services(replace(each, protected=False) for each in network.circuits)
    design = design_of(
        [],
        carried=(Carried("C1", (Leg(None, "A", "B", (1,), system="S1"),)),),
        systems=(System("S1", "OC-12", "A", "B", ("AB",), 2),),
        unprotected=(Unprotected("C1", ""),),
        retired=("R1",),
        moves=("C1",),
    )
    judge(" ".join(verify(network, design)), 'system "S1" is bought only')


def test_what_is_not_to_be_moved_stays():
    network = built()
    network = network.with_services(replace(each, movable=False) for each in network.circuits)
    judge(faults(network, **RETIRING), '"C1" is not to be moved')
    judge(faults(network, **SHRINKING), "")


def test_what_is_only_pinned_is_no_move():
    network = built()
    network = replace(
        network, in_service=(replace(network.in_service[0], planned=True), *network.in_service[1:])
    )
    judge(faults(network, **RETIRING | {"moves": ""}), "")
    judge(faults(network, **RETIRING), "is not a live service")


@pytest.mark.parametrize(
    ("circuits", "kind", "live", "new", "fault"),
    [
        ("AB:DS3 BC:DS3", "blsr2", "R2:BC:1", "R2:AB:1", ""),
        ("AB:DS3 BC:DS3", "blsr2", "R2:CB:1", "R2:AB:1", '"C2" is live'),
        ("AB:DS3 BC:DS3", "upsr", "R2:BC:1", "R2:AB:1", '"C2" is live'),
        ("AB:DS1 BC:DS1", "upsr", "R2:BC:1:1", "R2:AB:1:2", ""),
        ("AB:DS1 BC:DS1", "upsr", "R2:BC:1:2", "R2:AB:1:2", '"C2" is live'),
        ("AB:DS1 BC:E1", "upsr", "R2:BC:1:20", "R2:AB:1:2", '"C2" is live'),
        ("AB:DS1 BC:DS3", "upsr", "R2:BC:1", "R2:AB:1:2", '"C2" is live'),
    ],
)
def test_a_move_needs_only_its_own_spans_and_tributary_free(circuits, kind, live, new, fault):
    network = built(circuits, kind, {"C1": new.replace("R2", "R1"), "C2": live})
    judge(faults(network, moves="C1 C2", C1=new, C2=live.replace("R2", "R1").replace(":1", ":3", 1)), fault)


def test_a_leg_that_stays_keeps_its_slot_and_its_hand_off():
    network = built("AC:DS3", live={"C1": "R1:AB:1 R2:BC:1"})
    judge(faults(network, "R2:ABC R3:AB", "R1", "C1", C1="R3:AB:1 R2:BC:1"), "")
    network = built("AC:DS3", live={"C1": "R1:AC:1"})
    judge(faults(network, "R2:ABC R3:AB", "R1", "C1", C1="R3:AB:1 R2:BC:1"), 'hand_offs is "never"')


def test_a_live_service_is_neither_dropped_nor_left_without_protection():
    network = built("AB:DS3", live={"C1": "R1:AB:1"}, rings="R1:AB", carry_all=True)
    lost = design_of([], retired=("R1",), moves=("C1",), unprotected=(Unprotected("C1", ""),))
    assert "left without a way" in " ".join(verify(network, lost))
    way = Carried("C1", (Leg(None, "A", "B", (1,), system="S1"),))
    lost = replace(lost, systems=(System("S1", "OC-12", "A", "B", ("AB",), 2),), carried=(way,))
    assert "would lose its protection" in " ".join(verify(network, lost))


def of_lightpaths(number, **hops):
    """Each hop's sites, under its id. Those that are not named P are idle."""
    made = light.ring(number, " ".join(hops.values()))
    paths = (replace(p, id=name, added=name[0] != "P") for name, p in zip(hops, made.lightpaths, strict=True))
    return replace(made, lightpaths=tuple(paths), rate=None)


def test_lightpaths_move_onto_idle_ones_and_those_that_others_have_left():
    rings = of_lightpaths(1, P1="AB", I1="BCA"), of_lightpaths(2, P2="AB", I2="BC", I3="CA")
    network = replace(sketch("AB BC CA", "A-B A-B", reuse_idle=True, max_detour=3), locked_rings=rings)
    left, taken = of_lightpaths(2, I4="AB", I2="BC", I3="CA"), of_lightpaths(2, P1="AB", I2="BC", I3="CA")

    def found(*rings, moves, retired=()):
        return " ".join(verify(network, design_of(rings, moves=moves, retired=retired)))

    both = of_lightpaths(1, P1="AB", P2="BCA")
    judge(found(both, left, moves=("P2",)), "")
    judge(found(both, moves=("P2",), retired=("R2",)), "")
    judge(found(both, of_lightpaths(2, I4="AB", J="BCA"), moves=("P2",)), "")
    judge(found(of_lightpaths(1, I5="AB", P2="BCA"), taken, moves=("P2", "P1")), "")
    judge(found(of_lightpaths(1, I5="AB", P2="BCA"), taken, moves=("P1", "P2")), 'while "P2" is live')
    judge(
        found(of_lightpaths(2, P2="AB", P1="BCA"), moves=("P1",), retired=("R1",)), "can carry nothing until"
    )


def test_a_joined_hop_keeps_its_fibre():
    network = replace(sketch("AB BC CA BD DA"), locked_rings=(of_lightpaths(1, I1="AB", I2="BC", I3="CA"),))
    ring = of_lightpaths(1, I1="AB", J="BCA")
    assert verify(network, design_of([ring])) == []
    elsewhere = replace(
        ring, lightpaths=(ring.lightpaths[0], RingLightpath("J", "B", "A", ("BD", "DA"), True))
    )
    assert verify(network, design_of([elsewhere])) == ['the locked ring "R1" has not been kept as it was.']


OLD_LIGHT = light.lit("R1AB A 1 B", "R1BC B 1 C", "R1CA C 1 A", optic="G15", rings=("AB BC CA",))
LIT = replace(light.triangle(), locked_rings=OLD_LIGHT.rings, sections=OLD_LIGHT.sections)


@pytest.mark.parametrize(
    ("ways", "fault"),
    [
        (["R1ABC A 1 B 1 C"], ""),
        (["R1ABC A 2 B 2 C"], ""),
        ([], '"R1ABC" joins hops of ring "R1", but has no light'),
        (["R1ABC A PAD 1 B PAD 1 C"], "too weak"),
        (["R1ABC A 2 B 2 C", "R2ABC A 3 B 3 C"], ""),
        (["R1ABC A 2 B 2 C", "R2ABC A 1 B 3 C"], 'takes pair 1 of link "AB" while "R1" is still lit'),
    ],
)
def test_the_light_of_a_joined_hop(ways, fault):
    judge(" ".join(verify(LIT, light.lit("R1CA C 1 A", *ways, optic="G15"))), fault)


@pytest.mark.parametrize(("channel", "fault"), [(2, ""), (1, 'while "R1" is still lit')])
def test_behind_filters_a_joined_hop_holds_only_its_channel(channel, fault):
    old = light.lit("R1AB A MUX 1 MUX B", "R1BC B 1 C", "R1CA C 1 A", rings=("AB BC CA",))
    network = replace(light.triangle(), locked_rings=old.rings, sections=old.sections, units=old.units)
    design = light.lit("R1CA C 1 A", "R1ABC A 2 B 2 C", "R2AB A MUX 1 MUX B", rings=("ABC CA", "AB BCA"))
    sections = (replace(s, channel=channel) if s.of == "R2AB" else s for s in design.sections)
    judge(" ".join(verify(network, replace(design, sections=tuple(sections)))), fault)


@pytest.mark.parametrize(
    ("way", "optic", "fault"),
    [("A 1 B 1 C", "G15", ""), ("A 1 B PAD 1 C", "G15", 'unit "B.PAD" is'), ("A 1 B 1 C", "CW", '"CW" of')],
)
def test_a_joined_hop_buys_nothing_unless_it_may(way, optic, fault):
    design = light.lit("R1CA C 1 A", f"R1ABC {way}", optic="G15")
    sections = (replace(s, optic=optic) if s.of == "R1ABC" else s for s in design.sections)
    design = replace(design, sections=tuple(sections))
    for may_buy in (False, True):
        network = replace(LIT, settings=replace(LIT.settings, consolidate=0, may_buy=may_buy))
        judge(" ".join(verify(network, design)), "" if may_buy else fault)


@pytest.mark.parametrize("is_listed", [True, False])
@pytest.mark.parametrize(("pair", "fault"), [(2, ""), (1, "it shares pair 1")])
def test_a_retired_ring_keeps_its_pairs_until_the_end(pair, fault, is_listed):
    design = light.lit(f"R2CA C {pair} A", optic="G15")
    design = design_of(
        design.rings[1:],
        sections=design.sections + OLD_LIGHT.sections * is_listed,
        unlit=design.unlit[-1:],
        retired=("R1",),
    )
    judge(" ".join(verify(LIT, design)), fault)


@pytest.mark.parametrize(("channel", "fault"), [(2, ""), (1, 'takes the channel of "W1"')])
def test_the_wavelength_of_a_tail_that_is_left_keeps_its_channel(channel, fault):
    def network_with(link, name, channel):
        ring = of_lightpaths(1, I1="AB", I2="BCA")
        ring = replace(
            ring, lightpaths=(RingLightpath("L", "A", "B", ("AB",), part_of="P1"), ring.lightpaths[1])
        )
        way = Carried("P1", (Leg(None, "T", "A", links=("TS", link)), Leg("R1", "A", "B")))
        wavelength = System(name, None, "T", "A", ("TS", link), channel, part_of="P1")
        drawn = sketch("AB BC CA TS SA", hand_offs="needed", carry_all=True)
        drawn = replace(drawn, links=(*drawn.links, replace(drawn.links[-1], id="other", risks=("duct",))))
        drawn = replace(
            drawn, links=tuple(replace(k, risks=("duct",)) if k.id == "SA" else k for k in drawn.links)
        )
        kept = {"locked_rings": (ring,), "in_service": (way,), "wavelengths": (wavelength,)}
        return replace(drawn, lightpaths=(Lightpath("P1", "T", "B"),), **kept)

    after = network_with("other", "W2", channel)
    design = design_of(
        after.locked_rings, carried=after.in_service, wavelengths=after.wavelengths, moves=("P1",)
    )
    before = network_with("SA", "W1", 1)
    judge(" ".join(verify(before, design)), fault)
    before = replace(before, settings=replace(before.settings, consolidate=1))
    judge(" ".join(verify(before, design)), 'wavelength "W2" is bought only')


def growing(old_rings, old_ways, rings, ways):
    """Rings of circuits with grey light. The last of the old ones is retired."""

    def of_circuits(design):
        return tuple(replace(ring, protection="upsr", locked=True) for ring in design.rings)

    old = light.lit(*old_ways, optic="G15", rings=(*old_rings, "AB BCA"))
    new = light.lit(*ways, optic="G15", rings=rings)
    network = replace(light.triangle(), locked_rings=of_circuits(old), sections=old.sections)
    network = replace(network, settings=replace(network.settings, grow_rings=True))
    return " ".join(verify(network, replace(new, rings=of_circuits(new), retired=(old.rings[-1].id,))))


@pytest.mark.parametrize(("pairs", "fault"), [((1, 2), ""), ((2, 3), ""), ((2, 1), "each take a pair")])
def test_rings_that_grow_do_not_swap_their_pairs(pairs, fault):
    old = ["R1ABC A 1 B 1 C", "R2ABC A 2 B 2 C"]
    new = [f"R1AB A {pairs[0]} B", f"R2AB A {pairs[1]} B", "R1BC B 1 C", "R2BC B 2 C"]
    judge(growing(["ABC CA"] * 2, old, ["AB BC CA"] * 2, new), fault)


def test_a_lit_hop_is_not_both_split_and_joined():
    old, new = ["R1ABC A 1 B 1 C", "R1CA C 1 A"], ["R1AB A 1 B", "R1BCA B 1 C 1 A"]
    judge(growing(["ABC CA"], old, ["AB BCA"], new), "ends at a new ADM")

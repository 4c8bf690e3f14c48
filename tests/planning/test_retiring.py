"""Retiring rings: where their services go, what is refused, and what is left once the work is done."""

import os
import random
from collections import Counter
from dataclasses import replace

import pytest

from ringplanner import InputError, mark_built, plan, verify
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.api import with_checkable_bound
from ringplanner.inventory.building import from_scratch, pin
from ringplanner.inventory.ceasing import cease, unlock
from ringplanner.inventory.renaming import Renaming
from ringplanner.model import Catalogue, Circuit, Part
from ringplanner.model.rings.ring_types import parse_ring_type
from ringplanner.revising.building import lock_built
from ringplanner.revising.moves import NEW_RING, Mover
from ringplanner.revising.rings import rename_ring, set_channel
from tests.support.circuits import fewest_new_adms, groomed, random_circuits
from tests.support.money import SORTS, random_priced
from tests.support.networks import sketch
from tests.support.with_light import GREY, random_plant, with_light, with_more_services

SEEDS = range(int(os.environ.get("RETIRING_SEEDS", "12")))
SQUARE = "AB BC CD DA"


def quick(network, **more):
    return plan(network, method="rpa", **more)


def built(network):
    return mark_built(network, quick(network))


def ruled(network, **settings):
    return replace(network, settings=replace(network.settings, **settings))


def without(network, *names):
    left = (each for each in network.demand.service_by_id.values() if each.id not in names)
    return cease(network.with_services(left), names, network)


def store(network):
    return {(each.item, each.part_number): each.quantity for each in network.spares}


def two_rings():
    """Each has one circuit left, and room for the other's."""
    network = built(groomed(SQUARE, "8*AC:OC-3"))
    first = {legs[0].ring: name for name, legs in network.inventory.legs_of.items()}
    return without(network, *(name for name in network.inventory.legs_of if name not in first.values()))


def retired_and_built(network, method="rpa"):
    """Whatever holds for every retirement is checked here."""
    shown, rings, old = [], network.settings.retire, network.inventory.legs_of
    design = plan(
        network, method=method, time_limit=0.2, on_progress=lambda status: shown.append(status.design)
    )
    for each in (*filter(None, shown), design):
        assert verify(network, each) == []
    assert design.retired == rings
    assert design.ring_by_id.keys().isdisjoint(rings)
    assert set(design.moves) == {name for name, legs in old.items() if any(g.ring in rings for g in legs)}
    if design.unlit:
        return design, None
    after = mark_built(network, design)
    for name, legs in old.items():
        for was, now in zip(legs, after.inventory.legs_of[name], strict=True):
            assert now == was or (was.ring in rings and now.ring and {now.a, now.b} == {was.a, was.b})
    assert not (after.settings.retire or after.unlocked_rings)
    assert {section.of for section in after.sections} <= design.hops.keys()
    shelves = sum(each.quantity for each in after.spares if each.item == "ADM")
    assert shelves == sum(network.inventory.ring_by_id[name].adms for name in rings)
    again = quick(after)
    if len(again.unprotected) == len(design.unprotected):
        assert again.adms == design.adms
        assert not any(line.to_order for line in bill_of_materials(after, again))
    return design, after


def test_circuits_go_into_spare_slots():
    design, after = retired_and_built(ruled(two_rings(), retire=("R2",)))
    assert (design.adms, design.optimal, len(design.moves)) == (2, True, 1)
    assert store(after) == {("ADM", ""): 2, ("Line optic", ""): 4, ("Port", ""): 2}


def test_ports_that_are_left_in_an_adm_that_stays_are_spare_there():
    network = two_rings()
    design = quick(ruled(network, retire=("R2",)))
    design = replace(design, rings=network.locked_rings, retired=(), adms=4, lower_bound=0, optimal=False)
    after = mark_built(network, design)
    # Each site had a port for each of eight circuits, and takes a spare one for the move.
    assert [(each.site, each.quantity) for each in after.installed] == [("A", 8), ("C", 8)]
    assert not after.spares


def test_a_design_from_elsewhere_keeps_only_the_bound_of_what_stays():
    network = built(groomed(SQUARE, "8*AC:OC-3"))
    design = replace(quick(ruled(network, retire=("R1",))), fingerprint=None)
    assert (design.lower_bound, with_checkable_bound(network, design).lower_bound) == (4, 2)


def test_upgrading_is_retiring_with_a_faster_type():
    network = built(groomed(SQUARE, "8*AC:OC-3"))
    design, _ = retired_and_built(
        ruled(network, retire=("R1", "R2"), ring_types=(parse_ring_type("OC-48:upsr"),))
    )
    (ring,) = design.rings
    assert (ring.id, ring.rate, ring.channel) == ("R3", "OC-48", 3)


def test_a_lightpath_takes_an_idle_one():
    network = without(built(sketch(SQUARE, "ABC ADC ABC ADC")), "P1")
    other = next(r.id for r in network.locked_rings if not any(path.added for path in r.lightpaths))
    design, _ = retired_and_built(ruled(without(network, _along("D", network, other)), retire=(other,)))
    assert (design.adms, len(design.moves)) == (2, 1)


def _along(site, network, ring):
    return next(p.id for p in network.inventory.ring_by_id[ring].lightpaths if site in "".join(p.links))


@pytest.mark.parametrize("services", [{"circuits": "AE:DS3"}, {"circuits": "", "lightpaths": "A-F"}])
def test_only_the_leg_on_the_ring_moves(services):
    network = built(groomed("AB BC CA CD DE EC EF", hand_offs="needed", **services))
    for ring in network.locked_rings:
        design, _ = retired_and_built(ruled(network, retire=(ring.id,), hand_offs="never"))
        assert design.adms == 4


def test_an_unprotected_rider_moves_too():
    network = groomed(SQUARE, "AC:DS3 AC:DS3", carry_all=True)
    network = built(
        replace(network, circuits=(network.circuits[0], replace(network.circuits[1], protected=False)))
    )
    design, _ = retired_and_built(ruled(network, retire=("R1",)))
    assert design.moves == ("C1", "C2")
    assert [item.id for item in design.unprotected] == ["C2"]


def test_a_circuit_gains_no_hand_off_though_that_would_save_adms():
    network = groomed(SQUARE, "AB:DS3", hand_offs="hubs")
    network = replace(network, nodes=tuple(replace(node, hub=node.id == "B") for node in network.nodes))
    for name, ends in (("C2", "BC"), ("C3", "AC")):
        network = ruled(built(network), hand_offs="never")
        network = replace(network, circuits=(*network.circuits, Circuit(name, *ends, "DS3")))
    design, _ = retired_and_built(ruled(built(network), retire=("R3",), hand_offs="hubs"), "best")
    assert (design.adms, len(design.legs_of["C3"])) == (6, 1)


def test_cards_and_light_go_to_the_store_with_their_numbers():
    cards = (Part("Card", "OC-3", "CARD-4", 50, ports=4),)
    network = with_light(groomed("AB BC CA", "AB:OC-3", "OC-48:upsr"), catalogue=GREY)
    network = built(replace(network, catalogue=Catalogue(GREY.parts + cards)))
    asked = ruled(network, retire=("R1",))
    design, after = retired_and_built(asked)
    expected = Counter({("ADM", "SHELF"): 2, ("Card", "CARD-4"): 2})
    expected.update(("Line optic", section.optic) for section in network.sections)
    expected.update((network.offer.part_named[unit.part].item, unit.part) for unit in network.units)
    assert store(after) == expected
    assert [line.to_order for line in bill_of_materials(asked, design) if line.item == "Card"] == [1, 1]
    assert [each.quantity for each in after.installed if each.item == "Card"] == [1, 1]


def test_what_is_only_pinned_to_the_ring_is_planned_afresh_and_not_stored():
    network = built(with_light(groomed("AB BC CA", "AB:OC-3", "OC-48:upsr", grow_rings=True), catalogue=GREY))
    network = replace(network, circuits=(*network.circuits, Circuit("N", "A", "C", "OC-3")))
    network = ruled(pin(network, quick(network), ["R1"])[0], retire=("R1",))
    assert network.locked_rings[0].planned == ("C",)
    design = quick(network)
    assert design.moves == ("C1",)
    stored = Counter()
    for spare in mark_built(network, design).spares:
        stored[spare.item, bool(spare.part_number)] += spare.quantity
    assert (stored["ADM", True], stored["Line optic", True], stored["Line optic", False]) == (2, 4, 0)


def _refused():
    network = two_rings()
    yield ruled(network, retire=("R9",)), "no built ring has that name"
    new = groomed(SQUARE, "AC:DS3")
    yield ruled(pin(new, quick(new), ["R1"])[0], retire=("R1",)), "only pinned"
    fixed = tuple(replace(each, movable=False) for each in network.circuits)
    yield ruled(replace(network, circuits=fixed), retire=("R1",)), "must not be moved"
    yield (
        ruled(built(groomed("AB:1 BC:1 CA:1", "AC:DS3")), retire=("R1",), max_ring_km=2),
        'nowhere to move "C1"',
    )
    lit = with_light(groomed("AB BC CA", "AB:OC-3", "OC-48:upsr"), catalogue=GREY, BC={"spare_fibres": 2})
    yield ruled(built(lit), retire=("R1",)), "nowhere to move.*BC"
    yield ruled(built(lit), retire=("R1",), ring_types=(parse_ring_type("OC-48:blsr4"),)), "nowhere to move"
    lit = with_light(lit, catalogue=GREY, BC={"spare_fibres": 4})
    yield ruled(built(lit), retire=("R1",), ring_types=(parse_ring_type("OC-48:blsr4"),)), "still lit.*BC"


def test_what_cannot_be_retired_is_refused_with_its_cause():
    for network, cause in _refused():
        with pytest.raises(InputError, match=f"cannot be retired: .*{cause}"):
            plan(network, time_limit=0.1)


def test_a_new_ring_never_takes_the_name_of_a_retired_one():
    network = groomed(SQUARE, "AC:DS3")
    first = quick(network)
    design = quick(ruled(mark_built(network, first), retire=("R1",)), previous=first)
    assert list(design.ring_by_id) == ["R2"]


def test_the_design_is_edited_but_not_pinned_or_built_in_part():
    network = built(groomed(SQUARE, "AC:DS3"))
    network = ruled(
        replace(network, circuits=(*network.circuits, Circuit("N", "A", "C", "DS3"))), retire=("R1",)
    )
    design = quick(network)
    for operation in (pin, lock_built):
        with pytest.raises(InputError, match="one piece of work"):
            operation(network, design, ["R2"])
    with pytest.raises(InputError, match="already named"):
        rename_ring(network, design, "R2", "R1")
    with pytest.raises(InputError, match='retires "R1"'):
        set_channel(network, design, "R1", 5)
    with pytest.raises(InputError, match="channel 1"):
        set_channel(network, design, "R2", 1)
    assert verify(*rename_ring(network, design, "R2", "South")) == []
    _, moved = Mover(network, design, "N").moved(NEW_RING)
    assert [(ring.id, ring.channel) for ring in moved.rings] == [("R2", 2), ("R3", 3)]


def test_the_request_follows_its_ring():
    network = ruled(two_rings(), retire=("R2",))
    assert Renaming(rings={"R2": "Old"}).of_what_is_built(network).settings.retire == ("Old",)
    assert unlock(network, ["R2"]).settings.retire == from_scratch(network).settings.retire == ()


def _some_retired(network, rng):
    rings = list(network.inventory.ring_by_id)
    return ruled(network, retire=tuple(rng.sample(rings, min(len(rings), rng.randint(1, 2)))))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_fewest_adms_are_found(seed):
    network = _some_retired(built(random_circuits(seed, most=5)), random.Random(seed))
    design, _ = retired_and_built(network, "best")
    afresh = unlock(network, network.settings.retire)
    fewest = sum(ring.adms for ring in afresh.locked_rings) + fewest_new_adms(afresh)[0]
    assert design.lower_bound <= fewest == design.adms


@pytest.mark.parametrize("seed", SEEDS)
def test_for_the_least_cost(seed):
    network = random_priced(seed, SORTS[seed % len(SORTS)])
    design, _ = retired_and_built(_some_retired(built(network), random.Random(seed)), "best")
    assert design.cost is None or design.cost_bound <= design.cost


# With 40, a ring is lit only at the second try.
@pytest.mark.parametrize("seed", sorted({*SEEDS, 40}))
def test_with_light_and_new_services(seed):
    rng = random.Random(seed)
    network = with_more_services(ruled(random_plant(seed), carry_all=seed % 2 == 0), rng, "a")
    if (first := quick(network)).unlit:
        return
    network = with_more_services(_some_retired(mark_built(network, first), rng), rng, "b")
    try:
        retired_and_built(network)
    except InputError as error:
        if "nowhere to move" not in str(error):
            raise

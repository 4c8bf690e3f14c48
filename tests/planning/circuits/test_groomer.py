import random
import threading
from dataclasses import replace
from itertools import combinations

import pytest

from ringplanner import Catalogue, Circuit, InputError, Part, RingType, plan
from ringplanner.analysis import summary
from ringplanner.model.equipment.signals import SIGNALS
from ringplanner.model.progress import Progress
from ringplanner.planning.circuits import run as groomer
from ringplanner.planning.circuits.demands import demands_of
from ringplanner.planning.circuits.search import search
from ringplanner.planning.circuits.search.tables import Tables
from ringplanner.planning.compiling.runner import loader
from tests.support.circuits import groomed, random_circuits
from tests.support.networks import grid_network

pytestmark = pytest.mark.usefixtures("brief_grooming")
SQUARE = "AB BC CD DA"


def mixed(seed, kinds, count=60):
    rng, network = random.Random(seed), grid_network(4, 0)
    signals = [name for name in SIGNALS if any(kind.need(name) for kind in kinds)] + ["DS1", "E1"] * 6
    circuits = (
        Circuit(f"C{n}", *rng.sample(list(network.plant.node_by_id)[:7], 2), rng.choice(signals))
        for n in range(count)
    )
    return replace(network, circuits=tuple(circuits), settings=replace(network.settings, ring_types=kinds))


@pytest.mark.parametrize(
    ("kind", "signal", "held"),
    [
        ("OC-48:upsr", "DS3", 48),
        ("OC-48:upsr", "OC-3", 16),
        ("OC-48:upsr", "GbE", 2),
        ("OC-3:upsr", "DS1", 84),
        ("STM-1:sncp", "E1", 63),
        ("STM-16:sncp", "STM-4", 4),
        ("OC-48:blsr2", "OC-12", 4),
        ("OC-48:blsr4", "OC-12", 8),
        ("OC-12:blsr2", "DS1", 336),
        ("OTU2:upsr", "GbE", 8),
        ("OTU4:upsr", "10GbE", 10),
    ],
)
def test_a_ring_of_two_holds_what_the_standards_say(kind, signal, held):
    full, over = (plan(groomed(SQUARE, f"{n}*AC:{signal}", kind), time_limit=60) for n in (held, held + 1))
    assert (full.adms, full.optimal, over.adms, over.optimal) == (2, True, 4, True)


@pytest.mark.parametrize("protection", ["upsr", "blsr2", "blsr4"])
@pytest.mark.parametrize("count", [60, 900])
def test_every_signal_gets_sound_slots_beside_every_other(protection, count):
    network = mixed(
        count, (RingType("OC-48", protection), RingType("OC-192", protection), RingType("OTU4")), count
    )
    assert len(plan(network, time_limit=1).carried) == count


def test_a_blsr_has_at_most_sixteen_adms():
    names = "ABCDEFGHIJKLMNOPQR"
    links, star = (
        " ".join(a + b for a, b in zip(names, names[1:] + "A", strict=True)),
        [f"A{b}:DS3" for b in names[1:]],
    )
    assert [
        plan(groomed(links, " ".join(star), f"OC-48:{p}"), time_limit=60).adms for p in ("upsr", "blsr2")
    ] == [18, 19]


def test_what_no_ring_can_hold_has_its_reason():
    network = groomed(f"{SQUARE} DE", "AB:OC-48 AE:DS3 AB:DS3 AB:DS3")
    network = replace(
        network, circuits=(*network.circuits[:3], replace(network.circuits[3], protected=False))
    )
    reasons = {item.id: item.reason for item in plan(network).unprotected}
    assert "does not fit any OC-12 UPSR" in reasons["C1"] and '"DE" is a bridge' in reasons["C2"]
    assert reasons.keys() == {"C1", "C2", "C4"}
    with pytest.raises(InputError, match="--ring-type"):
        plan(replace(network, settings=replace(network.settings, ring_types=())))


def test_several_types_go_by_price_if_all_have_one_and_else_by_adms():
    network = groomed(SQUARE, "20*AB:DS3 CD:DS3", "OC-12:upsr,OC-48:upsr")
    by_adms = plan(network, time_limit=60)
    assert (by_adms.minimised, sorted(ring.rate for ring in by_adms.rings)[-1], by_adms.adms) == (
        "adms",
        "OC-48",
        4,
    )
    priced = replace(network, catalogue=Catalogue((Part("ADM", "OC-12", "", 1), Part("ADM", "OC-48", "", 5))))
    by_cost = plan(priced, time_limit=60)
    assert (by_cost.minimised, {ring.rate for ring in by_cost.rings}, by_cost.adms) == ("cost", {"OC-12"}, 6)
    assert (
        "chosen by price" in summary.verdict(priced, by_cost)
        and "price" in summary.choice_of_types(priced, by_cost)[0]
    )


def test_lightpaths_and_circuits_share_the_channels_and_add_up():
    for seed in range(25):
        both = random_circuits(seed, lightpaths=True)
        parts = [
            plan(n, time_limit=60) for n in (both, replace(both, circuits=()), replace(both, lightpaths=()))
        ]
        assert parts[0].adms == parts[1].adms + parts[2].adms, seed


def test_a_run_that_ends_by_itself_depends_only_on_the_seed():
    network = mixed(1, (RingType("OC-192", "blsr2"),), 25)
    first, again, other = (plan(network, time_limit=60, seed=seed) for seed in (1, 1, 2))
    assert (first.rings, first.carried) == (again.rings, again.carried) != (other.rings, other.carried)


@pytest.mark.parametrize("protection", ["upsr", "blsr2"])
def test_a_search_goes_the_same_way_interpreted_and_compiled(monkeypatch, protection):
    network = mixed(2, (RingType("OC-48", protection), RingType("OC-12", protection)), 25)
    tables = Tables(demands_of(network, (), Progress()))

    def found():
        annealer = search.Search(tables, "1", 62, search.Start())
        list(annealer.advance(0.3, 30_000))
        return annealer.work, annealer.best_rings()

    assert loader.load(search.groom)
    compiled = found()
    monkeypatch.setattr(loader, "loaded", {})
    monkeypatch.setattr(loader, "load", lambda _: None)
    assert found() == compiled


def test_a_first_design_is_shown_and_stop_keeps_the_best(monkeypatch):
    monkeypatch.setattr(groomer, "LONG_COOLINGS", 10**9)
    stop, shown = threading.Event(), []

    def listen(status):
        shown.extend(filter(None, [status.design]))
        if shown and status.adms < shown[0].adms:
            stop.set()

    pairs = " ".join(f"{a}{b}:OC-3" for a, b in combinations("ABCDEFGHIJ", 2))
    network = groomed("AB BC CD DE EF FG GH HI IJ JA", pairs, "OC-48:blsr2")
    assert plan(network, time_limit=3600, on_progress=listen, stop=stop).adms < shown[0].adms

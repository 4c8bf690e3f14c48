"""The rules of the plainest way, checked with the tests' own count of slots and kilometres."""

import random
import threading
from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest

from ringplanner import Circuit, mark_built, plan, verify
from ringplanner.analysis.exposure import Exposure
from ringplanner.inventory.building import pin
from ringplanner.model import Carried, Design, Leg, Progress, Ring, RingLightpath
from ringplanner.planning.plainest import plainest
from tests.support.circuits import groomed
from tests.support.with_light import GREY, with_light

pytestmark = pytest.mark.usefixtures("brief_grooming")
WORKING = {("OC-3", "upsr"): 3, ("OC-12", "upsr"): 12, ("OC-12", "blsr2"): 6, ("OC-3", "blsr4"): 3}
MESHES = "AB BC CD DE EF FA BE CF FG GH HF HI"
SQUARE = "AB:1 BC:1 CD:1 DA:1 AC:9"


def with_hubs(network, hubs):
    nodes = tuple(replace(node, hub=node.id in hubs) for node in network.nodes)
    return replace(network, nodes=nodes, settings=replace(network.settings, hand_offs="hubs"))


def crowded(seed):
    """Two meshes that meet at F, and a spur. A third have built rings, and a third pinned ones."""
    rng = random.Random(seed)
    links = " ".join(f"{k}:{rng.randint(1, 40)}" for k in MESHES.split())
    sites, signals = "ABCDEF" * 3 + "GHI", ["DS1", "E1", "DS3", "DS3", "OC-3"]
    pairs = (pair for _ in range(40) if len(set(pair := rng.sample(sites, 2))) == 2)
    circuits = " ".join(f"{rng.choice([1, 1, 2])}*{a}{b}:{rng.choice(signals)}" for a, b in pairs)
    kinds = ",".join(map(":".join, rng.sample(list(WORKING), rng.randint(1, 2))))
    limits = {"max_ring_adms": rng.choice([None, 3, 4]), "grow_rings": rng.random() < 0.5}
    network = with_hubs(groomed(links, circuits, kinds, **limits), rng.sample("ABCDEF", 2))
    if seed % 3 == 0:
        return network
    early = replace(network, circuits=network.circuits[::3])
    first = plan(early, method="rpa")
    kept = mark_built(early, first) if seed % 3 == 1 else pin(early, first, set(first.ring_by_id))[0]
    return replace(kept, circuits=network.circuits)


def hops(ring, a, b):
    paths = ring.lightpaths[ring.sites.index(a) :] + ring.lightpaths[: ring.sites.index(a)]
    return paths[: [path.b for path in paths].index(b) + 1]


def lengths(network, ring, a, b):
    ways = hops(ring, a, b), ring.lightpaths
    return [sum(network.plant.link_by_id[k].km for path in way for k in path.links) for way in ways]


def has_room(network, design, ring, a, b, circuit, leaving):
    signal_of, inside = {c.id: c.signal for c in network.circuits}, set(hops(ring, a, b))
    users = {slot: set() for slot in range(1, WORKING[ring.equipment] + 1)}
    for item in design.carried:
        for leg in item.legs:
            stays = leg.ring == ring.id and not (item.id == circuit.id and leg in leaving)
            if stays and (ring.protection == "upsr" or inside.intersection(hops(ring, leg.a, leg.b))):
                for slot in leg.slots:
                    users[slot].add((signal_of[item.id], leg.tributary))
    if circuit.signal == "OC-3":
        return any(not (users[n] or users[n + 1] or users[n + 2]) for n in list(users)[::3])
    places = {"DS1": 28, "E1": 21, "DS3": 1}[circuit.signal]
    return any(len(u) < places and all(signal == circuit.signal for signal, _ in u) for u in users.values())


def has_a_shortcut(network, ring):
    for hop in ring.lightpaths:
        others = [path for path in ring.lightpaths if path is not hop]
        passed = {n for p in others for n in network.plant.route_nodes(p.a, p.links)} - {hop.a, hop.b}
        free = (k for k in network.links if passed.isdisjoint((k.a, k.b)))
        graph = nx.Graph((k.a, k.b, {"km": k.km}) for k in free if all(k.id not in p.links for p in others))
        km = sum(network.plant.link_by_id[k].km for k in hop.links)
        if nx.shortest_path_length(graph, hop.a, hop.b, "km") < km:
            return True
    return False


def flaws(network, design):
    found = Counter()
    for circuit in (c for c in network.circuits if c.id not in network.inventory.carried_ids):
        legs, stops = design.legs_of.get(circuit.id, ()), [circuit.a]
        for leg in legs:
            stops.append(leg.b if leg.a == stops[-1] else leg.a)
        for first, last in combinations(range(len(stops)), 2):
            old, ends = legs[first:last], (stops[first], stops[last])
            for ring in (ring for ring in design.rings if set(ends) <= set(ring.sites)):
                for a, b in (ends, ends[::-1]):
                    if a != b and not has_room(network, design, ring, a, b, circuit, old):
                        continue
                    if len(old) > 1:
                        found["hand-off"] += 1
                    elif own := design.ring_by_id.get(old[0].ring):
                        is_shorter = lengths(network, ring, a, b) < lengths(network, own, old[0].a, old[0].b)
                        found["long way"] += is_shorter
    return +found


@pytest.mark.parametrize(("method", "seeds"), [("rpa", range(30)), ("best", range(30, 42))])
def test_no_needless_hand_off_or_long_way_stays_and_nothing_is_worse(method, seeds, monkeypatch):
    passes, cured = [], Counter()

    def watched(network, design, progress):
        passes.append((design, plainest(network, design, progress)))
        return passes[-1][1]

    monkeypatch.setattr("ringplanner.planning.fewest_adms.plainest", watched)
    monkeypatch.setattr("ringplanner.planning.circuits.run.Groomer._raise_bound", lambda *_: iter(()))
    monkeypatch.setattr("ringplanner.planning.circuits.run.FIRST_COOLING", 100)
    monkeypatch.setattr("ringplanner.planning.circuits.run.LONGEST_COOLING", 300)
    for seed in seeds:
        network = crowded(seed)
        design = plan(network, method=method, time_limit=60)
        before = passes[-1][0]
        assert not flaws(network, design), seed
        assert all(set(ring.sites) <= set(before.ring_by_id[ring.id].sites) for ring in design.rings), seed
        assert all(design.legs_of[item.id] == item.legs for item in network.in_service), seed
        was, now = (Exposure.of(network, each).places for each in (before, design))
        assert all(len(places) <= len(was[name]) for name, places in now.items()), seed
        assert not any(has_a_shortcut(network, ring) for ring in design.rings if not ring.locked), seed
        for ring in design.rings:
            needed = {end for _, leg in design.legs_on.get(ring.id, ()) for end in (leg.a, leg.b)}
            assert set(ring.sites) == needed, seed
        cured += flaws(network, before)
    assert cured["long way"], "the search left nothing to cure"


def test_of_circuits_sent_by_a_hub_for_no_reason_only_those_without_room_stay_so():
    gone = stayed = 0
    for seed in range(0, 60, 3):
        network = crowded(seed)
        hub, halves = min(network.hubs), []
        whole = [c for c in network.circuits if {c.a, c.b} <= set("ABCDEF") - {hub}]
        for c in whole:
            halves += replace(c, id=f"{c.id}a", b=hub), replace(c, id=f"{c.id}b", a=hub)
        split = plan(replace(network, circuits=tuple(halves)), method="rpa")
        carried = tuple(Carried(c.id, split.legs_of[f"{c.id}a"] + split.legs_of[f"{c.id}b"]) for c in whole)
        network = replace(network, circuits=tuple(whole))
        design = made_plain(network, replace(split, carried=carried, lower_bound=0))
        assert not flaws(network, design) and design.adms <= split.adms, seed
        gone += sum(len(item.legs) == 1 for item in design.carried)
        stayed += sum(len(item.legs) == 2 for item in design.carried)
    assert gone and stayed


def by_hand(network, rings, *ways):
    """Rings as "AB BC CA", a link to a hop, and ways as "R1:AB:1 R2:BC:1", each leg with its slot."""
    link, kind = {frozenset(k.id): k.id for k in network.links}, network.settings.ring_types[0]
    made = []
    for n, text in enumerate(rings, 1):
        paths = (RingLightpath(f"R{n}-{h}", *h, (link[frozenset(h)],), added=True) for h in text.split())
        made.append(Ring(f"R{n}", n, tuple(paths), kind.rate, protection=kind.protection))
    carried = []
    for n, way in enumerate(ways, 1):
        legs = (leg.split(":") for leg in way.split())
        carried.append(Carried(f"C{n}", tuple(Leg(ring, *ends, (int(slot),)) for ring, ends, slot in legs)))
    design = Design("best", sum(ring.adms for ring in made), 0, False, tuple(made), carried=tuple(carried))
    assert verify(network, design) == []
    return design


def made_plain(network, design, progress=None):
    design = plainest(network, design, progress or Progress())
    assert verify(network, design) == []
    return design


def test_a_hand_off_goes_with_the_ring_and_the_adm_that_only_it_used():
    network = with_hubs(groomed(SQUARE, "AB:DS3 AB:DS3"), "C")
    design = by_hand(network, ["AB BC CA", "AC CD DA"], "R2:AC:1 R1:BC:1", "R1:AB:2")
    design = made_plain(network, design)
    assert design.legs_of["C1"] == (Leg("R1", "A", "B", (1,)),)
    assert (design.adms, [ring.sites for ring in design.rings]) == (2, [("A", "B")])


def test_a_circuit_changes_rings_at_the_nearest_hub_that_has_room():
    network = with_hubs(groomed("AH:1 HB:1 AF:50 FB:50 HF:1", "AB:DS3 AH:DS3 AF:DS3 BH:DS3 BF:DS3"), "HF")
    ways = "R1:FA:1 R2:BF:1", "R1:AH:2", "R1:FA:3", "R2:HB:2", "R2:BF:3"
    design = made_plain(network, by_hand(network, ["AH HF FA", "HB BF FH"], *ways))
    assert [(leg.a, leg.b) for leg in design.legs_of["C1"]] == [("A", "H"), ("H", "B")]


def test_a_ring_that_loses_an_adm_no_longer_goes_round_by_it():
    network = groomed("AB:1 BC:9 CA:9 AD:1 DB:1", "AB:DS3")
    (ring,) = made_plain(network, by_hand(network, ["AB BC CA"], "R1:AB:1")).rings
    assert set(ring.links) == {"AB", "AD", "DB"}


def test_a_way_out_to_a_hub_and_back_is_cut_off():
    network = with_hubs(groomed(SQUARE, "AB:DS3"), "AC")
    design = made_plain(network, by_hand(network, ["AB BC CA"], "R1:AC:1 R1:CA:2 R1:AB:3"))
    assert [(leg.a, leg.b) for leg in design.legs_of["C1"]] == [("A", "B")]


def test_a_slot_that_one_circuit_leaves_serves_an_earlier_one():
    network = groomed("AB:1 BC:1 CA:9", "AB:DS3 BC:DS3 2*AB:DS3", "OC-3:blsr4")
    design = by_hand(network, ["AB BC CA"], "R1:BA:2", "R1:CB:1", "R1:AB:2", "R1:AB:3")
    legs = made_plain(network, design).legs_of
    assert [(leg.a, leg.b) for (leg,) in (legs["C1"], legs["C2"])] == [("A", "B"), ("B", "C")]


@pytest.mark.parametrize("fault", [None, "light", "risk"])
def test_a_built_ring_takes_a_circuit_only_if_it_protects_it(fault):
    network = groomed("AB:1 BC:1 CA:1 AD:2 DB:2", "AB:DS3", "OC-48:upsr")
    network = with_light(network, catalogue=GREY) if fault == "light" else network
    network = mark_built(network, plan(network, method="rpa"))
    change = {None: {}, "light": {"loss": 25}, "risk": {"risks": ("duct",)}}[fault]
    links = tuple(replace(k, **change) if k.id in ("AB", "BC") else k for k in network.links)
    network = replace(network, links=links, circuits=(*network.circuits, Circuit("N", "A", "B", "DS3")))
    paths = RingLightpath("x", "A", "B", ("AD", "DB"), True), RingLightpath("y", "B", "A", ("BC", "CA"), True)
    rings = *network.locked_rings, Ring("R2", 2, paths, "OC-48", protection="upsr")
    carried = *network.in_service, Carried("N", (Leg("R2", "B", "A", (1,)),))
    design = plainest(network, Design("best", 4, 2, False, rings, carried=carried), Progress())
    assert (design.legs_of["N"][0].ring, design.optimal) == (("R2", False) if fault else ("R1", True))


def test_stop_ends_the_pass_with_a_sound_design(monkeypatch):
    network, stop = groomed("AB:1 BC:1 CA:9", "AB:DS3", "OC-3:blsr4"), threading.Event()
    design = by_hand(network, ["AB BC CA"], "R1:BA:1")
    monkeypatch.setattr("ringplanner.planning.plainest.SECONDS_AFTER_STOP", 0)
    assert made_plain(network, design, Progress(stop=stop)).carried != design.carried
    stop.set()
    assert made_plain(network, design, Progress(stop=stop)).carried == design.carried

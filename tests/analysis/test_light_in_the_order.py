"""The bill, the cost and the claims of a design with light."""

from dataclasses import replace

from ringplanner import mark_built, plan, verify
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.failures import LINK, Failure, Fate, Simulator
from ringplanner.analysis.light.summary import call_for_light, last_pairs_taken
from ringplanner.analysis.light.work import light_jobs
from ringplanner.analysis.materials import bill_of_materials, in_total, with_cost
from ringplanner.analysis.work import work_list
from ringplanner.model import Light
from tests.support.lit_by_hand import lit, triangle
from tests.support.networks import sketch
from tests.support.with_light import GREY, PRICED, with_light


def at(site, lines):
    return [(line.part_number, line.quantity, line.wavelength) for line in lines if line.site == site]


def test_a_row_for_each_site_and_part_and_a_total_for_each_wavelength():
    network = replace(triangle(), catalogue=PRICED)
    design = lit(
        "R1ABC A MUX 1 B 1 MUX C",
        "R2ABC A MUX 1 B 1 MUX C",
        "R1CA C 1 A",
        "R2CA C 2 A",
    )
    bill = bill_of_materials(network, design)
    both = "2 × DWDM channel 1, 192.10 THz; 2 × DWDM channel 2, 192.15 THz"
    assert at("A", bill) == [("SHELF", 2, ""), ("DW", 4, both), ("MUX", 1, "")]
    assert [row[1:] for row in at("", in_total(bill)) if row[0] == "DW"] == [
        (4, "DWDM channel 1, 192.10 THz"),
        (4, "DWDM channel 2, 192.15 THz"),
    ]
    assert with_cost(network, design).cost == 4 * 1000 + 8 * 120 + 2 * 80
    patches = [task.details for task in work_list(network, design) if task.action == "Patch"]
    assert (
        "R1ABC from A to C, DWDM channel 1, 192.10 THz: the sender → A.MUX → link AB pair 1 out to B"
        in patches
    )


def test_a_regenerator_takes_two_optics_and_priced_fibre_counts():
    parts = tuple(part for part in GREY.parts if part.item != "Amplifier" and part.band != "1310")
    lossy = {"loss": 15}
    network = with_light(
        sketch("AB:2 BC:3 CA:4", "AB"),
        Light(price_per_pair_km=10),
        replace(GREY, parts=parts),
        BC=lossy,
        CA=lossy,
    )
    design = plan(network, method="rpa")
    assert at("C", bill_of_materials(network, design)) == [
        ("G15", 2, "1550 nm"),
        ("REGEN", 1, ""),
        ("link CA", 1, ""),
    ]
    assert design.cost == 2 * 1000 + 6 * 100 + 700 + 10 * 9
    assert verify(network, replace(design, cost=3000)) == [
        '"cost" is 3,000.00, but the order comes to 3,390.00.'
    ]
    assert plan(replace(network, settings=replace(network.settings, light=None)), method="rpa").cost is None


def test_what_rides_a_ring_with_an_unlit_hop_is_never_called_protected():
    network = with_light(sketch("AB BC CA", "AB AB"), catalogue=GREY, BC={"spare_fibres": 2})
    design = plan(network, method="rpa")
    exposure, (ring,) = Exposure.of(network, design), design.unlit_rings
    (lost,) = design.services_on(design.ring_by_id[ring])
    assert exposure.text == "1 fully protected, 1 on rings that are not lit"
    assert exposure.status(lost) == f"not lit: ring {ring}"
    fates = {hit.service: hit.fate for hit in Simulator(network, design).hits(Failure(LINK, "AB"))}
    assert (fates.pop(lost), *fates.values()) == (Fate.UNLIT, Fate.RESTORED)
    assert last_pairs_taken(network, design) == ["BC"]


def test_light_is_offered_only_where_the_data_call_for_it():
    def call(links, **changes):
        network = sketch(links, "AB AB")
        network = replace(network, links=tuple(replace(link, **changes) for link in network.links))
        return call_for_light(network, plan(network, method="rpa"))

    assert call("AB BC CA") == call("AB:2 BC:3 CA:4") == ""
    assert "is 21 km long" in call("AB:2 BC:10 CA:11")
    assert "loses 18 dB" in call("AB BC CA", loss=9)
    assert "has 2 spare fibres, and its rings take 4" in call("AB BC CA", spare_fibres=2)


def test_a_new_signal_through_built_filters_has_its_optics_ordered_and_patched():
    one_pair = {"spare_fibres": 2}
    mux_only = replace(PRICED, parts=tuple(p for p in PRICED.parts if not p.name.startswith("AD")))
    network = with_light(sketch("AB:10 AB2:10", "A-B " * 6), catalogue=mux_only, AB=one_pair, AB2=one_pair)
    first = replace(network, lightpaths=network.lightpaths[:4])
    network = replace(mark_built(first, plan(first, time_limit=1)), lightpaths=network.lightpaths)
    design = plan(network, time_limit=1)
    new = sum(not ring.locked for ring in design.rings)
    optics = sum(line.to_order for line in bill_of_materials(network, design) if line.item == "Line optic")
    assert (design.unlit, optics) == ((), 4 * new) and new
    assert {ring for _, _, ring, _ in light_jobs(network, design)} - {None} == {
        r.id for r in design.rings if not r.locked
    }

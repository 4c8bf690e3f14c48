"""Circuits that ride built rings already: by which columns, which way round, and over several."""

import pytest

from ringplanner import InputError, Leg, RingType, plan, save, verify
from ringplanner.analysis.materials import bill_of_materials
from tests.support.importing import read_with_warnings

pytestmark = pytest.mark.usefixtures("brief_grooming")
# Two rings that meet at C, a third at the end of a spur from A, and a spur from B.
LINKS = "link,from,to,km\n" + "".join(
    f"{ends},{ends[0]},{ends[1]},1\n"
    for ends in ("AB", "BC", "CD", "DA", "CE", "EF", "FC", "BS", "ST", "AG", "GH", "HI", "IG")
)
RINGS = """ring,rate,protection,channel,route,ADM sites
Ring 1,OC-12,blsr2,1,A > B > C > D,A; B; C
Ring 2,OC-12,upsr,1,C > E > F,C; E
Twin,OC-12,upsr,2,A > B > C > D,A; B; C; D
Far,OC-12,upsr,1,G > H > I,G; H
"""
HEAD = "name,from,to,rate,ring,slots\n"


@pytest.fixture
def read(tmp_path):
    def read(circuits, rings=RINGS, **options):
        files = {"links.csv": LINKS, "circuits.csv": circuits} | ({"rings.csv": rings} if rings else {})
        return read_with_warnings(tmp_path, files, ring_types=[RingType("OC-12")], **options)

    return read


def legs(network):
    return {item.id: item.legs for item in network.in_service}


@pytest.mark.parametrize("heading", ["system", "bearer", "carried on", "facility"])
def test_a_column_that_names_built_rings_is_not_passed_over(read, heading, tmp_path):
    rows = f"name,from,to,rate,{heading},slots\nX,A,D,DS3,twin,5\n"
    network, warnings = read(rows)
    assert legs(network) == {"X": (Leg("Twin", "D", "A", (5,)),)} and not warnings
    save(read(rows, rings="", columns={heading: "ring"})[0], tmp_path / "net.ringplan")
    later = read_with_warnings(tmp_path, {"rings.csv": RINGS}, tmp_path / "net.ringplan")[0]
    assert legs(later) == legs(network)


@pytest.mark.parametrize(
    ("heading", "cell", "warning"),
    [
        ("slots", "4", "slots were not used"),
        ("status", "in service", "planned and ordered as new"),
        ("status", "planned", ""),
    ],
)
def test_a_live_circuit_without_a_ring_gets_a_warning(read, heading, cell, warning):
    warnings = read(f"name,from,to,rate,{heading}\nX,A,B,DS3,{cell}\n")[1]
    assert warning in warnings and bool(warnings) == bool(warning)


def test_the_warning_counts_live_circuits_without_a_ring_and_names_a_few(read):
    rows = "".join(f"X{n},A,B,DS3,in service\n" for n in range(20))
    warnings = read(f"name,from,to,rate,status\n{rows}")[1]
    assert "20 services" in warnings and '"X1" and 18 more' in warnings and 'column "ring"' in warnings


def test_a_ring_column_can_be_overruled(read):
    rows = "name,from,to,rate,on ring\nX,A,B,DS3,Twin\n"
    assert read(rows)[0].in_service
    assert not read(rows, columns={"on ring": "none"})[0].in_service


@pytest.mark.parametrize("slots", ["2", ""])
@pytest.mark.parametrize(
    ("route", "ends"), [("A > D > C > B", "BA"), ("B > C > D > A", "BA"), ("A > B", "AB")]
)
def test_a_route_says_which_way_round_a_blsr(read, route, ends, slots):
    network, warnings = read(f"name,from,to,rate,ring,slots,route\nX,A,B,DS3,Ring 1,{slots},{route}\n")
    assert legs(network) == {"X": (Leg("Ring 1", *ends, (int(slots or 1),)),)} and bool(warnings) == (
        not slots
    )


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("D,E,DS3,Twin > Ring 2,4 > 7", "Twin:CD:4 Ring 2:CE:7"),
        ("E,D,DS3,Twin; Ring 2,4; 7", "Ring 2:CE:7 Twin:CD:4"),
        ("D,E,DS3,Twin > Ring 2,", "Twin:CD:1 Ring 2:CE:1"),
        ("D,B,DS3,Twin > A > Ring 1,3 > 2", "Twin:DA:3 Ring 1:AB:2"),
        ("A,T,DS3,Twin,9", "Twin:AB:9 BS+ST"),
        ("T,H,DS3,Twin > Far,2 > 3", "ST+BS Twin:AB:2 AG Far:GH:3"),
    ],
)
def test_a_circuit_in_service_may_cross_rings_and_spurs(read, row, expected, tmp_path):
    network, warnings = read(f"{HEAD}X,{row}\n")
    found = (f"{g.ring}:{g.a}{g.b}:{g.slots[0]}" if g.ring else "+".join(g.links) for g in legs(network)["X"])
    assert " ".join(found) == expected and ("along a spur" in warnings) == ("ST" in expected)
    design = plan(network)
    assert verify(network, design) == [] and not any(
        line.to_order for line in bill_of_materials(network, design)
    )
    save(network, tmp_path / "net.ringplan")
    again = read_with_warnings(tmp_path, {"circuits.csv": f"{HEAD}X,{row}\n"}, tmp_path / "net.ringplan")
    assert again == (network, "")


def test_rings_may_each_list_a_circuit_that_crosses_both(read):
    rings = (
        RINGS.replace("sites\n", "sites,carries\n").replace("C; E\n", "C; E,X\n").replace("; D\n", "; D,X\n")
    )
    assert len(legs(read(f"{HEAD}X,D,E,DS3,Twin > Ring 2,4 > 7\n", rings)[0])["X"]) == 2
    with pytest.raises(InputError, match='give its own row the ring "Ring 2 > Twin"'):
        read(f"{HEAD}X,D,E,DS3,,\n", rings)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("A,E,DS3,Twin,", 'no ADM at "E"'),
        ("D,B,DS3,Twin > Ring 1,", 'Name the site, as in "Twin > A > Ring 1"'),
        ("E,H,DS3,Ring 2 > Far,", "have no ADM at one site"),
        ("D,E,DS3,Twin > Ring 2,4", "slots on each"),
        ("B,T,DS3,Twin,", "join and leave"),
    ],
)
def test_a_way_that_cannot_be_told_is_refused(read, row, cause):
    with pytest.raises(InputError, match=f"circuits.csv, row 2: .*{cause}"):
        read(f"{HEAD}X,{row}\n")

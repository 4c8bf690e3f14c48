"""Each way in which systems, wavelengths and the ways of carry_all can be wrong is found."""

from dataclasses import replace

import pytest

from ringplanner import (
    InputError,
    Leg,
    RingType,
    System,
    mark_built,
    plan,
    verify,
)
from ringplanner.model import Catalogue, Fibre, Light, Part, Section, Unit, Unlit
from ringplanner.verifying.locks import broken_services, broken_systems
from tests.support.lit_by_hand import PARTS, optic
from tests.support.systems_by_hand import BUILT, NETWORK, P1, RING, S1, S2, WAYS, built, design, on


def ruled(network=NETWORK, **rules):
    return replace(network, settings=replace(network.settings, **rules))


def changed(name, network=NETWORK, **fields):
    services = network.demand.service_by_id.values()
    return network.with_services(replace(s, **fields) if s.id == name else s for s in services)


def with_terminal(rate):
    return replace(NETWORK, catalogue=Catalogue((Part("Terminal", rate),)))


def first(**fields):
    return design((replace(S1, **fields), S2))


def wave(**fields):
    return design(wavelengths=(replace(P1, **fields),))


DIRECT = System("S3", "OC-12", "A", "B", ("AB",), 2)
BARE = replace(NETWORK, nodes=tuple(replace(n, equipment=n.id != "C") for n in NETWORK.nodes), lightpaths=())
LARGE = changed("C3", signal="OC-48")
TAIL = (Leg(None, "T", "S", links=("TS",)),)
UNDER_TAIL = System("C3/1", "OC-48", "S", "T", ("TS",), 2, part_of="C3")
CUT_OFF = replace(NETWORK, links=NETWORK.links[:-1], circuits=NETWORK.circuits[1:])

SOUND = {
    "as drawn": (NETWORK, design()),
    "without wavelengths": (NETWORK, design(wavelengths=())),
    "a terminal's rate": (with_terminal("oc3"), first(rate="OC-3")),
    "a terminal for any rate": (with_terminal(None), first(rate="OC-48")),
    "a rate of the user's own": (
        ruled(ring_types=(RingType("OC-12"), RingType("radio", slots=2))),
        first(rate="radio"),
    ),
    "an empty system": (NETWORK, design((S1, S2, DIRECT))),
    "no channels": (NETWORK, design((S1, S2, *(replace(DIRECT, id=n, channel=0) for n in "XY")))),
    "by choice beside a ring": (NETWORK, design((S1, S2, DIRECT), C4=(on("S3", "AB", 1),))),
    "by choice the long way": (
        NETWORK,
        design(
            (
                S1,
                S2,
                replace(DIRECT, b="C", links=("CA",)),
                replace(DIRECT, id="S4", a="C", links=("BC",), channel=3),
            ),
            C4=(on("S3", "AC", 1), on("S4", "CB", 1)),
        ),
    ),
    "too large for a system": (LARGE, design(wavelengths=(P1, UNDER_TAIL), C3=TAIL)),
    "live on its own terminals": (
        replace(NETWORK, connected=frozenset({"C3", "P1"})),
        replace(design(wavelengths=(), C3=None), fingerprint="x"),
    ),
    "no fibre": (CUT_OFF, design((S1,), C1=None, C3=None)),
    "built": (BUILT, design()),
    "built, with carry_all off": (ruled(BUILT, carry_all=False), design()),
    "built at a rate no longer on offer": (built(first(rate="OC-3")), first(rate="OC-3")),
    "built before it was to be protected": (changed("P1", BUILT, protected=True), design()),
    "live on a system beside a ring": (
        built(made := design((S1, S2, DIRECT), C4=(on("S3", "AB", 1),)), changed("C4", protected=True)),
        made,
    ),
    "live on a tail": (
        replace(built(made := design(C2=(Leg(None, "S", "A", links=("SA",)), WAYS["C2"][1])))),
        replace(made, fingerprint="x"),
    ),
}


@pytest.mark.parametrize("case", SOUND)
def test_sound_designs_are_accepted(case):
    assert verify(*SOUND[case]) == []


UNSOUND = [
    ("Switch carry_all on", ruled(carry_all=False), design()),
    ("no protection, but is on a ring", ruled(carry_all=False), design()),
    ("none of its legs is on a ring", ruled(carry_all=False), design()),
    ('"S1": its route has a gap', NETWORK, first(links=("TS", "SA"))),
    ('"S1": it has no links', NETWORK, first(links=())),
    ('terminal at "C"', BARE, design((S1, S2, replace(DIRECT, b="C", links=("CA",))), (), "C3 C4")),
    ("neither the rate of a ring type", with_terminal("OC-3"), first(rate="OC-48")),
    (
        "neither the rate",
        ruled(ring_types=(RingType("OC-12"), RingType("radio", slots=2))),
        first(rate="radio", slots=3),
    ),
    ("has an unknown rate", NETWORK, first(rate="fast")),
    ("has no rate", NETWORK, first(rate=None)),
    ("has 12 slots, and not 99", NETWORK, first(slots=99)),
    ("which only a wavelength can be", NETWORK, first(part_of="C1")),
    ("needs an id", NETWORK, design((S1, S2, replace(DIRECT, id=" ")))),
    ("2 systems or wavelengths have this id", NETWORK, design((S1, S2, replace(DIRECT, id="P1")))),
    ("a ring, or a lightpath in one", NETWORK, design((S1, S2, replace(DIRECT, id="R")))),
    ("a ring, or a lightpath in one", NETWORK, design((S1, S2, replace(DIRECT, id=RING.lightpaths[0].id)))),
    ("a service has this id", NETWORK, design((S1, S2, replace(DIRECT, id="C1")))),
    ("channels count from 1", NETWORK, first(channel=-1)),
    ('"R" both use channel 1 on link "BC"', NETWORK, wave(channel=1)),
    ('"S1" both use channel 1', NETWORK, design((S1, S2, replace(S1, id="S3")))),
    (
        '"Old" both use channel 2',
        replace(NETWORK, unlocked_rings=(replace(RING, id="Old", channel=2),)),
        design(),
    ),
    ('shares STS 1 of system "S2" with "C1"', NETWORK, design(C3=(on("S2", "ST", 1),))),
    ('shares STS 1 of system "S1"', NETWORK, design(C2=(on("S1", "AS", 1, 1), WAYS["C2"][1]))),
    ("only slots 1 to 12", NETWORK, design(C3=(on("S2", "TS", 13),))),
    ('OC-48 does not fit system "S2"', LARGE, design()),
    ('"S1" has no terminal at "T"', NETWORK, design(C3=(on("S1", "TS", 2),))),
    ('no system "S9"', NETWORK, design(C3=(on("S9", "TS", 2),))),
    ('no system "P1"', NETWORK, design(C3=(on("P1", "TS", 2),))),
    ("both a ring and a system", NETWORK, design(C4=(replace(WAYS["C4"][0], system="S1"),))),
    (
        "a lightpath does not fit system",
        NETWORK,
        design(listed="C3 C4", wavelengths=(), P1=(on("S1", "BC", 5),)),
    ),
    ('"C3" has no legs', NETWORK, design(C3=None)),
    ('"C4" has no legs', NETWORK, design(C4=None)),
    ('"C3" crosses no ring', NETWORK, design(listed="C4 P1")),
    ('"C4" is to have no protection, and must be listed', NETWORK, design(listed="C3 P1")),
    ('"C1" is listed as unprotected, but is to be protected', BUILT, design(listed="C1 C3 C4 P1")),
    ('"C3" occurs 2 times', NETWORK, design(listed="C3 C3 C4 P1")),
    ("but a system can hold it", NETWORK, design(wavelengths=(), C3=TAIL)),
    (
        "but a system can hold it",
        changed("C3", with_terminal("OC-48"), signal="OC-48"),
        design(wavelengths=(), C3=TAIL),
    ),
    ('hand_offs is "never"', ruled(hand_offs="never"), design()),
    (
        "but a ring can hold it",
        changed("C4", protected=True),
        design((S1, S2, DIRECT), C4=(on("S3", "AB", 1),)),
    ),
    (
        'tail from "A" to "B", which a ring can join',
        changed("C2", b="A"),
        design(
            (S2, replace(S1, b="B", links=("SA", "AB"), channel=2)),
            C1=None,
            C2=(on("S1", "SB", 1, 2), on("R", "BA", 1, 2)),
        ),
    ),
    ('"P1" has no wavelength', NETWORK, replace(design(wavelengths=()), fingerprint="x")),
    ('"P1" has no wavelength', LARGE, design(wavelengths=(UNDER_TAIL,), C3=TAIL)),
    ('to "S" has no wavelength', LARGE, design(C3=TAIL)),
    (
        "both carry the tail",
        LARGE,
        design(wavelengths=(P1, UNDER_TAIL, replace(UNDER_TAIL, id="X", channel=3)), C3=TAIL),
    ),
    ("has no tail with its ends", NETWORK, design(wavelengths=(P1, replace(UNDER_TAIL, rate="DS3")))),
    ('"P9", which is not in the network', NETWORK, wave(part_of="P9")),
    ('wavelength "P1": its route has a gap', NETWORK, wave(links=("SA",))),
    ("its rate is 100G", NETWORK, wave(rate="100G")),
    ('must join "B" and "C"', NETWORK, wave(b="A", links=("CA",))),
    ("left its fixed route", NETWORK, wave(links=("CA", "AB"))),
    ('built system "S1" has not been kept', BUILT, first(channel=5)),
    ('built wavelength "P1" has not been kept', BUILT, design(wavelengths=())),
    ('pinned system "S1" has not been kept', built(first(planned=True)), first(channel=5)),
    ('"C3" is in service, but has not been kept', BUILT, design(C3=(on("S2", "TS", 3),))),
]


@pytest.mark.parametrize(("fault", "network", "made"), UNSOUND, ids=[case[0] for case in UNSOUND])
def test_each_fault_is_found(fault, network, made):
    assert fault in " ".join(verify(network, made))


def test_a_lightpath_on_a_ring_has_no_whole_wavelength():
    network = changed("P1", protected=True)
    made = plan(ruled(replace(network, circuits=()), carry_all=False), time_limit=1)
    found = verify(replace(network, circuits=()), replace(made, wavelengths=(replace(P1, channel=9),)))
    assert "a lightpath in one, has this id too" in " ".join(found)


@pytest.mark.parametrize(
    ("network", "name", "reason"),
    [
        (replace(BUILT, links=BUILT.links[:-1]), "S2", '"TS", which does not exist'),
        (replace(BUILT, lightpaths=()), "P1", "not in the network"),
        (changed("P1", BUILT, rate="100G"), "P1", "its rate is 10G"),
        (built(wave(channel=1)), "P1", "both use channel 1"),
        (built(design((S1, S2, S2))), "S2", "have this id"),
        (changed("C3", BUILT, signal="OC-3"), "C3", "needs 3 slots"),
        (replace(BUILT, systems=(S1,)), "C3", 'no system "S2"'),
    ],
)
def test_what_is_built_but_cannot_be_kept_is_refused_before_planning(network, name, reason):
    assert not broken_systems(BUILT) | broken_services(BUILT)
    with pytest.raises(InputError, match=f'"{name}" cannot .*{reason}'):
        plan(network, time_limit=1)


LIT_NETWORK = replace(
    ruled(light=Light()),
    links=tuple(replace(link, loss=7) for link in NETWORK.links),
    catalogue=Catalogue((*PARTS, optic("O12", "1550", "OC-12"), optic("O10", "1550", "10G"))),
)


def both_ways(line, part, pair=1):
    path = tuple(Fibre(link, pair) for link in line.links)
    return Section(line.id, line.a, line.b, part, path=path), Section(
        line.id, line.b, line.a, part, path=path
    )


def lit(first=None, dark=(), made=None):
    """`first` is the light of S1. The ring is left dark."""
    first = both_ways(S1, "O12") if first is None else first
    sections = (*first, *both_ways(S2, "O12"), *both_ways(P1, "O10"))
    unlit = (*(path.id for path in RING.lightpaths), *dark)
    return replace(made or design(), sections=sections, unlit=tuple(Unlit(name, "") for name in unlit))


LOSSY = replace(LIT_NETWORK, links=tuple(replace(link, loss=40) for link in NETWORK.links))
ON_RECORD = replace(built(design(), LIT_NETWORK), sections=both_ways(S1, "O12"))
TWIN = replace(S1, id="S3", channel=2)


@pytest.mark.parametrize(
    ("network", "made", "fault"),
    [
        (LIT_NETWORK, lit(), ""),
        (ruled(LIT_NETWORK, line_optics=4), lit(), ""),
        (LIT_NETWORK, lit(made=first(channel=0)), ""),
        (LIT_NETWORK, lit((), ["S1"]), ""),
        (built(design(), LIT_NETWORK), lit(()), ""),
        (ON_RECORD, lit(), ""),
        (LIT_NETWORK, lit(()), '"S1" has no light'),
        (built(first(planned=True), LIT_NETWORK), lit(()), '"S1" has no light'),
        (LIT_NETWORK, replace(lit(), sections=lit().sections[:4]), '"P1" has no light'),
        (replace(LIT_NETWORK, locked_rings=(RING,)), design(), "the design has none"),
        (LIT_NETWORK, lit(dark=["S1"]), "unlit, but has light"),
        (LIT_NETWORK, lit(both_ways(S1, "O12")[:1]), "has no opposite"),
        (LIT_NETWORK, lit(both_ways(S1, "G15")), "not on offer for OC-12"),
        (LIT_NETWORK, lit(both_ways(replace(S2, id="S1"), "O12", 2)), "leaves its route"),
        (
            LIT_NETWORK,
            lit(both_ways(S1, "O12") + both_ways(TWIN, "O12"), made=design((S1, S2, TWIN))),
            "it shares pair 1",
        ),
        (LOSSY, lit(), 'the light of "S1" from "S" to "A"'),
        (ON_RECORD, lit(both_ways(S1, "O12", 2)), "is built, but has not been kept"),
    ],
)
def test_systems_and_wavelengths_are_lit_like_hops(network, made, fault):
    found = " ".join(verify(network, made))
    assert fault in found and bool(found) == bool(fault)


@pytest.mark.parametrize(("channel", "is_passed"), [(1, False), (2, True)])
def test_light_is_on_the_channel_of_its_system(channel, is_passed):
    only_2 = Part("Filter", None, "ONLY2", band="dwdm", channels=(2, 2), loss=1)
    parts = (*LIT_NETWORK.catalogue.parts, optic("D12", "dwdm", "OC-12"), only_2)
    sections = [replace(s, path=(s.a, *s.path, s.b)) for s in both_ways(S1, "D12")]
    made = replace(lit(sections, made=first(channel=channel)), units=tuple(Unit(s, s, "ONLY2") for s in "SA"))
    assert (verify(replace(LIT_NETWORK, catalogue=Catalogue(parts)), made) == []) == is_passed


@pytest.mark.parametrize("ends", ["BC", "SB"])
def test_a_lightpath_stays_on_its_built_wavelength_when_a_ring_could_hold_it(ends):
    network = changed("P1", a=ends[0], b=ends[1], links=None)
    standing = mark_built(network, plan(network, time_limit=1))
    made = plan(changed("P1", standing, protected=True), time_limit=1)
    assert made.wavelengths == standing.wavelengths != ()
    assert "keeps the wavelength" in next(item.reason for item in made.unprotected if item.id == "P1")

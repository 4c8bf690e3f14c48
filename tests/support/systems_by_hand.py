"""A design with systems that is written out by hand: a triangle ABC, and a spur from A by S to T."""

from dataclasses import replace

from ringplanner import Carried, Design, Leg, Ring, System, Unprotected
from ringplanner.model.rings.ring_shapes import ring_along
from tests.support.circuits import groomed

# C1 and C2 come in from the spur. C3 stays on it. C4 and P1 are unprotected by choice.
_DRAWN = groomed(
    "AB BC CA SA TS", "TB:DS1 SB:DS1 TS:DS3 AB:DS3", lightpaths="BC@10G", hand_offs="needed", carry_all=True
)
NETWORK = _DRAWN.with_services(
    replace(each, protected=each.id not in ("C4", "P1")) for each in _DRAWN.demand.service_by_id.values()
)
RING = ring_along(Ring("R", 1, (), "OC-12", protection="upsr"), "A", ["AB", "BC", "CA"], "AB", NETWORK)
S1, S2 = System("S1", "OC-12", "S", "A", ("SA",)), System("S2", "OC-12", "S", "T", ("TS",))
P1 = System("P1", "10G", "C", "B", ("BC",), 2, part_of="P1")


def on(bearer, ends, slot, tributary=None):
    ring, system = (bearer, None) if bearer == "R" else (None, bearer)
    return Leg(ring, *ends, (slot,), tributary, system=system)


WAYS = {
    "C1": (on("S2", "TS", 1, 1), on("S1", "SA", 1, 1), on("R", "AB", 1, 1)),
    "C2": (on("S1", "AS", 1, 2), on("R", "AB", 1, 2)),
    "C3": (on("S2", "TS", 2),),
    "C4": (on("R", "AB", 2),),
}


def design(systems=(S1, S2), wavelengths=(P1,), listed="C3 C4 P1", **ways):
    return Design(
        *("", 2, 0, False, (RING,)),
        unprotected=tuple(Unprotected(name, "") for name in listed.split()),
        carried=tuple(Carried(name, legs) for name, legs in (WAYS | ways).items() if legs),
        systems=systems,
        wavelengths=wavelengths,
    )


def built(made, network=NETWORK):
    kept = {"systems": made.systems, "wavelengths": made.wavelengths, "in_service": made.carried}
    return replace(network, locked_rings=tuple(replace(ring, locked=True) for ring in made.rings), **kept)


BUILT = built(design())

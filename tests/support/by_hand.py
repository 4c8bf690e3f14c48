"""Designs on a square of fibre, written out so that no plan decides them."""

from dataclasses import replace

from ringplanner import Design, Leg, Ring, verify
from ringplanner.model import Carried
from ringplanner.model.rings.ring_shapes import ring_along
from tests.support.circuits import groomed

SQUARE = "AB:1 BC:2 CD:3 DA:4"
MESH = f"{SQUARE} AX:1 XB:1 CY:1 YD:5 AC:9 BD:9"


def by_hand(network, rings, **ways):
    """Rings as "ABC" for their ADMs on the square, and legs as "R1:AB:1"."""
    kind, made = network.settings.ring_types[0], []
    for number, sites in enumerate(rings.split(), 1):
        ring = Ring(f"R{number}", number, (), kind.rate, protection=kind.protection)
        made.append(ring_along(ring, "A", ("AB", "BC", "CD", "DA"), sites, network))
    carried = tuple(
        Carried(name, tuple(Leg(r, *ends, (int(n),)) for r, ends, n in (k.split(":") for k in text.split())))
        for name, text in ways.items()
    )
    adms = sum(ring.adms for ring in made)
    design = Design("best", adms, 2, adms == 2, tuple(made), carried=carried, fingerprint=network.fingerprint)
    assert verify(network, design) == []
    return design


def handed_off(**settings):
    network = groomed(MESH, "AB:DS3 AB:DS3", hand_offs="hubs", **settings)
    network = replace(network, name="Hub", nodes=tuple(replace(n, hub=n.id == "C") for n in network.nodes))
    return network, by_hand(network, "AC BC AB", C1="R1:AC:1 R2:CB:1", C2="R3:AB:1")

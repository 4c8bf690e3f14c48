"""A system runs beside a ring only where that is cheaper."""

from dataclasses import replace

import pytest

from ringplanner import plan
from ringplanner.model import Light, Part
from tests.support.circuits import groomed
from tests.support.with_light import GREY, with_light


@pytest.mark.parametrize(("rent", "links"), [(0, 2), (50, 1)])
def test_the_ports_of_a_hand_off_are_weighed_against_the_light_that_it_saves(rent, links):
    rules = {"hand_offs": "needed", "carry_all": True, "minimise": "cost"}
    network = groomed("AB:5 BC:5 CA:5 CS:1", "AC:DS3 AS:DS1", "OC-48:upsr", **rules)
    circuits = (network.circuits[0], replace(network.circuits[1], protected=False))
    catalogue = replace(GREY, parts=(*GREY.parts, Part("Port", "DS1", price=20.0)))
    losses = {link.id: {"loss": 3} for link in network.links}
    network = with_light(
        replace(network, circuits=circuits), Light(price_per_pair_km=rent), catalogue, **losses
    )
    assert [len(system.links) for system in plan(network, method="rpa").systems] == [links]

"""The parts that are on offer without a price list."""

import pytest

from ringplanner.model import Catalogue, Light, Network, Part, Settings
from ringplanner.model.equipment.catalogue import LIGHT_ITEMS, LINE_OPTIC, REGENERATOR
from ringplanner.model.equipment.rates import STANDARD_RATES
from ringplanner.model.equipment.signals import LINES
from ringplanner.model.light.generic_parts import GENERIC_PARTS
from ringplanner.model.light_checks import offer_faults

OFFER = Network(settings=Settings(light=Light())).offer
ETHERNET = ("FE", "GbE", "10GbE", "10GbE LAN", "25GbE", "40GbE", "100GbE", "400GbE")
SPEEDS = ("155M", "622M", "1G", "2.5G", "10G", "25G", "40G", "100G", "400G", "OTU2e")


def test_they_are_well_formed_and_have_no_prices():
    assert list(offer_faults(Catalogue(GENERIC_PARTS))) == []
    assert len({part.name for part in GENERIC_PARTS}) == len(GENERIC_PARTS)
    assert {part.item for part in GENERIC_PARTS} == {LINE_OPTIC, *LIGHT_ITEMS}
    for part in GENERIC_PARTS:
        assert part.price is None and (part.has_figures or part.item == REGENERATOR)


def test_every_optic_has_a_window_and_one_that_can_be_amplified_an_osnr():
    for optic in OFFER.of_item(LINE_OPTIC):
        least = optic.launch[1] - optic.receive[1]
        assert least < optic.launch[0] - optic.receive[0] - optic.penalty - Light().margin_db
        assert (optic.osnr is not None) == (optic.band in ("1550", "dwdm"))


@pytest.mark.parametrize("rate", sorted({*LINES, *STANDARD_RATES, *ETHERNET, *SPEEDS}))
def test_every_line_rate_has_a_grey_optic_a_coloured_one_and_a_regenerator(rate):
    bands = {optic.band for optic in OFFER.optics_for(rate)}
    assert "dwdm" in bands and bands & {"1310", "1550"}
    assert OFFER.regenerator_for(rate)


@pytest.mark.parametrize(
    ("rate", "family"),
    [("STM-64", "OC-192"), ("otu2", "OC-192"), ("10G", "10GbE"), ("OTU3", "OC-768"), ("40GbE", "40GbE")],
)
def test_ethernet_and_sonet_have_their_own_classes(rate, family):
    assert {optic.rate for optic in OFFER.optics_for(rate)} == {family}


@pytest.mark.parametrize(("plan", "last"), [(40, 40), (80, 80), (96, 80)])
def test_no_filter_has_channels_that_the_plan_lacks(plan, last):
    filters = Network(settings=Settings(channel_plan=plan)).offer.of_item("Filter")
    assert max(part.channels[1] for part in filters) == last


@pytest.mark.parametrize(
    ("own", "served", "left"),
    [
        ("10GbE", ["10GbE"], ["OC-192", "STM-64", "OTU2", "OC-48"]),
        ("OC-192", ["OC-192", "STM-64"], ["10GbE", "OTU2"]),
        ("OC-48", ["OC-48", "STM-16"], ["OTU1", "OC-192"]),
        ("10G", ["10GbE", "OC-192"], ["OC-48"]),
        (None, ["10GbE", "OC-48"], []),
    ],
)
@pytest.mark.parametrize("price", [None, 900])
def test_a_regenerator_replaces_the_generic_one_only_where_it_serves(own, served, left, price):
    offer = Network(catalogue=Catalogue((Part(REGENERATOR, own, "mine", price),))).offer
    assert {offer.regenerator_for(rate).name for rate in served} == {"mine"}
    assert list(map(offer.regenerator_for, left)) == list(map(OFFER.regenerator_for, left))

"""Files that are added to a project keep its built systems, or say why they cannot."""

from dataclasses import replace

import pytest

from ringplanner import InputError, save
from ringplanner.verifying.locks import broken_services, broken_systems
from tests.support.importing import read_with_warnings
from tests.support.systems_by_hand import BUILT, S1, S2, WAYS, on

ONLY_SYSTEMS = replace(BUILT, locked_rings=(), in_service=BUILT.in_service[2:3])
SERVICES = "circuit,from,to,rate,status\n"


def added(tmp_path, text, network=BUILT):
    save(network, tmp_path / "built.ringplan")
    found, warnings = read_with_warnings(tmp_path, {"more.csv": text}, tmp_path / "built.ringplan")
    assert not broken_systems(found) | broken_services(found)
    return found, warnings


@pytest.mark.parametrize("network", [BUILT, ONLY_SYSTEMS])
@pytest.mark.parametrize(
    "text",
    [
        "link,from,to,km\nSA,S,A,12\nTS,T,S,3\nTC,T,C,4\n",
        f"{SERVICES}C3,T,S,DS3,in service\nP1,B,C,10G,in service\nC9,T,B,DS1,planned\n",
        f"{SERVICES}C3,S,T,DS3,in service\nP1,C,B,10G,in service\n",
    ],
)
def test_rows_that_are_sent_again_change_nothing_that_is_built(text, network, tmp_path):
    found, warnings = added(tmp_path, text, network)
    assert found.inventory == network.inventory and "afresh" not in warnings and "as new" not in warnings


def test_a_circuit_that_moves_on_its_ring_stays_on_its_systems(tmp_path):
    found, _ = added(tmp_path, "circuit,from,to,rate,status,ring,slot\nC1,T,B,DS1,in service,R,5.1.1\n")
    assert found.inventory.legs_of["C1"] == (*WAYS["C1"][:2], on("R", "AB", 5, 1))


@pytest.mark.parametrize("network", [BUILT, ONLY_SYSTEMS])
@pytest.mark.parametrize("row", ["C3,T,S,OC-3,in service", "C3,T,S,DS3,ceased"])
def test_a_system_outlives_its_circuit(row, network, tmp_path):
    found, _ = added(tmp_path, f"{SERVICES}{row}\n", network)
    assert found.systems == (S1, S2) and "C3" not in found.inventory.carried_ids
    assert [item.legs for item in found.ceased] == [WAYS["C3"]]


@pytest.mark.parametrize("network", [BUILT, ONLY_SYSTEMS])
@pytest.mark.parametrize("row", ["P1,B,C,100G,in service", "P1,B,C,10G,ceased"])
def test_a_wavelength_goes_with_its_lightpath(row, network, tmp_path):
    found, _ = added(tmp_path, f"{SERVICES}{row}\n", network)
    assert found.wavelengths == () and [item.id for item in found.ceased] == ["P1"]


def test_a_ring_without_a_channel_keeps_off_those_of_systems(tmp_path):
    found, _ = added(tmp_path, "ring,rate,protection,adm sites\nOld,OC-12,upsr,A;B;C\n")
    assert found.inventory.ring_by_id["Old"].channel == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("link,from,to,km,status\nTS,T,S,3,decommissioned\n", 'the line "S2" runs on it'),
        ("link,from,to,km\nTS,T,A,3\n", '"S2" could not be kept'),
        ("ring,rate,protection,adm sites,channel\nOld,OC-12,upsr,A;B;C,2\n", '"P1" could not be kept'),
    ],
)
def test_what_would_break_a_built_system_is_refused(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        added(tmp_path, text)

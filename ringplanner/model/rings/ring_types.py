"""Naming ring types, suggesting them, and making circuits of lightpaths."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from unicodedata import normalize

from ringplanner.model.checks import ring_type_faults
from ringplanner.model.demand import Circuit, Service
from ringplanner.model.equipment.signals import (
    BLSR2,
    BLSR4,
    OTN,
    SIGNALS,
    SONET,
    UPSR,
    RingType,
    usual_spelling,
)
from ringplanner.model.errors import InputError
from ringplanner.model.network import Network
from ringplanner.text.words import capitalised

_FIBRES = "(?:([24])f?(?:ib(?:re|er)s?)?)?"
_SLOTS = re.compile(r"(\d{1,6}) ?slots?", re.IGNORECASE)
# The rates of a family, from the slowest that is worth grooming onto.
_SONET, _SDH, _OTN = ("OC-12", "OC-48", "OC-192"), ("STM-4", "STM-16", "STM-64"), ("OTU2", "OTU4")


def slots_in(rate: str | None) -> int | None:
    """Of a rate written as "5 slots"."""
    match = _SLOTS.fullmatch((rate or "").strip())
    return int(match[1]) if match else None


def with_rate(circuit: Circuit, rate: str) -> Circuit:
    slots = slots_in(rate)
    return (
        circuit
        if rate == circuit.rate
        else replace(circuit, signal=None if slots else rate or None, slots=slots)
    )


def fits_any(kinds: Iterable[RingType], rate: str | None) -> bool:
    return any(kind.need(rate, slots_in(rate)) for kind in kinds)


def protection_named(text: str) -> str:
    """In the usual words, such as "SNCP" or "4-fibre MS-SPRing". Other text is given back."""
    name = re.sub(r"[\s_/()-]", "", normalize("NFKC", text).casefold())
    if match := re.fullmatch(f"{_FIBRES}(?:blsr|msspring){_FIBRES}", name):
        return BLSR4 if "4" in match.groups() else BLSR2
    return UPSR if re.fullmatch(r"(2f?(ib(re|er))?)?(upsr|sncp?[ins]?)(2f?)?", name) else text


def ring_type_names(text: str) -> list[str]:
    """Of a list as it is typed or printed: "OC-12 UPSR, OC-48 UPSR or OC-192 UPSR"."""
    return [name for part in re.split(r";|(?<!\d),|,(?!\d)| or | and ", text) if (name := part.strip())]


def parse_ring_type(text: str) -> RingType:
    """Such as "OC-48:upsr", "STM-16 4-fibre MS-SPRing" or "15 slots:upsr"."""
    match = re.fullmatch(r"(.*):(.*)", text.strip()) or re.fullmatch(r"(\d+ slots?|\S+) (.+)", text.strip())
    if not match:
        raise InputError(f'"{text}" is no ring type. Write a rate and a protection, as in OC-48:upsr.')
    kind = RingType(usual_spelling(match[1].strip()), protection_named(match[2].strip()), slots_in(match[1]))
    for fault in ring_type_faults(kind):
        raise InputError(capitalised(fault))
    return kind


@lru_cache(maxsize=1024)
def is_small(rate: str | None) -> bool:
    """Whether several such signals would share an ADM of the usual kinds."""
    needs = SIGNALS.get(usual_spelling(rate or ""))
    need = needs and (needs[SONET] or needs[OTN])
    return bool(slots_in(rate) or (need and needs and need.slots < (48 if needs[SONET] else 9)))


def _rates_for(rates: Sequence[str]) -> Sequence[str]:
    if any(rate in SIGNALS and not SIGNALS[rate][SONET] for rate in rates):
        return _OTN
    if all(rate.endswith(("GbE", "G")) for rate in rates) and not {"10GbE", "10G"}.isdisjoint(rates):
        return _OTN
    return _SDH if any(rate.startswith(("STM", "VC", "E", "2M", "34M")) for rate in rates) else _SONET


def suggested_type(services: Iterable[Service]) -> RingType:
    """The slowest UPSR that leaves room beside the largest signal, and holds the traffic in two rings."""
    rates = [usual_spelling(service.rate) for service in services if service.rate]
    kinds = [RingType(rate, UPSR) for rate in _rates_for(rates)]
    known = [rate for rate in rates if fits_any(kinds, rate)]
    for kind in kinds:
        needs = [kind.need(rate, slots_in(rate)) for rate in known]
        sizes = [need.slots / (need.tributaries or 1) for need in needs if need]
        if (
            all(needs)
            and 2 * max(sizes, default=0) <= kind.working_slots
            and sum(sizes) <= 2 * kind.working_slots
        ):
            return kind
    return kinds[-1]


def rates_beside(rate: str) -> Sequence[str]:
    """Itself, and the usual rate on either side of it."""
    rate = usual_spelling(rate)
    family = next((rates for rates in (_SONET, _SDH, _OTN) if rate in rates), (rate,))
    return family[max(0, family.index(rate) - 1) : family.index(rate) + 2]


def with_ring_types(network: Network, kinds: Sequence[RingType]) -> Network:
    """With none given, it keeps its own."""
    return replace(network, settings=replace(network.settings, ring_types=tuple(kinds))) if kinds else network

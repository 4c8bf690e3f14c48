"""Time slots: how many each line has, and how many each signal takes.

SONET and SDH (ITU-T G.707) count here in STS-1s, which are as large as VC-3s. Ethernet is virtually
concatenated. OTN (G.709; RFC 7062 has the counts) counts in tributary slots of 1.25 Gb/s.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from ringplanner.model.equipment.rates import LAN_PHY, known_rate, rate_class
from ringplanner.model.facts import Extra

SONET, OTN = "SONET", "OTN"
UPSR, BLSR2, BLSR4 = "upsr", "blsr2", "blsr4"
MOST_SLOTS = 3072
# A slot has so many groups, and in them room for so many E1s or DS1s.
GROUPS, TRIBUTARY_COUNTS = 7, (21, 28)
GBE_SLOTS = 21


class Need(NamedTuple):
    slots: int
    # They lie in blocks of so many adjacent slots, each of which starts after a multiple of that number.
    block: int = 1
    # If not 0, it takes one of so many tributaries of a slot.
    tributaries: int = 0

    @property
    def aligned(self) -> bool:
        """Whether its slots are all adjacent, so that the first names them."""
        return self.block >= self.slots > 1


class Protection(NamedTuple):
    title: str
    # Whether a circuit takes its slots only from one end to the other.
    by_span: bool
    # One slot in so many is for work.
    share: int
    optics: int
    most_adms: int | None


PROTECTIONS: Mapping[str, Protection] = {
    UPSR: Protection("UPSR", False, 1, 2, None),
    BLSR2: Protection("2-fibre BLSR", True, 2, 2, 16),
    BLSR4: Protection("4-fibre BLSR", True, 1, 4, 16),
}
# A lightpath takes its one span whole. How many optics it has is a rule of the network.
OF_LIGHTPATHS = Protection("", True, 1, 2, None)

# A rate; as a line, its family and slots; and what it takes as a signal on SONET or SDH, and on OTN.
_RATES: tuple[tuple[str, tuple[str, int] | None, Need | None, Need | None], ...] = (
    ("DS1 1.5M 1.544M", None, Need(1, tributaries=28), None),
    ("E1 VC-12 2M 2.048M", None, Need(1, tributaries=21), None),
    ("DS3 E3 STS-1 VC-3 10M 34M 45M 50M", None, Need(1), None),
    ("FE 100M", None, Need(2), Need(1)),
    ("STS-3 VC-4 140M", None, Need(3, 3), None),
    ("155M 155.52M", None, Need(3, 3), Need(1)),
    ("622M 622.08M", None, Need(12, 12), Need(1)),
    ("2.5G", None, Need(48, 48), Need(2)),
    ("STS-192 VC-4-64c", None, Need(192, 192), None),
    ("STS-12 VC-4-4c", None, Need(12, 12), None),
    ("STS-48 VC-4-16c", None, Need(48, 48), None),
    ("GbE 1G", None, Need(GBE_SLOTS), Need(1)),
    ("OC-3 STM-1", (SONET, 3), Need(3, 3), Need(1)),
    ("OC-12 STM-4", (SONET, 12), Need(12, 12), Need(1)),
    ("OC-48 STM-16", (SONET, 48), Need(48, 48), Need(2)),
    ("OC-192 STM-64", (SONET, 192), Need(192, 192), Need(8)),
    ("OC-768 STM-256", (SONET, 768), Need(768, 768), Need(31)),
    ("10GbE 10G", None, Need(192, 192), Need(8)),
    ("40GbE 40G ODU3", None, None, Need(31)),
    ("100GbE 100G ODU4", None, None, Need(80)),
    ("ODU0", None, None, Need(1)),
    ("ODU1", None, None, Need(2)),
    ("ODU2", None, None, Need(8)),
    ("OTU1", (OTN, 2), None, Need(2)),
    ("OTU2", (OTN, 8), None, Need(8)),
    ("OTU3", (OTN, 32), None, Need(31)),
    ("OTU4", (OTN, 80), None, Need(80)),
)
LINES = {name: line for names, line, _, _ in _RATES if line for name in names.split()}
SIGNALS = {name: {SONET: sonet, OTN: otn} for names, _, sonet, otn in _RATES for name in names.split()}
# A circuit of any other signal may give its own slots, as it had to in the files of earlier releases.
SIZED_BY_NAME_ALONE = frozenset(SIGNALS)
_MORE_ON_SONET = {
    **dict.fromkeys(("VT1.5", "VC-11"), Need(1, tributaries=28)),
    "VT2": Need(1, tributaries=21),
    "E4": Need(3, 3),
    **{
        name: Need(3 * n, block)
        for n, block in ((2, 6), (3, 12), (8, 24))
        for name in (f"STS-{3 * n}", f"VC-4-{n}c")
    },
    # The members of a virtually concatenated group may lie anywhere. Small ones take whole slots.
    **{f"{member}-{n}v": Need(3 * n, 3) for member in ("VC-4", "STS-3c") for n in range(1, 257)},
    **{f"{member}-{n}v": Need(n) for member in ("VC-3", "STS-1") for n in range(1, 257)},
    **{f"{member}-{n}v": Need(-(-n // 21)) for member in ("VC-12", "VT2") for n in range(1, 65)},
    **{f"{member}-{n}v": Need(-(-n // 28)) for member in ("VC-11", "VT1.5") for n in range(1, 65)},
}
# LAN PHY is faster than an OC-192's payload.
_MORE_ON_OTN = dict.fromkeys((LAN_PHY, "ODU2e", "OTU2e"), 8) | {f"ODUflex-{n}": n for n in range(1, 81)}
SIGNALS |= {name: {SONET: need, OTN: None} for name, need in _MORE_ON_SONET.items()}
SIGNALS |= {name: {SONET: None, OTN: Need(slots)} for name, slots in _MORE_ON_OTN.items()}
# The sizes above are on an OTU4, whose slots are the largest. These differ on the line with so many slots.
_ON_A_SMALLER_OTU = {
    **{
        (name, 32): Need(32)
        for name, needs in SIGNALS.items()
        if needs[OTN] == Need(31) and "flex" not in name
    },
    **{(name, slots): Need(9) for name in ("ODU2e", "OTU2e") for slots in (8, 32)},
}

_SIGNALS_OF_SPEED = {
    speed: signals.split()
    for speeds, signals in (
        ("1.5M 1.544M", "DS1"), ("2M 2.048M", "E1"), ("34M", "E3"), ("45M", "DS3"), ("100M", "FE"),
        ("1G", "GbE"), ("155M 155.52M", "OC-3 STM-1"), ("622M 622.08M", "OC-12 STM-4"),
        ("2.5G", "OC-48 STM-16 OTU1"), ("10G", "10GbE OC-192 STM-64 OTU2 OTU2e"),
        ("40G", "40GbE OC-768 STM-256 OTU3"), ("100G", "100GbE ODU4 OTU4"),
    )
    for speed in speeds.split()
}  # fmt: skip
_SPEED_OF = {name: signals[0] for speed, signals in _SIGNALS_OF_SPEED.items() for name in (speed, *signals)}
_CONTAINERS = {
    name: names.split()[0]
    for names in ("DS1 VT1.5 VC-11", "E1 VT2 VC-12", "VC-3 STS-1", "VC-4 STS-3 STS-3c", "VC-4-4c STS-12")
    for name in names.split()
}


def usual_spelling(rate: str) -> str:
    return known_rate(rate) or rate


@lru_cache(256)
def signal_of(rate: str) -> str:
    """DS3 for 45M. A speed that several signals have stays a speed."""
    signals = _SIGNALS_OF_SPEED.get(usual_spelling(rate), ())
    return signals[0] if len(signals) == 1 else rate


def speed_of(rate: str) -> str:
    """The same text for rates that are about as fast, such as 10GbE, OC-192 and "Wave service 10G"."""
    rate = next(filter(None, map(known_rate, (rate, *rate.split()[:5]))), rate).removesuffix(" LAN")
    return _SPEED_OF.get(rate, rate.removesuffix("bE"))


def _container(rate: str) -> str:
    """The same text for a container's names in SONET and in SDH, and for the one signal that fills it."""
    name, members = re.subn(r"-\d+v$", "", usual := rate_class(rate) or "")
    return _CONTAINERS.get(name, name) + (usual[len(name) :] if members else "")


def may_be_one_signal(one: str, other: str) -> bool:
    is_speed = not _SIGNALS_OF_SPEED.keys().isdisjoint(map(usual_spelling, (one, other)))
    return _container(one) == _container(other) or (is_speed and speed_of(one) == speed_of(other))


@dataclass(frozen=True, slots=True)
class RingType:
    """A ring that may be built for circuits. `slots` is for a rate that is not known."""

    rate: str
    protection: str = UPSR
    slots: int | None = None
    extra: Extra = field(default_factory=dict, hash=False, repr=False)

    def __str__(self) -> str:
        return f"{self.rate} {self.scheme.title}"

    @property
    def scheme(self) -> Protection:
        return PROTECTIONS[self.protection]

    @property
    def equipment(self) -> tuple[str, str]:
        return self.rate, self.protection

    @property
    def flag(self) -> str:
        """As the command line takes it."""
        return f"{self.rate}:{self.protection}"

    @property
    def line(self) -> tuple[str, int]:
        family, slots = LINES.get(usual_spelling(self.rate), (SONET, 0))
        return family, self.slots or slots

    @property
    def working_slots(self) -> int:
        return self.line[1] // self.scheme.share

    def need(self, signal: str | None, slots: int | None = None) -> Need | None:
        """What a circuit takes of such a ring, or None if it does not fit."""
        name, (family, size) = usual_spelling(signal or ""), self.line
        found = Need(slots) if slots else SIGNALS.get(name, {}).get(family)
        if family == OTN and not slots:
            found = _ON_A_SMALLER_OTU.get((name, size), found)
        return found if found and max(found.slots, found.block) <= self.working_slots else None

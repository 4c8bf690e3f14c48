"""The verifier's own reading of G.707, G.709 and G.841. A slip in the planner's table cannot pass here."""

import math
import re
from typing import NamedTuple

from ringplanner.model import Circuit, RingType
from ringplanner.model.equipment.signals import usual_spelling

_OTU_SLOTS = {"OTU1": 2, "OTU2": 8, "OTU3": 32, "OTU4": 80}
# A plain speed, or a container, that stands for another signal.
_SAME_AS = {
    "1.5M": "DS1", "1.544M": "DS1", "2M": "E1", "2.048M": "E1", "VC-12": "E1", "VC-3": "STS-1",
    "100M": "FE", "1G": "GbE", "10G": "10GbE", "40G": "ODU3", "40GbE": "ODU3", "100G": "ODU4",
    "100GbE": "ODU4", "155M": "OC-3", "155.52M": "OC-3", "622M": "OC-12", "622.08M": "OC-12",
    "2.5G": "OC-48", "140M": "VC-4", "E4": "VC-4", "VT1.5": "DS1", "VC-11": "DS1", "VT2": "E1",
    **dict.fromkeys(("DS3", "E3", "10M", "34M", "45M", "50M"), "STS-1"),
}  # fmt: skip
# An STS-1 has seven groups, each of four DS1s or three E1s.
_IN_A_GROUP = {"DS1": 4, "E1": 3}
_IN_ODU = {
    "FE": 0,
    "GbE": 0,
    "OC-3": 0,
    "OC-12": 0,
    "OC-48": 1,
    "OC-192": 2,
    "10GbE": 2,
    "10GbE LAN": 2,
    "OC-768": 3,
}


class Size(NamedTuple):
    slots: int
    # Its slots lie in runs of so many, and each run starts at 1 more than a multiple of `step`.
    run: int = 1
    step: int = 1
    # How many such share one slot, if they do.
    tributaries: int = 0


class Line:
    """A type of ring, which must be well formed."""

    def __init__(self, kind: RingType) -> None:
        rate = _as_sonet(usual_spelling(kind.rate))
        self._otn = rate in _OTU_SLOTS
        self.slots = kind.slots or _OTU_SLOTS.get(rate) or int(rate.removeprefix("OC-"))
        # A two-fibre ring keeps the upper half of each fibre for protection.
        self.working = self.slots // 2 if kind.protection == "blsr2" else self.slots
        self.reuses_slots = kind.protection != "upsr"
        # A node's number has four bits in the protection protocol.
        self.most_adms = 16 if self.reuses_slots else None
        self._sizes: dict[tuple[str | None, int | None], Size | None] = {}

    def size_of(self, circuit: Circuit) -> Size | None:
        """None if it does not fit."""
        if (key := (circuit.signal, circuit.slots)) not in self._sizes:
            self._sizes[key] = self._size_of(circuit)
        return self._sizes[key]

    def _size_of(self, circuit: Circuit) -> Size | None:
        signal = usual_spelling(circuit.signal or "")
        signal = _as_sonet(_SAME_AS.get(signal, signal))
        size = (
            Size(circuit.slots) if circuit.slots else self._on_otn(signal) if self._otn else _on_sonet(signal)
        )
        # An STS-9c stands in the place of an STS-12c.
        return size if size and (12 if size.run == 9 else size.slots) <= self.working else None

    def _on_otn(self, signal: str) -> Size | None:
        if flex := re.fullmatch(r"ODUflex-(\d+)", signal):
            return Size(int(flex[1]))
        if signal in ("ODU2e", "OTU2e"):
            return Size(8 if self.slots == 80 else 9)
        match = re.fullmatch(r"O[DT]U([0-4])", signal)
        order = int(match[1]) if match else _IN_ODU.get(signal)
        # An OTU4's slots are a little larger than an OTU3's.
        return None if order is None else Size((1, 2, 8, 31 if self.slots == 80 else 32, 80)[order])


def _as_sonet(rate: str) -> str:
    return re.sub(r"^STM-(\d+)$", lambda match: f"OC-{3 * int(match[1])}", rate)


def _on_sonet(signal: str) -> Size | None:
    if signal in _IN_A_GROUP:
        return Size(1, tributaries=7 * _IN_A_GROUP[signal])
    if match := re.fullmatch(r"(?:OC|STS)-(\d+)", signal):
        return _contiguous(int(match[1]))
    if match := re.fullmatch(r"VC-4(?:-(\d+)c)?", signal):
        return _contiguous(3 * int(match[1] or 1))
    if (match := re.fullmatch(r"(.+)-(\d+)v", signal)) and (one := _member(match[1])):
        members = int(match[2])
        return (
            one._replace(slots=members * one.slots)
            if not one.tributaries
            else Size(math.ceil(members / one.tributaries))
        )
    # As STS-1-2v, STS-1-21v and STS-192c.
    return {"FE": Size(2), "GbE": Size(21), "10GbE": _contiguous(192)}.get(signal)


def _member(name: str) -> Size | None:
    return _on_sonet(_SAME_AS.get(name, name).removesuffix("c"))


def _contiguous(slots: int) -> Size:
    """One between the usual sizes starts where the next smaller does."""
    return Size(slots, slots, {6: 3, 9: 3, 24: 12}.get(slots, slots))

"""The classes of optic, and the other parts, that are on offer without a price list.

docs/reference/generic-parts.md says which figures are a standard's, and which are only typical.
"""

from collections.abc import Iterator

from ringplanner.model.equipment.catalogue import (
    AMPLIFIER,
    ATTENUATOR,
    COMPENSATOR,
    FILTER,
    LINE_OPTIC,
    REGENERATOR,
    Part,
)
from ringplanner.model.equipment.rates import known_rate
from ringplanner.model.equipment.signals import speed_of
from ringplanner.model.light.rules import CWDM, DWDM, GREY_1310, GREY_1550

_O, _C, _TYPICAL = GREY_1310, GREY_1550, "typical figures"
# A class, its band, launch and receive powers, penalty, dispersion and OSNR, its reach in km, and its source.
_Class = tuple[
    str, str, tuple[float, float], tuple[float, float], float, float | None, float | None, int, str
]
_OPTICS: dict[str, tuple[_Class, ...]] = {
    "OC-3": (
        ("OC-3 SR-1", _O, (-15, -8), (-23, -8), 1, 18, None, 2, "G.957 I-1"),
        ("OC-3 IR-1", _O, (-15, -8), (-28, -8), 1, 96, None, 15, "G.957 S-1.1"),
        ("OC-3 LR-1", _O, (-5, 0), (-34, -10), 1, 246, None, 40, "G.957 L-1.1"),
        ("OC-3 LR-2", _C, (-5, 0), (-34, -10), 1, None, 18, 80, "G.957 L-1.2"),
        ("OC-3 CWDM", CWDM, (0, 5), (-34, -10), 1, 2400, None, 80, _TYPICAL),
        ("OC-3 DWDM", DWDM, (0, 4), (-28, -9), 1, 2400, 18, 120, _TYPICAL),
    ),
    "OC-12": (
        ("OC-12 SR-1", _O, (-15, -8), (-23, -8), 1, 13, None, 2, "G.957 I-4"),
        ("OC-12 IR-1", _O, (-15, -8), (-28, -8), 1, 74, None, 15, "G.957 S-4.1"),
        ("OC-12 LR-1", _O, (-3, 2), (-28, -8), 1, None, None, 40, "G.957 L-4.1"),
        ("OC-12 LR-2", _C, (-3, 2), (-28, -8), 1, 1600, 18, 80, "G.957 L-4.2"),
        ("OC-12 CWDM", CWDM, (0, 5), (-28, -9), 1, 1600, None, 80, _TYPICAL),
        ("OC-12 DWDM", DWDM, (0, 4), (-28, -9), 1, 2400, 18, 120, _TYPICAL),
    ),
    "OC-48": (
        ("OC-48 SR-1", _O, (-10, -3), (-18, -3), 1, 12, None, 2, "G.957 I-16"),
        ("OC-48 IR-1", _O, (-5, 0), (-18, 0), 1, None, None, 15, "G.957 S-16.1"),
        ("OC-48 LR-1", _O, (-2, 3), (-27, -9), 1, None, None, 40, "G.957 L-16.1"),
        ("OC-48 LR-2", _C, (-2, 3), (-28, -9), 2, 1600, 21, 80, "G.957 L-16.2"),
        ("OC-48 CWDM", CWDM, (0, 5), (-28, -9), 2.5, 1600, None, 80, _TYPICAL),
        ("OC-48 DWDM", DWDM, (0, 4), (-28, -9), 2, 2400, 21, 120, _TYPICAL),
    ),
    "OC-192": (
        ("OC-192 SR-1", _O, (-6, -1), (-11, -1), 1, 6.6, None, 2, "G.691 I-64.1"),
        ("OC-192 IR-2", _C, (-1, 2), (-14, -1), 2, 800, 24, 40, "G.691 S-64.2b"),
        ("OC-192 LR-2", _C, (0, 4), (-24, -7), 2, 1600, 24, 80, "G.959.1 P1L1-2D2"),
        ("OC-192 CWDM", CWDM, (-1, 4), (-14, -1), 2, 800, None, 40, _TYPICAL),
        ("OC-192 DWDM", DWDM, (-1, 3), (-24, -7), 2, 1600, 24, 80, _TYPICAL),
    ),
    "OC-768": (
        ("OC-768 VSR", _C, (0, 3), (-6, 3), 2, 40, 30, 2, "G.693 VSR2000-3R2"),
        ("OC-768 DWDM", DWDM, (-2, 1), (-18, 0), 1, 20_000, 15, 80, f"coherent, {_TYPICAL}"),
    ),
    # IEEE 802.3 limits loss and length. The penalty and the dispersion here are those that give its limits.
    "FE": (
        ("100BASE-LX10", _O, (-15, -8), (-25, -8), 4, 35, None, 10, "IEEE 802.3"),
        ("100BASE-EX", _O, (-5, 0), (-34, -10), 1, 246, None, 40, _TYPICAL),
        ("100BASE-ZX", _C, (-5, 0), (-34, -10), 1, 2400, 18, 80, _TYPICAL),
        ("FE DWDM", DWDM, (0, 4), (-28, -9), 1, 2400, 18, 120, _TYPICAL),
    ),
    "GbE": (
        ("1000BASE-LX10", _O, (-9, -3), (-19.5, -3), 4.5, 35, None, 10, "IEEE 802.3"),
        ("1000BASE-EX", _O, (-1, 3), (-22, 1), 1, 140, None, 40, _TYPICAL),
        ("1000BASE-ZX", _C, (0, 5), (-23, -3), 1, 1600, 20, 80, _TYPICAL),
        ("GbE CWDM", CWDM, (0, 5), (-28, -9), 1.5, 1600, None, 80, _TYPICAL),
        ("GbE DWDM", DWDM, (0, 4), (-28, -9), 2, 2400, 20, 120, _TYPICAL),
    ),
    "10GbE": (
        ("10GBASE-LR", _O, (-8.2, 0.5), (-14.4, 0.5), 0, 35, None, 10, "IEEE 802.3"),
        ("10GBASE-ER", _C, (-4.7, 4), (-15.8, -1), 0.2, 680, 24, 40, "IEEE 802.3"),
        ("10GBASE-ZR", _C, (0, 4), (-24, -7), 3, 1600, 24, 80, _TYPICAL),
        ("10GbE CWDM", CWDM, (-1, 4), (-14, -1), 2, 800, None, 40, _TYPICAL),
        ("10GbE DWDM", DWDM, (-1, 3), (-24, -7), 2, 1600, 24, 80, _TYPICAL),
    ),
    "25GbE": (
        ("25GBASE-LR", _O, (-7, 2), (-13.3, 2), 0, 35, None, 10, "IEEE 802.3"),
        ("25GBASE-ER", _O, (-3, 6), (-21, -4), 0, 140, None, 40, "IEEE 802.3"),
        ("25GbE DWDM", DWDM, (0, 5), (-18, -4), 2, 250, 30, 15, _TYPICAL),
    ),
    # The powers of an optic with several lanes are those of one lane.
    "40GbE": (
        ("40GBASE-LR4", _O, (-7, 2.3), (-13.7, 2.3), 0, 35, None, 10, "IEEE 802.3"),
        ("40GBASE-ER4", _O, (-2.7, 4.5), (-21.2, -4.5), 0, 140, None, 40, "IEEE 802.3"),
        ("40GbE DWDM", DWDM, (-2, 1), (-18, 0), 1, 20_000, 15, 80, f"coherent, {_TYPICAL}"),
    ),
    "100GbE": (
        ("100GBASE-LR4", _O, (-4.3, 4.5), (-10.6, 4.5), 0, 35, None, 10, "IEEE 802.3"),
        ("100GBASE-ER4", _O, (-2.9, 2.9), (-20.9, 4.5), 0, 140, None, 40, "IEEE 802.3"),
        ("100G DWDM", DWDM, (-2, 1), (-18, 0), 1, 20_000, 15, 80, f"coherent, {_TYPICAL}"),
    ),
    "400GbE": (
        ("400GBASE-LR8", _O, (-2.8, 5.3), (-9.1, 5.3), 0, 35, None, 10, "IEEE 802.3"),
        ("400G DWDM", DWDM, (-10, -6), (-12, 0), 0.5, 2400, 26, 120, f"coherent, {_TYPICAL}"),
    ),
}
# These speeds have one set of classes for Ethernet, and another for SONET, SDH and OTN.
_SYNCHRONOUS = {"10GbE": "OC-192", "40GbE": "OC-768"}


def _optics() -> Iterator[Part]:
    for rate, classes in _OPTICS.items():
        for name, band, launch, receive, penalty, dispersion, osnr, km, source in classes:
            light = band.upper() if band in (CWDM, DWDM) else f"{band} nm"
            yield Part(
                LINE_OPTIC, rate, name, description=f"{km} km, {light} ({source})", band=band,
                launch=launch, receive=receive, penalty=penalty, dispersion=dispersion, osnr=osnr,
            )  # fmt: skip


def _filters() -> Iterator[Part]:
    def made(band: str, first: int, last: int, loss: float, express: float | None = None) -> Part:
        kind, what = ("OADM", "add-drop filter") if express else ("MUX", "mux/demux")
        return Part(
            FILTER, None, f"{band.upper()} {kind} {first}-{last}",
            description=f"{last - first + 1}-channel {what} ({_TYPICAL})",
            band=band, channels=(first, last), loss=loss, express=express,
        )  # fmt: skip

    yield from (made(DWDM, first, first + 3, 2.5, 1.5) for first in range(1, 40, 4))
    yield from (made(DWDM, 1, last, loss) for last, loss in ((8, 3), (16, 4), (40, 5.5), (80, 7.5)))
    yield from (made(CWDM, first, first + 3, 2, 1.5) for first in (1, 5))
    yield made(CWDM, 1, 8, 3)


def _others() -> Iterator[Part]:
    for least, most, noise in ((5, 15, 7), (15, 25, 6), (25, 35, 5.5)):
        yield Part(
            AMPLIFIER, None, f"EDFA {least}-{most} dB", description=f"C-band amplifier ({_TYPICAL})",
            gain=(least, most), noise_figure=noise, output=20,
        )  # fmt: skip
    for km, loss in ((20, 3.5), (40, 5), (60, 6.5), (80, 8), (100, 9.5)):
        what = f"Compensating fibre for G.652 ({_TYPICAL})"
        yield Part(COMPENSATOR, None, f"DCM {km} km", description=what, dispersion=-17 * km, loss=loss)
    for db in (1, 2, 3, 5, 7, 10, 15, 20):
        yield Part(ATTENUATOR, None, f"Pad {db} dB", description="Fixed attenuator", loss=db)
    for rate in (rate for rate in _OPTICS if rate not in _SYNCHRONOUS.values()):
        speed = rate.removesuffix("bE") if rate[0].isdigit() else rate
        yield Part(REGENERATOR, rate, f"{speed} regenerator", description="Without its optics")


GENERIC_PARTS: tuple[Part, ...] = (*_optics(), *_filters(), *_others())
_GENERIC = {(part.name, part.description) for part in GENERIC_PARTS}


def is_generic(part: Part) -> bool:
    """Also of a copy that has been given a price."""
    return (part.name, part.description) in _GENERIC


def is_of_another_family(optic: Part, rate: str) -> bool:
    """Whether it is a generic class for Ethernet, and the rate is SONET, SDH or OTN; or the reverse."""
    synchronous = _SYNCHRONOUS.get(speed_of(rate))
    if synchronous is None or not is_generic(optic):
        return False
    usual = next(filter(None, map(known_rate, (rate, *rate.split()[:5]))), rate)
    return usual.startswith(("OC", "STM", "OTU")) != (optic.rate == synchronous)

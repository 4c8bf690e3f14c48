"""The optics, regenerators and units that a design's light is made of."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ringplanner.inventory.light import built_sections, darkened_sections, pairs_for
from ringplanner.model import Bearer, Design, Network, RingLightpath, Section, Unit
from ringplanner.model.design import hops_by_id
from ringplanner.model.equipment.catalogue import LINE_OPTIC, REGENERATOR
from ringplanner.model.equipment.channel_plans import CHANNEL_PLANS
from ringplanner.model.light.rules import CWDM, DWDM

NOT_LIT, NOT_RECORDED = "not lit", "not on record"
# ITU-T G.694.2, in the order in which filters are sold: the upper eight first.
CWDM_NM = (*range(1471, 1612, 20), *range(1271, 1452, 20))


class Piece(NamedTuple):
    """`part` is empty for an optic that has not been chosen."""

    site: str
    item: str
    rate: str | None
    part: str
    wavelength: str = ""


def wavelength_text(network: Network, band: str | None, channel: int) -> str:
    if band == DWDM:
        plan = CHANNEL_PLANS[network.settings.channel_plan]
        return f"DWDM channel {channel}, {plan.terahertz(channel):.2f} THz"
    if band == CWDM:
        return f"CWDM channel {channel}" + (f", {CWDM_NM[channel - 1]} nm" if channel <= len(CWDM_NM) else "")
    return f"{band} nm"


def ring_channel(network: Network, design: Design, ring: Bearer) -> int | None:
    """None if its optics say otherwise, or are yet to be chosen. Each hop then has its own wavelength."""
    if not (network.settings.light and ring.channel):
        return ring.channel or None
    parts = network.offer.part_named
    is_lit = ring.id not in design.unlit_rings and ring.id not in design.unlit_systems
    is_on_it = is_lit and all(
        parts[section.optic].band == DWDM and section.channel in (None, ring.channel)
        for hop in ring.lightpaths
        for section in design.sections_of.get(hop.id, ())
    )
    return ring.channel if is_on_it else None


def pairs_used(sections: Iterable[Section]) -> dict[str, set[int]]:
    """By link."""
    pairs: dict[str, set[int]] = {}
    for section in sections:
        for fibre in section.fibres:
            pairs.setdefault(fibre.link, set()).add(fibre.pair)
    return pairs


def light_equipment(network: Network, design: Design) -> tuple[Counter[Piece], Counter[Piece]]:
    """All that the design's hops need, and the part of it that is installed."""
    needed, installed = Counter[Piece](), Counter[Piece]()
    built = built_sections(network, design)
    unlit, passed = {item.id for item in design.unlit}, set[object]()
    for bearer in design.bearers:
        sites, pairs = network.inventory.standing_sites(bearer), pairs_for(network, bearer)
        for hop in bearer.lightpaths:
            for section in design.sections_of.get(hop.id, ()):
                pieces = list(section_pieces(network, bearer, hop, section))
                needed.update(pieces)
                installed.update(pieces if section in built else ())
                passed.update(section.path)
            for site in () if hop.id in design.sections_of else (hop.a, hop.b):
                state = NOT_LIT if hop.id in unlit or site not in sites else NOT_RECORDED
                piece = Piece(site, LINE_OPTIC, network.demand.ring_rate(bearer), "", state)
                needed[piece] += pairs
                installed[piece] += pairs if site in sites else 0
    installed = (installed + _freed_optics(network, design)) & needed
    standing = {unit.id for unit in network.units}
    for unit in design.units:
        # One that serves only an unlocked ring is no part of this design.
        if unit.id in passed or unit.id not in standing:
            needed[piece := _unit_piece(network, unit)] += 1
            installed[piece] += unit.id in standing
    return needed, installed


def _freed_optics(network: Network, design: Design) -> Counter[Piece]:
    """A hop that is lit anew has its old optics, which serve again if they are the ones it needs."""
    hops, freed = hops_by_id(network.locked_rings), Counter[Piece]()
    for section in darkened_sections(network, design):
        if section.of in hops:
            freed.update(section_pieces(network, *hops[section.of], section))
    return freed


def section_pieces(network: Network, bearer: Bearer, hop: RingLightpath, section: Section) -> Iterator[Piece]:
    """The optic that sends it. A regenerator serves both ways, so only one of them counts it."""
    rate, band = network.demand.ring_rate(bearer), network.offer.part_named[section.optic].band
    wavelength = wavelength_text(network, band, section.channel or bearer.channel or 1)
    yield Piece(section.a, LINE_OPTIC, rate, section.optic, wavelength)
    if section.a not in (hop.a, hop.b):
        nodes = network.plant.route_nodes(hop.a, hop.links)
        if nodes.index(section.a) < nodes.index(section.b):
            part = network.offer.regenerator_for(rate)
            yield Piece(section.a, REGENERATOR, rate, part.name if part else "")


def _unit_piece(network: Network, unit: Unit) -> Piece:
    return Piece(unit.site, network.offer.part_named[unit.part].item, None, unit.part)

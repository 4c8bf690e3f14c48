"""What comes out of the field with the rings and ADMs that a design takes out."""

from collections import Counter
from collections.abc import Iterator

from ringplanner.analysis.light.equipment import Piece, section_pieces
from ringplanner.analysis.materials import comes_with_card
from ringplanner.inventory.building import as_lit
from ringplanner.inventory.equipment import optics_for
from ringplanner.inventory.rearranging import adms_taken_out, stock_taken_out
from ringplanner.inventory.spares import added_up
from ringplanner.model import Design, Network
from ringplanner.model.equipment.catalogue import ADM, LINE_OPTIC
from ringplanner.model.inventory import Spare


def taken_out(network: Network, design: Design) -> tuple[Spare, ...]:
    """Shelves, optics, regenerators, units, cards, and ports that are sold apart from their cards."""
    rings, spots = network.inventory.ring_by_id, stock_taken_out(network, design)
    spots.update(
        (site, ADM, network.demand.ring_rate(rings[r])) for r, site in adms_taken_out(network, design)
    )
    equipment = (
        Spare(item, rate, quantity, network.catalogue.part_for(item, rate).part_number)
        for (_, item, rate), quantity in spots.items()
        if not comes_with_card(network, item, rate)
    )
    return added_up((*sorted(equipment, key=lambda each: each.item != ADM), *_light(as_lit(network), design)))


def _light(network: Network, design: Design) -> Iterator[Spare]:
    adms, pieces, passed = set(adms_taken_out(network, design)), Counter[Piece](), set[object]()
    for ring in (
        ring for ring in network.locked_rings if any((ring.id, site) in adms for site in ring.sites)
    ):
        rate = network.demand.ring_rate(ring)
        for hop in ring.lightpaths:
            ends = [site for site in (hop.a, hop.b) if (ring.id, site) in adms]
            sections = [section for section in network.sections if section.of == hop.id] if ends else []
            for section in sections:
                # Without light the design chooses no optics, and those of the ADMs that stay are left in.
                own = section_pieces(network, ring, hop, section)
                pieces.update(
                    p for p in own if network.settings.light or ring.id in design.retired or p.site in ends
                )
                passed.update(section.path)
            if ends and not sections:
                number = (
                    "" if network.settings.light else network.catalogue.part_for(LINE_OPTIC, rate).part_number
                )
                # An ADM with one optic has it on either side.
                yield from (
                    Spare(LINE_OPTIC, rate, (optics_for(network, ring) + (site == hop.a)) // 2, number)
                    for site in ends
                )
        now = design.ring_by_id.get(ring.id)
        known = {(hop.a, hop.links) for hop in ring.lightpaths}
        for hop in (hop for hop in (now.lightpaths if now else ()) if (hop.a, hop.links) not in known):
            for section in design.sections_of.get(hop.id, ()):
                # A regenerator in the place of an ADM has optics of its own, since those are still in use.
                own = section_pieces(network, ring, hop, section)
                pieces.subtract(piece for piece in own if (ring.id, piece.site) not in adms)
    yield from (Spare(piece.item, piece.rate, quantity, piece.part) for piece, quantity in (+pieces).items())
    if network.settings.light:
        staying = [section for section in design.sections if section.of in design.hops]
    else:
        staying = [section for section in network.sections if section.of in design.hops]
    passed.difference_update(step for section in staying for step in section.path)
    for unit in (unit for unit in network.units if unit.id in passed):
        yield Spare(network.offer.part_named[unit.part].item, None, 1, unit.part)

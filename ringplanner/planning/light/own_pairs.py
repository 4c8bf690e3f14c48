"""Giving a hop that a new ADM splits its own pairs back, so that no ring waits for another's."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from ringplanner.inventory.light import (
    as_if_light_were_built,
    built_sections,
    darkened_sections,
    growing_order,
)
from ringplanner.model import Design, Fibre, Network, Section
from ringplanner.model.design import hops_by_id


def on_their_own_pairs(network: Network, design: Design) -> Design:
    """The pairs of a link on which no built light stays are alike, so their numbers may be exchanged."""
    owners, built = hops_by_id(network.locked_rings), built_sections(network, design)
    settled = {fibre for section in built for fibre in section.fibres}
    freed: dict[tuple[str, str], list[Fibre]] = {}
    for section in (section for section in darkened_sections(network, design) if section.of in owners):
        for fibre in section.fibres:
            spare = network.plant.link_by_id[fibre.link].spare_fibres
            if spare is None or 2 * fibre.pair <= spare:
                freed.setdefault((owners[section.of][0].id, fibre.link), []).append(fibre)
    now = {fibre: fibre for section in design.sections for fibre in section.fibres}
    for section in (s for s in design.sections if freed and s.of in design.placement):
        for fibre in (fibre for fibre in section.fibres if now[fibre] not in settled):
            own = freed.get((design.placement[section.of][0].id, fibre.link), [])
            if free := [each for each in own if each not in settled]:
                had, wanted = now[fibre], now[fibre] if now[fibre] in free else free[0]
                now |= {other: had for other, its in now.items() if its == wanted} | {fibre: wanted}
                settled.add(wanted)

    def renumbered(section: Section) -> Section:
        return replace(section, path=tuple(now[s] if isinstance(s, Fibre) else s for s in section.path))

    return replace(design, sections=tuple(map(renumbered, design.sections))) if freed else design


def lit_in_turn(network: Network, design: Design, light: Callable[[Network, Design], Design]) -> Design:
    """As the work is done: each ring grows while the next still shine, and so keeps off their light."""
    bare = replace(design, systems=network.systems, wavelengths=network.wavelengths)
    for name in chain(*growing_order(network, design)):
        rings = tuple(design.ring_by_id[name] if ring.id == name else ring for ring in network.locked_rings)
        step = light(network, replace(bare, rings=rings))
        # One that fails keeps its old light meanwhile, and is tried again with the new rings.
        if name not in step.unlit_rings:
            network = as_if_light_were_built(network, step, rings)
    return light(network, design)

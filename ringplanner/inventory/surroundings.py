"""The small part of a network that bears on the light of one built ring."""

from dataclasses import replace

from ringplanner.model import Network
from ringplanner.model.design import hops_by_id
from ringplanner.model.equipment.catalogue import FILTER


def around(network: Network, ring: str) -> Network:
    """No circuits, and only this ring and the hops that share units with it other than filters."""
    hops = hops_by_id(network.inventory.lit_bearers)
    lit_by = [(hops[s.of][0].id, s) for s in network.sections if s.of in hops]
    active = {u.id for u in network.units if network.offer.part_named[u.part].item != FILTER}
    own = active.intersection(step for name, s in lit_by if name == ring for step in s.path)
    sharing = {s.of for name, s in lit_by if name == ring or not own.isdisjoint(s.path)}
    near = {ring, *(hops[name][0].id for name in sharing)}
    sections = tuple(s for _, s in lit_by if s.of in sharing)
    passed = {step for section in sections for step in section.path}
    return replace(
        network,
        circuits=(),
        in_service=(),
        ceased=(),
        locked_rings=tuple(each for each in network.locked_rings if each.id in near),
        unlocked_rings=tuple(each for each in network.unlocked_rings if each.id in near),
        systems=tuple(each for each in network.systems if each.id in near),
        wavelengths=tuple(each for each in network.wavelengths if each.id in near),
        sections=sections,
        units=tuple(unit for unit in network.units if unit.id in passed),
    )

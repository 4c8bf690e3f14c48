"""What is built: whether it can be as the network has it, and whether a design keeps it so."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ringplanner.model import Design, Network, Ring, RingLightpath, System
from ringplanner.model.equipment.rates import rate_class
from ringplanner.verifying.legs import leg_faults
from ringplanner.verifying.rings import ring_faults
from ringplanner.verifying.slots import slot_faults, system_slot_faults
from ringplanner.verifying.systems import channel_faults, multiplex_faults, name_faults, wavelength_faults


def broken_locks(network: Network) -> dict[str, str]:
    """The locked rings that the network, as it now stands, cannot keep; each with a reason."""
    broken, names, lightpaths, channels = {}, set[str](), set[str](), set[tuple[str, int]]()
    legs = {(item.id, leg.ring) for item in network.in_service for leg in item.legs}
    for ring in network.locked_rings:
        ids, lit = [path.id for path in ring.lightpaths], {(link, ring.channel) for link in ring.links}
        faults = ring_faults(network, ring, built=network.inventory.stands_whole(ring))
        if ring.id in names or len(set(ids) - lightpaths) < len(ids):
            faults.append("its name, or one of its lightpaths, occurs twice among the locked rings.")
        if ring.channel < 1 or lit & channels:
            faults.append(f"its channel {ring.channel} is not free on all its links.")
        for old in network.unlocked_rings:
            if lit.intersection((link, old.channel) for link in old.links):
                faults.append(
                    f'"{old.id}" is still lit on its channel {ring.channel}. Switch that off first.'
                )
        for path in ring.lightpaths:
            if path.part_of and (path.part_of, ring.id) not in legs:
                faults.append(f'it holds a part of "{path.part_of}", whose legs are not in service.')
        names.add(ring.id)
        lightpaths.update(ids)
        channels |= lit
        if faults:
            broken[ring.id] = faults[0]
    return broken


def broken_systems(network: Network) -> dict[str, str]:
    """Likewise, the systems and wavelengths that are built or pinned."""
    systems, wavelengths, inventory = network.systems, network.wavelengths, network.inventory
    legs_of = {item.id: item.legs for item in network.in_service}
    found = [(each.id, fault) for each in systems for fault in multiplex_faults(network, each)]
    found += ((each.id, fault) for each in wavelengths for fault in wavelength_faults(network, each, legs_of))
    found += name_faults(network, inventory.rings, systems, wavelengths)
    found += channel_faults(inventory.lit_rings, (*systems, *wavelengths))
    return dict(reversed(found))


def broken_services(network: Network) -> dict[str, str]:
    """Likewise, what is in service but cannot stay as it is. The locked rings and systems must be sound."""
    rings, broken = {ring.id: ring for ring in network.locked_rings}, {}
    systems = {system.id: system for system in network.systems}
    uses = Counter(item.id for item in network.in_service)
    for item in network.in_service:
        if item.id not in network.demand.service_by_id:
            broken[item.id] = "it is not in the network."
        elif uses[item.id] > 1:
            broken[item.id] = "it is listed twice."
        elif fault := next(leg_faults(network, rings, systems, item), None):
            broken[item.id] = fault
    for ring in rings.values():
        if ring.holds_circuits:
            legs = [pair for pair in network.inventory.legs_on.get(ring.id, ()) if pair[0] not in broken]
            broken |= dict(slot_faults(network, ring, legs))
    for system in systems.values():
        legs = [pair for pair in network.inventory.legs_on.get(system.id, ()) if pair[0] not in broken]
        if not any(multiplex_faults(network, system)):
            broken |= dict(system_slot_faults(network, system, legs))
    return broken


def lock_faults(network: Network, design: Design) -> Iterator[str]:
    for ring in network.locked_rings:
        kept = design.ring_by_id.get(ring.id)
        if kept is None or not _is_kept(network, ring, kept):
            yield f'the locked ring "{ring.id}" has not been kept as it was.'
    for name in {ring.id for ring in design.rings if ring.locked} - {
        ring.id for ring in network.locked_rings
    }:
        yield f'ring "{name}" is marked as locked, but the network does not lock it.'
    for noun, held, given in (
        ("system", network.systems, design.systems),
        ("wavelength", network.wavelengths, design.wavelengths),
    ):
        kept_lines = set(map(_as_it_stands, given)) if held else ()
        for each in held:
            if _as_it_stands(each) not in kept_lines:
                state = "pinned" if each.planned else "built"
                yield f'the {state} {noun} "{each.id}" has not been kept as it was.'
    for item in network.in_service:
        if design.legs_of.get(item.id) != item.legs:
            yield f'"{item.id}" is in service, but has not been kept on its ring and in its slots.'


def _as_it_stands(system: System) -> System:
    return replace(system, planned=False, extra={})


def _is_kept(network: Network, ring: Ring, kept: Ring) -> bool:
    def equipment(each: Ring) -> object:
        return each.channel, network.settings.ring_type(each), rate_class(network.demand.ring_rate(each))

    if equipment(kept) != equipment(ring):
        return False
    if kept.lightpaths == ring.lightpaths:
        return True
    if ring.holds_circuits:
        return (
            network.settings.grow_rings
            and set(ring.sites) < set(kept.sites)
            and _course(network, kept) == _course(network, ring)
        )
    pairs = zip(ring.lightpaths, kept.lightpaths, strict=False)
    return network.settings.reuse_idle and kept.adms == ring.adms and all(_is_reused(*pair) for pair in pairs)


def _course(network: Network, ring: Ring) -> set[tuple[str, str]]:
    """Each link with the node that it leads to."""
    return {
        pair
        for path in ring.lightpaths
        for pair in zip(path.links, network.plant.nodes_reached(path.a, path.links), strict=False)
    }


def _is_reused(old: RingLightpath, new: RingLightpath) -> bool:
    return old == new or (old.added and (old.a, old.b, old.links) == (new.a, new.b, new.links))

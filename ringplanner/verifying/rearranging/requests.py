"""Whether a design does what the settings ask to be rearranged, and no more."""

from collections import Counter
from collections.abc import Iterator, Set

from ringplanner.text.words import count
from ringplanner.verifying.rearranging.changes import Changes


def request_faults(changes: Changes) -> Iterator[str]:
    """Where they ask for nothing, the design speaks for itself."""
    settings, design = changes.network.settings, changes.design
    if not settings.retire and settings.consolidate is None:
        return
    for name in settings.retire:
        if name not in design.retired:
            yield f'ring "{name}" is to be retired, but the design does not retire it.'
    further = [
        name
        for name in design.moves
        if name in changes.moved and not any(leg.ring in settings.retire for leg in changes.live[name])
    ]
    if settings.consolidate is None:
        for name in (name for name in changes.retired if name not in settings.retire):
            yield f'ring "{name}" is retired, but that was not asked for.'
        for name, sites in changes.lost.items():
            yield f'ring "{name}" loses its ADM at "{min(sites)}", but that was not asked for.'
        yield from (f'"{name}" is moved, but is on no ring that is to be retired.' for name in further)
        return
    if len(further) > settings.consolidate:
        yield f"consolidating makes {count(len(further), 'move')}, over the limit of {settings.consolidate}."
    if not settings.may_buy:
        for what in (*_bought_for(changes, set(further)), *_bought_to_join(changes)):
            yield f"{what} is bought only to consolidate, but may_buy is off."


def _bought_to_join(changes: Changes) -> Iterator[str]:
    """A joined hop must do with the units that stand, and the optics that its parts had."""
    network, design = changes.network, changes.design
    standing = {unit.id for unit in network.units}
    for name, lost in changes.lost.items():
        for hop in design.ring_by_id[name].lightpaths:
            if lost.isdisjoint(network.plant.nodes_reached(hop.a, hop.links)):
                continue
            parts = {p.id for p in network.inventory.ring_by_id[name].lightpaths if p.links[0] in hop.links}
            had = Counter((s.a, s.optic) for s in network.sections if s.of in parts)
            sections = design.sections_of.get(hop.id, ())
            for site, optic in Counter((s.a, s.optic) for s in sections) - had:
                yield f'the optic "{optic}" of "{hop.id}" at "{site}"'
            units = {step for section in sections for step in section.path if isinstance(step, str)}
            yield from (f'unit "{unit}"' for unit in sorted(units - standing))


def _bought_for(changes: Changes, moved: Set[str]) -> Iterator[str]:
    """The new equipment that these services use, and no other."""
    design, inventory = changes.design, changes.network.inventory
    users: dict[str, set[str]] = {}
    for name in changes.network.demand.service_by_id:
        for leg in changes.new_legs(name):
            if leg.system is not None and leg.system not in inventory.system_by_id:
                users.setdefault(f'system "{leg.system}"', set()).add(name)
            elif leg.ring is not None and leg.ring not in inventory.ring_by_id:
                users.setdefault(f'ring "{leg.ring}"', set()).add(name)
            elif leg.ring is not None:
                for site in (
                    end for end in (leg.a, leg.b) if end not in inventory.ring_by_id[leg.ring].sites
                ):
                    users.setdefault(f'the ADM of ring "{leg.ring}" at "{site}"', set()).add(name)
    for each in (each for each in design.wavelengths if each.id not in inventory.system_by_id):
        users[f'wavelength "{each.id}"'] = {each.part_of or each.id}
    return (what for what, names in users.items() if names <= moved)

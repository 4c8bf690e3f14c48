"""Giving the rings and systems of a new design the names that they had in the one before."""

from dataclasses import replace

from ringplanner.analysis.changes import as_built
from ringplanner.inventory.building import taken_ids
from ringplanner.inventory.renaming import Renaming
from ringplanner.model import Design, Network, Ring, System
from ringplanner.text.names import Names, numbered_names
from ringplanner.text.words import natural_key


def with_names_of(previous: Design, network: Network, design: Design) -> Design:
    return _with_system_names(previous, network, _with_ring_names(previous, network, design))


def _with_system_names(previous: Design, network: Network, design: Design) -> Design:
    """A system lasts if it has the same ends and rate. If any does, the others get names not used before."""
    kept = network.inventory.system_by_id
    taken = {*taken_ids(network), *design.ring_by_id, *design.placement, *(w.id for w in design.wavelengths)}
    waiting: dict[object, list[str]] = {}

    def identity(system: System) -> object:
        return frozenset((system.a, system.b)), system.rate

    for each in (each for each in reversed(previous.systems) if each.id not in taken):
        waiting.setdefault(identity(each), []).append(each.id)
    new = [each for each in design.systems if each.id not in kept]
    names = {each.id: twins.pop() for each in new if (twins := waiting.get(identity(each)))}
    if not names:
        return design
    fresh = numbered_names("S", {*taken, *previous.system_by_id})
    names |= {each.id: next(fresh) for each in new if each.id not in names}
    design = Renaming(rings=names).of_design(design, network)
    return replace(design, systems=tuple(sorted(design.systems, key=lambda each: natural_key(each.id))))


def _with_ring_names(previous: Design, network: Network, design: Design) -> Design:
    """A ring lasts if it has the same ADMs and type. If any does, the others get names not used before."""
    taken = {*network.inventory.names, *design.system_by_id}
    old = {ring.id: ring for ring in previous.rings if ring.id not in taken}
    new, names = [ring for ring in design.rings if not ring.locked], dict[str, str]()
    for identity in (as_built, lambda ring: (frozenset(ring.sites), ring.equipment)):
        waiting: dict[object, list[str]] = {}
        for ring in reversed(old.values()):
            waiting.setdefault(identity(ring), []).append(ring.id)
        for ring in new:
            if ring.id not in names and (twins := waiting.get(identity(ring))):
                names[ring.id] = old.pop(twins.pop()).id
    if not names:
        return design
    fresh = numbered_names("R", {*previous.ring_by_id, *previous.retired, *taken})
    names |= {ring.id: next(fresh) for ring in new if ring.id not in names}
    ids = Names(
        [*taken_ids(network), *(p.id for r in design.rings for p in r.lightpaths if r.locked or not p.added)]
    )

    def relabelled(ring: Ring) -> Ring:
        paths = (
            replace(p, id=ids.claim(names[ring.id] + p.id.removeprefix(ring.id))) if p.added else p
            for p in ring.lightpaths
        )
        return ring if ring.locked else replace(ring, lightpaths=tuple(paths))

    return Renaming(rings=names).of_design(
        replace(design, rings=tuple(map(relabelled, design.rings))), network
    )

"""One ring on its own: whether it can exist, and whether it obeys the rules."""

from collections import Counter
from collections.abc import Iterator

from ringplanner.model import Network, Ring, RingLightpath
from ringplanner.model.checks import ring_type_faults
from ringplanner.model.equipment.rates import rate_class
from ringplanner.text.lengths import length_text
from ringplanner.text.words import listed
from ringplanner.verifying.standards import Line


def ring_faults(network: Network, ring: Ring, built: bool = False) -> list[str]:
    """What keeps the ring from existing here. One that is `built` is a fact, whatever the rules."""
    faults = list(_cycle_faults(network, ring))
    if not faults:
        faults = [*_equipment_faults(network, ring), *(() if built else broken_rules(network, ring))]
    return faults + [fault for path in ring.lightpaths if (fault := _identity_fault(network, path))]


def _cycle_faults(network: Network, ring: Ring) -> Iterator[str]:
    paths = ring.lightpaths
    if len(paths) < 2:
        yield "it has fewer than two lightpaths."
        return
    passed = []
    for path, following in zip(paths, (*paths[1:], paths[0]), strict=True):
        if path.b != following.a:
            yield f'"{path.id}" ends at "{path.b}", but the next lightpath starts at "{following.a}".'
        reached = network.plant.nodes_reached(path.a, path.links)
        if path.links and not reached:
            yield _gap_in(network, path)
            return
        passed += reached
        if reached[-1:] != [path.b]:
            yield f'the route of "{path.id}" does not lead from "{path.a}" to "{path.b}".'
    for kind, names in (("node", passed), ("link", ring.links)):
        if len(set(names)) < len(names):
            twice = [f'"{name}"' for name, times in Counter(names).items() if times > 1]
            yield f"it is not a simple cycle: it passes the {kind} {listed(twice)} more than once."


def _gap_in(network: Network, path: RingLightpath) -> str:
    here = path.a
    for name in path.links:
        if name not in network.plant.far_ends.get(here, ()):
            break
        here = network.plant.far_ends[here][name]
    cause = f'does not touch "{here}"' if name in network.plant.link_by_id else "is not in the network"
    return f'"{path.id}" uses the link "{name}", which {cause}.'


def _identity_fault(network: Network, path: RingLightpath) -> str | None:
    given = network.demand.lightpath_by_id.get(path.service)
    if path.added:
        known = path.part_of or path.id in network.demand.service_by_id
        return f'"{path.id}" is marked as added, but is a lightpath of the network.' if known else None
    if given is None:
        return f'"{path.id}" is not a lightpath of the network, and is not marked as added.'
    if not given.protected:
        return f'"{path.id}" is to have no protection, but is in a ring.'
    if path.part_of:
        return (
            f'"{path.id}" is a leg, and needs an id of its own.'
            if path.id in network.demand.service_by_id
            else None
        )
    if (path.a, path.b) not in ((given.a, given.b), (given.b, given.a)):
        return f'"{path.id}" must join "{given.a}" and "{given.b}".'
    if given.links is not None and tuple(given.links) != path.links[:: 1 if path.a == given.a else -1]:
        return f'"{path.id}" has left its fixed route.'
    return None


def _equipment_faults(network: Network, ring: Ring) -> Iterator[str]:
    given = network.demand.lightpath_by_id
    rates = {given[path.service].rate for path in ring.lightpaths if path.service in given}
    rates |= {ring.rate} if ring.rate else set()
    if len(set(map(rate_class, rates))) > 1:
        yield f"it mixes the rates {listed(sorted(rate or '(none)' for rate in rates))}."
    for site in filter(network.plant.without_equipment.__contains__, ring.sites):
        yield f'it has an ADM at "{site}", where no equipment may stand.'
    if kind := network.settings.ring_type(ring):
        yield from ring_type_faults(kind)
        if not all(path.added for path in ring.lightpaths):
            yield "it is a ring of circuits, so all its lightpaths must be marked as added."


def broken_rules(network: Network, ring: Ring) -> Iterator[str]:
    settings, kind = network.settings, network.settings.ring_type(ring)
    allowed = [(each.equipment, Line(each).slots) for each in settings.ring_types]
    if kind and not ring.locked and (kind.equipment, Line(kind).slots) not in allowed:
        yield f"{ring.rate}:{ring.protection} is not among the ring types that may be built."
    # Some vendors go past the standard, so a built ring may if the user's own limit allows it.
    is_allowed = network.inventory.stands_whole(ring) and ring.adms <= (settings.max_ring_adms or 0)
    if kind and not is_allowed and ring.adms > (most := Line(kind).most_adms or ring.adms):
        yield f"it has {ring.adms} ADMs, but a {kind.scheme.title} has at most {most}."
    if settings.max_ring_adms is not None and ring.adms > settings.max_ring_adms:
        yield f"it has {ring.adms} ADMs, over the limit of {settings.max_ring_adms}."
    if settings.max_ring_km is not None:
        km = network.plant.route_km(ring.links)
        if km is None:
            yield "its length is unknown, so the limit on length cannot be checked."
        elif sum(map(network.lengths.km.__getitem__, ring.links)) > network.lengths.ring_limit:
            length, limit = (length_text(each, network.length_unit) for each in (km, settings.max_ring_km))
            yield f"it is {length} round, over the limit of {limit}."
    exposed: dict[str, str] = {}
    for path in ring.lightpaths if network.plant.risks_of else ():
        for risk in sorted({risk for link in path.links for risk in network.plant.risks_of.get(link, ())}):
            if exposed.setdefault(risk, path.id) != path.id:
                yield f'"{exposed[risk]}" and "{path.id}" share the risk "{risk}".'

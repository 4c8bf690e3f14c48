"""The network to which a rearranged design is an ordinary addition. The other checks then apply."""

from collections.abc import Iterator
from dataclasses import replace

from ringplanner.model import Carried, Design, Network, Ring, RingLightpath, Section
from ringplanner.model.design import hops_by_id
from ringplanner.verifying.rearranging.changes import Changes

_OLD = " (before the cut-over)"


def remains(changes: Changes) -> tuple[Network, Design]:
    """And the design with the light of its retired rings, which burns until the work is done."""
    network, retired = changes.network, changes.retired
    # What the light of each built hop is called now; None if it goes.
    names: dict[str, str | None] = dict.fromkeys(changes.left_wavelengths)
    rings = tuple(_cut(changes, ring, names) for ring in network.locked_rings if ring.id not in retired)
    channels = {hop.id: ring.channel for ring in retired.values() for hop in ring.lightpaths}
    channels |= _split_by_pins(changes)
    burning = [
        replace(s, of=s.of + _OLD, channel=s.channel or channels[s.of])
        for s in network.sections
        if s.of in channels
    ]
    kept = [
        s if name == s.of else replace(s, of=name)
        for s in network.sections
        if s.of not in channels and (name := names.get(s.of, s.of)) is not None
    ]
    design = _with_light(changes, burning)
    passed = {step for section in (*kept, *burning) for step in section.path}
    return replace(
        network,
        locked_rings=rings,
        unlocked_rings=(
            *network.unlocked_rings,
            *(replace(r, lightpaths=_set_apart(r)) for r in retired.values()),
        ),
        in_service=tuple(_in_service(changes)),
        wavelengths=tuple(w for w in network.wavelengths if w.id not in changes.left_wavelengths),
        sections=(*kept, *burning),
        units=tuple(unit for unit in network.units if unit.id in passed or unit.id in design.unit_by_id),
    ), design


def _split_by_pins(changes: Changes) -> dict[str, int]:
    """The channels of retired hops that pinned ADMs were to cut. Their light has the name that it had."""
    network = changes.network
    hops, found = hops_by_id(network.inventory.lit_bearers), dict[str, int]()
    for section in (section for section in network.sections if section.of not in hops):
        links = {fibre.link for fibre in section.fibres}
        rings = (ring for ring in network.locked_rings if ring.planned and links <= set(ring.links))
        owner = max(rings, key=lambda ring: section.of.startswith(f"{ring.id}-"), default=None)
        if owner and owner.id in changes.retired:
            found[section.of] = owner.channel
    return found


def _set_apart(ring: Ring) -> tuple[RingLightpath, ...]:
    """A lightpath that moves takes its id to its new ring."""
    return tuple(replace(hop, id=hop.id + _OLD) for hop in ring.lightpaths)


def _with_light(changes: Changes, burning: list[Section]) -> Design:
    """A design may list that light under any name, or leave it out."""
    design = changes.design
    if not (burning and changes.network.settings.light):
        return design
    known = {(s.a, s.b, s.optic, s.path) for s in burning}
    others = [s for s in design.sections if s.of in design.hops or (s.a, s.b, s.optic, s.path) not in known]
    passed = {step for section in burning for step in section.path}
    units = (u for u in changes.network.units if u.id in passed and u.id not in design.unit_by_id)
    return replace(design, sections=(*others, *burning), units=(*design.units, *units))


def _in_service(changes: Changes) -> Iterator[Carried]:
    """A live service may keep the hand-offs and tails that it has, whatever the rules say now."""
    for item in changes.network.in_service:
        if item.id not in changes.released:
            yield item
        elif item.id in changes.moved and (legs := changes.design.legs_of.get(item.id)):
            stops = {end for leg in item.legs for end in (leg.a, leg.b)}
            if all({leg.a, leg.b} <= stops and (leg.ring is not None or leg in item.legs) for leg in legs):
                yield replace(item, legs=legs)


def _cut(changes: Changes, ring: Ring, names: dict[str, str | None]) -> Ring:
    """Without its lost ADMs, and idle where a lightpath has left it."""
    kept, lost = changes.design.ring_by_id.get(ring.id), changes.lost.get(ring.id, set())
    if kept is None or len(lost) == ring.adms:
        return ring
    now = {(hop.a, hop.links): hop for hop in kept.lightpaths}
    # The design may start a ring that has shrunk at any of its ADMs.
    first = next((site for site in kept.sites if site in ring.sites), None) if lost else None
    start = ring.sites.index(first) if first is not None else 0
    runs: list[list[RingLightpath]] = []
    for hop in (*ring.lightpaths[start:], *ring.lightpaths[:start]):
        if hop.a in lost and runs:
            runs[-1].append(hop)
        else:
            runs.append([hop])
    hops = []
    for run in runs:
        hop, links = run[0], tuple(link for each in run for link in each.links)
        given = now.get((hop.a, links))
        if len(run) > 1 or (not hop.added and hop.service in changes.released and given != hop):
            idle = RingLightpath(hop.id + _OLD, hop.a, run[-1].b, links, added=True)
            hop = given if given and given.added else idle
            names.update((each.id, None if len(run) > 1 else hop.id) for each in run)
        hops.append(hop)
    return replace(ring, lightpaths=tuple(hops))

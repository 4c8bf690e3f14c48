"""The record of built light: its sections, their units, and the parts that those were bought as."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace

from ringplanner.inventory.equipment import optics_for
from ringplanner.model import Bearer, Design, Fibre, Network, Ring, RingLightpath, Section, Unit
from ringplanner.model.design import hops_by_id
from ringplanner.model.equipment.catalogue import FILTER
from ringplanner.model.equipment.rates import rate_class
from ringplanner.model.light.rules import CWDM, DWDM
from ringplanner.text.names import Names


def pairs_for(network: Network, bearer: Bearer) -> int:
    """The fibre pairs that each of its hops takes, and so the optics at each end of one."""
    return optics_for(network, bearer) // 2 if isinstance(bearer, Ring) else 1


def recorded_channels(network: Network) -> dict[str, int]:
    """By hop, for the sections that give none."""
    hops = hops_by_id(
        (*network.unlocked_rings, *network.locked_rings, *network.systems, *network.wavelengths)
    )
    return {name: bearer.channel for name, (bearer, _) in hops.items()}


def _light_of(network: Network, section: Section, channel: int | None) -> object:
    """Signals through the same filters may have the very same path. Only their channels differ."""
    optic = network.offer.part_named.get(section.optic)
    is_coloured = optic is not None and optic.band in (CWDM, DWDM)
    return section.a, section.optic, section.path, is_coloured and (section.channel or channel or 1)


def recorded_light(network: Network) -> dict[Section, object]:
    """What tells each section on record from all the others, whatever its hop is called."""
    channels = recorded_channels(network)
    return {section: _light_of(network, section, channels.get(section.of)) for section in network.sections}


def _then_and_now(network: Network, design: Design) -> tuple[dict[Section, object], dict[Section, object]]:
    """With its bearer, since a new ring may take over the very light that a grown ring gives up."""
    if not network.sections:
        return {}, {}
    owners = {
        name: bearer.id
        for name, bearer in _bearers_of(network, _links_by_hop(network.sections)).items()
        if bearer
    }
    then: dict[Section, object] = {
        section: (owners.get(section.of), light) for section, light in recorded_light(network).items()
    }
    owners |= {name: bearer.id for name, (bearer, _) in design.hops.items()}
    channels = recorded_channels(network) | {name: each.channel for name, (each, _) in design.hops.items()}
    return then, {s: (owners.get(s.of), _light_of(network, s, channels.get(s.of))) for s in design.sections}


def built_sections(network: Network, design: Design) -> set[Section]:
    """Those of the design that are on record, under any name."""
    then, now = _then_and_now(network, design)
    recorded = set(then.values())
    return {section for section, light in now.items() if light in recorded}


def darkened_sections(network: Network, design: Design) -> list[Section]:
    """Those on record that the design does not keep."""
    then, now = _then_and_now(network, design)
    kept = set(now.values())
    return [section for section, light in then.items() if light not in kept]


def built_kinds(network: Network, link: str) -> str:
    """What has light on record along a link, in words."""
    hops = {section.of for section in network.sections if any(f.link == link for f in section.fibres)}
    systems = hops & network.inventory.system_by_id.keys()
    return "systems" if systems == hops else "rings and systems" if systems else "rings"


def with_light_built(network: Network, design: Design, bearers: Collection[str]) -> Network:
    """`network` has these rings, systems and wavelengths as the design has them, and now their light."""
    if not network.settings.light:
        return network
    new = [s for s in design.sections if s.of in design.hops and design.hops[s.of][0].id in bearers]
    hops = {section.of for section in new}
    return with_record(network, [*(s for s in network.sections if s.of not in hops), *new], design.units)


def with_record(network: Network, sections: Iterable[Section], new_units: Iterable[Unit] = ()) -> Network:
    """A unit that no light passes any longer has been taken out."""
    kept = tuple(sections)
    passed = {step for section in kept for step in section.path}
    units = {unit.id: unit for unit in (*network.units, *new_units) if unit.id in passed}
    names = dict.fromkeys([*(section.optic for section in kept), *(unit.part for unit in units.values())])
    known = {**network.offer.part_named, **{part.name: part for part in network.installed_parts}}
    parts = tuple(known[name] for name in names if name in known)
    return replace(network, sections=kept, units=tuple(units.values()), installed_parts=parts)


def with_light_following(before: Network, after: Network) -> Network:
    """`after` has other rings or systems. Light stays with the hop that has its bearer and fibre, if any."""
    if not after.sections:
        return after
    links = _links_by_hop(after.sections)
    coloured = {part.name for part in after.offer.part_named.values() if part.band in (DWDM, CWDM)}
    tuned = {section.of for section in after.sections if section.optic in coloured and not section.channel}
    bearer_of = _bearers_of(before, links)
    bearers, names = {each.id: each for each in after.inventory.lit_bearers}, dict[str, str]()
    for name, own in links.items():
        was = bearer_of[name]
        now = bearers.get(was.id) if was else None
        if was is None:
            # It is on record without a ring, and has its fibre all the same.
            names[name] = name
        elif now and _is_lit_alike(was, now, name in tuned):
            hops = [hop for hop in now.lightpaths if set(hop.links) <= own]
            if len(hops) == 1 and set(hops[0].links) == own:
                names[name] = hops[0].id
            elif isinstance(now, Ring) and _are_cut_by_pins(now, hops, own):
                # It stays lit as it is until the pinned ADMs are put in.
                names[name] = name
    if all(names.get(name) == name for name in links):
        return after
    return with_record(after, (replace(s, of=names[s.of]) for s in after.sections if s.of in names))


def _links_by_hop(sections: Iterable[Section]) -> dict[str, set[str]]:
    links: dict[str, set[str]] = {}
    for section in sections:
        links.setdefault(section.of, set()).update(fibre.link for fibre in section.fibres)
    return links


def _bearers_of(network: Network, links: Mapping[str, set[str]]) -> dict[str, Bearer | None]:
    known = {name: bearer for name, (bearer, _) in hops_by_id(network.inventory.lit_bearers).items()}
    return {name: known.get(name) or _ring_with_pins_on(network, name, own) for name, own in links.items()}


def _is_lit_alike(was: Bearer, now: Bearer, on_its_channel: bool) -> bool:
    same_rate = was.rate is None or rate_class(was.rate) == rate_class(now.rate)
    same_channel = was.channel == now.channel or not on_its_channel
    optics = {each.scheme.optics if isinstance(each, Ring) else None for each in (was, now)}
    return same_rate and same_channel and len(optics) == 1


def _are_cut_by_pins(ring: Ring, hops: Collection[RingLightpath], links: set[str]) -> bool:
    inner = {hop.a for hop in hops} & {hop.b for hop in hops}
    return {link for hop in hops for link in hop.links} == links and inner <= set(ring.planned)


def _ring_with_pins_on(network: Network, name: str, links: set[str]) -> Ring | None:
    """The ring of a recorded hop that pinned ADMs have cut. A hop of circuits is named after its ring."""
    rings = (
        ring
        for ring in network.locked_rings
        if ring.planned and network.inventory.installed_sites(ring.id)
        if _are_cut_by_pins(ring, [hop for hop in ring.lightpaths if set(hop.links) <= links], links)
    )
    return max(rings, key=lambda ring: name.startswith(f"{ring.id}-"), default=None)


def with_hops_set_apart(network: Network, rings: Collection[str], suffix: str) -> Network:
    """The lit hops of these unlocked rings take names that no new ring will give to its own."""
    lit = {section.of for section in network.sections}
    names = Names([*lit, *hops_by_id(network.inventory.lit_bearers)])
    new = {
        hop.id: (names.claim(hop.id + suffix), ring.channel)
        for ring in network.unlocked_rings
        for hop in ring.lightpaths
        if ring.id in rings and hop.id in lit
    }

    def set_apart(ring: Ring) -> Ring:
        hops = (replace(hop, id=new[hop.id][0]) if hop.id in new else hop for hop in ring.lightpaths)
        return replace(ring, lightpaths=tuple(hops)) if ring.id in rings else ring

    # A design has no such ring to take the channel from.
    sections = (
        replace(s, of=new[s.of][0], channel=s.channel or new[s.of][1]) if s.of in new else s
        for s in network.sections
    )
    return replace(
        network, unlocked_rings=tuple(map(set_apart, network.unlocked_rings)), sections=tuple(sections)
    )


def fibre_still_in_use(network: Network, design: Design, rings: Collection[str]) -> Iterator[str]:
    """These rings or systems may have a pair that another ring frees only when it gets its new ADM."""
    holders = dict[tuple[Fibre, int | None], str]()
    owners = _bearers_of(network, _links_by_hop(network.sections))
    for section in darkened_sections(network, design):
        if (owner := owners[section.of]) and owner.id not in rings:
            holders |= dict.fromkeys(_places(network, section, owner), owner.id)
    for ring in (ring for ring in design.bearers if holders and ring.id in rings):
        both = "both rings" if isinstance(ring, Ring) else "both"
        for section in (s for hop in ring.lightpaths for s in design.sections_of.get(hop.id, ())):
            own = list(_places(network, section, ring))
            for (fibre, channel), holder in holders.items():
                if any(fibre == f and (c == channel or None in (c, channel)) for f, c in own):
                    yield (
                        f'"{ring.id}" takes pair {fibre.pair} of link "{fibre.link}", which "{holder}" frees '
                        f"only when it gets its new ADM. Mark {both} as built."
                    )


def growing_order(network: Network, design: Design) -> tuple[list[str], list[str]]:
    """Of the built rings that get ADMs: those that can in turn, and those that wait for one another."""
    standing, done = network.inventory.installed_sites, list[str]()
    waiting = [r.id for r in design.rings if standing(r.id) and not set(r.sites) <= set(standing(r.id))]
    while waiting:
        free = (name for name in waiting if not any(fibre_still_in_use(network, design, [*done, name])))
        if (ring := waiting[0] if len(waiting) == 1 else next(free, None)) is None:
            break
        done.append(ring)
        waiting.remove(ring)
    return done, waiting


def _places(network: Network, section: Section, bearer: Bearer) -> Iterator[tuple[Fibre, int | None]]:
    """Without a filter it takes its pairs whole, and has no channel on them."""
    parts, passed = network.offer.part_named, set(section.path)
    is_shared = any(unit.id in passed and parts[unit.part].item == FILTER for unit in network.units)
    return ((fibre, (section.channel or bearer.channel) if is_shared else None) for fibre in section.fibres)


def without_cut_light(network: Network) -> Network:
    """A hop of an unlocked ring is dark once some of its fibre has been deleted or moved."""
    unlocked = {hop.id for ring in network.unlocked_rings for hop in ring.lightpaths}
    cut = {
        section.of
        for section in network.sections
        if section.of in unlocked
        if network.plant.nodes_reached(section.a, (f.link for f in section.fibres))[-1:] != [section.b]
    }
    return with_record(network, (s for s in network.sections if s.of not in cut)) if cut else network


def as_recorded(network: Network, design: Design) -> Design:
    """Without the built light that has since been taken out."""
    lit = design.hops.keys() | {section.of for section in network.sections}
    sections = tuple(section for section in design.sections if section.of in lit)
    kept = {step for section in sections for step in section.path} | {unit.id for unit in network.units}
    return replace(design, sections=sections, units=tuple(u for u in design.units if u.id in kept))


def as_if_light_were_built(network: Network, design: Design, rings: tuple[Ring, ...] = ()) -> Network:
    """To light further hops round it. Its sections name the design's hops, so only such `rings` are kept."""
    return replace(network, locked_rings=rings, sections=design.sections, units=design.units)

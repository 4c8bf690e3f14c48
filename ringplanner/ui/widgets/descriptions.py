"""A few lines about a selected item, for tooltips and the properties."""

from collections import Counter
from collections.abc import Iterator, Mapping

from ringplanner.analysis.delays import DELAY_BASIS, ROUNDABOUT_TIMES, distances, length_and_delay
from ringplanner.analysis.fill import fill_of, kind_text
from ringplanner.analysis.light.budgets import link_loss
from ringplanner.analysis.light.equipment import ring_channel
from ringplanner.analysis.warnings import oversize
from ringplanner.analysis.ways import ways_of
from ringplanner.document.document import Document
from ringplanner.model import Bearer, Design, Network, Ring, Selection, State, System
from ringplanner.model.design import stops_of
from ringplanner.model.equipment.channel_plans import CHANNEL_PLANS
from ringplanner.model.rings.slot_text import slots_text
from ringplanner.model.route_text import route_text
from ringplanner.text.lengths import length_text
from ringplanner.text.words import count, either, figure, listed

MOST_CHANNELS_LISTED, TOOLTIP_LINES = 96, 16


def _length(network: Network, km: float | None) -> str:
    return "length unknown" if km is None else length_text(km, network.length_unit)


def brief(document: Document, item: Selection, loads: Mapping[str, int]) -> str:
    return "\n".join(describe(document, item, loads).split("\n")[:TOOLTIP_LINES])


def _legs(network: Network, design: Design, name: str) -> Iterator[str]:
    legs, service = design.legs_of[name], network.demand.service_by_id[name]
    stops = stops_of(service.a, legs)
    for leg, start, end in zip(legs, stops, stops[1:], strict=False):
        if bearer := design.bearer_of(leg):
            slots = f", {slots_text(leg, bearer.rate, service.rate)}" if leg.slots else ""
            yield f"{start} to {end}: {'ring' if leg.ring else 'system'} {bearer.id}{slots}"
        else:
            own = (w.id for w in design.wavelengths_of.get(name, ()) if {w.a, w.b} == {leg.a, leg.b})
            yield f"{start} to {end}: an unprotected tail{''.join(f', on {each}' for each in own)}"
    bare = [leg for leg in legs if not leg.ring]
    cut = "its tail is cut" if not any(leg.system for leg in bare) else "the fibre of a system is cut"
    if len(legs) > 1:
        yield f"Lost if {either(stops[1:-1])} fails{f', or {cut}' if bare else ''}"
    elif bare:
        yield f"Lost if {cut}"


def _delays(network: Network, design: Design, name: str) -> Iterator[str]:
    distance = distances(network, design, [name])[name]
    if distance.km is None:
        return
    yield f"At work: {length_and_delay(distance.km, network.length_unit)}"
    if distance.worst_km is not None:
        yield f"After the worst cut: {length_and_delay(distance.worst_km, network.length_unit)}"
    if distance.is_roundabout:
        shortest = _length(network, distance.shortest_km)
        yield f"Over {ROUNDABOUT_TIMES} times its shortest way, which is {shortest}"
    yield f"Delay is {DELAY_BASIS}"


def _about_ring(network: Network, design: Design, ring: Ring) -> Iterator[str]:
    yield f"{count(ring.adms, 'ADM')}, {_length(network, network.plant.route_km(ring.links))}"
    if ring_channel(network, design, ring):
        yield f"Channel {ring.channel}, {CHANNEL_PLANS[network.settings.channel_plan].name(ring.channel)}"
    if ring.id in design.unlit_rings:
        yield "Not lit, so it protects nothing"
    if ring.locked:
        yield "Locked as built" if network.inventory.installed_sites(ring.id) else "Pinned"
    if excess := oversize(network, ring):
        yield f"May not switch in 50 ms: {excess}"
    if ring.holds_circuits:
        fill = fill_of(network, design, ring)
        yield f"{kind_text(network, ring)}, {count(len(design.services_on(ring)), 'circuit')}"
        yield f"{fill.percent}% full, {fill.spare} free"
    else:
        yield from (
            f"{path.id}: {path.a} to {path.b}{' (added)' if path.added else ''}" for path in ring.lightpaths
        )


def _about_system(network: Network, design: Design, system: System) -> Iterator[str]:
    noun = f"wavelength of {system.part_of or system.id}" if design.is_wavelength(system) else "system"
    yield f"Unprotected {f'{system.rate} ' if system.rate else ''}{noun}"
    length = _length(network, network.plant.route_km(system.links))
    yield f"{route_text(network, system.a, system.links)}, {length}"
    yield from _channel_of(network, design, system)
    states = {State.BUILT: "Built", State.PINNED: "Pinned", State.NEW: "New"}
    yield states[network.inventory.state_of_system(system.id)]
    if not design.is_wavelength(system):
        fill, riders = fill_of(network, design, system), design.legs_on.get(system.id, ())
        yield f"{count(len(riders), 'circuit')}, {fill.percent}% full, {fill.spare} free"


def _channel_of(network: Network, design: Design, system: System) -> Iterator[str]:
    if ring_channel(network, design, system):
        yield f"Channel {system.channel}, {CHANNEL_PLANS[network.settings.channel_plan].name(system.channel)}"


def _fibre(network: Network, design: Design | None, name: str) -> str:
    link, sections = network.plant.link_by_id[name], design.sections if design else network.sections
    used = len({fibre.pair for section in sections for fibre in section.fibres if fibre.link == name})
    spare = (
        count(used, "pair")
        if link.spare_fibres is None
        else f"{used:,} of {count(link.spare_fibres // 2, 'spare pair')}"
    )
    return f"Loses {'about ' if link.loss is None else ''}{figure(link_loss(network, name))} dB, {spare} used"


def describe(document: Document, item: Selection, loads: Mapping[str, int]) -> str:
    """The item's name on the first line, then facts about it. Empty unless there is exactly one item."""
    network, design = document.network, document.design
    if document.outgoing and len(item.retired) == 1 and not len(item):
        before = document.outgoing.before
        gone = before.ring_by_id[min(item.retired)]
        services = count(len(before.services_on(gone)), "service")
        return f"{gone.id}\n{count(gone.adms, 'ADM')} to take out: {listed(gone.sites)}\n{services} on it now"
    if len(item) != 1 or item.kind is None:
        return ""
    name = min(item.ids(item.kind))
    lines, plan = [name], CHANNEL_PLANS[network.settings.channel_plan]
    systems = design.system_by_id.values() if design else ()
    if item.nodes:
        ending = sum(name in (path.a, path.b) for path in network.demand.service_by_id.values())
        links = count(len(network.plant.links_at[name]), "link")
        lines.append(f"{links}, {count(ending, network.demand.service_noun)}")
        if name in network.plant.without_equipment:
            lines.append("No equipment may stand here")
        lines += [count(design.adms_by_site.get(name, 0), "ADM")] if design else []
        ending_here = [each.id for each in systems if name in (each.a, each.b)]
        lines += [f"Terminals of {listed(ending_here)}"] if ending_here else []
    elif item.links:
        link = network.plant.link_by_id[name]
        lines.append(f"{link.a} to {link.b}, {_length(network, network.plant.link_km[name])}")
        over = [each for each in systems if name in each.links]
        kinds = Counter("wavelength" if design and design.is_wavelength(each) else "system" for each in over)
        load = count(loads.get(name, 0), "ring" if design else network.demand.service_noun)
        lines.append(f"Carries {listed([load, *(count(n, noun) for noun, n in kinds.items())])}")
        lines += [f"Shared risks: {listed(link.risks)}"] if link.risks else []
        if network.settings.light:
            lines.append(_fibre(network, design, name))
        rings: list[Bearer] = [*design.rings_on.get(name, ()), *over] if design else []
        rings.sort(key=lambda each: each.channel)
        lines += [
            f"Ch. {ring.channel}, {plan.name(ring.channel)}: {ring.id}"
            if design and ring_channel(network, design, ring)
            else ring.id
            for ring in rings[:MOST_CHANNELS_LISTED]
        ]
        if len(rings) > MOST_CHANNELS_LISTED:
            lines.append("…")
    elif item.lightpaths and design and name in design.placement:
        ring, path = design.placement[name]
        lines.append(f"In ring {ring.id}, {_length(network, network.plant.route_km(path.links))}")
        lines.append(route_text(network, path.a, path.links))
    elif item.services and design and name in design.legs_of:
        lines += _legs(network, design, name)
        lines += [lost.reason for lost in design.unprotected if lost.id == name]
    elif item.services:
        lines.append(f"{network.demand.service_by_id[name].a} to {network.demand.service_by_id[name].b}")
        lines += [lost.reason for lost in design.unprotected if lost.id == name] if design else []
        for own in design.wavelengths_of.get(name, ()) if design else ():
            assert design
            lines += [f"On a wavelength of its own: {route_text(network, own.a, own.links)}"]
            lines += _channel_of(network, design, own)
    elif design and item.systems:
        lines += _about_system(network, design, design.system_by_id[name])
    elif design:
        lines += _about_ring(network, design, design.ring_by_id[name])
        if document.outgoing and (lost := document.outgoing.adms.get(name)):
            lines.append(f"Loses its ADM at {listed(sorted(lost))}: work on a live ring")
    if design and item.services and name in design.moves:
        lines.append(f"Move {design.moves.index(name) + 1:,} of {len(design.moves):,} in the cut-over")
    if design and item.services and design.unlit:
        dark = [
            way.ring.id for way in ways_of(design, name) if way.ring and way.ring.id in design.unlit_rings
        ]
        lines += [f"Not protected: ring {ring} is not lit" for ring in dict.fromkeys(dark)]
    if design and design.unlit:
        ridden = item.systems | {
            way.system.id for way in ways_of(design, name) if way.system and item.services
        }
        lines += [
            f"{each.id} is not lit, so it carries nothing" for each in design.unlit if each.id in ridden
        ]
    if design and item.services and name in network.demand.service_by_id:
        lines += _delays(network, design, name)
    return "\n".join(lines)

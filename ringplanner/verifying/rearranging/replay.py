"""The cut-over, step by step: install what is new, make each move in turn, then take out."""

from collections.abc import Callable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from ringplanner.model import Bearer, Design, Fibre, Leg, Network, Ring, Section
from ringplanner.model.design import hops_by_id
from ringplanner.model.equipment.catalogue import FILTER
from ringplanner.model.rings.slot_text import whole_slots_text
from ringplanner.text.words import listed
from ringplanner.verifying.rearranging.changes import Changes, way
from ringplanner.verifying.standards import Line
from ringplanner.verifying.systems import kind_of


class _Hold(NamedTuple):
    """What a leg takes of a slot. A lightpath takes the one slot 0 of its ring."""

    service: str
    # None for all the way round.
    links: frozenset[str] | None
    tributaries: int
    tributary: int | None

    def meets(self, other: "_Hold") -> bool:
        if self.links is not None and other.links is not None and self.links.isdisjoint(other.links):
            return False
        return self.tributaries != other.tributaries or self.tributary == other.tributary


def replay_faults(changes: Changes, pulse: Callable[[], None]) -> Iterator[str]:
    """The design must be sound as it stands once the work is done."""
    yield from _inserting_faults(changes.network, changes.design)
    yield from _move_faults(changes, pulse)
    yield from _taking_out_faults(changes)


def _holds(
    network: Network, bearers: Mapping[str, Bearer], name: str, leg: Leg
) -> Iterator[tuple[tuple[str, int], _Hold]]:
    """Spans are known by their links, which stay the same while ADMs come and go."""
    if (bearer := bearers.get(leg.bearer or "")) is None:
        return
    kind = network.settings.ring_type(bearer) if isinstance(bearer, Ring) else kind_of(network, bearer)
    line, circuit = Line(kind) if kind else None, network.demand.circuit_by_id.get(name)
    size = line.size_of(circuit) if line and circuit else None
    links = None
    if isinstance(bearer, Ring) and (line is None or line.reuses_slots):
        links = frozenset(bearer.links_from(leg.a, leg.b))
    for slot in leg.slots or (0,):
        yield (bearer.id, slot), _Hold(name, links, size.tributaries if size else 0, leg.tributary)


def _move_faults(changes: Changes, pulse: Callable[[], None]) -> Iterator[str]:
    network, design = changes.network, changes.design
    before: dict[str, Bearer] = {s.id: s for s in network.systems} | dict(network.inventory.ring_by_id)
    after: dict[str, Bearer] = {s.id: s for s in design.systems} | dict(design.ring_by_id)
    held: dict[tuple[str, int], list[_Hold]] = {}
    for name, legs in changes.live.items() if design.moves else ():
        for leg in legs:
            for place, hold in _holds(network, before, name, leg):
                held.setdefault(place, []).append(hold)
    for number, name in enumerate(design.moves, 1):
        pulse()
        old, new = changes.live[name], changes.new_legs(name)
        taken = [p for leg in new if way([leg])[0] not in way(old) for p in _holds(network, after, name, leg)]
        clashes = (
            (place, other) for place, hold in taken for other in held.get(place, ()) if hold.meets(other)
        )
        if clash := next(clashes, None):
            (bearer, slot), other = clash
            what = whole_slots_text([slot], after[bearer].rate or "") if slot else "a lightpath"
            holder = "its own old way" if other.service == name else f'"{other.service}"'
            yield f'move {number}, of "{name}", needs {what} of "{bearer}" while {holder} is live there.'
        for leg in (leg for leg in old if way([leg])[0] not in way(new)):
            for place, hold in _holds(network, before, name, leg):
                held[place].remove(hold)
        for place, hold in taken:
            held.setdefault(place, []).append(hold)


def _taking_out_faults(changes: Changes) -> Iterator[str]:
    network, design = changes.network, changes.design
    lit = {section.of for section in network.sections}
    unlit, going = {item.id for item in design.unlit}, dict[str, Bearer]()
    for name, lost in changes.lost.items():
        ring = network.inventory.ring_by_id[name]
        old = [hop for hop in ring.lightpaths if not lost.isdisjoint((hop.a, hop.b))]
        going |= {hop.id: ring for hop in old}
        links = {link for hop in old for link in hop.links}
        for hop in (hop for hop in design.ring_by_id[name].lightpaths if not links.isdisjoint(hop.links)):
            title = f'"{hop.id}" joins hops of ring "{name}"'
            is_recorded = network.settings.light and any(each.id in lit for each in old)
            if is_recorded and not {hop.a, hop.b} <= set(network.inventory.installed_sites(name)):
                yield f"{title} and ends at a new ADM, so it is dark during the moves. Do one first."
            if not hop.added:
                yield f"{title}, and can carry nothing until the ADM between them is out."
            is_dark = hop.id in unlit or hop.id not in design.sections_of
            if is_recorded and is_dark:
                yield f"{title}, but has no light. Keep the ADM between them."
    for left in (each for each in changes.left_wavelengths.values() if not each.planned):
        going[left.id] = left
        for other in (each for each in design.bearers if each.channel == left.channel > 0):
            if link := next((link for link in other.links if link in left.links), None):
                yield f'"{other.id}" takes the channel of "{left.id}" on link "{link}", which is still lit.'
    # Hops that go stay lit until the end. Only their own ring may take their place.
    for name, holder, (link, pair) in dict.fromkeys(_takings(network, design, going)):
        yield f'"{name}" takes pair {pair} of link "{link}" while "{holder}" is still lit there.'


def _inserting_faults(network: Network, design: Design) -> Iterator[str]:
    """ADMs are inserted first, a ring at a time. Other light may then take what the old hops had."""
    routes = {(ring.id, hop.a, hop.links) for ring, hop in design.placement.values()}
    split: dict[str, Bearer] = {
        hop.id: ring
        for ring in network.locked_rings
        for hop in ring.lightpaths
        if ring.id in design.ring_by_id and (ring.id, hop.a, hop.links) not in routes
    }
    order = TopologicalSorter[str]()
    for name, holder, _ in _takings(network, design, split):
        order.add(design.hops[name][0].id, holder)
    try:
        order.prepare()
    except CycleError as error:
        rings = listed([f'"{name}"' for name in sorted(set(error.args[1]))])
        yield f"rings {rings} each take a pair on which another is still lit. Let one of them grow first."


def _takings(
    network: Network, design: Design, going: Mapping[str, Bearer]
) -> Iterator[tuple[str, str, Fibre]]:
    """Each new hop that needs the place of one of these, with that one's bearer, if it is another."""
    if not (going and design.sections):
        return
    parts = network.offer.part_named
    units = (*network.units, *design.units)
    filters = {unit.id for unit in units if unit.part in parts and parts[unit.part].item == FILTER}

    def channel_of(section: Section, of_bearer: int) -> int | None:
        """Without a filter it takes the pair whole."""
        if filters.isdisjoint(section.path):
            return None
        return ((section.channel or of_bearer or 1) - 1) % network.settings.channel_plan

    burning: dict[Fibre, list[tuple[str, int | None]]] = {}
    for section in (section for section in network.sections if section.of in going):
        ring = going[section.of]
        for fibre in section.fibres:
            burning.setdefault(fibre, []).append((ring.id, channel_of(section, ring.channel)))
    built = hops_by_id(network.inventory.lit_bearers)
    known = {(s.a, s.path, built[s.of][0].id) for s in network.sections if s.of in built}
    for section in (section for section in design.sections if section.of in design.hops):
        bearer = design.hops[section.of][0]
        own = channel_of(section, bearer.channel)
        for fibre in () if (section.a, section.path, bearer.id) in known else section.fibres:
            for holder, channel in burning.get(fibre, ()):
                if holder != bearer.id and (own == channel or None in (own, channel)):
                    yield section.of, holder, fibre

"""A circuit's slots and side on a ring or a system: found for it, or set by hand."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ringplanner.model import Circuit, Design, InputError, Leg, Network, System
from ringplanner.model.design import Bearer
from ringplanner.model.equipment.signals import Need
from ringplanner.model.rings.occupancy import on_system
from ringplanner.model.rings.slot_text import parse_slots, slots_text
from ringplanner.revising.draft import Draft, loose_service
from ringplanner.text.words import either, listed

SHORT, LONG, OTHER = SIDES = ("short", "long", "other")


class Placing(NamedTuple):
    """Without `slots`, a leg keeps its own if they are free, and else takes the lowest that are."""

    slots: str = ""
    other_side: bool = False


def free_leg(
    draft: Draft, bearer: Bearer, circuit: Circuit, a: str, b: str, ways: Sequence[tuple[str, str]] = ()
) -> Leg:
    """In the lowest slots that are free. On a system it runs from `a` to `b`."""
    occupancy, is_system = draft.occupancy(bearer), isinstance(bearer, System)
    need, working = occupancy.need_of(circuit), occupancy.kind.working_slots
    if not need.slots:
        raise InputError(f"{circuit.rate} does not fit its rate, {bearer.rate}.")
    if leg := occupancy.find(bearer.id, a, b, need, [(a, b)] if is_system else ways):
        return on_system(leg) if is_system else leg
    limit, occupancy.usable = occupancy.usable, working
    if occupancy.find(bearer.id, a, b, need, ways):
        raise InputError(
            f"With it, a span would use more than the {limit} of {working} slots that "
            "max_fill allows. Choose another ring, or let new rings be fuller."
        )
    where = "on that side" if len(ways) == 1 else "between the two sites"
    raise InputError(f"It has no free slots for {circuit.rate} {where}.")


def legs_with_slots(network: Network, design: Design, name: str) -> dict[int, Leg]:
    """Those that may be changed, by their place among the circuit's legs."""
    if not isinstance(loose_service(network, name), Circuit):
        raise InputError(f'"{name}" is a lightpath, so it has no slots. Lead its ring over other fibre.')
    legs = {place: leg for place, leg in enumerate(design.legs_of.get(name, ())) if leg.bearer is not None}
    if not legs:
        raise InputError(f'"{name}" rides no ring or system, so it has no slots.')
    return legs


def set_slots(network: Network, design: Design, name: str, bearer: str, text: str) -> tuple[Network, Design]:
    if not text.strip():
        raise InputError('Give the slots, such as "4", "13 to 24" or "9-5-1".')
    return place_legs(network, design, name, {_place_on(network, design, name, bearer): Placing(text)})


def set_side(network: Network, design: Design, name: str, ring: str, side: str) -> tuple[Network, Design]:
    if side not in SIDES:
        raise InputError(f'There is no side "{side}". Give {either(SIDES)}.')
    place = _place_on(network, design, name, ring)
    leg = design.legs_of[name][place]
    if leg.ring is None:
        raise InputError(f'"{ring}" is a system, which has no sides.')
    km = Draft(network, design).occupancy(design.ring_by_id[ring]).km_from
    longer_by = round(km(leg.a, leg.b) - km(leg.b, leg.a), 6)
    turns = {SHORT: longer_by > 0, LONG: longer_by < 0, OTHER: True}[side]
    return place_legs(network, design, name, {place: Placing(other_side=turns)})


def _place_on(network: Network, design: Design, name: str, bearer: str) -> int:
    legs = legs_with_slots(network, design, name)
    for place, leg in legs.items():
        if leg.bearer == bearer:
            return place
    raise InputError(
        f'"{name}" is not on "{bearer}". It rides {listed(str(k.bearer) for k in legs.values())}.'
    )


def place_legs(
    network: Network, design: Design, name: str, wanted: Mapping[int, Placing]
) -> tuple[Network, Design]:
    """`wanted` goes by the places of `legs_with_slots`."""
    own, draft = legs_with_slots(network, design, name), Draft(network, design)
    for place, placing in wanted.items():
        legs, bearer = draft.legs_of(name), draft.bearer(str(own[place].bearer))
        draft.set_legs(name, (*legs[:place], *legs[place + 1 :]))
        try:
            leg = _placed(draft, bearer, network.demand.circuit_by_id[name], own[place], placing)
        except InputError as error:
            raise error.within(f'"{name}" on "{bearer.id}"') from None
        draft.set_legs(name, (*legs[:place], leg, *legs[place + 1 :]))
    return network, design if draft.legs_of(name) == design.legs_of[name] else draft.finished()


def _placed(draft: Draft, bearer: Bearer, circuit: Circuit, leg: Leg, placing: Placing) -> Leg:
    """The verifier judges whether typed slots have the signal's shape."""
    occupancy = draft.occupancy(bearer)
    need = occupancy.need_of(circuit)
    leg = replace(leg, a=leg.b, b=leg.a) if placing.other_side else leg
    if not placing.slots.strip():
        if occupancy.is_free(leg, need) and occupancy.leaves_room(leg):
            return leg
        found = free_leg(draft, bearer, circuit, leg.a, leg.b, [(leg.a, leg.b)])
        return replace(leg, slots=found.slots, tributary=found.tributary)
    slots, tributary = parse_slots(placing.slots, need, bearer.rate)
    if not slots or min(slots) < 1 or max(slots) > occupancy.kind.working_slots:
        whole = replace(leg, slots=tuple(range(1, occupancy.kind.working_slots + 1)), tributary=None)
        raise InputError(f"It has only {slots_text(whole, bearer.rate, None)} for work.")
    if tributary is not None and not 1 <= tributary <= need.tributaries:
        raise InputError(f"A slot has the tributaries 1 to {need.tributaries}.")
    leg = replace(leg, slots=tuple(sorted(slots)), tributary=tributary)
    if not occupancy.is_free(leg, need):
        holders = _holders(draft, bearer, leg, need)
        free = occupancy.find(bearer.id, leg.a, leg.b, need, [(leg.a, leg.b)])
        cure = (
            f"{slots_text(free, bearer.rate, circuit.signal)} is free." if free else "Nothing else is free."
        )
        raise InputError(
            f"{slots_text(leg, bearer.rate, circuit.signal)} is taken by {listed(holders, 3)}. {cure}"
        )
    return leg


def _holders(draft: Draft, bearer: Bearer, leg: Leg, need: Need) -> list[str]:
    """The circuits that are in its way."""
    return [
        f'"{name}"'
        for name, its in draft.legs_on[bearer.id]
        if set(its.slots) & set(leg.slots) and not draft.occupancy(bearer, [(name, its)]).is_free(leg, need)
    ]

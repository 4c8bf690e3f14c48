"""A design's systems and wavelengths, in words."""

from collections import Counter

from ringplanner.analysis.fill import fill_of
from ringplanner.inventory.equipment import on_own_terminals
from ringplanner.model import Design, Network, RingType, State, System
from ringplanner.model.equipment.catalogue import TERMINAL
from ringplanner.model.equipment.signals import usual_spelling
from ringplanner.text.words import count, listed, natural_key, those_that_apply

# Those that terminals are made for, by family, the slowest first.
TERMINAL_RATES = (
    ("OC-3", "OC-12", "OC-48", "OC-192", "OC-768"),
    ("STM-1", "STM-4", "STM-16", "STM-64", "STM-256"),
    ("OTU1", "OTU2", "OTU3", "OTU4"),
)
# More than one step down.
FAR_SLOWER = 4


def systems_on_links(design: Design) -> dict[str, list[System]]:
    """The wavelengths too."""
    found: dict[str, list[System]] = {}
    for each in design.system_by_id.values():
        for link in each.links:
            found.setdefault(link, []).append(each)
    return found


def systems_text(network: Network, design: Design) -> str:
    """Empty if it has none."""
    rates = Counter(each.rate or f"{each.slots} slots" for each in design.systems)
    kinds = listed(
        f"{rates[rate]:,} × {rate}" if len(rates) > 1 else rate for rate in sorted(rates, key=natural_key)
    )
    riders = {name for each in design.systems for name, _ in design.legs_on.get(each.id, ())}
    text = listed(
        those_that_apply(
            (f"{count(len(design.systems), 'system')} ({kinds}) for {count(len(riders), 'circuit')}", rates),
            (f"{count(len(design.wavelengths), 'wavelength')} for one service each", design.wavelengths),
        )
    )
    built = sum(network.inventory.state_of_system(name) is State.BUILT for name in design.system_by_id)
    return f"{text}; {built:,} built already" if built else text


def without_a_way(network: Network, design: Design) -> list[str]:
    """Sentences on the services to which carry_all has given none."""
    if not network.settings.carry_all:
        return []
    noun, live = network.demand.service_noun, dict.fromkeys(s.id for s in on_own_terminals(network, design))
    bare = (
        u.id for u in design.unprotected if u.id not in design.legs_of and u.id not in design.wavelengths_of
    )
    fates = (
        (live, "Left alone, being in service on terminals with no recorded way"),
        ([name for name in bare if name not in live], "Given no way, and not in the order"),
    )
    return [f"{fate}: {count(len(names), noun)} ({listed(names, 4)})" for names, fate in fates if names]


def empty_systems_warning(network: Network, design: Design) -> list[str]:
    empty = [
        each.id
        for each in design.systems
        if each.id not in design.legs_on and network.inventory.state_of_system(each.id) is State.PINNED
    ]
    cure = "whose terminals are in the order. Unpin, and plan again."
    return [f"Nothing rides on {listed(empty, 4)}, {cure}"] if empty else []


def slower_terminals_warning(network: Network, design: Design) -> list[str]:
    """New systems that are mostly empty, and that a rate which is not on offer would hold."""
    offered = {kind.rate for kind in network.settings.ring_types}
    offered.update(usual_spelling(p.rate) for p in network.catalogue.parts if p.item == TERMINAL and p.rate)
    found = {
        each.id: rate
        for each in design.systems
        if network.inventory.state_of_system(each.id) is State.NEW
        if (rate := _far_slower_rate(network, design, each)) and rate not in offered
    }
    if not found:
        return []
    rates = listed(sorted(set(found.values()), key=natural_key))
    return [
        f"{listed(found, 4)} could be far slower: to offer that, add terminals for {rates} to the catalogue."
    ]


def _far_slower_rate(network: Network, design: Design, system: System) -> str | None:
    """The slowest of its own family that has room for its load."""
    fill, circuits = fill_of(network, design, system), network.demand.circuit_by_id
    riders = [circuits[name] for name, _ in design.legs_on.get(system.id, ())]
    rate = usual_spelling(system.rate or "")
    rates = next((family for family in TERMINAL_RATES if rate in family), ())
    for kind in map(RingType, rates):
        has_room = fill.used <= kind.working_slots * (network.settings.max_fill or 1)
        if has_room and all(kind.need(each.signal, each.slots) for each in riders):
            return kind.rate if FAR_SLOWER * kind.working_slots < fill.size else None
    return None


def outage_warning(network: Network) -> list[str]:
    """Unlike a ring, a system that is given up keeps no fibre: a spur seldom has enough for two."""
    old = {leg.system for item in network.ceased for leg in item.legs if leg.system}
    old -= network.inventory.system_by_id.keys()
    down = [
        item.id
        for item in network.ceased
        if item.id in network.demand.service_by_id and any(leg.system in old for leg in item.legs)
    ]
    if not down:
        return []
    return [
        f"Expect an outage of {count(len(down), 'circuit')} ({listed(down, 4)}): the channel and fibre of "
        "an unlocked system count as free, so switch it off before its successor is lit."
    ]

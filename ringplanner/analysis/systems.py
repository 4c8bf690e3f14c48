"""A design's systems and wavelengths, in words."""

from collections import Counter

from ringplanner.inventory.equipment import on_own_terminals
from ringplanner.model import Design, Network, State, System
from ringplanner.text.words import count, listed, natural_key, those_that_apply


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
    kinds = listed(f"{rates[rate]:,} × {rate}" for rate in sorted(rates, key=natural_key))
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

"""What no ring protects: whether it has a way where carry_all asks for one, and none elsewhere."""

from collections.abc import Iterator

from ringplanner.model import Carried, Circuit, Design, Network, Service
from ringplanner.verifying.protection import Protection
from ringplanner.verifying.slots import system_slot_faults
from ringplanner.verifying.systems import (
    channel_faults,
    fits_a_system,
    is_under,
    multiplex_faults,
    name_faults,
    wavelength_faults,
)


def may_be_listed_twice(network: Network, name: str) -> bool:
    """Whether it may be both carried and unprotected."""
    is_kept = name in network.inventory.carried_ids
    return name in network.demand.circuit_by_id and (network.settings.carry_all or is_kept)


def must_stay(network: Network, service: Service) -> bool:
    """On terminals of its own, unless another way has been pinned for it."""
    inventory, name = network.inventory, service.id
    is_pinned = name in inventory.legs_of or name in inventory.wavelengths_of
    return name in inventory.connected and not (service.movable or is_pinned)


def carrying_faults(network: Network, design: Design, protection: Protection) -> Iterator[str]:
    yield from _equipment_faults(network, design)
    for name in sorted(network.connected & network.demand.service_by_id.keys()):
        has_a_way = name in design.legs_of or name in design.placement or name in design.wavelengths_of
        if has_a_way and must_stay(network, network.demand.service_by_id[name]):
            yield f'"{name}" is live on terminals of its own and is not to be moved, but has a new way.'
    listed = {item.id for item in design.unprotected}
    for item in design.carried:
        if may_be_listed_twice(network, item.id):
            for fault in _circuit_faults(network, item, item.id in listed):
                yield f'circuit "{item.id}" {fault}'
    if network.settings.carry_all:
        yield from _missing_ways(network, design, protection)
    elif design.system_by_id.keys() - network.inventory.system_by_id.keys():
        yield (
            "the design has new systems or wavelengths, but the network does not plan them. "
            "Switch carry_all on, or plan again."
        )


def _equipment_faults(network: Network, design: Design) -> Iterator[str]:
    every, lit = (*design.systems, *design.wavelengths), (*network.unlocked_rings, *design.rings)
    found = [*name_faults(network, design.rings, design.systems, design.wavelengths)]
    found += channel_faults(lit, every)
    for system in design.systems:
        faults = list(multiplex_faults(network, system))
        found += ((system.id, fault) for fault in faults)
        legs = () if faults else design.legs_on.get(system.id, ())
        for name, fault in system_slot_faults(network, system, legs) if legs else ():
            yield f'{"circuit" if name in network.demand.circuit_by_id else "lightpath"} "{name}": {fault}'
    for each in design.wavelengths:
        found += ((each.id, fault) for fault in wavelength_faults(network, each, design.legs_of))
    multiplexed = {system.id for system in design.systems}
    for name, fault in found:
        yield f'{"system" if name in multiplexed else "wavelength"} "{name}": {fault}'
    for name, own in design.wavelengths_of.items():
        for leg in design.legs_of.get(name, ()):
            if len(under := [each.id for each in own if is_under(each, leg)]) > 1:
                yield f'"{under[0]}" and "{under[1]}" both carry the tail of "{name}" from "{leg.a}".'


def _circuit_faults(network: Network, item: Carried, is_listed: bool) -> Iterator[str]:
    circuit = network.demand.circuit_by_id[item.id]
    if all(leg.ring is None for leg in item.legs):
        if not is_listed:
            yield "crosses no ring, and must be listed as unprotected too."
    elif circuit.protected and is_listed:
        yield "is listed as unprotected, but is to be protected and crosses a ring."
    elif not (circuit.protected or is_listed) and network.settings.carry_all:
        yield "is to have no protection, and must be listed as unprotected too."
    tail = next((leg for leg in item.legs if leg.bearer is None), None)
    if tail and item.id not in network.inventory.carried_ids and fits_a_system(network, circuit):
        yield f'runs as a tail from "{tail.a}" to "{tail.b}", but a system can hold it.'


def _missing_ways(network: Network, design: Design, protection: Protection) -> Iterator[str]:
    """What is live on terminals of its own is left alone."""
    inventory = network.inventory
    # Another program's design need not have wavelengths. If it has one, it has them all.
    has_wavelengths = bool(design.fingerprint) or any(
        each.id not in inventory.system_by_id for each in design.wavelengths
    )
    for name in (item.id for item in design.unprotected if item.id not in inventory.connected):
        service = network.demand.service_by_id.get(name)
        if service is None or name in design.legs_of:
            continue
        is_circuit = isinstance(service, Circuit)
        is_lacking = is_circuit or (has_wavelengths and name not in design.wavelengths_of)
        if is_lacking and protection.shortest_route(service.a, service.b):
            what = f'circuit "{name}" has no legs' if is_circuit else f'lightpath "{name}" has no wavelength'
            yield f"{what}, but carry_all asks for a way and the fibre joins its ends."
    for item in design.carried if has_wavelengths else ():
        own = design.wavelengths_of.get(item.id, ())
        for leg in () if item.id in inventory.carried_ids else item.legs:
            if leg.bearer is None and not any(is_under(each, leg) for each in own):
                yield f'the tail of "{item.id}" from "{leg.a}" to "{leg.b}" has no wavelength.'

"""Turning lightpaths into circuits, and back."""

from collections.abc import Collection
from dataclasses import replace

from ringplanner.inventory.ceasing import cease
from ringplanner.model import Circuit, InputError, Lightpath, Network, Service
from ringplanner.model.checks import circuit_faults
from ringplanner.model.rings.ring_types import suggested_type, with_rate, with_ring_types


def turned(network: Network, names: Collection[str]) -> Network:
    """Each of these services becomes the other kind. A circuit has no route of its own."""

    def other(service: Service) -> Service:
        name, a, b, columns = service.id, service.a, service.b, service.columns
        if isinstance(service, Circuit):
            return Lightpath(name, a, b, None, service.rate, service.extra, service.protected, columns)
        return with_rate(
            Circuit(name, a, b, None, None, service.protected, columns, service.extra), service.rate or ""
        )

    services = network.demand.service_by_id.values()
    changed = (replace(other(s), movable=s.movable) if s.id in names else s for s in services)
    result = cease(network, names).with_services(changed)
    for circuit in (circuit for circuit in result.circuits if circuit.id in names):
        for fault in circuit_faults(result, circuit):
            raise InputError(f'"{circuit.id}" cannot be a circuit: {fault}')
    return result


def with_a_ring_type(network: Network) -> Network:
    needed = network.circuits and not network.settings.ring_types
    return with_ring_types(network, [suggested_type(network.circuits)]) if needed else network

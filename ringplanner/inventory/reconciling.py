"""Bringing the inventory into line with services that have been typed or listed anew."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from ringplanner.inventory.building import with_kept_rings
from ringplanner.inventory.ceasing import cease
from ringplanner.model import Carried, Circuit, Leg, Network, State
from ringplanner.model.checks import route_fault
from ringplanner.model.demand import Lightpath, is_same_service
from ringplanner.model.design import stops_of
from ringplanner.model.rings.occupancy import Occupancy


class Reconciled(NamedTuple):
    network: Network
    # Those that were in place and have other ends or another rate, so that they must be connected afresh.
    changed: list[str]
    # Those that had been ceased, and count as connected again.
    resumed: list[str]


def reconcile(before: Network, after: Network, wanted: Collection[str] = ()) -> Reconciled:
    """`after` is `before` with other services. Those that are `wanted` have just been asked for."""
    old, new = before.demand.service_by_id, after.demand.service_by_id
    changed = [
        name
        for name in dict.fromkeys(
            [*before.inventory.legs_of, *before.inventory.wavelengths_of, *sorted(before.connected)]
        )
        if name in old and name in new and old[name] is not new[name]
        if not is_same_service(old[name], new[name])
    ]
    network = cease(after, changed, before)
    back = _with_lightpaths_resumed(_resumed(network, wanted), set(wanted))
    again = back.inventory.legs_of.keys() - network.inventory.legs_of.keys() if back is not network else ()
    return Reconciled(back, changed, sorted(again))


def _with_lightpaths_resumed(network: Network, wanted: set[str]) -> Network:
    """Those whose own span of a built ring is still idle."""
    for item in reversed(network.ceased if wanted else ()):
        service, leg = network.demand.lightpath_by_id.get(item.id), item.legs[0]
        ring = network.inventory.built_ring_of(leg)
        if (
            not (service and ring and item.id in wanted and network.needs_a_ring(service))
            or ring.holds_circuits
        ):
            continue
        was = Lightpath(item.id, leg.a, leg.b, rate=item.rate)
        idle = ring.lightpaths[ring.sites.index(leg.a)]
        is_free = idle.added and idle.b == leg.b and item.id not in network.inventory.legs_of
        if is_free and is_same_service(was, service) and set(service.links or idle.links) == set(idle.links):
            paths = (replace(p, id=item.id, added=False) if p is idle else p for p in ring.lightpaths)
            network = with_kept_rings(network, [replace(ring, lightpaths=tuple(paths))])
            network = replace(network, ceased=tuple(other for other in network.ceased if other is not item))
    return network


def _resumed(network: Network, circuits: Collection[str]) -> Network:
    """Those with the ends and the rate that they had, if their slots are free. It spares them an outage."""
    if not (network.ceased and circuits):
        return network
    wanted = set(circuits) - network.inventory.carried_ids
    slots, back, ceased = _Slots(network), [], []
    for item in reversed(network.ceased):
        circuit = network.demand.circuit_by_id.get(item.id) if item.id in wanted else None
        legs = (
            circuit
            and (circuit.protected or network.settings.carry_all)
            and circuit.rate == item.rate
            and _from_end_to_end(circuit, item.legs)
        )
        if circuit and legs and all(slots.is_open(circuit, leg) for leg in legs):
            slots.take(circuit, legs)
            back.append(Carried(item.id, legs))
            wanted.remove(item.id)
        else:
            ceased.append(item)
    if not back:
        return network
    return replace(network, in_service=(*network.in_service, *back[::-1]), ceased=tuple(ceased[::-1]))


def _from_end_to_end(circuit: Circuit, legs: tuple[Leg, ...]) -> tuple[Leg, ...]:
    ways = (way for way in (legs, legs[::-1]) if stops_of(circuit.a, way)[len(way) :] == [circuit.b])
    return next(ways, ())


class _Slots:
    def __init__(self, network: Network) -> None:
        self._network, self._occupancies = network, dict[str, Occupancy]()

    def is_open(self, circuit: Circuit, leg: Leg) -> bool:
        network = self._network
        if leg.bearer is None:
            # The record of a tail's wavelength went when it was ceased.
            is_known = bool(leg.links) and not network.settings.carry_all
            return is_known and not route_fault(network, leg.a, leg.b, leg.links)
        if not (occupancy := self._occupancies.get(leg.bearer) or self._occupancy(leg.bearer, leg)):
            return False
        if leg.ring and not network.inventory.built_ring_of(leg):
            return False
        self._occupancies[leg.bearer] = occupancy
        need = occupancy.need_of(circuit)
        in_range = min(leg.slots, default=0) > 0 and max(leg.slots) <= occupancy.kind.working_slots
        return in_range and bool(need.slots) and occupancy.is_free(leg, need)

    def _occupancy(self, bearer: str, leg: Leg) -> Occupancy | None:
        """What is in service may itself be at fault while the network is being edited."""
        network, inventory = self._network, self._network.inventory
        legs, ring = inventory.legs_on.get(bearer, ()), inventory.built_ring_of(leg)
        if any(name not in network.demand.circuit_by_id for name, _ in legs):
            return None
        if leg.system and inventory.state_of_system(bearer) is State.BUILT:
            return Occupancy.of_system(network, inventory.system_by_id[bearer], legs)
        if ring and ring.holds_circuits and all({g.a, g.b} <= set(ring.sites) for _, g in legs):
            return Occupancy.of(network, ring, legs)
        return None

    def take(self, circuit: Circuit, legs: Sequence[Leg]) -> None:
        for leg in legs:
            if occupancy := self._occupancies.get(leg.bearer or ""):
                occupancy.take(leg, occupancy.need_of(circuit))

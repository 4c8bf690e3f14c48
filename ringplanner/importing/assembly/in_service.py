"""Putting services on the built rings that their rows, or the rings' rows, name."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ringplanner.analysis.verification.locks import broken_locks, broken_services
from ringplanner.analysis.verification.slots import slot_faults
from ringplanner.importing.records.ring_headings import heading_for
from ringplanner.importing.records.values import is_blank
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import BuiltRing, Place
from ringplanner.model.built import out_of_service
from ringplanner.model.design import Carried, Leg, Ring
from ringplanner.model.errors import InputError
from ringplanner.model.network import Circuit, Lightpath, Network, Service
from ringplanner.model.occupancy import Occupancy
from ringplanner.model.signals import Need
from ringplanner.model.slot_text import parse_slots


class _Rider(NamedTuple):
    place: Place
    service: Service
    slots: str


def with_services_placed(
    network: Network, places: Mapping[str, Place], rows: Sequence[BuiltRing], report: Report
) -> Network:
    """`places` has the rows of the services that were imported."""
    if not network.locked_rings or broken_locks(network):
        return network
    changed = broken_services(network)
    for name in changed:
        report.warn("", "These no longer fit their rings or slots, and will be planned afresh", quoted(name))
    network, riders = out_of_service(network, changed), dict[str, list[_Rider]]()
    for name, rider in dict(_riders(network, places, rows, report)).values():
        riders.setdefault(name, []).append(rider)
    for name, waiting in riders.items():
        ring = network.locked_by_id[name]
        network = (_on_slots if ring.protection else _on_idle_lightpaths)(network, ring, waiting, report)
    report.raise_errors()
    return network


def _cell(service: Service, role: str) -> str:
    text = service.columns.get(heading_for(role, service.columns) or "", "").strip()
    return "" if is_blank(text) else text


def _riders(
    network: Network, places: Mapping[str, Place], rows: Sequence[BuiltRing], report: Report
) -> Iterator[tuple[str, tuple[str, _Rider]]]:
    ring_places, spelling = (
        {row.cells["ring"]: row.place for row in rows},
        {n.casefold(): n for n in network.locked_by_id},
    )
    stays_on = {item.id: {leg.ring for leg in item.legs} for item in network.in_service}
    stays_on |= {path.id: {ring.id} for ring in network.locked_rings for path in ring.lightpaths}
    said = [
        (row.cells["ring"], name.strip(), row.place)
        for row in rows
        for name in re.split("[;,|]", row.cells.get("carries", ""))
    ]
    for service in network.service_by_id.values():
        ring = spelling.get((text := _cell(service, "ring")).casefold(), text)
        if ring and (place := places.get(service.id) or ring_places.get(ring)):
            said.append((ring, service.id, place))
    chosen: dict[str, str] = {}
    for ring, name, place in said:
        if name and name not in network.service_by_id:
            report.error(
                place, f"it carries {quoted(name)}, which is no circuit or lightpath. Import those with it."
            )
        elif ring not in network.locked_by_id:
            report.warn(
                place.file,
                "rows that name these rings, which are not built, will be planned afresh",
                quoted(ring),
            )
        elif name in stays_on:
            if ring not in stays_on[name]:
                report.warn(
                    place.file,
                    "these are in service on other rings than their rows say, and stay there",
                    quoted(name),
                )
        elif name and chosen.setdefault(name, ring) != ring:
            report.error(
                place, f"{quoted(name)} is on both {quoted(chosen[name])} and {quoted(ring)}. Keep one."
            )
        elif name:
            service = network.service_by_id[name]
            yield name, (ring, _Rider(places.get(name, place), service, _cell(service, "slots")))


def _on_slots(network: Network, ring: Ring, riders: Sequence[_Rider], report: Report) -> Network:
    """Those with given slots go first, and then the largest."""
    legs = list(network.legs_in_service.get(ring.id, ()))
    occupancy, carried = Occupancy.of(network, ring, legs), []

    def need_of(service: Service) -> Need:
        return (isinstance(service, Circuit) and occupancy.kind.need(service.signal, service.slots)) or Need(
            0
        )

    for place, service, slots in sorted(
        riders, key=lambda r: (not r.slots, not (n := need_of(r.service)).aligned, -n.slots)
    ):
        with report.collecting(place):
            if not (need := need_of(service)).slots:
                cure = (
                    "Name a ring type that makes it a circuit."
                    if isinstance(service, Lightpath)
                    else "Check both."
                )
                raise InputError(
                    f"{service.rate or 'it'} does not fit {quoted(ring.id)} ({occupancy.kind}). {cure}"
                )
            for end in {service.a, service.b} - set(ring.sites):
                raise InputError(
                    f"its ring {quoted(ring.id)} has no ADM at {quoted(end)}. Correct the ring, or the end."
                )
            if slots:
                ways = [
                    Leg(ring.id, *ends, *parse_slots(slots, need))
                    for ends in occupancy.ways(service.a, service.b)
                ]
                rivals = [pair for pair in legs if not set(pair[1].slots).isdisjoint(ways[0].slots)]
                faults = [
                    next(slot_faults(network, ring, [*rivals, (service.id, way)]), None) for way in ways
                ]
                if None not in faults:
                    raise InputError(f"{next(filter(None, faults))[1]} Correct the slots, or clear them.")
                leg = ways[faults.index(None)]
                if occupancy.kind.scheme.by_span:
                    report.warn_at(
                        place,
                        "circuits on a BLSR were taken to run the shorter way that has their slots free",
                    )
            elif found := occupancy.find(ring.id, service.a, service.b, need):
                leg = found
                report.warn_at(
                    place, "circuits on built rings without given slots were put in the lowest free ones"
                )
            else:
                raise InputError(
                    f"its ring {quoted(ring.id)} has no room left for it. Check its rate and protection."
                )
            occupancy.take(leg, need)
            legs.append((service.id, leg))
            carried.append(Carried(service.id, (leg,)))
    return replace(network, in_service=(*network.in_service, *carried))


def _on_idle_lightpaths(network: Network, ring: Ring, riders: Sequence[_Rider], report: Report) -> Network:
    paths = list(ring.lightpaths)
    for place, service, _ in riders:
        fixed = service.as_lightpath.links
        fitting = [
            number
            for number, path in enumerate(paths)
            if path.added
            and {path.a, path.b} == {service.a, service.b}
            and (not fixed or set(fixed) == set(path.links))
        ]
        if isinstance(service, Circuit) or service.rate != network.ring_rate(ring) or not service.protected:
            report.error(
                place, f"{quoted(ring.id)} holds only protected lightpaths of its own rate. Check both rows."
            )
        elif not fitting:
            report.error(
                place, f"{quoted(ring.id)} has no idle lightpath with its ends and route. Check both rows."
            )
        else:
            best = min(
                fitting, key=lambda number: sum(map(network.routing_km.__getitem__, paths[number].links))
            )
            paths[best] = replace(paths[best], id=service.id, added=False)
    rings = (
        replace(ring, lightpaths=tuple(paths)) if each is ring else each for each in network.locked_rings
    )
    return replace(network, locked_rings=tuple(rings))

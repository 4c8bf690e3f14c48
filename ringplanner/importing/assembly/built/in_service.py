"""Putting services on the built rings that their rows, or the rings' rows, name."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ringplanner.analysis.verification.locks import broken_locks, broken_services
from ringplanner.analysis.verification.slots import slot_faults
from ringplanner.importing.records.ring_headings import heading_for
from ringplanner.importing.records.values import is_blank
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import BuiltRing, Place
from ringplanner.importing.sources.source import Service as Row
from ringplanner.model.design import Carried, Leg, Ring
from ringplanner.model.equipment.signals import Need
from ringplanner.model.errors import InputError
from ringplanner.model.network import Circuit, Columns, Lightpath, Network, Service
from ringplanner.model.rings.built import altered, out_of_service
from ringplanner.model.rings.ceasing import cease
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.model.rings.slot_text import parse_slots


class _Rider(NamedTuple):
    place: Place
    service: Service
    ring: str
    slots: str
    # It is to go there, but its ports are still to be ordered.
    planned: bool


def with_services_placed(
    before: Network, network: Network, rows: Mapping[str, Row], rings: Sequence[BuiltRing], report: Report
) -> Network:
    """`rows` are those of the services that were imported into `before`."""
    changed = altered(before, network)
    network = cease(network, changed, before)
    is_sound = bool(network.locked_rings) and not broken_locks(network)
    changed += broken_services(network) if is_sound else ()
    for name in changed:
        report.warn(
            "",
            "These have changed, no longer count as in service, and will be connected afresh",
            quoted(name),
        )
    if not is_sound:
        return network
    network, riders = out_of_service(network, changed), dict[str, list[_Rider]]()
    for rider in _new_riders(network, _claims(network, rows, rings, changed, report), report):
        riders.setdefault(rider.ring, []).append(rider)
    for name, waiting in riders.items():
        ring = network.locked_by_id[name]
        network = (_on_slots if ring.protection else _on_idle_lightpaths)(network, ring, waiting, report)
    report.raise_errors()
    return network


def _cell(columns: Columns, role: str) -> str:
    text = columns.get(heading_for(role, columns) or "", "").strip()
    return "" if is_blank(text) else text


def _claims(
    network: Network,
    rows: Mapping[str, Row],
    rings: Sequence[BuiltRing],
    changed: Collection[str],
    report: Report,
) -> Iterator[_Rider]:
    """What this import says. A service's earlier columns count if its ring has a row now and it has none."""
    ring_places = {ring.cells["ring"]: ring.place for ring in rings}
    spelling = {name.casefold(): name for name in network.locked_by_id}

    def rider(service: Service, ring: str, place: Place) -> _Rider:
        if row := rows.get(service.id):
            return _Rider(
                row.place,
                service,
                ring,
                _cell(row.columns or {}, "slots"),
                row.planned or service.id in changed,
            )
        return _Rider(place, service, ring, _cell(service.columns, "slots"), False)

    for ring in rings:
        for name in filter(None, map(str.strip, re.split("[;,|]", ring.cells.get("carries", "")))):
            if name in network.service_by_id:
                yield rider(network.service_by_id[name], ring.cells["ring"], ring.place)
            else:
                report.error(
                    ring.place,
                    f"it carries {quoted(name)}, which is no circuit or lightpath. Import those with it.",
                )
    for service in network.service_by_id.values():
        row = rows.get(service.id)
        text = _cell((row.columns or {}) if row else service.columns, "ring")
        name = spelling.get(text.casefold(), text)
        if name and (place := row.place if row else ring_places.get(name)):
            yield rider(service, name, place)


def _new_riders(network: Network, claims: Iterable[_Rider], report: Report) -> Iterable[_Rider]:
    legs = {item.id: item.legs for item in network.in_service}
    legs |= {
        path.id: (Leg(ring.id, path.a, path.b),) for ring in network.locked_rings for path in ring.lightpaths
    }
    chosen: dict[str, _Rider] = {}
    for claim in claims:
        name, place = claim.service.id, claim.place
        if claim.ring not in network.locked_by_id:
            report.warn(
                place.file,
                "rows that name these rings, which are not built, will be planned afresh",
                quoted(claim.ring),
            )
        elif name in legs:
            if not any(_agrees(claim, leg) for leg in legs[name]):
                text = "these are in service on other rings or slots than their rows say, and stay there"
                report.warn(place.file, text, quoted(name))
        elif (first := chosen.setdefault(name, claim)).ring != claim.ring:
            report.error(
                place, f"{quoted(name)} is on both {quoted(first.ring)} and {quoted(claim.ring)}. Keep one."
            )
    return chosen.values()


def _agrees(claim: _Rider, leg: Leg) -> bool:
    if leg.ring != claim.ring or not (claim.slots and leg.slots):
        return leg.ring == claim.ring
    try:
        slots, tributary = parse_slots(claim.slots, Need(len(leg.slots), True, leg.tributary or 0))
    except InputError:
        return False
    return (sorted(slots), tributary) == (sorted(leg.slots), leg.tributary)


def _on_slots(network: Network, ring: Ring, riders: Sequence[_Rider], report: Report) -> Network:
    """Those with given slots go first, and then the largest."""
    legs = list(network.legs_in_service.get(ring.id, ()))
    occupancy, carried = Occupancy.of(network, ring, legs), []

    def need_of(service: Service) -> Need:
        return (isinstance(service, Circuit) and occupancy.kind.need(service.signal, service.slots)) or Need(
            0
        )

    for place, service, _, slots, planned in sorted(
        riders, key=lambda r: (not r.slots, not (n := need_of(r.service)).aligned, -n.slots)
    ):
        with report.collecting(place):
            if isinstance(service, Lightpath):
                raise InputError(
                    f"it was read as a lightpath, but {quoted(ring.id)} carries circuits. Give a ring type "
                    f"that it fits, such as --ring-type {ring.rate}:{ring.protection}."
                )
            if not (need := need_of(service)).slots:
                raise InputError(
                    f"{service.rate} does not fit {quoted(ring.id)} ({occupancy.kind}). Check both."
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
            carried.append(Carried(service.id, (leg,), planned=planned))
    return replace(network, in_service=(*network.in_service, *carried))


def _on_idle_lightpaths(network: Network, ring: Ring, riders: Sequence[_Rider], report: Report) -> Network:
    paths = list(ring.lightpaths)
    # One that is only planned finds its place when the network is.
    for place, service, *_ in (rider for rider in riders if not rider.planned):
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

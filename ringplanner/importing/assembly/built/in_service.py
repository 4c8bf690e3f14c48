"""Putting services on the built rings that their rows, or the rings' rows, name."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ringplanner.importing.assembly.built.claims import Claims, Rider
from ringplanner.importing.assembly.built.legs import LegFinder
from ringplanner.importing.assembly.built.slots import RingSlots
from ringplanner.importing.assembly.lightpaths import Lightpaths
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import BuiltRing
from ringplanner.inventory.building import out_of_service, with_kept_rings, with_services_on
from ringplanner.inventory.ceasing import cease
from ringplanner.inventory.equipment import with_cards_recorded
from ringplanner.inventory.reconciling import reconcile
from ringplanner.model import Carried, Circuit, InputError, Leg, Lightpath, Network, Ring
from ringplanner.model.checks import route_fault
from ringplanner.model.design import stops_of
from ringplanner.model.equipment.rates import rate_class
from ringplanner.verifying.locks import broken_locks, broken_services, broken_systems


def with_services_placed(
    network: Network, changed: list[str], imported: Lightpaths, rings: Sequence[BuiltRing], report: Report
) -> tuple[Network, set[str]]:
    """Also those whose own rows have moved them. The `changed` ones are to be connected afresh."""
    is_sound = bool(network.locked_rings or network.inventory.system_by_id) and not broken_locks(network)
    if is_sound:
        network = _with_tails_mended(network, report)
        # A system that cannot be kept needs the user's word, and is no reason to cease its circuits.
        broken = [] if broken_systems(network) else list(broken_services(network))
        network, changed = cease(network, broken), changed + broken
    for name in changed:
        text = "These have changed, no longer count as in service, and will be connected afresh"
        report.warn("", text, quoted(name))
    claims = Claims(network, imported, changed, report)
    riders, moved, confirmed = claims.sorted_out(rings) if is_sound else ([], set(), set())
    before, network = network.inventory.legs_of, out_of_service(network, moved)
    network = with_services_on(
        network, (replace(c, planned=False) for c in network.in_service if c.id in confirmed)
    )
    on_slots, on_idle = list[Rider](), dict[str, list[Rider]]()
    for rider in riders:
        if all(network.inventory.ring_by_id[name].holds_circuits for name in rider.rings):
            on_slots.append(rider)
        elif len(rider.rings) == 1:
            on_idle.setdefault(rider.rings[0], []).append(rider)
        else:
            report.error(rider.place, "only rings of circuits can be listed together. Give each leg a row.")
    for name, waiting in on_idle.items():
        network = _on_idle_lightpaths(network, network.inventory.ring_by_id[name], waiting, report)
    network = _on_slots(network, on_slots, before, report) if on_slots else network
    report.raise_errors()
    relisted = [name for name, row in imported.rows.items() if not row.planned] if is_sound else []
    network, _, again = reconcile(network, network, relisted)
    for name in again:
        report.warn("", "These had been ceased, and were taken to be still connected as before", quoted(name))
    claims.warn_of_those_left(network.inventory.carried_ids | {rider.service.id for rider in riders})
    return with_cards_recorded(network) if riders else network, moved


def _with_tails_mended(network: Network, report: Report) -> Network:
    """Where a spur has been laid anew, what ran along it keeps its slots."""
    finder, on_wavelengths = LegFinder(network), {each.part_of for each in network.wavelengths}

    def mended(name: str, leg: Leg) -> Leg:
        if leg.bearer or name in on_wavelengths or not route_fault(network, leg.a, leg.b, leg.links):
            return leg
        if tail := finder.spur([leg.a], [leg.b]):
            report.warn(
                "",
                "These stay in service, and were taken to run along the new fibre of their spurs",
                quoted(name),
            )
        return tail or leg

    items = (
        replace(item, legs=tuple(mended(item.id, leg) for leg in item.legs)) for item in network.in_service
    )
    return with_services_on(network, items)


def _on_slots(
    network: Network, riders: Sequence[Rider], before: Mapping[str, Sequence[Leg]], report: Report
) -> Network:
    """Those with given slots go first, and then the largest. `before` has the legs of those that move."""
    rings, finder, carried = network.inventory.ring_by_id, LegFinder(network), []
    used = {name for rider in riders for name in rider.rings}
    slots = {name: RingSlots(network, rings[name], report) for name in used}

    def turn(rider: Rider) -> tuple[bool, bool, int, int]:
        first = slots[rider.rings[0]]
        need, is_loose = (
            first.occupancy.need_of(rider.service),
            first.shared(rider.service, rider.slots, rider.in_row),
        )
        return not rider.slots, bool(is_loose), -need.block, -need.slots

    for rider in sorted(riders, key=turn):
        place, service, first = rider.place, rider.service, rings[rider.rings[0]]
        with report.collecting(place):
            if isinstance(service, Lightpath):
                kind = network.settings.ring_type(first)
                assert kind
                report.ring_types_missed[kind] = None
                way = report.way_out(f"--ring-type {kind.flag}", f"{kind}, under Groom small signals")
                raise InputError(
                    f"it was read as a lightpath, but {quoted(first.id)} carries circuits. Give a ring type "
                    f"that it fits, such as {way}."
                )
            given, route = rider.slots_by_ring, rider.route
            legs = finder.legs(service, [rings[name] for name in rider.rings], rider.sites)
            legs = _with_systems_kept(service.a, legs, before.get(service.id, ()))
            if not all(leg.bearer for leg in legs):
                report.warn_at(
                    place, "circuits that leave their rings were taken to run unprotected along a spur"
                )
            taken = (
                slots[g.ring].take(place, service, g, given[g.ring], route, rider.in_row) if g.ring else g
                for g in legs
            )
            carried.append(Carried(service.id, tuple(taken), planned=rider.planned))
    return with_services_on(network, carried)


def _with_systems_kept(start: str, legs: Sequence[Leg], before: Sequence[Leg]) -> list[Leg]:
    """A row tells only of rings, so a circuit stays on the systems that join the ends of a tail."""
    stops, found = stops_of(start, before), list[Leg]()
    for leg in legs:
        is_passed = leg.ring is None and {leg.a, leg.b} <= set(stops)
        earlier = before[stops.index(leg.a) : stops.index(leg.b)] if is_passed else ()
        found += earlier if earlier and all(each.system for each in earlier) else [leg]
    return found


def _on_idle_lightpaths(network: Network, ring: Ring, riders: Sequence[Rider], report: Report) -> Network:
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
        if (
            isinstance(service, Circuit)
            or rate_class(service.rate) != rate_class(network.demand.ring_rate(ring))
            or not service.protected
        ):
            report.error(
                place, f"{quoted(ring.id)} holds only protected lightpaths of its own rate. Check both rows."
            )
        elif not fitting:
            report.error(
                place, f"{quoted(ring.id)} has no idle lightpath with its ends and route. Check both rows."
            )
        else:
            best = min(
                fitting, key=lambda number: sum(map(network.lengths.km.__getitem__, paths[number].links))
            )
            paths[best] = replace(paths[best], id=service.id, added=False)
    return with_kept_rings(network, [replace(ring, lightpaths=tuple(paths))])

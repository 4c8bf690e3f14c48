"""Giving a design its systems and wavelengths, and taking the new ones away again."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, groupby

from ringplanner.inventory.building import taken_ids
from ringplanner.inventory.equipment import port_rate
from ringplanner.inventory.light import pairs_for
from ringplanner.model import COST, Carried, Design, Leg, Network, Progress, RingType, System, Unprotected
from ringplanner.model.design import stops_of
from ringplanner.model.equipment.catalogue import LINE_OPTIC
from ringplanner.planning.carrying.layout import Layout, Legs
from ringplanner.planning.carrying.offer import SystemOffer
from ringplanner.planning.carrying.trips import Roads, Trip, has_its_way, trips_of
from ringplanner.planning.failed_rings import failed_rings, failed_systems
from ringplanner.planning.new_channels import with_channels
from ringplanner.planning.routing.causes import BY_CHOICE
from ringplanner.text.names import Names, numbered_names
from ringplanner.text.words import natural_key

KEPT_OFF_RINGS = "It keeps the way that it has, which crosses no ring."
# Further rates are tried while all the tries together have placed fewer trips.
MOST_PLACINGS = 3000
# Even a late design, or the one that Stop asks for, gets so long. It is enough for all but the largest.
LEAST_SECONDS = 0.5


def with_ways(network: Network, design: Design, progress: Progress, deadline: float = math.inf) -> Design:
    """Of a design that has only rings and tails. What is built or pinned stays as it is.

    After the deadline, in `progress.seconds`, the first ways that were found are kept.
    """
    design = _with_kept(network, design)
    if not network.settings.carry_all:
        return design
    roads = Roads(network)
    trips = sorted(trips_of(network, design, roads), key=lambda trip: _order(roads, trip))
    layout = _best_layout(network, design, roads, trips, progress, deadline)
    taken = [
        *taken_ids(network),
        *network.inventory.names,
        *design.ring_by_id,
        *design.placement,
        *design.system_by_id,
    ]
    systems = dict(zip(layout.new_systems if layout else (), numbered_names("S", set(taken)), strict=False))
    ways = _renamed(layout.ways if layout else {}, {system.id: name for system, name in systems.items()})
    design = replace(design, carried=tuple(_carried(design, trips, ways)))
    new = [replace(system, id=name) for system, name in systems.items()]
    wavelengths = list(_wavelengths(network, design, roads, Names([*taken, *systems.values()])))
    lit = with_channels(network, roads.plant, [*new, *wavelengths], design.rings)
    return replace(
        design,
        systems=(*design.systems, *lit[: len(new)]),
        wavelengths=(*design.wavelengths, *lit[len(new) :]),
    )


def without_ways(network: Network, design: Design) -> Design:
    """What `with_ways` was given. Systems that are neither built nor pinned are tails again."""
    lost, fixed = {item.id for item in design.unprotected}, network.inventory.carried_ids

    def with_tails(item: Carried) -> Carried:
        starts = stops_of(network.demand.service_by_id[item.id].a, item.legs)
        legs: list[Leg] = []
        for on_systems, group in groupby(enumerate(item.legs), lambda pair: pair[1].system is not None):
            run = list(group)
            links = (link for n, k in run for link in design.links_of(k)[:: 1 if k.a == starts[n] else -1])
            tail = Leg(None, starts[run[0][0]], starts[run[-1][0] + 1], links=tuple(links))
            legs += [tail] if on_systems else [leg for _, leg in run]
        return replace(item, legs=tuple(legs))

    carried = (
        item if item.id in fixed or not any(leg.system for leg in item.legs) else with_tails(item)
        for item in design.carried
        if item.id in fixed or item.id not in lost
    )
    return replace(design, carried=tuple(carried), systems=network.systems, wavelengths=network.wavelengths)


def _with_kept(network: Network, design: Design) -> Design:
    """A kept circuit is unprotected if it crosses no ring; and with carry_all, if it is so by choice."""
    circuits, listed = network.demand.circuit_by_id, {item.id for item in design.unprotected}
    carries_all = network.settings.carry_all
    kept = tuple(
        Unprotected(item.id, KEPT_OFF_RINGS if circuits[item.id].protected else BY_CHOICE)
        for item in network.in_service
        if item.id in circuits and item.id not in listed
        if not any(leg.ring for leg in item.legs) or (carries_all and not circuits[item.id].protected)
    )
    unprotected = (*design.unprotected, *kept) if kept else design.unprotected
    return replace(design, systems=network.systems, wavelengths=network.wavelengths, unprotected=unprotected)


def _order(roads: Roads, trip: Trip) -> tuple[object, ...]:
    """Tails first, since they have no choice. The shortest build the systems that the longer ones share."""
    return trip.place is None, roads.km_of(trip.links), sorted((trip.a, trip.b)), natural_key(trip.circuit.id)


def _best_layout(
    network: Network, design: Design, roads: Roads, trips: Sequence[Trip], progress: Progress, deadline: float
) -> Layout | None:
    offer, started, layouts = SystemOffer(network), progress.seconds, list[Layout]()

    def is_stopped() -> bool:
        return progress.stopped and progress.seconds - started >= LEAST_SECONDS

    def must_end() -> bool:
        return is_stopped() or progress.seconds >= max(deadline, started + LEAST_SECONDS)

    closed = failed_rings(network) | failed_systems(network) if trips else ()

    def laid_out(kind: RingType, short: bool = False) -> Layout:
        layout = Layout(network, design, closed, roads, offer, kind, short)
        for trip in trips:
            layout.place(trip, is_stopped())
        layout.improve(must_end)
        return layout

    for kind in sorted(offer.kinds if trips else (), key=lambda kind: -kind.working_slots):
        layouts.append(layout := laid_out(kind))
        if must_end() or len(layouts) * len(trips) > MOST_PLACINGS or not layout.new_systems:
            break
    best, rules = min(layouts, key=lambda layout: layout.rank, default=None), network.settings
    if best and best.spares_ports and rules.light and rules.minimise == COST and not must_end():
        return _cheapest_with_light(network, design, [best, laid_out(best.wanted, short=True)])
    return best


def _cheapest_with_light(network: Network, design: Design, layouts: Sequence[Layout]) -> Layout:
    """The optics and the fibre of a long system may cost more than the ports that it saves."""
    from ringplanner.planning.money.estimates import Estimates

    estimates, built = Estimates(network), {section.of for section in network.sections}
    rings = [
        (network.demand.ring_rate(ring), hop.links)
        for ring, hop in design.placement.values()
        if hop.id not in built
        for _ in range(pairs_for(network, ring))
    ]

    def money(layout: Layout) -> float:
        hops = [(system.rate, system.links) for system in layout.new_systems]
        # The layout has counted the optic that a design without light orders.
        counted = sum(2 * (network.costs.price(LINE_OPTIC, rate) or 0.0) for rate, _ in hops)
        light = sum(estimates.hop(*hop) for hop in hops) + estimates.sharing([*rings, *hops])
        return layout.rank[0] - counted + light

    return min(layouts, key=money)


def _renamed(ways: Mapping[Trip, Legs], names: Mapping[str, str]) -> dict[Trip, Legs]:
    """Each leg on a system is also turned to run as its trip does."""
    found = {}
    for trip, legs in ways.items():
        stops = stops_of(trip.a, legs)
        found[trip] = tuple(
            replace(leg, system=names.get(leg.system, leg.system), a=a, b=b) if leg.system else leg
            for leg, a, b in zip(legs, stops, stops[1:], strict=False)
        )
    return found


def _carried(design: Design, trips: Sequence[Trip], ways: Mapping[Trip, Legs]) -> Iterator[Carried]:
    """A trip that no system can hold is a tail."""
    legs = {(t.circuit.id, t.place): ways.get(t) or (Leg(None, t.a, t.b, links=t.links),) for t in trips}
    for item in design.carried:
        whole = tuple(chain.from_iterable(legs.get((item.id, n), (k,)) for n, k in enumerate(item.legs)))
        yield item if whole == item.legs else replace(item, legs=whole)
    for lost in design.unprotected:
        if own := legs.get((lost.id, None)):
            yield Carried(lost.id, own)


def _wavelengths(network: Network, design: Design, roads: Roads, names: Names) -> Iterator[System]:
    services = network.demand.service_by_id
    for item in design.carried:
        for number, leg in enumerate(() if has_its_way(network, item.id) else item.legs, 1):
            if leg.bearer is None:
                name, rate = names.claim(f"{item.id}/{number}"), port_rate(services[item.id])
                yield System(name, rate, leg.a, leg.b, leg.links, part_of=item.id)
    for lost in design.unprotected:
        path = network.demand.lightpath_by_id.get(lost.id)
        if not path or has_its_way(network, path.id) or path.id in design.wavelengths_of:
            continue
        if links := tuple(path.links or roads.between(path.a, path.b)):
            name = names.claim(f"{path.id} (wavelength)") if path.id in design.ring_by_id else path.id
            yield System(name, path.rate, path.a, path.b, links, part_of=path.id)

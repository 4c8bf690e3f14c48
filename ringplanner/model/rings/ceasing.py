"""Giving up services that are connected, and what that leaves behind: spare ports, and work to undo."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ringplanner.model.design import Leg
from ringplanner.model.network import Ceased, Network
from ringplanner.model.rings.built import out_of_service
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.model.rings.ports import standing, stock_with, taken_by


def cease(network: Network, services: Collection[str], before: Network | None = None) -> Network:
    """`before` has the services as they were connected, if `network` has changed them since."""
    before, names = before or network, set(services)
    if not (names and (before.locked_rings or before.in_service or before.connected)):
        return network
    carried = [item for item in before.in_service if item.id in names and not item.planned]
    legs = {item.id: item.legs for item in carried}
    for ring in before.locked_rings:
        for path in ring.lightpaths:
            if path.id in names and ring.connects(path):
                legs[path.id] = (Leg(ring.id, path.a, path.b),)
    known = before.service_by_id
    legs |= {n: (Leg(None, known[n].a, known[n].b),) for n in sorted(names & before.connected) if n in known}
    there = standing(before)
    return replace(
        out_of_service(network, names),
        installed=stock_with(network, {place: there[place] for place in taken_by(before, carried)}),
        connected=network.connected - names,
        ceased=(*network.ceased, *(Ceased(n, known[n].rate, own) for n, own in legs.items() if n in known)),
    )


def unlock(network: Network, rings: Collection[str]) -> Network:
    """They count as never built. What they carried is planned afresh, but still connected on other rings."""
    freed = [item for item in network.in_service if any(leg.ring in rings for leg in item.legs)]
    rest = {item.id: tuple(leg for leg in item.legs if leg.ring not in rings) for item in freed}
    crossing = {name: legs for name, legs in rest.items() if any(leg.ring for leg in legs)}
    network = replace(
        network,
        locked_rings=tuple(ring for ring in network.locked_rings if ring.id not in rings),
        in_service=tuple(
            replace(c, legs=crossing[c.id]) if c.id in crossing else c for c in network.in_service
        ),
    )
    return out_of_service(cease(network, crossing), rest)


def still_connected(network: Network) -> Iterator[tuple[Ceased, Leg]]:
    """A leg whose place a live service has taken is undone already: to undo it again would cut that one."""
    live, occupancies = network.live_ids, dict[str, Occupancy]()
    for item in network.ceased:
        for leg in item.legs:
            if leg.ring is None:
                yield item, leg
            elif not (ring := network.built_ring_of(leg)):
                continue
            elif ring.protection:
                if ring.id not in occupancies:
                    legs = (pair for pair in network.legs_in_service.get(ring.id, ()) if pair[0] in live)
                    occupancies[ring.id] = Occupancy.of(network, ring, legs)
                if occupancies[ring.id].is_free(leg):
                    yield item, leg
            elif any(
                (path.a, path.b) == (leg.a, leg.b) and not (ring.connects(path) or path.part_of in live)
                for path in ring.lightpaths
            ):
                yield item, leg

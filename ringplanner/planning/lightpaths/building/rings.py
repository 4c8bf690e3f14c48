"""Turning chains of numbers into named rings."""

from collections.abc import Sequence
from dataclasses import replace

from ringplanner.model import Network, Rerouted, Ring, RingLightpath
from ringplanner.planning.channels.assigning import assign_channels
from ringplanner.planning.lightpaths.chains.traffic import Traffic
from ringplanner.planning.lightpaths.paper.rpa import Partition
from ringplanner.text.names import numbered_names, unique_name
from ringplanner.text.words import natural_key


def build_rings(network: Network, traffic: Traffic, partition: Partition) -> tuple[Ring, ...]:
    """The locked rings, and then the new ones, named and given channels, largest first."""
    plant, names, locked = traffic.plant, traffic.plant.node_ids, network.locked_rings
    taken_ids = {*network.demand.lightpath_by_id, *network.inventory.lightpath_by_id}
    ring_ids = numbered_names("R", network.inventory.names)
    chains, closings = partition.chains, partition.closings
    ordered = sorted(
        partition.rings(),
        key=lambda ring: (-traffic.adms(chains[ring.start : ring.stop]), chains[ring.start]),
    )

    def links_of(number: int) -> tuple[int, ...]:
        return sum((traffic.routes[arc >> 1].links for arc in chains[number]), tuple(closings[number]))

    channels = assign_channels(
        [sum(map(links_of, ring), ()) for ring in ordered],
        plant.channels_of([*network.inventory.lit_rings, *network.inventory.system_by_id.values()]),
    )
    waiting = [iter(demand.lightpaths) for demand in traffic.demands]
    rings = [replace(ring, locked=True) for ring in locked]
    for ring, channel, ring_id in zip(ordered, channels, ring_ids, strict=False):
        paths: list[RingLightpath] = []
        for number, following in zip(ring, (*ring[1:], ring.start), strict=True):
            paths += (
                RingLightpath(
                    next(waiting[traffic.demand_of[arc >> 1]]).id,
                    names[traffic.tail[arc]],
                    names[traffic.tail[arc ^ 1]],
                    plant.link_names(traffic.routes[arc >> 1].links[:: -1 if arc & 1 else 1]),
                )
                for arc in chains[number]
            )
            if closings[number]:
                suffix = f"-{number - ring.start + 1}" if len(ring) > 1 else ""
                name, b = (
                    unique_name(f"{ring_id}-close{suffix}", taken_ids),
                    traffic.tail[chains[following][0]],
                )
                paths.append(
                    RingLightpath(name, paths[-1].b, names[b], plant.link_names(closings[number]), added=True)
                )
        rate = network.demand.lightpath_by_id[paths[0].id].rate
        rings.append(Ring(ring_id, channel, tuple(paths), network.demand.respellings.get(rate, rate)))
    return tuple(rings)


def rerouted_in(rings: Sequence[Ring], traffic: Traffic) -> tuple[Rerouted, ...]:
    """A route that ties with the default route is no detour."""
    taken = {path.id: path.links for ring in rings for path in ring.lightpaths}
    plant, found = traffic.plant, []
    for demand in (demand for demand in traffic.demands if demand.free):
        default, start = plant.link_names(demand.route.links), plant.node_ids[demand.route.nodes[0]]
        for path in demand.lightpaths:
            if sum(map(plant.lengths.km.__getitem__, taken[path.id])) > plant.lengths.longest_route(
                demand.route.km
            ):
                found.append(Rerouted(path.id, default if path.a == start else default[::-1]))
    return tuple(sorted(found, key=lambda item: natural_key(item.id)))

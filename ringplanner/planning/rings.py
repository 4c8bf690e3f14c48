"""Turning chains of numbers into named rings."""

from collections.abc import Container, Sequence

from ringplanner.model.design import Ring, RingLightpath
from ringplanner.planning.channels import assign_channels
from ringplanner.planning.progress import Progress
from ringplanner.planning.rpa import complete_partition
from ringplanner.planning.traffic import Chain, Traffic


def build_rings(
    traffic: Traffic, chains: Sequence[Chain], taken_ids: Container[str], progress: Progress
) -> tuple[Ring, ...]:
    """Close, name and colour the chains, largest first. Added lightpaths avoid `taken_ids`."""
    plant, names = traffic.plant, traffic.plant.node_ids
    chains = sorted(chains, key=lambda chain: (-traffic.adms([chain]), chain))
    closings = complete_partition(traffic, chains, progress)
    channels = assign_channels(
        [
            [link for arc in chain for link in traffic.routes[arc >> 1].links] + closing
            for chain, closing in zip(chains, closings, strict=True)
        ]
    )
    waiting = [iter(demand.lightpaths) for demand in traffic.demands]
    rings = []
    for number, (chain, closing, channel) in enumerate(zip(chains, closings, channels, strict=True), 1):
        paths = [
            RingLightpath(
                next(waiting[traffic.demand_of[arc >> 1]]).id,
                names[traffic.tail[arc]],
                names[traffic.tail[arc ^ 1]],
                plant.link_names(traffic.routes[arc >> 1].links[:: -1 if arc & 1 else 1]),
            )
            for arc in chain
        ]
        if closing:
            name = f"R{number}-close"
            while name in taken_ids:
                name += "'"
            paths.append(RingLightpath(name, paths[-1].b, paths[0].a, plant.link_names(closing), added=True))
        rings.append(Ring(f"R{number}", channel, tuple(paths)))
    return tuple(rings)

"""Consolidating: small cases against brute force, and large ones of which half the circuits have ceased.

python -m tests.benchmarks.consolidating [--cases N] [--seconds S] [--may-buy] [NAME ...]
"""

import argparse
import random
import time
from dataclasses import replace

from ringplanner import mark_built, plan, verify
from ringplanner.model import Progress
from ringplanner.planning.consolidating.frontier import frontier
from ringplanner.revising.relighting import relit
from tests.benchmarks import grooming, light
from tests.support.consolidating import most_saved, random_built


def halved(name, seconds):
    """A network of the grooming benchmark, or "lit:" and one of the light's. It is built, and then halved."""
    network = light.build(name[4:]) if name.startswith("lit:") else grooming.build(name)
    network = mark_built(network, plan(network, time_limit=seconds))
    circuits = random.Random(name).sample(network.circuits, len(network.circuits) // 2)
    left = {circuit.id for circuit in circuits}
    in_service = tuple(item for item in network.in_service if item.id in left)
    return replace(network, circuits=tuple(circuits), in_service=in_service)


def saved_within(points, moves):
    return max(point.saved for point in points if point.moves <= moves)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names", nargs="*", default=["ring-12", "polska", "geant-blsr", "mesh-2k", "lit:mesh-2k"]
    )
    parser.add_argument("--cases", type=int, default=100, help="small ones of each kind")
    parser.add_argument("--seconds", type=float, default=2, help="for the plan that is built")
    parser.add_argument("--may-buy", action="store_true")
    arguments = parser.parse_args()
    for kind in ("upsr", "blsr", "lightpaths") if arguments.cases else ():
        unequal = []
        for seed in range(arguments.cases):
            network = random_built(seed, kind)
            points = frontier(network, 4, Progress())
            is_sound = not any(verify(network, point.design) for point in points)
            if not is_sound or [saved_within(points, moves) for moves in range(5)] != most_saved(network, 4):
                unequal.append(seed)
        print(f"{kind}: {arguments.cases - len(unequal)} of {arguments.cases} equal brute force", *unequal)
    for name in arguments.names:
        network = halved(name, arguments.seconds)
        network, progress = (
            replace(network, settings=replace(network.settings, may_buy=arguments.may_buy)),
            Progress(),
        )
        cpu, points = time.process_time(), frontier(network, None, progress)
        adms, cpu = sum(ring.adms for ring in network.locked_rings), time.process_time() - cpu
        print(
            f"{name}: {len(network.circuits)} circuits left on {adms} ADMs;",
            f"{len(points)} points in {progress.seconds:.1f} s ({cpu:.1f} s of work); saved",
            *(f"{saved_within(points, moves)} with {moves}," for moves in (0, 10, 50, 100)),
            f"{points[-1].saved} with {points[-1].moves} moves",
            *verify(network, relit(network, points[-1].design, Progress(), 0))[:3],
        )


if __name__ == "__main__":
    main()

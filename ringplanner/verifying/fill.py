"""The room that max_fill keeps on a ring of circuits until it is built."""

from collections.abc import Iterator, Sequence

from ringplanner.model import Leg, Network, Ring
from ringplanner.verifying.standards import Line


def fill_faults(
    network: Network, ring: Ring, legs: Sequence[tuple[str, Leg]], moves: Sequence[str]
) -> Iterator[str]:
    """For its first span that is too full. The ring and its slots must be sound.

    What is pinned stays, so a span that holds nothing else is not judged.
    """
    share, kind = network.settings.max_fill, network.settings.ring_type(ring)
    if share is None or kind is None or network.inventory.installed_sites(ring.id):
        return
    line, seat = Line(kind), {site: number for number, site in enumerate(ring.sites)}
    pinned = network.inventory.carried_ids.difference(moves)
    for number, hop in enumerate(ring.lightpaths if line.reuses_slots else ring.lightpaths[:1]):
        riders = [
            (name, leg)
            for name, leg in legs
            if not line.reuses_slots
            or (number - seat[leg.a]) % ring.adms < (seat[leg.b] - seat[leg.a]) % ring.adms
        ]
        used = len({slot for _, leg in riders for slot in leg.slots})
        is_pinned = all(name in pinned for name, _ in riders)
        if used - share * line.working > 1e-9 and len(riders) > 1 and not is_pinned:
            where = f'from "{hop.a}" to "{hop.b}"' if line.reuses_slots else "all the way round"
            yield (
                f"it uses {used} of its {line.working} working slots {where}, over the {100 * share:g}% "
                "that max_fill allows. Move circuits to another ring, or let new rings be fuller."
            )
            return

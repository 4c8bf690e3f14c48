"""The light on record of the hops that become one where an ADM is taken out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ringplanner.model import Network, Ring, RingLightpath, Section

# A section in the ring's own direction, and its opposite.
Both = tuple[Section, Section]


def light_along(network: Network, ring: Ring, joined: RingLightpath) -> list[list[Both]]:
    """For each pair of fibres, the sections of the built ring from end to end of a hop that joins its own.

    There are none unless they are all on record.
    """
    old = [ring.lightpaths[place] for place in ring.places_from(joined.a, joined.b)]
    if len(old) < 2 or tuple(ring.links_from(joined.a, joined.b)) != joined.links:
        return []
    names, stops = {hop.id for hop in old}, network.plant.route_nodes(joined.a, joined.links)
    left = [s for s in network.sections if s.of in names and s.a in stops and s.b in stops]
    onward = [s for s in left if stops.index(s.a) < stops.index(s.b)]
    chains: list[list[Both]] = []
    while onward:
        chains.append(chain := list[Both]())
        while (site := chain[-1][0].b if chain else joined.a) != joined.b:
            out = next((s for s in onward if s.a == site), None)
            back = out and next((s for s in left if _are_opposite(out, s)), None)
            if not (out and back):
                return []
            onward.remove(out)
            left.remove(back)
            chain.append((out, back))
    return chains


def _are_opposite(one: Section, other: Section) -> bool:
    same_way = (other.b, other.a, other.fibres[::-1]) == (one.a, one.b, one.fibres)
    return same_way and (other.optic, other.channel) == (one.optic, one.channel)


def patched_through(chain: Sequence[Both], name: str) -> Iterator[Section]:
    """With a patch cord in the place of each ADM, and nothing else changed. That light may not work."""
    runs: list[list[Both]] = []
    for both in chain:
        # Within one hop, sections meet at a regenerator, which stays.
        if not runs or runs[-1][-1][0].of == both[0].of:
            runs.append([])
        runs[-1].append(both)
    for run in runs:
        for sections in ([out for out, _ in run], [back for _, back in reversed(run)]):
            path = tuple(step for section in sections for step in section.path)
            yield replace(sections[0], of=name, b=sections[-1].b, path=path)

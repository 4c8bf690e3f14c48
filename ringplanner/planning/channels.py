"""Giving each ring a wavelength that no ring sharing a link with it has."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain


def assign_channels(rings: Sequence[Sequence[int]]) -> list[int]:
    """A channel from 1 up for each ring, given as its links: first fit, the most crowded ring first."""
    load = Counter(chain.from_iterable(rings))
    crowding = [sum(map(load.__getitem__, links)) for links in rings]
    taken = dict.fromkeys(load, 0)
    channels = [0] * len(rings)
    for ring in sorted(range(len(rings)), key=lambda ring: -crowding[ring]):
        busy = 0
        for link in rings[ring]:
            busy |= taken[link]
        lowest_free = ~busy & (busy + 1)
        for link in rings[ring]:
            taken[link] |= lowest_free
        channels[ring] = lowest_free.bit_length()
    return channels

"""Giving each ring a wavelength that no ring sharing a link with it has."""

import random
from collections import Counter
from collections.abc import Sequence
from itertools import chain

# Counted in links of rings, so that the effort is about the same on any network.
EFFORT, MOST_PASSES = 400_000, 200

Links = Sequence[int]


def assign_channels(rings: Sequence[Links], locked: Sequence[tuple[Links, int]] = ()) -> list[int]:
    """A channel from 1 up for each ring, around those of the locked rings.

    First fit, and then Culberson's iterated greedy: taking the rings again channel by channel, in any
    order of the channels, never needs more of them. It stops at the busiest link's load.
    """
    load = Counter(chain(*rings, *(links for links, _ in locked)))
    reserved = dict.fromkeys(load, 0)
    for links, channel in locked:
        for link in links if channel <= len(rings) + len(locked) else ():
            reserved[link] |= 1 << (channel - 1)
    order = sorted(range(len(rings)), key=lambda ring: -sum(map(load.__getitem__, rings[ring])))
    best = latest = _first_fit(rings, order, reserved)
    shuffler = random.Random(0)
    for _ in range(min(MOST_PASSES, EFFORT // max(1, load.total()))):
        if max(best, default=0) <= max(load.values(), default=0):
            break
        rank = {channel: shuffler.random() - channel / max(latest) for channel in sorted(set(latest))}
        order = [ring for _, ring in sorted((rank[channel], ring) for ring, channel in enumerate(latest))]
        latest = _first_fit(rings, order, reserved)
        best = min(best, latest, key=max)
    return best


def _first_fit(rings: Sequence[Links], order: Sequence[int], reserved: dict[int, int]) -> list[int]:
    taken, channels = dict(reserved), [0] * len(rings)
    for ring in order:
        busy = 0
        for link in rings[ring]:
            busy |= taken[link]
        lowest_free = ~busy & (busy + 1)
        for link in rings[ring]:
            taken[link] |= lowest_free
        channels[ring] = lowest_free.bit_length()
    return channels

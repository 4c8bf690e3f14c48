"""Random numbers that are the same interpreted and compiled."""

from ringplanner.planning.compiling.arrays import Ints

# An array of counters ends in four words of random state. The places before RANDOM are its owner's.
RANDOM = 5
COUNTERS = RANDOM + 4


def random_below(counters: Ints, limit: int) -> int:
    """Marsaglia's xorshift128, kept to 32 bits so that Python and compiled code agree."""
    oldest, newest = counters[RANDOM], counters[RANDOM + 3]
    oldest ^= (oldest << 11) & 0xFFFFFFFF
    counters[RANDOM], counters[RANDOM + 1] = counters[RANDOM + 1], counters[RANDOM + 2]
    counters[RANDOM + 2] = newest
    counters[RANDOM + 3] = newest ^ (newest >> 19) ^ oldest ^ (oldest >> 8)
    return (counters[RANDOM + 3] * limit) >> 32

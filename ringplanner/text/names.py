"""Making names that are not yet taken."""

import re
from collections import Counter
from collections.abc import Collection, Container, Iterable, Iterator
from itertools import count


def numbered_names(prefix: str, taken: Collection[str]) -> Iterator[str]:
    """The names that follow the highest number in use: after N7 come N8, N9..."""
    pattern = re.compile(re.escape(prefix) + r"([0-9]{1,9})")
    highest = max((int(match[1]) for name in taken if (match := pattern.fullmatch(name))), default=0)
    return (name for number in count(highest + 1) if (name := f"{prefix}{number}") not in taken)


def unique_name(wanted: str, taken: Container[str]) -> str:
    if wanted not in taken:
        return wanted
    return next(name for number in count(2) if (name := f"{wanted} ({number})") not in taken)


class Names:
    """Hands out names that are not yet taken: A, then A (2), A (3)..."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._uses: Counter[str] = Counter()

    def claim(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            self._uses[wanted] += 1
            name = f"{wanted} ({self._uses[wanted] + 1})"
        self._taken.add(name)
        return name

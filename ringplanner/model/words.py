"""Small pieces of the sentences that users read."""

import difflib
from collections.abc import Iterable


def count(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(names: Iterable[str], most: int = 6) -> str:
    items = list(names)
    if len(items) > most:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def figure(value: float) -> str:
    """A length or the like, with thousands separators and no needless decimals."""
    return f"{value:,.{1 if abs(value) >= 10 else 3}f}".rstrip("0").rstrip(".")


def suggestion(name: str, known: Iterable[str]) -> str:
    """' Did you mean "X"?' for the nearest known name, or nothing."""
    folded = {candidate.casefold(): candidate for candidate in known}
    nearest = difflib.get_close_matches(name.casefold()[:200], folded, n=1)
    return f' Did you mean "{folded[nearest[0]]}"?' if nearest else ""

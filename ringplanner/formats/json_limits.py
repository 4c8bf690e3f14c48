"""How much JSON may hold, counted without parsing it. Reading and saving share these counts."""

import re

# Of nodes, of links, of lightpaths, or in any other list at the top of a file.
MOST_ITEMS = 2_000_000
MOST_OBJECTS = 10_000_000
# The densest shapes take 12 bytes a list and routes 5 bytes a value, so 256 MB of either is within these.
MOST_LISTS = 30_000_000
MOST_VALUES = 100_000_000


def excess(data: bytes) -> str | None:
    """What this UTF-8 text holds too much of, if anything."""
    if len(data) <= min(MOST_ITEMS, MOST_OBJECTS, MOST_LISTS, MOST_VALUES):
        return None
    if not _too_many(data) and data.count(b"{") <= MOST_ITEMS:
        return None
    # Brackets and commas in names are no structure.
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = outside_quotes(data, b"[]{},")
    if found := _too_many(marks):
        return found
    if _most_objects_in_a_field(marks.translate(None, b",")) > MOST_ITEMS:
        return f"more than {MOST_ITEMS:,} nodes, links, lightpaths or other items in one list"
    return None


def outside_quotes(data: bytes, marks: bytes) -> bytes:
    """Only these marks, and only where they stand outside double quotes."""
    others = bytes(set(range(256)) - set(marks + b'"'))
    # Dropping two adjacent quotes moves no mark in or out, and leaves little for the slower pattern.
    return re.sub(rb'"[^"]*"?', b"", data.translate(None, others).replace(b'""', b""))


def _too_many(data: bytes) -> str | None:
    for mark, most, things in (
        (b"[", MOST_LISTS, "lists"),
        (b"{", MOST_OBJECTS, "objects"),
        (b",", MOST_VALUES, "values"),
    ):
        if len(data) > most and data.count(mark) > most:
            return f"more than {most:,} JSON {things}"
    return None


def _most_objects_in_a_field(brackets: bytes) -> int:
    import numpy as np

    steps = np.frombuffer(brackets.translate(bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")), np.int8)
    # A depth that overflows is refused for its nesting in any case.
    depths = np.cumsum(steps, dtype=np.int8)
    fields = (depths == 2) & (steps == 1)
    items = (depths == 3) & (np.frombuffer(brackets, np.uint8) == ord("{"))
    starts = np.flatnonzero(np.append(fields[fields | items], True))
    return int(np.diff(starts).max(initial=1)) - 1

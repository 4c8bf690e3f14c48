"""Slots as people write them: "4", "13 to 24", "1-3, 7" or "9 tributary 17"."""

import re
from itertools import groupby
from unicodedata import normalize

from ringplanner.model.design import Leg
from ringplanner.model.equipment.signals import MOST_SLOTS, Need
from ringplanner.model.errors import InputError

_RANGE = re.compile(r"(\d{1,5})(?: ?(?:[-–]|to|\.\.) ?(\d{1,5}))?")


def runs_of(slots: tuple[int, ...]) -> list[tuple[int, int]]:
    """The first and the last of each run of adjacent slots."""
    runs = ([slot for _, slot in run] for _, run in groupby(enumerate(sorted(slots)), lambda n: n[1] - n[0]))
    return [(run[0], run[-1]) for run in runs]


def slots_text(leg: Leg) -> str:
    """Spreadsheets take "1-3" for a date and "9.10" for a number, so it is written in words."""
    text = ", ".join(
        f"{first} to {last}" if last > first else str(first) for first, last in runs_of(leg.slots)
    )
    return f"{text} tributary {leg.tributary}" if leg.tributary else text


def parse_slots(text: str, need: Need) -> tuple[tuple[int, ...], int | None]:
    """The slots and the tributary. Of adjacent slots, the first is enough."""
    text = " ".join(normalize("NFKC", text).casefold().split())
    if need.tributaries:
        if match := re.fullmatch(r"(\d{1,5})(?: tributary |[/:])(\d{1,3})", text.strip()):
            return (int(match[1]),), int(match[2])
        raise InputError(
            f'its slots are "{text}", but it needs a slot and a tributary, such as "9 tributary 17".'
        )
    slots: list[int] = []
    for part in re.split("[,;]", text):
        match = _RANGE.fullmatch(re.sub(r"\.0$", "", part.strip()))
        if not match or len(slots) + int(match[2] or match[1]) - int(match[1]) > MOST_SLOTS:
            raise InputError(f'its slots are "{text}". Write them as "4", "13 to 24" or "1 to 3, 7".')
        slots += range(int(match[1]), int(match[2] or match[1]) + 1)
    return tuple(range(slots[0], slots[0] + need.slots) if need.aligned and len(slots) == 1 else slots), None

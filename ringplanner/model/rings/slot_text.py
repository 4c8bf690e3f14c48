"""Slots as each family's engineers say them. They are stored as STS-1s, or OTN's tributary slots, from 1.

VC-4 number n is the slots 3n − 2 to 3n, one for each TUG-3. A slot's tributaries fill it group by group:
with DS1s, tributary 5 is VT 1 of group 2, and with E1s, tributary 4 is L = 2 and M = 1.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from unicodedata import normalize

from ringplanner.model.demand import Circuit, Service
from ringplanner.model.design import Leg, Ring
from ringplanner.model.equipment.signals import GROUPS, MOST_SLOTS, SIGNALS, SONET, Need, usual_spelling
from ringplanner.model.errors import InputError
from ringplanner.model.network import Network

_RANGE = re.compile(r"(\d{1,5})(?: ?(?:[-–]|to|\.\.) ?(\d{1,5}))?")
_AS_STORED = re.compile(r"(?:sts(?:-?1)? |slots? )?(\d{1,5})(?: tributary |[/:])(\d{1,3})")
_VC_4 = re.compile(r"\b(?:vc|au)-?4(?:-\d+[cv])?(?!\d)")
# Names of containers, whose digits are no slot's number.
_LABEL = re.compile(
    r"\b(?:(?:vc|au|tu)-?(?:4(?:-\d+[cv])?|3|11|12)|tug-?[23]|sts-?(?:1|\d+c)(?=[ #:])"
    r"|vt-?(?:1\.5|2)(?=[ #:])|k[-./]?l[-./]?m|sts|vtg?|group|(?:time ?)?slots?|ts|nos?\.?)(?![a-z])|#"
)


def runs_of(slots: Iterable[int]) -> list[tuple[int, int]]:
    """The first and the last of each run of adjacent slots."""
    runs = ([slot for _, slot in run] for _, run in groupby(enumerate(sorted(slots)), lambda n: n[1] - n[0]))
    return [(run[0], run[-1]) for run in runs]


def numbers_text(numbers: Iterable[int]) -> str:
    """Spreadsheets take "1-3" for a date and "9.10" for a number, so it is written in words."""
    return ", ".join(f"{first} to {last}" if last > first else str(first) for first, last in runs_of(numbers))


# A large design has the same few runs of slots on every ring.
_stored_text = lru_cache(4096)(numbers_text)


def stored_text(leg: Leg) -> str:
    text = _stored_text(leg.slots)
    return f"{text} tributary {leg.tributary}" if leg.tributary else text


def is_sdh(line: str | None) -> bool:
    return usual_spelling(line or "").startswith("STM-")


def slot_word(line: str | None) -> str:
    """What the slots of a line of this rate are counted in."""
    words = {"STM": "VC-4", "OC-": "STS", "OTU": "TS"}
    return words.get(usual_spelling(line or "")[:3], "slots")


def slots_text(leg: Leg, line: str | None, signal: str | None) -> str:
    """Such as "STS 4 to 6", "STS 9, VT group 5, VT 1" or "VC-4 #2, K-L-M 1-3-2". Empty if it has none."""
    return _slots_text(leg.slots, leg.tributary, line, signal) if leg.slots else ""


@lru_cache(16384)
def _slots_text(slots: tuple[int, ...], tributary: int | None, line: str | None, signal: str | None) -> str:
    need = SIGNALS.get(usual_spelling(signal or ""), {}).get(SONET)
    if not (tributary and need and need.tributaries):
        return whole_slots_text(slots, line)
    group, member = (n + 1 for n in divmod(tributary - 1, need.tributaries // GROUPS))
    if is_sdh(line):
        vc_4, tug_3 = (n + 1 for n in divmod(slots[0] - 1, 3))
        return f"VC-4 #{vc_4}, K-L-M {tug_3}-{group}-{member}"
    return f"STS {slots[0]}, VT group {group}, VT {member}"


def whole_slots_text(slots: Iterable[int], line: str | None) -> str:
    if not is_sdh(line):
        return f"{slot_word(line)} {numbers_text(slots)}"
    thirds: dict[int, list[int]] = {}
    for slot in sorted(slots):
        thirds.setdefault((slot + 2) // 3, []).append((slot - 1) % 3 + 1)
    whole = [number for number, own in thirds.items() if len(own) == 3]
    parts = [f"VC-4 #{n}, TUG-3 {numbers_text(own)}" for n, own in thirds.items() if len(own) < 3]
    return " + ".join([f"VC-4 #{numbers_text(whole)}", *parts] if whole else parts)


def parse_slots(text: str, need: Need, line: str | None) -> tuple[tuple[int, ...], int | None]:
    """The slots and the tributary, as they are written here or in the usual short forms."""
    plain = " ".join(normalize("NFKC", text).casefold().split())
    if need.tributaries:
        return _tributary(plain, need.tributaries // GROUPS, line)
    if not (is_sdh(line) or _VC_4.search(plain)):
        slots = _numbers(plain, text)
        is_start = need.aligned and len(slots) == 1
        return tuple(range(slots[0], slots[0] + need.slots) if is_start else slots), None
    pairs = re.fullmatch(r"\d+/\d( ?[,;] ?\d+/\d)+", plain)
    parts = re.split("[,;]" if pairs else r"\+", plain)
    return tuple(slot for part in parts for slot in _on_sdh(part, Need(1) if pairs else need, text)), None


def shared_slots(text: str, need: Need, line: str | None, count: int) -> tuple[int, ...]:
    """Where a row of `count` circuits says only within which slots they lie. Otherwise empty."""
    plain = " ".join(normalize("NFKC", text).casefold().split())
    try:
        if not need.tributaries:
            slots = parse_slots(text, Need(count * need.slots), line)[0] if count > 1 else ()
            return slots if len(slots) == count * need.slots else ()
        if is_sdh(line):
            # A lone number may as well count the E1s.
            is_whole = _VC_4.search(plain) and _bare(plain).isdecimal()
            return parse_slots(text, Need(3), line)[0] if is_whole else ()
        slots = tuple(_numbers(plain, text))
        # More than they fill, as in "1-3", is likelier a tributary with a part missing.
        return slots if "vt" not in plain and (len(slots) - 1) * need.tributaries < count else ()
    except InputError:
        return ()


def _bare(text: str) -> str:
    return " ".join(_LABEL.sub(" ", text).split()).strip(" -:")


def _numbers(text: str, shown: str) -> list[int]:
    numbers: list[int] = []
    for part in re.split("[,;]", text):
        match = _RANGE.fullmatch(re.sub(r"\.0$", "", _bare(part)))
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (1, 0)
        if last < first or len(numbers) + last - first > MOST_SLOTS:
            raise InputError(f'its slots are "{shown}". Write them as "4", "13 to 24" or "1 to 3, 7".')
        numbers += range(first, last + 1)
    return numbers


def _on_sdh(text: str, need: Need, shown: str) -> list[int]:
    """A list as long as the signal needs is of stored slots. A shorter one is of VC-4s."""
    pair = re.fullmatch(r"(\d+) ?[-/:.,]? ?(\d)(?:[-./]0){0,2}", _bare(text)) if need.slots == 1 else None
    named = re.fullmatch(r"(.*\d)[ ,]*(?:tug|vc|tu)-?3(.+)", text.strip())
    if (match := named or pair) and not _bare(text).isdecimal():
        vc_4s, thirds = _numbers(match[1], shown), _numbers(match[2], shown)
        if len(vc_4s) > 1 or not set(thirds) <= {1, 2, 3}:
            raise InputError(f'its slots are "{shown}". Give one VC-4, and a TUG-3 from 1 to 3.')
        return [3 * (vc_4s[0] - 1) + third for third in thirds]
    if need.slots == 1 and _VC_4.search(text):
        raise InputError(
            f'its slots are "{shown}", but it takes a third of a VC-4. Write "VC-4 #2, TUG-3 1".'
        )
    numbers = _numbers(text, shown)
    if not _VC_4.search(text) and ("sts" in text or len(numbers) == need.slots or need.slots % 3):
        return (
            numbers if len(numbers) > 1 or not need.aligned else [*range(numbers[0], numbers[0] + need.slots)]
        )
    if need.aligned and len(numbers) == 1:
        numbers = list(range(numbers[0], numbers[0] + need.slots // 3))
    return [3 * number - back for number in numbers for back in (2, 1, 0)]


def _tributary(text: str, in_a_group: int, line: str | None) -> tuple[tuple[int, ...], int]:
    if match := _AS_STORED.fullmatch(text):
        return (int(match[1]),), int(match[2])
    bare = re.sub(r"\b[klm](?= ?=? ?\d)", " ", _bare(text))
    numbers = [int(n) for n in re.findall(r"\d{1,5}", bare)] if re.fullmatch(r"[\d ,./:=–-]+", bare) else []
    if is_sdh(line) or _VC_4.search(text):
        # An STM-1 has only the one VC-4.
        numbers = [1, *numbers] if len(numbers) == 3 and usual_spelling(line or "") == "STM-1" else numbers
        is_whole = len(numbers) == 4 and 1 <= numbers[1] <= 3
        numbers = [3 * (numbers[0] - 1) + numbers[1], *numbers[2:]] if is_whole else []
    if len(numbers) == 3 and 1 <= numbers[1] <= GROUPS and 1 <= numbers[2] <= in_a_group:
        return (numbers[0],), (numbers[1] - 1) * in_a_group + numbers[2]
    wanted = (
        f'a VC-4 and a K-L-M up to 3-7-{in_a_group}, such as "VC-4 #2, K-L-M 1-3-2" or "2-1-3-2"'
        if is_sdh(line)
        else f'an STS, a VT group up to 7 and a VT up to {in_a_group}, such as "9-5-1"'
    )
    raise InputError(f'its slots are "{text}", but it needs {wanted}.')


def slots_named(
    network: Network, ring: Ring, service: Service, text: str
) -> tuple[tuple[int, ...], int | None] | None:
    """As parse_slots, or None if the text names none that the service could have on that ring."""
    kind = network.settings.ring_type(ring)
    need = kind and isinstance(service, Circuit) and kind.need(service.signal, service.slots)
    try:
        return parse_slots(text, need, ring.rate) if need else None
    except InputError:
        return None

"""Whether a date has come, however it is written."""

import calendar
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta

from ringplanner.text.words import plain_letters

# Databases write such years for "no date".
_NO_DATE_UNTIL = 1970
_SPREADSHEET_DAY_0, _SPREADSHEET_DAYS = date(1899, 12, 30), range(30_000, 80_000)
_MONTHS = (
    "jan|ene|gen",
    "fe[bv]",
    "mar|mrz",
    "a[bpv]r",
    "ma[giy]",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|aou|ago",
    "se[pt]",
    "o[cktu]t",
    "nov",
    "de[cz]|dic",
)
_TIME = re.compile(r"t?\d\d?:\d\d.*")

# A year, and perhaps its month and day.
_Reading = tuple[int, ...]


def readings_passed(text: str, today: date) -> set[bool]:
    """For each day that the text may mean, whether it has come. Empty if it is no date."""
    answers = set()
    for year, *rest in _readings(_TIME.sub("", plain_letters(text[:80])), today):
        # Two digits from 70 on may be either century, and 99 often stands for "never".
        for full in (year,) if year > 99 else (2000 + year, 1900 + year)[: 1 + (year >= 70)]:
            with suppress(ValueError):
                answers |= {
                    day.year > _NO_DATE_UNTIL and day <= today for day in _first_and_last(full, *rest)
                }
    return answers


def _first_and_last(year: int, month: int | None = None, day: int | None = None) -> tuple[date, ...]:
    if month is None:
        return date(year, 1, 1), date(year, 12, 31)
    if day is None:
        return date(year, month, 1), date(year, month, calendar.monthrange(year, month)[1])
    return (date(year, month, day),)


def _readings(text: str, today: date) -> Iterator[_Reading]:
    words, digits = re.findall("[a-z]+", text), re.findall("[0-9]+", text)
    if len(digits) == 1 and len(digits[0]) == 8:
        whole = digits[0]
        yield from _readings(f"{whole[:4]} {whole[4:6]} {whole[6:]}", today)
        if whole[4:6] in ("19", "20"):
            yield from _readings(f"{whole[:2]} {whole[2:4]} {whole[4:]}", today)
        return
    years, others = ([int(d) for d in digits if len(d) in sizes] for sizes in ((4,), (1, 2)))
    month = next((n for w in words for n, name in enumerate(_MONTHS, 1) if re.match(name, w)), None)
    if digits and len(digits[0]) == 5 and not words and int(digits[0]) in _SPREADSHEET_DAYS:
        yield (_SPREADSHEET_DAY_0 + timedelta(int(digits[0]))).timetuple()[:3]
    elif len(years) > 1 or len(years) + len(others) < len(digits):
        return
    elif month and (years or len(others) == 2):
        yield (*(years or others[1:]), month, *others[:1])
    elif month and len(others) == 1:
        yield from ((others[0], month), (today.year, month, others[0]))
    elif len(digits) == 3:
        year, one, other = (*(years or others[2:]), *others[:2])
        yield year, one, other
        if len(digits[0]) < 4:
            yield year, other, one
    elif years:
        yield (years[0], *(others if len(others) == 1 and not words else ()))

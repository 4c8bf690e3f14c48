"""Names, numbers, lengths and positions, as people write them in cells."""

import math
import re
import unicodedata
from collections.abc import Iterable

from ringplanner.importing.records.scanning import without_hedge
from ringplanner.importing.sources.report import quoted
from ringplanner.model import InputError

# A workbook or a JSON file says which cells are numbers. Text files have only text.
Value = str | float

KM_PER_UNIT = {
    **dict.fromkeys(("km", "kms", "kilometres", "kilometers", "kilometre", "kilometer"), 1.0),
    **dict.fromkeys(("m", "mtrs", "metres", "meters", "metre", "meter"), 0.001),
    **dict.fromkeys(("mi", "miles", "mile"), 1.609344),
    **dict.fromkeys(("ft", "feet", "footage"), 0.0003048),
    "kft": 0.3048,
    "км": 1.0,
    "cm": 0.00001,
    **dict.fromkeys(("inch", "inches"), 0.0000254),
    **dict.fromkeys(("metros", "metri", "metern"), 0.001),
    **dict.fromkeys(("kilometros", "quilometros", "chilometri"), 1.0),
}
# These are missing values only where a number is due. As names, they are names.
BLANKS = frozenset(
    (
        "",
        "-",
        "--",
        "–",
        "—",
        "?",
        "n/a",
        "n.a.",
        "na",
        "#n/a",
        "nan",
        "none",
        "null",
        "tbd",
        "tbc",
        "unknown",
        "<null>",
        "(null)",
        "\\n",
        "(blank)",
        "tba",
    )
)

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\xad"))
_AMOUNT = re.compile(r"([+-]?(?:\d(?:[\d.,'’ ]*\d)?[.,]?|[.,]\d+)(?:[eE][+-]?\d+)?) ?(\D*)")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}(?:([.,'’ ])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_DITTO = (
    '"',
    '""',
    "''",
    "〃",
    "”",
    "“",
    "„",
    "″",
    "»",
    '-"-',
    "ditto",
    "do.",
    "dito",
    "dto.",
    "idem",
    "same as above",
)
DITTO_MARKS = frozenset(spelling for mark in _DITTO for spelling in (mark, mark.capitalize(), mark.upper()))


class EitherWay(InputError):
    """A number that depends on the decimal mark."""


def tidy(value: Value) -> str:
    """A cell as text, without stray spaces. A spreadsheet stores the name 101 as 101.0."""
    if not isinstance(value, str):
        return repr(value).removesuffix(".0")
    if not value.isascii():
        value = unicodedata.normalize("NFC", value.translate(_INVISIBLE))
    return " ".join(value.split())


def shown(name: str) -> str:
    """A name as it is written in a cell. Not every format can hold every character."""
    return tidy(name if name.isprintable() else "".join(c if c.isprintable() else " " for c in name)) or (
        "?" if name else ""
    )


def is_ditto(text: str) -> bool:
    return text in DITTO_MARKS


def folded(name: str) -> str:
    """What is left of a name when slips of case and spacing are set aside."""
    return tidy(name).casefold()


def _spelled_out(unit: str) -> str:
    """In a cell, "in" is a unit. In a heading such as "length in km" it is not."""
    return "inches" if unit == "in" else unit


def _split(value: str) -> tuple[str, str] | None:
    match = _AMOUNT.fullmatch(tidy(value[:100]).replace("−", "-"))
    return (match[1], _spelled_out(match[2].strip(" .").casefold())) if match else None


def is_number(value: Value) -> bool:
    if not isinstance(value, str):
        return True
    parts = _split(value)
    return parts is not None and (not parts[1] or parts[1] in KM_PER_UNIT)


def is_blank(value: Value) -> bool:
    return value.strip().casefold() in BLANKS if isinstance(value, str) else math.isnan(value)


def is_placeholder(name: str) -> bool:
    """Whether it stands where a site's name is not known. NA and Nan are names."""
    return is_blank(name) and name.casefold() not in ("", "na", "nan", "none")


def decimal_mark(values: Iterable[Value], never_thousands: bool = False) -> str | None:
    """The decimal mark that these cells show, if they show one and only one."""
    marks = set()
    for value in values:
        if not isinstance(value, str) or not ("." in value or "," in value) or not (parts := _split(value)):
            continue
        digits = parts[0]
        last = max(".,", key=digits.rfind)
        if last in digits and (never_thousands or not _EITHER_WAY.fullmatch(digits)):
            marks.add(last if digits.count(last) == 1 else ".,".replace(last, ""))
    return marks.pop() if len(marks) == 1 else None


def amount(value: Value, mark: str | None) -> tuple[float, str]:
    """A number and the unit after it. `mark` settles only what can be read two ways."""
    if not isinstance(value, str):
        number, unit = value, ""
    elif value.isdecimal() and len(value) < 100:
        number, unit = float(value), ""
    else:
        digits, unit = _split(value) or ("?", "")
        number = _number(digits, mark)
    if not math.isfinite(number):
        raise InputError(f"{quoted(tidy(value))} is not a number. Write one such as 12.5.")
    return number, unit


def _number(digits: str, mark: str | None) -> float:
    if _EITHER_WAY.fullmatch(digits):
        whole, small = digits[:-4] + digits[-3:], f"{digits[:-4]}.{digits[-3:]}"
        if mark is None:
            raise EitherWay(f'"{digits}" may mean {whole} or {float(small):g}.')
        digits = small if mark in digits else whole
    elif grouped := _GROUPED.fullmatch(digits):
        digits = f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        return math.nan


def length_km(value: Value, mark: str | None, column_unit: str) -> float:
    is_hedged = isinstance(value, str) and not value.replace(".", "").isdecimal()
    number, unit = amount(without_hedge(tidy(value)) if is_hedged else value, mark)
    factor = KM_PER_UNIT.get(unit or _spelled_out(column_unit) or "km")
    if factor is None:
        raise InputError(f"{quoted(tidy(value))} is in no known unit. Use km, m, mi or ft.")
    if not 0 <= number * factor <= 1e9:
        raise InputError(f"the length {quoted(tidy(value))} is out of range. Give one of 0 km or more.")
    return number if factor == 1 else round(number * factor, 9)


def is_imperial(value: Value, column_unit: str) -> bool:
    """Whether a length is given in miles or feet."""
    own = re.search(r"[a-z]+(?=\W*$)", value.casefold()) if isinstance(value, str) else None
    unit = own[0] if own and own[0] in KM_PER_UNIT else column_unit
    return KM_PER_UNIT.get(unit) in (KM_PER_UNIT["mi"], KM_PER_UNIT["ft"], KM_PER_UNIT["kft"])


def plain_number(text: object, what: str) -> float:
    """A number as a program wrote it."""
    try:
        number = (
            float(text) if isinstance(text, str | int | float) and not isinstance(text, bool) else math.nan
        )
    except (ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        found = "missing" if text in (None, "") else quoted(text)
        raise InputError(f"its {what} is {found}. Give a number.")
    return number


def plain_volume(text: object, what: str) -> float:
    if (volume := plain_number(text, what)) < 0:
        raise InputError(f"its {what} is negative. Give a number, 0 or more.")
    return volume


def figure_in(cell: Value) -> float:
    """For comparing cells before their decimal mark is settled. 0 for one that is no plain figure."""
    text = "".join(tidy(cell).split())
    if match := re.fullmatch(r"(\d[\d.,]{0,20}?)(?:[.,](\d{1,20}))?[a-zA-Z]*", text):
        return float(f"{re.sub('[.,]', '', match[1])}.{match[2] or 0}")
    return 0.0

"""Sites, spans and circuits from named values: table rows, graph attributes and map properties."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ringplanner.formats.fields import Fields, Findings
from ringplanner.formats.json_text import check_nesting, parse_json
from ringplanner.importing.records.headings import heading_of
from ringplanner.importing.records.values import (
    KM_PER_UNIT,
    Value,
    amount,
    degrees,
    folded,
    is_blank,
    length_km,
    shown,
    tidy,
)
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Place, Service, Site, Span
from ringplanner.model.errors import InputError
from ringplanner.model.geo import Point
from ringplanner.model.rates import tidy_rate

Record = Mapping[str, Value]
Item = TypeVar("Item", Site, Span, Service)

OTHER = "other fields"
PASSING_TYPES = ("ila", "fused")
_COUNT_UNITS = ("", "x", "×", "pcs", "lightpath", "lightpaths", "circuit", "circuits")
_NO_ROUTE = ("-", "–", "—", "auto", "any", "shortest")
_PER_GBPS = {"k": 1e-6, "m": 1e-3, "g": 1.0, "t": 1e3}


def split_risks(text: str) -> tuple[str, ...]:
    numbers = re.fullmatch(r"[\d\s,/]+", text)
    parts = re.split(r"[;|]" if ";" in text or "|" in text else r"[\s,/]" if numbers else ",", text)
    return tuple(dict.fromkeys(part.strip() for part in parts if part.strip() not in ("", "-", "–")))


class OtherFields(Fields):
    """JSON for what a cell cannot hold exactly. An exact value holds only while its cell is unchanged."""

    def __init__(self, text: str) -> None:
        value = parse_json(text.encode())
        if not isinstance(value, dict):
            raise InputError("it is not an object in { }.")
        check_nesting(value)
        self.findings = Findings()
        super().__init__(value, "the item", self.findings)

    def exact(self, key: str, cell: str) -> str:
        value = self.optional_text(key)
        return value if value is not None and shown(value) == cell else cell

    def unknown(self) -> dict[str, object] | None:
        value = self.raw("extra")
        self.findings.raise_faults()
        return value if isinstance(value, dict) else None


@dataclass
class RecordReader:
    """`marks` and `units` are by role. A bad value is reported, and read as blank."""

    report: Report
    marks: Mapping[str, str | None] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)

    def record(self, kind: str, attributes: Mapping[str, Any]) -> dict[str, Value]:
        """The attributes that have a known meaning, by role."""
        known = [
            (heading, "; ".join(map(str, value)) if isinstance(value, list) else value)
            for key, value in attributes.items()
            if value != "" and (heading := heading_of(key))
            if type(value) in (str, int, float) or (isinstance(value, list) and heading.role == "risks")
        ]
        record: dict[str, Value] = {}
        for heading, value in sorted(known, key=lambda pair: pair[0].rank):
            if heading.suits(kind) and heading.role not in record:
                record[heading.role] = value if isinstance(value, float) else str(value)
                self.units[heading.role] = heading.unit
        return record

    def _read(self, place: Place, record: Record, role: str) -> float | None:
        value = record.get(role, "")
        if is_blank(value):
            return None
        mark = self.marks.get(role, ".")
        try:
            if role in ("longitude", "latitude"):
                return degrees(value, role)
            if role == "length":
                return length_km(
                    value, mark, folded(tidy(record.get("unit", ""))) or self.units.get(role, "")
                )
            return _quantity(value, mark, role, self.units.get("volume") or "g")
        except InputError as error:
            self.report.refused(place, error)
            return None

    def _position(self, place: Place, record: Record) -> Point | None:
        axes = ("longitude", "latitude") if "longitude" in record or "latitude" in record else ("x", "y")
        x, y = (self._read(place, record, axis) for axis in axes)
        if len({is_blank(record.get(axis, "")) for axis in axes}) > 1:
            self.report.error(place, f"it has only one of {axes[0]} and {axes[1]}. Give both, or neither.")
        return None if x is None or y is None else (x, y)

    def site(self, place: Place, record: Record) -> Site:
        site = Site(place, tidy(record.get("name", "")), self._position(place, record))
        site.passing = tidy(record.get("type", "")).casefold() in PASSING_TYPES
        return self._completed(site, record)

    def span(self, place: Place, record: Record, directed: bool = False) -> Span:
        a, b, name = tidy(record.get("from", "")), tidy(record.get("to", "")), tidy(record.get("name", ""))
        span = Span(place, a, b, name, self._read(place, record, "length"), directed=directed)
        if risks := tidy(record.get("risks", "")):
            span.risks = () if is_blank(risks) else split_risks(risks)
        return self._completed(span, record)

    def circuit(self, place: Place, record: Record) -> Service:
        a, b, name = tidy(record.get("from", "")), tidy(record.get("to", "")), tidy(record.get("name", ""))
        circuit = Service(place, a, b, name, directed=not name)
        if "count" in record:
            count = self._read(place, record, "count")
            circuit.count = 1 if count is None else count
            if count is None:
                self.report.note_at(place, "a blank count was taken as 1")
        elif "volume" in record:
            circuit.volume = self._read(place, record, "volume") or 0.0
        rate, route = tidy(record.get("rate", "")), tidy(record.get("route", ""))
        circuit.rate = None if is_blank(rate) else tidy_rate(rate)
        if re.match(r"\d+ ?[x×*] ?\w", rate) and not record.get(OTHER):
            self.report.error(place, f'the rate {quoted(rate)} holds a count. Put that in a column "count".')
        circuit.route = "" if route.casefold() in _NO_ROUTE else route
        if "via" in record or ("links" in record and not route):
            hops = tuple(
                filter(
                    None, map(str.strip, re.split("[|;]", tidy(record.get("via") or record.get("links", ""))))
                )
            )
            circuit.via, circuit.links = (hops, ()) if record.get("via") else ((), hops)
        return self._completed(circuit, record)

    def _completed(self, item: Item, record: Record) -> Item:
        if text := str(record.get(OTHER, "")).strip():
            try:
                _restore(item, OtherFields(text), record)
            except InputError as error:
                cause = error.problems[0].removeprefix("the item: ")
                self.report.error(item.place, f'its "{OTHER}" cannot be read: {cause} Or clear that cell.')
        return item


def _quantity(value: Value, mark: str | None, role: str, column_prefix: str) -> float:
    number, unit = amount(value, mark)
    if role == "count" and (unit not in _COUNT_UNITS or number < 0 or number != int(number)):
        raise InputError(
            f"the count {quoted(tidy(value))} is not a whole number of lightpaths. "
            'If the column holds traffic, head it "volume".'
        )
    if role == "volume" and (number < 0 or (unit and not re.fullmatch(r"[kmgt](b(it)?(ps|/s)?)?", unit))):
        raise InputError(f"{quoted(tidy(value))} is not an amount of traffic. Give a number, 0 or more.")
    if role in ("x", "y") and (abs(number) > 1e9 or unit not in ("", "°", *KM_PER_UNIT)):
        raise InputError(f"{quoted(tidy(value))} is not a coordinate. Give a number within ±1,000,000,000.")
    return number * _PER_GBPS[unit[0]] / _PER_GBPS[column_prefix] if role == "volume" and unit else number


def _restore(item: Site | Span | Service, other: OtherFields, record: Record) -> None:
    item.name = other.exact("id", item.name)
    if isinstance(item, Site):
        item.drawn_at = other.point("drawn_at")
    else:
        item.a, item.b = other.exact("a", item.a), other.exact("b", item.b)
    if isinstance(item, Span):
        item.shape, risks = other.points("shape"), other.texts("risks")
        item.directed = item.directed and not other.flag("parallel")
        if risks is not None and shown("; ".join(risks)) == tidy(record.get("risks", "")):
            item.risks, item.exact_risks = risks, True
    if isinstance(item, Service):
        if (rate := other.optional_text("rate")) and shown(rate) == tidy(record.get("rate", "")):
            item.rate = rate
        if (links := other.texts("links")) and other.optional_text("route") == item.route:
            item.links, item.route = links, ""
    item.extra = other.unknown()

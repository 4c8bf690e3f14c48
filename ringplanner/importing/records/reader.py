"""Sites, spans and circuits from named values: table rows, graph attributes and map properties."""

import contextlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from ringplanner.formats.fields import Fields
from ringplanner.formats.json_text import check_nesting, parse_json
from ringplanner.importing.records.answers import (
    LIVE,
    has_ceased,
    hints_at_no_service,
    holds_no_equipment,
    is_bare_yes,
    is_only_faulty,
    service_status,
    split_risks,
    status_of,
    wants_protection,
    yes_or_no,
)
from ringplanner.importing.records.dates import readings_passed
from ringplanner.importing.records.degrees import degrees, position_in
from ringplanner.importing.records.fibre_figures import loss_in, spare_fibres_in
from ringplanner.importing.records.headings import heading_of
from ringplanner.importing.records.orders import ADD, CEASE, CHANGE, action_of
from ringplanner.importing.records.scanning import exact_signal, signals_in
from ringplanner.importing.records.values import (
    KM_PER_UNIT,
    EitherWay,
    Value,
    amount,
    folded,
    is_blank,
    is_imperial,
    is_number,
    length_km,
    shown,
    tidy,
)
from ringplanner.importing.sources.report import DECIMAL_CONTROL, Report, quoted
from ringplanner.importing.sources.source import INACTIVE, NO_RIDE, PLANNED, Place, Ride, Service, Site, Span
from ringplanner.model import InputError, Point
from ringplanner.model.equipment.rates import known_rate, tidy_rate

Record = Mapping[str, Value]
Item = TypeVar("Item", Site, Span, Service)

OTHER = "other fields"
PASSING_TYPES = ("ila", "fused")
_COUNT_UNITS = ("", "x", "×", "pcs", "lightpath", "lightpaths", "circuit", "circuits")
_NO_ROUTE = ("-", "–", "—", "auto", "any", "shortest")
_SEVERAL = re.compile(r"(\d{1,6}) ?[x×*] ?(.+)")
_VIA = re.compile(r"(?:[^>]* )?(?:via|über|through):? ([^>]+)", re.IGNORECASE)
_PER_GBPS = {"k": 1e-6, "m": 1e-3, "g": 1.0, "t": 1e3}


class OtherFields(Fields):
    """JSON for what a cell cannot hold exactly. An exact value holds only while its cell is unchanged."""

    def __init__(self, text: str) -> None:
        value = parse_json(text.encode())
        if not isinstance(value, dict):
            raise InputError("it is not an object in { }.")
        check_nesting(value)
        super().__init__(value, "the item")

    def exact(self, key: str, cell: str) -> str:
        value: str | None = self.get(key, str)
        return value if value is not None and shown(value) == cell else cell

    def unknown(self) -> dict[str, object] | None:
        value = self.values.get("extra")
        if self.faults:
            raise InputError(*self.faults)
        return value if isinstance(value, dict) else None


@dataclass
class RecordReader:
    """`marks` and `units` are by role. A bad value is reported, and read as blank."""

    report: Report
    marks: Mapping[str, str | None] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    # Whether a rate is looked for among other words. What Ring Planner wrote is taken as it stands.
    scans: bool = True

    def record(self, kind: str, attributes: Mapping[str, Any]) -> dict[str, Value]:
        """The attributes that have a known meaning, by role."""
        known = [
            (heading, "; ".join(map(str, value)) if isinstance(value, list) else value)
            for key, value in attributes.items()
            if value != "" and (heading := heading_of(key)) and heading.sure
            if type(value) in (str, int, float) or (isinstance(value, list) and heading.role == "risks")
        ]
        record: dict[str, Value] = {}
        for heading, value in sorted(known, key=lambda pair: pair[0].rank):
            heading = heading._replace(role="name") if heading.role == "town" else heading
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
            if role.endswith(("longitude", "latitude")):
                number = degrees(value, role.rpartition(" ")[2])
                return -abs(number) if self.units.get(role) in ("w", "s") else number
            if role == "length":
                return length_km(value, mark, self._length_unit(record))
            return _quantity(value, mark, role, self.units.get("volume") or "g")
        except EitherWay as error:
            way = self.report.way_out("--decimal point or --decimal comma", quoted(DECIMAL_CONTROL))
            self.report.error(place, f"{error.problems[0]} Say which with {way}, or add a decimal place.")
        except InputError as error:
            self.report.refused(place, error)
        return None

    def _length_unit(self, record: Record) -> str:
        return folded(tidy(record.get("unit", ""))) or self.units.get("length", "")

    def _position(self, place: Place, record: Record, end: str = "") -> Point | None:
        axes = (f"{end}longitude", f"{end}latitude")
        axes = axes if end or not record.keys().isdisjoint(axes) else ("x", "y")
        x, y = (self._read(place, record, axis) for axis in axes)
        if len({is_blank(record.get(axis, "")) for axis in axes}) > 1:
            self.report.error(place, f"it has only one of {axes[0]} and {axes[1]}. Give both, or neither.")
        return None if x is None or y is None else (x, y)

    def _position_in_one_cell(self, place: Place, text: str) -> Point | None:
        order = self.units.get("position", "")
        with self.report.collecting(place):
            point, either_way = position_in(text, longitude_first=order == "longitude")
            if either_way and not order:
                cure = 'If not, head the column "longitude, latitude"'
                self.report.warn(place.file, f"positions were read as latitude and then longitude. {cure}")
            return point
        return None

    def _answer(self, place: Place, record: Record, role: str, assumed: str) -> bool | None:
        """Yes, no, or None for a blank or a word that is not known."""
        text = tidy(record.get(role, ""))
        answer = yes_or_no(text)
        if answer is None and role == "protected":
            answer = wants_protection(text)
        if answer is None and text:
            self.report.warn(place.file, f'where "{role}" is neither yes nor no, {assumed}', quoted(text))
        return answer

    def mark(self, place: Place, record: Record, planned_is_live: bool) -> str:
        """Why the row's status may keep it out of the network."""
        ceased, text = tidy(record.get("ceased", "")), tidy(record.get("status", ""))
        if over := has_ceased(ceased, date.today()):
            return INACTIVE
        if over is None:
            doubt = "it is unclear whether these cease dates have passed, so they remove nothing"
            self.report.warn(place.file, f"{doubt} (write them as 2030-06-30)", quoted(ceased))
        if is_blank(text):
            return ""
        if planned_is_live and is_only_faulty(text):
            self.report.warn(place.file, "rows that are faulty, and not given up, were kept", quoted(text))
            return ""
        status = status_of(text) or {True: LIVE, False: INACTIVE, None: ""}[yes_or_no(text)]
        if not status and planned_is_live:
            status = (
                {ADD: PLANNED, CHANGE: PLANNED, CEASE: INACTIVE}.get(action_of(text), "")
                if _is_a_verb(text)
                else ""
            )
        if not status and readings_passed(text, date.today()) == {True}:
            status = LIVE
        if not status:
            self.report.warn(place.file, "rows of a status that is not known were kept", quoted(text))
        return "" if status == LIVE or (status == PLANNED and planned_is_live) else status

    def site(self, place: Place, record: Record) -> Site:
        site, kind = Site(place, tidy(record.get("name", ""))), tidy(record.get("type", ""))
        if is_blank(both := tidy(record.get("position", ""))):
            site.position = self._position(place, record)
        else:
            site.position = self._position_in_one_cell(place, both)
        site.passing, site.bare_by_type = kind.casefold() in PASSING_TYPES, holds_no_equipment(kind)
        site.is_splice = kind.casefold() == "fused"
        site.equipment = self._answer(place, record, "equipment", "equipment was allowed")
        site.hub = self._answer(place, record, "hub", "the site is no hub")
        site.mark = self.mark(place, record, planned_is_live=True)
        return self._completed(site, record)

    def span(self, place: Place, record: Record, directed: bool = False) -> Span:
        a, b, name = tidy(record.get("from", "")), tidy(record.get("to", "")), tidy(record.get("name", ""))
        cable = tidy(record.get("cable", ""))
        span = Span(place, a, b, name or cable, self._read(place, record, "length"), directed=directed)
        span.in_miles = span.km is not None and is_imperial(record["length"], self._length_unit(record))
        span.cable, span.is_strand = cable, bool(record.get("strand"))
        if risks := tidy(record.get("risks", "")):
            lines = map(tidy, str(record["risks"]).splitlines()) if "\n" in str(record["risks"]) else [risks]
            span.risks = tuple(dict.fromkeys(risk for line in lines for risk in split_risks(line)))
            for risk in () if record.get(OTHER) else filter(is_bare_yes, span.risks):
                text = "links that only say yes to a risk were taken to share one. If not, name each risk"
                self.report.warn(place.file, text, quoted(risk))
        try:
            span.loss = loss_in(record, span.km)
        except InputError as error:
            span.unread = error.problems[0]
        try:
            span.spare_fibres = spare_fibres_in(record)
        except InputError as error:
            span.unread = error.problems[0]
        if "from latitude" in record:
            span.end_positions = self._position(place, record, "from "), self._position(place, record, "to ")
        if "status" in record or "ceased" in record:
            span.mark = self.mark(place, record, planned_is_live=False)
        if not (span.mark or record.get(OTHER)) and hints_at_no_service(span.name, unbuilt_too=True):
            self.report.warn(
                place.file,
                "links were kept though their names say that they are not in service",
                quoted(span.name),
            )
        return self._completed(span, record)

    def circuit(self, place: Place, record: Record) -> Service:
        a, b, name = tidy(record.get("from", "")), tidy(record.get("to", "")), tidy(record.get("name", ""))
        circuit = Service(place, a, b, name, directed=not name)
        if "count" in record:
            count = self._read(place, record, "count")
            circuit.count, circuit.counted = 1 if count is None else count, count is not None
            if count is None:
                self.report.warn_at(place, "a blank count was taken as 1")
        elif "volume" in record:
            circuit.volume = self._read(place, record, "volume") or 0.0
        rate, route = tidy(record.get("rate", "")), tidy(record.get("route", ""))
        if not is_blank(rate):
            self._read_rate(circuit, rate, record)
        if "protected" in record:
            said = self._answer(place, record, "protected", "the lightpath is protected")
            circuit.protected = circuit.protected if said is None else said
        elif (bare := self._answer(place, record, "unprotected", "the lightpath is protected")) is not None:
            circuit.protected = not bare
        for role in (role for role in ("movable", "do not move") if not is_blank(record.get(role, ""))):
            # A word that is not known may be a reason, and to move a live service unasked is the worse fault.
            said = self._answer(place, record, role, "the service is not moved")
            circuit.movable = circuit.movable is not False and said is (role == "movable")
        if "status" in record or "ceased" in record:
            circuit.mark = self.mark(place, record, planned_is_live=True)
            status = service_status(tidy(record.get("status", "")))
            circuit.planned, circuit.live = status == PLANNED, status == LIVE
        if "ring" in record or "slots" in record:
            cells = (tidy(record.get(role, "")) for role in ("ring", "slots"))
            circuit.ride = Ride(*("" if is_blank(text) else text for text in cells))
        elif not record.get(OTHER):
            circuit.ride = NO_RIDE
        if (way := _VIA.fullmatch(route)) and "via" not in record:
            circuit.via, route = tuple(re.split(r" ?(?:[,;>&]| and ) ?", way[1])), ""
        circuit.route = "" if route.casefold() in _NO_ROUTE else route
        if "via" in record or ("links" in record and not route):
            hops = tuple(
                filter(
                    None, map(str.strip, re.split("[|;]", tidy(record.get("via") or record.get("links", ""))))
                )
            )
            circuit.via, circuit.links = (hops, ()) if record.get("via") else ((), hops)
        return self._completed(circuit, record)

    def _read_rate(self, circuit: Service, text: str, record: Record) -> None:
        unit, file = self.units.get("rate", ""), circuit.place.file
        if unit == "K" and text[-1].isdigit() and is_number(text):
            with contextlib.suppress(InputError):
                speed = f"{_in_megabits(text)}M"
                circuit.rate = exact_signal(known_rate(speed) or speed)
                return
        if unit and text[-1].isdigit() and is_number(text):
            text = re.sub(r"(?<=\d),(?=000\b)", "", text) + unit
        circuit.rate = tidy_rate(text)
        if record.get(OTHER) or not self.scans:
            return
        found = signals_in(text)
        has_count = len(found) == 1 and found[0].number is not None
        if (has_count and {"count", "volume"} & record.keys()) or (not found and _SEVERAL.fullmatch(text)):
            self.report.error(
                circuit.place, f'the rate {quoted(text)} holds a count. Put that in a column "count".'
            )
        elif has_count:
            circuit.count, circuit.counted, circuit.rate = found[0].number or 0, True, found[0].rate
            self.report.note(file, "counts were read out of rates", quoted(text))
        elif len(found) == 1 and not known_rate(text):
            circuit.rate, circuit.protected = found[0].rate, wants_protection(text)
            self.report.note(file, "rates were read out of other words", f"{quoted(text)} as {circuit.rate}")

    def _completed(self, item: Item, record: Record) -> Item:
        if text := str(record.get(OTHER, "")).strip():
            try:
                _restore(item, OtherFields(text), record)
            except InputError as error:
                cause = error.problems[0].removeprefix("the item: ")
                self.report.error(item.place, f'its "{OTHER}" cannot be read: {cause} Or clear that cell.')
        return item


def _in_megabits(kilobits: str) -> str:
    # Nothing is as slow as 1.544 kbit/s, so a mark before three digits groups thousands.
    number, _ = amount(kilobits, "," if "." in kilobits else ".")
    return f"{number / 1000:.10g}"


def _is_a_verb(status: str) -> bool:
    """A phrase such as "pending disconnect" says that it has not happened yet."""
    return len(status.split()) == 1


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
        item.drawn_at = other.get("drawn_at", Point)
        item.aliases = other.get("aliases", tuple[str, ...]) or ()
        item.hub = other.get("hub", bool) or item.hub
    else:
        item.a, item.b = other.exact("a", item.a), other.exact("b", item.b)
    if isinstance(item, Span):
        item.shape, risks = other.get("shape", tuple[Point, ...]) or (), other.get("risks", tuple[str, ...])
        item.lit_as = other.get("lit_as", str)
        item.proposed = other.get("proposed", bool) or item.proposed
        item.directed = item.directed and not other.get("parallel", bool)
        if risks is not None and shown("; ".join(risks)) == tidy(record.get("risks", "")):
            item.risks, item.exact_risks = risks, True
    if isinstance(item, Service):
        item.is_circuit = other.get("circuit", bool)
        item.slots = other.get("slots", int)
        if (rate := other.get("rate", str)) and shown(rate) == tidy(record.get("rate", "")):
            item.rate, item.exact_rate = rate, True
        if (links := other.get("links", tuple[str, ...])) and other.get("route", str) == item.route:
            item.links, item.route = links, ""
    item.columns = other.get("columns", Mapping[str, str]) if other.values.get("columns") else None
    item.extra = other.unknown()

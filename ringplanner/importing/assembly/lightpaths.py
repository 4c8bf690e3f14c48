"""The circuits and traffic of all the sources as lightpaths, or as circuits if they fit a ring type."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

from ringplanner.importing.assembly.links import Links
from ringplanner.importing.assembly.namesakes import Wanted, beyond_counts, matched, rate_key, seat_of
from ringplanner.importing.assembly.routes import Route, RouteFinder
from ringplanner.importing.assembly.sites import Sites
from ringplanner.importing.records.answers import is_working_leg
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Service, Source
from ringplanner.model import Circuit, InputError, Lightpath, Network, Progress
from ringplanner.model.checks import MOST_LIGHTPATHS
from ringplanner.model.equipment.signals import SIGNALS, may_be_one_signal, speed_of
from ringplanner.model.rings.ring_types import fits_any, is_small, slots_in, with_rate
from ringplanner.model.route_text import route_text
from ringplanner.text.names import Names, numbered_names
from ringplanner.text.words import count


@dataclass(slots=True)
class _Batch:
    """Equal lightpaths, not yet made one by one."""

    circuit: Service
    a: str
    b: str
    links: Route
    count: float

    def wanted(self, network: Network) -> Iterator[Wanted]:
        row, name = self.circuit, self.circuit.name
        seat = seat_of(row, network) if self.count == 1 else None
        for number in range(1, int(self.count) + 1):
            own = f"{name}/{number}" if row.count > 1 else name
            # A row's first lightpath is named X or X/1, as its count goes up and down.
            names = (own, name, f"{name}/1") if number == 1 else (own,)
            yield Wanted(names if name else (), self.a, self.b, row.rate, name if row.counted else "", seat)


def _is_traffic(row: Service) -> bool:
    return row.volume is not None or bool(row.gbps)


def _lightpaths_for(volume: float, capacity: float) -> int:
    # 0.1 + 0.2 must not need a fourth lightpath of 0.1.
    return max(1, math.ceil(min(volume / capacity * (1 - 1e-12), 1e18)))


def _without_protection_legs(source: Source, report: Report) -> Sequence[Service]:
    """An inventory may list a circuit once for its working route and once for its protection."""
    uses = Counter(circuit.name for circuit in source.circuits)
    legs = {
        id(circuit): set(map(is_working_leg, circuit.columns.values())) - {None}
        for circuit in source.circuits
        if circuit.name and circuit.columns and uses[circuit.name] > 1
    }
    working = {circuit.name for circuit in source.circuits if legs.get(id(circuit)) == {True}}
    kept = []
    for circuit in source.circuits:
        if circuit.name in working and legs.get(id(circuit)) == {False}:
            report.leave_out(
                circuit.place, "protection legs", "protection legs were left out: the planner chooses those"
            )
        else:
            kept.append(circuit)
    return kept


class Lightpaths:
    """`plant` is the network with its new nodes and links, and the lightpaths that it had."""

    def __init__(self, plant: Network, sites: Sites, links: Links, report: Report) -> None:
        self._plant, self._sites, self._report = plant, sites, report
        self._rates = {rate_key(path.rate): path.rate for path in plant.lightpaths if path.rate}
        # Each imported service's row, and the lightpaths among them that would be better groomed.
        self.rows: dict[str, Service] = {}
        self.small: list[str] = []
        self.routes: dict[str, Route] = {}
        self._fits = cache(partial(fits_any, plant.settings.ring_types))
        self._has_rings = False
        self._route_finder = RouteFinder(plant, sites, links, report)

    def of(
        self, sources: Sequence[Source], capacity: float | None, progress: Progress
    ) -> tuple[Lightpath | Circuit, ...]:
        batches: list[_Batch] = []
        self._has_rings = bool(self._plant.locked_rings) or any(source.rings for source in sources)
        total = float(len(self._plant.demand.service_by_id))
        for source in sources:
            for batch in self._batches(source, capacity, progress):
                batches.append(batch)
                if (total := total + batch.count) > MOST_LIGHTPATHS:
                    cure = "Give a larger capacity" if _is_traffic(batch.circuit) else "Check the counts"
                    cause = (
                        f"this takes the network past {MOST_LIGHTPATHS:,} lightpaths, the most it can hold"
                    )
                    raise InputError(*self._report.errors, f"{batch.circuit.place}: {cause}. {cure}.")
        if capacity and not any(_is_traffic(batch.circuit) for batch in batches):
            self._report.warn("", "The capacity was not used, since no file gives volumes of traffic")
        self._report.raise_errors()
        self._doubt_signals(batches)
        self._doubt([batch for batch in batches if not self._is_circuit(batch.circuit)])
        return self._named(batches, progress)

    def _batches(self, source: Source, capacity: float | None, progress: Progress) -> Iterator[_Batch]:
        traffic: dict[tuple[str, str, str | None], list[Service]] = {}
        one_way: Counter[tuple[str, Route, str | None]] = Counter()
        named: dict[tuple[str, str | None], tuple[str, str]] = {}
        for circuit in progress.track("Placing lightpaths", _without_protection_legs(source, self._report)):
            if not (ends := self._sites.ends(circuit)):
                continue
            if circuit.gbps:
                circuit = self._counted_by_bandwidth(circuit, circuit.gbps, capacity)
            (a, b), number = ends, circuit.count
            if bare := self._plant.plant.without_equipment.intersection(ends):
                cure = "Move that end, or allow equipment there."
                self._report.error(
                    circuit.place, f"it ends at {quoted(min(bare))}, where no equipment may stand. {cure}"
                )
            if circuit.rate and not circuit.exact_rate:
                circuit = self._with_known_spelling(circuit)
            if circuit.name and named.setdefault((circuit.name, circuit.rate), ends) == (b, a):
                self._report.warn(
                    source.file,
                    "circuits listed once in each direction became one each",
                    quoted(circuit.name),
                )
                self._report.fates[circuit.place] = "joined to another row"
                continue
            if circuit.volume is not None:
                traffic.setdefault((a, b, circuit.rate), []).append(circuit)
                continue
            links = self._route_finder.route(circuit, a, b)
            if links and circuit.directed:
                returning = int(min(number, one_way[b, links[::-1], circuit.rate]))
                one_way[b, links[::-1], circuit.rate] -= returning
                one_way[a, links, circuit.rate] += int(number := number - returning)
                if returning:
                    self._report.note_at(circuit.place, "a route and its exact reverse became one lightpath")
            if not circuit.count:
                self._report.fates[circuit.place] = "with a count of 0"
                self._report.note_at(circuit.place, "rows with a count of 0 were left out")
            yield _Batch(circuit, a, b, links, number)
        yield from self._for_traffic(traffic, capacity, source.file)

    def _counted_by_bandwidth(self, row: Service, gbps: float, capacity: float | None) -> Service:
        if capacity:
            self._report.note(row.place.file, f"each request got a lightpath for every {capacity:g} Gb/s")
            return replace(row, count=_lightpaths_for(gbps, capacity), counted=True)
        self._report.warn(
            row.place.file,
            "each request got one lightpath, whatever its bandwidth. For more, give the Gb/s that one "
            f"lightpath carries{self._report.way_out(' (--capacity)', '')}",
            f"{row.place.spot} ({gbps:g} Gb/s)",
        )
        return row

    def _with_known_spelling(self, circuit: Service) -> Service:
        """Rates are compared letter for letter, so a slip of case must not make a new one."""
        assert circuit.rate
        known = self._rates.setdefault(rate_key(circuit.rate), circuit.rate)
        return circuit if known == circuit.rate else replace(circuit, rate=known)

    def _doubt(self, batches: Sequence[_Batch]) -> None:
        rates = {batch.circuit.rate for batch in batches} | set(self._rates.values())
        by_speed: dict[str, list[str]] = {}
        for rate in sorted(filter(None, rates)):
            by_speed.setdefault(speed_of(rate), []).append(rate)
        for alike in (names for names in by_speed.values() if len(names) > 1):
            self._report.warn(
                "",
                "These rates are about as fast, but never share a ring. If they should, spell them alike",
                " / ".join(alike),
            )
        if None in rates and len(rates) > 1:
            for batch in (batch for batch in batches if batch.circuit.rate is None):
                self._report.warn_at(
                    batch.circuit.place, "lightpaths without a rate share rings only with each other"
                )
        unnamed = Counter(
            (b.a, b.b, b.circuit.rate) for b in batches if not (b.circuit.name or b.links) and b.count
        )
        if unnamed and all(unnamed[b, a, rate] == times for (a, b, rate), times in unnamed.items()):
            self._report.warn(
                "",
                "Every lightpath is listed in both directions, and was counted twice. One "
                "row serves both ways",
            )

    def _for_traffic(
        self, traffic: dict[tuple[str, str, str | None], list[Service]], capacity: float | None, file: str
    ) -> Iterator[_Batch]:
        totals = {key: sum(circuit.volume or 0 for circuit in circuits) for key, circuits in traffic.items()}
        if not capacity and traffic and all(rows[0].counted for rows in traffic.values()):
            capacity = 1
        pairs = 0
        for (a, b, rate), circuits in traffic.items():
            volume = max(totals.pop((a, b, rate), 0), totals.pop((b, a, rate), 0))
            if volume > 0:
                needed = _lightpaths_for(volume, capacity) if capacity else 1
                yield _Batch(replace(circuits[0], name="", extra=None, columns=None), a, b, None, needed)
                pairs += 1
        between = f"each of the {count(pairs, 'pair')} of sites with traffic got"
        if pairs and capacity:
            self._report.note(file, f"{between} a lightpath for every {capacity:g} in its busier direction")
        elif pairs:
            flag = self._report.way_out(" (--capacity)", "")
            cure = f"For more, give the capacity per lightpath{flag}, or 1 if the figures count them"
            self._report.warn(file, f"{between} one lightpath, whatever its volume. {cure}")

    def _doubt_signals(self, batches: Sequence[_Batch]) -> None:
        for row in (batch.circuit for batch in batches) if self._plant.settings.ring_types else ():
            if row.rate and row.is_circuit is None and not self._fits(row.rate):
                known = row.rate in SIGNALS or slots_in(row.rate)
                why = "fit no ring type" if known else 'are no known signals (write a size as "5 slots")'
                self._report.warn(
                    row.place.file, f"rates that {why} take a wavelength each", quoted(row.rate)
                )

    def _is_circuit(self, row: Service) -> bool:
        return self._fits(row.rate) if row.is_circuit is None else row.is_circuit

    def _made(self, name: str, batch: _Batch) -> Lightpath | Circuit:
        row = batch.circuit
        protected, columns, extra = row.protected is not False, row.columns or {}, row.extra or {}
        movable = row.movable is not False
        if not self._is_circuit(row):
            return Lightpath(
                name, batch.a, batch.b, batch.links, row.rate, extra, protected, columns, movable
            )
        if batch.links:
            columns = {"route": route_text(self._plant, batch.a, batch.links), **columns}
            if not (row.ride and row.ride.ring and self._has_rings):
                text = "circuits follow their rings, so their routes were kept only as text"
                self._report.warn_at(row.place, text)
        circuit = Circuit(name, batch.a, batch.b, None, None, protected, columns, extra, movable)
        named_size = row.slots and not slots_in(row.rate)
        return (
            replace(circuit, signal=row.rate, slots=row.slots)
            if named_size
            else with_rate(circuit, row.rate or "")
        )

    def _named(self, batches: Sequence[_Batch], progress: Progress) -> tuple[Lightpath | Circuit, ...]:
        paths, earlier = dict(self._plant.demand.service_by_id), self._plant.demand.service_by_id
        given = {batch.circuit.name for batch in batches}
        names, numbered = Names(set(paths)), numbered_names("P", given | paths.keys())
        numbered_circuits = numbered_names("C", given | paths.keys())
        served = {frozenset((path.a, path.b)) for path in paths.values()}
        asked = [want for batch in batches for want in batch.wanted(self._plant)] if earlier else []
        (updates, doubtful), places = matched(asked, self._plant, given), itertools.count()
        for place in doubtful:
            text = "These were added as new, since no service of their name has their ends and rate"
            self._report.warn("", text, quoted(asked[place].names[0]))
        left_over = beyond_counts(earlier, {service.id for service in updates.values()} | given)
        for batch in progress.track("Naming lightpaths", batches):
            circuit, ends = batch.circuit, frozenset((batch.a, batch.b))
            if beyond := left_over.pop((circuit.name, ends), None):
                text = "a lower count removes nothing. Cease the rest by name, starting with"
                self._report.warn(circuit.place.file, text, quoted(beyond))
            for want in batch.wanted(self._plant):
                wanted = want.names[0] if want.names else ""
                path = self._made(wanted, batch)
                if known := updates.get(next(places)):
                    paths[known.id] = self._updated(known, path, circuit)
                    self.rows[known.id], self.routes[known.id] = circuit, batch.links
                    continue
                name = names.claim(
                    wanted or next(numbered_circuits if isinstance(path, Circuit) else numbered)
                )
                paths[name] = path if name == wanted else replace(path, id=name)
                self.rows[name], self.routes[name] = circuit, batch.links
                if (
                    isinstance(path, Lightpath)
                    and path.protected
                    and circuit.is_circuit is None
                    and is_small(path.rate)
                ):
                    self.small.append(name)
                if wanted and name != wanted:
                    self._report.warn(
                        circuit.place.file, "lightpaths with the same name were numbered", quoted(name)
                    )
                if not wanted and ends in served:
                    self._report.warn_at(
                        circuit.place, "unnamed lightpaths were added to those already between the same sites"
                    )
        return tuple(paths.values())

    def _updated(
        self, known: Lightpath | Circuit, new: Lightpath | Circuit, circuit: Service
    ) -> Lightpath | Circuit:
        if {known.a, known.b} != {new.a, new.b}:
            self._report.warn(
                circuit.place.file,
                "lightpaths already in the network were given other ends",
                quoted(known.id),
            )
            known = replace(known, a=new.a, b=new.b)
            known = replace(known, links=None) if isinstance(known, Lightpath) else known
        protected = known.protected if circuit.protected is None else circuit.protected
        path = replace(known, protected=protected, columns={**known.columns, **new.columns})
        rate = new.rate if new.rate and not may_be_one_signal(new.rate, path.rate or "") else path.rate
        if type(new) is not type(path) and rate != path.rate:
            # Its new rate fits a ring type and its old one did not, or the other way round.
            path = replace(new, id=path.id, protected=protected, columns=path.columns, extra=path.extra)
        elif isinstance(path, Circuit):
            path = with_rate(path, rate or "")
        else:
            links = (route := new.as_lightpath.links) and (route if new.a == path.a else route[::-1])
            is_live = self._plant.inventory.is_live(path.id)
            path = replace(path, links=links or path.links, rate=rate if is_live else new.rate or rate)
        path = replace(path, movable=known.movable if circuit.movable is None else circuit.movable)
        noun = "circuits" if isinstance(known, Circuit) else "lightpaths"
        outcome = "were not added again (a blank erases nothing)" if path == known else "were updated"
        self._report.note(circuit.place.file, f"{noun} already in the network {outcome}", quoted(known.id))
        return path

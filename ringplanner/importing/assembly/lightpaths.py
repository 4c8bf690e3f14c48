"""The circuits and traffic of all the sources as lightpaths."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ringplanner.importing.assembly.routes import Route, RouteFinder
from ringplanner.importing.assembly.sites import Sites
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Service, Source
from ringplanner.model.checks import MOST_LIGHTPATHS
from ringplanner.model.errors import InputError
from ringplanner.model.network import Lightpath, Network
from ringplanner.model.progress import Progress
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


class Lightpaths:
    """`plant` is the network with its new nodes and links, and the lightpaths that it had."""

    def __init__(
        self, plant: Network, sites: Sites, link_keys: Mapping[tuple[str, str], str], report: Report
    ) -> None:
        self._plant, self._sites, self._report = plant, sites, report
        self._routes = RouteFinder(plant, sites, link_keys, report)

    def of(
        self, sources: Sequence[Source], capacity: float | None, progress: Progress
    ) -> tuple[Lightpath, ...]:
        batches: list[_Batch] = []
        total = float(len(self._plant.lightpaths))
        for source in sources:
            for batch in self._batches(source, capacity, progress):
                batches.append(batch)
                if (total := total + batch.count) > MOST_LIGHTPATHS:
                    cure = "Check the counts" if batch.circuit.volume is None else "Give a larger capacity"
                    cause = (
                        f"this takes the network past {MOST_LIGHTPATHS:,} lightpaths, the most it can hold"
                    )
                    raise InputError(*self._report.errors, f"{batch.circuit.place}: {cause}. {cure}.")
        if capacity and all(batch.circuit.volume is None for batch in batches):
            self._report.note("", "The capacity was not used, since no file gives volumes of traffic")
        self._report.raise_errors()
        return self._named(batches, progress)

    def _batches(self, source: Source, capacity: float | None, progress: Progress) -> Iterator[_Batch]:
        traffic: dict[tuple[str, str, str | None], list[Service]] = {}
        one_way: Counter[tuple[str, Route, str | None]] = Counter()
        for circuit in progress.track("Placing lightpaths", source.circuits):
            if not (ends := self._sites.ends(circuit)):
                continue
            (a, b), number = ends, circuit.count
            if circuit.volume is not None:
                traffic.setdefault((a, b, circuit.rate), []).append(circuit)
                continue
            links = self._routes.route(circuit, a, b)
            if links and circuit.directed:
                returning = int(min(number, one_way[b, links[::-1], circuit.rate]))
                one_way[b, links[::-1], circuit.rate] -= returning
                one_way[a, links, circuit.rate] += int(number := number - returning)
                if returning:
                    self._report.note_at(circuit.place, "a route and its exact reverse became one lightpath")
            if not circuit.count:
                self._report.note_at(circuit.place, "rows with a count of 0 were left out")
            yield _Batch(circuit, a, b, links, number)
        yield from self._for_traffic(traffic, capacity, source.file)

    def _for_traffic(
        self, traffic: dict[tuple[str, str, str | None], list[Service]], capacity: float | None, file: str
    ) -> Iterator[_Batch]:
        totals = {key: sum(circuit.volume or 0 for circuit in circuits) for key, circuits in traffic.items()}
        pairs = 0
        for (a, b, rate), circuits in traffic.items():
            volume = max(totals.pop((a, b, rate), 0), totals.pop((b, a, rate), 0))
            if volume > 0:
                # 0.1 + 0.2 must not need a fourth lightpath of 0.1.
                needed = math.ceil(min(volume / capacity * (1 - 1e-12), 1e18)) if capacity else 1
                yield _Batch(replace(circuits[0], name="", extra=None), a, b, None, max(1, needed))
                pairs += 1
        between = f"each of the {count(pairs, 'pair')} of sites with traffic got"
        if pairs and capacity:
            self._report.note(file, f"{between} a lightpath for every {capacity:g} in its busier direction")
        elif pairs:
            cure = "For more, give the capacity of a lightpath (--capacity), or 1 if the figures count them"
            self._report.note(file, f"{between} one lightpath, whatever its volume. {cure}")

    def _named(self, batches: Sequence[_Batch], progress: Progress) -> tuple[Lightpath, ...]:
        paths, earlier = dict(self._plant.lightpath_by_id), dict(self._plant.lightpath_by_id)
        given = {batch.circuit.name for batch in batches}
        names, numbered = Names(set(paths)), numbered_names("P", given | paths.keys())
        served = {frozenset((path.a, path.b)) for path in paths.values()}
        for batch in progress.track("Naming lightpaths", batches):
            circuit, ends = batch.circuit, frozenset((batch.a, batch.b))
            for number in range(1, int(batch.count) + 1):
                wanted = f"{circuit.name}/{number}" if circuit.name and circuit.count > 1 else circuit.name
                path = Lightpath(wanted, batch.a, batch.b, batch.links, circuit.rate, circuit.extra or {})
                # A row's first lightpath is named X or X/1, as its count goes up and down.
                names_before = (
                    (wanted, circuit.name, f"{circuit.name}/1") if number == 1 and wanted else (wanted,)
                )
                known = next((earlier[name] for name in names_before if name in earlier), None)
                if known and {known.a, known.b} == ends:
                    paths[known.id] = self._updated(earlier.pop(known.id), path, circuit)
                    continue
                name = names.claim(wanted or next(numbered))
                paths[name] = (
                    path
                    if name == wanted
                    else Lightpath(name, path.a, path.b, path.links, path.rate, path.extra)
                )
                if wanted and name != wanted:
                    self._report.note(
                        circuit.place.file, "lightpaths with the same name were numbered", quoted(name)
                    )
                if not wanted and ends in served:
                    self._report.note_at(
                        circuit.place, "unnamed lightpaths were added to those already between the same sites"
                    )
        return tuple(paths.values())

    def _updated(self, known: Lightpath, new: Lightpath, circuit: Service) -> Lightpath:
        links = new.links and (new.links if new.a == known.a else new.links[::-1])
        path = replace(known, links=links or known.links, rate=new.rate or known.rate)
        outcome = (
            "were not added again (a blank erases nothing)" if path == known else "took its rates and routes"
        )
        self._report.note(
            circuit.place.file, f"lightpaths already in the network {outcome}", quoted(known.id)
        )
        return path

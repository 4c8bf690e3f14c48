"""Making one network of everything that was read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ringplanner.formats.memory import OutOfMemory, within_memory
from ringplanner.importing.options import Options
from ringplanner.importing.reading import Reading
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Place, Service, Site, Source, Span
from ringplanner.model.errors import InputError
from ringplanner.model.network import Network
from ringplanner.model.progress import Progress
from ringplanner.model.project import Project
from ringplanner.text.words import listed


@dataclass(frozen=True)
class Imported:
    project: Project
    # What was assumed, merged or left out.
    notes: tuple[str, ...]


def assemble(
    readings: Sequence[Reading], options: Options, progress: Progress, base: Network | None = None
) -> Imported:
    """Add the files to `base`; without one, to the first Ring Planner network among them, if any.

    Raises InputError with the errors of all the files. The readings are not changed, so it can be repeated.
    """
    try:
        return _assemble(readings, options, progress, base)
    except OutOfMemory as error:
        raise error.within(listed((reading.file for reading in readings), 3)) from None


@within_memory
def _assemble(
    readings: Sequence[Reading], options: Options, progress: Progress, base: Network | None
) -> Imported:
    if tables := [table for reading in readings for table in reading.tables]:
        from ringplanner.importing.tables.counting import check_tables

        others = any(reading.project or reading.sources for reading in readings)
        check_tables(tables, options, alone=not (others or (base and base.nodes)))
    report, host = Report(), next((r.project for r in readings if r.project and base is None), None)
    sources = _sources(readings, host, options, report, progress)
    if host and not sources:
        return Imported(host, tuple(report.notes))
    from ringplanner.importing.assembly.merging import merged

    network = merged(host.network if host else base, sources, options, report, progress)
    previous = (host.design or host.previous_design) if host else None
    return Imported(Project(network, None, previous), tuple(report.notes))


def _sources(
    readings: Sequence[Reading], host: Project | None, options: Options, report: Report, progress: Progress
) -> list[Source]:
    sources: list[Source] = []
    for reading in readings:
        report.include(reading.report)
        if reading.project:
            report.notes_from(reading.file, reading.project.warnings)
            sources += [] if reading.project is host else [_as_source(reading.file, reading.project.network)]
        sources += reading.sources
    # An error in a file's structure would make false errors of whatever refers to it.
    unread = bool(report.errors)
    for table in (table for reading in readings for table in reading.tables):
        from ringplanner.importing.tables.rows import read_table

        try:
            sources.append(read_table(table, options, report, progress))
        except InputError as error:
            report.refused(table.title, error)
            unread = True
    if unread:
        report.raise_errors()
    return sources


def _as_source(file: str, network: Network) -> Source:
    def place(kind: str, name: str) -> Place:
        return Place(file, f"{kind} {quoted(name)}")

    return Source(
        file,
        network.name,
        network.geographic,
        [
            Site(place("node", n.id), n.id, n.position, drawn_at=n.drawn_at, extra=n.extra)
            for n in network.nodes
        ],
        [
            Span(place("link", k.id), k.a, k.b, k.id, k.km, k.risks, k.shape, exact_risks=True, extra=k.extra)
            for k in network.links
        ],
        [
            Service(place("lightpath", p.id), p.a, p.b, p.id, rate=p.rate, links=p.links or (), extra=p.extra)
            for p in network.lightpaths
        ],
        replace(network, nodes=(), links=(), lightpaths=()),
    )

"""Making one network of everything that was read."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ringplanner.formats.memory import OutOfMemory, within_memory
from ringplanner.importing.assembly.accounting import Entry, accounts_of, likely_causes
from ringplanner.importing.assembly.naming import project_name
from ringplanner.importing.assembly.stocking import store_changes
from ringplanner.importing.options import Options
from ringplanner.importing.reading import Reading
from ringplanner.importing.sources.accounts import Account
from ringplanner.importing.sources.gaps import Gap
from ringplanner.importing.sources.report import Refusal, Report, quoted
from ringplanner.importing.sources.source import Place, Service, Site, Source, Span
from ringplanner.inventory.building import with_inventory_of
from ringplanner.inventory.changes import RING, Change, Verb, changes_between
from ringplanner.inventory.renaming import making_way_for
from ringplanner.model import Circuit, InputError, Network, Progress, Project, State
from ringplanner.model.rings.ring_types import with_ring_types
from ringplanner.text.words import listed
from ringplanner.verifying.locks import broken_locks, broken_systems

MOST_SHOWN = 200


@dataclass(frozen=True)
class Imported:
    project: Project
    # What was assumed, merged or left out. The warnings may change the design.
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    # What the files change in the network that they are added to, if there is one.
    changes: Sequence[Change] | None = None
    # The kinds of doubtful rows that the files hold: hidden, inactive and so on.
    marks: frozenset[str] = frozenset()
    # Where a map's lines and sites nearly touch, whether or not they were joined there.
    gaps: Sequence[Gap] = ()
    # The lightpaths made of rows whose signals could share a wavelength.
    small: Sequence[str] = ()
    # One for each table, in the order of the readings.
    accounts: Sequence[Account] = ()

    @property
    def unasked(self) -> list[str]:
        """The changes that need the user's word."""
        return [change.text for change in self.changes or () if change.unasked]

    @property
    def differences(self) -> tuple[str, ...]:
        lines = [change.text for change in self.changes or () if change.text]
        rest = len(lines) - MOST_SHOWN
        return (*lines[:MOST_SHOWN], f"… and {rest:,} more.") if rest > 0 else tuple(lines)


def assemble(
    readings: Sequence[Reading], options: Options, progress: Progress, base: Network | None = None
) -> Imported:
    """Add the files to `base`; without one, to the project among them that has the most in service, if any.

    Raises InputError with the errors of all the files. The readings are not changed, so it can be repeated.
    """
    report, entries = Report(options.in_window), list[Entry]()
    try:
        imported = _assemble(readings, options, progress, base, report, entries)
        return replace(imported, accounts=accounts_of(entries, report))
    except OutOfMemory as error:
        raise error.within(listed((reading.file for reading in readings), 3)) from None
    except InputError as error:
        causes = [] if options.in_window else likely_causes(entries)
        refusal = Refusal(*error.problems, *causes).about(report)
        refusal.accounts = accounts_of(entries, report)
        raise refusal from None


@within_memory
def _assemble(
    readings: Sequence[Reading],
    options: Options,
    progress: Progress,
    base: Network | None,
    report: Report,
    entries: list[Entry],
) -> Imported:
    projects = [r.project for r in readings if r.project and base is None]
    host = max(projects, key=lambda project: project.network.inventory.extent, default=None)
    base = host.network if host else base
    sources = _sources(readings, host, report)
    remembered = None
    if any(reading.tables for reading in readings) or options.columns or options.layers or options.tables:
        from ringplanner.importing.assembly.table_sources import read_tables

        tables = [table for reading in readings for table in reading.tables]
        remembered = read_tables(tables, base or Network(), sources, entries, options, report, progress)
        sources += [entry.source for entry in entries if entry.source]
    else:
        report.raise_errors()
    if host and not sources:
        network = with_ring_types(host.network, options.ring_types)
        return Imported(host.with_network(network), report.notes, report.warnings)
    from ringplanner.importing.assembly.leaving_out import marks_in, without_marked_rows
    from ringplanner.importing.assembly.merging import merged

    kept = [without_marked_rows(source, options, report) for source in sources]
    network, gaps, small, moved = merged(base, kept, options, report, progress)
    is_new = not (base and (base.nodes or base.display.has_background))
    if is_new and not network.name and all(source.name is None for source in sources):
        network = replace(network, name=project_name(readings))
    if remembered:
        network = replace(network, column_roles={**network.column_roles, **remembered})
    project = host.with_network(network) if host else Project(network)
    if base and (renaming := making_way_for(network.demand.service_by_id, base)).rings:
        # What has only been renamed is not lost.
        base = renaming.of_what_is_built(base)
    changes = [*changes_between(base, network, moved), *store_changes(base, network)] if base else None
    if doubts := [*_left_out(sources, network), *_broken(base, network)]:
        changes = [*doubts, *(changes or ())]
    return Imported(project, report.notes, report.warnings, changes, marks_in(sources), gaps, small)


def _left_out(sources: Sequence[Source], network: Network) -> Iterator[Change]:
    """A network has one inventory. Another file's may differ from it only by having less."""
    for source in sources:
        if source.settings and source.settings.inventory.extent:
            its_own = with_inventory_of(source.settings, network)
            lost = (change for change in changes_between(its_own, network) if change.unasked)
            yield from (change._replace(text=f"{source.file}: {change.text}") for change in lost)
            for name in {item.id for item in its_own.ceased} - {item.id for item in network.ceased}:
                if network.inventory.is_live(name) and not its_own.inventory.is_live(name):
                    text = f'{source.file}: "{name}" has been ceased there, and would stay in service.'
                    yield Change(Verb.LOSES, "disconnection", name, text, True)


def _broken(base: Network | None, network: Network) -> Iterator[Change]:
    """A link or a site may have been changed under a ring or a system, or its channel or name taken."""
    broken = broken_locks(network)
    for name in broken.keys() - broken_locks(base).keys() if base and broken else ():
        if network.inventory.state_of_ring(name) is State.BUILT:
            yield Change(Verb.LOSES, RING, name, f'The ring "{name}" could not be kept: {broken[name]}', True)
    broken = broken_systems(network)
    for name in sorted(broken.keys() - broken_systems(base).keys()) if base and broken else ():
        noun = "wavelength" if network.inventory.system_by_id[name].part_of else "system"
        state = "built" if network.inventory.state_of_system(name) is State.BUILT else "pinned"
        text = f'The {noun} "{name}" could not be kept: {broken[name]}'
        yield Change(Verb.LOSES, f"{state} {noun}", name, text, True)


def _sources(readings: Sequence[Reading], host: Project | None, report: Report) -> list[Source]:
    """Of all that is not a table."""
    sources: list[Source] = []
    for reading in readings:
        report.include(reading.report)
        if reading.project:
            report.notes_from(reading.file, reading.project.warnings)
            sources += [] if reading.project is host else [_as_source(reading.file, reading.project.network)]
        sources += reading.sources
    return sources


def _as_source(file: str, network: Network) -> Source:
    def place(kind: str, name: str) -> Place:
        return Place(file, f"{kind} {quoted(name)}")

    return Source(
        file,
        network.name,
        network.plant.geographic,
        [
            Site(
                place("node", n.id),
                n.id,
                n.position,
                n.aliases,
                drawn_at=n.drawn_at,
                extra=n.extra,
                equipment=n.equipment,
                columns=n.columns,
                hub=n.hub,
            )
            for n in network.nodes
        ],
        [
            Span(
                place("link", k.id),
                k.a,
                k.b,
                k.id,
                k.km,
                k.risks,
                k.shape,
                exact_risks=True,
                extra=k.extra,
                columns=k.columns,
                proposed=k.proposed,
                loss=k.loss,
                spare_fibres=k.spare_fibres,
                lit_as=k.lit_as,
            )
            for k in network.links
        ],
        [
            Service(
                place("circuit" if isinstance(p, Circuit) else "lightpath", p.id),
                p.a,
                p.b,
                p.id,
                rate=p.rate,
                links=p.as_lightpath.links or (),
                extra=p.extra,
                exact_rate=True,
                protected=p.protected,
                movable=p.movable,
                columns=p.columns,
                is_circuit=isinstance(p, Circuit),
                slots=p.slots if isinstance(p, Circuit) else None,
            )
            for p in network.demand.service_by_id.values()
        ],
        replace(network, nodes=(), links=(), lightpaths=(), circuits=()),
    )

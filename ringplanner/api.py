"""The operations that scripts, the command line and the window all share."""

import math
import os
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ringplanner.analysis.materials import cost_faults, with_cost
from ringplanner.formats.design_json import design_from_json
from ringplanner.formats.files import read_bytes, write_atomically
from ringplanner.formats.json_text import json_bytes, parse_json
from ringplanner.formats.memory import within_memory
from ringplanner.formats.migrations import with_current_fingerprint
from ringplanner.formats.project_json import FORMAT, project_from_json, project_to_json
from ringplanner.importing.options import Options
from ringplanner.inventory.rearranging import as_rearranged, rearranges, without_requests
from ringplanner.model import (
    Design,
    InputError,
    Network,
    Progress,
    Project,
    RingType,
    Status,
    VerificationError,
)
from ringplanner.model.checks import check_network, check_plannable
from ringplanner.model.methods import DEFAULT_METHOD, DEFAULT_TIME_LIMIT, METHODS
from ringplanner.text.words import listed
from ringplanner.verifying import locks, verifier

if TYPE_CHECKING:
    from ringplanner.importing.assembly.assembler import Imported
    from ringplanner.planning.light.lighting import Known

FileName = str | os.PathLike[str]

TIES_NOT_COVERED = (
    "the saved bound held for only one of several equally short routes, and has been lowered. "
    "The design is sound, but planning again may save ADMs."
)


def load(
    *paths: FileName,
    capacity: float | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    on_note: Callable[[str], object] | None = None,
    columns: Mapping[str, str] | None = None,
    rows: Mapping[str, bool] | None = None,
    on_warning: Callable[[str], object] | None = None,
    snap: float | None = None,
    crs: str | None = None,
    layers: Sequence[str] = (),
    ring_types: Sequence[RingType] = (),
    accept_live_changes: bool = False,
    tables: Mapping[str, str] | None = None,
) -> Network:
    """Read one network from files of any format, in any order.

    `tables` gives kinds by the name of a sheet or a file. `columns` gives roles by heading or by "#3",
    either of which may follow "TABLE:", and `rows` whether to keep those that are "hidden" and so on.
    Of maps, `snap` is the joining distance in metres, `crs` the coordinate system of those that name none,
    and `layers` the only ones to read. Rows that fit one of the `ring_types` become circuits.
    `on_warning` is told what may change the design, and `on_note` the rest; alone, it is told both.
    Files that would move or forget what a project has in service are refused without `accept_live_changes`.
    Raises InputError with each file, place and cause.
    """
    options = Options.checked(
        capacity, decimal, encoding, columns, rows, snap, crs, layers, ring_types, tables
    )
    imported = import_files(list(map(Path, paths)), options, Progress(), accept_live_changes)
    for listener, lines in (
        (on_warning or on_note, imported.warnings),
        (on_note, imported.differences + imported.notes),
    ):
        for line in lines:
            if listener:
                listener(line)
    network, runs = imported.project.network, imported.project.runs
    return replace(network, saved_runs=runs) if runs else network


def load_design(path: FileName) -> Design:
    """Read a design from its own file or from a project. It is not verified."""
    try:
        value = parse_json(read_bytes(Path(path)))
        if isinstance(value, dict) and value.get("format") == FORMAT and "design" in value:
            value = value["design"]
        return design_from_json(value)[0]
    except InputError as error:
        raise error.within(path) from None


def plan(
    network: Network,
    *,
    method: str = DEFAULT_METHOD,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    on_progress: Callable[[Status], None] | None = None,
    stop: threading.Event | None = None,
    previous: Design | None = None,
) -> Design:
    """Put the network's lightpaths and circuits on rings, and return the verified design.

    Setting `stop` ends the run with the best design so far, or raises Stopped if there is none yet.
    Rings that the `previous` design had too keep their names.
    """
    from ringplanner.planning.planner import make_design, stages
    from ringplanner.revising.lasting_names import with_names_of
    from ringplanner.revising.relighting import relit

    if method not in METHODS:
        raise InputError(f'There is no method "{method}". The methods are {listed(METHODS)}.')
    if not 0 <= time_limit < math.inf:
        raise InputError(f"The time limit is {time_limit:g}. Give a number of seconds, 0 or more.")
    due = time_limit if method == "best" else math.inf
    progress = Progress(on_progress, stop, stages(method, network), due)
    check_before_planning(network)
    checker = verifier.Verifier(network)

    known: Known = {}

    def finished(design: Design, progress: Progress, deadline: float) -> Design:
        # The names come first, since sections and the reasons for unlit hops quote them.
        design = with_names_of(previous, network, design) if previous else design
        return _verified(checker, relit(network, design, progress, deadline, known), progress)

    if network.settings.consolidate is not None:
        from ringplanner.planning.consolidating.frontier import consolidated

        return consolidated(network, method, time_limit, seed, progress, finished)
    return make_design(network, method, time_limit, seed, progress, finished)


def check_before_planning(network: Network) -> None:
    check_plannable(network)
    if broken := locks.broken_locks(network):
        cure = "Unlock it, or undo the change."
        raise InputError(
            *(f'The locked ring "{name}" cannot be kept: {why} {cure}' for name, why in broken.items())
        )
    if broken := locks.broken_systems(network):
        cure = "Take it out of service, or undo the change."
        raise InputError(*(f'The line "{name}" cannot be kept: {why} {cure}' for name, why in broken.items()))
    if broken := locks.broken_services(network):
        cure = "Take it out of service, or undo the change."
        raise InputError(*(f'"{name}" cannot stay in service: {why} {cure}' for name, why in broken.items()))


def verify(network: Network, design: Design) -> list[str]:
    """Every fault of the design, found by code that the planner does not use. Empty if it is sound."""
    check_network(network)
    return verifier.verify(network, design) or cost_faults(network, design)


def export(
    network: Network,
    design: Design,
    path: FileName | None = None,
    *,
    bom: FileName | None = None,
    order: FileName | None = None,
    work_list: FileName | None = None,
) -> None:
    """Verify the design, then write it to `path`, and its bill of materials, order and work list.

    Each file's extension chooses its format. If one cannot be written, none is.
    """
    check_network(network)
    paths = {"output": path, "bom": bom, "order": order, "work_list": work_list}
    write_atomically(exported(network, _verified(verifier.Verifier(network), design, Progress()), paths))


def mark_built(network: Network, design: Design) -> Network:
    """The network with all of the design in service, so that the next plan adds to it."""
    from ringplanner.revising import building

    check_network(network)
    return building.mark_built(network, _verified(verifier.Verifier(network), design, Progress()))[0]


def save(network: Network, path: FileName, design: Design | None = None) -> None:
    """Write the network as the extension says: .xlsx, .csv, .graphml or .geojson; else as a .ringplan file.

    Only a .ringplan file holds a design, and the saved runs that the network was loaded with.
    """
    from ringplanner.exporting.network_files import NETWORK_WRITERS

    check_network(network)
    if design and Path(path).suffix.lower() in NETWORK_WRITERS:
        raise InputError(f"{path}: only a .ringplan file holds a design. Leave it out, or use export.")
    design = design and _verified(verifier.Verifier(network), design, Progress())
    write_network(Project(network, design, runs=network.saved_runs), Path(path))


def _verified(checker: verifier.Verifier, design: Design, progress: Progress) -> Design:
    if faults := checker.faults(design, progress):
        raise VerificationError("The design failed verification and was not used:", *faults)
    return design


def exported(network: Network, design: Design, paths: Mapping[str, FileName | None]) -> dict[Path, bytes]:
    """The files for a design that has been verified. `paths` are by the names in WRITERS."""
    from ringplanner.exporting.design_files import WRITERS, writer_for

    design = with_cost(network, design)
    wanted = {Path(path): WRITERS[name] for name, path in paths.items() if path}
    return {path: writer_for(path, writers)(network, design, Progress()) for path, writers in wanted.items()}


def import_files(
    paths: Sequence[Path], options: Options, progress: Progress, accepting: bool = False
) -> "Imported":
    from ringplanner.importing.assembly.assembler import assemble
    from ringplanner.importing.reading import read_files

    if not paths:
        raise InputError("No file was named. Name at least one.")
    imported = assemble(read_files(paths, options.encoding, progress), options, progress)
    if imported.unasked and not accepting:
        raise InputError(
            f"{listed(map(str, paths), 4)}: these files would move or forget what is in service.",
            *imported.unasked,
            "Correct their rows, or leave the file out. If the files are right, give --accept-live-changes.",
        )
    return imported


def open_project(path: Path) -> Project:
    """Read a .ringplan file, with its design checked."""
    try:
        return with_checked_design(project_from_json(parse_json(read_bytes(path))))
    except InputError as error:
        raise error.within(path) from None


@within_memory
def with_checked_design(project: Project) -> Project:
    """Keep a project's design as current only if it is sound and made for this network."""
    project = _with_checked_runs(project)
    design, network = project.design, project.network
    if design is None:
        return project
    project = replace(project, design=(design := with_current_fingerprint(design, network)))
    if faults := verifier.verify(network, design):
        warning = f"the saved design does not fit the network, so plan again ({faults[0]})"
    elif design.fingerprint is None:
        return replace(project, design=with_checkable_bound(network, design))
    elif design.fingerprint != network.fingerprint:
        warning = "the network was changed after its design was made, so plan again."
    elif _needs_bound_for_ties(network, design):
        checked = _with_bound_for_ties(network, design)
        lowered = [TIES_NOT_COVERED] if checked.lower_bound < design.lower_bound else []
        return replace(project, design=checked, warnings=(*project.warnings, *lowered))
    else:
        return project
    return replace(project, design=None, previous_design=design, warnings=(*project.warnings, warning))


def _with_checked_runs(project: Project) -> Project:
    runs, warnings = [], list(project.warnings)
    for run in project.runs:
        if design := with_checked_design(Project(run.network, run.design)).design:
            runs.append(run._replace(design=design))
        else:
            warnings.append(f'the saved run "{run.name}" no longer fits its network, and was left out.')
    return replace(project, runs=tuple(runs), warnings=tuple(warnings))


def with_checkable_bound(network: Network, design: Design) -> Design:
    """A design from another program, or for other rules, keeps only the bound that can be proved here."""
    from ringplanner.planning.planner import make_design

    check_before_planning(network)
    if rearranges(network, design):
        proved = sum(ring.adms for ring in as_rearranged(network, design).locked_rings)
    else:
        proved = make_design(
            without_requests(network), "trivial", 0, 0, Progress(), lambda d, *_: d
        ).lower_bound
    design = design.with_bound_at_most(proved)
    return replace(design, fingerprint=network.fingerprint, covers_ties=_has_free_routes(network))


def _has_free_routes(network: Network) -> bool:
    return any(path.links is None and path.protected for path in network.lightpaths)


def _needs_bound_for_ties(network: Network, design: Design) -> bool:
    """With longer routes allowed, every bound has covered the tied ones."""
    return not design.covers_ties and network.settings.max_detour == 1 and _has_free_routes(network)


def _with_bound_for_ties(network: Network, design: Design) -> Design:
    from ringplanner.planning.planner import has_tied_routes

    return with_checkable_bound(network, design) if has_tied_routes(network) else design


def project_json(project: Project) -> dict[str, object]:
    if project.design:
        project = replace(project, design=with_cost(project.network, project.design))
    return project_to_json(project)


def project_bytes(project: Project) -> bytes:
    return json_bytes(project_json(project))


def write_project(project: Project, path: Path) -> None:
    write_atomically({path: project_bytes(project)})


def network_files(project: Project, path: Path) -> dict[Path, bytes]:
    from ringplanner.exporting.network_files import NETWORK_WRITERS

    writer = NETWORK_WRITERS.get(path.suffix.lower())
    return writer(project.network, path) if writer else {path: project_bytes(project)}


def write_network(project: Project, path: Path) -> None:
    write_atomically(network_files(project, path))

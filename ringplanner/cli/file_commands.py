"""The commands that read and write files, and need no display."""

import gc
import os
import time
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ringplanner import api
from ringplanner.analysis.summary import by_choice, unprotectable
from ringplanner.cli.exit_codes import DONE, INCOMPLETE
from ringplanner.cli.plan_summary import summary_lines
from ringplanner.cli.terminal import progress_line, say, stop_on_interrupt, telling_when_overdue
from ringplanner.formats.catalogue_json import read_catalogue
from ringplanner.formats.files import write_atomically
from ringplanner.importing.options import Options
from ringplanner.model.checks import settings_faults
from ringplanner.model.errors import InputError
from ringplanner.model.network import Network
from ringplanner.model.progress import Progress
from ringplanner.model.project import Project
from ringplanner.text.words import count, listed


def plan(arguments: Namespace) -> int:
    from ringplanner.exporting.design_files import DESIGN_WRITERS, MAP_WRITERS, MATERIALS_WRITERS, writer_for

    for path, writers in ((arguments.output, DESIGN_WRITERS), (arguments.bom, MATERIALS_WRITERS)):
        if path:
            writer_for(path, writers)
    check_outputs(
        [*arguments.inputs, *filter(None, [arguments.catalogue])],
        [path for path in (arguments.output, arguments.bom) if path],
    )
    # A run makes many long-lived objects and few cycles: frequent collections would only cost time.
    gc.set_threshold(1_000_000)
    started, limit = time.monotonic(), arguments.time_limit
    network = _with_flags(_named(_read(arguments).network, arguments), arguments)
    if arguments.catalogue:
        network = replace(network, catalogue=read_catalogue(arguments.catalogue))
    with stop_on_interrupt() as stop, progress_line() as listener:
        try:
            if arguments.output and arguments.output.suffix.lower() in MAP_WRITERS:
                from ringplanner.exporting.design_maps import check_mappable

                check_mappable(network)
            design = api.plan(
                network,
                method=arguments.method,
                time_limit=max(0.0, limit - (time.monotonic() - started)) if limit > 0 else limit,
                seed=arguments.seed,
                on_progress=telling_when_overdue(listener) if limit else listener,
                stop=stop,
            )
        except InputError as error:
            raise error.within(listed(map(str, arguments.inputs))) from None
        api.write_exports(network, design, arguments.output, arguments.bom)
    say("\n".join(summary_lines(network, design)))
    gc.freeze()
    return INCOMPLETE if unprotectable(network, design) else DONE


def check_outputs(inputs: Sequence[Path], outputs: Sequence[Path]) -> None:
    """Refuse now what would fail, or destroy a file, after the work is done."""
    used = {os.path.realpath(path) for path in inputs}
    for path in outputs:
        if os.path.realpath(path) in used:
            raise InputError(f"{path}: this command already uses that file. Choose another name.")
        if not os.path.isdir(path.parent):  # noqa: PTH112 (Path.is_dir raises on a name too long)
            raise InputError(f'{path}: there is no folder "{path.parent}". Create it, or choose another.')
        used.add(os.path.realpath(path))


def _read(arguments: Namespace) -> Project:
    if faulty := [text for text in arguments.column if "=" not in text]:
        raise InputError(f'--column "{faulty[0]}": write the heading and its role, as in "Type=rate".')
    columns = {heading: role for heading, _, role in (text.rpartition("=") for text in arguments.column)}
    rows = dict.fromkeys(arguments.keep, True) | dict.fromkeys(arguments.leave_out, False)
    options = Options.checked(
        arguments.capacity,
        arguments.decimal,
        arguments.encoding,
        columns,
        rows,
        arguments.snap,
        arguments.crs,
        arguments.layer,
    )
    with progress_line() as listener:
        imported = api.import_files(arguments.inputs, options, Progress(listener))
    for level, lines in (
        ("Warning", imported.warnings),
        ("Change", imported.differences),
        ("Note", imported.notes),
    ):
        for line in lines:
            say(f"{level}: {line}", error=True)
    return imported.project


def _named(network: Network, arguments: Namespace) -> Network:
    return network if network.name else replace(network, name=min(path.stem for path in arguments.inputs))


def convert(arguments: Namespace) -> int:
    from ringplanner.exporting.network_files import NETWORK_WRITERS, NOT_DEGREES, csv_paths

    path, suffixes = arguments.output, (".ringplan", *NETWORK_WRITERS)
    if path.suffix.lower() not in (*suffixes, ".json"):
        raise InputError(
            f"{path}: the extension chooses the format. End the name in {' or '.join(suffixes)}."
        )
    written = csv_paths(path) if path.suffix.lower() == ".csv" else [path]
    check_outputs(arguments.inputs, written)
    gc.set_threshold(1_000_000)
    project = _read(arguments)
    api.write_network(project, path)
    if path.suffix.lower() == ".geojson" and not project.network.geographic:
        say(f"Note: {path}: {NOT_DEGREES}", error=True)
    say(f"{listed(map(str, written))}: {project.network.contents}.")
    return DONE


def template(arguments: Namespace) -> int:
    from ringplanner.exporting.network_files import template_bytes

    path = arguments.output
    if path.suffix.lower() != ".xlsx" or os.path.lexists(path):
        raise InputError(f"{path}: choose a name that ends in .xlsx and is not yet taken.")
    write_atomically({path: template_bytes()})
    say(f"{path}: fill in its three sheets, then import it.")
    return DONE


def _with_flags(network: Network, arguments: Namespace) -> Network:
    flags = {name: getattr(arguments, name) for name in ("max_ring_adms", "max_ring_km", "max_detour")}
    settings = replace(network.settings, **{name: flag for name, flag in flags.items() if flag is not None})
    if faults := [f"--{fault.replace('_', '-')}" for fault in settings_faults(settings)]:
        raise InputError(*faults)
    return network if settings == network.settings else replace(network, settings=settings)


def verify(arguments: Namespace) -> int:
    network, design = _with_flags(_read(arguments).network, arguments), api.load_design(arguments.design)
    if faults := api.verify(network, design):
        say("\n".join([f"{arguments.design}: {count(len(faults), 'fault')}.", *(f"  {f}" for f in faults)]))
        if design.rerouted and network.settings.max_detour == 1:
            say("If it was planned with --max-detour, give verify the same flag.")
        return INCOMPLETE
    rings = f"{count(design.adms, 'ADM')} in {count(len(design.rings), 'ring')}"
    unprotected = count(len(unprotectable(network, design)), "lightpath")
    without = "; ".join([f"{unprotected} that no ring can hold", *by_choice(network)])
    say(f"{arguments.design}: no faults. {rings}; {without}.")
    return DONE

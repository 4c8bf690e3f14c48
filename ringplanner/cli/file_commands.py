"""The commands that read and write files, and need no display."""

import gc
import os
import time
from argparse import Namespace
from dataclasses import replace

from ringplanner import api
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.summary import by_choice, contents
from ringplanner.cli.exit_codes import DONE, INCOMPLETE
from ringplanner.cli.inputs import check_outputs, named, read_project
from ringplanner.cli.outputs import Outputs
from ringplanner.cli.plan_summary import summary_lines
from ringplanner.cli.terminal import (
    progress_line,
    say,
    stop_on_interrupt,
    telling_when_overdue,
    write_and_finish,
)
from ringplanner.model import InputError
from ringplanner.text.words import count, listed


def plan(arguments: Namespace) -> int:
    from ringplanner.exporting.design_files import MAP_WRITERS

    outputs = Outputs(arguments)
    # A run makes many long-lived objects and few cycles: frequent collections would only cost time.
    gc.set_threshold(1_000_000)
    started, limit = time.monotonic(), arguments.time_limit
    project = read_project(arguments)
    network = named(project.network, arguments)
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
                previous=project.design or project.previous_design,
            )
        except InputError as error:
            raise error.within(listed(map(str, arguments.inputs))) from None
        code = outputs.write(replace(project, network=network), design)
    say("\n".join(summary_lines(network, design)))
    gc.freeze()
    return code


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
    project = read_project(arguments)
    if project.network.spares and path.suffix.lower() == ".csv":
        check_outputs(arguments.inputs, written := csv_paths(path, with_spares=True))
    write_and_finish(api.network_files(project, path))
    if path.suffix.lower() == ".geojson" and not project.network.plant.geographic:
        say(f"Note: {path}: {NOT_DEGREES}", error=True)
    say(f"{listed(map(str, written))}: {contents(project.network)}.")
    return DONE


def template(arguments: Namespace) -> int:
    from ringplanner.exporting.network_files import template_bytes

    path = arguments.output
    if path.suffix.lower() != ".xlsx" or os.path.lexists(path):
        raise InputError(f"{path}: choose a name that ends in .xlsx and is not yet taken.")
    write_and_finish({path: template_bytes()})
    say(f"{path}: fill in its three sheets, then import it.")
    return DONE


def verify(arguments: Namespace) -> int:
    network, design = read_project(arguments).network, api.load_design(arguments.design)
    if faults := api.verify(network, design):
        say("\n".join([f"{arguments.design}: {count(len(faults), 'fault')}.", *(f"  {f}" for f in faults)]))
        if design.rerouted and network.settings.max_detour == 1:
            say("If it was planned with --max-detour, give verify the same flag.")
        elif design.sections and not network.settings.light:
            say("It was planned with light. Give verify --light, and the same --catalogue.")
        elif design.system_by_id and not network.settings.carry_all:
            say("If it was planned with --carry-all, give verify the same flags.")
        elif design.carried:
            say("If it was planned with --ring-type, --hand-offs or the like, give verify the same flags.")
        return INCOMPLETE
    rings = f"{count(design.adms, 'ADM')} in {count(len(design.rings), 'ring')}"
    exposure = Exposure.of(network, design)
    unprotected = count(len(exposure.unprotected), network.demand.service_noun)
    partly = [f"{len(exposure.places):,} protected except at {count(len(exposure.ranked), 'place')}"]
    unlit = [f"{len(exposure.unlit):,} not protected, since {count(len(design.unlit), 'hop')} cannot be lit"]
    others = [*(partly if exposure.places else []), *(unlit if design.unlit else []), *by_choice(network)]
    without = "; ".join([f"{unprotected} that no ring can hold", *others])
    say(f"{arguments.design}: no faults. {rings}; {without}.")
    return DONE

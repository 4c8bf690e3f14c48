"""The command that sets designs side by side."""

import threading
from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ringplanner import api
from ringplanner.analysis.comparison import ring_differences
from ringplanner.cli.exit_codes import DONE
from ringplanner.cli.inputs import check_outputs, read_project
from ringplanner.cli.outputs import PROJECT
from ringplanner.cli.terminal import progress_line, say, say_table, stop_on_interrupt, write_and_finish
from ringplanner.model import Design, InputError, NamedRun, Network, Project, Stopped
from ringplanner.text.words import listed

if TYPE_CHECKING:
    pass

CURRENT = "current"


def compare(arguments: Namespace) -> int:
    from ringplanner.exporting.comparison_sheets import Comparison, comparison_bytes, variants_sheet
    from ringplanner.revising.alternatives import by_ring_type, with_and_without_built, with_best_of_subsets

    _check_files(arguments)
    project = api.with_checked_design(read_project(arguments))
    others = [_run_named(project, name) for name in arguments.run]
    current = [NamedRun(CURRENT, project.network, project.design)] if project.design else []
    mixes = by_ring_type(project.network) if arguments.ring_types else {}
    if arguments.use and arguments.use not in mixes:
        raise InputError(f'--use: there is no variant "{arguments.use}". They are: {"; ".join(mixes)}.')
    scratch = with_and_without_built(project.network) if arguments.from_scratch else {}
    with stop_on_interrupt() as stop:
        done, notes = _planned(mixes | scratch, arguments.time_limit, stop)
    if (mixes or scratch) and not done:
        raise Stopped("Stopped before any variant was done.")
    variants = with_best_of_subsets([run for run in done if run.name in mixes], current)
    others += [run for run in done if run.name in scratch]
    if not (others or variants):
        others = [*project.runs, *current]
    if len(others) < 2 and not done:
        raise InputError(
            f"{arguments.inputs[0]}: there are not two designs to compare. Keep some with plan --save-run, "
            "or give --ring-types or --from-scratch."
        )
    comparison = Comparison.of(variants, others, notes)
    if others:
        say_table(comparison.side_by_side, 2)
    if comparison.standings:
        say_table(variants_sheet(comparison.standings), 0)
    for line in (
        *(ring_differences(*comparison.runs) if len(comparison.runs) == 2 else ()),
        *comparison.notes,
    ):
        say(line)
    files = {arguments.output: comparison_bytes(comparison, arguments.output)} if arguments.output else {}
    if arguments.adopt:
        name = arguments.use or (comparison.standings and comparison.standings.best.name)
        if not (run := next((run for run in variants if run.name == name), None)):
            raise InputError("--adopt: that variant was not planned, so no file was written. Choose another.")
        files[arguments.adopt] = api.project_bytes(Project(run.network, run.design, runs=project.runs))
    if files:
        write_and_finish(files)
    if arguments.adopt:
        say(f"{arguments.adopt}: now has {name}, with its design.")
    return DONE


def _check_files(arguments: Namespace) -> None:
    """Before the planning. A project may take the place of its own file."""
    from ringplanner.exporting.comparison_sheets import check_suffix

    inputs = [*arguments.inputs, *filter(None, [arguments.catalogue])]
    if arguments.output:
        check_suffix(arguments.output)
        check_outputs(inputs, [arguments.output])
    if arguments.use and not arguments.adopt:
        raise InputError("--use names the variant to adopt. Add --adopt FILE.ringplan.")
    if arguments.adopt:
        if not arguments.ring_types or arguments.adopt.suffix.lower() != PROJECT:
            raise InputError(f"--adopt saves a variant as a project. Give --ring-types, and a FILE{PROJECT}.")
        check_outputs([path for path in inputs if path.suffix.lower() != PROJECT], [arguments.adopt])


def _run_named(project: Project, name: str) -> NamedRun:
    known = {CURRENT: NamedRun(CURRENT, project.network, project.design)} if project.design else {}
    known |= {run.name: run for run in project.runs}
    if name in known:
        return known[name]
    if not name.lower().endswith(".json"):
        raise InputError(f'--run: there is no run "{name}". The runs are: {listed(known, 30) or "none"}.')
    checked = api.with_checked_design(Project(project.network, api.load_design(name)))
    if checked.design is None:
        raise InputError(f"{name}: {checked.warnings[-1]}")
    return NamedRun(Path(name).stem, project.network, checked.design)


def _planned(
    variants: Mapping[str, Network], seconds: float, stop: threading.Event
) -> tuple[list[NamedRun], list[str]]:
    from ringplanner.revising.alternatives import Listener, Trials

    def plan(network: Network, listener: Listener) -> Design:
        return api.plan(network, time_limit=seconds, on_progress=listener, stop=stop)

    trials = Trials(variants)
    with progress_line() as listener:
        trials.run(plan, listener, stop)
    return trials.done, trials.notes(trials.done)

"""Writing the files that a command's flags ask for."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ringplanner import api
from ringplanner.analysis.exposure import Exposure
from ringplanner.cli.exit_codes import DONE, INCOMPLETE
from ringplanner.cli.inputs import check_outputs
from ringplanner.cli.terminal import write_and_finish
from ringplanner.model import Design, InputError, NamedRun, Project

PROJECT = ".ringplan"


class Outputs:
    """It refuses at once what could not be written. A project may take the place of its own file."""

    def __init__(self, arguments: Namespace) -> None:
        from ringplanner.exporting.design_files import WRITERS, writer_for

        self._paths: dict[str, Path] = {name: path for name in WRITERS if (path := getattr(arguments, name))}
        is_project = bool(arguments.output) and arguments.output.suffix.lower() == PROJECT
        self._project, self._run = self._paths.pop("output") if is_project else None, arguments.save_run
        if self._run is not None and not (self._project and self._run.strip()):
            raise InputError(
                "--save-run keeps the design under a name in a project. Give the name, and -o FILE.ringplan."
            )
        for name, path in self._paths.items():
            writer_for(path, WRITERS[name])
        inputs = [*arguments.inputs, *filter(None, [arguments.catalogue])]
        check_outputs(inputs, list(self._paths.values()))
        check_outputs(
            [path for path in inputs if path.suffix.lower() != PROJECT], [*filter(None, [self._project])]
        )

    def write(
        self, project: Project, design: Design, as_bytes: Callable[[Project], bytes] = api.project_bytes
    ) -> int:
        """Returns the exit code."""
        network, runs = project.network, project.runs
        others = tuple(run for run in runs if run.name != self._run)
        files = api.exported(replace(network, saved_runs=others) if others else network, design, self._paths)
        if self._run:
            runs = (*others, NamedRun(self._run, network, design))
        if self._project:
            files[self._project] = as_bytes(Project(network, design, runs=runs))
        write_and_finish(files)
        exposure = Exposure.of(network, design)
        return INCOMPLETE if exposure.unprotected or exposure.with_tails or design.unlit else DONE

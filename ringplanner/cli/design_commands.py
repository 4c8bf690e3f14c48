"""The commands on a design that has been made: export it, and mark it as built."""

import gc
from argparse import Namespace
from dataclasses import replace

from ringplanner import api
from ringplanner.analysis.light.summary import failed_light_warning
from ringplanner.cli.exit_codes import DONE
from ringplanner.cli.inputs import check_outputs, named, read_files, with_flags
from ringplanner.cli.outputs import PROJECT, Outputs
from ringplanner.cli.plan_summary import summary_lines
from ringplanner.cli.terminal import say, write_and_finish
from ringplanner.inventory.rearranging import adms_taken_out
from ringplanner.model import Design, InputError, Network, Progress, Project
from ringplanner.model.checks import check_plannable
from ringplanner.text.words import count


def with_design(
    arguments: Namespace, may_light: bool = True, saved: Project | None = None
) -> tuple[Project, Design]:
    saved = replace(saved or read_files(arguments), warnings=())
    project = saved.with_network(with_flags(saved.network, arguments))
    if arguments.design:
        project = replace(project, design=api.load_design(arguments.design))
    elif not project.design and (
        design := api.with_checked_design(Project(saved.network, saved.design)).design
    ):
        if may_light and (saved.network.settings.light or project.network.settings.light):
            design = _lit_again(project.network, design)
        # Under the flags' rules it is verified afresh, and keeps only the bound that is proved for them.
        project = replace(saved, network=project.network, design=replace(design, fingerprint=None))
    checked = api.with_checked_design(project)
    if checked.design is None:
        cause = checked.warnings[-1] if checked.warnings else "it has no current design."
        cure = "Plan with -o FILE.ringplan, or name a design for this network with --design."
        raise InputError(f"{arguments.design or arguments.inputs[0]}: {cause} {cure}")
    return replace(checked, network=named(checked.network, arguments)), checked.design


def _lit_again(network: Network, design: Design) -> Design:
    from ringplanner.revising.relighting import relit

    check_plannable(network)
    return relit(network, design, Progress())


def export(arguments: Namespace) -> int:
    # Its tables are many long-lived objects and no cycles: frequent collections would only cost time.
    gc.set_threshold(10_000_000)
    outputs, (project, design) = Outputs(arguments), with_design(arguments)
    gc.freeze()
    code = outputs.write(project, design)
    say("\n".join(summary_lines(project.network, design)))
    # Nor need Python search them as it exits.
    gc.freeze()
    return code


def mark_built(arguments: Namespace) -> int:
    from ringplanner.revising import building

    if (path := arguments.output).suffix.lower() != PROJECT:
        raise InputError(f"{path}: only a project holds what is built. End the name in {PROJECT}.")
    check_outputs([], [path])
    # What was built is what was ordered, so the flags may not change its light.
    project, design = with_design(arguments, may_light=False)
    network, after = building.mark_built(project.network, design)
    write_and_finish({path: api.project_bytes(Project(network, after, runs=project.runs))})
    size = f"{count(len(design.rings), 'ring')} with {count(design.adms, 'ADM')}"
    for noun, lines in (("system", design.systems), ("wavelength", design.wavelengths)):
        size += f", {count(len(lines), noun)}" if lines else ""
    failed = [f"Warning: {text}" for text in failed_light_warning(after)]
    gone = count(len(adms_taken_out(project.network, design)), "ADM")
    stored = (
        [f"{gone} went to the store of spares, with the parts that came out."]
        if adms_taken_out(project.network, design)
        else []
    )
    say("\n".join([f"{path}: {size} now built.", *stored, *after.notes, *failed]))
    return DONE

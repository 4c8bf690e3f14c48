"""Reading the files that a command names, under the rules that its flags give."""

import contextlib
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ringplanner import api
from ringplanner.cli.terminal import progress_line, say
from ringplanner.importing.options import Options
from ringplanner.importing.sources.accounts import Account
from ringplanner.inventory.changes import headline
from ringplanner.inventory.equipment import with_catalogue
from ringplanner.inventory.rearranging import without_requests
from ringplanner.model import HUBS, InputError, Light, Network, Progress, Project, RingType
from ringplanner.model.checks import settings_faults
from ringplanner.model.equipment.catalogue import Catalogue
from ringplanner.model.rings.ring_mixes import suggested_types
from ringplanner.model.rings.ring_types import parse_ring_type, ring_type_names
from ringplanner.text.words import count, listed, suggestion

if TYPE_CHECKING:
    from ringplanner.importing.assembly.assembler import Imported

RULES = (
    "max_ring_adms",
    "max_ring_km",
    "max_detour",
    "hand_offs",
    "line_optics",
    "grow_rings",
    "reuse_idle",
    "max_fill",
    "carry_all",
    "minimise",
    "retire",
    "consolidate",
    "may_buy",
)


def check_outputs(inputs: Sequence[Path], outputs: Sequence[Path]) -> None:
    """Refuse now what would fail, or destroy a file, after the work is done."""
    used = set(map(_identity, inputs))
    for path in outputs:
        if _identity(path) in used:
            raise InputError(f"{path}: this command already uses that file. Choose another name.")
        if not os.path.isdir(path.parent):  # noqa: PTH112 (Path.is_dir raises on a name too long)
            raise InputError(f'{path}: there is no folder "{path.parent}". Create it, or choose another.')
        used.add(_identity(path))


def _identity(path: Path) -> object:
    """The same for every name of one file. Windows and macOS take no notice of case."""
    with contextlib.suppress(OSError):
        if (status := path.stat()).st_ino:
            return status.st_dev, status.st_ino
    name = os.path.realpath(path)
    return name.casefold() if sys.platform in ("win32", "darwin") else name


def read_project(arguments: Namespace) -> Project:
    project = read_files(arguments)
    return project.with_network(with_flags(project.network, arguments))


def read_files(arguments: Namespace) -> Project:
    columns = _pairs("--column", arguments.column, 'the heading and its role, as in "Type=rate"')
    tables = _pairs("--table", arguments.table, 'the sheet or the file and its kind, as in "Q2=orders"')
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
        [kind for text in arguments.ring_type for kind in _ring_types(text)],
        tables,
    )
    options = replace(options, light=bool(getattr(arguments, "light", None)))
    with progress_line() as listener:
        imported = api.import_files(
            arguments.inputs, options, Progress(listener), arguments.accept_live_changes
        )
    if imported.changes is not None:
        say(f"Import: {headline(imported.changes)}.", error=True)
    _tell(
        Change=imported.differences,
        Warning=(*imported.warnings, *_grooming_advice(imported, arguments)),
        Table=list(map(_account_line, imported.accounts)),
        Note=imported.notes,
    )
    return imported.project


def _pairs(flag: str, texts: Sequence[str], form: str) -> dict[str, str]:
    if faulty := [text for text in texts if "=" not in text]:
        raise InputError(f'{flag} "{faulty[0]}": write {form}.')
    return {name: value for name, _, value in (text.rpartition("=") for text in texts)}


def _account_line(account: Account) -> str:
    fates = account.fates_text or "none"
    example = f" {account.example}." if account.example else ""
    return f"{account.table.title}: taken for {account.taken_for}. Rows: {fates}.{example}"


def named(network: Network, arguments: Namespace) -> Network:
    return network if network.name else replace(network, name=min(path.stem for path in arguments.inputs))


def with_flags(network: Network, arguments: Namespace) -> Network:
    if arguments.no_rearranging:
        network = without_requests(network)
    network = _with_marks(network, arguments)
    flags = {name: flag for name in RULES if (flag := getattr(arguments, name)) is not None}
    if "retire" in flags:
        flags["retire"] = tuple(dict.fromkeys(flags["retire"]))
    settings = replace(network.settings, **flags, light=_light(network.settings.light, arguments))
    if faults := [f"--{fault.replace('_', '-')}" for fault in settings_faults(settings)]:
        raise InputError(*faults)
    for name in arguments.hub:
        if name not in network.plant.node_by_id:
            raise InputError(f'--hub: there is no node "{name}".{suggestion(name, network.plant.node_by_id)}')
    if arguments.may_buy and settings.consolidate is None and arguments.command != "savings":
        say("Note: --may-buy is used only with --consolidate.", error=True)
    if arguments.hub and settings.hand_offs != HUBS:
        say("Note: hubs are used only with --hand-offs hubs.", error=True)
    if arguments.hub:
        network = replace(network, nodes=tuple(replace(n, hub=n.id in arguments.hub) for n in network.nodes))
    if settings.light and not network.settings.light:
        from ringplanner.importing.assembly.own_figures import with_figures_from_own_columns

        before, network = network, with_figures_from_own_columns(network)
        if network is not before:
            say("Note: losses and spare fibres were taken from the links' own columns.", error=True)
    if getattr(arguments, "catalogue", None):
        network = with_catalogue(network, _catalogue(arguments))
    return network if settings == network.settings else replace(network, settings=settings)


def _with_marks(network: Network, arguments: Namespace) -> Network:
    known, marks = network.demand.service_by_id, dict[str, bool]()
    for flag, texts in (("--do-not-move", arguments.do_not_move), ("--may-move", arguments.may_move)):
        for name in (
            n for text in texts for n in ([text] if text in known else map(str.strip, text.split(",")))
        ):
            if name not in known:
                raise InputError(f'{flag}: there is no service "{name}".{suggestion(name, known)}')
            if marks.setdefault(name, flag == "--may-move") != (flag == "--may-move"):
                raise InputError(f'"{name}" is given to both --do-not-move and --may-move. Leave one out.')
    if not marks:
        return network
    return network.with_services(replace(s, movable=marks[n]) if n in marks else s for n, s in known.items())


def _light(light: Light | None, arguments: Namespace) -> Light | None:
    """A file's own figures stay."""
    if arguments.light is not None:
        light = (light or Light()) if arguments.light else None
    if arguments.generic_parts and not light:
        raise InputError("--generic-parts: the generic parts are for planning light. Add --light.")
    if light and arguments.generic_parts is not None:
        return replace(light, generic_parts=arguments.generic_parts)
    return light


def _catalogue(arguments: Namespace, quietly: bool = False) -> Catalogue:
    from ringplanner.importing.catalogues import catalogue_in_file

    options = Options.checked(None, arguments.decimal, arguments.encoding)
    catalogue, report = catalogue_in_file(arguments.catalogue, options, Progress())
    if not quietly:
        _tell(Warning=report.warnings, Note=report.notes)
    return catalogue


def _tell(**lines_by_level: Sequence[str]) -> None:
    for level, lines in lines_by_level.items():
        for line in lines:
            say(f"{level}: {line}", error=True)


def _ring_types(text: str) -> list[RingType]:
    try:
        return list(map(parse_ring_type, ring_type_names(text) or [text]))
    except InputError as error:
        raise error.within("--ring-type") from None


def _grooming_advice(imported: "Imported", arguments: Namespace) -> list[str]:
    network = imported.project.network
    if not imported.small or network.settings.ring_types:
        return []
    # A catalogue's notes are told when it is put into the network.
    catalogue = _catalogue(arguments, quietly=True) if getattr(arguments, "catalogue", None) else None
    kinds = suggested_types(network.demand.service_by_id.values(), catalogue or network.catalogue)
    flags = " ".join(f"--ring-type {kind.flag}" for kind in kinds)
    rates = {network.demand.lightpath_by_id[n].rate or "" for n in imported.small}
    return [
        f"{count(len(imported.small), 'row')} with small signals ({listed(sorted(rates), 4)}) will each "
        f"take a wavelength. To groom them onto shared rings, add {flags}."
    ]

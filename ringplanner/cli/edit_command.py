"""The command that changes a design by hand, and takes such changes back."""

import shlex
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace

from ringplanner import api
from ringplanner.analysis.money import change_text, is_in_money
from ringplanner.cli.design_commands import with_design
from ringplanner.cli.outputs import PROJECT, Outputs
from ringplanner.cli.plan_summary import summary_lines
from ringplanner.cli.terminal import say
from ringplanner.formats import undo_json
from ringplanner.formats.files import read_bytes
from ringplanner.formats.json_text import json_bytes, parse_json
from ringplanner.formats.project_json import FORMAT, project_from_json
from ringplanner.inventory.building import pin, unpin
from ringplanner.inventory.ceasing import OLD, switch_off, unlock
from ringplanner.model import Design, InputError, Network, Project
from ringplanner.revising import rings
from ringplanner.revising.draft import bearer_named
from ringplanner.revising.leading import lead_ring
from ringplanner.revising.moves import NEW_RING, Mover
from ringplanner.revising.offer_costs import cost_changes
from ringplanner.revising.slots import set_side, set_slots
from ringplanner.text.words import listed

NEW = "new"


def edit(arguments: Namespace) -> int:
    outputs, history = Outputs(arguments), _History(arguments)
    project, design = with_design(arguments, saved=history.restored)
    if (arguments.edits or arguments.undo) and not arguments.output:
        raise InputError("The edits would be lost. Name a file for them with -o, such as the project itself.")
    network, before = project.network, design
    for flag, values in arguments.edits:
        try:
            network, design = _edited(network, design, flag, values)
        except InputError as error:
            raise error.within(" ".join([flag, *values])) from None
    for service in arguments.offers:
        whose = f"{service} to " if len(arguments.offers) > 1 else ""
        offers = (mover := _mover(network, design, service)).offers()
        prices = cost_changes(network, design, mover, offers) if is_in_money(network, design) else {}
        for offer in offers:
            cost = f"; cost {prices[offer].text}" if offer in prices else ""
            how = "" if offer.ring or mover.makes_a_ring else " (a system, with 2 terminals)"
            how += " (whole)" if offer.whole else ""
            say(f"{whose}{offer.ring or NEW}{how}: {offer.reason or f'{offer.adms:+} ADMs'}{cost}")
    code = outputs.write(replace(project, network=network), design, history.project_bytes)
    if arguments.edits or arguments.undo:
        change = [_change_text(network, before, design)] if arguments.edits else []
        say(
            "\n".join(
                [*summary_lines(network, design), *(f"Undone: {s.edits}" for s in history.undone), *change]
            )
        )
    return code


def _change_text(network: Network, before: Design, after: Design) -> str:
    terminals = 2 * (len(after.system_by_id) - len(before.system_by_id))
    more = f", and the terminals by {terminals:+}" if terminals else ""
    text = f"The edits change the ADMs by {after.adms - before.adms:+}{more}."
    if is_in_money(network, after) and before.cost is not None:
        text += f" Cost: {change_text((after.cost or 0) - before.cost)}."
    return text


class _History:
    """The edits that the project has kept. Only one that is read alone has any."""

    def __init__(self, arguments: Namespace) -> None:
        self._edits = shlex.join(word for flag, values in arguments.edits for word in (flag, *values))
        self._before: undo_json.Document = {}
        self._steps: list[undo_json.Step] = []
        self.undone: list[undo_json.Step] = []
        self.restored: Project | None = None
        path, *others = arguments.inputs
        try:
            value = parse_json(read_bytes(path)) if path.suffix.lower() == PROJECT and not others else None
            if isinstance(value, dict) and value.get("format") == FORMAT:
                self._before, self._steps = value, undo_json.steps_of(value)
            elif arguments.undo:
                raise InputError(f"--undo works on one {PROJECT} file. Name only the project.")
            if arguments.undo:
                self._before, self._steps, self.undone = undo_json.undone(self._before, arguments.undo)
                self.restored = api.with_checked_design(project_from_json(self._before))
        except InputError as error:
            # Without --undo, reading the project says what is wrong with it.
            if arguments.undo:
                raise error.within(path) from None

    def project_bytes(self, project: Project) -> bytes:
        after = api.project_json(project)
        step = undo_json.step_between(self._before, after, self._edits or "a change of rules")
        # What was restored may be written a little differently, which is no edit.
        is_step = self._before and step.before and (self._edits or not self.undone)
        return json_bytes(undo_json.with_steps(after, [*self._steps, *([step] if is_step else [])]))


def _mover(network: Network, design: Design, text: str) -> Mover:
    """Of one service, or of several with commas between them."""
    is_one = text in network.demand.service_by_id
    return Mover(network, design, *([text] if is_one else map(str.strip, text.split(","))))


def _edited(network: Network, design: Design, flag: str, values: Sequence[str]) -> tuple[Network, Design]:
    if flag in ("--move", "--move-whole"):
        is_new = values[1] == NEW and NEW not in design.ring_by_id and NEW not in design.system_by_id
        return _mover(network, design, values[0]).moved(NEW_RING if is_new else values[1], flag != "--move")
    if flag in ("--slots", "--side"):
        return (set_slots if flag == "--slots" else set_side)(network, design, *values)
    if flag in ("--via", "--avoid"):
        return lead_ring(network, design, values[0], **{flag[2:]: values[1]})
    if flag == "--switch-off":
        names = [ring.id for ring in network.unlocked_rings]
        if not (meant := {values[0], values[0] + OLD}.intersection(names)):
            raise InputError(f"No unlocked ring has that name. They are: {listed(names) or 'none'}.")
        network = switch_off(network, meant)
        if network.settings.light:
            return network, _freed(network, design, "the fibre that is now free allows other rings")
        return network, replace(design, fingerprint=network.fingerprint)
    ring = bearer_named(design, values[0]).id
    if flag == "--pin":
        return pin(network, design, [ring])
    if flag in ("--unpin", "--unlock"):
        network = (unpin if flag == "--unpin" else unlock)(network, [ring])
        return network, _freed(network, design, "a new ring could not be like that one")
    if flag == "--channel":
        return rings.set_channel(network, design, ring, rings.parse_channel(values[1]))
    change = {
        "--add-adm": rings.add_adm,
        "--remove-adm": rings.remove_adm,
        "--rename-ring": rings.rename_ring,
    }[flag]
    return change(network, design, ring, values[1])


def _freed(network: Network, design: Design, why_not: str) -> Design:
    try:
        return api.with_checkable_bound(network, rings.freed(network, design))
    except InputError as error:
        say(f"Note: planning again, since {why_not}. {error}", error=True)
        return api.plan(network, previous=design)

"""Running the command that the arguments name."""

import io
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Mapping, Sequence

from ringplanner.cli.arguments import parse_arguments
from ringplanner.cli.design_commands import export, mark_built
from ringplanner.cli.exit_codes import REFUSED
from ringplanner.cli.file_commands import convert, plan, template, verify
from ringplanner.cli.terminal import say
from ringplanner.cli.window_commands import self_test, window
from ringplanner.model import RingPlannerError, Stopped


def edit(arguments: Namespace) -> int:
    # It needs the planner's routing, which is slow to load.
    from ringplanner.cli import edit_command

    return edit_command.edit(arguments)


def compare(arguments: Namespace) -> int:
    from ringplanner.cli import comparing

    return comparing.compare(arguments)


def savings(arguments: Namespace) -> int:
    from ringplanner.cli.savings_command import list_savings

    return list_savings(arguments)


COMMANDS: Mapping[str, Callable[[Namespace], int]] = {
    "plan": plan,
    "verify": verify,
    "convert": convert,
    "export": export,
    "edit": edit,
    "mark-built": mark_built,
    "compare": compare,
    "savings": savings,
    "template": template,
    "self-test": self_test,
    "window": window,
}


def run(argv: Sequence[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A site's name must not fail a run on a console that cannot show it.
        sys.stdout.reconfigure(errors="backslashreplace")
    # NumPy's idle linear-algebra threads cost start-up time, and nothing here uses them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = parse_arguments(argv)
    try:
        return COMMANDS[arguments.command](arguments)
    except Stopped:
        raise KeyboardInterrupt from None
    except RingPlannerError as error:
        say(str(error), error=True)
        return REFUSED

"""The `ringplanner` command."""

import io
import os
import sys
from collections.abc import Sequence

from ringplanner.cli.arguments import parse_arguments
from ringplanner.cli.commands import COMMANDS, INTERRUPTED, REFUSED
from ringplanner.cli.terminal import say
from ringplanner.model.errors import RingPlannerError
from ringplanner.model.progress import Stopped


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A site's name must not fail a run on a console that cannot show it.
        sys.stdout.reconfigure(errors="backslashreplace")
    # NumPy's idle linear-algebra threads cost start-up time, and nothing here uses them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
    try:
        return COMMANDS[arguments.command](arguments)
    except (Stopped, KeyboardInterrupt):
        say("Stopped. Nothing was written.", error=True)
        return INTERRUPTED
    except RingPlannerError as error:
        say(str(error), error=True)
        return REFUSED

"""Running the program as a process of its own."""

import sys


def command_line(arguments):
    return [sys.executable, "-m", "ringplanner", *arguments.split()]

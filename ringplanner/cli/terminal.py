"""Printing, progress and Ctrl+C."""

import errno
import os
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ringplanner.formats.files import write_atomically
from ringplanner.model import Status
from ringplanner.model.progress import COMPILING, OVERDUE

if TYPE_CHECKING:
    from ringplanner.exporting.sheets import Cell, Sheet

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(text: str, error: bool = False) -> None:
    """Print text that may hold users' names, which must not steer the terminal."""
    stream = sys.stderr if error else sys.stdout
    try:
        print(_CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", text), file=stream, flush=True)
    except OSError as failure:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        # Whoever closes a pipe has read enough. Windows calls that an invalid argument.
        if not (error or failure.errno in (errno.EPIPE, errno.EINVAL)):
            say(f"The summary could not be printed: {failure.strerror}. No file is affected.", error=True)


@contextmanager
def progress_line() -> Iterator[Callable[[Status], None]]:
    """A listener that keeps one line of a terminal up to date. Elsewhere it only explains a wait."""
    if not (sys.stderr and sys.stderr.isatty()):
        note = f"{COMPILING}. The time limit starts afterwards."
        yield _telling_once(note, lambda status: status.stage == COMPILING)
        return

    def write(line: str) -> None:
        print(f"\r{line:<79.79}\r", end="", file=sys.stderr, flush=True)

    def show(status: Status) -> None:
        best = f"  {status.adms:,} ADMs, bound {status.lower_bound:,}" if status.adms else ""
        if status.cost is not None:
            best = f"  cost {status.cost:,.0f}, bound {int(status.cost_bound or 0):,}"
        step = f"{status.number}/{status.stages} " if status.number else ""
        write(_CONTROL.sub("?", f"{step}{status.stage} {status.fraction:4.0%}{best}"))

    try:
        yield show
    finally:
        write("")


def _telling_once(
    note: str, when: Callable[[Status], bool], listener: Callable[[Status], None] | None = None
) -> Callable[[Status], None]:
    told = False

    def listen(status: Status) -> None:
        nonlocal told
        if when(status) and not told:
            told = True
            say(f"Note: {note}", error=True)
        if listener:
            listener(status)

    return listen


def telling_when_overdue(listener: Callable[[Status], None]) -> Callable[[Status], None]:
    """Say so once, on a terminal or not."""
    note = f"{OVERDUE}. It will be finished; Ctrl+C gives it up."
    return _telling_once(note, lambda status: status.overdue, listener)


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """An event that the first Ctrl+C sets. A second one interrupts as usual."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def interrupted(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, interrupted)
    try:
        yield stop
    finally:
        if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
            signal.signal(signal.SIGINT, previous)


def write_and_finish(files: Mapping[Path, bytes]) -> None:
    """From here on Ctrl+C comes too late, and would only make the command deny what it has written."""
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    write_atomically(files)


def say_table(sheet: "Sheet", decimals: int) -> None:
    def text(cell: "Cell", heading: str) -> str:
        if isinstance(cell, float):
            return f"{cell:,.{1 if 'Gb/s' in heading else decimals}f}"
        return f"{cell:,}" if isinstance(cell, int) else cell or ""

    table = [sheet.headings, *(list(map(text, row, sheet.headings)) for row in sheet.rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    is_text = [any(isinstance(row[n], str) for row in sheet.rows) for n in range(len(widths))]
    for row in table:
        cells = zip(row, widths, is_text, strict=True)
        say("  ".join(cell.ljust(n) if left else cell.rjust(n) for cell, n, left in cells).rstrip())

"""What is kept when an unexpected error happens: a log, and a copy of the work."""

import contextlib
import platform
import time
import traceback

from ringplanner.about import NAME, VERSION
from ringplanner.api import write_project
from ringplanner.document.document import Document
from ringplanner.document.job import describe_unexpected
from ringplanner.document.recovery import state_folder

MOST_KEPT = 20


def record_incident(error: BaseException, document: Document) -> list[str]:
    """Returns what to tell the user. It must not fail, whatever state the error has left things in."""
    lines = describe_unexpected(error)
    folder = state_folder() / "errors"
    log = folder / f"{time.strftime('%Y-%m-%d-%H%M%S')}-{time.time_ns() % 10**9:09d}.log"
    copy = log.with_suffix(".ringplan")
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        for old in sorted(folder.glob("*.log"))[: 1 - MOST_KEPT]:
            old.unlink()
            old.with_suffix(".ringplan").unlink(missing_ok=True)
    try:
        write_project(document.project(), copy)
        lines.append(f"A recovery copy of your work is in {copy}")
    except Exception as failure:
        lines.append(f"A recovery copy could not be written ({failure}). Use File > Save As now.")
    heading = f"{NAME} {VERSION}, Python {platform.python_version()}, {platform.platform()}\n"
    try:
        log.write_text(heading + "".join(traceback.format_exception(error)), "utf-8", "backslashreplace")
        lines.append(f"The log is in {log}")
    except OSError as failure:
        lines.append(f"The log could not be written ({failure.strerror}).")
    return lines

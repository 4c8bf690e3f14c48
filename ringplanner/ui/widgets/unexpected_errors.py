"""Telling the user about errors that nothing else caught."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from ringplanner.document.document import Document
from ringplanner.document.incidents import record_incident
from ringplanner.document.job import Job
from ringplanner.ui.widgets.messages import tell

ADVICE = "Your work is still open. Save it, and start Ring Planner again if anything looks wrong."


@contextmanager
def reporting_errors(window: QWidget, document: Document) -> Iterator[None]:
    unread: set[str] = set()
    told: set[str] = set()

    def show(place: str, lines: list[str]) -> None:
        tell(window, "Unexpected error", [*lines, ADVICE])
        unread.discard(place)

    def report(_: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        frames = traceback.extract_tb(trace)
        place = "".join(frames.format()[-1:])
        # An error in painting comes again with every repaint, and the message itself causes one.
        if place in unread or (place in told and any(frame.name == "paintEvent" for frame in frames)):
            return
        unread.add(place)
        told.add(place)
        QTimer.singleShot(0, window, partial(show, place, record_incident(error, document)))

    before = sys.excepthook, Job.explain
    sys.excepthook, Job.explain = report, partial(record_incident, document=document)
    try:
        yield
    finally:
        sys.excepthook, Job.explain = before

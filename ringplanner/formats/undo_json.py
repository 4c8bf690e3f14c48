"""The last edits of a project on the command line, kept in its file so that they can be taken back.

A step holds the fields of the file that it changed, as they were. Whatever else saves the project drops the
steps, and a digest tells if the file has been changed around them.
"""

import hashlib
import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from ringplanner.model import InputError

UNDO = "undo"
MOST_STEPS = 10

Document = Mapping[str, Any]


class Step(NamedTuple):
    edits: str
    # A field that the file did not have is null.
    before: dict[str, object]


def _digest(document: Document) -> str:
    fields = {key: value for key, value in document.items() if key != UNDO}
    return hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).hexdigest()


def steps_of(document: Document) -> list[Step]:
    """The oldest first. None if they are damaged, or belong to another state of the file."""
    match document.get(UNDO):
        case {"digest": digest, "steps": list(steps)} if digest == _digest(document):
            found = list(filter(None, map(_step, steps)))
            return found if len(found) == len(steps) else []
    return []


def _step(value: object) -> Step | None:
    match value:
        case {"edits": str(edits), "before": dict(before)}:
            return Step(edits, before)
    return None


def step_between(before: Document, after: Document, edits: str) -> Step:
    keys = (key for key in {**before, **after} if key != UNDO)
    return Step(
        edits, {k: before.get(k) for k in keys if json.dumps(before.get(k)) != json.dumps(after.get(k))}
    )


def with_steps(document: Document, steps: list[Step]) -> Document:
    record = {"digest": _digest(document), "steps": [step._asdict() for step in steps[-MOST_STEPS:]]}
    return {**document, UNDO: record} if steps else document


def undone(document: Document, times: int) -> tuple[Document, list[Step], list[Step]]:
    """The file as it was, the steps that are left, and those taken back, the latest first."""
    steps = steps_of(document)
    if len(steps) < times:
        held = f"only its last {len(steps)}" if steps else "no"
        raise InputError(
            f"it holds {held} edits to undo. It keeps up to {MOST_STEPS} runs of edit, "
            "until it is planned, marked as built, or changed and saved in another way."
        )
    left, taken = steps[:-times], steps[-times:][::-1]
    for step in taken:
        document = {**document, **step.before}
    return {key: value for key, value in document.items() if value is not None and key != UNDO}, left, taken

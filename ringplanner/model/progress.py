"""How a run reports what it is doing, and learns that it should stop."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TypeVar

from ringplanner.model.design import Design
from ringplanner.model.errors import RingPlannerError

Item = TypeVar("Item")

SECONDS_BETWEEN_REPORTS = 0.05
COMPILING = "Compiling the optimiser, which happens once"
NOT_COMPILED = 'The optimiser could not be compiled, so it ran slowly. "ringplanner self-test" says more.'
OVERDUE = "The first design needs longer than the time limit"


class Stopped(RingPlannerError):
    """The run was stopped before it had any design."""


@dataclass(frozen=True)
class Status:
    """A moment in a run. `design` is set only on a report that brings a new verified design."""

    stage: str = ""
    number: int = 0
    stages: int = 0
    fraction: float = 0.0
    seconds: float = 0.0
    adms: int | None = None
    lower_bound: int | None = None
    design: Design | None = None
    # The time limit has passed, and the first design is still being made.
    overdue: bool = False
    # Once money is searched: the order of the best design so far, and what no design can beat.
    cost: float | None = None
    cost_bound: float | None = None


class Progress:
    def __init__(
        self,
        listener: Callable[[Status], None] | None = None,
        stop: threading.Event | None = None,
        stages: Iterable[str] = (),
        design_due: float = math.inf,
    ) -> None:
        self._design_due = design_due
        self._listener, self._stop, self._stages = listener, stop or threading.Event(), list(stages)
        self._created = self._started = self._reported = time.monotonic()
        self._other_stop: Callable[[], bool] = bool
        self._besides = 0, 0
        self._as_shown: Callable[[Design], Design | None] = lambda design: design
        self._status = Status(stages=len(self._stages))

    @property
    def seconds(self) -> float:
        """Those that count against the time limit. A `Status` has all that have passed."""
        return time.monotonic() - self._started

    @property
    def stopped(self) -> bool:
        return self._stop.is_set() or self._other_stop()

    @contextmanager
    def also_stopping(self, when: Callable[[], bool]) -> Iterator[None]:
        self._other_stop = when
        try:
            yield
        finally:
            self._other_stop = bool

    @contextmanager
    def showing(self, translated: Callable[[Design], Design | None]) -> Iterator[None]:
        """While the designs are for a network that stands in for the user's. None is not shown."""
        outer = self._as_shown
        self._as_shown = lambda design: (own := translated(design)) and outer(own)
        try:
            yield
        finally:
            self._as_shown = outer

    @contextmanager
    def before_the_clock(self, stage: str) -> Iterator[None]:
        """A stage after which the run has its whole time limit again."""
        self.check()
        due, self._design_due = self._design_due, math.inf
        self.begin(stage)
        yield
        self._started, self._design_due = time.monotonic(), due

    def check(self) -> None:
        if self.stopped:
            raise Stopped("Stopped before there was a result.")

    def begin(self, stage: str) -> None:
        number = self._stages.index(stage) + 1 if stage in self._stages else 0
        self._status = replace(self._status, stage=stage, number=number)
        self._report(0.0)

    def advance(self, fraction: float) -> None:
        if time.monotonic() - self._reported > SECONDS_BETWEEN_REPORTS:
            self._report(fraction)

    def pulse(self) -> None:
        """Within work whose share done is unknown: report that it goes on, and obey Stop."""
        self.advance(self._status.fraction)
        self.check()

    def count_from(self, adms: int, lower_bound: int) -> None:
        """From now on `found` is told of a part of the design, which has these figures at present."""
        self._besides = (self._status.adms or 0) - adms, (self._status.lower_bound or 0) - lower_bound

    def found(self, adms: int, lower_bound: int) -> None:
        other_adms, other_bound = self._besides
        self._status = replace(self._status, adms=other_adms + adms, lower_bound=other_bound + lower_bound)

    def priced(self, design: Design, cost_bound: float) -> None:
        """`design` is the cheapest so far."""
        if design.cost is not None:
            bound = min(cost_bound, design.cost)
            self._status = replace(self._status, adms=design.adms, cost=design.cost, cost_bound=bound)
            self._report(self._status.fraction)

    def show(self, design: Design) -> None:
        self._design_due = math.inf
        self._status = replace(self._status, overdue=False, adms=design.adms, lower_bound=design.lower_bound)
        if self._listener and (shown := self._as_shown(design)):
            self._listener(replace(self._status, seconds=time.monotonic() - self._created, design=shown))

    def track(self, stage: str, items: Sequence[Item]) -> Iterator[Item]:
        """Go through `items` as a stage that Stop interrupts."""
        self.begin(stage)
        for done, item in enumerate(items):
            self.check()
            self.advance(done / len(items))
            yield item

    def _report(self, fraction: float) -> None:
        self._reported = time.monotonic()
        seconds, overdue = self._reported - self._created, self.seconds > self._design_due
        self._status = replace(self._status, fraction=min(1.0, fraction), seconds=seconds, overdue=overdue)
        if self._listener:
            self._listener(self._status)

"""Running work on every core, in steps whose results do not depend on timing."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait

from ringplanner.model.progress import SECONDS_BETWEEN_REPORTS, Progress

FEWEST_WORKERS, MOST_WORKERS = 2, 8


class Workers:
    """`tick` is called on the caller's thread while it waits. The time limit and Stop are one mechanism."""

    def __init__(self, progress: Progress, deadline: float, tick: Callable[[], None]) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self.count = min(MOST_WORKERS, max(FEWEST_WORKERS, cores))
        self._progress, self.deadline, self._tick = progress, deadline, tick
        self._pool, self._closed = ThreadPoolExecutor(self.count), False

    def time_is_up(self) -> bool:
        return self._closed or self._progress.stopped or self._progress.seconds >= self.deadline

    def run(self, jobs: Iterable[Iterator[None]]) -> None:
        """Run resumable jobs side by side to their ends, or until time is up."""
        running = [self._pool.submit(self._finish, job) for job in jobs]
        while wait(running, SECONDS_BETWEEN_REPORTS).not_done:
            self._tick()
        self._tick()
        for job in running:
            job.result()

    def _finish(self, job: Iterator[None]) -> None:
        while not self.time_is_up():
            if next(job, True):
                return

    def close(self) -> None:
        self._closed = True
        self._pool.shutdown()

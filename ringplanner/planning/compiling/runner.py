"""Calling a kernel: interpreted at first, and compiled as soon as that is possible and worth it."""

import threading
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np

from ringplanner.planning.compiling import cache

Result = TypeVar("Result")

# Loading Numba takes about half a second, which a small network should not pay.
INTERPRETED_SECONDS_BETWEEN_LOOKS = 0.05
SLICE_SECONDS = 0.02


class _Loader:
    def __init__(self) -> None:
        self.loaded: dict[Callable[..., Any], Any] = {}
        # A thread that must never wait for Numba to load: the window's.
        self.window_thread: threading.Thread | None = None
        self._interpreted_seconds = 0.0
        self._lock = threading.Lock()

    def account(self, function: Callable[..., Any], seconds: float) -> None:
        self._interpreted_seconds += seconds
        # Once Numba is loaded, one more kernel costs next to nothing.
        due = self._interpreted_seconds > INTERPRETED_SECONDS_BETWEEN_LOOKS / (20 if self.loaded else 1)
        if due and threading.current_thread() is not self.window_thread:
            self._interpreted_seconds = 0.0
            self.load(function)

    def load(self, function: Callable[..., Any]) -> None:
        with self._lock:
            if function in self.loaded:
                return
            folder, name = cache.cache_folder(), function.__name__
            if cache.is_sound(folder, name):
                from ringplanner.planning.compiling.build import compile_kernel

                try:
                    self.loaded[function] = compile_kernel(function, folder)
                    return
                # Numba fails in many ways on files that it cannot use.
                except Exception:
                    cache.discard(cache.ready_marker(folder, name))
            cache.want(name)


loader = _Loader()


def _for_interpreter(value: Any) -> Any:
    """Views of the same memory, which Python indexes several times faster than NumPy arrays."""
    if isinstance(value, tuple):
        return type(value)(*map(_for_interpreter, value))
    return value.data if isinstance(value, np.ndarray) else value


class Kernel(Generic[Result]):
    """A kernel bound to its arrays. Calls pass only the remaining numbers."""

    def __init__(self, function: Callable[..., Result], *arrays: object) -> None:
        self._function, self._arrays = function, arrays
        self._interpreted: Callable[..., Result] | None = None
        self._compiled: Callable[..., Result] | None = None
        self._steps = 1

    def __call__(self, *numbers: float) -> Result:
        if self._compiled:
            return self._compiled(*numbers)
        if dispatcher := loader.loaded.get(self._function):
            result: Result = dispatcher(*self._arrays, *numbers)
            # That call has checked the arrays' types, which takes longer than many a kernel runs.
            self._compiled = partial(dispatcher.get_overload(dispatcher.signatures[0]), *self._arrays)
            return result
        if self._interpreted is None:
            self._interpreted = partial(self._function, *map(_for_interpreter, self._arrays))
        started = time.perf_counter()
        result = self._interpreted(*numbers)
        loader.account(self._function, time.perf_counter() - started)
        return result

    def slices(self, *numbers: float, first_steps: int = 1) -> Iterator[None]:
        """Run a resumable kernel to its end, yielding every few hundredths of a second.

        Such a kernel takes a number of steps last and returns whether it has finished. Its result
        does not depend on how the steps are sliced.
        """
        self._steps = max(self._steps, first_steps)
        while True:
            started = time.perf_counter()
            if self(*numbers, self._steps):
                return
            elapsed = time.perf_counter() - started
            self._steps = max(1, int(self._steps * min(4.0, SLICE_SECONDS / (elapsed + 1e-9))))
            yield

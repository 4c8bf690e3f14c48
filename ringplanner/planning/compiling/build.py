"""Compiling kernels with Numba, and loading them. As a process, it fills the folder that it is given."""

import inspect
import pickle
import sys
import threading
from pathlib import Path
from typing import ClassVar, get_type_hints

import numba
from numba.core import codegen, compiler, compiler_lock, serialize
from numba.core.registry import cpu_target
from numba.extending import register_jitable

from ringplanner.planning.compiling import cache, registry
from ringplanner.planning.compiling.numba_types import argument_type
from ringplanner.planning.compiling.registry import AnyFunction

# Kernels allocate nothing, so Numba's reference counting, which is slow in calls, can be off.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Numba would optimise each helper with all that it calls, and make machine code that nothing uses."""

    functions: ClassVar[set[str]] = set()
    kernel = ""

    @property
    def _is_helper(self) -> bool:
        return self.name in self.functions and self.name != self.kernel

    def _optimize_final_module(self) -> None:
        if not self._is_helper:
            super()._optimize_final_module()

    def _finalize_final_module(self) -> None:
        if not self._is_helper:
            super()._finalize_final_module()
        self._finalized = True


def _prepare_numba() -> None:
    """After this the process can compile kernels, but run nothing that is compiled."""
    generator = cpu_target.target_context.codegen()
    generator._library_class, generator.set_env = _Library, lambda *_: None
    for module in registry.kernel_modules():
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__:
                register_jitable(**_OPTIONS)(function)
                _Library.functions.add(name)


def _compiled(kernel: AnyFunction) -> bytes:
    """What Numba's own cache would keep. That cache is tied to the source's path, and compiles on a miss."""
    signature = tuple(
        argument_type(hint) for name, hint in get_type_hints(kernel).items() if name != "return"
    )
    _Library.kernel = kernel.__name__
    (result,) = numba.njit(signature, nogil=True, **_OPTIONS)(kernel).overloads.values()
    return bytes(serialize.dumps(result._reduce()))


def load(code: bytes) -> AnyFunction:
    with compiler_lock.global_compiler_lock:
        # Setting the compiler up takes longer than all the loading, and only Numba's runtime needs it.
        if b"NRT_" in code:
            cpu_target.target_context.refresh()
        loaded: AnyFunction = compiler.CompileResult._rebuild(
            cpu_target.target_context, *pickle.loads(code)
        ).entry_point
    return loaded


def _build(folder: Path, kernel: AnyFunction) -> None:
    """Other processes leave the kernel alone for as long as this one keeps touching its claim."""
    claim, finished = cache.claim(folder, kernel.__name__), threading.Event()

    def keep_claim() -> None:
        while not finished.wait(1):
            claim.touch()

    claim.touch()
    (keeper := threading.Thread(target=keep_claim)).start()
    try:
        cache.write(folder, kernel.__name__, _compiled(kernel))
    finally:
        finished.set()
        keeper.join()
        cache.discard(claim)


def build_all(folder: Path) -> None:
    _prepare_numba()
    waiting = {kernel.__name__: kernel for kernel in registry.entry_points()}
    while waiting:
        name = max(waiting, key=lambda name: cache.touched_at(cache.request(folder, name)))
        kernel = waiting.pop(name)
        if not (cache.read(folder, name) or cache.is_held(cache.claim(folder, name))):
            _build(folder, kernel)


if __name__ == "__main__":
    build_all(Path(sys.argv[1]))

"""Where compiled kernels are kept, and the background process that makes them."""

import atexit
import contextlib
import hashlib
import importlib.util
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from ringplanner.planning.compiling.registry import kernel_files
from ringplanner.subprocesses import KERNEL_BUILDER, start_child

HEARTBEAT = "building"
SILENCE_OF_A_DEAD_BUILD = 10
MOST_BUILDS_STARTED = 2

_builds: list["subprocess.Popen[bytes]"] = []


@cache
def cache_folder() -> Path:
    """A writable folder for this install's kernels, outside the install itself."""
    # Numba checks only the entry point's own file, so the folder's name covers all that matters.
    numba = importlib.util.find_spec("numba")
    sources = [
        *kernel_files(),
        *sorted(Path(__file__).parent.glob("*.py")),
        Path((numba and numba.origin) or sys.executable),
    ]
    stamps = [(str(path), path.stat().st_mtime_ns) for path in sources if path.exists()]
    name = hashlib.sha256(repr((stamps, sys.version, platform.node())).encode()).hexdigest()[:16]
    chosen = Path(os.environ.get("RINGPLANNER_CACHE") or user_cache_path("ringplanner", False))
    for parent in (chosen, None):
        with contextlib.suppress(OSError):
            (folder := (parent or _private_temporary_folder()) / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    folder = Path(tempfile.mkdtemp(prefix="ringplanner-"))
    atexit.register(_remove, folder)
    return folder


def _private_temporary_folder() -> Path:
    """It lasts between runs. Code is loaded from it, so no one else may be able to write there."""
    user = os.getuid() if hasattr(os, "getuid") else None
    folder = Path(tempfile.gettempdir(), f"ringplanner-cache-{user or 0}")
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if user is not None and (status.st_uid != user or status.st_mode & 0o077):
        raise PermissionError(folder)
    return folder


def _remove(folder: Path) -> None:
    for build in _builds:
        build.kill()
    shutil.rmtree(folder, ignore_errors=True)


def ready_marker(folder: Path, kernel: str = "all") -> Path:
    return folder / f"{kernel}.ready"


def digest(folder: Path, kernel: str) -> bytes:
    """Of the kernel's compiled files. Its marker holds this, since loading damaged code could crash."""
    total = hashlib.sha256()
    for path in sorted((folder / kernel).rglob("*.nb?")):
        total.update(path.read_bytes())
    return total.digest()


def is_sound(folder: Path, kernel: str) -> bool:
    try:
        return ready_marker(folder, kernel).read_bytes() == digest(folder, kernel)
    except OSError:
        return False


def discard(path: Path) -> None:
    """Remove a file or a folder, if that can be done."""
    shutil.rmtree(path, ignore_errors=True)
    with contextlib.suppress(OSError):
        path.unlink()


def want(kernel: str) -> None:
    """Ask the build to take this kernel next. It has not been compiled yet, or has been damaged since."""
    discard(ready_marker(cache_folder()))
    with contextlib.suppress(OSError):
        (cache_folder() / f"{kernel}.wanted").touch()
    build_in_background()


def last_wanted(folder: Path, kernel: str) -> float:
    request = folder / f"{kernel}.wanted"
    return request.stat().st_mtime if request.exists() else 0.0


def is_built() -> bool:
    return ready_marker(cache_folder()).exists()


def build_in_background() -> None:
    """Start compiling unless that is done or under way. The process outlives a short run."""
    if is_built() or len(_builds) >= MOST_BUILDS_STARTED or any(build.poll() is None for build in _builds):
        return
    heartbeat = cache_folder() / HEARTBEAT
    with contextlib.suppress(OSError):
        if heartbeat.exists() and abs(time.time() - heartbeat.stat().st_mtime) < SILENCE_OF_A_DEAD_BUILD:
            return
        heartbeat.touch()
        with (cache_folder() / "build.log").open("wb") as log:
            streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            _builds.append(
                start_child(KERNEL_BUILDER, str(cache_folder()), start_new_session=True, **streams)
            )


def wait_until_built() -> bool:
    """Compile now if need be. Returns False if that fails; the cause is in the folder's build.log."""
    folder = cache_folder()
    kernels = {path.stem for path in folder.glob("*.ready")} | {
        p.name for p in folder.glob("*") if p.is_dir()
    }
    if not all(is_sound(folder, kernel) for kernel in kernels - {"all"}):
        discard(ready_marker(folder))
    while not is_built():
        if len(_builds) >= MOST_BUILDS_STARTED and _builds[-1].poll() is not None:
            return is_built()
        build_in_background()
        time.sleep(0.1)
    return True

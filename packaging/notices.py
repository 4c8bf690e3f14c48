"""Third-party notices for the bundle, from the licence files of what went into it."""

import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distributions
from pathlib import Path

COMMON_LICENCES = Path("/usr/share/common-licenses")
INTRODUCTION = """\
Ring Planner's bundle holds the software below, each under its own terms.

Qt and PySide6 are used unchanged, under the GNU LGPL version 3, as shared libraries in _internal/PySide6 that
you may replace. Their sources and Qt's own third-party notices are published by The Qt Company at qt.io.
GEOS, in Shapely, is used in the same way under the GNU LGPL version 2.1.
The coasts and borders are GSHHG, by Paul Wessel and Walter H. F. Smith, under the GNU LGPL version 3.
"""
_BUILD_TOOLS = {"pip", "setuptools", "altgraph", "pyinstaller-hooks-contrib", "ringplanner"}


def _section(title: str, texts: Iterable[str]) -> str:
    return "\n".join(["=" * 100, title, "=" * 100, *texts])


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace")


def _package(package: Distribution) -> str:
    about = package.metadata
    words = ("license", "licence", "copying", "notice")
    files = [
        Path(str(file.locate()))
        for file in package.files or ()
        if any(word in str(file).lower() for word in words) and file.suffix not in (".py", ".pyc", ".pyi")
    ]
    terms = next(iter(about.get_all("License-Expression") or about.get_all("License") or ()), "")
    return _section(f"{package.name} {package.version}", [terms, *map(_read, files)])


def _system_packages(binaries: Iterable[Path]) -> Iterator[str]:
    """The libraries that were copied from a Debian or Ubuntu system."""
    names = [f"*/{path.name}" for path in binaries if not path.is_relative_to(sys.prefix)]
    if not shutil.which("dpkg-query"):
        yield _section("System libraries", (name[2:] for name in names))
        return
    owners = subprocess.run(["dpkg-query", "-S", *names], capture_output=True, text=True, check=False).stdout
    for name in sorted({line.partition(":")[0] for line in owners.splitlines()}):
        if (terms := Path("/usr/share/doc", name, "copyright")).exists():
            yield _section(name, [_read(terms)])
    for name in ("LGPL-2.1", "LGPL-3", "GPL-2", "GPL-3", "Apache-2.0"):
        if (COMMON_LICENCES / name).exists():
            yield _section(name, [_read(COMMON_LICENCES / name)])


def third_party_notices(binaries: Iterable[Path]) -> str:
    """Call it in the environment that was bundled."""
    python = [Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)]
    packages = sorted(
        (d for d in distributions() if d.name not in _BUILD_TOOLS), key=lambda d: d.name.lower()
    )
    sections = [
        _section(f"Python {sys.version.split()[0]}", (_read(path) for path in python if path.exists())),
        *map(_package, packages),
        *_system_packages(binaries),
    ]
    return "\n\n".join([INTRODUCTION, *sections])

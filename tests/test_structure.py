"""What is packaged, and what is loaded when."""

import ast
import subprocess
import sys
import tomllib

import pytest

from ringplanner.about import MANUAL
from tests.support.importing import FILES
from tests.support.networks import example

ROOT = MANUAL.parent
FOLDERS = sorted({path.parent for path in (ROOT / "ringplanner").rglob("*.py")})
READERS = ("importing.tools.", "importing.maps.", "importing.tables.rows", "importing.assembly.merging")
WRITERS = ("exporting.network_files", "exporting.report", "xlsxwriter")
SOLVERS = (
    "planning.lightpaths.optimiser",
    "planning.lightpaths.search",
    "planning.lightpaths.proof",
    "highspy",
)


def loaded_by(code):
    command = [sys.executable, "-c", f"import sys, ringplanner; {code}; print(*sys.modules)"]
    output = subprocess.run(command, check=True, capture_output=True, text=True, cwd=ROOT).stdout
    return [name.removeprefix("ringplanner.") for name in output.split()]


def test_the_wheel_holds_every_folder():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["packages"]
    assert {".".join(folder.relative_to(ROOT).parts) for folder in FOLDERS} <= set(listed)


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("pass", ("importing.reading", "exporting", "planning", "numpy", "networkx", "PySide6")),
        (
            f"ringplanner.plan(ringplanner.load({str(example('six-sites'))!r}), method='rpa')",
            READERS + SOLVERS,
        ),
        ("import ringplanner.ui.application", (*READERS, *WRITERS, *SOLVERS, "numba", "networkx")),
    ],
    ids=["the package", "rpa on a project", "the window"],
)
def test_nothing_is_loaded_before_it_is_needed(code, unwanted):
    assert [name for name in loaded_by(code) if name.startswith(unwanted)] == []


def test_a_file_loads_only_its_own_reader():
    loaded = loaded_by(f"ringplanner.load({str(FILES / 'rings.n2p')!r})")
    assert [name for name in loaded if name.startswith(READERS[:3])] == ["importing.tools.net2plan"]


def syntax_nodes(*outside):
    for path in (ROOT / "ringplanner").rglob("*.py"):
        if not (name := path.relative_to(ROOT / "ringplanner").as_posix()).startswith(outside):
            yield from ((name, node) for node in ast.walk(ast.parse(path.read_text("utf-8"))))


def test_only_the_inventory_changes_what_is_built():
    """The verifier works out for itself what a cut-over leaves, and hands that to nobody."""
    owned = {"locked_rings", "in_service", "installed", "connected", "ceased", "unconnected"}
    writers = {
        (name, keyword.arg)
        for name, node in syntax_nodes("inventory/", "formats/", "verifying/rearranging/remains.py")
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("replace", "Network")
        for keyword in node.keywords
        if keyword.arg in owned
    }
    # The bill's own lines count what is installed.
    assert writers == {("analysis/materials.py", "installed"), ("exporting/purchase_order.py", "installed")}


def test_the_verifier_takes_no_size_from_the_planners_table():
    asked = {
        node.attr
        for name, node in syntax_nodes()
        if name.startswith("verifying/") and isinstance(node, ast.Attribute)
    }
    assert "size_of" in asked and not asked & {"need", "fits", "line", "working_slots", "by_span"}

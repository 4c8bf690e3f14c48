"""The manual's commands and code run, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

import ringplanner
from ringplanner.about import MANUAL, RESOURCES
from ringplanner.ui.commands.help import PAGES

ROOT = MANUAL.parent
ALL_PAGES = [ROOT / "README.md", *sorted(MANUAL.rglob("*.md"))]
LAUNCHERS = ("ringplanner ", "python packaging/start.py ")
# The two commands that start everything: running them here would open a window, or these tests again.
STARTERS = ("python packaging/start.py", "python packaging/start.py test")


def blocks(page, language):
    """Each block with the file name, if any, that its paragraph starts with."""
    pattern = rf"\n\n(?:`([\w.-]+)`)?(?:[^\n]+\n)*?\n?```{language}\n(.*?)```"
    return re.findall(pattern, page.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize(
    "page",
    [page for page in ALL_PAGES if re.search(r"```(?!text)\w", page.read_text("utf-8"))],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_examples_run(page, tmp_path):
    shutil.copytree(RESOURCES / "examples", tmp_path / "resources" / "examples")
    for name, text in blocks(page, "csv") + blocks(page, "json"):
        (tmp_path / name).write_text(text, "utf-8")
    commands = [[sys.executable, "-c", code] for _, code in blocks(page, "python")]
    for line in (line for _, text in blocks(page, "sh") for line in text.splitlines()):
        if (command := line.partition("#")[0].strip()) not in STARTERS:
            launcher = next(launcher for launcher in LAUNCHERS if command.startswith(launcher))
            commands.append(
                [sys.executable, "-m", "ringplanner", *shlex.split(command.removeprefix(launcher))]
            )
    assert commands
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    for command in commands:
        result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, (command, result.stdout, result.stderr)


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        file = page.parent / target if target else page
        assert file.is_file(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"\W+", "-", heading.lower()) for heading in headings]


def test_the_help_and_the_readme_list_every_page():
    names = {page.relative_to(MANUAL).as_posix() for page in MANUAL.rglob("*.md")}
    assert (
        set(PAGES)
        == names
        == set(re.findall(r"\(docs/([\w/-]+\.md)\)", (ROOT / "README.md").read_text("utf-8")))
    )


def test_the_reference_names_the_whole_public_api():
    text = (MANUAL / "reference" / "commands.md").read_text("utf-8")
    assert [name for name in ringplanner.__all__ if not re.search(rf"`{name}\b", text)] == []


def test_the_pictures_are_those_that_the_pages_show_and_the_script_takes():
    shown = {
        name for page in ALL_PAGES for name in re.findall(r"images/([\w-]+)\.png", page.read_text("utf-8"))
    }
    script = (ROOT / "packaging" / "screenshots.py").read_text("utf-8")
    assert shown == {picture.stem for picture in (MANUAL / "images").iterdir()}
    assert [name for name in shown if not re.search(rf'"{name}(\.png)?"', script)] == []


def test_the_architecture_names_every_folder_and_no_file_that_is_gone():
    text, package = (MANUAL / "architecture.md").read_text("utf-8"), ROOT / "ringplanner"
    folders = {file.parent.name for file in package.glob("*/**/__init__.py")}
    assert [name for name in folders if not re.search(rf"\b{name}/", text)] == []
    files = [
        file.as_posix()
        for part in (package, ROOT / "tests", ROOT / "packaging")
        for file in part.rglob("*.py")
    ]
    named = re.findall(r"(?<![\w*/])[\w/]+\.py\b", text)
    assert [name for name in named if not any(file.endswith(f"/{name}") for file in files)] == []

"""The example networks, all of them made up."""

from pathlib import Path
from typing import NamedTuple

from ringplanner.about import RESOURCES
from ringplanner.ui.commands.files import Files
from ringplanner.ui.commands.importing import NetworkTransfer

FOLDER = RESOURCES / "examples"


class Example(NamedTuple):
    file: str
    title: str
    description: str
    # An example of importing is a folder of these tables, where the others are projects.
    tables: tuple[str, ...] = ()

    @property
    def path(self) -> Path:
        return FOLDER / (self.file if self.tables else f"{self.file}.ringplan")

    @property
    def paths(self) -> list[Path]:
        return [self.path / f"{name}.csv" for name in self.tables] or [self.path]

    def open(self, files: Files, transfer: NetworkTransfer) -> None:
        if self.tables:
            transfer.import_files(self.paths)
        else:
            files.open(self.path, as_copy=True)


OPERATOR = Example(
    "Riverton",
    "An operator's files",
    "Five tables to import. F1 walks you through",
    ("sites", "spans", "circuits", "built-rings", "price-list"),
)
# It is added to the open project, so only the menu offers it.
NEXT_QUARTER = Example("Riverton", "The operator's next quarter", "", ("next-quarter",))
EXAMPLES = (
    OPERATOR,
    Example("six-sites", "Six sites", "Small enough to follow by eye"),
    Example("metro-ring", "Metro ring", "One fibre ring with two line rates"),
    Example("core-and-access", "Core and access", "A core with dual-homed access arcs"),
    Example("groomed-town", "Groomed town", "Small circuits on OC-48 rings, with a spur"),
    Example("regional-mesh", "Regional mesh", "Geographic, with one spur that cannot be protected"),
)

"""The example networks, all of them made up."""

from pathlib import Path
from typing import NamedTuple

from ringplanner.about import RESOURCES


class Example(NamedTuple):
    file: str
    title: str
    description: str

    @property
    def path(self) -> Path:
        return RESOURCES / "examples" / f"{self.file}.ringplan"


EXAMPLES = (
    Example("six-sites", "Six sites", "Small enough to follow by eye"),
    Example("metro-ring", "Metro ring", "One fibre ring with two line rates"),
    Example("core-and-access", "Core and access", "A core with dual-homed access arcs"),
    Example("groomed-town", "Groomed town", "Small circuits on OC-48 rings, with a spur"),
    Example("regional-mesh", "Regional mesh", "Geographic, with one spur that cannot be protected"),
)

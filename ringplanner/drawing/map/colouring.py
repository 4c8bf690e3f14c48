"""Links in colours that stand for something."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Shade(NamedTuple):
    """The worse, the wider, so that the order can be read without the colours."""

    title: str
    colour: str
    width: float


@dataclass(frozen=True)
class Colouring:
    title: str
    # The worst first.
    shades: Sequence[Shade]
    of_link: Mapping[str, Shade]
    figures: Mapping[str, str]
    # For the key: a figure such as those, and what it means.
    example: tuple[str, str]

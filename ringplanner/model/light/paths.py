"""Where light goes, and what it passes."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ringplanner.model.facts import Extra


class Fibre(NamedTuple):
    """One of a link's spare pairs, counted from 1. Each direction has one fibre of it."""

    link: str
    pair: int


# A unit's id, or a fibre.
Step = str | Fibre


@dataclass(frozen=True, slots=True)
class Unit:
    """A filter, which serves both directions; or an amplifier, a compensator or a pad, which serves one."""

    id: str
    site: str
    part: str
    # Of an amplifier, in dB.
    gain: float | None = None
    extra: Extra = field(default_factory=dict, hash=False, repr=False)


@dataclass(frozen=True, slots=True)
class Section:
    """One direction of light, from a sender to a receiver. `of` names a hop: see `Design.hops`."""

    of: str
    a: str
    b: str
    optic: str
    # None for that of its ring or system.
    channel: int | None = None
    path: tuple[Step, ...] = ()
    extra: Extra = field(default_factory=dict, hash=False, repr=False)

    @property
    def fibres(self) -> list[Fibre]:
        return [step for step in self.path if isinstance(step, Fibre)]


@dataclass(frozen=True, slots=True)
class Unlit:
    """A hop that nothing in the catalogue can light."""

    id: str
    reason: str
    extra: Extra = field(default_factory=dict, hash=False, repr=False)

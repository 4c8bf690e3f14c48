"""The best moves that have been found, for each number of them."""

from collections.abc import Mapping
from typing import NamedTuple

from ringplanner.planning.consolidating.choices import Choices, Moves, Way


class Found(NamedTuple):
    saved: int
    moves: Moves
    choices: Choices


class Best:
    def __init__(self) -> None:
        self._by_moves: dict[int, Found] = {}
        # With up to so many moves, none save more.
        self.proved_up_to: float = -1

    def offer(self, saved: int, moves: Mapping[str, Way], choices: Choices) -> None:
        if len(moves) not in self._by_moves or saved > self._by_moves[len(moves)].saved:
            self._by_moves[len(moves)] = Found(saved, tuple(moves.items()), choices)

    def steps(self) -> list[Found]:
        """Each saves more than any with fewer moves."""
        steps: list[Found] = []
        for _, found in sorted(self._by_moves.items()):
            if not steps or found.saved > steps[-1].saved:
                steps.append(found)
        return steps

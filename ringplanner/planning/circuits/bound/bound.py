"""Raising the bound of each piece, by the cheapest means first."""

from collections.abc import Callable, Iterator
from functools import partial

from ringplanner.planning.circuits.bound.by_hops import bound_by_hops
from ringplanner.planning.circuits.bound.by_sets import Sets, connected_sets
from ringplanner.planning.circuits.bound.by_size import program_by_size
from ringplanner.planning.circuits.bound.pieces import pieces_of
from ringplanner.planning.circuits.bound.programs import Clock
from ringplanner.planning.circuits.demands import Demands

SHARE_OF_TIME_FOR_HOPS = 0.2


class Bound:
    """On the ADMs that must be added to the built rings."""

    def __init__(self, demands: Demands) -> None:
        self._pieces = sorted(pieces_of(demands), key=lambda piece: len(piece.loads))
        # By way of a hub, a circuit's ends need not share a ring.
        self._hubs = demands.may_use_hubs
        self._bounds = [sum(piece.site_bounds) if self._hubs else piece.first_bound for piece in self._pieces]

    @property
    def adms(self) -> int:
        return sum(self._bounds)

    def _proved(self, number: int, bound: int) -> None:
        self._bounds[number] = max(self._bounds[number], bound)

    def _enough(self, number: int, design: int) -> int:
        """The bound on this piece that would prove the design."""
        return design - self.adms + self._bounds[number]

    def _count_hops(self, clock: Clock) -> Iterator[None]:
        kept = (1 - SHARE_OF_TIME_FOR_HOPS) * clock.seconds_left()

        def is_up() -> bool:
            return clock.is_up() or clock.seconds_left() < kept

        for number, piece in reversed(list(enumerate(self._pieces))):
            yield from bound_by_hops(piece, self._hubs, is_up, partial(self._proved, number))

    def raising(self, design: Callable[[], int], clock: Clock) -> Iterator[None]:
        """`design` gives the fewest ADMs found so far."""
        yield from self._count_hops(clock)
        if self._hubs:
            return
        listed = {}
        for number, piece in enumerate(self._pieces):
            if (sets := connected_sets(piece)) is not None:
                listed[number] = Sets(piece, sets)
                yield from listed[number].measure()
                if not piece.built:
                    yield from listed[number].generate_columns(clock.is_up, partial(self._proved, number))
            yield
        for number, piece in enumerate(self._pieces):
            enough = self._enough(number, design())
            program = (number in listed and listed[number].program(enough)) or program_by_size(piece)
            if program and not clock.is_up():
                program.solve(enough, clock, partial(self._proved, number))
            yield

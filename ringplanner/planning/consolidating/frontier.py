"""What can be taken out for each number of moves."""

import math
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from ringplanner.model import Design, Network, Progress, Stopped, VerificationError
from ringplanner.model.design import NOT_PROVED, SAVED_BY_MOVES
from ringplanner.planning.consolidating.best import Best, Found
from ringplanner.planning.consolidating.cards import Cards
from ringplanner.planning.consolidating.choices import Choices
from ringplanner.planning.consolidating.designs import Kept, design_of
from ringplanner.planning.consolidating.emptying import RING_BONUSES, Emptying
from ringplanner.planning.consolidating.exact import Program, is_small
from ringplanner.planning.consolidating.joining import Joining, lit
from ringplanner.planning.consolidating.layout import Bans, Layout
from ringplanner.planning.planner import make_design
from ringplanner.planning.searches import Verify
from ringplanner.planning.workers import Workers, as_job
from ringplanner.text.words import count

CONSOLIDATING = "Finding what can be taken out"
PASSES, MOST_ROUNDS = 6, 6
SECONDS = 9.0
# Of the time limit, for the design that the moves start from.
FIRST_SHARE = 0.4


@dataclass(frozen=True)
class Point:
    """Neither figure counts what retiring does. `saved` is the ADMs that come out, less any that go in."""

    moves: int
    saved: int
    # No way that the search may take saves more with so many moves.
    is_proved: bool
    _found: Found = field(repr=False, compare=False)
    _kept: Kept = field(repr=False, compare=False)

    @cached_property
    def design(self) -> Design:
        """It has yet to be lit, priced and verified."""
        design = design_of(self._found, self._kept)
        note = f"{SAVED_BY_MOVES} {count(self.saved, 'ADM')} with {count(self.moves, 'move')}."
        doubt = "" if self.is_proved else f" {NOT_PROVED}"
        return replace(design, notes=(*design.notes, note + doubt))


def frontier(
    network: Network, most_moves: int | None, progress: Progress, deadline: float = SECONDS
) -> list[Point]:
    """The point with no moves, and one for each number of moves that saves more than fewer do.

    `deadline` is in `progress.seconds`. The first pass outlasts it. After Stop, it returns the points so far.
    """
    unseen = Progress()
    with unseen.also_stopping(lambda: progress.stopped):
        seconds = max(0.0, min(SECONDS, deadline - progress.seconds)) * FIRST_SHARE
        base = _first_design(network, "best", seconds, 0, unseen, lambda *given: lit(network, *given))
    return _points(network, base, most_moves, progress, deadline)[0]


def consolidated(
    network: Network, method: str, time_limit: float, seed: int, progress: Progress, verified: Verify
) -> Design:
    """As `make_design`, followed by the best moves within the network's limit."""
    base = _first_design(network, method, time_limit * FIRST_SHARE, seed, progress, verified)
    try:
        points, proved_up_to = _points(network, base, network.settings.consolidate, progress, time_limit)
    except Stopped:
        return base
    points[-1] = replace(points[-1], is_proved=(network.settings.consolidate or 0) <= proved_up_to)
    while True:
        try:
            # Stop has ended the search, and must not lose what it found.
            design = verified(points.pop().design, Progress(), max(0.0, time_limit - progress.seconds))
        except VerificationError:
            # Joined hops that light one by one may still saturate an amplifier together.
            if not (points and network.settings.light):
                raise
        else:
            progress.show(design)
            return design


def _first_design(
    network: Network, method: str, seconds: float, seed: int, progress: Progress, verified: Verify
) -> Design:
    """New services, and those of the rings to be retired, get their ways first. They keep them."""
    is_waiting = network.settings.retire or not all(
        map(network.inventory.is_live, network.demand.service_by_id)
    )
    return make_design(network, method, seconds if is_waiting else 0, seed, progress, verified)


def _points(
    network: Network, base: Design, most_moves: int | None, progress: Progress, deadline: float
) -> tuple[list[Point], float]:
    """And the most moves with which they are proved the best."""
    progress.begin(CONSOLIDATING)
    most, joining = math.inf if most_moves is None else most_moves, Joining(network, base, progress)
    # What the light rules out steers the search, and so must be the same for every limit.
    reach = math.inf if network.settings.light else most
    every = [Choices(network, base, buying, progress) for buying in sorted({False, network.settings.may_buy})]
    points, proved = list[Point](), -1.0
    with suppress(Stopped):
        for _ in range(MOST_ROUNDS):
            best, bans = Best(), len(joining.bans)
            for choices in every:
                _search(choices, joining.bans, best, reach, progress, deadline)
            for found in best.steps():
                if len(found.moves) <= reach and (kept := joining.kept(found, deadline)) is not None:
                    saved = base.adms - sum(map(len, kept.values()))
                    points.append(Point(len(found.moves), saved, False, found, kept))
            # A hop that fails is only taken to fail when longer, and not all that might be bought is tried.
            proved = -1 if joining.bans or network.settings.may_buy else best.proved_up_to
            if len(joining.bans) == bans or progress.stopped or progress.seconds > deadline:
                break
    steps: list[Point] = []
    for point in sorted(points, key=lambda point: (point.moves, -point.saved)):
        if point.moves <= most and (not steps or point.saved > steps[-1].saved):
            steps.append(replace(point, is_proved=point.moves <= proved))
    if not steps:
        progress.check()
    return steps, proved


def _search(
    choices: Choices, bans: Bans, best: Best, most: float, progress: Progress, deadline: float
) -> None:
    cards = Cards(choices)
    layout, best.proved_up_to = Layout(choices, cards, bans), 0
    is_exact = is_small(layout)
    reach = math.inf if is_exact else most

    def ending(number: int) -> Callable[[int], bool]:
        def is_over(moves: int) -> bool:
            progress.advance(
                (number + moves / max(1, min(reach, len(choices.stretches)))) / (PASSES + is_exact)
            )
            return moves > reach or progress.stopped or (number > 0 and progress.seconds > deadline)

        return is_over

    # With light, the search is repeated instead.
    for number in range(len(RING_BONUSES) if choices.network.settings.light else PASSES):
        if not number or not ending(number)(0):
            Emptying(Layout(choices, cards, bans), best, number, ending(number)).run()
    if is_exact and most:
        with closing(Workers(progress, deadline, lambda: progress.advance(PASSES / (PASSES + 1)))) as workers:
            workers.run([as_job(lambda: Program(layout, workers.time_is_up).improve(best, most))])

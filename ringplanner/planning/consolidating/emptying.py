"""Emptying one ADM or ring after another, each time the one that saves most for its moves."""

import random
from collections.abc import Callable, Collection, Iterator
from itertools import combinations, islice

from ringplanner.planning.consolidating.best import Best
from ringplanner.planning.consolidating.choices import Adm, Stretch, Way, adms_of
from ringplanner.planning.consolidating.layout import Layout

# ADMs to be emptied together.
Target = frozenset[Adm]

MOST_TRIES_FOR_ROOM = 12
# In favour of whole rings, for each pass in turn.
RING_BONUSES = (1.0, 1.5, 4.0)
NOISE = 0.3


class Emptying:
    """One pass. What it does never depends on the limit on moves, which only ends it."""

    def __init__(self, layout: Layout, best: Best, number: int, is_over: Callable[[int], bool]) -> None:
        """`is_over` is told the moves so far."""
        self._layout, self._choices, self._best, self._is_over = layout, layout.choices, best, is_over
        self._bonus, self._random = RING_BONUSES[number % len(RING_BONUSES)], random.Random(number)
        self._noise = NOISE * (number >= len(RING_BONUSES))
        self._liking = {ring: self._random.uniform(1 - self._noise, 1) for ring in self._choices.hosts}
        self._hopes: dict[str, list[tuple[float, Target]]] = {}
        # What each target was worth when it was last tried, if less than hoped.
        self._tried: dict[Target, float] = {}

    def run(self) -> None:
        layout, is_fresh = self._layout, True
        self._best.offer(layout.saved, layout.moves, self._choices)
        while not self._is_over(len(layout.moves)):
            if target := self._next():
                before = dict(layout.ways)
                self._empty(target)
                for name, way in layout.moves.items():
                    for ring, _ in adms_of(way + before[name]) if way is not before[name] else ():
                        self._hopes.pop(ring, None)
                is_fresh = not self._tried
            elif is_fresh:
                return
            else:
                self._tried, is_fresh = {}, True

    def _next(self) -> Target | None:
        layout, hopes = self._layout, list(self._pairs()) if self._choices.buying else []
        for ring in self._choices.hosts:
            if ring not in self._hopes:
                self._hopes[ring] = list(self._targets(ring))
            hopes += self._hopes[ring]
        ranked = [(min(hope, self._tried.get(target, hope)), target) for hope, target in hopes]
        chosen, most, mark, saved = None, 0.0, layout.mark(), layout.saved
        for hope, target in sorted(ranked, key=lambda pair: -pair[0]):
            if hope <= most or self._is_over(len(mark[1])):
                break
            worth = 0.0
            if self._empty(target):
                self._best.offer(layout.saved, layout.moves, self._choices)
                worth = self._worth(target, layout.saved - saved, len(layout.moves) - len(mark[1]))
            layout.go_back(mark)
            if worth < hope:
                self._tried[target] = worth
            if worth > most:
                chosen, most = target, worth
        return chosen

    def _worth(self, target: Target, saved: int, moves: int) -> float:
        liking = self._liking[min(target)[0]] * (self._bonus if len(target) > 1 else 1)
        return liking * saved / max(moves, 0.5)

    def _targets(self, ring: str) -> Iterator[tuple[float, Target]]:
        """Each ADM and the whole ring, with what they are worth if every service finds room."""
        users = {site: names for site, names in self._layout.users[ring].items() if names}
        if self._choices.hosts[ring].fixed or not users:
            return
        for sites in (*([site] for site in users), list(users)):
            leaving = {name for site in sites for name in users[site]}
            if leaving <= self._choices.stretches.keys():
                saved = sum(leaving.issuperset(names) for names in users.values())
                saved = len(self._layout.kept(ring)) if saved == len(users) else saved
                # A service that is handed off may free ADMs of its other rings too.
                saved += sum(len(self._layout.ways[name]) > 1 for name in leaving) > 0
                target = frozenset((ring, site) for site in sites)
                yield self._worth(target, saved, len(leaving.difference(self._layout.moves))), target

    def _pairs(self) -> Iterator[tuple[float, Target]]:
        """Two rings on the same fibre, which one new ring may replace."""
        for rings in self._choices.design.rings_by_cycle:
            wholes = [
                hopes[-1]
                for ring in rings
                if (hopes := self._hopes.get(ring.id) or list(self._targets(ring.id)))
            ]
            wholes = sorted((pair for pair in wholes if len(pair[1]) > 1), key=lambda pair: -pair[0])
            for (_, one), (hope, other) in combinations(wholes[:4], 2):
                yield hope / 2, one | other

    def _empty(self, target: Target) -> bool:
        """If it fails, the layout is left half changed."""
        layout = self._layout
        sizes = {n: self._choices.need(n, ring) for ring, site in target for n in layout.users[ring][site]}
        for name in sorted(sizes, key=lambda name: (-sizes[name].block, -sizes[name].slots, name)):
            if target.isdisjoint(adms_of(layout.ways[name])):
                continue
            if name in layout.moves and not layout.take_back(name):
                return False
            if not (way := self._way(name, target) or self._way_with_room_made(name, target)):
                return False
            layout.move(name, way)
        return True

    def _open(self, name: str, target: Target) -> list[tuple[tuple[int, float], Stretch]]:
        """First those that keep no idle ADM from going, and then those whose ADMs are least likely to go."""
        layout, found = self._layout, []
        for stretch in self._choices.stretches[name]:
            ring, (a, b) = stretch.ring, stretch.sides[0]
            is_off = (ring, a) not in target and (ring, b) not in target
            if is_off and (opened := layout.opened(ring, (a, b))) is not None:
                fewest = min(len(layout.users[ring][a]), len(layout.users[ring][b]))
                found.append(((opened, self._liking[ring] / (1 + fewest)), stretch))
        return sorted(found, key=lambda pair: pair[0])

    def _way(self, name: str, target: Target) -> Way | None:
        """One that is free while the service's own still carries it, and keeps off the target."""
        layout, home, stretches = self._layout, self._choices.home[name], self._open(name, target)
        reached: dict[int, tuple[tuple[int, float], Way]] = {0: ((0, 0), ())}
        for first, own in enumerate(home):
            if first not in reached:
                continue
            (opened, risk), way = reached[first]
            rings = {leg.ring for leg in way if leg.ring}
            # A service that only makes room must not stay as it is.
            may_stay = target.isdisjoint(adms_of((own,))) and (*way, own) != home
            steps = {first + 1: ((0, 0.0), own)} if may_stay and own.ring not in rings else {}
            for cost, (start, last, ring, need, sides) in stretches:
                if start == first and last not in steps and ring not in rings:
                    leg = layout.slots[ring].find(ring, *sides[0], need, sides)
                    if leg and layout.has_ports(name, (*way, leg)):
                        steps[last] = cost, leg
            for last, (cost, leg) in steps.items():
                total = opened + cost[0], risk + cost[1]
                if last not in reached or total < reached[last][0]:
                    reached[last] = total, (*way, leg)
        return reached[len(home)][1] if len(home) in reached else None

    def _way_with_room_made(self, name: str, target: Target) -> Way | None:
        """By one move of another service."""
        layout, mark = self._layout, self._layout.mark()
        for other in islice(self._in_the_way(name, target), MOST_TRIES_FOR_ROOM):
            if aside := self._way(other, target):
                layout.move(other, aside)
                if way := self._way(name, target):
                    return way
                layout.go_back(mark)
        return None

    def _in_the_way(self, name: str, target: Target) -> Iterator[str]:
        """The services that may move, and without any one of which a ring would have room."""
        layout = self._layout
        for _, (_, _, ring, need, sides) in self._open(name, target):
            slots = layout.slots[ring]
            if slots.find(ring, *sides[0], need, sides):
                continue
            for other in sorted(self._unmoved(layout.users[ring].values()) - {name}):
                leg, own = (
                    next(g for g in layout.ways[other] if g.ring == ring),
                    self._choices.need(other, ring),
                )
                slots.release(leg, own)
                helps = slots.find(ring, *sides[0], need, sides)
                slots.take(leg, own)
                if helps:
                    yield other

    def _unmoved(self, groups: Collection[Collection[str]]) -> set[str]:
        names = (name for group in groups for name in group)
        return {name for name in names if name in self._choices.stretches and name not in self._layout.moves}

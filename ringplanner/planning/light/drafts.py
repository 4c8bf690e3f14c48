"""Lighting all the strands by one recipe."""

from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from typing import NamedTuple

from ringplanner.model import Bearer, Design, Network, Progress
from ringplanner.model.light.rules import CWDM, DWDM
from ringplanner.planning.light.amplifying import Amplifying
from ringplanner.planning.light.built import Built
from ringplanner.planning.light.cascades import Cascades
from ringplanner.planning.light.courses import Courses, Run
from ringplanner.planning.light.filtering import choose_filters
from ringplanner.planning.light.free_ports import FreePorts, NewUnit, Way
from ringplanner.planning.light.regenerating import Equipped, Equipper
from ringplanner.planning.light.sharing import Sharer
from ringplanner.planning.light.strands import Span, Strand, strands_of
from ringplanner.planning.light.trunks import Layout, Recipe, Trunk


class Draft(NamedTuple):
    recipe: Recipe
    layout: Layout
    courses: Courses
    lit: dict[Strand, Equipped]
    # Those that had room, but for which no equipment would do.
    failed: list[Strand]
    cost: float

    @property
    def rank(self) -> tuple[int, int, float]:
        return -sum(strand.protects for strand in self.lit), -len(self.lit), self.cost


class Drafter:
    def __init__(
        self,
        network: Network,
        design: Design,
        bearers: Iterable[Bearer],
        equipper: Equipper,
        progress: Progress,
    ) -> None:
        self.shelf, self._progress = equipper.shelf, progress
        self.built, self.equipper = Built(network, design, self.shelf), equipper
        self.strands = strands_of(network, bearers, self.shelf, {s.of for s in self.built.sections})
        # What those cost that can be lit on dark fibre. Filters would not help the others.
        self.dark_costs: dict[Strand, float] = {}
        for strand in self.strands:
            progress.pulse()
            if found := self.equipper.in_the_dark(strand):
                self.dark_costs[strand] = found.cost
        self._ports: dict[bool, FreePorts] = {}
        self._tried: set[object] = set()

    @cached_property
    def cascades(self) -> dict[str, Cascades]:
        bands = {part.band for part in self.shelf.filters}
        return {band: Cascades(self.shelf, band) for band in (DWDM, CWDM) if band in bands}

    def ports(self, wide: bool) -> FreePorts:
        if wide not in self._ports:
            self._ports[wide] = FreePorts(self.built, self.shelf, wide)
        return self._ports[wide]

    def forget_drafts(self) -> None:
        """One that was made in haste is worth making again."""
        self._tried.clear()

    def draft(
        self,
        recipe: Recipe,
        awkward: Collection[Strand],
        without: Collection[Strand],
        hurry: Callable[[], bool],
    ) -> Draft | None:
        """None if it would repeat an earlier one."""
        ports = self.ports(recipe.wide)
        sharer = Sharer(self.built, ports, self.shelf, self.cascades, self.dark_costs, recipe, awkward)
        layout = sharer.layout([strand for strand in self.dark_costs if strand not in without])
        self._progress.pulse()
        choose_filters(layout, self.cascades, recipe.express, awkward)
        if (key := (_essence(layout), frozenset(awkward))) in self._tried:
            return None
        self._tried.add(key)
        courses = Courses(layout, ports, self.shelf.light.patch_db)
        if layout.trunks:
            Amplifying(self.shelf, self.equipper, courses, awkward).place(hurry)
        found = {}
        for strand in layout.takes:
            self._progress.pulse()
            found[strand] = self.equipper.equip(strand, courses.passages(strand))
        dark = {strand.hop.id for strand, equipped in found.items() if not equipped}
        lit = {s: equipped for s, equipped in found.items() if equipped and s.hop.id not in dark}
        cost = sum(each.cost for each in lit.values()) + self._shared_cost([courses.out[s] for s in lit])
        return Draft(recipe, layout, courses, lit, [s for s in found if not found[s]], cost)

    def _shared_cost(self, courses: list[list[Run]]) -> float:
        crossed = [crossing.over for runs in courses for run in runs for crossing in run]
        km, cost = sum(over.km for over in crossed if isinstance(over, Span)), 0.0
        further: dict[NewUnit, None] = {}
        for over in dict.fromkeys(crossed):
            if isinstance(over, Trunk):
                parts = [part for filters in over.filters.values() for part in filters]
                for booster, preamplifier, compensator in over.lines.values():
                    parts += filter(
                        None, [booster and booster.part, preamplifier and preamplifier.part, compensator]
                    )
                km, cost = km + over.span.km, cost + sum(map(self.shelf.cost, parts))
            elif isinstance(over, Way):
                further |= dict.fromkeys(step for step in over.steps[over.a] if isinstance(step, NewUnit))
        return (
            cost
            + sum(self.shelf.cost(unit.part) for unit in further)
            + km * self.shelf.light.price_per_pair_km
        )


def _essence(layout: Layout) -> object:
    trunks = frozenset(
        (t.span, t.band, frozenset(t.channel.items()), tuple(tuple(map(id, f)) for f in t.filters.values()))
        for t in layout.trunks
    )
    ways = tuple((s, taken) for s, takes in layout.takes.items() for taken in takes if isinstance(taken, Way))
    return tuple(layout.takes), trunks, ways

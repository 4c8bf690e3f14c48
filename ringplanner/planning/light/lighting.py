"""Lighting a design, from top to bottom."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ringplanner.inventory.building import as_lit
from ringplanner.inventory.light import as_if_light_were_built, growing_order
from ringplanner.model import Bearer, Design, Network, Progress, Stopped
from ringplanner.model.light.rules import CWDM, DWDM
from ringplanner.planning.light.assembly import Assembly
from ringplanner.planning.light.drafts import Draft, Drafter
from ringplanner.planning.light.joining import with_joined_hops_lit
from ringplanner.planning.light.own_pairs import lit_in_turn, on_their_own_pairs
from ringplanner.planning.light.reasons import unlit_hops
from ringplanner.planning.light.regenerating import Equipper
from ringplanner.planning.light.shelf import Shelf
from ringplanner.planning.light.strands import Strand
from ringplanner.planning.light.trunks import Recipe
from ringplanner.planning.light.unusable import unusable_links

__all__ = ["Known", "lit", "lit_as_rearranged", "unusable_links"]

# For each offer of parts and set of rules, the hops that have been equipped.
Known = dict[object, Equipper]

_REPAIRS, _SECONDS_FOR_REPAIRS = 3, 1.0
# Giving one strand a dark pair matters most where few share, and there it is also quick to try.
_MOST_SPARINGS, _SPARING_EFFORT = 10, 60


def lit_as_rearranged(
    network: Network,
    design: Design,
    progress: Progress,
    deadline: float = math.inf,
    known: Known | None = None,
) -> Design:
    """Of any design, for the network as it stands. Hops that are joined come first, on their own fibre."""
    standing, dark = with_joined_hops_lit(network, design)
    light = partial(lit, progress=progress, deadline=deadline, known=known)
    recorded = as_lit(standing)
    design, names = light(recorded, design), {item.id for item in dark}
    if standing is not network:
        design = on_their_own_pairs(recorded, design)
        if growing_order(recorded, design)[1]:
            design = lit_in_turn(recorded, design, light)
    if not dark:
        return design
    return replace(
        design,
        sections=tuple(section for section in design.sections if section.of not in names),
        unlit=(*dark, *(item for item in design.unlit if item.id not in names)),
    )


def lit(
    network: Network,
    design: Design,
    progress: Progress,
    deadline: float = math.inf,
    known: Known | None = None,
) -> Design:
    """The design with its units, its sections and what stays unlit.

    `deadline` is in `progress.seconds`. After it, or after Stop, the best light so far is returned,
    though hops that have failed get a little longer.
    Raises Stopped if Stop comes before there is any light.
    """

    equippers = {} if known is None else known
    last_call = max(deadline, progress.seconds) + _SECONDS_FOR_REPAIRS

    def light(network: Network, bearers: Iterable[Bearer]) -> Design:
        if (key := (network.offer, network.settings.light)) not in equippers:
            equippers[key] = Equipper(Shelf(network))
        drafter = Drafter(network, design, bearers, equippers[key], progress)
        search = _Search(drafter, progress, deadline, last_call)
        with suppress(Stopped):
            search.improve()
        made = Assembly(drafter.built, search.best)
        unlit = (*drafter.built.failing, *unlit_hops(drafter, search.best, search.failures))
        return replace(design, units=tuple(made.units), sections=tuple(made.sections), unlit=unlit)

    together = light(network, design.bearers)
    if (
        design.system_by_id
        and together.unlit_rings.keys() - together.failed_rings
        and progress.seconds < last_call
    ):
        # Sharing with a system may be what fails a ring. Then the systems get only what the rings leave.
        with suppress(Stopped):
            alone = light(network, design.rings)
            if len(alone.unlit_rings) < len(together.unlit_rings):
                after = light(as_if_light_were_built(network, alone), design.system_by_id.values())
                return replace(after, unlit=tuple({u.id: u for u in (*alone.unlit, *after.unlit)}.values()))
    return together


class _Search:
    """Changes one choice of the recipe at a time, and keeps what lights more or costs less."""

    def __init__(self, drafter: Drafter, progress: Progress, deadline: float, last_call: float) -> None:
        self._drafter, self._progress, self._deadline = drafter, progress, deadline
        self._last_call = last_call
        self._awkward: set[Strand] = set()
        # Those that are given up, each with the draft in which it failed.
        self.failures: dict[Strand, Draft] = {}
        first = drafter.draft(
            Recipe(DWDM, payback=float(drafter.shelf.light.price_per_pair_km > 0)), (), (), self._hurry
        )
        assert first
        self.best = first

    def _hurry(self) -> bool:
        return self._progress.stopped or self._progress.seconds > self._deadline

    def improve(self) -> None:
        self._repair()
        for recipe in self._recipes():
            self._try(recipe, self._awkward)
        if self.best.failed and self._hurry() and self._progress.seconds < self._last_call:
            # Haste may make the light dearer, but must not be why a hop is called unlit.
            self._deadline = self._last_call
            self._drafter.forget_drafts()
            self._try(self.best.recipe, self._awkward)
        self._repair()
        # What cannot be lit gives its fibre and its channels back.
        for _ in range(_REPAIRS):
            failed, hops = self.best, {strand.hop.id for strand in self.best.failed}
            self.failures |= dict.fromkeys(failed.failed, failed)
            given_up = hops | {strand.hop.id for strand in self.failures}
            without = {strand for strand in self._drafter.strands if strand.hop.id in given_up}
            if not hops or not self._try(failed.recipe, self._awkward, without):
                break

    def _recipes(self) -> Iterator[Recipe]:
        drafter = self._drafter
        if drafter.shelf.light.price_per_pair_km:
            for payback in (0.0, 0.4, 2.5):
                yield self.best.recipe._replace(payback=payback)
        if drafter.ports(False).has_further_filters:
            yield self.best.recipe._replace(wide=True)
        if not self.best.layout.trunks and not self.best.layout.crowded_out and not self.best.recipe.payback:
            return
        if CWDM in drafter.cascades:
            yield self.best.recipe._replace(band=CWDM)
        yield self.best.recipe._replace(fill=True)
        yield self.best.recipe._replace(small=True)
        yield self.best.recipe._replace(express=False)
        tried = set[Strand]()
        for _ in range(min(_MOST_SPARINGS, _SPARING_EFFORT // max(1, len(self._sharing())))):
            extra = {s: cost - drafter.dark_costs[s] for s, cost in self._sharing().items() if s not in tried}
            if extra:
                tried.add(dearest := max(extra, key=extra.__getitem__))
                yield self.best.recipe._replace(spared=self.best.recipe.spared | {dearest})

    def _sharing(self) -> dict[Strand, float]:
        """What each strand on a new trunk costs for itself."""
        return {s: each.cost for s, each in self.best.lit.items() if any(self.best.layout.trunks_of(s))}

    def _repair(self) -> None:
        awkward, draft = set(self._awkward), self.best
        for _ in range(_REPAIRS):
            if awkward.issuperset(draft.failed):
                return
            awkward = awkward | set(draft.failed)
            draft = self._try(draft.recipe, awkward) or draft

    def _try(self, recipe: Recipe, awkward: set[Strand], without: set[Strand] | None = None) -> Draft | None:
        if self._hurry():
            return None
        draft = self._drafter.draft(recipe, awkward, without or (), self._hurry)
        if draft and draft.rank < self.best.rank:
            self.best, self._awkward = draft, awkward
        return draft

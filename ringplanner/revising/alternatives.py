"""Variants of a network that are worth planning side by side."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from ringplanner.analysis.materials import with_cost
from ringplanner.analysis.standings import Measured
from ringplanner.inventory.building import from_scratch
from ringplanner.model import Design, InputError, NamedRun, Network, Status, Stopped
from ringplanner.model.progress import COMPILING
from ringplanner.model.rings.ring_mixes import mix_name, mixes_to_compare
from ringplanner.model.rings.ring_types import with_ring_types
from ringplanner.verifying import verifier

AS_IT_STANDS, FROM_SCRATCH, ALL_TYPES = "Given what is built", "From scratch", "All these types"
MOST_TYPES_NAMED = 5

Listener = Callable[[Status], None]


def by_ring_type(network: Network) -> dict[str, Network]:
    if not network.circuits:
        raise InputError(
            "Ring types are for circuits, and this network has none. Import its rows with a ring type."
        )
    mixes = mixes_to_compare(network)
    names = list(map(mix_name, mixes))
    widest = max(range(len(mixes)), key=lambda n: len(mixes[n]))
    if len(mixes[widest]) > MOST_TYPES_NAMED:
        names[widest] = ALL_TYPES
    return {name: with_ring_types(network, mix) for name, mix in zip(names, mixes, strict=True)}


def with_and_without_built(network: Network) -> dict[str, Network]:
    return {AS_IT_STANDS: network, FROM_SCRATCH: from_scratch(network)}


class Trials:
    """Plans variants in turn. What is `done` may be read at any time, from any thread."""

    def __init__(self, variants: Mapping[str, Network]) -> None:
        self._variants = variants
        self.done: list[NamedRun] = []
        self._refused: dict[str, InputError] = {}

    def run(
        self, plan: Callable[[Network, Listener], Design], listener: Listener, stop: threading.Event
    ) -> None:
        """One that is cut short by `stop` is dropped, since it would look dearer than it is."""
        total = len(self._variants)
        for number, (name, network) in enumerate(self._variants.items()):
            step = Status(f"Planning {name}", number + 1, total, number / total)

            def report(status: Status, step: Status = step) -> None:
                listener(status if status.stage == COMPILING else step)

            listener(step)
            try:
                design = plan(network, report)
            except Stopped:
                return
            except InputError as error:
                self._refused[name] = error
                continue
            if stop.is_set():
                return
            self.done.append(NamedRun(name, network, design))
        if self._refused and not self.done:
            raise next(iter(self._refused.values()))

    def notes(self, done: Sequence[NamedRun]) -> list[str]:
        """On the variants that are missing."""
        refused = dict(self._refused)
        notes = [f"{name} could not be planned. {error.problems[0]}" for name, error in refused.items()]
        if len(done) + len(refused) < len(self._variants):
            notes.append(f"Stopped after {len(done)} of {len(self._variants)} variants.")
        return notes


def with_best_of_subsets(runs: Sequence[NamedRun], known: Sequence[NamedRun] = ()) -> list[NamedRun]:
    """Each mix gets the best design found with any of its types. The networks differ in nothing else."""
    found = list(map(Measured, (*runs, *known)))
    in_money = any(each.has_prices for each in found)

    def rank(each: Measured) -> tuple[object, ...]:
        return each.protection, each.outlay(in_money)

    def best_for(own: Measured) -> NamedRun:
        mix, kinds = own.run, set(own.run.network.settings.ring_types)
        for other in sorted(found, key=rank):
            if rank(other) < rank(own) and kinds >= set(other.run.network.settings.ring_types):
                design = _as_design_of(mix, other.run)
                if not verifier.verify(mix.network, design):
                    return mix._replace(design=design)
        return mix

    return list(map(best_for, found[: len(runs)]))


def _as_design_of(mix: NamedRun, subset: NamedRun) -> Design:
    """A bound that was proved for fewer types does not hold for more, so the bounds are the mix's own."""
    own, design = mix.design, with_cost(mix.network, subset.design)
    bound, kinds = min(own.lower_bound, design.adms), subset.network.settings.ring_types
    is_narrower = len(kinds) < len(mix.network.settings.ring_types)
    origin = [f"This design was found with {mix_name(kinds)} alone."] if is_narrower else []
    return replace(
        design,
        lower_bound=bound,
        optimal=bound == design.adms,
        bound_is_saved=False,
        cost_bound=own.cost_bound and min(own.cost_bound, design.cost or 0.0),
        fewest=own.fewest if own.fewest and own.fewest.adms <= design.adms else design.fewest,
        fingerprint=own.fingerprint,
        covers_ties=own.covers_ties,
        minimised=own.minimised,
        rpa_adms=own.rpa_adms,
        notes=(*design.notes, *origin),
    )

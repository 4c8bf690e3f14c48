"""The searches of one run, for lightpaths and for circuits, and the design that they make together."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ringplanner.inventory.building import as_kept
from ringplanner.model import Design, Network, Progress, Service
from ringplanner.planning.circuits.stranded import with_stranded_placed
from ringplanner.planning.hand_offs.parts import Parts
from ringplanner.planning.lightpaths.building.idle import with_idle_reused
from ringplanner.planning.lightpaths.run import LightpathRun

if TYPE_CHECKING:
    from ringplanner.planning.circuits.run import Groomer

SITES_CHOSEN = "Some hand-off sites were a matter of choice. The bound holds for any, and so may be low."

# It names, lights and verifies a design. The number is when lighting should end, in `progress.seconds`.
Verify = Callable[[Design, Progress, float], Design]


class Searches:
    """Making one makes the first design. They plan the legs of handed-off services as services."""

    def __init__(self, network: Network, method: str, seed: int, progress: Progress) -> None:
        self.network, placed = network, with_stranded_placed(network, progress)
        stranded = placed.inventory.carried_ids - network.inventory.carried_ids
        self.has_stranded = bool(stranded)
        self._inserted = sum(r.adms for r in placed.locked_rings) - sum(r.adms for r in network.locked_rings)
        self._parts = Parts(placed, progress)
        self.split = with_idle_reused(self._parts.network, progress)
        self.lightpaths = LightpathRun(self.split, self._parts.chosen, method, progress)
        self.circuits: Groomer | None = None
        if self.split.circuits:
            from ringplanner.planning.circuits import run

            self.circuits = run.Groomer(self.split, self._parts.chosen, stranded, seed, progress)

    @property
    def waiting(self) -> list[Service]:
        """The services and legs that want a ring, but for those whose ends might have been other sites."""
        parts = self._parts.network
        left_out = self._parts.chosen | parts.inventory.carried_ids
        services = parts.demand.service_by_id.values()
        return [each for each in services if parts.needs_a_ring(each) and each.id not in left_out]

    @property
    def has_chosen_sites(self) -> bool:
        return bool(self._parts.chosen)

    def design(self, *notes: str) -> Design:
        """The best of each so far. The notes are for a design that is not proved."""
        lightpaths = self.lightpaths.design()
        return self.joined(self.circuits.added_to(lightpaths) if self.circuits else lightpaths, *notes)

    def joined(self, parts: Design, *notes: str) -> Design:
        """The design for the whole network, from one that the searches have made."""
        whole = self._parts.joined(replace(parts, carried=(*self.split.in_service, *parts.carried)))
        if self._inserted:
            # These ADMs were put in for stranded circuits, which might have done with others.
            rings = tuple(as_kept(self.network, ring) for ring in whole.rings)
            whole = replace(whole, rings=rings, lower_bound=whole.lower_bound - self._inserted, optimal=False)
        if self._parts.chosen:
            notes += (SITES_CHOSEN,)
        notes = whole.notes if whole.optimal else (*whole.notes, *notes)
        return replace(whole, notes=notes, fingerprint=self.network.fingerprint)

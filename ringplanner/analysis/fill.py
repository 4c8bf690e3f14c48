"""How full each ring is, and the room that is left on it."""

from typing import NamedTuple

from ringplanner.analysis.remembering import remembered
from ringplanner.model import Bearer, Design, Network, Ring, State, System
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.model.rings.slot_text import is_sdh
from ringplanner.text.words import count, listed, those_that_apply


class Fill(NamedTuple):
    """In slots of its fullest span; or, of a ring of lightpaths, in those."""

    used: int
    size: int
    unit: str

    @property
    def percent(self) -> int:
        """Only a full ring has 100, and only an empty one 0."""
        return max(min(1, self.used), 100 * self.used // self.size)

    @property
    def spare(self) -> str:
        if self.unit != "VC-3":
            return count(self.size - self.used, self.unit)
        whole, thirds = divmod(self.size - self.used, 3)
        return listed(
            those_that_apply((count(whole, "VC-4"), whole or not thirds), (count(thirds, "VC-3"), thirds))
        )


def fill_of(network: Network, design: Design, ring: Bearer) -> Fill:
    legs = design.legs_on.get(ring.id, ())
    if isinstance(ring, System):
        if design.is_wavelength(ring):
            return Fill(1, 1, "lightpath")
        occupancy = Occupancy.of_system(network, ring, legs)
    elif ring.holds_circuits:
        occupancy = Occupancy.of(network, ring, legs)
    else:
        return Fill(sum(not path.added for path in ring.lightpaths), ring.adms, "lightpath")
    return Fill(occupancy.busiest, occupancy.kind.working_slots, "VC-3" if is_sdh(ring.rate) else "slot")


@remembered
def fills(network: Network, design: Design) -> dict[str, Fill]:
    """Of every ring and system."""
    return {each.id: fill_of(network, design, each) for each in design.bearers}


def kind_text(network: Network, ring: Ring) -> str | None:
    return str(network.settings.ring_type(ring) or network.demand.ring_rate(ring) or "") or None


def state_text(network: Network, bearer: Bearer) -> str | None:
    """Of one that planning keeps."""
    inventory = network.inventory
    state_of = inventory.state_of_ring if isinstance(bearer, Ring) else inventory.state_of_system
    return {State.BUILT: "locked", State.PINNED: "pinned"}.get(state_of(bearer.id))

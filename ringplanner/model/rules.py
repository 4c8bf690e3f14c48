"""What the user allows."""

import math
from dataclasses import dataclass, field

from ringplanner.model.demand import Circuit
from ringplanner.model.design import Ring
from ringplanner.model.equipment.channel_plans import DEFAULT_CHANNEL_PLAN
from ringplanner.model.equipment.signals import RingType
from ringplanner.model.facts import Aside, Extra
from ringplanner.model.light.rules import Light

NEVER, NEEDED, HUBS = HAND_OFFS = ("never", "needed", "hubs")
ADMS, COST = OBJECTIVES = ("adms", "cost")


@dataclass(frozen=True, slots=True)
class Settings:
    """The rules that rings must obey. The defaults impose none."""

    max_ring_adms: int | None = None
    max_ring_km: float | None = None
    max_detour: float = 1.0
    channel_plan: Aside[int] = DEFAULT_CHANNEL_PLAN
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    ring_types: tuple[RingType, ...] = ()
    # For each ADM of a new ring of lightpaths. Four, if those are 4-fibre rings.
    line_optics: Aside[int] = 2
    hand_offs: str = NEVER
    # Whether a locked ring of circuits may be given further ADMs.
    grow_rings: bool = False
    # Whether a new lightpath may take the place of one that only closes a locked ring.
    reuse_idle: bool = False
    # Without it, reach and spare fibre are not checked.
    light: Light | None = None
    # The share of its working slots that a span may use, until its ring of circuits is built.
    max_fill: float | None = None
    # Whether what no ring protects gets a way too: in spare slots, on systems, or on a wavelength of its own.
    carry_all: bool = False
    # What the method "best" seeks.
    minimise: str = ADMS
    # The built rings that the plan is to empty and take out.
    retire: tuple[str, ...] = ()
    # The most live services that the plan may move, to take out what equipment it can.
    consolidate: int | None = None
    # Whether consolidating may buy equipment.
    may_buy: bool = False

    def usable_slots(self, kind: RingType) -> int:
        """On a span of a ring that is not built. One circuit alone may take more."""
        # In floats, 0.29 of 100 is just under 29.
        return math.floor((self.max_fill or 1) * kind.working_slots + 1e-9)

    def ring_type(self, ring: Ring) -> RingType | None:
        """Of a ring of circuits."""
        if ring.protection is None:
            return None
        own = (k.slots for k in self.ring_types if k.equipment == ring.equipment)
        return RingType(ring.rate or "", ring.protection, ring.slots or next(own, None))

    def fits(self, circuit: Circuit) -> bool:
        """Whether some type of ring that may be built can carry it."""
        return any(kind.need(circuit.signal, circuit.slots) for kind in self.ring_types)

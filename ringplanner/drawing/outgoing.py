"""What a design takes out, and the network as it stands before that."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ringplanner.inventory.building import unpin
from ringplanner.model import Design, Network


@dataclass(frozen=True, eq=False)
class Outgoing:
    """For a picture of one side of the cut-over."""

    before: Design
    after: Design
    # By ring, where it loses an ADM. A retired ring loses all.
    adms: Mapping[str, frozenset[str]]
    # So that a ring has one colour on both sides.
    ring_number: Mapping[str, int]
    shows_before: bool = False

    @staticmethod
    def of(network: Network, design: Design) -> "Outgoing | None":
        """None for a design that only adds."""
        inventory, adms = network.inventory, {}
        for name in inventory.ring_by_id:
            kept = design.ring_by_id[name].sites if name in design.ring_by_id else ()
            if lost := frozenset(inventory.installed_sites(name)).difference(kept):
                adms[name] = lost
        if not (adms or design.moves):
            return None
        built = unpin(network, [*inventory.ring_by_id, *inventory.system_by_id])
        rings, size = built.locked_rings, sum(ring.adms for ring in built.locked_rings)
        before = Design(design.method, size, 0, False, rings, carried=built.in_service)
        before = replace(before, systems=built.systems, wavelengths=built.wavelengths)
        return Outgoing(before, design, adms, {**before.ring_number, **design.ring_number})

    @property
    def shown(self) -> Design:
        return self.before if self.shows_before else self.after

    @property
    def side(self) -> str:
        return "Before" if self.shows_before else "After"

    @property
    def by_site(self) -> Counter[str]:
        return Counter(site for sites in self.adms.values() for site in sites)

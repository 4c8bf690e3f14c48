"""What a new design changes, in rings and in ADMs to order."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ringplanner.model import Network, Ring
from ringplanner.model.equipment.catalogue import ADM
from ringplanner.text.words import count


def as_built(ring: Ring) -> object:
    """A ring is the same ring if it has the same ADMs on the same fibre, whatever its name."""
    return frozenset(ring.sites), frozenset(ring.links), ring.equipment


@dataclass(frozen=True)
class Changes:
    """`adms` is the change at each site and rate: positive to order, negative left over.

    Those of built rings that go are `taken_out` instead. They carry traffic until the new ones do.
    """

    kept: Sequence[Ring]
    new: Sequence[Ring]
    removed: Sequence[Ring]
    adms: Mapping[tuple[str, str | None], int]
    taken_out: Mapping[tuple[str, str | None], int]
    # The store may then give what would be ordered.
    has_spare_adms: bool

    @staticmethod
    def between(network: Network, before: Sequence[Ring], after: Sequence[Ring]) -> "Changes":
        """A locked ring that has been given further ADMs is still kept."""
        locked = {ring.id: ring for ring in after if ring.locked}
        waiting: dict[object, list[Ring]] = {}
        out = Counter[tuple[str, str | None]]()
        for ring in before:
            now, key = locked.get(ring.id), as_built(locked.get(ring.id, ring) if ring.locked else ring)
            if ring.locked and (standing := network.inventory.installed_sites(ring.id)):
                rate = ring.rate or network.demand.ring_rate(ring)
                out.update((s, rate) for s in ring.sites if s in standing and not (now and s in now.sites))
                # A new ring just like a retired one is new all the same.
                key = key if now else ring.id
            waiting.setdefault(key, []).append(ring)
        kept: list[Ring] = []
        new: list[Ring] = []
        for ring in after:
            twins = waiting.get(as_built(ring))
            (kept if twins and twins.pop() else new).append(ring)
        removed = [ring for rings in waiting.values() for ring in rings]
        adms = Counter((site, network.demand.ring_rate(ring)) for ring in after for site in ring.sites)
        adms.subtract(
            (site, ring.rate or network.demand.ring_rate(ring)) for ring in before for site in ring.sites
        )
        adms.update(out)
        has_spares = any(each.item == ADM and each.quantity for each in network.spares)
        return Changes(kept, new, removed, {at: n for at, n in adms.items() if n}, out, has_spares)

    @property
    def rows(self) -> list[tuple[str, str, str | None, int]]:
        """What happens to so many ADMs of each site and rate."""
        changes = sorted(self.adms.items(), key=lambda item: -item[1])
        rows = [(f"ADMs {self._coming if n > 0 else 'left over'}", *at, abs(n)) for at, n in changes]
        return rows + [("ADMs to take out", *at, n) for at, n in self.taken_out.items()]

    @property
    def _coming(self) -> str:
        return "to install" if self.has_spare_adms else "to order"

    @property
    def to_order(self) -> int:
        return sum(change for change in self.adms.values() if change > 0)

    @property
    def text(self) -> str:
        spare = self.to_order - sum(self.adms.values())
        rings = f"{count(len(self.kept), 'ring')} kept, {len(self.new):,} new, {len(self.removed):,} removed"
        going = ((spare, "left over"), (sum(self.taken_out.values()), "to take out"))
        more = "".join(f", {number:,} {words}" for number, words in going if number)
        return f"{rings}. {count(self.to_order, 'ADM')} {self._coming}{more}."

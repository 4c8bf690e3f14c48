"""On which built rings and slots an import says that services ride."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ringplanner.importing.assembly.lightpaths import Lightpaths
from ringplanner.importing.records.headings import LIGHTPATHS
from ringplanner.importing.records.ring_headings import riding_role
from ringplanner.importing.records.values import is_blank
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import NO_RIDE, BuiltRing, Place, Ride
from ringplanner.model import Columns, InputError, Leg, Network, Service, State
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.model.rings.slot_text import shared_slots, slots_named
from ringplanner.text.words import count, listed


class Rider(NamedTuple):
    place: Place
    service: Service
    rings: tuple[str, ...]
    # Where it is said to change rings.
    sites: tuple[str, ...]
    slots: str
    # It is to go there, but its ports are still to be ordered.
    planned: bool
    # The links of its row's route, which on a BLSR say which way round it runs.
    route: Collection[str]
    # How many circuits its row stands for, and gives slots to.
    in_row: int

    @property
    def slots_by_ring(self) -> dict[str, str]:
        several = len(self.rings) > 1
        parts = (
            re.split("[>→|]" if re.search("[>→|]", self.slots) else ";", self.slots)
            if several
            else [self.slots]
        )
        if self.slots and len(parts) != len(self.rings):
            raise InputError(f'it is on {len(self.rings)} rings. Give its slots on each, as in "4 > 7 to 9".')
        return dict.fromkeys(self.rings, "") | dict(zip(self.rings, map(str.strip, parts), strict=False))


class Claims:
    """The services in `changed` are to be connected afresh."""

    def __init__(
        self, network: Network, imported: Lightpaths, changed: Collection[str], report: Report
    ) -> None:
        self._network, self._changed, self._report = network, set(changed), report
        self._rows, self._routes = imported.rows, imported.routes
        self._rings = {name.casefold(): name for name in network.inventory.ring_by_id}
        self._sites = {
            name.casefold(): node.id for node in network.nodes for name in (*node.aliases, node.id)
        }
        self._legs = network.inventory.legs_of

    def sorted_out(self, rings: Sequence[BuiltRing]) -> tuple[list[Rider], set[str], set[str]]:
        """Those to place, each once; those of them that have moved; and pinned ones that are now connected.

        Only a row that says it is in service overrules the network.
        """
        chosen, moved, confirmed = dict[str, Rider](), set[str](), set[str]()
        inventory = self._network.inventory
        for claim in sorted(self._claims(rings), key=lambda claim: -len(claim.rings)):
            name, place = claim.service.id, claim.place
            is_built = all(inventory.stands_whole(inventory.ring_by_id[ring]) for ring in claim.rings)
            is_fact = is_built and name in self._rows and self._rows[name].live
            if name in self._legs and name not in moved:
                if _agrees(self._network, claim, self._legs[name]):
                    if is_fact and inventory.state_of_service(name) is State.PINNED:
                        confirmed.add(name)
                elif is_fact:
                    text = "these are in service on other rings, slots or sides now, and follow their rows"
                    self._report.warn(place.file, text, quoted(name))
                    chosen[name] = claim
                    moved.add(name)
                else:
                    text = "these are on other rings, slots or sides than their rows say, and stay there"
                    self._report.warn(
                        place.file, f'{text} (the status "in service" moves them)', quoted(name)
                    )
            elif not set(claim.rings) <= set((first := chosen.setdefault(name, claim)).rings):
                one, other = first.rings[0], claim.rings[0]
                cure = f'Keep one, or if it crosses both, give its own row the ring "{one} > {other}".'
                self._report.error(
                    place, f"{quoted(name)} is on both {quoted(one)} and {quoted(other)}. {cure}"
                )
        return list(chosen.values()), moved, confirmed

    def warn_of_those_left(self, placed: Collection[str]) -> None:
        """A circuit that is live but not known to be would have its slots given to another."""
        live: dict[str, list[str]] = {}
        for name, row in self._rows.items():
            may_be_live = self._rings or row.ride is None or row.ride.slots
            if not may_be_live or name in placed or name in self._legs or self._ride(name).ring:
                continue
            if self._ride(name).slots:
                cure = self._report.way_out('use --column "HEADING=ring"', "choose its role")
                doubt = 'slots were not used in rows that name no ring. A size is a rate, such as "5 slots"'
                self._report.warn_at(row.place, f"{doubt}. To name the ring's column, {cure}")
            elif (
                self._rings
                and row.live
                and not (name in self._changed or self._network.inventory.is_live(name))
            ):
                live.setdefault(row.place.file, []).append(quoted(name))
        for file, names in live.items():
            self._report.warn(
                file,
                f"{count(len(names), 'service')} with a live status but no built ring will be planned and "
                f"ordered as new: {listed(names, 2)}. To keep a service where it is, name its ring in a "
                'column "ring"',
            )

    def _claims(self, rings: Sequence[BuiltRing]) -> Iterator[Rider]:
        """A service's earlier columns count if its ring has a row now and it has none."""
        services, ring_places = self._network.demand.service_by_id, {r.cells["ring"]: r.place for r in rings}
        for ring in rings:
            for name in filter(None, map(str.strip, re.split("[;,|]", ring.cells.get("carries", "")))):
                if name in services:
                    yield self._rider(name, (ring.cells["ring"],), (), ring.place)
                else:
                    cause = (
                        f"it carries {quoted(name)}, which is no circuit or lightpath. Import those with it."
                    )
                    self._report.error(ring.place, cause)
        for name in services:
            if not (text := self._ride(name).ring) or (name in self._changed and name not in self._rows):
                continue
            row, (named, sites) = self._rows.get(name), self._parsed(text)
            if row and not named:
                doubt = "rows that name these rings, which are not built, will be planned afresh"
                self._report.warn(row.place.file, doubt, quoted(text))
            elif place := row.place if row else next(filter(None, map(ring_places.get, named)), None):
                yield self._rider(name, named, sites, place)

    def _rider(self, name: str, rings: tuple[str, ...], sites: tuple[str, ...], place: Place) -> Rider:
        row, service, ride = self._rows.get(name), self._network.demand.service_by_id[name], self._ride(name)
        planned = row is not None and (row.planned or name in self._changed)
        # Slots for several rings say nothing to one ring's list of what it carries.
        slots = ride.slots if len(self._parsed(ride.ring)[0]) <= len(rings) else ""
        return Rider(
            row.place if row else place,
            service,
            rings,
            sites,
            slots,
            planned,
            self._routes.get(name) or (),
            int(row.count) if row else 1,
        )

    def _parsed(self, text: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The rings and the sites in "Red > Hub > Blue". None at all if a name is neither."""
        whole = text.casefold()
        names = (
            [whole]
            if whole in self._rings
            else list(filter(None, map(str.strip, re.split("->|[>→|;,]", whole))))
        )
        others = [name for name in names if name not in self._rings]
        if not all(name in self._sites for name in others):
            return (), ()
        rings = dict.fromkeys(self._rings[name] for name in names if name in self._rings)
        return tuple(rings), tuple(map(self._sites.__getitem__, others))

    def _ride(self, name: str) -> Ride:
        if (row := self._rows.get(name)) and row.ride:
            return row.ride
        columns = (row.columns or {}) if row else self._network.demand.service_by_id[name].columns
        return Ride(self._cell(columns, "ring"), self._cell(columns, "slots")) if columns else NO_RIDE

    def _cell(self, columns: Columns, role: str) -> str:
        chosen = self._network.column_roles.get(LIGHTPATHS, {})
        text = next(
            (text for key, text in columns.items() if (chosen.get(key) or riding_role(key)) == role), ""
        )
        return "" if is_blank(text) else text.strip()


def _agrees(network: Network, claim: Rider, legs: Sequence[Leg]) -> bool:
    def holds(leg: Leg, text: str) -> bool:
        ring = network.inventory.ring_by_id[leg.ring or ""]
        own, other = (
            set(ring.links_from(*ends)) <= set(claim.route) for ends in ((leg.a, leg.b), (leg.b, leg.a))
        )
        if leg.slots and ring.scheme.by_span and other and not own:
            return False
        if not (text and leg.slots):
            return True
        need = Occupancy.of(network, ring, ()).need_of(claim.service)
        if within := shared_slots(text, need, ring.rate, claim.in_row):
            return set(leg.slots) <= set(within)
        found = slots_named(network, ring, claim.service, text)
        return found is not None and (sorted(found[0]), found[1]) == (sorted(leg.slots), leg.tributary)

    try:
        return all(
            any(leg.ring == ring and holds(leg, text) for leg in legs)
            for ring, text in claim.slots_by_ring.items()
        )
    except InputError:
        return False

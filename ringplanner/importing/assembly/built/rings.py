"""Rings that are in service, from the rows of a table."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from ringplanner.importing.assembly.built.ways_round import only_way_round
from ringplanner.importing.assembly.sites import Sites
from ringplanner.importing.records.scanning import rate_in, scheme_in
from ringplanner.importing.records.values import amount
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import BuiltRing, Place
from ringplanner.inventory.entering import with_built_ring
from ringplanner.model import InputError, Network, Ring, RingType
from ringplanner.model.checks import ring_type_faults
from ringplanner.model.equipment.rates import tidy_rate
from ringplanner.model.equipment.signals import PROTECTIONS
from ringplanner.model.rings.ring_shapes import free_channel, ring_along
from ringplanner.model.rings.ring_types import is_small, protection_named, slots_in
from ringplanner.model.route_text import parse_cycle, route_names
from ringplanner.text.words import suggestion
from ringplanner.verifying.locks import broken_locks
from ringplanner.verifying.rings import broken_rules

# A larger figure is likelier a wavelength in nanometres.
MOST_CHANNELS = 1000
_OF_LIGHTPATHS = ("lightpath", "lightpaths", "wavelength", "wavelengths")


def _rate_of(row: BuiltRing) -> str | None:
    text = row.cells.get("ring rate", "")
    return rate_in(text) or tidy_rate(text) or rate_in(row.cells.get("protection", ""))


def _stated_protection(row: BuiltRing) -> str:
    text = row.cells.get("protection", "")
    if protection_named(text) in PROTECTIONS:
        return text
    return scheme_in(text) or text or scheme_in(row.cells.get("ring rate", ""))


def ring_types_of(rows: Sequence[BuiltRing]) -> list[RingType]:
    """Of the rings of circuits among them. A row at fault is reported when its ring is made."""
    kinds = []
    for row in rows:
        rate, scheme = _rate_of(row) or "", _stated_protection(row) or scheme_in(row.cells.get("ring", ""))
        kind = RingType(rate, protection_named(scheme), slots_in(rate))
        if kind not in kinds and not any(ring_type_faults(kind)):
            kinds.append(kind)
    return kinds


def with_rows_of_rings(
    network: Network, rows: Sequence[BuiltRing], kinds: Sequence[RingType], sites: Sites, report: Report
) -> Network:
    """A row corrects the locked ring of its name. Those that give a channel get theirs first.

    `kinds` are the ring types that the user has given.
    """
    places, named = dict[str, Place](), {row.cells.get("ring") for row in rows}
    unnamed = {_facts(network, r): r for r in network.locked_rings if r.id not in named and not r.planned}
    for row in sorted(rows, key=lambda row: "channel" not in row.cells):
        with report.collecting(row.place):
            ring = _Row(network, row, kinds, sites, report).ring()
            if ring.id in places:
                raise InputError(f"the ring {quoted(ring.id)} is also in {places[ring.id].spot}. Rename one.")
            places[ring.id] = row.place
            if ring.id not in network.inventory.ring_by_id:
                _doubt_a_twin(unnamed.get(_facts(network, ring)), ring, row)
            before, network = network.locked_rings, with_built_ring(network, ring)
            if network.locked_rings == before:
                text = "rings already in the network were not added again"
                report.note(row.place.file, text, quoted(ring.id))
    report.raise_errors()
    broken = broken_locks(network)
    for name, place in places.items():
        if name in broken:
            report.error(place, f"the ring {quoted(name)} cannot be as the row says: {broken[name]}")
        for fault in () if name in broken else broken_rules(network, network.inventory.ring_by_id[name]):
            report.warn(
                place.file, f"the ring {quoted(name)} ({place.spot}) breaks a rule, and is kept: {fault}"
            )
    report.raise_errors()
    return network


def _facts(network: Network, ring: Ring) -> object:
    return frozenset(ring.sites), frozenset(ring.links), network.demand.ring_rate(ring), ring.protection


def _doubt_a_twin(twin: Ring | None, ring: Ring, row: BuiltRing) -> None:
    """Rings are often stacked, but one that is counted twice would be given circuits that it cannot carry."""
    if twin and ("channel" not in row.cells or ring.channel == twin.channel):
        raise InputError(
            f"{quoted(ring.id)} has the fibre, the ADMs and the type of the built ring {quoted(twin.id)}. "
            "If it is that ring, give it that name here or rename it in the project. "
            "If it is another, give its own channel."
        )


class _Row:
    def __init__(
        self, network: Network, row: BuiltRing, kinds: Sequence[RingType], sites: Sites, report: Report
    ) -> None:
        self._network = network
        self._row, self._kinds = row, kinds
        self._cells = row.cells
        self._place = row.place
        self._sites = sites
        self._report = report

    @property
    def _known(self) -> Ring | None:
        """What its row leaves blank stays as this one has it."""
        return self._network.inventory.ring_by_id.get(self._cells.get("ring", ""))

    @property
    def _rate(self) -> str | None:
        given = _rate_of(self._row)
        return given or (self._network.demand.ring_rate(self._known) if self._known else None)

    def ring(self) -> Ring:
        network, cells, known = self._network, self._cells, self._known
        if "ring" not in cells:
            raise InputError("the ring has no name. Give it one, or delete the row.")
        adms = list(dict.fromkeys(map(self._site, self._names(cells.get("adm sites", "")))))
        start, links = self._route(adms)
        if not adms and known:
            passed = network.plant.nodes_reached(start, links)
            adms = [
                site for site in network.inventory.installed_sites(known.id) or known.sites if site in passed
            ]
        elif not adms:
            adms = [
                site
                for site in network.plant.nodes_reached(start, links)
                if site not in network.plant.without_equipment
            ]
            self._report.warn_at(
                self._place, "rings without ADM sites got an ADM wherever equipment may stand"
            )
        kind, rate = self._kind(), self._rate
        ring = Ring(cells["ring"], self._channel(links), (), rate, locked=True)
        if kind:
            ring = replace(ring, rate=kind.rate, protection=kind.protection, slots=kind.slots)
        return ring_along(ring, start, links, adms, network)

    def _names(self, text: str) -> list[str]:
        return [text] if text and self._sites.matches(text) else route_names(text)

    def _site(self, name: str) -> str:
        found = [site for site in self._sites.meant(name) if site in self._network.plant.node_by_id]
        if len(found) != 1:
            cure = (
                suggestion(name, self._network.plant.node_by_id)
                or " List the sites with > or ; between them."
            )
            raise InputError(f"{'several sites are' if found else 'no site is'} called {quoted(name)}.{cure}")
        return found[0]

    def _route(self, adms: Sequence[str]) -> tuple[str, tuple[str, ...]]:
        network, text = self._network, self._cells.get("ring route", "")
        known = None if text else self._known
        if known and set(adms or known.sites) <= set(
            network.plant.nodes_reached(known.sites[0], known.links)
        ):
            return known.sites[0], known.links
        if not text and not all(network.plant.links_between(*pair) for pair in pairwise([*adms, *adms[:1]])):
            if len(adms) > 2 and (way := only_way_round(network, adms)):
                self._report.warn_at(
                    self._place, "rings without a route were given the one that the fibre allows"
                )
                return parse_cycle(network, way)
            raise InputError(
                'it needs a route, such as "A > B > C > A", since its ADM sites are not all neighbours.'
            )
        names = route_names(text) if text else adms
        if text and all(name in network.plant.link_by_id and not self._sites.matches(name) for name in names):
            first = network.plant.link_by_id[names[0]]
            return (first.a if network.plant.nodes_reached(first.a, names) else first.b), tuple(names)
        return parse_cycle(network, [name if name.startswith("[") else self._site(name) for name in names])

    def _channel(self, links: Sequence[str]) -> int:
        if text := self._cells.get("channel"):
            with suppress(InputError):
                number, unit = amount(re.sub(r"(?i)^(itu ?)?c(h(annel)?)?\.? ?", "", text), ".")
                if not unit and number.is_integer() and 0 < number < MOST_CHANNELS:
                    return int(number)
            raise InputError(f"the channel {quoted(text)} is not a channel's number. Give one from 1 up.")
        if self._known:
            return self._known.channel
        self._report.warn_at(self._place, "rings without a channel were given a free one")
        return free_channel(self._network.inventory.lit_bearers, links)

    def _kind(self) -> RingType | None:
        """None for a ring of lightpaths."""
        cells, kinds = self._cells, self._kinds
        rate, stated = self._rate or "", _stated_protection(self._row)
        if self._known and not stated:
            stated = self._known.protection or _OF_LIGHTPATHS[0]
        named, alike = scheme_in(cells["ring"]), [kind for kind in kinds if kind.rate == rate]
        if not (stated or named or kinds) and any(is_small(path.rate) for path in self._network.lightpaths):
            text = 'rings without a protection hold whole lightpaths (a column "protection" makes them groom)'
            self._report.warn_at(self._place, text)
        if stated.casefold() in _OF_LIGHTPATHS or not (stated or named or kinds):
            return None
        if not (stated or named or len(alike) == 1):
            raise InputError(
                'its protection is not given. Add a column "protection": upsr, blsr2, blsr4 or lightpaths.'
            )
        protection = protection_named(stated or named or alike[0].protection)
        kind = RingType(rate, protection, slots_in(rate) or next((kind.slots for kind in alike), None))
        for fault in ring_type_faults(kind):
            raise InputError(fault)
        if not stated:
            basis = "its name" if named else "the ring types"
            self._report.warn(
                self._place.file,
                f'by {basis}, read as a {kind.scheme.title} (a column "protection" overrules that)',
                quoted(cells["ring"]),
            )
        return kind

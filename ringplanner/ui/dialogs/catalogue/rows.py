"""Which parts the catalogue's table lists, and which of them the catalogue keeps."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ringplanner.model import NEVER, Catalogue, InputError, Network, Part
from ringplanner.model.checks import catalogue_faults
from ringplanner.model.equipment.catalogue import ADM, CARD, ITEMS, LIGHT_ITEMS, LINE_OPTIC, PORT, TERMINAL
from ringplanner.model.equipment.signals import speed_of
from ringplanner.model.light.offer import Offer
from ringplanner.text.words import capitalised

KNOWN_ITEMS = (*ITEMS, *LIGHT_ITEMS)
_FOR_LIGHT = (ADM, LINE_OPTIC, *LIGHT_ITEMS)


class Row(NamedTuple):
    part: Part
    # Of a generic part: the catalogue's entry that prices it, or one that could.
    pricing: Part | None = None

    @property
    def entry(self) -> Part | None:
        """What the catalogue keeps: nothing of a blank row, and of a generic part only its price."""
        part = self.part
        entry = replace(self.pricing, price=part.price) if self.pricing else part
        return None if entry == Part(part.item, part.rate, part.name if self.pricing else "") else entry

    def changed_to(self, part: Part) -> "Row":
        """A generic part becomes the user's own when anything but its price is changed."""
        return Row(part, self.pricing if replace(part, price=self.part.price) == self.part else None)


def line_rates(network: Network) -> set[str | None]:
    rates = {None, *(path.rate for path in network.lightpaths), *(ring.rate for ring in network.locked_rings)}
    rates.update(system.rate for system in network.inventory.system_by_id.values())
    if network.settings.carry_all:
        rates.update(part.rate for part in network.catalogue.parts if part.item == TERMINAL)
    return rates | {kind.rate for kind in network.settings.ring_types}


def _needed(network: Network) -> set[tuple[str, str | None]]:
    """The items and rates that its bill may have, apart from those that light chooses by their figures."""
    signals = {None, *(service.rate for service in network.demand.service_by_id.values())}
    handed_off = network.circuits or network.settings.hand_offs != NEVER
    has_systems = network.settings.carry_all or network.systems
    return {
        *product((ADM,) if network.settings.light else (ADM, LINE_OPTIC), line_rates(network)),
        *product((TERMINAL,), line_rates(network) if has_systems else ()),
        *product((TERMINAL, PORT, CARD) if handed_off else (TERMINAL,), signals),
    }


def rows_of(network: Network, catalogue: Catalogue, with_generic: bool) -> list[Row]:
    """Its parts, a blank one for each that it lacks, and the generic ones that this network may order."""
    speeds = {rate and speed_of(rate) for rate in line_rates(network)}
    offered = Offer(catalogue, with_generic, ()).parts if network.settings.light else ()
    own, entries = set(catalogue.parts), {part.name: part for part in catalogue.parts}
    generic = {
        part.name: Row(part, entries.get(part.name) or Part(part.item, part.rate, part.name))
        for part in offered
        if part not in own and (part.rate and speed_of(part.rate)) in speeds
    }
    titles = {part.title for part in catalogue.parts}
    blank = (part for key in _needed(network) if (part := Part(*key)).title not in titles)
    rows = [
        *(Row(part) for part in (*catalogue.parts, *blank) if part.name not in generic),
        *generic.values(),
    ]
    # With light, the many rows of ports and terminals would push its parts out of sight.
    first = _FOR_LIGHT if network.settings.light else ()
    return sorted(rows, key=lambda row: (row.part.item not in first, _place(row.part)))


def with_rows(catalogue: Catalogue, rows: Iterable[Row]) -> Catalogue:
    parts = sorted(filter(None, (row.entry for row in rows)), key=_place)
    for fault in catalogue_faults(catalogue := replace(catalogue, parts=tuple(parts))):
        raise InputError(capitalised(fault))
    return catalogue


def _place(part: Part) -> tuple[int, str, int]:
    """By rate; then what only light orders, by item; and last the user's own items."""
    if part.item in ITEMS:
        return 0, part.rate or "", ITEMS.index(part.item)
    return (1, "", LIGHT_ITEMS.index(part.item)) if part.item in LIGHT_ITEMS else (2, "", 0)

"""The light that is built, and whether a design keeps it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ringplanner.model import Bearer, Design, Network, Section, State, System
from ringplanner.verifying.light.signals import named


class Record:
    def __init__(self, network: Network, design: Design) -> None:
        self._network, self._design = network, design
        self._recorded = {section.of for section in network.sections}
        # Rings that have been given up stay lit, and keep their channels, until they are switched off.
        rings = (*network.unlocked_rings, *network.locked_rings, *design.rings)
        self.channels = {path.id: ring.channel for ring in rings for path in ring.lightpaths}
        lines = (*network.systems, *network.wavelengths, *design.systems, *design.wavelengths)
        self.channels |= {each.id: each.channel or 1 for each in lines}
        successors = self._successors()
        self.sections = Counter[Section]()
        for section in network.sections:
            if (
                not self._is_split_by_pins(section)
                and (name := successors.get(section.of, section.of)) is not None
            ):
                self.sections[section if name == section.of else replace(section, of=name)] += 1

    def _successors(self) -> dict[str, str | None]:
        """A lightpath in an idle one's place takes its light. A hop that an ADM splits is lit anew."""
        successors: dict[str, str | None] = {}
        for ring in self._network.locked_rings:
            if kept := self._design.ring_by_id.get(ring.id):
                now = {(path.a, path.links): path.id for path in kept.lightpaths}
                successors |= {path.id: now.get((path.a, path.links)) for path in ring.lightpaths}
        return successors

    def _is_split_by_pins(self, section: Section) -> bool:
        """No ring has such a hop until the ADMs are unpinned."""
        return section.of not in self.channels and any(
            ring.planned and set(ring.links) >= {fibre.link for fibre in section.fibres}
            for ring in self._network.locked_rings
            if self._network.inventory.installed_sites(ring.id)
        )

    def is_unchecked(self, bearer: Bearer) -> bool:
        """Whether it was built without a record of its light."""
        inventory = self._network.inventory
        if isinstance(bearer, System):
            return inventory.state_of_system(bearer.id) is State.BUILT and bearer.id not in self._recorded
        return inventory.state_of_ring(bearer.id) is State.BUILT and self._recorded.isdisjoint(
            path.id for path in inventory.ring_by_id[bearer.id].lightpaths
        )

    def faults(self) -> Iterator[str]:
        for unit in self._network.units:
            kept = self._design.unit_by_id.get(unit.id)
            if kept is None or (kept.site, kept.part, kept.gain) != (unit.site, unit.part, unit.gain):
                yield f'unit "{unit.id}" at "{unit.site}" is built, but has not been kept as it was.'
        for section in self.sections - Counter(self._design.sections):
            yield f"{named(section)} is built, but has not been kept as it was."

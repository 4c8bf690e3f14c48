"""What is selected, shared by the canvas, the tables and the design panel."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from ringplanner.model.design import Design
from ringplanner.model.network import Network

# "services" stands for lightpaths and circuits together, and "bearers" for rings and systems.
Kind = Literal["nodes", "links", "lightpaths", "circuits", "rings", "systems", "services", "bearers"]
KINDS: tuple[Kind, ...] = ("nodes", "links", "lightpaths", "circuits", "rings", "systems")
_PARTS = {"services": ("lightpaths", "circuits"), "bearers": ("rings", "systems")}


@dataclass(frozen=True)
class Selection:
    nodes: frozenset[str] = frozenset()
    links: frozenset[str] = frozenset()
    lightpaths: frozenset[str] = frozenset()
    circuits: frozenset[str] = frozenset()
    rings: frozenset[str] = frozenset()
    # Wavelengths too.
    systems: frozenset[str] = frozenset()
    # The lightpath of the one selected ring whose light is being looked at. It is no item of its own.
    hop: str | None = field(default=None, kw_only=True)
    # Rings that the design takes out. They can be looked at, but no edit applies to them.
    retired: frozenset[str] = field(default=frozenset(), kw_only=True)

    @property
    def services(self) -> frozenset[str]:
        return self.lightpaths | self.circuits

    @property
    def bearers(self) -> frozenset[str]:
        return self.rings | self.systems

    @staticmethod
    def of(kind: Kind, ids: Iterable[str]) -> "Selection":
        """Of services or bearers, `within` then sorts them into the two kinds."""
        chosen: dict[str, Any] = dict.fromkeys(_PARTS.get(kind, (kind,)), frozenset(ids))
        return Selection(**chosen)

    def ids(self, kind: Kind) -> frozenset[str]:
        ids: frozenset[str] = getattr(self, kind)
        return ids

    @property
    def kind(self) -> Kind | None:
        """The first kind of thing that is selected."""
        return next((kind for kind in KINDS if self.ids(kind)), None)

    def __len__(self) -> int:
        return sum(len(self.ids(kind)) for kind in KINDS)

    def __bool__(self) -> bool:
        return bool(len(self) or self.retired)

    def __or__(self, other: "Selection") -> "Selection":
        return Selection(
            *(self.ids(kind) | other.ids(kind) for kind in KINDS), retired=self.retired | other.retired
        )

    def __xor__(self, other: "Selection") -> "Selection":
        return Selection(
            *(self.ids(kind) ^ other.ids(kind) for kind in KINDS), retired=self.retired ^ other.retired
        )

    def __and__(self, other: "Selection") -> "Selection":
        return Selection(
            *(self.ids(kind) & other.ids(kind) for kind in KINDS), retired=self.retired & other.retired
        )

    def within(self, network: Network, design: Design | None) -> "Selection":
        """The part of the selection that still exists."""
        place = design.placement.get(self.hop) if design and self.hop else None
        return Selection(
            frozenset(name for name in self.nodes if name in network.plant.node_by_id),
            frozenset(name for name in self.links if name in network.plant.link_by_id),
            frozenset(name for name in self.lightpaths if name in network.demand.lightpath_by_id),
            frozenset(name for name in self.circuits if name in network.demand.circuit_by_id),
            frozenset(name for name in self.rings if design and name in design.ring_by_id),
            frozenset(name for name in self.systems if design and name in design.system_by_id),
            hop=self.hop if place and place[0].id in self.rings and network.settings.light else None,
            retired=(self.rings | self.retired).intersection(design.retired if design else ()),
        )

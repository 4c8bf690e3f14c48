"""The sites and the fibre between them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any

from ringplanner.model.design import Ring
from ringplanner.model.facts import Aside, Columns, Extra
from ringplanner.model.geo import Point, great_circle_km


@dataclass(frozen=True, slots=True)
class Node:
    """A site. One without `x` and `y` is drawn at `drawn_at`, from which no length is ever taken."""

    id: str
    x: Aside[float | None] = None
    y: Aside[float | None] = None
    drawn_at: Aside[Point | None] = None
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # Without it the site is only a place where fibre meets, such as a manhole.
    equipment: bool = True
    # Other names by which imported files may call it.
    aliases: Aside[tuple[str, ...]] = ()
    columns: Columns = field(default_factory=dict, hash=False, repr=False)
    # Circuits may change rings here to save ADMs, if the settings allow that.
    hub: bool = False
    # Its place in the schematic, once the user has arranged that.
    schematic_at: Aside[Point | None] = None

    @property
    def position(self) -> Point | None:
        return None if self.x is None or self.y is None else (self.x, self.y)


@dataclass(frozen=True, slots=True)
class Link:
    """A fibre pair between two sites. `shape` holds the bends between them, for drawing."""

    id: str
    a: str
    b: str
    # The planner is given `Plant.link_km`, which may come from positions instead.
    km: Aside[float | None] = None
    risks: tuple[str, ...] = ()
    shape: Aside[tuple[Point, ...]] = ()
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    columns: Columns = field(default_factory=dict, hash=False, repr=False)
    # Not laid yet. It is planned over like any other, and a design that needs it says so.
    proposed: Aside[bool] = False
    # These count only where light is planned. The loss is in dB at 1550 nm.
    loss: Aside[float | None] = None
    # None for no limit. It includes those that the network's recorded light has taken.
    spare_fibres: Aside[int | None] = None
    # "dark" or "wdm", if the user has decided that.
    lit_as: Aside[str | None] = None

    def far_end(self, node: str) -> str:
        return self.b if node == self.a else self.a


@dataclass(frozen=True)
class Plant:
    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    geographic: bool

    @cached_property
    def node_by_id(self) -> Mapping[str, Node]:
        return {node.id: node for node in self.nodes}

    @cached_property
    def link_by_id(self) -> Mapping[str, Link]:
        return {link.id: link for link in self.links}

    @cached_property
    def without_equipment(self) -> frozenset[str]:
        return frozenset(node.id for node in self.nodes if not node.equipment)

    @cached_property
    def links_at(self) -> Mapping[str, Sequence[Link]]:
        incident: dict[str, list[Link]] = {node.id: [] for node in self.nodes}
        for link in self.links:
            incident[link.a].append(link)
            incident[link.b].append(link)
        return incident

    @cached_property
    def far_ends(self) -> Mapping[str, Mapping[str, str]]:
        """At each node, where each of its links leads."""
        ends: dict[str, dict[str, str]] = {}
        for link in self.links:
            ends.setdefault(link.a, {})[link.id] = link.b
            ends.setdefault(link.b, {})[link.id] = link.a
        return ends

    def nodes_reached(self, start: str, links: Iterable[str]) -> list[str]:
        """The node after each link; none if the links are not a walk from `start`."""
        here, far_ends = start, self.far_ends
        try:
            return [here := far_ends[here][link] for link in links]
        except KeyError:
            return []

    @cached_property
    def risks_of(self) -> Mapping[str, tuple[str, ...]]:
        """Of the links that have any."""
        return {link.id: link.risks for link in self.links if link.risks}

    @cached_property
    def links_at_risk(self) -> Mapping[str, Sequence[str]]:
        links: dict[str, list[str]] = {}
        for link, risks in self.risks_of.items():
            for risk in dict.fromkeys(risks):
                links.setdefault(risk, []).append(link)
        return links

    @cached_property
    def parallel_links(self) -> frozenset[str]:
        bundles = Counter(frozenset((link.a, link.b)) for link in self.links)
        return frozenset(link.id for link in self.links if bundles[frozenset((link.a, link.b))] > 1)

    @cached_property
    def link_km(self) -> Mapping[str, float | None]:
        """Each link's length: as given, else the great circle, else None for unknown."""
        return {link.id: self._length(link) for link in self.links}

    def _length(self, link: Link) -> float | None:
        if link.km is not None or not self.geographic:
            return link.km
        start, end = self.node_by_id[link.a].position, self.node_by_id[link.b].position
        return great_circle_km(start, end) if start and end else None

    def links_between(self, a: str, b: str) -> list[Link]:
        return [link for link in self.links_at[a] if link.far_end(a) == b]

    def route_km(self, links: Iterable[str]) -> float | None:
        """The length of a route, or None if that of any of its links is unknown."""
        lengths: Any = map(self.link_km.__getitem__, links)
        try:
            return float(sum(lengths))
        except TypeError:
            return None

    def route_nodes(self, start: str, links: Iterable[str]) -> list[str]:
        nodes = [start]
        for link in links:
            nodes.append(self.link_by_id[link].far_end(nodes[-1]))
        return nodes

    def course(self, start: str, links: Iterable[str]) -> list[Point] | None:
        """A route's sites and bends in order, or None if any of its sites has no position."""
        points, here = [self.node_by_id[start].position], start
        for link in map(self.link_by_id.__getitem__, links):
            points += link.shape if link.a == here else link.shape[::-1]
            here = link.far_end(here)
            points.append(self.node_by_id[here].position)
        return None if None in points else list(filter(None, points))

    def shared_risks(self, ring: Ring) -> list[str]:
        """Those that would cut two of its lightpaths at once."""
        cut = (
            {risk for link in path.links for risk in self.risks_of.get(link, ())} for path in ring.lightpaths
        )
        return sorted(risk for risk, paths in Counter(chain.from_iterable(cut)).items() if paths > 1)

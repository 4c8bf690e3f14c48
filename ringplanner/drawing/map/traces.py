"""Gathering a scene's routes: each gets a lane, and equal ones are drawn once."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce
from itertools import chain, count
from operator import or_

from ringplanner.drawing.map.scene import Hops, Trace
from ringplanner.model import Network, Selection

LONGEST_LIST = 20


def names_tag(names: Sequence[str]) -> str:
    whole = ", ".join(names)
    return (
        whole if len(whole) <= LONGEST_LIST or len(names) == 1 else f"{names[0]} and {len(names) - 1:,} more"
    )


def service_item(network: Network, name: str) -> Selection:
    return Selection.of("circuits" if name in network.demand.circuit_by_id else "lightpaths", [name])


def _either_way(hops: Hops) -> tuple[int, ...]:
    links = tuple(link for link, _ in hops)
    return min(links, links[::-1])


def merged(traces: Iterable[Trace]) -> list[Trace]:
    """One for each way, with the count of those that take it. The most taken come first."""
    groups = dict[object, list[Trace]]()
    for trace in traces:
        if trace.hops:
            groups.setdefault((_either_way(trace.hops), trace.meaning, trace.tag), []).append(trace)
    return [
        replace(
            first,
            item=reduce(or_, (t.item for t in rest), first.item),
            tag=f"{first.tag} ×{len(rest) + 1:,}".strip(),
        )
        if rest
        else first
        for first, *rest in sorted(groups.values(), key=len, reverse=True)
    ]


class Traces:
    def __init__(self) -> None:
        self.all: list[Trace] = []
        self._taken: set[tuple[int, int]] = set()

    @property
    def most_side_by_side(self) -> int:
        lanes = {(link, trace.lane * direction) for trace in self.all for link, direction in trace.hops}
        return max(Counter(link for link, _ in lanes).values(), default=0)

    def keep_off(self, links: Iterable[int]) -> None:
        """Then not even a highlight covers them."""
        self._taken |= {(link, 0) for link in links}

    def add(self, *parts: Trace) -> None:
        """They share the nearest lane that is free all the way. Only a highlight may cover the links."""
        hops, first = (
            [*chain.from_iterable(part.hops for part in parts)],
            0 if any(p.strong for p in parts) else 1,
        )
        for lane in (side * distance for distance in count(first) for side in (1, -1)):
            needed = {(link, lane * direction) for link, direction in hops}
            if self._taken.isdisjoint(needed):
                self._taken |= needed
                self.all += [replace(part, lane=lane) for part in parts]
                return

"""Which of a network's services a row means, where several have its name or the name has slipped.

A row called X with a count made X/1, X/2 and so on. Further rows called X made X (2), X (3) and so on.
"""

import re
from collections import Counter, deque
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ringplanner.importing.records.values import folded
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Service as Row
from ringplanner.model.equipment.rates import known_rate
from ringplanner.model.network import Network, Service

_NUMBERED = re.compile(r" \(\d+\)$")
_COUNTED = re.compile(r"/\d+$")


class Wanted(NamedTuple):
    """One service that a row asks for. It may have any of these names, and the first if it is new."""

    names: tuple[str, ...]
    a: str
    b: str
    rate: str | None


def rate_key(rate: str) -> str:
    return known_rate(rate) or "".join(rate.casefold().split())


def _stems(name: str, given: Collection[str]) -> set[str]:
    """The names, folded, that may have led to this one. One that a row has is that row's alone."""
    return {folded(name)} if name in given else {folded(name), folded(_NUMBERED.sub("", name))}


def matched(
    wanted: Sequence[Wanted], earlier: Mapping[str, Service], given: Collection[str]
) -> tuple[dict[int, Service], list[int]]:
    """What each is an update of, by its place. Then those that have namesakes, and yet are new.

    `given` has the names of all the rows.
    """
    key, found, left = cache(rate_key), dict[int, Service](), dict(earlier)

    def fits(want: Wanted, service: Service) -> bool:
        same_rate = not want.rate or key(want.rate) == key(service.rate or "")
        return same_rate and {want.a, want.b} == {service.a, service.b}

    for place, want in enumerate(wanted):
        if name := next((name for name in want.names if name in left and fits(want, left[name])), None):
            found[place] = left.pop(name)
    waiting = [place for place, want in enumerate(wanted) if want.names and place not in found]
    if not waiting:
        return found, []
    uses = Counter(stem for name in earlier for stem in _stems(name, given))
    alike: dict[tuple[str, frozenset[str], str], deque[Service]] = {}
    for service in (service for service in left.values() if service.id not in given):
        for stem in _stems(service.id, given):
            for rate in {"", key(service.rate or "")}:
                alike.setdefault((stem, frozenset((service.a, service.b)), rate), deque()).append(service)
    for place in waiting:
        names, a, b, speed = wanted[place]
        for queue in (alike.get((folded(name), frozenset((a, b)), key(speed or ""))) for name in names):
            while queue and place not in found:
                if (service := queue.popleft()).id in left:
                    found[place] = left.pop(service.id)
    asked, doubtful = Counter(want.names[0] for want in wanted if want.names), []
    for place in (place for place in waiting if place not in found):
        names = wanted[place].names
        name = next((name for name in names if name in left), None)
        # New ends or a new rate are taken for a change only where the name is one service's and one row's.
        if name and asked[names[0]] == 1 and uses[folded(name)] == 1:
            found[place] = left.pop(name)
        elif any(uses[folded(name)] for name in names):
            doubtful.append(place)
    return found, doubtful


def ceased_by(dead: Sequence[Row], live: Sequence[Row], network: Network, report: Report) -> set[str]:
    """The services that these rows surely mean. A live row keeps its service, whatever its history says."""
    if not (dead and network.service_by_id):
        return set()
    names = _Names(network, {row.name for row in (*dead, *live)})
    doubted = {folded(row.name) for row in dead}
    live = [row for row in live if row.name and folded(row.name) in doubted]
    kept, renewed = {name for row in live for name in names.meant_by(row)}, {folded(row.name) for row in live}
    counts: dict[tuple[str, ...], float] = {}
    for row in (row for row in dead if row.name):
        if meant := names.meant_by(row):
            whole_row = not row.counted and all(_COUNTED.search(_NUMBERED.sub("", name)) for name in meant)
            counts[meant] = counts.get(meant, 0) + (len(meant) if whole_row else row.count)
        elif not names.called(row.name):
            report.warn("", "These ceased rows name no service of the network", quoted(row.name))
        elif folded(row.name) not in renewed:
            text = (
                "These ceased rows remove nothing, since the services of their names have other ends or rates"
            )
            report.warn("", text, quoted(row.name))
    ceased = set[str]()
    for meant, count in counts.items():
        if count >= len(meant):
            ceased.update(meant)
        elif kept.isdisjoint(meant):
            text = "Ceased rows that count fewer services than they fit remove none. Name each, as in"
            report.warn("", text, quoted(meant[-1]))
    return ceased - kept


class _Names:
    def __init__(self, network: Network, given: Collection[str]) -> None:
        self._services, self._by_stem = network.service_by_id, dict[str, list[Service]]()
        self._known: dict[tuple[str, str, str, str | None], tuple[str, ...]] = {}
        for name, service in self._services.items():
            stems = _stems(name, given)
            for stem in stems if name in given else stems | {_COUNTED.sub("", stem) for stem in stems}:
                self._by_stem.setdefault(stem, []).append(service)
        self._sites: dict[str, set[str]] = {}
        for node in network.nodes:
            for name in (node.id, *node.aliases):
                self._sites.setdefault(folded(name), set()).add(node.id)

    def called(self, name: str) -> Iterable[Service]:
        """One that is called so but for case counts only if none is called exactly so."""
        alike = self._by_stem.get(folded(name), [])
        return [service for service in alike if service.id.startswith(name)] or alike

    def meant_by(self, row: Row) -> tuple[str, ...]:
        """An end that is blank or not known says nothing."""
        if (key := (row.name, row.a, row.b, row.rate)) not in self._known:
            ends = [self._sites[end] for end in map(folded, (row.a, row.b)) if end in self._sites]
            self._known[key] = tuple(
                service.id
                for service in self.called(row.name)
                if all(sites & {service.a, service.b} for sites in ends)
                and not (row.rate and service.rate and rate_key(row.rate) != rate_key(service.rate))
            )
        return self._known[key]

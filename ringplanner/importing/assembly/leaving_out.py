"""Rows that are out of service, not yet built, struck out or hidden."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ringplanner.importing.assembly.namesakes import ceased_by
from ringplanner.importing.options import Options
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import (
    BEARER,
    HIDDEN,
    INACTIVE,
    PLANNED,
    STRUCK_OUT,
    Service,
    Site,
    Source,
    Span,
)
from ringplanner.inventory.ceasing import cease
from ringplanner.model import Network
from ringplanner.text.words import count

_BEING = {
    INACTIVE: "decommissioned, ceased or otherwise out of service",
    PLANNED: "planned but not yet built",
    STRUCK_OUT: "struck out",
    HIDDEN: "hidden",
    BEARER: "dark fibre or server trails",
}


def _rows(source: Source) -> Iterable[Site | Span | Service]:
    return (*source.sites, *source.spans, *source.circuits)


def marks_in(sources: Sequence[Source]) -> frozenset[str]:
    return frozenset(row.mark for source in sources for row in _rows(source) if row.mark)


def without_marked_rows(source: Source, options: Options, report: Report) -> Source:
    """A site that is left out comes back if a row that is kept refers to it."""
    marked: dict[str, dict[str, None]] = {}
    for row in _rows(source):
        if row.mark and not row.remark:
            is_order = row.mark == INACTIVE and source.holds_orders
            if not options.keeps(row.mark):
                report.fates[row.place] = "disconnections" if is_order else _BEING[row.mark]
            marked.setdefault(row.mark, {})[row.place.spot] = None
    for mark, spots in marked.items():
        fate, flag = ("kept", "--leave-out") if options.keeps(mark) else ("left out", "--keep")
        way = report.way_out(f" ({flag} {mark} changes that)", "")
        text = f"{count(len(spots), 'row')} {fate} as {_BEING[mark]}{way}"
        if mark == INACTIVE and not options.keeps(mark) and source.holds_orders:
            text = f"{count(len(spots), 'row')} read as disconnecting a service"
        for spot in spots:
            report.warn(source.file, text.replace("kept as", "kept though"), spot)
    if not marked:
        return source
    connections: list[Span | Service] = [*source.spans, *source.circuits]
    return replace(
        source,
        sites=[s if options.keeps(s.mark) else replace(s, remark=s.name) for s in source.sites],
        spans=[
            replace(s, proposed=True) if s.mark == PLANNED else s
            for s in source.spans
            if options.keeps(s.mark)
        ],
        circuits=[service for service in source.circuits if options.keeps(service.mark)],
        left_out=[row for row in connections if not (options.keeps(row.mark) or row.remark)],
    )


def without_what_has_ceased(network: Network, sources: Sequence[Source], report: Report) -> Network:
    """A row that is out of service takes out the link or the service of its name."""
    dead = [row for source in sources for row in source.left_out if row.mark in (INACTIVE, STRUCK_OUT)]
    if not dead:
        return network
    live_links = {span.name for source in sources for span in source.spans}
    links = {row.name for row in dead if isinstance(row, Span)} - live_links
    for row in dead:
        if isinstance(row, Span) and not row.name and row.a in network.plant.node_by_id:
            for link in network.plant.links_between(row.a, row.b):
                report.warn(
                    row.place.file,
                    "dead rows without a name left these links in the network",
                    quoted(link.id),
                )
    dead_spans = [row for row in dead if isinstance(row, Span) and row.name in links]
    _refuse_under_built_rings(network, dead_spans, sources, report)
    live = [row for source in sources for row in source.circuits]
    ceased = ceased_by([row for row in dead if isinstance(row, Service)], live, network, report)
    network = cease(network, ceased)
    _refuse_under_systems(network, dead_spans, report)
    network = network.with_services(s for s in network.demand.service_by_id.values() if s.id not in ceased)
    return replace(network, links=tuple(link for link in network.links if link.id not in links))


def _refuse_under_systems(network: Network, dead: Sequence[Span], report: Report) -> None:
    over = {link: each.id for each in network.inventory.system_by_id.values() for link in each.links}
    for row in (row for row in dead if row.name in over):
        report.error(
            row.place,
            f"{quoted(row.name)} is out of service, but the line {quoted(over[row.name])} runs on it. "
            "Take that line out of service first, or correct the row.",
        )
    report.raise_errors()


def _refuse_under_built_rings(
    network: Network, dead: Sequence[Span], sources: Sequence[Source], report: Report
) -> None:
    """Kept, the link would go on protecting that ring and new ones. Deleted, it would unbuild the ring."""
    rerouted = {row.cells.get("ring") for source in sources for row in source.rings}
    over = {link: ring.id for ring in network.locked_rings if ring.id not in rerouted for link in ring.links}
    for row in (row for row in dead if row.name in over):
        report.error(
            row.place,
            f"{quoted(row.name)} is out of service, but the ring {quoted(over[row.name])} runs on it. Import "
            "the ring's new route with it, unlock the ring first, or correct the row.",
        )
    report.raise_errors()

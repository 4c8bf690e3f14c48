"""Adding the sources' sites, links and lightpaths to a network."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from ringplanner.importing.assembly.built.in_service import with_services_placed
from ringplanner.importing.assembly.built.rings import ring_types_of, with_rows_of_rings
from ringplanner.importing.assembly.drawn.points import with_points_named
from ringplanner.importing.assembly.leaving_out import without_what_has_ceased
from ringplanner.importing.assembly.lightpaths import Lightpaths
from ringplanner.importing.assembly.links import Links
from ringplanner.importing.assembly.naming import mostly_miles
from ringplanner.importing.assembly.orders import with_counts_taken_off, with_known_ends
from ringplanner.importing.assembly.pricing import with_prices
from ringplanner.importing.assembly.sites import Sites
from ringplanner.importing.assembly.stocking import with_store_counted
from ringplanner.importing.assembly.traffic_files import with_traffic_placed
from ringplanner.importing.options import Options
from ringplanner.importing.sources.gaps import Gap
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Source
from ringplanner.inventory.building import with_inventory_of
from ringplanner.inventory.reconciling import reconcile
from ringplanner.inventory.renaming import making_way_for
from ringplanner.model import InputError, Network, Progress
from ringplanner.model.checks import check_network, route_fault
from ringplanner.model.demand import is_same_service
from ringplanner.model.geo import great_circle_km
from ringplanner.model.rings.ring_types import with_ring_types
from ringplanner.text.lengths import MILES, length_text
from ringplanner.text.words import listed

FAR_KM = 1000


class Merged(NamedTuple):
    network: Network
    gaps: Sequence[Gap]
    # The lightpaths made of rows whose signals could share a wavelength.
    small: Sequence[str]
    # The services whose own rows say that they are in service in another place.
    moved: Collection[str]


def merged(
    base: Network | None, sources: Sequence[Source], options: Options, report: Report, progress: Progress
) -> Merged:
    """Orders come last, so that they act on the other sources as they would on a project."""
    orders = [source for source in sources if source.holds_orders]
    others = [source for source in sources if not source.holds_orders]
    if not (orders and any(source.circuits for source in others)):
        return _merged(base, sources, options, report, progress)
    first = _merged(base, others, options, report, progress)
    earlier = base.demand.service_by_id if base else {}
    orders = [with_counts_taken_off(source, others, first.network, earlier, report) for source in orders]
    last = _merged(first.network, orders, options, report, progress)
    had, has = (each.demand.service_by_id for each in (first.network, last.network))
    for name, service in had.items() if base is None else ():
        if name not in has:
            report.warn("", "Orders disconnect these services of the other tables", quoted(name))
        elif not is_same_service(service, has[name]):
            report.warn("", "Orders change these services of the other tables", quoted(name))
    small = [
        name
        for name in dict.fromkeys((*first.small, *last.small))
        if name in last.network.demand.lightpath_by_id
    ]
    return Merged(last.network, first.gaps, small, {*first.moved, *last.moved})


def _merged(
    base: Network | None, sources: Sequence[Source], options: Options, report: Report, progress: Progress
) -> Merged:
    files = listed(dict.fromkeys(source.file for source in sources), 3)
    if not any(source.catalogue or source.spares is not None for source in sources) and not any(
        source.sites or source.spans or source.circuits or source.settings or source.left_out or source.rings
        for source in sources
    ):
        report.raise_errors()
        way = report.way_out('name them with --column "HEADING=ROLE"', "choose their roles")
        raise InputError(
            f"{files}: there are no nodes, links or lightpaths to import. Check that this is the right file. "
            f"If its headings were not understood, {way}."
        )
    sources = with_traffic_placed(sources, base, report)
    shell = _shell(base, sources, report)
    sources = [with_known_ends(source, shell, report) for source in sources]
    shell = with_ring_types(without_what_has_ceased(shell, sources, report), options.ring_types)
    rings, given_types = [ring for source in sources for ring in source.rings], shell.settings.ring_types
    if not given_types and (own_types := ring_types_of(rings)):
        report.note("", f"The built rings gave the ring types: {listed(map(str, own_types))}")
        shell = with_ring_types(shell, own_types)
    sites = Sites(shell, with_points_named(sources, shell, report), options.corrections, report)
    options = replace(options, light=options.light or bool(shell.settings.light))
    links = Links(shell, sites, report)
    links.add_all(sources, options, progress)
    sites.finish()
    plant = replace(
        shell,
        nodes=tuple(node for node in sites.nodes.values() if node.id not in sites.passing),
        links=tuple(links.links.values()),
        coordinates="geographic" if sites.geographic else "plane",
    )
    if links.drawn:
        from ringplanner.importing.assembly.drawn.whole_plant import (
            warn_of_pieces,
            warn_of_swapped_positions,
            with_shared_trenches,
        )

        warn_of_pieces(plant, links.drawn, report)
        warn_of_swapped_positions(plant, report)
        plant = with_shared_trenches(plant, links.drawn, report, progress)
    plant = _with_broken_routes_released(plant, report) if base and base.links else plant
    services = Lightpaths(plant, sites, links, report)
    network = plant.with_services(services.of(sources, options.capacity, progress))
    try:
        check_network(network)
    except InputError as error:
        raise error.within(files) from None
    renaming = making_way_for(network.demand.service_by_id, plant)
    for old, new in renaming.rings.items():
        report.warn("", "Services have taken the names of built or pinned lines", f'"{old}" is now "{new}"')
    if renaming.rings:
        plant, network = renaming.of_what_is_built(plant), renaming.of_what_is_built(network)
    network, changed, _ = reconcile(plant, network)
    if rings:
        network = with_rows_of_rings(network, rings, given_types, sites, report)
    network, moved = with_services_placed(network, changed, services, rings, report)
    _note_gaps(network, shell, report)
    _warn_of_far_sites(network, shell, report)
    network = with_store_counted(with_prices(network, sources, report), sources, report)
    return Merged(network, links.gaps, services.small, moved)


def _with_broken_routes_released(network: Network, report: Report) -> Network:
    """A link may have been taken out, or given other ends."""
    paths = []
    for path in network.lightpaths:
        if path.links and route_fault(network, path.a, path.b, path.links):
            report.warn(
                "",
                "Fixed routes over links that have gone or moved were left to the planner",
                quoted(path.id),
            )
            path = replace(path, links=None)
        paths.append(path)
    return replace(network, lightpaths=tuple(paths))


def _shell(base: Network | None, sources: Sequence[Source], report: Report) -> Network:
    """What the new nodes, links and lightpaths are added to."""
    with_settings = [source for source in sources if source.settings]
    if base is None or not (base.nodes or base.display.has_background):
        main = max(
            sources, key=lambda source: (source.name is not None, len(source.spans), len(source.sites))
        )
        base = (with_settings and with_settings.pop(0).settings) or replace(
            base or Network(), name=(base and base.name) or main.name or ""
        )
    for source in with_settings:
        assert source.settings
        if not base.inventory.extent:
            base = with_inventory_of(source.settings, base)
        others = "rules and prices"
        if source.settings.inventory.extent and source.settings.locked_rings is not base.locked_rings:
            others = f"rules, prices and built {'equipment' if source.settings.systems else 'rings'}"
        report.warn(source.file, f"its {others} were left out: the network keeps its own")
    # Once a network has lengths, its unit is the user's to change.
    if all(link.km is None for link in base.links) and mostly_miles(sources):
        base = replace(base, length_unit=MILES)
    return base


def _warn_of_far_sites(network: Network, before: Network, report: Report) -> None:
    """A blank that became 0, 0 or a lost sign puts a site on another continent."""
    placed = {node.id: node.position for node in network.nodes if node.position}
    if not network.plant.geographic or len(placed) < 3 or placed.keys() <= before.plant.node_by_id.keys():
        return
    middle = median(x for x, _ in placed.values()), median(y for _, y in placed.values())
    away = {name: great_circle_km(middle, position) for name, position in placed.items()}
    far = max(FAR_KM, 30 * median(away.values()))
    for name, km in away.items():
        if km > far and name not in before.plant.node_by_id:
            text = "Sites far from all the others, whose positions may be wrong"
            report.warn("", text, f"{quoted(name)} ({length_text(round(km), network.length_unit)})")


def _note_gaps(network: Network, before: Network, report: Report) -> None:
    for node in network.nodes:
        if node.id not in before.plant.node_by_id:
            if not (node.position or node.drawn_at):
                report.note("", "Sites without a position are laid out automatically", quoted(node.id))
            if network.links and not network.plant.links_at[node.id]:
                report.note("", "Sites that no link reaches", quoted(node.id))
    some_known = any(network.plant.link_km.values())
    for link in network.links:
        if link.km == 0 and link.id not in before.plant.link_by_id:
            report.warn("", "Links of no length", quoted(link.id))
        if link.km is None and link.id not in before.plant.link_by_id:
            if network.plant.link_km[link.id] is None:
                (report.warn if some_known else report.note)(
                    "", "Links of unknown length count as 1 km in routing", quoted(link.id)
                )
            else:
                report.note("", "Links without a length take the great-circle distance", quoted(link.id))
        elif link.km and network.plant.geographic and link.id not in before.plant.link_by_id:
            start, end = (network.plant.node_by_id[name].position for name in (link.a, link.b))
            if start and end and link.km > 100 * great_circle_km(start, end) > 1:
                report.warn(
                    "", "Links 100 times longer than the direct way, and perhaps in metres", quoted(link.id)
                )
    if network.demand.service_by_id and not network.links:
        report.warn("", "There are no links, so no service can be protected yet. Import the fibre too")

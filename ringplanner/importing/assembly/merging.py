"""Adding the sources' sites, links and lightpaths to a network."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from ringplanner.importing.assembly.lightpaths import Lightpaths
from ringplanner.importing.assembly.links import Links
from ringplanner.importing.assembly.sites import Sites
from ringplanner.importing.options import Options
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Source
from ringplanner.model.checks import check_network
from ringplanner.model.errors import InputError
from ringplanner.model.geo import great_circle_km
from ringplanner.model.network import Network
from ringplanner.model.progress import Progress
from ringplanner.text.words import listed


def merged(
    base: Network | None, sources: Sequence[Source], options: Options, report: Report, progress: Progress
) -> Network:
    files = listed(dict.fromkeys(source.file for source in sources), 3)
    if not any(source.sites or source.spans or source.circuits or source.settings for source in sources):
        report.raise_errors()
        raise InputError(
            f"{files}: there are no nodes, links or lightpaths to import. Check that this is the right file."
        )
    shell = _shell(base, sources, report)
    sites = Sites(shell, sources, options.corrections, report)
    links = Links(shell, sites, report)
    links.add_all(sources, progress)
    sites.finish()
    plant = replace(
        shell,
        nodes=tuple(node for node in sites.nodes.values() if node.id not in sites.passing),
        links=tuple(links.links.values()),
        coordinates="geographic" if sites.geographic else "plane",
    )
    network = replace(
        plant,
        lightpaths=Lightpaths(plant, sites, links.by_key, report).of(sources, options.capacity, progress),
    )
    try:
        check_network(network)
    except InputError as error:
        raise error.within(files) from None
    _note_gaps(network, shell, report)
    return network


def _shell(base: Network | None, sources: Sequence[Source], report: Report) -> Network:
    """What the new nodes, links and lightpaths are added to."""
    with_settings = [source for source in sources if source.settings]
    if base is None or not (base.nodes or base.backdrop):
        main = max(
            sources, key=lambda source: (source.name is not None, len(source.spans), len(source.sites))
        )
        name = PurePath(main.file.partition(', sheet "')[0]).stem if main.name is None else main.name
        base = (with_settings and with_settings.pop(0).settings) or replace(
            base or Network(), name=(base and base.name) or name
        )
    for source in with_settings:
        report.note(
            source.file, "its rules, prices and locked rings were left out: the network keeps its own"
        )
    return base


def _note_gaps(network: Network, before: Network, report: Report) -> None:
    for node in network.nodes:
        if node.id not in before.node_by_id:
            if not (node.position or node.drawn_at):
                report.note("", "Sites without a position are laid out automatically", quoted(node.id))
            if network.links and not network.links_at[node.id]:
                report.note("", "Sites that no link reaches", quoted(node.id))
    for link in network.links:
        if link.km is None and link.id not in before.link_by_id:
            if network.link_km[link.id] is None:
                report.note("", "Links of unknown length count as 1 km in routing", quoted(link.id))
            else:
                report.note("", "Links without a length take the great-circle distance", quoted(link.id))
        elif link.km and network.geographic and link.id not in before.link_by_id:
            start, end = (network.node_by_id[name].position for name in (link.a, link.b))
            if start and end and link.km > 100 * great_circle_km(start, end) > 1:
                report.note(
                    "", "Links 100 times longer than the direct way, and perhaps in metres", quoted(link.id)
                )
    if network.lightpaths and not network.links:
        report.note("", "There are no links, so no lightpath can be protected yet. Import the fibre too")

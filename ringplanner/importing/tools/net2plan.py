"""Net2Plan's .n2p files, versions 1 to 6. Everything in them is directed."""

from collections import Counter
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from ringplanner.importing.decoding.tally import Tally, figure, worth_counting
from ringplanner.importing.records.values import plain_number, plain_volume, tidy
from ringplanner.importing.sources.node_index import NodeIndex
from ringplanner.importing.sources.positions import settle_coordinates
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Place, Service, Site, Source, Span

NEWEST_VERSION = 6
_VIRTUAL = "$$$TAGNODE_INDICATIONVIRTUAL"


def read_net2plan(root: Element, file: str, report: Report) -> Source:
    version = plain_number(root.get("version", 1), "version")
    if version > NEWEST_VERSION:
        report.note(
            file, f"its version is {version:g}; it was read as version {NEWEST_VERSION}, the newest known"
        )
    source = Source(file, tidy(root.get("name", "")) or None)
    nodes, virtual = NodeIndex(source, report), set()
    _count(root, _fibre_layer(root, file, Report()))
    for number, node in enumerate(_nodes(root)):
        key = node.get("id", str(number))
        place = Place(file, f"node {key}")
        if _is_virtual(node):
            virtual.add(key)
            report.note_at(place, "virtual nodes were left out, with their links")
            continue
        site = Site(place, tidy(node.get("name", "")))
        with report.collecting(place):
            site.position = (
                plain_number(node.get("xCoord", 0), "xCoord"),
                plain_number(node.get("yCoord", 0), "yCoord"),
            )
        nodes.add(key, site)
    layer = _fibre_layer(root, file, report)
    _read_links(root, layer, nodes, virtual)
    _read_traffic(layer, nodes, virtual)
    if not source.circuits and root.find("layer/demand") is not None and layer.find("demand") is None:
        report.warn(
            file, "only the other layers have demands, and those are not lightpaths, so there are none"
        )
    settle_coordinates(source, report)
    source.by_position = True
    return source


def _nodes(root: Element) -> list[Element]:
    return root.findall("physicalTopology/node") + root.findall("node")


def _links(layer: Element) -> list[Element]:
    return layer.findall("physicalTopology/link") + layer.findall("link")


def _demands(layer: Element) -> list[Element]:
    return layer.findall("demandSet/demandEntry") + layer.findall("demand")


def _backups(layer: Element) -> set[str]:
    return {key for route in layer.iter("route") for key in route.get("backupRoutes", "").split()}


def _is_virtual(node: Element) -> bool:
    return any(tag.get("value", "").startswith(_VIRTUAL) for tag in node.findall("tag"))


def _offered(demand: Element) -> str | None:
    return demand.get("offeredTraffic", demand.get("offeredTrafficInErlangs"))


def _count(root: Element, layer: Element) -> None:
    nodes, links, demands, routes = _nodes(root), _links(layer), _demands(layer), list(layer.iter("route"))
    if not worth_counting(len(nodes) + len(links) + len(demands) + len(routes)):
        return
    tally, virtual = Tally(), set()
    for number, node in enumerate(nodes):
        if _is_virtual(node):
            virtual.add(node.get("id", str(number)))
        else:
            tally.add_nodes(1)
    tally.add_links(
        sum(virtual.isdisjoint((link.get("originNodeId"), link.get("destinationNodeId"))) for link in links)
    )
    backups = _backups(layer)
    routed = Counter(route.get("demandId") for route in routes if route.get("id") not in backups)
    for number, demand in enumerate(demands):
        a, b = demand.get("ingressNodeId"), demand.get("egressNodeId")
        if a in virtual or b in virtual:
            continue
        if count := routed.get(demand.get("id", str(number))):
            tally.add_one_way(a, b, count)
        else:
            tally.add_traffic(a, b, figure(_offered(demand)))


def _fibre_layer(root: Element, file: str, report: Report) -> Element:
    layers = root.findall("layer")
    if len(layers) < 2:
        return layers[0] if layers else root

    def merit(layer: Element) -> tuple[bool, bool, bool]:
        name = layer.get("name", "").casefold()
        optical = any(word in name for word in ("wdm", "optical", "fiber", "fibre", "physical"))
        return name == "wdm", optical and "ip" not in name.split(), layer is layers[0]

    chosen = max(layers, key=merit)
    for layer in layers:
        if layer is not chosen:
            text = (
                f"the layer {quoted(chosen.get('name', ''))} was taken for the fibre, and these were left out"
            )
            report.warn(file, text, quoted(layer.get("name", "")))
    return chosen


def _link_keys(owner: Element, attributes: Sequence[str], layer: Element) -> list[str]:
    """The links of a route or a risk: in an attribute from version 2 or 5 on, and before that as children."""
    listed = next((owner.get(name, "") for name in attributes if name in owner.attrib), "").split()
    children = [*owner.findall("link"), *owner.findall("linkEntry")]
    here = (child for child in children if child.get("layerId", layer.get("id")) == layer.get("id"))
    return listed + [child.get("linkId", child.get("id", "")) for child in here]


def _risks(root: Element, layer: Element, file: str, report: Report) -> dict[str, list[str]]:
    risks: dict[str, list[str]] = {}
    for number, group in enumerate(root.iter("srg")):
        name = f"SRG {group.get('id', number)}"
        for key in _link_keys(group, ["links"], layer):
            risks.setdefault(key, []).append(name)
        if group.get("nodes", "").strip() or any(child.tag.startswith("node") for child in group):
            report.warn(file, "nodes in shared-risk groups were left out of them", name)
    return risks


def _read_links(root: Element, layer: Element, nodes: NodeIndex, virtual: set[str]) -> None:
    source, report = nodes.source, nodes.report
    risks = _risks(root, layer, source.file, report)
    for number, link in enumerate(_links(layer)):
        key, ends = link.get("id", str(number)), (link.get("originNodeId"), link.get("destinationNodeId"))
        place = Place(source.file, f"link {key}")
        if virtual.isdisjoint(ends):
            with report.collecting(place):
                length = link.get("lengthInKm", link.get("linkLengthInKm"))
                km = None if length is None else plain_number(length, "length")
                a, b = map(nodes.name, ends)
                source.spans.append(
                    Span(place, a, b, km=km, risks=tuple(risks.get(key, ())), directed=True, key=key)
                )


def _read_traffic(layer: Element, nodes: NodeIndex, virtual: set[str]) -> None:
    """A demand's routes are its lightpaths. One without routes is a volume."""
    source, report = nodes.source, nodes.report
    fibres = {span.key for span in source.spans}
    routes: dict[str | None, list[Element]] = {}
    backups = _backups(layer)
    for route in layer.iter("route"):
        if route.get("id") in backups:
            report.note(source.file, "backup routes were left out, since the rings give the protection")
        else:
            routes.setdefault(route.get("demandId"), []).append(route)
    for number, demand in enumerate(_demands(layer)):
        key, ends = demand.get("id", str(number)), (demand.get("ingressNodeId"), demand.get("egressNodeId"))
        place = Place(source.file, f"demand {key}")
        if not virtual.isdisjoint(ends):
            report.warn_at(place, "demands that end at virtual nodes were left out")
            continue
        with report.collecting(place):
            a, b = map(nodes.name, ends)
            for route in routes.get(key, ()):
                hops = _link_keys(route, ["currentPath", "seqLinks"], layer)
                links = tuple(hop for hop in hops if hop in fibres)
                source.circuits.append(
                    Service(Place(source.file, f"route {route.get('id')}"), a, b, links=links, directed=True)
                )
            if key not in routes:
                volume = plain_volume(_offered(demand), "traffic")
                source.circuits.append(Service(place, a, b, volume=volume))
    if layer.find("multicastDemand") is not None:
        report.warn(source.file, "multicast demands were left out")

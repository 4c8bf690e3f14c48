"""A few lines about a selected item, for tooltips and the properties."""

from collections.abc import Mapping

from ringplanner.analysis.warnings import oversize
from ringplanner.document.document import Document
from ringplanner.model.channel_plans import CHANNEL_PLANS
from ringplanner.model.route_text import route_text
from ringplanner.model.selection import Selection
from ringplanner.text.words import count, figure, listed

MOST_CHANNELS_LISTED = 96


def _km(km: float | None) -> str:
    return "length unknown" if km is None else f"{figure(km)} km"


def describe(document: Document, item: Selection, loads: Mapping[str, int]) -> str:
    """The item's name on the first line, then facts about it. Empty unless there is exactly one item."""
    network, design = document.network, document.design
    if len(item) != 1 or item.kind is None:
        return ""
    name = min(item.ids(item.kind))
    lines, plan = [name], CHANNEL_PLANS[network.settings.channel_plan]
    if item.nodes:
        ending = sum(name in (path.a, path.b) for path in network.lightpaths)
        lines.append(f"{count(len(network.links_at[name]), 'link')}, {count(ending, 'lightpath')}")
        lines += ["No equipment may stand here"] * (name in network.without_equipment)
        lines += [count(design.adms_by_site.get(name, 0), "ADM")] if design else []
    elif item.links:
        link = network.link_by_id[name]
        lines.append(f"{link.a} to {link.b}, {_km(network.link_km[name])}")
        lines.append(f"Carries {count(loads.get(name, 0), 'ring' if design else 'lightpath')}")
        lines += [f"Shared risks: {listed(link.risks)}"] if link.risks else []
        rings = design.rings_on.get(name, []) if design else []
        lines += [
            f"Ch. {ring.channel}, {plan.name(ring.channel)}: {ring.id}"
            for ring in rings[:MOST_CHANNELS_LISTED]
        ]
        lines += ["…"] * (len(rings) > MOST_CHANNELS_LISTED)
    elif item.lightpaths and design and name in design.placement:
        ring, path = design.placement[name]
        lines.append(f"In ring {ring.id}, {_km(network.route_km(path.links))}")
        lines.append(route_text(network, path.a, path.links))
    elif item.lightpaths:
        lines.append(f"{network.lightpath_by_id[name].a} to {network.lightpath_by_id[name].b}")
        lines += [lost.reason for lost in design.unprotected if lost.id == name] if design else []
    elif design:
        ring = design.ring_by_id[name]
        lines.append(f"{count(ring.adms, 'ADM')}, {_km(network.route_km(ring.links))}")
        lines.append(f"Channel {ring.channel}, {plan.name(ring.channel)}")
        lines += ["Locked as built"] * ring.locked
        lines += [f"May not switch in 50 ms: {excess}"] if (excess := oversize(network, ring)) else []
        lines += [f"{path.id}: {path.a} to {path.b}{' (added)' * path.added}" for path in ring.lightpaths]
    return "\n".join(lines)

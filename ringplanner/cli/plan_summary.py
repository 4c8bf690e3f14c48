"""What `plan` prints."""

from ringplanner.analysis import summary
from ringplanner.analysis.changes import Changes
from ringplanner.analysis.materials import costs
from ringplanner.analysis.route_figures import detours_text
from ringplanner.analysis.warnings import warnings
from ringplanner.model.design import Design
from ringplanner.model.network import Network
from ringplanner.text.words import count

MOST_UNPROTECTED_SHOWN = 10


def summary_lines(network: Network, design: Design) -> list[str]:
    lines = [f"{network.name}: {summary.headline(network, design)}."]
    if design.rings:
        lines.append(f"{summary.saving(design)}; {count(design.added, 'lightpath')} added to close rings.")
        lines.append(f"ADMs for {summary.comparison(design)}.")
        lines.append(f"{summary.channels(design)}.")
    if design.rerouted:
        lines.append(f"{detours_text(design)}.")
    elif network.settings.max_detour > 1 and all(path.links for path in network.lightpaths):
        lines.append("Every route is fixed, so none could be changed.")
    elif summary.longer_routes_may_help(network, design):
        lines.append("Longer routes may save more: try --max-detour 1.5.")
    if money := costs(network, design):
        lines.append(f"{money.text}.")
    if design.locked:
        lines.append(Changes.between(network, network.locked_rings, design.rings).text)
    lines += [*design.notes, *(f"Warning: {warning}" for warning in warnings(network, design))]
    lines += [f"{text}." for text in summary.by_choice(network)]
    if lost := summary.unprotectable(network, design):
        lines.append(f"{count(len(lost), 'lightpath')} cannot be protected:")
        lines += [f"  {item.id}: {item.reason}" for item in lost[:MOST_UNPROTECTED_SHOWN]]
        if (rest := len(lost) - MOST_UNPROTECTED_SHOWN) > 0:
            lines.append(f"  ... and {rest:,} more; the design file (-o) lists them all.")
    return lines

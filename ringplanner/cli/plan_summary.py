"""What `plan` prints."""

from collections.abc import Sequence

from ringplanner.analysis import summary
from ringplanner.analysis.answers import answers
from ringplanner.analysis.changes import Changes
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.fill import fill_of
from ringplanner.analysis.light.summary import call_for_light, light_text
from ringplanner.analysis.materials import bill_of_materials, costs, order_text
from ringplanner.analysis.money import amount, is_in_money, rival_text, unpriced_text
from ringplanner.analysis.route_figures import detours_text
from ringplanner.analysis.shrinking import hint_to_consolidate, rearranging_lines
from ringplanner.analysis.spending import Spending
from ringplanner.analysis.systems import systems_text, without_a_way
from ringplanner.analysis.warnings import warnings
from ringplanner.analysis.ways import without_light
from ringplanner.inventory.building import as_installed
from ringplanner.model import Bearer, Design, Network
from ringplanner.text.words import count, listed, natural_key

MOST_SHOWN, MOST_SUMS = 10, 5


def _on_money(network: Network, design: Design) -> list[str]:
    """What follows a verdict in money."""
    bill = bill_of_materials(network, design)
    spending = Spending.of(network, design, bill)
    lines = [unpriced_text(design, costs(network, design, bill)), f"{summary.size(design)}."]
    lines.append(rival_text(network, design))
    for title, sums, most in (
        ("kind of part", spending.by_kind, len(spending.by_kind)),
        ("ring or system", spending.by_ring, MOST_SUMS),
        ("site", spending.by_site, MOST_SUMS),
    ):
        if spent := [f"{each.name} {amount(each.cost)}" for each in sums if each.cost]:
            rest = [f"and {len(spent) - most:,} more"] if len(spent) > most else []
            lines.append(f"By {title}: {'; '.join([*spent[:most], *rest])}.")
    return list(filter(None, lines))


def _room_on(network: Network, design: Design, bearers: Sequence[Bearer]) -> str:
    """Only those that are shown are measured."""
    shown = (f"{each.id} {fill_of(network, design, each).spare}" for each in bearers[:MOST_SHOWN])
    return listed([*shown, *(each.id for each in bearers[MOST_SHOWN:])], MOST_SHOWN)


def summary_lines(network: Network, design: Design) -> list[str]:
    """Scripts read the first line and the facts after the answers, so those keep their words."""
    lines = [f"{network.name}: {summary.headline(network, design)}."]
    # Without a colon, so that none is taken for the fact that starts with "Light:" or "Cost:".
    if said := [f"  {answer.topic:<10}{answer.text}" for answer in answers(network, design)]:
        lines += [*said, ""]
    lines += [f"{heading}: {text}." for heading, text in rearranging_lines(network, design)]
    exposure, noun = Exposure.of(network, design), network.demand.service_noun
    if in_money := is_in_money(network, design):
        lines += _on_money(network, design)
    elif design.rings:
        added = [f"{count(design.added, 'lightpath')} added to close rings"] if network.lightpaths else []
        lines.append(f"{'; '.join([summary.saving(design), *added])}.")
        lines.append(f"ADMs for {summary.comparison(design)}.")
    if design.rings:
        lines.append(f"{summary.channels(network, design)}.")
    if off_rings := systems_text(network, design):
        lines.append(f"Off the rings, unprotected: {off_rings}.")
    lines += [f"{text}." for text in summary.choice_of_types(network, design)]
    if design.rerouted:
        lines.append(f"{detours_text(network, design)}.")
    elif (
        network.settings.max_detour > 1
        and network.lightpaths
        and all(path.links for path in network.lightpaths)
    ):
        lines.append("Every route is fixed, so none could be changed.")
    elif summary.longer_routes_may_help(network, design):
        lines.append("Longer routes may save more: try --max-detour 1.5.")
    if light := light_text(network, design):
        lines.append(f"{light}.")
    elif design.rings and (cause := call_for_light(network, design)):
        lines.append(f"Reach and fibre were not checked. {cause} To check them, add --light.")
    if not in_money and (money := costs(network, design)):
        lines.append(f"{money.text}.")
    if built := as_installed(network):
        lines.append(Changes.between(network, built, design.rings).text)
    if network.grooms or design.locked or design.retired or design.system_by_id or network.spares:
        lines.append(f"To order: {order_text(bill_of_materials(network, design))}.")
        if design.rings:
            lines.append(f"Room left: {_room_on(network, design, design.rings)}.")
        if design.systems:
            lines.append(f"Room left on systems: {_room_on(network, design, design.systems)}.")
    lines += [note for note in design.notes if not any(note in line for line in lines)]
    cautions = warnings(network, design)
    lines += [f"Warning: {warning}" for warning in cautions]
    if hint := hint_to_consolidate(network, design):
        lines += [text for text in hint if text not in cautions]
        lines.append('"ringplanner savings" lists what moves would save, and --consolidate MOVES plans that.')
    lines += [f"{text}." for text in (*summary.by_choice(network), *without_a_way(network, design))]
    if exposure.places:
        lines.append(
            f"Of the {count(len(network.demand.service_by_id), noun)}: {exposure.text}. Still exposed:"
        )
        lines += [
            f"  {place.kind} {place.name}: {count(len(names), noun)}"
            for place, names in exposure.ranked[:MOST_SHOWN]
        ]
        if (rest := len(exposure.ranked) - MOST_SHOWN) > 0:
            lines.append(f"  ... and {rest:,} more; the workbook and the report (-o) list them all.")
    if design.unlit:
        dark = count(len(without_light(design)), noun)
        systems = design.unlit_systems
        fate = (
            "not work"
            if not design.unlit_rings
            else "not work, or not be protected"
            if systems
            else "not be protected"
        )
        lines.append(
            f"{count(len(design.unlit), 'hop')} cannot be lit, so {dark} on "
            f"{listed(sorted([*design.unlit_rings, *systems], key=natural_key))} will {fate}:"
        )
        lines += [f"  {item.id}: {item.reason}" for item in design.unlit[:MOST_SHOWN]]
        if (rest := len(design.unlit) - MOST_SHOWN) > 0:
            lines.append(f"  ... and {rest:,} more; the design file (-o) lists them all.")
    if lost := summary.unprotectable(network, design):
        lines.append(f"{count(len(lost), noun)} cannot be protected:")
        lines += [f"  {item.id}: {item.reason}" for item in lost[:MOST_SHOWN]]
        if (rest := len(lost) - MOST_SHOWN) > 0:
            lines.append(f"  ... and {rest:,} more; the design file (-o) lists them all.")
        if more := summary.carried_by_hand_offs(network, design):
            lines.append(
                f"With --hand-offs needed, {more:,} of them would be protected as far as the fibre allows."
            )
    return lines

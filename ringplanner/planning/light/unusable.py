"""The links that no new ring can cross, whatever else is chosen."""

import math
from collections import defaultdict
from collections.abc import Mapping

from ringplanner.analysis.light.budgets import link_loss
from ringplanner.inventory.light import built_kinds, recorded_channels
from ringplanner.model import Fibre, Link, Network, Part
from ringplanner.model.equipment.catalogue import AMPLIFIER, FILTER, LINE_OPTIC
from ringplanner.model.light.rules import DARK, GREY_1310, Light
from ringplanner.model.network import worked_out_once
from ringplanner.planning.light.budget import IDEAL_OSNR
from ringplanner.planning.light.built import own_channels, owns
from ringplanner.planning.light.shelf import AMPLIFIED_BANDS, ends, reach
from ringplanner.text.words import count, figure


@worked_out_once
def unusable_links(network: Network) -> Mapping[str, str]:
    """Each with its reason. The planner's bound rests on this, so a link in doubt is left out."""
    light = network.settings.light
    if not light:
        return {}
    offer, reasons = network.offer, {}
    amplifiers = [part for part in offer.part_named.values() if part.item == AMPLIFIER]
    bridged = [(optic.band, _most_loss(optic, amplifiers, light)) for optic in offer.of_item(LINE_OPTIC)]
    full, shared = full_links(network), {fibre.link for fibre in _with_room(network)}
    for link in network.links:
        if link.id in full and (link.id not in shared or link.lit_as == DARK):
            reasons[link.id] = _no_pair(link, link.id in shared, built_kinds(network, link.id))
        elif bridged and all(link_loss(network, link.id, band) > most + 1e-6 for band, most in bridged):
            extra = light.extra_1310 * (network.plant.link_km[link.id] or 0)
            best = max(most - (extra if band == GREY_1310 else 0) for band, most in bridged)
            reasons[link.id] = (
                f"Link {link.id} loses {figure(link_loss(network, link.id))} dB, and the catalogue's best "
                f"bridges {figure(max(best, 0))}. Split it at a site for an amplifier, or add stronger parts."
            )
    return reasons


def full_links(network: Network) -> set[str]:
    """Those without a dark pair. Their filters may still have room."""
    taken = defaultdict[str, set[int]](set)
    for section in network.sections:
        for fibre in section.fibres:
            taken[fibre.link].add(fibre.pair)
    return {link.id for link in network.links if not _has_a_pair(link, taken[link.id])}


def _with_room(network: Network) -> set[Fibre]:
    """The built pairs that run between filters, less those behind one whose every port is in use."""
    parts = {unit.id: network.offer.part_named.get(unit.part) for unit in network.units}
    filters = {name: part for name, part in parts.items() if part and part.item == FILTER}
    of_bearer = recorded_channels(network)
    channels, ports = defaultdict[Fibre, set[int]](set), dict[Fibre, int]()
    for section in network.sections:
        channel = section.channel or of_bearer.get(section.of, 1)
        # Whether it is between two ports, and the last filter that it has passed.
        between, last = False, None
        for step in section.path:
            if isinstance(step, Fibre):
                if between:
                    channels[step].add(channel)
                    if last and last.express is None:
                        ports[step] = len(own_channels(last))
            elif step in filters:
                last = filters[step]
                if owns(last, channel):
                    between = not between
                elif not between:
                    # It enters by an express port, so its ports cannot be told from their order.
                    for fibre in section.fibres:
                        channels[fibre].add(channel)
                    break
    return {fibre for fibre, used in channels.items() if len(used) < ports.get(fibre, math.inf)}


def _has_a_pair(link: Link, taken: set[int]) -> bool:
    return link.spare_fibres is None or link.spare_fibres // 2 > sum(
        2 * n <= link.spare_fibres for n in taken
    )


def _no_pair(link: Link, has_filters: bool, takers: str) -> str:
    if has_filters:
        return (
            f"Link {link.id} has no spare pair left, and is set to stay dark. Allow WDM on it, or add fibre."
        )
    if (link.spare_fibres or 0) < 2:
        return (
            f"Link {link.id} has {count(link.spare_fibres or 0, 'spare fibre')}. Add fibre, to make a pair."
        )
    return f"Built {takers} have taken every spare pair of link {link.id}, and no filter has room. Add fibre."


def _most_loss(optic: Part, amplifiers: list[Part], light: Light) -> float:
    """No less than any equipment lets this optic's light lose on one link."""
    if optic.band not in AMPLIFIED_BANDS or not amplifiers:
        return reach(optic) - light.margin_db
    weakest, strongest = ends(optic.launch)
    sent = max(weakest, max(part.output or 0 for part in amplifiers) - (strongest - weakest))
    quietest = min(part.noise_figure or 0 for part in amplifiers)
    amplified = -math.inf if optic.osnr is None else optic.osnr + light.osnr_margin_db - IDEAL_OSNR + quietest
    return sent - min(amplified, weakest - reach(optic) + light.margin_db)

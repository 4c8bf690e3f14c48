"""What a network lacks for its light to be planned at all."""

from collections.abc import Iterator

from ringplanner.model.equipment.catalogue import LINE_OPTIC
from ringplanner.model.inventory import State
from ringplanner.model.light.offer import Offer
from ringplanner.model.network import Network
from ringplanner.text.words import count, listed, suggestion


def lacking_for_light(network: Network) -> Iterator[str]:
    if not (light := network.settings.light):
        return
    plant, offer = network.plant, network.offer
    if blank := [f'"{k.id}"' for k in network.links if k.loss is None and plant.link_km[k.id] is None]:
        yield (
            f"Light cannot be planned over {count(len(blank), 'link')} with neither a length nor a loss: "
            f"{listed(blank)}. Give each its length or its loss in dB, or switch light off."
        )
    for rate, wanted_by in _rates_wanted(network).items():
        if not offer.optics_for(rate):
            yield _no_optic(network, rate, wanted_by)
    yield from dict.fromkeys(_record_faults(network))
    optics = [part.name for part in offer.of_item(LINE_OPTIC)]
    for chosen in light.optics:
        about = f'The optic chosen between "{chosen.a}" and "{chosen.b}"'
        if chosen.optic not in optics:
            yield (
                f'{about}, "{chosen.optic}", is no line optic on offer.{suggestion(chosen.optic, optics)} '
                "Choose another, or leave the choice to the planner."
            )
        for site in (site for site in (chosen.a, chosen.b) if site not in plant.node_by_id):
            yield f'{about}: there is no node "{site}".{suggestion(site, plant.node_by_id)}'


def _record_faults(network: Network) -> Iterator[str]:
    parts, units = network.offer.part_named, {unit.id for unit in network.units}
    for name in (*(unit.part for unit in network.units), *(section.optic for section in network.sections)):
        if name not in parts or not parts[name].has_figures:
            yield f'The built light has a part "{name}" whose figures are not known. Add it to the catalogue.'
    for section in network.sections:
        about, links = f'The built light of "{section.of}"', (fibre.link for fibre in section.fibres)
        if network.plant.nodes_reached(section.a, links)[-1:] != [section.b]:
            yield (
                f"{about} no longer has its fibre between {listed(sorted((section.a, section.b)))}. "
                "Undo the change, or unlock its ring and switch it off."
            )
        for step in (step for step in section.path if isinstance(step, str) and step not in units):
            yield f'{about} passes "{step}", which is not among the network\'s "units". Put it back.'


def _rates_wanted(network: Network) -> dict[str | None, str]:
    """The rates that a new ring may have, each with the first thing that asks for it."""
    rates: dict[str | None, str] = {}
    inventory = network.inventory
    for path in network.lightpaths:
        if network.needs_a_ring(path) and path.id not in inventory.carried_ids:
            rates.setdefault(path.rate, f'lightpath "{path.id}"')
    if any(circuit.protected and circuit.id not in inventory.carried_ids for circuit in network.circuits):
        for kind in network.settings.ring_types:
            rates.setdefault(kind.rate, f"ring type {kind}")
    for ring in network.locked_rings:
        if inventory.state_of_ring(ring.id) is State.PINNED:
            rates.setdefault(network.demand.ring_rate(ring), f'pinned ring "{ring.id}"')
    return rates


def _no_optic(network: Network, rate: str | None, wanted_by: str) -> str:
    if not rate:
        return (
            f"The {wanted_by} has no rate, so no optic can be chosen for it. "
            "Give every lightpath its rate, or switch light off."
        )
    has_generic = bool(Offer(network.catalogue, True, ()).optics_for(rate))
    generic = ", or allow the generic parts beside it (--generic-parts)" if has_generic else ""
    return (
        f"The catalogue has no line optic with figures for {rate}, which the {wanted_by} needs. "
        f"Add one with its band, launch and receive powers{generic}."
    )

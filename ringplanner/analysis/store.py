"""What a design leaves in the store of spares."""

from dataclasses import replace

from ringplanner.analysis.materials import Line, bill_of_materials, wanted
from ringplanner.inventory.spares import drawn
from ringplanner.model import Design, Network
from ringplanner.model.inventory import Spare


def left_in_store(network: Network, design: Design) -> tuple[Spare, ...]:
    """Once the design has had its share, and before anything that it takes out comes in."""
    lines = bill_of_materials(network, design) if network.spares else []
    return drawn(network.spares, [wanted(network, line, line.from_store) for line in lines])[1]


def with_store_drawn(before: Network, planned: Design, network: Network, design: Design) -> Network:
    """Some of what was `planned` now stands. The spares that its bill sent there have left the store."""
    if not before.spares:
        return network

    def key(line: Line) -> object:
        return line.site, line.item, line.rate, line.part_number

    missing = {key(line): line.quantity - line.installed for line in bill_of_materials(network, design)}
    wants = [
        wanted(before, line, min(line.from_store, line.quantity - line.installed - missing.get(key(line), 0)))
        for line in bill_of_materials(before, planned)
    ]
    return replace(network, spares=drawn(network.spares, wants)[1])

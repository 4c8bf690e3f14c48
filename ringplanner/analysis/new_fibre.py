"""The links that a design runs on, and that have yet to be laid."""

from ringplanner.model import Design, Link, Network
from ringplanner.text.lengths import length_text
from ringplanner.text.words import listed


def links_to_lay(network: Network, design: Design) -> list[Link]:
    unlaid = network.inventory.unlaid_links
    used = unlaid and unlaid & design.used_links
    return [link for link in network.links if link.id in used] if used else []


def link_text(network: Network, link: Link) -> str:
    km = network.plant.link_km[link.id]
    return f"{link.id} from {link.a} to {link.b}{f' ({length_text(km, network.length_unit)})' if km else ''}"


def new_fibre_warning(network: Network, design: Design) -> list[str]:
    texts = [link_text(network, link) for link in links_to_lay(network, design)]
    return (
        [f"Needs fibre that is not laid yet, and is not in the order: {listed(texts, 3)}."] if texts else []
    )

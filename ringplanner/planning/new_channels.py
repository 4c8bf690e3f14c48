"""Channels for a design's new rings and systems."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from ringplanner.model import Bearer, Network
from ringplanner.planning.channels.assigning import assign_channels
from ringplanner.planning.routing.plant import PlantGraph

New = TypeVar("New", bound=Bearer)


def with_channels(
    network: Network, plant: PlantGraph, new: Sequence[New], others: Iterable[Bearer]
) -> list[New]:
    """They keep off the channels of the design's `others`, of unlocked rings and of kept systems."""
    inventory = network.inventory
    taken = plant.channels_of([*others, *inventory.unlocked, *inventory.system_by_id.values()])
    channels = assign_channels([links for links, _ in plant.channels_of(new)], taken)
    return [replace(each, channel=channel) for each, channel in zip(new, channels, strict=True)]

"""The lengths of a design's routes, and which of them are detours."""

from collections.abc import Iterable
from typing import NamedTuple

from ringplanner.model import COST, Design, Network
from ringplanner.model.route_text import route_text
from ringplanner.text.words import count


class Detour(NamedTuple):
    """Lengths are None if that of any link is unknown."""

    id: str
    default_route: str
    default_km: float | None
    route: str
    km: float | None

    @property
    def percent_longer(self) -> float | None:
        return 100 * (self.km / self.default_km - 1) if self.km is not None and self.default_km else None


def detours(network: Network, design: Design) -> list[Detour]:
    found = []
    for item in design.rerouted:
        start = network.demand.lightpath_by_id[item.id].a
        old, new = item.default_links, design.route_of(item.id, start)
        texts = (route_text(network, start, links) for links in (old, new))
        found.append(
            Detour(
                item.id, next(texts), network.plant.route_km(old), next(texts), network.plant.route_km(new)
            )
        )
    return found


def detours_text(network: Network, design: Design) -> str:
    saved = "money" if network.settings.minimise == COST else "ADMs"
    return f"{count(len(design.rerouted), 'lightpath')} rerouted to save {saved}"


def _known(lengths: Iterable[float | None]) -> list[float]:
    found = list(lengths)
    return [] if None in found else [km for km in found if km is not None]


def fibre_km(network: Network, design: Design) -> float | None:
    """The circumferences of all the rings: km of one wavelength on a fibre pair."""
    lengths = _known(network.plant.route_km(ring.links) for ring in design.rings)
    return sum(lengths) if lengths else None


def longest_route_km(network: Network, design: Design) -> float | None:
    """Of the lightpaths that carry traffic in rings."""
    paths = (path for ring in design.rings for path in ring.lightpaths if not path.added)
    return max(_known(network.plant.route_km(path.links) for path in paths), default=None)

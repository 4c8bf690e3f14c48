"""The lines that show where one service runs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ringplanner.analysis.ways import ways_of
from ringplanner.drawing.colours import Colours
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.scene import Trace
from ringplanner.drawing.map.traces import service_item
from ringplanner.drawing.outgoing import Outgoing
from ringplanner.model import Design, Lightpath, Network

# It gives the links from a to b of a service that the design does not place.
Routes = Callable[[Lightpath], Sequence[str]]


@dataclass(frozen=True)
class ServiceWays:
    network: Network
    design: Design | None
    routes: Routes
    geometry: Geometry
    colours: Colours
    outgoing: Outgoing | None = None

    def of(self, name: str, number: int, strong: bool) -> Iterator[Trace]:
        """One for each leg. Without a design, `number` picks the colour."""
        design, colours, directed = self.design, self.colours, self.geometry.directed
        path, item = self.network.demand.service_by_id[name].as_lightpath, service_item(self.network, name)
        ways, noun = ways_of(design, name) if design else [], self.network.demand.service_noun
        if design and strong and name in design.default_links:
            hops = directed(path.a, design.default_links[name])
            yield Trace(item, hops, colours.muted, "its route before the detour", dashed=True)
        for way in ways:
            hops = directed(way.a, way.links)
            if design and way.ring:
                colour = colours.ring((self.outgoing or design).ring_number[way.ring.id])
                yield Trace(item, hops, colour, f"a {noun} on a ring", strong=strong, tag=way.ring.id)
            else:
                tag = way.system.id if way.system else "tail"
                yield Trace(item, hops, colours.system, "an unprotected stretch", 0, True, strong, tag)
        if not ways and not (self.outgoing and self.outgoing.shows_before):
            colour = colours.bad if design else colours.ring(number)
            meaning = f"an unprotected {noun}" if design else f"a {noun}"
            yield Trace(item, directed(path.a, self.routes(path)), colour, meaning, strong=strong)

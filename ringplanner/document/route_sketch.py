"""The route of a lightpath while it is being drawn."""

from collections.abc import Sequence
from typing import NamedTuple

from ringplanner.model.network import Lightpath
from ringplanner.planning.routing.causes import Cause
from ringplanner.planning.routing.router import Router


class Stop(NamedTuple):
    """A node to pass, and the link to reach it by if the user has picked one."""

    node: str
    link: str | None = None


class Sketch(NamedTuple):
    """`links` is None if there is no such route, and `fault` says why it cannot be protected."""

    links: tuple[str, ...] | None
    fixed: bool
    fault: str = ""


def sketch_route(router: Router, stops: Sequence[Stop]) -> Sketch:
    """Two ends alone get the default route. With more, each stop is reached by the shortest way."""
    plant, a, b = router.plant, stops[0].node, stops[-1].node
    numbers = [plant.node_number[stop.node] for stop in stops]
    if len(stops) == 2 and not stops[1].link:
        route = router.route(Lightpath("", a, b))
        if isinstance(route, Cause):
            shortest = plant.shortest(numbers[0], numbers[1])
            return Sketch(shortest and plant.link_names(shortest.links), False, route.reason)
        return Sketch(plant.link_names(route.links), False)
    passed, links = [numbers[0]], list[int]()
    for place, stop in enumerate(stops[1:], 1):
        if stop.link:
            leg = plant.named_route(stops[place - 1].node, [stop.link])
        elif found := plant.shortest(passed[-1], numbers[place], passed):
            leg = found
        else:
            return Sketch(None, True, f"{stop.node} cannot be reached without crossing the route so far.")
        if numbers[place] in passed:
            return Sketch(None, True, f"The route already passes {stop.node}.")
        passed += leg.nodes[1:]
        links += leg.links
    verdict = router.route(Lightpath("", a, b, plant.link_names(links)))
    return Sketch(plant.link_names(links), True, verdict.reason if isinstance(verdict, Cause) else "")

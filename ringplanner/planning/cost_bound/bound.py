"""The bound in money: first what needs no solver, and then two programs side by side."""

from contextlib import closing

from ringplanner.model import Design, Progress
from ringplanner.planning.circuits.bound.programs import Clock
from ringplanner.planning.cost_bound.needs import Needs
from ringplanner.planning.cost_bound.order import Order
from ringplanner.planning.cost_bound.rings import add_rings
from ringplanner.planning.searches import Searches
from ringplanner.planning.workers import Workers, as_job

# With more pairs of sites and sizes of circuit than this, the rings' program takes too long even to write.
MOST_FOR_RINGS = 3000
# With more variables, whole numbers take all the time and add little to what fractions prove.
MOST_IN_WHOLE_NUMBERS = 400


def cost_bound(searches: Searches, fewest: Design, progress: Progress, deadline: float) -> float:
    """`fewest` is a verified design with a proved bound on its ADMs. A missing price counts as nothing."""
    needs = Needs(searches, fewest)
    by_site = Order(needs)
    bounds = [by_site.floor]

    def is_up() -> bool:
        is_proved = fewest.cost is not None and needs.fixed + max(bounds) >= fewest.cost
        return is_proved or workers.time_is_up()

    clock = Clock(is_up, lambda: deadline - progress.seconds)

    def with_rings() -> None:
        if 0 < len(needs.circuits) <= MOST_FOR_RINGS and not needs.network.hubs:
            add_rings(order := Order(needs))
            order.solve(clock, bounds.append, whole=order.size <= MOST_IN_WHOLE_NUMBERS)

    with closing(Workers(progress, deadline, lambda: progress.advance(0))) as workers:
        workers.run([as_job(lambda: by_site.solve(clock, bounds.append)), as_job(with_rings)])
    return max(0.0, round(needs.fixed + max(bounds), 6))

"""The shortest ring of two routes between two nodes."""

import heapq
import math
from collections.abc import Collection, Iterator

from ringplanner.planning.routing.plant import Plant, Route

Hop = tuple[int, int, int]  # from, to, link


def shortest_disjoint_pair(plant: Plant, first: Route) -> tuple[Route, Route] | None:
    """Two routes with the ends of the shortest route `first` and nothing else in common, shorter first.

    Suurballe's method: the second search may run backwards along `first`, which cancels those hops.
    Risks and limits are ignored.
    """
    a, b = first.nodes[0], first.nodes[-1]
    taken = set(zip(first.nodes, first.nodes[1:], first.links, strict=False))
    backwards = {head: (tail, link) for tail, head, link in taken}
    # A state is a node, and whether it was entered from off `first`: then the only way on is back.
    best: dict[tuple[int, bool], float] = {(a, False): 0.0}
    came: dict[tuple[int, bool], tuple[tuple[int, bool], int]] = {}
    queue, used = [(0.0, (a, False))], set(first.links)
    while queue:
        km, state = heapq.heappop(queue)
        node, must_go_back = state
        if km > best[state] or node == b:
            continue
        steps = [((far, far in backwards), link, plant.km[link]) for far, link in plant.hops[node]]
        steps = [] if must_go_back else [step for step in steps if step[1] not in used]
        if node in backwards:
            tail, link = backwards[node]
            steps.append(((tail, False), link, -plant.km[link]))
        for beyond, link, length in steps:
            if beyond[0] != a and km + length < best.get(beyond, math.inf) - 1e-12 * (1 + first.km):
                best[beyond], came[beyond] = km + length, (state, link)
                heapq.heappush(queue, (km + length, beyond))
    state = (b, True)
    if state not in came:
        return None
    while state in came:
        previous, link = came[state]
        taken ^= {(state[0], previous[0], link) if link in used else (previous[0], state[0], link)}
        state = previous
    shorter, longer = sorted(_routes_in(plant, taken, a, b), key=lambda route: route.km)
    return shorter, longer


def _routes_in(plant: Plant, hops: Collection[Hop], a: int, b: int) -> Iterator[Route]:
    onward = {tail: (head, link) for tail, head, link in hops}
    for _, node, link in sorted(hop for hop in hops if hop[0] == a):
        links = [link]
        while node != b:
            node, link = onward[node]
            links.append(link)
        yield plant.route(a, links)


def shortest_pair_without_shared_risk(plant: Plant, a: int, b: int, nodes: Collection[int]) -> Route | None:
    """The shorter route of the shortest pair among `nodes` that shares no risk, by integer programming."""
    import highspy

    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    hops = [
        (tail, head, link)
        for tail in sorted(nodes)
        for head, link in plant.hops[tail]
        if head in nodes and head != a and tail != b
    ]
    legs = [{hop: solver.addBinary(obj=plant.km[hop[2]]) for hop in hops} for _ in range(2)]
    for node in sorted(nodes):
        entering = [hop for hop in hops if hop[1] == node]
        leaving = [hop for hop in hops if hop[0] == node]
        for leg in legs:
            balance = solver.qsum(leg[hop] for hop in leaving) - solver.qsum(leg[hop] for hop in entering)
            solver.addConstr(balance == (node == a) - (node == b))
        if node not in (a, b):
            solver.addConstr(solver.qsum(leg[hop] for leg in legs for hop in entering) <= 1)
    first_runs = {risk: solver.addBinary() for risk in plant.route_risks([link for _, _, link in hops])}
    for hop in hops:
        solver.addConstr(legs[0][hop] + legs[1][hop] <= 1)
        for risk in plant.risks[hop[2]]:
            solver.addConstr(legs[0][hop] <= first_runs[risk])
            solver.addConstr(legs[1][hop] <= 1 - first_runs[risk])
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    values = solver.getSolution().col_value
    chosen = [hop for leg in legs for hop in hops if values[leg[hop].index] > 0.5]
    return min(_routes_in(plant, chosen, a, b), key=lambda route: route.km)

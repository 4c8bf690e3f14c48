"""Whether any ring joins two nodes under shared risks and a length limit.

With shared risks the question is NP-complete, so what two quick tests leave open goes to an
integer program.
"""

import math
from collections.abc import Mapping, Sequence

import networkx as nx

from ringplanner.model.network import Link


def ring_exists(links: Sequence[Link], km: Mapping[str, float], a: str, b: str, max_km: float) -> bool:
    """`links` must form a biconnected block that holds `a` and `b`."""
    if max_km < math.inf and _shortest_cycle_km(links, km, a, b) > max_km:
        return False
    risks = {risk for link in links for risk in link.risks}
    for risk in risks:
        spared = nx.Graph((link.a, link.b) for link in links if risk not in link.risks)
        if a not in spared or b not in spared or not nx.has_path(spared, a, b):
            return False
    return not risks or _has_risk_disjoint_pair(links, km, a, b, max_km)


def _shortest_cycle_km(links: Sequence[Link], km: Mapping[str, float], a: str, b: str) -> float:
    """Two units of cheapest flow, in which each node and link carries at most one."""
    residual = nx.DiGraph()
    for link in links:
        for tail, head in ((link.a, link.b), (link.b, link.a)):
            # Whole numbers, so that rounding cannot make a negative cycle.
            residual.add_edge(("out", tail), (link.id, tail, head), weight=int(km[link.id] * 2**50))
            residual.add_edge((link.id, tail, head), ("in", head), weight=0)
            if head not in (a, b):
                residual.add_edge(("in", head), ("out", head), weight=0)
    first, path = nx.single_source_dijkstra(residual, ("out", a), ("in", b))
    for tail, head in nx.utils.pairwise(path):
        residual.add_edge(head, tail, weight=-residual[tail][head]["weight"])
        residual.remove_edge(tail, head)
    return float(first + nx.bellman_ford_path_length(residual, ("out", a), ("in", b))) / 2**50


def _has_risk_disjoint_pair(
    links: Sequence[Link], km: Mapping[str, float], a: str, b: str, max_km: float
) -> bool:
    import highspy

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_feasibility_tolerance", 1e-9)
    nodes = {end for link in links for end in (link.a, link.b)}
    # Each node, link and risk belongs to one of the two routes.
    owner = {risk: model.addBinary() for link in links for risk in link.risks}
    node_owner = {node: model.addBinary() for node in nodes - {a, b}}
    link_owner = {link.id: model.addBinary() for link in links}
    length = highspy.highs_linear_expression()
    for second in (False, True):
        surplus = {node: highspy.highs_linear_expression() for node in nodes}
        for link in links:
            forth, back = model.addBinary(), model.addBinary()
            surplus[link.a] += forth - back
            surplus[link.b] += back - forth
            length += km[link.id] * (forth + back)
            needs = [link_owner[link.id], *(owner[risk] for risk in link.risks)]
            for need in needs + [node_owner[end] for end in (link.a, link.b) if end in node_owner]:
                model.addConstr(forth + back <= (need if second else 1 - need))
        for node, flow in surplus.items():
            model.addConstr(flow == (node == a) - (node == b))
    if max_km < math.inf:
        model.addConstr(length <= max_km)
    model.run()
    return bool(model.getModelStatus() == highspy.HighsModelStatus.kOptimal)

"""One run of the planner, from network to design."""

from ringplanner.model.design import Design
from ringplanner.model.network import Network
from ringplanner.planning.end_nodes import MATCHING, chains_of, match_ends
from ringplanner.planning.guarantees import guarantees
from ringplanner.planning.matching_bound import matching_bound, most_attachments
from ringplanner.planning.progress import Progress
from ringplanner.planning.rings import build_rings
from ringplanner.planning.rpa import ADJUSTING, COMPLETING, adjust_partition, one_plus_one, rpa_load
from ringplanner.planning.traffic import ROUTING, route_traffic

STAGES = (ROUTING, MATCHING, ADJUSTING, COMPLETING)


def make_design(network: Network, method: str, progress: Progress) -> Design:
    traffic, unprotected = route_traffic(network, progress)
    routes = traffic.default_routes()
    partner = match_ends(traffic, routes, progress)
    bound = matching_bound(traffic, most_attachments(traffic, progress, partner))
    chains = adjust_partition(traffic, chains_of(routes, partner), progress)
    rpa_adms = traffic.adms(chains)
    if method == "trivial":
        chains = one_plus_one(routes)
    elif method == "rpa-load":
        chains = rpa_load(traffic, progress)
    elif method == "best":
        chains = min(chains, rpa_load(traffic, progress), key=traffic.adms)
    adms = traffic.adms(chains)
    return Design(
        method=method,
        adms=adms,
        lower_bound=bound,
        optimal=adms == bound,
        rings=build_rings(traffic, chains, network.lightpath_by_id, progress),
        unprotected=tuple(unprotected),
        notes=tuple(guarantees(traffic, method)),
        rpa_adms=rpa_adms,
        fingerprint=network.fingerprint,
    )

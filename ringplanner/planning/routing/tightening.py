"""The least fibre for a ring whose ADMs are given."""

from collections.abc import Sequence

from ringplanner.planning.routing.plant import PlantGraph, Route


def tightened(plant: PlantGraph, hops: Sequence[Route]) -> list[Route]:
    """Each hop is as short as the others let it be."""
    spans, sites, changed = list(hops), [hop.nodes[0] for hop in hops], True
    while changed:
        changed = False
        for place, span in enumerate(spans):
            avoid = [site for site in sites if site not in (span.nodes[0], span.nodes[-1])]
            avoid += (claim for other in spans if other is not span for claim in plant.claims(other))
            shorter = plant.shortest(span.nodes[0], span.nodes[-1], avoid, span.km)
            if shorter and shorter.km < span.km * (1 - 1e-9):
                spans[place], changed = shorter, True
    return spans

"""The tables that say how each lightpath and circuit is carried."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from operator import itemgetter

from ringplanner.analysis.delays import ROUNDABOUT_TIMES, Distance, delay_ms, distances
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.light.equipment import ring_channel
from ringplanner.analysis.tasks import cross_connects
from ringplanner.analysis.ways import Way, way_of, ways_of
from ringplanner.exporting.sheets import Cell, Sheet, rounded, with_own_columns
from ringplanner.model import Circuit, Design, Network
from ringplanner.model.rings.slot_text import slots_text, stored_text
from ringplanner.model.route_text import route_text
from ringplanner.text.names import Names

_START, _END = ("ring", "channel"), ("a", "b", "rate", "status", "km", "route", "links", "reason")
_DELAYS = (
    "km at work",
    "ms at work",
    "km after worst cut",
    "ms after worst cut",
    "shortest km",
    f"over {ROUNDABOUT_TIMES} times shortest",
)


def _route(network: Network, start: str, links: Sequence[str] | None) -> Sequence[Cell]:
    if not links:
        return None, None, None
    return rounded(network.plant.route_km(links)), route_text(network, start, links), " | ".join(links)


def _bearer(network: Network, design: Design, way: Way | None) -> Sequence[Cell]:
    """The column of rings names a system or a wavelength too."""
    bearer = (way.ring or way.system) if way else None
    return (bearer.id, ring_channel(network, design, bearer)) if bearer else (None, None)


def _lightpath_rows(network: Network, design: Design, exposure: Exposure) -> Iterator[Sequence[Cell]]:
    for ring in design.rings:
        rate, channel = network.demand.ring_rate(ring), ring_channel(network, design, ring)
        for path in ring.lightpaths:
            status = "added" if path.added else exposure.status(path.service)
            route = _route(network, path.a, path.links)
            yield ring.id, channel, path.service, path.a, path.b, rate, status, *route, None
    for item in design.carried:
        for leg in item.legs if item.id in network.demand.lightpath_by_id else ():
            if not leg.ring:
                about = network.demand.lightpath_by_id[item.id].rate, exposure.status(item.id)
                bearer = _bearer(network, design, way_of(design, item.id, leg))
                yield *bearer, item.id, leg.a, leg.b, *about, *_route(network, leg.a, leg.links), "A tail."
    for lost in design.unprotected:
        if own := network.demand.lightpath_by_id.get(lost.id):
            way = next(iter(ways_of(design, own.id)), None)
            links = way.links[:: 1 if way.a == own.a else -1] if way else own.links
            yield (
                *_bearer(network, design, way),
                own.id,
                own.a,
                own.b,
                own.rate,
                exposure.status(own.id),
                *_route(network, own.a, links),
                lost.reason,
            )


def lightpaths_sheet(network: Network, design: Design) -> Sheet:
    """A row for each lightpath, or each leg of one: ring by ring, then tails, then the unprotected."""
    rows = list(_lightpath_rows(network, design, Exposure.of(network, design)))
    return with_own_columns(
        Sheet("Lightpaths", (*_START, "lightpath", *_END), rows), network, "lightpaths", 2
    )


def _circuit_rows(
    network: Network,
    design: Design,
    circuit: Circuit,
    status: str,
    reason: str | None,
    route: Callable[[str, Sequence[str]], Sequence[Cell]],
) -> Iterator[Sequence[Cell]]:
    legs = design.legs_of.get(circuit.id, ())
    if not legs:
        ends = circuit.id, circuit.a, circuit.b, circuit.rate
        yield None, None, *ends, "unprotected", None, None, None, reason, None, None, None
    for number, leg in enumerate(legs, 1):
        way = way_of(design, circuit.id, leg)
        about = circuit.id, leg.a, leg.b, circuit.rate, status, *route(leg.a, way.links)
        bearer = way.ring or way.system
        yield (
            *_bearer(network, design, way),
            *about,
            reason
            or (None if way.ring else "A system, which nothing protects." if leg.system else "A tail."),
            stored_text(leg) or None,
            f"{number} of {len(legs)}",
            slots_text(leg, bearer.rate if bearer else None, circuit.rate) or None,
        )


def circuits_sheet(network: Network, design: Design) -> Sheet:
    """A row for each leg of each circuit."""
    exposure, reasons = Exposure.of(network, design), {item.id: item.reason for item in design.unprotected}
    route = cache(partial(_route, network))
    rows = [
        row
        for circuit in network.circuits
        for row in _circuit_rows(
            network, design, circuit, exposure.status(circuit.id), reasons.get(circuit.id), route
        )
    ]
    return with_own_columns(
        Sheet("Circuits", (*_START, "circuit", *_END, "slots", "leg", "timeslots"), rows),
        network,
        "circuits",
        2,
    )


def _delay_cells(distance: Distance) -> Sequence[Cell]:
    figures = distance.km, delay_ms(distance.km), distance.worst_km, delay_ms(distance.worst_km)
    return *map(rounded, (*figures, distance.shortest_km)), "yes" if distance.is_roundabout else None


def _with_delays(sheet: Sheet, found: Mapping[str, Distance]) -> Sheet:
    """Each leg's row has the whole service's figures. They follow even the user's columns, so none moves."""
    cells_of = cache(_delay_cells)
    cells: dict[Cell, Sequence[Cell]] = {name: cells_of(distance) for name, distance in found.items()}
    rows = [(*row, *cells.get(row[len(_START)], (None,) * len(_DELAYS))) for row in sheet.rows]
    return Sheet(sheet.title, (*sheet.headings, *map(Names(sheet.headings).claim, _DELAYS)), rows)


def lightpaths_with_delays(network: Network, design: Design) -> Sheet:
    found = distances(network, design, network.demand.lightpath_by_id)
    return _with_delays(lightpaths_sheet(network, design), found)


def circuits_with_delays(network: Network, design: Design) -> Sheet:
    found = distances(network, design, network.demand.circuit_by_id)
    return _with_delays(circuits_sheet(network, design), found)


def services_sheet(network: Network, design: Design) -> Sheet:
    """Both in one table, for a format that holds only one."""
    if not network.circuits:
        return lightpaths_sheet(network, design)
    sheets = lightpaths_sheet(network, design), circuits_sheet(network, design)
    headings = list(dict.fromkeys([*sheets[0].headings[:3], *sheets[1].headings, *sheets[0].headings]))
    rows: list[Sequence[Cell]] = []
    for sheet in sheets:
        # A column that it lacks takes the None that is put at the end of each row.
        places = {heading: place for place, heading in enumerate(sheet.headings)}
        pick = itemgetter(*(places.get(heading, -1) for heading in headings))
        rows += (pick((*row, None)) for row in sheet.rows)
    return Sheet("Services", headings, rows)


def cross_connects_sheet(network: Network, design: Design) -> Sheet:
    return Sheet(
        "Cross-connects",
        ("site", "ring", "service", "rate", "slots", "toward", "port"),
        cross_connects(network, design),
    )

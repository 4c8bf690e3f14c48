"""A design's headline figures, in words."""

from ringplanner.model.design import Design, Unprotected
from ringplanner.model.network import Network
from ringplanner.text.words import count, figure, listed


def unprotectable(network: Network, design: Design) -> list[Unprotected]:
    """Those that should have had a ring."""
    return [item for item in design.unprotected if item.id not in network.unprotected_by_choice]


def by_choice(network: Network) -> list[str]:
    """A sentence on the lightpaths that are to have no ring, if there are any."""
    number = len(network.unprotected_by_choice)
    return [f"{count(number, 'lightpath')} unprotected by choice"] if number else []


def verdict(network: Network, design: Design) -> str:
    if not design.rings:
        return "nothing can be protected" if unprotectable(network, design) else "no lightpaths to protect"
    given = f", given the {count(design.locked, 'locked ring')}" if design.locked else ""
    if design.optimal:
        return f"proved optimal{given}"
    gap = design.adms - design.lower_bound
    return f"at most {count(gap, 'ADM')} ({gap / design.adms:.1%}) from optimal{given}"


def assumptions(network: Network, design: Design) -> str:
    """What the bound holds for, besides the locked rings that the verdict names."""
    settings, built = network.settings, network.locked_lightpaths
    fixed = {path.links is not None for path in network.lightpaths if path.protected and path.id not in built}
    longer = f"routes up to {figure(100 * (settings.max_detour - 1))}% longer than the shortest"
    given = ["the fixed routes"] * (True in fixed)
    given += [longer if settings.max_detour > 1 else "any shortest routes"] * (False in fixed)
    given += ["the ring limits"] * bool(settings.max_ring_adms or settings.max_ring_km)
    return f"for {listed(given)}" if given and design.rings else ""


def full_verdict(network: Network, design: Design) -> str:
    return ", ".join(filter(None, (verdict(network, design), assumptions(network, design))))


def compared_adms(design: Design) -> dict[str, int]:
    figures = {
        "1+1": design.one_plus_one_adms,
        "RPA": design.rpa_adms,
        "this design": design.adms,
        "lower bound": design.lower_bound,
    }
    return {name: value for name, value in figures.items() if value is not None}


def comparison(design: Design) -> str:
    return ", ".join(f"{name}: {value:,}" for name, value in compared_adms(design).items())


def saving(design: Design) -> str:
    saved = design.one_plus_one_adms - design.adms
    share, side = abs(saved) / max(1, design.one_plus_one_adms), "fewer" if saved >= 0 else "more"
    return f"{count(abs(saved), 'ADM')} ({share:.0%}) {side} than 1+1"


def headline(network: Network, design: Design) -> str:
    return (
        f"{count(design.adms, 'ADM')} in {count(len(design.rings), 'ring')}, {full_verdict(network, design)}"
    )


def channels(design: Design) -> str:
    return f"{count(design.channels, 'channel')}; the busiest link needs {design.busiest_load:,}"


def rules(network: Network) -> str:
    settings = network.settings
    limits = [
        settings.max_ring_adms and f"at most {settings.max_ring_adms} ADMs a ring",
        settings.max_ring_km and f"at most {figure(settings.max_ring_km)} km a ring",
    ]
    longer = f"routes may be up to {figure(100 * (settings.max_detour - 1))}% longer than the shortest"
    routes = longer if settings.max_detour > 1 else "routes as fixed, or else the shortest"
    return f"{listed(limit for limit in limits if isinstance(limit, str)) or 'no ring limits'}; {routes}"


def longer_routes_may_help(network: Network, design: Design) -> bool:
    """Whether routes that nobody fixed were held to the shortest, and some ring then needed closing."""
    open_rings = (ring for ring in design.rings if not ring.locked and ring.lightpaths[-1].added)
    carried = (network.lightpath_by_id[p.id] for ring in open_rings for p in ring.lightpaths if not p.added)
    return network.settings.max_detour == 1 and any(path.links is None for path in carried)

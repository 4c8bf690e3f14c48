"""Asking for rings to be retired or consolidated, and taking that back."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from ringplanner.model import Design, Network
from ringplanner.text.words import count, listed, those_that_apply


def has_built_rings(network: Network) -> bool:
    return any(len(ring.planned) < ring.adms for ring in network.locked_rings)


def retiring(network: Network, rings: Iterable[str]) -> Network:
    """These, and no others."""
    return replace(network, settings=replace(network.settings, retire=tuple(dict.fromkeys(rings))))


def consolidating(network: Network, moves: int | None, may_buy: bool = False) -> Network:
    return replace(network, settings=replace(network.settings, consolidate=moves, may_buy=may_buy))


def request_text(network: Network) -> str:
    """Empty if nothing is asked for."""
    settings = network.settings
    buying = ", buying if that helps" if settings.may_buy else ""
    parts = those_that_apply(
        (f"Retire {listed(settings.retire, 4)}." if settings.retire else "", settings.retire),
        (
            f"Consolidate with at most {count(settings.consolidate or 0, 'move')}{buying}.",
            settings.consolidate is not None,
        ),
    )
    return " ".join(parts)


def still_holds(design: Design, network: Network, marked: Collection[str]) -> bool:
    """Whether a design is still the answer once these services have been allowed or forbidden to move."""
    fixed = {name for name in marked if not network.demand.service_by_id[name].movable}
    may_save_more = network.settings.consolidate is not None and len(fixed) < len(marked)
    return fixed.isdisjoint(design.moves) and not may_save_more

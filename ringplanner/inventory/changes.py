"""What one network changes in another, found by comparing the two and not by asking how it came about."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from enum import Enum
from typing import Any, NamedTuple

from ringplanner.inventory.light import recorded_light
from ringplanner.model import Leg, Link, Network, Ring, State, System
from ringplanner.model.demand import is_same_service
from ringplanner.model.equipment.rates import rate_class
from ringplanner.model.rings.slot_text import slots_text
from ringplanner.text.lengths import KM, in_unit
from ringplanner.text.words import capitalised, count, listed, those_that_apply

_MARKS = {"protected": "protected", "movable": "movable"}
_FIELDS = {
    "node": {"x": "x", "y": "y", "equipment": "equipment", "hub": "hub", "aliases": "other names"},
    "link": {
        "a": "from",
        "b": "to",
        "km": "km",
        "risks": "shared risks",
        "loss": "loss",
        "spare_fibres": "spare fibres",
    },
    "lightpath": {"a": "from", "b": "to", "rate": "rate", "links": "route", **_MARKS},
    "circuit": {"a": "from", "b": "to", "rate": "signal", **_MARKS},
}
RING, SYSTEM, WAVELENGTH = "built ring", "built system", "built wavelength"


class Verb(Enum):
    """In the order in which a headline names them."""

    LOSES = "loses"
    MOVES = "moves"
    ADDS = "adds"
    CEASES = "ceases"
    REMOVES = "removes"
    CHANGES = "changes"


class Change(NamedTuple):
    verb: Verb
    noun: str
    name: str
    # A sentence. An addition has none.
    text: str = ""
    # It moves or forgets something live that the user has not named, and so needs their word.
    unasked: bool = False


def changes_between(before: Network, after: Network, asked: Collection[str] = ()) -> list[Change]:
    """`asked` are the services that the user has said are in another place. The gravest come first."""
    found = [
        *_ring_changes(before, after),
        *_system_changes(before, after),
        *_lost_light(before, after),
        *_moves(before, after, asked),
        *_edits(before, after),
    ]
    order = list(Verb)
    return sorted(found, key=lambda change: (not change.unasked, order.index(change.verb)))


def headline(changes: Sequence[Change]) -> str:
    clauses = []
    for verb in Verb:
        nouns = Counter(noun for noun, _ in {(c.noun, c.name): None for c in changes if c.verb is verb})
        if nouns:
            clauses.append(f"{verb.value} {listed(count(number, noun) for noun, number in nouns.items())}")
    return capitalised("; ".join(clauses) or "adds nothing new")


def _edits(before: Network, after: Network) -> Iterator[Change]:
    for noun, titles in _FIELDS.items():
        is_service = noun in ("lightpath", "circuit")
        old, new = (
            network.demand.service_by_id if is_service else {i.id: i for i in getattr(network, f"{noun}s")}
            for network in (before, after)
        )
        yield from (Change(Verb.ADDS, noun, i.id) for i in getattr(after, f"{noun}s") if i.id not in old)
        for was in getattr(before, f"{noun}s"):
            about, is_live = f'The {noun} "{was.id}"', is_service and before.inventory.is_live(was.id)
            if (now := new.get(was.id)) is None:
                fate = "is ceased, and will be disconnected" if is_live else "is removed"
                yield Change(Verb.CEASES if is_service else Verb.REMOVES, noun, was.id, f"{about} {fate}.")
            elif now is not was and (values := _new_values(was, now, titles, after.length_unit)):
                cut = is_live and not after.inventory.is_live(was.id) and not is_same_service(was, now)
                # More likely a site under a new name than a customer where there is no fibre.
                stranded = cut and not all(after.plant.links_at[end] for end in (now.a, now.b))
                fate = "disconnected, and no fibre reaches its new end" if stranded else "connected afresh"
                text = f"{about}: {values}.{f' It is in service, and will be {fate}.' if cut else ''}"
                yield Change(Verb.CHANGES, noun, was.id, text, stranded)


def _new_values(was: Any, now: Any, titles: Mapping[str, str], unit: str) -> str:
    values = [(title, getattr(was, key), getattr(now, key, None)) for key, title in titles.items()]
    values = [(unit, in_unit(a, unit), in_unit(b, unit)) if t == KM else (t, a, b) for t, a, b in values]
    values += [(heading, was.columns.get(heading), value) for heading, value in now.columns.items()]
    texts = [f"{title} {_shown(old)} → {_shown(new)}" for title, old, new in values if old != new]
    if isinstance(was, Link) and was.shape != now.shape:
        texts.append("a new shape")
    return "; ".join(texts)


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return listed(value) or "(none)"
    return "(none)" if value is None else f"{value:.9g}" if isinstance(value, float) else str(value)


def _ring_changes(before: Network, after: Network) -> Iterator[Change]:
    old, new = before.inventory, after.inventory
    for name in new.ring_by_id:
        if new.state_of_ring(name) is State.BUILT and old.state_of_ring(name) is not State.BUILT:
            yield Change(Verb.ADDS, RING, name)
    for was in (ring for ring in old.rings if old.state_of_ring(ring.id) is State.BUILT):
        about, now = f'The ring "{was.id}"', new.ring_by_id.get(was.id)
        had, has = old.installed_sites(was.id), new.installed_sites(was.id)
        if now and _kind(before, was) == _kind(after, now):
            lost, why = [site for site in had if site not in has], ""
        else:
            lost, why = had, f", since it would be {_kind(after, now)}" if now else ", and would be gone"
        for site in lost:
            text = f'{about} would lose its installed ADM at "{site}"{why}.'
            yield Change(Verb.LOSES, "installed ADM", f"{was.id} {site}", text, True)
        if now is None:
            continue
        if set(was.links) != set(now.links):
            off, on = (
                [k for k in one.links if k not in other.links] for one, other in ((was, now), (now, was))
            )
            text = f"{about} would leave the fibre of {listed(off)} for {listed(on)}."
            yield Change(Verb.MOVES, RING, was.id, text, True)
        if was.channel != now.channel:
            yield Change(Verb.CHANGES, RING, was.id, f"{about}: channel {was.channel} → {now.channel}.")
        if more := [f'"{site}"' for site in has if site not in had]:
            yield Change(Verb.CHANGES, RING, was.id, f"{about} has an ADM at {listed(more)} too.")


def _system_changes(before: Network, after: Network) -> Iterator[Change]:
    """A wavelength goes with its service, and that change is told instead."""
    for noun, had, has in (
        (SYSTEM, before.systems, after.systems),
        (WAVELENGTH, before.wavelengths, after.wavelengths),
    ):
        old, new = ({each.id: each for each in systems if not each.planned} for systems in (had, has))
        yield from (Change(Verb.ADDS, noun, name) for name in new if name not in old)
        for name, was in old.items():
            about, now = f'The {noun} "{name}"', new.get(name)
            if now is None or _terminals(was) != _terminals(now):
                if noun == SYSTEM or _is_still_wanted(before, after, was.part_of or name):
                    text = f'{about} would lose its terminals at "{was.a}" and "{was.b}".'
                    yield Change(Verb.LOSES, noun, name, text, True)
            elif set(was.links) != set(now.links):
                text = f"{about} would leave the fibre of {listed(was.links)} for {listed(now.links)}."
                yield Change(Verb.MOVES, noun, name, text, True)
            elif was.channel != now.channel:
                yield Change(Verb.CHANGES, noun, name, f"{about}: channel {was.channel} → {now.channel}.")


def _terminals(system: System) -> object:
    return {system.a, system.b}, rate_class(system.rate)


def _is_still_wanted(before: Network, after: Network, name: str) -> bool:
    was, now = before.demand.service_by_id.get(name), after.demand.service_by_id.get(name)
    return bool(was and now and is_same_service(was, now))


def _lost_light(before: Network, after: Network) -> Iterator[Change]:
    kept = set(recorded_light(after).values())
    lost = {section.of for section, light in recorded_light(before).items() if light not in kept}
    for ring in before.inventory.lit_rings if lost else ():
        if hops := [f'"{hop.a}" to "{hop.b}"' for hop in ring.lightpaths if hop.id in lost]:
            text = (
                f'The ring "{ring.id}" would lose the record of its light from {listed(hops, 3)}, '
                "and the fibre pairs there would count as spare again."
            )
            yield Change(Verb.LOSES, "light record", ring.id, text, True)
    for name in after.inventory.system_by_id if lost else ():
        if name in lost:
            text = f'"{name}" would lose the record of its light, and its fibre would count as spare again.'
            yield Change(Verb.LOSES, "light record", name, text, True)


def _kind(network: Network, ring: Ring) -> str:
    rate = rate_class(network.demand.ring_rate(ring)) or ""
    return f"{rate} {ring.scheme.title or 'for lightpaths'}".strip()


def _moves(before: Network, after: Network, asked: Collection[str]) -> Iterator[Change]:
    """Of the live services that are still wanted as they were."""
    old, new = before.inventory, after.inventory
    for name in old.legs_of if old.rings != new.rings or old.carried != new.carried else ():
        if not (old.is_live(name) and _is_still_wanted(before, after, name)):
            continue
        noun = "circuit" if name in before.demand.circuit_by_id else "lightpath"
        is_live = new.state_of_service(name) is State.BUILT
        if not is_live or _footprint(before, name) != _footprint(after, name):
            start, end = _way_text(before, name), _way_text(after, name) if is_live else "no ring"
            text = f'The {noun} "{name}" is in service on {start}, and would be on {end}.'
            yield Change(Verb.MOVES, noun, name, text, name not in asked)


def _links(network: Network, leg: Leg) -> Sequence[str]:
    """Those on which it alone decides what its slots carry. On a UPSR the whole ring does."""
    ring = network.inventory.ring_by_id.get(leg.ring or "")
    return ring.links_from(leg.a, leg.b) if ring and ring.scheme.by_span else leg.links


def _footprint(network: Network, name: str) -> set[object]:
    return {
        (
            leg.bearer,
            frozenset((leg.a, leg.b)),
            frozenset(leg.slots),
            leg.tributary,
            frozenset(_links(network, leg)),
        )
        for leg in network.inventory.legs_of[name]
    }


def _way_text(network: Network, name: str) -> str:
    signal = network.demand.service_by_id[name].rate

    def leg_text(leg: Leg) -> str:
        ring, links = network.inventory.ring_by_id.get(leg.ring or ""), _links(network, leg)
        if system := network.inventory.system_by_id.get(leg.system or ""):
            return f"system {system.id} ({slots_text(leg, system.rate, signal)})"
        details = those_that_apply(
            (ring and slots_text(leg, ring.rate, signal), leg.slots), (f"along {listed(links, 4)}", links)
        )
        return f"{f'ring {leg.ring}' if leg.ring else 'a tail'} ({'; '.join(map(str, details))})"

    return " then ".join(map(leg_text, network.inventory.legs_of[name]))

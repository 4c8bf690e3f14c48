"""What differs between the versions of the files."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

from ringplanner.formats.layouts import fields_of, held_in, nested_fields
from ringplanner.model import (
    NEVER,
    Circuit,
    Design,
    Extra,
    Leg,
    Lightpath,
    Link,
    Network,
    Node,
    Part,
    Ring,
    RingLightpath,
    Settings,
)
from ringplanner.model.equipment.catalogue import ADM, CARD, FIGURES, ITEMS, PORT, Catalogue
from ringplanner.model.facts import as_floats
from ringplanner.model.inventory import Ceased, Stock
from ringplanner.text.names import unique_name


class Added(NamedTuple):
    """The names to which a version gives a meaning in one dataclass. In an older file they are unknown."""

    version: int
    kind: type
    # An older program would plan wrongly without them, so any but the default forces this version.
    forcing: Sequence[str] = ()
    # Planning does not use them. They are written in older versions too, and read there if they fit.
    harmless: Sequence[str] = ()
    # They only come with one that forces.
    dependent: Sequence[str] = ()
    # For a new value of an old field.
    forced_if: Callable[[Any], bool] | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.forcing, *self.harmless, *self.dependent)


ADDED = (
    Added(2, Network, forcing=("circuits", "in_service", "installed", "connected", "ceased")),
    Added(2, Network, harmless=("column_roles", "background_layers", "saved_runs")),
    Added(2, Node, forcing=("equipment",), harmless=("hub", "aliases", "columns")),
    Added(2, Link, harmless=("proposed", "columns")),
    Added(2, Lightpath, forcing=("protected",), harmless=("columns",)),
    Added(2, Circuit, harmless=("columns",)),
    Added(2, Settings, forcing=("ring_types", "hand_offs", "line_optics", "grow_rings", "reuse_idle")),
    Added(2, Part, forced_if=lambda part: part.item in (PORT, CARD)),
    Added(2, Design, forcing=("carried", "minimised")),
    Added(2, Ring, forcing=("protection", "planned", "unconnected"), dependent=("slots",)),
    Added(2, RingLightpath, forcing=("part_of",)),
    Added(3, Network, forcing=("unlocked_rings", "units", "sections", "installed_parts")),
    Added(
        3,
        Settings,
        forcing=("light", "max_fill", "carry_all", "minimise", "retire", "consolidate", "may_buy"),
    ),
    Added(3, Network, forcing=("systems", "wavelengths")),
    Added(3, Design, forcing=("systems", "wavelengths")),
    Added(3, Network, forcing=("spares",)),
    Added(3, Design, forcing=("retired", "moves")),
    Added(3, Circuit, forcing=("movable",)),
    Added(3, Lightpath, forcing=("movable",)),
    Added(3, Leg, forcing=("system",)),
    Added(3, Link, harmless=("loss", "spare_fibres", "lit_as")),
    Added(3, Design, forcing=("units", "sections", "unlit", "cost", "cost_bound", "fewest")),
    Added(3, Part, forcing=tuple({name for names in FIGURES.values() for name in chain(*names)})),
    Added(3, Part, harmless=("watts", "yearly_cost")),
    Added(3, Part, harmless=("description", "columns"), forced_if=lambda part: part.item not in ITEMS),
    Added(3, Catalogue, forced_if=lambda c: len({(p.item, p.rate) for p in c.parts}) < len(c.parts)),
    Added(3, Ring, harmless=("line_optics",)),
    Added(3, Network, harmless=("length_unit",)),
    Added(3, Stock, harmless=("ports",)),
    Added(3, Node, harmless=("schematic_at",)),
    Added(3, Ceased, harmless=("columns",)),
)
# A version exists once something forces it.
NEWEST = max(added.version for added in ADDED if added.forcing or added.forced_if)
# Version 2 reserves a name of any of these in all of them.
_SHARING_NAMES = (Network, Node, Link, Lightpath, Circuit, Settings)


def added_in(kind: type, name: str) -> int:
    return next((added.version for added in ADDED if added.kind is kind and name in added.names), 1)


@cache
def harmless_names(kind: Any) -> frozenset[str]:
    return frozenset(name for added in ADDED if added.kind is kind for name in added.harmless)


def version_needed(kind: Any, items: Sequence[Any]) -> int:
    """The oldest version that can hold these objects, and all that is in them."""
    versions = [added.version for added in ADDED if added.kind is kind and _is_forced(added, items)]
    for name, field in nested_fields(kind).items():
        held = [child for item in items for child in held_in(item, name, field)]
        versions.append(version_needed(field.holds, held))
    return max(versions, default=1)


def _is_forced(added: Added, items: Sequence[Any]) -> bool:
    for name in added.forcing:
        unset: tuple[object, ...] = (fields_of(added.kind)[name].default, "", [])
        if any(value not in unset for value in map(attrgetter(name), items)):
            return True
    return added.forced_if is not None and any(map(added.forced_if, items))


def with_unknown(kind: Any, known: dict[str, Any], extra: Extra, version: int) -> dict[str, Any]:
    """An unknown field whose name now means something is kept under another."""
    fields = dict(known)
    for name, value in extra.items():
        since = _reserved_since(kind).get(name)
        means_the_same = (name, value) == ("hand_offs", NEVER)
        if name in known or (since and since <= version and not means_the_same):
            fields[unique_name(f"{name} (version {since - 1 if since else 1})", extra)] = value
        else:
            fields[name] = value
    return fields


@cache
def _reserved_since(kind: Any) -> dict[str, int]:
    sharing = _SHARING_NAMES if kind in _SHARING_NAMES else ()
    rows = (added for added in ADDED if added.kind is kind or (added.version == 2 and added.kind in sharing))
    return {name: added.version for added in rows for name in added.names}


def with_current_fingerprint(design: Design, network: Network) -> Design:
    """If an earlier release made it for this very network."""
    if design.fingerprint not in (None, network.fingerprint) and design.fingerprint == _first_digest(network):
        # Those releases took "10g" and "10G" for two rates, so their bound may be too high.
        return replace(design, fingerprint=None if network.demand.respellings else network.fingerprint)
    return design


def _first_digest(network: Network) -> str:
    """The fingerprint as the releases of versions 1 and 2 took it. It must never change."""
    rules, rings = network.settings, network.locked_rings
    limit = None if rules.max_ring_km is None else float(rules.max_ring_km)
    links = [(link.id, link.a, link.b, link.risks) for link in network.links]
    problem: list[object] = [
        (links, as_floats(list(network.plant.link_km.values())), rules.max_ring_adms, limit),
        float(rules.max_detour),
        [(r.id, r.channel, [(p.id, p.a, p.links, p.added) for p in r.lightpaths]) for r in rings],
    ]
    if network.plant.without_equipment or network.demand.unprotected_by_choice:
        problem += [sorted(network.plant.without_equipment), sorted(network.demand.unprotected_by_choice)]
    if network.grooms or rules.hand_offs != NEVER or rules.reuse_idle or network.in_service:
        prices = [network.costs.adm_price(kind.rate, kind.scheme.optics) for kind in rules.ring_types]
        priced = all(network.costs.price(ADM, kind.rate) for kind in rules.ring_types) and len(prices) > 1
        problem += [
            [(c.id, c.a, c.b, c.signal, c.slots) for c in network.circuits],
            [(kind.rate, kind.protection, kind.slots) for kind in rules.ring_types],
            [(ring.rate, ring.protection, ring.slots) for ring in rings],
            [
                (c.id, [(g.ring, g.a, g.b, g.slots, g.tributary, g.links) for g in c.legs])
                for c in network.in_service
            ],
            prices if priced else None,
            (rules.hand_offs, sorted(network.hubs), rules.grow_rings, rules.reuse_idle),
        ]
    digest = hashlib.sha256(json.dumps(problem).encode())
    traffic = [(path.id, path.a, path.b, path.links, path.rate) for path in network.lightpaths]
    for start in range(0, len(traffic), 1000):
        digest.update(json.dumps(traffic[start : start + 1000]).encode())
    return digest.hexdigest()[:32]

"""Applying typed or pasted values: all of them, or none."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ringplanner.document.edits.attributes import NAME, Attribute
from ringplanner.inventory.reconciling import reconcile
from ringplanner.inventory.renaming import Renaming
from ringplanner.model import Circuit, InputError, Lightpath, Link, Network, Node
from ringplanner.model.checks import circuit_faults, lightpath_faults, link_faults, node_faults
from ringplanner.model.selection import Kind
from ringplanner.text.names import numbered_names
from ringplanner.text.words import capitalised, count, listed

MOST_ERRORS = 50


class Entry(NamedTuple):
    """Texts for one item, or with no `item` for a new one. `place` starts its error messages."""

    item: str | None
    texts: Sequence[tuple[Attribute, str]]
    place: str = ""


class Outcome(NamedTuple):
    network: Network
    ids: list[str]
    side_effect: str
    # Old and new names, if nothing else changed.
    renamed: Mapping[str, str]


class _Kind(NamedTuple):
    prefix: str
    blank: object
    faults: Callable[[Network, Any], Iterable[str]]


_KINDS = {
    "nodes": _Kind("N", Node(""), node_faults),
    "links": _Kind("L", Link("", "", ""), link_faults),
    "lightpaths": _Kind("P", Lightpath("", "", ""), lightpath_faults),
    "circuits": _Kind("C", Circuit("", "", ""), circuit_faults),
}


def items_by_id(network: Network, kind: Kind) -> Mapping[str, Any]:
    part = network.plant if kind in ("nodes", "links") else network.demand
    items: Mapping[str, Any] = getattr(part, f"{kind[:-1]}_by_id")
    return items


def renaming_of(kind: Kind, names: Mapping[str, str]) -> Renaming:
    return Renaming(**{kind if kind in ("nodes", "links") else "services": names})


def enter(network: Network, kind: Kind, entries: Iterable[Entry]) -> Outcome:
    known = items_by_id(network, kind)
    taken = set(known if kind in ("nodes", "links") else network.demand.service_by_id)
    systems = set[str]() if kind in ("nodes", "links") else network.inventory.system_by_id.keys() - taken
    names = numbered_names(_KINDS[kind].prefix, taken | systems)
    changed: dict[str, Any] = {}
    added, errors = [], []
    for entry in entries:
        try:
            item = _filled_in(network, kind, entry, known[entry.item] if entry.item else None)
            item = item if item.id else replace(item, id=next(names))
            if item.id in systems:
                raise InputError(f'A built or pinned system is already named "{item.id}".')
            if item.id != entry.item and item.id in taken:
                other = (
                    "service" if item.id in network.demand.service_by_id.keys() - known.keys() else kind[:-1]
                )
                raise InputError(f'Another {other} is already named "{item.id}".')
        except InputError as error:
            errors += [f"{entry.place}{problem}" for problem in error.problems]
            if len(errors) >= MOST_ERRORS:
                break
            continue
        taken.add(item.id)
        if entry.item:
            changed[entry.item] = item
        else:
            added.append(item)
    if errors:
        raise InputError(*errors)
    items: dict[str, Any] = {kind: (*(changed.get(name, item) for name, item in known.items()), *added)}
    result, side_effect = _with_references_mended(network, replace(network, **items), kind, changed)
    only_names = not added and all(replace(item, id=name) == known[name] for name, item in changed.items())
    renamed = {name: item.id for name, item in changed.items() if only_names and item.id != name}
    return Outcome(result, [item.id for item in (*changed.values(), *added)], side_effect, renamed)


def _filled_in(network: Network, kind: Kind, entry: Entry, item: Any) -> Any:
    old = item
    if item is None:
        item = _KINDS[kind].blank
    # The route goes last: it is read between the new ends.
    for attribute, text in sorted(entry.texts, key=lambda pair: pair[0].key == "route"):
        if text != attribute.text(network, item) and (old or attribute is not NAME or text.strip()):
            item = attribute.set(network, item, text)
    if kind != "nodes" and not (item.a and item.b):
        raise InputError(f"A new {kind[:-1]} needs both its ends, From and To.")
    if kind == "nodes" and old and old.equipment and not item.equipment:
        _check_nothing_ends_at(network, old.id)
    if faults := [capitalised(fault) for fault in _KINDS[kind].faults(network, item)]:
        raise InputError(*faults)
    return item


def _check_nothing_ends_at(network: Network, node: str) -> None:
    if ending := [path.id for path in network.demand.service_by_id.values() if node in (path.a, path.b)]:
        raise InputError(f"It needs equipment for {listed(ending, 3)}. Move or delete what ends there first.")


def _with_references_mended(
    old: Network, new: Network, kind: Kind, changed: Mapping[str, Any]
) -> tuple[Network, str]:
    renamed = {name: item.id for name, item in changed.items() if item.id != name}
    if renamed:
        new = renaming_of(kind, renamed).of_what_is_built(new)
    if kind == "nodes" and not renamed:
        return new, ""
    if kind == "nodes":

        def follow(item: Any) -> Any:
            if item.a in renamed or item.b in renamed:
                return replace(item, a=renamed.get(item.a, item.a), b=renamed.get(item.b, item.b))
            return item

        return replace(new, links=tuple(map(follow, new.links))).with_services(
            map(follow, new.demand.service_by_id.values())
        ), ""
    if kind != "links":
        # Under their new names, so that a change of name hides no other.
        named = (
            [
                replace(s, id=renamed[s.id]) if s.id in renamed else s
                for s in old.demand.service_by_id.values()
            ]
            if renamed
            else None
        )
        old = new.with_services(named) if named else old
        new, afresh, again = reconcile(old, new, [item.id for item in changed.values()])
        if again:
            return new, f"{listed(again, 3)} counts as in service again, as it was connected."
        note = f"{listed(afresh, 3)} will be planned afresh, and no longer counts as in service."
        return new, note if afresh else ""
    before = old.plant.link_by_id
    moved = {name for name, link in changed.items() if (link.a, link.b) != (before[name].a, before[name].b)}
    touched, paths, released = moved | renamed.keys(), [], []
    if not touched:
        return new, ""
    for path in new.lightpaths:
        if path.links and not moved.isdisjoint(path.links):
            released.append(path.id)
            path = replace(path, links=None)
        elif path.links and not touched.isdisjoint(path.links):
            path = replace(path, links=tuple(renamed.get(link, link) for link in path.links))
        paths.append(path)
    note = f"{count(len(released), 'fixed route')} over it ({listed(released, 3)}) went back to the planner."
    return replace(new, lightpaths=tuple(paths)), note if released else ""

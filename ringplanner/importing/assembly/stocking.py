"""Taking tables of spares into a network's store."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ringplanner.importing.sources.report import Report
from ringplanner.importing.sources.source import Source
from ringplanner.inventory.changes import Change, Verb
from ringplanner.inventory.spares import (
    UNUSED,
    added_up,
    described,
    kind_key,
    notes_on_store,
    number_key,
    title_of,
)
from ringplanner.model import Network
from ringplanner.model.inventory import Spare


def _key(spare: Spare) -> object:
    return number_key(spare.part_number) or kind_key(spare.item, spare.rate)


def with_store_counted(network: Network, sources: Sequence[Source], report: Report) -> Network:
    """A table is a count, not a delivery: sending it twice adds nothing. Parts that it does not list stay."""
    counted = [described(network, spare) for source in sources for spare in source.spares or ()]
    if not counted:
        return network
    listed, extras = set(map(_key, counted)), {_key(spare): spare.extra for spare in network.spares}
    kept = (spare for spare in network.spares if _key(spare) not in listed)
    new = (replace(spare, extra=extras.get(_key(spare), {})) for spare in counted)
    network = replace(network, spares=added_up((*kept, *new)))
    # Without a catalogue it is too early to say, and the plan will.
    for note in notes_on_store(network) if network.catalogue.parts else ():
        report.note("", UNUSED, note)
    return network


def store_changes(before: Network, after: Network) -> Iterator[Change]:
    def counts(spares: Iterable[Spare]) -> Counter[object]:
        found = Counter[object]()
        for spare in spares:
            found[_key(spare)] += spare.quantity
        return found

    had, has = counts(before.spares), counts(after.spares)
    for key, title in {_key(each): title_of(each) for each in (*before.spares, *after.spares)}.items():
        if had[key] != has[key]:
            verb = Verb.CHANGES if had[key] and has[key] else Verb.ADDS if has[key] else Verb.REMOVES
            text = f"In the store, {title}: {had[key]:,} → {has[key]:,}." if had[key] else ""
            yield Change(verb, "spare part", title, text)

"""Taking tables of spares into a network's store."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ringplanner.importing.sources.report import Report
from ringplanner.importing.sources.source import Source
from ringplanner.inventory.changes import Change, Verb
from ringplanner.inventory.spares import UNUSED, added_up, kind_key, notes_on_store, number_key, title_of
from ringplanner.model import Network
from ringplanner.model.equipment.catalogue import ITEMS, LIGHT_ITEMS
from ringplanner.model.inventory import Spare


def _key(spare: Spare) -> object:
    return number_key(spare.part_number) or kind_key(spare.item, spare.rate)


def with_store_counted(network: Network, sources: Sequence[Source], report: Report) -> Network:
    """A table is a count, not a delivery: sending it twice adds nothing. Parts that it does not list stay."""
    counted = [_described(network, spare) for source in sources for spare in source.spares or ()]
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


def _described(network: Network, spare: Spare) -> Spare:
    """A row that gives only a number is what the catalogue or the store says that number is."""
    if spare.part_number and spare.item not in (*ITEMS, *LIGHT_ITEMS):
        for known in (*network.catalogue.parts, *network.spares):
            if number_key(known.part_number) == number_key(spare.part_number):
                return replace(spare, item=known.item, rate=known.rate, part_number=known.part_number)
    return spare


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

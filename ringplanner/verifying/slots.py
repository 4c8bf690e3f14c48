"""Every slot of every span of a ring of circuits, and of a system."""

from collections.abc import Iterable, Iterator, Sequence

from ringplanner.model import Leg, Network, Ring, RingType, System
from ringplanner.model.rings.slot_text import whole_slots_text
from ringplanner.text.words import count
from ringplanner.verifying.standards import Line, Size
from ringplanner.verifying.systems import kind_of


def slot_faults(
    network: Network, ring: Ring, legs: Iterable[tuple[str, Leg]], built: bool = False
) -> Iterator[tuple[str, str]]:
    """Each with the circuit at fault. The ring must be sound. With `built`, all of them are in service.

    Only circuits in service may mix DS1s and E1s in one slot, each kind in groups of its own.
    """
    kind = network.settings.ring_type(ring)
    assert kind
    return _faults(network, "ring", ring.id, kind, ring.sites, legs, built)


def system_slot_faults(
    network: Network, system: System, legs: Iterable[tuple[str, Leg]]
) -> Iterator[tuple[str, str]]:
    """Likewise. Its slots count as those of a UPSR."""
    return _faults(network, "system", system.id, kind_of(network, system), (system.a, system.b), legs, False)


def _faults(
    network: Network,
    noun: str,
    bearer: str,
    kind: RingType,
    sites: Sequence[str],
    legs: Iterable[tuple[str, Leg]],
    built: bool,
) -> Iterator[tuple[str, str]]:
    line, seat = Line(kind), {site: number for number, site in enumerate(sites)}
    title, (size_text, end_text) = (
        f'{noun} "{bearer}"',
        (kind, "ADM") if noun == "ring" else (kind.rate, "terminal"),
    )
    # For each slot, the circuits in it, with the spans that each holds as bits.
    holders: dict[int, list[tuple[str, int, int, int | None]]] = {}
    all_round = (1 << len(sites)) - 1
    for name, leg in legs:
        circuit = network.demand.circuit_by_id.get(name)
        size = circuit and line.size_of(circuit)
        if not (circuit and size):
            yield (
                name,
                f"{circuit.rate if circuit else 'a lightpath'} does not fit {title} ({size_text}).",
            )
        elif missing := [end for end in (leg.a, leg.b) if end not in seat]:
            yield name, f'{title} has no {end_text} at "{missing[0]}".'
        elif fault := _shape_fault(line, size, leg):
            yield name, f"on {title} {fault}"
        else:
            first, last = seat[leg.a], seat[leg.b]
            between = (1 << max(first, last)) - (1 << min(first, last))
            spans = all_round if not line.reuses_slots else between if first < last else all_round - between
            clashes = []
            for slot in leg.slots:
                for other, its_spans, each, tributary in holders.setdefault(slot, []):
                    if each == size.tributaries:
                        apart = tributary != leg.tributary
                    else:
                        groups = {_group(each, tributary), _group(size.tributaries, leg.tributary)}
                        may_mix = built or {name, other} <= network.inventory.carried_ids
                        apart = may_mix and len(groups - {None}) == 2
                    if spans & its_spans and not apart:
                        place = whole_slots_text([slot], kind.rate)
                        clashes.append(f'it shares {place} of {title} with "{other}".')
                holders[slot].append((name, spans, size.tributaries, leg.tributary))
            if clashes:
                yield name, clashes[0]


def _group(in_a_slot: int, tributary: int | None) -> int | None:
    return (tributary - 1) * 7 // in_a_slot if tributary else None


def _shape_fault(line: Line, size: Size, leg: Leg) -> str | None:
    slots = sorted(leg.slots)
    if len(slots) != size.slots or len(set(slots)) != size.slots:
        return f"it needs {count(size.slots, 'slot')}, each named once, and has {len(slots)}."
    if slots[0] < 1 or slots[-1] > line.working:
        return f"only slots 1 to {line.working} are for work."
    for run in (slots[start : start + size.run] for start in range(0, len(slots), size.run)):
        if (run[0] - 1) % size.step or run[-1] - run[0] >= size.run:
            which = "its slots" if size.run == size.slots else f"each {size.run} of its slots"
            return (
                f"{which} must be adjacent, and start at 1, {size.step + 1}, {2 * size.step + 1} and so on."
            )
        if size.step < size.run and (run[0] - 1) // (4 * size.step) != (run[-1] - 1) // (4 * size.step):
            return f"its slots must lie within one block of {4 * size.step}."
    if size.tributaries and not 1 <= (leg.tributary or 0) <= size.tributaries:
        return f"it needs a tributary from 1 to {size.tributaries}."
    if not size.tributaries and leg.tributary is not None:
        return "it takes whole slots, and has no tributary."
    return None

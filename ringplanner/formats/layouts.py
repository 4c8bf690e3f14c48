"""How the dataclasses lie in a file. A field needs no entry here unless it departs from its declaration."""

from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields, is_dataclass
from functools import cache
from typing import Any, NamedTuple, get_args, get_origin, get_type_hints

from ringplanner.formats.values import (
    Misfit,
    Reader,
    first_and_last,
    from_base64,
    least_and_most,
    reader,
    whole_number_from,
)
from ringplanner.model import (
    Carried,
    Catalogue,
    Circuit,
    Design,
    Extra,
    Leg,
    Lightpath,
    Link,
    Network,
    Node,
    Part,
    Rerouted,
    Ring,
    RingLightpath,
    RingType,
    Section,
    Settings,
    System,
    Unlit,
    Unprotected,
)
from ringplanner.model.display import BYTES_PER_POINT, Backdrop, BackgroundLayer
from ringplanner.model.equipment.catalogue import CARD
from ringplanner.model.inventory import Ceased, Spare, Stock
from ringplanner.text.lengths import KM_PER


@dataclass(frozen=True)
class SavedRun:
    """An entry of "saved_runs". Its `network` holds the fields in which it differs from the project's."""

    name: str
    network: dict[str, Any]
    design: dict[str, Any]
    extra: Extra = field(default_factory=dict)


@dataclass(frozen=True)
class Layout:
    # What messages call one in a list, if not the list's name in the singular.
    noun: str = ""
    # The other fields come between these. A name that is no field is left to the file's own module.
    first: Sequence[str] = ()
    last: Sequence[str] = ()
    not_in_file: Sequence[str] = ()
    # In spite of a default.
    required: Sequence[str] = ()
    always_written: Sequence[str] = ()
    # What a field that is left out means, if not its default.
    if_absent: Mapping[str, object] = field(default_factory=dict)
    # Texts for which "" and no value are the same.
    may_be_blank: Sequence[str] = ()
    # Fields that mean something only where "item" has this value.
    only_for: Mapping[str, str] = field(default_factory=dict)
    # Lists that nobody edits, so that a fault inside one is reported for the whole.
    machine_made: Sequence[str] = ()
    types: Mapping[str, object] = field(default_factory=dict)
    readers: Mapping[str, Reader] = field(default_factory=dict)


def _layer_points(value: object, _: object) -> bytes:
    if len(points := from_base64(value, bytes)) % BYTES_PER_POINT:
        raise Misfit("It must hold whole points.")
    return points


LAYOUTS: Mapping[type, Layout] = {
    Network: Layout(
        first=(
            *("format", "version", "name", "coordinates", "length_unit"),
            *("nodes", "links", "lightpaths", "circuits"),
            *("settings", "locked_rings", "systems", "wavelengths", "in_service"),
            *("installed", "connected", "ceased", "unlocked_rings"),
        ),
        last=("column_roles", "design", "previous_design", "saved_runs", "undo"),
        required=("nodes", "links", "lightpaths"),
        always_written=("name", "coordinates"),
        may_be_blank=("coordinates",),
        machine_made=("background_layers", "saved_runs"),
        types={"saved_runs": tuple[SavedRun, ...]},
        readers={"length_unit": reader('"km" or "mi"', lambda value: value in tuple(KM_PER), str)},
    ),
    Node: Layout(last=("aliases", "columns")),
    Link: Layout(last=("columns",)),
    Lightpath: Layout(may_be_blank=("rate",)),
    Circuit: Layout(may_be_blank=("signal",)),
    Settings: Layout(
        last=(
            "line_optics",
            "grow_rings",
            "reuse_idle",
            "light",
            "max_fill",
            "carry_all",
            "minimise",
            "retire",
            "consolidate",
            "may_buy",
        )
    ),
    RingType: Layout(required=("protection",)),
    Catalogue: Layout(first=("currency",)),
    Part: Layout(
        last=("description", "columns"),
        may_be_blank=("rate",),
        only_for={"ports": CARD},
        readers={**dict.fromkeys(("launch", "receive", "gain"), least_and_most), "channels": first_and_last},
    ),
    Section: Layout(required=("path",)),
    Unlit: Layout("unlit lightpath", may_be_blank=("reason",)),
    Stock: Layout(
        "installed item",
        only_for={"ports": CARD},
        readers={"quantity": whole_number_from(0), "ports": whole_number_from(1)},
    ),
    Spare: Layout(
        if_absent={"rate": None}, may_be_blank=("rate",), readers={"quantity": whole_number_from(0)}
    ),
    Ceased: Layout("ceased service"),
    Backdrop: Layout(last=("image",)),
    BackgroundLayer: Layout(readers={"points": _layer_points}),
    Design: Layout(
        first=(
            *("format", "version", "method", "adms", "lower_bound", "optimal", "rpa_adms", "fingerprint"),
            *("covers_ties", "minimised", "cost", "cost_bound", "fewest"),
            *("notes", "rings", "systems", "wavelengths", "carried"),
        ),
        not_in_file=("bound_is_saved",),
        always_written=("notes", "unprotected"),
        may_be_blank=("method",),
    ),
    Ring: Layout(
        first=("id", "channel", "rate", "protection", "slots"),
        last=("lightpaths",),
        readers={"line_optics": reader("2 or 4", lambda value: value in (2, 4), int)},
    ),
    RingLightpath: Layout("ring lightpath", always_written=("added",)),
    System: Layout(
        first=("id", "rate", "slots"),
        always_written=("channel",),
        if_absent={"channel": 0, "rate": None},
        may_be_blank=("rate",),
    ),
    Leg: Layout(first=("ring", "system")),
    Carried: Layout("carried service"),
    Unprotected: Layout("unprotected lightpath", may_be_blank=("reason",)),
    Rerouted: Layout("rerouted lightpath"),
}


class Field(NamedTuple):
    type: Any
    # MISSING, if it has none.
    default: object
    # The dataclass that it holds, alone or in a list, and what messages call one.
    holds: Any
    is_list: bool
    noun: str


def layout_of(kind: type) -> Layout:
    return LAYOUTS.get(kind) or Layout()


@cache
def fields_of(kind: Any) -> Mapping[str, Field]:
    """Those that are in the file."""
    layout, found = layout_of(kind), {}
    hints = {**get_type_hints(kind), **layout.types}
    for each in fields(kind):
        if each.name != "extra" and each.name not in layout.not_in_file:
            hint = hints[each.name]
            default = each.default if each.default_factory is MISSING else each.default_factory()
            holds: Any = next(filter(is_dataclass, (hint, *get_args(hint))), None)
            is_list = get_origin(hint) is tuple
            singular = layout_of(holds).noun or each.name.removesuffix("s").replace("_", " ")
            found[each.name] = Field(hint, default, holds, is_list, singular if is_list else each.name)
    return found


def names_of(kind: type) -> list[str]:
    """Every name that such an object may have, in the order of writing."""
    first, last = layout_of(kind).first, layout_of(kind).last
    return [*first, *(name for name in fields_of(kind) if name not in (*first, *last)), *last]


@cache
def nested_fields(kind: Any) -> Mapping[str, Field]:
    return {name: each for name, each in fields_of(kind).items() if each.holds}


def held_in(item: object, name: str, field: Field) -> Sequence[Any]:
    value = getattr(item, name)
    return () if value is None else value if field.is_list else (value,)

"""From JSON values to dataclasses, with every fault and unknown field at its place.

cattrs generates each class's reader. It is imported when first needed, to keep start-up short.
"""

from collections.abc import Callable, Iterator
from dataclasses import MISSING, replace
from functools import cache, partial
from operator import eq
from typing import Any, TypeVar, cast

from ringplanner.formats.json_text import check_nesting
from ringplanner.formats.layouts import Field, fields_of, held_in, layout_of, names_of, nested_fields
from ringplanner.formats.migrations import NEWEST, added_in, harmless_names
from ringplanner.formats.values import READERS, Misfit, Reader, whole_number
from ringplanner.model import InputError, Link
from ringplanner.model.checks import MOST_FAULTS
from ringplanner.model.light_checks import fibre_faults
from ringplanner.text.words import count, suggestion

Item = TypeVar("Item")


class _Faults(Exception):
    """Places and causes. An object does not know its own place, and leaves that blank for its holder."""

    def __init__(self, found: list[tuple[str, str]]) -> None:
        self.found = found

    def at(self, place: str) -> list[tuple[str, str]]:
        return [(inner or place, cause) for inner, cause in self.found]


def place_of(noun: str, name: object, number: int = 0) -> str:
    if isinstance(name, str) and name:
        return f'{noun} "{name}"'
    return f"{noun} number {number}" if number else noun


def open_document(value: object, format_name: str, noun: str) -> tuple[dict[str, Any], int]:
    """Check a file's `format` and `version`, and return its fields and that version."""
    found = value.get("format") if isinstance(value, dict) else None
    if not isinstance(value, dict) or found != format_name:
        has = f'its "format" is "{found[:40]}"' if isinstance(found, str) else 'it has no "format"'
        raise InputError(f'this is not a Ring Planner {noun}: {has}, where "{format_name}" is expected.')
    try:
        version = whole_number(value.get("version"), int)
    except Misfit as misfit:
        place = place_of(f"the {noun}", value.get("id"))
        raise InputError(f"{place}: {misfit.cause('version', value.get('version'))}") from None
    if version < 1:
        raise InputError(f'"version" is {version}, which no Ring Planner has written. Use {NEWEST}.')
    if version > NEWEST:
        raise InputError(
            f"this {noun} has format version {version}, and this Ring Planner reads up to version {NEWEST}. "
            "Open it with a newer Ring Planner."
        )
    return value, version


def from_json(kind: type[Item], values: dict[str, Any], version: int, noun: str) -> tuple[Item, list[str]]:
    """The object, and a warning for each unknown field in it."""
    try:
        item = _object_reader(cast(type, kind), version)(values)
    except _Faults as faults:
        lines = [f"{place}: {cause}" for place, cause in faults.at(place_of(noun, values.get("id")))]
        if len(lines) >= MOST_FAULTS:
            lines[MOST_FAULTS:] = [f"Reading gave up after these {MOST_FAULTS} errors."]
        raise InputError(*lines) from None
    return item, list(_warnings(item, version, noun))


@cache
def converter() -> Any:
    from cattrs import Converter

    strict = Converter()
    for hint, read in READERS.items():
        if isinstance(hint, type):
            strict.register_structure_hook(hint, read)
        else:
            strict.register_structure_hook_func(partial(eq, hint), read)
    return strict


@cache
def _object_reader(kind: Any, version: int) -> Callable[[dict[str, Any]], Any]:
    from cattrs import ClassValidationError, override
    from cattrs.gen import make_dict_structure_fn

    layout, special = layout_of(kind), (*nested_fields(kind), *layout_of(kind).readers)
    overrides: dict[str, Any] = {n: override(struct_hook=_field_reader(kind, n, version)) for n in special}
    overrides["extra"] = override(struct_hook=lambda extra, _: extra)
    structure = make_dict_structure_fn(kind, converter(), **overrides)
    # A reader that is given None reports the field as missing, unless its type allows None.
    absent = {
        name: "" if name in layout.may_be_blank else None
        for name, field in fields_of(kind).items()
        if field.default is MISSING or name in layout.required
    } | dict(layout.if_absent)
    certain = {name for name in names_of(kind) if added_in(kind, name) <= version} - set(layout.only_for)
    harmless = harmless_names(kind)

    def read(values: dict[str, Any]) -> Any:
        extra: dict[str, object] = {}
        given: dict[str, object] = {**absent, "extra": extra}
        for name, value in values.items():
            if name not in certain and not _has_meaning(kind, name, values, version):
                extra[name] = value
            elif value or not is_blank(name, value):
                given[name] = value
        try:
            return structure(given, kind)
        except ClassValidationError as errors:
            raise _faults_in(errors, given, names_of(kind)) from None

    def is_blank(name: str, value: object) -> bool:
        # Any empty value will do for "none" there, such as 0 for false.
        if name in harmless:
            return _attempt(kind, name, value, version) is None
        return value is None or (value == "" and name in layout.may_be_blank)

    return read


def _has_meaning(kind: type, name: str, values: dict[str, Any], version: int) -> bool:
    only_for, value = layout_of(kind).only_for, values[name]
    if name not in fields_of(kind) or (name in only_for and only_for[name] != values.get("item")):
        return False
    if added_in(kind, name) <= version:
        return True
    # An older file may have used the name for anything. What a save would drop stays unknown too.
    found = _attempt(kind, name, value, version) if name in harmless_names(kind) else None
    if kind is Link and found is not None and any(fibre_faults(replace(Link("", "", ""), **{name: found}))):
        return False
    return found is not None and (bool(value) or found != fields_of(kind)[name].default)


def _attempt(kind: Any, name: str, value: object, version: int) -> Any:
    try:
        return _field_reader(kind, name, version)(value, fields_of(kind)[name].type)
    except (Misfit, _Faults):
        return None


def _faults_in(errors: Any, given: dict[str, object], order: list[str]) -> Exception:
    of_fields, others = errors.group_exceptions()
    if others or errors.subgroup(MemoryError):
        return others[0] if others else MemoryError()
    found = []
    for error, note in sorted(of_fields, key=lambda pair: order.index(pair[1].name)):
        if isinstance(error, _Faults):
            found += error.found
        else:
            # A type that is not in READERS is read, and refused, by cattrs itself.
            misfit = error if isinstance(error, Misfit) else Misfit("Write it as the manual shows.")
            found.append(("", misfit.cause(note.name, given[note.name])))
    return _Faults(found)


@cache
def _field_reader(kind: Any, name: str, version: int) -> Reader:
    layout, field = layout_of(kind), fields_of(kind)[name]
    if not field.holds:
        return layout.readers.get(name) or converter().get_structure_hook(field.type)
    read = _object_reader(field.holds, version)
    if name in layout.machine_made:
        return partial(_read_machine_made, read, name, field)
    return partial(_read_list if field.is_list else _read_object, read, name, field)


def _read_object(read: Callable[[Any], Item], name: str, field: Field, value: object, _: object) -> Item:
    if not isinstance(value, dict):
        raise Misfit("It must be an object, in { }.")
    try:
        return read(value)
    except _Faults as faults:
        raise _Faults(faults.at(place_of(field.noun, value.get("id")))) from None


def _read_list(read: Callable[[Any], Item], name: str, field: Field, value: object, _: object) -> object:
    if not isinstance(value, list):
        raise Misfit("It must be a list, in [ ].")
    items, found = [], []
    for number, entry in enumerate(value, 1):
        if not isinstance(entry, dict):
            found.append(("", f'entry {number} of "{name}" is not an object. Write it in {{ }}.'))
        else:
            try:
                items.append(read(entry))
            except _Faults as faults:
                found += faults.at(place_of(field.noun, entry.get("id"), number))
        if len(found) >= MOST_FAULTS:
            break
    if found:
        raise _Faults(found)
    return tuple(items)


def _read_machine_made(*arguments: Any) -> object:
    try:
        return _read_list(*arguments)
    except (Misfit, _Faults):
        raise Misfit("It must be as Ring Planner wrote it, or removed.") from None


def _with_unknown_fields(item: Any, noun: str, number: int) -> Iterator[tuple[Any, str, int]]:
    for name, field in nested_fields(item.__class__).items():
        is_leaf = not nested_fields(field.holds)
        for position, child in enumerate(held_in(item, name, field), 1):
            if child.extra or not is_leaf:
                yield from _with_unknown_fields(child, field.noun, position if field.is_list else 0)
    if item.extra:
        yield item, noun, number


def _warnings(whole: object, version: int, whole_noun: str) -> Iterator[str]:
    uses: dict[tuple[str, str], list[tuple[Any, int]]] = {}
    for item, noun, number in _with_unknown_fields(whole, whole_noun, 0):
        for name, value in item.extra.items():
            check_nesting(value)
            uses.setdefault((noun, name), []).append((item, number))
    for (noun, name), ((item, number), *others) in uses.items():
        where = place_of(noun, getattr(item, "id", item.extra.get("id")), number)
        if others:
            where += f" and {count(len(others), noun)} more"
        hint = suggestion(name, _known_names(item, version))
        yield f'{where}: the field "{name}" is unknown; it is kept but not used.{hint}'


def _known_names(item: Any, version: int) -> Iterator[str]:
    kind = item.__class__
    only_for = layout_of(kind).only_for
    for name in names_of(kind):
        is_known = added_in(kind, name) <= version or getattr(item, name) != fields_of(kind)[name].default
        if is_known and (name not in only_for or only_for[name] == item.item):
            yield name

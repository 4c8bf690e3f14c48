"""A catalogue, inside a project or in a file of its own."""

from pathlib import Path

from ringplanner.formats.fields import Fields, Findings, open_document, without_blanks
from ringplanner.formats.files import read_bytes, write_atomically
from ringplanner.formats.json_text import json_bytes, parse_json
from ringplanner.formats.memory import within_memory
from ringplanner.model.checks import catalogue_faults
from ringplanner.model.equipment.catalogue import CARD, PORT, Catalogue, Part
from ringplanner.model.errors import InputError

FORMAT = "ringplanner-catalogue"
VERSION = 2


@within_memory
def catalogue_from_json(fields: Fields | None) -> Catalogue:
    if fields is None:
        return Catalogue()
    parts = tuple(
        Part(
            part.text("item"),
            part.optional_text("rate") or None,
            part.optional_text("part_number") or "",
            part.number("price"),
            ports=part.integer("ports") if part.raw("item") == CARD else None,
            extra=part.extra(),
        )
        for part in fields.children("parts", "part", required=False)
    )
    return Catalogue(parts, fields.optional_text("currency") or "", fields.extra())


def catalogue_version(catalogue: Catalogue) -> int:
    return 2 if any(part.item in (PORT, CARD) for part in catalogue.parts) else 1


def catalogue_to_json(catalogue: Catalogue) -> dict[str, object]:
    parts = [
        without_blanks(
            item=part.item,
            rate=part.rate,
            part_number=part.part_number or None,
            price=part.price,
            ports=part.ports,
        )
        | dict(part.extra)
        for part in catalogue.parts
    ]
    return without_blanks(currency=catalogue.currency or None, parts=parts or None) | dict(catalogue.extra)


def read_catalogue(path: Path) -> Catalogue:
    findings = Findings()
    try:
        fields = open_document(parse_json(read_bytes(path)), FORMAT, VERSION, "catalogue", findings)
        catalogue = catalogue_from_json(fields)
        findings.faults = findings.faults or list(catalogue_faults(catalogue))
        findings.raise_faults()
    except InputError as error:
        raise error.within(path) from None
    return catalogue


def write_catalogue(catalogue: Catalogue, path: Path) -> None:
    write_atomically(
        {
            path: json_bytes(
                {"format": FORMAT, "version": catalogue_version(catalogue), **catalogue_to_json(catalogue)}
            )
        }
    )

"""Which file extension gives which export."""

from collections.abc import Callable, Mapping
from pathlib import Path

from ringplanner.formats.csv_text import csv_bytes
from ringplanner.formats.design_json import design_to_json
from ringplanner.formats.json_text import json_bytes
from ringplanner.formats.sheets import lightpaths_sheet, materials_sheet
from ringplanner.model.design import Design
from ringplanner.model.errors import InputError
from ringplanner.model.network import Network

Writer = Callable[[Network, Design], bytes]

DESIGN_WRITERS: Mapping[str, Writer] = {
    ".json": lambda _, design: json_bytes(design_to_json(design)),
    ".csv": lambda network, design: csv_bytes(lightpaths_sheet(network, design)),
}
MATERIALS_WRITERS: Mapping[str, Writer] = {
    ".csv": lambda network, design: csv_bytes(materials_sheet(network, design)),
}


def writer_for(path: Path, writers: Mapping[str, Writer]) -> Writer:
    if writer := writers.get(path.suffix.lower()):
        return writer
    raise InputError(f"{path}: the extension chooses the format. End the name in {' or '.join(writers)}.")

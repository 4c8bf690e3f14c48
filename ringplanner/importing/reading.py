"""Telling formats apart by their content, and reading each as far as it can be without the user."""

import os
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from pathlib import Path, PurePath
from typing import TYPE_CHECKING

from ringplanner.formats import design_json, project_json
from ringplanner.formats.files import LARGEST_FILE, check_size, read_bytes, unicode_encoding
from ringplanner.formats.json_text import parse_json
from ringplanner.formats.memory import within_memory
from ringplanner.importing.decoding import companions, signatures
from ringplanner.importing.decoding.containers import UNPACKED, Packed, decode, open_zip, parse_xml, unpacked
from ringplanner.importing.decoding.limits import check_count
from ringplanner.importing.decoding.text_counts import count_in_json
from ringplanner.importing.sources.layers import Layer
from ringplanner.importing.sources.report import Report, TooManyErrors, quoted
from ringplanner.importing.sources.source import Source
from ringplanner.importing.tables.table import Table
from ringplanner.model import InputError, Progress, Project

if TYPE_CHECKING:
    from ringplanner.importing.tables.grids import Grid

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_XML = re.compile(r"<[?!]|<(\w+:)?(graphml|kml|network|html)\b")
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_UNKNOWN = (
    "Ring Planner reads its own files, CSV, xlsx, xls, ods, Net2Plan, GNPy, pyNTM, SNDlib, "
    "GML, GraphML, GeoJSON, KML, KMZ, Shapefiles, GeoPackages, MapInfo and the Open Fibre Data Standard."
)
# In an archive, files with other endings are parts of these, pictures or notes.
_READ_IN_ARCHIVES = (*companions.PARTS, ".kml", ".geojson", ".json", ".csv")
_A_DESIGN = "this is a design, not a Ring Planner network. Open the network that it was made from."


@dataclass
class Reading:
    """One file. Its tables become sources later, when the user has had a say about their columns."""

    file: str
    project: Project | None = None
    sources: list[Source] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    report: Report = field(default_factory=Report)
    # The code page, if the file's own is not Unicode and had to be guessed.
    guessed_encoding: str | None = None
    # A map's shapes, of which `tables` holds the points and lines.
    layers: list[Layer] = field(default_factory=list)
    packed: Packed = UNPACKED
    folder: Path | None = None


def read_files(
    paths: Iterable[Path], encoding: str | None, progress: Progress, short_names: bool = False
) -> list[Reading]:
    """In an order of their own, so that the order in which they were named changes nothing."""
    readings: list[Reading] = []
    problems: list[str] = []
    files = sorted(
        {os.path.realpath(path): path for path in map(companions.main_file, paths)}.values(),
        key=lambda path: (path.name, path),
    )
    short_names = short_names and len({path.name for path in files}) == len(files)
    for path in files:
        name = path.name if short_names else str(path)
        progress.begin(f"Reading {path.name}")
        try:
            reading = Reading(name, folder=Path(os.path.realpath(path.parent)))
            readings.append(_read(read_bytes(path), reading, encoding, progress, companions.beside(path)))
        except InputError as error:
            problems += error.problems if isinstance(error, TooManyErrors) else error.within(name).problems
    if problems:
        raise InputError(*problems)
    return readings


def read_clipboard(text: str, progress: Progress) -> list[Reading]:
    if not text or text.isspace():
        raise InputError("The clipboard holds no text. Copy a table with its headings first.")
    try:
        return [_read_text(text, Reading("the clipboard"), progress)]
    except InputError as error:
        raise error.within("the clipboard") from None


@within_memory
def _read_text(text: str, reading: Reading, progress: Progress) -> Reading:
    check_size(len(text), LARGEST_FILE)
    return _read(text.encode(errors="replace"), reading, None, progress)


@within_memory
def _read(
    data: bytes,
    reading: Reading,
    encoding: str | None,
    progress: Progress,
    beside: companions.Companions = companions.none,
) -> Reading:
    if data.startswith(_ZIP) and _WORKBOOK_PARTS.isdisjoint((archive := open_zip(data)).namelist()):
        return _read_archive(archive, reading, encoding, progress)
    if data.startswith((_ZIP, _OLD_OFFICE)):
        from ringplanner.importing.tables.grids import doubt_formulas, workbook_grids

        grids = workbook_grids(data, progress)
        doubt_formulas(grids, reading.file, reading.report)
        _read_grids(grids, reading)
        return reading
    if reading.file.lower().endswith((".shx", ".dbf", ".prj", ".mid")):
        main = PurePath(companions.main_names(reading.file)[0]).suffix
        raise InputError(
            f"this is one part of a map, and its {main} file is missing. Put all the parts in one folder."
        )
    if ending := signatures.gis_format(data):
        return _read_gis(data, ending, reading, encoding, progress, beside)
    if drawing := signatures.cad_format(data):
        raise InputError(
            f"this is a CAD drawing ({drawing}), which cannot be imported. Open it in a GIS such as QGIS, "
            "give it its coordinate system, and save its fibre and sites as a GeoPackage."
        )
    if data.startswith(b"%PDF") or (b"\0\0\0" in data[:4000] and unicode_encoding(data) != "utf-32"):
        raise InputError(f"this is not a kind of file that can be imported. {_UNKNOWN}")
    if data.startswith(b"{") and data.isascii():
        # Most JSON needs no decoding here, which would make two more copies of it.
        _read_json(data, reading, progress)
        return reading
    text, reading.guessed_encoding = decode(data, encoding)
    start = text[:2000].lstrip()
    if not text or text.isspace():
        raise InputError("the file is empty. Use another copy of it.")
    if start.startswith("{") or reading.file.lower().endswith(("json", ".ringplan")):
        # JSON is Unicode, so its encoding is never guessed.
        _read_json(data if reading.guessed_encoding else text.encode(errors="replace"), reading, progress)
    elif _XML.match(start):
        _read_xml(text, reading, progress)
    elif signatures.is_sndlib_native(text):
        from ringplanner.importing.tools.sndlib import read_sndlib_native

        reading.sources.append(read_sndlib_native(text, reading.file, reading.report, progress))
    elif signatures.is_pyntm(start):
        from ringplanner.importing.tools.pyntm import read_pyntm

        reading.sources.append(read_pyntm(text, reading.file, reading.report, progress))
    elif signatures.is_gml(text):
        from ringplanner.importing.tools.graphs import read_gml

        reading.sources.append(read_gml(text, reading.file, reading.report))
    elif "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line}: it holds a zero byte, so it is damaged or not text. {_UNKNOWN}")
    else:
        from ringplanner.importing.tables.grids import text_grid

        _read_grids([text_grid(text, progress)], reading)
    if reading.guessed_encoding:
        # Not str.split, which would swallow a non-breaking space, and that may be all there is to show.
        example = next(word[0] for word in re.finditer(r"[^ \t\r\n,;]+", text) if not word[0].isascii())
        way = reading.report.way_out("name its encoding with --encoding", "choose its encoding")
        reading.report.warn(
            reading.file,
            f"it is not UTF-8, and was read as {reading.guessed_encoding}. If {quoted(example)} looks wrong, "
            f"{way}",
        )
    return reading


def _read_archive(
    archive: zipfile.ZipFile, reading: Reading, encoding: str | None, progress: Progress
) -> Reading:
    files = [
        m
        for m in archive.infolist()
        if not (m.is_dir() or "__MACOSX" in m.filename or "/._" in f"/{m.filename}")
    ]
    members = [member for member in files if member.filename.lower().endswith(_READ_IN_ARCHIVES)]
    if not members:
        raise InputError(
            "this archive is neither a workbook nor a KMZ, and holds no map. Unpack it, and import its files."
        )
    check_count(
        sum(member.file_size for member in members) / 2**20, LARGEST_FILE // 2**20, "MB when unpacked"
    )
    paths = frozenset(member.filename for member in members)
    for member in sorted(members, key=lambda member: member.filename):
        name = member.filename
        part = Reading(
            reading.file if len(members) == 1 and name.lower().endswith(".kml") else f"{reading.file}/{name}"
        )
        part.packed = Packed(name, paths)
        try:
            if (data := unpacked(archive, member)).startswith(_ZIP):
                raise InputError("it is another archive. Unpack it, and import its files.")
            _read(data, part, encoding, progress, companions.within(archive, name))
            if part.project:
                raise InputError("it is a project. Unpack it, and open it.")
        except InputError as error:
            raise (error if part.file == reading.file else error.within(name)) from None
        reading.sources += part.sources
        reading.tables += part.tables
        reading.layers += [
            replace(layer, name=layer.name or PurePath(part.file).stem) for layer in part.layers
        ]
        reading.report.include(part.report)
        reading.guessed_encoding = reading.guessed_encoding or part.guessed_encoding
    for member in files:
        if member.filename.lower().endswith(
            (".xlsx", ".xls", ".ods", ".zip", ".kmz", ".gdbtable", ".dxf", ".dwg")
        ):
            reading.report.warn(reading.file, "these files in it were not read", quoted(member.filename))
    return reading


def _read_gis(
    data: bytes,
    ending: str,
    reading: Reading,
    encoding: str | None,
    progress: Progress,
    beside: companions.Companions,
) -> Reading:
    from ringplanner.importing.maps.gis_files import read_gis

    layers, reading.guessed_encoding = read_gis(
        data, ending, beside, encoding, reading.file, reading.report, progress
    )
    if reading.guessed_encoding:
        way = reading.report.way_out("name its encoding with --encoding", "choose its encoding")
        cure = f"If its names look wrong, {way}"
        reading.report.warn(
            reading.file,
            f"it names no encoding that fits, and its text was read as {reading.guessed_encoding}. {cure}",
        )
    _add_map(reading, Source(reading.file), layers)
    return reading


def _read_grids(grids: Sequence["Grid"], reading: Reading) -> None:
    from ringplanner.importing.prices.finding import without_price_lists
    from ringplanner.importing.tables.locating import tables_in

    drawn = [signatures.is_map_sheet(grid.rows or ()) for grid in grids]
    plain = [grid for grid, is_map in zip(grids, drawn, strict=True) if not is_map]
    if not any(drawn) or any(grid.rows for grid in plain):
        parted = [without_price_lists(reading.file, grid) for grid in plain]
        price_lists = [table for _, tables in parted for table in tables]
        alone = not (any(drawn) or price_lists)
        reading.tables += tables_in(reading.file, (grid for grid, _ in parted), reading.report, alone)
        reading.tables += price_lists
    if any(drawn):
        from ringplanner.importing.maps.sheets import layer_in

        layers = (layer_in(reading.file, grid, reading.report) for grid in compress(grids, drawn))
        _add_map(reading, Source(reading.file), list(filter(None, layers)))


def _add_map(reading: Reading, about: Source, layers: Sequence[Layer]) -> None:
    """`about` holds what the file says of the whole: its name, and any settings."""
    from ringplanner.importing.maps.attribute_tables import tables_of

    reading.sources.append(about)
    reading.layers += layers
    reading.tables += tables_of(reading.file, layers, reading.report)


def _read_json(data: bytes, reading: Reading, progress: Progress) -> None:
    count_in_json(data)
    value = parse_json(data)
    fields = value if isinstance(value, dict) else {}
    if fields.get("format") == design_json.FORMAT:
        raise InputError(_A_DESIGN)
    if signatures.is_geojson(fields):
        _read_geojson(value, reading, progress)
    elif networks := signatures.ofds_networks(fields):
        from ringplanner.importing.maps.ofds import from_json

        _add_map(reading, about := Source(reading.file), from_json(networks, about, reading.report))
    elif body := signatures.gnpy_body(fields):
        from ringplanner.importing.tools.gnpy import read_gnpy

        reading.sources.append(read_gnpy(body, reading.file, reading.report))
    elif "format" in fields or "lightpaths" in fields or reading.file.lower().endswith(".ringplan"):
        reading.project = project_json.project_from_json(value)
    elif not _read_geojson(value, reading, progress):
        if kind := signatures.json_without_network(fields):
            raise InputError(
                f"this is {kind} of GNPy's, and holds no network. Import the topology and its services."
            )
        raise InputError(f"this JSON holds no network of Ring Planner's or GNPy's, and no map. {_UNKNOWN}")


def _read_geojson(value: object, reading: Reading, progress: Progress) -> bool:
    """Whether it holds any."""
    from ringplanner.importing.maps.replies import layers_in

    if layers := layers_in(value, about := Source(reading.file), reading.report, progress):
        _add_map(reading, about, layers)
    return bool(layers)


def _read_xml(text: str, reading: Reading, progress: Progress) -> None:
    root, file, report = parse_xml(text, progress), reading.file, reading.report
    if root.tag == "graphml":
        from ringplanner.importing.tools.graphs import read_graphml

        source = read_graphml(root, file, report)
    elif root.tag == "kml":
        from ringplanner.importing.maps.kml import read_kml

        if root.find(f"Document[@id='{design_json.FORMAT}']") is not None:
            raise InputError(_A_DESIGN)
        _add_map(reading, about := Source(file), read_kml(root, about, reading.packed, report, progress))
        return
    elif signatures.is_sndlib_xml(root):
        from ringplanner.importing.tools.sndlib import read_sndlib_xml

        source = read_sndlib_xml(root, file, report)
    elif signatures.is_net2plan(root):
        from ringplanner.importing.tools.net2plan import read_net2plan

        source = read_net2plan(root, file, report)
    else:
        raise InputError(f"XML that starts with {quoted(root.tag)} cannot be imported. {_UNKNOWN}")
    reading.sources.append(source)

"""The cells of workbooks and of delimited text."""

import contextlib
import csv
import io
import marshal
import re
import subprocess
import tempfile
from collections import Counter
from itertools import islice
from typing import NamedTuple

from ringplanner.formats.formula_guard import from_text
from ringplanner.importing.decoding.limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, check_count
from ringplanner.importing.records.headings import heading_of
from ringplanner.importing.records.values import Value
from ringplanner.model.errors import InputError
from ringplanner.model.progress import Progress
from ringplanner.subprocesses import WORKBOOK_READER, start_child

DELIMITERS = "\t;,|"
LINES_SNIFFED = 60


class Grid(NamedTuple):
    """A sheet, whose `rows` are None if it is hidden; or a text file, which has a `delimiter`."""

    sheet: str
    rows: list[list[Value]] | None
    delimiter: str = ""


def workbook_grids(data: bytes, progress: Progress) -> list[Grid]:
    with tempfile.TemporaryFile() as given:
        given.write(data)
        given.seek(0)
        reader = start_child(WORKBOOK_READER, stdin=given, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    with reader:
        answer = None
        try:
            while answer is None:
                progress.check()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    answer = reader.communicate(timeout=0.1)[0]
        finally:
            reader.kill()
    if reader.returncode:
        raise InputError(
            f"the workbook is damaged, or a sheet spans more than {MOST_CELLS:,} cells. "
            "Delete stray cells far from the tables, and save it again."
        )
    sheets = marshal.loads(answer)
    if isinstance(sheets, str):
        raise InputError(sheets)
    return [Grid(name, rows) for name, rows in sheets]


def text_grid(text: str, progress: Progress) -> Grid:
    text = text.rstrip("\x1a")
    check_count(max(text.count("\n"), text.count("\r")), MOST_ROWS, "rows")
    if named := re.match(r'"?sep=(.)"?[;,\t]*(?=[\r\n])', text, re.IGNORECASE):
        text = text[named.end() :]
    delimiter = named[1] if named and named[1] not in '"\r ' else _delimiter(text[:100_000])
    check_count(text.count(delimiter), MOST_CELLS, "cells")
    rows = _rows(text, delimiter, progress, strict=True)
    return Grid("", _rows(text, delimiter, progress, strict=False) or [] if rows is None else rows, delimiter)


def _delimiter(head: str) -> str:
    """The one that uncovers the most headings, or else that gives the most rows one width."""

    def merit(delimiter: str) -> tuple[int, int]:
        rows: list[list[str]] = []
        with contextlib.suppress(csv.Error):
            rows += islice(csv.reader(io.StringIO(head, newline=""), delimiter=delimiter), LINES_SNIFFED)
        rows = [row for row in rows if len(row) > 1]
        known = max((sum(heading_of(cell) is not None for cell in row) for row in rows), default=0)
        return known if known > 1 else 0, max(Counter(map(len, rows)).values(), default=0)

    return max(DELIMITERS, key=merit)


def _rows(text: str, delimiter: str, progress: Progress, strict: bool) -> list[list[Value]] | None:
    """Strict reading gives None at text after a closing quote, which is usually a stray space."""
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=strict)
    rows: list[list[Value]] = []
    try:
        for row in reader:
            if not strict and any("\n" in cell and delimiter in cell for cell in row):
                raise csv.Error
            check_count(len(row), MOST_COLUMNS, "columns")
            rows.append([from_text(cell) if cell[:1] == "'" else cell for cell in row])
            if len(rows) % 4096 == 0:
                progress.check()
                progress.advance(stream.tell() / len(text))
    except csv.Error as error:
        if strict and "expected after" in str(error):
            return None
        raise InputError(
            f"row {len(rows) + 1}: a quotation mark is never closed, or a cell is too long. Correct it."
        ) from None
    return rows

"""A workbook's cells as XML. XlsxWriter takes several times as long over a cell as finding its value does."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import count
from string import ascii_uppercase
from typing import NamedTuple

from ringplanner.exporting.sheets import Cell
from ringplanner.model import OutputError

MOST_ROWS, MOST_COLUMNS, MOST_CHARACTERS = 1_048_576, 16_384, 32_767
_UNWRITABLE = "\x00-\x08\x0b-\x1f\ufffe\uffff"
# Excel writes such a character as _x0001_, so text that looks like that has its own "_" written so.
_ESCAPED = re.compile(f"[{_UNWRITABLE}]|_(?=x[0-9a-fA-F]{{4}}[_{_UNWRITABLE}])")


class Style(NamedTuple):
    """The numbers of a column's formats, for each kind of cell."""

    text: int
    whole: int
    decimal: int


def column_name(number: int) -> str:
    before, last = divmod(number, len(ascii_uppercase))
    return (column_name(before - 1) if before else "") + ascii_uppercase[last]


class Cells:
    """Text goes into one table for the whole workbook, and cells give its number there."""

    def __init__(self) -> None:
        self._texts: dict[str, int] = {}

    def rows(
        self,
        title: str,
        top: int,
        rows: Sequence[Sequence[Cell]],
        styles: Sequence[Style],
        heights: Iterable[int | None],
    ) -> str:
        """`top` rows stand above these. One without a height has the usual one."""
        names, texts, parts = list(map(column_name, range(len(styles)))), self._texts, []
        # What follows a cell's address, for each text that its column has had.
        columns = [(name, style, dict[str, str]()) for name, style in zip(names, styles, strict=True)]
        for number, row, height in zip(count(top + 1), rows, heights):
            if number > MOST_ROWS or len(row) > MOST_COLUMNS:
                raise _too_much(title, number)
            line = str(number)
            parts.append(
                f'<row r="{line}" ht="{height}" customHeight="1">' if height else f'<row r="{line}">'
            )
            for cell, (name, style, endings) in zip(row, columns, strict=False):
                if cell is None:
                    continue
                if not isinstance(cell, str):
                    if not math.isfinite(cell):
                        raise _too_much(title, number)
                    kind = style.whole if isinstance(cell, int) else style.decimal
                    ending = f'" s="{kind}"><v>{repr(float(cell)).removesuffix(".0")}</v></c>'
                elif not (ending := endings.get(cell, "")):
                    if len(cell) > MOST_CHARACTERS:
                        raise _too_much(title, number)
                    place = texts.setdefault(cell, len(texts))
                    ending = endings[cell] = f'" s="{style.text}" t="s"><v>{place}</v></c>'
                parts.append(f'<c r="{name}{line}{ending}')
            parts.append("</row>")
        return "".join(parts)

    def table_of_texts(self) -> str:
        items = "".join(f'<si><t xml:space="preserve">{_escaped(text)}</t></si>' for text in self._texts)
        return (
            '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
            f'<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">{items}</sst>'
        )


def _escaped(text: str) -> str:
    if "_" in text or not text.isprintable():
        text = _ESCAPED.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _too_much(title: str, row: int) -> OutputError:
    return OutputError(f'Row {row} of the sheet "{title}" is more than Excel can hold. Export CSV.')

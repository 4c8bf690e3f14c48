"""A workbook's cells as XML. XlsxWriter takes several times as long over a cell as finding its value does."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import count, zip_longest
from string import ascii_uppercase
from typing import NamedTuple

from ringplanner.exporting.sheets import Cell
from ringplanner.model import OutputError

MOST_ROWS, MOST_COLUMNS, MOST_CHARACTERS = 1_048_576, 16_384, 32_767
# In a cell's XML, which holds no text of the user's: where its row's number goes, and in place of all of it.
_ROW, _UNFIT = "#", "?"
_UNWRITABLE = "\x00-\x08\x0b-\x1f\ufffe\uffff"
# Excel writes such a character as _x0001_, so text that looks like that has its own "_" written so.
_ESCAPED = re.compile(f"[{_UNWRITABLE}]|_(?=x[0-9a-fA-F]{{4}}[_{_UNWRITABLE}])")


class Style(NamedTuple):
    """The numbers of a column's formats, for each kind of cell."""

    text: int
    whole: int
    decimal: int
    # Whether a cell with nothing in it has a fill or a rule to show.
    is_drawn: bool = False


class Formula(NamedTuple):
    """The program's own, of cells' names alone. A reader that works nothing out shows `value`."""

    text: str
    value: Cell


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
        rows: Sequence[Sequence[Cell | Formula]],
        styles: Sequence[Style],
        heights: Iterable[int | None],
    ) -> str:
        """`top` rows stand above these. One without a height has the usual one."""
        if top + len(rows) > MOST_ROWS or len(styles) > MOST_COLUMNS:
            raise _too_much(title, min(top + len(rows), MOST_ROWS + 1))
        columns: list[Iterable[str]] = []
        for number, (style, column) in enumerate(zip(styles, zip_longest(*rows), strict=False)):
            # Most cells repeat. But 1 and 1.0 would be one key, and have different formats.
            is_mixed = {int, float} <= set(map(type, column))
            distinct = column if is_mixed else list(dict.fromkeys(column))
            start = f'<c r="{column_name(number)}{_ROW}" s="'
            found = [self._xml(start, style, cell) for cell in distinct]
            if _UNFIT in found:
                raise _too_much(title, top + 1 + column.index(distinct[found.index(_UNFIT)]))
            columns.append(
                found if is_mixed else map(dict(zip(distinct, found, strict=True)).__getitem__, column)
            )
        return "".join(
            [
                f'<row r="{line}"{_height(height)}>{"".join(cells).replace(_ROW, line)}</row>'
                for line, cells, height in zip(
                    map(str, count(top + 1)), zip(*columns, strict=True), heights, strict=False
                )
            ]
        )

    def _xml(self, start: str, style: Style, cell: Cell | Formula) -> str:
        if cell is None:
            return f'{start}{style.text}"/>' if style.is_drawn else ""
        if isinstance(cell, str):
            place = self._texts.setdefault(cell, len(self._texts))
            return (
                f'{start}{style.text}" t="s"><v>{place}</v></c>' if len(cell) <= MOST_CHARACTERS else _UNFIT
            )
        if isinstance(cell, Formula):
            formula = f"<f>{_escaped(cell.text)}</f><v>"
            if cell.value is None:
                return f'{start}{style.decimal}" t="str">{formula}</v></c>'
            return self._xml(start, style, cell.value).replace("<v>", formula)
        kind, figure = style.whole if isinstance(cell, int) else style.decimal, repr(float(cell))
        return f'{start}{kind}"><v>{figure.removesuffix(".0")}</v></c>' if math.isfinite(cell) else _UNFIT

    def table_of_texts(self) -> str:
        items = "".join(f'<si><t xml:space="preserve">{_escaped(text)}</t></si>' for text in self._texts)
        return (
            '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
            f'<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">{items}</sst>'
        )


def _height(points: int | None) -> str:
    return f' ht="{points}" customHeight="1"' if points else ""


def _escaped(text: str) -> str:
    if "_" in text or not text.isprintable():
        text = _ESCAPED.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _too_much(title: str, row: int) -> OutputError:
    return OutputError(f'Row {row} of the sheet "{title}" is more than Excel can hold. Export CSV.')

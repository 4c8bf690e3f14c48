"""A workbook's cells as XML. XlsxWriter takes several times as long over a cell as finding its value does."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import repeat, zip_longest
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
    # Whether a cell with nothing in it has a fill or a rule to show.
    is_drawn: bool = False


class Formula(NamedTuple):
    """The program's own, of cells' names alone. A reader that works nothing out shows `value`."""

    text: str
    value: Cell


def column_name(number: int) -> str:
    before, last = divmod(number, len(ascii_uppercase))
    return (column_name(before - 1) if before else "") + ascii_uppercase[last]


class _UnfitError(Exception):
    pass


class _Column(dict[Cell | Formula, str]):
    """Each cell's XML from after its row's number, up to that of the next cell. Most cells repeat."""

    def __init__(self, texts: dict[str, int], style: Style, then: str) -> None:
        self._texts, self._style, self._then = texts, style, then
        self._text = f'" s="{style.text}" t="s"><v>'

    def __missing__(self, cell: Cell | Formula) -> str:
        xml = self[cell] = self.xml(cell)
        return xml

    def xml(self, cell: Cell | Formula) -> str:
        style, then = self._style, self._then
        if isinstance(cell, str):
            if len(cell) > MOST_CHARACTERS:
                raise _UnfitError(cell)
            return f"{self._text}{self._texts.setdefault(cell, len(self._texts))}</v></c>{then}"
        if cell is None:
            return f'" s="{style.text}"/>{then}' if style.is_drawn else f'"/>{then}'
        if isinstance(cell, Formula):
            formula = f"<f>{_escaped(cell.text)}</f><v>"
            if cell.value is None:
                return f'" s="{style.decimal}" t="str">{formula}</v></c>{then}'
            return self.xml(cell.value).replace("<v>", formula)
        if not math.isfinite(cell):
            raise _UnfitError(cell)
        kind = style.whole if isinstance(cell, int) else style.decimal
        return f'" s="{kind}"><v>{repr(float(cell)).removesuffix(".0")}</v></c>{then}'


class Cells:
    """Text goes into one table for the whole workbook, and cells give its number there."""

    def __init__(self) -> None:
        self._texts: dict[str, int] = {}
        self._column = cache(partial(_Column, self._texts))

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
        used = [
            (f'<c r="{column_name(number)}', style, cells)
            for number, (style, cells) in enumerate(zip(styles, zip_longest(*rows), strict=False))
            if style.is_drawn or any(cells) or cells.count(None) < len(cells)
        ]
        first, *thens = [*(start for start, _, _ in used), "</row>"]
        usual = f'">{first}'
        # A row is these pieces, with its number between each two.
        pieces: list[Iterable[str]] = [
            repeat('<row r="'),
            (f'" ht="{each}" customHeight="1">{first}' if each else usual for each in heights),
        ]
        for (_, style, cells), then in zip(used, thens, strict=True):
            column = self._column(style, then)
            # 1 and 1.0 would be one key, and have different formats.
            pieces.append(map(column.xml if float in map(type, cells) else column.__getitem__, cells))
        lines = map(str, range(top + 1, top + 1 + len(rows)))
        try:
            return "".join(map(str.join, lines, zip(*pieces, strict=False)))
        except _UnfitError as error:
            place = next(number for number, row in enumerate(rows) if error.args[0] in map(_value, row))
            raise _too_much(title, top + 1 + place) from None

    def table_of_texts(self) -> str:
        start, end = '<si><t xml:space="preserve">', "</t></si>"
        # No text has a NUL once it is writable.
        texts = (_writable(text) if "_" in text or not text.isprintable() else text for text in self._texts)
        items = _escaped("\0".join(texts)).replace("\0", end + start)
        return (
            '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
            f'<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">{start}{items}{end}</sst>'
        )


def _value(cell: Cell | Formula) -> Cell:
    return cell.value if isinstance(cell, Formula) else cell


def _writable(text: str) -> str:
    return _ESCAPED.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _too_much(title: str, row: int) -> OutputError:
    return OutputError(f'Row {row} of the sheet "{title}" is more than Excel can hold. Export CSV.')

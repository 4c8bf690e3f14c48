"""The report's tables. One that is too long to be read on paper is left to the workbook."""

from dataclasses import replace

from ringplanner.drawing.colours import LIGHT
from ringplanner.exporting.pages import Pages
from ringplanner.exporting.sheets import Cell, Sheet
from ringplanner.text.lengths import in_unit
from ringplanner.text.words import count

# About six pages; and of a table that starts with what matters most, half a page.
MOST_ROWS, MOST_RANKED = 300, 25
# Scripts know the workbook's columns by these names, but a reader does not.
_PLAINER = {"a": "from", "b": "to", "locked": "state", "risks": "shared risks"}


def without(sheet: Sheet, *headings: str) -> Sheet:
    return only(sheet, *(name for name in sheet.headings if name not in headings))


def only(sheet: Sheet, *headings: str) -> Sheet:
    kept = [sheet.headings.index(name) for name in headings if name in sheet.headings]
    return Sheet(
        sheet.title, [sheet.headings[n] for n in kept], [[row[n] for n in kept] for row in sheet.rows]
    )


class Listings:
    """A sheet's title is that of the workbook's sheet which holds it all."""

    def __init__(self, pages: Pages, unit: str) -> None:
        self._pages, self._unit = pages, unit
        self._left: list[tuple[str, str]] = []

    def leave(self, what: str, sheet: str) -> None:
        self._left.append((what, sheet))

    def table(self, title: str, sheet: Sheet, note: str = "", is_ranked: bool = False) -> None:
        """Of a long one that is ranked, the first rows are shown. Nothing is, of one without rows."""
        if (rows := len(sheet.rows)) > (2 * MOST_RANKED if is_ranked else MOST_ROWS):
            self.leave(f"{title}: {count(rows, 'row')}", sheet.title)
            sheet = replace(sheet, rows=sheet.rows[: MOST_RANKED if is_ranked else 0])
            note += f" These are the first {MOST_RANKED} of {rows:,}. The workbook has them all."
        if sheet.rows:
            self._pages.heading(title, 110)
            if note:
                self._pages.paragraph(note.strip(), 10, colour=LIGHT.muted)
            self._pages.table(self._readable(sheet))

    def _readable(self, sheet: Sheet) -> Sheet:
        is_length = [name.split()[-1] == "km" for name in sheet.headings]
        headings = [
            name.removesuffix("km") + self._unit if length else _PLAINER.get(name, name)
            for name, length in zip(sheet.headings, is_length, strict=True)
        ]

        def shown(cell: Cell, length: bool, heading: str) -> Cell:
            if length and isinstance(cell, int | float):
                return float(in_unit(cell, self._unit))
            return "built" if heading == cell == "locked" else cell

        rows = [list(map(shown, row, is_length, sheet.headings)) for row in sheet.rows]
        return Sheet(sheet.title, headings, rows)

    def close(self) -> None:
        if self._left:
            self._pages.heading("Left to the workbook", 60 + 18 * len(self._left))
            self._pages.paragraph(
                "This design is large, and these listings are too long to read on paper. Export the design "
                "as a workbook (.xlsx), which has them in full, to sort and search."
            )
            self._pages.table(Sheet("", ("listing", "sheet of the workbook"), self._left))

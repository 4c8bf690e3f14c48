"""Columns of miles, for those who use them. The columns of km stay as they are, since scripts read them."""

from dataclasses import replace

from ringplanner.exporting.sheets import Cell, Sheet, rounded
from ringplanner.text.lengths import KM, MILES, in_unit

# The user's own columns may have "km" in their headings too, and are not ours to convert.
IN_MILES = {
    heading: heading.replace(KM, "miles")
    for heading in (
        *("km", "km at work", "km after worst cut", "shortest km"),
        *("default km", "longest way round, km"),
    )
}


def with_miles(sheet: Sheet) -> Sheet:
    """Each column of km gets one of miles before it."""
    twinned = [
        number
        for number, heading in enumerate(sheet.headings)
        if heading in IN_MILES and IN_MILES[heading] not in sheet.headings
    ]
    if not twinned:
        return sheet
    headings, rows = list(sheet.headings), list(map(list, sheet.rows))
    for number in reversed(twinned):
        headings.insert(number, IN_MILES[headings[number]])
        for row in rows:
            row.insert(number, _miles(row[number]))
    return replace(sheet, headings=headings, rows=rows)


def _miles(km: Cell) -> float | None:
    return rounded(in_unit(km, MILES)) if isinstance(km, int | float) else None

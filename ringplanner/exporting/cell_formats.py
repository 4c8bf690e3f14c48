"""How a workbook's cells look, in XlsxWriter's terms."""

from collections.abc import Mapping

from ringplanner.exporting.miles import IN_MILES
from ringplanner.exporting.sheets import Look, Sheet

Format = frozenset[tuple[str, object]]

NUMBER_FORMATS = {
    "unit price": "#,##0.00",
    "Unit price": "#,##0.00",
    "Amount": "#,##0.00",
    "cost": "#,##0.00",
    "cost to order": "#,##0.00",
    "THz": "0.00",
    "km": "#,##0.0##",
    "km at work": "#,##0.0##",
    "km after worst cut": "#,##0.0##",
    "shortest km": "#,##0.0##",
    "ms at work": "0.000",
    "ms after worst cut": "0.000",
    "default km": "#,##0.0##",
    "longest way round, km": "#,##0.0",
    "dispersion, ps/nm": "#,##0",
    "% of order": "0.0",
    "cost with fewest ADMs": "#,##0.00",
    "value": "#,##0.00",
}
NUMBER_FORMATS |= {miles: NUMBER_FORMATS[km] for km, miles in IN_MILES.items()}
# These numbers name things, and stand on the left as names do.
_LABELS = ("Line", "step", "stage", "port")
_WRAP = {"text_wrap": True}
_LOOKS: Mapping[Look | None, Mapping[str, object]] = {
    None: {},
    Look.TITLE: {"bold": True, "font_size": 20},
    Look.SECTION: {"bold": True, "font_size": 13, "valign": "bottom"},
    Look.GROUP: {"bold": True, "bg_color": "#eef1f5", **_WRAP},
    Look.NOTE: _WRAP,
    Look.HEADINGS: {"bold": True, "bg_color": "#d5e6fa", "bottom": 1},
    Look.TOTAL: {"bold": True, "top": 1},
    Look.PAGE: {"bold": True, "bg_color": "#eef1f5", "top": 1},
}


def formats_of(sheet: Sheet, column: int, look: Look | None, wraps: bool, to_left: bool) -> list[Format]:
    """Of a column's text, its whole numbers and its other numbers. `to_left` puts numbers under text."""
    name, common = sheet.headings[column], {"valign": "top", **_LOOKS[look]}
    # In a table, figures keep clear of the filter's button and of the text in the next column.
    side: Mapping[str, object] = {"align": "right", "indent": 0 if sheet.widths else 2}
    if to_left or name in _LABELS:
        side = {"align": "left"}
    text = {**common, **(_WRAP if wraps else {})}
    if look is Look.HEADINGS and _has_figures(sheet, column):
        text |= side
    decimal = NUMBER_FORMATS.get(name, "0.00" if "dB" in name else "General")
    figures = ({**common, **side, "num_format": each} for each in ("#,##0", decimal))
    return [frozenset(each.items()) for each in (text, *figures)]


def _has_figures(sheet: Sheet, column: int) -> bool:
    if sheet.widths and sheet.headings[column] in NUMBER_FORMATS:
        return True
    cells = (
        row[column] for n, row in enumerate(sheet.rows[:200]) if n not in sheet.looks and column < len(row)
    )
    return isinstance(next((cell for cell in cells if cell is not None), None), int | float)

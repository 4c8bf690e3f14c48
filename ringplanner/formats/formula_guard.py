"""Keeping text in a CSV file from being taken for a formula."""

import re

_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r\n])")


def as_text(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def from_text(cell: str) -> str:
    """Undo as_text."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell

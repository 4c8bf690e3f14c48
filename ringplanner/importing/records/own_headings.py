"""The headings of Ring Planner's own tables. Under them, no name is taken for a sign of another format."""

from collections.abc import Sequence

LINK_HEADINGS = ("link", "from", "to", "km", "risks")
LIGHTPATH_HEADINGS = ("lightpath", "from", "to", "rate", "route")
SETTING_HEADINGS = ("setting", "value")
_TABLES = (
    ("node", "x", "y"),
    ("node", "longitude", "latitude"),
    LINK_HEADINGS,
    LIGHTPATH_HEADINGS,
    SETTING_HEADINGS,
)
_OPTIONAL = ("equipment", "protected", "movable", "other fields")


def are_own_headings(row: Sequence[object]) -> bool:
    return tuple(cell for cell in row if cell not in _OPTIONAL) in _TABLES


def starts_with_own_headings(text: str) -> bool:
    return are_own_headings(text[:2000].partition("\n")[0].rstrip("\r").split(","))

"""The application's name and version, and where its bundled files are."""

from pathlib import Path

NAME = "Ring Planner"
VERSION = "1.0.0"

_PACKAGE = Path(__file__).parent
# A wheel holds these two inside the package; a checkout holds them beside it.
_HOME = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent
RESOURCES, MANUAL = _HOME / "resources", _HOME / "docs"

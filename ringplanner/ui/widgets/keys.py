"""Keys that differ on a Mac, where Qt turns Ctrl into ⌘."""

import sys
from collections.abc import Iterable

from PySide6.QtCore import Qt

ON_A_MAC = sys.platform == "darwin"
# The key marked "delete" on a Mac sends Backspace.
DELETING_KEYS = (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
# ⌘H hides the application, and ⌘M minimises its window.
_TAKEN_ON_A_MAC = ("Ctrl+H", "Ctrl+M")


def usable(keys: Iterable[str]) -> list[str]:
    return [key for key in keys if not (ON_A_MAC and key in _TAKEN_ON_A_MAC)]

"""Fitting a name into a width."""

from PySide6.QtGui import QFontMetricsF, Qt


def fitted_name(name: str, metrics: QFontMetricsF, widest_line: float, widest: float) -> str:
    """Beyond `widest_line` it takes two lines. Only a line beyond `widest` is shortened."""
    advance = metrics.horizontalAdvance
    lines = ["".join(letter if letter.isprintable() else " " for letter in name[:200])]
    if advance(lines[0]) > widest_line and len(words := lines[0].split()) > 1:
        breaks = ([" ".join(words[:n]), " ".join(words[n:])] for n in range(1, len(words)))
        lines = min(breaks, key=lambda pair: max(map(advance, pair)))
    return "\n".join(metrics.elidedText(line, Qt.TextElideMode.ElideRight, widest) for line in lines)

"""The light and the dark colours, and pens."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

GOLDEN_TURN = 0.381966


@dataclass(frozen=True)
class Colours:
    window: str
    surface: str
    stripe: str
    border: str
    text: str
    muted: str
    link: str
    accent: str
    on_accent: str
    selected: str
    good: str
    warning: str
    bad: str
    # The fill of marks on exposed places.
    alert: str
    # The first eight are after Okabe and Ito's palette, which colour-blind readers can tell apart.
    # Rings with names of the user's own take the last eight.
    rings: tuple[str, ...]
    # From the worst to the best.
    grades: tuple[str, str, str, str]

    @property
    def system(self) -> str:
        """Of all that runs unprotected: systems, wavelengths and tails."""
        return self.warning

    def ring(self, number: int) -> str:
        """For a `Design.ring_number`. Past the palette, each hue lies as far as it can from those before."""
        if number < 0:
            return self.rings[number]
        if number <= len(self.rings):
            return self.rings[number - 1]
        lightness = QColor(self.rings[0]).lightnessF() + 0.06 * (number % 2)
        return QColor.fromHslF(number * GOLDEN_TURN % 1, 0.4 + 0.15 * (number % 3), lightness).name()


LIGHT = Colours(
    window="#f1f3f6",
    surface="#ffffff",
    stripe="#f7f9fb",
    border="#d3d9e1",
    text="#1c2530",
    muted="#5d6a79",
    link="#aab5c2",
    accent="#1668c1",
    on_accent="#ffffff",
    selected="#d5e6fa",
    good="#0a7554",
    warning="#975a00",
    bad="#bd3417",
    alert="#ffc83d",
    rings=(
        "#0072b2",
        "#e08e00",
        "#009e73",
        "#c4639b",
        "#d55e00",
        "#3aa5de",
        "#6f56b8",
        "#8a7b00",
        "#00457a",
        "#8e2a6b",
        "#5c9e1f",
        "#00a3ad",
        "#b58ae0",
        "#2f5f52",
        "#e0607e",
        "#4d63f0",
    ),
    grades=("#c4162a", "#e69500", "#3aa5de", "#0a7554"),
)
DARK = Colours(
    window="#22272e",
    surface="#171b21",
    stripe="#1c2128",
    border="#3a434e",
    text="#e3e8ee",
    muted="#9aa7b5",
    link="#566272",
    accent="#5ba7f7",
    on_accent="#0c1520",
    selected="#27476b",
    good="#4fd0a0",
    warning="#f0b54a",
    bad="#ff8a70",
    alert="#b07d12",
    rings=(
        "#56b4e9",
        "#f0a92e",
        "#2fc79b",
        "#e592c0",
        "#f57f3b",
        "#9ad5f7",
        "#ab97ee",
        "#e6dc52",
        "#3f86d6",
        "#c85fb0",
        "#8fd14f",
        "#35d0db",
        "#dcc6fa",
        "#9dbfae",
        "#f7738f",
        "#7f8cff",
    ),
    grades=("#ff5c5c", "#f5c242", "#6cb8f5", "#2fb588"),
)


def tinted(colour: str, alpha: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(alpha)
    return result


def pen(colour: str | QColor, width: float, dashed: bool = False) -> QPen:
    result = QPen(QColor(colour), width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashed:
        result.setDashPattern([2.4, 1.6])
    return result

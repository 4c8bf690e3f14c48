"""The part of the rules that switches light on, and has its figures."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from ringplanner.document.edits.attributes import parse_number, typed
from ringplanner.model import InputError, Light
from ringplanner.model.light_checks import light_faults
from ringplanner.text.lengths import KM, KM_PER
from ringplanner.ui.widgets.basics import column, holding
from ringplanner.ui.widgets.forms import Choice, explained

# For each setting, its title and what it means.
_FIGURES = {
    "db_per_km": ("Fibre, dB per km", "At 1550 nm, for a link whose loss is not given"),
    "db_per_link": ("Connectors, dB per link", "For a link whose loss is not given"),
    "extra_1310": ("More at 1310 nm, dB per km", "Added to the loss of every link, given or not"),
    "patch_db": ("Patch, dB per site", "At each site that the light passes"),
    "margin_db": ("Power margin, dB", "Kept in hand at every receiver, for ageing and repairs"),
    "osnr_margin_db": ("OSNR margin, dB", "Kept in hand against the noise of amplifiers"),
    "ps_per_nm_km": ("Dispersion, ps/nm per km", "At 1550 nm. Standard single-mode fibre has about 17"),
    "price_per_pair_km": (
        "Price of a fibre pair per {unit}",
        "With a price, rings share a pair wherever that is cheaper",
    ),
}
# Data sheets give the other figures per km even where routes are measured in miles.
_PRICE = "price_per_pair_km"


class LightRules(QWidget):
    def __init__(self, light: Light | None, unit: str) -> None:
        super().__init__()
        self._light = light or Light()
        self.switch = QCheckBox("Check &reach and fibre, and order the optics, filters and amplifiers")
        self.fields: dict[str, QLineEdit] = {}
        self._unit, choices = unit, []
        for name, (title, meaning) in _FIGURES.items():
            field = self.fields[name] = QLineEdit(self._shown(name))
            field.setPlaceholderText(typed(getattr(Light(), name)))
            field.setMaximumWidth(90)
            choices.append(Choice(title.format(unit=unit), field, meaning))
        self.forget = QCheckBox(f"Forget the optics that were chosen by hand ({len(self._light.optics):,})")
        self.figures = holding(column(explained(choices), self.forget, spacing=8))
        self.setLayout(column(self.switch, self.figures, spacing=10))
        self.forget.setVisible(bool(self._light.optics))
        self.switch.setChecked(light is not None)
        self.figures.setEnabled(light is not None)
        self.switch.toggled.connect(self.figures.setEnabled)

    def _shown(self, name: str) -> str:
        value = getattr(self._light, name)
        return typed(round(value * KM_PER[self._unit], 6) if name == _PRICE and self._unit != KM else value)

    def typed(self) -> Light | None:
        if not self.switch.isChecked():
            return None
        figures: dict[str, Any] = {name: self._figure(name) for name in _FIGURES}
        return replace(self._light, **figures, optics=() if self.forget.isChecked() else self._light.optics)

    def _figure(self, name: str) -> float:
        """A blank field has the default."""
        field, title = self.fields[name], _FIGURES[name][0].format(unit=self._unit)
        if field.text() == self._shown(name):
            return float(getattr(self._light, name))
        try:
            number = parse_number(field.text())
            figure: dict[str, Any] = {} if number is None else {name: number}
            for fault in light_faults(light := Light(**figure)):
                raise InputError(fault.replace(f"light: {name}", "it"))
        except InputError as error:
            field.setFocus()
            raise error.within(title) from None
        return float(getattr(light, name)) / (KM_PER[self._unit] if name == _PRICE else 1)

"""A part's figures: in a line of text, and in a dialog that edits them or adds the part."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from ringplanner.document.edits.attributes import parse_number, parse_price, typed
from ringplanner.model import InputError, Part
from ringplanner.model.checks import LARGEST_NUMBER
from ringplanner.model.equipment.catalogue import ADM, CARD, FIGURES, LINE_OPTIC, PORT, REGENERATOR, TERMINAL
from ringplanner.model.equipment.rates import tidy_rate
from ringplanner.model.light.rules import BANDS
from ringplanner.model.light_checks import figure_faults
from ringplanner.text.words import capitalised, listed
from ringplanner.ui.dialogs.catalogue.rows import KNOWN_ITEMS
from ringplanner.ui.widgets.basics import holding, label, row
from ringplanner.ui.widgets.forms import FormDialog

_RATED = (ADM, LINE_OPTIC, TERMINAL, PORT, CARD, REGENERATOR)


class _Figure(NamedTuple):
    title: str
    brief: str
    # What each of its numbers is.
    hints: tuple[str, ...] = ("",)


_FIGURES = {
    "launch": _Figure("Launch, dBm", "sends {} dBm", ("weakest", "strongest")),
    "receive": _Figure("Receives, dBm", "receives {}", ("sensitivity", "overload")),
    "channels": _Figure("Channels", "channels {}", ("first", "last")),
    "gain": _Figure("Gain, dB", "gain {} dB", ("least", "most")),
    "penalty": _Figure("Path penalty, dB", "penalty {} dB", ("none",)),
    "dispersion": _Figure("Dispersion, ps/nm", "{} ps/nm", ("an optic's limit; negative for a compensator",)),
    "osnr": _Figure("Least OSNR, dB", "OSNR {} dB", ("no limit",)),
    "loss": _Figure("Loss, dB", "loss {} dB"),
    "express": _Figure("Express loss, dB", "express {} dB", ("it blocks other channels",)),
    "noise_figure": _Figure("Noise figure, dB", "noise figure {} dB"),
    "output": _Figure("Most output, dBm", "output {} dBm", ("of all channels together",)),
}


def _numbers(part: Part, name: str) -> list[str]:
    value = getattr(part, name)
    return [] if value is None else list(map(typed, value if isinstance(value, tuple) else [value]))


def _band_title(band: str) -> str:
    return f"{band} nm" if band.isdigit() else band.upper()


def figures_text(part: Part) -> str:
    if not part.has_figures:
        return "none, so light cannot use it" if part.item in FIGURES else ""
    given = ((figure, _numbers(part, name)) for name, figure in _FIGURES.items())
    texts = [figure.brief.format(" to ".join(numbers)) for figure, numbers in given if numbers]
    return ", ".join([_band_title(part.band), *texts] if part.band else texts)


class PartDialog(FormDialog):
    """`keep` is given the part, and may refuse it."""

    def __init__(
        self, parent: QWidget, part: Part, rates: Iterable[str], keep: Callable[[Part], None], new: bool
    ) -> None:
        self._part = part
        self.item, self.rate, self.band = QComboBox(), QComboBox(editable=True), QComboBox()
        self.item.addItems(KNOWN_ITEMS)
        self.item.setCurrentText(part.item)
        self.item.setEnabled(new)
        self.rate.addItems(["", *rates])
        self.rate.setCurrentText(part.rate or "")
        self.number, self.price = QLineEdit(part.part_number), QLineEdit(typed(part.price))
        self.watts, self.yearly = QLineEdit(typed(part.watts)), QLineEdit(typed(part.yearly_cost))
        for band in BANDS:
            self.band.addItem(_band_title(band), band)
        self.band.setCurrentIndex(max(0, self.band.findData(part.band)))
        self.figures = {name: self._fields(name) for name in _FIGURES}
        self._rows: dict[str, QWidget] = {"band": self.band}
        for name, (first, *more) in self.figures.items():
            self._rows[name] = holding(row(first, label("to"), *more)) if more else first
        fields = {"&Item": self.item, "&Rate": self.rate, "Part &number": self.number}
        fields |= {"Unit &price": self.price, "&Watts": self.watts, "&Yearly cost": self.yearly}
        fields |= {"&Band": self.band}
        fields |= {figure.title: self._rows[name] for name, figure in _FIGURES.items()}
        super().__init__(parent, "Add a part" if new else "Edit a part", fields, lambda: keep(self._typed()))
        self.setMinimumWidth(480)
        self.item.currentIndexChanged.connect(self._show_its_rows)
        self._show_its_rows()

    def _fields(self, name: str) -> list[QLineEdit]:
        figure = _FIGURES[name]
        fields = [QLineEdit(placeholderText=hint) for hint in figure.hints]
        for field, text in zip(fields, _numbers(self._part, name), strict=False):
            field.setText(text)
        for field, hint in zip(fields, figure.hints, strict=True):
            field.setAccessibleName(f"{figure.title}: {hint}" if len(fields) > 1 else figure.title)
        return fields

    @property
    def _wanted(self) -> list[str]:
        return list(chain(*FIGURES.get(self.item.currentText(), ())))

    def _show_its_rows(self) -> None:
        form = self.findChild(QFormLayout)
        assert form
        form.setRowVisible(self.rate, self.item.currentText() in _RATED)
        for name, widget in self._rows.items():
            form.setRowVisible(widget, name in self._wanted)
        self.adjustSize()

    def _figure(self, name: str) -> object:
        try:
            numbers = [parse_number(field.text()) for field in self.figures[name]]
            given = [number for number in numbers if number is not None]
            if 0 < len(given) < len(numbers):
                raise InputError(f"Give both the {listed(_FIGURES[name].hints)}.")
            if name == "channels" and any(number % 1 for number in given):
                raise InputError("Give whole numbers, such as 1 to 4.")
        except InputError as error:
            raise error.within(_FIGURES[name].title) from None
        if len(given) < 2:
            return given[0] if given else None
        return tuple(map(int, given) if name == "channels" else given)

    def _typed(self) -> Part:
        item = self.item.currentText()
        figures: dict[str, Any] = {name: self._figure(name) for name in self._wanted if name != "band"}
        if "band" in self._wanted:
            given = any(value is not None for value in figures.values())
            figures["band"] = self.band.currentData() if given else None
        part = replace(
            self._part,
            item=item,
            rate=tidy_rate(self.rate.currentText()) if item in _RATED else self._part.rate,
            part_number=self.number.text().strip(),
            price=parse_price(self.price.text()),
            watts=parse_number(self.watts.text()),
            yearly_cost=parse_price(self.yearly.text()),
            **figures,
        )
        if not 0 <= (part.watts or 0) <= LARGEST_NUMBER:
            raise InputError("Give its watts as a number, 0 or more, or leave them blank.")
        if not (part.part_number or part.description):
            raise InputError("Give it a part number, which the order will name it by.")
        for fault in figure_faults(part):
            raise InputError(capitalised(fault))
        return part

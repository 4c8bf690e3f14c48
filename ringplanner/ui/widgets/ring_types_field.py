"""A drop-down list of ring types, in which one or several are ticked."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QGridLayout, QSpinBox

from ringplanner.model import RingType
from ringplanner.model.checks import ring_type_faults
from ringplanner.model.equipment.signals import BLSR2, BLSR4, LINES, MOST_SLOTS, PROTECTIONS, UPSR
from ringplanner.text.words import either
from ringplanner.ui.widgets.basics import button, label, named, row, tooltip

_MEANINGS = {
    UPSR: "SNCP in SDH.\nA circuit takes its\nslot all the way round",
    BLSR2: "MS-SPRing in SDH.\nHalf the slots work,\nreused span by span",
    BLSR4: "Two fibre pairs.\nAll the slots work,\nreused span by span",
}
_LONG_ENTRY = "STM-16 or STM-64 UPSR; STM-16 2-fibre BLSR"
# SONET, SDH and OTN, each from its slowest.
RING_RATES = sorted(LINES, key=lambda rate: ("OC", "ST", "OT").index(rate[:2]))


class RingTypesField(QComboBox):
    """Its one entry names the chosen types. It opens a table of rates against protections."""

    changed = Signal()

    def __init__(self, kinds: Sequence[RingType]) -> None:
        super().__init__()
        self.setAccessibleName("Ring types")
        self.addItem("")
        self.show_types(kinds)

    def show_types(self, kinds: Sequence[RingType]) -> None:
        self._kinds = tuple(dict.fromkeys(kinds))
        names = list(map(str, self._kinds))
        rates = {key: [kind.rate for kind in self._kinds if kind.protection == key] for key in PROTECTIONS}
        text = "; ".join(f"{either(own)} {PROTECTIONS[key].title}" for key, own in rates.items() if own)
        if len(text) > len(_LONG_ENTRY):
            text = names[0] if len(names) == 1 else f"{names[0]} and {len(names) - 1} more"
        self.setItemText(0, text or "Choose…")
        self.setToolTip(tooltip("\n".join(names)))

    def types(self) -> tuple[RingType, ...]:
        return self._kinds

    def sizeHint(self) -> QSize:
        width = self.fontMetrics().horizontalAdvance(_LONG_ENTRY) + 36
        return QSize(width, super().sizeHint().height())

    def showPopup(self) -> None:
        table, before = _Table(self._kinds), self._kinds
        # Not a menu, which would keep Tab and the arrow keys from the boxes.
        popup = QDialog(self, Qt.WindowType.Popup)
        popup.setObjectName("popup")
        popup.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)
        done = button("Done", popup.accept)
        done.setDefault(True)
        footer = row(label("Tick one or several. The plan mixes them.", tone="muted"), None, done)
        table.addLayout(footer, table.rowCount(), 0, 1, -1)
        popup.setLayout(table)
        table.ticked.connect(lambda: self.show_types(table.types()))

        def finish() -> None:
            popup.deleteLater()
            if self._kinds != before:
                self.changed.emit()

        popup.finished.connect(finish)
        room = self.screen().availableGeometry()
        place = QRect(self.mapToGlobal(self.rect().bottomLeft()), popup.sizeHint())
        place.translate(min(0, room.right() - place.right()), min(0, room.bottom() - place.bottom()))
        popup.setGeometry(place)
        popup.show()
        table.first_box().setFocus()


class _Table(QGridLayout):
    ticked = Signal()

    def __init__(self, chosen: Sequence[RingType]) -> None:
        super().__init__()
        self._chosen = chosen
        self._boxes: dict[RingType, QCheckBox] = {}
        self._sized = {protection: self._box(f"Other {p.title}") for protection, p in PROTECTIONS.items()}
        self._slots = named(QSpinBox(minimum=2, maximum=MOST_SLOTS, suffix=" slots"), "Another size of ring")
        self._slots.setValue(16)
        self._slots.valueChanged.connect(self.ticked)
        self.setContentsMargins(14, 10, 14, 10)
        self.setHorizontalSpacing(20)
        self.setVerticalSpacing(3)
        for place, (protection, scheme) in enumerate(PROTECTIONS.items(), 1):
            self.addWidget(label(scheme.title, bold=True), 0, place)
            self.addWidget(label(_MEANINGS[protection], tone="muted", scale=0.9), 1, place)
        own = {kind.rate: kind.slots for kind in chosen if kind.rate not in LINES}
        for rate, slots in (dict.fromkeys(RING_RATES) | own).items():
            self._add_rate(rate, slots)
        self.addWidget(self._slots, last := self.rowCount(), 0)
        for place, box in enumerate(self._sized.values(), 1):
            self.addWidget(box, last, place)

    def _box(self, name: str, checked: bool = False) -> QCheckBox:
        box = named(QCheckBox(), name)
        box.setChecked(checked)
        box.toggled.connect(self.ticked)
        return box

    def _add_rate(self, rate: str, slots: int | None) -> None:
        line = self.rowCount()
        self.addWidget(label(rate), line, 0)
        for place, protection in enumerate(PROTECTIONS, 1):
            own = (kind for kind in self._chosen if kind.equipment == (rate, protection))
            kind = next(own, RingType(rate, protection, slots))
            if not any(ring_type_faults(kind)):
                box = self._boxes[kind] = self._box("", kind in self._chosen)
                box.setAccessibleName(str(kind))
                self.addWidget(box, line, place)

    def first_box(self) -> QCheckBox:
        return self._boxes[next(iter((*self.types(), *self._boxes)))]

    def types(self) -> list[RingType]:
        """Those that were chosen before keep their order."""
        ticked, slots = [kind for kind, box in self._boxes.items() if box.isChecked()], self._slots.value()
        sized = (RingType(f"{slots} slots", key, slots) for key, b in self._sized.items() if b.isChecked())
        return [*(kind for kind in self._chosen if kind in ticked), *ticked, *sized]

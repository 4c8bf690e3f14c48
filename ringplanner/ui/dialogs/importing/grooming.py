"""Whether an import's small signals are groomed, and onto which rings."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from ringplanner.document.import_draft import ImportDraft
from ringplanner.importing.assembly.assembler import Imported
from ringplanner.importing.records.headings import RINGS
from ringplanner.model import Catalogue, Network, RingType
from ringplanner.model.equipment.signals import LINES, usual_spelling
from ringplanner.model.rings.ring_mixes import suggested_types
from ringplanner.model.rings.ring_types import fits_any, suggested_type
from ringplanner.text.words import count
from ringplanner.ui.widgets.basics import label, row
from ringplanner.ui.widgets.ring_types_field import RingTypesField

# So few optical signals may well be meant to have a wavelength each.
FEW_LIGHTPATHS = 10


class Grooming(QWidget):
    """It switches itself on, once, where the rows call for that."""

    switched = Signal()

    def __init__(self, draft: ImportDraft) -> None:
        super().__init__()
        self._draft, self._decided = draft, False
        # The network's own types, and all that were suggested.
        self._suggested: tuple[tuple[RingType, ...], tuple[RingType, ...]] | None = None
        self._priced_with = Catalogue()
        self.box, self.ring_types = QCheckBox("&Groom small circuits onto rings of"), RingTypesField(())
        self._advice = label(tone="warning", wrap=True)
        self.setLayout(layout := row(self.box, self.ring_types, self._advice, spacing=10))
        layout.setStretch(2, 1)
        self.box.clicked.connect(self._decide)
        self.hide()

    def types(self) -> tuple[RingType, ...]:
        return self.ring_types.types() if self.box.isChecked() else ()

    def offer_for(self, result: Imported) -> None:
        network, small = result.project.network, result.small
        opened = self._draft.open_network if self._draft.adding else Network()
        # Built rings bring their types, and grooming with them.
        has_rings = any(account.layout.kind == RINGS for account in result.accounts)
        has_begun = has_rings and bool(network.circuits) and not opened.settings.ring_types
        chosen = self.ring_types.types()
        if (small or has_begun) and not chosen:
            suggested = suggested_type(network.demand.service_by_id.values())
            if small or any(fits_any([suggested], path.rate) for path in network.lightpaths):
                self._suggest(network.settings.ring_types, network)
            else:
                self.ring_types.show_types(network.settings.ring_types)
        elif self._suggested and self._suggested[1] == chosen and network.catalogue != self._priced_with:
            # A price list has come or gone, and the user has not touched the suggestion.
            self._suggest(self._suggested[0], network)
            if self.box.isChecked() and self.ring_types.types() != chosen:
                self.switched.emit()
        self.setVisible(bool(small or has_begun or self.box.isChecked()))
        advice = f"Without this, {count(len(small), 'small signal')} each take a wavelength."
        self._advice.setText(advice if small else "")
        rates = {usual_spelling(network.demand.lightpath_by_id[name].rate or "") for name in small}
        is_called_for = (
            has_begun or len(small) > FEW_LIGHTPATHS or rates - LINES.keys() or (small and network.circuits)
        )
        if is_called_for and not opened.lightpaths:
            self._switch_on()

    def _suggest(self, own: tuple[RingType, ...], network: Network) -> None:
        kinds = suggested_types(network.demand.service_by_id.values(), network.catalogue)
        self.ring_types.show_types(list(dict.fromkeys((*own, *kinds))))
        self._suggested, self._priced_with = (own, self.ring_types.types()), network.catalogue

    def offer_types_that_are_missed(self) -> None:
        if missed := self._draft.ring_types_missed:
            self.show()
            if not self.box.isChecked():
                own = self._draft.open_network.settings.ring_types if self._draft.adding else ()
                self.ring_types.show_types([*own, *missed])
                self._switch_on()

    def _switch_on(self) -> None:
        if not self._decided:
            self.box.setChecked(True)
            self._decide()

    def _decide(self) -> None:
        self._decided = True
        self.switched.emit()

"""The toolbar's choice of method. Least cost and Fewest ADMs are one search, with the project's own aim."""

from PySide6.QtCore import QSettings, QSignalBlocker
from PySide6.QtWidgets import QComboBox

from ringplanner.analysis.money import has_prices
from ringplanner.document.document import Document
from ringplanner.document.edits.runs import minimising
from ringplanner.model.methods import DEFAULT_METHOD, LEAST_COST, METHODS
from ringplanner.model.rules import ADMS, COST
from ringplanner.ui.dialogs.catalogue.dialog import CatalogueDialog
from ringplanner.ui.widgets.basics import named
from ringplanner.ui.widgets.messages import ask

SEARCH = "best"
AIMS = {COST: COST, SEARCH: ADMS}
NO_PRICES = (
    "Least cost needs prices, and this project has none. "
    "You can type them in, paste them or load a vendor's price list."
)
ENTER_PRICES, DO_WITHOUT = "Enter Prices…", f"Use {METHODS[SEARCH]}"


class MethodBox(QComboBox):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        named(self, "Planning method")
        for name, title in {COST: LEAST_COST, **METHODS}.items():
            self.addItem(title, name)
        last = QSettings().value("method", DEFAULT_METHOD)
        self.setCurrentIndex(self.findData(last if last in tuple(METHODS) else DEFAULT_METHOD))
        self.currentIndexChanged.connect(self._take_choice)
        document.changed.connect(self._follow)

    @property
    def chosen(self) -> str:
        return SEARCH if self.currentData() in AIMS else str(self.currentData())

    def is_ready(self) -> bool:
        """Before a run. Where it would need prices and has none, the user is asked what to do."""
        network = self._document.network
        if network.settings.minimise != COST or has_prices(network):
            return True
        answer = self._ask_for_prices(DO_WITHOUT, "Cancel")
        if answer == DO_WITHOUT:
            self._aim_at(ADMS)
        return answer == DO_WITHOUT or has_prices(self._document.network)

    def _ask_for_prices(self, *other_answers: str) -> str:
        answer = ask(self.window(), LEAST_COST, NO_PRICES, ENTER_PRICES, *other_answers)
        if answer == ENTER_PRICES:
            CatalogueDialog(self.window(), self._document).exec()
        return answer

    def _take_choice(self) -> None:
        aim = AIMS.get(self.currentData())
        if aim == COST and not has_prices(self._document.network):
            self._ask_for_prices(DO_WITHOUT)
            aim = COST if has_prices(self._document.network) else ADMS
        if aim:
            self._aim_at(aim)
        self._follow()

    def _aim_at(self, aim: str) -> None:
        title = LEAST_COST if aim == COST else METHODS[SEARCH]
        self._document.edit(f"Plan for {title}", minimising(self._document.network, aim))

    def _follow(self) -> None:
        if self.chosen == SEARCH:
            is_for_cost = self._document.network.settings.minimise == COST
            with QSignalBlocker(self):
                self.setCurrentIndex(self.findData(COST if is_for_cost else SEARCH))

"""Editing the rules that rings must obey."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QTabWidget, QWidget

from ringplanner.analysis.warnings import USUAL_MOST_ADMS, USUAL_MOST_KM
from ringplanner.document.document import Document
from ringplanner.document.edits.attributes import parse_length, parse_number, shown_length, typed
from ringplanner.document.edits.light import with_light
from ringplanner.model import HUBS, NEEDED, NEVER, InputError, Settings
from ringplanner.model.checks import check_plannable
from ringplanner.model.equipment.channel_plans import CHANNEL_PLANS
from ringplanner.text.lengths import length_text
from ringplanner.ui.dialogs.light_rules import LightRules
from ringplanner.ui.widgets.basics import button, column, holding, row
from ringplanner.ui.widgets.forms import Choice, FormDialog, choice_box, explained
from ringplanner.ui.widgets.ring_types_field import RingTypesField

_HAND_OFFS = {
    NEVER: "Never",
    NEEDED: "Where no one ring can hold it",
    HUBS: "There, and at hubs to save ADMs",
}
_OPTICS = {2: "2, for 2-fibre rings", 4: "4, for 4-fibre rings"}
_PLANS: Mapping[int, str] = {
    plan.size: f"{plan.size} channels at {plan.spacing_ghz} GHz" for plan in CHANNEL_PLANS.values()
}


def _ticked(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return box


class RulesDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        network, settings = document.network, document.network.settings
        self._document, self._unit = document, network.length_unit
        self.ring_types = RingTypesField(settings.ring_types)
        self.adms = QLineEdit(typed(settings.max_ring_adms), placeholderText="no limit")
        self._km = settings.max_ring_km
        self.length = QLineEdit(typed(shown_length(self._km, self._unit)), placeholderText="no limit")
        # A figure that is left as it is shown keeps its exact value.
        self._detour = typed(round(100 * (settings.max_detour - 1), 6) or None)
        self._fill = typed(settings.max_fill and round(100 * settings.max_fill, 6))
        self.detour = QLineEdit(self._detour, placeholderText="0")
        self.max_fill = QLineEdit(self._fill, placeholderText="100")
        has_hubs = network.circuits or settings.hand_offs == HUBS
        offered = {value: title for value, title in _HAND_OFFS.items() if value != HUBS or has_hubs}
        self.hand_offs: QComboBox = choice_box(offered, settings.hand_offs)
        self.optics = choice_box(_OPTICS, settings.line_optics)
        self.plans = choice_box(_PLANS, settings.channel_plan)
        self.carry_all = _ticked("Carry them too", settings.carry_all)
        self.grow = _ticked("May be given more ADMs", settings.grow_rings)
        self.reuse = _ticked("May reuse idle lightpaths", settings.reuse_idle)
        self.light, self.pages = LightRules(settings.light, self._unit), QTabWidget()
        self.pages.addTab(holding(column(explained(self._choices()), None, margin=12)), "Rin&gs")
        self.pages.addTab(holding(column(self.light, None, margin=12)), "L&ight")
        super().__init__(parent, "Rules", {"": self.pages}, self._take)
        (self.ring_types if self.ring_types.parent() else self.adms).setFocus()

    def _choices(self) -> list[Choice]:
        """Those that this network has a use for."""
        network, settings = self._document.network, self._document.network.settings
        usual = button("Usual for BLSR", lambda: self._set_limits(USUAL_MOST_ADMS, USUAL_MOST_KM))
        presets = holding(row(usual, button("No Limits", lambda: self._set_limits(None, None))))
        limits = f"{USUAL_MOST_ADMS} ADMs and {length_text(USUAL_MOST_KM, self._unit)}"
        choices = [
            Choice("Ring &types", self.ring_types, "The rings that the plan may build for circuits"),
            Choice("Most &ADMs in a ring", self.adms, "An ADM is the shelf that adds and drops traffic"),
            Choice(f"Lo&ngest ring, {self._unit}", self.length, "Measured all the way round"),
            Choice("Presets", presets, f"{limits} let a BLSR switch in 50 ms"),
            Choice("&Fill new rings to, %", self.max_fill, "Less than 100 keeps slots free for growth"),
            Choice("Allow routes &longer by, %", self.detour, "A lightpath's detour can save ADMs"),
            Choice(
                "&Hand-offs between rings",
                self.hand_offs,
                "A service that changes rings depends on that site",
            ),
            Choice(
                "&Unprotected services",
                self.carry_all,
                "Gives them, and circuits on spurs, a way and equipment",
            ),
            Choice("Line &optics per ADM", self.optics, "For new rings of lightpaths"),
            Choice("&Built rings of circuits", self.grow, "Adding an ADM opens a ring that is in service"),
            Choice("Built rings of lightpaths", self.reuse, "An idle lightpath only closes its ring"),
            Choice("&Channel plan", self.plans, "The wavelengths that one fibre pair can carry"),
        ]
        wanted: dict[QWidget, object] = {
            self.ring_types: network.grooms or settings.ring_types,
            self.max_fill: network.circuits,
            self.carry_all: network.circuits
            or settings.carry_all
            or settings.hand_offs != NEVER
            or network.demand.unprotected_by_choice,
            self.detour: network.lightpaths or not network.circuits,
            self.optics: network.lightpaths,
            self.grow: any(ring.holds_circuits for ring in network.locked_rings),
            self.reuse: any(not ring.holds_circuits for ring in network.locked_rings),
        }
        return [choice for choice in choices if wanted.get(choice.field, True)]

    def _set_limits(self, most_adms: int | None, most_km: float | None) -> None:
        self._km = most_km and float(most_km)
        self.adms.setText(typed(most_adms))
        self.length.setText(typed(shown_length(most_km, self._unit)))

    def _typed(self, settings: Settings) -> Settings:
        most_adms, most_km = (
            parse_number(self.adms.text()),
            parse_length(self.length.text(), self._unit, self._km),
        )
        if most_adms is not None and (most_adms % 1 or not 2 <= most_adms <= 10**6):
            raise InputError("Give a whole number of ADMs from 2, the smallest ring, upward.")
        if most_km is not None and most_km <= 0:
            raise InputError(f"Give a circumference above 0 {self._unit}.")
        if (longer := parse_number(self.detour.text(), "%") or 0) < 0:
            raise InputError("Give how much longer routes may be, such as 50%, or leave it blank.")
        full, same_fill = parse_number(self.max_fill.text(), "%"), self.max_fill.text() == self._fill
        if full is not None and not 1 <= full <= 100 and not same_fill:
            raise InputError("Give how full new rings may be, from 1 to 100%, or leave it blank.")
        share = None if full is None or full == 100 else round(full / 100, 9)
        return replace(
            settings,
            max_ring_adms=None if most_adms is None else int(most_adms),
            max_ring_km=most_km,
            max_detour=settings.max_detour if self.detour.text() == self._detour else (100 + longer) / 100,
            max_fill=settings.max_fill if same_fill else share,
            channel_plan=self.plans.currentData(),
            ring_types=self.ring_types.types(),
            hand_offs=self.hand_offs.currentData(),
            line_optics=self.optics.currentData(),
            grow_rings=self.grow.isChecked(),
            reuse_idle=self.reuse.isChecked(),
            carry_all=self.carry_all.isChecked(),
            light=self.light.typed(),
        )

    def _take(self) -> None:
        document = self._document
        changed = self._typed(document.network.settings)
        live = document.network.inventory.carried_ids
        if not changed.ring_types and any(
            c.protected and c.id not in live for c in document.network.circuits
        ):
            raise InputError("The circuits need a ring. Tick at least one ring type.")
        check_plannable(network := replace(with_light(document.network, changed.light), settings=changed))
        document.edit("Change Rules", network)
        if changed.max_detour > 1 and network.lightpaths and all(path.links for path in network.lightpaths):
            document.noticed.emit("Every route is fixed. Plan > Release All Routes lets the planner choose.")
        if changed.hand_offs == HUBS and not network.hubs:
            document.noticed.emit(
                'No site is a hub yet. Select one, and type "yes" for Hub among its properties.'
            )

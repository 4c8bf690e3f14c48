"""Editing the rules that rings must obey."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from ringplanner.analysis.warnings import USUAL_MOST_ADMS, USUAL_MOST_KM
from ringplanner.document.document import Document
from ringplanner.document.edits.attributes import parse_number, typed
from ringplanner.document.edits.light import with_light
from ringplanner.model import HUBS, NEEDED, NEVER, InputError
from ringplanner.model.checks import check_plannable
from ringplanner.model.equipment.channel_plans import CHANNEL_PLANS
from ringplanner.ui.dialogs.light_rules import LightRules
from ringplanner.ui.widgets.basics import button, holding, row
from ringplanner.ui.widgets.forms import FormDialog
from ringplanner.ui.widgets.ring_types_field import RingTypesField

ABOUT = (
    "Rates never mix in a ring, and two lightpaths of a ring never share a risk; set those in the tables. "
    "The preset has the usual figures for 50 ms switching. Some vendors allow 32 ADMs."
)
_HAND_OFFS: Mapping[object, str] = {
    NEVER: "never: each service stays on one ring",
    NEEDED: "where no one ring can hold a service",
    HUBS: "there, and at hubs where that saves ADMs",
}
_OPTICS: Mapping[object, str] = {2: "2 for each ADM", 4: "4 for each ADM: 4-fibre rings"}


def edit_rules(parent: QWidget, document: Document) -> None:
    settings = document.network.settings
    adms, km = (
        QLineEdit(typed(limit), placeholderText="no limit")
        for limit in (settings.max_ring_adms, settings.max_ring_km)
    )
    percent = typed(round(100 * (settings.max_detour - 1), 6) or None)
    detour = QLineEdit(percent, placeholderText="0: shortest routes only")
    fullest = typed(settings.max_fill and round(100 * settings.max_fill, 6))
    max_fill = QLineEdit(fullest, placeholderText="100: no room kept for growth")
    plans = QComboBox()
    for plan in CHANNEL_PLANS.values():
        span = f"{plan.terahertz(1):.2f} to {plan.terahertz(plan.size):.2f} THz"
        plans.addItem(f"{plan.size} channels at {plan.spacing_ghz} GHz, {span}", plan.size)
    plans.setCurrentIndex(plans.findData(settings.channel_plan))

    kinds, hand_offs, optics = RingTypesField(settings.ring_types), QComboBox(), QComboBox()
    for box, choices, current in (
        (hand_offs, _HAND_OFFS, settings.hand_offs),
        (optics, _OPTICS, settings.line_optics),
    ):
        for value, title in choices.items():
            if value != HUBS or document.network.circuits or current == HUBS:
                box.addItem(title, value)
        box.setCurrentIndex(box.findData(current))
    grow = QCheckBox("may be given further ADMs, if they carry circuits")
    reuse = QCheckBox("may carry new lightpaths on their idle ones")
    carry_all = QCheckBox("get a way too: in spare slots, or on systems")
    carry_all.setChecked(settings.carry_all)
    light = LightRules(settings.light)
    grow.setChecked(settings.grow_rings)
    reuse.setChecked(settings.reuse_idle)

    def fill(most_adms: int | None, most_km: int | None) -> None:
        adms.setText(typed(most_adms))
        km.setText(typed(most_km))

    def apply() -> None:
        most_adms, most_km = parse_number(adms.text()), parse_number(km.text(), "km")
        if most_adms is not None and (most_adms % 1 or not 2 <= most_adms <= 10**6):
            raise InputError("Give a whole number of ADMs from 2, the smallest ring, upward.")
        if most_km is not None and most_km <= 0:
            raise InputError("Give a circumference above 0 km.")
        if (longer := parse_number(detour.text(), "%") or 0) < 0:
            raise InputError("Give how much longer routes may be, such as 50%, or leave it blank.")
        full = parse_number(max_fill.text(), "%")
        if full is not None and not 1 <= full <= 100 and max_fill.text() != fullest:
            raise InputError("Give how full new rings may be, from 1 to 100%, or leave it blank.")
        share = None if full is None or full == 100 else round(full / 100, 9)
        changed = replace(
            settings,
            max_ring_adms=None if most_adms is None else int(most_adms),
            max_ring_km=most_km,
            max_detour=settings.max_detour if detour.text() == percent else (100 + longer) / 100,
            max_fill=settings.max_fill if max_fill.text() == fullest else share,
            channel_plan=plans.currentData(),
            ring_types=kinds.types(),
            hand_offs=hand_offs.currentData(),
            line_optics=optics.currentData(),
            grow_rings=grow.isChecked(),
            reuse_idle=reuse.isChecked(),
            carry_all=carry_all.isChecked(),
            light=light.typed(),
        )
        check_plannable(network := replace(with_light(document.network, changed.light), settings=changed))
        document.edit("Change Rules", network)
        if changed.max_detour > 1 and network.lightpaths and all(path.links for path in network.lightpaths):
            document.noticed.emit("Every route is fixed. Plan > Release All Routes lets the planner choose.")
        if changed.hand_offs == HUBS and not network.hubs:
            document.noticed.emit(
                'No site is a hub yet. Select one, and type "yes" for Hub among its properties.'
            )

    preset = button("SONET BLSR / SDH MS-SPRing", lambda: fill(USUAL_MOST_ADMS, USUAL_MOST_KM))
    network, built = document.network, document.network.locked_rings
    fields = {
        "Ring &types for circuits": kinds,
        "Most &ADMs in a ring": adms,
        "Longest ring, &km": km,
        "Presets": holding(row(preset, button("No limits", lambda: fill(None, None)))),
        "&Fill new rings to at most, %": max_fill,
        "Allow routes &longer by, %": detour,
        "&Channel plan": plans,
        "&Hand-offs between rings": hand_offs,
        "&Unprotected services and tails": carry_all,
        "Line &optics, rings of lightpaths": optics,
        "Built rings": grow,
        "Built rings of lightpaths": reuse,
        "": light,
    }
    wanted = {
        kinds: network.grooms or settings.ring_types,
        max_fill: network.circuits,
        carry_all: network.circuits
        or settings.carry_all
        or settings.hand_offs != NEVER
        or network.demand.unprotected_by_choice,
        detour: network.lightpaths or not network.circuits,
        optics: network.lightpaths,
        grow: any(ring.holds_circuits for ring in built),
        reuse: any(not ring.holds_circuits for ring in built),
    }
    fields = {title: field for title, field in fields.items() if wanted.get(field, True)}
    dialog = FormDialog(parent, "Ring rules", fields, apply, ABOUT)
    light.switch.toggled.connect(dialog.adjustSize, Qt.ConnectionType.QueuedConnection)
    dialog.exec()

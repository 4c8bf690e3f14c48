"""Inserting many sites or lightpaths at once."""

import math
from itertools import combinations

from PySide6.QtCore import QObject, QPointF
from PySide6.QtWidgets import QComboBox

from ringplanner.document.edits.drawing import add_circuits, add_lightpaths, add_ring
from ringplanner.model import InputError, Selection
from ringplanner.model.checks import MOST_LIGHTPATHS
from ringplanner.model.equipment.rates import STANDARD_RATES, tidy_rate
from ringplanner.model.equipment.signals import SIGNALS
from ringplanner.model.rings.ring_types import fits_any
from ringplanner.text.words import count
from ringplanner.ui.canvas.canvas import Canvas
from ringplanner.ui.widgets.basics import action
from ringplanner.ui.widgets.forms import FormDialog, spin_box


class Inserter(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self.ring = action(canvas, "&Ring of Sites…", self._ask_for_ring, "Ctrl+R")
        self.to_hub = action(
            canvas, "Lightpaths to a &Hub…", lambda: self._ask_for_lightpaths(True), "Ctrl+H", "Ctrl+U"
        )
        self.mesh = action(
            canvas, "Lightpaths Between &All…", lambda: self._ask_for_lightpaths(False), "Ctrl+M", "Ctrl+B"
        )

    def _ask_for_ring(self) -> None:
        sites = spin_box(3, 500, 8)
        FormDialog(
            self._canvas,
            "Ring of sites",
            {"&Sites": sites},
            lambda: self._add_ring(sites.value()),
            "Draws new sites in a circle, each linked to the next by fibre.",
        ).exec()

    def _add_ring(self, size: int) -> None:
        """The ring goes in the middle of the view, or beside what is already drawn."""
        canvas, old = self._canvas, self._document.network
        canvas.show_schematic(False)
        centre, radius = QPointF(canvas.rect().center()), 0.38 * min(canvas.width(), canvas.height())
        if old.nodes:
            drawn = canvas.camera.to_screen(canvas.drawing.points)
            centre = QPointF(drawn[:, 0].max() + 1.5 * radius, drawn[:, 1].mean())
        turns = (math.tau * place / size for place in range(size))
        points = [
            canvas.coordinates(centre + QPointF(math.sin(turn), -math.cos(turn)) * radius) for turn in turns
        ]
        network = add_ring(old, points)
        self._document.edit(
            "Add Ring", network, Selection.of("nodes", (node.id for node in network.nodes[-size:]))
        )
        if old.nodes:
            canvas.fit()

    def _ask_for_lightpaths(self, to_hub: bool) -> None:
        network, chosen = self._document.network, self._document.selection.nodes
        everything = len(chosen) < (1 if to_hub else 2)
        equipped = [node.id for node in network.nodes if node.equipment]
        sites = [name for name in equipped if everything or name in chosen]
        if len(equipped) < 2:
            self._document.noticed.emit("Lightpaths run between nodes with equipment: place some first.")
            return
        hub, each, rate = QComboBox(), spin_box(1, 1000, 1), QComboBox(editable=True)
        hub.addItems(equipped)
        hub.setCurrentText(
            max(equipped, key=lambda name: (len(network.plant.links_at[name]), name not in chosen))
        )
        grooming = bool(network.settings.ring_types)
        rate.addItems(["", *(SIGNALS if grooming else STANDARD_RATES)])
        rate.setCurrentText(
            next((s.rate for s in reversed(list(network.demand.service_by_id.values()))), None) or ""
        )

        def apply() -> None:
            spokes = [(site, hub.currentText()) for site in sites if site != hub.currentText()]
            total = each.value() * (len(spokes) if to_hub else math.comb(len(sites), 2))
            if not (total or to_hub):
                raise InputError("Fewer than two of the selected sites can have equipment. Select others.")
            if not total:
                raise InputError("The hub is the only site selected. Choose another hub.")
            if total + len(network.demand.service_by_id) > MOST_LIGHTPATHS:
                raise InputError(f"That makes {total:,} lightpaths; a network holds {MOST_LIGHTPATHS:,}.")
            pairs = (
                pair for pair in (spokes if to_hub else combinations(sites, 2)) for _ in range(each.value())
            )
            if (signal := tidy_rate(rate.currentText())) and fits_any(network.settings.ring_types, signal):
                noun, grown = "circuit", add_circuits(network, pairs, signal)
            else:
                noun, grown = "lightpath", add_lightpaths(network, pairs, signal)
            self._document.edit(f"Add {noun.title()}s", grown)
            self._document.noticed.emit(f"Added {count(total, noun)}.")

        which = f"all {len(sites):,} sites" if everything else f"the {count(len(sites), 'selected site')}"
        about = f"From {which} to one hub." if to_hub else f"Between every pair of {which}."
        if grooming:
            about += " A rate that fits a ring type makes circuits."
        fields = {**({"&Hub": hub} if to_hub else {}), "&Count for each": each, "&Rate": rate}
        if FormDialog(self._canvas, "Add lightpaths", fields, apply, about).exec():
            self._canvas.setFocus()

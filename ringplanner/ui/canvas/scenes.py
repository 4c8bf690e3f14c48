"""Which scene the map shows: a cut, the links in colours, or the design and what is selected of it."""

from collections.abc import Mapping
from dataclasses import replace

from ringplanner.document.checker import Checker
from ringplanner.document.document import Document
from ringplanner.document.findings import Findings
from ringplanner.document.outage import Outage
from ringplanner.drawing.colours import Colours
from ringplanner.drawing.map.colouring import Colouring
from ringplanner.drawing.map.cut_scene import CutScene
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.scene import Scene
from ringplanner.drawing.map.scene_builder import SceneBuilder
from ringplanner.ui.canvas.colourings import FIBRE, MARGIN, by_fibre, by_margin


class Scenes:
    def __init__(self, document: Document, checker: Checker, outage: Outage, findings: Findings) -> None:
        self._document, self._checker, self._outage, self._findings = document, checker, outage, findings
        self._kept: tuple[object, object, Colouring | None] = None, None, None

    def build(
        self, geometry: Geometry, colours: Colours, loads: Mapping[str, int], coloured_by: str
    ) -> Scene:
        document, outage, routes = self._document, self._outage, self._checker.route
        if outage.failure and document.design:
            # A cut is always tried on the design.
            cut = CutScene(document.network, document.design, routes, geometry, colours)
            return cut.build(outage.failure, outage.hits, document.selection)
        outgoing = document.outgoing
        design, before = outgoing.shown if outgoing else document.design, outgoing and outgoing.shows_before
        builder = SceneBuilder(document.network, design, routes, geometry, colours, outgoing)
        if not before and (colouring := self._colouring(coloured_by, colours)):
            scene = builder.build_coloured(document.selection, colouring)
        else:
            exposed = [place for place, _ in self._findings.facts.exposure.ranked if not before]
            scene = builder.build(document.selection, loads, exposed)
        if outgoing:
            return replace(scene, losses=outgoing.by_site, title=f"{outgoing.side} the cut-over")
        return scene

    def _colouring(self, coloured_by: str, colours: Colours) -> Colouring | None:
        """It is kept, since the scene is built again for every click."""
        network, design, facts = self._document.network, self._document.design, self._findings.facts
        if not (design and facts.hops) or coloured_by not in (MARGIN, FIBRE):
            return None
        if self._kept[0] is not facts or self._kept[1] != (coloured_by, colours):
            colouring = (
                by_fibre(network, design, colours)
                if coloured_by == FIBRE
                else by_margin(network, facts.hops.values(), colours)
            )
            self._kept = facts, (coloured_by, colours), colouring
        return self._kept[2]

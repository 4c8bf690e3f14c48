"""The map as the tools see it: what lies under the pointer, and the edits that several of them make."""

from PySide6.QtCore import QPointF, Signal

from ringplanner.document.checker import Checker
from ringplanner.document.document import Document
from ringplanner.document.edits.drawing import insert_node
from ringplanner.document.outage import Outage
from ringplanner.drawing.map.schematic import with_schematic_saved
from ringplanner.model import Network, Selection
from ringplanner.ui.canvas import picking
from ringplanner.ui.canvas.name_editor import NameEditor
from ringplanner.ui.canvas.view import MapView
from ringplanner.ui.widgets.theme import Theme


class EditableMap(MapView):
    noticed = Signal(str)
    # The active tool has done its one job.
    tool_finished = Signal()
    # Its first node, its links and its ADM sites.
    ring_traced = Signal(str, object, object)

    def __init__(self, document: Document, checker: Checker, outage: Outage, theme: Theme) -> None:
        super().__init__(document, checker, outage, theme)
        self.pointer: QPointF | None = None
        self.name_editor = NameEditor(self)
        self.name_editor.refused.connect(self.noticed)

    def node_at(self, at: QPointF) -> str | None:
        return picking.node_at(self.drawing, self.strands, at)

    def link_at(self, at: QPointF, with_routes: bool = False) -> picking.Spot | None:
        return picking.link_at(self.drawing, self.camera, at, self.strands if with_routes else None)

    def item_at(self, at: QPointF) -> Selection:
        if node := self.node_at(at):
            return Selection.of("nodes", [node])
        spot = self.link_at(at)
        traced = picking.trace_at(self.strands, at, spot.distance if spot else picking.REACH)
        return traced or Selection.of("links", [spot.link] if spot else [])

    @property
    def settled_network(self) -> Network:
        """The network to edit. In the schematic, it has every site held where it is drawn."""
        network = self.document.network
        return with_schematic_saved(network) if self.schematic else network

    def insert_node(self, spot: picking.Spot) -> None:
        point = self.coordinates(QPointF(*spot.point))
        network = insert_node(self.document.network, spot.link, point, spot.bends_before, spot.share)
        self.document.edit("Insert Node", network, Selection.of("nodes", [network.nodes[-1].id]))

    def rename_in_place(self) -> None:
        self.name_editor.open()

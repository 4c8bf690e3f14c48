"""Drawing a link."""

from ringplanner.document.edits.drawing import add_links
from ringplanner.model import Selection
from ringplanner.ui.canvas.tools.pair import PairTool


class LinkTool(PairTool):
    title, shortcut, icon = "Link", "L", "link"

    def join(self, a: str, b: str) -> None:
        network = add_links(self.canvas.settled_network, [(a, b)])
        self.document.edit("Add Link", network, Selection.of("links", [network.links[-1].id]))

"""The report's map."""

from ringplanner.analysis.exposure import Exposure
from ringplanner.drawing.map.picture import paint_design_map
from ringplanner.exporting.pages import Pages
from ringplanner.model import Design, Network


def draw_map(pages: Pages, network: Network, design: Design, height: float) -> None:
    """With its key, it takes no more than `height`."""
    exposed = [place for place, _ in Exposure.of(network, design).ranked]
    paint_design_map(pages.painter, pages.take(height).adjusted(0, 0, 0, -8), network, design, exposed)

"""What the map shows besides the plant: loads, routes and marks."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from ringplanner.drawing.map.colouring import Colouring
from ringplanner.model import Selection

# A link's number, with 1 if it is run from a to b and -1 if not.
Hops = Sequence[tuple[int, int]]
# The key names each line with this meaning, while they are few.
RING = "a ring, or several on the same fibre"


@dataclass(frozen=True)
class Trace:
    """A route to draw."""

    # The services, or for whole rings or an idle lightpath, the rings. Or the systems on a route.
    item: Selection
    hops: Hops
    colour: str
    # What the key says of lines like this one.
    meaning: str
    # It counts outward from the links, to either side, and only gives the order of the lines on each.
    lane: int = 0
    dashed: bool = False
    strong: bool = False
    # Written on it, so that it can be told from others without its colour.
    tag: str = ""
    # The sites at which it has equipment. None stands for its two ends.
    stops: Collection[str] | None = None


@dataclass(frozen=True)
class Scene:
    # Shown by the links' widths, where there are too many routes to draw.
    loads: Mapping[str, int] = field(default_factory=dict)
    load_noun: str = "ring"
    load_figures: bool = False
    traces: Sequence[Trace] = ()
    # Those of the selected rings and systems, with their colours.
    adm_sites: Mapping[str, str] = field(default_factory=dict)
    selection: Selection = field(default_factory=Selection)
    # Nodes and links that are cut.
    alarms: Selection = field(default_factory=Selection)
    # The numbers of the links that no fibre joins to the main piece.
    apart: Sequence[int] = ()
    adm_counts: Mapping[str, int] = field(default_factory=dict)
    exposed: Selection = field(default_factory=Selection)
    exposed_meaning: str = "exposed: one failure here loses traffic"
    colouring: Colouring | None = None
    # What each site loses: ADMs that the design takes out, or services in a cut.
    losses: Mapping[str, int] = field(default_factory=dict)
    losses_meaning: str = "ADMs taken out"
    # The key begins with the one and ends with the others.
    title: str = ""
    notes: Sequence[str] = ()

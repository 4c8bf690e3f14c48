"""What a file says, before names are matched and directions paired."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ringplanner.importing.sources.layers import Points
from ringplanner.model import Columns, Extra, Network, Point
from ringplanner.model.equipment.catalogue import Catalogue
from ringplanner.model.inventory import Spare

# Why a row may not belong in the network, and whether such rows are kept unless the user says otherwise.
INACTIVE, PLANNED, STRUCK_OUT, HIDDEN = "inactive", "planned", "struck-out", "hidden"
BEARER = "bearer"
KEPT_UNLESS_TOLD = {INACTIVE: False, PLANNED: False, STRUCK_OUT: False, HIDDEN: True, BEARER: False}


class Place(NamedTuple):
    file: str
    spot: str = ""

    def __str__(self) -> str:
        return f"{self.file}, {self.spot}" if self.spot else self.file


@dataclass(slots=True)
class Site:
    place: Place
    name: str
    position: Point | None = None
    # Other names of its own, which the network keeps.
    aliases: tuple[str, ...] = ()
    # What else links and circuits may call it by, in this import only.
    keys: tuple[str, ...] = ()
    # An amplifier or a splice: a point along a link, unless links branch or circuits end there.
    passing: bool = False
    is_splice: bool = False
    # The text of a row that may be a remark. It is a site only if something refers to it.
    remark: str = ""
    drawn_at: Point | None = None
    extra: Extra | None = None
    # None if the file does not say. A site's type only suggests that it has none.
    equipment: bool | None = None
    bare_by_type: bool = False
    columns: Columns | None = None
    mark: str = ""
    # A point on a map, whose name may be missing or may be another's too.
    drawn: bool = False
    hub: bool | None = None


@dataclass(slots=True)
class Span:
    """A link, or with `directed` perhaps one direction of it."""

    place: Place
    a: str
    b: str
    name: str = ""
    km: float | None = None
    risks: tuple[str, ...] = ()
    shape: tuple[Point, ...] = ()
    directed: bool = False
    # Whether risks that differ only in case are meant to.
    exact_risks: bool = False
    # What the file's routes call it, if not its name.
    key: str = ""
    # Its lines on a map, in degrees. They may be several links, or part of one.
    lines: tuple[Points, ...] = ()
    # Whether it comes from a map, and whether its length was measured there.
    drawn: bool = False
    measured: bool = False
    remark: str = ""
    extra: Extra | None = None
    # Rows with the same ends and the same cable are its strands.
    cable: str = ""
    is_strand: bool = False
    # The equipment along it that routes may name, each with the sites before and after it.
    parts: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    end_names: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())
    end_positions: tuple[Point | None, Point | None] = (None, None)
    columns: Columns | None = None
    mark: str = ""
    proposed: bool = False
    loss: float | None = None
    spare_fibres: int | None = None
    lit_as: str | None = None
    # If there are amplifiers along it that are no sites: the km and the loss of each stretch, from `a`.
    stages: tuple[tuple[float, float | None], ...] = ()
    # Why its loss or its spares could not be read. Only light needs them.
    unread: str = ""
    # Whether the file gave its length in miles or feet.
    in_miles: bool = False


class Ride(NamedTuple):
    """What a row says of the built rings that a service is on, and of its slots there."""

    ring: str
    slots: str


NO_RIDE = Ride("", "")


@dataclass(slots=True)
class Service:
    """`count` lightpaths, or traffic if it has a `volume`. The route is given in one of three ways."""

    place: Place
    a: str
    b: str
    name: str = ""
    count: float = 1
    volume: float | None = None
    rate: str | None = None
    route: str = ""
    links: tuple[str, ...] = ()
    # Sites to pass, which need not be all of them.
    via: tuple[str, ...] = ()
    # A directed circuit is one with another that has exactly the reverse route.
    directed: bool = False
    remark: str = ""
    extra: Extra | None = None
    # Whether the rate is to keep its spelling.
    exact_rate: bool = False
    # None if the file does not say.
    protected: bool | None = None
    end_names: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())
    columns: Columns | None = None
    mark: str = ""
    # None if its rate is to decide that.
    is_circuit: bool | None = None
    # Its status says that it has yet to be connected.
    planned: bool = False
    # Of a circuit whose signal is not known.
    slots: int | None = None
    # Whether the file gives its count.
    counted: bool = False
    # Its status says that it is in service.
    live: bool = False
    # None if only its own columns can tell.
    ride: Ride | None = None
    # None if the file does not say.
    movable: bool | None = None
    # What its row orders, if it says.
    action: str = ""
    # What its lightpaths must carry together. With the capacity of one, that gives its count.
    gbps: float | None = None


class BuiltRing(NamedTuple):
    """A row of a table of rings that are in service. `cells` are by role."""

    place: Place
    cells: Mapping[str, str]


@dataclass
class Source:
    file: str
    name: str | None = None
    # None if the positions do not say.
    geographic: bool | None = None
    sites: list[Site] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    circuits: list[Service] = field(default_factory=list)
    # A network without nodes, links or lightpaths that holds the rules, the catalogue and the like.
    settings: Network | None = None
    # Whether it and others like it mean the same site by the same place in their lists of sites.
    by_position: bool = False
    # Rows that their marks have taken out of the two lists above.
    left_out: list[Span | Service] = field(default_factory=list)
    rings: list[BuiltRing] = field(default_factory=list)
    # Whether its services are orders, which act on what all the other sources make.
    holds_orders: bool = False
    catalogue: Catalogue | None = None
    # Of a table of spares, a row each.
    spares: list[Spare] | None = None

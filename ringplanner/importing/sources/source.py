"""What a file says, before names are matched and directions paired."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ringplanner.model.design import Extra
from ringplanner.model.geo import Point
from ringplanner.model.network import Network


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
    # Other names by which links and circuits may call it.
    aliases: tuple[str, ...] = ()
    # An amplifier or a splice: a point along a link, unless links branch or circuits end there.
    passing: bool = False
    # The text of a row that may be a remark. It is a site only if something refers to it.
    remark: str = ""
    drawn_at: Point | None = None
    extra: Extra | None = None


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
    # A line on a map, from end to end. Ends that are not named are found by their position.
    course: tuple[Point, ...] = ()
    # Whether the link takes its length and shape from that line.
    measured: bool = False
    remark: str = ""
    extra: Extra | None = None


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

"""The usual names of columns, attributes and sheets."""

import re
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ringplanner.importing.records.values import KM_PER_UNIT, folded

NODES, LINKS, LIGHTPATHS, MATRIX, SETTINGS = "nodes", "links", "lightpaths", "traffic matrix", "settings"

# What a column can be to each kind of table.
ROLES = {
    NODES: ("name", "alias", "longitude", "latitude", "x", "y", "type", "other fields"),
    LINKS: ("name", "from", "to", "length", "unit", "risks", "other fields"),
    LIGHTPATHS: ("name", "from", "to", "count", "volume", "rate", "route", "via", "links", "other fields"),
}
# Several columns may have one of these.
SHARED_ROLES = ("alias", "risks", "other fields")


class Heading(NamedTuple):
    role: str
    # Of two columns for one role, the lower rank is used.
    rank: int
    # The kind of table that this heading points to.
    kind: str = ""
    unit: str = ""

    def suits(self, kind: str) -> bool:
        return self.role in ROLES.get(kind, ()) and (self.role != "name" or self.kind in (kind, ""))


def _all(*parts: str) -> list[str]:
    """Each way to take one word from every part, in which "-" is no word. Earlier words rank first."""
    choices = ([word.strip("-") for word in part.split()] for part in reversed(parts))
    return ["".join(reversed(words)) for words in product(*choices)]


_PLACES = "node site end endpoint city location loc pop office station side point"
_NAMED = "- name id code clli"


def _ends(words: str, number: str) -> list[str]:
    return [*_all(words, f"- {_PLACES}", _NAMED), *_all(_PLACES, f"{words} {number}", _NAMED)]


_KNOWN = (
    ("from", "", _ends("from source src a origin ingress von start", "1")),
    (
        "to",
        "",
        [*_ends("to target destination dest dst z b egress nach", "2"), *_all("end", "- node site point")],
    ),
    ("name", LINKS, _all("link span fibre fiber segment edge section", "name - id ref no number")),
    ("name", LIGHTPATHS, _all("lightpath circuit service request connection", "name - id ref no number")),
    ("name", LIGHTPATHS, _all("demand", "name id")),
    ("name", NODES, [*_all("node site", "name -"), "standort", "knoten"]),
    ("name", "", _all("name label")),
    ("name", NODES, [*_all("node site pop office station", "name - id code ref no number"), "clli"]),
    ("name", "", _all("id code routeid ref")),
    ("name", NODES, _all("location city town")),
    ("longitude", NODES, _all("longitude lon long lng längengrad")),
    ("latitude", NODES, _all("latitude lat breitengrad")),
    ("x", NODES, _all("x xcoord xcoordinate xpos posx easting")),
    ("y", NODES, _all("y ycoord ycoordinate ypos posy northing")),
    ("type", "", _all("- node site", "type")),
    ("length", LINKS, _all("fibre fiber - link span cable route", "length distance")),
    ("length", LINKS, _all("dist len länge laenge entfernung longueur longitud distancia")),
    (
        "risks",
        LINKS,
        _all("risk sharedrisk srlg srg riskgroup sharedriskgroup duct conduit", "s - id ids 1 2 3 4 5"),
    ),
    ("unit", "", _all("- length distance", "unit units uom")),
    ("count", LIGHTPATHS, _all("count qty quantity anzahl lightpathcount circuitcount")),
    ("count", LIGHTPATHS, _all("- numberof noof num of", "lightpaths circuits wavelengths lambdas")),
    ("volume", LIGHTPATHS, _all("volume traffic trafficvolume offeredtraffic demand demandvalue")),
    ("volume", LIGHTPATHS, _all("bandwidth gbps mbps capacity")),
    ("rate", LIGHTPATHS, _all("rate linerate bitrate datarate speed signal")),
    ("route", LIGHTPATHS, _all("route path via routing hops workingroute workingpath")),
    ("via", LIGHTPATHS, ["routingpath"]),
    ("links", LIGHTPATHS, _all("links linkids")),
    ("other fields", "", ["otherfields"]),
    ("setting", SETTINGS, ["setting"]),
)
_HEADINGS = {
    name: Heading(role, rank, kind)
    for rank, (role, kind, name) in reversed(
        list(enumerate((role, kind, name) for role, kind, names in _KNOWN for name in names))
    )
}
_FILLERS = frozenset(
    ("in", "deg", "degrees", "decimal", "wgs84", "dd", "gbps", "mbps", "gbit", "mbit", "gb", "s", "optional")
)
_KIND_WORDS = {
    NODES: r"nodes?|sites?|pops?|locations?|cities|offices?|stations?|knoten|standorte",
    LINKS: r"links?|spans?|fib(?:re|er)s?|edges?|cables?|segments?|topology|plant|strecken",
    LIGHTPATHS: r"lightpaths?|circuits?|demands?|services?|traffic|requests?|wavelengths?|lambdas?",
}
_KIND = re.compile(
    "|".join(
        rf"(?<![^\W\d_])(?:fib(?:re|er)|wdm|optical)?({words})(?:list)?(?![^\W\d_])"
        for words in _KIND_WORDS.values()
    )
)


@lru_cache(maxsize=4096)
def heading_of(text: str) -> Heading | None:
    """The meaning of a heading such as "A End", "length_m" or "Distance (miles)"."""
    if len(text) > 60:
        return None
    words = re.findall(r"[^\W_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)))
    if found := _HEADINGS.get("".join(words)):
        return found
    unit = next((word for word in words if word in KM_PER_UNIT), "")
    rest = "".join(word for word in words if word != unit and word not in _FILLERS)
    found = _HEADINGS.get(
        "length" if unit and rest in ("", "fibre", "fiber", "route", "span", "link") else rest
    )
    return found._replace(unit=unit) if found and (not unit or found.role in ("length", "x", "y")) else None


def kind_named(title: str) -> str:
    """The kind of table that a file's or a sheet's name announces. The last such word decides."""
    words = folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", title[:300])).replace("light path", "lightpath")
    found = [match.lastindex or 1 for match in _KIND.finditer(words)]
    return list(_KIND_WORDS)[found[-1] - 1] if found else ""

"""What the names of columns, attributes and sheets mean."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import permutations, product
from typing import NamedTuple

from ringplanner.importing.records.fibre_figures import FIGURE_ROLES, LOSS, figure_role
from ringplanner.importing.records.part_figures import PART_FIGURES
from ringplanner.importing.records.values import KM_PER_UNIT
from ringplanner.importing.records.vocabulary import in_english, words_of
from ringplanner.model.equipment.rates import known_rate

NODES, LINKS, LIGHTPATHS, MATRIX, SETTINGS = "nodes", "links", "lightpaths", "traffic matrix", "settings"

RINGS, ORDERS, CEASES, PRICES = "built rings", "orders", "disconnections", "prices"
SPARES = "spares"
SERVICES = (LIGHTPATHS, ORDERS, CEASES)
END_NAMES = ("from alias", "to alias")
END_POSITIONS = ("from longitude", "from latitude", "to longitude", "to latitude")
# The roles that a heading alone can give, in each kind of table.
PLAIN_ROLES = {
    NODES: (
        "name",
        "alias",
        "town",
        "longitude",
        "latitude",
        "position",
        "x",
        "y",
        "type",
        "equipment",
        "hub",
        "status",
        "other fields",
    ),
    LINKS: (
        "name",
        "from",
        "to",
        "length",
        "unit",
        "risks",
        "status",
        "ceased",
        "cable",
        "strand",
        *FIGURE_ROLES,
        *END_NAMES,
        *END_POSITIONS,
        "other fields",
    ),
    LIGHTPATHS: (
        "name",
        "from",
        "to",
        "count",
        "volume",
        "rate",
        "count per rate",
        "route",
        "via",
        "links",
        "protected",
        "unprotected",
        "movable",
        "do not move",
        "status",
        "ceased",
        "ring",
        "slots",
        *END_NAMES,
        "other fields",
    ),
    RINGS: ("ring", "ring rate", "protection", "channel", "ring route", "adm sites", "carries"),
}
_OF_SERVICES = (*PLAIN_ROLES[LIGHTPATHS], "action", "old count", "both ends", "one end", "leg from", "leg to")
# What a column can be to each kind of table. One with none of these is kept as the user's own.
ROLES = {
    NODES: (*PLAIN_ROLES[NODES], "hemisphere", "homes on", "rate", "count", "count per rate"),
    LINKS: (*PLAIN_ROLES[LINKS], "both ends", "from post", "to post", "ring", "ring rate", "protection"),
    **dict.fromkeys(SERVICES, _OF_SERVICES),
    RINGS: (*PLAIN_ROLES[RINGS], "sequence", "neighbour"),
    PRICES: (
        *("part number", "description", "item", "rate", "price", "discount", "ports", "price per rate"),
        *("watts", "yearly cost", *PART_FIGURES),
    ),
    SPARES: ("part number", "description", "item", "rate", "quantity", "serial", "condition"),
}
# Several columns may have one of these.
SHARED_ROLES = (
    *("alias", "town", "risks", "via", "count per rate", *END_NAMES, "other fields"),
    *("hemisphere", "slots", "adm sites", "neighbour", "price per rate", LOSS),
)


class Heading(NamedTuple):
    role: str
    # Of two columns for one role, the lower rank is used.
    rank: int
    # The kind of table that this heading points to.
    kind: str = ""
    # For "count per rate", the rate.
    unit: str = ""

    @property
    def sure(self) -> bool:
        """Otherwise only some of its words are known, and the cells must bear it out."""
        return self.rank < GUESSED

    def suits(self, kind: str) -> bool:
        return self.role in PLAIN_ROLES.get(kind, ()) and (self.role != "name" or self.kind in (kind, ""))


def _all(*parts: str) -> list[str]:
    """Each way to take one word from every part, in which "-" is no word. Earlier words rank first."""
    choices = ([word.strip("-") for word in part.split()] for part in reversed(parts))
    return ["".join(reversed(words)) for words in product(*choices)]


GUESSED = 10**6
_PLACES = "node site end endpoint city location loc pop office station side point co exchange town"
_NAMED = "- name id code clli"
_FROM = "from source src a origin orig originating ingress start near head local"
_TO = "to target destination dest dst z b egress terminating sink far tail remote"
SIDE_WORDS = frozenset(f"{_FROM} {_TO} 1 2".split())


def _ends(words: str, number: str) -> list[str]:
    return [*_all(words, f"- {_PLACES}", _NAMED), *_all(_PLACES, f"{words} {number}", _NAMED)]


_PAIRED_ENDS = [
    [frozenset(_all(word, f"- {_PLACES}", _NAMED)) for word in pair]
    for pair in (("hub", "spoke"), ("add", "drop"))
]
_DEAD = "ceased decommissioned disconnected cancelled canceled retired inactive abandoned deleted removed"
_MOVE = "move bemoved touch migrate bemigrated groom regroom reroute"
_KNOWN = (
    ("from", "", _ends(_FROM, "1")),
    ("to", "", [*_ends(_TO, "2"), *_all("end", "- node site point", _NAMED), *_all("next", _PLACES, _NAMED)]),
    ("name", LINKS, _all("link span segment edge section", "name - id ref no number code")),
    ("cable", LINKS, _all("cable sheath", "name - id ref no number code label")),
    ("name", LINKS, _all("fibre fiber", "name - id ref")),
    (
        "strand",
        LINKS,
        [*_all("strand core pair fibrepair", "- no number id"), *_all("fibre fiber", "no number")],
    ),
    (
        "name",
        LIGHTPATHS,
        _all("lightpath circuit service request connection ckt cct", "name - id ref no number code"),
    ),
    ("name", LIGHTPATHS, [*_all("demand", "name id"), "cid"]),
    ("name", NODES, _all("node site", "name -")),
    ("name", "", _all("name label")),
    (
        "name",
        NODES,
        [
            *_all("node site pop office station exchange", "name - id code ref no number clli"),
            *_all("clli", "- code"),
            *_all("location", "id code"),
        ],
    ),
    ("name", "", _all("id code routeid ref")),
    ("name", NODES, ["slug", "location"]),
    ("alias", NODES, _all("- node site", "alias aliases")),
    ("from alias", "", ["fromalias"]),
    ("to alias", "", ["toalias"]),
    ("town", NODES, _all("city town")),
    ("longitude", NODES, _all("longitude lon long lng")),
    ("latitude", NODES, _all("latitude lat")),
    ("position", NODES, [*_all("- gps geo", "coordinates position"), *_all("gps geolocation")]),
    (
        "position",
        NODES,
        [*_all("lat latitude", "lon long lng longitude"), *_all("lon long lng longitude", "lat latitude")],
    ),
    ("x", NODES, _all("x xcoord xcoordinate xpos posx pointx easting")),
    ("y", NODES, _all("y ycoord ycoordinate ypos posy pointy northing")),
    ("type", "", _all("- node site", "type")),
    ("equipment", NODES, _all("equipment adm", "allowed - possible")),
    ("length", LINKS, _all("fibre fiber - link span cable route", "length distance")),
    ("length", LINKS, _all("dist len mileage lineaire")),
    (
        "risks",
        LINKS,
        _all(
            "risk sharedrisk srlg srg riskgroup sharedriskgroup duct conduit trench", "s - id ids 1 2 3 4 5"
        ),
    ),
    ("unit", "", _all("- length distance", "unit units uom")),
    ("count", LIGHTPATHS, _all("count qty quantity lightpathcount circuitcount")),
    (
        "count",
        LIGHTPATHS,
        _all("- numberof noof num number of", "lightpaths circuits wavelengths lambdas waves"),
    ),
    ("volume", LIGHTPATHS, _all("volume traffic trafficvolume offeredtraffic demand demandvalue")),
    ("volume", LIGHTPATHS, _all("bandwidth bw gbps mbps capacity")),
    ("rate", LIGHTPATHS, _all("rate linerate bitrate datarate speed signal commitrate")),
    ("route", LIGHTPATHS, _all("route path via routing hops workingroute workingpath")),
    (
        "via",
        LIGHTPATHS,
        [
            "routingpath",
            *_all("via hop transit intermediate", "- site node", " ".join(map(str, range(1, 21)))),
        ],
    ),
    ("links", LIGHTPATHS, _all("links linkids spans spanids")),
    (
        "protected",
        "",
        _all(
            "protected protection prot resilience resiliency redundancy redundant",
            "- yn type scheme required",
        ),
    ),
    ("unprotected", "", _all("unprotected", "- yn")),
    ("movable", "", _all("- is", "movable moveable migratable", "- yn flag")),
    ("movable", "", _all("can may okto", "move bemoved migrate bemigrated groom regroom", "- yn")),
    ("movable", "", _all("move moves migration regrooming", "allowed ok permitted", "- yn")),
    ("movable", "", _all("verschiebbar umschaltbar deplacable movible spostabile")),
    ("do not move", "", _all("donot dont no never mustnot cannot notto", _MOVE, "- yn flag")),
    ("do not move", "", _all("im un non not", "movable moveable", "- yn")),
    ("do not move", "", _all("nichtverschieben nichtumschalten nepasdeplacer nomover nonspostare")),
    ("status", "", _all("- circuit service link span cable fibre site operational", "status")),
    ("status", "", _all("- is", "active inservice live lifecycle enabled", "- yn")),
    ("ceased", "", _all("- is", _DEAD, "- yn flag")),
    (
        "ceased",
        "",
        _all("cease ceased disconnect disconnected decommission decommissioned retired", "date on"),
    ),
    ("other fields", "", ["otherfields"]),
    ("setting", SETTINGS, ["setting"]),
)
_HEADINGS = {
    name: Heading(role, rank, kind)
    for rank, (role, kind, name) in reversed(
        list(enumerate((role, kind, name) for role, kind, names in _KNOWN for name in names))
    )
}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_FILLERS = _words("in deg degrees decimal wgs 84 dd dms gbps mbps kbps gbit mbit gb mb s optional")
_COUNTING = re.compile(
    r"\b(qty|quantity|count|number|num|no|of|circuits?|anzahl|cantidad|nb)\b|[#()\[\].:]", re.IGNORECASE
)
_LOCATED = _words(f"{_PLACES} clli building facility hub termination address")
# Parts of a site, and other things that an end has besides its name.
DETAILS = _words(
    "port ports odf device rack shelf slot card panel tray interface type contact phone state zip postcode "
    "country region date time fibre strand status room floor suite vendor ne equipment connector"
)
_NOT_A_VALUE = _words("date time by owner comment comments note notes cost price reason")
# A role, its kind, words that suggest it, and words that rule it out.
_KEYWORDS = (
    ("latitude", NODES, _words("latitude lat"), _words("")),
    ("longitude", NODES, _words("longitude lon lng"), _words("")),
    ("position", NODES, _words("coordinates gps"), _words("x y system")),
    ("status", "", _words("status"), _words("billing payment order test")),
    ("unprotected", "", _words("unprotected"), _words("")),
    ("protected", "", _words("protected protection"), _words("route path via group length km")),
    ("equipment", NODES, _words("equipment"), _words("type vendor model")),
    (
        "length",
        LINKS,
        _words("length distance mileage km kms miles metres meters feet ft footage kft"),
        _words("loss db per slack latency marker unit units start end from to"),
    ),
    (
        "risks",
        LINKS,
        _words("srlg srg risk risks duct ducts conduit conduits trench"),
        _words("type size diameter count level rating score mm fill material"),
    ),
    ("via", LIGHTPATHS, _words("via intermediate"), _words("protection protect backup")),
    ("count", LIGHTPATHS, _words("qty quantity"), _words("fibre fibres")),
    ("volume", LIGHTPATHS, _words("bandwidth"), _words("")),
    ("rate", LIGHTPATHS, _words("rate speed"), _words("error monthly")),
    ("fibres", LINKS, _words("fibres loss"), _words("")),
)
_KIND_WORDS = {
    NODES: (
        r"nodes?|sites?|pops?|locations?|cities|offices?|stations?|standorte|sitios|siti|nodos|"
        r"nodi|n(?:oe|œ)uds"
    ),
    LINKS: (
        r"links?|spans?|fib(?:re|er)s?|edges?|cables?|segments?|topology|plant|strecken|troncons|"
        r"tramos|trechos|tratte|enlaces|cabos|cavi"
    ),
    LIGHTPATHS: (
        r"lightpaths?|circuits?|demands?|services?|traffic|requests?|wavelengths?|lambdas?|"
        r"circuitos|circuiti|leitungen|dienste|servicios|servicos|servizi"
    ),
}
_KIND = re.compile(
    "|".join(rf"(?:fib(?:re|er)|wdm|optical)?({words})(?:list)?" for words in _KIND_WORDS.values())
)


@lru_cache(maxsize=4096)
def heading_of(text: str) -> Heading | None:
    """The meaning of a heading such as "A End", "length_m", "Distance (miles)" or "Nom du site"."""
    if len(text) > 60 or not any(map(str.isalpha, text)):
        return None
    if rate := known_rate(_COUNTING.sub("", text)):
        return Heading("count per rate", GUESSED, LIGHTPATHS, rate)
    if re.match(r"(?i)lin[eé]aire|longueur", text):
        # Mètres linéaires. In English it may mean miles.
        text = re.sub(r"(?i)\bml\b", "m", text)
    english = in_english(text.replace("#", " number ") if text.endswith("#") else text)
    if role := figure_role(english):
        return Heading(role, GUESSED - 1, LINKS)
    return _known(words_of(text)) or _known(english, in_any_order=True) or _guessed(english)


def _known(words: Sequence[str], in_any_order: bool = False) -> Heading | None:
    def find(words: Sequence[str]) -> Heading | None:
        orders = permutations(words) if in_any_order and len(words) < 5 else [words]
        return next(filter(None, (_HEADINGS.get("".join(order)) for order in orders)), None)

    if found := find(words):
        return found
    unit = next((word for word in words if word in KM_PER_UNIT), "")
    rest = [word for word in words if word != unit and word not in _FILLERS]
    found = find(
        ["length"] if unit and "".join(rest) in ("", "fibre", "fiber", "route", "span", "link") else rest
    )
    return found._replace(unit=unit) if found and (not unit or found.role in ("length", "x", "y")) else None


def _guessed(english: Sequence[str]) -> Heading | None:
    words = frozenset(english)
    if len(english) > 7 or words & _NOT_A_VALUE:
        return None
    sides = [side for side, names in (("from", _FROM), ("to", _TO)) if words & _words(names)]
    if len(sides) == 1:
        for axis, names in (("latitude", "latitude lat"), ("longitude", "longitude lon long lng")):
            if words & _words(names):
                return Heading(f"{sides[0]} {axis}", GUESSED)
        if "ne" in words and len(words) == 2:
            # A network element names an end only if nothing else does.
            return Heading(sides[0], GUESSED + 1)
        if "device" in words:
            return Heading("device", GUESSED)
        if words & (_LOCATED | {"code"}) and not words & DETAILS:
            # In NetBox, a termination's name is a port's unless nothing better names the end.
            weak = bool(words & {"termination", "address"}) or not words & (_LOCATED | {"code"}) - {
                "side",
                "end",
            }
            return Heading(sides[0], GUESSED + weak)
    if "long" in words and words & _words("e w east west"):
        return Heading("longitude", GUESSED, NODES)
    for role, kind, keywords, unless in _KEYWORDS:
        if words & keywords and not words & unless:
            units = (word for word in reversed(english) if word in KM_PER_UNIT and role == "length")
            return Heading(role, GUESSED, kind, next(units, ""))
    if words & {"name", "code", "id"} and not words & DETAILS and "customer" not in words:
        return Heading(
            "name", GUESSED + ("name" not in words) + ("id" in words), kind_named(" ".join(english))
        )
    return None


def meanings(headings: Sequence[str]) -> list[Heading | None]:
    """Of a row of headings, where some are settled by the others."""
    found = list(map(heading_of, headings))
    roles = [heading.role for heading in found if heading]
    # A list of a route's sites in order, each with the next.
    next_site = "from" not in roles and any(
        words_of(text[:60])[:1] == ["next"]
        for text, h in zip(headings, found, strict=True)
        if h and h.role == "to"
    )
    for index, (text, heading) in enumerate(zip(headings, found, strict=True)):
        words = words_of(text) if heading else []
        if words == ["a"] and roles.count("from") > 1 and "to" not in roles:
            # "De" and "À", or "Da" and "A".
            found[index] = _HEADINGS["to"]
        elif (
            words[:1] in (["longitud"], ["lange"], ["laenge"])
            and "latitude" in roles
            and "longitude" not in roles
        ):
            found[index] = _HEADINGS["longitude"]
        elif words[:1] == ["long"] and "from" in roles and "latitude" not in roles:
            found[index] = _HEADINGS["length"]
        elif next_site and heading and (heading.role, heading.kind) == ("name", NODES) and heading.sure:
            found[index] = _HEADINGS["from"]._replace(rank=heading.rank)
        elif "device" in roles and {"side", "name"} <= set(words) and len(words) == 3:
            # Beside a device, "side_a_name" is one of its ports.
            found[index] = None
    return found if "from" in roles or "to" in roles else _with_paired_ends(headings, found)


def _with_paired_ends(headings: Sequence[str], found: list[Heading | None]) -> list[Heading | None]:
    """Words such as "hub" name an end only beside their counterpart."""
    names = ["".join(words_of(text[:60])) for text in headings]
    for pair in _PAIRED_ENDS:
        columns = [next((i for i, name in enumerate(names) if name in side), -1) for side in pair]
        if -1 not in columns:
            found[columns[0]], found[columns[1]] = _HEADINGS["from"], _HEADINGS["to"]
    return found


def kind_named(title: str) -> str:
    """The kind of table that a file's or a sheet's name announces. The last such word decides."""
    title = re.sub(r"(?i)light[ _-]?path", "lightpath", title[:300])
    for words in (words_of(title), in_english(title)):
        if found := [match.lastindex or 1 for match in map(_KIND.fullmatch, words) if match]:
            return list(_KIND_WORDS)[found[-1] - 1]
    return ""

"""A network as tables that import again with nothing lost."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from ringplanner.exporting.sheets import LONGEST_CELL, Cell, Sheet
from ringplanner.formats.encoding import without_blanks
from ringplanner.formats.project_json import project_to_json
from ringplanner.importing.records.answers import is_bare_yes, split_risks
from ringplanner.importing.records.fibre_figures import LOSS, SPARE_FIBRES
from ringplanner.importing.records.own_headings import LIGHTPATH_HEADINGS, LINK_HEADINGS, SETTING_HEADINGS
from ringplanner.importing.records.reader import OTHER
from ringplanner.importing.records.settings import RULES
from ringplanner.importing.records.values import folded, is_blank, is_ditto, shown
from ringplanner.importing.tables.table import is_remark
from ringplanner.model import Circuit, InputError, Link, Network, Node, Project, Service
from ringplanner.model.equipment.rates import tidy_rate
from ringplanner.model.rings.ring_types import fits_any
from ringplanner.model.route_text import parse_route, route_text

Row = dict[str, Cell]


def _if_inexact(name: str) -> str | None:
    return None if shown(name) == name and not is_ditto(name) else name


def _no(flag: bool) -> str | None:
    return None if flag else "no"


def _other(item: Node | Link | Service, **fields: object) -> str | None:
    """The user's own columns go here too: under their headings, they would be read for a meaning."""
    rest = without_blanks(**fields, columns=dict(item.columns) or None, extra=dict(item.extra) or None)
    return json.dumps(rest) if rest else None


def _ends(item: Link | Service) -> dict[str, str | None]:
    # Rows that have other fields are never taken for remarks.
    return {
        "id": _if_inexact(item.id),
        "a": item.a if is_remark(item.a) or item.a.endswith(":") else _if_inexact(item.a),
        "b": _if_inexact(item.b),
    }


def node_row(network: Network, node: Node) -> Row:
    x, y = ("longitude", "latitude") if network.plant.geographic else ("x", "y")
    other = _other(
        node,
        aliases=node.aliases,
        hub=node.hub or None,
        id=node.id if is_remark(node.id) else _if_inexact(node.id),
        drawn_at=node.drawn_at,
    )
    return {"node": shown(node.id), x: node.x, y: node.y, "equipment": _no(node.equipment), OTHER: other}


def link_rows(network: Network) -> Iterator[Row]:
    directions = Counter((link.a, link.b) for link in network.links)
    spellings = Counter(map(folded, {risk for link in network.links for risk in link.risks}))
    for link in network.links:
        alike = any(
            spellings[folded(risk)] > 1 or risk in network.plant.link_by_id or is_bare_yes(risk)
            for risk in link.risks
        )
        risks = shown("; ".join(link.risks))
        other = _other(
            link,
            **_ends(link),
            risks=link.risks
            if alike or is_blank(risks) or is_ditto(risks) or split_risks(risks) != link.risks
            else None,
            shape=link.shape,
            proposed=link.proposed or None,
            lit_as=link.lit_as,
            parallel=(link.b, link.a) in directions or None,
        )
        cells = (shown(link.id), shown(link.a), shown(link.b), link.km, risks or None, other)
        figures = {LOSS: link.loss, SPARE_FIBRES: link.spare_fibres}
        yield {**dict(zip((*LINK_HEADINGS, OTHER), cells, strict=True)), **figures}


def lightpath_rows(network: Network) -> Iterator[Row]:
    @cache
    def route(a: str, b: str, links: tuple[str, ...]) -> tuple[str, bool]:
        text = shown(route_text(network, a, links))
        try:
            return text, parse_route(network, a, b, text) == links
        except InputError:
            return text, False

    spellings = Counter(
        "".join((rate or "").casefold().split())
        for rate in {path.rate for path in network.demand.service_by_id.values()}
    )
    alike = len(spellings) < spellings.total()
    for path in network.demand.service_by_id.values():
        links = path.as_lightpath.links
        text, readable = route(path.a, path.b, links) if links else (None, True)
        rate = shown(path.rate or "")
        exact_route = {} if readable else {"links": links, "route": text}
        exact_rate = (
            path.rate
            if alike or is_blank(rate) or is_ditto(rate) or rate[0].isdigit() or tidy_rate(rate) != path.rate
            else None
        )
        # Left unsaid, an import would go by whether the rate fits a ring type.
        is_circuit, fits = isinstance(path, Circuit), fits_any(network.settings.ring_types, path.rate)
        kind = {
            "circuit": None if is_circuit == fits else is_circuit,
            "slots": path.slots if isinstance(path, Circuit) and path.signal else None,
        }
        other = _other(path, **_ends(path), rate=exact_rate, **kind, **exact_route)
        cells = (shown(path.id), shown(path.a), shown(path.b), rate or None, text, other)
        marks = {"protected": _no(path.protected), "movable": _no(path.movable)}
        yield {**dict(zip((*LIGHTPATH_HEADINGS, OTHER), cells, strict=True)), **marks}


def settings_json(network: Network) -> dict[str, object]:
    """The fields of a .ringplan file, without its nodes, links and services."""
    fields = project_to_json(Project(replace(network, nodes=(), links=(), lightpaths=(), circuits=())))
    return {
        key: value for key, value in fields.items() if key not in ("format", "nodes", "links", "lightpaths")
    }


def _pieces(text: str) -> list[str]:
    return [text[start : start + LONGEST_CELL] for start in range(0, len(text), LONGEST_CELL)]


def _sheet(title: str, headings: Sequence[str], rows: Sequence[Mapping[str, Cell]]) -> Sheet:
    cells = [[*(row[name] for name in headings), *_pieces(str(row[OTHER] or ""))] for row in rows]
    width = max(map(len, cells), default=len(headings))
    padded = [[*row, *[None] * (width - len(row))] for row in cells]
    return Sheet(title, [*headings, *[OTHER] * (width - len(headings))], padded)


def _settings_sheet(network: Network) -> Sheet:
    fields: dict[str, Any] = settings_json(network)
    rest = {
        k: v
        for k, v in fields.items()
        if k not in ("name", "coordinates", "settings") and (k, v) != ("version", 1)
    }
    settings = {key: value for key, value in fields.get("settings", {}).items() if key not in RULES}
    rest |= without_blanks(name=_if_inexact(network.name), settings=settings or None)
    rows: list[Sequence[Cell]] = [("name", shown(network.name)), ("coordinates", network.coordinates)]
    rows += [(rule, getattr(network.settings, rule)) for rule in RULES]
    rows += [(OTHER, piece) for piece in _pieces(json.dumps(rest) if rest else "")]
    return Sheet("Settings", SETTING_HEADINGS, rows)


def _spares_sheet(network: Network) -> Sheet:
    """The settings hold the store too. An import takes the quantities from here, where they can be edited."""
    rows = [(each.part_number or None, each.item, each.rate, each.quantity) for each in network.spares]
    return Sheet("Spares", ("part number", "item", "rate", "in store"), rows)


def network_sheets(network: Network) -> list[Sheet]:
    axes = ("longitude", "latitude") if network.plant.geographic else ("x", "y")
    links = list(link_rows(network))
    figures = [name for name in (LOSS, SPARE_FIBRES) if any(row[name] is not None for row in links)]
    services = list(lightpath_rows(network))
    marks = [name for name in ("protected", "movable") if any(row[name] for row in services)]
    return [
        _sheet(
            "Nodes",
            ("node", *axes, *(["equipment"] if network.plant.without_equipment else [])),
            [node_row(network, node) for node in network.nodes],
        ),
        _sheet("Links", (*LINK_HEADINGS, *figures), links),
        _sheet(
            "Lightpaths",
            (*LIGHTPATH_HEADINGS, *marks),
            services,
        ),
        _settings_sheet(network),
        *([_spares_sheet(network)] if network.spares else []),
    ]


def template_sheets() -> list[Sheet]:
    return [
        Sheet("Nodes", ("node", "longitude", "latitude"), []),
        Sheet("Links", LINK_HEADINGS, []),
        Sheet("Lightpaths", ("lightpath", "from", "to", "count", "rate", "route"), []),
    ]

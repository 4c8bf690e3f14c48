"""The .ringplan format.

A network is written as version 2 only if an older program would plan it wrongly. What planning does not
use, such as `columns` and `aliases`, is written in version 1 too, and older programs keep it unread.
"""

import base64
from dataclasses import replace

from ringplanner.formats.catalogue_json import catalogue_from_json, catalogue_to_json
from ringplanner.formats.design_json import design_from_json, design_to_json, ring_from_json, ring_to_json
from ringplanner.formats.fields import (
    Fields,
    Findings,
    is_texts,
    is_texts_by_name,
    open_document,
    without_blanks,
)
from ringplanner.formats.memory import OutOfMemory, within_memory
from ringplanner.model.channel_plans import DEFAULT_CHANNEL_PLAN
from ringplanner.model.checks import check_network
from ringplanner.model.design import Design, Extra
from ringplanner.model.errors import InputError
from ringplanner.model.network import (
    BYTES_PER_POINT,
    Backdrop,
    BackgroundLayer,
    Columns,
    Lightpath,
    Link,
    Network,
    Node,
    Settings,
)
from ringplanner.model.project import Project
from ringplanner.text.names import unique_name

FORMAT = "ringplanner-network"
VERSION = 2

_EDGES = ("left", "top", "right", "bottom")
# The names to which version 2 gives a meaning. A version 1 file may have used them for anything.
_NEW_NAMES = frozenset(
    (
        "equipment",
        "aliases",
        "columns",
        "protected",
        "circuits",
        "in_service",
        "column_roles",
        "hand_offs",
        "background_layers",
    )
)


@within_memory
def project_from_json(value: object) -> Project:
    """Read a project. Its designs are as the file has them: not yet verified."""
    findings = Findings()
    fields = open_document(value, FORMAT, VERSION, "network", findings)
    strict = fields.integer("version") == 2
    if strict:
        _refuse_what_cannot_be_planned(fields)
    saved = {key: fields.raw(key) for key in ("design", "previous_design")}
    network = Network(
        name=fields.optional_text("name") or "",
        coordinates=fields.optional_text("coordinates") or "plane",
        nodes=tuple(_node(item, strict) for item in fields.children("nodes", "node")),
        links=tuple(_link(item, strict) for item in fields.children("links", "link")),
        lightpaths=tuple(_lightpath(item, strict) for item in fields.children("lightpaths", "lightpath")),
        settings=_settings(fields.child("settings")),
        locked_rings=tuple(
            replace(ring_from_json(ring), locked=True)
            for ring in fields.children("locked_rings", "locked ring", False)
        ),
        catalogue=catalogue_from_json(fields.child("catalogue")),
        backdrop=_backdrop(fields.child("backdrop")),
        column_roles=fields.if_it_is("column_roles", _is_roles, strict) or {},
        background_layers=tuple(
            BackgroundLayer(layer["name"], base64.b64decode(layer["points"]))
            for layer in fields.if_it_is("background_layers", _are_layers, strict) or ()
        ),
        extra=fields.extra(),
    )
    findings.raise_faults()
    check_network(network)
    warnings = findings.warnings()
    design, previous = (_saved_design(key, item, warnings) for key, item in saved.items())
    return Project(network, design, previous, tuple(warnings))


def _saved_design(key: str, value: object, warnings: list[str]) -> Design | None:
    """A damaged design can be planned again, so it does not keep the network from opening."""
    if value is None:
        return None
    findings = Findings()
    try:
        design = design_from_json(value, findings)
    except OutOfMemory:
        # The design may be sound, and the next save would lose it.
        raise
    except InputError as error:
        warnings.append(f'the saved "{key}" is unreadable and was left out; plan again ({error.problems[0]})')
        return None
    warnings += findings.warnings()
    return design


def _refuse_what_cannot_be_planned(fields: Fields) -> None:
    """Keeping these unread would give a design that leaves part of the network out."""
    for key in ("circuits", "in_service"):
        if fields.raw(key):
            fields.fault(f'it has "{key}", which this Ring Planner cannot plan. Open it with a newer one.')
    settings = fields.raw("settings")
    if isinstance(settings, dict) and settings.get("hand_offs", "never") != "never":
        fields.fault('it allows "hand_offs", which this Ring Planner cannot plan. Open it with a newer one.')


def _is_roles(value: object) -> bool:
    return isinstance(value, dict) and all(map(is_texts_by_name, value.values()))


def _are_layers(value: object) -> bool:
    def is_layer(layer: object) -> bool:
        if not (isinstance(layer, dict) and layer.keys() == {"name", "points"} and is_texts_by_name(layer)):
            return False
        try:
            return len(base64.b64decode(layer["points"], validate=True)) % BYTES_PER_POINT == 0
        except ValueError:
            return False

    return isinstance(value, list) and all(map(is_layer, value))


def _columns(fields: Fields, strict: bool) -> Columns:
    return fields.if_it_is("columns", is_texts_by_name, strict) or {}


def _node(fields: Fields, strict: bool) -> Node:
    return Node(
        fields.text("id"),
        fields.number("x"),
        fields.number("y"),
        fields.point("drawn_at"),
        equipment=not strict or fields.flag("equipment", default=True),
        aliases=tuple(fields.if_it_is("aliases", is_texts, strict) or ()),
        columns=_columns(fields, strict),
        extra=fields.extra(),
    )


def _link(fields: Fields, strict: bool) -> Link:
    return Link(
        fields.text("id"),
        fields.text("a"),
        fields.text("b"),
        fields.number("km"),
        fields.texts("risks") or (),
        fields.points("shape"),
        columns=_columns(fields, strict),
        extra=fields.extra(),
    )


def _lightpath(fields: Fields, strict: bool) -> Lightpath:
    return Lightpath(
        fields.text("id"),
        fields.text("a"),
        fields.text("b"),
        fields.texts("links"),
        fields.optional_text("rate") or None,
        protected=not strict or fields.flag("protected", default=True),
        columns=_columns(fields, strict),
        extra=fields.extra(),
    )


def _settings(fields: Fields | None) -> Settings:
    if fields is None:
        return Settings()
    detour, channels = fields.number("max_detour"), fields.integer("channel_plan")
    return Settings(
        max_ring_adms=fields.integer("max_ring_adms"),
        max_ring_km=fields.number("max_ring_km"),
        max_detour=1.0 if detour is None else detour,
        channel_plan=DEFAULT_CHANNEL_PLAN if channels is None else channels,
        extra=fields.extra(),
    )


def _backdrop(fields: Fields | None) -> Backdrop | None:
    if fields is None:
        return None
    try:
        image = base64.b64decode(fields.text("image"), validate=True)
    except ValueError:
        fields.fault('"image" is not Base64 text. Remove the backdrop, and add the picture again.')
        image = b""
    left, top, right, bottom = (fields.number(edge, required=True) or 0.0 for edge in _EDGES)
    return Backdrop(image, left, top, right, bottom, fields.extra())


def _backdrop_to_json(backdrop: Backdrop) -> dict[str, object]:
    edges = {edge: getattr(backdrop, edge) for edge in _EDGES}
    return {**edges, "image": base64.b64encode(backdrop.image).decode(), **backdrop.extra}


def version_needed(network: Network) -> int:
    return 2 if network.without_equipment or network.unprotected_by_choice else 1


def _with_unknown(known: dict[str, object], extra: Extra, version: int) -> dict[str, object]:
    """An unknown field whose name now means something is kept under another."""
    for key, value in extra.items():
        clashes = (
            key in _NEW_NAMES and (key in known or version > 1) and (key, value) != ("hand_offs", "never")
        )
        known[unique_name(f"{key} (version 1)", extra) if clashes else key] = value
    return known


def _unless_true(flag: bool) -> bool | None:
    return None if flag else False


def project_to_json(project: Project) -> dict[str, object]:
    network, version = project.network, version_needed(project.network)

    def written(item: Node | Link | Lightpath, **known: object) -> dict[str, object]:
        return _with_unknown(
            without_blanks(id=item.id, **known, columns=dict(item.columns) or None), item.extra, version
        )

    known = {
        "format": FORMAT,
        "version": version,
        "name": network.name,
        "coordinates": network.coordinates,
        "nodes": [
            written(
                n, x=n.x, y=n.y, drawn_at=n.drawn_at, equipment=_unless_true(n.equipment), aliases=n.aliases
            )
            for n in network.nodes
        ],
        "links": [written(k, a=k.a, b=k.b, km=k.km, risks=k.risks, shape=k.shape) for k in network.links],
        "lightpaths": [
            written(p, a=p.a, b=p.b, links=p.links, rate=p.rate, protected=_unless_true(p.protected))
            for p in network.lightpaths
        ],
        **without_blanks(
            settings=_settings_to_json(network.settings, version) or None,
            locked_rings=[ring_to_json(ring) for ring in network.locked_rings] or None,
            catalogue=catalogue_to_json(network.catalogue) or None,
            backdrop=network.backdrop and _backdrop_to_json(network.backdrop),
            background_layers=tuple(
                {"name": layer.name, "points": base64.b64encode(layer.points).decode()}
                for layer in network.background_layers
            ),
            column_roles={kind: dict(roles) for kind, roles in network.column_roles.items()} or None,
            design=project.design and design_to_json(project.design),
            previous_design=project.previous_design and design_to_json(project.previous_design),
        ),
    }
    return _with_unknown(known, network.extra, version)


def _settings_to_json(settings: Settings, version: int) -> dict[str, object]:
    known = without_blanks(
        max_ring_adms=settings.max_ring_adms,
        max_ring_km=settings.max_ring_km,
        max_detour=None if settings.max_detour == 1 else settings.max_detour,
        channel_plan=None if settings.channel_plan == DEFAULT_CHANNEL_PLAN else settings.channel_plan,
    )
    return _with_unknown(known, settings.extra, version)

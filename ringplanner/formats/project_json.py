"""The .ringplan format."""

import base64
from dataclasses import replace

from ringplanner.formats.catalogue_json import catalogue_from_json, catalogue_to_json
from ringplanner.formats.design_json import design_from_json, design_to_json, ring_from_json, ring_to_json
from ringplanner.formats.fields import Fields, Findings, open_document, without_blanks
from ringplanner.formats.memory import OutOfMemory, within_memory
from ringplanner.model.channel_plans import DEFAULT_CHANNEL_PLAN
from ringplanner.model.checks import check_network
from ringplanner.model.design import Design
from ringplanner.model.errors import InputError
from ringplanner.model.network import Backdrop, Lightpath, Link, Network, Node, Settings
from ringplanner.model.project import Project

FORMAT = "ringplanner-network"
VERSION = 1

_EDGES = ("left", "top", "right", "bottom")


@within_memory
def project_from_json(value: object) -> Project:
    """Read a project. Its designs are as the file has them: not yet verified."""
    findings = Findings()
    fields = open_document(value, FORMAT, VERSION, "network", findings)
    saved = {key: fields.raw(key) for key in ("design", "previous_design")}
    network = Network(
        name=fields.optional_text("name") or "",
        coordinates=fields.optional_text("coordinates") or "plane",
        nodes=tuple(map(_node, fields.children("nodes", "node"))),
        links=tuple(map(_link, fields.children("links", "link"))),
        lightpaths=tuple(map(_lightpath, fields.children("lightpaths", "lightpath"))),
        settings=_settings(fields.child("settings")),
        locked_rings=tuple(
            replace(ring_from_json(ring), locked=True)
            for ring in fields.children("locked_rings", "locked ring", False)
        ),
        catalogue=catalogue_from_json(fields.child("catalogue")),
        backdrop=_backdrop(fields.child("backdrop")),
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


def _node(fields: Fields) -> Node:
    x, y = fields.number("x"), fields.number("y")
    return Node(fields.text("id"), x, y, fields.point("drawn_at"), fields.extra())


def _link(fields: Fields) -> Link:
    return Link(
        fields.text("id"),
        fields.text("a"),
        fields.text("b"),
        fields.number("km"),
        fields.texts("risks") or (),
        fields.points("shape"),
        fields.extra(),
    )


def _lightpath(fields: Fields) -> Lightpath:
    return Lightpath(
        fields.text("id"),
        fields.text("a"),
        fields.text("b"),
        fields.texts("links"),
        fields.optional_text("rate") or None,
        fields.extra(),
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


def project_to_json(project: Project) -> dict[str, object]:
    network = project.network
    return {
        "format": FORMAT,
        "version": VERSION,
        "name": network.name,
        "coordinates": network.coordinates,
        "nodes": [
            without_blanks(id=node.id, x=node.x, y=node.y, drawn_at=node.drawn_at) | dict(node.extra)
            for node in network.nodes
        ],
        "links": [
            without_blanks(id=link.id, a=link.a, b=link.b, km=link.km, risks=link.risks, shape=link.shape)
            | dict(link.extra)
            for link in network.links
        ],
        "lightpaths": [
            without_blanks(id=path.id, a=path.a, b=path.b, links=path.links, rate=path.rate)
            | dict(path.extra)
            for path in network.lightpaths
        ],
        **without_blanks(
            settings=_settings_to_json(network.settings) or None,
            locked_rings=[ring_to_json(ring) for ring in network.locked_rings] or None,
            catalogue=catalogue_to_json(network.catalogue) or None,
            backdrop=network.backdrop and _backdrop_to_json(network.backdrop),
            design=project.design and design_to_json(project.design),
            previous_design=project.previous_design and design_to_json(project.previous_design),
        ),
        **network.extra,
    }


def _settings_to_json(settings: Settings) -> dict[str, object]:
    return without_blanks(
        max_ring_adms=settings.max_ring_adms,
        max_ring_km=settings.max_ring_km,
        max_detour=None if settings.max_detour == 1 else settings.max_detour,
        channel_plan=None if settings.channel_plan == DEFAULT_CHANNEL_PLAN else settings.channel_plan,
    ) | dict(settings.extra)

"""The design format, alone in a file or inside a project."""

from ringplanner.formats.fields import Fields, Findings, open_document, without_blanks
from ringplanner.formats.memory import within_memory
from ringplanner.model.design import Design, Rerouted, Ring, RingLightpath, Unprotected

FORMAT = "ringplanner-design"
VERSION = 1


@within_memory
def design_from_json(value: object, findings: Findings) -> Design:
    fields = open_document(value, FORMAT, VERSION, "design", findings)
    design = Design(
        method=fields.optional_text("method") or "",
        adms=fields.integer("adms", required=True) or 0,
        lower_bound=fields.integer("lower_bound", required=True) or 0,
        optimal=fields.flag("optimal", required=True),
        rings=tuple(map(ring_from_json, fields.children("rings", "ring"))),
        unprotected=tuple(
            Unprotected(item.text("id"), item.optional_text("reason") or "", item.extra())
            for item in fields.children("unprotected", "unprotected lightpath", required=False)
        ),
        notes=fields.texts("notes") or (),
        rpa_adms=fields.integer("rpa_adms"),
        fingerprint=fields.optional_text("fingerprint"),
        rerouted=tuple(
            Rerouted(item.text("id"), item.texts("default_links", required=True) or (), item.extra())
            for item in fields.children("rerouted", "rerouted lightpath", required=False)
        ),
        covers_ties=fields.flag("covers_ties"),
        extra=fields.extra(),
    )
    findings.raise_faults()
    return design


def ring_from_json(fields: Fields) -> Ring:
    lightpaths = tuple(
        RingLightpath(
            item.text("id"),
            item.text("a"),
            item.text("b"),
            item.texts("links", required=True) or (),
            item.flag("added"),
            item.extra(),
        )
        for item in fields.children("lightpaths", "ring lightpath")
    )
    name, channel = fields.text("id"), fields.integer("channel", required=True) or 0
    return Ring(
        name, channel, lightpaths, fields.optional_text("rate"), fields.flag("locked"), fields.extra()
    )


def design_to_json(design: Design) -> dict[str, object]:
    rerouted = [
        {"id": item.id, "default_links": item.default_links, **item.extra} for item in design.rerouted
    ]
    return {
        "format": FORMAT,
        "version": VERSION,
        "method": design.method,
        "adms": design.adms,
        "lower_bound": design.lower_bound,
        "optimal": design.optimal,
        **without_blanks(
            rpa_adms=design.rpa_adms, fingerprint=design.fingerprint, covers_ties=design.covers_ties or None
        ),
        "notes": list(design.notes),
        "rings": [ring_to_json(ring) for ring in design.rings],
        "unprotected": [{"id": item.id, "reason": item.reason, **item.extra} for item in design.unprotected],
        **without_blanks(rerouted=rerouted or None),
        **design.extra,
    }


def ring_to_json(ring: Ring) -> dict[str, object]:
    lightpaths = [
        {"id": path.id, "a": path.a, "b": path.b, "links": path.links, "added": path.added, **path.extra}
        for path in ring.lightpaths
    ]
    optional = without_blanks(rate=ring.rate, locked=ring.locked or None)
    return {"id": ring.id, "channel": ring.channel, **optional, "lightpaths": lightpaths, **ring.extra}

"""What tells each format from the others, so that only its own reader need be loaded."""

import re
from collections.abc import Mapping
from typing import Any
from xml.etree.ElementTree import Element

GML_START = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)
_SNDLIB_START = re.compile(r"\A\s*\?SNDlib|^[ \t]*NODES[ \t]*\([ \t\r]*$", re.MULTILINE)


def is_sndlib_native(text: str) -> bool:
    return bool(_SNDLIB_START.search(text, 0, 100_000))


def is_sndlib_xml(root: Element) -> bool:
    return root.tag == "network" and root.find("networkStructure") is not None


def is_gml(text: str) -> bool:
    return bool(GML_START.search(text, 0, 100_000))


def is_net2plan(root: Element) -> bool:
    return root.tag == "network" and any(child.tag in ("physicalTopology", "layer", "node") for child in root)


def gnpy_body(value: dict[str, Any]) -> dict[str, Any] | None:
    """The topology and the requests, which the YANG form wraps in an object, and the API form in two."""
    merged = dict(value)
    for _ in range(2):
        for key in [
            key for key, item in merged.items() if key.startswith("gnpy-") and isinstance(item, dict)
        ]:
            merged = merged.pop(key) | merged
    return merged if {"elements", "connections"} <= merged.keys() or "path-request" in merged else None


def is_pyntm(text: str) -> bool:
    return text.lstrip().startswith("INTERFACES_TABLE")


def json_without_network(value: Mapping[str, Any]) -> str:
    """What it is instead, if it is one of the other files that come with a GNPy network."""
    keys = {key.rpartition(":")[2] for key in value}
    kinds = {
        "an equipment library": {"Edfa", "Transceiver", "equipment", "Fiber", "Roadm"},
        "a set of computed paths": {"response", "responses", "result"},
        "a set of simulation or amplifier settings": {
            "raman_params",
            "nli_params",
            "sim-params",
            "nf_ripple",
            "nf_fit_coeff",
            "edfa-config",
            "spectrum",
        },
    }
    return next((kind for kind, signs in kinds.items() if keys & signs), "")


def is_geojson(value: Mapping[str, Any]) -> bool:
    return value.get("type") in ("FeatureCollection", "Feature")

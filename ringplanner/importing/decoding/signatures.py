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
    """The object with the topology or the requests, which the YANG form wraps in one more."""
    wrapped = [item for key, item in value.items() if key.startswith("gnpy-") and isinstance(item, dict)]
    merged = {key: item for body in (*wrapped, value) for key, item in body.items()}
    return merged if {"elements", "connections"} <= merged.keys() or "path-request" in merged else None


def is_geojson(value: Mapping[str, Any]) -> bool:
    return value.get("type") in ("FeatureCollection", "Feature")

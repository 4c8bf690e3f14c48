"""Counting the items of XML and JSON in the text, which is ten times as fast as parsing it.

These counts miss what is written in an unusual way. The readers count again in what was parsed.
"""

import re
from collections import Counter

from ringplanner.importing.decoding.tally import Tally, worth_counting

_NOT_ELEMENTS = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)", re.DOTALL)
_ROOT = re.compile(r"<(\w+)")
_PLACEMARK_PART = re.compile(r"<(?:(P)lacemark[\s>]|(L)ineString>|P(o)int>)")
_GEOMETRY = re.compile(
    rb'"geometry"\s*:\s*\{\s*(?:"coordinates"[^{}"]*)?"type"\s*:\s*"(?:Multi)?(Point|LineString)"'
)
_LIGHTPATH = re.compile(rb'"kind"\s*:\s*"lightpath"')
_LINK = re.compile(rb'"kind"\s*:\s*"link"')
_ROADM = re.compile(rb'"type"\s*:\s*"Roadm"')


def count_in_xml(text: str) -> None:
    if not worth_counting(text.count("<")):
        return
    text, tally = _NOT_ELEMENTS.sub("", text), Tally()
    root = found[1] if (found := _ROOT.search(text)) else ""
    if root == "graphml" and text.count("<graph ") + text.count("<graph>") == 1:
        tally.add_nodes(text.count("<node "))
        tally.add_links(text.count("<edge "))
    # Net2Plan's virtual nodes and other layers are left out.
    elif root == "network" and "VIRTUAL" not in text:
        tally.add_nodes(text.count("<node "))
        if text.count("<layer ") + text.count("<layer>") <= 1:
            tally.add_links(text.count("<link "))
    elif root == "kml" and '"kind"' not in text and "'kind'" not in text:
        shapes = "".join(map("".join, _PLACEMARK_PART.findall(text))).split("P")[1:]
        # A point that comes with a line only places its label.
        tally.add_nodes(sum("L" not in each and "o" in each for each in shapes))
        tally.add_links(sum("L" in each for each in shapes))


def count_in_json(data: bytes) -> None:
    # A project has limits of its own, and may carry anything in a field that is not read.
    if b'"ringplanner-network"' in data[:200] or not worth_counting(data.count(b"{")):
        return
    if b'"ringplanner-network"' in data:
        return
    tally = Tally()
    if b'"connections"' in data and b'"elements"' in data:
        tally.add_nodes(len(_ROADM.findall(data)))
    elif b'"FeatureCollection"' in data:
        tally.add_lightpaths(paths := len(_LIGHTPATH.findall(data)))
        shapes = Counter(_GEOMETRY.findall(data))
        tally.add_nodes(shapes[b"Point"] - paths - len(_LINK.findall(data)))
        tally.add_links(shapes[b"LineString"] - paths)

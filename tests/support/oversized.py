"""Files of every format that hold a given number of nodes, links or lightpaths."""

import csv
import io
import zipfile
from itertools import combinations, count, islice
from math import isqrt

from ringplanner import load, load_design
from ringplanner.document.edits.pasting_rows import clipboard_cells
from ringplanner.formats.catalogue_json import read_catalogue
from ringplanner.importing.assembly.assembler import assemble
from ringplanner.importing.options import Options
from ringplanner.importing.reading import read_clipboard
from ringplanner.model.progress import Progress

_OFFICE = "http://schemas.openxmlformats.org"


def read(path):
    """By the way in that the file's name suggests."""
    if path.suffix == ".clipboard":
        return assemble(read_clipboard(path.read_text(), Progress()), Options(), Progress())
    if path.suffix == ".pasted":
        return clipboard_cells(path.read_text(), path.stem)
    return {"design": load_design, "catalogue": read_catalogue}.get(path.stem, load)(path)


def each(template, number, glue="\n"):
    return glue.join(template.replace("#", str(n)) for n in range(number))


def sites_for(pairs):
    return next(sites for sites in count(isqrt(2 * pairs)) if sites * (sites - 1) >= 2 * pairs)


def each_pair(template, number):
    pairs = islice(combinations(range(sites_for(number)), 2), number)
    return "\n".join(template.format(n=n, a=a, b=b) for n, (a, b) in enumerate(pairs))


def zipped(parts):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return buffer.getvalue()


def workbook(text):
    """Written as XML, since a library takes minutes over a million rows."""
    rows = "".join(
        "<row>" + "".join(f'<c t="str"><v>{cell}</v></c>' for cell in row) + "</row>"
        for row in csv.reader(io.StringIO(text))
    )
    kinds = f"{_OFFICE}/officeDocument/2006/relationships"
    relation = '<Relationships><Relationship Id="r" Type="{}/{}" Target="{}"/></Relationships>'
    return zipped(
        {
            "_rels/.rels": relation.format(kinds, "officeDocument", "xl/workbook.xml"),
            "xl/workbook.xml": f'<workbook xmlns:r="{kinds}"><sheets>'
            '<sheet name="Sheet" sheetId="1" r:id="r"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": relation.format(kinds, "worksheet", "worksheets/sheet1.xml"),
            "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        }
    )


def matrix(number):
    names = [f"N{n}" for n in range(sites_for(number))]
    rows, left = [",".join(["", *names])], number
    for place, name in enumerate(names):
        used = min(left, len(names) - place - 1)
        rows.append(
            ",".join(([name] + ["0"] * (place + 1) + ["2"] * used + ["0"] * len(names))[: len(names) + 1])
        )
        left -= used
    return "\n".join(rows)


def links_table(number):
    return "link,from,to,km\n" + each_pair("L{n},N{a},N{b},5", number)


def geojson(geometry, number, properties='"name": "N#"'):
    feature = f'{{"type": "Feature", "properties": {{{properties}}}, "geometry": {geometry}}}'
    return f'{{"type": "FeatureCollection", "features": [{each(feature, number, ",")}]}}'


def geojson_lightpaths(number):
    sites = each('{"type": "Feature", "properties": {"kind": "node", "name": "N#"}}', 2, ",")
    paths = geojson("null", number, '"kind": "lightpath", "name": "P#", "from": "N0", "to": "N1"')
    return paths.replace("[", f"[{sites},", 1)


def kml(geometry, number):
    return f"<kml>{each(f'<Placemark><name>N#</name>{geometry}</Placemark>', number)}</kml>"


def graphml(nodes, edges=0, lightpaths=0):
    paths = each('{"lightpath": "P#", "from": "N0", "to": "N1"}', lightpaths, ",")
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><key id="km" for="edge"/><graph>'
        + f'<data key="ringplanner">{{"lightpaths": [{paths}]}}</data>'
        + each('<node id="N#"/>', nodes)
        + each('<edge id="L#" source="N0" target="N1"><data key="km">5</data></edge>', edges)
        + "</graph></graphml>"
    )


def gml(nodes, edges=0):
    lines = each('node [ id # label "N#" ]', nodes), each("edge [ source 0 target 1 km 5 ]", edges)
    return "graph [\n{}\n{}\n]".format(*lines)


def gnpy(nodes, fibres=0, requests=0):
    elements = [each('{"uid": "N#", "type": "Roadm"}', nodes, ",")]
    elements += [each('{"uid": "F#", "type": "Fiber", "params": {"length": 5}}', fibres, ",")] * bool(fibres)
    joints = each('{"from_node": "N0", "to_node": "F#"}, {"from_node": "F#", "to_node": "N1"}', fibres, ",")
    asked = each('{"request-id": "P#", "source": "N0", "destination": "N1"}', requests, ",")
    return f'{{"elements": [{",".join(elements)}], "connections": [{joints}], "path-request": [{asked}]}}'


def net2plan(nodes, links=0, demands=0):
    demand = '<demand id="{n}" ingressNodeId="{a}" egressNodeId="{b}" offeredTraffic="2"/>'
    return (
        '<network version="5">'
        + each('<node id="#" name="N#"/>', nodes)
        + "<layer>"
        + each('<link id="#" originNodeId="0" destinationNodeId="1" lengthInKm="5"/>', links)
        + each_pair(demand, demands)
        + "</layer></network>"
    )


def sndlib(nodes, links=0, demands=0):
    return "NODES (\n{}\n)\nLINKS (\n{}\n)\nDEMANDS (\n{}\n)\n".format(
        each("N# ( 1 2 )", nodes),
        each("L# ( N0 N1 ) 0 0 0 0 ( 40 1 )", links),
        each_pair("D{n} ( N{a} N{b} ) 1 2.0 UNLIMITED", demands),
    )


def sndlib_xml(nodes, links=0, demands=0):
    demand = "<demand><source>N{a}</source><target>N{b}</target><demandValue>2</demandValue></demand>"
    return (
        "<network><networkStructure><nodes>"
        + each('<node id="N#"/>', nodes)
        + "</nodes><links>"
        + each('<link id="L#"><source>N0</source><target>N1</target></link>', links)
        + f"</links></networkStructure><demands>{each_pair(demand, demands)}</demands></network>"
    )


def own(kind, **lists):
    fields = "".join(f', "{key}": [{items}]' for key, items in lists.items())
    figures = ', "adms": 0, "lower_bound": 0, "optimal": true' * (kind == "design")
    return f'{{"format": "ringplanner-{kind}", "version": 1{figures}{fields}}}'


_POINT = "<Point><coordinates>9,53</coordinates></Point>"
_LINE = "<LineString><coordinates>9,53 10,54</coordinates></LineString>"
# Each name starts with what the file has the given number of.
NETWORKS = {
    "nodes.csv": lambda n: "node,x,y\n" + each("N#,#,2", n),
    "nodes-as-ends.csv": lambda n: "from,to,km\n" + each("Hub,N#,5", n - 1),
    "links.csv": links_table,
    "lightpaths.csv": lambda n: "lightpath,from,to,rate\n" + each_pair("P{n},N{a},N{b},OC-48", n),
    "lightpaths-counted.csv": lambda n: "from,to,count\n" + each_pair("N{a},N{b},1", n),
    "lightpaths-volumes.csv": lambda n: "from,to,volume\n" + each_pair("N{a},N{b},2.5", n),
    "lightpaths-matrix.csv": matrix,
    "links.xlsx": lambda n: workbook(links_table(n)),
    "lightpaths-matrix.xlsx": lambda n: workbook(matrix(n)),
    "links.clipboard": lambda n: links_table(n).replace(",", "\t"),
    "links.pasted": lambda n: links_table(n).replace(",", "\t"),
    "nodes.gml": gml,
    "links.gml": lambda n: gml(2, n),
    "nodes.graphml": graphml,
    "links.graphml": lambda n: graphml(2, n),
    "lightpaths.graphml": lambda n: graphml(2, 1, n),
    "nodes.geojson": lambda n: geojson('{"type": "Point", "coordinates": [9, 53]}', n),
    "links.geojson": lambda n: geojson('{"type": "LineString", "coordinates": [[9, 53], [10, 54]]}', n),
    "lightpaths.geojson": geojson_lightpaths,
    "nodes.kml": lambda n: kml(_POINT, n),
    "links.kml": lambda n: kml(_LINE, n),
    "links.kmz": lambda n: zipped({"doc.kml": kml(_LINE, n)}),
    "nodes-gnpy.json": gnpy,
    "links-gnpy.json": lambda n: gnpy(2, n),
    "lightpaths-gnpy.json": lambda n: gnpy(2, 1, n),
    "nodes.n2p": net2plan,
    "links.n2p": lambda n: net2plan(2, n),
    "lightpaths.n2p": lambda n: net2plan(sites_for(n), 1, n),
    "nodes-sndlib.txt": sndlib,
    "links-sndlib.txt": lambda n: sndlib(2, n),
    "lightpaths-sndlib.txt": lambda n: sndlib(sites_for(n), 1, n),
    "nodes-sndlib.xml": sndlib_xml,
    "links-sndlib.xml": lambda n: sndlib_xml(2, n),
    "lightpaths-sndlib.xml": lambda n: sndlib_xml(sites_for(n), 1, n),
}
OWN_FILES = {
    "nodes.ringplan": lambda n: own("network", nodes=each('{"id": "N#"}', n, ","), links="", lightpaths=""),
    "lightpaths.ringplan": lambda n: own(
        "network",
        nodes='{"id": "A"}, {"id": "B"}',
        links='{"id": "L", "a": "A", "b": "B"}',
        lightpaths=each('{"id": "P#", "a": "A", "b": "B", "links": ["L"]}', n, ","),
    ),
    "design.json": lambda n: own("design", rings="", unprotected=each('{"id": "P#"}', n, ",")),
    "catalogue.json": lambda n: own("catalogue", parts=each('{"item": "ADM", "rate": "R#"}', n, ",")),
}

"""Drawing maps in metres, and writing them as a GIS would."""

import json
import math
import random
from itertools import pairwise

import numpy as np

from ringplanner.model.geo import EARTH_RADIUS_KM
from tests.support.importing import read_with_warnings

METRES_A_DEGREE = math.radians(EARTH_RADIUS_KM * 1000)
HOME = (8.0, 50.0)


def degrees(point, home=HOME):
    """Of a point so many metres east and north of home."""
    east = point[0] / METRES_A_DEGREE / math.cos(math.radians(home[1]))
    return [(home[0] + east + 180) % 360 - 180, home[1] + point[1] / METRES_A_DEGREE]


def point(name, at, home=HOME, **more):
    shape = {"type": "Point", "coordinates": degrees(at, home)}
    return {"type": "Feature", "properties": {"name": name, **more}, "geometry": shape}


def line(*course, home=HOME, **properties):
    shape = {"type": "LineString", "coordinates": [degrees(each, home) for each in course]}
    return {"type": "Feature", "properties": properties, "geometry": shape}


def geojson(*features, **more):
    return json.dumps({"type": "FeatureCollection", **more, "features": features})


def read_map(folder, *features, **options):
    """The network, and its warnings as one text."""
    return read_with_warnings(folder, {"map.geojson": geojson(*features)}, **options)


def pairs_of(network):
    return sorted("".join(sorted((link.a, link.b))).replace("Junction ", "j") for link in network.links)


def write_gis(path, shapes, crs, layer=None, encoding=None, **columns):
    """`shapes` are WKT."""
    import pyogrio
    import shapely

    geometries = shapely.from_wkt(shapes)
    values = [np.array(each, dtype=object if isinstance(each[0], str) else None) for each in columns.values()]
    driver = {".shp": "ESRI Shapefile", ".gpkg": "GPKG"}.get(path.suffix, "MapInfo File")
    kind = geometries[0].geom_type
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(geometries),
        values,
        list(columns),
        layer=layer,
        driver=driver,
        geometry_type=kind,
        crs=crs,
        encoding=encoding,
    )
    return path


def town(lines, seed=0):
    """About so many lines of ten points: streets in two pieces each, with errors of a metre, and spurs."""
    chance, side = random.Random(seed), round(math.sqrt(lines / 4.5))

    def street(start, end, **about):
        course = np.linspace(start, end, 10) + np.array(
            [[chance.gauss(0, 1) for _ in "xy"] for _ in range(10)]
        )
        return line(*course.tolist(), **about)

    features = []
    for east in range(side):
        for north in range(side):
            here = np.array([east, north]) * 400.0
            for way in ((1, 0), (0, 1)):
                for start, end in pairwise(here + np.outer([0, 180, 400], way)):
                    features.append(street(start, end, name=f"Cable {len(features)}", fibres=96))
            if (east + north) % 2:
                features.append(street(here + np.array([100, 0]), here + np.array([100, 150])))
            if east % 5 == north % 5 == 0:
                features.append(point(f"Site {east}/{north}", here.tolist()))
    chance.shuffle(features)
    return features

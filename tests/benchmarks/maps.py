"""Importing a town's map of 5,000 and of 50,000 lines: python -m tests.benchmarks.maps"""

import subprocess
import sys
import tempfile
from pathlib import Path

import shapely

from tests.benchmarks.importing import MEASURE
from tests.support.maps import geojson, town, write_gis

SIZES = (5_000, 50_000)


def written(folder, lines, suffix):
    features = town(lines)
    if suffix == ".geojson":
        (path := folder / "town.geojson").write_text(geojson(*features))
        return [path]
    paths = []
    for kind in ("Point", "LineString"):
        chosen = [each for each in features if each["geometry"]["type"] == kind]
        shapes = [shapely.geometry.shape(each["geometry"]).wkt for each in chosen]
        names = [each["properties"].get("name", "") for each in chosen]
        paths.append(write_gis(folder / f"{kind}{suffix}", shapes, "EPSG:4326", name=names))
    return paths


def measure(lines, suffix):
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-c", MEASURE, *written(Path(folder), lines, suffix)]
        return min(tuple(map(float, subprocess.check_output(command).split())) for _ in range(2))


if __name__ == "__main__":
    print(f"format     {SIZES[0]:>11,} lines {SIZES[1]:>11,} lines   time ratio")
    for suffix in (".geojson", ".shp", ".gpkg"):
        small, large = (measure(lines, suffix) for lines in SIZES)
        figures = "".join(f"{seconds:8.2f} s {megabytes:4.0f} MB" for seconds, megabytes, _ in (small, large))
        print(f"{suffix:10}{figures} {large[0] / small[0]:12.1f}")

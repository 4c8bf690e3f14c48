"""Telling degrees from pixels, for formats that do not say which they hold."""

from statistics import median

from ringplanner.importing.sources.report import Report
from ringplanner.importing.sources.source import Source
from ringplanner.model.geo import great_circle_km


def could_be_degrees(source: Source) -> bool:
    return all(abs(s.position[0]) <= 180 and abs(s.position[1]) <= 90 for s in source.sites if s.position)


def settle_coordinates(source: Source, report: Report) -> None:
    """Degrees if the links' lengths agree with that; without lengths, if they are in range and not whole."""
    positions = {site.name: site.position for site in source.sites if site.position}
    if len(set(positions.values())) < min(2, len(source.sites)):
        for site in source.sites:
            site.position = None
        return
    source.geographic = could_be_degrees(source)
    if source.geographic:
        measured = [
            (s.km, positions[s.a], positions[s.b])
            for s in source.spans
            if s.km and {s.a, s.b} <= positions.keys()
        ]
        ratios = [km / direct for km, start, end in measured if (direct := great_circle_km(start, end))]
        whole = all(x.is_integer() and y.is_integer() for x, y in positions.values())
        source.geographic = 0.8 < median(ratios) < 3 if ratios else not whole
    taken = "longitude and latitude" if source.geographic else "points on a plane, not degrees"
    report.note(source.file, f"the positions were taken as {taken}")

"""The name and the unit of length that a new project takes from its files."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path, PurePath

from ringplanner.importing.reading import Reading
from ringplanner.importing.sources.source import Source

# Words for what a file holds, or for where files are kept. They tell no project from another.
_SAYS_NOTHING = re.compile(
    r"(site|node|span|link|edge|fib(re|er)|cable|circuit|service|lightpath|demand|traffic|ring|price|order"
    r"|list|table|built|export|import|data|csv|file|input|download|desktop|document|te?mp|the|clipboard)s?",
    re.IGNORECASE,
)


def project_name(readings: Sequence[Reading]) -> str:
    """What the files' names share, such as Acme for "Acme sites" and "Acme spans". Or else their folder."""
    stems = [PurePath(reading.file).stem for reading in readings]
    if len(set(stems)) == 1 and _says_something(stems[0]):
        return stems[0]
    named = [words for stem in stems if (words := _own_words(stem))]
    shared = [word for word in (named[0] if named else ()) if all(word in words for words in named)]
    if _says_something(" ".join(shared)) and 2 * len(named) >= len(stems):
        return " ".join(shared)
    folders = {reading.folder for reading in readings}
    folder = folders.pop() if len(folders) == 1 else None
    with suppress(RuntimeError):
        folder = None if folder == Path.home() else folder
    return folder.name if folder and _says_something(folder.name) else ""


def _words(name: str) -> list[str]:
    return [word for word in re.split(r"[\s_-]+", name) if word]


def _own_words(name: str) -> list[str]:
    return [word for word in _words(name) if not _SAYS_NOTHING.fullmatch(word)]


def _says_something(name: str) -> bool:
    return any(map(str.isalpha, "".join(_own_words(name))))


def mostly_miles(sources: Sequence[Source]) -> bool:
    given = [span.in_miles for source in sources for span in source.spans if span.km is not None]
    return 2 * sum(given) > len(given)

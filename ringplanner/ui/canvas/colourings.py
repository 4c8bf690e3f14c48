"""What the map's links may be coloured by: the margin of their light, or the fibre that it takes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

from ringplanner.document.hops import Hop
from ringplanner.drawing.colours import Colours
from ringplanner.drawing.map.colouring import Colouring, Shade
from ringplanner.model import Design, Light, Network

RINGS, MARGIN, FIBRE = "rings", "margin", "fibre"
TITLES = {RINGS: "Rings", MARGIN: "Margin", FIBRE: "Fibre Used"}
THIN_DB, AMPLE_DB = 1, 3


def _shades(colours: Colours, *titles: str) -> list[Shade]:
    """Four grades, and then one for links of which nothing can be said."""
    return list(map(Shade, titles, (*colours.grades, colours.muted), (6.5, 5, 3.75, 2.5, 2.5)))


def _in_use(
    title: str,
    shades: Iterable[Shade],
    of: Mapping[str, Shade],
    figures: Mapping[str, str],
    example: tuple[str, str],
) -> Colouring:
    used = set(of.values())
    return Colouring(title, [shade for shade in shades if shade in used], of, figures, example)


@cache
def _margin_shades(colours: Colours) -> list[Shade]:
    grades = f"under {THIN_DB} dB", f"{THIN_DB} to {AMPLE_DB} dB", f"{AMPLE_DB} dB or more"
    return _shades(colours, "unlit", *grades, "not checked")


def shade_of(hop: Hop, colours: Colours) -> Shade:
    failing, thin, fair, ample, unchecked = _margin_shades(colours)
    if hop.fails or hop.margin is None:
        return failing if hop.fails else unchecked
    return thin if hop.margin < THIN_DB else fair if hop.margin < AMPLE_DB else ample


def by_margin(network: Network, hops: Iterable[Hop], colours: Colours) -> Colouring:
    """A link has the margin of the worst hop over it."""
    of_link, figures = dict[str, Shade](), dict[str, str]()
    for hop in sorted(hops, key=lambda hop: hop.rank, reverse=True):
        figure = hop.state if hop.fails else "" if hop.margin is None else f"{hop.margin:.1f}"
        of_link |= dict.fromkeys(hop.path.links, shade_of(hop, colours))
        figures |= dict.fromkeys(hop.path.links, figure)
    title = f"Beyond the {(network.settings.light or Light()).margin_db:g} dB margin"
    return _in_use(title, _margin_shades(colours), of_link, figures, ("2.1", "dB, on its worst hop"))


def _sections_on_pairs(design: Design) -> Mapping[str, Mapping[int, int]]:
    """For each link, the sections on each of its pairs. One hop makes two."""
    pairs = defaultdict[str, Counter[int]](Counter)
    for section in design.sections:
        for fibre in section.fibres:
            pairs[fibre.link][fibre.pair] += 1
    return dict(pairs)


def by_fibre(network: Network, design: Design, colours: Colours) -> Colouring:
    titles = "no spare pair", "last pair taken", "over half", "half or less", "no limit given"
    none, last, most, some, unlimited = shades = _shades(colours, *titles)
    of_link, figures, used = {}, {}, _sections_on_pairs(design)
    for link in network.links:
        pairs, spare = used.get(link.id, {}), None if link.spare_fibres is None else link.spare_fibres // 2
        wdm = " WDM" if max(pairs.values(), default=0) > 2 else ""
        if spare == 0:
            of_link[link.id] = none
        elif pairs and spare is None:
            of_link[link.id], figures[link.id] = unlimited, f"{len(pairs):,}{wdm}"
        elif pairs and spare:
            of_link[link.id] = last if len(pairs) >= spare else most if 2 * len(pairs) > spare else some
            figures[link.id] = f"{len(pairs):,}/{spare:,}{wdm}"
    return _in_use("Spare pairs used", shades, of_link, figures, ("1/3", "pairs used / spare pairs"))

"""The sites of all the sources as one list, and finding a site by what a row calls it."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath

from ringplanner.importing.decoding.limits import MOST_NODES, check_count
from ringplanner.importing.records.values import folded
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Place, Service, Site, Source, Span
from ringplanner.model.checks import node_faults
from ringplanner.model.network import Network, Node
from ringplanner.text.words import listed, nearest_name, plain_letters

# GNPy's requests name a site's equipment.
_EQUIPMENT = re.compile(r"(?:trx|roadm)[ _-]*(.+)")
# Finding the nearest name reads every name, so a flood of unknown ones must not do it each time.
MOST_NAMES_COMPARED = 300_000


class Sites:
    def __init__(
        self, base: Network, sources: Sequence[Source], corrections: Mapping[str, str], report: Report
    ) -> None:
        self._report, self._corrections = report, corrections
        self.geographic = _is_geographic(base, sources)
        self._frame = Network(coordinates="geographic" if self.geographic else "plane")
        # A layout made for one kind of coordinates is no use in the other.
        self.nodes = {
            n.id: n if self.geographic == base.geographic else replace(n, drawn_at=None) for n in base.nodes
        }
        self.passing: set[str] = set()
        self._by_folded: dict[str, list[str]] = {}
        self._by_digits: dict[str, list[str]] = {}
        self._by_alias: dict[str, list[str]] = {}
        self._remarks: dict[str, Site] = {}
        self._compared: set[str] = set()
        for name in self.nodes:
            self._index(name)
        with_sites = [source for source in sources if source.sites]
        for source in with_sites:
            self._declare_all(source)
        lists = dict.fromkeys(PurePath(source.file).name for source in with_sites)
        self._known_in = listed([*lists, *(["the network"] if base.nodes else [])])
        if not self.nodes and not any(span.course for source in sources for span in source.spans):
            self._infer(sources)

    def add(self, node: Node) -> None:
        self.nodes[node.id] = node
        self._index(node.id)

    def _index(self, name: str) -> None:
        self._by_folded.setdefault(folded(name), []).append(name)
        # A spreadsheet drops the zeros of 007, or shows some that are not there.
        if name.isdecimal():
            self._by_digits.setdefault(name.lstrip("0"), []).append(name)

    def _declare_all(self, source: Source) -> None:
        own: dict[str, Site] = {}
        names = {site.name for site in source.sites if not site.remark}
        check_count(len(self.nodes.keys() | names), MOST_NODES, "nodes", file=source.file)
        for site in source.sites:
            if site.position and source.geographic != self.geographic:
                site = replace(site, position=None)
                wanted = "longitude and latitude" if self.geographic else "x and y"
                self._report.note(
                    source.file, f"its positions were left out, since the network's are {wanted}"
                )
            if site.remark:
                self._remarks[folded(site.name)] = site
            elif (first := own.setdefault(site.name, site)) is site:
                self._declare(site, own)
            elif site.position in (None, first.position):
                self._report.note(source.file, "sites listed twice were merged", quoted(site.name))
            else:
                cure = "with another position. Rename one, or delete it."
                self._report.error(
                    site.place, f"the site {quoted(site.name)} is also in {first.place.spot}, {cure}"
                )

    def _declare(self, site: Site, own: dict[str, Site]) -> None:
        x, y = site.position or (None, None)
        node = Node(site.name, x, y, site.drawn_at, site.extra or {})
        for fault in node_faults(self._frame, node):
            self._report.error(site.place, fault)
            node = Node(site.name)
        # Names that one list tells apart by their case stay apart.
        others = [name for name in self._by_folded.get(folded(site.name), ()) if name not in own]
        known = self.nodes.get(site.name) or (self.nodes[others[0]] if len(others) == 1 else None)
        if known is None:
            self.add(known := node)
            self.passing.update([site.name] if site.passing else [])
        elif node.position and node.position != known.position:
            self.nodes[known.id] = replace(known, x=x, y=y, drawn_at=None)
            if known.position:
                self._report.note(
                    site.place.file, "sites already known were moved to its positions", quoted(known.id)
                )
        for alias in site.aliases:
            if known.id not in (names := self._by_alias.setdefault(folded(alias), [])):
                names.append(known.id)

    def _infer(self, sources: Sequence[Source]) -> None:
        """With no list of sites, they are the ends of the links; with no links either, of the circuits."""
        items: list[Span | Service] = [span for source in sources for span in source.spans]
        items = items or [circuit for source in sources for circuit in source.circuits]
        spellings: dict[str, Counter[str]] = {}
        whole = [item for item in items if item.a and item.b]
        sure = {folded(end) for item in whole if not item.remark for end in (item.a, item.b)}
        for item in whole:
            for end in (item.a, item.b) if not sure.isdisjoint((folded(item.a), folded(item.b))) else ():
                spellings.setdefault(folded(end), Counter())[end] += 1
        if not spellings:
            return
        file = items[0].place.file
        self._known_in = PurePath(file).name
        check_count(len(spellings), MOST_NODES, "nodes", file=file)
        self._report.note(file, "there is no list of sites, so they were taken from the ends of its rows")
        lookalikes: dict[str, str] = {}
        for key, uses in spellings.items():
            name = max(uses, key=uses.__getitem__)
            self.add(Node(name))
            letters = "".join(filter(str.isalnum, plain_letters(key)))
            if (other := lookalikes.setdefault(letters or key, name)) != name:
                self._report.note(
                    file,
                    "these look alike, and were kept as different sites",
                    f"{quoted(other)} / {quoted(name)}",
                )

    def matches(self, name: str) -> Sequence[str]:
        if name in self.nodes:
            return [name]
        if self._corrections.get(name) in self.nodes:
            return [self._corrections[name]]
        key = folded(name)
        if key not in self._by_folded and (site := self._remarks.pop(key, None)):
            self._declare(site, {})
        equipment = _EQUIPMENT.fullmatch(key)
        return (
            self._by_folded.get(key)
            or self._by_alias.get(key)
            or (key.isdecimal() and self._by_digits.get(key.lstrip("0")))
            or self._by_folded.get(equipment[1] if equipment else key, ())
        )

    def find(self, name: str, place: Place) -> str | None:
        """The site's own name, or None after reporting why there is none."""
        if name in self.nodes:
            return name
        found = self.matches(name)
        if len(found) == 1:
            if name in self._corrections or folded(name).lstrip("0") == folded(found[0]).lstrip("0"):
                self._report.note(
                    place.file,
                    "slips in names were mended",
                    f"{quoted(name)} as {quoted(found[0])}",
                )
            return found[0]
        if not name:
            self._report.error(place, "one of its ends is missing. Give both, or delete it.")
        elif found:
            self._report.error(
                place,
                f"{quoted(name)} could be any of {listed(map(quoted, found))}. Write the one that is meant.",
            )
        else:
            cure = (
                f'Did you mean "{near}"?'
                if (near := self._nearest(name))
                else "Add it there, or correct the name."
            )
            self._report.error(
                place, f"the site {quoted(name)} is not in {self._known_in or 'the network'}. {cure}"
            )
        return None

    def _nearest(self, name: str) -> str | None:
        if name not in self._compared and len(self._compared) * len(self.nodes) < MOST_NAMES_COMPARED:
            self._compared.add(name)
            if nearest := nearest_name(name, self.nodes):
                self._report.suggestions[name] = nearest
        return self._report.suggestions.get(name)

    def ends(self, item: Span | Service) -> tuple[str, str] | None:
        """None for a remark, a loop or an unknown end, each of which is reported."""
        if item.remark and not any(self.matches(end) for end in (item.a, item.b) if end):
            self._report.note_remark(item.place, item.remark)
            return None
        a, b = self.find(item.a, item.place), self.find(item.b, item.place) if item.a or item.b else None
        if a is not None and a == b:
            what = "links" if isinstance(item, Span) else "circuits"
            self._report.note_at(item.place, f"{what} from a site to itself were left out")
            return None
        return None if a is None or b is None else (a, b)

    def keep_ends_of_circuits(self, sources: Sequence[Source]) -> None:
        """A site at which a circuit ends is neither a remark nor a mere point along a link."""
        circuits = (circuit for source in sources for circuit in source.circuits)
        for end in dict.fromkeys(end for circuit in circuits for end in (circuit.a, circuit.b)):
            self.passing.difference_update(self.matches(end))

    def finish(self) -> None:
        for site in self._remarks.values():
            self._report.note_remark(site.place, site.remark)


def _is_geographic(base: Network, sources: Iterable[Source]) -> bool:
    if any(node.position for node in base.nodes) or base.backdrop or any(link.shape for link in base.links):
        return base.geographic
    said = [
        bool(source.geographic)
        for source in sources
        if source.settings
        or any(site.position for site in source.sites)
        or any(span.course for span in source.spans)
    ]
    return any(said) if said else base.geographic

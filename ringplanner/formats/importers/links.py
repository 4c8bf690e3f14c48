"""The sources' spans as links: directions paired, amplifier sites passed through, repeats merged."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ringplanner.formats.importers.limits import MOST_LINKS, check_count
from ringplanner.formats.importers.report import Report, quoted
from ringplanner.formats.importers.roster import Names
from ringplanner.formats.importers.sites import Sites
from ringplanner.formats.importers.snapping import Snapper
from ringplanner.formats.importers.source import Source, Span
from ringplanner.formats.importers.values import folded
from ringplanner.model.checks import link_faults
from ringplanner.model.network import Link, Network
from ringplanner.model.progress import Progress

MOST_DIRECTIONS_DIFFER = 1.2


@dataclass(slots=True, eq=False)
class _Fibre:
    """A link in the making, with every key and name that routes may call it by."""

    span: Span
    keys: list[str]


def _clearly_two(one: Span, other: Span) -> bool:
    """The two directions of a link may have their own names, but they are about equally long."""
    lengths = sorted(km for km in (one.km, other.km) if km is not None)
    named = bool(one.name and other.name) and one.name != other.name
    return named and len(lengths) == 2 and lengths[1] > MOST_DIRECTIONS_DIFFER * lengths[0]


class Links:
    def __init__(self, base: Network, sites: Sites, report: Report) -> None:
        self._sites, self._report = sites, report
        self.links = dict(base.link_by_id)
        # (file, what its routes call a link) -> the link's name.
        self.by_key: dict[tuple[str, str], str] = {}
        self._snapper: Snapper | None = None
        self._risks = {folded(risk): risk for link in base.links for risk in link.risks}

    def add_all(self, sources: Sequence[Source], progress: Progress) -> None:
        total = len(self.links) + sum(len(source.spans) for source in sources)
        check_count(total, MOST_LINKS, "links", file=max(sources, key=lambda source: len(source.spans)).file)
        paired = [self._paired(self._with_known_ends(source, progress)) for source in sources]
        if self._sites.passing:
            ends = {
                end for source in sources for circuit in source.circuits for end in (circuit.a, circuit.b)
            }
            self._sites.passing -= {name for end in ends for name in self._sites.matches(end)}
            self._pass_through(paired)
        for fibres in paired:
            self._merge(fibres)

    def _with_known_ends(self, source: Source, progress: Progress) -> Iterable[Span]:
        for span in progress.track("Joining links", source.spans):
            if span.course:
                self._snapper = self._snapper or Snapper(self._sites, self._report)
                with self._report.collecting(span.place):
                    span = self._snapper.attach(span)
                if not (span.a and span.b):
                    continue
            if span.risks and not span.exact_risks:
                span = replace(
                    span, risks=tuple(dict.fromkeys(self._risk(risk, span) for risk in span.risks))
                )
            if ends := self._sites.ends(span):
                yield span if ends == (span.a, span.b) else replace(span, a=ends[0], b=ends[1])

    def _risk(self, name: str, span: Span) -> str:
        """A slip of case must not split one duct into two."""
        if (known := self._risks.setdefault(folded(name), name)) != name:
            self._report.note(
                span.place.file, "slips of case in risks were mended", f"{quoted(name)} as {quoted(known)}"
            )
        return known

    def _paired(self, spans: Iterable[Span]) -> list[_Fibre]:
        """A link listed once in each direction is one link. Directions of equal length are matched first."""
        fibres = [_Fibre(span, [span.key or span.name]) for span in spans]
        for by_length in (True, False):
            waiting: dict[tuple[str, str, float | None], deque[_Fibre]] = {}
            for fibre in fibres:
                span = fibre.span
                km = span.km if by_length else None
                opposite = waiting.get((span.b, span.a, km)) if span.directed else None
                if opposite and not _clearly_two(opposite[0].span, span):
                    self._join_directions(opposite.popleft(), fibre)
                elif span.directed:
                    waiting.setdefault((span.a, span.b, km), deque()).append(fibre)
            fibres = [fibre for fibre in fibres if fibre.keys]
        return fibres

    def _join_directions(self, kept: _Fibre, other: _Fibre) -> None:
        one, two = kept.span, other.span
        lengths = [km for km in (one.km, two.km) if km is not None]
        ends = f"{one.name} with {two.name}" if one.name and two.name else f"{one.a}–{one.b}"
        self._report.note(one.place.file, "links listed once in each direction became one link each", ends)
        if lengths and max(lengths) > min(lengths) * 1.001:
            self._report.note(
                one.place.file, "where the directions differ in length, the longer was taken", ends
            )
        risks = tuple(dict.fromkeys((*one.risks, *two.risks)))
        kept.span = replace(
            one, km=max(lengths, default=None), risks=risks, name=one.name or two.name, directed=False
        )
        kept.keys, other.keys = kept.keys + other.keys, []

    def _pass_through(self, groups: list[list[_Fibre]]) -> None:
        at: dict[str, list[_Fibre]] = {name: [] for name in self._sites.nodes if name in self._sites.passing}
        for fibre in (fibre for fibres in groups for fibre in fibres):
            for end in (fibre.span.a, fibre.span.b):
                at.get(end, []).append(fibre)
        for name, meeting in at.items():
            far = [fibre.span.b if fibre.span.a == name else fibre.span.a for fibre in meeting]
            if len(far) != 2 or far[0] == far[1]:
                self._sites.passing.remove(name)
                continue
            kept, other = meeting
            one, two = kept.span, other.span
            km = None if one.km is None or two.km is None else round(one.km + two.km, 9)
            a, b = far if one.b == name else far[::-1]
            kept.span = replace(
                one, a=a, b=b, name="", km=km, risks=tuple(dict.fromkeys((*one.risks, *two.risks))), shape=()
            )
            kept.keys, other.keys = kept.keys + other.keys, []
            if far[1] in at:
                at[far[1]][at[far[1]].index(other)] = kept
            self._report.note(
                one.place.file, "amplifier and splice sites became points along links", quoted(name)
            )
        for fibres in groups:
            fibres[:] = [fibre for fibre in fibres if fibre.keys]

    def _merge(self, fibres: Sequence[_Fibre]) -> None:
        """A link with the ends of one from an earlier file is that link, unless their names differ."""
        unmatched: dict[frozenset[str], dict[str, Link]] = {}
        for link in self.links.values():
            unmatched.setdefault(frozenset((link.a, link.b)), {})[link.id] = link
        names, joined = Names(set(self.links)), set(unmatched)
        frame = Network(
            tuple(self._sites.nodes.values()), coordinates="geographic" if self._sites.geographic else "plane"
        )
        wanted = {fibre.span.name for fibre in fibres}
        for fibre in fibres:
            span, ends = fibre.span, frozenset((fibre.span.a, fibre.span.b))
            earlier = unmatched.get(ends, {})
            same = span.name or next((name for name in earlier if name not in wanted), "")
            made_up = [
                name for name in earlier if name.startswith((f"{span.a}-{span.b}", f"{span.b}-{span.a}"))
            ]
            if known := earlier.pop(same if same in earlier else next(iter(made_up), ""), None):
                link = self._updated(known, span)
            else:
                link = Link(
                    self._name(span, names, wanted),
                    span.a,
                    span.b,
                    span.km,
                    span.risks,
                    span.shape,
                    span.extra or {},
                )
                if ends in joined:
                    self._report.note(
                        span.place.file,
                        "links beside another with the same ends were kept as parallel links",
                        quoted(link.id),
                    )
            for fault in link_faults(frame, link):
                self._report.error(span.place, fault)
            joined.add(ends)
            self.links[link.id] = link
            self.by_key.update(((span.place.file, key), link.id) for key in fibre.keys if key)

    def _name(self, span: Span, names: Names, wanted: set[str]) -> str:
        name = names.claim(span.name or f"{span.a}-{span.b}")
        while name != span.name and name in wanted:
            name = names.claim(span.name or f"{span.a}-{span.b}")
        if span.name and name != span.name:
            self._report.note(span.place.file, "links with the same name were numbered", quoted(name))
        return name

    def _updated(self, known: Link, span: Span) -> Link:
        shape = span.shape if span.a == known.a else span.shape[::-1]
        risks = tuple(dict.fromkeys((*known.risks, *span.risks)))
        link = replace(
            known, km=known.km if span.km is None else span.km, risks=risks, shape=shape or known.shape
        )
        outcome = (
            "were not added again (a blank erases nothing)"
            if link == known
            else "took its lengths, risks and shapes"
        )
        self._report.note(span.place.file, f"links already known {outcome}", quoted(link.id))
        return link

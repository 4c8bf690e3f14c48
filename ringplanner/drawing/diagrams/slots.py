"""The slots of a ring or a system against its spans."""

from bisect import bisect_left
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QBrush, QFontMetricsF, QPagedPaintDevice, QPainter

from ringplanner.drawing.colours import Colours, pen, tinted
from ringplanner.drawing.diagrams.grid_picture import PADDING, GridPicture
from ringplanner.model import Bearer, Design, Network, Ring, Selection
from ringplanner.model.rings.slot_text import is_sdh, runs_of, slot_word, whole_slots_text
from ringplanner.text.words import capitalised

KEY = "On a UPSR a circuit keeps its slots all the way round; the paler part is its way back."
NARROWEST_TEXT = 30


class _Cell(NamedTuple):
    """The circuits in some slots of one span: several if they are tributaries."""

    circuits: tuple[str, ...] = ()
    working: bool = False


@lru_cache(4096)
def _label(first: int, end: int, rate: str | None) -> str:
    return (
        whole_slots_text(range(first, end), rate).removeprefix(slot_word(rate)).replace(" to ", "–").strip()
    )


class Slots(GridPicture):
    """A row is a run of slots that hold the same."""

    def __init__(
        self, network: Network, design: Design, ring: Bearer, metrics: QFontMetricsF, colours: Colours
    ) -> None:
        super().__init__(metrics, colours)
        self._network, legs = network, design.legs_on.get(ring.id, [])
        if isinstance(ring, Ring):
            kind, spans = network.settings.ring_type(ring), ring.lightpaths
            self._item = Selection.of("rings", [ring.id])
            self._colour = colours.ring(design.ring_number[ring.id])
        else:
            kind, spans = ring.kind, (ring.hop,)
            self._item, self._colour = Selection.of("systems", [ring.id]), colours.system
        assert kind
        runs = {slots: runs_of(slots) for slots in {leg.slots for _, leg in legs}}
        edges = {edge for own in runs.values() for first, last in own for edge in (first, last + 1)}
        if is_sdh(ring.rate):
            # So that a row is either whole VC-4s or part of one.
            edges |= {edge + (1 - edge) % 3 - back for edge in edges if edge % 3 != 1 for back in (0, 3)}
            edges = {edge for edge in edges if edge <= kind.working_slots}
        self._edges = sorted({1, kind.working_slots + 1, *edges})
        self._cells = [[_Cell()] * len(spans) for _ in self._edges[1:]]
        for name, leg in legs:
            working = ring.places_from(leg.a, leg.b) if isinstance(ring, Ring) else (0,)
            alone = _Cell((name,), True)
            for first, last in runs[leg.slots]:
                for cells in self._cells[
                    bisect_left(self._edges, first) : bisect_left(self._edges, last + 1)
                ]:
                    for span in working if kind.scheme.by_span else range(len(spans)):
                        if cells[span].circuits or span not in working:
                            held = cells[span]
                            cells[span] = _Cell((*held.circuits, name), held.working or span in working)
                        else:
                            cells[span] = alone
        self._labels = [_label(first, end, ring.rate) for first, end in pairwise(self._edges)]
        self._pens = pen(tinted(self._colour, 0.6), 1), pen(colours.text, 1.5)
        self._brushes = QBrush(tinted(self._colour, 0.08)), QBrush(tinted(self._colour, 0.32))
        self.title, self.rows, self.narrowest = capitalised(slot_word(ring.rate)), len(self._cells), 92
        self.headings = [f"{' '.join(path.a.split())}\n→ {' '.join(path.b.split())}" for path in spans]
        self.margin = max(map(metrics.horizontalAdvance, (self.title, *self._labels))) + 2 * PADDING

    def is_selected(self, row: int, selection: Selection) -> bool:
        return bool(selection.circuits) and any(
            not selection.circuits.isdisjoint(cell.circuits) for cell in self._cells[row]
        )

    def item_at(self, row: int | None, column: int | None) -> Selection:
        if row is None:
            return self._item
        cells = self._cells[row] if column is None else [self._cells[row][column]]
        return Selection.of("circuits", (name for cell in cells for name in cell.circuits))

    def paint_margin(self, painter: QPainter, row: int, box: QRectF) -> None:
        self.write(painter, box, self._labels[row], self.colours.text)

    def paint_row(self, painter: QPainter, row: int, corner: QPointF, selection: Selection) -> None:
        cells, first, shown = self._cells[row], 0, painter.clipBoundingRect()
        # In a PDF, round corners would take more room than all else.
        is_paper = isinstance(painter.device(), QPagedPaintDevice)
        left, top, height = corner.x() + 1, corner.y() + 1.5, self.row_height - 3
        across = QRectF(shown.left(), top, shown.width(), height)
        # All boxes go before all text, since each change of pen costs as much as a box.
        boxes: dict[tuple[bool, bool], list[QRectF]] = {}
        labels = []
        for cell, run in groupby(cells):
            spans = len(list(run))
            box = QRectF(left + first * self.column_width, top, spans * self.column_width - 2, height)
            first += spans
            if cell.circuits:
                boxes.setdefault((not selection.circuits.isdisjoint(cell.circuits), cell.working), []).append(
                    box
                )
            if (seen := box.intersected(across)).width() > NARROWEST_TEXT:
                labels.append((seen, cell))
        for (chosen, working), alike in boxes.items():
            painter.setPen(self._pens[chosen])
            painter.setBrush(self._brushes[working])
            for box in alike:
                if is_paper:
                    painter.drawRect(box)
                else:
                    painter.drawRoundedRect(box, 2, 2)
        for seen, cell in labels:
            colour = self.colours.text if cell.working else self.colours.muted
            back = "back: " if cell.circuits and not cell.working else ""
            self.write(painter, seen, back + self._text(cell), colour, centred=True)

    def _text(self, cell: _Cell) -> str:
        if len(cell.circuits) > 1:
            return f"{len(cell.circuits)} × {self._network.demand.circuit_by_id[cell.circuits[0]].rate}"
        return " ".join(cell.circuits[0].split()) if cell.circuits else "free"

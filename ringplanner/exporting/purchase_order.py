"""The order as a paper to send: the parts, the total, and what goes to each site."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby

from ringplanner.analysis.addresses import address_of
from ringplanner.analysis.materials import Line, description_of, in_total, place_in_bill, to_deliver
from ringplanner.exporting.order_sheets import by_wavelength, left_out, order_note, total_title
from ringplanner.exporting.sheets import NOT_CHECKED, Cell, Look, Sheet
from ringplanner.model import Design, Network
from ringplanner.text.words import listed

HEADINGS = ("Line", "Part number", "Description", "Quantity", "Unit price", "Amount")
WIDTHS = (6, 20, 50, 10, 13, 16)
_QUANTITY, _PRICE, _AMOUNT = 3, 4, 5


def project_title(network: Network) -> str:
    return network.name or "Untitled network"


def _part(line: Line) -> object:
    """One part may serve several rates."""
    return line.item, line.part_number or line.rate, line.price


def _by_part(lines: Iterable[Line]) -> list[Line]:
    parts: dict[object, Line] = {}
    for line in lines:
        if known := parts.get(_part(line)):
            line = replace(
                known,
                rate=known.rate if known.rate == line.rate else None,
                quantity=known.quantity + line.quantity,
                installed=known.installed + line.installed,
                from_store=known.from_store + line.from_store,
            )
        parts[_part(line)] = line
    return sorted(parts.values(), key=place_in_bill)


class _Order:
    """Its formulas hold only the names of cells. Their values are in the rows."""

    def __init__(self, network: Network, design: Design) -> None:
        self._network, self._design, self._lines = network, design, to_deliver(network, design)
        self._rows, self._looks = list[Sequence[Cell]](), dict[int, Look]()
        self._formulas = dict[tuple[int, int], str]()
        # Of each part: its line's number, and its row in the worksheet.
        self._listed = dict[object, tuple[int, int]]()

    def sheet(self) -> Sheet:
        self._add("Purchase order", look=Look.TITLE)
        self._add(f"Project: {project_title(self._network)}", look=Look.NOTE)
        self._add(f"Date: {date.today()}", look=Look.NOTE)
        if currency := self._network.catalogue.currency:
            self._add(f"Prices are in {currency}.", look=Look.NOTE)
        self._parts()
        self._wavelengths()
        self._deliveries()
        return Sheet("Purchase order", HEADINGS, self._rows, self._looks, self._formulas, widths=WIDTHS)

    def _add(self, *cells: Cell, look: Look | None = None) -> int:
        """Returns its row in the worksheet, from 1."""
        if look:
            self._looks[len(self._rows)] = look
        self._rows.append((*cells, *[None] * (len(HEADINGS) - len(cells))))
        return len(self._rows)

    def _priced(self, line: Line, more: str = "") -> int:
        number = self._listed.setdefault(_part(line), (len(self._listed) + 1, len(self._rows) + 1))[0]
        price, amount = (None if each is None else float(each) for each in (line.price, line.cost_to_order))
        about = "; ".join(filter(None, (description_of(self._network, line), more)))
        row = self._add(number, line.part_number or None, about, line.to_order, price, amount)
        self._formulas[row - 1, _AMOUNT] = f'IF(E{row}="","",D{row}*E{row})'
        return row

    def _total(self, title: str, rows: Sequence[int], lines: Iterable[Line]) -> None:
        prices = [line.cost_to_order for line in lines if line.cost_to_order is not None]
        total = float(round(sum(prices), 6)) if prices else None
        row = self._add(None, None, title, None, None, total, look=Look.TOTAL)
        amounts = f"F{rows[0]}:F{rows[-1]}"
        self._formulas[row - 1, _AMOUNT] = f'IF(COUNT({amounts})=0,"",SUM({amounts}))'

    def _parts(self) -> None:
        network, totals = self._network, in_total(self._lines)
        self._add("Parts", look=Look.SECTION)
        if parts := _by_part(line for line in totals if line.to_order):
            self._add(*HEADINGS, look=Look.HEADINGS)
            self._total(total_title(network, self._design), [*map(self._priced, parts)], parts)
        unpriced = [str(self._listed[_part(line)][0]) for line in parts if line.price is None]
        notes = [
            "" if parts else "Nothing needs to be bought.",
            f"No price was given for line{'s' * (len(unpriced) > 1)} {listed(unpriced, 40)}."
            if unpriced
            else "",
            *(f"{text}." for text in left_out(network, self._design)),
            "" if network.settings.light else NOT_CHECKED,
            *(
                f"{line.title}: {note}"
                for line in totals
                if network.settings.light and (note := order_note(network, line))
            ),
        ]
        for note in dict.fromkeys(filter(None, notes)):
            self._add(note, look=Look.NOTE)

    def _wavelengths(self) -> None:
        if optics := [
            line for line in in_total(self._lines) if line.to_order and "channel" in line.wavelength
        ]:
            self._add("Wavelengths of the optics above", look=Look.SECTION)
            self._add(*HEADINGS[:2], "Wavelength", HEADINGS[_QUANTITY], look=Look.HEADINGS)
            for line in optics:
                self._add(
                    self._listed[_part(line)][0], line.part_number or None, line.wavelength, line.to_order
                )

    def _deliveries(self) -> None:
        network = self._network
        if self._lines:
            self._add("Deliveries", look=Look.SECTION)
            self._add(*HEADINGS, look=Look.HEADINGS)
        for site, group in groupby(by_wavelength(self._lines), lambda line: line.site):
            lines, rows = list(group), list[int]()
            self._add(address_of(network.plant.node_by_id[site]).after(site), look=Look.GROUP)
            for line in (line for line in lines if line.to_order):
                rows.append(self._priced(line, line.wavelength))
                price = f"E{self._listed[_part(line)][1]}"
                self._formulas[rows[-1] - 1, _PRICE] = f'IF({price}="","",{price})'
            for line in (line for line in lines if line.from_store):
                about = "; ".join(filter(None, (description_of(network, line), line.wavelength)))
                self._add(
                    None, line.part_number or None, f"From our store, not ordered: {about}", line.from_store
                )
            if rows and any(line.price is not None for line in self._lines):
                is_whole = all(line.price is not None for line in lines if line.to_order)
                title = "Total for this site" if is_whole else "Total of this site's priced items"
                self._total(title, rows, (line for line in lines if line.to_order))


def purchase_order(network: Network, design: Design) -> Sheet:
    return _Order(network, design).sheet()

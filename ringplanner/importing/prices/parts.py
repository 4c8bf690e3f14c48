"""The rows of a price list as a catalogue."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ringplanner.importing.options import Options
from ringplanner.importing.records.part_figures import with_figures
from ringplanner.importing.records.part_words import item_in, ports_in, rates_in
from ringplanner.importing.records.values import Value, amount, folded, is_blank, is_number, tidy
from ringplanner.importing.sources.accounts import Layout
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Place, Source
from ringplanner.importing.tables.columns.prices import CURRENCY, is_price, other_prices, without_currency
from ringplanner.importing.tables.mending import with_cells_mended
from ringplanner.importing.tables.table import TOTAL, Table
from ringplanner.model.checks import LARGEST_NUMBER
from ringplanner.model.equipment.catalogue import (
    CARD,
    ITEMS,
    LIGHT_ITEMS,
    LINE_OPTIC,
    PORT,
    REGENERATOR,
    Catalogue,
    Part,
)
from ringplanner.model.equipment.signals import speed_of
from ringplanner.model.errors import InputError
from ringplanner.model.light.rules import GREY_1310
from ringplanner.text.words import listed

_NO_PRICE = re.compile(
    r"p\.?o\.?[ar]\.?|on request|auf anfrage|sur (demande|devis)|call|quote", re.IGNORECASE
)
_FREE = re.compile(r"incl(uded|\.)?|free|n/?c|no charge|inkl(usive|\.)?", re.IGNORECASE)
_COMMERCE = r"discount|qty|quantity|total|^(item|line|pos|no)\b|^#"
_SIGNS = {"€": "EUR", "£": "GBP", "₹": "INR", "R$": "BRL"}

Rows = Sequence[tuple[Place, Sequence[Value]]]


def read_prices(table: Table, layout: Layout, options: Options, report: Report) -> Source:
    roles = set(layout.roles)
    if roles.isdisjoint(("price", "price per rate")) or roles.isdisjoint(("item", "description")):
        raise InputError("a price list needs a column of items or descriptions, and one of prices.")
    table, rows = with_cells_mended(table, options.mended.get(table, {})), []
    for number, row in table.rows:
        if options.keeps(mark := table.marks.get(number, "")):
            rows.append((table.place(number), row))
        else:
            report.leave_out(table.place(number), mark, f"{mark} rows were left out")
    return Source(
        table.title, catalogue=_PriceList(table, layout.roles, options.decimal, report).catalogue(rows)
    )


class _PriceList:
    """`decimal` is the mark, if the user has named one."""

    def __init__(self, table: Table, roles: Sequence[str], decimal: str | None, report: Report) -> None:
        self._headings, self._roles, self._decimal, self._report = table.headings, roles, decimal, report
        self._priced = [index for index, role in enumerate(roles) if role in ("price", "price per rate")]
        titles = (tidy(cell) for _, row in table.titles for cell in row)
        self._remarks = [*(table.headings[index] for index in self._priced), *titles]

    def catalogue(self, rows: Rows) -> Catalogue:
        parts: dict[object, tuple[Place, Part]] = {}
        currencies: dict[str, None] = {}
        for place, row in rows:
            cells = [*row, *[""] * (len(self._headings) - len(row))]
            currencies |= dict.fromkeys(_currencies(self._currency_cells(cells)))
            with self._report.collecting(place):
                for part in self._parts(place, cells):
                    key = part.item, part.rate, part.part_number or part.description
                    first_place, first = parts.setdefault(key, (place, part))
                    if first.price != part.price:
                        raise InputError(f"this part has another price in {first_place.spot}. Keep one.")
        if len(currencies) > 1 and rows:
            self._report.error(
                rows[0][0].file, f"its prices are in {listed(currencies)}. Convert them to one."
            )
        found = _in_order_of_choice([part for _, part in parts.values()])
        if rows:
            self._warn(rows[0][0].file, found)
        named = sorted([*currencies, *_currencies(self._remarks)], key=lambda name: not name.isalpha())
        return Catalogue(tuple(found), next(iter(named), ""))

    def _currency_cells(self, cells: Sequence[Value]) -> Iterator[str]:
        yearly = [index for index, role in enumerate(self._roles) if role == "yearly cost"]
        for index, text in enumerate(map(tidy, cells)):
            if index in self._priced or index in yearly or CURRENCY.fullmatch(text):
                yield text

    def _parts(self, place: Place, cells: Sequence[Value]) -> Iterator[Part]:
        texts = {
            role: tidy(cell) for role, cell in zip(self._roles, cells, strict=False) if not is_blank(cell)
        }
        named, description = texts.get("item", ""), texts.get("description", "")
        filled = [text for text in map(tidy, cells) if text]
        if len(filled) == 1 or not (named or description) or TOTAL.fullmatch(folded(named or description)):
            self._remarks += filled
            self._report.note_remark(place, filled[0])
            return
        own = {
            h: tidy(c)
            for h, role, c in zip(self._headings, self._roles, cells, strict=False)
            if h and not role and tidy(c)
        }
        part = Part(
            named or description, None, texts.get("part number", ""), description=description, columns=own
        )
        part = replace(part, watts=self._watts(texts.get("watts", "")))
        if "yearly cost" in texts:
            part = replace(part, yearly_cost=self._price(cells[self._roles.index("yearly cost")], ""))
        of_row = [texts["rate"]] if "rate" in texts else []
        for index in self._priced:
            in_grid = self._roles[index] == "price per rate"
            if not (in_grid and is_blank(cells[index])):
                rate = rates_in(self._headings[index])[:1] if in_grid else of_row
                price = self._price(cells[index], texts.get("discount", ""))
                yield from (
                    with_figures(replace(each, price=price), texts)
                    for each in _as_items(part, named, rate, texts.get("ports"))
                )

    def _watts(self, text: str) -> float | None:
        if not text:
            return None
        in_kilowatts = re.search(r"(?i)\bkw\b|\dkw", f"{self._headings[self._roles.index('watts')]} {text}")
        # No part draws thousands of kilowatts, or is given to a thousandth of a watt.
        mark = "," if ("," in text) == bool(in_kilowatts) else "."
        digits = re.sub(r"(?i) ?k?w(atts?)?$", "", text)
        number, unit = amount(digits, self._decimal or mark) if is_number(digits) else (-1, "")
        if unit or not 0 <= number <= LARGEST_NUMBER / 1000:
            raise InputError(f"{quoted(text)} is no power in watts. Give a number, or leave it blank.")
        return round(number * (1000 if in_kilowatts else 1), 6)

    def _price(self, cell: Value, discount: str) -> float | None:
        if is_blank(cell) or _NO_PRICE.fullmatch(tidy(cell)):
            return None
        if _FREE.fullmatch(tidy(cell)):
            return 0.0
        if isinstance(cell, str):
            cell = without_currency(cell)
        # Money has no third decimal, so three digits after a mark are thousands.
        price, unit = amount(cell, self._decimal or ("." if "," in tidy(cell) else ","))
        if unit not in ("", "k") or not 0 <= price <= LARGEST_NUMBER / (1000 if unit else 1):
            raise InputError(
                f"{quoted(tidy(cell))} is no price. Give a number, 0 or more, or leave it blank."
            )
        return round(price * (1000 if unit else 1) * (1 - _share_off(discount)), 6)

    def _warn(self, file: str, parts: Sequence[Part]) -> None:
        for heading in other_prices(self._headings, self._roles):
            used = quoted(self._headings[self._priced[0]])
            self._report.warn(file, f"prices were taken from {used}, and not from", quoted(heading))
        if "discount" in self._roles:
            heading = quoted(self._headings[self._roles.index("discount")])
            self._report.warn(file, f"{heading} was taken off its prices, as a discount")
        for part in (part for part in parts if part.has_figures):
            for heading, text in part.columns.items():
                if is_number(text) and not is_price(heading) and not re.search(_COMMERCE, folded(heading)):
                    self._report.warn(
                        file, "these columns have figures that light does not use", quoted(heading)
                    )
            if part.item == LINE_OPTIC and part.dispersion is None and part.band != GREY_1310:
                self._report.warn(
                    file, "these optics give no dispersion, so theirs is not checked", quoted(part.name)
                )
        kinds = Counter((part.item, part.rate) for part in parts)
        for part in parts:
            name = quoted(part.part_number or part.description or part.item)
            if part.item not in (*ITEMS, *LIGHT_ITEMS) and part.rate:
                text = "these name a rate, but no item that is known, so no design orders them"
                self._report.warn(file, text, name)
            elif part.item in LIGHT_ITEMS:
                has_all = part.has_figures or part.item == REGENERATOR
                text = (
                    "only a design with light orders these"
                    if has_all
                    else "these lack the figures that light needs"
                )
                self._report.note(file, text, name)
            elif part.item not in ITEMS:
                self._report.note(file, "these are kept in the catalogue, and no design orders them", name)
            elif kinds.pop((part.item, part.rate), 0) > 1:
                text = "where several parts would do, these are ordered (the catalogue can change that)"
                tell = self._report.note if part.has_figures else self._report.warn
                tell(file, f"without light, {text}" if part.has_figures else text, f"{name} ({part.title})")
            if part.item == CARD and not part.ports:
                self._report.warn(file, "cards are not ordered until their number of ports is given", name)


def _as_items(part: Part, named: str, given_rates: Sequence[str], ports: str | None) -> Iterator[Part]:
    """One for each rate that it serves."""
    exact = next((item for item in ITEMS if folded(named).removesuffix("s") == item.casefold()), None)
    item = exact or item_in(named or part.description)
    about = f"{named} {part.description}"
    rates = [rate for text in given_rates for rate in rates_in(text) or [text]] or rates_in(about)
    # A part without a rate would price every rate, so only a row that is plainly that item may.
    if item is None or (item in ITEMS and not (rates or exact or len(about.split()) < 3)):
        yield replace(part, rate=rates[0] if rates else None)
        return
    ports = ports and re.sub(r"[.,]00?$", "", ports)
    if item == CARD and ports and not (ports.isdecimal() and int(ports)):
        raise InputError(f"its number of ports is {quoted(ports)}. Give a whole number from 1 up.")
    each = (int(ports) if ports else ports_in(about)) if item == CARD else None
    # A shelf's description goes on to name what it carries.
    served: Sequence[str | None] = rates if given_rates or item in (CARD, PORT) else _one_speed(rates)
    for rate in served or [None]:
        yield replace(part, item=item, rate=rate, ports=each)


def _one_speed(rates: Sequence[str]) -> list[str]:
    return [rate for rate in rates if speed_of(rate) == speed_of(rates[0])]


def _share_off(discount: str) -> float:
    """A spreadsheet stores 30% as 0.3."""
    if not discount:
        return 0.0
    number, unit = amount(discount, "," if "," in discount else ".")
    share = abs(number) / (100 if unit == "%" or abs(number) >= 1 else 1)
    if unit not in ("", "%") or share > 1:
        raise InputError(f'the discount {quoted(discount)} is no percentage. Write one such as "30%".')
    return share


def _currencies(texts: Iterable[str]) -> Iterator[str]:
    return (_SIGNS.get(match[0], match[0]) for text in texts for match in CURRENCY.finditer(text))


def _in_order_of_choice(parts: Sequence[Part]) -> list[Part]:
    """The first part is the one that is ordered. Reach is not checked, so of line optics the dearest is."""
    optics = iter(sorted((p for p in parts if p.item == LINE_OPTIC), key=lambda part: -(part.price or 0)))
    return [next(optics) if part.item == LINE_OPTIC else part for part in parts]

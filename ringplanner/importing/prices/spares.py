"""The rows of a table of spares."""

import re
from collections.abc import Mapping

from ringplanner.importing.options import Options
from ringplanner.importing.records.part_words import item_in, rates_in
from ringplanner.importing.records.values import Value, amount, folded, is_blank, is_ditto, tidy
from ringplanner.importing.sources.accounts import Layout
from ringplanner.importing.sources.report import Report, quoted
from ringplanner.importing.sources.source import Place, Source
from ringplanner.importing.tables.columns.spares import lists_parts
from ringplanner.importing.tables.mending import with_cells_mended
from ringplanner.importing.tables.table import TOTAL, Table, cell_at, filled, is_remark
from ringplanner.inventory.spares import ANY_ITEM
from ringplanner.model import InputError
from ringplanner.model.checks import LARGEST_NUMBER
from ringplanner.model.equipment.catalogue import ITEMS, LIGHT_ITEMS, REGENERATOR
from ringplanner.model.equipment.rates import tidy_rate
from ringplanner.model.inventory import Spare
from ringplanner.text.words import plain_letters

_PIECES = re.compile(r"(x|pcs?|pieces?|ea|each|off|units?|stk|st|stück|uds?|un|pz)?\.?", re.IGNORECASE)
_NOT_FREE = re.compile(
    r"\b(fault\w*|defe[ck]t\w*|broken|damaged|dead|bad|failed|scrap\w*|rma|repair|reparatur|quarantin\w*|"
    r"unserviceable|unusable|not (ok|working|usable|available)|hs|averiad\w+|guast\w+|reserv\w+|allocated|"
    r"issued|installed|deployed|in (use|service|transit)|on order|ordered|sold|lost|missing)\b"
)


def read_spares(table: Table, layout: Layout, options: Options, report: Report) -> Source:
    if not lists_parts(layout):
        raise InputError("a table of spares needs a column of part numbers or items, and one of quantities.")
    table, spares = with_cells_mended(table, options.mended.get(table, {})), list[Spare]()
    above: dict[str, Value] = {}
    for number, row in table.rows:
        place = table.place(number)
        cells = {role: cell_at(row, index) for index, role in enumerate(layout.roles) if role}
        merged = {layout.roles[i] for i in table.continued.get(number, ()) if i < len(layout.roles)}
        for role, cell in cells.items():
            if is_ditto(tidy(cell)) or (role in merged and role != "quantity" and is_blank(cell)):
                cells[role] = above.get(role, "")
        above, first = cells, tidy(next(iter(filled(row)), ""))
        if TOTAL.fullmatch(folded(first)) or (len(filled(row)) == 1 and is_remark(first)):
            report.note_remark(place, first)
        elif not options.keeps(mark := table.marks.get(number, "")):
            report.leave_out(place, mark, f"{mark} rows were left out")
        else:
            with report.collecting(place):
                spares += _spares(place, cells, options, report)
    return Source(table.title, spares=spares)


def _spares(place: Place, cells: Mapping[str, Value], options: Options, report: Report) -> list[Spare]:
    texts = {role: tidy(cell) for role, cell in cells.items() if not is_blank(cell)}
    number, named, description = (texts.get(role, "") for role in ("part number", "item", "description"))
    if not (number or named or description):
        report.leave_out(place, "left out", "rows that name no part were left out")
        return []
    if "quantity" in cells and "quantity" not in texts:
        report.leave_out(place, "left out", "rows without a quantity were left out")
        return []
    quantity = _quantity(cells["quantity"], options.decimal) if "quantity" in cells else 1
    if _NOT_FREE.search(plain_letters(texts.get("condition", ""))):
        report.leave_out(place, "left out", "spares that are faulty or not free to take were left out")
        quantity = 0
    known = (each for each in (*ITEMS, *LIGHT_ITEMS) if folded(named).removesuffix("s") == each.casefold())
    # In a store, "spare" says nothing against a part, as it does in a price list.
    words = [re.sub(r"(?i)\bspares?\b", " ", text) for text in (named, description)]
    item = next(known, None) or item_in(words[0] or words[1])
    if item is None:
        return [Spare(named or description or ANY_ITEM, tidy_rate(texts.get("rate", "")), quantity, number)]
    rates = rates_in(f"{named} {description}") if item in (*ITEMS, REGENERATOR) else []
    return [Spare(item, tidy_rate(texts.get("rate", "")) or next(iter(rates), None), quantity, number)]


def _quantity(cell: Value, decimal: str | None) -> int:
    if isinstance(cell, str) and re.fullmatch(r"\d{1,3}[.,]000", cell.strip()) and not decimal:
        raise InputError(f"the quantity {quoted(cell)} may be units or thousands. Write it without the mark.")
    try:
        number, unit = amount(cell, decimal or ("." if "," in tidy(cell) else ","))
    except InputError:
        number, unit = -1, ""
    if not (_PIECES.fullmatch(unit) and 0 <= number <= LARGEST_NUMBER and number == int(number)):
        raise InputError(f"{quoted(tidy(cell))} is no quantity. Give a whole number, 0 or more.")
    return int(number)

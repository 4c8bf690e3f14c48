"""Whether a table lists a store of spares, and what its columns are."""

import re
from collections.abc import Callable, Sequence

from ringplanner.importing.records.headings import SPARES
from ringplanner.importing.records.part_words import item_in, rates_in
from ringplanner.importing.records.values import is_number
from ringplanner.importing.sources.accounts import Layout
from ringplanner.importing.tables.columns.prices import PART_NUMBER, is_price
from ringplanner.importing.tables.table import TOTAL, Table, sample
from ringplanner.model.equipment.rates import known_rate
from ringplanner.text.words import plain_letters

# A vendor has stock too, so beside prices only these say whose it is.
_OURS = re.compile(
    r"\b(spares?|sparing|stores?|storeroom|warehouse|depot|stock ?(take|count|room)|ersatzteil\w*|rechanges?|"
    r"repuestos?|recambios?|ricambi|sobressalentes?|reserveonderdelen)\b"
)
_HELD = re.compile(
    r"\b(stock|on ?hand|soh|qoh|lager\w*|\w*bestand|existencias?|estoque|giacenza|magazzino|magasin|almacen|"
    r"voorraad|on (the )?shelf)\b"
)
_FREE = re.compile(r"\b(avail\w*|free|usable|serviceable|verfugbar|disponib\w+)\b")
_COUNT = re.compile(
    r"\b(qty|quantity|count|units|pcs|pieces|held|balance|anzahl|menge|stuck\w*|quantit[ea]|qte|qta|"
    r"cantidad|quantidade|qtde?|aantal)\b"
)
# A number of parts that are somewhere else, or a level to keep.
_NOT_HELD = re.compile(
    r"\b(min\w*|max\w*|re ?order\w*|order\w*|target|safety|required|needed|recommended|reserved|allocated|"
    r"installed|in (service|use|transit|repair)|faulty|issued|used|from store|value|cost|price|ports?|"
    r"location|bin|date|code|number$|no$|id|bestell\w*|soll\w*|meldebestand)\b"
)
_NOT_A_STORE = re.compile(
    r"\b(orders?|ordered|po|purchase\w*|quot\w+|offer|invoice|rf[qp]|prices?|pricelist|bom|bill|deliver\w*|"
    r"recommended|required|requisition|wanted|vendor|supplier|bestell\w*|angebot|preis\w*|commande|devis|pedido)\b"
)
_OF_AN_ORDER = re.compile(r"\b(to order|installed|from store|lead ?time|moq|po (no|number)|order qty)\b")
_WORDS = {
    "serial": r"^(s ?n|serial\w*|seri[ea]\w*)\b|\bde serie",
    "part number": rf"{PART_NUMBER}|^(mpn|pec|material|stock (code|no|number)|(mfr|mfg|vendor) p ?n)$",
    "condition": r"condition|status|^state|zustand|^etat|estado|^stato",
    "rate": r"^(line |bit )?(rate|speed|signal)\b|^debit|^velocid",
    "item": r"^(item|equipment|type|category|kind|part type|typ|tipo)( type| name)?$",
    "description": r"descri|designation|bezeichnung|^(part |product )?name$",
}


def _plain(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|#", plain_letters(text[:120])))


def _is_stock(heading: str) -> bool:
    return bool(_HELD.search(heading) or _OURS.search(heading))


def _quantities(headings: Sequence[str]) -> list[int]:
    """The best first: what is free to take, then what is held, then any count."""
    plain = list(map(_plain, headings))
    ranks = [(_FREE.search(text), _is_stock(text), _COUNT.search(text)) for text in plain]
    fitting = (i for i, text in enumerate(plain) if any(ranks[i]) and not _NOT_HELD.search(text))
    named = (i for i in fitting if not re.search(r"descri|name|type|\bparts?$", plain[i]))
    return sorted(named, key=lambda i: [not each for each in ranks[i]])


def heads_spares(cells: Sequence[str]) -> bool:
    """Whether this row may be a store's headings."""
    texts = [cell for cell in cells if cell and len(cell) < 60]
    return len(texts) > 1 and bool(
        _quantities(texts) or any(re.search(_WORDS["serial"], _plain(text)) for text in texts)
    )


def spares_layout(table: Table) -> Layout:
    columns = (sample(table, index) for index in range(len(table.headings)))
    samples = [[cell for cell in cells if not TOTAL.fullmatch(cell.casefold())] for cells in columns]
    roles = [""] * len(samples)

    def share(fits: Callable[[str], object], index: int) -> float:
        return sum(bool(fits(cell)) for cell in samples[index]) / max(1, len(samples[index]))

    for index in _quantities(table.headings):
        if "quantity" not in roles and (not samples[index] or share(lambda c: c[0].isdigit(), index) >= 0.5):
            roles[index] = "quantity"
    for index, text in enumerate(map(_plain, table.headings)):
        fitting = (role for role, words in _WORDS.items() if role not in roles and re.search(words, text))
        is_counter = samples[index] == [str(n + 1) for n in range(len(samples[index]))] != []
        roles[index] = roles[index] or ("" if is_counter else next(fitting, ""))
    for index in (index for index, role in enumerate(roles) if not role and share(is_number, index) < 0.5):
        if "rate" not in roles and share(known_rate, index) >= 0.7:
            roles[index] = "rate"
        elif "description" not in roles and share(lambda c: item_in(c) and rates_in(c), index) >= 0.5:
            roles[index] = "description"
    for role in ("item", "part number"):
        if role in roles and samples[index := roles.index(role)]:
            # "Item" may head codes, and "Part" words.
            is_code = share(lambda cell: " " not in cell and any(map(str.isdigit, cell)), index) >= 0.7
            in_words = share(lambda cell: " " in cell and item_in(cell), index) >= 0.7
            other = "part number" if is_code else "description" if in_words and role != "item" else role
            roles[index] = role if other in roles else other
    return Layout(SPARES, tuple(roles))


def lists_parts(layout: Layout) -> bool:
    roles = set(layout.roles)
    return bool(roles & {"quantity", "serial"} and roles & {"part number", "item", "description"})


def is_store(table: Table, layout: Layout) -> bool:
    """Price lists, orders and bills list parts too. Its name or its heading must say that these are held."""
    if not lists_parts(layout):
        return False
    columns = dict(zip(layout.roles, range(len(layout.roles)), strict=True))
    words = [
        cell for role in ("item", "description") if role in columns for cell in sample(table, columns[role])
    ]
    if table.rows and "part number" not in columns and not any(map(item_in, words)):
        return False
    names = _plain(" ".join(table.names))
    counted = _plain(table.headings[columns["quantity"]]) if "quantity" in columns else ""
    is_priced = any(map(is_price, table.headings))
    if _NOT_A_STORE.search(names) or any(_OF_AN_ORDER.search(_plain(text)) for text in table.headings):
        return False
    if _OURS.search(names):
        return True
    return not is_priced and (_is_stock(counted) or bool(counted and _HELD.search(names)))

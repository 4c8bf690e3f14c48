"""Whether a table is a price list, and what its columns are."""

import re
from collections.abc import Callable, Sequence

from ringplanner.importing.records.headings import PRICES
from ringplanner.importing.records.part_figures import PART_FIGURES
from ringplanner.importing.records.part_words import item_in, rates_in
from ringplanner.importing.records.values import is_number
from ringplanner.importing.sources.accounts import Layout
from ringplanner.importing.tables.table import Table, sample
from ringplanner.model.equipment.rates import known_rate
from ringplanner.text.words import plain_letters

_CODES = "USD EUR GBP CHF CAD AUD NZD SEK NOK DKK PLN CZK HUF RON TRY INR IDR JPY CNY KRW BRL MXN ZAR AED SGD"
CURRENCY = re.compile(rf"(?<![A-Za-z])({'|'.join(_CODES.split())})(?![A-Za-z])|R\$|[$€£¥₹]")
_PRICE = re.compile(
    r"price|prix|prijs|pris\b|preis|pre[cz]\w*o\b|\bc[ou]st[eos]?s?\b|kosten|\bcouts?\b|capex|tarif|harga|\bcena"
    r"|msrp|\brrp|\beach\b|^net$"
)
_PAID = re.compile(r"\bnet|\byour\b|\bour\b|discounted|after|contract|agreed|einkauf|liquido")
_ASKED = re.compile(r"\blist|msrp|\brrp|gross|brut|catalog|public|\bold\b|previous")
_NOT_OF_ONE_PART = re.compile(
    r"total|\bext|\bsum|gesamt|amount|montant|month|annual|year|maint|support|install|date"
)
_IN_WATTS, _FIGURE = re.compile(r"[\d.,]+ ?k?W"), re.compile(r"\D{0,4}\d[\d.,' ]*[^\d%]{0,6}")
_SURCHARGE = re.compile(r"tax|vat|gst|mwst|\bust|tva|iva|btw|duty|margin|markup|uplift|maint|support")
PART_NUMBER = (
    r"\b(part|item|article|product|material|order\w*)\W*(n[or]|number|code|id|#)"
    r"|^(part|p[/ ]?n|sku|model\w*|cod\w+|ref\w*)\W*$|(artikel|bestell|teile|sach)\W*n"
)
_A_YEAR = r"annual|yearly|\b(per|a) (year|yr|annum)|/ ?(year|yr)|\bp\.? ?a\b|jahr|jahrlich|\banual|annuel"
_YEARLY = re.compile(rf"^(?!.*(%|kwh|month|total|qty|volume|usage|fail|baujahr)).*({_A_YEAR}|^opex$)")
_WORDS = {
    "watts": r"^(?!.*(dbm|\btx\b|\brx\b|launch|output|kwh|btu|per watt))"
    r".*(\bwatt(s|age)?\b|\bk?w\W*$|consum|power (draw|use)|leistungsaufnahme|consommation)",
    "yearly cost": _YEARLY.pattern,
    **PART_FIGURES,
    "discount": r"discount|^(disc|dto)\b|rabatt|remise|descuento|sconto|desconto|korting",
    "ports": r"^(no\.? of |number of )?(ports|puertos|porte)\b",
    "part number": PART_NUMBER,
}


def heads_prices(cells: Sequence[str]) -> bool:
    """Whether this row may be a price list's headings. Its rows must bear that out."""
    texts = [cell for cell in cells if cell and len(cell) < 60]
    rates = sum(map(bool, map(known_rate, texts)))
    return len(texts) > 1 and (any(map(is_price, texts)) or rates == len(texts) - 1 > 1)


def is_price(heading: str) -> bool:
    plain = plain_letters(heading)
    is_other = _NOT_OF_ONE_PART.search(plain) or _YEARLY.search(plain)
    return bool((_PRICE.search(plain) or CURRENCY.search(heading)) and not is_other)


def price_layout(table: Table) -> Layout:
    """No column has a role unless parts stand beside their prices."""
    samples = [sample(table, index) for index in range(len(table.headings))]
    amounts = [i for i, cells in enumerate(samples) if _share(_is_amount, cells) >= 0.5]
    roles = _roles_by_headings(table.headings)
    for index, (role, cells) in enumerate(zip(roles, samples, strict=True)):
        if not role and "watts" not in roles and _share(_IN_WATTS.fullmatch, cells) >= 0.7:
            roles[index] = "watts"
        elif role in ("watts", "yearly cost") and _share(_FIGURE.fullmatch, cells) < 0.5:
            roles[index] = ""
    percentages = (
        i for i, cells in enumerate(samples) if cells and all(cell.endswith("%") for cell in cells)
    )
    for index in percentages:
        if "discount" not in roles and not _SURCHARGE.search(plain_letters(table.headings[index])):
            roles[index] = "discount"
    texts = [i for i, cells in enumerate(samples) if cells and not roles[i] and i not in amounts]
    naming = [i for i in texts if _share(item_in, samples[i]) >= 0.3]
    _choose_prices(roles, table.headings, samples, amounts)
    if not naming or {"price", "price per rate"}.isdisjoint(roles):
        return Layout(PRICES, ("",) * len(roles))
    naming.sort(key=lambda i: sum(map(len, samples[i])) / len(samples[i]))
    roles[naming[-1]] = "description"
    if _share(lambda cell: len(cell.split()) < 4 and not rates_in(cell), samples[naming[0]]) >= 0.7:
        roles[naming[0]] = "item"
    for index in (index for index in texts if not roles[index]):
        cells = samples[index]
        if "rate" not in roles and _share(known_rate, cells) >= 0.7:
            roles[index] = "rate"
        elif "description" not in roles and _share(lambda cell: " " in cell, cells) >= 0.7:
            roles[index] = "description"
        elif "part number" not in roles and len(set(cells)) == len(cells) and _share(_is_code, cells) >= 0.7:
            roles[index] = "part number"
    return Layout(PRICES, tuple(roles))


def _roles_by_headings(headings: Sequence[str]) -> list[str]:
    roles = [""] * len(headings)
    for index, text in enumerate(map(plain_letters, headings)):
        fitting = (role for role, words in _WORDS.items() if role not in roles and re.search(words, text))
        roles[index] = "" if is_price(headings[index]) else next(fitting, "")
    return roles


def _choose_prices(
    roles: list[str], headings: Sequence[str], samples: Sequence[Sequence[str]], amounts: Sequence[int]
) -> None:
    """A column for each rate, or else the one price that is paid."""
    plain = [plain_letters(text) for text in headings]
    prices = [
        i
        for i in amounts
        if not roles[i] and (is_price(headings[i]) or _share(CURRENCY.search, samples[i]) >= 0.5)
    ]
    prices = [i for i in prices if not _NOT_OF_ONE_PART.search(plain[i])]
    if by_rate := [i for i in amounts if len(rates_in(headings[i])) == 1]:
        for index in by_rate:
            roles[index] = "price per rate"
    elif prices:
        paid = min(prices, key=lambda i: (not _PAID.search(plain[i]), bool(_ASKED.search(plain[i]))))
        roles[paid] = "price"
        if _PAID.search(plain[paid]):
            roles[:] = ["" if role == "discount" else role for role in roles]


def other_prices(headings: Sequence[str], roles: Sequence[str]) -> list[str]:
    """The headings of unused columns that may as well be the price that is paid."""
    used = [plain_letters(text) for text, role in zip(headings, roles, strict=True) if role == "price"]
    if not used or _PAID.search(used[0]):
        return []
    unused = (text for text, role in zip(headings, roles, strict=True) if not role and is_price(text))
    return [text for text in unused if not _ASKED.search(plain_letters(text))]


def _share(fits: Callable[[str], object], cells: Sequence[str]) -> float:
    return sum(bool(fits(cell)) for cell in cells) / max(1, len(cells))


def _is_amount(cell: str) -> bool:
    return is_number(without_currency(cell))


def _is_code(cell: str) -> bool:
    return " " not in cell and any(map(str.isdigit, cell))


def without_currency(cell: str) -> str:
    return re.sub(r"[.,][-–]+$", "", CURRENCY.sub("", cell).strip())

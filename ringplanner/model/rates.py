"""The usual line rates. Any other text is a rate too."""

STANDARD_RATES = (
    *(f"OC-{n}" for n in (3, 12, 48, 192, 768)),
    *(f"STM-{n}" for n in (1, 4, 16, 64, 256)),
)
_BY_LETTERS = {rate.replace("-", ""): rate for rate in STANDARD_RATES}


def tidy_rate(text: str) -> str | None:
    """Rates are compared letter for letter, so "oc48" is given its usual spelling."""
    return _BY_LETTERS.get(text.upper().replace("-", "").replace(" ", ""), text.strip()) or None

import pytest

from ringplanner import InputError
from ringplanner.document.edits.attributes import parse_price


@pytest.mark.parametrize("text", ["18500.5", "$18,500.50", "18.500,50 €", "£ 18500,5"])
def test_prices_are_typed_as_on_a_quotation(text):
    assert parse_price(text) == 18500.5


@pytest.mark.parametrize("text", ["$18,500", "$", "1,85,00.5"])
def test_a_doubtful_price_is_refused(text):
    with pytest.raises(InputError):
        parse_price(text)

import decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ce_fp._values.wording import counted, decimal_text, short_label, short_number


@given(st.fractions(), st.integers(-500, 500), st.integers(1, 12))
def test_decimals_are_correctly_rounded(value, power, digits):
    value *= Fraction(10) ** power
    rounded = decimal.Context(prec=digits).divide(value.numerator, value.denominator)
    assert decimal.Decimal(decimal_text(value, digits)) == rounded


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(-7, 3), "-7/3"),
        (Fraction(10**400), "1e+400"),
        (Fraction(10**40 + 1), "≈1e+40"),
        (Fraction(10**5000 + 1, 3 * 10**5000), "≈0.333333"),
        (Fraction(10**30 - 1, 10**30), "≈1"),
        (Fraction(-1, 3 * 10**5000), "≈-3.33333e-5001"),
    ],
    ids=range(6),
)
def test_a_number_is_exact_unless_it_is_marked(value, text):
    assert short_number(value) == text


def test_labels_become_one_short_printable_line():
    assert short_label(" a\n\tb ") == "a b"
    assert short_label("\x1b[2J\u202e\udc80é") == "\ufffd[2J\ufffd\ufffdé"
    assert short_label("x" * 100, 5) == "xxxx…"


def test_counts_of_any_size():
    texts = [counted(count, "profile") for count in (1, 1024, 5**50, 10**5000)]
    assert texts == ["1 profile", "1,024 profiles", "≈8.88e+34 profiles", "≈1e+5000 profiles"]

import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ce_fp._values.arrays import (
    RationalArray,
    binary_exponent,
    magnitude,
    narrowed,
    times,
    to_floats,
)
from ce_fp.strategies import payoffs

UNRELATED = [Fraction(1, 10**300 + k) for k in range(12)]
INTEGERS = payoffs().map(lambda value: value.numerator)


@given(st.lists(payoffs(), min_size=1, max_size=6))
@example(UNRELATED)
def test_an_array_gives_back_its_entries(entries):
    array = RationalArray.of(entries, [1, len(entries)])
    assert array.entries() == tuple(entries)
    assert [array[0, k] for k in range(len(entries))] == entries
    assert all(type(entry.numerator) is int for entry in (*array.entries(), array[0, 0]))


def test_unrelated_denominators_are_not_multiplied_together():
    assert RationalArray.of(UNRELATED, [12]).denominator == 1
    assert RationalArray.of([Fraction(1, 4), Fraction(1, 6)], [2]).denominator == 12


@given(st.lists(INTEGERS, min_size=1, max_size=4), INTEGERS.map(lambda n: abs(n) + 1))
@example([0, 0], 10**30)
@example([-(2**63)], 2**64)
@example([3**3000, 2**5000], 3**3000 * 2**5000)
def test_equal_tables_are_equal_however_they_were_made(numerators, denominator):
    over = RationalArray.over(narrowed(np.array(numerators, dtype=object)), denominator)
    of = RationalArray.of([Fraction(n, denominator) for n in numerators], [len(numerators)])
    assert over == of
    assert hash(over) == hash(of)


@pytest.mark.parametrize("dtype", [np.int8, np.int32, np.int64])
def test_the_lowest_integer_of_a_dtype_reduces(dtype):
    lowest = int(np.iinfo(dtype).min)
    reduced = RationalArray.over(np.array([lowest], dtype=dtype), -2 * lowest)
    assert reduced.entries() == (Fraction(-1, 2),)


def test_shape_and_value_both_count_in_equality():
    table = RationalArray.of([1, 2], [1, 2])
    assert table != RationalArray.of([1, 2], [2, 1])
    assert table != RationalArray.of([Fraction(1, 3), Fraction(2, 3)], [1, 2])


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda a: pickle.loads(pickle.dumps(a))])
def test_an_array_stays_read_only(clone):
    source = np.array([1, 2])
    array = RationalArray.over(source)
    source[0] = 9
    for each in array, clone(array):
        assert each.entries() == (1, 2)
        with pytest.raises(ValueError, match="read-only"):
            each.values[0] = 9


@given(st.lists(INTEGERS, max_size=4), INTEGERS)
@example([0], 10**30)
@example([2**60], -8)
def test_multiplying_never_overflows(values, factor):
    array = narrowed(np.array(values, dtype=object))
    assert magnitude(array) == max(map(abs, values), default=0)
    assert times(array, factor).tolist() == [value * factor for value in values]


@given(payoffs().filter(bool))
def test_any_number_scales_to_a_float_of_order_one(value):
    exponent = binary_exponent(value)
    scaled = value / Fraction(2) ** exponent
    assert Fraction(1, 4) < abs(scaled) < 1
    stored = narrowed(np.array([value.numerator if value.denominator == 1 else value], object))
    assert to_floats(stored, exponent).tolist() == [float(scaled)]

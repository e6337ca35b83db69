"""Exact matrix arithmetic, with the same results in int64 as in Python's integers.

An int64 matrix has entries below 2^61, and is split into halves so that no product overflows.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt, lcm

import numpy as np

from ce_fp._values.arrays import Exact

_HALF = 31
_MOST_DIGITS = 12


def whole(entries: Sequence[Fraction | int]) -> tuple[Exact, int]:
    """Rationals as integers over their least common denominator."""
    common = lcm(*{entry.denominator for entry in entries})
    numerators = [entry.numerator * (common // entry.denominator) for entry in entries]
    return np.array(numerators, dtype=object), common


def dyadic(numerator: int, exponent: int) -> Fraction:
    """numerator · 2^exponent."""
    return Fraction(numerator << exponent) if exponent >= 0 else Fraction(numerator, 1 << -exponent)


def ceiling_root(value: int) -> int:
    return isqrt(value - 1) + 1 if value else 0


def length_above(vector: Exact, bits: int) -> int:
    """At least the Euclidean length, and equal to it in about the leading `bits` bits."""
    dropped = max(int(np.abs(vector).max()).bit_length() - bits, 0)
    leading = -(-np.abs(vector) >> dropped)
    return ceiling_root(int(leading @ leading)) << dropped


def product(matrix: Exact, vector: Exact) -> Exact:
    """`matrix @ vector`, for a vector of Python integers of any length."""
    bits = _HALF - len(vector).bit_length()
    count = int(np.abs(vector).max()).bit_length() // bits + 1
    if matrix.dtype == object or count > _MOST_DIGITS:
        exact: Exact = matrix.astype(object, copy=False) @ vector
        return exact
    high, low = matrix >> _HALF, matrix & ((1 << _HALF) - 1)
    total: Exact = np.zeros(len(matrix), dtype=object)
    for place in reversed(range(count)):
        shifted = vector >> (place * bits)
        digit = (shifted if place == count - 1 else shifted & ((1 << bits) - 1)).astype(np.int64)
        total = (total << bits) + ((high @ digit).astype(object) << _HALF) + (low @ digit)
    return total


def minus_outer(matrix: Exact, left: Exact, right: Exact, bits: int) -> Exact:
    """`matrix - floor(left rightᵀ / 2^bits)`, where no entry of `right` is past 2^bits."""
    if matrix.dtype == object or bits > _HALF:
        exact: Exact = (matrix - (np.multiply.outer(left, right) >> bits)).astype(matrix.dtype)
        return exact
    high, low = (left >> bits).astype(np.int64), (left & ((1 << bits) - 1)).astype(np.int64)
    short = right.astype(np.int64)
    change = np.multiply.outer(low, short)
    change >>= bits
    change += np.multiply.outer(high, short)
    difference: Exact = np.subtract(matrix, change, out=change)
    return difference

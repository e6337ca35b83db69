"""The one linear program that every exact answer comes from."""

from fractions import Fraction
from math import lcm
from typing import TypeAlias, final

import numpy as np
from attrs import frozen

from ce_fp._values.arrays import Exact, narrowed

Weights: TypeAlias = tuple[tuple[int, Fraction], ...]
"""A distribution over columns: the index and the positive weight of each one in its support."""


@final
@frozen(eq=False)
class Program:
    """Maximise t over distributions x on the columns, with Σ_k x_k columns[k, r] ≥ lifted[r] t.

    `lifted` holds booleans or non-negative integers, and not only zeros.
    """

    columns: Exact
    lifted: Exact

    def whole(self) -> tuple["Program", tuple[int, ...]]:
        """The same program in integers, and the factor by which each row was multiplied."""
        columns, scales = whole_rows(self.columns)
        lifted = [int(lift) * scale for lift, scale in zip(self.lifted, scales, strict=True)]
        return Program(columns, narrowed(np.array(lifted, dtype=object))), scales


@final
@frozen
class Basis:
    """The columns that may have weight, and as many tight rows. It survives added columns."""

    columns: tuple[int, ...]
    rows: tuple[int, ...]


@final
@frozen
class Optimum:
    """An optimal vertex with its proof.

    The multipliers y ≥ 0 have y·lifted = 1, and y·column ≤ `value` for every column.
    """

    value: Fraction
    weights: Weights
    multipliers: tuple[Fraction, ...]
    basis: Basis


def whole_rows(columns: Exact) -> tuple[Exact, tuple[int, ...]]:
    """The columns with each row cleared of denominators, and the factors that did it."""
    if columns.dtype != object:
        return columns, (1,) * columns.shape[1]
    scales = [lcm(*{entry.denominator for entry in row}) for row in columns.T]
    whole = np.frompyfunc(int, 1, 1)(columns * np.array(scales, dtype=object))
    return narrowed(whole), tuple(scales)

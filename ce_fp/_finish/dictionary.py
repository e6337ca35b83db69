"""The exact values and prices that belong to a basis of a program in integers.

Variables are numbered: first the columns' weights, then the rows' slacks.
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import final

import numpy as np
from attrs import frozen

from ce_fp._finish.linear import product, solution
from ce_fp._finish.program import Basis, Program, Weights
from ce_fp._values.arrays import Exact
from ce_fp._values.budget import Deadline


class SingularBasis(Exception):
    """A proposed basis is none."""


@final
@frozen
class Values:
    """The basic variables and t, over one positive denominator."""

    basic: Mapping[int, int]
    t: int
    denominator: int

    def weights(self, count: int) -> Weights:
        """The positive weights among the first `count` variables."""
        shares = sorted((k, share) for k, share in self.basic.items() if k < count and share)
        return tuple((k, Fraction(share, self.denominator)) for k, share in shares)


@final
@frozen(eq=False)
class Dictionary:
    program: Program
    basis: Basis
    deadline: Deadline

    @property
    def count(self) -> int:
        return len(self.program.columns)

    @cached_property
    def _rows(self) -> Exact:
        """Every row's coefficients of the basic columns and of t."""
        return np.vstack([self.program.columns[list(self.basis.columns)], -self.program.lifted]).T

    @cached_property
    def _square(self) -> Exact:
        """The tight rows, and the row that sums the weights."""
        total = np.array([1] * len(self.basis.columns) + [0])
        return np.vstack([self._rows[list(self.basis.rows)], total])

    @cached_property
    def _loose(self) -> list[int]:
        return sorted(set(range(len(self._rows))) - set(self.basis.rows))

    def _solved(self, matrix: Exact, target: list[int]) -> tuple[list[int], int]:
        solved = solution(matrix, target, self.deadline)
        if solved is None:
            raise SingularBasis
        return solved

    def _values(self, target: list[int], entering: list[int] | None = None) -> Values:
        shares, denominator = self._solved(self._square, target)
        basic = dict(zip(self.basis.columns, shares, strict=False))
        for row, slack in zip(self._loose, product(self._rows[self._loose], shares), strict=True):
            basic[self.count + row] = slack + (entering[row] * denominator if entering else 0)
        return Values(basic, shares[-1], denominator)

    def values(self) -> Values:
        return self._values([0] * len(self.basis.rows) + [1])

    def rates(self, variable: int) -> Values:
        """How the values change as a non-basic variable rises by 1."""
        if variable >= self.count:
            return self._values([int(r == variable - self.count) for r in self.basis.rows] + [0])
        column = self.program.columns[variable].tolist()
        return self._values([-column[row] for row in self.basis.rows] + [-1], column)

    def gains(self, raised: list[int]) -> tuple[dict[int, int], int]:
        """How fast each non-basic variable raises Σ `raised`, or t if none, and the denominator."""
        rows = [variable - self.count for variable in raised if variable >= self.count]
        direct = np.array([*(k in raised for k in self.basis.columns), not raised], dtype=int)
        costs = self._rows[rows].astype(object).sum(axis=0) + direct.astype(object)
        (*prices, level), denominator = self._solved(self._square.T, costs.tolist())
        used = self.program.columns[:, [*self.basis.rows, *rows]]
        charged = product(used, [*prices, *[-denominator] * len(rows)])
        gains = {k: -level - charge for k, charge in enumerate(charged)}
        for column in self.basis.columns:
            del gains[column]
        slacks = (self.count + row for row in self.basis.rows)
        return gains | dict(zip(slacks, prices, strict=True)), denominator

    def exchanged(self, entering: int, leaving: int) -> "Dictionary":
        # A column is listed when it is basic, and a row when its slack is not.
        listed = {*self.basis.columns, *(self.count + row for row in self.basis.rows)}
        variables = sorted(listed ^ {entering, leaving})
        columns = tuple(k for k in variables if k < self.count)
        rows = tuple(k - self.count for k in variables if k >= self.count)
        return Dictionary(self.program, Basis(columns, rows), self.deadline)

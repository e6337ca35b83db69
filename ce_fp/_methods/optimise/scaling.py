"""A problem's columns as floats of order 1, and float multipliers as integers."""

from fractions import Fraction
from math import floor
from typing import final

import numpy as np
from attrs import frozen

from ce_fp._finish.highs import row_exponents, scaled_rows
from ce_fp._methods.optimise.problem import Problem
from ce_fp._values.arrays import Exact, Floats, Ints

_SAMPLES = 32
_MOST_BITS = 20


@final
@frozen(eq=False)
class Scaling:
    """Goals are measured from `baseline`, and row r in units of 2^exponents[r]."""

    problem: Problem
    baseline: int
    exponents: Ints

    @staticmethod
    def of(problem: Problem, start: Ints) -> "Scaling":
        """Sizes come from the first equilibrium's profiles and from a few random ones."""
        actions, first = problem.incentives.rows.actions, problem.constraints
        drawn = np.random.default_rng(0).integers(actions, size=(_SAMPLES, len(actions)))
        columns = problem.columns(np.concatenate([start[:_SAMPLES], drawn]))
        baseline = floor(min(columns[0, first:].tolist()))
        sizes = np.abs(columns - _baselines(problem, baseline, columns)).max(axis=0)
        # A row that the sample missed is given the size of its player's others.
        typical = np.zeros(problem.lifted.shape, dtype=sizes.dtype)
        for block in problem.blocks:
            typical[block] = sizes[block].max(initial=0)
        # Goals share one unit. The smallest is the one that can bind.
        typical[first:] = min(filter(None, sizes[first:].tolist()), default=1)
        return Scaling(problem, baseline, row_exponents(typical[None]))

    def columns(self, profiles: Ints) -> Floats:
        exact = self.problem.columns(profiles)
        return clipped_floats(
            exact - _baselines(self.problem, self.baseline, exact), self.exponents
        )

    def whole(self, multipliers: Floats, bits: int = 52) -> list[int]:
        """Multipliers for the exact columns, in the same proportion as these for the floats."""
        _, top = np.frexp(multipliers.max())
        digits = map(int, np.ldexp(multipliers, bits - top).tolist())
        shifts = (self.exponents.max() - self.exponents).tolist()
        return [digit << shift for digit, shift in zip(digits, shifts, strict=True)]

    def score_weights(self, multipliers: Floats) -> list[Exact]:
        return self.problem.score_weights(self.whole(multipliers))


def _baselines(problem: Problem, baseline: int, like: Exact) -> Exact:
    dtype = like.dtype if abs(baseline) < 2**61 else np.dtype(object)
    return np.where(problem.lifted, np.array(baseline, dtype=dtype), np.array(0, dtype=dtype))


def clipped_floats(values: Exact, exponents: Ints) -> Floats:
    """`values[:, r] / 2^exponents[r]`. Sizes come from a sample, so a value may be far larger."""
    if values.dtype == object:
        most = np.array([1 << max(e + _MOST_BITS, 0) for e in exponents.tolist()], dtype=object)
        for row in np.flatnonzero(exponents < -_MOST_BITS).tolist():
            most[row] = Fraction(2) ** int(exponents[row] + _MOST_BITS)
        values = np.clip(values, -most, most)
    return np.clip(scaled_rows(values, exponents), -(2.0**_MOST_BITS), 2.0**_MOST_BITS)

"""Exact multipliers beside ones that floats found deep inside the set of optimal multipliers.

An optimum that never recommends some actions leaves their rows' multipliers free, and a master
puts them at corners that the next search cuts off, round after round. An interior point has room
on every side. It only has to be moved until the optimal profiles score exactly alike.
"""

from fractions import Fraction
from typing import ClassVar, final

import numpy as np
from attrs import frozen
from returns.result import Result, Success
from scipy.linalg import qr

from ce_fp._finish.linear import solution
from ce_fp._finish.program import whole_rows
from ce_fp._methods.fold import Advance
from ce_fp._methods.optimise.proving import Attempt, ExactColumns
from ce_fp._methods.optimise.scaling import Scaling
from ce_fp._values.arrays import Floats, Ints, narrowed
from ce_fp._values.budget import Deadline
from ce_fp._values.errors import CeError

_TIE = 1e-7
_RANK_TOLERANCE = 1e-10
_MOST_ROUNDS = 8


@final
@frozen
class Snapping:
    """A state is an attempt and the rounds left. Steps alternate as in `ExactColumns`."""

    name: ClassVar[str] = "interior multipliers"
    exact: ExactColumns
    scaling: Scaling
    interior: Floats

    def begin(self, attempt: Attempt) -> tuple[Attempt, int]:
        return attempt, _MOST_ROUNDS

    def done(self, state: tuple[Attempt, int]) -> bool:
        return self.exact.done(state[0]) or not state[1]

    def step(
        self, state: tuple[Attempt, int], deadline: Deadline
    ) -> Result[Advance[tuple[Attempt, int]], CeError]:
        attempt, left = state
        if attempt.priced:
            return Success(Advance((self.exact.solved(attempt, deadline), left)))
        multipliers = self._snapped(attempt.profiles, deadline)
        if multipliers is None:
            return Success(Advance((attempt, 0)))
        searched = self.exact.searched(attempt, multipliers, deadline)
        grown = len(searched.profiles) > len(attempt.profiles)
        return Success(Advance((searched, left - 1 if grown else 0)))

    def _snapped(self, profiles: Ints, deadline: Deadline) -> tuple[Fraction, ...] | None:
        """Most multipliers keep their value, and as many as there are ties are solved for."""
        problem, floats = self.scaling.problem, self.scaling.columns(profiles)
        scores = floats @ self.interior
        tied = np.flatnonzero(scores >= scores.max() - _TIE)
        equations, unknowns = _independent((floats[tied[1:]] - floats[tied[0]]) * self.interior)
        whole = self.scaling.whole(self.interior, 40)
        y = np.array(whole, dtype=object)
        if len(equations):
            columns = problem.columns(profiles[[tied[0], *tied[1 + equations]]]).astype(object)
            differences = whole_rows((columns[1:] - columns[0]).T)[0].T.astype(object)
            y[unknowns] = 0
            square = narrowed(differences[:, unknowns])
            if (solved := solution(square, (-differences @ y).tolist(), deadline)) is None:
                return None
            y *= solved[1]
            y[unknowns] = solved[0]
        total = y[problem.constraints :].sum()
        return tuple(Fraction(entry, total) for entry in y) if total and y.min() >= 0 else None


def _independent(matrix: Floats) -> tuple[Ints, Ints]:
    """The lines and the places of a well-conditioned square part of full rank."""
    if not matrix.any():
        return np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64)
    triangle, places = qr(matrix, mode="r", pivoting=True)
    sizes = np.abs(triangle.diagonal())
    rank = np.count_nonzero(sizes > _RANK_TOLERANCE * sizes[0])
    _, lines = qr(matrix[:, places[:rank]].T, mode="r", pivoting=True)
    return lines[:rank].astype(np.int64), places[:rank].astype(np.int64)

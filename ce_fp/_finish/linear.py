"""Exact linear algebra over the integers."""

from collections.abc import Sequence

from flint import fmpq_mat, fmpz_mat

from ce_fp._values.arrays import Exact
from ce_fp._values.budget import Deadline


def _flint(matrix: Exact) -> fmpz_mat:
    return fmpz_mat(matrix.shape[0], matrix.shape[1], matrix.ravel().tolist())


def product(matrix: Exact, vector: Sequence[int]) -> list[int]:
    """`matrix @ vector`, for integers of any size."""
    return [int(v) for v in (_flint(matrix) * fmpz_mat(len(vector), 1, list(vector))).entries()]


def solution(
    matrix: Exact, target: Sequence[int], deadline: Deadline
) -> tuple[list[int], int] | None:
    """The x with `matrix @ x = target`, over one positive denominator; None if it is singular."""
    deadline.check()
    try:
        solved = fmpq_mat(_flint(matrix)).solve(fmpq_mat(len(target), 1, list(target)))
    except ZeroDivisionError:
        return None
    numerators, denominator = solved.numer_denom()
    return [int(value) for value in numerators.entries()], int(denominator)

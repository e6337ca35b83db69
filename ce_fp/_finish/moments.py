"""Few columns that average exactly to a given target: Carathéodory's theorem, made constructive."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

import numpy as np
from scipy.linalg import LinAlgError, qr, qr_delete, qr_insert, solve_triangular

from ce_fp._finish.highs import row_exponents, scaled_rows
from ce_fp._finish.linear import solution
from ce_fp._finish.program import Weights, whole_rows
from ce_fp._values.arrays import Exact, Floats
from ce_fp._values.budget import Deadline

_MATCHED = 1e-11


def matching_weights(
    columns: Exact, target: Sequence[Fraction], deadline: Deadline
) -> Weights | None:
    """Positive weights on independent columns that seem to sum to `target`, if floats find some.

    They are exact on a largest set of rows that floats take for independent; check the rest.
    """
    whole, scales = whole_rows(columns)
    exponents = row_exponents(whole)
    wanted = [value * scale for value, scale in zip(target, scales, strict=True)]
    floats = scaled_rows(whole, exponents)
    rough = [
        float(value / Fraction(2) ** e) for value, e in zip(wanted, exponents.tolist(), strict=True)
    ]
    # Rows that few columns touch would otherwise be matched last, and least well.
    sizes = np.sqrt((floats**2).mean(axis=0)) + _MATCHED
    floats /= sizes
    support = _non_negative_fit(floats, np.array(rough) / sizes, deadline)
    if support is None:
        return None
    rows = qr(floats[support], mode="r", pivoting=True)[1][: len(support)].tolist()
    common = lcm(*{wanted[row].denominator for row in rows})
    solved = solution(whole[support][:, rows].T, [int(wanted[r] * common) for r in rows], deadline)
    if solved is None or min(solved[0]) < 0:
        return None
    shares, total = zip(support, solved[0], strict=True), solved[1] * common
    return tuple((column, Fraction(share, total)) for column, share in shares if share)


def _non_negative_fit(columns: Floats, target: Floats, deadline: Deadline) -> list[int] | None:
    """Lawson and Hanson's method. SciPy's own cannot be stopped at a deadline."""
    support = [int((columns @ target).argmax())]
    q, r = qr(columns[support].T, mode="economic")
    weights = np.ones(1)
    for _ in range(20 * columns.shape[1]):
        deadline.check()
        projection = target @ q
        fitted = solve_triangular(r, projection, check_finite=False)
        if fitted.min() < 0:
            falling = np.flatnonzero(fitted < 0)
            reach = weights[falling] / (weights[falling] - fitted[falling])
            gone = int(falling[reach.argmin()])
            weights = np.delete(weights + reach.min() * (fitted - weights), gone).clip(0)
            del support[gone]
            if not support:
                return None
            q, r = qr_delete(q, r, gone, which="col", overwrite_qr=True, check_finite=False)
            q, r = q[:, : len(support)], r[: len(support)]
            continue
        residual = target - q @ projection
        if np.abs(residual).max() < _MATCHED:
            return support
        pull = columns @ residual
        best = int(pull.argmax())
        if pull[best] < 1e-6 * np.linalg.norm(residual) or best in support:
            return None
        try:
            q, r = qr_insert(q, r, columns[best], len(support), which="col", check_finite=False)
        except LinAlgError:
            return None
        support.append(best)
        weights = np.append(fitted, 0)
    return None

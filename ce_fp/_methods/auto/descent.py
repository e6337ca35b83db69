"""Accelerated projected gradient steps on the squared shortfall of Ux, in single precision."""

from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ce_fp._values.arrays import Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Singles: TypeAlias = NDArray[np.float32]
Matrix: TypeAlias = "Singles | csr_array[np.float32]"

# Up to this many zeros for each entry, a dense product beats a sparse one.
_DENSE_PADDING = 5


def column_matrix(places: NDArray[np.int32], entries: Singles, rows: int) -> Matrix:
    """One line a column of U, from each one's rows and entries."""
    count, width = entries.shape
    if rows <= _DENSE_PADDING * width:
        dense = np.zeros((count, rows), dtype=np.float32)
        dense.ravel()[places + rows * np.arange(count)[:, None]] = entries
        return dense
    from scipy.sparse import csr_array

    starts = np.arange(0, entries.size + 1, width, dtype=np.int32)
    return csr_array((entries.ravel(), places.ravel(), starts), shape=(count, rows))


def _onto_simplex(point: Floats) -> Floats:
    descending = np.sort(point)[::-1]
    levels = (descending.cumsum() - 1) / np.arange(1, len(point) + 1)
    projected: Floats = np.maximum(point - levels[np.count_nonzero(descending > levels) - 1], 0)
    return projected


def descend(
    columns: Matrix, emphasis: Floats, target: Floats, weights: Floats, curvature: float, steps: int
) -> tuple[Floats, Floats, float]:
    """Lower Σ_r emphasis_r min(0, (Ux)_r)² over distributions x, by FISTA with backtracking.

    Returns x, Ux, and the estimate of the curvature to start from next time.
    """
    transposed = columns.T

    def loss(slack: Floats) -> float:
        return float((emphasis * np.minimum(slack, 0) ** 2).sum()) / 2

    slack = (transposed @ weights.astype(np.float32)) - target
    ahead, slack_ahead, age, current = weights, slack, 0, loss(slack)
    for _ in range(steps):
        if current == 0:
            break
        y = emphasis * np.maximum(-slack_ahead, 0)
        pull = (columns @ y.astype(np.float32)).astype(np.float64)
        curvature, level = curvature * 0.9, loss(slack_ahead)
        for _ in range(30):
            moved = _onto_simplex(ahead + pull / curvature)
            change = moved - ahead
            # The change is small, so its product loses less to rounding than the weights' would.
            rise = transposed @ change.astype(np.float32)
            reached = loss(slack_ahead + rise)
            if (
                reached
                <= level * (1 + 1e-12) - (y * rise).sum() + curvature * (change**2).sum() / 2
            ):
                break
            curvature *= 2
        age = 0 if reached > current else age + 1
        momentum, moved_slack = age / (age + 3), slack_ahead + rise
        ahead = moved + momentum * (moved - weights)
        slack_ahead = moved_slack + momentum * (moved_slack - slack)
        weights, slack, current = moved, moved_slack, reached
    return weights, slack + target, max(curvature, 1e-6)

"""How near to an equilibrium the first cuts of a trace can get. Floats, for pictures only."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, hstack

from ce_fp._oracles.incentives import Incentives
from ce_fp._values.arrays import Exact, Floats, Ints, binary_exponent, magnitude, to_floats
from ce_fp._values.cuts import ProductCut, PurifiedCut

_MOST_ENTRIES_FOR_LP = 60_000
_DESCENT_WORK = 1_500_000_000
"""Entries that all the gradient steps for one picture may read."""


def relative_columns(incentives: Incentives, cuts: Sequence[PurifiedCut | ProductCut]) -> csr_array:
    """Each cut's column of U as a line, with each player's entries over the largest of them."""
    rows = incentives.rows
    places, entries = _exact_columns(incentives, cuts)
    floats, players = np.zeros(entries.shape), rows.players[places[0]]
    for own in np.split(np.arange(len(players)), np.flatnonzero(np.diff(players)) + 1):
        if largest := magnitude(entries[:, own]):
            block = to_floats(entries[:, own], binary_exponent(largest))
            floats[:, own] = block / np.abs(block).max()
    starts = np.arange(len(cuts) + 1) * len(players)
    return csr_array((floats.ravel(), places.ravel(), starts), shape=(len(cuts), rows.count))


def _exact_columns(
    incentives: Incentives, cuts: Sequence[PurifiedCut | ProductCut]
) -> tuple[Ints, Exact]:
    rows, profiles = incentives.rows, [c.profile for c in cuts if isinstance(c, PurifiedCut)]
    if len(profiles) == len(cuts):
        batch = incentives.batch(profiles)
        return rows.sparse_columns(batch, incentives.kernel.deviation_payoffs(batch))

    def column(cut: PurifiedCut | ProductCut) -> tuple[Fraction, ...]:
        if isinstance(cut, ProductCut):
            return incentives.expected_column(cut.product)
        return incentives.column(cut.profile)

    entries = np.array(list(map(column, cuts)), dtype=object)
    return np.broadcast_to(np.arange(rows.count), entries.shape), entries


def is_small(columns: csr_array) -> bool:
    """Whether `epsilons` are optima, and not just upper bounds on them."""
    return columns.nnz <= _MOST_ENTRIES_FOR_LP


def epsilons(columns: csr_array, counts: Sequence[int]) -> Floats:
    """For each of the ascending counts, the least ε found for a mixture of so many first lines."""
    if is_small(columns):
        found = [_least_epsilon(columns[:count]) for count in counts]
    else:
        found = list(_descended(columns, counts))
    least: Floats = np.fmin.accumulate(np.maximum(found, 0.0))
    return least


def _least_epsilon(columns: csr_array) -> float:
    count, rows = columns.shape
    epsilon = np.append(np.zeros(count), 1.0)
    shortfalls = -hstack([columns.T, csr_array(np.ones((rows, 1)))], format="csr")
    solved = linprog(epsilon, shortfalls, np.zeros(rows), [1 - epsilon], [1.0])
    return float(solved.x[-1]) if solved.success and solved.x is not None else np.nan


def _descended(columns: csr_array, counts: Sequence[int]) -> Iterator[float]:
    """Accelerated projected gradient on the squared shortfall, carried on from count to count."""
    steps = int(np.clip(_DESCENT_WORK / (columns.nnz * len(counts)), 10, 300))
    x = np.ones(1)
    for count in counts:
        lines = columns[:count]
        x = ahead = np.pad(x, (0, count - len(x)))
        rate = 1 / _curvature(lines)
        for step in range(steps):
            shortfall = np.minimum(lines.T @ ahead, 0)
            moved = _onto_simplex(ahead - rate * (lines @ shortfall))
            x, ahead = moved, moved + step / (step + 3) * (moved - x)
        yield float(-(lines.T @ x).min())


def _curvature(lines: csr_array) -> float:
    """The largest eigenvalue of the lines' Gram matrix along the simplex, by power iteration."""
    vector, value = np.cos(np.arange(lines.shape[0])), 0.0
    for _ in range(8):
        vector = lines @ (lines.T @ (vector - vector.mean()))
        vector -= vector.mean()
        value = float(np.linalg.norm(vector))
        vector /= value or 1
    return 1.2 * value or 1.0


def _onto_simplex(point: Floats) -> Floats:
    levels = (np.cumsum(np.sort(point)[::-1]) - 1) / np.arange(1, len(point) + 1)
    return np.maximum(point - float(levels.max()), 0.0)
